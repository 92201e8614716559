//! The criteria of a blockmodel with covariates. The jackknife holds the effects fixed.

use super::{Adjustment, Grid, Kernel, Problem, Reaches};
use crate::graph::network::Kind;
use crate::graph::Links;
use crate::model::blockmodel::{BlockCounts, Criteria, Fitter, Model};
use crate::{Monitor, Result};

impl Problem<'_> {
    pub fn criteria(&self, grid: &Grid, fit: &Adjustment, monitor: &Monitor) -> Result<Criteria> {
        let (network, partition) = (&self.network, &grid.partition);
        let copies = if network.kind == Kind::Directed { 1.0 } else { 2.0 };
        let (loglik, complexity) = match self.model {
            // Its theta is a multiple of the block's weight, and no multiple changes the trace.
            Model::Dcbm => {
                let counts = BlockCounts::views(network, partition)?;
                let plain = Fitter::new(network, Model::Dcbm).criteria(partition, &counts)?;
                (self.loglik(grid, fit), plain.complexity)
            }
            Model::Sbm => {
                let blocks = grid.blocks.iter().zip(self.relative_variances(grid, fit, monitor)?);
                let trace = blocks.map(|(block, variance)| block.2 * variance).sum::<f64>();
                (self.loglik(grid, fit) / copies, trace / copies)
            }
        };
        let k = partition.k();
        let parameters = if network.kind == Kind::Directed { k * k } else { k * (k + 1) / 2 };
        let penalty = network.observed_pairs().ln();
        Ok(Criteria::new(loglik, complexity, parameters, penalty, partition.label_cost()))
    }

    /// For each block of the SBM, the jackknife variance of its rate, over that rate squared.
    pub fn relative_variances(
        &self,
        grid: &Grid,
        fit: &Adjustment,
        monitor: &Monitor,
    ) -> Result<Vec<f64>> {
        let (network, partition) = (&self.network, &grid.partition);
        let (kernel, k) = (Kernel::new(self.covariates, &fit.effects), partition.k());
        let reaches = |end| Reaches::new(&kernel, network, end, (partition.labels(), k));
        let reaches = (0..network.views.len()).map(reaches).collect::<Result<Vec<_>>>()?;
        let (mut variances, last) = (vec![0.0; grid.blocks.len()], reaches.len() - 1);
        // For each view: the node's weight into each community, and its exposure there.
        let mut own = vec![[vec![0.0; k], vec![0.0; k]]; reaches.len()];
        for node in 0..network.nodes() {
            monitor.check_often()?;
            for ((view, reaches), [weights, exposures]) in
                network.views.iter().zip(&reaches).zip(&mut own)
            {
                weights.fill(0.0);
                exposures.fill(0.0);
                view.arcs
                    .links(node)
                    .for_each(|(to, w)| weights[partition.label(to as usize)] += w);
                reaches.add(node, exposures);
            }
            for end in 0..2 {
                for (b, block) in grid.row(end, node).iter().map(|e| (e.0 as usize, e.1 as usize)) {
                    let views = match (b == partition.label(node), end) {
                        (true, 0) => &[0, last][..],
                        (true, _) => continue,
                        _ => &[end * last][..],
                    };
                    let [weight, exposure] =
                        [0, 1].map(|at| views.iter().map(|&view| own[view][at][b]).sum::<f64>());
                    let total = grid.blocks[block].2;
                    let left = 1.0 - exposure * fit.rates[block] / total;
                    let ratio = if left > 1e-10 { (1.0 - weight / total) / left } else { 0.0 };
                    variances[block] += (ratio - 1.0).powi(2);
                }
            }
        }
        let factor = 1.0 - 1.0 / network.nodes() as f64;
        Ok(variances.into_iter().map(|sum| factor * sum).collect())
    }
}

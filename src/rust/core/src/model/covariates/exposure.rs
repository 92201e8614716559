//! The blocks of a view whose exposures carry covariates.

use super::minimise::dot;
use super::{Adjustment, Grid, Kernel, Problem, Reaches};
use crate::graph::{Links, Weighted};
use crate::model::blockmodel::x_log_y;
use crate::model::{Pairs, View};
use crate::{Monitor, Network, Partition, Result};

/// Effects are fitted until a step promises fewer nats: for one community, and for a candidate.
const PRECISION: [f64; 2] = [0.005, 0.05];

/// What the covariates and the degrees explain of a layer's counts, with one community.
pub struct Baseline<'a> {
    pub problem: Problem<'a>,
    pub grid: Grid,
    pub fit: Adjustment,
    pub kernel: Kernel<'a>,
}

/// The blocks of one partition, as the score reads them.
pub struct Adjusted {
    /// Every observed pair.
    pub whole: Pairs,
    /// For each community, the blocks into which it sends an edge.
    pub rows: Vec<Vec<(u32, Pairs)>>,
    /// The log-likelihood of one community, on the scale of these blocks.
    pub at_first: f64,
}

impl<'a> Baseline<'a> {
    pub fn new(problem: Problem<'a>, monitor: &Monitor) -> Result<Self> {
        let grid = problem.grid(&Partition::single(problem.network.nodes()))?;
        let fit = problem.fit_from(&grid, &problem.start(), true, PRECISION[0], monitor)?;
        Ok(Baseline { kernel: Kernel::new(problem.covariates, &fit.effects), problem, grid, fit })
    }

    pub fn network(&self) -> &Network<'a> {
        &self.problem.network
    }

    /// `table` has a row for each node and a column for each community. This adds `weight` times the
    /// log-likelihood of the node's edges if it alone were there, given its degree.
    pub fn add_logliks(
        &self,
        partition: &Partition,
        weight: f64,
        table: &mut [f64],
        monitor: &Monitor,
    ) -> Result<()> {
        let (problem, k) = (&self.problem, partition.k());
        let grid = problem.grid(partition)?;
        let fit = problem.fit_from(&grid, &self.fit, true, PRECISION[1], monitor)?;
        let kernel = Kernel::new(problem.covariates, &fit.effects);
        for (end, view) in problem.network.views.iter().enumerate() {
            let (far, mut rates) = (fit.ends()[1 - end].to_vec(), vec![0.0; k * k]);
            for (&(a, b, _), &rate) in grid.blocks.iter().zip(&fit.rates) {
                let [own, other] = if end == 0 { [a, b] } else { [b, a] };
                rates[own as usize * k + other as usize] = rate;
            }
            let logs: Vec<f64> =
                rates.iter().map(|rate| rate.max(f64::MIN_POSITIVE).ln()).collect();
            let labels = (partition.labels(), k);
            let reaches = Reaches::weighted(&kernel, &problem.network, end, labels, far)?;
            let (mut edges, mut reach) = (vec![0.0; k], vec![0.0; k]);
            for (node, row) in table.chunks_mut(k).enumerate() {
                monitor.check_often()?;
                [&mut edges, &mut reach].into_iter().for_each(|sums| sums.fill(0.0));
                view.arcs.links(node).for_each(|(to, w)| edges[partition.label(to as usize)] += w);
                reaches.add(node, &mut reach);
                for ((sum, rates), logs) in row.iter_mut().zip(rates.chunks(k)).zip(logs.chunks(k))
                {
                    let expected = dot(rates, &reach).max(f64::MIN_POSITIVE);
                    *sum += weight
                        * (dot(logs, &edges) - x_log_y(problem.degrees[end][node], expected));
                }
            }
        }
        Ok(())
    }
}

/// What a set of effects and degrees gives any partition.
pub struct Exposure<'a> {
    baseline: &'a Baseline<'a>,
    /// What an arc counts for, and the most that a pair can hold.
    units: [f64; 2],
    /// The factors of the pairs' exposures, and of their squares.
    powers: [(Adjustment, Kernel<'a>); 2],
    whole: Pairs,
    /// The part of the log-likelihood that no rate changes.
    constant: f64,
}

impl<'a> Exposure<'a> {
    pub fn new(baseline: &'a Baseline, units: [f64; 2]) -> Self {
        Exposure::under(baseline, units, &baseline.fit)
    }

    fn under(baseline: &'a Baseline, units: [f64; 2], fit: &Adjustment) -> Self {
        let powers = [1, 2].map(|power| {
            let mut fit = fit.clone();
            fit.effects.iter_mut().for_each(|effect| *effect *= f64::from(power));
            fit.omega.iter_mut().flatten().for_each(|omega| *omega = omega.powi(power));
            let kernel = Kernel::new(baseline.problem.covariates, &fit.effects);
            (fit, kernel)
        });
        let constant = units[0] * baseline.problem.pair_term(fit);
        let mut exposure = Exposure { baseline, units, powers, whole: Pairs::default(), constant };
        exposure.whole = exposure.rows(&baseline.grid)[0][0].1;
        exposure
    }

    /// `view` has the communities of `partition` for its nodes. The effects are those of one
    /// community, unless there is a `refit`.
    pub fn adjusted(
        &self,
        view: &View<Weighted>,
        partition: &Partition,
        refit: Option<&Monitor>,
    ) -> Result<Adjusted> {
        let (Baseline { problem, fit, .. }, mut blocks) = (self.baseline, Vec::new());
        for (a, mass) in (0..).zip(view.masses.iter()).filter(|one| one.1.degrees.out > 0.0) {
            blocks.extend(view.counts.sent.links(a as usize).map(|(b, count)| (a, b, count)));
            blocks.extend((mass.inner > 0.0).then_some((a, a, mass.inner / view.share)));
        }
        let grid = Grid::new(problem.covariates, &problem.network, partition.clone(), blocks)?;
        let refitted =
            refit.map(|monitor| problem.fit_from(&grid, fit, true, PRECISION[1], monitor));
        let refitted =
            refitted.transpose()?.map(|fit| Exposure::under(self.baseline, self.units, &fit));
        let own = refitted.as_ref().unwrap_or(self);
        let at_first = self.whole.loglik() + self.constant - own.constant;
        Ok(Adjusted { whole: own.whole, rows: own.rows(&grid), at_first })
    }

    fn rows(&self, grid: &Grid) -> Vec<Vec<(u32, Pairs)>> {
        let sums = self.powers.each_ref().map(|(fit, g)| grid.block_sums(g, None, fit.ends()));
        let ([share, most], mut rows) = (self.units, vec![vec![]; grid.partition.k()]);
        for (at, &(a, b, count)) in grid.blocks.iter().enumerate() {
            let [exposure, squares] = [0, 1].map(|power| sums[power][at].max(f64::MIN_POSITIVE));
            let pairs = Pairs { edges: share * count, exposure, squares: squares / (share * most) };
            rows[a as usize].push((b, pairs));
        }
        rows
    }
}

//! The effects, the blocks' rates and the nodes' factors that make a network likeliest, if pairs
//! are Poisson counts. All sums run over ordered pairs.

use super::minimise::{dot, minimise};
use super::{Covariates, Grid, Kernel};
use crate::graph::load::Load;
use crate::graph::Links;
use crate::model::blockmodel::{x_log_y, BlockCounts, Model};
use crate::{Monitor, Network, Partition, Result};

/// A node's log factor is drawn this weakly to its start, or a hub's could grow without end.
const PULL: f64 = 1e-6;
/// A full fit stops when a step promises less than this for each edge.
const PRECISION: f64 = 1e-13;

/// Nodes are first fitted in groups if these hold so many on average.
const LEAST_GROUP: usize = 8;

/// One network and its covariates, ready to be fitted under any partition.
pub struct Problem<'a> {
    pub network: Network<'a>,
    pub covariates: &'a Covariates<'a>,
    pub(super) model: Model,
    /// For each view.
    pub(super) degrees: Vec<Vec<f64>>,
    pub(super) total: f64,
    /// For each term, its sum over the edges, and a bound on the information in it.
    sums: Vec<f64>,
    pub(super) spreads: Vec<f64>,
}

/// Pair (i, j) of a block expects `omega_i omega_j rate exp(effects' x)`.
#[derive(Clone)]
pub struct Adjustment {
    pub effects: Vec<f64>,
    /// For each view. They are 1 in the SBM.
    pub omega: Vec<Vec<f64>>,
    /// For each block of the grid.
    pub rates: Vec<f64>,
}

impl Adjustment {
    /// The factors of the senders and of the receivers.
    pub fn ends(&self) -> [&[f64]; 2] {
        [&self.omega[0], &self.omega[self.omega.len() - 1]]
    }
}

#[derive(Clone, Copy)]
struct Search<'a> {
    free: bool,
    tolerance: f64,
    monitor: &'a Monitor,
}

impl<'a> Problem<'a> {
    pub fn new(network: Network<'a>, covariates: &'a Covariates, model: Model) -> Result<Self> {
        Load::of(&network).adjustment(covariates.count(), covariates.bulk(), 1)?;
        let degrees: Vec<_> = network.views.iter().map(|view| view.arcs.strengths()).collect();
        let (total, nodes) = (degrees[0].iter().sum::<f64>(), network.nodes());
        let (mut sums, mut spreads) = (Vec::new(), Vec::new());
        for term in 0..covariates.count() {
            // Each edge is set beside a pair that has nothing to do with it.
            let mut moments = [0.0; 3];
            for (from, degree) in degrees[0].iter().enumerate() {
                let other = (crate::random::mix(from as u64) % nodes as u64) as usize;
                let [first, apart] = [0, other].map(|to| covariates.value(term, from, to));
                moments[2] += degree * (first * first + apart * apart) / 8.0;
                for (to, weight) in network.sent().links(from) {
                    let value = covariates.value(term, from, to as usize);
                    moments[0] += weight * value;
                    moments[1] += weight * value * value;
                }
            }
            sums.push(moments[0]);
            spreads.push((moments[1] - moments[0].powi(2) / total).max(moments[2] / 4.0));
        }
        Ok(Problem { network, covariates, model, degrees, total, sums, spreads })
    }

    pub fn grid(&self, partition: &Partition) -> Result<Grid> {
        let (terms, bulk) = (self.covariates.count(), self.covariates.bulk());
        Load::of(&self.network).adjustment(terms, bulk, partition.k())?;
        let blocks = BlockCounts::of(self.network.sent(), partition)?.blocks;
        let blocks = blocks.iter().map(|block| (block.a, block.b, block.ends)).collect();
        Grid::new(self.covariates, &self.network, partition.clone(), blocks)
    }

    /// No effects, and factors that follow the degrees.
    pub fn start(&self) -> Adjustment {
        let root = self.total.sqrt();
        let factor = |degree: &f64| if self.model == Model::Dcbm { degree / root } else { 1.0 };
        let omega = self.degrees.iter().map(|all| all.iter().map(factor).collect()).collect();
        Adjustment { effects: vec![0.0; self.sums.len()], omega, rates: Vec::new() }
    }

    pub fn fit(&self, grid: &Grid, monitor: &Monitor) -> Result<Adjustment> {
        self.fit_from(grid, &self.start(), true, PRECISION * self.total, monitor)
    }

    /// As near as the criteria need. Those of the DCBM read only the likelihood, which is flat at
    /// its maximum.
    pub fn fit_for_criteria(&self, grid: &Grid, monitor: &Monitor) -> Result<Adjustment> {
        let precision = if self.model == Model::Dcbm { 1000.0 * PRECISION } else { PRECISION };
        self.fit_from(grid, &self.start(), true, precision * self.total, monitor)
    }

    /// How much likelier `fit` makes the network than the best fit without effects does.
    pub fn gain(&self, grid: &Grid, fit: &Adjustment, monitor: &Monitor) -> Result<f64> {
        let without = self.fit_from(grid, &self.start(), false, PRECISION * self.total, monitor)?;
        Ok(self.loglik(grid, fit) - self.loglik(grid, &without))
    }

    /// The effects move only if they are `free`.
    pub fn fit_from(
        &self,
        grid: &Grid,
        start: &Adjustment,
        free: bool,
        tolerance: f64,
        monitor: &Monitor,
    ) -> Result<Adjustment> {
        let (alike, search) = (grid.alike(), Search { free, tolerance, monitor });
        if self.network.has_gaps() || LEAST_GROUP * alike.k() > alike.nodes() {
            return self.climb(grid, &self.degrees, start, search);
        }
        // But for their loops, the factors of such nodes move as one. That leaves few steps to make
        // with all of them.
        let pool = |views: &[Vec<f64>]| -> Vec<_> {
            views.iter().map(|values| alike.sums(values.iter().copied())).collect()
        };
        let omega = pool(&start.omega);
        let before = Adjustment { effects: start.effects.clone(), omega, rates: Vec::new() };
        let after = self.climb(&grid.pooled(&alike), &pool(&self.degrees), &before, search)?;
        let mut near = Adjustment { omega: start.omega.clone(), ..after };
        for ((omega, before), after) in near.omega.iter_mut().zip(&before.omega).zip(&after.omega) {
            for (omega, &group) in omega.iter_mut().zip(alike.labels()).filter(|one| *one.0 > 0.0) {
                *omega *= after[group as usize] / before[group as usize];
            }
        }
        self.climb(grid, &self.degrees, &near, search)
    }

    /// `by_view` has the degrees of the grid's nodes.
    fn climb(
        &self,
        grid: &Grid,
        by_view: &[Vec<f64>],
        start: &Adjustment,
        Search { free, tolerance, monitor }: Search,
    ) -> Result<Adjustment> {
        // The coordinates are the effects, and then how far each log factor has moved.
        let (terms, nodes, views) = (self.sums.len(), by_view[0].len(), by_view.len());
        let (moving, copies) = (usize::from(self.model == Model::Dcbm) * views, 2.0 / views as f64);
        let degrees = || by_view[..moving].iter().flatten();
        let inverse = |value: f64| if value > 0.0 { value.recip() } else { 0.0 };
        let scales = self.spreads.iter().map(|&spread| f64::from(free) * inverse(spread));
        let scales: Vec<f64> = scales.chain(degrees().map(|d| inverse(copies * d))).collect();
        let at = |point: &[f64]| {
            let mut fit = Adjustment { effects: point[..terms].to_vec(), ..start.clone() };
            let factors = fit.omega.iter_mut().flatten();
            let moved = factors.zip(&point[terms..]).filter(|entry| *entry.1 != 0.0);
            moved.for_each(|(omega, shift)| *omega *= shift.exp());
            let kernel = Kernel::new(self.covariates, &fit.effects);
            let exposures = grid.block_sums(&kernel, None, fit.ends());
            fit.rates = grid.blocks.iter().zip(exposures).map(|(block, x)| block.2 / x).collect();
            (fit, kernel)
        };
        let function = |point: &[f64]| {
            let (fit, kernel) = at(point);
            let mut value = -dot(&fit.effects, &self.sums) - self.block_term(grid, &fit);
            let expected =
                |term| dot(&grid.block_sums(&kernel, Some(term), fit.ends()), &fit.rates);
            let mut gradient: Vec<f64> = (0..terms).map(|t| expected(t) - self.sums[t]).collect();
            for end in 0..moving {
                let sums = grid.node_sums(&kernel, None, end, &fit.rates, fit.ends()[1 - end]);
                for (node, shift) in point[terms + end * nodes..][..nodes].iter().enumerate() {
                    let (degree, mean) = (by_view[end][node], fit.omega[end][node] * sums[node]);
                    value += copies * degree * shift * (PULL * shift / 2.0 - 1.0);
                    gradient.push(copies * (mean + degree * (PULL * shift - 1.0)));
                }
            }
            (value, gradient)
        };
        let mut point = start.effects.clone();
        point.resize(scales.len(), 0.0);
        Ok(at(&minimise(point, &scales, tolerance, &function, monitor)?).0)
    }

    fn block_term(&self, grid: &Grid, fit: &Adjustment) -> f64 {
        grid.blocks.iter().zip(&fit.rates).map(|(block, &rate)| x_log_y(block.2, rate)).sum()
    }

    /// The sum over the edges of the log of their exposure.
    pub fn pair_term(&self, fit: &Adjustment) -> f64 {
        let factors = self.degrees.iter().flatten().zip(fit.omega.iter().flatten());
        let nodes: f64 = factors.map(|(&degree, &omega)| x_log_y(degree, omega)).sum();
        dot(&fit.effects, &self.sums) + 2.0 * nodes / self.degrees.len() as f64
    }

    pub fn loglik(&self, grid: &Grid, fit: &Adjustment) -> f64 {
        self.pair_term(fit) + self.block_term(grid, fit) - self.total
    }
}

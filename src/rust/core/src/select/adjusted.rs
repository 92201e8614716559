//! The blocks of a layer whose exposures carry covariates.

use super::table::Table;
use crate::model::covariates::{Adjustment, Grid, Kernel};
use crate::prepare::{Baseline, Layer};
use crate::search::assortative::Pairs;
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result};

/// What a set of effects and degrees gives any partition.
pub(super) struct Exposure<'a> {
    layer: &'a Layer<'a>,
    baseline: &'a Baseline<'a>,
    /// The factors of the pairs' exposures, and of their squares.
    powers: [(Adjustment, Kernel<'a>); 2],
    /// Every observed pair.
    pub whole: Pairs,
    /// The part of the log-likelihood that no rate changes.
    pub constant: f64,
}

impl<'a> Exposure<'a> {
    pub fn new(layer: &'a Layer, baseline: &'a Baseline, fit: &Adjustment) -> Self {
        let powers = [1, 2].map(|power| {
            let mut fit = fit.clone();
            fit.effects.iter_mut().for_each(|effect| *effect *= f64::from(power));
            fit.omega.iter_mut().flatten().for_each(|omega| *omega = omega.powi(power));
            let kernel = Kernel::new(baseline.problem.covariates, &fit.effects);
            (fit, kernel)
        });
        let constant = layer.evidence.arc_share() * baseline.problem.pair_term(fit);
        let mut exposure = Exposure { layer, baseline, powers, whole: Pairs::default(), constant };
        exposure.whole = exposure.rows(&baseline.grid)[0][0];
        exposure
    }

    /// The blocks of `table`, which is that of `partition`.
    pub fn grid(&self, table: &Table, partition: &Partition) -> Grid {
        let problem = &self.baseline.problem;
        Grid::new(problem.covariates, &problem.network, partition.clone(), table.blocks())
    }

    /// With the effects and the degrees that suit these blocks best.
    pub fn refitted(&self, grid: &Grid, monitor: &Monitor) -> Result<Self> {
        let Baseline { problem, fit, .. } = self.baseline;
        let fit = problem.fit_from(grid, fit, true, TUNING.refit_gain, monitor)?;
        Ok(Exposure::new(self.layer, self.baseline, &fit))
    }

    /// For each community, the blocks into which it sends an edge.
    pub fn rows(&self, grid: &Grid) -> Vec<Vec<Pairs>> {
        let sums = self.powers.each_ref().map(|(fit, g)| grid.block_sums(g, None, fit.ends()));
        let share = self.layer.evidence.arc_share();
        let (most, mut rows) =
            (share * self.layer.evidence.ceiling, vec![vec![]; grid.partition.k()]);
        for (at, &(a, _, count)) in grid.blocks.iter().enumerate() {
            let [exposure, squares] = [0, 1].map(|power| sums[power][at].max(f64::MIN_POSITIVE));
            rows[a as usize].push(Pairs {
                edges: share * count,
                exposure,
                squares: squares / most,
            });
        }
        rows
    }
}

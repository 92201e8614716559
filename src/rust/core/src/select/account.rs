//! The score of several layers, which is that of the better of two descriptions. In one, all layers
//! have the same pattern, and are scored as their pooled network. In the other the labels are paid
//! for once, and each layer adds its own terms times its weight, or nothing if that is better.

use super::dependence::{Dependence, Gauge};
use super::score::Terms;
use crate::model::blockmodel::BlockCounts;
use crate::prepare::{Evidence, Layer};
use crate::tuning::Prices;
use crate::{Partition, Result};
use rayon::prelude::*;

/// It reads as the terms of all layers together.
#[derive(Debug, Clone)]
pub(super) struct Account {
    pub total: Terms,
    /// Those of a plain network, or of the pooled one. Covariates leave only the other description.
    pub pooled: Option<Terms>,
    /// What is paid once.
    pub shared: Terms,
    pub layers: Vec<Terms>,
}

impl std::ops::Deref for Account {
    type Target = Terms;

    fn deref(&self) -> &Terms {
        &self.total
    }
}

impl Account {
    /// Where `layers` is empty, all have the `overall` dependence.
    pub fn score(&self, overall: Dependence, layers: &[Dependence], prices: &Prices) -> f64 {
        let pooled = self.pooled.map_or(f64::INFINITY, |terms| terms.score(overall, prices));
        if self.layers.is_empty() {
            return pooled;
        }
        let own = self.layers.iter().enumerate().map(|(at, terms)| {
            terms.score(layers.get(at).copied().unwrap_or(overall), prices).min(0.0)
        });
        pooled.min(self.shared.score(overall, prices) + own.sum::<f64>())
    }
}

/// The dependence that `partition` leaves in each layer.
pub(super) fn dependences(evidence: &Evidence, partition: &Partition) -> Result<Vec<Dependence>> {
    let measure = |Layer { evidence, .. }: &Layer| {
        let counts = BlockCounts::views(&evidence.network, partition)?;
        Ok(Gauge::new(evidence, &evidence.level()?, partition).measure(partition, &counts))
    };
    evidence.layers.par_iter().map(measure).collect()
}

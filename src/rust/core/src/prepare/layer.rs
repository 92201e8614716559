//! One layer, as the score reads it.

use super::Evidence;
use crate::model::covariates::{Baseline, Exposure};
use crate::model::Mass;
use crate::Network;
use std::sync::Arc;

pub struct Layer<'a> {
    /// With covariates, each weight is divided by its pair's multiplier, so that they vanish.
    pub evidence: Evidence<'a>,
    pub masses: Arc<Vec<Mass>>,
    /// What it counts for: from 1, down to 1 / n if it is one of n copies.
    pub weight: f64,
    pub baseline: Option<Baseline<'a>>,
}

impl<'a> Layer<'a> {
    /// The counts that the likelihood is about.
    pub fn counts(&self) -> &Network<'a> {
        self.baseline.as_ref().map_or(&self.evidence.network, Baseline::network)
    }

    /// What its covariates make of any partition, if it has any.
    pub fn exposure(&self) -> Option<Exposure<'_>> {
        let units = [self.evidence.arc_share(), self.evidence.ceiling];
        self.baseline.as_ref().map(|baseline| Exposure::new(baseline, units))
    }

    pub(super) fn new(evidence: Evidence<'a>, weight: f64, baseline: Option<Baseline<'a>>) -> Self {
        Layer { masses: evidence.masses(&evidence.network).into(), evidence, weight, baseline }
    }
}

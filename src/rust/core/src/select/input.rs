//! One part, and what may be spent on it.

use super::candidate::Scorer;
use super::params::Params;
use crate::graph::Arcs;
use crate::model::{Aggregate, Score};
use crate::search::{Budget, Search};
use crate::Monitor;

pub(super) struct Input<'a> {
    pub scorer: &'a Scorer<'a>,
    /// Its graph of neighbours alone.
    pub pooled: Aggregate<Arcs<'a>>,
    pub budget: Budget,
    pub params: &'a Params,
    pub monitor: &'a Monitor,
}

impl Input<'_> {
    pub fn search<'a>(&'a self, score: &'a Score) -> Search<'a> {
        Search { score, budget: &self.budget, monitor: self.monitor }
    }

    /// Whether there is work to spare.
    pub fn is_ample(&self) -> bool {
        self.budget.is_ample(self.scorer.base.size())
    }
}

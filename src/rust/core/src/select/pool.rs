//! The candidates so far: the best one for each number of communities.

use super::dependence::Dependence;
use super::score::Description;
use crate::graph::Links;
use crate::multilevel::{Ladder, Level, Rung};
use crate::Partition;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Where a candidate's labels come from, which decides how they are finished.
pub(super) enum Source {
    /// A search's result, whose labels are as good as they get.
    Finished(Rung),
    /// The groups of a ladder's pieces. Most rungs are never spelt out node by node.
    Merged(Arc<Ladder>, Partition),
    /// Labels from eigenvectors; better ones that may have fitted dependent edges, and their
    /// description length.
    Spectral { rough: Partition, polished: Partition, length: f64 },
    /// Rows and columns in communities of their own.
    Sides(Partition),
}

pub(super) struct Candidate {
    pub description: Description,
    pub source: Source,
}

impl Candidate {
    pub fn finished<G: Links>(level: &Level<G>, partition: Partition) -> Self {
        let rung = Rung::new(level, partition);
        Candidate {
            description: Description::of(&rung.communities),
            source: Source::Finished(rung),
        }
    }

    /// The shortest description known for this candidate, were edges independent.
    pub fn length(&self) -> f64 {
        match self.source {
            Source::Spectral { length, .. } => length.min(self.description.length()),
            _ => self.description.length(),
        }
    }

    /// The partition that was described.
    pub fn partition(&self) -> Partition {
        match &self.source {
            Source::Finished(Rung { groups: partition, .. })
            | Source::Sides(partition)
            | Source::Spectral { rough: partition, .. } => partition.clone(),
            Source::Merged(ladder, groups) => ladder.partition(groups),
        }
    }
}

pub(super) struct Pool {
    pub dependence: Dependence,
    pub candidates: BTreeMap<usize, Candidate>,
}

impl Pool {
    pub fn new(dependence: Dependence) -> Self {
        Pool { dependence, candidates: BTreeMap::new() }
    }

    pub fn score(&self, k: usize) -> f64 {
        self.candidates[&k].description.score(self.dependence)
    }

    pub fn offer(&mut self, candidate: Candidate) {
        let (k, score) = (candidate.description.k, candidate.description.score(self.dependence));
        if !self.candidates.contains_key(&k) || score < self.score(k) - 1e-9 * score.abs() {
            self.candidates.insert(k, candidate);
        }
    }

    /// The smallest k, up to `max_k`, whose score is within half a community's price of the least.
    /// Under dependence the score is flat at its foot, and chance would decide the exact minimum.
    pub fn best(&self, max_k: usize) -> usize {
        let allowed = || self.candidates.range(..=max_k).map(|(&k, _)| k);
        let least = allowed().map(|k| self.score(k)).fold(f64::INFINITY, f64::min);
        let tie = self.candidates[&1].description.price(self.dependence) / 2.0;
        allowed().find(|&k| self.score(k) <= least + tie).expect("the least score")
    }
}

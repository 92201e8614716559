//! Candidates coarser than a search's partition, from a walk down its ladder.

use super::dependence::Dependence;
use super::levels::grouping;
use super::pool::{Candidate, Source};
use super::score::Description;
use crate::multilevel::{Ladder, Rung};
use crate::{Monitor, Result, Seed};
use std::sync::Arc;

/// Up to here every k is a candidate, as in the paper.
pub(super) const EVERY_K: usize = 18;
/// A step removes one community in so many: where merges follow no structure, where they do, and
/// next to the best score.
const STRIDES: [usize; 3] = [2, 5, 32];
/// With more communities than this, merges alone are good enough for the first walk.
const REFINED: usize = 200;

pub(super) struct Descent<'a> {
    pub ladder: Arc<Ladder>,
    pub dependence: Dependence,
    pub max_k: usize,
    pub seed: Seed,
    pub monitor: &'a Monitor,
}

impl Descent<'_> {
    /// Walks down to one community, then again in small steps around the best score.
    pub fn candidates(&self, top: Rung) -> Result<Vec<Candidate>> {
        let finest = Description::of(&top.communities);
        let score = |description: &Description| description.score(self.dependence);
        let (mut found, mut rung, mut stride) = (Vec::new(), top, STRIDES[1]);
        // The least score, with the rung above it.
        let mut best = (score(&finest), None);
        while rung.k() > 1 {
            let mut next = self.step(&rung, stride)?;
            let mut description = Description::of(&next.communities);
            let designed = grouping(&description, &finest, self.dependence).is_some();
            stride = STRIDES[usize::from(designed)];
            if next.k() <= REFINED && (designed || score(&description) < best.0) {
                next = self.ladder.refine(&next, self.seed.child(next.k()), self.monitor)?;
                description = Description::of(&next.communities);
            }
            found.push(self.candidate(&next, description));
            let above = std::mem::replace(&mut rung, next);
            if score(&description) < best.0 {
                best = (score(&description), Some((above, rung.k())));
            }
        }
        if let Some((mut rung, k)) = best.1 {
            while rung.k() > EVERY_K.max(k - k / STRIDES[1]) {
                let next = self.step(&rung, STRIDES[2])?;
                rung =
                    self.ladder.refine(&next, self.seed.child(next.k()).child(0), self.monitor)?;
                found.push(self.candidate(&rung, Description::of(&rung.communities)));
            }
        }
        Ok(found)
    }

    fn step(&self, rung: &Rung, stride: usize) -> Result<Rung> {
        let k = rung.k();
        let stops = [EVERY_K.min(k - 1), k - k.div_ceil(stride), self.max_k];
        self.monitor.advance();
        let next = stops.into_iter().filter(|&stop| stop < k).max().expect("k - 1");
        rung.merged(next, self.monitor)
    }

    fn candidate(&self, rung: &Rung, description: Description) -> Candidate {
        Candidate { description, source: Source::Merged(self.ladder.clone(), rung.groups.clone()) }
    }
}

//! One run: from single nodes to a partition of ordinary communities that scores well.

use super::merge::{Merges, Order};
use super::soft::soften_part;
use super::{gather, soften, split_some, Grain, Moves, Search};
use crate::graph::Links;
use crate::model::{all_pairs, Aggregate, Clustering};
use crate::{Partition, Result, Seed};

/// The most rounds of splitting and assembling. One that adds less than this share to all that has
/// been gained is the last, so a run goes on longest where communities are weak.
const ROUNDS: usize = 6;
const WORTHWHILE: f64 = 0.04;
/// Without work to spare, the first round is tried on this share of the nodes. While fewer nats
/// than this have been gained for each edge, one bad round is then forgiven.
const TRIAL: f64 = 0.125;
const WEAK: f64 = 0.25;
/// A community with more than this share of the nodes may hide several that greedy cuts miss.
const LARGE_COMMUNITY: f64 = 1.0 / 12.0;

impl Search<'_> {
    pub fn run<G: Links>(&self, base: &Aggregate<G>, seed: Seed) -> Result<Clustering> {
        self.budget.spend(4 * base.size());
        let pieces = self.clustering(base, gather(base, seed.child(0), self.monitor)?)?;
        let first = self.assembled(pieces, seed.child(1))?;
        self.improved(base, first, seed.child(2))
    }

    /// Merges `pieces` for as long as that pays, and then moves them about.
    pub fn assembled(&self, pieces: Clustering, seed: Seed) -> Result<Clustering> {
        let merges = Merges { order: Order::Ratio, target: None, pinned: &[] };
        let Some(groups) = self.merges(&pieces.communities, merges)? else { return Ok(pieces) };
        Ok(self.moved(&pieces.communities, groups, Moves::FREE, seed)?.of_nodes(&pieces.partition))
    }

    pub fn softened<G: Links>(
        &self,
        base: &Aggregate<G>,
        start: &Partition,
        seed: Seed,
    ) -> Result<Clustering> {
        self.budget.spend(3 * base.size());
        self.clustering(base, soften(base, start, seed, self.monitor)?)
    }

    /// Splits the communities and assembles the pieces again, for as long as that is worthwhile.
    pub fn improved<G: Links>(
        &self,
        base: &Aggregate<G>,
        start: Clustering,
        seed: Seed,
    ) -> Result<Clustering> {
        let (edges, ample) = (all_pairs(&base.masses).edges, self.budget.is_ample(base.size()));
        let mut best = self.softened(base, &start.partition, seed.child(0))?;
        let (mut least, mut failures) = (self.value(&best), 0);
        drop(start);
        for round in 1..=ROUNDS {
            self.monitor.advance();
            let (seed, share) = (seed.child(round), if ample || round > 1 { 1.0 } else { TRIAL });
            let pieces = self.pieces(base, &best.partition, share, seed.child(0))?;
            let mut found = self.assembled(self.clustering(base, pieces)?, seed.child(1))?;
            // A trial only has to show whether a whole round is worthwhile.
            if share == 1.0 && found.partition != best.partition {
                found = self.softened(base, &found.partition, seed.child(2))?;
            }
            let gain = least - self.value(&found);
            if gain > 0.0 {
                (best, least) = (found, least - gain);
            }
            failures += usize::from(gain <= WORTHWHILE * share * (-least).max(0.0));
            if failures > usize::from(!ample && -least < WEAK * edges) {
                break;
            }
        }
        Ok(best)
    }

    /// Splits the largest communities, which together hold this `share` of the nodes.
    fn pieces<G: Links>(
        &self,
        base: &Aggregate<G>,
        of: &Partition,
        share: f64,
        seed: Seed,
    ) -> Result<Partition> {
        let (sizes, largest) = (of.sizes(), of.sizes()[of.largest()]);
        let smallest = smallest_of_largest(sizes, share);
        let chosen = |community: usize| sizes[community] >= smallest;
        self.budget.spend(4 * base.size());
        let pieces = split_some(base, of, chosen, Grain::Large, seed.child(0), self.monitor)?;
        if largest as f64 <= LARGE_COMMUNITY * of.nodes() as f64 {
            return Ok(pieces);
        }
        let least = if self.budget.is_ample(base.size()) { 0 } else { largest };
        self.budget.spend(6 * base.size());
        soften_part(
            base,
            &pieces,
            |node| sizes[of.label(node)] >= least,
            seed.child(1),
            self.monitor,
        )
    }
}

/// The least size among the largest communities that together hold this share of the nodes.
fn smallest_of_largest(sizes: &[usize], share: f64) -> usize {
    let (mut sorted, mut left) = (sizes.to_vec(), share * sizes.iter().sum::<usize>() as f64);
    sorted.sort_unstable();
    let suffices = |size: &usize| {
        left -= *size as f64;
        left <= 0.0
    };
    sorted.into_iter().rev().find(suffices).unwrap_or(0)
}

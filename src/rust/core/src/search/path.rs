//! Partitions with other numbers of communities than the one that was found.

use super::merge::Merges;
use super::{split_some, Grain, Moves, Order, Search};
use crate::graph::Links;
use crate::model::{Aggregate, Blocks, Clustering, Score, MOST_OF_ANY};
use crate::{Partition, Result, Seed};

/// A step of a path removes one community in so many: usually, where a step is costly, and in a descent.
const STRIDES: [usize; 3] = [4, 2, 6];
/// Each step could move the nodes of an aggregate. That is cheap if it is this many times smaller
/// than the budget can afford to search, or than the network.
const CHEAP: usize = 16;

/// Ever coarser partitions. All are made of the same pieces, so one pass over the edges counts them.
pub struct Path {
    /// Each node's piece.
    pub pieces: Partition,
    /// For each partition, the community of each piece.
    pub steps: Vec<Partition>,
}

impl From<Partition> for Path {
    fn from(pieces: Partition) -> Self {
        Path { steps: vec![Partition::singletons(pieces.k())], pieces }
    }
}

impl Search<'_> {
    /// Merges the communities of `top` down to one, and moves them after each step. `stop` gives
    /// the next number below its argument that must not be skipped.
    pub fn path(
        &self,
        top: &Clustering,
        network_size: usize,
        stop: impl Fn(usize) -> usize,
        seed: Seed,
    ) -> Result<Path> {
        let cheap =
            |size: usize| self.budget.is_ample(CHEAP * size) || 2 * CHEAP * size <= network_size;
        let (mut joins, mut base) = (Partition::singletons(top.k()), top.communities.clone());
        let (mut steps, mut last) = (vec![joins.clone()], None::<Clustering>);
        loop {
            self.monitor.advance();
            let from = last.as_ref().map_or(&base, |last| &last.communities);
            let (k, is_cheap) = (from.nodes(), cheap(base.size()) || from.nodes() <= 2 * CHEAP);
            let target =
                Some((k - k.div_ceil(STRIDES[usize::from(!is_cheap)])).max(stop(k)).max(1));
            let merges = Merges { order: Order::Ratio, target, pinned: &[] };
            let Some(groups) = self.merges(from, merges)? else { break };
            if is_cheap {
                let merged = match last.take() {
                    Some(last) => groups.of_nodes(&last.partition),
                    None => groups,
                };
                let moves = Moves { sweeps: 1, ..Moves::ROUGH };
                let moved = self.moved(&base, merged, moves, seed.child(k))?;
                steps.push(joins.joined(&last.insert(moved).partition));
            } else {
                (joins, base) = (joins.joined(&groups.partition), groups.communities);
                steps.push(joins.clone());
            }
        }
        Ok(Path { pieces: top.partition.clone(), steps })
    }

    /// The best partition on the way down from `top`, whose communities may have `any` pattern.
    /// Nodes move after each step that comes `near` a number of communities. Steps and moves take
    /// edges to be independent, since a price would drain the communities that have yet to merge.
    pub fn descent<G: Links>(
        &self,
        base: &Aggregate<G>,
        top: Clustering,
        any: bool,
        near: usize,
        seed: Seed,
    ) -> Result<Clustering> {
        let [merging, moving] = [Blocks::Complete, Blocks::Chosen].map(|blocks| {
            Score::new(self.score.prices, if any { blocks } else { Blocks::Diagonal })
        });
        let [merging, moving] = [&merging, &moving].map(|score| Search { score, ..*self });
        // The steps may keep a tiny community to the end, which refining merges at once.
        let mut best = self.refined(base, top.clone(), Moves::FREE, seed.child(0))?;
        let (mut last, sides) = (top, 1 + usize::from(base.two_mode));
        if any && last.k() > MOST_OF_ANY {
            return Ok(best);
        }
        while last.k() > sides && 2 * last.k() > best.k() {
            let (before, k) = (last.k(), last.k() - last.k().div_ceil(STRIDES[2]));
            last = merging.merged(last, Some(k), Order::Ratio)?;
            if last.k() == before {
                break;
            }
            if k <= 2 * near + 1 {
                last = moving.moved(base, last, Moves::ROUGH, seed.child(k))?;
            }
            best = self.better(best, last.clone());
        }
        Ok(best)
    }

    /// One community more: the largest is cut into pieces, and the cheapest merges are made. There
    /// must be fewer communities than nodes.
    pub fn finer<G: Links>(
        &self,
        base: &Aggregate<G>,
        of: &Partition,
        seed: Seed,
    ) -> Result<Partition> {
        let (k, largest) = (of.k(), of.largest());
        let chosen = |community: usize| community == largest;
        let mut pieces = split_some(base, of, chosen, Grain::Large, seed.child(0), self.monitor)?;
        if pieces.k() == k {
            // A clique has no pieces but its nodes.
            let label = |node| if chosen(of.label(node)) { k + node } else { of.label(node) };
            pieces = Partition::new((0..of.nodes()).map(label));
        }
        let merged = self.merged(self.clustering(base, pieces)?, Some(k + 1), Order::Cost)?;
        Ok(self.moved(base, merged, Moves::ROUGH, seed.child(1))?.partition)
    }

    /// A partition for each of `wanted`, which must rise and not exceed the number of nodes.
    pub fn partitions<G: Links>(
        &self,
        base: &Aggregate<G>,
        wanted: &[usize],
        seed: Seed,
    ) -> Result<Vec<Partition>> {
        let top = self.run(base, seed.child(0))?;
        let (coarser, larger) = wanted.split_at(wanted.partition_point(|&k| k < top.k()));
        let (mut found, mut last) = (Vec::new(), top.clone());
        for &k in coarser.iter().rev() {
            while last.k() > k {
                let next = k.max(last.k() - last.k().div_ceil(STRIDES[0]));
                last = self.merged(last, Some(next), Order::Cost)?;
                if next == k || self.budget.is_ample(base.size()) {
                    last = self.moved(base, last, Moves::ROUGH, seed.child(next))?;
                }
            }
            found.push(last.partition.clone());
        }
        found.reverse();
        let mut partition = top.partition;
        for &k in larger {
            while partition.k() < k {
                partition = self.finer(base, &partition, seed.child(partition.k()))?;
            }
            found.push(partition.clone());
        }
        Ok(found)
    }
}

/// As [`Search::finer`], where the cut is known to gain nothing: the largest community falls into the half of
/// its nodes that lie nearest to the first, and the rest.
pub fn halved<G: Links>(base: &Aggregate<G>, partition: &Partition) -> Partition {
    let (k, sizes, mut labels) = (partition.k(), partition.sizes(), partition.labels().to_vec());
    let largest = partition.largest();
    let (mut reached, mut next, mut start) = (Vec::new(), 0, 0);
    while reached.len() < sizes[largest] / 2 {
        let nodes = match reached.get(next) {
            Some(&node) => base.graph.list(node as usize).0,
            None => &[start],
        };
        (next, start) = if next < reached.len() { (next + 1, start) } else { (next, start + 1) };
        for &node in nodes {
            if labels[node as usize] as usize == largest && reached.len() < sizes[largest] / 2 {
                labels[node as usize] = k as u32;
                reached.push(node);
            }
        }
    }
    Partition::from_labels(labels)
}

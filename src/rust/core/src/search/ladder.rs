//! Partitions with a given number of communities, coarser or finer than the one that was found.

use super::assortative::Assortative;
use super::level::Level;
use super::louvain::{split, split_some, Grain};
use super::merge::{merge, Order};
use super::moves::{polish, settle};
use super::search::search;
use crate::graph::{Links, Weighted};
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};

/// Makes ever coarser partitions. It works on a small graph of pieces of the first partition's
/// communities, so that a step costs much less than a pass over a large network.
pub struct Ladder {
    /// Each node's piece.
    pieces: Partition,
    base: Level<Weighted>,
}

/// A partition of a level, with the graph of its communities.
#[derive(Clone)]
pub struct Rung {
    pub groups: Partition,
    pub communities: Level<Weighted>,
}

impl Rung {
    pub fn new<G: Links>(level: &Level<G>, groups: Partition) -> Self {
        Rung { communities: level.coarsen(&groups), groups }
    }

    /// The same where it may take long.
    pub fn watched<G: Links>(
        level: &Level<G>,
        groups: Partition,
        monitor: &Monitor,
    ) -> Result<Self> {
        Ok(Rung { communities: level.watched_coarsen(&groups, monitor)?, groups })
    }

    pub fn k(&self) -> usize {
        self.groups.k()
    }

    /// Merges down to `k` communities, and gives what the last merge lost. Small rounds keep the
    /// order of the merges nearly greedy.
    pub fn merged(&self, k: usize, order: Order, monitor: &Monitor) -> Result<(Rung, f64)> {
        let step = |rung: &Rung| {
            let most = (rung.k() - k).min(rung.k().div_ceil(4));
            let (merges, gain) = merge(&rung.communities, most, f64::NEG_INFINITY, order);
            let communities = rung.communities.coarsen(&merges);
            (Rung { groups: rung.groups.joined(&merges), communities }, -gain)
        };
        let mut merged = if self.k() > k { step(self) } else { (self.clone(), 0.0) };
        while merged.0.k() > k {
            monitor.check()?;
            merged = step(&merged.0);
        }
        Ok(merged)
    }
}

impl Ladder {
    /// The ladder and its top rung, which is `top`. Unless `thorough`, pieces are whole communities.
    pub fn new<G: Links>(
        level: &Level<G>,
        top: &Rung,
        thorough: bool,
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<(Ladder, Rung)> {
        let pieces = match thorough {
            true if level.graph.arcs() <= TUNING.cheap_arcs => {
                Partition::singletons(level.masses.len())
            }
            true => split(level, &top.groups, Grain::Large, seed, monitor)?,
            false => top.groups.clone(),
        };
        let base = if thorough { level.coarsen(&pieces) } else { top.communities.clone() };
        // Both partitions number their communities by first appearance, and so alike.
        let rung =
            Rung { groups: top.groups.of_pieces(&pieces), communities: top.communities.clone() };
        Ok((Ladder { base, pieces }, rung))
    }

    /// A rung with as many communities and a higher likelihood.
    pub fn refine(&self, rung: &Rung, price: f64, seed: Seed, monitor: &Monitor) -> Result<Rung> {
        let groups = refine(&self.base, &rung.groups, price, TUNING.refining_depth, seed, monitor)?;
        Ok(Rung::new(&self.base, groups))
    }

    /// As [`Ladder::refine`], but only single pieces move.
    pub fn polish(&self, rung: &Rung, price: f64, seed: Seed, monitor: &Monitor) -> Result<Rung> {
        let objective = Assortative::new(&self.base.masses, &rung.communities.masses, price);
        let sweeps = TUNING.polishing_sweeps[1];
        let groups = settle(&self.base.graph, &rung.groups, objective, sweeps, seed, monitor)?;
        Ok(if groups == rung.groups { rung.clone() } else { Rung::new(&self.base, groups) })
    }

    pub fn into_pieces(self) -> Partition {
        self.pieces
    }

    /// The nodes' labels on a rung.
    pub fn partition(&self, groups: &Partition) -> Partition {
        self.pieces.joined(groups)
    }
}

/// Moves nodes, then small groups of them, then groups of groups, and back down.
fn refine<G: Links>(
    level: &Level<G>,
    partition: &Partition,
    price: f64,
    depth: usize,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let polished = polish(level, partition, price, seed.child(0), monitor)?;
    if depth == 0 || polished.k() == 1 || 2 * polished.k() > polished.nodes() {
        return Ok(polished);
    }
    let pieces = split(level, &polished, Grain::Small, seed.child(1), monitor)?;
    let before = polished.of_pieces(&pieces);
    let after = refine(&level.coarsen(&pieces), &before, price, depth - 1, seed.child(2), monitor)?;
    if after == before {
        return Ok(polished);
    }
    polish(level, &pieces.joined(&after), price, seed.child(3), monitor)
}

/// A partition with one community more: the largest is cut into pieces, and the cheapest merges
/// are made. There must be fewer communities than nodes.
pub fn finer<G: Links>(
    level: &Level<G>,
    partition: &Partition,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let (k, largest) = (partition.k(), partition.largest());
    let cut_by = |pieces: &Partition| {
        let label = |node| match partition.label(node) {
            own if own == largest => k + pieces.label(node),
            own => own,
        };
        Partition::new((0..partition.nodes()).map(label))
    };
    let chosen = |community: usize| community == largest;
    let mut pieces = split_some(level, partition, chosen, Grain::Large, seed.child(0), monitor)?;
    if pieces.k() == k {
        // A clique has no pieces but its nodes.
        pieces = cut_by(&Partition::singletons(partition.nodes()));
    }
    polish(
        level,
        &Rung::new(level, pieces).merged(k + 1, Order::Gain, monitor)?.0.groups,
        0.0,
        seed.child(1),
        monitor,
    )
}

/// As [`finer`], where the cut is known to gain nothing: the largest community falls into the half of
/// its nodes that lie nearest to the first, and the rest.
pub fn halved<G: Links>(level: &Level<G>, partition: &Partition) -> Partition {
    let (k, sizes, mut labels) = (partition.k(), partition.sizes(), partition.labels().to_vec());
    let largest = partition.largest();
    let (mut reached, mut next, mut start) = (Vec::new(), 0, 0);
    while reached.len() < sizes[largest] / 2 {
        let nodes = match reached.get(next) {
            Some(&node) => level.graph.list(node as usize).0,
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

/// A partition for each of `candidates`, which must rise and not exceed the number of nodes.
pub fn partitions<G: Links>(
    level: &Level<G>,
    candidates: &[usize],
    thorough: bool,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Vec<Partition>> {
    let top = Rung::new(level, search(level, seed.child(0), monitor)?);
    let (coarser, larger) = candidates.split_at(candidates.partition_point(|&k| k < top.k()));
    let (ladder, mut rung) = Ladder::new(level, &top, thorough, seed.child(0).child(2), monitor)?;
    let mut found = Vec::new();
    for &k in coarser.iter().rev() {
        while rung.k() > k {
            let next = k.max(rung.k() - rung.k().div_ceil(5));
            rung = ladder.refine(
                &rung.merged(next, Order::Gain, monitor)?.0,
                0.0,
                seed.child(next),
                monitor,
            )?;
        }
        found.push(polish(level, &ladder.partition(&rung.groups), 0.0, seed.child(k), monitor)?);
    }
    found.reverse();
    let mut partition = top.groups;
    for &k in larger {
        while partition.k() < k {
            partition = finer(level, &partition, seed.child(partition.k()), monitor)?;
        }
        found.push(partition.clone());
    }
    Ok(found)
}

//! Proposals by modularity: the blockmodel with one rate inside all communities and one outside.
//!
//! It needs no logarithm and can start from single nodes, so it makes the first partition and
//! the pieces into which communities are split. The description length then judges them.

use super::level::{Level, Mass};
use super::moves::{settle, Objective};
use crate::buffer::scattered;
use crate::graph::{Links, PARALLEL_ARCS};
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};
use rayon::prelude::*;

/// The weight of the arcs out of a node, and into it.
type Ends = [f32; 2];

struct Modularity<'a> {
    nodes: &'a [Ends],
    communities: Vec<Ends>,
    /// One over the weight of all arcs.
    rate: f64,
}

impl Modularity<'_> {
    #[inline(always)]
    fn expected(&self, node: usize, [out, into]: Ends) -> f64 {
        let own = self.nodes[node];
        self.rate * f64::from(own[0] * into + own[1] * out)
    }

    fn shift(&mut self, node: usize, community: u32, sign: f32) {
        let sums = &mut self.communities[community as usize];
        (0..2).for_each(|end| sums[end] += sign * self.nodes[node][end]);
    }
}

impl Objective for Modularity<'_> {
    /// Joining never adds more than the links.
    #[inline(always)]
    fn fewest_links(&self, node: usize, community: u32, kept: f64) -> f64 {
        self.staying(node, community, kept)
    }

    #[inline(always)]
    fn staying(&self, node: usize, community: u32, links: f64) -> f64 {
        self.joining(node, community, links) + self.expected(node, self.nodes[node])
    }

    #[inline(always)]
    fn joining(&self, node: usize, community: u32, links: f64) -> f64 {
        links - self.expected(node, self.communities[community as usize])
    }

    #[inline(always)]
    fn transfer(&mut self, node: usize, from: (u32, f64), to: (u32, f64)) {
        self.shift(node, from.0, -1.0);
        self.shift(node, to.0, 1.0);
    }

    fn link_worth(&self) -> f64 {
        1.0
    }
}

/// Local moves from single nodes, then the same on the communities, for up to `depth` levels.
fn louvain<G: Links>(
    graph: &G,
    nodes: &[Ends],
    (depth, sweeps): (usize, usize),
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let communities = scattered(nodes.iter().copied());
    let rate = communities.iter().map(|ends| f64::from(ends[0])).sum::<f64>().recip();
    let objective = Modularity { nodes, communities, rate };
    let start = Partition::singletons(graph.nodes());
    let found = settle(graph, &start, objective, sweeps, seed, monitor)?;
    if depth == 1 || found.k() == graph.nodes() || found.k() == 1 {
        return Ok(found);
    }
    let mut pooled = vec![[0.0; 2]; found.k()];
    for (ends, &label) in nodes.iter().zip(found.labels()) {
        (0..2).for_each(|end| pooled[label as usize][end] += ends[end]);
    }
    let coarse = graph.quotient(&found).0;
    Ok(found.joined(&louvain(&coarse, &pooled, (depth - 1, sweeps), seed.child(0), monitor)?))
}

/// A node's degrees, scaled by `share`.
fn ends(mass: &Mass, share: f64) -> Ends {
    [mass.degrees.out, mass.degrees.into].map(|end| (end * share) as f32)
}

/// The first partition of a level. It stays on that level, since coarser moves by modularity
/// would join small communities.
pub fn gather<G: Links>(level: &Level<G>, seed: Seed, monitor: &Monitor) -> Result<Partition> {
    let nodes: Vec<Ends> = level.masses.iter().map(|mass| ends(mass, 1.0)).collect();
    louvain(&level.graph, &nodes, (1, TUNING.gathering_sweeps), seed, monitor)
}

/// The size of the pieces that [`split`] makes.
#[derive(Debug, Clone, Copy)]
pub enum Grain {
    /// A few neighbours each.
    Small,
    /// The communities within the community.
    Large,
}

/// Cuts each community into pieces, as if it were a network by itself.
pub fn split<G: Links>(
    level: &Level<G>,
    partition: &Partition,
    grain: Grain,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    split_some(level, partition, |_| true, grain, seed, monitor)
}

/// The same, but only the communities that are `chosen`.
pub fn split_some<G: Links>(
    level: &Level<G>,
    partition: &Partition,
    chosen: impl Fn(usize) -> bool + Sync,
    grain: Grain,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let (members, labels, positions) =
        (partition.members(), partition.labels(), partition.positions());
    let effort = match grain {
        Grain::Small => (1, TUNING.splitting_sweeps[0]),
        Grain::Large => (usize::MAX, TUNING.splitting_sweeps[1]),
    };
    let cut = |community: usize| {
        let nodes = members.of(community);
        if nodes.len() == 1 || !chosen(community) {
            return Ok(Partition::single(nodes.len()));
        }
        let inside = level.graph.subgraph(nodes, |to| {
            (labels[to as usize] as usize == community, positions[to as usize])
        });
        let kept = |(position, &node): (usize, &u32)| {
            let (mass, (targets, weights)) = (&level.masses[node as usize], inside.list(position));
            let weight = weights.map_or(targets.len() as f64, |all| all.iter().sum());
            ends(mass, weight / mass.volume())
        };
        let ends: Vec<Ends> = nodes.iter().enumerate().map(kept).collect();
        louvain(&inside, &ends, effort, seed.child(community), monitor)
    };
    let least = if level.graph.arcs() < PARALLEL_ARCS { usize::MAX } else { 1 };
    let pieces = (0..partition.k())
        .into_par_iter()
        .with_min_len(least)
        .with_max_len(partition.k().div_ceil(64))
        .map(cut)
        .collect::<Result<Vec<_>>>()?;
    Ok(partition.cut_by(&pieces))
}

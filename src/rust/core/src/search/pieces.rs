//! Pieces by modularity: the first ones of a network, and those of each community.

use super::{move_nodes, Moves};
use crate::graph::{quotient, Links, PARALLEL_ARCS};
use crate::model::{Aggregate, Ends, Mass, Modularity};
use crate::{Monitor, Partition, Result, Seed};
use rayon::prelude::*;

/// Sweeps for the first pieces, for small pieces, and for large ones. With fewer for those, weak
/// communities are sometimes lost.
const GATHERING_SWEEPS: usize = 10;
const SPLITTING_SWEEPS: [usize; 2] = [2, 3];

/// Local moves from single nodes, then the same on the communities, for up to `depth` steps.
fn louvain<G: Links>(
    graph: &G,
    nodes: &[Ends],
    (depth, sweeps): (usize, usize),
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let (start, moves) =
        (Partition::singletons(graph.nodes()), Moves { sweeps, ..Moves::default() });
    let found = move_nodes(graph, &start, &mut Modularity::new(nodes), moves, seed, monitor)?;
    if depth == 1 || found.k() == graph.nodes() || found.k() == 1 {
        return Ok(found);
    }
    let mut pooled = vec![[0.0; 2]; found.k()];
    for (ends, &label) in nodes.iter().zip(found.labels()) {
        (0..2).for_each(|end| pooled[label as usize][end] += ends[end]);
    }
    let coarse = quotient(graph, &found, monitor)?.0;
    Ok(found.joined(&louvain(&coarse, &pooled, (depth - 1, sweeps), seed.child(0), monitor)?))
}

/// A node's degrees, scaled by `share`.
fn ends(mass: &Mass, share: f64) -> Ends {
    [mass.degrees.out, mass.degrees.into].map(|end| (end * share) as f32)
}

/// The first pieces. They are not joined further, since modularity would join small communities.
pub fn gather<G: Links>(base: &Aggregate<G>, seed: Seed, monitor: &Monitor) -> Result<Partition> {
    let nodes: Vec<Ends> = base.masses.iter().map(|mass| ends(mass, 1.0)).collect();
    louvain(&base.graph, &nodes, (1, GATHERING_SWEEPS), seed, monitor)
}

/// The communities that modularity finds, which it does whether or not there are any.
pub fn modules<G: Links>(base: &Aggregate<G>, seed: Seed, monitor: &Monitor) -> Result<Partition> {
    split(base, &Partition::single(base.nodes()), Grain::Large, seed, monitor)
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
    base: &Aggregate<G>,
    partition: &Partition,
    grain: Grain,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    split_some(base, partition, |_| true, grain, seed, monitor)
}

/// The same, but only the communities that are `chosen`.
pub fn split_some<G: Links>(
    base: &Aggregate<G>,
    partition: &Partition,
    chosen: impl Fn(usize) -> bool + Sync,
    grain: Grain,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let (members, labels, positions) =
        (partition.members(), partition.labels(), partition.positions());
    let effort = match grain {
        Grain::Small => (1, SPLITTING_SWEEPS[0]),
        Grain::Large => (usize::MAX, SPLITTING_SWEEPS[1]),
    };
    let cut = |community: usize| {
        let nodes = members.of(community);
        if nodes.len() == 1 || !chosen(community) {
            return Ok(Partition::single(nodes.len()));
        }
        let inside = base.graph.subgraph(nodes, |to| {
            (labels[to as usize] as usize == community, positions[to as usize])
        });
        let kept = |(position, &node): (usize, &u32)| {
            let (mass, (targets, weights)) = (&base.masses[node as usize], inside.list(position));
            let weight = weights.map_or(targets.len() as f64, |all| all.iter().sum());
            ends(mass, weight / mass.volume())
        };
        let ends: Vec<Ends> = nodes.iter().enumerate().map(kept).collect();
        louvain(&inside, &ends, effort, seed.child(community), monitor)
    };
    let least = if base.graph.arcs() < PARALLEL_ARCS { usize::MAX } else { 1 };
    let pieces = (0..partition.k())
        .into_par_iter()
        .with_min_len(least)
        .with_max_len(partition.k().div_ceil(64))
        .map(cut)
        .collect::<Result<Vec<_>>>()?;
    Ok(partition.cut_by(&pieces))
}

//! The search for the partition with the shortest description.

use super::assortative::{all_pairs, length};
use super::ladder::Rung;
use super::level::{Joining, Level, Mass};
use super::louvain::{gather, split_some, Grain};
use super::merge::{merge, Order};
use super::moves::polish;
use super::soft::{soften, soften_part};
use crate::graph::Links;
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};

/// A partition with a short description under the [assortative model](super::assortative).
pub fn search<G: Links>(level: &Level<G>, seed: Seed, monitor: &Monitor) -> Result<Partition> {
    let pieces = Rung::new(level, gather(level, seed.child(0), monitor)?);
    let first = assemble(&pieces, seed.child(1), monitor)?;
    improve(level, &first, true, seed.child(2), monitor)
}

/// Splits and assembles again for as long as that is worthwhile. Unless `thorough`, the largest
/// communities go first, and the rest are left alone if those gain nothing.
pub fn improve<G: Links>(
    level: &Level<G>,
    start: &Partition,
    thorough: bool,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let edges = all_pairs(&level.masses).edges;
    let whole = length(&[Mass::whole(&level.masses)]);
    let mut best = soften(level, start, seed.child(0), monitor)?;
    let mut shortest = length(&level.communities(&best));
    let mut failures = 0;
    for round in 1..=TUNING.search_rounds {
        let seed = seed.child(round);
        monitor.advance();
        let share = if thorough || round > 1 { 1.0 } else { TUNING.trial_share };
        let smallest = smallest_of_largest(best.sizes(), share);
        let chosen = |community: usize| best.sizes()[community] >= smallest;
        let mut pieces = split_some(level, &best, chosen, Grain::Large, seed.child(0), monitor)?;
        // Relaxing is slow, so on a large graph it is kept to the largest community.
        let largest = *best.sizes().iter().max().expect("a community");
        let least = if level.graph.arcs() > TUNING.relaxed_arcs { largest } else { 0 };
        if largest as f64 > TUNING.large_community * best.nodes() as f64 {
            let free = |node| best.sizes()[best.label(node)] >= least;
            pieces = soften_part(level, &pieces, free, seed.child(1), monitor)?;
        }
        let assembled = assemble(&Rung::new(level, pieces), seed.child(2), monitor)?;
        // A trial only has to show whether a whole round is worthwhile.
        let found = match share < 1.0 || assembled == best {
            true => assembled,
            false => soften(level, &assembled, seed.child(3), monitor)?,
        };
        let saving =
            if found == best { 0.0 } else { shortest - length(&level.communities(&found)) };
        if saving > 0.0 {
            (best, shortest) = (found, shortest - saving);
        }
        let saved = (whole - shortest).max(0.0);
        // Where next to nothing has been found, one search alone cannot give up after a bad round.
        let spare = !thorough && saved < TUNING.weak_saving * edges;
        if saving <= TUNING.worthwhile * share * saved {
            failures += 1;
            if failures > usize::from(spare) {
                break;
            }
        }
    }
    Ok(best)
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

/// Joins `pieces` for as long as that shortens the description, then moves pieces about.
pub fn assemble(pieces: &Rung, seed: Seed, monitor: &Monitor) -> Result<Partition> {
    let Rung { groups: pieces, communities: base } = pieces;
    let edges = all_pairs(&base.masses).edges;
    let mut joining = Joining::new(base);
    while joining.groups.k() > 1 {
        monitor.check()?;
        let k = joining.groups.k();
        // What a merge saves on the rates.
        let saving = (edges / k as f64).ln_1p();
        let (merges, _) = merge(joining.level(), k / 2 + 1, -saving, Order::Gain);
        if merges.k() == k {
            break;
        }
        joining.join(&merges, monitor)?;
    }
    Ok(pieces.joined(&polish(base, &joining.groups, 0.0, seed.child(0), monitor)?))
}

//! Candidates from local moves: the finest communities, and walks from there down to one.

use super::{Family, Input};
use crate::graph::Links;
use crate::multilevel::{assortative, gather, improve, split, Grain, Ladder, Order, Rung};
use crate::tuning::TUNING;
use crate::{Partition, Result, Seed};
use rayon::prelude::*;

pub(super) fn propose(input: &Input, seed: Seed) -> Result<Vec<Family>> {
    let Input { level, monitor, .. } = *input;
    let mut tops = finest(input, seed.child(0))?;
    monitor.begin("Merging", 0);
    let mut families = Vec::new();
    if !input.thorough {
        families.extend(thin_out(input, &mut tops[0])?);
    }
    // The two orders differ in when small communities go, and neither is always the better.
    let count = TUNING.walks.min(2 * tops.len());
    let orders = [Order::Ratio, Order::Gain].into_iter().cycle();
    let mut starts: Vec<(&Rung, usize, Order)> = (0..count)
        .zip(orders)
        .map(|(walk, order)| (&tops[walk * tops.len().min(count) / count], 1, order))
        .collect();
    // The search's model can join small communities that the score would keep.
    let cut = || split(level, &tops[0].groups, Grain::Large, seed.child(1), monitor);
    let pieces = input.thorough.then(cut).transpose()?.map(|pieces| Rung::new(level, pieces));
    starts.extend(pieces.iter().map(|pieces| (pieces, tops[0].k(), Order::Ratio)));
    let walks = starts.par_iter().enumerate().map(|(index, &(top, least, order))| {
        walk(input, top, least, order, seed.child(2).child(index))
    });
    families.extend(walks.collect::<Result<Vec<_>>>()?);
    Ok(families)
}

/// The searches' distinct results, the shortest description first.
fn finest(input: &Input, seed: Seed) -> Result<Vec<Rung>> {
    let Input { level, monitor, .. } = *input;
    monitor.begin("Searching", 0);
    let search = |index: usize| {
        let seed = seed.child(index);
        let found = match input.pieces.filter(|_| index == 0) {
            Some(pieces) => improve(level, pieces, seed, monitor),
            None => improve(level, &gather(level, seed.child(0), monitor)?, seed.child(1), monitor),
        };
        let rung = Rung::new(level, found?);
        Ok((assortative::length(&rung.communities.masses), rung))
    };
    let mut tops = (0..input.searches).into_par_iter().map(search).collect::<Result<Vec<_>>>()?;
    tops.sort_by(|a, b| a.0.total_cmp(&b.0));
    tops.dedup_by(|a, b| a.1.groups == b.1.groups);
    Ok(tops.into_iter().map(|top| top.1).collect())
}

/// While nearly every edge between communities is a block of its own, a step costs as much as a
/// pass over the network. So `top` first goes down in long steps, with no refinement.
fn thin_out(input: &Input, top: &mut Rung) -> Result<Option<Family>> {
    let cheap = TUNING.cheap_arcs.max(input.level.graph.arcs() / TUNING.cheap_share);
    if top.communities.graph.arcs() <= cheap {
        return Ok(None);
    }
    let pieces =
        std::mem::replace(&mut top.groups, Partition::singletons(top.communities.masses.len()));
    let mut groupings = Vec::new();
    while top.communities.graph.arcs() > cheap {
        groupings.push(top.groups.clone());
        *top =
            top.merged(next_k(input, top.k(), TUNING.strides[1]), Order::Ratio, input.monitor)?.0;
    }
    top.groups = pieces.joined(&top.groups);
    Ok(Some(Family { pieces, groupings, detected: false }))
}

/// Merges and refines in turn, from `top` down to `least` communities.
fn walk(input: &Input, top: &Rung, least: usize, order: Order, seed: Seed) -> Result<Family> {
    let monitor = input.monitor;
    let (ladder, mut rung) = Ladder::new(input.level, top, input.thorough, seed.child(0), monitor)?;
    let mut groupings = vec![rung.groups.clone()];
    while rung.k() > least {
        let k = next_k(input, rung.k(), TUNING.strides[0]);
        let (merged, loss) = rung.merged(k, order, monitor)?;
        let price = if order == Order::Ratio { loss.clamp(0.0, 1.0) } else { 0.0 };
        rung = ladder.refine(&merged, TUNING.refining_price * price, seed.child(k), monitor)?;
        groupings.push(rung.groups.clone());
    }
    Ok(Family { pieces: ladder.into_pieces(), groupings, detected: false })
}

fn next_k(input: &Input, k: usize, stride: usize) -> usize {
    input.monitor.advance();
    let stops = [TUNING.every_k.min(k - 1), k - k.div_ceil(stride), input.max_k];
    stops.into_iter().filter(|&stop| stop < k).max().expect("k - 1")
}

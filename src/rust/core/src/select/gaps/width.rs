//! The weight of the edges that a cut through a community meets.

use crate::graph::{Arcs, Links};
use crate::model::Aggregate;
use crate::search::{split_some, Grain};
use crate::{Monitor, Partition, Result, Seed};

/// Sweeps through the pieces of each community, from the most loosely attached one and always on to
/// the most attached, and takes the heaviest cut on the way. A clique has no pieces, and is halved;
/// so is a community that is not `swept`.
pub(super) fn widths(
    base: &Aggregate<Arcs>,
    communities: &Partition,
    swept: impl Fn(usize) -> bool + Sync,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Vec<f64>> {
    let pieces = split_some(base, communities, swept, Grain::Large, seed, monitor)?;
    let (coarse, owners) = (base.aggregate(&pieces, monitor)?, communities.of_pieces(&pieces));
    let (members, mut attached) = (owners.members(), vec![0.0; pieces.k()]);
    let within = |piece: usize| {
        let owner = owners.label(piece);
        let owners = &owners;
        coarse.graph.links(piece).filter(move |link| owners.label(link.0 as usize) == owner)
    };
    let degrees: Vec<f64> = (0..pieces.k()).map(|at| within(at).map(|link| link.1).sum()).collect();
    let width = |community: usize| {
        let mut left: Vec<usize> = members.of(community).iter().map(|&at| at as usize).collect();
        let inner: f64 = left.iter().map(|&piece| coarse.masses[piece].inner).sum();
        left.retain(|&piece| degrees[piece] > 0.0);
        left.sort_by(|&a, &b| degrees[b].total_cmp(&degrees[a]));
        let (mut cut, mut heaviest) = (0.0, if left.is_empty() { inner / 2.0 } else { 0.0 });
        while !left.is_empty() {
            monitor.check_often()?;
            let share = |at: usize| attached[left[at]] / degrees[left[at]];
            let next = (0..left.len()).max_by(|&a, &b| share(a).total_cmp(&share(b)));
            let piece = left.remove(next.expect("a piece"));
            cut += degrees[piece] - 2.0 * attached[piece];
            heaviest = f64::max(heaviest, cut);
            within(piece).for_each(|(other, weight)| attached[other as usize] += weight);
        }
        Ok(heaviest)
    };
    (0..communities.k()).map(width).collect()
}

//! Starts whose communities differ in whether they mostly send or mostly receive.

use super::Input;
use crate::monitor::map_largest_first;
use crate::search::{Moves, Path};
use crate::{Partition, Result, Seed};

/// The most groups into which nodes are cut.
const ROLES: usize = 8;

/// Cuts the nodes into equal groups by their balance, and lets them move.
pub(super) fn propose(input: &Input, seed: Seed) -> Result<Vec<Path>> {
    let (base, search) = (&input.scorer.base, input.search(&input.scorer.independent));
    if base.balances.is_none() {
        return Ok(Vec::new());
    }
    let masses = &base.masses;
    let mut order: Vec<usize> = (0..masses.len()).collect();
    order.sort_by_cached_key(|&node| masses[node].balance().to_bits());
    let balances: Vec<f64> = order.iter().map(|&node| masses[node].balance()).collect();
    // On a large network, moves are only worth their time if the balances alone show groups.
    let worthwhile = |&roles: &usize| input.is_ample() || are_grouped(&balances, roles);
    let wanted: Vec<usize> = (2..=ROLES).filter(worthwhile).collect();
    map_largest_first(&wanted, input.monitor, |&roles| {
        let mut labels = vec![0; order.len()];
        (order.iter().enumerate())
            .for_each(|(rank, &node)| labels[node] = rank * roles / order.len());
        let (start, moves) = (Partition::new(labels), Moves::ROUGH);
        let found =
            search.moved(base, search.clustering(base, start)?, moves, seed.child(roles))?;
        Ok(found.partition.into())
    })
}

/// Whether cutting the `sorted` values into equal runs narrows them more than it would uniform ones.
fn are_grouped(sorted: &[f64], runs: usize) -> bool {
    let scatter = |values: &[f64]| {
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        values.iter().map(|value| (value - mean).powi(2)).sum::<f64>()
    };
    let within: f64 = sorted.chunks(sorted.len().div_ceil(runs)).map(scatter).sum();
    within * ((runs * runs) as f64) < scatter(sorted)
}

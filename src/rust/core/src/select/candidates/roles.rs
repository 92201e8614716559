//! Candidates whose communities differ in whether they mostly send or mostly receive.

use super::{Family, Input, Survey};
use crate::graph::network::Kind;
use crate::monitor::map_largest_first;
use crate::select::polish::{polish, Degrees};
use crate::tuning::TUNING;
use crate::{Partition, Result, Seed};

/// Cuts the nodes into equal groups by their balance, and lets them move.
pub(super) fn propose(input: &Input, _: &Survey, seed: Seed) -> Result<Vec<Family>> {
    let (masses, network) = (&input.level.masses, &input.evidence.network);
    if network.kind != Kind::Directed {
        return Ok(Vec::new());
    }
    let mut order: Vec<usize> = (0..masses.len()).collect();
    order.sort_by_cached_key(|&node| masses[node].balance().to_bits());
    let balances: Vec<f64> = order.iter().map(|&node| masses[node].balance()).collect();
    // On a large network, moves are only worth their time if the balances alone show groups.
    let worthwhile = |&roles: &usize| input.thorough || are_grouped(&balances, roles);
    let wanted: Vec<usize> = (2..=TUNING.roles).filter(worthwhile).collect();
    map_largest_first(&wanted, input.monitor, |&roles| {
        let mut labels = vec![0; order.len()];
        (order.iter().enumerate())
            .for_each(|(rank, &node)| labels[node] = rank * roles / order.len());
        Ok(polish(input, &Partition::new(labels), Degrees::Total, seed.child(roles))?.into())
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

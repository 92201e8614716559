//! A second look where one community wins even for independent edges. Near the limit of detection no single
//! labelling pays for itself, although the communities can be shown to exist.

use super::input::Input;
use super::propagation::propagate;
use crate::graph::Links;
use crate::{Partition, Result};

/// The most links times `k^2` that belief propagation takes on.
const MOST_WORK: usize = 100_000_000;

/// The likeliest labels from the best of `starts`, if the likelihood with the labels summed out
/// beats that of one community by what BIC charges.
pub(super) fn faint_communities(input: &Input, starts: &[Partition]) -> Result<Option<Partition>> {
    let (graph, mut best) = (&input.pooled.graph.graph, (0.0, None));
    let usable = |start: &&Partition| {
        let work = input.pooled.graph.arcs() * start.k() * start.k();
        work <= MOST_WORK
    };
    for start in starts.iter().filter(usable) {
        input.monitor.begin("Summing over labels", 0);
        let ((found, gain), k) = (propagate(graph, start, input.monitor)?, start.k());
        let parameters = (k * (k - 1) / 2 + k - 1) as f64;
        let surplus = gain - parameters * (graph.nodes() as f64).ln() / 2.0;
        if found.k() == k && surplus > best.0 {
            best = (surplus, Some(found));
        }
    }
    Ok(best.1)
}

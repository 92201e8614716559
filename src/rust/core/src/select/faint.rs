//! A second look where one community wins even for independent edges. Near the limit of detection no single
//! labelling pays for itself, although the communities can be shown to exist.

use super::candidates::Input;
use super::propagation::propagate;
use crate::graph::Links;
use crate::tuning::TUNING;
use crate::{Partition, Result};

/// The likeliest labels from the best of `starts`, if the likelihood with the labels summed out
/// beats that of one community by what BIC charges.
pub(super) fn faint_communities(input: &Input, starts: &[Partition]) -> Result<Option<Partition>> {
    let (graph, mut best) = (&input.level.graph.graph, (0.0, None));
    // It sees only which pairs are linked, so it would take a filled gap for an edge.
    let usable = |start: &&Partition| {
        let work = input.level.graph.arcs() * start.k() * start.k();
        work <= TUNING.propagation_work && input.evidence.observed().1.is_none()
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

//! The degree-corrected blockmodel.

use super::{x_log_y, Block, BlockCounts, Term};
use crate::{Graph, Partition};

pub(super) fn term(block: &Block) -> Term {
    let theta = f64::from(block.ends);
    // Deleting l takes e(l, b) from theta_ab, and twice that from theta_aa.
    let deletion_squares = block.squares as f64 * if block.is_inner() { 4.0 } else { 1.0 };
    Term { theta, deletion_squares, hessian: theta.recip() }
}

/// The paper's log-likelihood (2) at its maximum, summed over ordered pairs of communities.
/// `degree_term` is [`degree_term`] of the graph, which no partition changes.
pub(super) fn loglik(counts: &BlockCounts, degree_term: f64) -> f64 {
    let volume_term: f64 = counts.volumes().iter().map(|&volume| x_log_y(volume, volume)).sum();
    let ends = counts.blocks.iter().map(|block| f64::from(block.ends));
    let block_term: f64 = ends.map(|m| if m > 1.0 { m * m.ln() - m } else { -m }).sum();
    2.0 * (degree_term - volume_term) + block_term
}

/// `sum_i d_i log d_i`.
pub fn degree_term(graph: &Graph) -> f64 {
    (0..graph.nodes())
        .map(|node| graph.degree(node) as f64)
        .map(|degree| x_log_y(degree, degree))
        .sum()
}

/// Each node's share of its community's degrees.
pub fn omega(graph: &Graph, partition: &Partition, counts: &BlockCounts) -> Vec<f64> {
    let volumes = counts.volumes();
    (0..graph.nodes())
        .map(|node| graph.degree(node) as f64 / volumes[partition.label(node)].max(1.0))
        .collect()
}

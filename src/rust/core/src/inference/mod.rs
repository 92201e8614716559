//! What can be said of a finished fit: how sure its labels are, whether its model describes the
//! network, and how it compares with other models.

mod affinity;
pub mod labels;
pub mod marginal;
mod means;
pub mod misfit;
pub mod resample;
pub mod shape;
mod shortfall;

pub use means::Means;

use crate::graph::network::{Kind, Network, View};

/// The lists of what the nodes receive; without directions, the same as what they send.
fn received<'a>(network: &'a Network) -> &'a View<'a> {
    &network.views[network.views.len() - 1]
}

/// How many lists hold each edge of a view.
fn copies(network: &Network) -> f64 {
    if network.kind == Kind::Directed {
        1.0
    } else {
        2.0
    }
}

/// Up to `most` of the numbers below `count`, evenly spaced.
fn spaced(count: usize, most: usize) -> impl Iterator<Item = usize> {
    let taken = count.min(most);
    (0..taken).map(move |at| (at as u64 * count as u64 / taken as u64) as usize)
}

/// The node whose list holds the arc at `position`.
fn sender(graph: &crate::Graph, position: usize) -> usize {
    graph.offsets().partition_point(|&start| start as usize <= position) - 1
}

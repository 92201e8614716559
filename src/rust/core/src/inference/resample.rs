//! Networks with fewer edges, to fit again.

use crate::error::require;
use crate::graph::load::Load;
use crate::graph::{Arcs, Links};
use crate::{Result, Seed};

/// A random share `keep` of the arcs of the first of `all`, and the same pairs in the others. A pair
/// stays or goes as a whole, or an arc back or in another layer would stand in for a lost one.
pub fn thinned(all: &[Arcs], keep: f64, seed: Seed) -> Result<Vec<Arcs<'static>>> {
    let graph = &all[0].graph;
    require(graph.arcs() > 0 && keep > 0.0 && keep <= 1.0, "There must be an edge to keep.")?;
    Load::of_graph(graph).copies(8.0 * all.len().min(2) as f64)?;
    let lot = |a: u32, b: u32| seed.child(a.min(b) as usize).child(a.max(b) as usize).0;
    let mut lots: Vec<u64> = graph.iter_arcs().map(|(from, to)| lot(from, to)).collect();
    let last = *lots.select_nth_unstable((keep * graph.arcs() as f64).ceil() as usize - 1).1;
    drop(lots);
    let fewer = |arcs: &Arcs| {
        Arcs::from_lists(arcs.nodes(), arcs.is_weighted(), |node, list| {
            list.extend(arcs.links(node).filter(|link| lot(node as u32, link.0) <= last));
        })
    };
    all.iter().map(fewer).collect()
}

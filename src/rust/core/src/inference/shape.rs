//! Distributions that describe a network, whatever its model. Weights are ignored.

use super::{received, sender, spaced};
use crate::graph::load::Load;
use crate::graph::network::{Kind, Network};
use crate::{Graph, Monitor, Result};

const SAMPLED_ARCS: usize = 2000;
/// One bit of a word for each.
const SOURCES: usize = u64::BITS as usize;
pub const LONGEST_DISTANCE: usize = 20;

/// For evenly spaced arcs from i to j, the nodes l with arcs from i to l and from l to j. Two modes
/// have no triangles, so there it is the other partners that i shares with j's next neighbour.
pub fn shared_partners(network: &Network) -> Vec<usize> {
    let (sent, received) = (&network.sent().graph, &received(network).arcs.graph);
    let common = |from: usize, to: usize| {
        let mut lists = [sent.neighbours(from), received.neighbours(to)];
        lists.sort_by_key(|list| list.len());
        lists[0].iter().filter(|node| lists[1].binary_search(node).is_ok()).count()
    };
    let count = |position: usize| {
        let (from, to) = (sender(sent, position), sent.targets()[position] as usize);
        if !matches!(network.kind, Kind::TwoMode { .. }) {
            return common(from, to);
        }
        let list = sent.neighbours(to);
        let next = list[list.partition_point(|&node| node as usize <= from) % list.len()] as usize;
        if next == from {
            0
        } else {
            common(from, next) - 1
        }
    };
    spaced(sent.arcs(), SAMPLED_ARCS).map(count).collect()
}

/// The shares of the pairs at distance 1, 2 and so on, and last of those that are further apart
/// than [`LONGEST_DISTANCE`] or not connected. The pairs start at evenly spaced nodes, and leave
/// out the nodes without an edge.
pub fn distances(graph: &Graph, monitor: &Monitor) -> Result<Vec<f64>> {
    Load::of_graph(graph).inference()?;
    let nodes = graph.nodes();
    let mut front = vec![0u64; nodes];
    let mut linked = vec![false; nodes];
    graph.iter_arcs().for_each(|(i, j)| (linked[i as usize], linked[j as usize]) = (true, true));
    let linked: Vec<usize> = (0..nodes).filter(|&node| linked[node]).collect();
    let count = linked.len();
    spaced(count, SOURCES).enumerate().for_each(|(bit, at)| front[linked[at]] = 1 << bit);
    let (mut seen, pairs) =
        (front.clone(), (count.min(SOURCES) * count.saturating_sub(1)).max(1) as u64);
    let (mut shares, mut left) = (Vec::new(), pairs);
    for _ in 0..LONGEST_DISTANCE {
        monitor.check()?;
        let mut next = vec![0u64; nodes];
        for (node, &sources) in front.iter().enumerate().filter(|entry| *entry.1 != 0) {
            graph.neighbours(node).iter().for_each(|&to| next[to as usize] |= sources);
        }
        for (new, old) in next.iter_mut().zip(&mut seen) {
            *new &= !*old;
            *old |= *new;
        }
        let reached: u64 = next.iter().map(|sources| u64::from(sources.count_ones())).sum();
        shares.push(reached as f64 / pairs as f64);
        (left, front) = (left - reached, next);
    }
    shares.push(left as f64 / pairs as f64);
    Ok(shares)
}

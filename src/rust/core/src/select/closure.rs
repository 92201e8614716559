//! How many neighbours the two ends of an edge between communities have in common.
//!
//! In a blockmodel such edges join strangers. Where communities are tiles of a continuum, they join
//! nodes that are as close as any, so this tells how much a cut can gain without a gap.

use crate::graph::partition::Members;
use crate::graph::{Arcs, Links};
use crate::model::blockmodel::BlockCounts;
use crate::model::Aggregate;
use crate::tally::Tally;
use crate::Partition;

/// The edges on which closure is measured, to about 0.003; and those where there is work to spare.
const SAMPLED: [usize; 2] = [4096, 16_384];

struct Edge {
    /// The pieces in which it ends.
    ends: [u32; 2],
    weight: f64,
    /// The weight of the paths of two edges between the ends, and the product of the ends' degrees
    /// without this edge. Each is times the weight, over the most that the first could be.
    common: f64,
    others: f64,
}

/// Of some evenly spaced edges, those between pieces. They belong to the graph and not to the
/// search, so they take no seed.
pub(super) struct Sample {
    edges: Vec<Edge>,
    /// For each piece, its degree, and the weight of the paths of two edges through its nodes.
    pieces: [Vec<f64>; 2],
    /// The weight of the heaviest link.
    link: f64,
}

impl Sample {
    pub fn new(base: &Aggregate<Arcs>, pieces: &Partition, ample: bool) -> Self {
        let graph = &base.graph;
        let (offsets, targets) = (graph.graph.offsets(), graph.graph.targets());
        let link = graph.weights().map_or(1.0, |all| all.iter().copied().fold(0.0, f64::max));
        let node = |node: usize| {
            let (targets, weights) = graph.list(node);
            let squares =
                weights.map_or(targets.len() as f64, |all| all.iter().map(|w| w * w).sum());
            let degree = base.masses[node].volume();
            [degree, degree * degree - squares]
        };
        let nodes: Vec<_> = (0..graph.nodes()).map(node).collect();
        let count = graph.arcs().min(SAMPLED[usize::from(ample)]);
        let mut marks = vec![0.0; graph.nodes()];
        let edge = |index: usize| {
            let arc = index * graph.arcs() / count;
            let from = offsets.partition_point(|&offset| offset as usize <= arc) - 1;
            let mut ends = [from, targets[arc] as usize];
            if pieces.label(ends[0]) == pieces.label(ends[1]) {
                return None;
            }
            ends.sort_by_key(|&end| graph.graph.degree(end));
            let weight = graph.weights().map_or(1.0, |weights| weights[arc]);
            let [first, second] = ends.map(|end| nodes[end][0]);
            let scale = weight / (first.max(second) * link);
            Some(Edge {
                ends: ends.map(|end| pieces.labels()[end]),
                weight,
                common: scale * paths(graph, ends, &mut marks),
                others: scale * (first - weight) * (second - weight),
            })
        };
        let edges = (0..count).filter_map(edge).collect();
        let pieces = [0, 1].map(|at| pieces.sums(nodes.iter().map(|node| node[at])));
        Sample { edges, pieces, link }
    }

    /// The mean excess over what the full DCBM expects, as a share of the most there could be.
    /// One more edge without excess is counted, so that a boundary of a few edges says little.
    pub fn excess(&self, grouping: &Partition, counts: &[BlockCounts]) -> f64 {
        let [degrees, paths] = self.pieces.each_ref().map(|all| grouping.sums(all.iter().copied()));
        let ends = |edge: &Edge| edge.ends.map(|end| grouping.labels()[end as usize]);
        // Edges inside a community are filed last, and not read.
        let k = grouping.k();
        let first = |[a, b]: [u32; 2]| if a == b { k as u32 } else { a.min(b) };
        let firsts: Vec<u32> = self.edges.iter().map(ends).map(first).collect();
        let (cut, mut others) = (Members::new(&firsts, k + 1), Tally::new(k));
        let rows: Vec<_> = counts.iter().map(BlockCounts::rows).collect();
        let row = |a: usize| rows.iter().flat_map(move |rows| rows[a]);
        let (mut through, mut sum, mut weight) = (vec![0.0; k], 0.0, self.link);
        for a in (0..k).filter(|&a| !cut.of(a).is_empty()) {
            for edge in cut.of(a).iter().map(|&at| &self.edges[at as usize]) {
                let far = ends(edge).into_iter().max().expect("an end");
                others.add((edge.others > 0.0).then_some((far, edge.others)).into_iter());
                (sum, weight) = (sum + edge.common, weight + edge.weight);
            }
            let total: f64 = row(a).map(|block| block.ends).sum();
            for (c, ends) in row(a).map(|block| (block.b as usize, block.ends)) {
                through[c] += ends / total * paths[c] / (degrees[c] * degrees[c]);
            }
            others.drain(|b, others| {
                let (rate, total) = row(b as usize).fold((0.0, 0.0), |sums, block| {
                    (sums.0 + block.ends * through[block.b as usize], sums.1 + block.ends)
                });
                sum -= rate / total * others;
            });
            row(a).for_each(|block| through[block.b as usize] = 0.0);
        }
        sum / weight
    }
}

/// The weight of the paths of two edges from one node to another with no fewer links. `marks` holds
/// zeros, before and after.
fn paths(graph: &Arcs, [from, to]: [usize; 2], marks: &mut [f64]) -> f64 {
    // Searching a hub's list beats reading it.
    if graph.graph.degree(to) > 16 * graph.graph.degree(from) {
        return graph.links(from).map(|(middle, weight)| weight * graph.weight(to, middle)).sum();
    }
    graph.links(from).for_each(|(middle, weight)| marks[middle as usize] = weight);
    let sum = graph.links(to).map(|(middle, weight)| weight * marks[middle as usize]).sum();
    graph.graph.neighbours(from).iter().for_each(|&middle| marks[middle as usize] = 0.0);
    sum
}

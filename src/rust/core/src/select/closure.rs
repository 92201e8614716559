//! How many neighbours the two ends of an edge between communities have in common.
//!
//! In a blockmodel such edges join strangers. Where communities are tiles of a continuum, they join
//! nodes that are as close as any, so this tells how much a cut can gain without a gap.

use crate::blockmodel::BlockCounts;
use crate::graph::{Arcs, Links};
use crate::multilevel::Level;
use crate::tuning::TUNING;
use crate::Partition;

struct Edge {
    ends: [usize; 2],
    weight: f64,
    /// The weight of the paths of two edges between the ends.
    common: f64,
    /// The product of the ends' degrees without this edge.
    others: f64,
    /// The most that `common` could be for the end with the larger degree.
    room: f64,
}

/// Evenly spaced edges. They belong to the graph and not to the search, so they take no seed.
pub(super) struct Sample {
    edges: Vec<Edge>,
    /// For each node, its degree, and the weight of the paths of two edges through it.
    nodes: Vec<[f64; 2]>,
    /// The weight of the heaviest link.
    link: f64,
}

impl Sample {
    pub fn new(level: &Level<Arcs>) -> Self {
        let graph = &level.graph;
        let (offsets, targets) = (graph.graph.offsets(), graph.graph.targets());
        let link = graph.weights().map_or(1.0, |all| all.iter().copied().fold(0.0, f64::max));
        let node = |node: usize| {
            let squares: f64 = graph.links(node).map(|link| link.1 * link.1).sum();
            let degree = level.masses[node].volume();
            [degree, degree * degree - squares]
        };
        let nodes: Vec<_> = (0..graph.nodes()).map(node).collect();
        let count = graph.arcs().min(TUNING.closure_edges);
        let edge = |index: usize| {
            let arc = index * graph.arcs() / count;
            let from = offsets.partition_point(|&offset| offset as usize <= arc) - 1;
            let mut ends = [from, targets[arc] as usize];
            ends.sort_by_key(|&end| graph.graph.degree(end));
            let weight = graph.weights().map_or(1.0, |weights| weights[arc]);
            let [first, second] = ends.map(|end| nodes[end][0]);
            Edge {
                ends,
                weight,
                common: graph.links(ends[0]).map(|(to, w)| w * graph.weight(ends[1], to)).sum(),
                others: (first - weight) * (second - weight),
                room: first.max(second) * link,
            }
        };
        Sample { edges: (0..count).map(edge).collect(), nodes, link }
    }

    /// The mean excess over what the full DCBM expects, as a share of the room. One more edge
    /// without excess is counted, so that a boundary of a few edges says little.
    pub fn excess(&self, partition: &Partition, counts: &[BlockCounts]) -> f64 {
        let [degrees, paths] = [0, 1].map(|at| partition.sums(self.nodes.iter().map(|n| n[at])));
        let labelled = self.edges.iter().map(|edge| {
            let [a, b] = edge.ends.map(|end| partition.labels()[end]);
            ([a.min(b), a.max(b)], edge)
        });
        let mut cut: Vec<_> = labelled.filter(|([a, b], _)| a != b).collect();
        cut.sort_by_key(|entry| entry.0);
        let row = |a: u32| counts.iter().flat_map(move |counts| counts.row(a));
        let ends = |a: u32| row(a).map(|block| block.ends).sum::<f64>();
        let (mut through, mut sum, mut weight) = (vec![0.0; partition.k()], 0.0, self.link);
        for from_a in cut.chunk_by(|x, y| x.0[0] == y.0[0]) {
            let (a, total) = (from_a[0].0[0], ends(from_a[0].0[0]));
            for (c, ends) in row(a).map(|block| (block.b as usize, block.ends)) {
                through[c] += ends / total * paths[c] / (degrees[c] * degrees[c]);
            }
            for between in from_a.chunk_by(|x, y| x.0 == y.0) {
                let (rate, total) = row(between[0].0[1]).fold((0.0, 0.0), |sums, block| {
                    (sums.0 + block.ends * through[block.b as usize], sums.1 + block.ends)
                });
                for (_, edge) in between {
                    sum += edge.weight * (edge.common - rate / total * edge.others) / edge.room;
                    weight += edge.weight;
                }
            }
            row(a).for_each(|block| through[block.b as usize] = 0.0);
        }
        sum / weight
    }
}

//! The jackknife in closed form, for every kind of network and both models.
//!
//! Deleting a node takes its weight `e` and its observed pairs out of a block. Among nodes with as
//! many gaps there, the estimate's move is linear in `e`, so the sums of `e` and `e^2` are enough.

use super::counts::{Block, BlockCounts};
use super::estimator::{Cell, Estimator};
use crate::graph::network::{Kind, Network};
use crate::graph::{share_of, Links};
use crate::tally::Tally;
use crate::Partition;
use rayon::prelude::*;

/// Of `e`, over some nodes.
#[derive(Debug, Clone, Copy, Default)]
struct Moments {
    nodes: f64,
    sum: f64,
    squares: f64,
}

/// The nodes of one community that have `gaps` unobserved pairs in a block.
struct Group {
    /// The other community; plus k for pairs that are received, unless they are inner ones.
    slot: u32,
    gaps: u32,
    moments: Moments,
}

/// A block as the nodes of one of its two communities see it. An inner block has one face.
pub(super) struct Face<'a> {
    pub from: u32,
    pub to: u32,
    /// True for one face of each block.
    pub leading: bool,
    pub cell: Cell,
    /// The pairs that one node has in the block.
    own_pairs: f64,
    moments: Moments,
    groups: &'a [Group],
}

impl Face<'_> {
    /// The squared moves of theta, summed over the deletions of this face's nodes.
    #[inline]
    pub fn deletion_squares(&self, estimator: Estimator) -> f64 {
        // Without gaps, a total just loses the node's weight.
        if let (Estimator::Total { times }, []) = (estimator, self.groups) {
            return times * times * self.moments.squares;
        }
        let theta = estimator.theta(self.cell);
        let squares = |gaps: f64, Moments { nodes, sum, squares }| {
            if nodes == 0.0 {
                return 0.0;
            }
            let observed = self.cell.observed - (self.own_pairs - gaps);
            let slope = estimator.theta(Cell {
                edges: 1.0,
                observed,
                pairs: self.cell.pairs - self.own_pairs,
            });
            let mean_move = slope * (self.cell.edges - sum / nodes) - theta;
            slope * slope * (squares - sum * (sum / nodes)).max(0.0) + nodes * mean_move * mean_move
        };
        let (mut whole, mut total) = (self.moments, 0.0);
        for Group { gaps, moments, .. } in self.groups {
            total += squares(f64::from(*gaps), *moments);
            whole.nodes -= moments.nodes;
            whole.sum -= moments.sum;
            whole.squares -= moments.squares;
        }
        total + squares(0.0, whole)
    }
}

/// The faces of all blocks that hold an edge.
pub(super) struct Faces<'a> {
    kind: Kind,
    counts: &'a [BlockCounts],
    /// For each community, by rising slot; empty if there are no gaps.
    groups: Vec<Vec<Group>>,
    /// With arcs, each community's `sum e^2` for its inner block, both directions together.
    inner_squares: Vec<f64>,
}

impl<'a> Faces<'a> {
    /// `counts` has an entry for each view of the network.
    pub fn new(network: &Network, partition: &Partition, counts: &'a [BlockCounts]) -> Self {
        let directed = network.kind == Kind::Directed;
        Faces {
            kind: network.kind,
            counts,
            groups: if network.has_gaps() { groups(network, partition) } else { Vec::new() },
            inner_squares: if directed { inner_squares(network, partition) } else { Vec::new() },
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Face<'_>> {
        self.counts.iter().zip(0..).flat_map(move |(counts, view)| {
            let blocks = counts.blocks.iter().filter(move |block| view == 0 || !block.is_inner());
            blocks.map(move |block| self.face(view, block))
        })
    }

    #[inline]
    fn face(&self, view: u32, block: &Block) -> Face<'_> {
        let [nodes, others] = [block.a, block.b].map(|c| self.counts[0].sizes[c as usize] as f64);
        let mut moments = Moments { nodes, sum: block.ends, squares: block.squares };
        let (directed, mut pairs, mut ends) = (self.kind == Kind::Directed, nodes * others, 1.0);
        if block.is_inner() {
            (pairs, ends) = (self.kind.inner_pairs(nodes), 2.0);
            if directed {
                moments.sum *= 2.0;
                moments.squares = self.inner_squares[block.a as usize];
            }
        }
        let slot = view * self.counts[0].k() as u32 + block.b;
        let groups = self.groups.get(block.a as usize).map_or(&[][..], |groups| {
            let rest = &groups[groups.partition_point(|group| group.slot < slot)..];
            &rest[..rest.iter().take_while(|group| group.slot == slot).count()]
        });
        let gaps: f64 =
            groups.iter().map(|group| f64::from(group.gaps) * group.moments.nodes).sum();
        let swap = if directed { view == 1 } else { block.a > block.b };
        let (from, to) = if swap { (block.b, block.a) } else { (block.a, block.b) };
        Face {
            from,
            to,
            leading: !swap,
            cell: Cell { edges: moments.sum / ends, observed: pairs - gaps / ends, pairs },
            own_pairs: ends * pairs / nodes,
            moments,
            groups,
        }
    }
}

fn inner_squares(network: &Network, partition: &Partition) -> Vec<f64> {
    let labels = partition.labels();
    let inner = |node: usize| -> f64 {
        network.views.iter().map(|view| view.arcs.weight_into(node, labels, labels[node])).sum()
    };
    let nodes = (0..labels.len()).into_par_iter().with_min_len(share_of(network.sent()));
    let mut squares = vec![0.0; partition.k()];
    for (weight, &label) in nodes.map(inner).collect::<Vec<_>>().into_iter().zip(labels) {
        squares[label as usize] += weight * weight;
    }
    squares
}

fn groups(network: &Network, partition: &Partition) -> Vec<Vec<Group>> {
    let (members, labels, k) = (partition.members(), partition.labels(), partition.k() as u32);
    let [mut weights, mut gaps] = [(); 2].map(|_| Tally::new(2 * k as usize));
    // For each slot, the moments of the nodes with one gap there, with two, and so on.
    let mut found: Vec<Vec<Moments>> = vec![Vec::new(); 2 * k as usize];
    let of_community = |a: u32| {
        let (nodes, mut slots) = (members.of(a as usize), Vec::new());
        let slot = |view: u32| {
            move |(to, weight): (u32, f64)| {
                let b = labels[to as usize];
                (b + view * k * u32::from(b != a), weight)
            }
        };
        for (position, &node) in nodes.iter().enumerate() {
            for (view, index) in network.views.iter().zip(0..) {
                let lists =
                    [(&view.arcs, &mut weights), (view.gaps.as_ref().expect("gaps"), &mut gaps)];
                for (lists, tally) in lists {
                    lists.prefetch_ahead(&nodes[position..], 3);
                    tally.add(lists.links(node as usize).map(slot(index)));
                }
            }
            gaps.drain(|slot, count| {
                let (by_count, count) = (&mut found[slot as usize], count as usize);
                if by_count.len() < count {
                    slots.extend(by_count.is_empty().then_some(slot));
                    by_count.resize(count, Moments::default());
                }
                let (moments, weight) = (&mut by_count[count - 1], weights.get(slot));
                moments.nodes += 1.0;
                moments.sum += weight;
                moments.squares += weight * weight;
            });
            weights.drain(|_, _| ());
        }
        slots.sort_unstable();
        let mut groups = Vec::with_capacity(slots.len());
        for slot in slots {
            let used = found[slot as usize].drain(..).zip(1..).filter(|entry| entry.0.nodes > 0.0);
            groups.extend(used.map(|(moments, gaps)| Group { slot, gaps, moments }));
        }
        groups
    };
    (0..k).map(of_community).collect()
}

//! One orientation for a network and its transpose, so that both get the same answer.

use crate::graph::network::{Kind, Network};
use crate::graph::{Arcs, Links};
use crate::{Partition, Result};
use std::cmp::Ordering;

pub(super) struct Oriented<'a> {
    pub network: Network<'a>,
    /// How many nodes were moved from the front to the back.
    moved: usize,
}

impl<'a> Oriented<'a> {
    pub fn as_given(network: &'a Network) -> Self {
        Oriented { network: network.view(), moved: 0 }
    }

    /// Of the two orientations, the one whose lists come first. With two modes, that is the one
    /// with more rows.
    pub fn new(given: &'a Network) -> Result<Self> {
        let (mut network, nodes) = (given.view(), given.nodes());
        let [sent, received] = given.halves();
        match given.kind {
            Kind::Directed if compare((&sent, 0), (&received, 0), nodes, [0, 0]).is_gt() => {
                network.views.reverse();
            }
            Kind::TwoMode { rows } => {
                let lists = || compare((&sent, 0), (&received, rows), rows, [rows as u32, 0]);
                if (nodes - rows).cmp(&rows).then_with(lists).is_gt() {
                    let order: Vec<u32> =
                        (rows as u32..nodes as u32).chain(0..rows as u32).collect();
                    let kind = Kind::TwoMode { rows: nodes - rows };
                    let network = Network::new(kind, given.views[0].induced(&order)?);
                    return Ok(Oriented { network, moved: rows });
                }
            }
            _ => (),
        }
        Ok(Oriented { network, moved: 0 })
    }

    /// A node's number in the network as it was given.
    pub fn given_node(&self, node: usize) -> usize {
        (node + self.moved) % self.network.nodes()
    }

    pub fn given_partition(&self, partition: Partition) -> Partition {
        if self.moved == 0 {
            return partition;
        }
        let mut labels = partition.labels().to_vec();
        labels.rotate_right(self.moved);
        Partition::from_labels(labels)
    }
}

/// Compares `count` lists of each, from the given node on, with targets counted from `origins`.
fn compare(
    left: (&Arcs, usize),
    right: (&Arcs, usize),
    count: usize,
    origins: [u32; 2],
) -> Ordering {
    let key = |origin: u32| move |(to, weight): (u32, f64)| (to - origin, weight.to_bits());
    let lists = (0..count).map(|at| {
        let other = right.0.links(right.1 + at).map(key(origins[1]));
        left.0.links(left.1 + at).map(key(origins[0])).cmp(other)
    });
    lists.into_iter().find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

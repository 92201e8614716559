//! Small graphs built the slow, obvious way.

use crate::{Graph, Partition, Seed};
use rand::Rng;

pub fn graph_where(nodes: usize, mut linked: impl FnMut(usize, usize) -> bool) -> Graph<'static> {
    let pairs = (0..nodes).flat_map(|i| (0..i).map(move |j| (i, j)));
    let edges: Vec<_> =
        pairs.filter(|&(i, j)| linked(i, j)).map(|(i, j)| (i as u32, j as u32)).collect();
    Graph::from_edges(nodes, &edges).unwrap()
}

/// Node i is in community `i % k`.
pub fn planted(nodes: usize, k: usize, within: f64, between: f64, seed: u64) -> Graph<'static> {
    let mut generator = Seed(seed).generator();
    graph_where(nodes, |i, j| generator.random_bool(if i % k == j % k { within } else { between }))
}

pub fn random_partition(nodes: usize, k: usize, seed: u64) -> Partition {
    let mut generator = Seed(seed).generator();
    Partition::new((0..nodes).map(|_| generator.random_range(0..k)))
}

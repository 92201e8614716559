//! Connected components, ignoring the direction of arcs.

use super::Graph;
use crate::Partition;

/// Each node's component, named by its first node.
pub struct Components {
    roots: Vec<u32>,
    sizes: Vec<u32>,
}

impl Components {
    /// Union-find, which reads the lists in storage order where a search would jump about.
    pub fn of(graph: &Graph) -> Self {
        Self::by(graph, |node| graph.neighbours(node).iter().copied())
    }

    /// Those of each community by itself. The graph must be undirected, so half of each list will do.
    pub fn within(graph: &Graph, partition: &Partition) -> Self {
        Self::by(graph, |node| {
            let earlier =
                graph.neighbours(node).iter().copied().take_while(move |&to| (to as usize) < node);
            earlier.filter(move |&to| partition.label(to as usize) == partition.label(node))
        })
    }

    fn by<L: Iterator<Item = u32>>(graph: &Graph, neighbours: impl Fn(usize) -> L) -> Self {
        let mut roots: Vec<u32> = (0..graph.nodes() as u32).collect();
        let mut left = graph.nodes();
        for node in 0..graph.nodes() {
            if left == 1 {
                break;
            }
            let mut root = find(&mut roots, node as u32);
            for neighbour in neighbours(node) {
                if roots[neighbour as usize] != root {
                    let other = find(&mut roots, neighbour);
                    roots[root.max(other) as usize] = root.min(other);
                    left -= usize::from(root != other);
                    root = root.min(other);
                }
            }
        }
        let mut sizes = vec![0; roots.len()];
        for node in 0..roots.len() {
            roots[node] = roots[roots[node] as usize];
            sizes[roots[node] as usize] += 1;
        }
        Components { roots, sizes }
    }

    /// The number of components with at least two nodes.
    pub fn count(&self) -> usize {
        self.sizes.iter().filter(|&&size| size > 1).count()
    }

    /// The nodes of the largest component; of the first, if several tie.
    pub fn largest(&self) -> Vec<u32> {
        let best = (0..self.sizes.len()).rev().max_by_key(|&root| self.sizes[root]);
        self.nodes_where(|root| Some(root) == best)
    }

    /// The nodes that have an edge.
    pub fn linked(&self) -> Vec<u32> {
        self.nodes_where(|root| self.sizes[root] > 1)
    }

    /// The nodes of the components that have a cycle in `graph`, which must be undirected.
    pub fn with_cycles(&self, graph: &Graph) -> Vec<u32> {
        let mut arcs = vec![0; self.roots.len()];
        for (node, &root) in self.roots.iter().enumerate() {
            arcs[root as usize] += graph.degree(node);
        }
        self.nodes_where(|root| arcs[root] >= 2 * self.sizes[root] as usize)
    }

    /// Each node's component.
    pub fn partition(self) -> Partition {
        Partition::from_labels(self.roots)
    }

    fn nodes_where(&self, keep: impl Fn(usize) -> bool) -> Vec<u32> {
        (0..self.roots.len() as u32)
            .filter(|&node| keep(self.roots[node as usize] as usize))
            .collect()
    }
}

/// The groups of `count` things once each of `pairs` is joined.
pub(crate) fn linked_groups(count: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Partition {
    let mut roots: Vec<u32> = (0..count as u32).collect();
    for (a, b) in pairs {
        let (a, b) = (find(&mut roots, a), find(&mut roots, b));
        roots[a.max(b) as usize] = a.min(b);
    }
    Partition::from_labels((0..count as u32).map(|node| find(&mut roots, node)).collect())
}

/// The root of `node` in a union-find forest.
pub(crate) fn find(roots: &mut [u32], mut node: u32) -> u32 {
    while roots[node as usize] != node {
        roots[node as usize] = roots[roots[node as usize] as usize];
        node = roots[node as usize];
    }
    node
}

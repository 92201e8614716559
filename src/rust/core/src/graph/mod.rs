//! The sparse graph that every other module reads.

mod arcs;
mod cells;
mod clean;
mod components;
pub mod load;
pub mod network;
mod outward;
pub mod partition;
mod quotient;
mod weighted;

pub use arcs::Arcs;
pub use cells::Columns;
pub use clean::{clean, weight_span, Cleaned, Keep};
pub use components::Components;
pub(crate) use components::{find, linked_groups};
pub(crate) use outward::Outward;
pub use quotient::quotient;
pub(crate) use quotient::stretches;
pub(crate) use weighted::{even_runs, runs, share_of, PARALLEL_ARCS};
pub use weighted::{Links, Weighted};

use crate::error::{require, Error, Result};
use rayon::prelude::*;
use std::borrow::Cow;

/// Offsets must fit R's 32-bit integers.
pub const MAX_ARCS: usize = i32::MAX as usize;

/// Sorted adjacency lists. An undirected edge is stored as an arc in each direction.
///
/// The arrays have the layout of R's compressed sparse columns, and can borrow R's memory.
/// Kernels rely on every target being a node, which the constructors guarantee.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Graph<'a> {
    offsets: Cow<'a, [u32]>,
    targets: Cow<'a, [u32]>,
}

impl<'a> Graph<'a> {
    /// Borrows compressed lists after checking their structure.
    pub fn borrow(offsets: &'a [u32], targets: &'a [u32]) -> Result<Self> {
        let corrupt = "The sparse matrix is corrupt; check it with validObject() and rebuild it.";
        let spans = offsets.first() == Some(&0) && offsets.last() == Some(&(targets.len() as u32));
        require(spans && offsets.is_sorted(), corrupt)?;
        let graph = Graph { offsets: offsets.into(), targets: targets.into() };
        let valid = |node| {
            let list = graph.neighbours(node);
            let ascending = list.windows(2).fold(true, |all, pair| all & (pair[0] < pair[1]));
            ascending && list.last().is_none_or(|&last| (last as usize) < graph.nodes())
        };
        require((0..graph.nodes()).all(valid), corrupt)?;
        Ok(graph)
    }

    /// Builds a graph from the arcs that `visit` yields, the same ones on each of two calls.
    /// Repeated arcs count once. A cancelled `visit` may stop early, which gives a graph to
    /// discard.
    pub fn from_arcs(
        nodes: usize,
        visit: impl Fn(&mut dyn FnMut(u32, u32)),
    ) -> Result<Graph<'static>> {
        let mut ends = vec![0usize; nodes + 1];
        visit(&mut |from, to| {
            assert!((to as usize) < nodes, "an arc leaves the graph");
            ends[from as usize + 1] += 1;
        });
        for node in 0..nodes {
            ends[node + 1] += ends[node];
        }
        if ends[nodes] > MAX_ARCS {
            return Err(Error::too_many_edges());
        }
        let mut targets = vec![0u32; ends[nodes]];
        visit(&mut |from, to| {
            assert!((to as usize) < nodes, "an arc leaves the graph");
            targets[ends[from as usize]] = to;
            ends[from as usize] += 1;
        });
        let mut offsets = vec![0u32; nodes + 1];
        let (mut start, mut kept) = (0, 0);
        for node in 0..nodes {
            targets[start..ends[node]].sort_unstable();
            let mut previous = None;
            for position in start..ends[node] {
                let target = targets[position];
                if previous.replace(target) != Some(target) {
                    targets[kept] = target;
                    kept += 1;
                }
            }
            start = ends[node];
            offsets[node + 1] = kept as u32;
        }
        targets.truncate(kept);
        Ok(Graph { offsets: offsets.into(), targets: targets.into() })
    }

    fn from_degrees(degrees: impl Iterator<Item = u32>, targets: Vec<u32>) -> Graph<'static> {
        let ends = degrees.scan(0, |end, degree| {
            *end += degree;
            Some(*end)
        });
        Graph { offsets: [0].into_iter().chain(ends).collect(), targets: targets.into() }
    }

    /// An undirected graph with these edges.
    pub fn from_edges(nodes: usize, edges: &[(u32, u32)]) -> Result<Graph<'static>> {
        Graph::from_arcs(nodes, |add| {
            for &(i, j) in edges {
                add(i, j);
                add(j, i);
            }
        })
    }

    /// The same graph, borrowed.
    pub fn view(&self) -> Graph<'_> {
        Graph { offsets: self.offsets().into(), targets: self.targets().into() }
    }

    pub fn nodes(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Twice the number of edges, if the graph is undirected.
    pub fn arcs(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    pub fn degree(&self, node: usize) -> usize {
        (self.offsets[node + 1] - self.offsets[node]) as usize
    }

    #[inline]
    pub fn neighbours(&self, node: usize) -> &[u32] {
        &self.targets[self.offsets[node] as usize..self.offsets[node + 1] as usize]
    }

    pub fn offsets(&self) -> &[u32] {
        &self.offsets
    }

    pub fn targets(&self) -> &[u32] {
        &self.targets
    }

    /// Every arc as `(from, to)`, in storage order.
    pub fn iter_arcs(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        (0..self.nodes())
            .flat_map(|from| self.neighbours(from).iter().map(move |&to| (from as u32, to)))
    }

    /// Each node's position in `kept`, or `u32::MAX`.
    fn positions(&self, kept: &[u32]) -> Vec<u32> {
        let mut position = vec![u32::MAX; self.nodes()];
        kept.iter().zip(0..).for_each(|(&old, new)| position[old as usize] = new);
        position
    }

    /// The subgraph on the distinct nodes `kept`, numbered in that order.
    pub fn induced(&self, kept: &[u32]) -> Graph<'static> {
        let position = self.positions(kept);
        let rename = |run: &[u32]| {
            let mut targets =
                Vec::with_capacity(run.iter().map(|&old| self.degree(old as usize)).sum());
            // Copying first lets the scattered reads overlap.
            run.iter().for_each(|&old| targets.extend_from_slice(self.neighbours(old as usize)));
            targets.iter_mut().for_each(|to| *to = position[*to as usize]);
            let (mut rest, mut degrees) = (&mut targets[..], Vec::with_capacity(run.len()));
            for &old in run {
                let list;
                (list, rest) = rest.split_at_mut(self.degree(old as usize));
                list.sort_unstable();
                degrees.push(list.partition_point(|&to| to != u32::MAX) as u32);
            }
            targets.retain(|&to| to != u32::MAX);
            (degrees, targets)
        };
        let (degrees, targets): (Vec<_>, Vec<_>) = kept.par_chunks(4096).map(rename).unzip();
        Graph::from_degrees(degrees.into_iter().flatten(), targets.concat())
    }
}

/// A node with a greater degree is a *hub*: two such nodes would expect more than the `most` that a
/// pair can hold. In a dense network it must also have twice the mean degree.
pub(crate) fn hub_degree(degrees: &[f64], most: f64) -> f64 {
    let total: f64 = degrees.iter().sum();
    let linked = degrees.iter().filter(|&&degree| degree > 0.0).count() as f64;
    (most * total).sqrt().max(2.0 * total / linked)
}

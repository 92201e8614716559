//! A network as the search and the score see it. Each of its nodes may stand for many.

use super::view::{pool, Borrowed};
use super::{Mass, View};
use crate::graph::{quotient, share_of, Arcs, Links, Weighted};
use crate::{Monitor, Partition, Result};
use rayon::prelude::*;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct Aggregate<G> {
    /// Who is whose neighbour, in any direction and any view.
    pub graph: G,
    pub masses: Arc<Vec<Mass>>,
    /// What the score reads. If there is none, the graph is the only view.
    pub views: Vec<View<G>>,
    /// With directions, each node's sum of [`Mass::balance`], and the sum of their squares with
    /// the part of it that chance would give.
    pub balances: Option<(Vec<f64>, [f64; 2])>,
    /// Whether there are two modes, which no community may span.
    pub two_mode: bool,
}

/// A partition, with the aggregate whose nodes are its communities.
#[derive(Clone)]
pub struct Clustering {
    pub partition: Partition,
    pub communities: Aggregate<Weighted>,
}

impl Aggregate<Arcs<'_>> {
    /// The graph alone, which is quicker to search.
    pub fn pooled(&self) -> Aggregate<Arcs<'_>> {
        Aggregate { masses: self.masses.clone(), ..Aggregate::new(self.graph.view(), Vec::new()) }
    }
}

impl<G: Links> Aggregate<G> {
    pub fn new(graph: G, masses: Vec<Mass>) -> Self {
        let masses = masses.into();
        Aggregate { graph, masses, views: Vec::new(), balances: None, two_mode: false }
    }

    pub fn nodes(&self) -> usize {
        self.masses.len()
    }

    /// The length of all its lists, which is the work of one pass.
    pub fn size(&self) -> usize {
        let views = self.views.iter().map(|view| view.counts.sent.arcs() + self.nodes());
        self.graph.arcs() + self.nodes() + views.sum::<usize>()
    }

    pub(super) fn borrowed(&self) -> Vec<Borrowed<'_, G>> {
        if !self.views.is_empty() {
            return self.views.iter().map(View::borrowed).collect();
        }
        let (counts, share) = ([&self.graph; 2], if self.two_mode { 1.0 } else { 0.5 });
        vec![Borrowed { counts, hidden: None, masses: &self.masses, share, weight: 1.0 }]
    }

    /// Makes each community a node.
    pub fn aggregate(&self, by: &Partition, monitor: &Monitor) -> Result<Aggregate<Weighted>> {
        let (graph, inner) = quotient(&self.graph, by, monitor)?;
        let views = self.views.par_iter().map(|view| view.aggregate(by, monitor));
        let sum = |(sums, all): &(Vec<f64>, [f64; 2])| (by.sums(sums.iter().copied()), *all);
        Ok(Aggregate {
            graph,
            masses: pool(&self.masses, by.labels(), inner.into_iter()).into(),
            views: views.collect::<Result<_>>()?,
            balances: self.balances.as_ref().map(sum),
            two_mode: self.two_mode,
        })
    }

    pub fn clustering(&self, partition: Partition, monitor: &Monitor) -> Result<Clustering> {
        Ok(Clustering { communities: self.aggregate(&partition, monitor)?, partition })
    }

    /// The weight of each node's links to its own community, and the masses of the labels below `k`.
    pub fn kept(&self, labels: &[u32], k: usize) -> (Vec<f64>, Vec<Mass>) {
        let own = |node: usize| self.graph.weight_into(node, labels, labels[node]);
        let nodes = (0..labels.len()).into_par_iter().with_min_len(share_of(&self.graph));
        let (kept, mut inner): (Vec<f64>, _) = (nodes.map(own).collect(), vec![0.0; k]);
        kept.iter().zip(labels).for_each(|(weight, &label)| inner[label as usize] += weight / 2.0);
        (kept, pool(&self.masses, labels, inner.into_iter()))
    }

    /// The numbers of nodes that send and that receive.
    pub fn shape(&self) -> [usize; 2] {
        let rows = || self.masses.partition_point(Mass::is_row);
        match self.two_mode {
            true => [rows(), self.nodes() - rows()],
            false => [self.nodes(); 2],
        }
    }
}

impl Clustering {
    pub fn k(&self) -> usize {
        self.partition.k()
    }

    /// The same communities, as a partition of the nodes that its own are `pieces` of.
    pub fn of_nodes(self, pieces: &Partition) -> Clustering {
        Clustering { partition: pieces.joined(&self.partition), ..self }
    }

    /// The reverse of that. No piece may span two communities.
    pub fn of_pieces(&self, pieces: &Partition) -> Clustering {
        // Both partitions number their communities by first appearance, and so alike.
        let partition = self.partition.of_pieces(pieces);
        Clustering { partition, communities: self.communities.clone() }
    }

    /// Once the communities are joined as `groups` says.
    pub fn joined(&self, groups: &Partition, monitor: &Monitor) -> Result<Clustering> {
        let communities = self.communities.aggregate(groups, monitor)?;
        Ok(Clustering { partition: self.partition.joined(groups), communities })
    }
}

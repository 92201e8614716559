//! One description for every kind of network: which pairs exist, which of them were observed, and
//! what weight each holds.

use crate::error::{require, Result};
use crate::graph::load::Load;
use crate::graph::{Arcs, Links};
use crate::{Graph, Partition};
use rayon::prelude::*;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Undirected,
    Directed,
    /// The first `rows` nodes are one side. Edges are stored as undirected ones.
    TwoMode {
        rows: usize,
    },
}

impl Kind {
    /// The pairs inside a community of `size` nodes.
    pub fn inner_pairs(self, size: f64) -> f64 {
        size * (size - 1.0) / if self == Kind::Directed { 1.0 } else { 2.0 }
    }
}

/// Each node's pairs in one direction.
#[derive(Debug, Clone)]
pub struct View<'a> {
    pub arcs: Arcs<'a>,
    /// The pairs that were not observed. None of them holds an arc.
    pub gaps: Option<Arcs<'a>>,
}

impl View<'_> {
    pub fn view(&self) -> View<'_> {
        View { arcs: self.arcs.view(), gaps: self.gaps.as_ref().map(Arcs::view) }
    }

    fn reversed(&self) -> View<'static> {
        let (arcs, gaps) =
            rayon::join(|| self.arcs.reversed(), || self.gaps.as_ref().map(Arcs::reversed));
        View { arcs, gaps }
    }

    /// The subgraph on the distinct nodes `kept`, numbered in that order.
    pub fn induced(&self, kept: &[u32]) -> Result<View<'static>> {
        Load::of_view(self).copies(3.0)?;
        let gaps = self.gaps.as_ref().map(|gaps| gaps.induced(kept)).transpose()?;
        Ok(View { arcs: self.arcs.induced(kept)?, gaps })
    }
}

#[derive(Debug, Clone)]
pub struct Network<'a> {
    pub kind: Kind,
    /// What nodes send; in a directed network, then also what they receive.
    pub views: Vec<View<'a>>,
}

impl<'a> Network<'a> {
    /// `sent` must have no loops, and be symmetric unless the network is directed.
    pub fn new(kind: Kind, sent: View<'a>) -> Self {
        let received = (kind == Kind::Directed).then(|| sent.reversed());
        Network { kind, views: [sent].into_iter().chain(received).collect() }
    }

    /// The same, or an error if there is no room for what the nodes receive.
    pub fn checked(kind: Kind, sent: View<'a>) -> Result<Self> {
        if kind == Kind::Directed {
            Load::of_view(&sent).copies(3.0)?;
        }
        Ok(Network::new(kind, sent))
    }

    /// An undirected network without weights or gaps.
    pub fn plain(graph: &'a Graph) -> Self {
        Network::new(Kind::Undirected, View { arcs: graph.view().into(), gaps: None })
    }

    /// The same network, borrowed.
    pub fn view(&self) -> Network<'_> {
        Network { kind: self.kind, views: self.views.iter().map(View::view).collect() }
    }

    pub fn sent(&self) -> &Arcs<'a> {
        &self.views[0].arcs
    }

    pub fn nodes(&self) -> usize {
        self.sent().nodes()
    }

    pub fn is_weighted(&self) -> bool {
        self.sent().is_weighted()
    }

    pub fn has_gaps(&self) -> bool {
        self.views[0].gaps.is_some()
    }

    /// The lists of the senders and of the receivers. In a two-mode network the rows send.
    pub fn halves(&self) -> [Arcs<'_>; 2] {
        match self.kind {
            Kind::TwoMode { rows } => self.sent().split_at(rows),
            _ => [0, self.views.len() - 1].map(|view| self.views[view].arcs.view()),
        }
    }

    pub fn observed_pairs(&self) -> f64 {
        let gaps = self.views[0].gaps.as_ref().map_or(0.0, |gaps| gaps.arcs() as f64);
        match self.kind {
            Kind::Directed => self.kind.inner_pairs(self.nodes() as f64) - gaps,
            Kind::Undirected => self.kind.inner_pairs(self.nodes() as f64) - gaps / 2.0,
            Kind::TwoMode { rows } => rows as f64 * (self.nodes() - rows) as f64 - gaps / 2.0,
        }
    }

    /// Each community of `parts` as a network by itself, with its nodes in their order.
    pub fn split(&self, parts: &Partition) -> Result<Vec<Network<'static>>> {
        let (members, positions) = (parts.members(), parts.positions());
        let part = |part: usize| {
            let nodes = members.of(part);
            let lists = |arcs: &Arcs| {
                Arcs::from_lists(nodes.len(), arcs.is_weighted(), |node, list| {
                    let links = arcs.links(nodes[node] as usize);
                    let inside = links.filter(|link| parts.label(link.0 as usize) == part);
                    list.extend(inside.map(|(to, weight)| (positions[to as usize], weight)));
                })
            };
            let view = |view: &View| {
                let gaps = view.gaps.as_ref().map(lists).transpose()?;
                Ok(View { arcs: lists(&view.arcs)?, gaps: gaps.filter(|gaps| gaps.arcs() > 0) })
            };
            let kind = match self.kind {
                Kind::TwoMode { rows } => {
                    Kind::TwoMode { rows: nodes.partition_point(|&node| (node as usize) < rows) }
                }
                kind => kind,
            };
            Ok(Network { kind, views: self.views.iter().map(view).collect::<Result<_>>()? })
        };
        (0..parts.k()).into_par_iter().map(part).collect()
    }

    /// The communities of `partition`, each cut into its rows and its columns.
    pub fn by_side(&self, partition: Partition) -> Partition {
        let Kind::TwoMode { rows } = self.kind else { return partition };
        let label = |node| partition.label(node) + if node < rows { 0 } else { partition.k() };
        Partition::new((0..partition.nodes()).map(label))
    }

    /// The numbers of communities that send and that receive. With two modes, no community may
    /// span both sides.
    pub fn shape(&self, partition: &Partition) -> Result<[usize; 2]> {
        let Kind::TwoMode { rows } = self.kind else { return Ok([partition.k(); 2]) };
        let (first, second) = partition.labels().split_at(rows);
        let senders = first.iter().max().map_or(0, |&top| top + 1);
        let apart = second.iter().all(|&label| label >= senders);
        require(apart, "Rows and columns cannot share a community. Label each side by itself.")?;
        Ok([senders as usize, partition.k() - senders as usize])
    }
}

//! The steps of a network, each as a view in the units of the score.

use super::news;
use crate::error::require;
use crate::graph::network::View;
use crate::graph::{Arcs, Links};
use crate::model::Mass;
use crate::prepare::Evidence;
use crate::search::modules;
use crate::{Monitor, Network, Result, Seed};
use rayon::prelude::*;
use std::ops::Range;

/// In place of an appearance, before a node's first and after its last.
pub(super) const NONE: u32 = u32::MAX;

/// A network whose nodes are the appearances, by step and then by node. No edge joins two steps.
pub struct Timeline<'a> {
    pub network: &'a Network<'a>,
    /// The first appearance of each step, and then the number of all.
    pub starts: &'a [u32],
    /// Each appearance's node, counted from 0.
    pub nodes: &'a [u32],
}

impl Timeline<'_> {
    pub(super) fn check(&self) -> Result<()> {
        let (count, starts) = (self.network.nodes(), self.starts);
        let ends = starts.first() == Some(&0) && starts.last() == Some(&(count as u32));
        let sound = ends && starts.is_sorted_by(|a, b| a < b) && self.nodes.len() == count;
        let is_closed = |step: usize| {
            let span = self.span(step..step + 1);
            let mut ends = span.clone().flat_map(|at| self.network.sent().graph.neighbours(at));
            self.nodes[span.clone()].is_sorted_by(|a, b| a < b)
                && ends.all(|&to| span.contains(&(to as usize)))
        };
        require(sound && (0..self.steps()).all(is_closed), "The steps must divide the network.")
    }

    pub(super) fn steps(&self) -> usize {
        self.starts.len() - 1
    }

    /// The appearances of these steps.
    pub(super) fn span(&self, steps: Range<usize>) -> Range<usize> {
        self.starts[steps.start] as usize..self.starts[steps.end] as usize
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.iter().max().map_or(0, |&last| last as usize + 1)
    }

    fn step(&self, step: usize) -> Result<Network<'static>> {
        let (span, sent) = (self.span(step..step + 1), self.network.sent());
        let arcs = Arcs::from_lists(span.len(), sent.is_weighted(), |at, list| {
            list.extend(sent.links(span.start + at).map(|(to, w)| (to - span.start as u32, w)))
        })?;
        Ok(Network::new(self.network.kind, View { arcs, gaps: None }))
    }
}

/// One step in the units of the score, with rough communities.
pub(super) struct Prepared {
    pub graph: Arcs<'static>,
    pub masses: Vec<Mass>,
    pub labels: Vec<u32>,
}

impl Prepared {
    fn new(given: &Network, seed: Seed, monitor: &Monitor) -> Result<Self> {
        let evidence = Evidence::new(given, seed.child(0), monitor)?;
        let base = evidence.pooled()?;
        let labels = modules(&base, seed.child(1), monitor)?.labels().to_vec();
        let graph =
            Arcs::from_lists(base.nodes(), true, |at, list| list.extend(base.graph.links(at)))?;
        Ok(Prepared { graph, masses: base.masses.to_vec(), labels })
    }
}

/// All steps as one graph of the appearances, in which an edge weighs what is news in it.
pub(super) struct Steps<'a> {
    pub timeline: &'a Timeline<'a>,
    pub graph: Arcs<'static>,
    pub masses: Vec<Mass>,
    /// For each appearance: its step, and its node's appearances before it and after it.
    pub step: Vec<u32>,
    pub before: Vec<u32>,
    pub after: Vec<u32>,
    /// Each step as one community.
    pub wholes: Vec<Mass>,
    pub persistence: f64,
}

impl<'a> Steps<'a> {
    pub fn new(timeline: &'a Timeline, seed: Seed, monitor: &Monitor) -> Result<Self> {
        let (all, count) = (0..timeline.steps(), timeline.nodes.len());
        let prepare = |step| Prepared::new(&timeline.step(step)?, seed.child(step), monitor);
        let prepared = monitor.as_one_stage("Preparing steps", all.len(), |advance| {
            all.clone()
                .into_par_iter()
                .map(prepare)
                .inspect(|_| advance())
                .collect::<Result<Vec<_>>>()
        })?;
        let spans = || all.clone().map(|step| timeline.span(step..step + 1));
        let step: Vec<u32> =
            spans().zip(0..).flat_map(|(span, at)| span.map(move |_| at)).collect();
        let (mut last, mut after) = (vec![NONE; timeline.node_count()], vec![NONE; count]);
        let link = |(&node, at): (&u32, u32)| {
            let before = std::mem::replace(&mut last[node as usize], at);
            after.get_mut(before as usize).into_iter().for_each(|after| *after = at);
            before
        };
        let before: Vec<u32> = timeline.nodes.iter().zip(0..).map(link).collect();
        let (graph, persistence) = news::news(timeline, &prepared, &step, &before)?;
        monitor.check()?;
        let given = prepared.iter().flat_map(|step| &step.masses);
        let mass = |(mass, kept): (&Mass, f64)| {
            Mass::node(mass.halves().map(|end| end * kept / mass.volume()), [f64::MAX; 2], 1.0)
        };
        let masses: Vec<Mass> = given.zip(graph.strengths()).map(mass).collect();
        let wholes = spans().map(|span| Mass::whole(&masses[span])).collect();
        Ok(Steps { timeline, graph, masses, step, before, after, wholes, persistence })
    }

    /// A node's appearances, from this one on.
    pub fn onwards(&self, first: usize) -> impl Iterator<Item = usize> + '_ {
        let next = |&at: &usize| Some(self.after[at] as usize).filter(|_| self.after[at] != NONE);
        std::iter::successors(Some(first), next)
    }
}

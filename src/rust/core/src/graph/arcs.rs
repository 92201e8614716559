//! Sorted lists that may carry weights: the form in which a user's network arrives.

use super::{Graph, Links, MAX_ARCS};
use crate::error::{require, Error, Result};
use crate::simd::prefetch;
use rayon::prelude::*;
use std::borrow::Cow;

/// Nodes whose lists one task builds.
const RUN: usize = 4096;

/// A [`Graph`] with a positive weight on each arc. Without stored weights, all are 1.
#[derive(Debug, Clone, PartialEq)]
pub struct Arcs<'a> {
    pub graph: Graph<'a>,
    weights: Option<Cow<'a, [f64]>>,
}

/// A list that is being built.
pub type List = Vec<(u32, f64)>;

impl<'a> From<Graph<'a>> for Arcs<'a> {
    fn from(graph: Graph<'a>) -> Self {
        Arcs { graph, weights: None }
    }
}

impl<'a> Arcs<'a> {
    pub fn new(graph: Graph<'a>, weights: Option<Cow<'a, [f64]>>) -> Result<Self> {
        let fits = weights.as_ref().is_none_or(|weights| weights.len() == graph.arcs());
        require(fits, "There must be one weight per edge. Rebuild the network.")?;
        Ok(Arcs { graph, weights })
    }

    /// The lists that `fill` writes, each in rising order. Unless `weighted`, weights are ignored.
    pub fn from_lists(
        nodes: usize,
        weighted: bool,
        fill: impl Fn(usize, &mut List) + Sync,
    ) -> Result<Arcs<'static>> {
        Arcs::filled(nodes, weighted, &fill)
    }

    /// One copy of this serves all callers, which keeps the library small.
    fn filled(
        nodes: usize,
        weighted: bool,
        fill: &(dyn Fn(usize, &mut List) + Sync),
    ) -> Result<Arcs<'static>> {
        let build = |run: usize| {
            let (mut degrees, mut targets, mut weights) = (Vec::new(), Vec::new(), Vec::new());
            let mut list = List::new();
            for node in run * RUN..nodes.min((run + 1) * RUN) {
                list.clear();
                fill(node, &mut list);
                assert!(list.iter().all(|link| (link.0 as usize) < nodes), "an arc leaves");
                degrees.push(list.len() as u32);
                targets.extend(list.iter().map(|link| link.0));
                if weighted {
                    weights.extend(list.iter().map(|link| link.1));
                }
            }
            (degrees, (targets, weights))
        };
        let (degrees, (targets, weights)): (Vec<_>, (Vec<_>, Vec<_>)) =
            (0..nodes.div_ceil(RUN)).into_par_iter().map(build).unzip();
        if targets.iter().map(Vec::len).sum::<usize>() > MAX_ARCS {
            return Err(Error::too_many_edges());
        }
        let (graph, weights) = rayon::join(
            || Graph::from_degrees(degrees.into_iter().flatten(), targets.concat()),
            || weighted.then(|| weights.concat().into()),
        );
        Ok(Arcs { graph, weights })
    }

    /// The same lists, borrowed.
    pub fn view(&self) -> Arcs<'_> {
        Arcs { graph: self.graph.view(), weights: self.weights().map(Cow::from) }
    }

    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    pub fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    /// The same arcs, with `change` of each stored weight.
    pub fn reweighted(&self, change: impl Fn(f64) -> f64 + Sync) -> Arcs<'_> {
        let changed = |weights: &[f64]| weights.par_iter().map(|&w| change(w)).collect::<Vec<_>>();
        Arcs { graph: self.graph.view(), weights: self.weights().map(changed).map(Cow::Owned) }
    }

    /// As [`Arcs::reweighted`], in place.
    pub fn change_weights(&mut self, change: impl Fn(f64) -> f64 + Sync) {
        if let Some(weights) = &mut self.weights {
            weights.to_mut().par_iter_mut().for_each(|weight| *weight = change(*weight));
        }
    }

    /// The same with `change(from, to, weight)`.
    pub fn change_links(&mut self, change: impl Fn(usize, usize, f64) -> f64) {
        let weights = self.weights.iter_mut().flat_map(Cow::to_mut);
        for ((from, to), weight) in self.graph.iter_arcs().zip(weights) {
            *weight = change(from as usize, to as usize, *weight);
        }
    }

    /// The weight of the arc from one node to another, or 0.
    pub fn weight(&self, from: usize, to: u32) -> f64 {
        let start = self.graph.offsets()[from] as usize;
        let found = self.graph.neighbours(from).binary_search(&to);
        found.map_or(0.0, |at| self.weights().map_or(1.0, |weights| weights[start + at]))
    }

    /// The weight of each node's list.
    pub fn strengths(&self) -> Vec<f64> {
        let spans = self.graph.offsets().windows(2).map(|ends| ends[0] as usize..ends[1] as usize);
        match self.weights() {
            Some(weights) => spans.map(|span| weights[span].iter().sum()).collect(),
            None => spans.map(|span| span.len() as f64).collect(),
        }
    }

    /// The lists of the nodes before `cut`, and those of the rest; the other lists are empty.
    pub fn split_at(&self, cut: usize) -> [Arcs<'_>; 2] {
        let (offsets, middle) = (self.graph.offsets(), self.graph.offsets()[cut]);
        [(0, middle), (middle, offsets[self.nodes()])].map(|(start, end)| {
            let span = start as usize..end as usize;
            let offsets = offsets.iter().map(|&at| at.clamp(start, end) - start).collect();
            Arcs {
                graph: Graph { offsets, targets: self.graph.targets()[span.clone()].into() },
                weights: self.weights().map(|weights| weights[span].into()),
            }
        })
    }

    /// Every arc turned round.
    pub fn reversed(&self) -> Arcs<'static> {
        let mut degrees = vec![0u32; self.nodes()];
        self.graph.targets().iter().for_each(|&to| degrees[to as usize] += 1);
        let mut graph = Graph::from_degrees(degrees.into_iter(), Vec::new());
        let (targets, weights) = rayon::join(
            || self.scatter(graph.offsets(), |from, _| from as u32),
            || self.weights().map(|all| self.scatter(graph.offsets(), |_, arc| all[arc]).into()),
        );
        graph.targets = targets.into();
        Arcs { graph, weights }
    }

    /// Files `value(from, arc)` under each arc's target, whose list starts at `starts`.
    fn scatter<T: Copy + Default>(
        &self,
        starts: &[u32],
        value: impl Fn(usize, usize) -> T,
    ) -> Vec<T> {
        let (mut next, mut filed) = (starts.to_vec(), vec![T::default(); self.arcs()]);
        let targets = self.graph.targets();
        for (from, ends) in self.graph.offsets().windows(2).enumerate() {
            for arc in ends[0] as usize..ends[1] as usize {
                if let Some(&coming) = targets.get(arc + 16) {
                    prefetch(filed.as_ptr().wrapping_add(next[coming as usize] as usize));
                }
                let place = &mut next[targets[arc] as usize];
                filed[*place as usize] = value(from, arc);
                *place += 1;
            }
        }
        filed
    }

    /// The arcs of either, with `combine` of their two weights; an absent one is 0. Results of 0
    /// and loops are left out.
    pub fn merged(
        &self,
        other: &Arcs,
        weighted: bool,
        combine: impl Fn(f64, f64) -> f64 + Sync,
    ) -> Result<Arcs<'static>> {
        const END: (u32, f64) = (u32::MAX, 0.0);
        Arcs::from_lists(self.nodes(), weighted, |node, list| {
            let (mut left, mut right) = (self.links(node), other.links(node));
            let (mut x, mut y) = (left.next().unwrap_or(END), right.next().unwrap_or(END));
            while x.0.min(y.0) != END.0 {
                let (to, mut weights) = (x.0.min(y.0), (0.0, 0.0));
                if x.0 == to {
                    weights.0 = std::mem::replace(&mut x, left.next().unwrap_or(END)).1;
                }
                if y.0 == to {
                    weights.1 = std::mem::replace(&mut y, right.next().unwrap_or(END)).1;
                }
                let weight = combine(weights.0, weights.1);
                if weight > 0.0 && to as usize != node {
                    list.push((to, weight));
                }
            }
        })
    }

    /// The subgraph on the distinct nodes `kept`, numbered in that order.
    pub fn induced(&self, kept: &[u32]) -> Result<Arcs<'static>> {
        if !self.is_weighted() {
            return Ok(self.graph.induced(kept).into());
        }
        let position = self.graph.positions(kept);
        Arcs::from_lists(kept.len(), true, |node, list| {
            self.prefetch_ahead(&kept[node..], 3);
            let links = self.links(kept[node] as usize);
            list.extend(links.map(|(to, weight)| (position[to as usize], weight)));
            list.retain(|link| link.0 != u32::MAX);
            list.sort_unstable_by_key(|link| link.0);
        })
    }
}

impl Links for Arcs<'_> {
    fn nodes(&self) -> usize {
        self.graph.nodes()
    }

    fn arcs(&self) -> usize {
        self.graph.arcs()
    }

    #[inline(always)]
    fn links(&self, node: usize) -> impl ExactSizeIterator<Item = (u32, f64)> + '_ {
        let (start, targets) = (self.graph.offsets[node] as usize, self.graph.neighbours(node));
        let weights = self.weights().map_or(&[][..], |all| &all[start..start + targets.len()]);
        targets.iter().enumerate().map(move |(at, &to)| (to, *weights.get(at).unwrap_or(&1.0)))
    }

    fn subgraph(&self, nodes: &[u32], place: impl Fn(u32) -> (bool, u32)) -> impl Links + 'static {
        let room = nodes.iter().map(|&node| self.graph.degree(node as usize)).sum();
        let mut targets = vec![0; room];
        let mut weights = self.weights().map(|_| vec![0.0; room]);
        let (mut offsets, mut kept) = (Vec::with_capacity(nodes.len() + 1), 0);
        offsets.push(0);
        for (position, &node) in nodes.iter().enumerate() {
            self.prefetch_ahead(&nodes[position..], 4);
            for (to, weight) in self.links(node as usize) {
                let inside;
                (inside, targets[kept]) = place(to);
                weights.iter_mut().for_each(|weights| weights[kept] = weight);
                kept += usize::from(inside);
            }
            offsets.push(kept as u32);
        }
        targets.truncate(kept);
        weights.iter_mut().for_each(|weights| weights.truncate(kept));
        let graph = Graph { offsets: offsets.into(), targets: targets.into() };
        Arcs { graph, weights: weights.map(Cow::Owned) }
    }

    #[inline(always)]
    fn weight_into(&self, node: usize, labels: &[u32], community: u32) -> f64 {
        let inside = |to: u32| u32::from(labels[to as usize] == community);
        match self.weights {
            Some(_) => self.links(node).map(|(to, weight)| weight * f64::from(inside(to))).sum(),
            None => {
                f64::from(self.graph.neighbours(node).iter().map(|&to| inside(to)).sum::<u32>())
            }
        }
    }

    #[inline(always)]
    fn list(&self, node: usize) -> (&[u32], Option<&[f64]>) {
        let span = self.starts()[node] as usize..self.starts()[node + 1] as usize;
        (&self.graph.targets[span.clone()], self.weights().map(|all| &all[span]))
    }

    #[inline(always)]
    fn starts(&self) -> &[u32] {
        &self.graph.offsets
    }
}

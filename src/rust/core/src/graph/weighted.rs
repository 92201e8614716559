//! What the search needs of a graph, and the coarse graphs that it builds.

use super::partition::Members;
use crate::buffer::spacious;
use crate::simd::prefetch;
use crate::tally::Tally;
use std::ops::Range;

/// With fewer arcs than this, waking a second thread costs more than it saves.
pub(crate) const PARALLEL_ARCS: usize = 50_000;

/// Lists of weighted links, with no loops and no weight of 0. Each link is in the lists of both
/// its ends, so a directed or two-mode network enters with its two directions added.
pub trait Links: Sync + Sized {
    fn nodes(&self) -> usize;

    /// The total length of the lists.
    fn arcs(&self) -> usize;

    fn links(&self, node: usize) -> impl ExactSizeIterator<Item = (u32, f64)> + '_;

    /// The same links as their far ends, and their weights unless all are 1.
    fn list(&self, node: usize) -> (&[u32], Option<&[f64]>);

    /// Where each list starts.
    fn starts(&self) -> &[u32];

    /// Hints that the list of `node` will be read soon.
    #[inline(always)]
    fn prefetch(&self, node: usize) {
        let (targets, weights) = self.list(node);
        for ahead in [0, 16] {
            prefetch(targets.as_ptr().wrapping_add(ahead));
        }
        if let Some(weights) = weights {
            for ahead in [0, 8, 16] {
                prefetch(weights.as_ptr().wrapping_add(ahead));
            }
        }
    }

    /// For a loop over `coming`: fetches the list that is `steps` ahead, and the start of a later one.
    #[inline(always)]
    fn prefetch_ahead(&self, coming: &[u32], steps: usize) {
        if let Some(&later) = coming.get(2 * steps) {
            prefetch(self.starts().as_ptr().wrapping_add(later as usize));
            self.prefetch(coming[steps] as usize);
        }
    }

    /// The graph on `nodes`. `place` says whether a node is among them, and at which position.
    fn subgraph(&self, nodes: &[u32], place: impl Fn(u32) -> (bool, u32)) -> impl Links + 'static {
        let mut inside = Weighted::with_room(self.arcs() / self.nodes() * nodes.len());
        for &node in nodes {
            let links = self.links(node as usize).map(|(to, weight)| (place(to), weight));
            links.filter(|link| link.0 .0).for_each(|((_, at), weight)| inside.push(at, weight));
            inside.end_list();
        }
        inside
    }

    /// The weight of the links from `node` to the nodes labelled `community`.
    #[inline(always)]
    fn weight_into(&self, node: usize, labels: &[u32], community: u32) -> f64 {
        let inside = |to: u32| f64::from(u8::from(labels[to as usize] == community));
        self.links(node).map(|(to, weight)| weight * inside(to)).sum()
    }
}

/// The fewest nodes that are worth handing to another thread.
pub(crate) fn share_of(graph: &impl Links) -> usize {
    (graph.nodes() * PARALLEL_ARCS / 2 / graph.arcs().max(1)).max(1)
}

/// Cuts the communities into runs of about as many nodes, a few for each thread.
pub(crate) fn runs(sizes: &[usize], arcs: usize) -> Vec<Range<usize>> {
    even_runs(sizes, (arcs / PARALLEL_ARCS).clamp(1, 4 * rayon::current_num_threads()))
}

/// The same into about `count` runs.
pub(crate) fn even_runs(sizes: &[usize], count: usize) -> Vec<Range<usize>> {
    let share = sizes.iter().sum::<usize>().div_ceil(count);
    let (mut runs, mut start, mut held) = (Vec::new(), 0, 0);
    for (community, size) in sizes.iter().enumerate() {
        held += size;
        if held >= share || community + 1 == sizes.len() {
            runs.push(start..community + 1);
            (start, held) = (community + 1, 0);
        }
    }
    runs
}

/// Weighted lists in any order, built one list at a time.
#[derive(Debug, Clone, PartialEq)]
pub struct Weighted {
    offsets: Vec<u32>,
    targets: Vec<u32>,
    weights: Vec<f64>,
}

impl Weighted {
    pub(crate) fn with_room(arcs: usize) -> Self {
        Weighted { offsets: vec![0], targets: spacious(arcs), weights: spacious(arcs) }
    }

    /// Adds a link to the list that is being built.
    #[inline]
    pub(super) fn push(&mut self, to: u32, weight: f64) {
        self.targets.push(to);
        self.weights.push(weight);
    }

    pub(super) fn end_list(&mut self) {
        self.offsets.push(self.targets.len() as u32);
    }

    /// Empties `tally` into a new list.
    #[inline(always)]
    pub(crate) fn add_list(&mut self, tally: &mut Tally) {
        tally.drain_into(&mut self.targets, &mut self.weights);
        self.end_list();
    }

    #[inline(always)]
    pub(crate) fn weighted_list(&self, node: usize) -> (&[u32], &[f64]) {
        let span = self.offsets[node] as usize..self.offsets[node + 1] as usize;
        (&self.targets[span.clone()], &self.weights[span])
    }

    /// Every link turned round.
    pub(crate) fn reversed(&self) -> Weighted {
        let by_target = Members::new(&self.targets, self.nodes());
        let mut senders = Vec::with_capacity(self.arcs());
        (0..self.nodes())
            .for_each(|node| senders.resize(self.offsets[node + 1] as usize, node as u32));
        let mut reversed = Weighted::with_room(self.arcs());
        for node in 0..self.nodes() {
            let arcs = by_target.of(node).iter().map(|&arc| arc as usize);
            arcs.for_each(|arc| reversed.push(senders[arc], self.weights[arc]));
            reversed.end_list();
        }
        reversed
    }

    /// Each part is freed once it is copied, so the whole never exists twice.
    pub(super) fn concat(parts: Vec<Weighted>) -> Weighted {
        let mut whole = Weighted::with_room(parts.iter().map(Links::arcs).sum());
        let (mut targets, mut weights, mut before) = (Vec::new(), Vec::new(), 0);
        for part in parts {
            whole.offsets.extend(part.offsets[1..].iter().map(|at| at + before));
            before += part.arcs() as u32;
            targets.push(part.targets);
            weights.push(part.weights);
        }
        rayon::join(
            || targets.into_iter().for_each(|part| whole.targets.extend(part)),
            || weights.into_iter().for_each(|part| whole.weights.extend(part)),
        );
        whole
    }
}

impl Links for Weighted {
    fn nodes(&self) -> usize {
        self.offsets.len() - 1
    }

    fn arcs(&self) -> usize {
        self.targets.len()
    }

    #[inline(always)]
    fn links(&self, node: usize) -> impl ExactSizeIterator<Item = (u32, f64)> + '_ {
        let (targets, weights) = self.weighted_list(node);
        targets.iter().copied().zip(weights.iter().copied())
    }

    #[inline(always)]
    fn list(&self, node: usize) -> (&[u32], Option<&[f64]>) {
        let (targets, weights) = self.weighted_list(node);
        (targets, Some(weights))
    }

    #[inline(always)]
    fn starts(&self) -> &[u32] {
        &self.offsets
    }
}

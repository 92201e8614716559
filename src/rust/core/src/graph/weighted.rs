//! What the multilevel search needs of a graph, and the coarse graphs that it builds.

use crate::simd::prefetch;
use crate::tally::Tally;
use crate::Partition;
use rayon::prelude::*;

/// With fewer arcs than this, waking a second thread costs more than it saves.
pub(crate) const PARALLEL_ARCS: usize = 50_000;

/// Lists of weighted links, with no loops and no weight of 0. Each link is in the lists of both
/// its ends, so a directed or two-mode network enters with its two directions added.
pub trait Links: Sync {
    fn nodes(&self) -> usize;

    /// The total length of the lists.
    fn arcs(&self) -> usize;

    fn links(&self, node: usize) -> impl ExactSizeIterator<Item = (u32, f64)> + '_;

    /// Hints that the list of `node` will be read soon.
    fn prefetch(&self, node: usize);

    /// The graph on `nodes`. `place` says whether a node is among them, and at which position.
    fn subgraph(&self, nodes: &[u32], place: impl Fn(u32) -> (bool, u32)) -> impl Links + 'static {
        let mut inside = Weighted::empty();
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

    /// The graph of the communities, and the weight that lies inside each.
    fn quotient(&self, partition: &Partition) -> (Weighted, Vec<f64>) {
        let (members, labels) = (partition.members(), partition.labels());
        let rows = |communities: std::ops::Range<usize>| {
            let (mut rows, mut inner) = (Weighted::empty(), vec![0.0; communities.len()]);
            let mut tally = Tally::new(partition.k());
            for (community, inner) in communities.zip(&mut inner) {
                let nodes = members.of(community);
                for (position, &node) in nodes.iter().enumerate() {
                    nodes.get(position + 3).inspect(|&&next| self.prefetch(next as usize));
                    let links = self.links(node as usize);
                    tally.add(links.map(|(to, weight)| (labels[to as usize], weight)));
                }
                tally.drain(|to, weight| match to as usize == community {
                    true => *inner = weight / 2.0,
                    false => rows.push(to, weight),
                });
                rows.end_list();
            }
            (rows, inner)
        };
        let runs = runs(partition.sizes(), self.arcs());
        let (parts, inner): (Vec<_>, Vec<_>) = runs.into_par_iter().map(rows).unzip();
        (parts.into_iter().reduce(Weighted::append).expect("a community"), inner.concat())
    }
}

/// The fewest nodes that are worth handing to another thread.
pub(crate) fn share_of(graph: &impl Links) -> usize {
    (graph.nodes() * PARALLEL_ARCS / 2 / graph.arcs().max(1)).max(1)
}

/// Cuts the communities into runs of about as many nodes, a few for each thread.
pub(crate) fn runs(sizes: &[usize], arcs: usize) -> Vec<std::ops::Range<usize>> {
    let count = (arcs / PARALLEL_ARCS).clamp(1, 2 * rayon::current_num_threads());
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
    fn empty() -> Self {
        Weighted { offsets: vec![0], targets: Vec::new(), weights: Vec::new() }
    }

    /// Adds a link to the list that is being built.
    #[inline]
    fn push(&mut self, to: u32, weight: f64) {
        self.targets.push(to);
        self.weights.push(weight);
    }

    fn end_list(&mut self) {
        self.offsets.push(self.targets.len() as u32);
    }

    fn append(mut self, other: Weighted) -> Weighted {
        let shift = self.targets.len() as u32;
        self.offsets.extend(other.offsets[1..].iter().map(|offset| offset + shift));
        self.targets.extend(other.targets);
        self.weights.extend(other.weights);
        self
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
        let span = self.offsets[node] as usize..self.offsets[node + 1] as usize;
        self.targets[span.clone()].iter().copied().zip(self.weights[span].iter().copied())
    }

    #[inline(always)]
    fn prefetch(&self, node: usize) {
        let start = self.offsets[node] as usize;
        prefetch(self.targets.as_ptr().wrapping_add(start));
        prefetch(self.weights.as_ptr().wrapping_add(start));
    }
}

//! An assignment of nodes to communities.

use std::ops::{Add, Range};

/// Labels in `0..k`, numbered by first appearance, so that no community is empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Partition {
    labels: Vec<u32>,
    sizes: Vec<usize>,
}

impl Partition {
    /// Renumbers `raw`. The work space grows with its largest value.
    pub fn new(raw: impl IntoIterator<Item = usize>) -> Self {
        Self::from_labels(raw.into_iter().map(|value| value as u32).collect())
    }

    /// As [`Partition::new`], in place.
    pub fn from_labels(mut labels: Vec<u32>) -> Self {
        let mut numbers = vec![u32::MAX; labels.iter().max().map_or(0, |&top| top as usize + 1)];
        let mut sizes = Vec::new();
        for label in &mut labels {
            let number = &mut numbers[*label as usize];
            if *number == u32::MAX {
                *number = sizes.len() as u32;
                sizes.push(0);
            }
            *label = *number;
            sizes[*number as usize] += 1;
        }
        Partition { labels, sizes }
    }

    /// All `nodes` in one community.
    pub fn single(nodes: usize) -> Self {
        Partition { labels: vec![0; nodes], sizes: vec![nodes] }
    }

    /// Each of `nodes` in a community of its own.
    pub fn singletons(nodes: usize) -> Self {
        Partition { labels: (0..nodes as u32).collect(), sizes: vec![1; nodes] }
    }

    pub fn k(&self) -> usize {
        self.sizes.len()
    }

    pub fn nodes(&self) -> usize {
        self.labels.len()
    }

    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    #[inline]
    pub fn label(&self, node: usize) -> usize {
        self.labels[node] as usize
    }

    pub fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    /// The community with most nodes; the last, if several tie.
    pub fn largest(&self) -> usize {
        (0..self.k()).max_by_key(|&community| self.sizes[community]).expect("a community")
    }

    /// The nodes outside the largest community.
    pub fn minority(&self) -> usize {
        self.nodes() - self.sizes[self.largest()]
    }

    /// The cost of writing the labels down: `sum_a N_a log(N / N_a)`.
    pub fn label_cost(&self) -> f64 {
        label_cost(&self.sizes)
    }

    /// The nodes' labels once the communities are joined as `groups` says.
    pub fn joined(&self, groups: &Partition) -> Partition {
        // Both are numbered by first appearance, and so the result is.
        let labels = self.labels.iter().map(|&label| groups.labels[label as usize]).collect();
        Partition { labels, sizes: groups.sums(self.sizes.iter().copied()) }
    }

    /// The partition of `pieces` that gives this one. No piece may span two communities.
    pub fn of_pieces(&self, pieces: &Partition) -> Partition {
        let mut labels = vec![0; pieces.k()];
        pieces
            .labels
            .iter()
            .zip(&self.labels)
            .for_each(|(&piece, &label)| labels[piece as usize] = label);
        Self::from_labels(labels)
    }

    /// Nodes share a community if they do so in both partitions.
    pub fn crossed(&self, other: &Partition) -> Partition {
        let members = self.members();
        let (mut labels, mut used) = (vec![0; self.nodes()], 0);
        // For each of the other's communities, the last of ours that met it, and their label.
        let mut met = vec![(usize::MAX, 0); other.k()];
        for community in 0..self.k() {
            for &node in members.of(community) {
                let slot = &mut met[other.label(node as usize)];
                if slot.0 != community {
                    (*slot, used) = ((community, used), used + 1);
                }
                labels[node as usize] = slot.1;
            }
        }
        Self::from_labels(labels)
    }

    /// The coarsest pieces of which each of `all` is made. It suits partitions that nearly nest.
    pub fn common<'a>(nodes: usize, all: impl Iterator<Item = &'a Partition>) -> Partition {
        let (mut labels, mut count) = (vec![0u32; nodes], 1);
        for partition in all {
            // A piece keeps the nodes that agree with its first one.
            let (mut kept, mut others) = (vec![u32::MAX; count], foldhash::HashMap::default());
            for (piece, &label) in labels.iter_mut().zip(&partition.labels) {
                let first = &mut kept[*piece as usize];
                if *first == u32::MAX {
                    *first = label;
                } else if *first != label {
                    let next = (count + others.len()) as u32;
                    *piece = *others.entry((*piece, label)).or_insert(next);
                }
            }
            count += others.len();
        }
        Self::from_labels(labels)
    }

    /// The first node of each community.
    pub fn firsts(&self) -> Vec<u32> {
        let mut firsts = Vec::with_capacity(self.k());
        for (node, &label) in (0..).zip(&self.labels) {
            if label as usize == firsts.len() {
                firsts.push(node);
            }
        }
        firsts
    }

    /// The partition of these nodes alone.
    pub fn among(&self, nodes: &[u32]) -> Partition {
        let labels = nodes.iter().map(|&node| self.labels[node as usize]);
        if self.k() <= 16 * nodes.len() {
            return Self::from_labels(labels.collect());
        }
        // The work must not grow with the communities that these nodes are not in.
        let mut numbers = foldhash::HashMap::default();
        let number = |label: u32| {
            let next = numbers.len();
            *numbers.entry(label).or_insert(next)
        };
        Self::new(labels.map(number))
    }

    /// The sum of the nodes' `values` in each community.
    pub fn sums<T: Copy + Default + Add<Output = T>>(
        &self,
        values: impl Iterator<Item = T>,
    ) -> Vec<T> {
        label_sums(&self.labels, self.k(), values)
    }

    /// Each node's position among the members of its community.
    pub fn positions(&self) -> Vec<u32> {
        let mut next = vec![0u32; self.k()];
        let take = |&label: &u32| {
            next[label as usize] += 1;
            next[label as usize] - 1
        };
        self.labels.iter().map(take).collect()
    }

    /// The nodes' labels once each community is cut as its entry in `cuts` says.
    pub fn cut_by(&self, cuts: &[Partition]) -> Partition {
        if let [only] = cuts {
            return only.clone();
        }
        let mut first = vec![0u32];
        cuts.iter().for_each(|cut| first.push(first[first.len() - 1] + cut.k() as u32));
        let piece = |(&label, at): (&u32, u32)| {
            first[label as usize] + cuts[label as usize].labels[at as usize]
        };
        Self::from_labels(self.labels.iter().zip(self.positions()).map(piece).collect())
    }

    pub fn members(&self) -> Members {
        Members::new(&self.labels, self.k())
    }
}

/// As [`Partition::sums`], for labels below `k` that are numbered in any order.
pub(crate) fn label_sums<T: Copy + Default + Add<Output = T>>(
    labels: &[u32],
    k: usize,
    values: impl Iterator<Item = T>,
) -> Vec<T> {
    let mut sums = vec![T::default(); k];
    for (value, &label) in values.zip(labels) {
        sums[label as usize] = sums[label as usize] + value;
    }
    sums
}

pub(crate) fn label_cost(sizes: &[usize]) -> f64 {
    let nodes = sizes.iter().sum::<usize>() as f64;
    sizes.iter().map(|&size| size as f64 * (nodes / size as f64).ln()).sum()
}

/// The nodes, community by community, and in rising order within each.
#[derive(Clone)]
pub struct Members {
    starts: Vec<usize>,
    nodes: Vec<u32>,
}

impl Members {
    /// For labels below `k`, some of which may be unused.
    pub fn new(labels: &[u32], k: usize) -> Self {
        let mut starts = vec![0; k + 1];
        labels.iter().for_each(|&label| starts[label as usize + 1] += 1);
        (0..k).for_each(|community| starts[community + 1] += starts[community]);
        let (mut next, mut nodes) = (starts.clone(), vec![0; labels.len()]);
        for (node, &label) in labels.iter().enumerate() {
            nodes[next[label as usize]] = node as u32;
            next[label as usize] += 1;
        }
        Members { starts, nodes }
    }

    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    pub fn of(&self, community: usize) -> &[u32] {
        self.of_all(community..community + 1)
    }

    pub fn of_all(&self, communities: Range<usize>) -> &[u32] {
        &self.nodes[self.starts[communities.start]..self.starts[communities.end]]
    }
}

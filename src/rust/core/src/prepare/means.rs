//! What the DCBM expects of each pair, given some communities.

use crate::graph::Arcs;
use crate::model::blockmodel::BlockCounts;
use crate::{Partition, Result};

pub(super) struct Means {
    /// What each node sends, and what it receives.
    degrees: [Vec<f64>; 2],
    /// By the block's two communities, in rising order.
    rates: Vec<((u32, u32), f64)>,
}

impl Means {
    pub fn new(halves: [&Arcs; 2], partition: &Partition) -> Result<Self> {
        let mut means = Means { degrees: halves.map(Arcs::strengths), rates: Vec::new() };
        let exposure = means.over_pairs(partition, |out, into| [out, into]);
        let blocks = BlockCounts::of(halves[0], partition)?.blocks.into_iter();
        means.rates =
            blocks.map(|one| ((one.a, one.b), one.ends / exposure(one.a, one.b))).collect();
        means.rates.sort_by_key(|entry| entry.0);
        Ok(means)
    }

    fn rate(&self, a: u32, b: u32) -> f64 {
        self.rates.binary_search_by_key(&(a, b), |entry| entry.0).map_or(0.0, |at| self.rates[at].1)
    }

    pub fn of(&self, from: usize, to: usize, labels: &[u32]) -> f64 {
        self.rate(labels[from], labels[to]) * self.degrees[0][from] * self.degrees[1][to]
    }

    /// The sum over the ordered pairs of their squared means.
    pub fn squares(&self, partition: &Partition) -> f64 {
        let sum = self.over_pairs(partition, |out, into| [out * out, into * into]);
        self.rates.iter().map(|&((a, b), rate)| rate * rate * sum(a, b)).sum()
    }

    /// The same of each mean times that of the reverse pair.
    pub fn mutual(&self, partition: &Partition) -> f64 {
        let sum = self.over_pairs(partition, |out, into| [out * into; 2]);
        self.rates.iter().map(|&((a, b), rate)| rate * self.rate(b, a) * sum(a, b)).sum()
    }

    /// For a block, the sum over its pairs of the sender's first factor times the receiver's second.
    fn over_pairs(
        &self,
        partition: &Partition,
        factors: fn(f64, f64) -> [f64; 2],
    ) -> impl Fn(u32, u32) -> f64 {
        let nodes = || self.degrees[0].iter().zip(&self.degrees[1]).map(|(&o, &i)| factors(o, i));
        let [first, second] = [0, 1].map(|end| partition.sums(nodes().map(|both| both[end])));
        let own = partition.sums(nodes().map(|both| both[0] * both[1]));
        move |a, b| first[a as usize] * second[b as usize] - f64::from(a == b) * own[a as usize]
    }
}

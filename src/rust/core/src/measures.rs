//! How good a partition is.

use crate::error::{require, Result};
use crate::graph::load;
use crate::model::blockmodel::{upper_triangle, BlockCounts};
use crate::tally::Tally;
use crate::Partition;
use ndarray::Array2;
use pathfinding::prelude::{kuhn_munkres, Matrix};
use statrs::statistics::{Data, Median};

/// The table of one partition against another.
pub struct Contingency {
    /// The cells that hold a node: the row, the column and the count.
    cells: Vec<(usize, usize, usize)>,
    margins: [Vec<usize>; 2],
}

impl Contingency {
    pub fn new(first: &Partition, second: &Partition) -> Result<Self> {
        require(
            first.nodes() == second.nodes() && first.nodes() > 1,
            "Both labellings must cover the same two or more nodes.",
        )?;
        let (members, mut tally, mut cells) = (first.members(), Tally::new(second.k()), Vec::new());
        for a in 0..first.k() {
            tally.add(members.of(a).iter().map(|&node| (second.labels()[node as usize], 1.0)));
            tally.drain(|b, count| cells.push((a, b as usize, count as usize)));
        }
        Ok(Contingency { cells, margins: [first, second].map(|side| side.sizes().to_vec()) })
    }

    fn nodes(&self) -> usize {
        self.margins[0].iter().sum()
    }

    /// Pairs together in both, in the first, in the second; and all pairs.
    fn pair_counts(&self) -> [f64; 4] {
        let pairs = |count: usize| count as f64 * (count as f64 - 1.0) / 2.0;
        let margin = |side: usize| self.margins[side].iter().copied().map(pairs).sum();
        [
            self.cells.iter().map(|cell| pairs(cell.2)).sum(),
            margin(0),
            margin(1),
            pairs(self.nodes()),
        ]
    }

    /// The paper's GF: the share of pairs on which the partitions agree.
    pub fn rand_index(&self) -> f64 {
        let [both, first, second, all] = self.pair_counts();
        (all + 2.0 * both - first - second) / all
    }

    /// Hubert and Arabie's correction for chance; 1 for two equal trivial partitions.
    pub fn adjusted_rand_index(&self) -> f64 {
        let [both, first, second, all] = self.pair_counts();
        if first == both && second == both {
            return 1.0;
        }
        let expected = first * second / all;
        (both - expected) / ((first + second) / 2.0 - expected)
    }

    /// The fewest mismatches over relabellings, and for each community of the second partition
    /// its match in the first. Matches beyond the first's communities are unused numbers.
    pub fn best_matching(&self) -> Result<(usize, Vec<usize>)> {
        let [first, second] = [0, 1].map(|side| self.margins[side].len());
        load::tables(0, first.max(second))?;
        let mut overlaps = Matrix::new(second, first.max(second), 0);
        self.cells.iter().for_each(|&(a, b, count)| overlaps[(b, a)] = count as i64);
        let (matched, matches) = kuhn_munkres(&overlaps);
        Ok((self.nodes() - matched as usize, matches))
    }
}

fn cross_table(
    first: &Partition,
    second: &Partition,
    weight: impl Fn(usize) -> f64,
) -> Array2<f64> {
    let mut table = Array2::zeros((first.k(), second.k()));
    (0..first.nodes())
        .for_each(|node| table[(first.label(node), second.label(node))] += weight(node));
    table
}

/// The paper's MR: the median of the edge counts inside communities, each edge twice, over the
/// median between them. NaN for one community.
pub fn median_ratio(counts: &BlockCounts) -> f64 {
    let ends = counts.ends();
    let median = |inner: bool| {
        let blocks = upper_triangle(counts.k()).filter(|(a, b)| (a == b) == inner);
        Data::new(blocks.map(|block| ends[block]).collect::<Vec<_>>()).median()
    };
    median(true) / median(false)
}

/// The matrix with entries `omega_i omega_j theta_ab` off its diagonal, which is never formed.
pub struct Expectation {
    pub partition: Partition,
    pub theta: Array2<f64>,
    pub omega: Vec<f64>,
}

impl Expectation {
    /// `|estimate - self| / |self|` in the Frobenius norm.
    pub fn relative_error(&self, estimate: &Expectation) -> Result<f64> {
        require(self.omega.len() == estimate.omega.len(), "There must be one label per node.")?;
        load::tables(0, self.partition.k().max(estimate.partition.k()))?;
        let truth = self.inner(self);
        Ok(((truth - 2.0 * self.inner(estimate) + estimate.inner(estimate)).max(0.0) / truth)
            .sqrt())
    }

    pub fn entry(&self, i: usize, j: usize) -> f64 {
        self.omega[i]
            * self.omega[j]
            * self.theta[(self.partition.label(i), self.partition.label(j))]
    }

    /// The sum of the entrywise product.
    pub(crate) fn inner(&self, other: &Expectation) -> f64 {
        let shared = |node: usize| self.omega[node] * other.omega[node];
        let table = cross_table(&self.partition, &other.partition, shared);
        let whole = (self.theta.dot(&table).dot(&other.theta) * &table).sum();
        whole - (0..self.omega.len()).map(|i| self.entry(i, i) * other.entry(i, i)).sum::<f64>()
    }
}

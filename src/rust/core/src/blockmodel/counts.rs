//! Edge counts between communities: all that the likelihoods and the jackknife need.

use crate::error::{require, Result};
use crate::graph::{runs, Links};
use crate::tally::Tally;
use crate::{Graph, Partition};
use ndarray::Array2;
use rayon::prelude::*;

/// Up to this many communities, a row of counts for every node beats a sparse tally.
const FEW: usize = 48;

/// For `e(l, b)`, the number of edges from node l into community b, its moments
/// over the nodes of community a. They are integers, so no rounding enters.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Block {
    pub a: u32,
    pub b: u32,
    /// `sum e(l, b)`: the edges between a and b, inner edges twice.
    pub ends: u32,
    /// `sum e(l, b)^2`.
    pub squares: u64,
    /// `sum e(l, b) degree(l)`.
    pub by_degree: u64,
}

impl Block {
    pub fn is_inner(&self) -> bool {
        self.a == self.b
    }

    /// The paper's `m_ab`: edges between a and b, inner edges once.
    pub fn edges(&self) -> f64 {
        f64::from(self.ends) / if self.is_inner() { 2.0 } else { 1.0 }
    }
}

/// The blocks that hold an edge, so that memory follows the edges and not `k^2`.
#[derive(Debug, PartialEq)]
pub struct BlockCounts {
    pub sizes: Vec<usize>,
    /// Both `(a, b)` and `(b, a)`, in rising order of a.
    pub blocks: Vec<Block>,
}

impl BlockCounts {
    /// One pass over the edges.
    pub fn new(graph: &Graph, partition: &Partition) -> Result<Self> {
        require(graph.nodes() == partition.nodes(), "There must be one label per node.")?;
        let count = if partition.k() <= FEW { count_densely } else { count_sparsely };
        Ok(BlockCounts { sizes: partition.sizes().to_vec(), blocks: count(graph, partition) })
    }

    pub fn k(&self) -> usize {
        self.sizes.len()
    }

    pub fn nodes(&self) -> usize {
        self.sizes.iter().sum()
    }

    /// The paper's `n_ab`: pairs of nodes in the block, after `deleted` nodes leave a.
    pub fn pairs(&self, block: &Block, deleted: usize) -> f64 {
        let size = (self.sizes[block.a as usize] - deleted) as f64;
        if block.is_inner() {
            (size * (size - 1.0) / 2.0).max(0.0)
        } else {
            size * self.sizes[block.b as usize] as f64
        }
    }

    /// The sum over the nodes of a of the squared deviation of `e(l, b)` from its mean.
    pub fn scatter(&self, block: &Block) -> f64 {
        let size = self.sizes[block.a as usize] as u128;
        (size * u128::from(block.squares) - u128::from(block.ends).pow(2)) as f64 / size as f64
    }

    /// The sum of the degrees in each community.
    pub fn volumes(&self) -> Vec<f64> {
        self.row_sums(|block| f64::from(block.ends))
    }

    /// The sum of the squared degrees in each community.
    pub fn degree_squares(&self) -> Vec<f64> {
        self.row_sums(|block| block.by_degree as f64)
    }

    /// A `k x k` table of `entry`, with 0 for the empty blocks.
    pub fn table(&self, entry: impl Fn(&Block) -> f64) -> Array2<f64> {
        let mut table = Array2::zeros((self.k(), self.k()));
        for block in &self.blocks {
            table[(block.a as usize, block.b as usize)] = entry(block);
        }
        table
    }

    pub fn ends(&self) -> Array2<f64> {
        self.table(|block| f64::from(block.ends))
    }

    fn row_sums(&self, entry: impl Fn(&Block) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.k()];
        self.blocks.iter().for_each(|block| sums[block.a as usize] += entry(block));
        sums
    }
}

fn count_densely(graph: &Graph, partition: &Partition) -> Vec<Block> {
    let k = partition.k();
    // Labels are read at random, and single bytes keep more of them in the cache.
    let labels: Vec<u8> = partition.labels().iter().map(|&label| label as u8).collect();
    let [mut ends, mut squares, mut by_degree] = [(); 3].map(|_| vec![0u64; k * k]);
    let mut into = [0u32; 256];
    for node in 0..graph.nodes() {
        for &neighbour in graph.neighbours(node) {
            into[usize::from(labels[neighbour as usize])] += 1;
        }
        let (row, degree) = (partition.label(node) * k, u64::from(graph.degree(node) as u32));
        let (ends, squares, by_degree) =
            (&mut ends[row..row + k], &mut squares[row..row + k], &mut by_degree[row..row + k]);
        for (b, count) in into[..k].iter_mut().enumerate() {
            let count = u64::from(std::mem::take(count));
            ends[b] += count;
            squares[b] += count * count;
            by_degree[b] += count * degree;
        }
    }
    let block = |cell: usize| Block {
        a: (cell / k) as u32,
        b: (cell % k) as u32,
        ends: ends[cell] as u32,
        squares: squares[cell],
        by_degree: by_degree[cell],
    };
    (0..k * k).filter(|&cell| ends[cell] > 0).map(block).collect()
}

fn count_sparsely(graph: &Graph, partition: &Partition) -> Vec<Block> {
    let (members, labels) = (partition.members(), partition.labels());
    let rows = |communities: std::ops::Range<usize>| {
        let (mut into, mut row) = (Tally::new(partition.k()), Tally::new(partition.k()));
        let (mut moments, mut blocks) = (vec![[0u64; 2]; partition.k()], Vec::new());
        for a in communities {
            let nodes = members.of(a);
            for (position, &node) in nodes.iter().enumerate() {
                nodes.get(position + 3).inspect(|&&next| graph.prefetch(next as usize));
                let neighbours = graph.neighbours(node as usize);
                into.add(neighbours.iter().map(|&to| (labels[to as usize], 1.0)));
                row.add(into.entries());
                into.drain(|b, count| {
                    let (count, [squares, by_degree]) =
                        (u64::from(count as u32), &mut moments[b as usize]);
                    *squares += count * count;
                    *by_degree += count * neighbours.len() as u64;
                });
            }
            row.drain(|b, ends| {
                let [squares, by_degree] = std::mem::take(&mut moments[b as usize]);
                blocks.push(Block { a: a as u32, b, ends: ends as u32, squares, by_degree });
            });
        }
        blocks
    };
    runs(partition.sizes(), graph.arcs()).into_par_iter().map(rows).collect::<Vec<_>>().concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Seed;
    use rand::Rng;

    #[test]
    fn sparse_and_dense_counting_agree() {
        let mut generator = Seed(1).generator();
        for k in [1, 2, 7, 40] {
            let mut draw = |range: u32| generator.random_range(0..range);
            let edges: Vec<_> = (0..400).map(|_| (draw(90), draw(90))).collect();
            let graph = Graph::from_edges(100, &edges).unwrap();
            let partition = Partition::from_labels((0..100).map(|_| draw(k)).collect());
            let mut sparse = count_sparsely(&graph, &partition);
            sparse.sort_by_key(|block| (block.a, block.b));
            assert_eq!(sparse, count_densely(&graph, &partition));
        }
    }
}

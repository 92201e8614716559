//! Edge counts between communities: all that the likelihoods and the jackknife need.

use crate::error::{require, Result};
use crate::graph::network::Network;
use crate::graph::{runs, stretches, Arcs, Links, Outward};
use crate::{Graph, Partition};
use ndarray::Array2;
use rayon::prelude::*;

/// Up to this many communities, a row of counts for every node beats a sparse tally.
const FEW: usize = 48;

/// For `e(l, b)`, the weight of node l's list into community b, its moments over the nodes of
/// community a.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Block {
    pub a: u32,
    pub b: u32,
    /// `sum e(l, b)`: the edges between a and b, undirected inner edges twice.
    pub ends: f64,
    /// `sum e(l, b)^2`.
    pub squares: f64,
    /// `sum e(l, b) degree(l)`.
    pub by_degree: f64,
}

impl Block {
    pub fn is_inner(&self) -> bool {
        self.a == self.b
    }
}

/// The blocks that hold an edge, so that memory follows the edges and not `k^2`.
#[derive(Debug, PartialEq)]
pub struct BlockCounts {
    pub sizes: Vec<usize>,
    /// In rising order of a. An undirected graph gives both `(a, b)` and `(b, a)`.
    pub blocks: Vec<Block>,
}

impl BlockCounts {
    /// One pass over the edges.
    pub fn new(graph: &Graph, partition: &Partition) -> Result<Self> {
        Self::of(&graph.view().into(), partition)
    }

    /// The same for lists with weights.
    pub fn of(arcs: &Arcs, partition: &Partition) -> Result<Self> {
        require(arcs.nodes() == partition.nodes(), "There must be one label per node.")?;
        // Integers add up faster.
        let ones = |node| arcs.graph.neighbours(node).iter().map(|&to| (to, 1u32));
        let blocks = match (partition.k() <= FEW, arcs.is_weighted()) {
            (true, false) => count_densely(arcs, ones, partition),
            (true, true) => count_densely(arcs, |node| arcs.links(node), partition),
            (false, _) => count_sparsely(arcs, partition),
        };
        Ok(BlockCounts { sizes: partition.sizes().to_vec(), blocks })
    }

    /// The counts of each view of a network.
    pub fn views(network: &Network, partition: &Partition) -> Result<Vec<Self>> {
        network.views.iter().map(|view| Self::of(&view.arcs, partition)).collect()
    }

    pub fn k(&self) -> usize {
        self.sizes.len()
    }

    pub fn nodes(&self) -> usize {
        self.sizes.iter().sum()
    }

    /// The blocks of community `a`.
    pub fn row(&self, a: u32) -> &[Block] {
        let rest = &self.blocks[self.blocks.partition_point(|block| block.a < a)..];
        &rest[..rest.partition_point(|block| block.a == a)]
    }

    /// The blocks of each community.
    pub fn rows(&self) -> Vec<&[Block]> {
        (0..self.k() as u32).map(|a| self.row(a)).collect()
    }

    /// The sum of the degrees in each community.
    pub fn volumes(&self) -> Vec<f64> {
        self.row_sums(|block| block.ends)
    }

    /// The sum of the squared degrees in each community.
    pub fn degree_squares(&self) -> Vec<f64> {
        self.row_sums(|block| block.by_degree)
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
        self.table(|block| block.ends)
    }

    fn row_sums(&self, entry: impl Fn(&Block) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.k()];
        self.blocks.iter().for_each(|block| sums[block.a as usize] += entry(block));
        sums
    }
}

fn count_densely<T, L>(
    arcs: &Arcs,
    links: impl Fn(usize) -> L + Sync,
    partition: &Partition,
) -> Vec<Block>
where
    T: Copy + Default + std::ops::AddAssign + Into<f64>,
    L: Iterator<Item = (u32, T)>,
{
    let k = partition.k();
    // Labels are read at random, and single bytes keep more of them in the cache.
    let labels: Vec<u8> = partition.labels().iter().map(|&label| label as u8).collect();
    let count = |nodes: std::ops::Range<usize>| {
        let [mut ends, mut squares, mut by_degree] = [(); 3].map(|_| vec![0.0; k * k]);
        let mut into = [T::default(); 256];
        for node in nodes {
            let mut degree = T::default();
            for (to, weight) in links(node) {
                into[usize::from(labels[to as usize])] += weight;
                degree += weight;
            }
            let (row, degree) = (partition.label(node) * k, degree.into());
            let (ends, squares, by_degree) =
                (&mut ends[row..row + k], &mut squares[row..row + k], &mut by_degree[row..row + k]);
            for (b, count) in into[..k].iter_mut().enumerate() {
                let count: f64 = std::mem::take(count).into();
                ends[b] += count;
                squares[b] += count * count;
                by_degree[b] += count * degree;
            }
        }
        [ends, squares, by_degree]
    };
    let tables: Vec<_> = stretches(arcs).into_par_iter().map(count).collect();
    let block = |cell: usize| {
        let [ends, squares, by_degree] =
            [0, 1, 2].map(|at| tables.iter().map(|table| table[at][cell]).sum());
        Block { a: (cell / k) as u32, b: (cell % k) as u32, ends, squares, by_degree }
    };
    (0..k * k).map(block).filter(|block| block.ends > 0.0).collect()
}

fn count_sparsely(graph: &Arcs, partition: &Partition) -> Vec<Block> {
    let (members, labels) = (partition.members(), partition.labels());
    let rows = |communities: std::ops::Range<usize>| {
        let (mut row, mut blocks) = (Row::new(partition.k()), Vec::new());
        let (mut outward, mut coming) = (Outward::default(), members.of_all(communities.clone()));
        for a in communities.map(|a| a as u32) {
            for &node in members.of(a as usize) {
                graph.prefetch_ahead(coming, 8);
                coming = &coming[1..];
                let [kept, away] = outward.add(graph, node as usize, labels, a);
                row.add(outward.take().chain((kept > 0.0).then_some((a, kept))), kept + away);
            }
            row.finish(a, &mut blocks);
        }
        blocks
    };
    let runs = runs(partition.sizes(), graph.arcs()).into_par_iter().with_max_len(1);
    runs.map(rows).collect::<Vec<_>>().concat()
}

/// The blocks of one community, summed link by link, so that nothing is cleared between nodes.
pub(super) struct Row {
    cells: Vec<Cell>,
    /// The cells in use, with room for one more.
    used: Vec<u32>,
    count: usize,
    nodes: usize,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    ends: f64,
    squares: f64,
    by_degree: f64,
    /// The last node that had a link here, and its weight so far.
    last: (usize, f64),
}

impl Row {
    pub fn new(k: usize) -> Self {
        Row { cells: vec![Cell::default(); k], used: vec![0; k + 1], count: 0, nodes: 0 }
    }

    /// One node's links, as communities and weights.
    #[inline(always)]
    pub fn add(&mut self, links: impl Iterator<Item = (u32, f64)>, degree: f64) {
        self.nodes += 1;
        let (cells, used, node, mut count) =
            (&mut self.cells[..], &mut self.used[..], self.nodes, self.count);
        links.for_each(|(b, weight)| {
            let cell = &mut cells[b as usize];
            used[count] = b;
            count += usize::from(cell.last.0 == 0);
            let before = cell.last.1.to_bits() & u64::from(cell.last.0 == node).wrapping_neg();
            let before = f64::from_bits(before);
            cell.last = (node, before + weight);
            cell.ends += weight;
            cell.squares += weight * (2.0 * before + weight);
            cell.by_degree += weight * degree;
        });
        self.count = count;
    }

    pub fn finish(&mut self, a: u32, blocks: &mut Vec<Block>) {
        blocks.extend(self.used[..std::mem::take(&mut self.count)].iter().map(|&b| {
            let Cell { ends, squares, by_degree, .. } = std::mem::take(&mut self.cells[b as usize]);
            Block { a, b, ends, squares, by_degree }
        }));
    }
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
            let graph = Arcs::from(Graph::from_edges(100, &edges).unwrap());
            let partition = Partition::from_labels((0..100).map(|_| draw(k)).collect());
            let mut sparse = count_sparsely(&graph, &partition);
            sparse.sort_by_key(|block| (block.a, block.b));
            assert_eq!(sparse, count_densely(&graph, |node| graph.links(node), &partition));
        }
    }
}

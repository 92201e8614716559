//! Block counts for many partitions that are made of the same pieces, from one pass over the edges.

use super::counts::{Block, BlockCounts, Row};
use crate::graph::{even_runs, runs, Arcs, Links, Outward, Weighted};
use crate::simd::{dispatch, mul_add};
use crate::tally::Tally;
use crate::Partition;
use rayon::prelude::*;
use std::ops::Range;

/// Groupings are counted together while their communities fit this many cells.
const CELLS: usize = 256;
/// The most that are, and the most communities of each.
const LANES: usize = 24;
const FEW: usize = 48;

/// The weight of each node's links into each piece.
pub struct Profiles<'a> {
    pieces: &'a Partition,
    /// For each piece: a run, and its lists there, one for each of its nodes.
    places: Vec<(usize, Range<usize>)>,
    runs: Vec<Weighted>,
}

/// Runs of `groupings` that [`Profiles::count`] takes at once.
pub fn batches(groupings: &[Partition]) -> Vec<Range<usize>> {
    let (mut batches, mut cells) = (Vec::<Range<usize>>::new(), CELLS);
    for (at, grouping) in groupings.iter().enumerate() {
        let width = if grouping.k() <= FEW { grouping.k() } else { CELLS };
        cells += width;
        match batches.last_mut() {
            Some(batch) if cells < CELLS && batch.len() < LANES => batch.end += 1,
            _ => {
                batches.push(at..at + 1);
                cells = width;
            }
        }
    }
    batches
}

impl<'a> Profiles<'a> {
    pub fn new(arcs: &Arcs, pieces: &'a Partition) -> Self {
        let (members, ranges) = (pieces.members(), runs(pieces.sizes(), arcs.arcs()));
        let build = |range: &Range<usize>| {
            let (mut tally, mut outward) = (Tally::new(pieces.k()), Outward::default());
            let nodes = members.of_all(range.clone());
            let mut lists = Weighted::with_room(nodes.len() * pieces.k().min(4));
            for (at, &node) in nodes.iter().enumerate() {
                arcs.prefetch_ahead(&nodes[at..], 8);
                let own = pieces.labels()[node as usize];
                let [kept, _] = outward.add(arcs, node as usize, pieces.labels(), own);
                tally.add((kept > 0.0).then_some((own, kept)).into_iter());
                tally.add(outward.take());
                lists.add_list(&mut tally);
            }
            lists
        };
        let mut places = Vec::new();
        for (run, range) in ranges.iter().enumerate() {
            let mut end = 0;
            for size in &pieces.sizes()[range.clone()] {
                end += size;
                places.push((run, end - size..end));
            }
        }
        Profiles { pieces, places, runs: ranges.par_iter().with_max_len(1).map(build).collect() }
    }

    /// The counts of the pieces joined as each of `groupings` says, which must be one of [`batches`].
    pub fn count(&self, groupings: &[Partition]) -> Vec<BlockCounts> {
        let blocks = match groupings {
            [only] => vec![self.sparsely(only)],
            _ => self.densely(groupings),
        };
        let sizes = |grouping: &Partition| grouping.sums(self.pieces.sizes().iter().copied());
        let counts = |(blocks, grouping)| BlockCounts { sizes: sizes(grouping), blocks };
        blocks.into_iter().zip(groupings).map(counts).collect()
    }

    /// The pieces and the weights of each node of `piece`.
    #[inline(always)]
    fn lists(&self, piece: usize) -> impl Iterator<Item = (&[u32], &[f64])> {
        let (run, nodes) = self.places[piece].clone();
        nodes.map(move |node| self.runs[run].weighted_list(node))
    }

    fn sparsely(&self, grouping: &Partition) -> Vec<Block> {
        let (members, labels) = (grouping.members(), grouping.labels());
        let most = self.runs.iter().map(Links::arcs).sum::<usize>().min(grouping.k().pow(2));
        let (mut row, mut blocks) = (Row::new(grouping.k()), Vec::with_capacity(most));
        for a in 0..grouping.k() {
            for (far, weights) in members.of(a).iter().flat_map(|&piece| self.lists(piece as usize))
            {
                let links = far.iter().zip(weights).map(|(&to, &w)| (labels[to as usize], w));
                row.add(links, weights.iter().sum());
            }
            row.finish(a as u32, &mut blocks);
        }
        blocks
    }

    fn densely(&self, groupings: &[Partition]) -> Vec<Vec<Block>> {
        // The groupings' communities lie side by side, and each piece has a cell in each.
        let (mut cells, mut starts) = (vec![[0u8; LANES]; self.pieces.k()], vec![0]);
        for (lane, grouping) in groupings.iter().enumerate() {
            let labels = grouping.labels().iter().map(|&label| starts[lane] + label as usize);
            cells.iter_mut().zip(labels).for_each(|(row, cell)| row[lane] = cell as u8);
            starts.push(starts[lane] + grouping.k());
        }
        let shape = [groupings.len(), starts[groupings.len()].next_multiple_of(4)];
        let count = |pieces: Range<usize>| {
            let empty = |grouping: &Partition| vec![[0.0; 3]; grouping.k().pow(2)];
            let (mut tables, mut sums) =
                (Vec::from_iter(groupings.iter().map(empty)), [[0.0; CELLS]; 3]);
            for piece in pieces {
                add_piece(self, piece, &cells, shape, &mut sums);
                for ((table, grouping), start) in tables.iter_mut().zip(groupings).zip(&starts) {
                    let row = &mut table[grouping.label(piece) * grouping.k()..][..grouping.k()];
                    for (block, cell) in row.iter_mut().zip(*start..) {
                        (0..3).for_each(|at| block[at] += std::mem::take(&mut sums[at][cell]));
                    }
                }
            }
            tables
        };
        // The runs ignore the threads, so that sums add up in one fixed order.
        let runs = even_runs(self.pieces.sizes(), (self.pieces.nodes() / 4096).clamp(1, 16));
        let mut parts = runs.into_par_iter().map(count).collect::<Vec<_>>().into_iter();
        let mut tables = parts.next().expect("a run");
        for part in parts {
            for (sum, block) in tables.iter_mut().flatten().zip(part.iter().flatten()) {
                (0..3).for_each(|at| sum[at] += block[at]);
            }
        }
        let blocks = |(table, grouping): (Vec<[f64; 3]>, &Partition)| {
            let block = |([ends, squares, by_degree], cell): ([f64; 3], u32)| {
                let k = grouping.k() as u32;
                Block { a: cell / k, b: cell % k, ends, squares, by_degree }
            };
            table.into_iter().zip(0..).map(block).filter(|block| block.ends > 0.0).collect()
        };
        tables.into_iter().zip(groupings).map(blocks).collect()
    }
}

dispatch!(
    fn add_piece(
        profiles: &Profiles,
        piece: usize,
        cells: &[[u8; LANES]],
        shape: [usize; 2],
        sums: &mut [[f64; CELLS]; 3]
    ) = add_moments
);

/// Adds each node's count in each cell to the ends, the squares and the products with degrees.
#[inline(always)]
fn add_moments<const FUSED: bool>(
    profiles: &Profiles,
    piece: usize,
    cells: &[[u8; LANES]],
    [lanes, width]: [usize; 2],
    [ends, squares, by_degree]: &mut [[f64; CELLS]; 3],
) {
    let (mut into, own, mut inside) = ([0.0; CELLS], &cells[piece], [0.0; 2]);
    for (far, weights) in profiles.lists(piece) {
        let degree: f64 = weights.iter().sum();
        // Where communities have an inside, most nodes have no link that any grouping cuts.
        if far.iter().all(|&to| cells[to as usize] == *own) {
            inside = [inside[0] + degree, inside[1] + degree * degree];
            continue;
        }
        for (&to, &weight) in far.iter().zip(weights) {
            for &cell in &cells[to as usize][..lanes] {
                into[usize::from(cell)] += weight;
            }
        }
        for cell in 0..width.min(CELLS) {
            let count = std::mem::take(&mut into[cell]);
            ends[cell] += count;
            squares[cell] = mul_add::<f64, FUSED>(count, count, squares[cell]);
            by_degree[cell] = mul_add::<f64, FUSED>(count, degree, by_degree[cell]);
        }
    }
    for cell in own[..lanes].iter().map(|&cell| usize::from(cell)) {
        ends[cell] += inside[0];
        squares[cell] += inside[1];
        by_degree[cell] += inside[1];
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Seed;
    use rand::Rng;

    #[test]
    fn every_grouping_gets_the_counts_of_its_own_pass() {
        let mut generator = Seed(1).generator();
        let mut draw = |nodes: usize, k: u32| {
            Partition::from_labels((0..nodes).map(|_| generator.random_range(0..k)).collect())
        };
        let lists = |node: usize, list: &mut Vec<_>| {
            // A loop stands for the links of a node that are all inside its piece.
            let targets = if node % 9 == 0 { node as u32..node as u32 + 1 } else { 0..400 };
            list.extend(targets.step_by(node % 37 + 1).map(|to| (to, f64::from(to % 5 + 1))))
        };
        for weighted in [false, true] {
            let (arcs, pieces) = (Arcs::from_lists(400, weighted, lists).unwrap(), draw(400, 150));
            let sizes = (1..30).chain([48, 49, 100, 3]);
            let groupings: Vec<_> = sizes.map(|k| draw(pieces.k(), k)).collect();
            let (profiles, mut counted) = (Profiles::new(&arcs, &pieces), Vec::new());
            for batch in batches(&groupings) {
                counted.extend(profiles.count(&groupings[batch]));
            }
            assert_eq!(counted.len(), groupings.len());
            for (found, grouping) in counted.iter_mut().zip(&groupings) {
                let mut expected = BlockCounts::of(&arcs, &pieces.joined(grouping)).unwrap();
                expected.blocks.sort_by_key(|block| (block.a, block.b));
                found.blocks.sort_by_key(|block| (block.a, block.b));
                assert_eq!(*found, expected);
            }
        }
    }
}

//! Sums of the multipliers over the observed pairs of blocks, and of nodes.

use super::{numbered, picked, Covariates, Kernel, Sheet};
use crate::graph::partition::{label_sums, Members};
use crate::memory::require_room;
use crate::{Network, Partition, Result};
use std::ops::Range;

/// The nodes of one class and one community.
struct Atoms {
    /// The atom of each node. Atoms are numbered in the order of their classes.
    labels: Vec<u32>,
    communities: Vec<u32>,
    /// The atoms of each class.
    members: Members,
}

impl Atoms {
    fn new(sheet: &Sheet, partition: &Partition, labels: &[u32]) -> Self {
        let atoms = Partition::from_labels(sheet.classes.clone()).crossed(partition);
        let by_class =
            |nodes: &[u32]| Members::new(&picked(&sheet.classes, nodes), sheet.cells.len());
        let firsts = atoms.firsts();
        let firsts = picked(&firsts, by_class(&firsts).nodes());
        Atoms {
            labels: numbered(&atoms, &firsts),
            communities: picked(labels, &firsts),
            members: by_class(&firsts),
        }
    }

    /// The sum of the nodes' `values` in each atom.
    fn sums(&self, values: &[f64]) -> Vec<f64> {
        label_sums(&self.labels, self.communities.len(), values.iter().copied())
    }

    /// For each class and each of the `k` communities, sums the multipliers of its nodes times
    /// `values`. `visit` is shown them as in [`Kernel::sweep`].
    fn spread(
        &self,
        kernel: &Kernel,
        (sheet, k): (&Sheet, usize),
        (by, end): (Option<usize>, usize),
        values: &[f64],
        visit: &mut impl FnMut(usize, &[u32], &[f64], f64),
    ) {
        let sums = self.sums(values);
        let of_class = |class: usize| {
            let atoms = self.members.of(class).iter().map(|&atom| atom as usize);
            atoms.map(|atom| (self.communities[atom], sums[atom]))
        };
        if kernel.covariates.line.is_some() {
            return kernel.sweep((sheet, k), (by, end), of_class, visit);
        }
        let (mut reach, mut met) = (vec![0.0; k], vec![usize::MAX; k]);
        let (mut present, mut sources) = (Vec::new(), Vec::new());
        for group in 0..sheet.groups {
            let classes = sheet.members.of(group);
            for &class in classes {
                for (b, sum) in of_class(class as usize) {
                    sources.push((sheet.cells[class as usize], b, sum));
                    if std::mem::replace(&mut met[b as usize], group) != group {
                        present.push(b);
                    }
                }
            }
            for class in classes.iter().map(|&class| class as usize) {
                for &(cell, b, sum) in &sources {
                    reach[b as usize] += kernel.entry(by, end, sheet.cells[class], cell) * sum;
                }
                visit(class, &present, &reach, 1.0);
                present.iter().for_each(|&b| reach[b as usize] = 0.0);
            }
            present.clear();
            sources.clear();
        }
    }
}

/// The blocks of one partition that hold an edge, over ordered pairs.
pub struct Grid {
    pub partition: Partition,
    /// The sending community, the receiving one and their weight.
    pub blocks: Vec<(u32, u32, f64)>,
    atoms: Vec<Atoms>,
    /// For each end and community: the other community and the block's position, in rising order.
    rows: Vec<Vec<Vec<(u32, u32)>>>,
    /// The loops and the gaps in those blocks: sender, receiver and block.
    unseen: Vec<[u32; 3]>,
}

impl Grid {
    pub fn new(
        covariates: &Covariates,
        network: &Network,
        partition: Partition,
        blocks: Vec<(u32, u32, f64)>,
    ) -> Result<Self> {
        require_room(covariates.sweep_bytes(partition.k()))?;
        let mut rows = vec![vec![Vec::new(); partition.k()]; 2];
        for (&(a, b, _), at) in blocks.iter().zip(0..) {
            rows[0][a as usize].push((b, at));
            rows[1][b as usize].push((a, at));
        }
        rows.iter_mut().flatten().for_each(|row| row.sort_unstable());
        let atoms = |sheet| Atoms::new(sheet, &partition, partition.labels());
        let atoms = covariates.sheets.iter().map(atoms).collect();
        let mut grid = Grid { partition, blocks, atoms, rows, unseen: Vec::new() };
        let gaps = network.views[0].gaps.iter().flat_map(|gaps| gaps.graph.iter_arcs());
        let pairs = (0..network.nodes() as u32).map(|node| (node, node)).chain(gaps);
        let placed = |(i, j): (u32, u32)| Some([i, j, grid.block(i as usize, j as usize)? as u32]);
        grid.unseen = pairs.filter_map(placed).collect();
        Ok(grid)
    }

    /// The groups of nodes that agree in community and in every covariate.
    pub(super) fn alike(&self) -> Partition {
        Partition::from_labels(self.atoms[self.atoms.len() - 1].labels.clone())
    }

    /// The grid whose nodes are those groups. It takes loops and gaps for observed pairs.
    pub(super) fn pooled(&self, alike: &Partition) -> Grid {
        let firsts = alike.firsts();
        let atoms = |atoms: &Atoms| Atoms {
            labels: picked(&atoms.labels, &firsts),
            communities: atoms.communities.clone(),
            members: atoms.members.clone(),
        };
        Grid {
            partition: self.partition.among(&firsts),
            blocks: self.blocks.clone(),
            atoms: self.atoms.iter().map(atoms).collect(),
            rows: self.rows.clone(),
            unseen: Vec::new(),
        }
    }

    /// The position of the block that holds an arc.
    pub fn block(&self, from: usize, to: usize) -> Option<usize> {
        find(self.row(0, from), self.partition.labels()[to])
    }

    /// The blocks in which `node` is at this `end`, each after its other community.
    pub(super) fn row(&self, end: usize, node: usize) -> &[(u32, u32)] {
        &self.rows[end][self.partition.label(node)]
    }

    /// For each block, the sum of `out_i g_ij into_j`; times the value of a term, if one is named.
    pub fn block_sums(&self, kernel: &Kernel, by: Option<usize>, ends: [&[f64]; 2]) -> Vec<f64> {
        let mut sums = vec![0.0; self.blocks.len()];
        for (sheet, atoms) in self.atoms.iter().enumerate() {
            let own = atoms.sums(ends[0]);
            let mut add = |atom: usize, block: usize, reach: f64| sums[block] += own[atom] * reach;
            self.visit(kernel, by, (sheet, 0), ends[1], &mut add);
        }
        for [from, to, block] in self.unseen() {
            sums[block] -= ends[0][from] * multiplier(kernel, by, from, to) * ends[1][to];
        }
        sums
    }

    /// For each node at this `end`, the sum over its pairs of `rate_ab g_ij value_j`.
    pub fn node_sums(
        &self,
        kernel: &Kernel,
        by: Option<usize>,
        end: usize,
        rates: &[f64],
        values: &[f64],
    ) -> Vec<f64> {
        let mut sums = vec![0.0; values.len()];
        for (sheet, atoms) in self.atoms.iter().enumerate() {
            let mut own = vec![0.0; atoms.communities.len()];
            let mut add = |atom: usize, block: usize, reach: f64| own[atom] += rates[block] * reach;
            self.visit(kernel, by, (sheet, end), values, &mut add);
            sums.iter_mut().zip(&atoms.labels).for_each(|(sum, &atom)| *sum += own[atom as usize]);
        }
        for pair in self.unseen() {
            let mean = rates[pair[2]] * multiplier(kernel, by, pair[0], pair[1]);
            sums[pair[end]] -= mean * values[pair[1 - end]];
        }
        sums
    }

    fn unseen(&self) -> impl Iterator<Item = [usize; 3]> + '_ {
        self.unseen.iter().map(|entry| entry.map(|at| at as usize))
    }

    /// Calls `add(atom, block, reach)` for the atoms of one sheet.
    fn visit(
        &self,
        kernel: &Kernel,
        by: Option<usize>,
        (sheet, end): (usize, usize),
        values: &[f64],
        add: &mut impl FnMut(usize, usize, f64),
    ) {
        let (atoms, sheet) = (&self.atoms[sheet], &kernel.covariates.sheets[sheet]);
        let (factor, by) = kernel.factor(sheet, by);
        let mut of_class = |class: usize, present: &[u32], reach: &[f64], scale: f64| {
            let factor = factor * scale;
            for atom in atoms.members.of(class).iter().map(|&atom| atom as usize) {
                let row = &self.rows[end][atoms.communities[atom] as usize];
                let mut add = |b: u32, block: usize| add(atom, block, factor * reach[b as usize]);
                if 8 * present.len() < row.len() {
                    let found = present.iter().filter_map(|&b| Some((b, find(row, b)?)));
                    found.for_each(|(b, block)| add(b, block));
                } else {
                    row.iter().for_each(|&(b, block)| add(b, block as usize));
                }
            }
        };
        if factor != 0.0 {
            atoms.spread(kernel, (sheet, self.partition.k()), (by, end), values, &mut of_class);
        }
    }
}

fn find(row: &[(u32, u32)], b: u32) -> Option<usize> {
    row.binary_search_by_key(&b, |entry| entry.0).ok().map(|at| row[at].1 as usize)
}

#[inline(always)]
fn multiplier(kernel: &Kernel, by: Option<usize>, from: usize, to: usize) -> f64 {
    kernel.pair(0, from, to) * by.map_or(1.0, |term| kernel.covariates.value(term, from, to))
}

/// For each node at one end, the sum of its multipliers over its observed pairs with each community.
pub struct Reaches<'a> {
    kernel: &'a Kernel<'a>,
    network: &'a Network<'a>,
    end: usize,
    labels: Vec<u32>,
    /// What each node counts for, at the far end of a pair.
    values: Vec<f64>,
    /// For each sheet and class, where its lists start and end. A line gives it two.
    spans: Vec<Vec<[Range<usize>; 2]>>,
    lists: Vec<(u32, f64)>,
}

impl<'a> Reaches<'a> {
    /// The `labels` are below `k`, and may skip some.
    pub fn new(
        kernel: &'a Kernel,
        network: &'a Network,
        end: usize,
        labels: (&[u32], usize),
    ) -> Result<Self> {
        Reaches::weighted(kernel, network, end, labels, vec![1.0; network.nodes()])
    }

    /// Each multiplier is times the value of the far node.
    pub fn weighted(
        kernel: &'a Kernel,
        network: &'a Network,
        end: usize,
        (labels, k): (&[u32], usize),
        values: Vec<f64>,
    ) -> Result<Self> {
        let partition = Partition::from_labels(labels.to_vec());
        let (mut spans, mut lists) = (Vec::new(), Vec::new());
        for sheet in &kernel.covariates.sheets {
            let (factor, classes) = (kernel.factor(sheet, None).0, sheet.cells.len());
            let most = match kernel.covariates.line {
                Some(_) => classes.saturating_mul(2 * k),
                None => classes
                    .saturating_mul(k)
                    .min(labels.len().saturating_mul(kernel.covariates.cells.k())),
            };
            let room = most.saturating_add(lists.len() + classes).saturating_mul(48);
            require_room(room.saturating_add(kernel.covariates.sweep_bytes(k)))?;
            let mut own = vec![[0..0, 0..0]; classes];
            let mut keep = |class: usize, present: &[u32], reach: &[f64], scale: f64| {
                own[class] = [lists.len()..lists.len() + present.len(), own[class][0].clone()];
                lists.extend(present.iter().map(|&b| (b, factor * scale * reach[b as usize])));
            };
            let atoms = Atoms::new(sheet, &partition, labels);
            atoms.spread(kernel, (sheet, k), (None, end), &values, &mut keep);
            spans.push(own);
        }
        Ok(Reaches { kernel, network, end, labels: labels.to_vec(), values, spans, lists })
    }

    /// Adds the sums of `node` to `sums`, which has a place for each community.
    pub fn add(&self, node: usize, sums: &mut [f64]) {
        for (sheet, spans) in self.kernel.covariates.sheets.iter().zip(&self.spans) {
            let lists =
                spans[sheet.classes[node] as usize].iter().map(|span| &self.lists[span.clone()]);
            lists.flatten().for_each(|&(b, reach)| sums[b as usize] += reach);
        }
        let gaps = self.network.views[self.end].gaps.iter();
        let gaps = gaps.flat_map(|gaps| gaps.graph.neighbours(node)).map(|&to| to as usize);
        for other in gaps.chain([node]) {
            sums[self.labels[other] as usize] -=
                self.kernel.pair(self.end, node, other) * self.values[other];
        }
    }
}

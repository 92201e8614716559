//! Covariates of pairs. Each pair's mean is multiplied by `exp(beta' x)`.
//!
//! A sum over all pairs is never taken pair by pair. Nodes with the same values form a *cell*, and
//! one table holds the multiplier of each pair of cells. A category with too many values for that
//! table is *wide*: its factor is `1 + (exp(beta) - 1) [same value]`, and multiplying those out
//! gives one *sheet* for each set of wide categories, which sums only over pairs that agree in it.
//! One number with many values is the *line*, which stays out of the table too; see `line.rs`.

mod criteria;
mod effects;
mod exposure;
mod fit;
mod grid;
mod kernel;
mod line;
mod minimise;

pub use effects::Scatter;
pub use exposure::{Adjusted, Baseline, Exposure};
pub use fit::{Adjustment, Problem};
pub use grid::{Grid, Reaches};
pub use kernel::Kernel;

use crate::error::{require, Error, Result};
use crate::graph::partition::Members;
use crate::Partition;
use line::Line;

/// Categories enter the table until it has this many cells a side.
const FEW_CELLS: usize = 64;
pub const MAX_CELLS: usize = 5000;
const MAX_WIDE: usize = 8;

pub enum Term<'a> {
    /// 1 for two nodes of the same group.
    Category(Partition),
    /// How far apart two nodes' values are.
    Distance(&'a [f64]),
    /// A value for each pair, by column, with senders in the rows.
    Pairs(&'a [f64]),
}

/// Nodes that agree in some wide categories form a group. Those of one cell in it, and at one place
/// on the line, form a class.
struct Sheet {
    /// A bit for each of the wide categories.
    subset: usize,
    /// The class of each node. With a line, classes are numbered by group and then by place, so that
    /// a sweep reads memory in order.
    classes: Vec<u32>,
    /// The cell of each class.
    cells: Vec<u32>,
    groups: usize,
    /// The classes of each group.
    members: Members,
    /// With a line, the place of each class.
    places: Vec<f64>,
}

pub struct Covariates<'a> {
    terms: Vec<Term<'a>>,
    cells: Partition,
    /// A node of each cell.
    delegates: Vec<u32>,
    /// Positions among the terms.
    wide: Vec<usize>,
    line: Option<Line<'a>>,
    sheets: Vec<Sheet>,
}

impl<'a> Covariates<'a> {
    pub fn new(nodes: usize, terms: Vec<Term<'a>>) -> Result<Self> {
        crate::graph::load::tables(nodes, 0)?;
        let (mut numbers, mut categories) = (Vec::new(), Vec::new());
        for (at, term) in terms.iter().enumerate() {
            let fits = match term {
                Term::Category(groups) => groups.nodes() == nodes,
                Term::Distance(values) => values.len() == nodes,
                Term::Pairs(values) => values.len() == nodes * nodes,
            };
            require(fits, "A covariate must have one value per node, or per pair.")?;
            match term {
                Term::Category(groups) => categories.push((at, groups)),
                Term::Distance(values) => numbers.push((at, equal_values(values))),
                Term::Pairs(_) => numbers.push((at, Partition::singletons(nodes))),
            }
        }
        let (line, mut cells) = Line::choose(nodes, &terms, numbers);
        let (room, mut wide) = ((2 * cells.k()).clamp(FEW_CELLS, MAX_CELLS), Vec::new());
        categories.sort_by_key(|category| category.1.k());
        for (at, groups) in categories {
            match cells.crossed(groups) {
                finer if finer.k() <= room => cells = finer,
                _ => wide.push((at, groups)),
            }
        }
        if cells.k() > MAX_CELLS {
            return Err(Error::TooLarge(format!(
                "The numbers in `adjust` have {} distinct combinations, and the limit for several \
                 numbers is 5,000. Round all but one of them, cut() them, or leave some out.",
                cells.k()
            )));
        }
        if wide.len() > MAX_WIDE {
            return Err(Error::TooLarge(format!(
                "`adjust` has {} categories with many values, and the limit is {MAX_WIDE}. Leave \
                 some out, or join their rare values.",
                wide.len()
            )));
        }
        crate::graph::load::tables(nodes << wide.len(), cells.k())?;
        let sheet = |subset: usize| {
            let inside = wide.iter().enumerate().filter(|entry| subset >> entry.0 & 1 == 1);
            let groups = inside.fold(Partition::single(nodes), |all, (_, one)| all.crossed(one.1));
            let classes = groups.crossed(&cells);
            let classes = line.iter().fold(classes, |all, line| all.crossed(&line.places));
            let mut firsts = classes.firsts();
            line.iter().for_each(|line| line.sort(&groups, &mut firsts));
            Sheet {
                subset,
                classes: numbered(&classes, &firsts),
                cells: picked(cells.labels(), &firsts),
                groups: groups.k(),
                members: Members::new(&picked(groups.labels(), &firsts), groups.k()),
                places: line.as_ref().map_or(Vec::new(), |line| picked(line.values, &firsts)),
            }
        };
        let sheets = (0..1 << wide.len()).map(sheet).collect();
        let delegates = cells.firsts();
        let wide = wide.into_iter().map(|category| category.0).collect();
        Ok(Covariates { terms, cells, delegates, wide, line, sheets })
    }

    pub fn count(&self) -> usize {
        self.terms.len()
    }

    /// The numbers that one sum over all pairs keeps at hand.
    pub(crate) fn bulk(&self) -> f64 {
        (self.cells.k() as f64).powi(2) + (6 * self.sheets.len()) as f64 * self.cells.nodes() as f64
    }

    /// What a sweep along the line keeps for `k` communities.
    fn sweep_bytes(&self, k: usize) -> usize {
        self.line.as_ref().map_or(0, |_| k.saturating_mul(16 * self.cells.k()))
    }

    #[inline(always)]
    pub fn value(&self, term: usize, from: usize, to: usize) -> f64 {
        match &self.terms[term] {
            Term::Category(groups) => f64::from(groups.label(from) == groups.label(to)),
            Term::Distance(values) => (values[from] - values[to]).abs(),
            Term::Pairs(values) => values[to * self.cells.nodes() + from],
        }
    }
}

fn picked<T: Copy>(values: &[T], positions: &[u32]) -> Vec<T> {
    positions.iter().map(|&at| values[at as usize]).collect()
}

/// Each node's piece, numbered in the order of `firsts`, which has one node of each.
fn numbered(pieces: &Partition, firsts: &[u32]) -> Vec<u32> {
    let mut numbers = vec![0; pieces.k()];
    (0..).zip(firsts).for_each(|(number, &node)| numbers[pieces.label(node as usize)] = number);
    picked(&numbers, pieces.labels())
}

fn equal_values(values: &[f64]) -> Partition {
    let mut distinct = values.to_vec();
    distinct.sort_by(f64::total_cmp);
    Partition::new(values.iter().map(|value| distinct.partition_point(|other| other < value)))
}

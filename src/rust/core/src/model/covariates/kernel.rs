//! The multiplier of every pair, for given effects.

use super::{Covariates, Line, Sheet};

pub struct Kernel<'a> {
    pub(super) covariates: &'a Covariates<'a>,
    /// By pairs of cells, for all but the wide categories and the line.
    table: Vec<f64>,
    /// `exp(beta)` of each wide category.
    factors: Vec<f64>,
    /// The effect of the line.
    pub(super) slope: f64,
}

impl<'a> Kernel<'a> {
    pub fn new(covariates: &'a Covariates, effects: &[f64]) -> Self {
        let cells = &covariates.delegates;
        let mut table = vec![0.0; cells.len().pow(2)];
        let line = covariates.line.as_ref().map(|line| line.term);
        let tabled = |term: &usize| !covariates.wide.contains(term) && Some(*term) != line;
        for term in (0..effects.len()).filter(tabled) {
            for (row, &from) in table.chunks_mut(cells.len()).zip(cells) {
                for (sum, &to) in row.iter_mut().zip(cells) {
                    *sum += effects[term] * covariates.value(term, from as usize, to as usize);
                }
            }
        }
        table.iter_mut().for_each(|sum| *sum = sum.exp());
        let factors = covariates.wide.iter().map(|&term| effects[term].exp()).collect();
        Kernel { covariates, table, factors, slope: line.map_or(0.0, |term| effects[term]) }
    }

    /// Of the arc from `node` to `other` if `end` is 0, and of its reverse if that is 1.
    #[inline(always)]
    pub fn pair(&self, end: usize, node: usize, other: usize) -> f64 {
        let Covariates { cells, wide, line, .. } = self.covariates;
        let factor = |(&term, factor): (&usize, &f64)| {
            1.0 + (factor - 1.0) * self.covariates.value(term, node, other)
        };
        let factors: f64 = wide.iter().zip(&self.factors).map(factor).product();
        let along =
            |line: &Line| (self.slope * self.covariates.value(line.term, node, other)).exp();
        let factors = factors * line.as_ref().map_or(1.0, along);
        factors * self.entry(None, end, cells.labels()[node], cells.labels()[other])
    }

    /// The table's entry; times the value of the term `by`, which gives the derivative.
    #[inline(always)]
    pub(super) fn entry(&self, by: Option<usize>, end: usize, cell: u32, other: u32) -> f64 {
        let cells = &self.covariates.delegates;
        let [from, to] = if end == 0 { [cell, other] } else { [other, cell] }.map(|c| c as usize);
        let value = |term| self.covariates.value(term, cells[from] as usize, cells[to] as usize);
        self.table[from * cells.len() + to] * by.map_or(1.0, value)
    }

    /// A sheet's factor in the derivative `by` a term, and what is left of that for the table.
    pub(super) fn factor(&self, sheet: &Sheet, by: Option<usize>) -> (f64, Option<usize>) {
        let wide = &self.covariates.wide;
        let factor = |bit: usize| match (sheet.subset >> bit & 1 == 1, by == Some(wide[bit])) {
            (true, true) => self.factors[bit],
            (true, false) => self.factors[bit] - 1.0,
            (false, derived) => f64::from(!derived),
        };
        ((0..wide.len()).map(factor).product(), by.filter(|term| !wide.contains(term)))
    }

    /// The matrix of all multipliers, loops included, times `rows`.
    pub fn times<const N: usize>(&self, end: usize, rows: &[[f32; N]]) -> Vec<[f32; N]> {
        let mut result = vec![[0.0; N]; rows.len()];
        for sheet in &self.covariates.sheets {
            let (factor, mut sums) =
                (self.factor(sheet, None).0, vec![[0.0; N]; sheet.cells.len()]);
            for (row, &class) in rows.iter().zip(&sheet.classes) {
                (0..N).for_each(|at| sums[class as usize][at] += f64::from(row[at]));
            }
            let reach = self.reach(sheet, end, &sums);
            for (row, &class) in result.iter_mut().zip(&sheet.classes) {
                (0..N).for_each(|at| row[at] += (factor * reach[class as usize][at]) as f32);
            }
        }
        result
    }

    /// For each class, the `sums` of the classes of its group, times their multipliers.
    fn reach<const N: usize>(&self, sheet: &Sheet, end: usize, sums: &[[f64; N]]) -> Vec<[f64; N]> {
        let mut reach = vec![[0.0; N]; sums.len()];
        let mut add = |class: usize, _: &[u32], parts: &[f64], factor: f64| {
            (0..N).for_each(|at| reach[class][at] += factor * parts[at]);
        };
        if self.covariates.line.is_some() {
            self.sweep((sheet, N), (None, end), |class| (0..).zip(sums[class]), &mut add);
            return reach;
        }
        for classes in (0..sheet.groups).map(|group| sheet.members.of(group)) {
            for class in classes.iter().map(|&class| class as usize) {
                let mut total = [0.0; N];
                for other in classes.iter().map(|&other| other as usize) {
                    let entry = self.entry(None, end, sheet.cells[class], sheet.cells[other]);
                    (0..N).for_each(|at| total[at] += entry * sums[other][at]);
                }
                add(class, &[], &total, 1.0);
            }
        }
        reach
    }
}

//! Rows to columns of node ids and numbers.

use super::names::Names;
use super::{quoted, Dialect, Numbers, Row};
use crate::{Error, Monitor, Result};
use std::ops::RangeInclusive;

/// Which fields to read, counted from 0.
pub struct Layout {
    pub skip: usize,
    /// How many fields a row may have.
    pub widths: RangeInclusive<usize>,
    pub ids: Vec<usize>,
    pub values: Vec<usize>,
    /// A column that is not read, but whose zeros are counted.
    pub watched: Option<usize>,
    pub numbers: Numbers,
    pub cells: Cells,
}

/// What a field among the `values` may hold besides a number. One beyond the end of a short row
/// always reads as minus infinity, which stands for a blank.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cells {
    Numbers,
    /// Also a blank, or `NA`, which reads as NaN.
    Gaps,
    /// The same, and on the diagonal, any mark; it too reads as NaN.
    Matrix,
}

/// Cells by row.
#[derive(Default)]
pub struct Table<'a> {
    pub names: Names<'a>,
    /// Positions in `names`.
    pub ids: Vec<u32>,
    pub values: Vec<f64>,
    pub rows: usize,
    /// The zeros of the watched column.
    pub zeros: usize,
    /// The lines that were guessed to be comments, and the first that has the fields of a row.
    pub comments: usize,
    pub doubtful_line: Option<usize>,
}

pub fn read_table<'a>(
    text: &'a str,
    dialect: &Dialect,
    layout: &Layout,
    monitor: &Monitor,
) -> Result<Table<'a>> {
    monitor.begin("Reading", 0);
    let mut table = Table::default();
    dialect.each_line(text, layout.skip, |row| {
        monitor.check_often()?;
        if row.line % 100_000 == 0 {
            monitor.advance();
        }
        let fits = layout.widths.contains(&row.fields.len());
        if row.comment || row.marked && !fits {
            table.comments += 1;
            table.doubtful_line = table.doubtful_line.or(fits.then_some(row.line));
        } else {
            table
                .push(row, layout)
                .map_err(|problem| Error::Invalid(format!("Line {} {problem}", row.line)))?;
        }
        Ok(true)
    })?;
    Ok(table)
}

impl<'a> Table<'a> {
    fn push(&mut self, row: &Row<'a>, layout: &Layout) -> std::result::Result<(), String> {
        let shown = || quoted(&row.fields.join(" | "));
        if row.unclosed_quote {
            return Err(format!(
                "opens a quote and does not close it: {}. Correct that line.",
                shown()
            ));
        }
        if !layout.widths.contains(&row.fields.len()) {
            return Err(format!(
                "has {} field(s) where {} are expected: {}. Correct that line, or set `sep`, \
                 `skip` or `comment`; if each row is a node and its neighbours, set \
                 `format = \"adjlist\"`.",
                row.fields.len(),
                layout.widths.end(),
                shown()
            ));
        }
        for &column in &layout.ids {
            let Some(id) = row.fields.get(column).filter(|id| !id.is_empty()) else {
                return Err(format!("lacks a node: {}. Fill it in or delete the line.", shown()));
            };
            self.ids.push(self.names.position(id.clone()));
        }
        for &column in &layout.values {
            let Some(value) = self.cell(row, column, layout) else {
                return Err(format!(
                    "has {} where a number should be. Correct it (0 means no edge), or set \
                     `dec`, `header` or `columns`.",
                    quoted(&row.fields[column])
                ));
            };
            self.values.push(value);
        }
        let watched = layout.watched.and_then(|column| row.fields.get(column));
        self.zeros +=
            usize::from(watched.and_then(|field| layout.numbers.parse(field)) == Some(0.0));
        self.rows += 1;
        Ok(())
    }

    fn cell(&self, row: &Row, column: usize, layout: &Layout) -> Option<f64> {
        let Some(field) = row.fields.get(column) else { return Some(f64::NEG_INFINITY) };
        let lenient = layout.cells != Cells::Numbers;
        if lenient && field.is_empty() {
            return Some(f64::NEG_INFINITY);
        }
        layout.numbers.parse(field).filter(|&value| value != f64::NEG_INFINITY).or_else(|| {
            let gap = ["NA", "NaN", "N/A"].iter().any(|word| field.eq_ignore_ascii_case(word));
            let diagonal = layout.cells == Cells::Matrix && column == layout.values[0] + self.rows;
            (lenient && gap || diagonal).then_some(f64::NAN)
        })
    }
}

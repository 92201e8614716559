//! Rows to columns of node ids and numbers.

use super::{quoted, Dialect, Names, Numbers, Row, Texts};
use crate::memory::Grow;
use crate::{Error, Monitor, Result};
use std::borrow::Cow;
use std::ops::RangeInclusive;

/// Which fields to read, counted from 0.
pub struct Layout {
    pub skip: usize,
    /// How many fields a row may have.
    pub widths: RangeInclusive<usize>,
    pub ids: Vec<usize>,
    pub values: Vec<usize>,
    /// Columns of text that may be blank.
    pub labels: Vec<usize>,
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

/// Cells by column for ids and labels, and by row for values.
#[derive(Default)]
pub struct Table {
    /// The distinct ids, sorted.
    pub names: Texts,
    /// Positions in `names`.
    pub ids: Vec<Vec<u32>>,
    pub values: Vec<f64>,
    /// Each column's distinct texts, and positions in those.
    pub labels: Vec<(Names, Vec<u32>)>,
    pub rows: usize,
    /// The zeros of the watched column.
    pub zeros: usize,
    /// The lines that were guessed to be comments, and the first that has the fields of a row.
    pub comments: usize,
    pub doubtful_line: Option<usize>,
    /// The first line with a value that is blank or `NA`.
    pub gap_line: Option<usize>,
    /// The line with too few or too many fields, at which reading stopped.
    pub misfit_line: Option<usize>,
}

pub fn read_table(
    text: &str,
    dialect: &Dialect,
    layout: &Layout,
    monitor: &Monitor,
) -> Result<Table> {
    monitor.begin("Reading", 0);
    let mut table = Table::default();
    table.ids.resize_with(layout.ids.len(), Vec::new);
    table.labels.resize_with(layout.labels.len(), Default::default);
    let mut ids = Ids::default();
    dialect.each_line(text, layout.skip, |row| {
        monitor.check_often()?;
        if row.line % 100_000 == 0 {
            monitor.advance();
        }
        let width = row.fields.len();
        let fits = layout.widths.contains(&width);
        if row.comment || row.marked && !fits {
            table.comments += 1;
            table.doubtful_line = table.doubtful_line.or(fits.then_some(row.line));
        } else if fits
            || row.unclosed_quote
            || width < *layout.widths.start() && row.written >= *layout.widths.start()
        {
            table.push(row, layout, &mut ids)?;
        } else {
            table.misfit_line = Some(row.line);
        }
        Ok(table.misfit_line.is_none())
    })?;
    table.look_up(&mut ids)?;
    let places;
    (table.names, places) = ids.seen.into_sorted()?;
    table.ids.iter_mut().flatten().for_each(|id| *id = places[*id as usize]);
    Ok(table)
}

/// Ids wait in batches, while the memory that will number them is fetched.
#[derive(Default)]
struct Ids<'a> {
    seen: Names,
    waiting: Vec<Cow<'a, str>>,
}

impl Table {
    fn look_up(&mut self, Ids { seen, waiting }: &mut Ids) -> Result<()> {
        for (id, column) in waiting.drain(..).zip((0..self.ids.len()).cycle()) {
            self.ids[column].try_push(seen.position(&id)?)?;
        }
        Ok(())
    }

    fn push<'a>(&mut self, row: &Row<'a>, layout: &Layout, ids: &mut Ids<'a>) -> Result<()> {
        let fault = |problem: &str, remedy: &str| {
            let shown = quoted(&row.fields[..row.fields.len().min(30)].join(" | "));
            Error::from(format!("Line {} {problem}: {shown}. {remedy}.", row.line))
        };
        if row.unclosed_quote {
            return Err(fault("opens a quote and does not close it", "Correct that line"));
        }
        if ids.waiting.len() >= 128 {
            self.look_up(ids)?;
        }
        for &column in &layout.ids {
            let Some(id) = row.fields.get(column).filter(|id| !id.is_empty()) else {
                return Err(fault("lacks a node", "Fill it in or delete the line"));
            };
            ids.seen.expect(id);
            ids.waiting.push(id.clone());
        }
        for ((texts, places), &column) in self.labels.iter_mut().zip(&layout.labels) {
            places.try_push(texts.position(row.fields.get(column).map_or("", AsRef::as_ref))?)?;
        }
        for &column in &layout.values {
            let Some(value) = self.cell(row, column, layout) else {
                let (line, field) = (row.line, quoted(&row.fields[column]));
                return Err(format!(
                    "Line {line} has {field} where a number should be. Correct it (0 means no \
                     edge), or set `dec`, `header` or `columns`."
                )
                .into());
            };
            if value.is_nan() || value == f64::NEG_INFINITY {
                self.gap_line.get_or_insert(row.line);
            }
            self.values.try_push(value)?;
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

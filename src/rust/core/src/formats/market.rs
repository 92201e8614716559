//! Matrix Market: a banner, a line of sizes, and then entries with their coordinates or an array
//! of all of them, column by column.

use super::ties::{weight, Tie, Ties};
use super::{broken_promise, numbered, on_line, stated_count};
use crate::text::{lines, quoted, Dialect};
use crate::{Monitor, Result};
use std::borrow::Cow;

#[derive(Default)]
struct Reader {
    network: Ties,
    sparse: bool,
    pattern: bool,
    symmetric: bool,
    /// The rows, the columns and the entries, once their line has been read.
    size: Option<[usize; 3]>,
    entries: usize,
    /// The row and the column of an array's next entry.
    next: (usize, usize),
}

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    let mut reader = Reader::new(lines(text.trim_start()).next().unwrap_or(""))?;
    Dialect { separator: None, comments: Some("%".into()) }.each_row(text, 0, |row| {
        monitor.check_often()?;
        reader.read(&row.fields).map(|()| true).map_err(|problem| on_line(row.line, problem))
    })?;
    let [.., promised] =
        reader.size.ok_or("It ends before its line of sizes. Get a whole copy.")?;
    if reader.entries != promised {
        return Err(broken_promise(promised, "entries", reader.entries));
    }
    let mut network = reader.network;
    let has = |upper: bool| {
        network.ties.iter().any(|tie| tie.from != tie.to && (tie.from < tie.to) == upper)
    };
    if reader.symmetric && has(true) && has(false) {
        network.average_repeats(|_| true, "took a pair that stands in both triangles once")?;
    }
    Ok(vec![network])
}

/// Fortran writes 1.5D+00.
fn value(field: &str) -> Result<f64> {
    weight(field).or_else(|error| field.replace(['D', 'd'], "e").parse().map_err(|_| error))
}

impl Reader {
    fn new(banner: &str) -> Result<Self> {
        // The Network Repository writes one percent sign where the standard has two.
        let words = banner.trim_start_matches('%').split_whitespace().take(6);
        let words: Vec<_> = words.map(str::to_ascii_lowercase).collect();
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["matrixmarket", "matrix", layout @ ("coordinate" | "array"), field @ ("real" | "double" | "integer" | "unsigned-integer" | "pattern"), shape @ ("general" | "symmetric")] => {
                Ok(Reader {
                    sparse: layout == "coordinate",
                    pattern: field == "pattern",
                    symmetric: shape == "symmetric",
                    ..Reader::default()
                })
            }
            _ => Err(format!(
                "Its first line is {}. Export a real, integer or pattern matrix that is general \
                 or symmetric.",
                quoted(banner)
            )
            .into()),
        }
    }

    fn read(&mut self, fields: &[Cow<str>]) -> Result<()> {
        let Some([rows, columns, promised]) = self.size else { return self.read_size(fields) };
        let width = if self.sparse { 3 - usize::from(self.pattern) } else { 1 };
        if fields.len() != width {
            return Err(
                format!("has {} field(s) where its banner asks for {width}", fields.len()).into()
            );
        }
        self.entries += 1;
        let (row, column) = if self.sparse {
            (numbered(&fields[0], rows)?, numbered(&fields[1], columns)?)
        } else {
            let (row, column) = self.next;
            let top = if self.symmetric { column + 1 } else { 0 };
            self.next = if row + 1 < rows { (row + 1, column) } else { (top, column + 1) };
            (row as u32, column as u32)
        };
        let first = self.network.rows as u32;
        let mut tie = Tie::new(row, column.wrapping_add(first), self.symmetric || first > 0);
        if width != 2 {
            tie = tie.weighing(value(&fields[width - 1])?);
        }
        if self.entries <= promised && (self.sparse || tie.weight != 0.0) {
            self.network.add(tie)?;
        }
        Ok(())
    }

    fn read_size(&mut self, fields: &[Cow<str>]) -> Result<()> {
        let size: Option<Vec<_>> = fields.iter().take(4).map(|field| stated_count(field)).collect();
        let [rows, columns, entries] = match (self.sparse, &size.unwrap_or_default()[..]) {
            (true, &[rows, columns, entries]) => [rows, columns, entries],
            (false, &[rows, columns]) if self.symmetric => {
                [rows, columns, rows.saturating_mul(rows + 1) / 2]
            }
            (false, &[rows, columns]) => [rows, columns, rows.saturating_mul(columns)],
            _ => return Err("should give the numbers of rows and columns, and is damaged".into()),
        };
        if self.symmetric && rows != columns {
            return Err(
                format!("gives the size {rows} x {columns}, which cannot be symmetric").into()
            );
        }
        self.size = Some([rows, columns, entries]);
        self.network.rows = if rows == columns { 0 } else { rows };
        self.network.nodes = self.network.rows + columns;
        self.network.numbered_apart = true;
        Ok(())
    }
}

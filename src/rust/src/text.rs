//! Delimited text.

use crate::convert::{count, field, flag, text, unsigned};
use crate::job::respond;
use crate::vectors::{doubles, flags, integers, positions, strings};
use clbic_core::memory::{collected, Grow};
use clbic_core::text::{order_ids, read_table, Cells, Dialect, Layout, Names, Numbers, Texts};
use clbic_core::{Error, Result};
use extendr_api::prelude::*;

fn dialect(dialect: &List) -> Dialect {
    Dialect {
        separator: text(dialect, "sep").chars().next(),
        comments: field(dialect, "comment").as_str().map(str::to_owned),
    }
}

fn numbers(format: &List) -> Numbers {
    Numbers {
        decimal: if text(format, "dec") == "," { ',' } else { '.' },
        grouped: flag(format, "grouped"),
    }
}

pub fn decoded(bytes: &[u8]) -> Result<&str> {
    std::str::from_utf8(bytes)
        .map_err(|_| Error::Invalid("The text is not valid UTF-8. Set `encoding`.".into()))
}

#[extendr]
fn rs_is_utf8(bytes: &[u8]) -> bool {
    decoded(bytes).is_ok()
}

// The first `most` rows, or fewer once they hold `most_fields` fields.
#[extendr]
fn rs_rows(bytes: &[u8], options: List, most: f64, most_fields: f64, job: List) -> List {
    respond(&job, |job| {
        let (text, dialect, skip) = (decoded(bytes)?, dialect(&options), count(&options, "skip"));
        let keep = flag(&options, "keep");
        let (mut fields, mut rows) = (Texts::default(), Vec::new());
        job.run(|monitor| {
            dialect.each_row(text, skip, |row| {
                monitor.check_often()?;
                row.fields.iter().filter(|_| keep).try_for_each(|field| fields.push(field))?;
                rows.try_push((
                    [row.fields.len(), row.written, row.line].map(|n| n as i32),
                    row.marked,
                ))?;
                Ok((rows.len() as f64) < most && (fields.len() as f64) < most_fields)
            })
        })?;
        let counts = |at: usize| integers(rows.iter().map(|row| row.0[at]));
        Ok(list!(
            fields = strings(fields.iter()),
            widths = counts(0),
            written = counts(1),
            lines = counts(2),
            marked = flags(rows.iter().map(|row| row.1))
        ))
    })
}

#[extendr]
fn rs_table(bytes: &[u8], options: List, job: List) -> List {
    respond(&job, |job| {
        let columns = |name: &str| {
            unsigned(&field(&options, name)).iter().map(|&column| column as usize - 1).collect()
        };
        let layout = Layout {
            skip: count(&options, "skip"),
            widths: count(&options, "fewest")..=count(&options, "width"),
            ids: columns("ids"),
            values: columns("values"),
            labels: columns("labels"),
            watched: unsigned(&field(&options, "watched"))
                .first()
                .map(|&column| column as usize - 1),
            numbers: numbers(&options),
            cells: match text(&options, "cells").as_str() {
                "gaps" => Cells::Gaps,
                "matrix" => Cells::Matrix,
                _ => Cells::Numbers,
            },
        };
        let (text, dialect) = (decoded(bytes)?, dialect(&options));
        let table = job.run(|monitor| read_table(text, &dialect, &layout, monitor))?;
        let label = |(texts, at): &(Names, Vec<u32>)| {
            list!(texts = strings(texts.list.iter()), at = positions(at))
        };
        let line = |line: Option<usize>| line.map(|line| line as i32);
        // The names come last, since many strings slow each collection that a long vector starts.
        Ok(list!(
            ids = table.ids.iter().map(|ids| positions(ids)).collect::<List>(),
            labels = table.labels.iter().map(label).collect::<List>(),
            values = doubles(table.values.iter().copied()),
            names = strings(table.names.iter()),
            rows = table.rows as f64,
            zeros = table.zeros as f64,
            comments = table.comments as f64,
            doubtful_line = line(table.doubtful_line),
            gap_line = line(table.gap_line),
            misfit_line = line(table.misfit_line)
        ))
    })
}

// NaN for what is no number.
#[extendr]
fn rs_numbers(fields: Strings, format: List, job: List) -> List {
    let numbers = numbers(&format);
    let parse = |at: usize| numbers.parse(fields[at].as_ref()).unwrap_or(f64::NAN);
    respond(&job, |_| Ok(doubles((0..fields.len()).map(parse))))
}

#[extendr]
fn rs_order_ids(ids: Strings, job: List) -> List {
    respond(&job, |_| {
        let bytes = collected((0..ids.len()).map(|at| AsRef::<str>::as_ref(&ids[at]).as_bytes()))?;
        Ok(positions(&order_ids(&bytes)?))
    })
}

extendr_module! {
    mod text;
    fn rs_order_ids;
    fn rs_is_utf8;
    fn rs_rows;
    fn rs_table;
    fn rs_numbers;
}

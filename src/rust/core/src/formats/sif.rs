//! Cytoscape's simple interactions: a node, a relation, and any number of other nodes.

use super::builder::Builder;
use super::on_line;
use super::ties::{Tie, Ties};
use crate::text::Dialect;
use crate::{Monitor, Result};
use std::borrow::Cow;

/// Unless a `separator` is given, tabs part the fields if there are any, and otherwise spaces.
pub(super) fn parse(
    text: &str,
    separator: Option<char>,
    skip: usize,
    monitor: &Monitor,
) -> Result<Vec<Ties>> {
    let separator = separator.or(text.contains('\t').then_some('\t')).filter(|&c| c != ' ');
    let mut graph = Builder::default();
    Dialect { separator, comments: Some(String::new()) }.each_row(text, skip, |row| {
        monitor.check_often()?;
        read(&row.fields, &mut graph).map(|()| true).map_err(|problem| on_line(row.line, problem))
    })?;
    let mut network = graph.finish_sorted()?;
    network.average_repeats(|_| true, "took a tie that its relation lists twice once")?;
    Ok(vec![network])
}

fn read(fields: &[Cow<str>], graph: &mut Builder) -> Result<()> {
    if fields.iter().enumerate().any(|(at, field)| at != 1 && field.is_empty()) {
        return Err("lacks a node".into());
    }
    let from = graph.mention(&fields[0])?;
    match fields {
        [_] => Ok(()),
        [_, _] => Err("has two fields, where SIF has a node, a relation and a node".into()),
        _ => fields[2..].iter().try_for_each(|to| {
            let relation = graph.network.relations.position(&fields[1])?;
            let tie = Tie { relation, ..Tie::new(from, graph.mention(to)?, false) };
            graph.network.add(tie).map(drop)
        }),
    }
}

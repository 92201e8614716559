//! The edge lists of NetworkX: two nodes, which may be tuples, then a Python dictionary of
//! attributes, a weight or nothing.

use super::builder::Builder;
use super::on_line;
use super::ties::{Tie, Ties};
use crate::text::{lines, quoted};
use crate::{Monitor, Result};

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    let (mut graph, mut first) = (Builder::default(), None);
    for (index, line) in lines(text).map(str::trim).enumerate() {
        monitor.check_often()?;
        let is_comment = line.starts_with('#') && !line.ends_with('}');
        if !line.is_empty() && !is_comment {
            let braced = *first.get_or_insert(line.ends_with('}'));
            read_edge(line, braced, &mut graph).map_err(|problem| on_line(index + 1, problem))?;
        }
    }
    Ok(vec![graph.finish_sorted()?])
}

fn read_edge(line: &str, braced: bool, graph: &mut Builder) -> Result<()> {
    let last = if braced { "a dictionary" } else { "perhaps a weight" };
    let unlike = || format!("is not two nodes and {last}: {}", quoted(line));
    let (head, dictionary) = match braced {
        true => line.strip_suffix('}').and_then(|line| line.split_once('{')).ok_or_else(unlike)?,
        false => (line, ""),
    };
    // Whatever parts the dictionary from the nodes also parts those.
    let head = head.trim_end_matches(' ');
    let parts = |&c: &char| match braced {
        true => head.ends_with(c),
        false => top_level(head, c, false).nth(1).is_some(),
    };
    let separator = ",;|\t".chars().find(parts).unwrap_or(' ');
    let mut fields = top_level(head, separator, false).filter(|field| !field.is_empty());
    let ends = (fields.next(), fields.next());
    let weight = if braced { None } else { fields.next() };
    let ((Some(from), Some(to)), None) = (ends, fields.next()) else { return Err(unlike().into()) };
    let tie = Tie::new(graph.mention(from)?, graph.mention(to)?, false);
    let tie = graph.network.add(tie)?;
    let entries = top_level(dictionary, ',', true).filter_map(|entry| entry.split_once(':'));
    for (key, value) in entries.chain(weight.map(|weight| ("weight", weight))) {
        // NumPy writes its numbers as np.float64(0.5).
        let call = value.rsplit_once('(').filter(|_| value.ends_with(')'));
        let value = call.map_or(value, |(_, inner)| inner.trim_end_matches(')'));
        let [key, value] = [key, value].map(|text| text.trim().trim_matches(['\'', '"']));
        graph.network.describe_tie(tie, key, value)?;
    }
    Ok(())
}

/// Splits at each `separator` outside brackets and, if there are `strings`, outside those.
fn top_level(text: &str, separator: char, strings: bool) -> impl Iterator<Item = &str> {
    let (mut depth, mut quote, mut escaped) = (0usize, None, false);
    let splits = move |c: char| {
        match quote {
            Some(_) if escaped || c == '\\' => escaped = !escaped,
            Some(open) => quote = Some(open).filter(|_| c != open),
            None if strings && (c == '\'' || c == '"') => quote = Some(c),
            None if "([{".contains(c) => depth += 1,
            None if ")]}".contains(c) => depth = depth.saturating_sub(1),
            None => return depth == 0 && c == separator,
        }
        false
    };
    text.split(splits).map(str::trim)
}

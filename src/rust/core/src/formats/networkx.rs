//! The default edge list of NetworkX: two nodes, then a Python dictionary of attributes.

use super::ties::{weigh, Builder, Tie, Ties};
use super::{on_line, Parsed};
use crate::text::{lines, quoted};
use crate::{Monitor, Result};

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    let mut graph = Builder::default();
    for (index, line) in lines(text).map(str::trim).enumerate() {
        monitor.check_often()?;
        let is_comment = line.starts_with('#') && !line.ends_with('}');
        if !line.is_empty() && !is_comment {
            read_edge(line, &mut graph).map_err(|problem| on_line(index + 1, problem))?;
        }
    }
    Ok(vec![Ties { undeclared: Vec::new(), ..graph.finish() }])
}

fn read_edge(line: &str, graph: &mut Builder) -> Parsed<()> {
    let unlike = || format!("is not two nodes and a dictionary: {}", quoted(line));
    let (head, dictionary) =
        line.strip_suffix('}').and_then(|line| line.split_once('{')).ok_or_else(unlike)?;
    // Whatever parts the dictionary from the nodes also parts those.
    let head = head.trim_end_matches(' ');
    let separator = head.chars().next_back().filter(|c| ",;|\t".contains(*c)).unwrap_or(' ');
    let ends: Vec<&str> = top_level(head, separator, false).filter(|end| !end.is_empty()).collect();
    let [from, to] = ends[..] else { return Err(unlike()) };
    let mut tie = Tie::new(graph.mention(from), graph.mention(to), false);
    for (key, value) in top_level(dictionary, ',', true).filter_map(|entry| entry.split_once(':')) {
        // NumPy writes its numbers as np.float64(0.5).
        let value = value.rsplit_once('(').map_or(value, |(_, inner)| inner.trim_end_matches(')'));
        let [key, value] = [key, value].map(|text| text.trim().trim_matches(['\'', '"']));
        weigh(&mut tie.weights, key, value)?;
    }
    graph.network.ties.push(tie);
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

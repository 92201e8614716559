//! Infomap's input: a list of links with optional weights, perhaps under headings like Pajek's.
//! Unlike there, ids need not run from 1, or be declared.

use super::builder::Builder;
use super::ties::{weight, Tie, Ties};
use super::{on_line, stated_count};
use crate::memory::Grow;
use crate::text::{quoted, Dialect, Names, Row};
use crate::{Monitor, Result};
use std::borrow::Cow;

const OWN_SECTIONS: [&str; 8] =
    ["links", "bipartite", "multilayer", "multiplex", "intra", "inter", "states", "contexts"];

#[derive(Default)]
struct Reader {
    graph: Builder,
    /// The last heading, in lower case.
    section: String,
    /// The number of nodes that the heading of their list gives.
    promised: Option<usize>,
    /// The id of the first node of the second mode.
    first_column: Option<u64>,
    /// Links join states, if there are any, and each of those belongs to a node.
    states: Names,
    state_nodes: Vec<u32>,
}

pub(super) fn has_own_section(text: &str) -> bool {
    memchr::memchr_iter(b'*', text.as_bytes()).any(|at| {
        let word = text[at + 1..].split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or("");
        (at == 0 || text[..at].ends_with(['\n', '\r']))
            && OWN_SECTIONS.iter().any(|own| word.eq_ignore_ascii_case(own))
    })
}

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    read(text, monitor)?.finish()
}

/// A file that looks like Pajek's, if it declares each id that it uses, and as many as it says.
pub(super) fn parse_declared(text: &str, monitor: &Monitor) -> Option<Result<Vec<Ties>>> {
    let reader = read(text, monitor).ok()?;
    let whole = reader.promised == Some(reader.graph.ids.list.iter().count());
    (whole && reader.graph.undeclared().next().is_none() && !reader.graph.network.ties.is_empty())
        .then(|| reader.finish())
}

fn read(text: &str, monitor: &Monitor) -> Result<Reader> {
    let mut reader = Reader::default();
    Dialect { separator: None, comments: Some("#%".into()) }.each_row(text, 0, |row| {
        monitor.check_often()?;
        reader.read(row).map(|()| true).map_err(|problem| on_line(row.line, problem))
    })?;
    Ok(reader)
}

impl Reader {
    fn finish(mut self) -> Result<Vec<Ties>> {
        let is_row = |id: &&str| id.parse().is_ok_and(|id: u64| Some(id) < self.first_column);
        self.graph.network.rows = self.graph.ids.list.iter().filter(is_row).count();
        Ok(vec![self.graph.finish_sorted()?])
    }

    fn read(&mut self, row: &Row) -> Result<()> {
        let fields = &row.fields[..];
        if let Some(heading) = fields[0].strip_prefix('*') {
            return self.begin(heading, fields.get(1));
        }
        match (self.section.as_str(), fields) {
            ("vertices" | "nodes", [id, rest @ ..]) => {
                let node = self.graph.declare(id)?;
                let name = row.between_quotes().or(rest.first().cloned());
                name.map_or(Ok(()), |name| self.graph.network.describe_node(node, "label", &name))
            }
            ("contexts", _) => Ok(()),
            ("states", [state, node, ..]) => {
                if self.states.position(state)? as usize != self.state_nodes.len() {
                    return Err(
                        format!("declares the state {} a second time", quoted(state)).into()
                    );
                }
                self.graph.network.note("took each state for its node");
                self.state_nodes.try_push(self.graph.mention(node)?)
            }
            ("intra", [layer, from, to, rest @ ..]) => self.link([from, to], layer, rest),
            ("multilayer" | "multiplex", [layer, from, other, to, rest @ ..]) if layer == other => {
                self.link([from, to], layer, rest)
            }
            ("multilayer" | "multiplex", [layer, from, other, to, rest @ ..]) if from != to => {
                self.link([from, to], &format!("{layer}-{other}"), rest)
            }
            ("multilayer" | "multiplex", [_, _, _, _, ..]) | ("inter", _) => {
                self.graph.network.note(COUPLINGS);
                Ok(())
            }
            ("" | "links" | "edges" | "arcs" | "bipartite", [from, to, rest @ ..]) => {
                self.link([from, to], "", rest)
            }
            _ => Err("has too few fields for its section".into()),
        }
    }

    fn begin(&mut self, heading: &str, argument: Option<&Cow<str>>) -> Result<()> {
        self.section = heading.to_ascii_lowercase();
        let section = self.section.as_str();
        if !OWN_SECTIONS.contains(&section)
            && !["vertices", "nodes", "edges", "arcs"].contains(&section)
        {
            return Err(format!("starts a section {}, which is not read", quoted(heading)).into());
        }
        if section == "vertices" || section == "nodes" {
            self.promised = argument.and_then(|count| stated_count(count));
        }
        if section == "bipartite" {
            let first = argument.and_then(|id| id.parse().ok());
            self.first_column = Some(first.ok_or("does not give the first id of the second mode")?);
        }
        Ok(())
    }

    fn node(&mut self, id: &str) -> Result<u32> {
        if self.state_nodes.is_empty() {
            return self.graph.mention(id);
        }
        let node = self.state_nodes.get(self.states.position(id)? as usize).copied();
        node.ok_or_else(|| format!("has the state {}, which is not declared", quoted(id)).into())
    }

    fn link(&mut self, [from, to]: [&str; 2], layer: &str, rest: &[Cow<str>]) -> Result<()> {
        let mutual = self.section == "edges" || self.section == "bipartite";
        let relation = self.graph.network.relations.position(layer)?;
        let tie = Tie { relation, ..Tie::new(self.node(from)?, self.node(to)?, mutual) };
        let tie = match rest {
            [] => tie,
            [stated] => tie.weighing(weight(stated)?),
            _ => return Err("has more than a link and its weight".into()),
        };
        self.graph.network.add(tie).map(drop)
    }
}

pub(super) const COUPLINGS: &str = "passed over the links of nodes to themselves in other layers";

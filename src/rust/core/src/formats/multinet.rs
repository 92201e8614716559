//! The .mpx files of multinet: sections of comma-separated rows. Actors are the nodes, and layers
//! the relations.

use super::builder::Builder;
use super::infomap::COUPLINGS;
use super::on_line;
use super::ties::{Column, Tie, Ties};
use crate::memory::Grow;
use crate::text::{quoted, Dialect, Names};
use crate::{Monitor, Result};
use std::borrow::Cow;

const SECTIONS: [&str; 11] = [
    "VERSION",
    "TYPE",
    "LAYERS",
    "ACTORS",
    "VERTICES",
    "NODES",
    "EDGES",
    "ACTOR ATTRIBUTES",
    "VERTEX ATTRIBUTES",
    "NODE ATTRIBUTES",
    "EDGE ATTRIBUTES",
];

/// What may be said of a layer, in any order. It is undirected by default.
const LAYER_WORDS: [&str; 5] = ["directed", "undirected", "loops", "no loops", "no_loops"];

#[derive(Default)]
struct Reader {
    graph: Builder,
    /// Whether an edge names a layer for each of its ends.
    multilayer: bool,
    /// For each layer that is declared, whether it is directed.
    layers: Names,
    directed: Vec<bool>,
    /// The names of the edges' attributes, each owned by a layer or by `EVERY_LAYER`.
    attributes: Column,
}

const EVERY_LAYER: u32 = u32::MAX;
/// Every edge looks through all attributes, so many of them would take quadratic time.
const MAX_ATTRIBUTES: usize = 10_000;

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    let mut reader = Reader::default();
    // Declarations may stand below the edges that they describe.
    each_entry(text, monitor, |section, fields| reader.declare(section, fields))?;
    each_entry(text, monitor, |section, fields| match section {
        "ACTORS" | "VERTICES" | "NODES" => reader.graph.mention(actor(&fields[0])?).map(drop),
        "EDGES" => reader.edge(fields),
        _ => Ok(()),
    })?;
    let mut network = reader.graph.finish_sorted()?;
    network.average_repeats(|_| true, "took an edge that its layer lists twice once")?;
    Ok(vec![network])
}

fn each_entry(
    text: &str,
    monitor: &Monitor,
    mut visit: impl FnMut(&str, &[Cow<str>]) -> Result<()>,
) -> Result<()> {
    let mut section = "EDGES";
    Dialect { separator: Some(','), comments: Some(String::new()) }.each_row(text, 0, |row| {
        monitor.check_often()?;
        let first = &row.fields[0];
        let heading = first.strip_prefix('#').filter(|_| row.fields.len() == 1);
        let outcome = if let Some(heading) = heading {
            // `#TYPE multiplex` has its value on the same line.
            let heading = heading.split("--").next().unwrap_or("").trim().to_ascii_uppercase();
            let known = SECTIONS.iter().find(|known| {
                heading.split(' ').take(known.split(' ').count()).eq(known.split(' '))
            });
            let unknown = || format!("starts a section {}, which is not read", quoted(first));
            section = known.ok_or_else(|| on_line(row.line, unknown().into()))?;
            let value = heading[section.len()..].trim();
            if section == "TYPE" && !value.is_empty() {
                visit(section, &[value.into()])
            } else {
                Ok(())
            }
        } else if first.starts_with("--") {
            Ok(())
        } else {
            visit(section, &row.fields)
        };
        outcome.map(|()| true).map_err(|problem| on_line(row.line, problem))
    })
}

fn actor(name: &str) -> Result<&str> {
    Some(name).filter(|name| !name.is_empty()).ok_or_else(|| "lacks an actor".into())
}

/// The relation of the edges between two layers, whichever comes first.
fn between<'a>(from: &'a str, to: &str) -> Cow<'a, str> {
    if from == to {
        from.into()
    } else {
        format!("{}-{}", from.min(to), from.max(to)).into()
    }
}

impl Reader {
    fn layer(&mut self, name: &str) -> Result<u32> {
        let layer = self.layers.position(name)?;
        if layer as usize == self.directed.len() {
            self.directed.try_push(false)?;
        }
        Ok(layer)
    }

    fn declare(&mut self, section: &str, fields: &[Cow<str>]) -> Result<()> {
        let is = |field: &Cow<str>, word: &str| field.eq_ignore_ascii_case(word);
        match (section, fields) {
            ("TYPE", [kind]) if is(kind, "multiplex") || is(kind, "multilayer") => {
                self.multilayer = is(kind, "multilayer")
            }
            ("TYPE", _) => return Err("gives a type other than multiplex or multilayer".into()),
            ("LAYERS", _) => {
                let is_word = |field: &Cow<str>| LAYER_WORDS.iter().any(|word| is(field, word));
                let says = |word: &str| fields[1..].iter().any(|field| is(field, word));
                // A second name stands for the other end of edges between layers.
                let last = usize::from(fields.get(1).is_some_and(|field| !is_word(field)));
                let words = &fields[last + 1..];
                if let Some(odd) = words.iter().find(|field| !is_word(field)) {
                    return Err(
                        format!("says {} of a layer, which is not read", quoted(odd)).into()
                    );
                }
                if last == 1 && words.is_empty() && !self.multilayer {
                    return Err("does not say DIRECTED or UNDIRECTED".into());
                }
                if says("directed") && says("undirected") {
                    return Err("says both DIRECTED and UNDIRECTED".into());
                }
                let name = between(&fields[0], &fields[last]);
                let layer = self.layer(&name)?;
                self.directed[layer as usize] = says("directed");
                if fields[0] == fields[last] {
                    self.graph.network.relations.position(&name)?;
                }
            }
            ("EDGE ATTRIBUTES", _) if self.attributes.owners.len() == MAX_ATTRIBUTES => {
                return Err(format!("declares more than {MAX_ATTRIBUTES} attributes").into())
            }
            ("EDGE ATTRIBUTES", [name, _]) => self.attributes.set(EVERY_LAYER, name)?,
            ("EDGE ATTRIBUTES", [from, .., name, _]) => {
                let layer = self.layer(&between(from, &fields[fields.len() - 3]))?;
                self.attributes.set(layer, name)?
            }
            ("EDGE ATTRIBUTES", _) => return Err("is not an attribute and its type".into()),
            _ => {}
        }
        Ok(())
    }

    fn edge(&mut self, fields: &[Cow<str>]) -> Result<()> {
        let (from, to, layers, values) = match (self.multilayer, fields) {
            (false, [from, to, layer, values @ ..]) => (from, to, [layer, layer], values),
            (true, [from, first, to, second, values @ ..]) => (from, to, [first, second], values),
            _ => return Err("is not two actors and their layer".into()),
        };
        let ends = (self.graph.mention(actor(from)?)?, self.graph.mention(actor(to)?)?);
        if layers[0] != layers[1] && from == to {
            self.graph.network.note(COUPLINGS);
            return Ok(());
        }
        let name = between(layers[0], layers[1]);
        let layer = self.layer(&name)?;
        let network = &mut self.graph.network;
        let tie = Tie::new(ends.0, ends.1, !self.directed[layer as usize]);
        let relation = network.relations.position(&name)?;
        let tie = network.add(Tie { relation, ..tie })?;
        // A layer's own attributes come before those of every layer.
        let attributes = self.attributes.owners.iter().zip(self.attributes.texts.iter());
        let of = |owner: u32| attributes.clone().filter(move |entry| *entry.0 == owner);
        let mut names = of(layer).chain(of(EVERY_LAYER)).map(|entry| entry.1);
        for value in values {
            match names.next() {
                Some(name) => network.describe_tie(tie, name, value)?,
                None => network.note("ignored values that no #EDGE ATTRIBUTES declare"),
            }
        }
        Ok(())
    }
}

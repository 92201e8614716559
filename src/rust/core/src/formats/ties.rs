//! What every format is read into.

use crate::memory::{collected, widen, Grow};
use crate::text::{quoted, Names, Numbers, Texts};
use crate::Result;
use foldhash::HashMap;

/// Each attribute becomes a vector as long as the list of ties, so their number is capped.
const MAX_ATTRIBUTES: usize = 32;

/// Under which name a tie's weight was given. The last one that a network has counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stated {
    Not,
    Value,
    Weight,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tie {
    pub from: u32,
    pub to: u32,
    /// A position in the network's `relations`, if it has any.
    pub relation: u32,
    /// Whether it holds in both directions.
    pub mutual: bool,
    /// Whether it holds for some period only.
    pub timed: bool,
    pub stated: Stated,
    /// NaN marks a pair that was not observed.
    pub weight: f64,
}

impl Tie {
    pub(super) fn new(from: u32, to: u32, mutual: bool) -> Self {
        Tie { from, to, relation: 0, mutual, timed: false, stated: Stated::Not, weight: 1.0 }
    }

    pub(super) fn weighing(self, weight: f64) -> Self {
        Tie { stated: Stated::Weight, weight, ..self }
    }
}

/// The texts that some nodes, ties or relations have for one attribute. An owner's last one counts.
#[derive(Debug, Default)]
pub struct Column {
    pub name: String,
    pub owners: Vec<u32>,
    pub texts: Texts,
}

impl Column {
    pub(super) fn set(&mut self, owner: u32, text: &str) -> Result<()> {
        self.owners.try_push(owner)?;
        self.texts.push(text)
    }
}

#[derive(Debug, Default)]
pub struct Ties {
    pub title: String,
    pub nodes: usize,
    /// If the file says so, how many of the first nodes are the rows of a two-mode network.
    pub rows: usize,
    /// Whether the columns are numbered from 1, as the rows are.
    pub numbered_apart: bool,
    /// Of `id`, `name`, `label` and `side`.
    pub node_attributes: Vec<Column>,
    pub ties: Vec<Tie>,
    pub tie_attributes: Vec<Column>,
    /// The names or numbers by which the file knows its relations, and any titles beside those.
    pub relations: Names,
    pub relation_titles: Column,
    /// What was decided, each as a clause.
    pub notes: Vec<String>,
}

fn column<'a>(columns: &'a mut Vec<Column>, name: &str) -> &'a mut Column {
    let at = columns.iter().position(|column| column.name == name).unwrap_or_else(|| {
        columns.push(Column { name: name.to_owned(), ..Column::default() });
        columns.len() - 1
    });
    &mut columns[at]
}

impl Ties {
    /// Returns its position.
    pub(super) fn add(&mut self, tie: Tie) -> Result<usize> {
        self.ties.try_push(tie).map(|()| self.ties.len() - 1)
    }

    /// Keeps a node's attribute, if it is one that matters.
    pub(super) fn describe_node(&mut self, node: u32, key: &str, text: &str) -> Result<()> {
        let keys = [("name", "name"), ("label", "label"), ("bipartite", "side"), ("type", "side")];
        match keys.iter().find(|known| key.eq_ignore_ascii_case(known.0)) {
            Some((_, name)) => column(&mut self.node_attributes, name).set(node, text),
            None => Ok(()),
        }
    }

    /// A `value` may be anything, so one that is no number is an attribute like the rest.
    pub(super) fn describe_tie(&mut self, at: usize, key: &str, text: &str) -> Result<()> {
        let (tie, is) = (&mut self.ties[at], |name: &str| key.eq_ignore_ascii_case(name));
        let columns = &mut self.tie_attributes;
        if text.trim().is_empty() || is("id") {
        } else if is("weight") {
            *tie = tie.weighing(weight(text)?);
        } else if let Some(value) = is("value").then(|| weight(text).ok()).flatten() {
            if tie.stated <= Stated::Value {
                (tie.stated, tie.weight) = (Stated::Value, value);
            }
        } else if let Some(name) = ["sign", "relation", "layer"].into_iter().find(|name| is(name)) {
            column(columns, name).set(at as u32, text)?;
        } else if columns.len() < MAX_ATTRIBUTES || columns.iter().any(|column| column.name == key)
        {
            column(columns, key).set(at as u32, text)?;
        }
        Ok(())
    }

    /// Takes the attribute `relation` for the ties' relations.
    pub(super) fn relate_by_attribute(&mut self) -> Result<()> {
        let Some(kinds) = self.tie_attributes.iter().find(|column| column.name == "relation")
        else {
            return Ok(());
        };
        self.ties.iter_mut().for_each(|tie| tie.relation = u32::MAX);
        for (&tie, name) in kinds.owners.iter().zip(kinds.texts.iter()) {
            self.ties[tie as usize].relation = self.relations.position(name)?;
        }
        for tie in self.ties.iter_mut().filter(|tie| tie.relation == u32::MAX) {
            tie.relation = self.relations.position("")?;
        }
        Ok(())
    }

    /// Makes one of the `chosen` ties that join the same nodes in the same relation, and gives it
    /// `combine(the sum of their weights, their number)`. Returns how many ties that removed.
    pub(super) fn merge_repeats(
        &mut self,
        chosen: impl Fn(&Tie) -> bool,
        combine: impl Fn(f64, f64) -> f64,
    ) -> Result<usize> {
        if !self.ties.iter().any(&chosen) {
            return Ok(0);
        }
        let (mut seen, mut kept) = (HashMap::default(), 0);
        let mut places = collected(0..self.ties.len() as u32)?;
        for (at, place) in places.iter_mut().enumerate() {
            let tie = self.ties[at];
            *place = kept;
            if chosen(&tie) {
                let turned = tie.mutual && tie.from > tie.to;
                let ends = if turned { (tie.to, tie.from) } else { (tie.from, tie.to) };
                widen(&mut seen)?;
                let entry =
                    seen.entry((ends, tie.mutual, tie.relation)).or_insert((kept, 0u32, 0.0));
                *entry = (entry.0, entry.1 + 1, entry.2 + tie.weight);
                *place = entry.0;
            }
            if *place == kept {
                self.ties[kept as usize] = tie;
                kept += 1;
            }
            let first = &mut self.ties[*place as usize];
            first.stated = first.stated.max(tie.stated);
        }
        for (at, count, sum) in seen.into_values() {
            self.ties[at as usize].weight = combine(sum, f64::from(count));
        }
        let owners = self.tie_attributes.iter_mut().flat_map(|column| &mut column.owners);
        owners.for_each(|owner| *owner = places[*owner as usize]);
        self.ties.truncate(kept as usize);
        Ok(places.len() - self.ties.len())
    }

    /// Where a format lists a tie once, a repeat does not add to its weight.
    pub(super) fn average_repeats(
        &mut self,
        chosen: impl Fn(&Tie) -> bool,
        note: &str,
    ) -> Result<()> {
        if self.merge_repeats(chosen, |sum, count| sum / count)? > 0 {
            self.note(note);
        }
        Ok(())
    }

    /// A weight that is 2 in each of three periods is 2. Without any weights, repeats are counts.
    pub(super) fn average_periods(&mut self) -> Result<()> {
        let weighted = self.ties.iter().any(|tie| tie.stated != Stated::Not);
        self.average_repeats(|tie| tie.timed && weighted, OVER_TIME)
    }

    pub(super) fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.to_owned());
        }
    }
}

pub(super) const OVER_TIME: &str = "took the mean of the weights that an edge has over time";

pub(super) fn weight(text: &str) -> Result<f64> {
    let text = text.trim();
    let with = |decimal| Numbers { decimal, grouped: false }.parse(text);
    let unobserved = || ["nan", "na"].iter().any(|word| text.eq_ignore_ascii_case(word));
    (with('.').or_else(|| with(',')).or_else(|| unobserved().then_some(f64::NAN)))
        .ok_or_else(|| format!("has the weight {}, which is no number", quoted(text)).into())
}

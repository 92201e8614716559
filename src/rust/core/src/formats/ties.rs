//! What every format is read into.

use super::Parsed;
use crate::text::{quoted, Numbers};
use foldhash::HashMap;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tie {
    pub from: u32,
    pub to: u32,
    /// Whether it holds in both directions.
    pub mutual: bool,
    /// A position in the network's `relations`.
    pub relation: u32,
    /// The attributes `weight` and `value`. A stated NaN marks a pair that was not observed.
    pub weights: [Option<f64>; 2],
}

impl Tie {
    pub(super) fn new(from: u32, to: u32, mutual: bool) -> Self {
        Tie { from, to, mutual, relation: 0, weights: [None; 2] }
    }
}

/// A text that belongs to a node: its `id`, `name`, `label` or `side`.
#[derive(Debug, Clone, PartialEq)]
pub struct Attribute {
    pub node: u32,
    pub key: &'static str,
    pub value: String,
}

#[derive(Debug, Default)]
pub struct Ties {
    pub title: String,
    pub nodes: usize,
    /// If the file says so, how many of the first nodes are the rows of a two-mode network.
    pub rows: usize,
    pub attributes: Vec<Attribute>,
    pub ties: Vec<Tie>,
    pub relations: Vec<String>,
    /// Nodes that an edge names, but that are never declared.
    pub undeclared: Vec<String>,
}

impl Ties {
    /// Keeps a node's attribute, if it is one that matters.
    pub(super) fn describe(&mut self, node: u32, key: &str, value: &str) {
        let keys = [("name", "name"), ("label", "label"), ("bipartite", "side"), ("type", "side")];
        if let Some(&(_, key)) = keys.iter().find(|known| key.eq_ignore_ascii_case(known.0)) {
            self.attributes.push(Attribute { node, key, value: value.to_owned() });
        }
    }
}

/// Stores an edge's attribute, if it is one of its two kinds of weight. A `value` may be anything,
/// so one that is no number is passed over.
pub(super) fn weigh(weights: &mut [Option<f64>; 2], key: &str, text: &str) -> Parsed<()> {
    if key.eq_ignore_ascii_case("weight") && !text.trim().is_empty() {
        weights[0] = Some(weight(text)?);
    } else if key.eq_ignore_ascii_case("value") {
        weights[1] = weight(text).ok();
    }
    Ok(())
}

pub(super) fn weight(text: &str) -> Parsed<f64> {
    let text = text.trim();
    let with = |decimal| Numbers { decimal, grouped: false }.parse(text);
    let unobserved = || ["nan", "na"].iter().any(|word| text.eq_ignore_ascii_case(word));
    (with('.').or_else(|| with(',')).or_else(|| unobserved().then_some(f64::NAN)))
        .ok_or_else(|| format!("has the weight {}, which is no number", quoted(text)))
}

/// A network whose nodes go by ids, and may be named by an edge before they are declared.
#[derive(Default)]
pub(super) struct Builder {
    pub network: Ties,
    positions: HashMap<String, u32>,
    /// For each node in order of mention, its place among those declared.
    places: Vec<Option<u32>>,
    declared: u32,
}

impl Builder {
    pub fn mention(&mut self, id: &str) -> u32 {
        if let Some(&node) = self.positions.get(id) {
            return node;
        }
        let node = self.places.len() as u32;
        self.positions.insert(id.to_owned(), node);
        self.places.push(None);
        self.network.attributes.push(Attribute { node, key: "id", value: id.to_owned() });
        node
    }

    pub fn declare(&mut self, id: &str) -> Parsed<u32> {
        let node = self.mention(id);
        if self.places[node as usize].replace(self.declared).is_some() {
            return Err(format!("declares the node {} a second time", quoted(id)));
        }
        self.declared += 1;
        Ok(node)
    }

    /// Numbers the nodes as they were declared, and then the others.
    pub fn finish(self) -> Ties {
        let (mut network, mut later) = (self.network, self.declared..);
        let place = |place: &Option<u32>| place.or_else(|| later.next()).expect("endless numbers");
        let places: Vec<u32> = self.places.iter().map(place).collect();
        for tie in &mut network.ties {
            (tie.from, tie.to) = (places[tie.from as usize], places[tie.to as usize]);
        }
        for attribute in &mut network.attributes {
            attribute.node = places[attribute.node as usize];
            if attribute.key == "id" && attribute.node >= self.declared {
                network.undeclared.push(attribute.value.clone());
            }
        }
        Ties { nodes: places.len(), ..network }
    }
}

//! GEXF. Nested nodes are nodes like any other, and a dynamic network is read over all its time.

use super::add_network;
use super::builder::Builder;
use super::keys::Keys;
use super::ties::{Stated, Tie, Ties, OVER_TIME};
use super::xml::{walk, Element, Visitor};
use crate::{Monitor, Result};

const NAMES: [&str; 12] = [
    "graph",
    "attributes",
    "attribute",
    "default",
    "nodes",
    "node",
    "edges",
    "edge",
    "attvalues",
    "attvalue",
    "spell",
    "slice",
];

const TIMES: [&str; 7] =
    ["start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"];

#[derive(Default)]
struct Reader {
    networks: Vec<Ties>,
    graph: Builder,
    directed: bool,
    /// Those of nodes, and of edges.
    keys: [Keys; 2],
    /// Which of the two the open `attributes` declare, and the id of the open `attribute`.
    declaring: (usize, String),
    nodes: Vec<u32>,
    edge: Option<usize>,
    /// The sum and the number of the weights that the open edge has as attributes.
    periods: (f64, f64),
}

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    let mut reader = Reader::default();
    walk(text, &NAMES, &mut reader, monitor)?;
    Ok(reader.networks)
}

impl Reader {
    fn open_node(&mut self, element: &Element) -> Result<()> {
        let node = self.graph.declare(&element.need("id")?)?;
        self.nodes.push(node);
        let label = element.get("label")?;
        let mut texts = self.keys[0].defaults().chain(label.as_deref().map(|text| ("label", text)));
        texts.try_for_each(|(name, text)| self.graph.network.describe_node(node, name, text))
    }

    fn open_edge(&mut self, element: &Element) -> Result<()> {
        let from = self.graph.mention(&element.need("source")?)?;
        let to = self.graph.mention(&element.need("target")?)?;
        let directed = element.get("type")?.map_or(self.directed, |kind| is_directed(&kind));
        let timed = element.has_any(&TIMES);
        let network = &mut self.graph.network;
        let tie = network.add(Tie { timed, ..Tie::new(from, to, !directed) })?;
        (self.edge, self.periods) = (Some(tie), (0.0, 0.0));
        for (name, text) in self.keys[1].defaults() {
            network.describe_tie(tie, name, text)?;
        }
        for (own, name) in [("weight", "weight"), ("kind", "relation"), ("label", "label")] {
            network.describe_tie(tie, name, &element.get(own)?.unwrap_or_default())?;
        }
        Ok(())
    }

    fn attribute(&mut self, of_edge: bool, element: &Element) -> Result<()> {
        let id = element.get("for")?.map_or_else(|| element.need("id"), Ok)?;
        let name = self.keys[usize::from(of_edge)].name(&id)?;
        let (text, network) = (element.get("value")?.unwrap_or_default(), &mut self.graph.network);
        let Some(at) = self.edge.filter(|_| of_edge) else {
            return self
                .nodes
                .last()
                .map_or(Ok(()), |&node| network.describe_node(node, name, &text));
        };
        // Read on a blank tie, the attribute shows whether it is a weight.
        let before = network.ties[at];
        network.ties[at].stated = Stated::Not;
        network.describe_tie(at, name, &text)?;
        let tie = &mut network.ties[at];
        if tie.stated < before.stated.max(Stated::Value) {
            *tie = before;
            return Ok(());
        }
        let (sum, count) = if tie.stated == before.stated { self.periods } else { (0.0, 0.0) };
        self.periods = (sum + tie.weight, count + 1.0);
        tie.weight = self.periods.0 / self.periods.1;
        if count > 0.0 {
            network.note(OVER_TIME);
        }
        Ok(())
    }
}

fn is_directed(kind: &str) -> bool {
    kind.eq_ignore_ascii_case("directed")
}

impl Visitor for Reader {
    fn open(&mut self, path: &[&str], element: &Element) -> Result<()> {
        match path {
            [_, "graph"] => {
                self.directed =
                    element.get("defaultedgetype")?.is_some_and(|kind| is_directed(&kind))
            }
            [.., "attributes"] => {
                self.declaring.0 = element.get("class")?.is_some_and(|class| class == "edge").into()
            }
            [.., "attributes", "attribute"] => {
                let id = element.need("id")?;
                // The id `weight` is reserved for the edges' own weight, whatever its title.
                let title = element.get("title")?.filter(|_| id != "weight").unwrap_or(id.clone());
                self.keys[self.declaring.0].declare(&id, &title)?;
                self.declaring.1 = id.into_owned();
            }
            [_, "graph", .., "node"] => self.open_node(element)?,
            [_, "graph", .., "edge"] if self.edge.is_none() => self.open_edge(element)?,
            [.., "node" | "edge"] => return Err("has a node or edge where none belongs".into()),
            [.., owner @ ("node" | "edge"), "attvalues", "attvalue"] => {
                self.attribute(*owner == "edge", element)?
            }
            [.., "edge", _, "spell" | "slice"] => {
                self.edge.into_iter().for_each(|at| self.graph.network.ties[at].timed = true)
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], text: &str) -> Result<()> {
        match path {
            [_, "graph"] => {
                let mut network = std::mem::take(&mut self.graph).finish()?;
                network.relate_by_attribute()?;
                network.average_periods()?;
                add_network(&mut self.networks, network)?;
                self.keys = Default::default();
            }
            [.., "attribute", "default"] => {
                self.keys[self.declaring.0].set_default(&self.declaring.1, text)?
            }
            [.., "node"] => drop(self.nodes.pop()),
            [.., "edge"] => self.edge = None,
            _ => {}
        }
        Ok(())
    }
}

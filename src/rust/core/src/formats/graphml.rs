//! GraphML. Nested graphs belong to the graph around them, and ports to their nodes.

use super::ties::{weigh, Builder, Tie, Ties};
use super::xml::{walk, Element, Visitor};
use super::Parsed;
use crate::{Monitor, Result};
use foldhash::HashMap;

const NAMES: [&str; 9] =
    ["graphml", "key", "default", "graph", "node", "edge", "data", "hyperedge", "locator"];

#[derive(Default)]
struct Reader {
    networks: Vec<Ties>,
    graph: Builder,
    /// The attribute that each key stands for.
    keys: HashMap<String, String>,
    /// The attribute of the `key` or `data` that is open, and whether edges may have it.
    attribute: (String, bool),
    default_weights: [Option<f64>; 2],
    /// For each open graph, whether its edges are undirected by default.
    mutual: Vec<bool>,
    /// The open nodes, and the open edges.
    nodes: Vec<u32>,
    edges: Vec<Tie>,
}

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    let mut reader = Reader::default();
    walk(text, &NAMES, &mut reader, monitor)?;
    Ok(reader.networks)
}

/// Programs put elements of their own inside `data`, and those can have any name.
fn is_foreign(path: &[&str]) -> bool {
    path[..path.len() - 1].iter().any(|name| ["", "data", "default"].contains(name))
}

impl Visitor for Reader {
    fn open(&mut self, path: &[&str], element: &Element) -> Parsed<()> {
        match path {
            _ if is_foreign(path) => {}
            [.., "key"] => {
                let id = element.need("id")?;
                let name = element.get("attr.name")?.unwrap_or(id.clone()).into_owned();
                let for_edges =
                    element.get("for")?.is_none_or(|kind| kind == "edge" || kind == "all");
                self.keys.insert(id.into_owned(), name.clone());
                self.attribute = (name, for_edges);
            }
            [.., "data"] => {
                let key = element.need("key")?;
                self.attribute.0 =
                    self.keys.get(key.as_ref()).map_or(key.to_string(), String::clone);
            }
            [.., "graph"] => {
                if self.mutual.is_empty() {
                    self.graph.network.title = element.get("id")?.unwrap_or_default().into_owned();
                }
                let own = element.get("edgedefault")?.map(|default| default == "undirected");
                self.mutual.push(own.or(self.mutual.last().copied()).unwrap_or(false));
            }
            [.., "graph", "node"] => self.nodes.push(self.graph.declare(&element.need("id")?)?),
            [.., "graph", "edge"] => {
                let from = self.graph.mention(&element.need("source")?);
                let to = self.graph.mention(&element.need("target")?);
                let own =
                    element.get("directed")?.map(|directed| directed == "false" || directed == "0");
                let tie = Tie::new(from, to, own.unwrap_or(self.mutual[self.mutual.len() - 1]));
                self.edges.push(Tie { weights: self.default_weights, ..tie });
            }
            [.., "node" | "edge"] => return Err("has a node or edge outside any graph".into()),
            [.., "hyperedge"] => return Err("has a hyperedge, and only pairs are modelled".into()),
            [.., "locator"] => return Err("points to another file, which is not opened".into()),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], text: &str) -> Parsed<()> {
        let (name, for_edges) = &self.attribute;
        match path {
            _ if is_foreign(path) => {}
            [.., "key", "default"] if *for_edges => weigh(&mut self.default_weights, name, text)?,
            [.., "node", "data"] => {
                self.graph.network.describe(self.nodes[self.nodes.len() - 1], name, text)
            }
            [.., "edge", "data"] => {
                weigh(&mut self.edges.last_mut().expect("an edge").weights, name, text)?
            }
            [.., "node"] => drop(self.nodes.pop()),
            [.., "edge"] => self.graph.network.ties.extend(self.edges.pop()),
            [.., "graph"] => {
                self.mutual.pop();
                if self.mutual.is_empty() {
                    self.networks.push(std::mem::take(&mut self.graph).finish());
                }
            }
            _ => {}
        }
        Ok(())
    }
}

//! GraphML. Nested graphs belong to the graph around them, and ports to their nodes.

use super::add_network;
use super::builder::Builder;
use super::keys::Keys;
use super::ties::{Tie, Ties};
use super::xml::{walk, Element, Visitor};
use crate::{Monitor, Result};

const NAMES: [&str; 9] =
    ["graphml", "key", "default", "graph", "node", "edge", "data", "hyperedge", "locator"];

#[derive(Default)]
struct Reader {
    networks: Vec<Ties>,
    graph: Builder,
    /// Those of nodes, and of edges.
    keys: [Keys; 2],
    /// The id of the `key` or `data` that is open, and whether nodes and edges may have that key.
    key: (String, [bool; 2]),
    /// For each open graph, whether its edges are undirected by default.
    mutual: Vec<bool>,
    /// The open nodes, and the open edges.
    nodes: Vec<u32>,
    edges: Vec<usize>,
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
    fn open(&mut self, path: &[&str], element: &Element) -> Result<()> {
        match path {
            _ if is_foreign(path) => {}
            [.., "key"] => {
                let (id, owner) = (element.need("id")?, element.get("for")?);
                let name = element.get("attr.name")?.unwrap_or(id.clone());
                let is_for =
                    |kind| owner.as_deref().is_none_or(|owner| owner == kind || owner == "all");
                let owners = ["node", "edge"].map(is_for);
                // Some programs give a key of nodes and one of edges the same id.
                for (keys, own) in self.keys.iter_mut().zip(owners) {
                    if own || keys.name(&id)? == id {
                        keys.declare(&id, &name)?;
                    }
                }
                self.key = (id.into_owned(), owners);
            }
            [.., "data"] => self.key.0 = element.need("key")?.into_owned(),
            [.., "graph"] => {
                if self.mutual.is_empty() {
                    self.graph.network.title = element.get("id")?.unwrap_or_default().into_owned();
                }
                let own = element.get("edgedefault")?.map(|default| default == "undirected");
                self.mutual.push(own.or(self.mutual.last().copied()).unwrap_or(false));
            }
            [.., "graph", "node"] => {
                let node = self.graph.declare(&element.need("id")?)?;
                for (name, value) in self.keys[0].defaults() {
                    self.graph.network.describe_node(node, name, value)?;
                }
                self.nodes.push(node);
            }
            [.., "graph", "edge"] => {
                let from = self.graph.mention(&element.need("source")?)?;
                let to = self.graph.mention(&element.need("target")?)?;
                let own = element
                    .get("directed")?
                    .map(|directed| directed == "0" || directed.eq_ignore_ascii_case("false"));
                let mutual = own.unwrap_or(self.mutual[self.mutual.len() - 1]);
                let tie = self.graph.network.add(Tie::new(from, to, mutual))?;
                for (name, value) in self.keys[1].defaults() {
                    self.graph.network.describe_tie(tie, name, value)?;
                }
                self.edges.push(tie);
            }
            [.., "node" | "edge"] => return Err("has a node or edge outside any graph".into()),
            [.., "hyperedge"] => return Err("has a hyperedge, and only pairs are modelled".into()),
            [.., "locator"] => return Err("points to another file, which is not opened".into()),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], text: &str) -> Result<()> {
        let ((id, owners), network) = (&self.key, &mut self.graph.network);
        match path {
            _ if is_foreign(path) => {}
            [.., "key", "default"] => {
                for (keys, _) in self.keys.iter_mut().zip(owners).filter(|owner| *owner.1) {
                    keys.set_default(id, text)?;
                }
            }
            [.., "node", "data"] => network.describe_node(
                self.nodes[self.nodes.len() - 1],
                self.keys[0].name(id)?,
                text,
            )?,
            [.., "edge", "data"] => network.describe_tie(
                self.edges[self.edges.len() - 1],
                self.keys[1].name(id)?,
                text,
            )?,
            [.., "node"] => drop(self.nodes.pop()),
            [.., "edge"] => drop(self.edges.pop()),
            [.., "graph"] => {
                self.mutual.pop();
                if self.mutual.is_empty() {
                    add_network(&mut self.networks, std::mem::take(&mut self.graph).finish()?)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

//! GEXF. Nested nodes are nodes like any other, and a dynamic network is read over all its time.

use super::ties::{weigh, Builder, Tie, Ties};
use super::xml::{walk, Element, Visitor};
use super::Parsed;
use crate::{Monitor, Result};
use foldhash::HashMap;

const NAMES: [&str; 9] =
    ["graph", "attributes", "attribute", "nodes", "node", "edges", "edge", "attvalues", "attvalue"];

#[derive(Default)]
struct Reader {
    networks: Vec<Ties>,
    graph: Builder,
    directed: bool,
    /// Whether the open `attributes` are those of edges.
    of_edges: bool,
    /// The titles of the attributes of nodes, and of edges.
    titles: [HashMap<String, String>; 2],
    nodes: Vec<u32>,
    /// The open edge, and the sum of the weights that it has as attributes, one for each period.
    edge: Option<(Tie, [Option<f64>; 2])>,
}

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    let mut reader = Reader::default();
    walk(text, &NAMES, &mut reader, monitor)?;
    Ok(reader.networks)
}

impl Reader {
    fn attribute(&mut self, of_edge: bool, element: &Element) -> Parsed<()> {
        let id = element.get("for")?.map_or_else(|| element.need("id"), Ok)?;
        let title =
            self.titles[usize::from(of_edge)].get(id.as_ref()).map_or(id.as_ref(), |title| title);
        let value = element.get("value")?.unwrap_or_default();
        if let (true, Some((_, sums))) = (of_edge, &mut self.edge) {
            let mut weights = [None; 2];
            weigh(&mut weights, title, &value)?;
            for (sum, weight) in sums.iter_mut().zip(weights) {
                *sum = weight.map(|weight| weight + sum.unwrap_or(0.0)).or(*sum);
            }
        } else if let (false, Some(&node)) = (of_edge, self.nodes.last()) {
            self.graph.network.describe(node, title, &value);
        }
        Ok(())
    }
}

impl Visitor for Reader {
    fn open(&mut self, path: &[&str], element: &Element) -> Parsed<()> {
        match path {
            [_, "graph"] => {
                self.directed =
                    element.get("defaultedgetype")?.is_some_and(|kind| kind == "directed");
            }
            [.., "attributes"] => {
                self.of_edges = element.get("class")?.is_some_and(|class| class == "edge")
            }
            [.., "attributes", "attribute"] => {
                let (id, title) = (element.need("id")?, element.get("title")?.unwrap_or_default());
                self.titles[usize::from(self.of_edges)].insert(id.into_owned(), title.into_owned());
            }
            [_, "graph", .., "node"] => {
                let node = self.graph.declare(&element.need("id")?)?;
                element
                    .get("label")?
                    .inspect(|label| self.graph.network.describe(node, "label", label));
                self.nodes.push(node);
            }
            [_, "graph", .., "edge"] if self.edge.is_none() => {
                let from = self.graph.mention(&element.need("source")?);
                let to = self.graph.mention(&element.need("target")?);
                let directed =
                    element.get("type")?.map_or(self.directed, |kind| kind == "directed");
                let mut tie = Tie::new(from, to, !directed);
                weigh(&mut tie.weights, "weight", &element.get("weight")?.unwrap_or_default())?;
                self.edge = Some((tie, [None; 2]));
            }
            [.., "node" | "edge"] => return Err("has a node or edge where none belongs".into()),
            [.., owner @ ("node" | "edge"), "attvalues", "attvalue"] => {
                self.attribute(*owner == "edge", element)?
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], _: &str) -> Parsed<()> {
        match path {
            [_, "graph"] => self.networks.push(std::mem::take(&mut self.graph).finish()),
            [.., "node"] => drop(self.nodes.pop()),
            [.., "edge"] => {
                let whole = |(tie, sums): (Tie, [Option<f64>; 2])| Tie {
                    weights: [sums[0].or(tie.weights[0]), sums[1]],
                    ..tie
                };
                self.graph.network.ties.extend(self.edge.take().map(whole));
            }
            _ => {}
        }
        Ok(())
    }
}

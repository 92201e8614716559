//! A network whose nodes go by ids, and may be named by an edge before they are declared.

use super::ties::{Column, Ties};
use crate::memory::{collected, Grow};
use crate::text::{quoted, Names};
use crate::Result;

#[derive(Default)]
pub(super) struct Builder {
    pub network: Ties,
    pub ids: Names,
    /// For each node in order of mention, its place among those declared.
    places: Vec<Option<u32>>,
    declared: u32,
}

impl Builder {
    pub fn mention(&mut self, id: &str) -> Result<u32> {
        let node = self.ids.position(id)?;
        if node as usize == self.places.len() {
            self.places.try_push(None)?;
        }
        Ok(node)
    }

    pub fn declare(&mut self, id: &str) -> Result<u32> {
        let node = self.mention(id)?;
        if self.places[node as usize].replace(self.declared).is_some() {
            return Err(format!("declares the node {} a second time", quoted(id)).into());
        }
        self.declared += 1;
        Ok(node)
    }

    pub fn undeclared(&self) -> impl Iterator<Item = &str> {
        self.ids.list.iter().zip(&self.places).filter(|node| node.1.is_none()).map(|node| node.0)
    }

    /// Numbers the nodes as they were declared, and then the others.
    pub fn finish(mut self) -> Result<Ties> {
        let mut strangers: Vec<_> = self.undeclared().take(6).map(quoted).collect();
        if !strangers.is_empty() {
            strangers.iter_mut().skip(5).for_each(|last| *last = "...".into());
            self.network.note(&format!("added the undeclared {}", strangers.join(", ")));
        }
        let mut later = self.declared..;
        let place = |place: &Option<u32>| place.or_else(|| later.next()).expect("endless numbers");
        let places = collected(self.places.iter().map(place))?;
        Ok(self.renumbered(places))
    }

    /// Numbers the nodes in the order of their ids, for files that need not declare them.
    pub fn finish_sorted(self) -> Result<Ties> {
        let places = self.ids.sorted_places()?;
        Ok(self.renumbered(places))
    }

    fn renumbered(self, places: Vec<u32>) -> Ties {
        let mut network = Ties { nodes: places.len(), ..self.network };
        for tie in &mut network.ties {
            (tie.from, tie.to) = (places[tie.from as usize], places[tie.to as usize]);
        }
        let owners = network.node_attributes.iter_mut().flat_map(|column| &mut column.owners);
        owners.for_each(|owner| *owner = places[*owner as usize]);
        network.node_attributes.push(Column {
            name: "id".into(),
            owners: places,
            texts: self.ids.list,
        });
        network
    }
}

//! The attributes that an XML format declares once, and then refers to by id.

use super::ties::Column;
use crate::memory::Grow;
use crate::text::{Names, Texts};
use crate::Result;

/// Every node or edge takes every default, so many of them would take quadratic time.
const MAX_DEFAULTS: usize = 1000;

#[derive(Default)]
pub(super) struct Keys {
    ids: Names,
    /// For each id, its place in `names`.
    places: Vec<usize>,
    names: Texts,
    defaults: Column,
}

impl Keys {
    /// An id that was never declared is its own name.
    fn place(&mut self, id: &str) -> Result<usize> {
        let key = self.ids.position(id)? as usize;
        if key == self.places.len() {
            self.places.try_push(self.names.len())?;
            self.names.push(id)?;
        }
        Ok(key)
    }

    pub fn declare(&mut self, id: &str, name: &str) -> Result<()> {
        let key = self.place(id)?;
        self.places[key] = self.names.len();
        self.names.push(name)
    }

    pub fn name(&mut self, id: &str) -> Result<&str> {
        self.place(id).map(|key| self.names.get(self.places[key]))
    }

    pub fn set_default(&mut self, id: &str, text: &str) -> Result<()> {
        if self.defaults.owners.len() == MAX_DEFAULTS {
            return Err(format!("gives more than {MAX_DEFAULTS} attributes a default").into());
        }
        let key = self.place(id)?;
        self.defaults.set(self.places[key] as u32, text)
    }

    /// Names, with their default values.
    pub fn defaults(&self) -> impl Iterator<Item = (&str, &str)> {
        let names = self.defaults.owners.iter().map(|&place| self.names.get(place as usize));
        names.zip(self.defaults.texts.iter())
    }
}

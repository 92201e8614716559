//! Several networks on the same nodes, which share one partition and any covariates.

use crate::graph::{load::Load, Links};
use crate::model::covariates::Covariates;
use crate::{Network, Partition, Result};

pub struct Layers<'a> {
    /// All of one kind, and each with an edge. A node may have none in some of them.
    pub networks: Vec<Network<'a>>,
    pub covariates: Option<&'a Covariates<'a>>,
}

impl<'a> From<Network<'a>> for Layers<'a> {
    fn from(network: Network<'a>) -> Self {
        Layers { networks: vec![network], covariates: None }
    }
}

impl<'a> Layers<'a> {
    /// Its nodes and its kind are those of all.
    pub fn first(&self) -> &Network<'a> {
        &self.networks[0]
    }

    /// The network, if there is only one and it has no covariates.
    pub fn plain(&self) -> Option<&Network<'a>> {
        (self.networks.len() == 1 && self.covariates.is_none()).then(|| self.first())
    }

    pub fn load(&self) -> Load {
        let bulk = self.covariates.map(Covariates::bulk);
        self.plain().map_or_else(|| Load::pooled(&self.networks, bulk), Load::of)
    }

    /// Each community of `parts` by itself, with the layers in which it has an edge. It leaves
    /// covariates behind.
    pub fn split(&self, parts: &Partition) -> Result<Vec<Layers<'static>>> {
        let mut all: Vec<_> =
            (0..parts.k()).map(|_| Layers { networks: Vec::new(), covariates: None }).collect();
        for network in &self.networks {
            for (layers, part) in all.iter_mut().zip(network.split(parts)?) {
                layers.networks.extend((part.sent().arcs() > 0).then_some(part));
            }
        }
        Ok(all)
    }
}

//! Moves can leave a community in fragments with no link between them. This mends that.

use super::merge::{Merges, Order};
use super::Search;
use crate::graph::{Arcs, Components, Weighted};
use crate::model::{Aggregate, Blocks, Clustering, Mass};
use crate::{Partition, Result};

impl Search<'_> {
    /// Each community that is denser inside than out keeps its largest fragment. The others join a
    /// neighbour where that pays, and are otherwise communities.
    pub fn connected(&self, base: &Aggregate<Arcs>, start: Clustering) -> Result<Clustering> {
        let (mut found, mut last) = (start, usize::MAX);
        // A community that takes in fragments may turn dense, and then it is its turn.
        loop {
            self.budget.spend(base.size());
            let fragments = fragments(base, &found);
            let loose = fragments.k() - found.k();
            if loose == 0 {
                return Ok(found);
            }
            let owners = found.partition.of_pieces(&fragments);
            let members = owners.members();
            let mut pinned = vec![false; fragments.k()];
            for own in (0..owners.k()).map(|owner| members.of(owner)) {
                let largest = own.iter().max_by_key(|&&one| fragments.sizes()[one as usize]);
                pinned[*largest.expect("a fragment") as usize] = true;
            }
            found = self.clustering(base, fragments)?;
            // Without progress the fragments stay apart, so that this ends.
            let merges = Merges { order: Order::Cost, target: None, pinned: &pinned };
            if loose < std::mem::replace(&mut last, loose) {
                let score = self.score.under(Blocks::Diagonal);
                let joined =
                    Search { score: &score, ..*self }.merges(&found.communities, merges)?;
                found = joined.map(|joined| joined.of_nodes(&found.partition)).unwrap_or(found);
            }
        }
    }
}

/// Cuts each community that is denser inside than out into its components. Nodes that no path
/// joins to the bulk of the network cannot be connected to anything, and are left where they are.
fn fragments(
    base: &Aggregate<Arcs>,
    Clustering { partition, communities }: &Clustering,
) -> Partition {
    let (graph, dense) = (&base.graph.graph, dense_inside(communities));
    let components =
        dense.contains(&true).then(|| Components::within(graph, partition).partition());
    let Some(components) = components.filter(|all| all.k() > partition.k()) else {
        return partition.clone();
    };
    let whole = Components::of(graph).partition();
    let (bulk, mut anchors) = (whole.largest(), partition.firsts());
    let is_in_bulk = |node: usize| whole.label(node) == bulk;
    (0..graph.nodes())
        .filter(|&node| is_in_bulk(node))
        .for_each(|node| anchors[partition.label(node)] = node as u32);
    let stands_for = |node: usize| match partition.label(node) {
        own if dense[own] && is_in_bulk(node) => node,
        own => anchors[own] as usize,
    };
    Partition::new((0..partition.nodes()).map(|node| components.label(stands_for(node))))
}

/// Whether each community's own pairs are linked more often than its pairs with the rest.
fn dense_inside(communities: &Aggregate<Weighted>) -> Vec<bool> {
    let nodes = Mass::whole(&communities.masses).nodes;
    let is_dense = |mass: &Mass| {
        let out = mass.volume() - 2.0 * mass.inner;
        2.0 * mass.inner * (nodes - mass.nodes) > out * (mass.nodes - 1.0)
    };
    communities.masses.iter().map(is_dense).collect()
}

//! Moves and merges under a score, and the refinement that is made of them.

use super::merge::{merge, Merges, Order};
use super::{move_nodes, Budget, Moves};
use crate::graph::{Links, Weighted};
use crate::model::{Aggregate, Blocks, Clustering, Prices, Score};
use crate::{Monitor, Partition, Result, Seed};

/// What every step of a search reads.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub score: &'a Score,
    pub budget: &'a Budget,
    pub monitor: &'a Monitor,
}

impl Search<'_> {
    /// Does `work` with a search for ordinary communities among independent edges.
    pub fn plain<T>(thorough: bool, monitor: &Monitor, work: impl FnOnce(Search) -> T) -> T {
        let score = Score::new(Prices::default(), Blocks::Diagonal);
        work(Search { score: &score, budget: &Budget::single(thorough), monitor })
    }

    pub fn clustering<G: Links>(&self, base: &Aggregate<G>, by: Partition) -> Result<Clustering> {
        self.budget.spend(base.size());
        base.clustering(by, self.monitor)
    }

    pub fn value(&self, clustering: &Clustering) -> f64 {
        self.score.value(&clustering.communities)
    }

    /// `new`, if it scores better than `old`.
    pub fn better(&self, old: Clustering, new: Clustering) -> Clustering {
        match new.partition != old.partition && self.value(&new) < self.value(&old) {
            true => new,
            false => old,
        }
    }

    /// Lets the nodes of `base` move.
    pub fn moved<G: Links>(
        &self,
        base: &Aggregate<G>,
        start: Clustering,
        moves: Moves,
        seed: Seed,
    ) -> Result<Clustering> {
        if start.communities.shape() == [1; 2] {
            return Ok(start);
        }
        let mut objective = self.score.objective(base, &start.communities);
        self.budget.spend(base.size() + objective.work(base.nodes()));
        let found =
            move_nodes(&base.graph, &start.partition, &mut objective, moves, seed, self.monitor)?;
        if found == start.partition {
            return Ok(start);
        }
        self.clustering(base, found)
    }

    /// Rounds of merges among the nodes of `all`. `None` if there was not one.
    pub(super) fn merges(
        &self,
        all: &Aggregate<Weighted>,
        merges: Merges,
    ) -> Result<Option<Clustering>> {
        let (mut found, mut pinned) = (None::<Clustering>, merges.pinned.to_vec());
        loop {
            self.monitor.check()?;
            let communities = found.as_ref().map_or(all, |found| &found.communities);
            if communities.nodes() <= merges.target.unwrap_or(1) {
                return Ok(found);
            }
            let mut objective = self.score.objective(communities, communities);
            self.budget.spend(2 * communities.size() + objective.work(communities.nodes()));
            let groups = merge(communities, &mut objective, Merges { pinned: &pinned, ..merges });
            drop(objective);
            if groups.k() == groups.nodes() {
                return Ok(found);
            }
            pinned = pins_of(&groups, &pinned);
            found = Some(match found {
                Some(before) => before.joined(&groups, self.monitor)?,
                None => all.clustering(groups, self.monitor)?,
            });
        }
    }

    /// Merges down to `target` communities, or without one for as long as that pays.
    pub fn merged(
        &self,
        start: Clustering,
        target: Option<usize>,
        order: Order,
    ) -> Result<Clustering> {
        self.merged_around(start, target, order, &[])
    }

    /// The same, but no two communities that hold `pinned` nodes become one.
    pub fn merged_around(
        &self,
        start: Clustering,
        target: Option<usize>,
        order: Order,
        pinned: &[bool],
    ) -> Result<Clustering> {
        let pinned = &pins_of(&start.partition, pinned);
        let found = self.merges(&start.communities, Merges { order, target, pinned })?;
        Ok(found.map(|found| found.of_nodes(&start.partition)).unwrap_or(start))
    }

    /// Moves nodes, and then merges communities, where `moves` allow. The score never rises.
    pub fn refined<G: Links>(
        &self,
        base: &Aggregate<G>,
        start: Clustering,
        moves: Moves,
        seed: Seed,
    ) -> Result<Clustering> {
        let moved = self.better(start.clone(), self.moved(base, start, moves, seed)?);
        let pinned = pins_of(&moved.partition, moves.pinned);
        let merges = Merges { order: Order::Cost, target: None, pinned: &pinned };
        let merged = if moves.keep_k { None } else { self.merges(&moved.communities, merges)? };
        Ok(match merged.map(|merged| merged.of_nodes(&moved.partition)) {
            Some(merged) => self.better(moved, merged),
            None => moved,
        })
    }
}

/// Which communities hold a pinned node.
fn pins_of(partition: &Partition, pinned: &[bool]) -> Vec<bool> {
    let counts = partition.sums(pinned.iter().map(|&pinned| usize::from(pinned)));
    counts.into_iter().map(|count| count > 0).filter(|_| !pinned.is_empty()).collect()
}

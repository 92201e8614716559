//! Combines several good partitions into a better one.

use super::{Moves, Search};
use crate::graph::{Links, Weighted};
use crate::model::{Aggregate, Clustering};
use crate::{Partition, Result, Seed};
use rayon::prelude::*;

/// A community is not grafted if the partition has one that overlaps it by this Jaccard index.
const ALIKE: f64 = 0.9;
/// The grafts that are tried side by side.
const BATCH: usize = 2;

impl Search<'_> {
    /// Each community of the `others` in turn is cut out of `best`, and stays if the score is then
    /// better, once the rest has moved and merged. Nodes that all keep together move as one piece,
    /// which makes this quick. It ends when the budget does.
    pub fn grafted<G: Links>(
        &self,
        base: &Aggregate<G>,
        best: &Clustering,
        others: &[Clustering],
        seed: Seed,
    ) -> Result<Clustering> {
        let all = || [best].into_iter().chain(others).map(|one| &one.partition);
        let Clustering { partition: pieces, communities: coarse } =
            self.clustering(base, Partition::common(base.nodes(), all()))?;
        let mut grafts: Vec<Vec<u32>> = Vec::new();
        let mut seen = foldhash::HashSet::default();
        for other in all().skip(1).map(|one| one.of_pieces(&pieces)) {
            let members = other.members();
            let communities = (0..other.k()).map(|community| members.of(community).to_vec());
            grafts.extend(communities.filter(|community| seen.insert(community.clone())));
        }
        let mut best =
            self.refined(&coarse, best.of_pieces(&pieces), Moves::FREE, seed.child(0))?;
        for (at, batch) in grafts.chunks(BATCH).enumerate() {
            if self.budget.spent() >= 1.0 {
                break;
            }
            let graft = |one: &Vec<u32>| self.graft(&coarse, &best, one, seed.child(1).child(at));
            let tried = batch.par_iter().map(graft).collect::<Result<Vec<_>>>()?;
            best = tried.into_iter().flatten().fold(best, |best, new| self.better(best, new));
        }
        Ok(best.of_nodes(&pieces))
    }

    fn graft(
        &self,
        base: &Aggregate<Weighted>,
        onto: &Clustering,
        community: &[u32],
        seed: Seed,
    ) -> Result<Option<Clustering>> {
        let (mut labels, mut shared) = (onto.partition.labels().to_vec(), vec![0.0; onto.k()]);
        for &piece in community {
            let label = std::mem::replace(&mut labels[piece as usize], onto.k() as u32);
            shared[label as usize] += base.masses[piece as usize].nodes;
        }
        let size: f64 = shared.iter().sum();
        let mut sizes = onto.communities.masses.iter().map(|mass| mass.nodes).zip(shared);
        if sizes.any(|(own, shared)| shared > ALIKE * (own + size - shared)) {
            return Ok(None);
        }
        let start = self.clustering(base, Partition::from_labels(labels))?;
        self.refined(base, start, Moves::FREE, seed).map(Some)
    }
}

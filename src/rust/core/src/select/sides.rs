//! Two-mode candidates in which each side has its own number of communities. Local moves only find
//! groups of rows that pair off with groups of columns.

use super::polish::{polish, Degrees};
use super::pool::{Candidate, Source};
use super::score::Description;
use super::search::Search;
use super::spectral::shortest;
use crate::blockmodel::x_log_y;
use crate::embedding::{Embedding, Method};
use crate::graph::{Links, Weighted};
use crate::multilevel::assortative::Pairs;
use crate::multilevel::{Level, Mass};
use crate::{Partition, Result, Seed};
use rayon::prelude::*;

/// The most communities on a side from which merging starts.
const FINEST: usize = 32;

impl Search<'_> {
    /// Cuts both sides too finely, by singular vectors, and merges down from there; and likewise
    /// from the search's own partition.
    pub(super) fn add_sides(
        &self,
        found: &mut Vec<Candidate>,
        size: usize,
        seed: Seed,
    ) -> Result<()> {
        let network = &self.evidence.network;
        let mut starts = vec![network.by_side(shortest(found).partition())];
        let (pairs, count) = self.outliers(size, seed.child(0))?;
        if count > 1 {
            let embedding = Embedding::of(pairs, Method::Regularized, network.kind);
            let k = FINEST.min(2 * count + 4);
            starts.push(embedding.partition_by(
                count,
                k,
                self.effort,
                seed.child(1),
                self.monitor,
            )?);
        }
        self.monitor.begin("Merging", 0);
        let paths = starts.par_iter().map(|start| self.merge_sides(start));
        found.extend(paths.collect::<Result<Vec<_>>>()?.into_iter().flatten());
        Ok(())
    }

    fn merge_sides(&self, start: &Partition) -> Result<Vec<Candidate>> {
        let network = &self.evidence.network;
        let mut partition = polish(network, start, Degrees::Separate, self.monitor)?;
        let (mut communities, mut path) = (self.level.coarsen(&partition), Vec::new());
        while !network.shape(&partition)?.contains(&1) {
            self.monitor.check()?;
            self.monitor.advance();
            let description = Description::two_mode(&communities);
            path.push(Candidate { description, source: Source::Sides(partition.clone()) });
            let merge = cheapest_merge(&communities);
            partition = partition.joined(&merge);
            communities = if self.thorough {
                partition = polish(network, &partition, Degrees::Separate, self.monitor)?;
                self.level.coarsen(&partition)
            } else {
                communities.coarsen(&merge)
            };
        }
        Ok(path)
    }
}

/// Joins the two communities of one side that the full model misses least.
fn cheapest_merge(level: &Level<Weighted>) -> Partition {
    let (masses, k) = (&level.masses, level.masses.len());
    let mut edges = vec![0.0; k * k];
    (0..k).for_each(|a| level.graph.links(a).for_each(|(b, w)| edges[a * k + b as usize] = w));
    let worth = |mass: Mass, edges: &dyn Fn(usize) -> f64| {
        let blocks = (0..k).map(|c| Pairs::between(&mass, &masses[c], edges(c)).loglik());
        blocks.sum::<f64>() + x_log_y(mass.nodes, mass.nodes)
    };
    let alone: Vec<f64> = (0..k).map(|a| worth(masses[a], &|c| edges[a * k + c])).collect();
    let gain = |(a, b): (usize, usize)| {
        let union = worth(masses[a] + masses[b], &|c| edges[a * k + c] + edges[b * k + c]);
        (union - alone[a] - alone[b], a, b)
    };
    let pairs = (0..k).flat_map(|a| (0..a).map(move |b| (a, b)));
    let alike = pairs.filter(|&(a, b)| masses[a].is_row() == masses[b].is_row());
    let (_, a, b) = alike.map(gain).max_by(|x, y| x.0.total_cmp(&y.0)).expect("two of a side");
    Partition::new((0..k).map(|c| if c == a { b } else { c }))
}

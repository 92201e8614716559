//! `select_k()`: gathers candidates at every scale, measures dependence, and scores them.

use super::dependence::{Dependence, Gauge};
use super::descent::{Descent, EVERY_K};
use super::levels::levels;
use super::pool::{Candidate, Pool, Source};
use super::report::Report;
use super::score::Description;
use super::spectral::{shortest, CROWDED};
use crate::blockmodel::{log_pairs, BlockCounts};
use crate::budget::Load;
use crate::evidence::Evidence;
use crate::graph::{Arcs, Links};
use crate::multilevel::{self, finer, Ladder, Level, Rung};
use crate::network::Kind;
use crate::{Monitor, Network, Partition, Result, Seed};
use rayon::prelude::*;
use std::sync::Arc;

/// From this many nodes on, a network is searched once.
const LARGE_NODES: usize = 5000;
/// A smaller one is searched as often as it fits into this many arcs, and at least twice.
const SEARCHED_ARCS: usize = 200_000;
/// Descriptions that gain all but this share of the best gain count as equally good.
const CLOSE: f64 = 0.03;
/// How many of the searches' partitions are coarsened.
const LADDERS: usize = 4;
/// Candidates beyond the best, which show that the score turns.
const EXTRA: usize = 2;

/// `starts` is the most searches to make, and the starts of k-means. If `exact`, all those searches
/// are made, however large the network.
pub type Effort = crate::kmeans::Params;

pub struct Selection {
    /// By rising k.
    pub candidates: Vec<Report>,
    /// The numbers of communities of the levels, best first.
    pub levels: Vec<usize>,
    /// What the scores charge for.
    pub dependence: Dependence,
    /// The k with the shortest description, or the chosen one if that is larger.
    pub bound: usize,
    /// Whether a candidate above `max_k` scored better.
    pub cut_short: bool,
}

pub(super) struct Search<'a> {
    /// As it was given.
    pub network: &'a Network<'a>,
    pub evidence: &'a Evidence<'a>,
    pub level: &'a Level<Arcs<'a>>,
    pub effort: Effort,
    pub monitor: &'a Monitor,
    pub gauge: Gauge<'a>,
    pub thorough: bool,
}

/// The network must have an edge, and no isolated nodes.
pub fn select(
    network: &Network,
    max_k: usize,
    effort: Effort,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Selection> {
    Load::of(network).selection(effort.exact)?;
    let evidence = &Evidence::new(network, seed.child(5), monitor)?;
    let level = &evidence.level()?;
    let thorough = effort.exact || network.nodes() < LARGE_NODES;
    let searches = match (effort.exact, thorough) {
        (true, _) => effort.starts,
        (_, true) => (SEARCHED_ARCS / level.graph.arcs()).max(2).min(effort.starts),
        _ => 1,
    };
    monitor.begin("Searching", 0);
    let search_once = |index| {
        let partition = multilevel::search(level, seed.child(0).child(index), monitor)?;
        Ok(Candidate::finished(level, partition))
    };
    let (found, gauge) = rayon::join(
        || (0..searches).into_par_iter().map(search_once).collect::<Result<Vec<_>>>(),
        || Gauge::new(evidence, level),
    );
    let search = Search { network, evidence, level, effort, monitor, gauge, thorough };
    let mut found = found?;
    // Merging can stall among fragments that say less than one community does. They must not pass
    // for known communities, or the spectrum would go unread.
    let leading = &shortest(&found).description;
    if leading.length() > 0.0 && leading.k > CROWDED {
        found.push(Candidate::finished(level, Partition::single(network.nodes())));
    }
    search.add_spectral(&mut found, seed.child(1))?;
    if network.kind == Kind::Directed && shortest(&found).description.k <= CROWDED {
        search.add_roles(&mut found)?;
    }
    let bound = shortest(&found).description.k;
    let mut pool = Pool::new(search.dependence(&found)?);
    let below = search.descend(&found, pool.dependence, max_k, seed.child(2))?;
    found.into_iter().chain(below).for_each(|candidate| pool.offer(candidate));
    search.add_finer(&mut pool, max_k, seed.child(3))?;
    let best = pool.best(max_k);
    let levels = levels(&pool, best, max_k);
    let candidates = search.report(&pool, &levels, max_k, seed.child(4))?;
    Ok(Selection {
        candidates,
        levels,
        dependence: pool.dependence,
        bound: bound.max(best),
        cut_short: pool.best(usize::MAX) > max_k,
    })
}

impl Search<'_> {
    /// The dependence that the shortest descriptions leave. Their mean is steadier than any one.
    fn dependence(&self, found: &[Candidate]) -> Result<Dependence> {
        let least = shortest(found).description.length();
        let close =
            |candidate: &&Candidate| candidate.description.length() <= least + CLOSE * least.abs();
        let left_by = |partition: Partition| -> Result<Dependence> {
            let partition = self.network.by_side(partition);
            let counts = BlockCounts::views(&self.evidence.network, &partition)?;
            Ok(self.gauge.measure(&partition, &counts))
        };
        let near = |candidate: &Candidate| {
            let own = left_by(candidate.partition())?;
            let Source::Finished(rung) = &candidate.source else { return Ok(own) };
            // A split that barely pays may have fitted the dependence itself, and so hide it.
            let coarser = rung.merged((rung.k() - 1).max(1), self.monitor)?;
            let margin =
                Description::of(&coarser.communities).length() - candidate.description.length();
            let barely = rung.k() > 1 && margin < log_pairs(self.network.nodes());
            Ok(if barely { own.max(left_by(coarser.groups)?) } else { own })
        };
        Ok(Dependence::mean(&found.par_iter().filter(close).map(near).collect::<Result<Vec<_>>>()?))
    }

    /// The candidates below the best few of the searches' partitions.
    fn descend(
        &self,
        found: &[Candidate],
        dependence: Dependence,
        max_k: usize,
        seed: Seed,
    ) -> Result<Vec<Candidate>> {
        let mut tops: Vec<(f64, &Rung)> = (found.iter())
            .filter_map(|candidate| match &candidate.source {
                Source::Finished(rung) => Some((candidate.description.length(), rung)),
                _ => None,
            })
            .collect();
        tops.sort_by(|a, b| a.0.total_cmp(&b.0));
        tops.dedup_by_key(|top| &top.1.groups);
        tops.truncate(LADDERS);
        self.monitor.begin("Merging", 0);
        let descend = |(index, (_, top)): (usize, (f64, &Rung))| {
            let (seed, monitor) = (seed.child(index), self.monitor);
            let (ladder, rung) =
                Ladder::new(self.level, top, self.thorough, seed.child(0), monitor)?;
            Descent { ladder: Arc::new(ladder), dependence, max_k, seed, monitor }.candidates(rung)
        };
        Ok(tops
            .into_par_iter()
            .enumerate()
            .map(descend)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .flatten()
            .collect())
    }

    /// Fills in every small k, up to the largest candidate or a few past the best.
    fn add_finer(&self, pool: &mut Pool, max_k: usize, seed: Seed) -> Result<()> {
        for k in 2..=EVERY_K.min(max_k).min(self.network.nodes()) {
            let wanted =
                k <= pool.best(max_k) + EXTRA || pool.candidates.range(k..).next().is_some();
            let below = pool.candidates.get(&(k - 1));
            let below = below.filter(|below| !matches!(below.source, Source::Sides(_)));
            if let Some(below) = below.filter(|_| wanted && !pool.candidates.contains_key(&k)) {
                let partition = finer(self.level, &below.partition(), seed.child(k), self.monitor)?;
                pool.offer(Candidate::finished(self.level, partition));
            }
        }
        Ok(())
    }
}

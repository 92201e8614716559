//! Choosing k: a climb on CL-BIC, from the partitions that two quick methods propose.

use super::edges::Edges;
use super::run::{fit, Length};
use crate::graph::load::Load;
use crate::graph::Links;
use crate::model::blockmodel::{Criteria, Model};
use crate::model::Aggregate;
use crate::prepare::Evidence;
use crate::search::{split, Grain, Order, Search as Engine};
use crate::{Monitor, Network, Partition, Result, Seed};

/// The first stride, and the shortest that is worth its trials, as shares of k.
const FIRST_STRIDE: f64 = 0.04;
const LAST_STRIDE: f64 = 0.004;

pub struct Search {
    /// The start whose trial scored best.
    pub start: Partition,
    /// The k and the criteria of every trial.
    pub trials: Vec<(usize, Criteria)>,
}

struct Climb<'a> {
    edges: &'a Edges,
    load: Load,
    search: Search,
    /// The best trial's CL-BIC, and its nodes by their largest share.
    best: (f64, Partition),
    seed: Seed,
    monitor: &'a Monitor,
}

impl Climb<'_> {
    /// Whether this start is the best so far.
    fn improves(&mut self, start: Partition) -> Result<bool> {
        self.load.sampling(std::slice::from_ref(&start), 0, super::FOLLOWED)?;
        let trial = fit(self.edges, &start, Length::Trial, self.seed, self.monitor)?;
        self.search.trials.push((start.k(), trial.criteria));
        let better = trial.criteria.clbic < self.best.0;
        let leaders = Partition::new(trial.estimates.leaders());
        if better && (start.k() - leaders.k()) as f64 > LAST_STRIDE * start.k() as f64 {
            // A community that leads no node is none, so the others compete without it.
            self.search.trials.pop();
            drop(trial);
            return self.improves(leaders);
        }
        if better {
            self.best = (trial.criteria.clbic, leaders);
            self.search.start = start;
        }
        Ok(better)
    }
}

/// `proposals` are starts besides that of the multilevel search. No trial has more than `most`
/// communities.
pub fn search(
    network: &Network,
    model: Model,
    proposals: Vec<Partition>,
    most: usize,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Search> {
    let load = Load::of(network);
    load.search(2, false)?;
    let evidence = Evidence::new(network, seed.child(0), monitor)?;
    let (edges, base) = (&Edges::new(network, model), &evidence.pooled()?);
    let (whole, most) = (Partition::single(edges.nodes()), most.min(edges.nodes()));
    let resize = |partition: &Partition, k: usize| {
        resized(base, partition, k, seed.child(0).child(k), monitor)
    };
    let found = Engine::plain(true, monitor, |engine| engine.run(base, seed.child(0)))?.partition;
    let found = resize(&found, found.k().min(most))?;
    let search = Search { start: whole.clone(), trials: Vec::new() };
    let mut climb =
        Climb { edges, load, search, best: (f64::INFINITY, whole.clone()), seed, monitor };
    monitor.begin("Choosing k", 0);
    climb.improves(whole)?;
    for start in proposals.into_iter().chain([found]).filter(|start| start.k() > 1) {
        climb.improves(start)?;
    }
    // A stride doubles while it gains, and halves when it fails both ways. No stride reaches a k
    // that this climb has left behind or seen fail.
    let mut stride = (FIRST_STRIDE * climb.search.start.k() as f64).ceil() as isize;
    let mut open = 2..=most;
    while stride.unsigned_abs() as f64 > LAST_STRIDE * climb.search.start.k() as f64 {
        let k = climb.search.start.k();
        let mut gain = None;
        for stride in [stride, -stride] {
            let next = k.saturating_add_signed(stride);
            if gain.is_none() && open.contains(&next) {
                gain = climb.improves(resize(&climb.best.1, next)?)?.then_some(stride);
                let beaten = if gain.is_some() { k } else { next };
                open = match gain.is_some() == (stride > 0) {
                    true => beaten + 1..=*open.end(),
                    false => *open.start()..=beaten - 1,
                };
            }
        }
        stride = gain.map_or(stride / 2, |stride| 2 * stride);
    }
    Ok(climb.search)
}

/// A partition like this one with `k` communities: by the cheapest merges, of its communities if
/// they are too many and otherwise of their pieces.
fn resized<G: Links>(
    base: &Aggregate<G>,
    partition: &Partition,
    k: usize,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let mut pieces = match partition.k() < k {
        true => split(base, partition, Grain::Large, seed, monitor)?,
        false => partition.clone(),
    };
    Engine::plain(true, monitor, |engine| {
        while pieces.k() < k {
            pieces = engine.finer(base, &pieces, seed.child(pieces.k()))?;
        }
        Ok(engine.merged(engine.clustering(base, pieces)?, Some(k), Order::Cost)?.partition)
    })
}

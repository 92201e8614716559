//! From a starting partition to a fit.

use super::chain::Chain;
use super::criteria::criteria;
use super::edges::Edges;
use super::estimates::Estimates;
use super::summary::{Summary, BATCHES};
use crate::error::require;
use crate::model::blockmodel::Criteria;
use crate::{Monitor, Partition, Result, Seed};

/// A node takes about as long as this many edges.
const NODE_WORK: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Length {
    /// Enough to compare candidates, whose criteria change little along the ridge.
    Trial,
    /// Until the chains settle, but at most so many steps, or as many as the size allows.
    Settled(Option<usize>),
}

pub struct Fit {
    pub estimates: Estimates,
    /// Those of the trial, with which every fit begins, so that all candidates are judged alike.
    pub criteria: Criteria,
    /// Of each chain.
    pub steps: usize,
}

/// The steps of each half of a trial, and the most for a whole fit. A larger problem gets fewer,
/// but trials are alike for every `k`.
fn allowance(edges: &Edges, k: usize) -> [usize; 2] {
    let size = (edges.ends.len() + NODE_WORK * edges.nodes()) as f64;
    let whole = 6e7 / (size + (k * k) as f64);
    [(7e3 / size.sqrt()).clamp(15.0, 400.0), whole.clamp(90.0, 8000.0)].map(|steps| steps as usize)
}

/// Runs two chains in rounds, each twice as long as the one before. The last gives the estimates.
pub fn fit(
    edges: &Edges,
    start: &Partition,
    length: Length,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Fit> {
    require(start.nodes() == edges.nodes(), "There must be one label per node.")?;
    let [trial, whole] = allowance(edges, start.k());
    let mut batch = trial / BATCHES;
    let most = match length {
        Length::Trial => 0,
        Length::Settled(most) => most.unwrap_or(whole),
    };
    let warmed = |index| {
        Chain::warmed(edges, start, BATCHES * batch, seed.child(start.k()).child(index), monitor)
    };
    let (first, second) = rayon::join(|| warmed(0), || warmed(1));
    let (mut first, mut second) = (first?, second?);
    let mut round = |batch: usize| -> Result<[Summary; 2]> {
        let summary = |chain| Summary::of(chain, batch, monitor);
        let (one, other) = rayon::join(|| summary(&mut first), || summary(&mut second));
        Ok([one?, other?])
    };
    let summaries = round(batch)?;
    let criteria = criteria(edges, &summaries);
    let (mut estimates, mut steps) = (Estimates::new(summaries), 2 * BATCHES * batch);
    // A trial is too short to show that it has not settled.
    estimates.settled &= start.k() == 1;
    while !estimates.settled && steps + BATCHES * batch <= most {
        let left = (most - steps) / BATCHES;
        // The last round takes all that is left.
        batch = if left < 4 * batch { left } else { 2 * batch };
        drop(estimates);
        estimates = Estimates::new(round(batch)?);
        steps += BATCHES * batch;
    }
    Ok(Fit { estimates, criteria, steps })
}

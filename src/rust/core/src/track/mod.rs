//! Communities over time, for `track_communities()`.
//!
//! An *appearance* is a node at a step at which it has an edge, and each has a label. A step is one
//! view. The score is the views' likelihood with [`transitions`] as the prior on the labels. Data
//! flows one way: `steps` -> `starts` -> `plan`. That has `refine` give `units` to the search's one
//! mover, compares the results with their `blocks`, and tries `splits` of the best.

mod blocks;
mod chances;
mod news;
mod objective;
mod plan;
mod rates;
mod refine;
mod splits;
mod starts;
mod steps;
mod stretches;
#[cfg(test)]
mod tests;
mod transitions;
mod units;
mod window;

pub use rates::Mixing;
pub use steps::Timeline;

use crate::graph::load::Load;
use crate::model::Dependence;
use crate::{Monitor, Partition, Result, Seed};
use steps::Steps;

pub struct Tracked {
    /// Of the appearances, with the chance that each label is right.
    pub partition: Partition,
    pub certainty: Vec<f64>,
    /// For each step.
    pub mixing: Vec<Mixing>,
    /// The chance that a node moves at an ordinary step, and that a pair keeps its state.
    pub mobility: f64,
    pub persistence: f64,
    pub dependence: Dependence,
}

pub fn track(timeline: &Timeline, seed: Seed, monitor: &Monitor) -> Result<Tracked> {
    timeline.check()?;
    Load::of(timeline.network).tracking()?;
    let steps = Steps::new(timeline, seed.child(0), monitor)?;
    let (starts, dependence) = starts::starts(timeline, seed.child(1), monitor)?;
    let temper = dependence.dispersion.max(1.0).recip();
    let best = plan::best(&steps, starts, temper, seed.child(2), monitor)?;
    Ok(Tracked {
        certainty: chances::chances(&best, monitor)?.into_iter().map(|one| one.own).collect(),
        mixing: best.rates.steps.iter().map(|step| step.mixing).collect(),
        mobility: best.transitions.mobility,
        persistence: steps.persistence,
        dependence,
        partition: Partition::from_labels(best.labels),
    })
}

//! Communities over time, for `track_communities()`.
//!
//! An *appearance* is a node at a step at which it has an edge, and each has a label. A step is one
//! view. The score is the views' likelihood with [`transitions`] as the prior on the labels. Data
//! flows one way: `steps` -> `starts` -> `refine`, which gives `units` to the search's one mover;
//! -> `blocks`.

mod blocks;
mod chances;
mod news;
mod objective;
mod rates;
mod refine;
mod starts;
mod steps;
mod transitions;
mod units;

pub use rates::Mixing;
pub use steps::Timeline;

use crate::graph::load::Load;
use crate::model::Dependence;
use crate::{Monitor, Partition, Result, Seed};
use objective::Labelling;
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
    let mut best = Labelling::new(&steps, Partition::single(steps.masses.len()), temper);
    monitor.begin("Following nodes", starts.len());
    for (at, start) in starts.into_iter().enumerate() {
        let mut found = refine::refined(&steps, start, temper, seed.child(2).child(at), monitor)?;
        found.score -= blocks::gain(&found, monitor)?;
        best = if found.score < best.score { found } else { best };
        monitor.advance();
    }
    Ok(Tracked {
        certainty: chances::chances(&best, monitor)?.into_iter().map(|one| one.own).collect(),
        mixing: best.rates.steps.iter().map(|step| step.mixing).collect(),
        mobility: best.transitions.mobility,
        persistence: steps.persistence,
        dependence,
        partition: Partition::from_labels(best.labels),
    })
}

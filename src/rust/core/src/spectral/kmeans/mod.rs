//! k-means: the best of many k-means++ starts, each finished by Hartigan's method.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod hartigan;
mod nearest;
#[cfg(target_arch = "aarch64")]
mod neon;
mod points;
#[cfg(feature = "probes")]
pub mod probe;
mod seeding;

pub use points::Points;

use crate::error::require;
use crate::random::Generator;
use crate::{Monitor, Partition, Result, Seed};
use hartigan::{descend, Clustering};
use nearest::Centres;
use rayon::prelude::*;

/// Without `exact`, starts run on a sample of this many points per cluster.
const SAMPLE_PER_CLUSTER: usize = 150;
/// Starts on a sample are cheap and rank optima only roughly, so each one asked for buys this many.
const SAMPLE_STARTS: usize = 3;
/// Without `exact`, a search ends when a sweep gains less than this share of the objective.
const TOLERANCE: f64 = 5e-4;

/// The best start is then shaken and searched again: this many times for every so many starts.
const SHAKES_PER_ROUND: usize = 2;
const STARTS_PER_ROUND: usize = 5;

#[derive(Debug, Clone, Copy)]
pub struct Params {
    pub starts: usize,
    /// Run every start on all points, until no point moves.
    pub exact: bool,
}

#[derive(Debug, Clone)]
pub struct Solution {
    pub partition: Partition,
    /// The within-cluster sum of squares.
    pub objective: f64,
}

/// Splits `points` into exactly `k` clusters, even if fewer than `k` of them differ.
pub fn kmeans(
    points: &Points,
    k: usize,
    params: Params,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Solution> {
    require(
        (1..=points.count()).contains(&k),
        "The number of clusters must be between 1 and the number of points.",
    )?;
    require(params.starts > 0, "k-means needs at least one start.")?;
    let sample_size = SAMPLE_PER_CLUSTER * k.max(8);
    let tolerance = if params.exact { 0.0 } else { TOLERANCE };
    let best = if params.exact || points.count() < 2 * sample_size {
        best_start(points, k, params.starts, tolerance, seed, monitor)?
    } else {
        let sample = points.sample(sample_size, seed.apart());
        let rough =
            best_start(&sample, k, SAMPLE_STARTS * params.starts, tolerance, seed, monitor)?;
        descend(points, rough.centres, tolerance, monitor)?
    };
    let labels = best.labels.as_flattened()[..points.count()].iter().map(|&label| label as usize);
    Ok(Solution { partition: Partition::new(labels), objective: best.objective(points) })
}

fn best_start(
    points: &Points,
    k: usize,
    starts: usize,
    tolerance: f64,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Clustering> {
    let begin = |generator: &mut Generator| seeding::seed_centres(points, k, generator);
    let mut best = best_of(points, starts, tolerance, seed.child(0), monitor, begin)?;
    for round in 1..=starts.div_ceil(STARTS_PER_ROUND) {
        let shake = |generator: &mut Generator| seeding::shake(points, &best.1, generator);
        let rival =
            best_of(points, SHAKES_PER_ROUND, tolerance, seed.child(round), monitor, shake)?;
        best = better(best, rival);
    }
    Ok(best.1)
}

type Scored = (f64, Clustering);

/// Ties go to the earlier search, however the searches are split among threads.
fn better(first: Scored, second: Scored) -> Scored {
    if second.0 < first.0 {
        second
    } else {
        first
    }
}

fn best_of(
    points: &Points,
    searches: usize,
    tolerance: f64,
    seed: Seed,
    monitor: &Monitor,
    begin: impl Fn(&mut Generator) -> Centres + Sync,
) -> Result<Scored> {
    let run = |index: usize| {
        monitor.check()?;
        let clustering =
            descend(points, begin(&mut seed.child(index).generator()), tolerance, monitor)?;
        Ok((clustering.objective(points), clustering))
    };
    (0..searches)
        .into_par_iter()
        .map(run)
        .try_reduce_with(|a, b| Ok(better(a, b)))
        .expect("at least one search")
}

//! The plan: refine every start, and then split the best result for as long as that pays.

use super::objective::Labelling;
use super::refine::refined;
use super::steps::Steps;
use super::{blocks, splits};
use crate::{Monitor, Partition, Result, Seed};

/// Each community can split once in a round.
const ROUNDS: usize = 8;
/// A round that gains less than so many nats is the last.
const WORTHWHILE: f64 = 1.0;

/// Labels, and their score less the gain of their blocks.
struct Best<'a>(Labelling<'a>, f64);

impl<'a> Best<'a> {
    /// Keeps `found` if it is better, and says by how much it is.
    fn offer(&mut self, found: Labelling<'a>, monitor: &Monitor) -> Result<f64> {
        let score = found.score - blocks::gain(&found, monitor)?;
        let gain = self.1 - score;
        if gain > 0.0 {
            *self = Best(found, score);
        }
        Ok(gain)
    }
}

pub(super) fn best<'a>(
    steps: &'a Steps,
    starts: Vec<Partition>,
    temper: f64,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Labelling<'a>> {
    let single = Labelling::new(steps, Partition::single(steps.masses.len()), temper);
    let mut best = Best(single, 0.0);
    monitor.begin("Following nodes", starts.len());
    for (at, start) in starts.into_iter().enumerate() {
        let seed = seed.child(0).child(at);
        best.offer(refined(steps, start, temper, best.0.score, seed, monitor)?, monitor)?;
        monitor.advance();
    }
    for seed in (0..ROUNDS).map(|round| seed.child(1).child(round)) {
        let Some(split) = splits::proposed(&best.0, seed.child(0), monitor)? else { break };
        let found = refined(steps, split, temper, f64::MAX, seed.child(1), monitor)?;
        if best.offer(found, monitor)? < WORTHWHILE {
            break;
        }
    }
    Ok(best.0)
}

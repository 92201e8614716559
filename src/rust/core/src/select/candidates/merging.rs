//! Candidates from local moves: walks from the finest communities down to one.
//!
//! A quick walk covers every scale. Refining its steps takes most of the time, so that is left to
//! [`closer`], for the numbers of communities that turn out to matter.

use super::{Family, Input, Survey};
use crate::graph::Links;
use crate::search::{split, Grain, Ladder, Order, Rung};
use crate::tuning::TUNING;
use crate::{Partition, Result, Seed};
use rayon::prelude::*;
use std::ops::RangeInclusive;

pub(super) fn propose(input: &Input, survey: &Survey, seed: Seed) -> Result<Vec<Family>> {
    let walk = Walk { input, order: Order::Ratio, refined: None };
    walks(vec![(walk, &survey.finest[0], 1)], input.thorough, seed)
}

/// Walks from the best searches, which are refined while they have `wanted` communities.
pub(in crate::select) fn closer(
    input: &Input,
    survey: &Survey,
    wanted: RangeInclusive<usize>,
    seed: Seed,
) -> Result<Vec<Family>> {
    // The two orders differ in when small communities go, and neither is always the better.
    let tops = [0, survey.finest.len() / 2].map(|at| &survey.finest[at]);
    let starts = [Order::Ratio, Order::Gain].into_iter().zip(tops).map(|(order, top)| {
        (Walk { input, order, refined: Some(wanted.clone()) }, top, *wanted.start())
    });
    walks(starts.collect(), input.thorough && *wanted.end() > tops[0].k(), seed)
}

/// Each walk from its top to its least number of communities. The search's model can join small
/// communities that the score would keep, so a `finer` walk may lead down to the first top.
fn walks(starts: Vec<(Walk, &Rung, usize)>, finer: bool, seed: Seed) -> Result<Vec<Family>> {
    let (first, top, _) = &starts[0];
    let Input { level, monitor, .. } = *first.input;
    monitor.begin("Merging", 0);
    let walk = |index: usize| match starts.get(index) {
        Some((walk, top, least)) => walk.down(top, *least, seed.child(index)),
        None => {
            let pieces = split(level, &top.groups, Grain::Large, seed.child(index), monitor)?;
            first.down(&Rung::new(level, pieces), top.k(), seed.child(index + 1))
        }
    };
    let all = (0..starts.len() + usize::from(finer)).into_par_iter().map(walk);
    Ok(all.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

struct Walk<'a> {
    input: &'a Input<'a>,
    order: Order,
    /// Steps to these numbers of communities are short and refined in full, and only they are kept.
    refined: Option<RangeInclusive<usize>>,
}

impl Walk<'_> {
    /// Merges and moves in turn, from `top` down to `least` communities.
    fn down(&self, top: &Rung, least: usize, seed: Seed) -> Result<Vec<Family>> {
        let (Input { level, monitor, thorough, .. }, quick) = (*self.input, self.refined.is_none());
        if !quick && top.k() <= least {
            return Ok(Vec::new());
        }
        let (thinned, early) = self.thinned(top, least)?.unzip();
        let top = thinned.as_ref().unwrap_or(top);
        let (ladder, mut rung) = Ladder::new(level, top, thorough && !quick, seed, monitor)?;
        let mut groupings = Vec::from_iter(quick.then(|| rung.groups.clone()));
        let first_refined = self.refined.as_ref().map_or(0, |wanted| *wanted.end());
        let mut last_moved = rung.k();
        while rung.k() > least {
            let stride = match rung.k() > first_refined {
                true => TUNING.strides[0],
                false => TUNING.refined_strides[usize::from(!thorough)],
            };
            let k = self.next_k(rung.k(), stride, first_refined);
            let (merged, loss) = rung.merged(k, self.order, monitor)?;
            let price = if self.order == Order::Ratio { loss.clamp(0.0, 1.0) } else { 0.0 };
            let step = if k <= first_refined { Ladder::refine } else { Ladder::polish };
            rung = merged;
            if k <= first_refined || last_moved as f64 >= TUNING.polish_spacing * k as f64 {
                rung = step(&ladder, &rung, TUNING.refining_price * price, seed.child(k), monitor)?;
                last_moved = k;
            }
            groupings.extend((quick || k <= first_refined).then(|| rung.groups.clone()));
        }
        let steps = Family { pieces: ladder.into_pieces(), groupings, detected: false };
        Ok(early.filter(|_| quick).into_iter().chain([steps]).collect())
    }

    /// While nearly every edge between communities is a block of its own, a step costs as much as a
    /// pass over the network. So `top` first goes down in long steps, with no moves.
    fn thinned(&self, top: &Rung, least: usize) -> Result<Option<(Rung, Family)>> {
        let Input { level, monitor, thorough, .. } = *self.input;
        let cheap = TUNING.cheap_arcs.max(level.graph.arcs() / TUNING.cheap_share);
        let costly = |rung: &Rung| rung.communities.graph.arcs() > cheap && rung.k() > least;
        if thorough || !costly(top) {
            return Ok(None);
        }
        let groups = Partition::singletons(top.k());
        let (mut rung, mut groupings) =
            (Rung { groups, communities: top.communities.clone() }, vec![]);
        while costly(&rung) {
            groupings.push(rung.groups.clone());
            let k = self.next_k(rung.k(), TUNING.strides[1], least);
            rung = rung.merged(k, Order::Ratio, monitor)?.0;
        }
        rung.groups = top.groups.joined(&rung.groups);
        Ok(Some((rung, Family { pieces: top.groups.clone(), groupings, detected: false })))
    }

    /// The end of a step from `k`, which does not skip `stop`.
    fn next_k(&self, k: usize, stride: usize, stop: usize) -> usize {
        self.input.monitor.advance();
        let stops = [TUNING.every_k.min(k - 1), k - k.div_ceil(stride), self.input.max_k, stop];
        stops.into_iter().filter(|&stop| stop < k).max().expect("k - 1")
    }
}

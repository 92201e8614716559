//! Moves of a *chain*: the same nodes, as one unit for each step.
//!
//! Moving the start or the end of a chain shifts an event in time, and moving its middle makes two
//! communities one for a while. The mover would stop at the first step that loses, so this tries
//! every *stretch* of the chain.

use super::blocks::surplus;
use super::objective::{Labelling, UnitScore};
use super::steps::NONE;
use super::units::Units;
use crate::graph::partition::Members;
use crate::model::{Objective, Pairs};
use crate::tally::Tally;
use crate::{Monitor, Result};
use std::ops::Range;

/// Gains below this are rounding.
const NEGLIGIBLE: f64 = 1e-6;

/// Appearances with one of these numbers form a chain, and must have one label. `targets` has the
/// label that each chain tries, or `NONE` for that of the community which draws it most.
pub(super) fn move_chains(
    state: &mut Labelling,
    chains: &[u32],
    targets: &[u32],
    monitor: &Monitor,
) -> Result<f64> {
    if targets.is_empty() {
        return Ok(0.0);
    }
    let key = |at: usize| (chains[at] != NONE).then_some([chains[at], state.steps.step[at]]);
    let (units, mut tally) = (Units::new(state, key, monitor)?, Tally::new(state.volumes.len()));
    let mut chain_of = vec![targets.len() as u32; units.labels.len()];
    for (&unit, &chain) in units.of.iter().zip(chains).filter(|pair| *pair.1 != NONE) {
        chain_of[unit as usize] = chain;
    }
    let (temper, k) = (state.rates.temper, state.volumes.len());
    let (members, mut objective) =
        (Members::new(&chain_of, targets.len() + 1), state.objective(&units));
    for (at, &target) in targets.iter().enumerate() {
        monitor.check_often()?;
        let chain = members.of(at);
        if target != NONE {
            move_stretch(&mut objective, chain, target, |_| 0.0);
        } else if let Some(to) = closest(&objective, chain, &mut tally) {
            let forfeit = forfeit(&objective, chain, to, temper, k);
            move_stretch(&mut objective, chain, to, forfeit);
        }
    }
    let (change, labels) = (objective.value(), objective.labels().to_vec());
    state.labels = units.of.iter().map(|&unit| labels[unit as usize]).collect();
    Ok(change)
}

fn closest(objective: &UnitScore, chain: &[u32], tally: &mut Tally) -> Option<u32> {
    let all = chain.iter().flat_map(|&unit| objective.attractions(unit as usize));
    tally.add(all.filter(|attraction| attraction.1 > 0.0));
    let mut best = (None, 0.0);
    tally.drain(|label, sum| best = if sum > best.1 { (Some(label), sum) } else { best });
    best.0
}

/// Two close communities gain from [a block of their own](super::blocks), which the objective does
/// not know of. This gives how much of that is lost if they are one for a stretch.
fn forfeit(
    objective: &UnitScore,
    chain: &[u32],
    to: u32,
    temper: f64,
    k: usize,
) -> impl Fn(Range<usize>) -> f64 {
    let mut sums = vec![Pairs::default()];
    for (at, &unit) in chain.iter().enumerate() {
        sums.push(sums[at] + objective.block(unit as usize, to));
    }
    let all = sums[chain.len()];
    move |stretch| {
        surplus(all, temper, k)
            - surplus(all - (sums[stretch.end] - sums[stretch.start]), temper, k)
    }
}

fn move_stretch(
    objective: &mut UnitScore,
    chain: &[u32],
    to: u32,
    forfeit: impl Fn(Range<usize>) -> f64,
) {
    let (from, before) = (objective.labels()[chain[0] as usize], objective.value());
    if from == to {
        return;
    }
    let mut values = |units: &[u32], label: u32| -> Vec<f64> {
        let first = objective.value();
        let after = |&unit: &u32| objective.assign(unit as usize, label);
        std::iter::once(first).chain(units.iter().map(after)).collect()
    };
    // With the units before each one moved, and with those from each one on. A stretch is worth
    // about the sum of the two, less the whole.
    let (heads, tails) = (values(chain, to), values(chain, from));
    let (mut best, mut start) = ((before - NEGLIGIBLE, 0..0), 0);
    for end in 1..=chain.len() {
        start = if tails[end - 1] < tails[start] { end - 1 } else { start };
        for start in [0, start] {
            let value = heads[end] + tails[start] - tails[0] + forfeit(start..end);
            best = if value < best.0 { (value, start..end) } else { best };
        }
    }
    if values(&chain[best.1.clone()], to)[best.1.len()] > before - NEGLIGIBLE {
        values(&chain[best.1], from);
    }
}

//! Rounds of the mover, each on other units, with the rates fitted again between them.

use super::chances::chances;
use super::objective::Labelling;
use super::steps::{Steps, NONE};
use super::stretches::move_chains;
use super::transitions::flow;
use super::units::Units;
use crate::model::Objective;
use crate::search::{move_nodes, Moves};
use crate::{Monitor, Partition, Result, Seed};

const CYCLES: usize = 12;
/// A cycle that gains less than this share of the cost of the labels is the last.
const WORTHWHILE: f64 = 0.002;

/// Gives up once another cycle like the last would not bring the score below `to_beat`.
pub(super) fn refined<'a>(
    steps: &'a Steps,
    start: Partition,
    temper: f64,
    to_beat: f64,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Labelling<'a>> {
    let mut state = Labelling::new(steps, start, temper);
    for cycle in 0..CYCLES {
        let (seed, before) = (seed.child(cycle), state.score);
        move_spells(&mut state, seed.child(0), monitor)?;
        for forward in [true, false] {
            let (chains, targets) = cohorts(&state, forward);
            move_chains(&mut state, &chains, &targets, monitor)?;
            let (whole, seed) = (cohorts(&state, forward).0, seed.child(2 + usize::from(forward)));
            move_units(
                &mut state,
                |at| (whole[at] != NONE).then_some([whole[at], 0]),
                seed,
                monitor,
            )?;
        }
        let (communities, any) = (state.labels.clone(), vec![NONE; state.volumes.len()]);
        move_chains(&mut state, &communities, &any, monitor)?;
        move_units(&mut state, |_| Some([0; 2]), seed.child(1), monitor)?;
        let labels = Partition::from_labels(std::mem::take(&mut state.labels));
        drop(state);
        state = Labelling::new(steps, labels, temper);
        let gain = before - state.score;
        if gain <= WORTHWHILE * state.transitions.cost() || state.score - gain > to_beat {
            break;
        }
    }
    Ok(state)
}

/// A *spell* is a run of one node's appearances. Those that would rather have another label are units.
fn move_spells(state: &mut Labelling, seed: Seed, monitor: &Monitor) -> Result<f64> {
    let (chances, mut spells) = (chances(state, monitor)?, vec![NONE; state.labels.len()]);
    let wish = |at: usize| (state.labels[at], chances[at].likeliest);
    for at in (0..spells.len()).filter(|&at| wish(at).0 != wish(at).1) {
        let before = state.steps.before[at] as usize;
        let goes_on = before < spells.len() && wish(before) == wish(at);
        spells[at] = if goes_on { spells[before] } else { at as u32 };
    }
    move_units(state, |at| (spells[at] != NONE).then_some([spells[at], 0]), seed, monitor)
}

/// A *cohort* is the nodes that move together in an event. Each appearance gets the number of its
/// node's last such move, or if not `forward` of its next. Each cohort comes with the label that it
/// has on the other side of its event.
fn cohorts(state: &Labelling, forward: bool) -> (Vec<u32>, Vec<u32>) {
    let (steps, count) = (state.steps, state.labels.len());
    let (mut cohorts, mut beyond) = (vec![NONE; count], Vec::new());
    let mut numbers = foldhash::HashMap::default();
    for at in (0..count).map(|at| if forward { at } else { count - 1 - at }) {
        let other = if forward { steps.before[at] } else { steps.after[at] } as usize;
        if other >= count {
            continue;
        }
        let flow = flow(steps, &state.labels, at.max(other));
        if flow.0 .1 == flow.1 {
            cohorts[at] = cohorts[other];
        } else if state.transitions.event(flow.0).is_some() {
            cohorts[at] = *numbers.entry(flow).or_insert_with(|| {
                beyond.push(state.labels[other]);
                beyond.len() as u32 - 1
            });
        }
    }
    (cohorts, beyond)
}

/// Gives the change in the score, under the rates that `state` has.
pub(super) fn move_units(
    state: &mut Labelling,
    key: impl Fn(usize) -> Option<[u32; 2]>,
    seed: Seed,
    monitor: &Monitor,
) -> Result<f64> {
    if (0..state.labels.len()).all(|at| key(at).is_none()) {
        return Ok(0.0);
    }
    let units = Units::new(state, key, monitor)?;
    let (mut objective, moves) =
        (state.objective(&units), Moves { pinned: &units.pinned, ..Moves::FREE });
    let start = Partition::from_labels(units.labels.clone());
    let partition = move_nodes(&units.graph, &start, &mut objective, moves, seed, monitor)?;
    let change = objective.value();
    state.labels = units.of.iter().map(|&unit| partition.labels()[unit as usize]).collect();
    Ok(change)
}

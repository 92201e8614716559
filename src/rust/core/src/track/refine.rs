//! Rounds of the mover, each on other units, with the rates fitted again between them.

use super::chances::chances;
use super::objective::Labelling;
use super::steps::{Steps, NONE};
use super::transitions::flow;
use super::units::Units;
use crate::model::Objective;
use crate::search::{move_nodes, Moves};
use crate::{Monitor, Partition, Result, Seed};

const CYCLES: usize = 12;
/// A cycle that gains less than this share of the cost of the labels is the last.
const WORTHWHILE: f64 = 0.002;

pub(super) fn refined<'a>(
    steps: &'a Steps,
    start: Partition,
    temper: f64,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Labelling<'a>> {
    let mut state = Labelling::new(steps, start, temper);
    for cycle in 0..CYCLES {
        let (seed, before) = (seed.child(cycle), state.score);
        move_spells(&mut state, seed.child(0), monitor)?;
        for (at, (forward, by_step)) in
            [(true, false), (false, false), (true, true), (false, true)].into_iter().enumerate()
        {
            let cohorts = cohorts(&state, forward);
            let key = |at: usize| {
                (cohorts[at] != NONE).then_some([cohorts[at], u32::from(by_step) * steps.step[at]])
            };
            move_units(&mut state, key, seed.child(2 + at), monitor)?;
        }
        move_units(&mut state, |_| Some([0; 2]), seed.child(1), monitor)?;
        let labels = Partition::from_labels(std::mem::take(&mut state.labels));
        drop(state);
        state = Labelling::new(steps, labels, temper);
        if before - state.score <= WORTHWHILE * state.transitions.cost() {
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
/// node's last such move, or if not `forward` of its next. Moving a cohort undoes its event, and
/// moving it step by step shifts the event in time, which no move of single nodes can.
fn cohorts(state: &Labelling, forward: bool) -> Vec<u32> {
    let (steps, count) = (state.steps, state.labels.len());
    let (mut cohorts, mut numbers) = (vec![NONE; count], foldhash::HashMap::default());
    for at in (0..count).map(|at| if forward { at } else { count - 1 - at }) {
        let other = if forward { steps.before[at] } else { steps.after[at] } as usize;
        if other >= count {
            continue;
        }
        let (flow, next) = (flow(steps, &state.labels, at.max(other)), numbers.len() as u32);
        if flow.0 .1 == flow.1 {
            cohorts[at] = cohorts[other];
        } else if state.transitions.event(flow.0).is_some() {
            cohorts[at] = *numbers.entry(flow).or_insert(next);
        }
    }
    cohorts
}

/// Gives the change in the score, under the rates that `state` has.
fn move_units(
    state: &mut Labelling,
    key: impl Fn(usize) -> Option<[u32; 2]>,
    seed: Seed,
    monitor: &Monitor,
) -> Result<f64> {
    if (0..state.labels.len()).all(|at| key(at).is_none()) {
        return Ok(0.0);
    }
    let (units, most) = (Units::new(state, key, monitor)?, state.steps.wholes.len());
    let (mut objective, moves) =
        (state.objective(&units), Moves { pinned: &units.pinned, ..Moves::FREE });
    let mut partition = Partition::from_labels(units.labels.clone());
    // The mover ends once few units move, but an event shifts by one unit at a time.
    for round in 0..most {
        let moved = move_nodes(
            &units.graph,
            &partition,
            &mut objective,
            moves,
            seed.child(round),
            monitor,
        )?;
        if std::mem::replace(&mut partition, moved) == partition {
            break;
        }
    }
    let change = objective.value();
    state.labels = units.of.iter().map(|&unit| partition.labels()[unit as usize]).collect();
    Ok(change)
}

#[cfg(test)]
mod tests {
    use super::super::{track, Timeline};
    use super::*;
    use crate::graph::Links;
    use crate::{Graph, Network};
    use rand::Rng;

    const NODES: u32 = 90;
    const STEPS: u32 = 8;

    /// The first of two communities splits at step 5.
    fn truth(at: u32) -> u32 {
        let (step, node) = (at / NODES, at % NODES);
        (node / 30).max(u32::from(step < 5))
    }

    fn with_timeline(work: impl FnOnce(&Timeline)) {
        let mut generator = Seed(1).generator();
        let pairs = (0..NODES * STEPS).flat_map(|i| (i / NODES * NODES..i).map(move |j| (i, j)));
        let chance = |i, j| if truth(i) == truth(j) { 0.4 } else { 0.04 };
        let edges: Vec<_> = pairs.filter(|&(i, j)| generator.random_bool(chance(i, j))).collect();
        let graph = Graph::from_edges((NODES * STEPS) as usize, &edges).unwrap();
        let starts: Vec<u32> = (0..=STEPS).map(|step| step * NODES).collect();
        let nodes: Vec<u32> = (0..NODES * STEPS).map(|at| at % NODES).collect();
        work(&Timeline { network: &Network::plain(&graph), starts: &starts, nodes: &nodes })
    }

    /// The score under the rates that `state` holds, pair by pair.
    fn slow_score(state: &Labelling) -> f64 {
        let Labelling { steps, labels, rates, .. } = state;
        let mut volumes = vec![0.0; state.volumes.len()];
        let mut score = state.transitions.cost_of(steps, labels);
        for (i, &label) in labels.iter().enumerate() {
            let (step, mass) = (steps.step[i] as usize, &steps.masses[i]);
            volumes[label as usize] += mass.volume();
            for j in (0..i).filter(|&j| steps.step[j] == steps.step[i] && labels[j] == label) {
                let weight =
                    steps.graph.links(i).find(|link| link.0 == j as u32).map_or(0.0, |link| link.1);
                score += rates.price(step, label) * mass.degrees.across(&steps.masses[j].degrees);
                score -= (rates.step_worth(step) + rates.label_worth(label)) * weight;
            }
        }
        score
            + rates.temper
                * volumes.into_iter().map(super::super::objective::label_cost).sum::<f64>()
    }

    #[test]
    fn the_changes_that_moves_report_add_up_to_that_of_the_slow_score() {
        with_timeline(|timeline| {
            let (monitor, mut generator) = (Monitor::default(), Seed(2).generator());
            let steps = Steps::new(timeline, Seed(3), &monitor).unwrap();
            for cut in [1, 7, 45, 200] {
                let blurred = |at| {
                    if generator.random_bool(0.3) {
                        generator.random_range(0..4)
                    } else {
                        truth(at)
                    }
                };
                let start = Partition::from_labels((0..NODES * STEPS).map(blurred).collect());
                let mut state = Labelling::new(&steps, start, 0.7);
                let before = slow_score(&state);
                let key =
                    |at: usize| (at % 3 > 0).then_some([(at % 301 / cut) as u32, truth(at as u32)]);
                let change = move_units(&mut state, key, Seed(4), &monitor).unwrap();
                assert!(change < -1.0 && (slow_score(&state) - before - change).abs() < 1e-5);
            }
        })
    }

    #[test]
    fn a_split_at_the_wrong_step_is_shifted_and_threads_change_nothing() {
        with_timeline(|timeline| {
            let monitor = Monitor::default();
            let steps = Steps::new(timeline, Seed(3), &monitor).unwrap();
            let right = Partition::from_labels((0..NODES * STEPS).map(truth).collect());
            for at in [1, 7] {
                let wrong =
                    (0..NODES * STEPS).map(|i| (i % NODES / 30).max(u32::from(i / NODES < at)));
                let found = refined(
                    &steps,
                    Partition::from_labels(wrong.collect()),
                    1.0,
                    Seed(5),
                    &monitor,
                );
                assert_eq!(found.unwrap().labels, right.labels());
            }
            let on = |threads| {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                let found = pool.install(|| track(timeline, Seed(6), &monitor)).unwrap();
                (found.partition, found.certainty)
            };
            let alone = on(1);
            assert!(alone == on(3));
            // Either half may keep the label.
            let by_step = |all: &Partition| -> Vec<_> {
                let steps = all.labels().chunks(NODES as usize);
                steps.map(|own| Partition::from_labels(own.to_vec())).collect()
            };
            assert!(alone.0.k() == 3 && by_step(&alone.0) == by_step(&right));
        })
    }
}

use super::objective::{label_cost, Labelling};
use super::refine::{move_units, refined};
use super::steps::{Steps, NONE};
use super::stretches::move_chains;
use super::{splits, track, Timeline};
use crate::graph::Links;
use crate::{Graph, Monitor, Network, Partition, Seed};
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
    score + rates.temper * volumes.into_iter().map(label_cost).sum::<f64>()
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
            let wrong = (0..NODES * STEPS).map(|i| (i % NODES / 30).max(u32::from(i / NODES < at)));
            let found = refined(
                &steps,
                Partition::from_labels(wrong.collect()),
                1.0,
                f64::MAX,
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
        assert!(alone.0.k() == 3 && by_step(alone.0.labels()) == by_step(right.labels()));
    })
}

/// The labels step by step, since either half of a split may keep the label.
fn by_step(labels: &[u32]) -> Vec<Partition> {
    labels.chunks(NODES as usize).map(|own| Partition::from_labels(own.to_vec())).collect()
}

fn labels_of(label: impl Fn(u32) -> u32) -> Partition {
    Partition::from_labels((0..NODES * STEPS).map(label).collect())
}

#[test]
fn communities_that_are_apart_too_early_become_one_for_just_that_stretch() {
    with_timeline(|timeline| {
        let monitor = Monitor::default();
        let steps = Steps::new(timeline, Seed(3), &monitor).unwrap();
        let mut state = Labelling::new(&steps, labels_of(|at| at % NODES / 30), 1.0);
        let (before, chains) = (slow_score(&state), state.labels.clone());
        let change = move_chains(&mut state, &chains, &[NONE; 3], &monitor).unwrap();
        assert!((slow_score(&state) - before - change).abs() < 1e-5);
        assert_eq!(by_step(&state.labels), by_step(labels_of(truth).labels()));
    })
}

#[test]
fn a_split_that_no_start_has_is_proposed_at_its_step() {
    with_timeline(|timeline| {
        let monitor = Monitor::default();
        let steps = Steps::new(timeline, Seed(3), &monitor).unwrap();
        let unsplit = Labelling::new(&steps, labels_of(|at| at % NODES / 60), 1.0);
        let split = splits::proposed(&unsplit, Seed(4), &monitor).unwrap().unwrap();
        assert_eq!(by_step(split.labels()), by_step(labels_of(truth).labels()));
    })
}

#[test]
fn a_few_divisions_lead_from_all_steps_to_single_ones() {
    for steps in (1..300).chain([1000, 1025, 10_000]) {
        let all: Vec<_> = super::window::divisions(steps).collect();
        assert!(all.len() <= 6);
        assert_eq!([all[0].len(), all[all.len() - 1].len()], [1, steps]);
        assert!(all.into_iter().all(|windows| windows.into_iter().flatten().eq(0..steps)));
    }
}

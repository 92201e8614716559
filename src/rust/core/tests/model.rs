//! Each local change against the value computed afresh. The R tests hold that value to its formula.

use super::common::{planted, random_partition};
use crate::graph::network::{Kind, View};
use crate::graph::{Arcs, Links};
use crate::model::{
    Aggregate, Blocks, Dependence, Modularity, Objective, Pairs, Prices, Prior, Score,
};
use crate::prepare::Evidence;
use crate::search::{move_nodes, Moves};
use crate::{Layers, Monitor, Network, Partition, Seed};
use rand::Rng;

const NODES: usize = 48;

/// Three communities a side, with rates drawn at random so that every pattern turns up.
fn network(kind: Kind, weighted: bool, gapped: bool, seed: Seed) -> Network<'static> {
    let mut generator = seed.generator();
    let rates: Vec<f64> = (0..9).map(|_| [0.25, 0.25, 0.9][generator.random_range(0..3)]).collect();
    let mut cells = [[0.0; NODES]; NODES];
    for (i, j) in (0..NODES).flat_map(|i| (0..NODES).map(move |j| (i, j))) {
        let across = !matches!(kind, Kind::TwoMode { rows } if (i < rows) == (j < rows));
        cells[i][j] = match (across && i != j, generator.random::<f64>()) {
            _ if j < i && kind != Kind::Directed => cells[j][i],
            (true, draw) if gapped && draw > 0.92 => -1.0,
            (true, draw) if draw < rates[i % 3 * 3 + j % 3] => generator.random_range(1.0..9.0),
            _ => 0.0,
        };
    }
    let lists = |sign: f64, weighted| {
        let row = |i: usize| (0..).zip(cells[i]).filter(move |cell| sign * cell.1 > 0.0);
        Arcs::from_lists(NODES, weighted, |i, list| list.extend(row(i))).unwrap()
    };
    Network::new(
        kind,
        View { arcs: lists(1.0, weighted), gaps: gapped.then(|| lists(-1.0, false)) },
    )
}

/// Moves nodes at random, which from singletons is to merge communities. Gives the number made.
fn check_moves<G: Links>(
    base: &Aggregate<G>,
    start: &Partition,
    score: &Score,
    seed: Seed,
) -> usize {
    let afresh = |labels: &[u32]| {
        let partition = Partition::from_labels(labels.to_vec());
        score.value(&base.aggregate(&partition, &Monitor::default()).unwrap())
    };
    let mut objective = score.objective(base, &base.aggregate(start, &Monitor::default()).unwrap());
    let (mut labels, mut visit) = (start.labels().to_vec(), objective.new_visit());
    assert!((objective.value() - afresh(&labels)).abs() < 1e-7);
    let (mut generator, mut made) = (seed.generator(), 0);
    for _ in 0..30 {
        let [node, other] = [0; 2].map(|_| generator.random_range(0..labels.len()));
        let (from, to, before) = (labels[node], labels[other], objective.value());
        let [kept, links] = [from, to].map(|one| base.graph.weight_into(node, &labels, one));
        objective.visit(&mut visit, node, &labels, kept);
        let across = base.two_mode && base.masses[node].is_row() != base.masses[other].is_row();
        if across {
            assert_eq!(objective.move_delta(&visit, to, links), f64::INFINITY);
        } else if from != to {
            let delta = objective.move_delta(&visit, to, links);
            objective.apply(&visit, to, links);
            (labels[node], made) = (to, made + 1);
            assert!((objective.value() - before - delta).abs() < 1e-7);
            // The score would choose its pattern again.
            if score.blocks != Blocks::Chosen {
                assert!((objective.value() - afresh(&labels)).abs() < 1e-7);
            }
        }
    }
    made
}

#[test]
fn moves_and_merges_change_the_score_as_they_say_for_every_kind_of_network() {
    let (monitor, mut made) = (&Monitor::default(), 0);
    for case in 0..96 {
        let (seed, bit) = (Seed(case as u64), |at: usize| (case / 3) >> at & 1 == 1);
        let kind = [Kind::Undirected, Kind::Directed, Kind::TwoMode { rows: 21 }][case % 3];
        let layer = |at| network(kind, bit(0), bit(1), seed.child(at));
        let networks = (0..=usize::from(bit(2))).map(layer).collect();
        let layers = Layers { networks, covariates: None };
        let evidence = Evidence::of(&layers, 8, seed, monitor).unwrap();
        let base = evidence.aggregate().unwrap();
        let cut =
            |k: usize| layers.first().by_side(Partition::new((0..NODES).map(|node| node % k)));
        let pieces = base.aggregate(&cut(6), monitor).unwrap();
        for blocks in [Blocks::Chosen, Blocks::Diagonal, Blocks::Complete] {
            let mut score = Score::new(Prices::default(), blocks);
            if bit(3) {
                score.dependence = Dependence { dispersion: 2.0, closure: 0.05, density: 0.3 };
            }
            made += check_moves(&base, &cut(3), &score, seed);
            made += check_moves(&pieces, &cut(3).of_pieces(&cut(6)), &score, seed);
            made += check_moves(&pieces, &Partition::singletons(pieces.nodes()), &score, seed);
        }
    }
    assert!(made > 5000);
}

#[test]
fn modularity_follows_the_sum_over_pairs() {
    let graph = Arcs::from(planted(60, 3, 0.4, 0.05, 1));
    let degrees = graph.strengths();
    let ends: Vec<_> = degrees.iter().map(|&degree| [degree as f32 / 2.0; 2]).collect();
    let (mut objective, moves) = (Modularity::new(&ends), Moves { sweeps: 3, ..Moves::default() });
    let start = Partition::singletons(60);
    let found = move_nodes(&graph, &start, &mut objective, moves, Seed(1), &Monitor::default());
    let (found, pairs) = (found.unwrap(), (0..60).flat_map(|i| (0..i).map(move |j| (i, j))));
    let excess = |(i, j): (usize, usize)| {
        graph.weight(i, j as u32) - degrees[i] * degrees[j] / graph.arcs() as f64
    };
    let sum: f64 = pairs.filter(|&(i, j)| found.label(i) == found.label(j)).map(excess).sum();
    assert!(sum > 50.0 && (objective.value() + sum).abs() < 1e-3);
}

/// Each node pays so much while it is not in the community that it was given.
struct Given(Partition, f64);

impl Prior for Given {
    fn value(&self) -> f64 {
        0.0
    }

    fn move_delta(&self, node: usize, from: u32, to: u32) -> f64 {
        let given = self.0.labels()[node];
        self.1 * (f64::from(from == given) - f64::from(to == given))
    }

    fn apply(&mut self, _: usize, _: u32, _: u32) {}
}

#[test]
fn another_prior_can_hold_labels_that_the_edges_would_change() {
    let (graph, monitor) = (planted(60, 3, 0.6, 0.05, 2), &Monitor::default());
    let network = Network::plain(&graph);
    let evidence = Evidence::new(&network, Seed(0), monitor).unwrap();
    let (base, score) =
        (evidence.aggregate().unwrap(), Score::new(Prices::default(), Blocks::Chosen));
    let (truth, noise) = (Partition::new((0..60).map(|node| node % 3)), random_partition(60, 3, 1));
    let start = Partition::new((0..60).map(|at| [&truth, &noise][at / 50].label(at)));
    let communities = base.aggregate(&start, monitor).unwrap();
    let moved = |price: f64| {
        let mut objective = score.objective_with(&base, &communities, Given(start.clone(), price));
        let moves = Moves { sweeps: 5, ..Moves::default() };
        move_nodes(&base.graph, &start, &mut objective, moves, Seed(1), monitor).unwrap()
    };
    assert!(start != truth && moved(0.0) == truth && moved(100.0) == start);
}

#[test]
fn the_bound_on_a_gain_holds_and_is_close() {
    let mut generator = Seed(1).generator();
    for _ in 0..20_000 {
        let [edges, exposure] = [(); 2].map(|_| generator.random_range(-12.0..12.0f64).exp());
        let pairs = Pairs { edges, exposure, squares: 1.0 };
        let excess = (pairs.most_gain_over(0.3) - pairs.gain_over(0.3)) / edges;
        assert!((0.0..0.125).contains(&excess), "{excess}");
    }
}

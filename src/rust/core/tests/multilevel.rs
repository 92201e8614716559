mod common;

use clbic_core::graph::Arcs;
use clbic_core::graph::Links;
use clbic_core::search::{assortative, partitions, search, Level, Mass, Order, Rung};
use clbic_core::{Graph, Monitor, Partition, Seed};
use common::{graph_where, planted};
use rand::Rng;

fn random_partition(nodes: usize, k: usize, seed: u64) -> Partition {
    let mut generator = Seed(seed).generator();
    Partition::new((0..nodes).map(|_| generator.random_range(0..k)))
}

/// The assortative log-likelihood, pair by pair.
fn slow_loglik(graph: &Graph, partition: &Partition) -> f64 {
    let mut blocks = vec![[0.0f64; 3]; partition.k() + 1];
    for (i, j) in (0..graph.nodes()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let (a, b) = (partition.label(i), partition.label(j));
        let [edges, sum, squares] = &mut blocks[if a == b { a } else { partition.k() }];
        let exposure = (graph.degree(i) * graph.degree(j)) as f64 / 2.0;
        *edges += f64::from(graph.neighbours(i).contains(&(j as u32)));
        *sum += exposure;
        *squares += exposure * exposure;
    }
    let block = |&[edges, sum, squares]: &[f64; 3]| {
        let pairs = sum * sum / squares;
        let absent = if pairs > edges { (pairs - edges) * (1.0 - edges / pairs).ln() } else { 0.0 };
        edges * (edges / sum).ln() + edges + absent
    };
    blocks.iter().filter(|block| block[0] > 0.0).map(block).sum()
}

fn level_of<'a>(graph: &'a Graph) -> Level<Arcs<'a>> {
    let mass =
        |node| Mass::node(graph.degree(node) as f64 / 2.0, graph.degree(node) as f64 / 2.0, 0.5);
    Level { graph: graph.view().into(), masses: (0..graph.nodes()).map(mass).collect() }
}

#[test]
fn the_likelihood_is_the_sum_over_pairs_on_every_level() {
    for seed in 0..20 {
        let graph = planted(40, 3, 0.6, 0.15, seed);
        let (level, fine) = (level_of(&graph), random_partition(40, 12, seed));
        let groups = random_partition(fine.k(), 1 + seed as usize % 4, seed + 100);
        let expected = slow_loglik(&graph, &fine.joined(&groups));
        let direct = level.communities(&fine.joined(&groups));
        let stepwise = level.coarsen(&fine).coarsen(&groups).masses;
        for masses in [direct, stepwise] {
            assert!((assortative::loglik(&masses) - expected).abs() < 1e-8);
        }
    }
}

#[test]
fn a_quotient_holds_the_edges_between_communities() {
    let graph = planted(900, 4, 0.3, 0.1, 1);
    let partition = random_partition(900, 30, 2);
    let mut table = vec![vec![0.0; 30]; 30];
    for (i, j) in graph.iter_arcs() {
        table[partition.label(i as usize)][partition.label(j as usize)] += 1.0;
    }
    let (quotient, inner) = Arcs::from(graph.view()).quotient(&partition);
    for (a, row) in table.iter().enumerate() {
        let mut found = vec![0.0; 30];
        quotient.links(a).for_each(|(b, weight)| found[b as usize] += weight);
        found[a] += 2.0 * inner[a];
        assert_eq!(&found, row);
    }
}

#[test]
fn a_merge_is_the_best_by_recounting() {
    let merit = |graph: &Graph, p: &Partition| slow_loglik(graph, p) - p.label_cost();
    for seed in 0..20 {
        let (graph, partition) = (planted(50, 2, 0.5, 0.3, seed), random_partition(50, 5, seed));
        let join =
            |(a, b)| partition.joined(&Partition::new((0..5).map(|c| if c == b { a } else { c })));
        let pairs = (0..5).flat_map(|b| (0..b).map(move |a| (a, b)));
        let best = pairs.map(|pair| merit(&graph, &join(pair))).fold(f64::MIN, f64::max);
        let rung = Rung::new(&level_of(&graph), partition.clone());
        let merged = rung.merged(4, Order::Gain, &Monitor::default()).unwrap().0;
        assert!((merit(&graph, &merged.groups) - best).abs() < 1e-8);
    }
}

#[test]
fn the_search_finds_planted_partitions() {
    for (k, within, between) in [(1, 0.05, 0.0), (2, 0.1, 0.01), (12, 0.4, 0.01), (60, 0.9, 0.004)]
    {
        let graph = planted(600, k, within, between, 3);
        let found = search(&level_of(&graph), Seed(4), &Monitor::default()).unwrap();
        assert_eq!(found, Partition::new((0..600).map(|node| node % k)));
    }
}

#[test]
fn every_number_of_communities_can_be_had() {
    let graphs = [
        planted(24, 4, 0.9, 0.1, 5),
        graph_where(12, |_, _| true),
        graph_where(12, |_, j| j == 0),
        graph_where(12, |i, j| i / 2 == j / 2),
    ];
    for (graph, thorough) in graphs.iter().flat_map(|graph| [(graph, false), (graph, true)]) {
        let wanted: Vec<usize> = (1..=graph.nodes()).collect();
        let found = partitions(&level_of(graph), &wanted, thorough, Seed(6), &Monitor::default());
        assert_eq!(found.unwrap().iter().map(Partition::k).collect::<Vec<_>>(), wanted);
    }
}

#[test]
fn the_bound_on_a_gain_holds_and_is_close() {
    let mut generator = Seed(1).generator();
    for _ in 0..20_000 {
        let [edges, exposure] = [(); 2].map(|_| generator.random_range(-12.0..12.0f64).exp());
        let pairs = assortative::Pairs { edges, exposure, squares: 1.0 };
        let excess = (pairs.most_gain_over(0.3) - pairs.gain_over(0.3)) / edges;
        assert!((0.0..0.125).contains(&excess), "{excess}");
    }
}

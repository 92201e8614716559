use super::common::{graph_where, planted};
use crate::graph::network::{Kind, View};
use crate::graph::Arcs;
use crate::select::{select, Params, Selection, MOST_LEVELS};
use crate::spectral::kmeans;
use crate::{Graph, Monitor, Network, Partition, Seed};
use rand::Rng;

fn selection(network: &Network, max_k: usize, seed: u64) -> Selection {
    let params = Params::new(max_k, kmeans::Params { starts: 3, exact: false });
    select(&network.view().into(), &params, Seed(seed), &Monitor::default()).unwrap()
}

fn level(found: &Selection, k: usize) -> &Partition {
    &found.candidates.iter().find(|row| row.k == k).expect("a candidate").partition
}

#[test]
fn a_graph_large_enough_for_batches_gives_one_result_on_any_number_of_threads() {
    let (nodes, mut generator) = (20_000u32, Seed(7).generator());
    let mut edge = |index: u32| {
        let (from, other) = (index % nodes, generator.random_range(0..nodes));
        (from, if index % 7 < 4 { from / 100 * 100 + other % 100 } else { other })
    };
    let edges: Vec<_> = (0..10 * nodes).map(&mut edge).filter(|(i, j)| i != j).collect();
    let graph = Graph::from_edges(nodes as usize, &edges).unwrap();
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let found = pool.install(|| selection(&Network::plain(&graph), usize::MAX, 8));
        let rows: Vec<_> = found.candidates.into_iter().map(|c| (c.partition, c.score)).collect();
        (found.levels, rows, found.boundaries)
    };
    let alone = run(1);
    assert_eq!(alone.0, [200]);
    assert!(alone == run(2) && alone == run(5));
}

/// A small network of any kind and density, in which each node has an edge.
fn any_network(seed: u64) -> Network<'static> {
    let mut generator = Seed(seed).generator();
    let (half, density) = (generator.random_range(1..20), generator.random::<f64>().powi(4));
    let kind = [Kind::Undirected, Kind::Directed, Kind::TwoMode { rows: half }][seed as usize % 3];
    let mut arcs = Vec::new();
    for (i, j) in (0..2 * half).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let allowed = !matches!(kind, Kind::TwoMode { .. }) || (i < half && j >= half);
        if j == i + half || allowed && generator.random_bool(density) {
            let both = [(i as u32, j as u32), (j as u32, i as u32)];
            let ways = if kind == Kind::Directed { generator.random_range(0..3) } else { 2 };
            arcs.extend_from_slice([&both[..1], &both[1..], &both[..]][ways]);
        }
    }
    let graph =
        Graph::from_arcs(2 * half, |add| arcs.iter().for_each(|&(i, j)| add(i, j))).unwrap();
    let weigh = |(i, j): (u32, u32)| f64::from(1 + (i * j + i + j) % 7).powi(3);
    let weights = (seed % 2 == 0).then(|| graph.iter_arcs().map(weigh).collect::<Vec<_>>().into());
    Network::new(kind, View { arcs: Arcs::new(graph, weights).unwrap(), gaps: None })
}

#[test]
fn any_small_network_gives_finite_scores_and_levels_that_are_candidates() {
    for seed in 0..900 {
        let (network, max_k) = (any_network(seed), 1 + seed as usize % 23);
        let found = selection(&network, max_k, seed);
        assert!(found.candidates.windows(2).all(|pair| pair[0].k < pair[1].k), "{seed}");
        for row in &found.candidates {
            let shape = network.shape(&row.partition).unwrap();
            assert!(shape.into_iter().max() == Some(row.k) && row.k <= max_k, "{seed}");
            let all = row.score + row.dependence.dispersion + row.dependence.closure + row.inside;
            assert!(all.is_finite(), "{seed}");
        }
        assert!(found.levels.contains(&found.separated) && found.levels.len() <= MOST_LEVELS);
        let score = |k| found.candidates.iter().find(|row| row.k == k).unwrap().score;
        let faint = found.parts.iter().any(|part| part.faint);
        assert!(faint || score(found.levels[0]) <= score(found.separated), "{seed}");
        let [fine, coarse] = [found.levels[0], found.separated].map(|k| level(&found, k));
        assert_eq!(fine.crossed(coarse).k(), fine.k(), "{seed}");
        assert!(found.boundaries.iter().all(|one| (0.0..=1.0).contains(&one.sharpness)), "{seed}");
    }
}

#[test]
fn a_part_is_cut_alike_however_many_others_there_are() {
    let one = planted(60, 3, 0.5, 0.05, 1);
    for copies in [1, 2, 30] {
        let linked = |i: usize, j: usize| {
            i / 60 == j / 60 && one.neighbours(i % 60).contains(&((j % 60) as u32))
        };
        let found = selection(&Network::plain(&graph_where(60 * copies, linked)), usize::MAX, 2);
        let truth = Partition::new((0..60 * copies).map(|node| node / 60 * 3 + node % 3));
        assert_eq!((level(&found, found.levels[0]), found.parts.len()), (&truth, copies));
    }
}

#[test]
fn a_small_community_is_found_in_a_large_network_that_has_no_other() {
    for (size, inside) in [(12u32, 30), (100, 4), (600, 5)] {
        let (nodes, mut generator) = (10_000u32, Seed(u64::from(size)).generator());
        let ranges = (0..10 * nodes).map(|_| nodes).chain((0..inside * size).map(|_| size));
        let mut edge = |range| (generator.random_range(0..range), generator.random_range(0..range));
        let mut edges: Vec<_> = ranges.map(&mut edge).filter(|(i, j)| i != j).collect();
        edges.extend((1..nodes).map(|node| (node - 1, node)));
        let graph = Graph::from_edges(nodes as usize, &edges).unwrap();
        let found = selection(&Network::plain(&graph), usize::MAX, 1);
        assert_eq!(found.levels[0], 2, "{size}");
        let chosen = level(&found, 2);
        let small = |node: &u32| chosen.label(*node as usize) != chosen.largest();
        let wrong = (0..nodes).filter(|node| small(node) != (*node < size)).count() as u32;
        assert!(wrong <= size / 4, "{size}: {wrong}");
    }
}

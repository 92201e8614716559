use super::common::{graph_where, planted, random_partition};
use crate::graph::{quotient, Arcs, Components, Links};
use crate::model::{Aggregate, Blocks, Prices, Score};
use crate::prepare::Evidence;
use crate::search::{Budget, Moves, Order, Search};
use crate::{Graph, Monitor, Network, Partition, Seed};

/// Runs `check` on a plain network, with a search under these `blocks`.
fn on(graph: &Graph, blocks: Blocks, thorough: bool, check: impl FnOnce(Search, &Aggregate<Arcs>)) {
    let (network, monitor) = (Network::plain(graph), &Monitor::default());
    let evidence = Evidence::new(&network, Seed(0), monitor).unwrap();
    let (score, budget) = (&Score::new(Prices::default(), blocks), &Budget::single(thorough));
    check(Search { score, budget, monitor }, &evidence.aggregate().unwrap())
}

fn cycled(nodes: usize, k: usize) -> Partition {
    Partition::new((0..nodes).map(|node| node % k))
}

#[test]
fn a_quotient_holds_the_edges_between_communities() {
    let graph = planted(900, 4, 0.3, 0.1, 1);
    let partition = random_partition(900, 30, 2);
    let mut table = vec![vec![0.0; 30]; 30];
    for (i, j) in graph.iter_arcs() {
        table[partition.label(i as usize)][partition.label(j as usize)] += 1.0;
    }
    let (quotient, inner) =
        quotient(&Arcs::from(graph.view()), &partition, &Monitor::default()).unwrap();
    for (a, row) in table.iter().enumerate() {
        let mut found = vec![0.0; 30];
        quotient.links(a).for_each(|(b, weight)| found[b as usize] += weight);
        found[a] += 2.0 * inner[a];
        assert_eq!(&found, row);
    }
}

#[test]
fn a_merge_is_the_best_by_recounting() {
    for seed in 0..20 {
        on(&planted(50, 2, 0.5, 0.3, seed), Blocks::Diagonal, true, |search, base| {
            let start = search.clustering(base, random_partition(50, 4, seed)).unwrap();
            let joined = |(a, b)| {
                let groups = Partition::new((0..4).map(|c| if c == b { a } else { c }));
                search.value(&search.clustering(base, start.partition.joined(&groups)).unwrap())
            };
            let pairs = (0..4).flat_map(|b| (0..b).map(move |a| (a, b)));
            let least = pairs.map(joined).fold(f64::MAX, f64::min);
            let merged = search.merged(start, Some(3), Order::Cost).unwrap();
            assert!((search.value(&merged) - least).abs() < 1e-8);
        })
    }
}

#[test]
fn a_run_finds_planted_partitions() {
    for (k, within, between) in [(1, 0.05, 0.0), (2, 0.1, 0.01), (12, 0.4, 0.01), (60, 0.9, 0.004)]
    {
        on(&planted(600, k, within, between, 3), Blocks::Diagonal, true, |search, base| {
            assert_eq!(search.run(base, Seed(4)).unwrap().partition, cycled(600, k));
        })
    }
}

#[test]
fn the_mover_mends_labels_of_either_pattern_and_leaves_pinned_nodes() {
    for (within, between) in [(0.5, 0.03), (0.0, 0.5)] {
        on(&planted(120, 3, within, between, 1), Blocks::Chosen, true, |search, base| {
            let wrong = |node: usize| (node + usize::from(node >= 100)) % 3;
            let start = search.clustering(base, Partition::new((0..120).map(wrong))).unwrap();
            let pinned: Vec<bool> = (0..120).map(|node| !(3..115).contains(&node)).collect();
            let moves = Moves { sweeps: 5, keep_k: false, pinned: &pinned };
            let found = search.refined(base, start, moves, Seed(2)).unwrap();
            let right = |node: usize| if pinned[node] { wrong(node) } else { node % 3 };
            assert_eq!(found.partition, Partition::new((0..120).map(right)));
        })
    }
}

#[test]
fn refining_and_grafting_never_raise_the_score_and_k_can_be_kept() {
    for seed in 0..30 {
        on(&planted(60, 4, 0.4, 0.1, seed), Blocks::Chosen, true, |search, base| {
            let draw = |k| search.clustering(base, random_partition(60, k, seed)).unwrap();
            let (start, moves) = (draw(9), Moves { sweeps: 5, keep_k: true, pinned: &[] });
            let kept = search.refined(base, start.clone(), moves, Seed(seed)).unwrap();
            assert!(kept.k() == start.k() && search.value(&kept) < search.value(&start));
            let free = search.refined(base, kept.clone(), Moves::FREE, Seed(seed)).unwrap();
            let grafted =
                search.grafted(base, &free, &[draw(3), kept.clone()], Seed(seed)).unwrap();
            assert!([grafted, free, kept].map(|one| search.value(&one) - 1e-9).is_sorted());
        })
    }
}

#[test]
fn grafting_takes_the_right_half_of_each_of_two_partitions() {
    on(&planted(160, 8, 0.6, 0.02, 5), Blocks::Chosen, true, |search, base| {
        let [first, second] = [[0, 0, 1, 1, 2, 3, 4, 5], [0, 1, 2, 3, 4, 4, 5, 5]].map(|groups| {
            search.clustering(base, cycled(160, 8).joined(&Partition::new(groups))).unwrap()
        });
        let found = search.grafted(base, &first, &[second], Seed(1)).unwrap();
        assert_eq!(found.partition, cycled(160, 8));
    })
}

#[test]
fn every_community_that_is_denser_inside_than_out_gets_connected() {
    let mut mended = 0;
    for seed in 0..60 {
        let sparse = planted(90, 6, 0.12, 0.01, seed);
        let linked = |i: usize, j: usize| {
            sparse.neighbours(i).contains(&(j as u32)) || i.abs_diff(j) == 18 || i.abs_diff(j) == 89
        };
        let graph = graph_where(90, linked);
        on(&graph, Blocks::Chosen, true, |search, base| {
            let start = [cycled(90, 6), random_partition(90, 12, seed)][seed as usize % 2].clone();
            let found = search.connected(base, search.clustering(base, start.clone()).unwrap());
            let found = found.unwrap().partition;
            mended += usize::from(found != start);
            for members in (0..found.k()).map(|community| found.members().of(community).to_vec()) {
                let (inside, size) = (graph.induced(&members), members.len());
                let ends: usize = members.iter().map(|&node| graph.degree(node as usize)).sum();
                let dense = inside.arcs() * (90 - size) > (ends - inside.arcs()) * (size - 1);
                assert!(!dense || Components::of(&inside).partition().k() == 1, "{seed}");
            }
        })
    }
    assert!(mended >= 20);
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
        on(graph, Blocks::Diagonal, thorough, |search, base| {
            let wanted: Vec<usize> = (1..=graph.nodes()).collect();
            let found = search.partitions(base, &wanted, Seed(6)).unwrap();
            assert_eq!(found.iter().map(Partition::k).collect::<Vec<_>>(), wanted);
        })
    }
}

use clbic_core::graph::network::{Kind, View};
use clbic_core::graph::{Arcs, Links};
use clbic_core::model::blockmodel::Model;
use clbic_core::model::covariates::{Covariates, Kernel, Problem, Reaches, Term};
use clbic_core::select::{select, Params};
use clbic_core::spectral::kmeans;
use clbic_core::{Graph, Layers, Monitor, Network, Partition, Seed};
use rand::Rng;

const NODES: usize = 150;

/// Directed, with gaps.
fn random_network(seed: u64) -> Network<'static> {
    let mut generator = Seed(seed).generator();
    let kinds: Vec<u32> = (0..NODES * NODES).map(|_| generator.random_range(0..12)).collect();
    let graph = |kind: u32| {
        let arcs = (0..NODES * NODES).filter(|&at| kinds[at] == kind && at / NODES != at % NODES);
        let visit = |add: &mut dyn FnMut(u32, u32)| {
            arcs.clone().for_each(|at| add((at / NODES) as u32, (at % NODES) as u32))
        };
        Arcs::from(Graph::from_arcs(NODES, visit).unwrap())
    };
    Network::new(Kind::Directed, View { arcs: graph(0), gaps: Some(graph(1)) })
}

fn close(fast: f64, slow: f64, tolerance: f64) {
    assert!((fast - slow).abs() <= tolerance * (1.0 + slow.abs()), "{fast} is not {slow}");
}

#[test]
fn sums_by_sheets_equal_sums_over_every_pair_and_the_fit_solves_its_equations() {
    let ages: Vec<f64> = (0..NODES).map(|node| (node % 3) as f64).collect();
    let table: Vec<f64> = (0..NODES * NODES).map(|at| (at * at % 7) as f64 / 7.0).collect();
    for with_table in [false, true] {
        let category = |of: fn(usize) -> usize| Term::Category(Partition::new((0..NODES).map(of)));
        let mut terms = vec![category(|i| i / 5), category(|i| i % 37), category(|i| i % 2)];
        terms.push(if with_table { Term::Pairs(&table) } else { Term::Distance(&ages) });
        let (covariates, network) = (Covariates::new(NODES, terms).unwrap(), random_network(1));
        let partition = Partition::new((0..NODES).map(|node| node * node % 11));
        let problem = Problem::new(network.view(), &covariates, Model::Dcbm).unwrap();
        let grid = problem.grid(&partition).unwrap();
        let fit = problem.fit(&grid, &Monitor::default()).unwrap();
        let (kernel, ends) = (Kernel::new(&covariates, &fit.effects), fit.ends());
        let gaps = network.views[0].gaps.as_ref().unwrap();
        let (mut exposures, mut scores) = (vec![0.0; grid.blocks.len()], [0.0; 4]);
        let (mut received, mut reach) = (vec![0.0; NODES], vec![0.0; partition.k()]);
        for (i, j) in (0..NODES).flat_map(|i| (0..NODES).map(move |j| (i, j))) {
            if i == j || gaps.weight(i, j as u32) > 0.0 {
                continue;
            }
            let value = |term| covariates.value(term, i, j);
            let multiplier = (0..4).map(|term| fit.effects[term] * value(term)).sum::<f64>().exp();
            close(kernel.pair(1, j, i), multiplier, 1e-12);
            reach[partition.label(i)] += f64::from(j == 9) * multiplier;
            let Some(block) = grid.block(i, j) else { continue };
            exposures[block] += ends[0][i] * ends[1][j] * multiplier;
            let mean = ends[0][i] * ends[1][j] * multiplier * fit.rates[block];
            received[j] += mean;
            let residual = network.sent().weight(i, j as u32) - mean;
            (0..4).for_each(|term| scores[term] += residual * value(term));
        }
        let sums = grid.block_sums(&kernel, None, ends);
        sums.iter().zip(exposures).for_each(|(&fast, slow)| close(fast, slow, 1e-10));
        let sums = grid.node_sums(&kernel, None, 1, &fit.rates, ends[0]);
        for node in 0..NODES {
            close(sums[node] * ends[1][node], received[node], 1e-10);
            close(received[node], network.views[1].arcs.links(node).len() as f64, 1e-4);
        }
        scores.iter().for_each(|&score| close(score, 0.0, 1e-3));
        let mut sums = vec![0.0; partition.k()];
        let labels = (partition.labels(), partition.k());
        Reaches::new(&kernel, &network, 1, labels).unwrap().add(9, &mut sums);
        sums.iter().zip(reach).for_each(|(&fast, slow)| close(fast, slow, 1e-10));
    }
}

#[test]
fn layers_with_a_covariate_give_one_result_on_any_number_of_threads() {
    let nodes = 6000u32;
    let layer = |seed: u64, shift: u32| {
        let mut generator = Seed(seed).generator();
        let mut edge = |index: u32| {
            let (from, other) = (index % nodes, generator.random_range(0..nodes));
            (from, if index % 7 < 6 { other / 3 * 3 + (from + shift) % 3 } else { other })
        };
        let edges: Vec<_> = (0..6 * nodes).map(&mut edge).filter(|(i, j)| i != j).collect();
        let arcs = Graph::from_edges(nodes as usize, &edges).unwrap().into();
        Network::new(Kind::Undirected, View { arcs, gaps: None })
    };
    let offices = Term::Category(Partition::new((0..nodes as usize).map(|node| node % 2)));
    let covariates = Covariates::new(nodes as usize, vec![offices]).unwrap();
    let layers = Layers { networks: vec![layer(1, 0), layer(2, 1)], covariates: Some(&covariates) };
    let on = |threads: usize| {
        let (effort, monitor) = (kmeans::Params { starts: 2, exact: false }, Monitor::default());
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let found = pool.install(|| select(&layers, &Params::new(99, effort), Seed(3), &monitor));
        let found = found.unwrap();
        let rows = found.candidates.into_iter().map(|row| (row.score, row.partition));
        (found.levels, rows.collect::<Vec<_>>())
    };
    let single = on(1);
    assert_eq!(single.0[0], 3);
    assert_eq!(single, on(3));
}

use crate::graph::network::{Kind, View};
use crate::graph::{Arcs, Links};
use crate::model::blockmodel::Model;
use crate::model::covariates::{Baseline, Covariates, Kernel, Problem, Reaches, Term};
use crate::select::{select, Params};
use crate::spectral::kmeans;
use crate::{Graph, Layers, Monitor, Network, Partition, Seed};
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
    let places: Vec<f64> = (0..NODES).map(|node| 1e6 + (node * node % 97) as f64).collect();
    for last in [Term::Distance(&ages), Term::Pairs(&table), Term::Distance(&places)] {
        let category = |of: fn(usize) -> usize| Term::Category(Partition::new((0..NODES).map(of)));
        let mut terms = vec![category(|i| i / 5), category(|i| i % 37), category(|i| i % 2)];
        terms.push(last);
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
fn the_likelihood_of_each_label_equals_the_sum_over_the_pairs_of_its_node() {
    let (network, monitor, k) = (random_network(3), Monitor::default(), 3);
    let places: Vec<f64> = (0..NODES).map(|node| (node * node % 97) as f64).collect();
    let offices = Term::Category(Partition::new((0..NODES).map(|node| node % 4)));
    let covariates = Covariates::new(NODES, vec![offices, Term::Distance(&places)]).unwrap();
    let partition = Partition::new((0..NODES).map(|node| node * k / NODES));
    let problem = Problem::new(network.view(), &covariates, Model::Dcbm).unwrap();
    let grid = problem.grid(&partition).unwrap();
    // The fast version fits again, from this start, so that it has nowhere to go.
    let fit = problem.fit(&grid, &monitor).unwrap();
    let baseline = Baseline { fit: fit.clone(), ..Baseline::new(problem, &monitor).unwrap() };
    let (kernel, mut table) = (Kernel::new(&covariates, &fit.effects), vec![0.0; NODES * k]);
    baseline.add_logliks(&partition, 1.0, &mut table, &monitor).unwrap();
    let at_end = |node: usize, label: usize, end: usize| {
        let (view, member) = (&network.views[end], label * NODES / k);
        let mean = |other: usize| {
            let block =
                if end == 0 { grid.block(member, other) } else { grid.block(other, member) };
            fit.rates[block.unwrap()] * kernel.pair(end, node, other) * fit.ends()[1 - end][other]
        };
        let gaps = view.gaps.as_ref().unwrap();
        let seen = (0..NODES).filter(|&to| to != node && gaps.weight(node, to as u32) == 0.0);
        let all: f64 = seen.map(mean).sum();
        view.arcs.links(node).map(|(to, _)| (mean(to as usize) / all).ln()).sum::<f64>()
    };
    let slow = |node: usize, label: usize| at_end(node, label, 0) + at_end(node, label, 1);
    for (node, row) in table.chunks(k).enumerate() {
        (1..k).for_each(|a| close(row[a] - row[0], slow(node, a) - slow(node, 0), 1e-4));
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

#[test]
fn sweeps_along_a_number_equal_sums_over_every_pair_however_steep_the_effect() {
    let (network, mut generator) = (random_network(2), Seed(4).generator());
    let places: Vec<f64> = (0..NODES).map(|_| generator.random_range(0..400) as f64).collect();
    let ages: Vec<f64> = (0..NODES).map(|node| (node % 5) as f64).collect();
    let offices = Term::Category(Partition::new((0..NODES).map(|node| node / 3)));
    let terms = vec![Term::Distance(&ages), Term::Distance(&places), offices];
    let covariates = Covariates::new(NODES, terms).unwrap();
    let problem = Problem::new(network.view(), &covariates, Model::Sbm).unwrap();
    let grid = problem.grid(&Partition::new((0..NODES).map(|node| node % 4))).unwrap();
    let (gaps, ones) = (network.views[0].gaps.as_ref().unwrap(), vec![1.0; NODES]);
    for effects in [-3.0, -0.1, 0.0, 0.2].map(|slope| [0.3, slope, 1.0]) {
        let kernel = Kernel::new(&covariates, &effects);
        let value = |term, i, j| covariates.value(term, i, j);
        let multiplier = |i, j| (0..3).map(|t| effects[t] * value(t, i, j)).sum::<f64>().exp();
        for by in [None, Some(0), Some(1), Some(2)] {
            let mut slow = vec![0.0; grid.blocks.len()];
            for (i, j) in (0..NODES).flat_map(|i| (0..NODES).map(move |j| (i, j))) {
                if i != j && gaps.weight(i, j as u32) == 0.0 {
                    let times = by.map_or(1.0, |term| value(term, i, j));
                    slow[grid.block(i, j).unwrap()] += times * multiplier(i, j);
                }
            }
            let fast = grid.block_sums(&kernel, by, [&ones, &ones]);
            fast.iter().zip(slow).for_each(|(&fast, slow)| close(fast, slow, 1e-9));
        }
        let totals = kernel.times(0, &vec![[1.0]; NODES]);
        close(f64::from(totals[7][0]), (0..NODES).map(|j| multiplier(7, j)).sum(), 1e-5);
    }
}

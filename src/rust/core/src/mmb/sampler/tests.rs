//! Each step against the formula that it is meant to follow, and whole chains against a slow one.

use super::chain::Chain;
use super::indicators::Collapsed;
use super::parameters::Parameters;
use super::pool::{accepts, Pool};
use super::ridge::{dirichlet_ratio, shifted};
use super::shares::Shares;
use super::urns::Urn;
use super::{fit, Edges, Length};
use crate::generate::{draw_memberships, draw_mixed};
use crate::graph::network::Kind;
use crate::model::blockmodel::Model;
use crate::random::Generator;
use crate::special::{argmax, ln_multi_beta};
use crate::{Monitor, Network, Partition, Seed};
use nalgebra::DMatrix;
use ndarray::{array, Array2};
use rand::Rng;

/// A network from the model, and each node's largest share.
fn drawn(nodes: usize, theta: &Array2<f64>, kind: Kind, model: Model) -> (Edges, Partition) {
    let (monitor, alpha) = (&Monitor::default(), vec![0.3; theta.nrows()]);
    let shares = draw_memberships(nodes, &alpha, Seed(1), monitor).unwrap();
    let graph = draw_mixed(&shares, theta, kind == Kind::Directed, Seed(2), monitor).unwrap();
    let network = Network::new(kind, Network::plain(&graph).views.remove(0));
    let labels = shares.rows().into_iter().map(|row| argmax(row.iter().copied()));
    (Edges::new(&network, model), Partition::new(labels))
}

fn uneven(kind: Kind) -> (Edges, Parameters) {
    let theta = array![[0.5, 0.1, 0.2], [0.3, 0.6, 0.1], [0.05, 0.2, 0.4]];
    let theta = if kind == Kind::Directed { theta } else { (&theta + &theta.t()) / 2.0 };
    let edges = drawn(30, &theta, kind, Model::Sbm).0;
    let parameters = Parameters { theta, alpha: vec![0.2, 0.5, 0.9], ..Parameters::new(&edges, 3) };
    (edges, parameters)
}

fn urn(counts: &[(u32, f32)]) -> Urn {
    let mut urn = Urn::default();
    for &(community, count) in counts {
        urn.add(community, count);
    }
    urn
}

#[test]
fn an_edge_takes_each_block_by_its_weight() {
    let (parameters, generator) = (uneven(Kind::Directed).1, &mut Seed(3).generator());
    let (mut from, mut to) = (urn(&[(1, 3.0)]), urn(&[(2, 2.0), (0, 1.0)]));
    let others = [[0.0, 2.0, 0.0], [1.0, 0.0, 1.0]];
    let Parameters { theta, alpha, .. } = &parameters;
    let weights = Array2::from_shape_fn((3, 3), |(a, b)| {
        (others[0][a] + alpha[a]) * theta[(a, b)] * (others[1][b] + alpha[b])
    });
    let (mut collapsed, mut slots) = (Collapsed::new(&parameters), [0, 0]);
    let mut seen = Array2::<f64>::zeros((3, 3));
    collapsed.begin(&from);
    for _ in 0..200_000 {
        let total = collapsed.redraw([&mut from, &mut to], &mut slots, generator);
        assert!((total - weights.sum()).abs() < 1e-9);
        let [a, b] = [from.counts[slots[0] as usize].0, to.counts[slots[1] as usize].0];
        seen[(a as usize, b as usize)] += 1.0;
    }
    let expected = 200_000.0 * &weights / weights.sum();
    let chi_square = ((&seen - &expected).mapv(|gap| gap * gap) / expected).sum();
    assert!(chi_square < 30.0, "{chi_square}");
}

#[test]
fn a_swap_knows_its_change_to_the_posterior() {
    let (edges, parameters) = uneven(Kind::Directed);
    let start = Partition::new((0..edges.nodes()).map(|node| node % 3));
    let mut chain = Chain::warmed(&edges, &start, 6, Seed(6), &Monitor::default()).unwrap();
    chain.parameters = parameters;
    let density = |chain: &Chain| {
        let Parameters { theta, alpha, .. } = &chain.parameters;
        let rates = chain.indicators.iter().map(|&[a, b]| theta[(a as usize, b as usize)].ln());
        let urn = |urn: &Urn| ln_multi_beta(&[0, 1, 2].map(|a| urn.count(a) + alpha[a as usize]));
        rates.sum::<f64>() + chain.urns.iter().map(urn).sum::<f64>()
    };
    for (node, pair) in (0..edges.nodes()).zip([[0, 1], [2, 0], [1, 2]].into_iter().cycle()) {
        let (before, ratio) = (density(&chain), chain.swap_ratio(node, pair));
        chain.swap(node, pair);
        assert!((density(&chain) - before - ratio).abs() < 1e-9);
    }
    for (at, &node) in edges.ends.as_flattened().iter().enumerate() {
        let slot = chain.slots.as_flattened()[at] as usize;
        assert_eq!(chain.urns[node as usize].counts[slot].0, chain.indicators.as_flattened()[at]);
    }
}

#[test]
fn sparse_draws_of_the_shares_have_dirichlet_moments() {
    let alpha: Vec<f64> = (0..60).map(|a| [0.002, 0.01, 0.04][a % 3] + f64::from(a == 7)).collect();
    let (urns, mut shares) = (vec![urn(&[(4, 2.0), (30, 1.0)]); 200_000], Shares::default());
    shares.draw(&urns, &alpha, &mut Seed(4).generator());
    let (mut moments, mut kept) = (vec![[0.0; 2]; 60], 0);
    for &(a, share) in (0..urns.len()).flat_map(|node| shares.of(node)) {
        moments[a as usize][0] += share / urns.len() as f64;
        moments[a as usize][1] += share * share / urns.len() as f64;
        kept += 1;
    }
    let total = 3.0 + alpha.iter().sum::<f64>();
    for (a, found) in moments.iter().enumerate() {
        let shape = alpha[a] + urns[0].count(a as u32);
        let (mean, square) = (shape / total, shape * (shape + 1.0) / total / (total + 1.0));
        let error = 5.0 * (square / urns.len() as f64).sqrt();
        assert!((found[0] - mean).abs() < error && (found[1] - square).abs() < error, "{a}");
    }
    assert!(kept < 12 * urns.len());
}

/// The coordinates in which the prior has its density.
fn coordinates<'a>(edges: &Edges, parameters: &'a mut Parameters) -> Vec<&'a mut f64> {
    let Parameters { theta, alpha, inner, outer, mixing } = parameters;
    let free = theta.indexed_iter_mut().filter(|((a, b), _)| edges.directed || a <= b);
    let pools =
        [inner, outer, mixing].into_iter().flat_map(|Pool { mean, spread, .. }| [mean, spread]);
    free.map(|cell| cell.1).chain(alpha).chain(pools).collect()
}

/// With the log of one coordinate moved. The last six count as logs, and the others do not.
fn nudged(edges: &Edges, parameters: &Parameters, at: usize, by: f64) -> Parameters {
    let mut moved = parameters.clone();
    *coordinates(edges, &mut moved)[at] *= by.exp();
    for (a, b) in edges.outer_blocks(moved.k()).filter(|_| !edges.directed) {
        moved.theta[(b, a)] = moved.theta[(a, b)];
    }
    moved
}

#[test]
fn a_move_along_the_ridge_is_reversible_and_knows_its_jacobian() {
    for (edges, old) in [Kind::Undirected, Kind::Directed].map(uneven) {
        let logs = |mut parameters: Parameters| -> Vec<f64> {
            coordinates(&edges, &mut parameters).into_iter().map(|value| value.ln()).collect()
        };
        let (new, jacobian) = shifted(&edges, &old, 1.2).unwrap();
        let back = logs(shifted(&edges, &new, 1.0 / 1.2).unwrap().0);
        let (before, after) = (logs(old.clone()), logs(new));
        assert!(before.iter().zip(back).all(|(one, other)| (one - other).abs() < 1e-12));
        let slopes = DMatrix::from_fn(before.len(), before.len(), |row, column| {
            let moved = shifted(&edges, &nudged(&edges, &old, column, 1e-7), 1.2).unwrap().0;
            (logs(moved)[row] - after[row]) / 1e-7
        });
        let scales: f64 = (0..before.len() - 6).map(|at| after[at] - before[at]).sum();
        assert!((slopes.determinant().ln() + scales - jacobian).abs() < 1e-4);
    }
}

#[test]
fn a_power_changes_the_dirichlet_density_by_its_normaliser_alone() {
    let (alpha, shares, power) = ([0.2, 0.5, 0.9], [0.1f64, 0.3, 0.6], 1.3);
    // In log ratios, whose Jacobian is the power for each.
    let density = |alpha: [f64; 3], shares: [f64; 3]| {
        (0..3).map(|a| alpha[a] * shares[a].ln()).sum::<f64>() - ln_multi_beta(&alpha)
    };
    let sum: f64 = shares.iter().map(|share| share.powf(power)).sum();
    let new = density(alpha.map(|own| own / power), shares.map(|share| share.powf(power) / sum));
    let slow = new - density(alpha, shares) + 2.0 * power.ln();
    assert!((dirichlet_ratio(&alpha, power, 1, sum.ln()) - slow).abs() < 1e-12);
}

/// The posterior means of alpha's sum and of theta's trace, for two communities, by
/// Metropolis steps in one number at a time.
fn slow_posterior(edges: &Edges, start: &Partition, generator: &mut Generator) -> [f64; 2] {
    let (nodes, sweeps) = (edges.nodes(), 20_000);
    let mut linked = Array2::from_elem((nodes, nodes), false);
    edges.ends.iter().for_each(|&[i, j]| linked[(i as usize, j as usize)] = true);
    let shares_at = |logit: f64| [1.0 / (1.0 + logit.exp()), 1.0 / (1.0 + (-logit).exp())];
    let pair = |theta: &Array2<f64>, shares: &[[f64; 2]], i: usize, j: usize| {
        let terms = [(0, 0), (0, 1), (1, 0), (1, 1)]
            .map(|(a, b)| shares[i][a] * theta[(a, b)] * shares[j][b]);
        let rate = edges.omega[i][0] * edges.omega[j][1] * terms.iter().sum::<f64>();
        (if linked[(i, j)] { rate.ln() - rate } else { -rate }) * f64::from(i != j)
    };
    let prior = |alpha: &[f64], own: [f64; 2]| {
        alpha[0] * own[0].ln() + alpha[1] * own[1].ln() - ln_multi_beta(alpha)
    };
    let mut logits: Vec<f64> = start.labels().iter().map(|&a| 4.0 * f64::from(a) - 2.0).collect();
    let mut shares: Vec<_> = logits.iter().map(|&logit| shares_at(logit)).collect();
    let (mut parameters, mut means) = (Parameters::new(edges, 2), [0.0; 2]);
    for sweep in 0..sweeps {
        for i in 0..nodes {
            let Parameters { theta, alpha, .. } = &parameters;
            let own = |shares: &[[f64; 2]]| {
                let pairs =
                    (0..nodes).map(|j| pair(theta, shares, i, j) + pair(theta, shares, j, i));
                prior(alpha, shares[i]) + pairs.sum::<f64>()
            };
            let (before, logit) = (own(&shares), logits[i] + generator.random_range(-5.0..5.0));
            shares[i] = shares_at(logit);
            if accepts(own(&shares) - before, generator) {
                logits[i] = logit;
            }
            shares[i] = shares_at(logits[i]);
        }
        let edges_given = |theta: &Array2<f64>| -> f64 {
            (0..nodes * nodes).map(|at| pair(theta, &shares, at / nodes, at % nodes)).sum()
        };
        let rest = |parameters: &Parameters| {
            let mixing: f64 = shares.iter().map(|&own| prior(&parameters.alpha, own)).sum();
            mixing + parameters.log_prior(edges)
        };
        for at in 0..12 {
            let by =
                generator.random_range(-1.0..1.0) * if at % 3 == 0 && at < 4 { 0.2 } else { 0.6 };
            let new = nudged(edges, &parameters, at, by);
            let fit =
                if at < 4 { edges_given(&new.theta) - edges_given(&parameters.theta) } else { 0.0 };
            if accepts(fit + rest(&new) - rest(&parameters) + by * f64::from(at < 6), generator) {
                parameters = new;
            }
        }
        if sweep >= sweeps / 5 {
            means[0] += parameters.alpha.iter().sum::<f64>() / (0.8 * sweeps as f64);
            means[1] += parameters.theta.diag().sum() / (0.8 * sweeps as f64);
        }
    }
    means
}

#[test]
fn the_chains_agree_with_plain_metropolis() {
    let theta = array![[0.7, 0.02], [0.1, 0.5]];
    let (edges, start) = drawn(40, &theta, Kind::Directed, Model::Dcbm);
    let slow = slow_posterior(&edges, &start, &mut Seed(5).generator());
    let mut fast = [0.0; 2];
    for seed in 0..10 {
        let found = fit(&edges, &start, Length::Settled(None), Seed(seed), &Monitor::default());
        let estimates = found.unwrap().estimates;
        fast[0] += estimates.alpha.mean.sum() / 10.0;
        fast[1] += estimates.theta.mean.diag().sum() / 10.0;
    }
    // All nodes draw their idle indicators at once, which is exact only in a large network. These
    // margins are under half a posterior standard deviation.
    assert!((fast[0] / slow[0] - 1.0).abs() < 0.15, "{fast:?} against {slow:?}");
    assert!((fast[1] / slow[1] - 1.0).abs() < 0.05, "{fast:?} against {slow:?}");
}

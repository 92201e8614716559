//! CL-BIC for the mixed-membership model.

use super::em::{column_means, State};
use super::pairs::{Tally, Weights};
use super::{dirichlet, Likelihood, Network};
use crate::model::blockmodel::{bernoulli_hessian, log_pairs, x_log_y, Criteria};
use crate::{Monitor, Result};
use ndarray::{Array2, ArrayView2, Axis, Zip};

/// The estimates that `likelihood` implies, their jackknife, and the criteria.
pub struct Scored {
    pub theta: Array2<f64>,
    pub theta_variance: Array2<f64>,
    pub alpha: Vec<f64>,
    pub alpha_variance: Vec<f64>,
    pub criteria: Criteria,
}

/// As in the paper, the jackknife holds the other nodes' memberships and indicators fixed.
pub(super) fn score(
    network: &Network,
    state: &State,
    likelihood: Likelihood,
    monitor: &Monitor,
) -> Result<Scored> {
    let (nodes, k) = state.gamma.dim();
    let expected_logs = state.expected_logs();
    let weights = Weights::new(expected_logs.mapv(f64::exp));
    let tally = |node: usize, targets: &[u32], theta: ArrayView2<f64>| match likelihood {
        Likelihood::Marginal => weights.expected(node, targets, theta).0,
        Likelihood::Complete => weights.modal(node, targets, theta),
    };
    let sent = |node: usize| tally(node, network.outgoing.neighbours(node), state.theta.view());
    let incoming = network.incoming.as_ref().unwrap_or(network.outgoing);
    let mut total = Tally::zeros(k);
    for node in 0..nodes {
        monitor.check()?;
        total += &sent(node);
    }
    let total = network.balanced(total);
    let theta = total.theta();
    let shrink = (nodes as f64 - 1.0) / nodes as f64;
    let mut theta_variance = Array2::zeros((k, k));
    for node in 0..nodes {
        monitor.check()?;
        let mut own = sent(node);
        own += &tally(node, incoming.neighbours(node), state.theta.t()).transposed();
        theta_variance += &((&total - &own).theta() - &theta).mapv(|moved| shrink * moved * moved);
    }
    let (theta_complexity, indicator_loglik) =
        block_terms(network, &total, &theta, &theta_variance);

    let logs = if likelihood == Likelihood::Complete {
        state.memberships().mapv(f64::ln)
    } else {
        expected_logs.clone()
    };
    let alpha = dirichlet::maximise(&state.alpha, &column_means(&logs));
    let (alpha_complexity, alpha_variance) = alpha_jackknife(&alpha, &logs);
    let loglik = match likelihood {
        Likelihood::Complete => {
            indicator_loglik + nodes as f64 * dirichlet::log_density(&alpha, &column_means(&logs))
        }
        Likelihood::Marginal => {
            marginal_loglik(network, &weights, state) - state.divergence(&expected_logs)
        }
    };
    let blocks = if network.incoming.is_some() { k * k } else { k * (k + 1) / 2 };
    let parameters = blocks + if k > 1 { k } else { 0 };
    let sizes = state.memberships().sum_axis(Axis(0));
    let label_cost = sizes.iter().map(|&size| x_log_y(size, nodes as f64 / size)).sum();
    let criteria = Criteria::new(
        loglik,
        theta_complexity + alpha_complexity,
        parameters,
        log_pairs(nodes),
        label_cost,
    );
    Ok(Scored { theta, theta_variance, alpha, alpha_variance, criteria })
}

/// Theta's share of the complexity, and the first sum of the paper's log-likelihood (3).
fn block_terms(
    network: &Network,
    total: &Tally,
    theta: &Array2<f64>,
    variance: &Array2<f64>,
) -> (f64, f64) {
    let (mut complexity, mut loglik) = (0.0, 0.0);
    Zip::from(&total.present).and(&total.absent).and(theta).and(variance).for_each(
        |&edges, &others, &theta, variance| {
            // A theta too close to 0 or 1 to square has no Hessian, like one that is there.
            let term = variance * bernoulli_hessian(edges, edges + others, theta);
            complexity += if term.is_finite() { term } else { 0.0 };
            loglik += x_log_y(edges, theta) + x_log_y(others, 1.0 - theta);
        },
    );
    (complexity * network.pair_weight(), loglik * network.pair_weight())
}

/// Alpha's share of the complexity, and its jackknife variances.
fn alpha_jackknife(alpha: &[f64], logs: &Array2<f64>) -> (f64, Vec<f64>) {
    let nodes = logs.nrows() as f64;
    let means = column_means(logs);
    let (mut complexity, mut variance) = (0.0, vec![0.0; alpha.len()]);
    for own in logs.rows() {
        let rest: Vec<f64> =
            means.iter().zip(own).map(|(mean, own)| (nodes * mean - own) / (nodes - 1.0)).collect();
        let moved: Vec<f64> = dirichlet::maximise(alpha, &rest)
            .iter()
            .zip(alpha)
            .map(|(new, old)| new - old)
            .collect();
        complexity += (nodes - 1.0) * dirichlet::hessian_form(alpha, &moved);
        variance
            .iter_mut()
            .zip(&moved)
            .for_each(|(sum, moved)| *sum += (nodes - 1.0) / nodes * moved * moved);
    }
    (complexity, variance)
}

/// The Bernoulli log-likelihood with `p_ij = pi_i' theta pi_j`, averaged over the memberships'
/// posterior by its variational bound. Less their divergence, it integrates them out.
fn marginal_loglik(network: &Network, weights: &Weights, state: &State) -> f64 {
    let rows = (0..state.gamma.nrows()).map(|node| {
        weights.expected(node, network.outgoing.neighbours(node), state.theta.view()).1
    });
    rows.sum::<f64>() * network.pair_weight()
}

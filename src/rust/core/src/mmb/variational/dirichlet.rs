//! The Dirichlet distribution of the memberships.

use crate::special::{ln_multi_beta, trigamma};
use statrs::function::gamma::digamma;

/// Keeps alpha finite when all nodes have the same memberships, or a community has none.
pub(super) const ALPHA_RANGE: (f64, f64) = (1e-4, 1e4);

/// One node's log density, where `mean_logs` holds the mean of `log pi_ia` over the nodes.
pub(super) fn log_density(alpha: &[f64], mean_logs: &[f64]) -> f64 {
    alpha.iter().zip(mean_logs).map(|(a, log)| (a - 1.0) * log).sum::<f64>() - ln_multi_beta(alpha)
}

/// `E log pi` under Dirichlet(`gamma`).
pub(super) fn expected_logs(gamma: &[f64]) -> Vec<f64> {
    let total = digamma(gamma.iter().sum());
    gamma.iter().map(|&g| digamma(g) - total).collect()
}

/// `step' H step` for one node's share of the paper's Hessian in alpha.
pub(super) fn hessian_form(alpha: &[f64], step: &[f64]) -> f64 {
    let diagonal: f64 = alpha.iter().zip(step).map(|(&a, s)| trigamma(a) * s * s).sum();
    diagonal - trigamma(alpha.iter().sum()) * step.iter().sum::<f64>().powi(2)
}

/// Newton-Raphson from `start`. The Hessian is diagonal plus rank one, so a step costs O(k).
pub fn maximise(start: &[f64], mean_logs: &[f64]) -> Vec<f64> {
    let mut alpha = start.to_vec();
    if alpha.len() == 1 {
        return alpha;
    }
    for _ in 0..100 {
        let gradient: Vec<f64> = mean_logs
            .iter()
            .zip(expected_logs(&alpha))
            .map(|(seen, expected)| seen - expected)
            .collect();
        let curvature: Vec<f64> = alpha.iter().map(|&a| trigamma(a)).collect();
        let shared = gradient.iter().zip(&curvature).map(|(g, q)| g / q).sum::<f64>()
            / (trigamma(alpha.iter().sum()).recip()
                - curvature.iter().map(|q| q.recip()).sum::<f64>());
        let proposal = |halvings: i32| -> Vec<f64> {
            let steps = gradient
                .iter()
                .zip(&curvature)
                .map(|(g, q)| (g + shared) / q / 2f64.powi(halvings));
            alpha
                .iter()
                .zip(steps)
                .map(|(a, step)| (a + step).clamp(ALPHA_RANGE.0, ALPHA_RANGE.1))
                .collect()
        };
        let current = log_density(&alpha, mean_logs);
        let Some(next) = (0..12).map(proposal).find(|next| log_density(next, mean_logs) > current)
        else {
            break;
        };
        let settled = next.iter().zip(&alpha).all(|(new, old)| (new - old).abs() < 1e-6 * old);
        alpha = next;
        if settled {
            break;
        }
    }
    alpha
}

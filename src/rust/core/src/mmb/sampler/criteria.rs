//! CL-BIC from the sampler's draws.

use super::edges::Edges;
use super::summary::Summary;
use crate::model::blockmodel::{log_pairs, x_log_y, Criteria};

pub fn criteria(edges: &Edges, summaries: &[Summary; 2]) -> Criteria {
    let (alpha, nodes) = (&summaries[0].alpha.0[0], edges.nodes());
    let (k, sum) = (alpha.len(), alpha.sum());
    let parameters = k + edges.outer_blocks(k).count() + if k > 1 { k } else { 0 };
    let label_cost = alpha.iter().map(|own| nodes as f64 * own / sum * (sum / own).ln()).sum();
    let complexity = (summaries[0].complexity + summaries[1].complexity) / 2.0;
    Criteria::new(loglik(summaries), complexity, parameters, log_pairs(nodes), label_cost)
}

/// The composite log-likelihood: the sum over the pairs of each one's log-probability given all the
/// others. For an edge that is a harmonic mean of its rate over the draws. Few draws make its log
/// too large, so a jackknife over the two chains takes that bias off.
///
/// A pair with the chance p is an edge once in `1 / p` times, so each edge also stands for
/// `(1 - p) / p` absent ones like it.
fn loglik([first, second]: &[Summary; 2]) -> f64 {
    let term = |(one, other): (&f64, &f64)| {
        let p = ((one * other).sqrt() * (2.0 / (one + other)).powi(2)).min(1.0);
        p.ln() + x_log_y((1.0 - p) / p, 1.0 - p)
    };
    first.surprises.iter().zip(&second.surprises).map(term).sum()
}

//! CL-BIC from the sampler's draws.

use super::chain::Chain;
use super::edges::Edges;
use super::summary::Summary;
use super::urns::Urn;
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

/// The paper's trace of the jackknife variance times the Hessian, for the rates inside communities,
/// with the other nodes' shares, omega and indicators held as they are drawn. No rate counts for
/// less than 1. Each alpha counts for 1, and the pool of the rates between communities for 2.
pub fn complexity(chain: &Chain) -> f64 {
    let (edges, k) = (chain.edges, chain.parameters.k());
    let (mut inside, mut counts) = (vec![Urn::default(); edges.nodes()], vec![0.0; k]);
    for (ends, &[a, b]) in edges.ends.iter().zip(&chain.indicators) {
        if a == b {
            for &node in ends {
                inside[node as usize].add(a, 1.0);
            }
            counts[a as usize] += 1.0;
        }
    }
    let totals = chain.shares.totals(edges, &chain.activity.omega, k);
    let theta = |count: f64, pairs: f64| if pairs > 1e-9 { count / pairs } else { 0.0 };
    let (mut squares, mut purity) = (vec![0.0; k], vec![0.0; k]);
    for (node, (urn, omega)) in inside.iter().zip(&chain.activity.omega).enumerate() {
        for &(community, share) in chain.shares.of(node) {
            let a = community as usize;
            let partners = |end: usize| totals.sizes[1 - end][a] - omega[1 - end] * share;
            let pairs = share * (omega[0] * partners(0) + omega[1] * partners(1));
            let (count, all) = (counts[a], totals.pairs(a, a));
            let without = theta(count - urn.count(community), all - edges.pair_weight() * pairs);
            squares[a] += (without - theta(count, all)).powi(2);
            purity[a] += share * share / totals.sizes[0][a];
        }
    }
    let trace = |a: usize| {
        let (rate, nodes) = (theta(counts[a], totals.pairs(a, a)), edges.nodes() as f64);
        // Bernoulli's variance at the chance of a typical pair, or with degree correction
        // Poisson's.
        let room = if edges.degree_corrected { 1.0 } else { 1.0 - rate * purity[a].powi(2) };
        let trace = (1.0 - 1.0 / nodes) * squares[a] * totals.pairs(a, a) / (rate * room);
        if trace.is_finite() {
            trace.max(1.0)
        } else {
            1.0
        }
    };
    (0..k).map(trace).sum::<f64>() + if k > 1 { k as f64 + 2.0 } else { 0.0 }
}

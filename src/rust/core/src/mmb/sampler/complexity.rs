//! The complexity in CL-BIC, at one draw of the sampler.

use super::chain::Chain;
use super::urns::Urn;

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

//! How pairs vary around what the degrees expect, which sets the units of the evidence.

use crate::graph::network::Kind;
use crate::graph::{share_of, Links};
use crate::model::blockmodel::BlockCounts;
use crate::tuning::TUNING;
use crate::{Network, Partition, Result};
use rayon::prelude::*;

/// How many binary trials, averaged, would vary as little as these weights of up to 1.
/// Communities count as noise here, which errs on the side of caution.
pub(super) fn trials(network: &Network) -> f64 {
    let [sent, received] = network.halves();
    let (out, into) = (sent.strengths(), received.strengths());
    let sum = |term: fn(f64, f64) -> f64| -> f64 {
        out.iter().zip(&into).map(|(&out, &into)| term(out, into)).sum()
    };
    let total = sum(|out, _| out);
    let rate = total / (total * total - sum(|out, into| out * into));
    let all = sum(|out, _| out * out) * sum(|_, into| into * into);
    let squared_means = rate * rate * (all - sum(|out, into| (out * into).powi(2)));
    let linked = sum_over_nodes(&sent, |i| {
        sent.links(i).map(|(j, w)| w * (w - 2.0 * rate * out[i] * into[j as usize])).sum()
    });
    let residuals = (linked + squared_means).max(f64::MIN_POSITIVE);
    // That suits the bulk. But a top weight must not seem more surprising than it is, or in a
    // sparse network each heavy edge would make a community. That danger goes as the pairs fill up.
    let tops = sent.weights().unwrap_or(&[]).iter().filter(|&&weight| weight >= 1.0).count();
    let pairs = network.observed_pairs() * if network.kind == Kind::Undirected { 2.0 } else { 1.0 };
    let surprise =
        (tops as f64 / pairs).ln() / (total / pairs).ln() / (1.0 - sent.arcs() as f64 / pairs);
    ((total - squared_means) / residuals).min(surprise).clamp(1.0, TUNING.most_trials)
}

/// One over one plus the correlation of an arc with its reverse, given the communities and the
/// degrees; in sixteenths, so that sums stay exact.
pub(super) fn share(network: &Network, partition: &Partition) -> Result<f64> {
    let [sent, received] = network.halves();
    let mut squares = sum_over_nodes(&sent, |i| sent.links(i).map(|(_, w)| w * w).sum());
    let mut mutual = sum_over_nodes(&sent, |i| {
        let mut back = received.links(i).peekable();
        let reverse = |(j, weight): (u32, f64)| {
            while back.next_if(|link| link.0 < j).is_some() {}
            back.next_if(|link| link.0 == j).map_or(0.0, |link| weight * link.1)
        };
        sent.links(i).map(reverse).sum()
    });
    let mut sums = vec![[0.0; 6]; partition.k()];
    for ((o, i), &a) in
        sent.strengths().into_iter().zip(received.strengths()).zip(partition.labels())
    {
        let terms = [o, i, o * o, i * i, o * i, (o * i).powi(2)];
        sums[a as usize].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    }
    let counts = BlockCounts::of(&sent, partition)?;
    let rate = |a: u32, b: u32| {
        let ([out, .., own, _], [_, into, ..]) = (sums[a as usize], sums[b as usize]);
        let block = counts.row(a).iter().find(|block| block.b == b);
        block.map_or(0.0, |block| block.ends / (out * into - if a == b { own } else { 0.0 }))
    };
    for (a, b) in counts.blocks.iter().map(|block| (block.a, block.b)) {
        let ([_, _, outs, _, both_a, own], [.., ins, both_b, _]) =
            (sums[a as usize], sums[b as usize]);
        let own = if a == b { own } else { 0.0 };
        squares -= rate(a, b).powi(2) * (outs * ins - own);
        mutual -= rate(a, b) * rate(b, a) * (both_a * both_b - own);
    }
    let correlation = if squares > 0.0 { (mutual / squares).clamp(0.0, 1.0) } else { 1.0 };
    Ok((16.0 / (1.0 + correlation)).round() / 16.0)
}

/// In an order that the threads cannot change.
fn sum_over_nodes(graph: &impl Links, term: impl Fn(usize) -> f64 + Sync + Send) -> f64 {
    let nodes = (0..graph.nodes()).into_par_iter().with_min_len(share_of(graph));
    nodes.map(term).collect::<Vec<_>>().iter().sum()
}

//! How pairs vary around what the degrees expect, which sets the units of the evidence.

use super::means::Means;
use crate::graph::network::Kind;
use crate::graph::{share_of, Links};
use crate::{Network, Partition, Result};
use rayon::prelude::*;

/// No pair counts as more trials than this, however smooth the weights.
const MOST_TRIALS: f64 = 4096.0;

/// How many binary trials, averaged, would vary around their means as little as these weights of
/// up to 1.
pub(super) fn trials(network: &Network, communities: &Partition) -> Result<f64> {
    let ([sent, received], labels) = (network.halves(), communities.labels());
    let means = Means::new([&sent, &received], communities)?;
    let (total, squared_means) = (sent.strengths().iter().sum::<f64>(), means.squares(communities));
    let linked = sum_over_nodes(&sent, |i| {
        sent.links(i).map(|(j, w)| w * (w - 2.0 * means.of(i, j as usize, labels))).sum()
    });
    let residuals = (linked + squared_means).max(f64::MIN_POSITIVE);
    // A binomial count near its ceiling hardly varies, but weights there vary as much as any.
    let over_room = sum_over_nodes(&sent, |i| {
        let misses = sent.links(i).map(|(j, w)| (w, means.of(i, j as usize, labels)));
        misses
            .map(|(w, mean)| (w - mean).powi(2) / (1.0 - mean).max((w - mean).abs()).max(1e-9))
            .sum()
    });
    let bulk = ((total - squared_means) / residuals).min(total / over_room);
    // That suits the bulk. But a top weight must not seem more surprising than it is, or in a
    // sparse network each heavy edge would make a community. That danger goes as the pairs fill up.
    let tops = sent.weights().unwrap_or(&[]).iter().filter(|&&weight| weight >= 1.0).count();
    let pairs = network.observed_pairs() * if network.kind == Kind::Undirected { 2.0 } else { 1.0 };
    let surprise =
        (tops as f64 / pairs).ln() / (total / pairs).ln() / (1.0 - sent.arcs() as f64 / pairs);
    Ok(bulk.min(surprise).clamp(1.0, MOST_TRIALS))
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
    let means = Means::new([&sent, &received], partition)?;
    (squares, mutual) = (squares - means.squares(partition), mutual - means.mutual(partition));
    let correlation = if squares > 0.0 { (mutual / squares).clamp(0.0, 1.0) } else { 1.0 };
    Ok((16.0 / (1.0 + correlation)).round() / 16.0)
}

/// In an order that the threads cannot change.
fn sum_over_nodes(graph: &impl Links, term: impl Fn(usize) -> f64 + Sync + Send) -> f64 {
    let nodes = (0..graph.nodes()).into_par_iter().with_min_len(share_of(graph));
    nodes.map(term).collect::<Vec<_>>().iter().sum()
}

//! Local moves under the full DCBM, in which a node may join a community that it has no edge to.

use crate::blockmodel::BlockCounts;
use crate::graph::Links;
use crate::network::Kind;
use crate::special::argmax;
use crate::tally::Tally;
use crate::tuning::TUNING;
use crate::{Monitor, Network, Partition, Result};
use ndarray::{Array1, Array2, Axis};

/// What a node's arcs are taken as given: those out and those in, or only their total.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Degrees {
    Separate,
    Total,
}

/// Moves each node to its likeliest community, and empties none. The tables take `k^2` memory.
pub(super) fn polish(
    network: &Network,
    start: &Partition,
    degrees: Degrees,
    monitor: &Monitor,
) -> Result<Partition> {
    let (k, [senders, _], views) = (start.k(), network.shape(start)?, network.views.len());
    let (mut labels, mut sizes) = (start.labels().to_vec(), start.sizes().to_vec());
    let mut ends: Vec<_> =
        BlockCounts::views(network, start)?.iter().map(BlockCounts::ends).collect();
    let (mut stale, mut merits) = (vec![true; labels.len()], vec![0.0f32; k]);
    let mut into: Vec<Tally> = (0..views).map(|_| Tally::new(k)).collect();
    for _ in 0..TUNING.full_sweeps {
        let mut volumes: Vec<_> = ends.iter().map(|ends| ends.sum_axis(Axis(1))).collect();
        if degrees == Degrees::Total {
            volumes = vec![&volumes[0] + &volumes[views - 1]; views];
        }
        let log_shares: Vec<_> = ends.iter().zip(&volumes).map(log_shares).collect();
        let log_sizes: Vec<f32> = sizes.iter().map(|&size| (size as f32).ln()).collect();
        for node in 0..labels.len() {
            let own = labels[node] as usize;
            if !std::mem::take(&mut stale[node]) || sizes[own] == 1 {
                continue;
            }
            monitor.check_often()?;
            merits.copy_from_slice(&log_sizes);
            for ((view, into), log_shares) in network.views.iter().zip(&mut into).zip(&log_shares) {
                into.add(view.arcs.links(node).map(|(to, weight)| (labels[to as usize], weight)));
                for (b, count) in into.entries() {
                    let logs = &log_shares[b as usize * k..][..k];
                    merits
                        .iter_mut()
                        .zip(logs)
                        .for_each(|(merit, log)| *merit += count as f32 * log);
                }
            }
            let open = match network.kind {
                Kind::TwoMode { .. } if own >= senders => senders..k,
                _ => 0..senders,
            };
            let best = open.start + argmax(merits[open].iter().map(|&merit| f64::from(merit)));
            let moves = merits[best] > merits[own];
            for (view, into) in into.iter_mut().enumerate() {
                into.drain(|b, count| {
                    for (a, change) in [(own, -count), (best, count)].into_iter().filter(|_| moves)
                    {
                        ends[view][(a, b as usize)] += change;
                        ends[views - 1 - view][(b as usize, a)] += change;
                    }
                });
            }
            if moves {
                labels[node] = best as u32;
                sizes[own] -= 1;
                sizes[best] += 1;
                let links = network.views.iter().flat_map(|view| view.arcs.links(node));
                links.for_each(|(to, _)| stale[to as usize] = true);
            }
        }
    }
    Ok(Partition::from_labels(labels))
}

/// Row b: for each community, the log of the share of its edges that end in b.
fn log_shares((ends, volumes): (&Array2<f64>, &Array1<f64>)) -> Vec<f32> {
    let k = ends.nrows();
    let log_share = |a, b| ((ends[(a, b)] + 0.5) / (volumes[a] + 0.5 * k as f64)).ln() as f32;
    (0..k * k).map(|cell| log_share(cell % k, cell / k)).collect()
}

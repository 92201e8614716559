//! Local moves under the full DCBM, in which a node may join a community that it has no edge to.

use crate::graph::Links;
use crate::special::argmax;
use crate::tally::Tally;
use crate::{Graph, Monitor, Partition, Result};

const SWEEPS: usize = 4;

/// Moves each node to its likeliest community, and empties none. The tables take `k^2` memory.
pub(super) fn polish(graph: &Graph, partition: &Partition, monitor: &Monitor) -> Result<Partition> {
    let k = partition.k();
    let (mut labels, mut sizes) = (partition.labels().to_vec(), partition.sizes().to_vec());
    let mut ends = vec![0.0f64; k * k];
    for (node, &a) in labels.iter().enumerate() {
        let row = &mut ends[a as usize * k..][..k];
        graph.neighbours(node).iter().for_each(|&to| row[labels[to as usize] as usize] += 1.0);
    }
    let (mut stale, mut into) = (vec![true; graph.nodes()], Tally::new(k));
    let mut merits = vec![0.0f32; k];
    for _ in 0..SWEEPS {
        let volumes: Vec<f64> = ends.chunks(k).map(|row| row.iter().sum()).collect();
        // Row b: for each community, the log of the share of its edges that end in b.
        let log_share =
            |cell: usize| ((ends[cell] + 0.5) / (volumes[cell % k] + 0.5 * k as f64)).ln();
        let log_shares: Vec<f32> = (0..k * k).map(|cell| log_share(cell) as f32).collect();
        let log_sizes: Vec<f32> = sizes.iter().map(|&size| (size as f32).ln()).collect();
        for node in 0..graph.nodes() {
            let own = labels[node] as usize;
            if !std::mem::take(&mut stale[node]) || sizes[own] == 1 {
                continue;
            }
            monitor.check()?;
            into.add(graph.links(node).map(|(to, weight)| (labels[to as usize], weight)));
            merits.copy_from_slice(&log_sizes);
            for (b, count) in into.entries() {
                let logs = &log_shares[b as usize * k..][..k];
                merits.iter_mut().zip(logs).for_each(|(merit, log)| *merit += count as f32 * log);
            }
            let best = argmax(merits.iter().map(|&merit| f64::from(merit)));
            if merits[best] > merits[own] {
                for (b, count) in into.entries() {
                    for (a, change) in [(own, -count), (best, count)] {
                        ends[a * k + b as usize] += change;
                        ends[b as usize * k + a] += change;
                    }
                }
                labels[node] = best as u32;
                sizes[own] -= 1;
                sizes[best] += 1;
                graph.neighbours(node).iter().for_each(|&to| stale[to as usize] = true);
            }
            into.drain(|_, _| ());
        }
    }
    Ok(Partition::from_labels(labels))
}

//! Local moves under the full DCBM, in which a node may join a community that it has no edge to.

use super::candidates::Input;
use crate::graph::{Arcs, Links};
use crate::prepare::{Evidence, Layer};
use crate::search::{Schedule, Visitor};
use crate::special::argmax;
use crate::tally::Tally;
use crate::tuning::TUNING;
use crate::{Network, Partition, Result, Seed};
use std::ops::Range;

/// What a node's arcs are taken as given: those out and those in, or only their total.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Degrees {
    Separate,
    Total,
}

/// Moves each node to its likeliest community, and empties none. The tables take `k^2` memory.
pub(super) fn polish(
    input: &Input,
    start: &Partition,
    degrees: Degrees,
    seed: Seed,
) -> Result<Partition> {
    let (evidence, graph, k) = (input.evidence, &input.level.graph, start.k());
    let scratch = || (Tally::new(k), vec![0.0; k]);
    let mut partition = start.clone();
    // Two modes take turns. Each side then meets the other as a whole, which finds better optima.
    let sides = evidence.network.by_side(Partition::single(graph.nodes()));
    for sweep in 0..TUNING.full_sweeps {
        let mut changes = 0;
        for side in 0..sides.k() {
            // New rates concern every node, so each turn starts afresh.
            let mut model = Model::new(evidence, &partition, degrees, side)?;
            let mut schedule = Schedule::new(graph, scratch, seed.child(sweep));
            changes += schedule.sweep(graph, &mut model, input.monitor)?;
            partition = Partition::from_labels(model.labels);
        }
        if changes <= partition.minority() / TUNING.patience[1] {
            break;
        }
    }
    Ok(partition)
}

/// The rates stay as they are for a sweep.
struct Model<'a> {
    labels: Vec<u32>,
    sizes: Vec<usize>,
    /// The communities whose nodes may move, and to which they may.
    open: Range<usize>,
    log_sizes: Vec<f32>,
    /// The lists of each view of each layer, and in row b of a table: for each community, the log of
    /// the share of its edges that end in b, times what the layer counts for.
    views: Vec<(&'a Arcs<'a>, Vec<f32>)>,
}

impl<'a> Model<'a> {
    fn new(
        evidence: &'a Evidence,
        partition: &Partition,
        degrees: Degrees,
        side: usize,
    ) -> Result<Self> {
        let network = &evidence.network;
        let apart = evidence.spectrum.as_ref().is_some_and(|all| all.loss > TUNING.pooling_loss[0]);
        let of_layer = |Layer { evidence, weight, .. }: &'a Layer| {
            views(&evidence.network, weight * evidence.share, partition, degrees)
        };
        let views = match apart {
            true => evidence.layers.iter().flat_map(of_layer).collect(),
            false => views(network, 1.0, partition, degrees),
        };
        let senders = network.shape(partition)?[0];
        Ok(Model {
            labels: partition.labels().to_vec(),
            sizes: partition.sizes().to_vec(),
            open: if side == 0 { 0..senders } else { senders..partition.k() },
            log_sizes: partition.sizes().iter().map(|&size| (size as f32).ln()).collect(),
            views,
        })
    }
}

fn views<'a>(
    network: &'a Network,
    weight: f64,
    partition: &Partition,
    degrees: Degrees,
) -> Vec<(&'a Arcs<'a>, Vec<f32>)> {
    let (k, last) = (partition.k(), network.views.len() - 1);
    let ends: Vec<_> = network.views.iter().map(|view| ends(&view.arcs, partition)).collect();
    let volume = |view: usize, a: usize| ends[view][a * k..][..k].iter().sum::<f64>();
    let view = |view: usize| {
        let volume = |a: usize| match degrees {
            Degrees::Separate => volume(view, a),
            Degrees::Total => volume(0, a) + volume(last, a),
        };
        let volumes: Vec<f64> = (0..k).map(|a| volume(a) + 0.5 * k as f64).collect();
        let log = |a: usize, b: usize| weight * ((ends[view][a * k + b] + 0.5) / volumes[a]).ln();
        (&network.views[view].arcs, (0..k * k).map(|cell| log(cell % k, cell / k) as f32).collect())
    };
    (0..=last).map(view).collect()
}

/// The weight from each community to each, by row.
fn ends(arcs: &Arcs, partition: &Partition) -> Vec<f64> {
    let (k, (across, within)) = (partition.k(), arcs.quotient(partition));
    let mut table = vec![0.0; k * k];
    for (a, row) in table.chunks_mut(k).enumerate() {
        across.links(a).for_each(|(b, weight)| row[b as usize] = weight);
        row[a] = 2.0 * within[a];
    }
    table
}

impl Visitor for Model<'_> {
    type Change = u32;
    /// The last holds the merit of each community.
    type Scratch = (Tally, Vec<f32>);

    fn propose(&self, node: usize, scratch: &mut Self::Scratch) -> (Option<u32>, f32) {
        let ((into, merits), own, k) = (scratch, self.labels[node], self.sizes.len());
        if !self.open.contains(&(own as usize)) {
            return (None, 0.0);
        }
        merits.copy_from_slice(&self.log_sizes);
        for (arcs, log_shares) in &self.views {
            into.add(arcs.links(node).map(|(to, weight)| (self.labels[to as usize], weight)));
            into.drain(|b, count| {
                let logs = merits.iter_mut().zip(&log_shares[b as usize * k..]);
                logs.for_each(|(merit, log)| *merit += count as f32 * log);
            });
        }
        let open = self.open.clone();
        let best = open.start + argmax(merits[open].iter().map(|&merit| f64::from(merit)));
        ((merits[best] > merits[own as usize]).then_some(best as u32), 0.0)
    }

    fn apply(&mut self, node: usize, to: u32, _: bool) -> Option<f32> {
        let own = self.labels[node] as usize;
        (self.sizes[own] > 1).then(|| {
            self.labels[node] = to;
            self.sizes[own] -= 1;
            self.sizes[to as usize] += 1;
            0.0
        })
    }
}

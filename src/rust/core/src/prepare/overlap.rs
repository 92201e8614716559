//! How far layers repeat each other.

use super::means::Means;
use crate::graph::Arcs;
use crate::{Monitor, Network, Partition, Result};
use rayon::prelude::*;

/// The edges of each layer on which its correlations are measured, to about 0.02.
const SAMPLED: usize = 512;
/// The share of a pair's mean that is taken off its weight for that.
const EXPLAINED: f64 = 0.98;

/// One layer, with what the DCBM expects of it.
struct Fit<'a> {
    arcs: &'a Arcs<'a>,
    means: Means,
    heaviest: f64,
}

impl<'a> Fit<'a> {
    fn new(network: &'a Network, partition: &Partition) -> Result<Self> {
        let (arcs, received) = (network.sent(), &network.views[network.views.len() - 1].arcs);
        let heaviest = arcs.weights().map_or(1.0, |all| all.iter().copied().fold(0.0, f64::max));
        Ok(Fit { arcs, means: Means::new([arcs, received], partition)?, heaviest })
    }

    fn residual(&self, from: usize, to: usize, labels: &[u32]) -> f64 {
        // Copies of a layer that its communities explain in full are copies all the same.
        self.arcs.weight(from, to as u32)
            - EXPLAINED * self.means.of(from, to, labels).min(self.heaviest)
    }
}

/// What each layer counts for: one over the sum of its correlations with all layers, given the
/// communities and the degrees. An arc may also repeat the reverse arc of another layer.
pub fn weights(layers: &[&Network], partition: &Partition, monitor: &Monitor) -> Result<Vec<f64>> {
    if layers.len() == 1 {
        return Ok(vec![1.0]);
    }
    let means = layers.iter().map(|layer| Fit::new(layer, partition));
    let (means, ways) = (means.collect::<Result<Vec<_>>>()?, layers[0].views.len());
    // A pair without an edge adds nothing to the sum of its weight times another's residual.
    let products = |own: &Fit| {
        monitor.check()?;
        let (graph, mut sums) = (&own.arcs.graph, vec![[0.0; 2]; means.len()]);
        let count = graph.arcs().min(SAMPLED);
        for arc in (0..count).map(|index| index * graph.arcs() / count) {
            let from = graph.offsets().partition_point(|&start| start as usize <= arc) - 1;
            let ends = [from, graph.targets()[arc] as usize];
            let weight = own.arcs.weights().map_or(1.0, |all| all[arc]);
            let weight = weight * graph.arcs() as f64 / count as f64;
            for (other, sums) in means.iter().zip(&mut sums) {
                for way in 0..ways {
                    sums[way] +=
                        weight * other.residual(ends[way], ends[1 - way], partition.labels());
                }
            }
        }
        Ok(sums)
    };
    let products = means.par_iter().map(products).collect::<Result<Vec<_>>>()?;
    let correlation = |l: usize, m: usize, way: usize| {
        let scale = products[l][l][0].max(0.0).sqrt() * products[m][m][0].max(0.0).sqrt();
        let product = (products[l][m][way] + products[m][l][way]) / 2.0;
        // A layer that is the complement of another repeats it too.
        if l == m && way == 0 {
            1.0
        } else {
            (product.abs() / scale.max(f64::MIN_POSITIVE)).min(1.0)
        }
    };
    let with = |l: usize, m: usize| (0..ways).map(|way| correlation(l, m, way)).sum::<f64>();
    let weight = |l: usize| with(l, l) / (0..layers.len()).map(|m| with(l, m)).sum::<f64>();
    Ok((0..layers.len()).map(weight).collect())
}

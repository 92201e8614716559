//! How far layers repeat each other.

use crate::graph::Arcs;
use crate::model::blockmodel::BlockCounts;
use crate::tuning::TUNING;
use crate::{Monitor, Network, Partition, Result};
use rayon::prelude::*;

/// What the DCBM expects of the pairs of one layer.
struct Means<'a> {
    arcs: &'a Arcs<'a>,
    degrees: [Vec<f64>; 2],
    /// By the block's two communities, in rising order.
    rates: Vec<((u32, u32), f64)>,
    heaviest: f64,
}

impl<'a> Means<'a> {
    fn new(network: &'a Network, partition: &Partition) -> Result<Self> {
        let (arcs, last) = (network.sent(), network.views.len() - 1);
        let degrees = [0, last].map(|view| network.views[view].arcs.strengths());
        let [out, into] = [0, 1].map(|end| partition.sums(degrees[end].iter().copied()));
        let own = partition.sums(degrees[0].iter().zip(&degrees[1]).map(|(x, y)| x * y));
        let blocks = BlockCounts::of(arcs, partition)?.blocks.into_iter().map(|block| {
            let (a, b) = (block.a as usize, block.b as usize);
            ((block.a, block.b), block.ends / (out[a] * into[b] - f64::from(a == b) * own[a]))
        });
        let mut rates: Vec<_> = blocks.collect();
        rates.sort_by_key(|entry| entry.0);
        let heaviest = arcs.weights().map_or(1.0, |all| all.iter().copied().fold(0.0, f64::max));
        Ok(Means { arcs, degrees, rates, heaviest })
    }

    fn residual(&self, from: usize, to: usize, labels: &[u32]) -> f64 {
        let found = self.rates.binary_search_by_key(&(labels[from], labels[to]), |entry| entry.0);
        let rate = found.map_or(0.0, |at| self.rates[at].1);
        let mean = (rate * self.degrees[0][from] * self.degrees[1][to]).min(self.heaviest);
        // Copies of a layer that its communities explain in full are copies all the same.
        self.arcs.weight(from, to as u32) - TUNING.explained_share * mean
    }
}

/// What each layer counts for: one over the sum of its correlations with all layers, given the
/// communities and the degrees. An arc may also repeat the reverse arc of another layer.
pub fn weights(layers: &[&Network], partition: &Partition, monitor: &Monitor) -> Result<Vec<f64>> {
    if layers.len() == 1 {
        return Ok(vec![1.0]);
    }
    let means = layers.iter().map(|layer| Means::new(layer, partition));
    let (means, ways) = (means.collect::<Result<Vec<_>>>()?, layers[0].views.len());
    // A pair without an edge adds nothing to the sum of its weight times another's residual.
    let products = |own: &Means| {
        monitor.check()?;
        let (graph, mut sums) = (&own.arcs.graph, vec![[0.0; 2]; means.len()]);
        let count = graph.arcs().min(TUNING.overlap_edges);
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

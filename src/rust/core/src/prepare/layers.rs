//! The evidence of several layers, or of a network with covariates. The score reads each layer;
//! the searches get one plain network, in which the layers are pooled.

use super::joint::Spectrum;
use super::temper::{CAP, SAMPLED};
use super::{overlap, rounded, Evidence, Layer, GRAIN, SMALL_NODES};
use crate::graph::network::{Kind, Network, View};
use crate::graph::{Arcs, Links};
use crate::model::blockmodel::Model;
use crate::model::covariates::{Baseline, Covariates, Kernel, Problem};
use crate::{Monitor, Partition, Result, Seed};

/// Divides the weights by their multipliers, in units where they vary as much as counts do.
fn flatten(kernel: &Kernel, network: &mut Network) -> Result<()> {
    let sent = network.sent();
    let arcs = sent.graph.iter_arcs().step_by(sent.arcs().div_ceil(SAMPLED));
    let inverse = |(i, j): (u32, u32)| kernel.pair(0, i as usize, j as usize).recip();
    let mut sample: Vec<f64> = arcs.map(inverse).collect();
    sample.sort_by(f64::total_cmp);
    let cap = sample[((sample.len() - 1) as f64 * CAP) as usize];
    let sum = |power| sample.iter().map(|x| (x / cap).min(1.0).powi(power)).sum::<f64>();
    let scale = sum(1) / sum(2);
    for (end, view) in network.views.iter_mut().enumerate() {
        let given = &view.arcs;
        view.arcs = Arcs::from_lists(given.nodes(), true, |node, list| {
            list.extend(given.links(node).map(|(to, weight)| {
                let share = (kernel.pair(end, node, to as usize) * cap).recip().min(1.0);
                (to, rounded(scale * share * weight).max(GRAIN))
            }))
        })?;
    }
    Ok(())
}

impl<'a> Evidence<'a> {
    /// `vectors` is the size of the joint spectrum that comes with it.
    pub fn layered(
        networks: &'a [Network],
        covariates: Option<&'a Covariates>,
        vectors: usize,
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<Self> {
        let tempered = networks.iter().map(|network| Evidence::tempered(network, seed, monitor));
        let tempered = tempered.collect::<Result<Vec<_>>>()?;
        let (kind, nodes) = (networks[0].kind, networks[0].nodes());
        let single = networks[0].by_side(Partition::single(nodes));
        let counts: Vec<&Network> = tempered.iter().map(|layer| &layer.network).collect();
        let weights = overlap::weights(&counts, &single, monitor)?;
        let alike: Vec<_> = tempered.iter().zip(&weights).map(|(e, &w)| (e, w, 1.0)).collect();
        let gapped = networks.iter().any(Network::has_gaps);
        let first = gapped.then(|| pooled(&alike)?.first_fit(seed, monitor)).transpose()?;
        let layer = |(mut evidence, weight): (Evidence<'a>, f64)| {
            evidence.measure_share(&single)?;
            let explain = |covariates| {
                Baseline::new(
                    Problem::new(evidence.network.clone(), covariates, Model::Dcbm)?,
                    monitor,
                )
            };
            let baseline = covariates.map(explain).transpose()?;
            if let Some(baseline) = &baseline {
                flatten(&baseline.kernel, &mut evidence.network)?;
            }
            Ok(Layer::new(evidence.without_gaps(first.as_ref(), monitor)?, weight, baseline))
        };
        let mut layers =
            tempered.into_iter().zip(weights).map(layer).collect::<Result<Vec<_>>>()?;
        let spectrum = Spectrum::new(&layers, kind, vectors, seed.child(1), monitor)?;
        let pool = |layers: &[Layer]| {
            let contrasts = layers.iter().zip(&spectrum.contrasts);
            pooled(&contrasts.map(|(l, &c)| (&l.evidence, l.weight, c)).collect::<Vec<_>>())
        };
        if nodes < SMALL_NODES && (layers.len() > 1 || kind == Kind::Directed) {
            let communities = pool(&layers)?.first_fit(seed, monitor)?;
            let counts: Vec<&Network> = layers.iter().map(Layer::counts).collect();
            let weights = overlap::weights(&counts, &communities, monitor)?;
            for (layer, weight) in layers.iter_mut().zip(weights) {
                layer.evidence.measure_share(&communities)?;
                (layer.weight, layer.masses) =
                    (weight, layer.evidence.masses(&layer.evidence.network).into());
            }
        }
        let pooled = pool(&layers)?;
        Ok(Evidence { layers, spectrum: Some(spectrum), ..pooled })
    }
}

/// The sum of the layers, each times its weight and its contrast, in units where it varies as much
/// as a count does.
fn pooled(layers: &[(&Evidence, f64, f64)]) -> Result<Evidence<'static>> {
    let totals = layers.iter().map(|layer| layer.0.network.sent().strengths().iter().sum());
    let totals: Vec<f64> = totals.collect();
    let sum = |term: &dyn Fn(&Evidence, f64) -> f64| -> f64 {
        layers.iter().zip(&totals).map(|(&(e, w, c), total)| w * c * total * term(e, c)).sum()
    };
    let scale = sum(&|_, _| 1.0) / sum(&|_, contrast| contrast);
    let first = &layers[0].0.network;
    let mut arcs = Arcs::from_lists(first.nodes(), true, |node, list| {
        for &(layer, weight, contrast) in layers {
            let links = layer.network.sent().links(node);
            list.extend(links.map(|(to, count)| (to, scale * weight * contrast * count)));
        }
        add_repeats(list);
        list.iter_mut().for_each(|link| link.1 = rounded(link.1).max(GRAIN));
    })?;
    if arcs.weights().is_some_and(|all| all.iter().all(|&weight| weight == 1.0)) {
        arcs = arcs.graph.into();
    }
    let ceiling = layers.iter().map(|&(layer, w, c)| scale * w * c * layer.ceiling).sum::<f64>();
    let share = (16.0 * sum(&|layer, _| layer.share) / sum(&|_, _| 1.0)).round() / 16.0;
    let network = Network::new(first.kind, View { arcs, gaps: None });
    Ok(Evidence { share, ..Evidence::bare(network, rounded(ceiling)) })
}

/// Sorts a list, and adds up the links to one node. It is stable, so both ends get the same sum.
pub fn add_repeats(list: &mut Vec<(u32, f64)>) {
    list.sort_by_key(|link| link.0);
    list.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
        next.0 == kept.0
    });
}

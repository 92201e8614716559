//! The evidence of several layers, or of a network with covariates. The score reads each layer;
//! the searches get one plain network, in which the layers are pooled.

use super::joint::Spectrum;
use super::{overlap, rounded, Evidence, GRAIN};
use crate::graph::network::{Kind, Network, View};
use crate::graph::{Arcs, Links};
use crate::model::blockmodel::Model;
use crate::model::covariates::{Adjustment, Covariates, Grid, Kernel, Problem};
use crate::search::Mass;
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};

pub struct Layer<'a> {
    /// With covariates, each weight is divided by its pair's multiplier, so that they vanish.
    pub evidence: Evidence<'a>,
    pub masses: Vec<Mass>,
    /// What it counts for: from 1, down to 1 / n if it is one of n copies.
    pub weight: f64,
    pub baseline: Option<Baseline<'a>>,
}

/// What the covariates and the degrees explain of a layer's counts, with one community.
pub struct Baseline<'a> {
    pub problem: Problem<'a>,
    pub grid: Grid,
    pub fit: Adjustment,
    pub kernel: Kernel<'a>,
}

impl<'a> Layer<'a> {
    /// The counts that the likelihood is about.
    pub fn counts(&self) -> &Network<'a> {
        self.baseline.as_ref().map_or(&self.evidence.network, |known| &known.problem.network)
    }

    pub(super) fn new(evidence: Evidence<'a>, weight: f64, baseline: Option<Baseline<'a>>) -> Self {
        Layer { masses: evidence.masses(), evidence, weight, baseline }
    }
}

impl<'a> Baseline<'a> {
    fn new(network: Network<'a>, covariates: &'a Covariates, monitor: &Monitor) -> Result<Self> {
        let problem = Problem::new(network, covariates, Model::Dcbm)?;
        let grid = problem.grid(&Partition::single(problem.network.nodes()))?;
        let fit =
            problem.fit_from(&grid, &problem.start(), true, TUNING.refit_gain / 10.0, monitor)?;
        Ok(Baseline { kernel: Kernel::new(covariates, &fit.effects), problem, grid, fit })
    }

    /// Divides the weights by their multipliers, in units where they vary as much as counts do.
    fn flatten(&self, network: &mut Network) -> Result<()> {
        let (sent, kernel) = (network.sent(), &self.kernel);
        let arcs = sent.graph.iter_arcs().step_by(sent.arcs().div_ceil(TUNING.tempered_weights));
        let inverse = |(i, j): (u32, u32)| kernel.pair(0, i as usize, j as usize).recip();
        let mut sample: Vec<f64> = arcs.map(inverse).collect();
        sample.sort_by(f64::total_cmp);
        let cap = sample[((sample.len() - 1) as f64 * TUNING.weight_cap) as usize];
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
        let tempered: Vec<Evidence> = networks.iter().map(Evidence::tempered).collect();
        let (kind, nodes) = (networks[0].kind, networks[0].nodes());
        let single = networks[0].by_side(Partition::single(nodes));
        let counts: Vec<&Network> = tempered.iter().map(|layer| &layer.network).collect();
        let weights = overlap::weights(&counts, &single, monitor)?;
        let alike: Vec<_> = tempered.iter().zip(&weights).map(|(e, &w)| (e, w, 1.0)).collect();
        let gapped = networks.iter().any(Network::has_gaps);
        let first = gapped.then(|| pooled(&alike)?.first_fit(seed, monitor)).transpose()?;
        let layer = |(mut evidence, weight): (Evidence<'a>, f64)| {
            evidence.measure_share(&single)?;
            let explain = |covariates| Baseline::new(evidence.network.clone(), covariates, monitor);
            let baseline = covariates.map(explain).transpose()?;
            if let Some(baseline) = &baseline {
                baseline.flatten(&mut evidence.network)?;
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
        // In a small network, communities alone would make layers and arcs look like repeats.
        if nodes < TUNING.large_nodes && (layers.len() > 1 || kind == Kind::Directed) {
            let communities = pool(&layers)?.first_fit(seed, monitor)?;
            let counts: Vec<&Network> = layers.iter().map(Layer::counts).collect();
            let weights = overlap::weights(&counts, &communities, monitor)?;
            for (layer, weight) in layers.iter_mut().zip(weights) {
                layer.evidence.measure_share(&communities)?;
                (layer.weight, layer.masses) = (weight, layer.evidence.masses());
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

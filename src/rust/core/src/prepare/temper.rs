//! The transform that keeps a few heavy weights from taking over.

use crate::Network;

/// How many weights the transform is fitted to, and the quantile at which it caps them.
pub(super) const SAMPLED: usize = 20_000;
pub(super) const CAP: f64 = 0.99;
/// Transformed weights must be worth a share of as many equal ones, between these two. In a sparse
/// network, where each edge matters, that share rises towards so many edges a node, or a quarter
/// of its pairs.
const EVENNESS: [f64; 2] = [0.4, 0.9];
const WANTED_DEGREE: f64 = 14.0;

/// `log(1 + w / knee)`, capped, and scaled to at most 1. The knee is as high as evenness
/// allows, because only a linear transform keeps the DCBM's products. The unit has no effect.
pub(super) struct Temper {
    cap: f64,
    knee: f64,
    top: f64,
}

impl Temper {
    /// `None` if the weights are alike, and so say nothing.
    pub fn new(network: &Network) -> Option<Self> {
        let (weights, nodes) = (network.sent().weights()?, network.nodes() as f64);
        let mean_degree = (network.views.len() * weights.len()) as f64 / nodes;
        if weights.iter().all(|&weight| weight == weights[0]) {
            return None;
        }
        let mut sample: Vec<f64> =
            weights.iter().step_by(weights.len().div_ceil(SAMPLED)).copied().collect();
        sample.sort_by(f64::total_cmp);
        let cap = sample[((sample.len() - 1) as f64 * CAP) as usize];
        let with = |knee: f64| Temper { cap, knee, top: (cap / knee).ln_1p() };
        let evenness =
            (WANTED_DEGREE.min(nodes / 4.0) / mean_degree).clamp(EVENNESS[0], EVENNESS[1]);
        let knees = (0..200).map(|step| 16.0 * cap / 2f64.powi(step));
        let fits = |temper: &Temper| {
            let tempered = sample.iter().map(|&weight| temper.apply(weight));
            let (sum, squares) = tempered.fold((0.0, 0.0), |(s, q), y| (s + y, q + y * y));
            sum * sum >= evenness * squares * sample.len() as f64
        };
        Some(knees.map(with).find(fits).unwrap_or(with(cap * 1e-60)))
    }

    pub fn apply(&self, weight: f64) -> f64 {
        (weight.min(self.cap) / self.knee).ln_1p() / self.top
    }
}

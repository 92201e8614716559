//! The transform that keeps a few heavy weights from taking over.

use crate::tuning::TUNING;

/// `log(1 + w / knee)`, capped, and scaled to at most 1. The knee is as high as evenness
/// allows, because only a linear transform keeps the DCBM's products. The unit has no effect.
pub(super) struct Temper {
    cap: f64,
    knee: f64,
    top: f64,
}

impl Temper {
    /// `None` if the weights are alike, and so say nothing.
    pub fn new(weights: &[f64], mean_degree: f64) -> Option<Self> {
        if weights.iter().all(|&weight| weight == weights[0]) {
            return None;
        }
        let mut sample: Vec<f64> = weights
            .iter()
            .step_by(weights.len().div_ceil(TUNING.tempered_weights))
            .copied()
            .collect();
        sample.sort_by(f64::total_cmp);
        let cap = sample[((sample.len() - 1) as f64 * TUNING.weight_cap) as usize];
        let with = |knee: f64| Temper { cap, knee, top: (cap / knee).ln_1p() };
        let evenness =
            (TUNING.wanted_degree / mean_degree).clamp(TUNING.evenness[0], TUNING.evenness[1]);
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

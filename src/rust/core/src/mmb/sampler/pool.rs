//! A gamma prior that like quantities share, and whose mean and spread are learnt from them.

use crate::random::Generator;
use rand::Rng;
use rand_distr::{Gamma, StandardNormal};
use statrs::function::gamma::ln_gamma;

/// Beyond these the gamma functions lose their digits, or draws underflow.
const SPREAD_RANGE: std::ops::Range<f64> = 0.01..4.0;
/// Keeps every draw positive.
const FLOOR: f64 = 1e-12;

/// A Poisson count, whose mean is the unknown quantity times the exposure.
#[derive(Clone, Copy)]
pub struct Count {
    pub count: f64,
    pub exposure: f64,
}

#[derive(Clone, Copy)]
pub struct Pool {
    /// Its own prior is exponential, with mean 1.
    pub mean: f64,
    /// The standard deviation over the mean.
    pub spread: f64,
    /// The mean of the spread's own prior, a gamma with shape 1/2.
    pub usual_spread: f64,
}

pub fn gamma(shape: f64, generator: &mut Generator) -> f64 {
    generator.sample(Gamma::new(shape, 1.0).expect("a positive shape"))
}

/// Metropolis' rule.
pub fn accepts(log_ratio: f64, generator: &mut Generator) -> bool {
    generator.random::<f64>().ln() < log_ratio
}

impl Pool {
    pub fn new(mean: f64, usual_spread: f64) -> Self {
        Pool { mean, spread: usual_spread, usual_spread }
    }

    fn shape(&self) -> f64 {
        self.spread.powi(-2)
    }

    /// The density of the logs of the mean and the spread.
    fn log_prior(&self) -> f64 {
        match SPREAD_RANGE.contains(&self.spread) {
            true => {
                self.mean.ln() - self.mean
                    + (self.spread.ln() - self.spread / self.usual_spread) / 2.0
            }
            false => f64::NEG_INFINITY,
        }
    }

    /// The joint density of the pool and of these members.
    pub fn log_density(&self, members: impl Iterator<Item = f64>) -> f64 {
        let (shape, rate) = (self.shape(), self.shape() / self.mean);
        let constant = shape * rate.ln() - ln_gamma(shape);
        self.log_prior()
            + members.map(|x| constant + (shape - 1.0) * x.ln() - rate * x).sum::<f64>()
    }

    /// The same for counts, with the members summed out.
    fn log_evidence(&self, counts: &[Count]) -> f64 {
        let (shape, rate) = (self.shape(), self.shape() / self.mean);
        let base = ln_gamma(shape);
        let term = |&Count { count, exposure }: &Count| {
            let unseen = -shape * (exposure / rate).ln_1p();
            match count > 0.0 {
                true => unseen + ln_gamma(shape + count) - base - count * (rate + exposure).ln(),
                false => unseen,
            }
        };
        self.log_prior() + counts.iter().map(term).sum::<f64>()
    }

    /// One Metropolis step in the logs of the mean and the spread, with these standard deviations.
    fn try_step(&mut self, step: [f64; 2], counts: &[Count], generator: &mut Generator) {
        let normal: f64 = generator.sample(StandardNormal);
        let [mean, spread] = step.map(|size| (size * normal).exp());
        let proposal = Pool { mean: self.mean * mean, spread: self.spread * spread, ..*self };
        if accepts(proposal.log_evidence(counts) - self.log_evidence(counts), generator) {
            *self = proposal;
        }
    }

    /// The step's size is random, as the best depends on the spread itself.
    pub fn learn_spread(&mut self, counts: &[Count], generator: &mut Generator) {
        let step = 2.0 * (counts.len() as f64).powf(-0.5 * generator.random::<f64>());
        self.try_step([0.0, step], counts, generator);
    }

    /// The mean, by about two of its standard errors, and then the spread.
    pub fn learn(&mut self, counts: &[Count], generator: &mut Generator) {
        let total: f64 = counts.iter().map(|seen| seen.count).sum();
        let variance = (1.0 + total).recip() + self.spread.powi(2) / counts.len() as f64;
        self.try_step([2.0 * variance.sqrt(), 0.0], counts, generator);
        self.learn_spread(counts, generator);
    }

    /// The mean of [`Pool::draw`].
    pub fn expected(&self, seen: Count) -> f64 {
        (self.shape() + seen.count) / (self.shape() / self.mean + seen.exposure)
    }

    /// A member, given its count.
    pub fn draw(&self, seen: Count, generator: &mut Generator) -> f64 {
        let rate = self.shape() / self.mean + seen.exposure;
        (gamma(self.shape() + seen.count, generator) / rate).max(FLOOR)
    }
}

//! Counts whose variance is a fixed multiple of their mean: Poisson, or negative binomial.
//!
//! Such a count is a Poisson number of bursts, each of logarithmic size. So whether it is 0 can be
//! drawn apart from its value, and the time follows the edges and not the pairs.

use crate::error::{require, Result};
use crate::random::Generator;
use rand::Rng;
use rand_distr::{Distribution, Gamma, Poisson};

#[derive(Debug, Clone, Copy)]
pub struct Counts {
    dispersion: f64,
    /// The bursts that a mean of 1 expects.
    bursts: f64,
}

impl Counts {
    /// `dispersion` is the variance over the mean.
    pub fn new(dispersion: f64) -> Result<Self> {
        require((1.0..=1e15).contains(&dispersion), "`dispersion` must be from 1 to 1e15.")?;
        let bursts = if dispersion > 1.0 { dispersion.ln() / (dispersion - 1.0) } else { 1.0 };
        Ok(Counts { dispersion, bursts })
    }

    /// The probability that the count is not 0.
    pub(super) fn chance(&self, mean: f64) -> f64 {
        -(-mean * self.bursts).exp_m1()
    }

    /// A count, given that it is not 0.
    pub(super) fn positive(&self, mean: f64, generator: &mut Generator) -> f64 {
        let bursts = mean * self.bursts;
        if bursts > 4.0 {
            let mut draws = std::iter::repeat_with(|| self.any(mean, generator));
            return draws.find(|&count| count > 0.0).expect("endless draws");
        }
        // The first burst comes at a time that is exponential, cut off at the end.
        let first = -(-generator.random::<f64>() * self.chance(mean)).ln_1p();
        let count = 1 + poisson(bursts - first, generator) as usize;
        (0..count).map(|_| self.burst(generator)).sum()
    }

    fn any(&self, mean: f64, generator: &mut Generator) -> f64 {
        let scale = self.dispersion - 1.0;
        let rate = Gamma::new(mean / scale, scale).map_or(mean, |gamma| gamma.sample(generator));
        poisson(rate, generator)
    }

    /// A logarithmic count is a geometric one with a random parameter.
    fn burst(&self, generator: &mut Generator) -> f64 {
        let stop = self.dispersion.powf(-generator.random::<f64>());
        1.0 + ((1.0 - generator.random::<f64>()).ln() / (-stop).ln_1p()).floor()
    }
}

fn poisson(mean: f64, generator: &mut Generator) -> f64 {
    Poisson::new(mean).map_or(0.0, |poisson| poisson.sample(generator))
}

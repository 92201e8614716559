//! A move along the ridge of the likelihood.
//!
//! Mixed nodes under a sharp theta explain the edges nearly as well as purer nodes under a flat
//! one. Single indicators take thousands of sweeps to wander from one to the other. So this move
//! raises all shares to a power, divides alpha by it, and changes theta to keep the pairs' rates.

use super::edges::Edges;
use super::parameters::Parameters;
use super::pool::{accepts, Pool};
use super::shares::Shares;
use crate::random::Generator;
use crate::special::ln_multi_beta;
use ndarray::{Array1, Array2};
use rand::Rng;
use rand_distr::StandardNormal;

/// For each draw of the shares.
const TRIES: usize = 2;
/// The step adapts until this share of the moves is made.
const ACCEPTANCE: f64 = 0.4;
/// Of the log of the power. Beyond it, the shares that were left out would not stay negligible.
const LONGEST_STEP: f64 = 0.2;

pub struct Ridge {
    step: f64,
    tries: f64,
    proposal: Shares,
}

impl Ridge {
    pub fn new(edges: &Edges) -> Self {
        let step = (edges.nodes() as f64).sqrt().recip().min(LONGEST_STEP);
        Ridge { step, tries: 0.0, proposal: Shares::default() }
    }

    /// A few Metropolis steps, with the indicators summed out. Gives whether any was made.
    pub fn walk(
        &mut self,
        edges: &Edges,
        omega: &[[f64; 2]],
        parameters: &mut Parameters,
        shares: &mut Shares,
        generator: &mut Generator,
    ) -> bool {
        let density = |shares: &Shares, parameters: &Parameters| {
            shares.loglik(edges, omega, &parameters.theta) + parameters.log_prior(edges)
        };
        let (mut current, mut moved) = (density(shares, parameters), false);
        for _ in 0..TRIES {
            let power = (self.step * generator.sample::<f64, _>(StandardNormal)).exp();
            let mut surplus = -ACCEPTANCE;
            if let Some((new, jacobian)) = shifted(edges, parameters, power) {
                let normalisers = self.proposal.raise(shares, power);
                let dirichlet =
                    dirichlet_ratio(&parameters.alpha, power, edges.nodes(), normalisers);
                let proposed = density(&self.proposal, &new);
                if accepts(proposed - current + dirichlet + jacobian, generator) {
                    std::mem::swap(shares, &mut self.proposal);
                    (*parameters, current, moved) = (new, proposed, true);
                    surplus += 1.0;
                }
            }
            self.tries += 1.0;
            self.step = (self.step * (surplus / self.tries.sqrt()).exp()).min(LONGEST_STEP);
        }
        moved
    }
}

/// The change in the log of the shares' Dirichlet density, with its Jacobian. The shares themselves
/// cancel, and only the sum of the logs of their `normalisers` is left.
pub fn dirichlet_ratio(alpha: &[f64], power: f64, nodes: usize, normalisers: f64) -> f64 {
    let new: Vec<f64> = alpha.iter().map(|own| own / power).collect();
    let each = (alpha.len() - 1) as f64 * power.ln() + ln_multi_beta(alpha) - ln_multi_beta(&new);
    nodes as f64 * each - new.iter().sum::<f64>() * normalisers
}

/// The parameters that go with shares to this `power`, and the log of the change's Jacobian. None
/// if a rate would leave its range. The power `1 / power` undoes it.
pub fn shifted(edges: &Edges, old: &Parameters, power: f64) -> Option<(Parameters, f64)> {
    let (k, sum) = (old.k(), old.alpha.iter().sum::<f64>());
    // The old shares lie this many times as far from their mean as the new ones.
    let c = ((sum / power + 1.0) / (sum + 1.0)).sqrt();
    let mean = Array1::from_iter(old.alpha.iter().map(|own| own / sum));
    let (rows, columns) = (old.theta.dot(&mean), mean.dot(&old.theta));
    let (whole, rest) = (rows.dot(&mean), 1.0 - c);
    let mut new = old.clone();
    new.alpha.iter_mut().for_each(|own| *own /= power);
    new.theta = Array2::from_shape_fn((k, k), |(a, b)| {
        let (a, b) = if edges.directed { (a, b) } else { (a.min(b), a.max(b)) };
        c * c * old.theta[(a, b)] + c * rest * (rows[a] + columns[b]) + rest * rest * whole
    });
    if !new.theta.iter().all(|&rate| rate > 0.0 && rate <= Parameters::ceiling(edges)) {
        return None;
    }
    // A pool follows its members, whose differences scale with the square of c.
    let follow = |pool: Pool, before: f64, after: f64| Pool {
        mean: pool.mean * after / before,
        spread: pool.spread * c * c * before / after,
        ..pool
    };
    new.inner = follow(old.inner, old.inner_rates().sum(), new.inner_rates().sum());
    new.outer = follow(old.outer, old.outer_rates(edges).sum(), new.outer_rates(edges).sum());
    new.mixing.mean /= power;
    let k = k as f64;
    let scaled = if edges.directed { 2.0 * k * (k - 1.0) } else { k * k - 1.0 };
    Some((new, scaled * c.ln() - k * power.ln()))
}

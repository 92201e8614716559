//! Directed communities that differ in whether they mostly send or mostly receive.
//!
//! Separate out- and in-degrees explain that away, node by node. So these candidates are described
//! with one degree for each node, and must beat the cost of giving each node a balance of its own.

use super::polish::{polish, Degrees};
use super::pool::{Candidate, Source};
use super::search::Search;
use super::spectral::shortest;
use crate::blockmodel::x_log_y;
use crate::multilevel::assortative::all_pairs;
use crate::multilevel::Mass;
use crate::{Partition, Result};
use statrs::function::beta::ln_beta;

/// The most roles into which a community is cut.
const MOST_ROLES: usize = 12;
/// Roles cannot pay for their labels unless the nodes' balances gain this many nats each.
const WORTHWHILE: f64 = 0.1;
/// How many nodes are looked at for that gain.
const SAMPLE: usize = 5000;

impl Search<'_> {
    /// Cuts the network, and each community of its shortest description, by the nodes' balance.
    pub(super) fn add_roles(&self, found: &mut Vec<Candidate>) -> Result<()> {
        let (masses, network) = (&self.level.masses, &self.evidence.network);
        // A pair holds one arc at most, which makes degrees vary less than Poisson counts.
        let scale = (1.0 - all_pairs(masses).density()).max(0.1).recip();
        let baseline = own_gain(masses, scale);
        if baseline < WORTHWHILE * masses.len() as f64 {
            return Ok(());
        }
        let balance = |node: usize| masses[node].degrees.out / masses[node].volume();
        let mut order: Vec<usize> = (0..masses.len()).collect();
        order.sort_by_cached_key(|&node| balance(node).to_bits());
        let mut bases = vec![Partition::single(masses.len()), shortest(found).partition()];
        bases.dedup();
        for base in bases {
            let mut least = f64::INFINITY;
            for roles in 2..=MOST_ROLES {
                let partition =
                    polish(network, &cut(&base, &order, roles), Degrees::Total, self.monitor)?;
                let gain = shared_gain(&self.level.communities(&partition), scale) - baseline;
                let description = self.describe(&partition)?.with_roles(gain);
                let length = description.length();
                let source =
                    Source::Spectral { rough: partition.clone(), polished: partition, length };
                found.push(Candidate { description, source });
                if length >= least
                    || !self.thorough && length > shortest(found).description.length()
                {
                    break;
                }
                least = length;
            }
        }
        Ok(())
    }
}

/// Each community of `base` in equal parts, along `order`.
fn cut(base: &Partition, order: &[usize], parts: usize) -> Partition {
    let (mut seen, mut labels) = (vec![0; base.k()], vec![0; order.len()]);
    for &node in order {
        let a = base.label(node);
        labels[node] = a * parts + seen[a] * parts / base.sizes()[a];
        seen[a] += 1;
    }
    Partition::new(labels)
}

/// The log-likelihood of the arcs' directions if each community has one balance, less that of
/// fair coins. An arc counts `scale` times.
fn shared_gain(communities: &[Mass], scale: f64) -> f64 {
    let end = |weight: f64, mass: &Mass| x_log_y(weight, 2.0 * weight / mass.volume());
    scale * communities.iter().map(|c| end(c.degrees.out, c) + end(c.degrees.into, c)).sum::<f64>()
}

/// The same if each node draws its balance from the beta distribution that fits best.
fn own_gain(nodes: &[Mass], scale: f64) -> f64 {
    let sample = nodes.iter().step_by(nodes.len().div_ceil(SAMPLE));
    let balances = sample.clone().map(|mass| mass.degrees.out / mass.volume());
    let mean = (balances.sum::<f64>() / sample.len() as f64).clamp(1e-3, 1.0 - 1e-3);
    // What the prior costs is sampled. The gain without one is not, since hubs decide it.
    let best = shared_gain(&sample.clone().copied().collect::<Vec<_>>(), scale);
    let cost = |weight: f64| {
        let (a, b) = (weight * mean, weight * (1.0 - mean));
        let node = |mass: &Mass| {
            ln_beta(scale * mass.degrees.out + a, scale * mass.degrees.into + b) - ln_beta(a, b)
                + scale * mass.volume() * std::f64::consts::LN_2
        };
        (best - sample.clone().map(node).sum::<f64>()) / sample.len() as f64
    };
    let least = (-6..14).map(|power| cost(2f64.powi(power))).fold(f64::INFINITY, f64::min);
    (shared_gain(nodes, scale) - least * nodes.len() as f64).max(0.0)
}

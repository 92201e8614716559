//! Each node's indicators, counted by community. With the memberships summed out, a node is a Polya
//! urn: its next indicator is a with a chance in proportion to `n_a + alpha_a`.

use super::pool::{gamma, Count};
use crate::random::Generator;
use rand::Rng;
use rand_distr::Exp1;

/// Only the communities that a node has had since it was last cleared, with their counts. Until
/// then, each keeps its *slot* in the list.
#[derive(Clone, Default)]
pub struct Urn {
    pub counts: Vec<(u32, f32)>,
    pub total: f64,
}

impl Urn {
    fn find(&self, community: u32) -> Option<usize> {
        self.counts.iter().position(|entry| entry.0 == community)
    }

    pub fn count(&self, community: u32) -> f64 {
        self.find(community).map_or(0.0, |slot| f64::from(self.counts[slot].1))
    }

    /// The community's slot, which is made if need be.
    #[inline]
    pub fn slot(&mut self, community: u32) -> usize {
        self.find(community).unwrap_or_else(|| {
            self.counts.push((community, 0.0));
            self.counts.len() - 1
        })
    }

    /// Gives the slot's community. A negative `count` takes indicators out.
    #[inline]
    pub fn add_at(&mut self, slot: usize, count: f32) -> u32 {
        self.total += f64::from(count);
        self.counts[slot].1 += count;
        self.counts[slot].0
    }

    /// Gives the community's slot.
    #[inline]
    pub fn add(&mut self, community: u32, count: f32) -> usize {
        let slot = self.slot(community);
        self.add_at(slot, count);
        slot
    }

    /// The communities that it has now.
    pub fn held(&self) -> impl Iterator<Item = (u32, f64)> + '_ {
        self.counts.iter().filter(|entry| entry.1 > 0.0).map(|&(a, count)| (a, f64::from(count)))
    }

    pub fn clear(&mut self) {
        self.counts.clear();
        self.total = 0.0;
    }
}

/// Draws the auxiliary variables of Escobar and West (1995) and Teh et al. (2006), given which each
/// alpha has a Poisson likelihood. The count is of the indicators that came from the prior.
pub fn alpha_counts(urns: &[Urn], alpha: &[f64], generator: &mut Generator) -> Vec<Count> {
    let sum: f64 = alpha.iter().sum();
    let (mut counts, mut exposure) = (vec![0.0; alpha.len()], 0.0);
    for urn in urns.iter().filter(|urn| urn.total > 0.0) {
        // Minus the log of a Beta(sum, total) draw, as two factors that a tiny sum cannot
        // underflow.
        exposure += generator.sample::<f64, _>(Exp1) / sum;
        if urn.total > 1.0 {
            let rest = gamma(urn.total - 1.0, generator);
            exposure += (rest / gamma(sum + 1.0, generator)).ln_1p();
        }
        for (community, count) in urn.held() {
            let own = alpha[community as usize];
            let fresh = |&before: &u32| generator.random::<f64>() * (own + f64::from(before)) < own;
            counts[community as usize] += 1.0 + (1..count as u32).filter(fresh).count() as f64;
        }
    }
    counts.into_iter().map(|count| Count { count, exposure }).collect()
}

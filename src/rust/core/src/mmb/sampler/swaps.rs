//! A move of a whole node: two communities change places among the indicators of its edges.
//!
//! Where alpha is small, a node could otherwise leave its community only an edge at a time, and a
//! chain would keep whatever noise its start had fitted.

use super::chain::Chain;
use super::pool::accepts;
use crate::{Monitor, Result};
use rand::Rng;
use statrs::function::gamma::ln_gamma;

impl Chain<'_> {
    /// Each node tries the communities in which two of its neighbours meet it. A swap does not
    /// change those, so the way back is as likely.
    pub fn swap_communities(&mut self, monitor: &Monitor) -> Result<()> {
        for node in 0..self.urns.len() {
            monitor.check_often()?;
            let ends = self.edges.by_node.of(node);
            if ends.len() < 2 {
                continue;
            }
            let pair = [(); 2].map(|()| {
                let end = ends[self.generator.random_range(0..ends.len())];
                self.indicators.as_flattened()[end as usize ^ 1]
            });
            if pair[0] != pair[1] && accepts(self.swap_ratio(node, pair), &mut self.generator) {
                self.swap(node, pair);
            }
        }
        Ok(())
    }

    /// The change in the log of the posterior, with the shares summed out.
    pub fn swap_ratio(&self, node: usize, [a, b]: [u32; 2]) -> f64 {
        let rate = |[from, to]: [u32; 2]| self.parameters.theta[(from as usize, to as usize)];
        let (mut odds, mut from_a_to_b) = (1.0, 0.0);
        for &end in self.edges.by_node.of(node) {
            let (old, side) = (self.indicators[end as usize / 2], end as usize % 2);
            if old[side] == a || old[side] == b {
                let mut new = old;
                new[side] ^= a ^ b;
                odds *= rate(new) / rate(old);
                from_a_to_b += if old[side] == a { 1.0 } else { -1.0 };
            }
        }
        let urn = |community: u32, gain: f64| {
            let (count, alpha) =
                (self.urns[node].count(community), self.parameters.alpha[community as usize]);
            ln_gamma(count + gain + alpha) - ln_gamma(count + alpha)
        };
        odds.ln() + urn(a, -from_a_to_b) + urn(b, from_a_to_b)
    }

    pub fn swap(&mut self, node: usize, [a, b]: [u32; 2]) {
        for &end in self.edges.by_node.of(node) {
            let own = &mut self.indicators.as_flattened_mut()[end as usize];
            if *own == a || *own == b {
                self.urns[node].add(*own, -1.0);
                *own ^= a ^ b;
                self.slots.as_flattened_mut()[end as usize] = self.urns[node].add(*own, 1.0) as u16;
            }
        }
    }
}

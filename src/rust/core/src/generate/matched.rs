//! A fitted DCBM expects loops, and more than one edge of some pairs. A drawn network can have
//! neither, so its parameters are raised until it expects the same degrees and block totals.

use super::capped::{Capped, Ranked};
use crate::{Monitor, Result};

const ROUNDS: usize = 200;
/// The last rounds fit only the blocks, whose totals can be met even where some degree cannot.
const BLOCK_ROUNDS: usize = 40;
const TOLERANCE: f64 = 1e-4;

/// What a model expects of each node at one end of the arcs, and of each block.
struct Expected {
    degrees: Vec<f64>,
    blocks: Vec<f64>,
}

impl Capped {
    /// `end` is 0 for the senders. Only if it is `limited` are loops left out and chances capped.
    fn expected(&self, ranked: &[Ranked; 2], end: usize, limited: bool) -> Expected {
        let (mut degrees, mut blocks) = (vec![0.0; self.labels.len()], vec![0.0; self.theta.len()]);
        let mut reach = vec![0.0; ranked[0].len()];
        let mut total = |a: usize, b: usize, rate: f64| {
            let (own, others) = (&ranked[end][a], &ranked[1 - end][b]);
            reach[a] += rate * others[0].tail;
            let mut total = own[0].tail * rate * others[0].tail;
            let mut lose = |node: u32, lost: f64| {
                degrees[node as usize] -= lost;
                total -= lost;
            };
            for one in
                own.iter().take_while(|one| limited && one.omega * rate * others[0].omega > 1.0)
            {
                let capped = others.partition_point(|other| one.omega * rate * other.omega > 1.0);
                lose(
                    one.node,
                    one.omega * rate * (others[0].tail - others[capped].tail) - capped as f64,
                );
            }
            for one in own.iter().take_while(|_| limited && a == b) {
                lose(
                    one.node,
                    (one.omega * rate * self.omega[1 - end][one.node as usize]).min(1.0),
                );
            }
            total
        };
        for ((ends, &rate), block) in self.blocks.iter().zip(&self.theta).zip(&mut blocks) {
            let (a, b) = (ends[end] as usize, ends[1 - end] as usize);
            *block = total(a, b, rate);
            if !self.directed && a != b {
                total(b, a, rate);
            }
        }
        let nodes = self.labels.iter().zip(&self.omega[end]).zip(&mut degrees);
        nodes.for_each(|((&a, omega), degree)| *degree += omega * reach[a as usize]);
        Expected { degrees, blocks }
    }

    /// The model that expects, without loops and with the cap, what this one expects with neither
    /// limit.
    pub fn matched(mut self, monitor: &Monitor) -> Result<Capped> {
        let communities = self.communities()?;
        let mut ranked = [0, 1].map(|end| self.ranked(end, &communities));
        let wanted = [0, 1].map(|end| self.expected(&ranked, end, false));
        // A target that cannot be met must not drive its parameter out of range.
        let step = |wanted: f64, got: f64| if got > 0.0 { (wanted / got).min(2.0) } else { 1.0 };
        let all: f64 = wanted[0].degrees.iter().sum();
        // Without directions both ends of a pair move at once.
        let (ends, power) = if self.directed { (2, 1.0) } else { (1, 0.5) };
        for round in 0..ROUNDS {
            monitor.check()?;
            let mut error = 0.0;
            for end in (0..ends).filter(|_| round < ROUNDS - BLOCK_ROUNDS) {
                let got = self.expected(&ranked, end, true).degrees;
                for ((omega, &wanted), got) in
                    self.omega[end].iter_mut().zip(&wanted[end].degrees).zip(got)
                {
                    error += (wanted - got).abs();
                    *omega = (*omega * step(wanted, got).powf(power)).min(1e3);
                }
                ranked[end] = self.ranked(end, &communities);
                if !self.directed {
                    (self.omega[1], ranked[1]) = (self.omega[0].clone(), ranked[0].clone());
                }
            }
            let got = self.expected(&ranked, 0, true).blocks;
            for ((theta, &wanted), got) in self.theta.iter_mut().zip(&wanted[0].blocks).zip(got) {
                error += (wanted - got).abs();
                *theta = (*theta * step(wanted, got)).min(1e6 * all);
            }
            if error <= TOLERANCE * all {
                break;
            }
        }
        Ok(self)
    }
}

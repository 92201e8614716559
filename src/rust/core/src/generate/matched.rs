//! A fitted DCBM expects loops, and more than one edge of some pairs. A drawn network can have
//! neither, so its parameters are raised until it expects the same degrees and block totals.

use crate::error::require;
use crate::{Monitor, Result};
use ndarray::Array2;
use std::ops::Range;

const ROUNDS: usize = 200;
/// The last rounds fit only the blocks, whose totals can be met even where some degree cannot.
const BLOCK_ROUNDS: usize = 40;
const TOLERANCE: f64 = 1e-4;

/// Communities of consecutive nodes, where i links to j with chance `min(1, out_i theta_ab in_j)`.
#[derive(Debug, Clone)]
pub struct Capped {
    pub theta: Array2<f64>,
    /// As a sender, and as a receiver.
    pub omega: [Vec<f64>; 2],
}

/// What a model expects of each node at one end of the arcs, and of each block.
struct Expected {
    degrees: Vec<f64>,
    blocks: Array2<f64>,
}

impl Capped {
    /// Rows of `blocks` are the communities at `end`, which is 0 for the senders.
    fn expected(&self, communities: &[Range<usize>], end: usize) -> Expected {
        let (own, other) = (&self.omega[end], &self.omega[1 - end]);
        let theta = if end == 0 { self.theta.view() } else { self.theta.t() };
        let falling = |omega: &[f64], nodes: &Range<usize>| {
            let mut nodes: Vec<usize> = nodes.clone().collect();
            nodes.sort_by(|&i, &j| omega[j].total_cmp(&omega[i]));
            nodes
        };
        // For each community: its nodes' omega, falling, each with the sum from there on.
        let tails = |nodes: &Range<usize>| {
            let (mut tails, mut sum) = (vec![(0.0, 0.0)], 0.0);
            tails.extend(falling(other, nodes).iter().rev().map(|&j| {
                sum += other[j];
                (other[j], sum)
            }));
            tails.reverse();
            tails
        };
        let partners: Vec<_> = communities.iter().map(tails).collect();
        let (mut degrees, mut blocks) = (vec![0.0; own.len()], Array2::zeros(theta.dim()));
        for (a, nodes) in communities.iter().enumerate() {
            let (nodes, total) = (falling(own, nodes), own[nodes.clone()].iter().sum::<f64>());
            let mut reach = 0.0;
            for (b, tails) in partners.iter().enumerate() {
                let rate = theta[(a, b)];
                reach += rate * tails[0].1;
                blocks[(a, b)] = total * rate * tails[0].1;
                for &i in nodes.iter().take_while(|&&i| own[i] * rate * tails[0].0 > 1.0) {
                    let capped = tails.partition_point(|tail| own[i] * rate * tail.0 > 1.0);
                    let lost = own[i] * rate * (tails[0].1 - tails[capped].1) - capped as f64;
                    degrees[i] -= lost;
                    blocks[(a, b)] -= lost;
                }
            }
            for i in nodes {
                let looped = (own[i] * theta[(a, a)] * other[i]).min(1.0);
                degrees[i] += own[i] * reach - looped;
                blocks[(a, a)] -= looped;
            }
        }
        Expected { degrees, blocks }
    }

    /// The model that expects, without loops and with the cap, what this one expects with neither
    /// limit. Omega must sum to 1 in each community that has an edge.
    pub fn matched(self, sizes: &[usize], directed: bool, monitor: &Monitor) -> Result<Capped> {
        let (k, nodes) = (sizes.len(), sizes.iter().sum());
        let fits = self.theta.dim() == (k, k) && self.omega.iter().all(|all| all.len() == nodes);
        require(fits, "The fit's estimates do not match its labels. Fit it again.")?;
        let span = |end: &mut usize, size: &usize| Some(std::mem::replace(end, *end + size)..*end);
        let communities: Vec<Range<usize>> = sizes.iter().scan(0, span).collect();
        let wanted = [self.theta.view(), self.theta.t()].map(|theta| {
            let totals = theta.rows().into_iter().map(|row| row.sum());
            totals.zip(sizes).flat_map(|(total, &size)| vec![total; size]).collect::<Vec<f64>>()
        });
        // A target that cannot be met must not drive its parameter out of range.
        let step = |wanted: f64, got: f64| if got > 0.0 { (wanted / got).min(2.0) } else { 1.0 };
        let (mut model, all) = (self.clone(), self.theta.sum());
        for round in 0..ROUNDS {
            monitor.check()?;
            let mut error = 0.0;
            for end in (0..1 + usize::from(directed)).filter(|_| round < ROUNDS - BLOCK_ROUNDS) {
                let got = model.expected(&communities, end).degrees;
                for (node, omega) in model.omega[end].iter_mut().enumerate() {
                    let degree = self.omega[end][node] * wanted[end][node];
                    error += (degree - got[node]).abs();
                    // Without directions both ends of a pair move at once.
                    let power = if directed { 1.0 } else { 0.5 };
                    *omega = (*omega * step(degree, got[node]).powf(power)).min(1e3);
                }
                if !directed {
                    model.omega[1] = model.omega[0].clone();
                }
            }
            let got = model.expected(&communities, 0).blocks;
            for ((a, b), theta) in model.theta.indexed_iter_mut() {
                let block = if directed { (a, b) } else { (a.min(b), a.max(b)) };
                error += (self.theta[block] - got[block]).abs();
                *theta = (*theta * step(self.theta[block], got[block])).min(1e6 * all);
            }
            if error <= TOLERANCE * all {
                break;
            }
        }
        Ok(model)
    }
}

//! What the chains' summaries say together.

use super::summary::{Moments, NodeShares, Summary, BATCHES};
use crate::special::argmax;
use ndarray::{Array, Axis, Dimension, Ix1, Ix2, RemoveAxis};
use pathfinding::prelude::{kuhn_munkres, Matrix};
use statrs::statistics::Statistics;

/// Chains have settled when they hold this many independent draws of the mixing, or know it this
/// well; and when their nodes' largest shares differ by at most this much on average.
const ENOUGH_DRAWS: f64 = 30.0;
const CLOSE_ENOUGH: f64 = 0.002;
const MOST_APART: f64 = 0.1;

/// A posterior mean and its standard error.
pub struct Estimate<D: Dimension> {
    pub mean: Array<f64, D>,
    pub error: Array<f64, D>,
}

pub struct Share {
    pub node: u32,
    pub community: u32,
    pub mean: f64,
    pub error: f64,
}

pub struct Estimates {
    pub theta: Estimate<Ix2>,
    pub alpha: Estimate<Ix1>,
    nodes: Vec<NodeShares>,
    pub settled: bool,
}

impl<D: RemoveAxis> Moments<D> {
    /// The second's communities are taken in `order`. The variance grows for resting on so few
    /// `draws`.
    fn pooled(&self, second: &Self, order: &[usize], draws: f64) -> Estimate<D> {
        let [mean, square] = [0, 1].map(|power| {
            let sorted = |table: Array<f64, D>, axis| table.select(Axis(axis), order);
            let own = &second.0[power];
            ((0..own.ndim()).fold(own.clone(), sorted) + &self.0[power]) / 2.0
        });
        let variance = (square - &mean * &mean) * (1.0 + 2.0 / draws);
        Estimate { error: variance.mapv(|x| x.max(0.0).sqrt()), mean }
    }
}

impl Estimates {
    pub fn new([first, second]: [Summary; 2]) -> Self {
        let k = first.alpha.0[0].len();
        let mut overlaps = Matrix::new(k, k, 0i64);
        for (one, other) in first.nodes.iter().zip(&second.nodes) {
            overlaps[(one.leader(), other.leader())] += 1;
        }
        let order = kuhn_munkres(&overlaps).1;
        let mut renamed = vec![0; k];
        order.iter().zip(0..).for_each(|(&old, new)| renamed[old] = new);
        let (mut nodes, mut apart) = (first.nodes, 0.0);
        for (node, other) in nodes.iter_mut().zip(&second.nodes) {
            let share = |node: &NodeShares, a: usize| {
                node.counted.iter().find(|entry| entry.0 as usize == a).map_or(0.0, |own| own.1[0])
            };
            let leader = node.leader();
            apart += f64::from((share(node, leader) - share(other, order[leader])).abs());
            other.counted.iter().for_each(|&(a, moments)| node.add(renamed[a as usize], moments));
            (0..2).for_each(|power| node.prior[power] += other.prior[power]);
        }
        let all = [first.mixing, second.mixing].concat();
        let batches = all.chunks(all.len() / (2 * BATCHES)).map(|batch| batch.mean());
        let noise = batches.variance() / (2 * BATCHES) as f64;
        let draws = (all.iter().variance() / noise).min(all.len() as f64);
        let known = draws >= ENOUGH_DRAWS || noise.sqrt() <= CLOSE_ENOUGH;
        Estimates {
            theta: first.theta.pooled(&second.theta, &order, draws),
            alpha: first.alpha.pooled(&second.alpha, &order, draws),
            settled: k == 1 || known && apart <= MOST_APART * nodes.len() as f64,
            nodes,
        }
    }

    /// Each node's largest share's community.
    pub fn leaders(&self) -> impl Iterator<Item = usize> + '_ {
        self.nodes.iter().map(NodeShares::leader)
    }

    /// With `least` above 0, only the shares of that size or more, scaled to add to 1. It frees
    /// the sums behind them.
    pub fn take_shares(&mut self, least: f64) -> Vec<Share> {
        let Estimate { mean: alpha, error } = &self.alpha;
        let prior = [alpha / alpha.sum(), alpha * alpha + error * error + alpha];
        let mut all = Vec::new();
        for (node, own) in std::mem::take(&mut self.nodes).into_iter().enumerate() {
            let share = |community: u32, counted: [f32; 2]| {
                let [mean, square] = [0, 1].map(|power| {
                    let base = f64::from(own.prior[power]) * prior[power][community as usize];
                    (f64::from(counted[power]) + base) / 2.0
                });
                let error = (square - mean * mean).max(0.0).sqrt();
                Share { node: node as u32, community, mean, error }
            };
            let mut row: Vec<Share> = own.counted.iter().map(|&(a, sums)| share(a, sums)).collect();
            if least > 0.0 {
                let top = row[argmax(row.iter().map(|share| share.mean))].mean;
                row.retain(|share| share.mean >= least.min(top));
            } else {
                let unseen = |a: &u32| own.counted.iter().all(|entry| entry.0 != *a);
                row.extend((0..alpha.len() as u32).filter(unseen).map(|a| share(a, [0.0; 2])));
            }
            let sum: f64 = row.iter().map(|share| share.mean).sum();
            all.extend(row.into_iter().map(|share| Share { mean: share.mean / sum, ..share }));
        }
        all
    }
}

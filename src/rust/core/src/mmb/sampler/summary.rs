//! Averages over a stretch of a chain.

use super::chain::Chain;
use super::complexity::complexity;
use crate::special::argmax;
use crate::{Monitor, Result};
use ndarray::{Array, Array1, Dimension, Ix1, Ix2};

/// A stretch has this many batches, whose differences measure the Monte Carlo error.
pub const BATCHES: usize = 5;
/// The most communities in which a node's share is followed.
pub const FOLLOWED: usize = 32;

/// Sums of a table's draws, and of their squares.
#[derive(Clone)]
pub struct Moments<D: Dimension>(pub [Array<f64, D>; 2]);

impl<D: Dimension> Moments<D> {
    fn new(shape: D) -> Self {
        Moments([(); 2].map(|()| Array::zeros(shape.clone())))
    }

    fn add(&mut self, draw: &Array<f64, D>, weight: f64) {
        self.0[0].scaled_add(weight, draw);
        self.0[1].zip_mut_with(draw, |sum, x| *sum += weight * x * x);
    }
}

/// A node's shares, and their squares, as expected of its urn.
#[derive(Clone, Default)]
pub struct NodeShares {
    /// What is owed to its indicators in each community.
    pub counted: Vec<(u32, [f32; 2])>,
    /// What is owed to alpha: the factors of `alpha_a / sum(alpha)` and of `alpha_a (alpha_a + 1)`.
    pub prior: [f32; 2],
}

impl NodeShares {
    pub fn add(&mut self, community: u32, moments: [f32; 2]) {
        if let Some(entry) = self.counted.iter_mut().find(|entry| entry.0 == community) {
            (0..2).for_each(|order| entry.1[order] += moments[order]);
            return;
        }
        if self.counted.len() == FOLLOWED {
            // The least share is spread over all communities.
            let least = argmax(self.counted.iter().map(|entry| -f64::from(entry.1[0])));
            self.prior[0] += self.counted.swap_remove(least).1[0];
        }
        self.counted.push((community, moments));
    }

    pub fn leader(&self) -> usize {
        self.counted[argmax(self.counted.iter().map(|entry| f64::from(entry.1[0])))].0 as usize
    }
}

/// Means over the steps.
pub struct Summary {
    pub theta: Moments<Ix2>,
    pub alpha: Moments<Ix1>,
    pub nodes: Vec<NodeShares>,
    /// For each edge, the inverse of its rate given all other edges.
    pub surprises: Vec<f64>,
    pub complexity: f64,
    /// At each step, the slowest thing about a chain: how mixed the nodes are, from 0 to 1.
    pub mixing: Vec<f64>,
}

impl Summary {
    /// Runs `chain` for [`BATCHES`] batches of `length` steps.
    pub fn of(chain: &mut Chain, length: usize, monitor: &Monitor) -> Result<Self> {
        let (edges, k, weight) =
            (chain.edges, chain.parameters.k(), 1.0 / (BATCHES * length) as f64);
        let mut summary = Summary {
            theta: Moments::new(Ix2(k, k)),
            alpha: Moments::new(Ix1(k)),
            nodes: vec![NodeShares::default(); edges.nodes()],
            surprises: vec![0.0; edges.ends.len()],
            complexity: 0.0,
            mixing: Vec::new(),
        };
        for _ in 0..BATCHES {
            for _ in 0..length {
                chain.step(&mut summary.surprises, monitor)?;
                summary.add(chain, weight);
            }
            summary.complexity += complexity(chain) / BATCHES as f64;
        }
        summary.surprises.iter_mut().for_each(|sum| *sum *= weight);
        Ok(summary)
    }

    fn add(&mut self, chain: &Chain, weight: f64) {
        let alpha = Array1::from(chain.parameters.alpha.clone());
        let sum = alpha.sum();
        self.theta.add(&chain.reported_theta(), weight);
        self.alpha.add(&alpha, weight);
        self.mixing.push(sum / (1.0 + sum));
        for (node, urn) in self.nodes.iter_mut().zip(&chain.urns) {
            let size = urn.total + sum;
            let (first, second) = (weight / size, weight / (size * (size + 1.0)));
            node.prior[0] += (first * sum) as f32;
            node.prior[1] += second as f32;
            for (a, n) in urn.held() {
                let square = n * (n + 2.0 * alpha[a as usize] + 1.0);
                node.add(a, [(first * n) as f32, (second * square) as f32]);
            }
        }
    }
}

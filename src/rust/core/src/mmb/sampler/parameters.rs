//! Theta and alpha, with their priors.

use super::edges::Edges;
use super::pool::{Count, Pool};
use super::shares::Totals;
use crate::random::Generator;
use ndarray::{aview1, Array2};

/// With a wider prior, chains wander for long among skewed versions of one fit.
const USUAL_SPREAD: f64 = 0.175;

/// The rates inside communities share a pool, as do those between them, and the alphas. So a block
/// with few edges borrows from the others, and one with many speaks for itself.
#[derive(Clone)]
pub struct Parameters {
    pub theta: Array2<f64>,
    pub alpha: Vec<f64>,
    pub inner: Pool,
    pub outer: Pool,
    pub mixing: Pool,
}

impl Parameters {
    /// Nodes that mix freely, from which a chain finds its way sooner than from pure ones. Theta is
    /// yet to be drawn.
    pub fn new(edges: &Edges, k: usize) -> Self {
        let pairs = edges.pair_weight() * (edges.nodes() as f64).powi(2);
        let (density, alpha) = (edges.ends.len() as f64 / pairs, 2.0 / k.max(2) as f64);
        Parameters {
            theta: Array2::from_elem((k, k), density),
            alpha: vec![alpha; k],
            inner: Pool::new(density * k as f64, USUAL_SPREAD),
            outer: Pool::new(density / 2.0, USUAL_SPREAD),
            mixing: Pool::new(alpha, USUAL_SPREAD),
        }
    }

    pub fn k(&self) -> usize {
        self.alpha.len()
    }

    /// Without degree correction, theta is a probability.
    pub fn ceiling(edges: &Edges) -> f64 {
        match edges.degree_corrected {
            true => f64::INFINITY,
            false => 1.0,
        }
    }

    pub fn draw_alpha(&mut self, counts: &[Count], generator: &mut Generator) {
        self.mixing.learn(counts, generator);
        self.alpha = counts.iter().map(|&seen| self.mixing.draw(seen, generator)).collect();
    }

    /// Given each edge's `indicators`.
    pub fn draw_theta(
        &mut self,
        edges: &Edges,
        indicators: &[[u32; 2]],
        totals: &Totals,
        generator: &mut Generator,
    ) {
        let mut counts = Array2::<f64>::zeros(self.theta.dim());
        indicators.iter().for_each(|&[a, b]| counts[(a as usize, b as usize)] += 1.0);
        let seen = |&(a, b): &(usize, usize)| Count {
            count: counts[(a, b)] + if edges.directed || a == b { 0.0 } else { counts[(b, a)] },
            exposure: totals.pairs(a, b),
        };
        let inner: Vec<_> = (0..self.k()).map(|a| (a, a)).collect();
        let outer: Vec<_> = edges.outer_blocks(self.k()).collect();
        for (pool, blocks) in [(&mut self.inner, inner), (&mut self.outer, outer)] {
            let counts: Vec<Count> = blocks.iter().map(seen).collect();
            if !counts.is_empty() {
                pool.learn(&counts, generator);
            }
            for (&(a, b), count) in blocks.iter().zip(counts) {
                self.theta[(a, b)] = pool.draw(count, generator).min(Parameters::ceiling(edges));
                if !edges.directed {
                    self.theta[(b, a)] = self.theta[(a, b)];
                }
            }
        }
    }

    /// Hard labels on mixed nodes flatten theta. This widens its contrasts again, by at most a
    /// factor of 2 each way, and keeps the edges that it expects.
    pub fn sharpen(&mut self, totals: &Totals) {
        let (expected, [sent, received]) =
            (totals.expected_edges(&self.theta), totals.degrees(&self.theta));
        let whole = sent.dot(&aview1(&totals.sizes[0])) * totals.pair_weight;
        for ((a, b), rate) in self.theta.indexed_iter_mut() {
            let ratio = *rate * whole / (sent[a] * received[b]);
            *rate *= ratio.powi(2).clamp(0.5, 2.0);
        }
        self.theta *= expected / totals.expected_edges(&self.theta);
    }

    pub fn inner_rates(&self) -> impl Iterator<Item = f64> + Clone + '_ {
        (0..self.k()).map(|a| self.theta[(a, a)])
    }

    pub fn outer_rates(&self, edges: &Edges) -> impl Iterator<Item = f64> + Clone + '_ {
        edges.outer_blocks(self.k()).map(|block| self.theta[block])
    }

    pub fn log_prior(&self, edges: &Edges) -> f64 {
        self.inner.log_density(self.inner_rates())
            + self.outer.log_density(self.outer_rates(edges))
            + self.mixing.log_density(self.alpha.iter().copied())
    }
}

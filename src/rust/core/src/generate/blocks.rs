//! Standard and degree-corrected blockmodels with the paper's correlated rows.

use super::correlation::{gaussian, given_factor, threshold, Correlation, Dependence};
use super::Counts;
use super::{check_size, draw_rows, thin};
use crate::error::{require, Error, Result};
use crate::graph::{Arcs, Links};
use crate::random::Generator;
use crate::{memory, Monitor, Seed};
use ndarray::Array2;
use rand::Rng;
use std::ops::Range;

/// A decaying correlation visits every pair.
const MAX_DECAYING_NODES: usize = 50_000;
const MAX_MEAN: f64 = 1e15;

/// The paper's distributions of omega, both with mean 1.
#[derive(Debug, Clone, Copy)]
pub enum Weights {
    /// Uniform on `[0, 2]` with this probability; otherwise 2/11 or 20/11 alike.
    Mixture(f64),
    /// Uniform on `[1/5, 9/5]`.
    Uniform,
}

impl Weights {
    pub fn draw(self, nodes: usize, seed: Seed) -> Vec<f64> {
        let mut generator = seed.generator();
        let mut draw = || match (self, generator.random::<f64>(), generator.random::<f64>()) {
            (Weights::Uniform, u, _) => 0.2 + 1.6 * u,
            (Weights::Mixture(share), u, part) if part < share => 2.0 * u,
            (_, u, _) if u < 0.5 => 2.0 / 11.0,
            _ => 20.0 / 11.0,
        };
        (0..nodes).map(|_| draw()).collect()
    }
}

/// What a pair holds.
#[derive(Debug, Clone, Copy, Default)]
pub struct Ties {
    pub directed: bool,
    /// With counts, the model gives their mean in place of a probability.
    pub counts: Option<Counts>,
}

/// Communities of consecutive nodes; i and j are joined with probability `omega_i omega_j
/// theta_ab`.
pub struct Blockmodel {
    blocks: Vec<Range<usize>>,
    theta: Array2<f64>,
    /// As a sender, and as a receiver.
    omega: [Vec<f64>; 2],
    ties: Ties,
    /// Each block's nodes with their receiver's omega, by falling omega.
    ranked: Vec<(u32, f64)>,
    within: Correlation,
    between: Correlation,
    global: bool,
}

impl Blockmodel {
    pub fn new(
        sizes: &[usize],
        theta: Array2<f64>,
        omega: [Vec<f64>; 2],
        ties: Ties,
        dependence: Dependence,
    ) -> Result<Self> {
        let k = sizes.len();
        require(
            theta.dim() == (k, k) && (ties.directed || theta == theta.t()),
            "`theta` must be symmetric, with a row per community, unless `directed = TRUE`.",
        )?;
        require(
            omega.iter().all(|omega| omega.len() == sizes.iter().sum::<usize>())
                && !sizes.contains(&0),
            "`omega` must have one value per node.",
        )?;
        require(
            theta.iter().chain(omega.iter().flatten()).all(|x| x.is_finite() && *x >= 0.0),
            "`theta` and `omega` must be finite and not negative.",
        )?;
        let (within, between, global) = match dependence {
            Dependence::Global(all) => (all.checked()?, all.checked()?, true),
            Dependence::Blockwise { within, between } => {
                (within.checked()?, between.checked()?, false)
            }
        };
        let mut end = 0;
        let blocks: Vec<Range<usize>> = sizes
            .iter()
            .map(|size| {
                end += size;
                end - size..end
            })
            .collect();
        let mut ranked: Vec<(u32, f64)> = (0..).zip(omega[1].iter().copied()).collect();
        blocks.iter().for_each(|block| ranked[block.clone()].sort_by(|a, b| b.1.total_cmp(&a.1)));
        Ok(Blockmodel { blocks, theta, omega, ties, ranked, within, between, global })
    }

    fn check_feasible(&self) -> Result<()> {
        // For each block: the sum, the position of the largest, the largest, and the next.
        let outline = |omega: &Vec<f64>| -> Vec<(f64, usize, f64, f64)> {
            let step =
                |(sum, at, first, second): (f64, usize, f64, f64), node: usize| match omega[node] {
                    x if x > first => (sum + x, node, x, first),
                    x => (sum + x, at, first, second.max(x)),
                };
            self.blocks.iter().map(|block| block.clone().fold((0.0, 0, 0.0, 0.0), step)).collect()
        };
        let ([senders, receivers], mut expected) = (self.omega.each_ref().map(outline), 0.0);
        for ((a, b), &theta) in self.theta.indexed_iter() {
            let (x, y) = (senders[a], receivers[b]);
            let highest = theta * if x.1 == y.1 { (x.2 * y.3).max(x.3 * y.2) } else { x.2 * y.2 };
            let (what, limit) =
                self.ties.counts.map_or(("probability", 1.0), |_| ("mean", MAX_MEAN));
            if highest > limit {
                let cause =
                    format!("An edge would have {what} {highest:.4}. Lower `theta` or `omega`.");
                return Err(Error::Invalid(cause));
            }
            let pairs = self.blocks[a].len() as f64 * self.blocks[b].len() as f64;
            expected += pairs * self.chance(x.0 * y.0 * theta / pairs);
        }
        expected /= if self.ties.directed { 1.0 } else { 2.0 };
        let decays =
            [self.within, self.between].iter().any(|c| matches!(c, Correlation::Decaying(_)));
        if decays && self.ranked.len() > MAX_DECAYING_NODES {
            return Err(Error::TooLarge(format!(
                "A decaying correlation is limited to {MAX_DECAYING_NODES} nodes. Use an equal \
                 one, or fewer nodes."
            )));
        }
        check_size(expected, self.ranked.len())
    }

    /// A probability above 1 is an error.
    pub fn draw(&self, seed: Seed, monitor: &Monitor) -> Result<Arcs<'static>> {
        self.check_feasible()?;
        let (nodes, Ties { directed, counts }) = (self.ranked.len(), self.ties);
        let edges =
            Arcs::from(draw_rows(nodes, directed, seed, monitor, |node, generator, targets| {
                self.draw_row(node, generator, targets)
            })?);
        let Some(counts) = counts else { return Ok(edges) };
        memory::require_room(40 * edges.arcs() + 32 * nodes)?;
        let community = |node: usize| self.blocks.partition_point(|block| block.end <= node);
        let weighted = Arcs::from_lists(nodes, true, |node, list| {
            let weigh = |(to, _): (u32, f64)| {
                let other = to as usize;
                // Each pair has a stream of its own, so its two arcs agree.
                let (i, j) = if directed || node < other { (node, other) } else { (other, node) };
                let mean =
                    self.omega[0][i] * self.omega[1][j] * self.theta[(community(i), community(j))];
                (to, counts.positive(mean, &mut seed.child(usize::MAX - i).child(j).generator()))
            };
            list.extend(edges.links(node).take_while(|_| monitor.check_often().is_ok()).map(weigh));
        });
        monitor.check().and(weighted)
    }

    /// The probability that a pair which expects `mean` holds anything.
    fn chance(&self, mean: f64) -> f64 {
        self.ties.counts.map_or(mean.min(1.0), |counts| counts.chance(mean))
    }

    /// The arcs from `node`; if they have no direction, those to later nodes.
    fn draw_row(&self, node: usize, generator: &mut Generator, targets: &mut Vec<u32>) {
        let own = self.blocks.partition_point(|block| block.end <= node);
        // The shared factor, or the state of the AR(1) chain.
        let mut state = 0.0;
        let (first_block, first) = if self.ties.directed { (0, 0) } else { (own, node + 1) };
        for (b, block) in self.blocks.iter().enumerate().skip(first_block) {
            if b == first_block || !self.global {
                state = gaussian(generator);
            }
            let rate = self.omega[0][node] * self.theta[(own, b)];
            let probability = |omega: f64| self.chance(rate * omega);
            match if b == own { self.within } else { self.between } {
                Correlation::Equal(rho) => {
                    let ranked = &self.ranked[block.clone()];
                    let chance =
                        |position: usize| given_factor(probability(ranked[position].1), rho, state);
                    thin(ranked.len(), generator, chance, chance, |position| {
                        targets.extend(
                            Some(ranked[position].0)
                                .filter(|&to| to as usize >= first && to as usize != node),
                        );
                    });
                }
                Correlation::Decaying(rho) => {
                    let (mut omega, mut limit) = (f64::NAN, 0.0);
                    for other in (block.start.max(first)..block.end).filter(|&to| to != node) {
                        if self.omega[1][other] != omega {
                            omega = self.omega[1][other];
                            limit = threshold(probability(omega));
                        }
                        state = rho * state + (1.0 - rho * rho).sqrt() * gaussian(generator);
                        targets.extend((state < limit).then_some(other as u32));
                    }
                }
            }
        }
    }
}

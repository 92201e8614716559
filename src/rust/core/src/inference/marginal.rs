//! The log-probability of a network given its labels, on one scale for the SBM and the DCBM.
//!
//! A pair holds a Poisson count with mean `omega_i rate_ab omega_j`. Without weights, an edge says
//! only that its count is not 0, so the result is a Bernoulli likelihood. In the SBM omega is 1. In
//! the DCBM it is gamma distributed with mean 1, and a variational bound sums it out.

use super::copies;
use crate::error::require;
use crate::graph::load::Load;
use crate::graph::network::{Kind, Network};
use crate::graph::{Arcs, Links};
use crate::model::blockmodel::Model;
use crate::{Monitor, Partition, Result};
use foldhash::fast::FixedState;
use statrs::function::gamma::{digamma, ln_gamma};
use std::collections::HashMap;

const ROUNDS: usize = 100;
/// In nats, for each node.
const TOLERANCE: f64 = 1e-4;
/// Omega's standard deviation is at least 0.2, or the DCBM could be the SBM under another name.
const SHAPES: [f64; 2] = [0.05, 25.0];
const NO_BLOCK: u32 = u32::MAX;

/// The distribution of the nodes' omega at one end of the arcs.
#[derive(Clone)]
struct Factors {
    means: Vec<f64>,
    /// The exponential of the mean of the log.
    typical: Vec<f64>,
    divergence: f64,
}

struct Fit<'a> {
    network: &'a Network<'a>,
    partition: &'a Partition,
    unit: f64,
    /// The ordered pairs of communities that hold an edge, and their rates.
    blocks: Vec<[usize; 2]>,
    rates: Vec<f64>,
    /// The block of each arc and of each gap.
    of_arcs: Vec<u32>,
    of_gaps: Vec<u32>,
    factors: [Factors; 2],
}

/// Weights are counted in multiples of `unit`, and the terms that no model changes are left out.
pub fn log_probability(
    network: &Network,
    partition: &Partition,
    model: Model,
    unit: f64,
    monitor: &Monitor,
) -> Result<f64> {
    require(partition.nodes() == network.nodes(), "There must be one label per node.")?;
    require(unit > 0.0 && unit.is_finite(), "The unit of weight must be positive.")?;
    Load::of(network).inference()?;
    let mut fit = Fit::new(network, partition, unit);
    let (mut bound, mut counts) = fit.expect();
    if model == Model::Sbm {
        return Ok(bound);
    }
    for round in 0..ROUNDS {
        monitor.check()?;
        (0..network.views.len()).for_each(|end| fit.update_factors(end, &counts.nodes[end]));
        fit.rates = counts.blocks.iter().zip(fit.exposures()).map(|(m, n)| m / n).collect();
        let before = bound;
        (bound, counts) = fit.expect();
        if round > 0 && (bound - before).abs() < TOLERANCE * network.nodes() as f64 {
            break;
        }
    }
    Ok(bound)
}

/// The expected counts of each block, and of each node as a sender and as a receiver.
struct Counts {
    blocks: Vec<f64>,
    nodes: [Vec<f64>; 2],
}

impl<'a> Fit<'a> {
    /// The SBM at its maximum.
    fn new(network: &'a Network, partition: &'a Partition, unit: f64) -> Self {
        let block = |(i, j): (u32, u32)| [i, j].map(|node| partition.label(node as usize));
        let (mut places, mut blocks) = (HashMap::with_hasher(FixedState::default()), Vec::new());
        let mut place = |arc| {
            *places.entry(block(arc)).or_insert_with(|| {
                blocks.push(block(arc));
                blocks.len() as u32 - 1
            })
        };
        let of_arcs: Vec<u32> = network.sent().graph.iter_arcs().map(&mut place).collect();
        let gaps = network.views[0].gaps.iter().flat_map(|gaps| gaps.graph.iter_arcs());
        let of_gaps = gaps.map(|gap| *places.get(&block(gap)).unwrap_or(&NO_BLOCK)).collect();
        let ones = vec![1.0; network.nodes()];
        let flat = Factors { means: ones.clone(), typical: ones, divergence: 0.0 };
        let (rates, factors) = (vec![0.0; blocks.len()], [flat.clone(), flat]);
        let mut fit = Fit { network, partition, unit, blocks, rates, of_arcs, of_gaps, factors };
        for ((_, _, weight), &block) in weighted_arcs(network.sent()).zip(&fit.of_arcs) {
            fit.rates[block as usize] += weight;
        }
        let rate = |(weight, pairs): (&f64, f64)| match network.is_weighted() {
            true => weight / unit / pairs,
            false => -(-(weight / pairs).min(1.0 - 1e-12)).ln_1p(),
        };
        fit.rates = fit.rates.iter().zip(fit.exposures()).map(rate).collect();
        fit
    }

    fn community_sums(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.partition.k()];
        (0..self.network.nodes()).for_each(|node| sums[self.partition.label(node)] += value(node));
        sums
    }

    /// Each gap in a block that holds an edge: its two ends, and its block.
    fn gaps(&self) -> impl Iterator<Item = ([usize; 2], usize)> + '_ {
        let gaps = self.network.views[0].gaps.iter().flat_map(|gaps| gaps.graph.iter_arcs());
        let placed = gaps.zip(&self.of_gaps).filter(|gap| *gap.1 != NO_BLOCK);
        placed.map(|((i, j), &block)| ([i as usize, j as usize], block as usize))
    }

    /// For each block, the sum of `omega_i omega_j` over its observed pairs.
    fn exposures(&self) -> Vec<f64> {
        let [out, into] = self.factors.each_ref().map(|factors| &factors.means);
        let sums = [out, into].map(|means| self.community_sums(|node| means[node]));
        let loops = self.community_sums(|node| out[node] * into[node]);
        let whole = |&[a, b]: &[usize; 2]| sums[0][a] * sums[1][b] - f64::from(a == b) * loops[a];
        let mut exposures: Vec<f64> = self.blocks.iter().map(whole).collect();
        self.gaps().for_each(|([i, j], block)| exposures[block] -= out[i] * into[j]);
        exposures
    }

    /// The bound, and the counts that the edges imply.
    fn expect(&self) -> (f64, Counts) {
        let nodes = [0; 2].map(|_| vec![0.0; self.network.nodes()]);
        let mut counts = Counts { blocks: vec![0.0; self.blocks.len()], nodes };
        let mut bound = -self.rates.iter().zip(self.exposures()).map(|(x, y)| x * y).sum::<f64>();
        let [out, into] = self.factors.each_ref().map(|factors| &factors.typical);
        for ((i, j, weight), &block) in weighted_arcs(self.network.sent()).zip(&self.of_arcs) {
            let mean = (out[i] * self.rates[block as usize] * into[j]).max(f64::MIN_POSITIVE);
            let (count, term) = if self.network.is_weighted() {
                (weight / self.unit, weight / self.unit * mean.ln())
            } else {
                let chance = -(-mean).exp_m1();
                (mean / chance, mean + chance.ln())
            };
            bound += term;
            counts.blocks[block as usize] += count;
            counts.nodes[0][i] += count;
            counts.nodes[1][j] += count;
        }
        let divergence = self.factors[0].divergence + self.factors[1].divergence;
        ((bound - divergence) / copies(self.network), counts)
    }

    fn update_factors(&mut self, end: usize, counts: &[f64]) {
        let other = &self.factors[1 - end].means;
        let sums = self.community_sums(|node| other[node]);
        let [mut reach, mut inner] = [0; 2].map(|_| vec![0.0; self.partition.k()]);
        for (block, rate) in self.blocks.iter().zip(&self.rates) {
            reach[block[end]] += rate * sums[block[1 - end]];
            inner[block[end]] += f64::from(block[0] == block[1]) * rate;
        }
        let labelled = self.partition.labels().iter().zip(other);
        let mut expected: Vec<f64> =
            labelled.map(|(&a, own)| reach[a as usize] - inner[a as usize] * own).collect();
        for (ends, block) in self.gaps() {
            expected[ends[end]] -= self.rates[block] * other[ends[1 - end]];
        }
        expected.iter_mut().for_each(|mean| *mean = mean.max(0.0));
        let shape = likeliest_shape(counts, &expected);
        let mut means: Vec<f64> =
            counts.iter().zip(&expected).map(|(x, mean)| (shape + x) / (shape + mean)).collect();
        // The rates can take up any common factor, and the prior is best met by a mean of 1.
        let totals = self.community_sums(|node| means[node]);
        let (mut typical, mut divergence) = (Vec::with_capacity(means.len()), 0.0);
        for (node, mean) in means.iter_mut().enumerate() {
            let (a, own) = (self.partition.label(node), shape + counts[node]);
            *mean *= self.partition.sizes()[a] as f64 / totals[a];
            let (rate, psi) = (own / *mean, digamma(own));
            typical.push(psi.exp() / rate);
            divergence +=
                counts[node] * psi - ln_gamma(own) + shape * ((rate / shape).ln() + *mean) - own;
        }
        divergence += means.len() as f64 * ln_gamma(shape);
        self.factors[end] = Factors { means, typical, divergence };
        if self.network.kind != Kind::Directed {
            self.factors[1] = self.factors[0].clone();
        }
    }
}

fn weighted_arcs<'a>(arcs: &'a Arcs) -> impl Iterator<Item = (usize, usize, f64)> + 'a {
    (0..arcs.nodes()).flat_map(|i| arcs.links(i).map(move |(j, weight)| (i, j as usize, weight)))
}

/// Of negative binomial `counts` with these means, by bisection on the likelihood's slope.
fn likeliest_shape(counts: &[f64], means: &[f64]) -> f64 {
    let slope = |shape: f64| {
        let term = |(x, mean): (&f64, &f64)| {
            digamma(shape + x) - (mean / shape).ln_1p() + (mean - x) / (shape + mean)
        };
        counts.iter().zip(means).map(term).sum::<f64>() - counts.len() as f64 * digamma(shape)
    };
    let [mut low, mut high] = SHAPES;
    for _ in 0..10 {
        let middle = (low * high).sqrt();
        *(if slope(middle) > 0.0 { &mut low } else { &mut high }) = middle;
    }
    (low * high).sqrt()
}

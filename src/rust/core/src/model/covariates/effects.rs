//! What the covariance of the effects is made of, if any two pairs that share a node may be
//! correlated. A term first loses all that the blocks' rates and the nodes' factors could explain.

use super::minimise::{dot, minimise};
use super::{Adjustment, Grid, Kernel, Problem};
use crate::graph::network::Kind;
use crate::graph::Links;
use crate::model::blockmodel::Model;
use crate::{Monitor, Result};
use ndarray::Array2;

/// Each table has a row and a column per term.
pub struct Scatter {
    pub information: Array2<f64>,
    /// The products of the scores, summed over the pairs; and of their sums for each node.
    pub pairs: Array2<f64>,
    pub nodes: Array2<f64>,
    /// For each term, about what its information could be if nothing else explained it.
    pub spreads: Vec<f64>,
}

/// The part of one term that blocks and nodes explain.
struct Explained {
    blocks: Vec<f64>,
    /// For each view in turn: each node's part, and its sum of the rest times the means.
    nodes: Vec<f64>,
    rest: Vec<f64>,
}

impl Problem<'_> {
    pub fn scatter(&self, grid: &Grid, fit: &Adjustment, monitor: &Monitor) -> Result<Scatter> {
        let (terms, kernel) = (self.covariates.count(), Kernel::new(self.covariates, &fit.effects));
        let explain = |term| self.explained(grid, fit, &kernel, term, monitor);
        let explained = (0..terms).map(explain).collect::<Result<Vec<_>>>()?;
        let (network, [out, into]) = (&self.network, fit.ends());
        let (count, directed) = (network.nodes(), network.kind == Kind::Directed);
        // An arc's mean; and in `rest`, what is left of each term there.
        let arc = |from: usize, to: usize, rest: &mut [f64]| {
            let Some(block) = grid.block(from, to) else {
                rest.fill(0.0);
                return 0.0;
            };
            for (term, part) in explained.iter().enumerate() {
                let nodes = part.nodes[from] + part.nodes[usize::from(directed) * count + to];
                rest[term] = self.covariates.value(term, from, to) - nodes - part.blocks[block];
            }
            out[from] * into[to] * fit.rates[block] * kernel.pair(0, from, to)
        };
        let add = |table: &mut Array2<f64>, times: f64, left: &[f64], right: &[f64]| {
            table.indexed_iter_mut().for_each(|((s, t), sum)| *sum += times * left[s] * right[t]);
        };
        let [mut information, mut pairs, mut nodes] = [0; 3].map(|_| Array2::zeros((terms, terms)));
        let [mut forth, mut back, mut score] = [0; 3].map(|_| vec![0.0; terms]);
        let share = if directed { 1.0 } else { 0.5 };
        for node in 0..count {
            monitor.check_often()?;
            for (score, part) in score.iter_mut().zip(&explained) {
                *score = -part.rest[node..].iter().step_by(count).sum::<f64>();
            }
            // An edge expects its mean, so these sums over edges stand for those over all pairs.
            for (to, weight) in network.sent().links(node).map(|(to, w)| (to as usize, w)) {
                let mean = arc(node, to, &mut forth);
                score.iter_mut().zip(&forth).for_each(|(sum, rest)| *sum += weight * rest);
                add(&mut information, share * weight, &forth, &forth);
                add(&mut pairs, share * weight * (weight - mean), &forth, &forth);
                let observed = |gaps: &crate::graph::Arcs| gaps.weight(to, node as u32) == 0.0;
                if directed && network.views[0].gaps.as_ref().is_none_or(observed) {
                    let left = network.sent().weight(to, node as u32) - arc(to, node, &mut back);
                    add(&mut pairs, weight * left, &forth, &back);
                }
            }
            for (from, weight) in network.views[1..].iter().flat_map(|view| view.arcs.links(node)) {
                arc(from as usize, node, &mut back);
                score.iter_mut().zip(&back).for_each(|(sum, rest)| *sum += weight * rest);
            }
            add(&mut nodes, 1.0, &score, &score);
        }
        Ok(Scatter { information, pairs, nodes, spreads: self.spreads.clone() })
    }

    /// By least squares, with the means as weights.
    fn explained(
        &self,
        grid: &Grid,
        fit: &Adjustment,
        kernel: &Kernel,
        term: usize,
        monitor: &Monitor,
    ) -> Result<Explained> {
        let (ends, count, views) = (fit.ends(), self.network.nodes(), self.degrees.len());
        let times = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).collect::<Vec<_>>();
        let of_nodes = |by, end: usize, rates: &[f64], values: &[f64]| {
            times(&grid.node_sums(kernel, by, end, rates, values), ends[end])
        };
        let whole =
            |by| (0..views).flat_map(move |end| of_nodes(by, end, &fit.rates, ends[1 - end]));
        let (moments, means): (Vec<_>, Vec<_>) =
            (whole(Some(term)).collect(), whole(None).collect());
        let in_blocks = grid.block_sums(kernel, Some(term), ends);
        let given = |nodes: &[f64]| {
            let shifted = [0, 1].map(|end| times(ends[end], &nodes[end * (views - 1) * count..]));
            let sent = grid.block_sums(kernel, None, [&shifted[0], ends[1]]);
            let received = grid.block_sums(kernel, None, [ends[0], &shifted[1]]);
            let block = |b: usize| (in_blocks[b] - sent[b] - received[b]) / grid.blocks[b].2;
            let blocks = times(&(0..sent.len()).map(block).collect::<Vec<_>>(), &fit.rates);
            let mut rest = Vec::with_capacity(nodes.len());
            for end in 0..views {
                let others = of_nodes(None, end, &fit.rates, &shifted[1 - end]);
                let shared = of_nodes(None, end, &times(&blocks, &fit.rates), ends[1 - end]);
                rest.extend((0..count).zip(end * count..).map(|(node, at)| {
                    moments[at] - nodes[at] * means[at] - others[node] - shared[node]
                }));
            }
            Explained { blocks, nodes: nodes.to_vec(), rest }
        };
        let first = given(&vec![0.0; means.len()]);
        if self.model == Model::Sbm {
            return Ok(first);
        }
        // A quadratic is known from its gradient here and at 0.
        let function = |nodes: &[f64]| {
            let rest = given(nodes).rest;
            let value = -(dot(nodes, &rest) + dot(nodes, &first.rest)) / 2.0;
            (value, rest.iter().map(|x| -x).collect())
        };
        let scales: Vec<f64> =
            means.iter().map(|&x| if x > 0.0 { x.recip() } else { 0.0 }).collect();
        let tolerance = 1e-11 * self.spreads[term];
        Ok(given(&minimise(first.nodes.clone(), &scales, tolerance, &function, monitor)?))
    }
}

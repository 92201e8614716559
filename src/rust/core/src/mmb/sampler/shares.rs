//! One draw of all the memberships. Only the shares that are not negligible are drawn or kept, so a
//! node costs the same among 200 communities as among 20.

use super::edges::Edges;
use super::pool::gamma;
use super::urns::Urn;
use crate::random::Generator;
use ndarray::{aview1, Array1, Array2};
use rand::Rng;
use rand_distr::Exp1;

/// A share is negligible below about `exp(-DEPTH)` of one indicator's.
const DEPTH: f64 = 7.0;

#[derive(Clone, Default)]
pub struct Shares {
    ends: Vec<usize>,
    entries: Vec<(u32, f64)>,
}

/// What the shares add up to in each community.
pub struct Totals {
    /// The sums of `omega pi`, for senders and for receivers.
    pub sizes: [Vec<f64>; 2],
    /// The part of their product that is a node with itself.
    own: Vec<f64>,
    pub pair_weight: f64,
}

impl Totals {
    /// The pairs that act in the block.
    pub fn pairs(&self, a: usize, b: usize) -> f64 {
        let all = self.sizes[0][a] * self.sizes[1][b];
        match a == b {
            true => self.pair_weight * (all - self.own[a]).max(0.0),
            false => all,
        }
    }

    /// For each community, the edges that a pure node with an omega of 1 sends, and receives.
    pub fn degrees(&self, theta: &Array2<f64>) -> [Array1<f64>; 2] {
        let [senders, receivers] = self.sizes.each_ref().map(|sizes| aview1(sizes));
        [theta.dot(&receivers), senders.dot(theta)].map(|degrees| self.pair_weight * degrees)
    }

    pub fn expected_edges(&self, theta: &Array2<f64>) -> f64 {
        let copies = |a, b| if a == b { 1.0 } else { self.pair_weight };
        theta.indexed_iter().map(|((a, b), rate)| rate * self.pairs(a, b) * copies(a, b)).sum()
    }
}

impl Shares {
    pub fn of(&self, node: usize) -> &[(u32, f64)] {
        &self.entries[self.ends[node]..self.ends[node + 1]]
    }

    fn restart(&mut self) {
        self.entries.clear();
        self.ends.clear();
        self.ends.push(0);
    }

    /// Ends a node, and gives the sum by which its weights were divided.
    fn close_node(&mut self) -> f64 {
        let row = &mut self.entries[self.ends[self.ends.len() - 1]..];
        let sum: f64 = row.iter().map(|entry| entry.1).sum();
        row.iter_mut().for_each(|entry| entry.1 /= sum);
        self.ends.push(self.entries.len());
        sum
    }

    /// From each node's Dirichlet posterior.
    ///
    /// A Gamma(alpha) draw is a Gamma(alpha + 1) times `exp(-E / alpha)`, with E exponential. So
    /// the communities are laid end to end, each `DEPTH alpha` long, and a Poisson process jumps
    /// over those whose E is longer than they are.
    pub fn draw(&mut self, urns: &[Urn], alpha: &[f64], generator: &mut Generator) {
        let mut marks = vec![0.0];
        alpha.iter().for_each(|own| marks.push(marks[marks.len() - 1] + DEPTH * own));
        let mut holder = vec![usize::MAX; alpha.len()];
        self.restart();
        for (node, urn) in urns.iter().enumerate() {
            for (community, count) in urn.held() {
                holder[community as usize] = node;
                let shape = alpha[community as usize] + count;
                self.entries.push((community, gamma(shape, generator)));
            }
            let mut next = 0;
            loop {
                let at = marks[next] + generator.sample::<f64, _>(Exp1);
                if at >= marks[alpha.len()] {
                    break;
                }
                let a = marks.partition_point(|&mark| mark <= at) - 1;
                if holder[a] != node {
                    let scale = ((marks[a] - at) / alpha[a]).exp();
                    self.entries.push((a as u32, scale * gamma(alpha[a] + 1.0, generator)));
                }
                next = a + 1;
            }
            self.close_node();
        }
    }

    /// Becomes `other` to this `power`, and gives the sum of the logs of the rows' normalisers.
    pub fn raise(&mut self, other: &Shares, power: f64) -> f64 {
        self.restart();
        let node = |node| {
            let raised = |&(community, share): &(u32, f64)| (community, share.powf(power));
            self.entries.extend(other.of(node).iter().map(raised));
            self.close_node().ln()
        };
        (0..other.ends.len() - 1).map(node).sum()
    }

    pub fn totals(&self, edges: &Edges, omega: &[[f64; 2]], k: usize) -> Totals {
        let (mut sizes, mut own) = ([vec![0.0; k], vec![0.0; k]], vec![0.0; k]);
        for (node, [sent, received]) in omega.iter().enumerate() {
            for &(a, share) in self.of(node) {
                sizes[0][a as usize] += sent * share;
                sizes[1][a as usize] += received * share;
                own[a as usize] += sent * received * share * share;
            }
        }
        Totals { sizes, own, pair_weight: edges.pair_weight() }
    }

    /// Calls `visit` with each edge's position, and with `pi' theta` of its sender.
    #[inline]
    pub fn for_each_edge(
        &self,
        edges: &Edges,
        theta: &Array2<f64>,
        mut visit: impl FnMut(usize, &[f64]),
    ) {
        let (k, rates) = (theta.nrows(), theta.as_slice().expect("rows in order"));
        let (mut reach, mut sender) = (vec![0.0; k], None);
        for (at, &[from, _]) in edges.ends.iter().enumerate() {
            if sender.replace(from) != Some(from) {
                reach.fill(0.0);
                for &(a, share) in self.of(from as usize) {
                    let row = &rates[a as usize * k..][..k];
                    reach.iter_mut().zip(row).for_each(|(sum, rate)| *sum += share * rate);
                }
            }
            visit(at, &reach);
        }
    }

    /// The Poisson log-likelihood with the indicators summed out, less the terms in omega alone.
    pub fn loglik(&self, edges: &Edges, omega: &[[f64; 2]], theta: &Array2<f64>) -> f64 {
        let (mut logs, mut product) = (0.0, 1.0);
        self.for_each_edge(edges, theta, |at, reach| {
            let receiver = self.of(edges.ends[at][1] as usize).iter();
            product *= receiver.map(|&(b, share)| reach[b as usize] * share).sum::<f64>();
            // One logarithm serves as many rates as cannot underflow.
            if at % 16 == 0 {
                logs += std::mem::replace(&mut product, 1.0).ln();
            }
        });
        logs + product.ln() - self.totals(edges, omega, theta.nrows()).expected_edges(theta)
    }
}

//! What a partition pays before any block is looked at.

use super::mass::over_halves;
use super::{Aggregate, Mass};
use crate::graph::{Links, Weighted};
use crate::special::{ln_1p, ln_factorial};

/// The part of the score that depends on the labels alone, less that of one community.
pub trait Prior: Sync {
    fn value(&self) -> f64;

    /// How that changes if `node` moves; infinite if it may not.
    fn move_delta(&self, node: usize, from: u32, to: u32) -> f64;

    fn apply(&mut self, node: usize, from: u32, to: u32);
}

impl<A: Prior, B: Prior> Prior for (A, Option<B>) {
    fn value(&self) -> f64 {
        self.0.value() + self.1.as_ref().map_or(0.0, B::value)
    }

    #[inline(always)]
    fn move_delta(&self, node: usize, from: u32, to: u32) -> f64 {
        let second = self.1.as_ref().map_or(0.0, |prior| prior.move_delta(node, from, to));
        self.0.move_delta(node, from, to) + second
    }

    fn apply(&mut self, node: usize, from: u32, to: u32) {
        self.0.apply(node, from, to);
        self.1.iter_mut().for_each(|prior| prior.apply(node, from, to));
    }
}

/// The log of the number of ways to choose sizes and to fill communities of those sizes, on each
/// side, and a price for each community.
pub struct Sizes<'a> {
    nodes: &'a [Mass],
    communities: Vec<Community>,
    /// The nodes and the communities of each side.
    sides: Vec<[f64; 2]>,
    /// For the log of a community's edges, and for being one.
    prices: [f64; 2],
}

#[derive(Clone, Copy)]
struct Community {
    nodes: f64,
    halves: [f64; 2],
    side: usize,
    cost: f64,
}

impl<'a> Sizes<'a> {
    pub fn new(nodes: &'a [Mass], communities: &Aggregate<Weighted>, prices: [f64; 2]) -> Self {
        let sides = vec![[0.0; 2]; 1 + usize::from(communities.two_mode)];
        let mut prior = Sizes { nodes, communities: Vec::new(), sides, prices };
        for mass in communities.masses.iter() {
            let side = usize::from(communities.two_mode && !mass.is_row());
            let empty = Community { nodes: 0.0, halves: [0.0; 2], side, cost: 0.0 };
            prior.communities.push(prior.with(empty, 1.0, mass));
            prior.sides[side] = [prior.sides[side][0] + mass.nodes, prior.sides[side][1] + 1.0];
        }
        prior
    }

    #[inline(always)]
    fn with(&self, old: Community, sign: f64, mass: &Mass) -> Community {
        let halves = [0, 1].map(|end| old.halves[end] + sign * mass.halves()[end]);
        let nodes = old.nodes + sign * mass.nodes;
        let cost = self.prices[0] * over_halves(halves, ln_1p) - ln_factorial(nodes);
        Community { nodes, halves, side: old.side, cost }
    }
}

impl Prior for Sizes<'_> {
    fn value(&self) -> f64 {
        let of_side = |&[nodes, k]: &[f64; 2]| {
            let sizes = ln_factorial(nodes - 1.0) - ln_factorial(k - 1.0) - ln_factorial(nodes - k);
            let price = self.prices[1] * (k - 1.0) / self.sides.len() as f64;
            sizes + ln_factorial(nodes) - ln_factorial(k) + price
        };
        let whole = [0, 1].map(|end| self.communities.iter().map(|one| one.halves[end]).sum());
        let communities: f64 = self.communities.iter().map(|one| one.cost).sum();
        communities - self.prices[0] * over_halves(whole, ln_1p)
            + self.sides.iter().map(of_side).sum::<f64>()
    }

    #[inline(always)]
    fn move_delta(&self, node: usize, from: u32, to: u32) -> f64 {
        let [from, to] = [from, to].map(|community| self.communities[community as usize]);
        let mass = &self.nodes[node];
        if from.side != to.side || to.nodes == 0.0 {
            return f64::INFINITY;
        }
        let left = if from.nodes > mass.nodes {
            self.with(from, -1.0, mass).cost
        } else {
            let [nodes, k] = self.sides[from.side];
            (k * (k - 1.0) / (nodes - k + 1.0)).ln() - self.prices[1] / self.sides.len() as f64
        };
        left - from.cost + self.with(to, 1.0, mass).cost - to.cost
    }

    fn apply(&mut self, node: usize, from: u32, to: u32) {
        for (community, sign) in [(from as usize, -1.0), (to as usize, 1.0)] {
            let new = self.with(self.communities[community], sign, &self.nodes[node]);
            self.sides[new.side][1] -= f64::from(new.nodes == 0.0);
            self.communities[community] = new;
        }
    }
}

/// With directions, the normal log-likelihood of the nodes' balances around their communities'
/// means, negated. The blocks cannot see who mostly sends, since they take the degrees as given.
pub struct Roles<'a> {
    nodes: (&'a [Mass], &'a [f64]),
    /// The nodes of each, and the sum of their balances.
    communities: Vec<[f64; 2]>,
    all: [f64; 2],
    /// The balances' sum of squares: within communities, within one, and as chance would have it.
    within: f64,
    at_first: f64,
    noise: f64,
}

fn explained([nodes, sum]: [f64; 2]) -> f64 {
    sum * sum / nodes.max(1.0)
}

impl<'a> Roles<'a> {
    pub fn new<G: Links>(
        base: &'a Aggregate<G>,
        communities: &Aggregate<Weighted>,
    ) -> Option<Self> {
        let (sums, [squares, noise]) = communities.balances.as_ref()?;
        let sums = communities.masses.iter().zip(sums).map(|(mass, &sum)| [mass.nodes, sum]);
        let communities: Vec<[f64; 2]> = sums.collect();
        let all = [0, 1].map(|at| communities.iter().map(|one| one[at]).sum());
        Some(Roles {
            nodes: (&base.masses, &base.balances.as_ref()?.0),
            within: squares - communities.iter().copied().map(explained).sum::<f64>(),
            at_first: squares - explained(all),
            noise: *noise,
            communities,
            all,
        })
    }

    /// The two communities after a move, and the sum of squares.
    fn moved(&self, node: usize, from: u32, to: u32) -> ([[f64; 2]; 2], f64) {
        let own = [self.nodes.0[node].nodes, self.nodes.1[node]];
        let old = [from, to].map(|community| self.communities[community as usize]);
        let new = [[0, 1].map(|at| old[0][at] - own[at]), [0, 1].map(|at| old[1][at] + own[at])];
        let [before, after] = [old, new].map(|pair| explained(pair[0]) + explained(pair[1]));
        (new, self.within + before - after)
    }

    fn change(&self, before: f64, after: f64) -> f64 {
        self.all[0] / 2.0 * (after.max(self.noise) / before.max(self.noise)).ln()
    }
}

impl Prior for Roles<'_> {
    fn value(&self) -> f64 {
        self.change(self.at_first, self.within)
    }

    fn move_delta(&self, node: usize, from: u32, to: u32) -> f64 {
        self.change(self.within, self.moved(node, from, to).1)
    }

    fn apply(&mut self, node: usize, from: u32, to: u32) {
        let pair;
        (pair, self.within) = self.moved(node, from, to);
        [self.communities[from as usize], self.communities[to as usize]] = pair;
    }
}

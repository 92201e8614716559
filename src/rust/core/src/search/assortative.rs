//! The degree-corrected blockmodel with a rate inside each community and one rate outside,
//! and its description length. Its parameters grow with k, not with `k^2`.

use super::level::Mass;
use super::moves::Objective;
use crate::special::ln_1p;
use crate::tuning::TUNING;
use statrs::function::gamma::ln_gamma;
use std::ops::{Add, Sub};

/// Pairs of nodes that share a rate: pair (i, j) expects `rate * x_ij` edges, where `x_ij` is
/// in proportion to the product of the degrees.
#[derive(Debug, Clone, Copy, Default)]
pub struct Pairs {
    pub edges: f64,
    /// `sum x_ij`.
    pub exposure: f64,
    /// `sum x_ij^2`.
    pub squares: f64,
}

impl Pairs {
    pub fn inside(mass: &Mass) -> Self {
        let (exposure, squares) = (mass.degrees.over_pairs(), mass.squares.over_pairs());
        Pairs { edges: mass.inner, exposure, squares }
    }

    pub fn between(a: &Mass, b: &Mass, edges: f64) -> Self {
        Pairs {
            edges,
            exposure: a.degrees.across(&b.degrees),
            squares: a.squares.across(&b.squares),
        }
    }

    /// The ordered pairs from `a` to `b`, which may be the same set.
    pub fn arcs(a: &Mass, b: &Mass, same: bool, edges: f64) -> Self {
        if same {
            return Pairs { edges, ..Pairs::inside(a) };
        }
        let (exposure, squares) = (a.degrees.out * b.degrees.into, a.squares.out * b.squares.into);
        Pairs { edges, exposure, squares }
    }

    pub fn rate(&self) -> f64 {
        self.edges / self.exposure
    }

    /// The Poisson log-likelihood at the best rate, less that at `rate`.
    pub fn gain_over(&self, rate: f64) -> f64 {
        let expected = rate * self.exposure;
        self.edges * (self.edges / expected).ln() - self.edges + expected
    }

    /// At least [`Pairs::gain_over`], and at most an eighth of the edges more. It needs no logarithm.
    #[inline]
    pub fn most_gain_over(&self, rate: f64) -> f64 {
        let expected = rate * self.exposure;
        // The bits of a number grow as its log does, to within 0.06.
        let steps = self.edges.to_bits() as i64 - expected.to_bits() as i64;
        let log = steps as f64 * (std::f64::consts::LN_2 / (1u64 << 52) as f64) + 0.06;
        self.edges * (log - 1.0) + expected
    }

    /// The edges over the effective number of pairs, `(sum x)^2 / sum x^2`.
    pub fn density(&self) -> f64 {
        self.edges * self.squares / self.exposure.powi(2)
    }

    /// The log-likelihood at the best rate, less what no partition changes. A pair holds one edge
    /// at most, so this is a Bernoulli likelihood on the effective number of pairs. Where edges are
    /// sparse it is the Poisson one.
    pub fn loglik(&self) -> f64 {
        if self.edges <= 0.0 {
            return 0.0;
        }
        let empty = (self.exposure.powi(2) / self.squares - self.edges).clamp(0.0, 1e300);
        let saturation = if empty > 0.0 { -empty * ln_1p(self.edges / empty) } else { 0.0 };
        self.edges * (self.edges / self.exposure).ln() + self.edges + saturation
    }
}

impl Add for Pairs {
    type Output = Pairs;

    fn add(self, other: Pairs) -> Pairs {
        Pairs {
            edges: self.edges + other.edges,
            exposure: self.exposure + other.exposure,
            squares: self.squares + other.squares,
        }
    }
}

impl Sub for Pairs {
    type Output = Pairs;

    fn sub(self, other: Pairs) -> Pairs {
        self + Pairs { edges: -other.edges, exposure: -other.exposure, squares: -other.squares }
    }
}

/// Every pair of the network that `communities` make up.
pub fn all_pairs(communities: &[Mass]) -> Pairs {
    Pairs::inside(&Mass::whole(communities))
}

/// The pairs that lie in no community.
pub fn outside(communities: &[Mass]) -> Pairs {
    communities.iter().map(Pairs::inside).fold(all_pairs(communities), Sub::sub)
}

pub fn loglik(communities: &[Mass]) -> f64 {
    let inside: f64 = communities.iter().map(|mass| Pairs::inside(mass).loglik()).sum();
    inside + outside(communities).loglik()
}

pub fn ln_choose(n: f64, k: f64) -> f64 {
    ln_gamma(n + 1.0) - ln_gamma(k + 1.0) - ln_gamma(n - k + 1.0)
}

/// The log of the number of ways to choose sizes and then to fill communities of those sizes,
/// whose order does not matter.
pub fn label_cost(communities: &[Mass]) -> f64 {
    let (k, nodes) = (communities.len() as f64, communities.iter().map(|c| c.nodes).sum::<f64>());
    let orders: f64 = communities.iter().map(|mass| ln_gamma(mass.nodes + 1.0)).sum();
    ln_choose(nodes - 1.0, k - 1.0) + ln_gamma(nodes + 1.0) - orders - ln_gamma(k + 1.0)
}

/// The log of the number of ways to spread `edges` over blocks, `free` of whose counts the
/// degrees leave open.
pub fn rate_cost(free: usize, edges: f64) -> f64 {
    ln_choose(edges + free as f64, free as f64)
}

/// The open counts of this model: one inside each community, if there are as many pairs of them.
pub fn free_counts(k: usize) -> usize {
    k.min(k * (k - 1) / 2)
}

/// The description length, in nats and up to a constant.
pub fn length(communities: &[Mass]) -> f64 {
    let rates = rate_cost(free_counts(communities.len()), all_pairs(communities).edges);
    label_cost(communities) + rates - loglik(communities)
}

/// The rate outside the communities, kept above 0 so that its log is finite.
pub(super) fn outer_rate(communities: &[Mass]) -> f64 {
    let outside = outside(communities);
    (outside.edges + 0.5) / outside.exposure.max(0.25)
}

/// The Poisson likelihood as local moves see it. A move touches two communities and nothing else,
/// because the outer rate is held fixed. No community is emptied: that is left to merges, which
/// know the cost of the labels.
pub(super) struct Assortative<'a> {
    nodes: &'a [Mass],
    communities: Vec<(Mass, f64)>,
    outer_rate: f64,
    /// The rate inside all communities together, over the outer rate.
    common_ratio: f64,
    link_worth: f64,
    /// What each edge pays for a nat of entropy in the labels of its ends.
    price: f64,
}

impl<'a> Assortative<'a> {
    pub fn new(nodes: &'a [Mass], communities: &[Mass], price: f64) -> Self {
        let (outer_rate, inside) =
            (outer_rate(communities), all_pairs(communities) - outside(communities));
        let common_ratio = (inside.edges / inside.exposure / outer_rate).max(1.0);
        let link_worth = common_ratio.ln().max(1.0);
        let mut model = Assortative {
            nodes,
            communities: Vec::new(),
            outer_rate,
            common_ratio,
            link_worth,
            price,
        };
        model.communities = communities.iter().map(|mass| (*mass, model.worth(mass))).collect();
        model
    }

    /// What a community's pairs gain on the outer rate. Their rate is drawn halfway to the common
    /// one, or small dense cliques would be worth more than the communities around them.
    #[inline(always)]
    fn worth(&self, mass: &Mass) -> f64 {
        let expected = self.outer_rate * mass.degrees.over_pairs();
        let rebate = if self.price > 0.0 { self.price * mass.bulk() } else { 0.0 };
        if mass.inner <= 0.0 || mass.inner <= expected {
            return rebate;
        }
        let ratio = (mass.inner / expected * self.common_ratio).sqrt();
        mass.inner * ratio.ln() - expected * (ratio - 1.0) + rebate
    }
}

impl Objective for Assortative<'_> {
    #[inline(always)]
    fn fewest_links(&self, node: usize, community: u32, kept: f64) -> f64 {
        let alone = self.communities[community as usize].0.nodes == self.nodes[node].nodes;
        if alone {
            f64::INFINITY
        } else {
            TUNING.worth_trying * kept
        }
    }

    #[inline(always)]
    fn staying(&self, node: usize, community: u32, links: f64) -> f64 {
        let (mass, worth) = self.communities[community as usize];
        let rest = mass - self.nodes[node].linked(links);
        if rest.nodes < 0.5 {
            f64::INFINITY
        } else {
            worth - self.worth(&rest)
        }
    }

    #[inline(always)]
    fn joining(&self, node: usize, community: u32, links: f64) -> f64 {
        let (mass, worth) = self.communities[community as usize];
        self.worth(&(mass + self.nodes[node].linked(links))) - worth
    }

    fn transfer(&mut self, node: usize, from: (u32, f64), to: (u32, f64)) {
        let left = self.communities[from.0 as usize].0 - self.nodes[node].linked(from.1);
        let joined = self.communities[to.0 as usize].0 + self.nodes[node].linked(to.1);
        self.communities[from.0 as usize] = (left, self.worth(&left));
        self.communities[to.0 as usize] = (joined, self.worth(&joined));
    }

    fn link_worth(&self) -> f64 {
        self.link_worth
    }
}

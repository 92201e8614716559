//! The likelihood of a set of pairs that share a rate. No other file computes one for the score.

use super::Mass;
use crate::special::ln_1p;
use std::ops::{Add, Sub};

/// What subtraction may leave where there is no edge. The lightest edge is a hundred times this.
pub(super) const DUST: f64 = 1e-6;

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
    #[inline]
    pub fn arcs(a: &Mass, b: &Mass, same: bool, edges: f64) -> Self {
        if same {
            return Pairs { edges, ..Pairs::inside(a) };
        }
        let (exposure, squares) = (a.degrees.out * b.degrees.into, a.squares.out * b.squares.into);
        Pairs { edges, exposure, squares }
    }

    /// Without the pairs that were not observed, whose exposure is `hidden`.
    #[inline]
    pub fn observed(self, hidden: f64) -> Self {
        if hidden == 0.0 {
            return self;
        }
        let kept = (1.0 - hidden / self.exposure).max(1e-12);
        Pairs { exposure: kept * self.exposure, squares: kept * self.squares, ..self }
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
    #[inline]
    pub fn loglik(&self) -> f64 {
        if self.edges <= DUST || self.exposure <= 0.0 {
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

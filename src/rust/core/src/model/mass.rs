//! The sums over a set of nodes from which its exposures follow.

use super::blockmodel::x_log_y;
use std::ops::{Add, Sub};

/// Sums of `out` and `into` over some nodes, from which follows the sum of `out_i into_j` over
/// their pairs. An undirected edge counts as half an arc each way. In a two-mode network one side
/// has only `out`, and the other only `into`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Strength {
    pub out: f64,
    pub into: f64,
    /// `sum out_i into_i`, which belongs to no pair.
    own: f64,
}

impl Strength {
    fn new(out: f64, into: f64) -> Self {
        Strength { out, into, own: out * into }
    }

    #[inline]
    pub fn over_pairs(&self) -> f64 {
        self.out * self.into - self.own
    }

    /// The sum over the pairs with one node here and one in `other`.
    #[inline]
    pub fn across(&self, other: &Strength) -> f64 {
        self.out * other.into + self.into * other.out
    }

    #[inline]
    fn plus(self, sign: f64, other: Strength) -> Self {
        Strength {
            out: self.out + sign * other.out,
            into: self.into + sign * other.into,
            own: self.own + sign * other.own,
        }
    }
}

/// All that the likelihood needs to know of a set of nodes.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Mass {
    pub nodes: f64,
    /// The weight of the links inside the set.
    pub inner: f64,
    /// Over pairs, this sums the products of degrees.
    pub degrees: Strength,
    /// Over pairs, this sums the squares of those products, over the most that a pair can hold.
    pub squares: Strength,
}

impl Mass {
    /// A node that sends `out` and receives `into`, where an ordered pair holds up to `ceiling`.
    /// The squares count degrees up to those of `hubs`, or any block with a hub would seem full.
    pub fn node([out, into]: [f64; 2], hubs: [f64; 2], ceiling: f64) -> Self {
        let squares = Strength::new(out.min(hubs[0]).powi(2) / ceiling, into.min(hubs[1]).powi(2));
        Mass { nodes: 1.0, inner: 0.0, degrees: Strength::new(out, into), squares }
    }

    /// Whether a set on one side of a two-mode network is on that of the rows.
    pub fn is_row(&self) -> bool {
        self.degrees.into == 0.0
    }

    /// The same set, with `weight` more inside it.
    #[inline]
    pub fn linked(self, weight: f64) -> Self {
        Mass { inner: self.inner + weight, ..self }
    }

    /// The whole network as one community.
    pub fn whole(communities: &[Mass]) -> Self {
        let sum = communities.iter().fold(Mass::default(), |sum, &mass| sum + mass);
        Mass { inner: sum.degrees.out, ..sum }
    }

    pub fn volume(&self) -> f64 {
        self.degrees.out + self.degrees.into
    }

    /// The share of the volume that is sent.
    pub fn balance(&self) -> f64 {
        self.degrees.out / self.volume()
    }

    /// By how much joining two communities lowers the edges times the entropy of their ends.
    #[inline]
    pub fn mixing(&self, other: &Mass) -> f64 {
        let half = |x: f64, y: f64| x_log_y(x, 1.0 + y / x) + x_log_y(y, 1.0 + x / y);
        let ([a, b], [c, d]) = (self.halves(), other.halves());
        (if a == b && c == d { half(a, c) } else { (half(a, c) + half(b, d)) / 2.0 }).max(1e-9)
    }

    #[inline]
    pub fn halves(&self) -> [f64; 2] {
        [self.degrees.out, self.degrees.into]
    }

    #[inline]
    pub fn plus(self, sign: f64, other: Mass) -> Self {
        Mass {
            nodes: self.nodes + sign * other.nodes,
            inner: self.inner + sign * other.inner,
            degrees: self.degrees.plus(sign, other.degrees),
            squares: self.squares.plus(sign, other.squares),
        }
    }
}

impl Add for Mass {
    type Output = Mass;

    #[inline]
    fn add(self, other: Mass) -> Mass {
        self.plus(1.0, other)
    }
}

impl Sub for Mass {
    type Output = Mass;

    #[inline]
    fn sub(self, other: Mass) -> Mass {
        self.plus(-1.0, other)
    }
}

/// The mean of `cost` over what a community sends and what it receives. So one that does only one
/// of the two is half a community.
#[inline(always)]
pub(super) fn over_halves([out, into]: [f64; 2], cost: impl Fn(f64) -> f64) -> f64 {
    let half = |ends: f64| if ends > 0.0 { cost(ends) } else { 0.0 };
    if out == into {
        half(out)
    } else {
        (half(out) + half(into)) / 2.0
    }
}

//! One level of the hierarchy: a graph whose nodes may each stand for many.

use crate::graph::{share_of, Links, Weighted};
use crate::model::blockmodel::x_log_y;
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result};
use rayon::prelude::*;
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
    pub fn node(out: f64, into: f64, ceiling: f64) -> Self {
        let squares = Strength::new(out * out / ceiling, into * into);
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

    /// Over communities, this sums to a constant less the edges times the entropy of their ends.
    #[inline]
    pub fn bulk(&self) -> f64 {
        let Strength { out, into, .. } = self.degrees;
        if out == into {
            x_log_y(out, out)
        } else {
            (x_log_y(out, out) + x_log_y(into, into)) / 2.0
        }
    }

    /// By how much joining two communities lowers the edges times that entropy.
    pub fn mixing(&self, other: &Mass) -> f64 {
        ((*self + *other).bulk() - self.bulk() - other.bulk()).max(1e-9)
    }

    #[inline]
    fn plus(self, sign: f64, other: Mass) -> Self {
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

#[derive(Debug, Clone)]
pub struct Level<G> {
    pub graph: G,
    pub masses: Vec<Mass>,
}

/// A level whose nodes are joined round after round.
pub(super) struct Joining<'a> {
    base: &'a Level<Weighted>,
    /// The group of each of its nodes.
    pub groups: Partition,
    coarse: Option<Level<Weighted>>,
}

impl<'a> Joining<'a> {
    pub fn new(base: &'a Level<Weighted>) -> Self {
        Joining { base, groups: Partition::singletons(base.masses.len()), coarse: None }
    }

    /// The level whose nodes are the groups.
    pub fn level(&self) -> &Level<Weighted> {
        self.coarse.as_ref().unwrap_or(self.base)
    }

    pub fn join(&mut self, joins: &Partition, monitor: &Monitor) -> Result<()> {
        self.groups = self.groups.joined(joins);
        // A huge graph that has barely shrunk is not worth its memory while the next is built.
        let most = TUNING.huge_arcs.max(self.base.graph.arcs() / 2);
        let last = self.coarse.take().filter(|level| level.graph.arcs() <= most);
        self.coarse = Some(match last {
            Some(level) => level.watched_coarsen(joins, monitor)?,
            None => self.base.watched_coarsen(&self.groups, monitor)?,
        });
        Ok(())
    }
}

impl<G: Links> Level<G> {
    /// The level whose nodes are the communities of `partition`.
    pub fn coarsen(&self, partition: &Partition) -> Level<Weighted> {
        let (graph, inner) = self.graph.quotient(partition);
        Level { graph, masses: self.pool(partition.labels(), inner) }
    }

    /// The same where it may take long.
    pub fn watched_coarsen(
        &self,
        partition: &Partition,
        monitor: &Monitor,
    ) -> Result<Level<Weighted>> {
        let (graph, inner) = self.graph.watched_quotient(partition, monitor)?;
        Ok(Level { graph, masses: self.pool(partition.labels(), inner) })
    }

    /// The masses of [`Level::coarsen`], without its graph.
    pub fn communities(&self, partition: &Partition) -> Vec<Mass> {
        self.pool_kept(partition.labels(), partition.k(), &self.kept(partition.labels()))
    }

    /// The weight of each node's links to its own community.
    pub(super) fn kept(&self, labels: &[u32]) -> Vec<f64> {
        let own = |node: usize| self.graph.weight_into(node, labels, labels[node]);
        (0..labels.len()).into_par_iter().with_min_len(share_of(&self.graph)).map(own).collect()
    }

    /// The masses for labels below `k`, some of which may be unused.
    pub(super) fn pool_kept(&self, labels: &[u32], k: usize, kept: &[f64]) -> Vec<Mass> {
        let mut inner = vec![0.0; k];
        kept.iter().zip(labels).for_each(|(weight, &label)| inner[label as usize] += weight / 2.0);
        self.pool(labels, inner)
    }

    fn pool(&self, labels: &[u32], inner: Vec<f64>) -> Vec<Mass> {
        let mut pooled: Vec<Mass> = inner.iter().map(|&sum| Mass::default().linked(sum)).collect();
        for (&mass, &label) in self.masses.iter().zip(labels) {
            pooled[label as usize] = pooled[label as usize] + mass;
        }
        pooled
    }
}

//! The networks of a fitted blockmodel. Only blocks that hold an edge are listed, so the work does
//! not grow with the square of the communities.

use super::{check_size, thin};
use crate::error::require;
use crate::graph::partition::Members;
use crate::memory::{require_room, Grow};
use crate::random::Generator;
use crate::{Monitor, Result, Seed};
use rand::Rng;
use rand_distr::Exp1;

/// Pairs with a chance up to this are reached by a Poisson process, whose rate is their chance
/// times the next number: the least at which it reaches each of them often enough.
const UNLIKELY: f64 = 0.1;
const BOOST: f64 = 1.0537;

/// Node i of community a links to j of b with chance `min(1, out_i theta_ab in_j)`.
#[derive(Debug, Clone)]
pub struct Capped {
    pub labels: Vec<u32>,
    /// The communities a and b; without directions, each pair of them once.
    pub blocks: Vec<[u32; 2]>,
    pub theta: Vec<f64>,
    /// As a sender, and as a receiver.
    pub omega: [Vec<f64>; 2],
    pub directed: bool,
}

/// A node, its omega, and the sum of omega from it to the end of its list.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub node: u32,
    pub omega: f64,
    pub tail: f64,
}

/// For each community its nodes by falling omega, and then an entry of zeros.
pub(super) type Ranked = Vec<Vec<Entry>>;

impl Capped {
    /// The nodes of each community, and their number, once the model is known to be sound.
    pub(super) fn communities(&self) -> Result<(Members, usize)> {
        let (nodes, blocks) = (self.labels.len(), self.blocks.len());
        let k = self.labels.iter().max().map_or(0, |&top| top as usize + 1);
        require(
            self.omega.iter().all(|omega| omega.len() == nodes)
                && self.theta.len() == blocks
                && self.blocks.iter().flatten().all(|&a| (a as usize) < k)
                && self
                    .omega
                    .iter()
                    .flatten()
                    .chain(&self.theta)
                    .all(|x| x.is_finite() && *x >= 0.0),
            "The fit's estimates do not match its labels. Fit it again.",
        )?;
        require_room(256 * (nodes + k) + 32 * blocks)?;
        Ok((Members::new(&self.labels, k), k))
    }

    pub(super) fn ranked(&self, end: usize, (members, k): &(Members, usize)) -> Ranked {
        let list = |community: usize| {
            let entry =
                |&node: &u32| Entry { node, omega: self.omega[end][node as usize], tail: 0.0 };
            let mut list: Vec<Entry> =
                members.of(community).iter().map(entry).chain([Entry::default()]).collect();
            list.sort_by(|x, y| y.omega.total_cmp(&x.omega));
            (0..list.len() - 1)
                .rev()
                .for_each(|at| list[at].tail = list[at].omega + list[at + 1].tail);
            list
        };
        (0..*k).map(list).collect()
    }

    /// The linked pairs of one network; without directions, each once.
    pub fn draw(&self, seed: Seed, monitor: &Monitor) -> Result<Vec<[u32; 2]>> {
        let communities = self.communities()?;
        let ranked = [0, 1].map(|end| self.ranked(end, &communities));
        let blocks = || {
            let lists =
                |&[a, b]: &[u32; 2]| [&ranked[0][a as usize][..], &ranked[1][b as usize][..]];
            self.blocks.iter().map(lists).zip(&self.theta)
        };
        let most = |([from, to], theta): ([&[Entry]; 2], &f64)| {
            (theta * from[0].tail * to[0].tail).min(from.len() as f64 * to.len() as f64)
        };
        check_size(blocks().map(most).sum(), self.labels.len())?;
        let (mut pairs, mut generator) = (Vec::new(), seed.generator());
        for ((lists, &theta), [a, b]) in blocks().zip(&self.blocks) {
            draw_block(lists, theta, &mut generator, |from, to| {
                if from < to || from > to && (self.directed || a != b) {
                    pairs.make_room(1)?;
                    pairs.push([from, to]);
                }
                monitor.check_often()
            })?;
        }
        Ok(pairs)
    }
}

/// Calls `hit` for the linked pairs of one block, loops included, in time proportional to them.
fn draw_block(
    [senders, receivers]: [&[Entry]; 2],
    theta: f64,
    generator: &mut Generator,
    mut hit: impl FnMut(u32, u32) -> Result<()>,
) -> Result<()> {
    let chance = |from: &Entry, at: usize| (theta * from.omega * receivers[at].omega).min(1.0);
    let likely = senders.partition_point(|from| chance(from, 0) > UNLIKELY);
    let mut targets = Vec::new();
    for from in &senders[..likely] {
        let chance = |at: usize| chance(from, at);
        thin(receivers.len(), generator, chance, chance, |at| targets.push(receivers[at].node));
        targets.drain(..).try_for_each(|to| hit(from.node, to))?;
    }
    // The other pairs lie along a line, each as long as the product of its omegas.
    let width = receivers[0].tail;
    let (mut left, mut last) = (senders[likely].tail * width, None);
    loop {
        left -= generator.sample::<f64, _>(Exp1) / (BOOST * theta);
        if left <= 0.0 || left.is_nan() {
            return Ok(());
        }
        let i = senders.partition_point(|from| from.tail * width >= left) - 1;
        let inside = (left - senders[i + 1].tail * width) / senders[i].omega;
        let j = receivers.partition_point(|to| to.tail >= inside).max(1) - 1;
        let (wanted, first) = (chance(&senders[i], j), last.replace((i, j)) != Some((i, j)));
        if first && generator.random::<f64>() * -(-BOOST * wanted).exp_m1() < wanted {
            hit(senders[i].node, receivers[j].node)?;
        }
    }
}

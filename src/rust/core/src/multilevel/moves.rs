//! Local moves: each node in turn joins the neighbouring community that the objective likes best.

use super::assortative::Assortative;
use super::level::Level;
use super::schedule::{Due, Schedule, Scratch, Visitor};
use crate::buffer::scattered;
use crate::graph::Links;
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};
use std::sync::atomic::AtomicBool;

/// Gains below this are rounding, and could send a node back and forth.
const NEGLIGIBLE: f64 = 1e-9;

pub(super) trait Objective: Sync {
    /// A community is not tried unless `node` has more links to it than this. It has `kept` at home.
    fn fewest_links(&self, node: usize, community: u32, kept: f64) -> f64;

    /// What `node` adds to its own community, to the rest of which it has `links`.
    fn staying(&self, node: usize, community: u32, links: f64) -> f64;

    /// What it would add to another.
    fn joining(&self, node: usize, community: u32, links: f64) -> f64;

    fn transfer(&mut self, node: usize, from: (u32, f64), to: (u32, f64));
}

/// Moves nodes until next to none gains, or for `sweeps` rounds. After the first round only the neighbours
/// of a moved node are looked at again.
pub(super) fn settle<G: Links, O: Objective>(
    graph: &G,
    start: &Partition,
    objective: O,
    sweeps: usize,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let mut schedule = Schedule::new(graph, start.k(), seed);
    let mut mover = Mover { graph, objective, labels: scattered(start.labels().iter().copied()) };
    for _ in 0..sweeps {
        if schedule.sweep(graph, &mut mover, monitor)? <= graph.nodes() / TUNING.patience[1] {
            break;
        }
    }
    Ok(Partition::from_labels(mover.labels))
}

/// Moves the nodes of `level` between the communities of `partition` by likelihood.
pub(super) fn polish<G: Links>(
    level: &Level<G>,
    partition: &Partition,
    price: f64,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let objective = Assortative::new(&level.masses, &level.communities(partition), price);
    settle(&level.graph, partition, objective, TUNING.polishing_sweeps[0], seed, monitor)
}

struct Mover<'a, G, O> {
    graph: &'a G,
    objective: O,
    labels: Vec<u32>,
}

/// A node's links to its own community, and a better community with its links to that.
type Move = (f64, (u32, f64));

impl<G: Links, O: Objective> Visitor for Mover<'_, G, O> {
    type Change = Move;

    #[inline(always)]
    fn propose(&self, node: usize, scratch: &mut Scratch, due: &Due) -> Option<Move> {
        let (Scratch { outward, tally }, labels, own) =
            (scratch, &self.labels[..], self.labels[node]);
        let [kept, away] = outward.add(self.graph, node, labels, own);
        let (fewest, links) = (self.objective.fewest_links(node, own, kept), outward.take());
        if away <= fewest {
            return None;
        }
        tally.add(links);
        let (mut best, mut most) = ((own, 0.0), f64::NEG_INFINITY);
        tally.drain(|community, links| {
            if links > fewest {
                let gain = self.objective.joining(node, community, links);
                if gain > most {
                    (best, most) = ((community, links), gain);
                }
            }
        });
        if best.0 == own || most <= self.objective.staying(node, own, kept) + NEGLIGIBLE {
            return None;
        }
        let nobody = AtomicBool::default();
        for &to in self.graph.list(node).0 {
            due.add_if(labels[to as usize] != best.0, to, &nobody);
        }
        Some((kept, best))
    }

    /// A dated move meets the communities as they are now, but its links as they were. Few of a
    /// node's neighbours share its batch, and those that do make it due again.
    #[inline(always)]
    fn apply(&mut self, node: usize, (kept, to): Move, dated: bool) -> bool {
        let (objective, own) = (&mut self.objective, self.labels[node]);
        if dated && objective.joining(node, to.0, to.1) <= objective.staying(node, own, kept) {
            return false;
        }
        objective.transfer(node, (own, kept), to);
        self.labels[node] = to.0;
        true
    }
}

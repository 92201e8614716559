//! Local moves: each node in turn joins the neighbouring community that the objective likes best.

use super::assortative::Assortative;
use super::level::Level;
use super::schedule::Schedule;
use crate::buffer::scattered;
use crate::graph::Links;
use crate::tally::Tally;
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};

/// Gains below this are rounding, and could send a node back and forth.
const NEGLIGIBLE: f64 = 1e-9;

pub(super) trait Objective: Sync {
    /// A community is not tried if a node has less than this share of its most links to it.
    const WORTH_TRYING: f64;

    /// What `node` adds to its own community, to the rest of which it has `links`.
    fn staying(&self, node: usize, community: u32, links: f64) -> f64;

    /// What it would add to another.
    fn joining(&self, node: usize, community: u32, links: f64) -> f64;

    fn transfer(&mut self, node: usize, from: (u32, f64), to: (u32, f64));
}

/// Moves nodes until none gains, or for `sweeps` rounds. After the first round only the neighbours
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
    let mut mover =
        Mover { graph, objective, labels: scattered(start.labels().iter().copied()), moved: 0 };
    for _ in 0..sweeps {
        schedule.sweep(graph, &mut mover, monitor, Mover::best_move, Mover::apply)?;
        if std::mem::take(&mut mover.moved) == 0 {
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
    settle(&level.graph, partition, objective, TUNING.polishing_sweeps, seed, monitor)
}

struct Mover<'a, G, O> {
    graph: &'a G,
    objective: O,
    labels: Vec<u32>,
    moved: usize,
}

/// A node's links to its own community, and a better community with its links to that.
type Move = (f64, (u32, f64));

impl<G: Links, O: Objective> Mover<'_, G, O> {
    #[inline(always)]
    fn best_move(&self, node: usize, tally: &mut Tally) -> Option<Move> {
        let (labels, own) = (&self.labels[..], self.labels[node]);
        tally.add(self.graph.links(node).map(|(to, weight)| (labels[to as usize], weight)));
        let kept = tally.get(own);
        let (mut best, mut most) = (None, f64::NEG_INFINITY);
        tally.drain(|community, links| {
            if community != own && links >= O::WORTH_TRYING * kept {
                let gain = self.objective.joining(node, community, links);
                if gain > most {
                    (best, most) = (Some((kept, (community, links))), gain);
                }
            }
        });
        best.filter(|_| most > self.objective.staying(node, own, kept) + NEGLIGIBLE)
    }

    /// A `dated` move is checked against those made since, so that the objective never falls.
    #[inline(always)]
    fn apply(&mut self, node: usize, (mut kept, mut to): Move, dated: bool, stale: &mut [bool]) {
        if dated {
            let own = self.labels[node];
            [kept, to.1] = [own, to.0].map(|c| self.graph.weight_into(node, &self.labels, c));
            let staying = self.objective.staying(node, own, kept);
            if self.objective.joining(node, to.0, to.1) <= staying + NEGLIGIBLE {
                stale[node] = true;
                return;
            }
        }
        self.objective.transfer(node, (self.labels[node], kept), to);
        self.labels[node] = to.0;
        self.moved += 1;
        for (neighbour, _) in self.graph.links(node) {
            stale[neighbour as usize] |= self.labels[neighbour as usize] != to.0;
        }
    }
}

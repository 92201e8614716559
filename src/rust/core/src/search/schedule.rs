//! Which nodes are visited, in what order, and how threads share the visits.
//!
//! A visit tells a node's *slack*: how much its neighbours must change before it might change too.
//! Each change uses up some slack of the neighbours, and only a node that has none is visited again.

use crate::buffer::scattered;
use crate::graph::Links;
use crate::{Monitor, Partition, Result, Seed};
use rand::Rng;
use rayon::prelude::*;
use std::sync::Mutex;

/// Graphs with this many arcs and nodes are visited in batches. The number of threads has no say,
/// so it cannot change a result.
const BATCHED_ARCS: usize = 150_000;
const BATCHED_NODES: usize = 2048;
/// Nodes are visited in this many random groups, each in storage order, which the cache likes.
const GROUPS: usize = 32;
/// The most nodes in a batch, so that what it has read is still in the cache when it is applied.
const BATCH: usize = 4096;
/// The arcs that a thread takes from a batch at a time.
const TASK_ARCS: usize = 2048;
/// How many nodes ahead to fetch lists.
const LOOKAHEAD: usize = 4;

/// Once one node in so many changes, all nodes are visited again.
const BUSY: usize = 3;

/// Sweeps end once no more nodes than this change. The largest community is not counted, or the
/// changes to a small one beside it would never be enough.
pub(super) fn few(start: &Partition) -> usize {
    start.minority() / 200
}

/// The slack of a node that is to be visited.
pub(crate) const DUE: f32 = -1.0;

/// What a sweep does at each node.
pub(crate) trait Visitor: Sync {
    type Change: Send;
    /// One thread's room for the links of a node.
    type Scratch: Send;

    /// A change to `node`, if it wants one, and its slack after that.
    fn propose(&self, node: usize, scratch: &mut Self::Scratch) -> (Option<Self::Change>, f32);

    /// Makes the change, unless it is `dated` by others made since and no longer pays. Gives the
    /// slack that it takes from a neighbour, for each unit of weight.
    fn apply(&mut self, node: usize, change: Self::Change, dated: bool) -> Option<f32>;
}

/// Each run of [`GROUPS`] nodes has one in every group, by a random step and a random start.
struct Groups {
    nodes: usize,
    deals: Vec<[u8; 2]>,
}

impl Groups {
    fn new(nodes: usize, seed: Seed) -> Self {
        let mut generator = seed.generator();
        // An odd step reaches every place, since the groups are a power of two.
        let deal = |_| [generator.random::<u8>() | 1, generator.random()];
        Groups { nodes, deals: (0..nodes.div_ceil(GROUPS)).map(deal).collect() }
    }

    #[inline(always)]
    fn of(&self, group: usize) -> impl Iterator<Item = usize> + '_ {
        let member = move |(run, &[step, start]): (usize, &[u8; 2])| {
            run * GROUPS + (group * usize::from(step) + usize::from(start)) % GROUPS
        };
        self.deals.iter().enumerate().map(member).filter(|&node| node < self.nodes)
    }
}

#[repr(align(128))]
struct Room<S>(Mutex<S>);

pub(crate) struct Schedule<S> {
    groups: Groups,
    slack: Vec<f32>,
    batched: bool,
    rooms: Vec<Room<S>>,
    /// Whether so many nodes are changing that it is not worth noting whom they concern. Every
    /// node is then due, until so many more groups have been visited.
    busy: bool,
    all_due: usize,
}

impl<S: Send> Schedule<S> {
    /// Every node is due at first.
    pub fn new(graph: &impl Links, scratch: impl Fn() -> S, seed: Seed) -> Self {
        let batched = graph.arcs() >= BATCHED_ARCS && graph.nodes() >= BATCHED_NODES;
        let threads = if batched { rayon::current_num_threads() } else { 1 };
        Schedule {
            groups: Groups::new(graph.nodes(), seed),
            slack: scattered((0..graph.nodes()).map(|_| DUE)),
            batched,
            rooms: (0..threads).map(|_| Room(Mutex::new(scratch()))).collect(),
            busy: false,
            all_due: 0,
        }
    }

    pub fn start_with(&mut self, slack: impl Fn(usize) -> f32) {
        self.slack.iter_mut().enumerate().for_each(|(node, own)| *own = slack(node));
    }

    /// Visits each node that is due, in a fixed order, and counts the changes.
    pub fn sweep<V: Visitor<Scratch = S>>(
        &mut self,
        graph: &impl Links,
        visitor: &mut V,
        monitor: &Monitor,
    ) -> Result<usize> {
        monitor.check()?;
        let mut total = 0;
        for group in 0..GROUPS {
            let changes = match self.batched {
                true => self.in_batches(group, graph, visitor, monitor)?,
                false => self.in_turn(group, graph, visitor),
            };
            self.all_due = if self.busy { GROUPS } else { self.all_due.saturating_sub(1) };
            self.busy = changes > graph.nodes() / GROUPS / BUSY + 1;
            total += changes;
        }
        Ok(total)
    }

    fn in_turn<V: Visitor<Scratch = S>>(
        &mut self,
        group: usize,
        graph: &impl Links,
        visitor: &mut V,
    ) -> usize {
        let (scratch, mut changes) = (self.rooms[0].0.get_mut().expect("no panic"), 0);
        for node in self.groups.of(group) {
            if self.slack[node] < 0.0 || self.all_due > 0 {
                let change;
                (change, self.slack[node]) = visitor.propose(node, scratch);
                if let Some(pressure) = change.and_then(|own| visitor.apply(node, own, false)) {
                    changes += 1;
                    if !self.busy {
                        press(&mut self.slack, graph, node, pressure);
                    }
                }
            }
        }
        changes
    }

    /// Threads propose changes for a whole batch, which are then made in order.
    fn in_batches<V: Visitor<Scratch = S>>(
        &mut self,
        group: usize,
        graph: &impl Links,
        visitor: &mut V,
        monitor: &Monitor,
    ) -> Result<usize> {
        let (mut nodes, mut count, mut made) = (vec![0; graph.nodes().div_ceil(GROUPS)], 0, 0);
        for node in self.groups.of(group) {
            nodes[count] = node as u32;
            count += usize::from(self.all_due > 0 || self.slack[node] < 0.0);
        }
        let task = (TASK_ARCS * graph.nodes()).div_ceil(graph.arcs());
        for batch in nodes[..count].chunks(BATCH) {
            monitor.check()?;
            let mut slacks = vec![0.0; batch.len()];
            let tasks = slacks.par_chunks_mut(task).with_max_len(1).enumerate();
            let visit = |(at, slacks)| self.visit(&batch[at * task..], slacks, graph, visitor);
            let changes: Vec<_> = tasks.map(visit).collect();
            batch.iter().zip(slacks).for_each(|(&node, slack)| self.slack[node as usize] = slack);
            for (movers, changes) in changes {
                for (at, change) in changes.into_iter().enumerate() {
                    if !self.busy {
                        graph.prefetch_ahead(&movers[at..], 2);
                    }
                    let node = movers[at] as usize;
                    let pressure = visitor.apply(node, change, true);
                    made += usize::from(pressure.is_some());
                    match pressure {
                        None => self.slack[node] = DUE,
                        Some(_) if self.busy => (),
                        Some(pressure) => press(&mut self.slack, graph, node, pressure),
                    }
                }
            }
        }
        Ok(made)
    }

    /// Visits one of `nodes` for each of `slacks`. Gives those that want a change, and the changes.
    fn visit<V: Visitor<Scratch = S>>(
        &self,
        nodes: &[u32],
        slacks: &mut [f32],
        graph: &impl Links,
        visitor: &V,
    ) -> (Vec<u32>, Vec<V::Change>) {
        let thread = rayon::current_thread_index().unwrap_or(0) % self.rooms.len();
        let mut scratch = self.rooms[thread].0.lock().expect("no panic");
        let (mut movers, mut changes) =
            (Vec::with_capacity(slacks.len()), Vec::with_capacity(slacks.len()));
        for (at, slack) in slacks.iter_mut().enumerate() {
            graph.prefetch_ahead(&nodes[at..], LOOKAHEAD);
            let change;
            (change, *slack) = visitor.propose(nodes[at] as usize, &mut scratch);
            if let Some(change) = change {
                movers.push(nodes[at]);
                changes.push(change);
            }
        }
        (movers, changes)
    }
}

#[inline(always)]
fn press(slack: &mut [f32], graph: &impl Links, node: usize, pressure: f32) {
    match graph.list(node) {
        (targets, None) => targets.iter().for_each(|&to| slack[to as usize] -= pressure),
        (targets, Some(weights)) => (targets.iter().zip(weights))
            .for_each(|(&to, &weight)| slack[to as usize] -= pressure * weight as f32),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Arcs;

    /// Each node takes the least number among its neighbours, and so in the end of its component.
    struct Least<'a>(&'a Arcs<'a>, Vec<u32>);

    impl Visitor for Least<'_> {
        type Change = u32;
        type Scratch = ();

        fn propose(&self, node: usize, _: &mut ()) -> (Option<u32>, f32) {
            let least = self.0.links(node).map(|link| self.1[link.0 as usize]).min();
            (least.filter(|&least| least < self.1[node]), 0.0)
        }

        fn apply(&mut self, node: usize, least: u32, _: bool) -> Option<f32> {
            self.1[node] = least;
            Some(1.0)
        }
    }

    #[test]
    fn no_change_goes_unnoticed_by_a_node_without_slack() {
        // Rings of the even and of the odd nodes; the last is visited in batches.
        for (nodes, reach) in [(6, 1), (90, 1), (1000, 3), (5000, 20)] {
            let ring = |node: usize, list: &mut Vec<_>| {
                let steps = (1..=reach).flat_map(|step| [2 * step, nodes - 2 * step]);
                list.extend(steps.map(|step| (((node + step) % nodes) as u32, 1.0)));
                list.sort_by_key(|link| link.0);
            };
            let graph = Arcs::from_lists(nodes, false, ring).unwrap();
            let mut least = Least(&graph, (0..nodes as u32).collect());
            let mut schedule = Schedule::new(&graph, || (), Seed(nodes as u64));
            while schedule.sweep(&graph, &mut least, &Monitor::default()).unwrap() > 0 {}
            assert!(least.1.iter().zip(0..).all(|(&least, node)| least == node % 2));
        }
    }
}

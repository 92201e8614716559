//! The order in which nodes are visited, and how threads share the visits.

use crate::graph::{Links, Outward};
use crate::partition::Members;
use crate::tally::Tally;
use crate::{Monitor, Result, Seed};
use rand::Rng;
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::Mutex;

/// Graphs with this many arcs and nodes are visited in batches. The number of threads has no say,
/// so it cannot change a result.
const BATCHED_ARCS: usize = 150_000;
const BATCHED_NODES: usize = 2048;
/// Nodes are visited in this many random groups, each in storage order, which the cache likes.
/// A group is a batch.
const GROUPS: usize = 32;
/// The arcs that a thread takes from a batch at a time.
const TASK_ARCS: usize = 4096;
/// How many nodes ahead to fetch lists.
const LOOKAHEAD: usize = 4;

/// One thread's room for the links of a node.
#[repr(align(128))]
pub(super) struct Scratch {
    pub outward: Outward,
    pub tally: Tally,
}

/// The nodes that are due for a visit. During a batch they are only added to, so the order in which
/// threads do that cannot matter.
pub(super) struct Due(Vec<AtomicBool>);

impl Due {
    #[inline(always)]
    pub fn add(&self, node: u32) {
        self.0[node as usize].store(true, Relaxed);
    }

    /// Adds `other` where the condition fails, which is cheaper than a branch that is hard to guess.
    #[inline(always)]
    pub fn add_if(&self, condition: bool, node: u32, other: &AtomicBool) {
        [other, &self.0[node as usize]][usize::from(condition)].store(true, Relaxed);
    }

    #[inline(always)]
    fn take(&mut self, node: u32) -> bool {
        std::mem::take(self.0[node as usize].get_mut())
    }
}

/// What a sweep does at each node.
pub(super) trait Visitor: Sync {
    type Change: Send;

    /// A change to `node`, if it wants one; it then makes the nodes concerned `due`.
    fn propose(&self, node: usize, scratch: &mut Scratch, due: &Due) -> Option<Self::Change>;

    /// Makes the change, unless it is `dated` by others made since and no longer pays.
    fn apply(&mut self, node: usize, change: Self::Change, dated: bool) -> bool;
}

pub(super) struct Schedule {
    groups: Members,
    due: Due,
    batched: bool,
    scratches: Vec<Mutex<Scratch>>,
}

impl Schedule {
    /// Every node is due at first. Visits get a tally for `k` communities.
    pub fn new(graph: &impl Links, k: usize, seed: Seed) -> Self {
        let batched = graph.arcs() >= BATCHED_ARCS && graph.nodes() >= BATCHED_NODES;
        let threads = if batched { rayon::current_num_threads() } else { 1 };
        let scratch = |_| Mutex::new(Scratch { outward: Outward::default(), tally: Tally::new(k) });
        let mut generator = seed.generator();
        let group = |_| generator.random::<u32>() % GROUPS as u32;
        Schedule {
            groups: Members::new(&(0..graph.nodes()).map(group).collect::<Vec<_>>(), GROUPS),
            due: Due((0..graph.nodes()).map(|_| true.into()).collect()),
            batched,
            scratches: (0..threads).map(scratch).collect(),
        }
    }

    /// The others are visited only once a neighbour has changed.
    pub fn start_with(&mut self, is_due: impl Fn(usize) -> bool) {
        self.due.0.iter_mut().enumerate().for_each(|(node, due)| *due.get_mut() = is_due(node));
    }

    /// Visits each node that is due, in a fixed order, and counts the changes.
    pub fn sweep<V: Visitor>(
        &mut self,
        graph: &impl Links,
        visitor: &mut V,
        monitor: &Monitor,
    ) -> Result<usize> {
        monitor.check()?;
        if self.batched {
            return (0..GROUPS).map(|group| self.batch(group, graph, visitor, monitor)).sum();
        }
        let (scratch, mut changes) = (self.scratches[0].get_mut().expect("no panic"), 0);
        for &node in self.groups.nodes() {
            if self.due.take(node) {
                if let Some(change) = visitor.propose(node as usize, scratch, &self.due) {
                    changes += usize::from(visitor.apply(node as usize, change, false));
                }
            }
        }
        Ok(changes)
    }

    /// Threads propose changes for a whole group, which are then made in order.
    fn batch<V: Visitor>(
        &mut self,
        group: usize,
        graph: &impl Links,
        visitor: &mut V,
        monitor: &Monitor,
    ) -> Result<usize> {
        monitor.check()?;
        let (mut nodes, mut count) = (self.groups.of(group).to_vec(), 0);
        for at in 0..nodes.len() {
            nodes[count] = nodes[at];
            count += usize::from(self.due.take(nodes[at]));
        }
        let visit = |nodes: &[u32]| {
            let thread = rayon::current_thread_index().unwrap_or(0) % self.scratches.len();
            let mut scratch = self.scratches[thread].lock().expect("no panic");
            let mut changes = Vec::with_capacity(nodes.len());
            for (position, &node) in nodes.iter().enumerate() {
                graph.prefetch_ahead(&nodes[position..], LOOKAHEAD);
                let change = visitor.propose(node as usize, &mut scratch, &self.due);
                changes.extend(change.map(|change| (node, change)));
            }
            changes
        };
        let task = (TASK_ARCS * graph.nodes()).div_ceil(graph.arcs());
        let changes: Vec<_> = nodes[..count].par_chunks(task).map(visit).collect();
        let mut made = 0;
        for (node, change) in changes.into_iter().flatten() {
            match visitor.apply(node as usize, change, true) {
                true => made += 1,
                false => self.due.add(node),
            }
        }
        Ok(made)
    }
}

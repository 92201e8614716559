//! The order in which nodes are visited, and how threads share the visits.

use crate::graph::Links;
use crate::partition::Members;
use crate::tally::Tally;
use crate::{Monitor, Result, Seed};
use rand::Rng;
use rayon::prelude::*;
use std::sync::Mutex;

/// Graphs with this many arcs and nodes are visited in batches. The number of threads has no say,
/// so it cannot change a result.
const BATCHED_ARCS: usize = 300_000;
const BATCH_NODES: usize = 2048;
/// Nodes are visited in this many random groups, each in storage order, which the cache likes.
const GROUPS: usize = 64;
/// How many nodes ahead to fetch lists.
const LOOKAHEAD: usize = 4;

pub(super) struct Schedule {
    order: Vec<u32>,
    /// The nodes that are due for a visit.
    stale: Vec<bool>,
    batched: bool,
    tallies: Vec<Mutex<Tally>>,
}

impl Schedule {
    /// Every node is due at first. Visits get a tally for `k` communities.
    pub fn new(graph: &impl Links, k: usize, seed: Seed) -> Self {
        let batched = graph.arcs() >= BATCHED_ARCS && graph.nodes() >= 4 * BATCH_NODES;
        let threads = if batched { rayon::current_num_threads() } else { 1 };
        Schedule {
            order: shuffled(graph.nodes(), seed),
            stale: vec![true; graph.nodes()],
            batched,
            tallies: (0..threads).map(|_| Mutex::new(Tally::new(k))).collect(),
        }
    }

    /// Leaves out all nodes but these.
    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        self.order.retain(|&node| keep(node as usize));
    }

    /// Calls `propose` for each node that is due, and `apply` for each proposal, in a fixed order.
    /// `apply` learns whether the state may have changed since the proposal, and marks nodes as due.
    pub fn sweep<S: Sync, P: Send>(
        &mut self,
        graph: &impl Links,
        state: &mut S,
        monitor: &Monitor,
        propose: impl Fn(&S, usize, &mut Tally) -> Option<P> + Sync,
        mut apply: impl FnMut(&mut S, usize, P, bool, &mut [bool]),
    ) -> Result<()> {
        let Schedule { order, stale, batched, tallies } = self;
        let mut due = Vec::new();
        for batch in order.chunks(BATCH_NODES.max(order.len() / (2 * GROUPS))) {
            monitor.check()?;
            if !*batched {
                let tally = tallies[0].get_mut().expect("no visit has panicked");
                for node in batch.iter().map(|&node| node as usize) {
                    if std::mem::take(&mut stale[node]) {
                        if let Some(proposal) = propose(state, node, tally) {
                            apply(state, node, proposal, false, stale);
                        }
                    }
                }
                continue;
            }
            due.clear();
            due.extend(batch.iter().filter(|&&node| std::mem::take(&mut stale[node as usize])));
            let visit = |nodes: &[u32]| {
                let thread = rayon::current_thread_index().unwrap_or(0) % tallies.len();
                let mut tally = tallies[thread].lock().expect("no visit has panicked");
                let mut proposals = Vec::new();
                for (position, &node) in nodes.iter().enumerate() {
                    nodes.get(position + LOOKAHEAD).inspect(|&&next| graph.prefetch(next as usize));
                    let node = node as usize;
                    proposals.extend(propose(state, node, &mut tally).map(|found| (node, found)));
                }
                proposals
            };
            for mut proposals in
                due.par_chunks(256).map(visit).map(Vec::into_iter).collect::<Vec<_>>()
            {
                while let Some((node, proposal)) = proposals.next() {
                    proposals.as_slice().get(LOOKAHEAD).inspect(|next| graph.prefetch(next.0));
                    apply(state, node, proposal, true, stale);
                }
            }
        }
        Ok(())
    }
}

fn shuffled(nodes: usize, seed: Seed) -> Vec<u32> {
    let mut generator = seed.generator();
    let groups: Vec<u32> = (0..nodes).map(|_| generator.random_range(0..GROUPS as u32)).collect();
    Members::new(&groups, GROUPS).into_nodes()
}

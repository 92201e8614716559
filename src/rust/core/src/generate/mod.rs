//! Random networks: blockmodels with correlated edges, and mixed memberships.

mod blocks;
mod capped;
mod correlation;
mod counts;
mod matched;
mod mixed;

pub use blocks::{Blockmodel, Ties, Weights};
pub use capped::Capped;
pub use correlation::{bernoulli_correlation, Correlation, Dependence};
pub use counts::Counts;

pub use mixed::{draw_memberships, draw_mixed};

use crate::error::{require, Error, Result};
use crate::memory::Grow;
use crate::random::Generator;
use crate::{memory, Graph, Monitor, Seed};
use rand::Rng;
use rayon::prelude::*;

const MAX_EXPECTED_EDGES: f64 = 2e8;
const ROWS_PER_TASK: usize = 64;

fn check_size(expected_edges: f64, nodes: usize) -> Result<()> {
    if expected_edges > MAX_EXPECTED_EDGES {
        return Err(Error::TooLarge(format!(
            "These parameters give about {expected_edges:.1e} edges, and the limit is \
             {MAX_EXPECTED_EDGES:.0e}. Lower `theta` or the number of nodes."
        )));
    }
    // Each edge is drawn as a pair of numbers into a list that doubles, and then stored twice.
    let task = format!("Drawing about {expected_edges:.1e} edges");
    memory::require(
        &task,
        26.0 * expected_edges + 32.0 * nodes as f64,
        "Lower `theta` or the number of nodes.",
    )
}

/// Builds a graph from independent rows; `row(i, generator, targets)` appends i's targets.
fn draw_rows(
    nodes: usize,
    directed: bool,
    seed: Seed,
    monitor: &Monitor,
    row: impl Fn(usize, &mut Generator, &mut Vec<u32>) + Sync,
) -> Result<Graph<'static>> {
    require(nodes > 0, "A network needs at least one node.")?;
    let tasks = nodes.div_ceil(ROWS_PER_TASK);
    monitor.begin("Drawing edges", tasks);
    let draw = |task: usize| {
        monitor.check()?;
        let mut generator = seed.child(task).generator();
        let (mut arcs, mut targets) = (Vec::new(), Vec::new());
        for node in task * ROWS_PER_TASK..nodes.min((task + 1) * ROWS_PER_TASK) {
            row(node, &mut generator, &mut targets);
            arcs.make_room(targets.len())?;
            arcs.extend(targets.drain(..).map(|target| (node as u32, target)));
        }
        monitor.advance();
        Ok(arcs)
    };
    let parts = (0..tasks).into_par_iter().map(draw).collect::<Result<Vec<_>>>()?;
    // Correlated edges can far outnumber those expected.
    let drawn: usize = parts.iter().map(Vec::len).sum();
    memory::require_room(8 * drawn + 16 * nodes)?;
    let graph = Graph::from_arcs(nodes, |add| {
        for &(from, to) in parts.iter().take_while(|_| monitor.check().is_ok()).flatten() {
            add(from, to);
            if !directed {
                add(to, from);
            }
        }
    });
    monitor.check().and(graph)
}

/// Calls `hit(position)` with probability `chance(position)` for each position below `len`,
/// in time proportional to the hits. `ceiling(position)` bounds the chances from there on.
fn thin(
    len: usize,
    generator: &mut Generator,
    ceiling: impl Fn(usize) -> f64,
    chance: impl Fn(usize) -> f64,
    mut hit: impl FnMut(usize),
) {
    let mut position = 0;
    while position < len {
        let bound = ceiling(position);
        if bound <= 0.0 {
            return;
        }
        let skip = (1.0 - generator.random::<f64>()).ln() / (-bound).ln_1p();
        position = position.saturating_add(skip as usize);
        if position < len && generator.random::<f64>() * bound < chance(position) {
            hit(position);
        }
        position = position.saturating_add(1);
    }
}

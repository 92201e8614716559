//! From a user's matrix to the simple graph that the models assume.

use super::{Arcs, Components, Links};
use crate::error::{require, Result};
use crate::graph::load::Load;
use crate::graph::network::View;
use crate::random::mix;
use crate::Monitor;
use rayon::prelude::*;
use std::num::Wrapping;

/// Which nodes stay in the graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    LargestComponent,
    Linked,
    Everything,
}

/// A network without loops, and what was done to get it.
pub struct Cleaned {
    /// `None` if the input needed no change, so that it is not copied.
    pub arcs: Option<Arcs<'static>>,
    /// `None` if no pair of the nodes kept is unobserved.
    pub gaps: Option<Arcs<'static>>,
    pub kept: Vec<u32>,
    pub loops: usize,
    /// Whether some arc of the input had no reverse of the same weight.
    pub asymmetric: bool,
    /// Arcs that were dropped because their reverse was not observed.
    pub unmatched: usize,
    /// Components with an edge, before any was dropped.
    pub components: usize,
}

/// Drops loops and the nodes not wanted. With `symmetrise`, joins i and j if either names the
/// other, and adds the two weights unless all of them mirror each other. A pair is then unobserved
/// if either direction is: keeping only those that show an edge would bias the rates.
pub fn clean(input: &View, symmetrise: bool, keep: Keep, monitor: &Monitor) -> Result<Cleaned> {
    Load::of_view(input).copies(8.0)?;
    let (mut arcs, weighted) = (None, input.arcs.is_weighted());
    let both_ways =
        |lists: &Arcs| lists.merged(&lists.reversed(), lists.is_weighted(), |x, y| x + y);
    let loopless = |lists: &Arcs| lists.merged(lists, lists.is_weighted(), f64::max);
    let has_loop =
        |&node: &usize| input.arcs.graph.neighbours(node).binary_search(&(node as u32)).is_ok();
    let count_loops = || (0..input.arcs.nodes()).filter(has_loop).count();
    let tidy = |gaps| if symmetrise { both_ways(gaps) } else { loopless(gaps) };
    let (mut gaps, mut unmatched) = (input.gaps.as_ref().map(tidy).transpose()?, 0);
    if let Some(gaps) = &gaps {
        let observed = input.arcs.merged(gaps, weighted, |weight, gap| weight * (1.0 - gap))?;
        unmatched = input.arcs.arcs() - count_loops() - observed.arcs();
        arcs = Some(observed);
    }
    let current = arcs.as_ref().unwrap_or(&input.arcs);
    let (components, (asymmetric, loops)) =
        rayon::join(|| Components::of(&current.graph), || (!is_symmetric(current), count_loops()));
    monitor.check()?;
    if symmetrise && asymmetric {
        arcs = Some(both_ways(current)?);
    } else if loops > 0 {
        arcs = Some(loopless(current)?);
    }
    monitor.check()?;
    require(
        keep == Keep::Everything || components.count() > 0,
        match unmatched {
            0 => {
                "The network has no edges between distinct nodes, so it has no communities. Check \
                 how it was read."
            }
            _ => {
                "Every edge is NA in its other direction, so none was observed. Set those entries \
                 to 0, or use `directed = TRUE`."
            }
        },
    )?;
    let kept = match keep {
        Keep::LargestComponent => components.largest(),
        Keep::Linked => components.linked(),
        Keep::Everything => (0..input.arcs.nodes() as u32).collect(),
    };
    if kept.len() < input.arcs.nodes() {
        arcs = Some(arcs.as_ref().unwrap_or(&input.arcs).induced(&kept)?);
        gaps = gaps.map(|gaps| gaps.induced(&kept)).transpose()?;
    }
    let gaps = gaps.filter(|gaps| gaps.arcs() > 0);
    Ok(Cleaned { arcs, gaps, kept, loops, asymmetric, unmatched, components: components.count() })
}

/// The least and the greatest of `weights` and 1, or NaNs if one is missing.
pub fn weight_span(weights: &[f64]) -> [f64; 2] {
    let mut span = [1.0f64; 2];
    // Most networks have only ones, which this test passes over at memory speed.
    for chunk in
        weights.chunks(256).filter(|chunk| chunk.iter().fold(false, |any, &w| any | (w != 1.0)))
    {
        for &weight in chunk {
            if weight.is_nan() {
                return [f64::NAN; 2];
            }
            span = [span[0].min(weight), span[1].max(weight)];
        }
    }
    span
}

/// Compares a checksum of the arcs that lead up with one of those that lead down, which reads the
/// lists in order where looking each reverse up would jump about. A false match has a chance of
/// about 2^-64.
fn is_symmetric(graph: &Arcs) -> bool {
    let imbalance = |from: u32| {
        let arc = |(to, weight): (u32, f64)| {
            let salt = if graph.is_weighted() { mix(weight.to_bits()) } else { 0 };
            let hash = mix((u64::from(from.min(to)) << 32 | u64::from(from.max(to))) ^ salt);
            Wrapping(hash) * Wrapping(from.cmp(&to) as i64 as u64)
        };
        graph.links(from as usize).map(arc).sum::<Wrapping<u64>>()
    };
    (0..graph.nodes() as u32)
        .into_par_iter()
        .with_min_len(4096)
        .map(imbalance)
        .sum::<Wrapping<u64>>()
        .0
        == 0
}

//! Labels to start from: `select_k()` on windows of steps, from one of all steps down to single ones.

use super::steps::{Timeline, NONE};
use crate::graph::network::View;
use crate::graph::partition::Members;
use crate::graph::{Arcs, Links};
use crate::model::Dependence;
use crate::prepare::add_repeats;
use crate::select::{select, Params};
use crate::spectral::kmeans;
use crate::{Monitor, Network, Partition, Result, Seed};
use rayon::prelude::*;
use std::ops::Range;

/// Windows shrink by this factor from one start to the next.
const FINER: usize = 3;
/// The searches of a window: the fewest with which one descends under the score.
const RUNS: usize = 2;
/// Windows with a lower mean degree fall into fragments, which are no communities.
const LEAST_DEGREE: f64 = 3.0;

/// Some steps, as one network of the `nodes` that appear in them.
struct Window {
    nodes: Vec<u32>,
    /// Each appearance's place among those.
    places: Vec<u32>,
    network: Network<'static>,
}

impl Window {
    fn new(timeline: &Timeline, steps: Range<usize>) -> Result<Self> {
        let (span, sent) = (timeline.span(steps), timeline.network.sent());
        let mut nodes = timeline.nodes[span.clone()].to_vec();
        nodes.sort();
        nodes.dedup();
        let place = |node: &u32| nodes.partition_point(|other| other < node) as u32;
        let places: Vec<u32> = timeline.nodes[span.clone()].iter().map(place).collect();
        let members = Members::new(&places, nodes.len());
        let arcs = Arcs::from_lists(nodes.len(), true, |node, list| {
            let links =
                members.of(node).iter().flat_map(|&at| sent.links(span.start + at as usize));
            list.extend(links.map(|(to, weight)| (places[to as usize - span.start], weight)));
            add_repeats(list);
        })?;
        let network = Network::new(timeline.network.kind, View { arcs, gaps: None });
        Ok(Window { nodes, places, network })
    }
}

/// What a window's search found.
struct Found {
    nodes: Vec<u32>,
    places: Vec<u32>,
    /// The choice, and the next finer candidate: what one window misses, a run of them may show.
    partitions: [Partition; 2],
    dependence: Dependence,
    /// The sum of its nodes' degrees.
    ends: f64,
}

fn searched(window: Window, windows: usize, seed: Seed, monitor: &Monitor) -> Result<Found> {
    let Window { nodes, places, network } = window;
    let mut params = Params::new(usize::MAX, kmeans::Params { starts: RUNS, exact: false });
    params.work /= windows as f64;
    let found = select(&network.view().into(), &params, seed, monitor)?;
    let chosen = found.candidates.iter().position(|one| one.k == found.levels[0]).expect("a level");
    Ok(Found {
        partitions: [chosen, (chosen + 1).min(found.candidates.len() - 1)]
            .map(|at| found.candidates[at].partition.clone()),
        dependence: found.parts[found.division.largest()].dependence,
        ends: (network.views.len() * network.sent().arcs()) as f64,
        nodes,
        places,
    })
}

/// The starts, and the dependence among the edges of the shortest windows.
pub(super) fn starts(
    timeline: &Timeline,
    seed: Seed,
    monitor: &Monitor,
) -> Result<(Vec<Partition>, Dependence)> {
    let (steps, mut starts, mut dependence) = (timeline.steps(), Vec::new(), Dependence::NONE);
    let finer = |&width: &usize| (width > 1).then(|| width.div_ceil(FINER));
    for count in std::iter::successors(Some(steps), finer).map(|width| steps.div_ceil(width)) {
        let bound = |at: usize| (at as u64 * steps as u64 / count as u64) as usize;
        let search = |at: usize| {
            let window = Window::new(timeline, bound(at)..bound(at + 1))?;
            searched(window, count, seed.child(count).child(at), monitor)
        };
        let found = (0..count).into_par_iter().map(search).collect::<Result<Vec<_>>>()?;
        let ends: f64 = found.iter().map(|one| one.ends).sum();
        let nodes: usize = found.iter().map(|one| one.nodes.len()).sum();
        if count > 1 && ends < LEAST_DEGREE * nodes as f64 {
            break;
        }
        let mean = |of: fn(&Dependence) -> f64| {
            found.iter().map(|one| one.ends * of(&one.dependence)).sum::<f64>() / ends
        };
        dependence = Dependence {
            dispersion: mean(|one| one.dispersion),
            closure: mean(|one| one.closure),
            density: mean(|one| one.density),
        };
        for which in 0..2 {
            let start = matched(&found, which, timeline.node_count());
            starts.extend((start.k() > 1 && !starts.contains(&start)).then_some(start));
        }
    }
    Ok((starts, dependence))
}

/// Each community takes the label that most of its nodes last had, unless a larger overlap has.
fn matched(windows: &[Found], which: usize, nodes: usize) -> Partition {
    let (mut last, mut labels, mut used) = (vec![NONE; nodes], Vec::new(), 0);
    for Found { nodes, places, partitions, .. } in windows {
        let partition = &partitions[which];
        let pairs =
            nodes.iter().zip(partition.labels()).map(|(&node, &own)| (last[node as usize], own));
        let mut pairs: Vec<_> = pairs.filter(|pair| pair.0 != NONE).collect();
        pairs.sort_unstable();
        let mut overlaps: Vec<_> = pairs.chunk_by(|a, b| a == b).collect();
        overlaps.sort_by_key(|overlap| std::cmp::Reverse(overlap.len()));
        let (mut names, mut taken) = (vec![NONE; partition.k()], foldhash::HashSet::default());
        for (label, own) in overlaps.into_iter().map(|overlap| overlap[0]) {
            if names[own as usize] == NONE && taken.insert(label) {
                names[own as usize] = label;
            }
        }
        for name in names.iter_mut().filter(|name| **name == NONE) {
            (*name, used) = (used, used + 1);
        }
        (0..nodes.len()).for_each(|at| last[nodes[at] as usize] = names[partition.label(at)]);
        labels.extend(places.iter().map(|&at| names[partition.label(at as usize)]));
    }
    Partition::from_labels(labels)
}

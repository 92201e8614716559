//! Labels to start from: `select_k()` on windows of steps, from one of all steps down to single ones.

use super::steps::{Timeline, NONE};
use super::window::{divisions, Window, LEAST_DEGREE};
use crate::graph::Links;
use crate::model::Dependence;
use crate::select::{select, Params};
use crate::spectral::kmeans;
use crate::{Monitor, Partition, Result, Seed};
use rayon::prelude::*;
use std::ops::Range;

/// The searches of a window: the fewest with which one descends under the score.
const RUNS: usize = 2;

fn window(timeline: &Timeline, steps: Range<usize>) -> Result<Window> {
    let (span, sent) = (timeline.span(steps), timeline.network.sent());
    let links = |at| sent.links(at).map(|(to, weight)| (to as usize - span.start, weight));
    let appearances: Vec<u32> = span.clone().map(|at| at as u32).collect();
    Window::new(timeline, timeline.network.kind, &appearances, links)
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
    let (mut starts, mut dependence) = (Vec::new(), Dependence::NONE);
    for windows in divisions(timeline.steps()) {
        let count = windows.len();
        let search = |(at, steps)| {
            searched(window(timeline, steps)?, count, seed.child(count).child(at), monitor)
        };
        let found = monitor.as_one_stage("Searching windows of steps", count, |advance| {
            let all = windows.into_par_iter().enumerate().map(search);
            all.inspect(|_| advance()).collect::<Result<Vec<_>>>()
        })?;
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

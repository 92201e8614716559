//! Labels that the user gives to some nodes. The search first runs without them. They are then
//! imposed on its choice, and the other nodes move and merge around them.

use super::leanings::{leanings, Leaning};
use super::whole::{Candidates, Whole};
use crate::graph::partition::Members;
use crate::model::Clustering;
use crate::search::{Budget, Moves, Order, Search};
use crate::{Error, Monitor, Partition, Result, Seed};
use rayon::prelude::*;

/// A label claims a community if its nodes are at least this common there, relative to the
/// community that has most of them. Fewer are strays, such as old nodes beside a new community.
const CLAIM: f64 = 0.25;
/// Moves and merges take turns at most so many times.
const ROUNDS: usize = 4;

/// The one candidate that keeps the `known` labels, and whether `max_k` cut it short. Labels count
/// from 1, and 0 is unknown.
pub(super) fn keeping(
    whole: &Whole,
    known: &[u32],
    max_k: usize,
    seed: Seed,
    monitor: &Monitor,
) -> Result<(Candidates, bool)> {
    let (found, base) = (whole.candidates(usize::MAX, monitor)?.chosen(), &whole.scorer.base);
    monitor.begin("Keeping the known labels", 0);
    // A label can span parts, so one score must serve them all.
    let score = &whole.curves[whole.parts.largest()].score;
    let search = Search { score, budget: &Budget::single(true), monitor };
    let pinned: Vec<bool> = known.iter().map(|&label| label > 0).collect();
    let refined = |mut best: Clustering| -> Result<Clustering> {
        for round in 0..ROUNDS {
            let moves = Moves { pinned: &pinned, ..Moves::FREE };
            let next = search.refined(base, best.clone(), moves, seed.child(round))?;
            if std::mem::replace(&mut best, next).partition == best.partition {
                break;
            }
        }
        Ok(best)
    };
    let starts = starts(&found, known, &leanings(&base.graph, known, monitor)?);
    let tried = starts.into_par_iter().map(|start| refined(search.clustering(base, start)?));
    let tried = tried.collect::<Result<Vec<_>>>()?.into_iter();
    let mut best = tried.reduce(|best, other| search.better(best, other)).expect("a start");
    let cut_short = best.communities.shape().into_iter().any(|k| k > max_k);
    if cut_short {
        best = refined(at_most(search, best, &pinned, max_k)?)?;
    }
    let scored = whole.scored(&best.partition, &best.partition, monitor)?;
    Ok((
        Candidates { pieces: best.partition, levels: vec![scored.k], all: vec![scored] },
        cut_short,
    ))
}

/// `found` with the labels imposed. The second start also cuts the communities that no label claims,
/// by where their nodes lean. With two modes, that finds the groups of one side for those of the other.
fn starts(found: &Partition, known: &[u32], leanings: &[Leaning]) -> Vec<Partition> {
    let labels = known.iter().max().map_or(0, |&last| last as usize + 1);
    let claims = claims(found, known, labels);
    let imposed = |node: usize| match (known[node], &claims[found.label(node)][..]) {
        (0, []) => labels + found.label(node),
        (0, claims) => {
            let nearest = leanings[node].labels().find(|label| claims.contains(label));
            nearest.unwrap_or(claims[0]) as usize
        }
        (label, _) => label as usize,
    };
    let (nodes, mut kinds) = (0..known.len(), foldhash::HashMap::default());
    let mut kind = |node: usize| {
        let (next, free) = (kinds.len(), imposed(node) >= labels);
        *kinds.entry(free.then(|| leanings[node].leaders())).or_insert(next)
    };
    let imposed = Partition::new(nodes.clone().map(imposed));
    let cut = imposed.crossed(&Partition::new(nodes.map(&mut kind)));
    let mut starts = vec![imposed, cut];
    starts.dedup();
    starts
}

/// For each community, the labels that claim it. The one with most nodes there comes first.
fn claims(found: &Partition, known: &[u32], labels: usize) -> Vec<Vec<u32>> {
    let (members, mut all) = (Members::new(known, labels), Vec::new());
    for label in 1..labels {
        let mut homes: Vec<usize> =
            members.of(label).iter().map(|&i| found.label(i as usize)).collect();
        homes.sort_unstable();
        let counts = || homes.chunk_by(|a, b| a == b).map(|run| (run.len(), run[0]));
        let share =
            |(count, community): (usize, usize)| count as f64 / found.sizes()[community] as f64;
        let least = CLAIM * counts().max().map_or(0.0, share);
        all.extend(counts().filter(|&cell| share(cell) >= least).map(|cell| (cell, label as u32)));
    }
    all.sort_unstable_by(|x, y| y.cmp(x));
    let mut claims = vec![Vec::new(); found.k()];
    all.into_iter().for_each(|((_, community), label)| claims[community].push(label));
    claims
}

/// Merges until neither side has more than `max_k` communities.
fn at_most(
    search: Search,
    mut best: Clustering,
    pinned: &[bool],
    max_k: usize,
) -> Result<Clustering> {
    for side in 0..2 {
        let (shape, two_mode) = (best.communities.shape(), best.communities.two_mode);
        let across = |label: &u32| two_mode && usize::from(*label as usize >= shape[0]) != side;
        let held = pinned.iter().zip(best.partition.labels()).map(|(&pin, own)| pin || across(own));
        let (held, target) =
            (held.collect::<Vec<_>>(), best.k() - shape[side].saturating_sub(max_k));
        best = search.merged_around(best, Some(target), Order::Cost, &held)?;
        if best.k() > target {
            return Err(Error::Invalid(format!(
                "The labels in `known` cannot be kept with {max_k} communities. Raise `max_k`."
            )));
        }
    }
    Ok(best)
}

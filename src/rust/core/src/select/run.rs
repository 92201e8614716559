//! The steps of `select_k()`, in order.

use super::candidates::Input;
use super::curve::Curve;
use super::gaps::Boundary;
use super::orientation::Oriented;
use super::parts::{anchored, parts, strays};
use super::report::{Part, Reporter, ScoredNetwork, Selection};
use super::score::Judge;
use super::separated::{admit, separate};
use super::whole::Whole;
use crate::graph::load::Load;
use crate::graph::{Components, Links};
use crate::prepare::{without_strengths, Evidence};
use crate::search::{gather, Rung};
use crate::tuning::{Prices, TUNING};
use crate::{Layers, Monitor, Network, Partition, Result, Seed};
use rayon::prelude::*;
use std::slice::from_ref;
use std::sync::Mutex;

/// `starts` is the most searches to make, and the starts of k-means. If `exact`, a large network
/// gets them too.
pub type Effort = crate::spectral::kmeans::Params;

/// The network must have an edge, and no isolated nodes.
pub fn select(
    layers: &Layers,
    max_k: usize,
    effort: Effort,
    prices: Prices,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Selection> {
    layers.load().selection(effort.exact)?;
    let turned = layers.plain().map(Oriented::new).transpose()?;
    let networks = turned.as_ref().map_or(&layers.networks[..], |one| from_ref(&one.network));
    let given = &Layers { networks: networks.iter().map(Network::view).collect(), ..*layers };
    let relative = &relative_weights(given, monitor)?;
    let evidence = &Evidence::of(relative, TUNING.joint_vectors, seed.child(0), monitor)?;
    let pooled = Oriented::as_given(&evidence.network);
    let oriented = turned.as_ref().unwrap_or(&pooled);
    let level = &evidence.level()?;

    monitor.begin("Searching", 0);
    let (judge, pieces) = rayon::join(
        || Judge::new(evidence, &level.masses, prices),
        || gather(level, seed.child(1), monitor),
    );
    let (judge, pieces) = (&judge?, Rung::watched(level, pieces?, monitor)?);
    // Covariates may explain why no edge leaves a part.
    let parts = &match evidence.is_adjusted() {
        true => Partition::single(level.masses.len()),
        false => anchored(parts(level, &pieces, monitor)?, given),
    };
    // Each part's weights, shares and layers are measured anew, so that the others have no say.
    let apart = if parts.k() > 1 { given.split(parts)? } else { Vec::new() };
    let relatives = apart.par_iter().map(|part| relative_weights(part, monitor));
    let relatives = relatives.collect::<Result<Vec<_>>>()?;
    let evidence_of = |part| Evidence::of(part, TUNING.joint_vectors, seed.child(0), monitor);
    let evidences = relatives.par_iter().map(evidence_of).collect::<Result<Vec<_>>>()?;
    let levels = evidences.par_iter().map(Evidence::level).collect::<Result<Vec<_>>>()?;
    let judges = evidences.par_iter().zip(&levels);
    let judges = judges.map(|(evidence, level)| Judge::new(evidence, &level.masses, prices));
    let judges = judges.collect::<Result<Vec<_>>>()?;
    let judges = if parts.k() > 1 { judges.iter().collect() } else { vec![judge] };

    let (thorough, searches) = thoroughness(parts, level.graph.arcs(), effort);
    let pieces = &Mutex::new((parts.k() == 1).then_some(pieces));
    let input =
        Input { evidence, level, pieces, thorough, searches, kmeans: effort, max_k, monitor };
    let curve = |part: usize| match evidences.get(part) {
        None => Curve::new(&input, judge, true, seed.child(2)),
        Some(evidence) => {
            let input = Input { evidence, level: &levels[part], ..input };
            let searched = parts.sizes()[part] >= TUNING.searched_nodes;
            Curve::new(&input, judges[part], searched, seed.child(2))
        }
    };
    let curves = (0..parts.k()).into_par_iter().map(curve).collect::<Result<Vec<_>>>()?;

    let whole = Whole { evidence, level, judge, parts, judges: &judges, curves: &curves };
    let candidates = whole.candidates(max_k, monitor)?;
    let (chosen, pieces) = (candidates.chosen(), &candidates.pieces);
    let report = || {
        let reporter = Reporter::new(oriented, evidence, level, pieces);
        (reporter.reports(&candidates.all, monitor), reporter)
    };
    let (separation, ((reports, reporter), components)) = rayon::join(
        || separate(&whole, &chosen, pieces, seed.child(3), monitor),
        || rayon::join(report, || Components::of(&level.graph.graph).partition()),
    );
    let (mut reports, mut levels, (groups, mut boundaries)) =
        (reports?, candidates.levels.clone(), separation?);
    let groups = reporter.reports(groups.as_slice(), monitor)?.pop();
    let separated = admit(&whole, groups, &mut reports, &mut levels, &mut boundaries);
    let chosen = reports.iter().find(|report| report.k == levels[0]).expect("a level");
    let strays = strays(&oriented.given_partition(components), &chosen.partition);

    let (division, members) = (oriented.given_partition(parts.clone()), parts.members());
    let mut order: Vec<usize> = (0..parts.k()).collect();
    order.sort_by_key(|&part| division.label(oriented.given_node(members.of(part)[0] as usize)));
    let part = |at: usize| Part { dependence: curves[at].dependence, faint: curves[at].faint };
    let given = |boundary: Boundary| Boundary {
        nodes: boundary.nodes.map(|node| oriented.given_node(node)),
        ..boundary
    };
    Ok(Selection {
        candidates: reports,
        separated,
        boundaries: boundaries.into_iter().map(given).collect(),
        division,
        parts: order.into_iter().map(part).collect(),
        strays,
        bound: levels[0].max(curves.iter().map(|curve| curve.bound).sum()),
        cut_short: whole.best_k() > max_k,
        levels,
    })
}

fn relative_weights<'a>(layers: &'a Layers, monitor: &Monitor) -> Result<Layers<'a>> {
    let networks = layers.networks.iter().map(|network| without_strengths(network, monitor));
    Ok(Layers { networks: networks.collect::<Result<_>>()?, ..*layers })
}

/// What the score of [`select`] reads of a network under the same seed, so that tests can follow it.
pub fn scored_network(network: &Network, seed: Seed, monitor: &Monitor) -> Result<ScoredNetwork> {
    Load::of(network).selection(false)?;
    let oriented = Oriented::new(network)?;
    let relative = without_strengths(&oriented.network, monitor)?;
    let evidence = Evidence::new(&relative, seed.child(0), monitor)?;
    let counts = evidence.observed().0;
    let arcs_of = |from: usize| counts.links(from).map(move |(to, w)| (from, to as usize, w));
    let given = |(from, to, w)| (oriented.given_node(from), oriented.given_node(to), w);
    let mut degrees = vec![[0.0; 2]; network.nodes()];
    for (node, mass) in evidence.level()?.masses.iter().enumerate() {
        degrees[oriented.given_node(node)] = [mass.degrees.out, mass.degrees.into];
    }
    Ok(ScoredNetwork {
        arcs: (0..network.nodes()).flat_map(arcs_of).map(given).collect(),
        degrees,
        share: evidence.arc_share(),
        trials: evidence.ceiling,
    })
}

/// Whether the steps are made in their slower variants, and how often each part is searched.
fn thoroughness(parts: &Partition, arcs: usize, effort: Effort) -> (bool, usize) {
    let largest = *parts.sizes().iter().max().expect("a part");
    let small = largest.max(parts.nodes() / TUNING.large_parts) < TUNING.large_nodes
        && arcs < TUNING.large_arcs;
    match (effort.exact, small) {
        (true, _) => (true, effort.starts),
        (_, true) => (true, (TUNING.searched_arcs / arcs).max(1).min(effort.starts)),
        _ => (false, 1),
    }
}

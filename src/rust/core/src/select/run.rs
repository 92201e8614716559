//! The steps of `select_k()`, in order.

use super::candidate::Scorer;
use super::curve::Curve;
use super::gaps::Boundary;
use super::input::Input;
use super::known::keeping;
use super::orientation::Oriented;
use super::params::Params;
use super::parts::{anchored, parts, strays};
use super::report::{Part, Reporter, ScoredNetwork, Selection};
use super::separated::{admit, separate};
use super::whole::Whole;
use crate::error::require;
use crate::graph::load::Load;
use crate::graph::{Components, Links};
use crate::prepare::{without_strengths, Evidence};
use crate::search::gather;
use crate::{Layers, Monitor, Network, Partition, Result, Seed};
use rayon::prelude::*;
use std::slice::from_ref;

/// Beside other parts, a smaller one is not searched: no cut could pay.
const SEARCHED_NODES: usize = 8;
/// The vectors of the layers' joint embedding, which fill one panel.
const JOINT_VECTORS: usize = 8;

/// The network must have an edge, and no isolated nodes.
pub fn select(
    layers: &Layers,
    params: &Params,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Selection> {
    select_keeping(layers, &[], params, seed, monitor)
}

/// The same with `known` labels, if that is not empty. They count from 1, and 0 is unknown. With two
/// modes, no label may be on both sides.
pub fn select_keeping(
    layers: &Layers,
    known: &[u32],
    params: &Params,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Selection> {
    let nodes = layers.first().nodes();
    let fits = known.len() == nodes && known.iter().all(|&label| label as usize <= nodes);
    require(fits || known.is_empty(), "There must be one known label, or 0, for each node.")?;
    layers.load().selection(params.effort.exact, params.effort.starts)?;
    let turned = layers.plain().map(Oriented::new).transpose()?;
    let networks = turned.as_ref().map_or(&layers.networks[..], |one| from_ref(&one.network));
    let given = &Layers { networks: networks.iter().map(Network::view).collect(), ..*layers };
    let evidence_of = |layers| Evidence::of(layers, JOINT_VECTORS, seed.child(0), monitor);
    let scorer_of = |evidence| Scorer::new(evidence, params.prices, monitor);
    let relative = relative_weights(given, monitor)?;
    let evidence = &evidence_of(&relative)?;
    let scorer = &scorer_of(evidence)?;
    let (pooled, base) = (Oriented::as_given(&evidence.network), &scorer.base.pooled());
    let oriented = turned.as_ref().unwrap_or(&pooled);

    monitor.begin("Searching", 0);
    let pieces = base.clustering(gather(base, seed.child(1), monitor)?, monitor)?;
    // Covariates may explain why no edge leaves a part.
    let parts = &match evidence.is_adjusted() {
        true => Partition::single(base.nodes()),
        false => anchored(parts(base, &pieces, monitor)?, given),
    };
    // Each part's weights, shares and layers are measured anew, so that the others have no say.
    let apart = if parts.k() > 1 { given.split(parts)? } else { Vec::new() };
    let relatives = apart.par_iter().map(|part| relative_weights(part, monitor));
    let relatives = relatives.collect::<Result<Vec<_>>>()?;
    let evidence_of = |layers| Evidence::of(layers, JOINT_VECTORS, seed.child(0), monitor);
    let evidences = relatives.par_iter().map(evidence_of).collect::<Result<Vec<_>>>()?;
    let scorers = evidences.par_iter().map(|one| Scorer::new(one, params.prices, monitor));
    let scorers = scorers.collect::<Result<Vec<_>>>()?;
    let scorers = if parts.k() > 1 { scorers.iter().collect() } else { vec![scorer] };

    let curve = |own: &Scorer, pieces| {
        let budget = params.budget(own.base.size(), [base.nodes(), scorer.base.size()]);
        let input = Input { scorer: own, pooled: own.base.pooled(), budget, params, monitor };
        match parts.k() == 1 || own.base.nodes() >= SEARCHED_NODES {
            true => Curve::new(&input, pieces, seed.child(2)),
            false => Curve::single(&input),
        }
    };
    let curves = match Some(pieces).filter(|_| parts.k() == 1) {
        None => scorers.par_iter().map(|own| curve(own, None)).collect::<Result<_>>()?,
        pieces => vec![curve(scorer, pieces)?],
    };

    let (whole, max_k) =
        (Whole { scorer, parts, scorers: &scorers, curves: &curves }, params.max_k);
    let (candidates, cut_short) = if known.is_empty() {
        (whole.candidates(max_k, monitor)?, whole.best_k() > max_k)
    } else {
        let known: Vec<u32> = (0..nodes).map(|node| known[oriented.given_node(node)]).collect();
        keeping(&whole, &known, max_k, seed.child(4), monitor)?
    };
    let (chosen, pieces) = (candidates.chosen(), &candidates.pieces);
    let report = || {
        let reporter = Reporter::new(oriented, evidence, base, pieces);
        (reporter.reports(&candidates.all, monitor), reporter)
    };
    let (separation, ((reports, reporter), components)) = rayon::join(
        || separate(&whole, &chosen, pieces, seed.child(3), monitor),
        || rayon::join(report, || Components::of(&base.graph.graph).partition()),
    );
    let (mut reports, mut levels, (groups, mut boundaries)) =
        (reports?, candidates.levels.clone(), separation?);
    let groups = reporter.reports(groups.as_slice(), monitor)?.pop();
    let may_win = known.is_empty() && !curves.iter().any(|curve| curve.faint);
    let separated = admit(groups, may_win, &mut reports, &mut levels, &mut boundaries);
    let chosen = reports.iter().find(|report| report.k == levels[0]).expect("a level");
    let strays = strays(&oriented.given_partition(components), &chosen.partition);

    let (division, members) = (oriented.given_partition(parts.clone()), parts.members());
    let mut order: Vec<usize> = (0..parts.k()).collect();
    order.sort_by_key(|&part| division.label(oriented.given_node(members.of(part)[0] as usize)));
    let part =
        |at: usize| Part { dependence: curves[at].score.dependence, faint: curves[at].faint };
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
        cut_short,
        levels,
    })
}

fn relative_weights<'a>(layers: &'a Layers, monitor: &Monitor) -> Result<Layers<'a>> {
    let networks = layers.networks.iter().map(|network| without_strengths(network, monitor));
    Ok(Layers { networks: networks.collect::<Result<_>>()?, ..*layers })
}

/// What the score of [`select`] reads of a network under the same seed, so that tests can follow it.
pub fn scored_network(network: &Network, seed: Seed, monitor: &Monitor) -> Result<ScoredNetwork> {
    Load::of(network).selection(false, 1)?;
    let oriented = Oriented::new(network)?;
    let relative = without_strengths(&oriented.network, monitor)?;
    let evidence = Evidence::new(&relative, seed.child(0), monitor)?;
    let counts = evidence.observed().arcs.view();
    let base = evidence.pooled()?;
    let senders = (0..network.nodes()).filter(|&node| base.masses[node].degrees.out > 0.0);
    let arcs_of = |from: usize| counts.links(from).map(move |(to, w)| (from, to as usize, w));
    let given = |(from, to, w)| (oriented.given_node(from), oriented.given_node(to), w);
    let mut degrees = vec![[0.0; 2]; network.nodes()];
    for (node, mass) in base.masses.iter().enumerate() {
        degrees[oriented.given_node(node)] = [mass.degrees.out, mass.degrees.into];
    }
    Ok(ScoredNetwork {
        arcs: senders.flat_map(arcs_of).map(given).collect(),
        degrees,
        share: evidence.arc_share(),
        trials: evidence.ceiling,
    })
}

//! A first look at a network, which every generator may read: the finest communities that local moves
//! find, and the eigenvectors that stand out. Each of the two can show that the other is not needed.

use super::outliers::Outliers;
use super::Input;
use crate::graph::network::Kind;
use crate::graph::Links;
use crate::search::assortative::{all_pairs, length, Pairs};
use crate::search::{assemble, gather, improve, soften, Mass, Rung};
use crate::tuning::TUNING;
use crate::{Partition, Result, Seed};
use rayon::prelude::*;

pub(in crate::select) struct Survey {
    /// The searches' distinct results, the shortest description first.
    pub finest: Vec<Rung>,
    pub spectrum: Option<Outliers>,
}

impl Survey {
    pub fn new(input: &Input, seed: Seed) -> Result<Self> {
        let Input { level, monitor, .. } = *input;
        monitor.begin("Searching", 0);
        let gathered = |index: usize| {
            let known = input.pieces.lock().expect("no panic").take();
            let seed = seed.child(0).child(index).child(1);
            known.map_or_else(|| Rung::watched(level, gather(level, seed, monitor)?, monitor), Ok)
        };
        let assembled =
            |pieces: Rung, index| assemble(&pieces, seed.child(0).child(index), monitor);
        let two_mode = matches!(input.evidence.network.kind, Kind::TwoMode { .. });
        let look = || Outliers::new(input, seed.child(1));
        let (mut pieces, mut spectrum) = (gathered(0)?, None);
        let gathered_k = pieces.k();
        if let Some(solid) = (!input.thorough && !two_mode)
            .then(|| without_noise(&pieces, level.graph.arcs()))
            .flatten()
        {
            // The graph of such pieces is nearly as large as the network, and seldom needed again.
            let Rung { groups, communities } = pieces;
            drop(communities);
            let complete = spectrum.insert(look()?).complete;
            pieces = Rung::watched(level, if complete { solid } else { groups }, monitor)?;
        }
        let first = assembled(pieces, 0)?;
        let wanted = first.k() < TUNING.crowded && !two_mode;
        if wanted && !input.thorough && spectrum.is_none() {
            spectrum = Some(look()?);
        }
        monitor.begin("Searching", 0);
        if spectrum.as_ref().is_some_and(|spectrum| spectrum.complete) {
            // The eigenvectors hold every large community, so more moves would only shuffle noise.
            let (masses, single) = (level.communities(&first), Partition::single(first.nodes()));
            let pays = length(&masses) < length(&[Mass::whole(&masses)]);
            let top = match (pays, first.k() < gathered_k) {
                (true, true) => soften(level, &first, seed.child(2), monitor)?,
                (true, false) => first,
                (false, _) => single,
            };
            return Ok(Survey { finest: vec![Rung::new(level, top)], spectrum });
        }
        let search = |index: usize| {
            let start =
                if index == 0 { first.clone() } else { assembled(gathered(index)?, index)? };
            let found = improve(level, &start, input.thorough, seed.child(2).child(index), monitor);
            Rung::watched(level, found?, monitor)
        };
        let (finest, late) =
            rayon::join(|| until_agreed(input, search), || (wanted && input.thorough).then(look));
        Ok(Survey { finest: finest?, spectrum: spectrum.or(late.transpose()?) })
    }
}

/// The pieces that pay for their labels, and all other nodes as one; but only if those others are
/// nearly all, and the pieces' graph has nearly all the network's `arcs`. Local moves have then
/// found next to nothing.
fn without_noise(pieces: &Rung, arcs: usize) -> Option<Partition> {
    if (pieces.communities.graph.arcs() as f64) < TUNING.unshrunk * arcs as f64 {
        return None;
    }
    let (masses, nodes) = (&pieces.communities.masses, pieces.groups.nodes() as f64);
    let rate = all_pairs(masses).rate();
    let pays = |mass: &Mass| {
        let (inside, labels) =
            (Pairs::inside(mass), mass.nodes * ((nodes / mass.nodes).ln() + 1.0));
        inside.rate() > rate && inside.gain_over(rate) > TUNING.solid_piece * labels
    };
    let solid: f64 = masses.iter().filter(|mass| pays(mass)).map(|mass| mass.nodes).sum();
    let label = |(at, mass): (usize, &Mass)| if pays(mass) { at + 1 } else { 0 };
    (solid < TUNING.solid_share * nodes)
        .then(|| pieces.groups.joined(&Partition::new(masses.iter().enumerate().map(label))))
}

/// Makes the searches two at a time, until the best result has been found twice.
fn until_agreed(input: &Input, search: impl Fn(usize) -> Result<Rung> + Sync) -> Result<Vec<Rung>> {
    let (most, tiny) = (input.searches, input.level.graph.arcs() < TUNING.tiny_arcs);
    let mut tops: Vec<(f64, Rung)> = Vec::new();
    for first in (0..most).step_by(2) {
        let found = (first..most.min(first + 2)).into_par_iter().map(&search);
        for rung in found.collect::<Result<Vec<_>>>()? {
            tops.push((length(&rung.communities.masses), rung));
        }
        tops.sort_by(|a, b| a.0.total_cmp(&b.0));
        if !tiny && tops.get(1).is_some_and(|second| second.1.groups == tops[0].1.groups) {
            break;
        }
    }
    tops.dedup_by(|a, b| a.1.groups == b.1.groups);
    Ok(tops.into_iter().map(|top| top.1).collect())
}

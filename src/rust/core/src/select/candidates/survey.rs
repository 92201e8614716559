//! A first look at a network, which every generator may read: the finest communities that local moves
//! find, and the eigenvectors that stand out. Each of the two can show that the other is not needed.

use super::Input;
use crate::eigen::Eigenpairs;
use crate::graph::Links;
use crate::multilevel::assortative::length;
use crate::multilevel::{assemble, gather, improve, soften, Mass, Rung};
use crate::network::Kind;
use crate::select::bethe::outliers;
use crate::tuning::TUNING;
use crate::{Partition, Result, Seed};
use rayon::prelude::*;

pub(in crate::select) struct Survey {
    /// The searches' distinct results, the shortest description first.
    pub finest: Vec<Rung>,
    pub spectrum: Option<Spectrum>,
}

pub(in crate::select) struct Spectrum {
    /// The pairs that stand out.
    pub pairs: Eigenpairs,
    /// Whether they are all that do.
    pub complete: bool,
}

impl Survey {
    pub fn new(input: &Input, seed: Seed) -> Result<Self> {
        let Input { level, monitor, .. } = *input;
        monitor.begin("Searching", 0);
        let assembled = |index: usize| {
            let seed = seed.child(0).child(index);
            let known = input.pieces.lock().expect("no panic").take();
            let gathered = || gather(level, seed.child(1), monitor).map(|p| Rung::new(level, p));
            assemble(&known.map_or_else(gathered, Ok)?, seed, monitor)
        };
        let first = assembled(0)?;
        let two_mode = matches!(input.evidence.network.kind, Kind::TwoMode { .. });
        let crowded = first.k() >= TUNING.crowded;
        let spectrum = (!crowded && !two_mode).then(|| Spectrum::new(input, seed.child(1)));
        let spectrum = spectrum.transpose()?;
        monitor.begin("Searching", 0);
        if !input.thorough && spectrum.as_ref().is_some_and(|spectrum| spectrum.complete) {
            // The eigenvectors hold every large community, so more moves would only shuffle noise.
            let (masses, single) = (level.communities(&first), Partition::single(first.nodes()));
            let whole = masses.iter().fold(Mass::default(), |sum, &mass| sum + mass);
            let pays = length(&masses) < length(&[whole.closed()]);
            let top = if pays { soften(level, &first, seed.child(2), monitor)? } else { single };
            return Ok(Survey { finest: vec![Rung::new(level, top)], spectrum });
        }
        let search = |index: usize| {
            let start = if index == 0 { first.clone() } else { assembled(index)? };
            let found = improve(level, &start, input.thorough, seed.child(2).child(index), monitor);
            Ok(Rung::new(level, found?))
        };
        Ok(Survey { finest: until_agreed(input, search)?, spectrum })
    }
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

impl Spectrum {
    /// Looks further for as long as many pairs belong to groups that avoid themselves.
    fn new(input: &Input, seed: Seed) -> Result<Self> {
        let (network, [first, most]) = (&input.evidence.network, TUNING.eigenvalues);
        let nodes = network.nodes();
        let limit = (TUNING.eigen_entries / nodes).clamp(first, most).min(nodes);
        let mut size = first.min(limit);
        loop {
            let pairs = outliers(network, size, seed.child(size), input.monitor)?;
            let found = Spectrum { complete: pairs.values.len() < size, pairs };
            if found.complete || size == limit || TUNING.opposed_share * found.opposed() < size {
                return Ok(found);
            }
            size = limit.min(2 * size);
        }
    }

    /// In how many vectors nodes that are alike do not favour each other: the eigenvalue is
    /// negative, or those that receive are not those that send.
    pub fn opposed(&self) -> usize {
        let Eigenpairs { values, vectors, right } = &self.pairs;
        let opposes = |&index: &usize| {
            let cosine =
                |right: &Vec<f64>| right.iter().zip(&vectors[index]).map(|(v, u)| u * v).sum();
            values[index] < 0.0 || right.get(index).map_or(1.0, cosine) < TUNING.alike
        };
        (0..values.len()).filter(opposes).count()
    }
}

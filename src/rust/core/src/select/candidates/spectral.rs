//! Candidates from eigenvectors, for what local moves miss: communities that avoid themselves,
//! a core and its periphery, and faint structure.

use super::outliers::Outliers;
use super::{Family, Input, Survey};
use crate::graph::network::Kind;
use crate::monitor::map_largest_first;
use crate::search::{soften, Order, Rung};
use crate::select::polish::{polish, Degrees};
use crate::tuning::TUNING;
use crate::{Partition, Result, Seed};

pub(super) fn propose(input: &Input, survey: &Survey, seed: Seed) -> Result<Vec<Family>> {
    let (network, monitor) = (&input.evidence.network, input.monitor);
    let Some(spectrum) = &survey.spectrum else { return Ok(Vec::new()) };
    let Outliers { ref embedding, count, complete, opposed, doubtful, ref peaks } = *spectrum;
    // Ordinary communities that fill the spectrum are better found by local moves.
    if count < 2 || !complete && !opposed {
        return Ok(Vec::new());
    }
    let beyond = if network.kind == Kind::Directed && opposed { TUNING.beyond_rank } else { 0 };
    // The last outlier may be chance, so the one before it is tried too. If there is no last, as in
    // a lattice, their count says nothing.
    let few = if input.thorough { TUNING.eigenvalues[0] } else { 1 + usize::from(opposed) };
    let is_wanted =
        |&k: &usize| k <= few || k + usize::from(doubtful || opposed) >= count && complete;
    let wanted: Vec<usize> = (2..=network.nodes().min(count + beyond)).filter(is_wanted).collect();
    monitor.begin("Clustering", wanted.len());
    let families = map_largest_first(&wanted, monitor, |&k| {
        let rough =
            embedding.partition_by(k.min(count), k, input.kmeans, seed.child(k), monitor)?;
        // Where local moves found the very same communities, they have nothing to add.
        let new = rough != survey.finest[0].groups;
        let softened = || coarser(input, soften(input.level, &rough, seed.child(1), monitor)?);
        let (polished, softened) = rayon::join(
            || new.then(|| polish(input, &rough, Degrees::Separate, seed.child(0))),
            || (new && k == count && !opposed).then(softened),
        );
        let mut found = Vec::from_iter(polished.transpose()?.map(Family::from));
        found.extend(softened.transpose()?);
        found.push(Family { detected: k + 1 >= count && !opposed, ..rough.into() });
        Ok(found)
    })?;
    let mut families: Vec<Family> = families.into_iter().flatten().collect();
    if !peaks.is_empty() && !opposed && !input.thorough {
        families.push(with_peaks(input, spectrum, seed.child(0))?);
    }
    Ok(families)
}

/// k-means would rather halve a large community than give a small one a centre. So it gets only the
/// large ones, and each peak starts a community.
fn with_peaks(input: &Input, spectrum: &Outliers, seed: Seed) -> Result<Family> {
    let (Outliers { embedding, count, peaks, .. }, monitor) = (spectrum, input.monitor);
    let large = embedding.partition_by(*count, count - peaks.len(), input.kmeans, seed, monitor)?;
    let mut labels = large.labels().to_vec();
    for (nodes, label) in peaks.iter().zip(large.k() as u32..) {
        nodes.iter().for_each(|&node| labels[node as usize] = label);
    }
    coarser(input, soften(input.level, &Partition::from_labels(labels), seed.child(0), monitor)?)
}

/// The communities, and each result of merging them one by one.
fn coarser(input: &Input, pieces: Partition) -> Result<Family> {
    let groups = Partition::singletons(pieces.k());
    let mut rung = Rung { groups, communities: input.level.coarsen(&pieces) };
    let mut family = Family::from(pieces);
    while rung.k() > 2 {
        rung = rung.merged(rung.k() - 1, Order::Ratio, input.monitor)?.0;
        family.groupings.push(rung.groups.clone());
    }
    Ok(family)
}

//! Candidates from eigenvectors, for what local moves miss: communities that avoid themselves,
//! a core and its periphery, and faint structure.

use super::{Family, Input};
use crate::eigen::Eigenpairs;
use crate::embedding::{Embedding, Method};
use crate::multilevel::soften;
use crate::network::Kind;
use crate::scan::map_largest_first;
use crate::select::bethe::outliers;
use crate::select::polish::{polish, Degrees};
use crate::tuning::TUNING;
use crate::{Result, Seed};

pub(super) fn propose(input: &Input, seed: Seed) -> Result<Vec<Family>> {
    let (network, monitor) = (&input.evidence.network, input.monitor);
    if matches!(network.kind, Kind::TwoMode { .. }) {
        return Ok(Vec::new());
    }
    let Some((pairs, complete)) = telling_pairs(input, seed.child(0))? else {
        return Ok(Vec::new());
    };
    let (count, opposed) = (pairs.values.len(), opposed(&pairs) > 0);
    let beyond = if network.kind == Kind::Directed && opposed { TUNING.beyond_rank } else { 0 };
    // The last outlier may be chance, so the one before it is tried too. If there is no last, as in
    // a lattice, their count says nothing.
    let few = if input.thorough { TUNING.eigenvalues[0] } else { 1 + usize::from(opposed) };
    let is_wanted = |&k: &usize| k <= few || k + 1 >= count && complete;
    let wanted: Vec<usize> = (2..=network.nodes().min(count + beyond)).filter(is_wanted).collect();
    let embedding = Embedding::of(pairs, Method::Regularized, network.kind);
    monitor.begin("Clustering", wanted.len());
    let families = map_largest_first(&wanted, monitor, |&k| {
        let rough =
            embedding.partition_by(k.min(count), k, input.kmeans, seed.child(k), monitor)?;
        let mut found = vec![polish(network, &rough, Degrees::Separate, monitor)?.into()];
        if k == count && !opposed {
            found.push(soften(input.level, &rough, seed.child(1), monitor)?.into());
        }
        found.push(Family { detected: k + 1 >= count && !opposed, ..rough.into() });
        Ok(found)
    })?;
    Ok(families.into_iter().flatten().collect())
}

/// The pairs that stand out, unless only one does, or ordinary communities fill the spectrum; and
/// whether they are all that do.
fn telling_pairs(input: &Input, seed: Seed) -> Result<Option<(Eigenpairs, bool)>> {
    let (network, [first, most]) = (&input.evidence.network, TUNING.eigenvalues);
    let limit = (TUNING.eigen_entries / network.nodes()).clamp(first, most).min(network.nodes());
    let mut size = first.min(limit);
    loop {
        let pairs = outliers(network, size, seed.child(size), input.monitor)?;
        let (count, opposed) = (pairs.values.len(), opposed(&pairs));
        if count < size || size == limit || TUNING.opposed_share * opposed < size {
            return Ok(
                (count > 1 && (count < size || opposed > 0)).then_some((pairs, count < size))
            );
        }
        size = limit.min(2 * size);
    }
}

/// In how many vectors nodes that are alike do not favour each other: the eigenvalue is negative,
/// or those that receive are not those that send.
fn opposed(pairs: &Eigenpairs) -> usize {
    let opposes = |&index: &usize| {
        let cosine =
            |right: &Vec<f64>| right.iter().zip(&pairs.vectors[index]).map(|(v, u)| u * v).sum();
        pairs.values[index] < 0.0 || pairs.right.get(index).map_or(1.0, cosine) < TUNING.alike
    };
    (0..pairs.values.len()).filter(opposes).count()
}

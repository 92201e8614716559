//! Candidates from the embedding of all layers, for what their sum hides, or covariates blur.

use super::{Family, Input, Survey};
use crate::inference::labels::Sampler;
use crate::monitor::map_largest_first;
use crate::prepare::Evidence;
use crate::select::polish as full;
use crate::spectral::embedding::Method;
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};

pub(super) fn propose(input: &Input, _: &Survey, seed: Seed) -> Result<Vec<Family>> {
    let Input { evidence, monitor, .. } = *input;
    let Some(spectrum) = &evidence.spectrum else { return Ok(Vec::new()) };
    let count = spectrum.outliers();
    // Otherwise the pooled layers show the same, unless it is so faint that the spectrum misjudges.
    if !(spectrum.is_lossy() && count > 0 || input.thorough && count + 1 < TUNING.polished_k) {
        return Ok(Vec::new());
    }
    // Layers can have more communities than their rank, and covariates add to the rank.
    let most = (count + 1 + count.clamp(2, TUNING.beyond_rank)).min(evidence.network.nodes());
    let least = if evidence.is_adjusted() { 2 } else { count.max(2) };
    let wanted: Vec<usize> = (least..=most).collect();
    let size = most.min(count.max(2) + 1).min(spectrum.size() + 1);
    let embedding = spectrum.embedding(Method::Regularized, size);
    monitor.begin("Clustering", wanted.len());
    let families = map_largest_first(&wanted, monitor, |&k| {
        let rough = embedding.partition_by(k.min(size), k, input.kmeans, seed.child(k), monitor)?;
        let polished = (k <= TUNING.polished_k).then(|| match input.thorough {
            true => polish(evidence, &rough, true, monitor),
            false => full::polish(input, &rough, full::Degrees::Separate, seed.child(k).child(0)),
        });
        let polished = polished.transpose()?;
        Ok([rough].into_iter().chain(polished).map(Family::from).collect::<Vec<_>>())
    })?;
    Ok(families.into_iter().flatten().collect())
}

/// Every way to join two communities of one side, if there are few.
pub fn joinings(partition: Partition, [rows, columns]: [usize; 2]) -> Family {
    let k = rows + columns;
    let pairs =
        (0..k).filter(|_| k <= 2 * TUNING.every_k).flat_map(|a| (0..a).map(move |b| (a, b)));
    let join = |(a, b)| Partition::new((0..k).map(|c| if c == a { b } else { c }));
    let groupings = pairs.filter(|&(a, b)| (a < rows) == (b < rows)).map(join).collect();
    Family { pieces: partition, groupings, detected: false }
}

/// Moves each node to its likeliest community, by all layers and their covariates.
pub fn polish(
    evidence: &Evidence,
    start: &Partition,
    thorough: bool,
    monitor: &Monitor,
) -> Result<Partition> {
    let sampler = Sampler::layered(evidence.layers.iter().map(Into::into).collect(), start)?;
    let sweeps = TUNING.joint_sweeps[usize::from(!thorough)];
    Ok(Partition::from_labels(sampler.settle_within(sweeps, monitor)?.labels))
}

//! Starts from eigenvectors, for what local moves miss: communities that avoid themselves, a core
//! and its periphery, sides that differ in their numbers, and faint structure.

use super::outliers::Outliers;
use super::{Input, Starts};
use crate::graph::network::Kind;
use crate::model::{Blocks, Clustering, Score};
use crate::monitor::map_largest_first;
use crate::search::{Moves, Path};
use crate::spectral::embedding::{Embedding, Method};
use crate::{Partition, Result, Seed};

/// Blocks with directions, two modes or layers can outnumber their rank, by this many or fewer.
const BEYOND_RANK: usize = 4;

/// `known` is what local moves have found.
pub(super) fn of_network(
    input: &Input,
    spectrum: &Outliers,
    known: &Partition,
    seed: Seed,
) -> Result<Starts> {
    let Outliers { ref embedding, count, complete, opposed, doubtful, ref peaks } = *spectrum;
    let kind = input.scorer.evidence.network.kind;
    let two_mode = matches!(kind, Kind::TwoMode { .. });
    // Ordinary communities that fill the spectrum are better found by local moves.
    if count < 2 || !complete && !opposed && !two_mode {
        return Ok(Starts::default());
    }
    let most = match kind {
        Kind::TwoMode { .. } => 2 * count + BEYOND_RANK,
        Kind::Directed if opposed => count + BEYOND_RANK,
        _ => count,
    };
    // The last outlier may be chance, so the one before it is tried too.
    let least = (count - usize::from(doubtful || opposed || input.is_ample())).max(2);
    let near = least..=count;
    let mut wanted: Vec<usize> = near.filter(|_| !two_mode).chain([most]).collect();
    wanted.dedup();
    let clusters = clusters(input, (embedding, count), &wanted, seed.child(0))?;
    let plain = !opposed && !two_mode;
    let detected = clusters.iter().filter(|one| plain && one.k() + 1 >= count).cloned().collect();
    // Where local moves found the very same communities, they have nothing to add.
    let mut new: Vec<Partition> = clusters.into_iter().filter(|one| one != known).collect();
    let top = new.len().saturating_sub(1);
    if !peaks.is_empty() && plain && !input.is_ample() {
        new.push(with_peaks(input, spectrum, seed.child(1))?);
    }
    let paths = settled(input, &new, top, plain, seed.child(2))?;
    let tops = paths.last().filter(|_| !plain).map(|path| path.pieces.clone());
    Ok(Starts { tops: Vec::from_iter(tops), paths, detected })
}

/// The same from the embedding of all layers, for what their sum hides, or covariates blur.
pub(super) fn of_layers(input: &Input, seed: Seed) -> Result<Starts> {
    let evidence = input.scorer.evidence;
    let Some(spectrum) = &evidence.spectrum else { return Ok(Starts::default()) };
    let count = spectrum.outliers();
    // Otherwise the pooled layers show the same, unless it is so faint that the spectrum misjudges.
    if !(spectrum.is_lossy() && count > 0 || input.is_ample() && count < BEYOND_RANK) {
        return Ok(Starts::default());
    }
    let most = count + 1 + count.clamp(2, BEYOND_RANK);
    let least = if evidence.is_adjusted() { 2 } else { count.max(2) };
    let size = (count.max(2) + 1).min(spectrum.size() + 1).min(evidence.network.nodes());
    let (embedding, wanted) = (spectrum.embedding(Method::Regularized, size), least..=most);
    let clusters = clusters(input, (&embedding, size), &Vec::from_iter(wanted), seed.child(0))?;
    let mut paths = settled(input, &clusters, clusters.len() - 1, false, seed.child(1))?;
    let tops = vec![paths[paths.len() - 1].pieces.clone()];
    // Moves do not hear covariates, and may follow them.
    paths.extend(clusters.into_iter().filter(|_| evidence.is_adjusted()).map(Path::from));
    Ok(Starts { paths, tops, detected: Vec::new() })
}

/// k-means for each of `wanted`, on as many columns of the embedding, but no more than `size`.
fn clusters(
    input: &Input,
    (embedding, size): (&Embedding, usize),
    wanted: &[usize],
    seed: Seed,
) -> Result<Vec<Partition>> {
    input.monitor.begin("Clustering", wanted.len());
    map_largest_first(wanted, input.monitor, |&k| {
        input.budget.spend(10 * k * input.pooled.nodes());
        embedding.partition_by(k.min(size), k, input.params.kmeans(), seed.child(k), input.monitor)
    })
}

/// Each start once its nodes have moved; softly, if its communities are `ordinary` and it is no
/// lower than `top`. From there on, the merges of its communities follow.
fn settled(
    input: &Input,
    starts: &[Partition],
    top: usize,
    ordinary: bool,
    seed: Seed,
) -> Result<Vec<Path>> {
    let (base, chosen) = (&input.scorer.base, &input.scorer.independent);
    let complete = Score::new(chosen.prices, Blocks::Complete);
    let path = |at: usize| {
        let (search, seed) = (input.search(chosen), seed.child(at));
        let found: Clustering = match ordinary && at >= top {
            true => search.softened(base, &starts[at], seed.child(0))?,
            false => search.moved(
                base,
                search.clustering(base, starts[at].clone())?,
                Moves::ROUGH,
                seed,
            )?,
        };
        match at >= top {
            true => input.search(&complete).path(&found, base.size(), |k| k - 1, seed.child(1)),
            false => Ok(found.partition.into()),
        }
    };
    map_largest_first(&Vec::from_iter(0..starts.len()), input.monitor, |&at| path(at))
}

/// k-means would rather halve a large community than give a small one a centre. So it gets only the
/// large ones, and each peak starts a community.
fn with_peaks(input: &Input, spectrum: &Outliers, seed: Seed) -> Result<Partition> {
    let (Outliers { embedding, count, peaks, .. }, effort) = (spectrum, input.params.kmeans());
    let large = embedding.partition_by(*count, count - peaks.len(), effort, seed, input.monitor)?;
    let mut labels = large.labels().to_vec();
    for (nodes, label) in peaks.iter().zip(large.k() as u32..) {
        nodes.iter().for_each(|&node| labels[node as usize] = label);
    }
    Ok(Partition::from_labels(labels))
}

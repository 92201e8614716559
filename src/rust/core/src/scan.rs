//! The main path: one embedding, then labels and criteria for each candidate k.

use crate::graph::load::Load;
use crate::model::blockmodel::{BlockCounts, Criteria, Fitter, Model};
use crate::model::covariates::Problem;
use crate::monitor::map_largest_first;
use crate::prepare::Evidence;
use crate::search::Search;
use crate::spectral::embedding::{Embedding, Method};
use crate::spectral::kmeans;
use crate::{Layers, Monitor, Partition, Result, Seed};

/// Spectral partitions of `network`, one for each of `candidates`; with two modes, that many a side.
pub fn partitions(
    layers: &Layers,
    method: Method,
    candidates: &[usize],
    params: kmeans::Params,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Vec<Partition>> {
    let (network, size) = (layers.first(), candidates.iter().copied().max().unwrap_or(1));
    if size == 1 {
        Load::of(network).clustering(0, candidates.len())?;
        return Ok(vec![network.by_side(Partition::single(network.nodes())); candidates.len()]);
    }
    let embedding = embed(layers, method, size, params.exact, seed, monitor)?;
    Load::of(network).clustering(size, candidates.len())?;
    monitor.begin("Clustering", candidates.len());
    map_largest_first(candidates, monitor, |&k| {
        embedding.partition(k, params, seed.child(k), monitor)
    })
}

/// The embedding of [`partitions`].
pub fn embed(
    layers: &Layers,
    method: Method,
    size: usize,
    exact: bool,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Embedding> {
    layers.load().evidence()?;
    let evidence = Evidence::of(layers, size, seed.apart(), monitor)?;
    match evidence.spectrum.as_ref().filter(|spectrum| spectrum.is_lossy()) {
        Some(spectrum) => Ok(spectrum.embedding(method, size)),
        None => Embedding::new(&evidence.network, method, size, exact, seed.child(0), monitor),
    }
}

/// As [`partitions`], from the multilevel search.
pub fn searched_partitions(
    layers: &Layers,
    candidates: &[usize],
    thorough: bool,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Vec<Partition>> {
    layers.load().search(candidates.len(), thorough)?;
    let evidence = Evidence::of(layers, 1, seed.apart(), monitor)?;
    let base = evidence.pooled()?;
    let found =
        Search::plain(thorough, monitor, |search| search.partitions(&base, candidates, seed))?;
    Ok(found.into_iter().map(|partition| layers.first().by_side(partition)).collect())
}

/// The criteria of each of `partitions`, for the first layer.
pub fn criteria(
    layers: &Layers,
    model: Model,
    partitions: &[Partition],
    monitor: &Monitor,
) -> Result<Vec<Criteria>> {
    let network = layers.first();
    Load::of(network).counting(partitions)?;
    monitor.begin("Criteria", partitions.len());
    if let Some(covariates) = layers.covariates {
        let problem = Problem::new(network.view(), covariates, model)?;
        return map_largest_first(partitions, monitor, |partition| {
            let grid = problem.grid(partition)?;
            problem.criteria(&grid, &problem.fit_for_criteria(&grid, monitor)?, monitor)
        });
    }
    let fitter = Fitter::new(network, model);
    map_largest_first(partitions, monitor, |partition| {
        fitter.criteria(partition, &BlockCounts::views(network, partition)?)
    })
}

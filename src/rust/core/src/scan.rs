//! The main path: one embedding, then labels and criteria for each candidate k.

use crate::blockmodel::{BlockCounts, Criteria, Fitter, Model};
use crate::embedding::{Embedding, Method};
use crate::kmeans;
use crate::{Graph, Monitor, Partition, Result, Seed};
use rayon::prelude::*;

/// Spectral partitions of `graph`, one for each of `candidates`.
pub fn partitions(
    graph: &Graph,
    method: Method,
    candidates: &[usize],
    params: kmeans::Params,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Vec<Partition>> {
    let size = candidates.iter().copied().max().unwrap_or(1);
    if size == 1 {
        return Ok(vec![Partition::single(graph.nodes()); candidates.len()]);
    }
    let embedding = Embedding::new(graph, method, size, params.exact, seed.child(0), monitor)?;
    monitor.begin("Clustering", candidates.len());
    map_largest_first(candidates, monitor, |&k| {
        embedding.partition(k, params, seed.child(k), monitor)
    })
}

/// The criteria of each of `partitions`.
pub fn criteria(
    graph: &Graph,
    model: Model,
    partitions: &[Partition],
    monitor: &Monitor,
) -> Result<Vec<Criteria>> {
    monitor.begin("Criteria", partitions.len());
    let fitter = Fitter::new(graph, model);
    map_largest_first(partitions, monitor, |partition| {
        Ok(fitter.criteria(partition, &BlockCounts::new(graph, partition)?))
    })
}

/// A parallel map that starts from the back. Later candidates cost more, so this leaves the
/// short tasks to even out the threads at the end.
pub fn map_largest_first<T: Sync, R: Send>(
    items: &[T],
    monitor: &Monitor,
    map: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let run = |(index, item): (usize, &T)| {
        monitor.check()?;
        let result = map(item)?;
        monitor.advance();
        Ok((index, result))
    };
    let mut results =
        items.iter().enumerate().rev().par_bridge().map(run).collect::<Result<Vec<_>>>()?;
    results.sort_by_key(|result| result.0);
    Ok(results.into_iter().map(|result| result.1).collect())
}

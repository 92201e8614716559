//! Two-mode candidates in which each side has its own number of communities. Local moves only find
//! groups of rows that pair off with groups of columns.

use super::{Family, Input, Survey};
use crate::graph::network::Kind;
use crate::graph::{Links, Weighted};
use crate::model::blockmodel::x_log_y;
use crate::search::assortative::Pairs;
use crate::search::{Level, Mass};
use crate::select::polish::{polish, Degrees};
use crate::spectral::bethe::outliers;
use crate::spectral::eigen::Accuracy;
use crate::spectral::embedding::{Embedding, Method};
use crate::tuning::TUNING;
use crate::{Partition, Result, Seed};

/// Cuts both sides too finely, by singular vectors, and merges down from there.
pub(super) fn propose(input: &Input, _: &Survey, seed: Seed) -> Result<Vec<Family>> {
    let (network, monitor) = (&input.evidence.network, input.monitor);
    if !matches!(network.kind, Kind::TwoMode { .. }) {
        return Ok(Vec::new());
    }
    let pairs = outliers(
        network,
        network.nodes().min(TUNING.eigenvalues[0]),
        Accuracy::Glance,
        seed.child(0),
        monitor,
    )?;
    let count = pairs.values.len();
    if count < 2 {
        return Ok(Vec::new());
    }
    let embedding = Embedding::of(pairs, Method::Regularized, network.kind);
    let mut partition = embedding.partition_by(
        count,
        2 * count + TUNING.beyond_rank,
        input.kmeans,
        seed.child(1),
        monitor,
    )?;
    monitor.begin("Merging", 0);
    let mut path = Vec::new();
    while !network.shape(&partition)?.contains(&1) {
        monitor.advance();
        partition = polish(input, &partition, Degrees::Separate, seed.child(2).child(path.len()))?;
        let merged = partition.joined(&cheapest_merge(&input.level.coarsen(&partition)));
        path.push(std::mem::replace(&mut partition, merged).into());
    }
    Ok(path)
}

/// Joins the two communities of one side that the full model misses least, for their size.
fn cheapest_merge(level: &Level<Weighted>) -> Partition {
    let (masses, k) = (&level.masses, level.masses.len());
    let mut edges = vec![0.0; k * k];
    (0..k).for_each(|a| level.graph.links(a).for_each(|(b, w)| edges[a * k + b as usize] = w));
    let worth = |mass: Mass, edges: &dyn Fn(usize) -> f64| {
        let blocks = (0..k).map(|c| Pairs::between(&mass, &masses[c], edges(c)).loglik());
        blocks.sum::<f64>() + x_log_y(mass.nodes, mass.nodes)
    };
    let alone: Vec<f64> = (0..k).map(|a| worth(masses[a], &|c| edges[a * k + c])).collect();
    let gain = |(a, b): (usize, usize)| {
        let union = worth(masses[a] + masses[b], &|c| edges[a * k + c] + edges[b * k + c]);
        ((union - alone[a] - alone[b]) / masses[a].mixing(&masses[b]), a, b)
    };
    let pairs = (0..k).flat_map(|a| (0..a).map(move |b| (a, b)));
    let alike = pairs.filter(|&(a, b)| masses[a].is_row() == masses[b].is_row());
    let (_, a, b) = alike.map(gain).max_by(|x, y| x.0.total_cmp(&y.0)).expect("two of a side");
    Partition::new((0..k).map(|c| if c == a { b } else { c }))
}

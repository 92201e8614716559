//! The eigenpairs of largest magnitude of a scaled adjacency matrix, or its singular vectors.

mod block;
mod dense;
mod matrix;
mod operator;
mod params;
#[cfg(feature = "probes")]
pub mod probe;
mod product;
mod ritz;
mod subspace;

pub use operator::Operator;
pub use params::Accuracy;

use crate::error::{require, Error, Result};
use crate::{memory, Monitor, Seed};
use nalgebra::DMatrix;
use params::Params;
use rayon::prelude::*;

/// Eigenvectors hold at most this many numbers; the solver needs several times as much.
const MAX_ENTRIES: usize = 400_000_000;

/// Eigenvalues by falling magnitude, and a unit eigenvector for each; or singular values and their
/// left vectors.
#[derive(Debug, Clone)]
pub struct Eigenpairs {
    pub values: Vec<f64>,
    pub vectors: Vec<Vec<f64>>,
    /// The right singular vectors; empty for a symmetric matrix.
    pub right: Vec<Vec<f64>>,
}

impl Eigenpairs {
    pub fn truncate(&mut self, count: usize) {
        self.values.truncate(count);
        self.vectors.truncate(count);
        self.right.truncate(count);
    }

    /// Puts the pairs in falling order of `strength(value)`.
    fn sort_by_strength(&mut self, strength: impl Fn(f64) -> f64) {
        let mut pairs: Vec<_> = self.values.drain(..).zip(self.vectors.drain(..)).collect();
        pairs.sort_by(|a, b| strength(b.0).total_cmp(&strength(a.0)));
        (self.values, self.vectors) = pairs.into_iter().unzip();
    }
}

/// The `count` eigenpairs of largest |eigenvalue|, repeated eigenvalues included.
pub fn largest(
    operator: &Operator,
    count: usize,
    accuracy: Accuracy,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Eigenpairs> {
    let nodes = operator.nodes();
    require((1..=nodes).contains(&count), "Ask for between one eigenvector and one per node.")?;
    if nodes.saturating_mul(count) > MAX_ENTRIES {
        return Err(Error::TooLarge(format!(
            "{count} eigenvectors of {nodes} nodes need too much memory. Ask for at most {}.",
            MAX_ENTRIES / nodes
        )));
    }
    monitor.begin("Eigenvectors", 0);
    let params = Params::new(count, accuracy);
    let single = !matches!(accuracy, Accuracy::Exact | Accuracy::RoughBulk);
    // The solver's blocks, with the spares of their buffers; then the vectors of both sides.
    let block = (params.width(count) * if single { 4 } else { 8 }) as f64;
    let per_node = 8.0 * block + 16.0 * count as f64 + 64.0;
    let small = 64.0 * (3 * params.width(count)).max(96).pow(2) as f64;
    let remedy = "Lower `k`, use `cluster = \"multilevel\"` or select_k(), or free memory.";
    memory::require(
        &format!("Finding {count} eigenvectors"),
        nodes as f64 * per_node + small,
        remedy,
    )?;
    let found = if nodes <= 96.max(3 * params.width(count)) {
        all_pairs(operator.to_dense(), monitor)?
    } else if single {
        subspace::solve::<f32>(operator, &params, seed, monitor)?
    } else {
        subspace::solve::<f64>(operator, &params, seed, monitor)?
    };
    let (values, vectors) = found.into_iter().unzip();
    let mut pairs = Eigenpairs { values, vectors, right: Vec::new() };
    // The nudge puts the positive member of a bipartite pair first, whatever the rounding.
    pairs.sort_by_strength(|value| value.abs() + value * params.tolerance);
    pairs.truncate(count);
    // A fixed choice of sign keeps pictures from flipping between runs.
    pairs.vectors.par_iter_mut().for_each(|vector| {
        if vector.iter().map(|x| x * x * x).sum::<f64>() < 0.0 {
            vector.iter_mut().for_each(|x| *x = -*x);
        }
    });
    operator.add_right_vectors(&mut pairs);
    Ok(pairs)
}

fn all_pairs(matrix: DMatrix<f64>, monitor: &Monitor) -> Result<Vec<(f64, Vec<f64>)>> {
    let (values, vectors) = dense::symmetric_eigen(matrix, monitor)?;
    let columns = vectors.column_iter().map(|column| column.iter().copied().collect());
    Ok(values.into_iter().zip(columns).collect())
}

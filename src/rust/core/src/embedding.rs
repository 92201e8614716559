//! Nodes as points: the three spectral embeddings.

use crate::eigen::{self, Accuracy, Eigenpairs, Operator};
use crate::kmeans::{self, kmeans, Points};
use crate::{Graph, Monitor, Partition, Result, Seed};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Eigenvectors of `D^-1/2 A D^-1/2`.
    Spectral,
    /// Ratios of the eigenvectors of `A` to the first, clipped to `+-log N`.
    Score,
    /// Unit-length rows of the eigenvectors of `(D + tau)^-1/2 A (D + tau)^-1/2`, `tau` the mean
    /// degree.
    Regularized,
}

/// One decomposition, which serves every k up to its size.
pub struct Embedding {
    method: Method,
    pairs: Eigenpairs,
}

impl Embedding {
    pub fn new(
        graph: &Graph,
        method: Method,
        size: usize,
        exact: bool,
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<Self> {
        // SCORE divides by entries that may be tiny, which single precision would not survive.
        let (operator, shortcut) = match method {
            Method::Spectral => (Operator::laplacian(graph, 0.0), Accuracy::Fast),
            Method::Score => (Operator::adjacency(graph), Accuracy::RoughBulk),
            Method::Regularized => {
                (Operator::laplacian(graph, graph.mean_degree()), Accuracy::Fast)
            }
        };
        let accuracy = if exact { Accuracy::Exact } else { shortcut };
        let mut pairs = eigen::largest(&operator, size, accuracy, seed, monitor)?;
        if method == Method::Score {
            take_ratios(&mut pairs.vectors);
        }
        Ok(Embedding { method, pairs })
    }

    /// The rows of any eigenvectors, as they are.
    pub fn plain(pairs: Eigenpairs) -> Self {
        Embedding { method: Method::Spectral, pairs }
    }

    /// The rows of any eigenvectors, scaled to length 1.
    pub fn spherical(pairs: Eigenpairs) -> Self {
        Embedding { method: Method::Regularized, pairs }
    }

    pub fn values(&self) -> &[f64] {
        &self.pairs.values
    }

    /// Splits the nodes into `k` communities, by k-means on the first `k` columns, or on all if
    /// there are fewer.
    pub fn partition(
        &self,
        k: usize,
        params: kmeans::Params,
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<Partition> {
        if k == 1 {
            return Ok(Partition::single(self.pairs.vectors[0].len()));
        }
        Ok(kmeans(&self.points(k.min(self.pairs.vectors.len())), k, params, seed, monitor)?
            .partition)
    }

    fn points(&self, size: usize) -> Points {
        // SCORE's first column is constant.
        let columns = &self.pairs.vectors[usize::from(self.method == Method::Score)..size];
        Points::from_columns(columns, self.row_scales(size).as_deref())
    }

    /// The columns of the whole embedding.
    pub fn into_columns(self) -> Vec<Vec<f64>> {
        let scales = self.row_scales(self.pairs.values.len());
        let mut columns = self.pairs.vectors;
        if let Some(scales) = scales {
            columns.iter_mut().for_each(|column| {
                column.iter_mut().zip(&scales).for_each(|(x, scale)| *x *= scale)
            });
        }
        columns
    }

    fn row_scales(&self, k: usize) -> Option<Vec<f64>> {
        (self.method == Method::Regularized).then(|| {
            let mut squares = vec![0.0; self.pairs.vectors[0].len()];
            for column in &self.pairs.vectors[..k] {
                squares.iter_mut().zip(column).for_each(|(sum, x)| *sum += x * x);
            }
            // Rows of a component that no eigenvector reaches hold rounding noise: leave them at 0.
            squares.iter().map(|&sum| if sum > 1e-18 { sum.sqrt().recip() } else { 0.0 }).collect()
        })
    }
}

/// SCORE's matrix `(1, v_2 / v_1, ..., v_k / v_1)`.
fn take_ratios(vectors: &mut [Vec<f64>]) {
    let (first, rest) = vectors.split_first_mut().expect("at least one eigenvector");
    let limit = (first.len() as f64).ln();
    // The first eigenvector is 0 outside its own component; the floor keeps noise over noise near
    // 0.
    const FLOOR: f64 = 1e-9;
    for vector in rest {
        vector
            .iter_mut()
            .zip(&*first)
            .for_each(|(x, base)| *x = (*x / base.abs().max(FLOOR)).clamp(-limit, limit));
    }
    first.fill(1.0);
}

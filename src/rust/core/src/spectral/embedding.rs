//! Nodes as points: the three spectral embeddings.

use crate::graph::network::Kind;
use crate::spectral::eigen::{self, Accuracy, Eigenpairs, Operator};
use crate::spectral::kmeans::{self, kmeans, Points};
use crate::{Monitor, Network, Partition, Result, Seed};
use std::ops::Range;

/// With arcs or two modes, singular vectors take the place of eigenvectors.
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
    kind: Kind,
    pairs: Eigenpairs,
}

impl Embedding {
    pub fn new(
        network: &Network,
        method: Method,
        size: usize,
        exact: bool,
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<Self> {
        let symmetric = network.kind == Kind::Undirected;
        // SCORE divides by entries that may be tiny, which single precision would not survive.
        let (operator, shortcut) = match method {
            Method::Score => (Operator::adjacency(network), Accuracy::RoughBulk),
            Method::Spectral if symmetric => {
                (Operator::laplacian(network, |_| 0.0), Accuracy::Fast)
            }
            // Senders and receivers fall into many small components, which would take every vector.
            _ => (Operator::laplacian(network, mean_degree), Accuracy::Fast),
        };
        let accuracy = if exact { Accuracy::Exact } else { shortcut };
        let mut pairs = eigen::largest(&operator, size, accuracy, seed, monitor)?;
        if method == Method::Score {
            take_ratios(&mut pairs.vectors);
            take_ratios(&mut pairs.right);
        }
        Ok(Embedding::of(pairs, method, network.kind))
    }

    /// The rows of any vectors: as they are, or if `Regularized` scaled to length 1.
    pub fn of(pairs: Eigenpairs, method: Method, kind: Kind) -> Self {
        Embedding { method, kind, pairs }
    }

    pub fn values(&self) -> &[f64] {
        &self.pairs.values
    }

    /// Splits the nodes, or each side, into `k` communities, by k-means on the first `k` columns,
    /// or on all if there are fewer.
    pub fn partition(
        &self,
        k: usize,
        params: kmeans::Params,
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<Partition> {
        self.partition_by(k.min(self.pairs.vectors.len()), k, params, seed, monitor)
    }

    /// The same on the first `size` columns. A side with fewer than `k` nodes gets one each.
    pub fn partition_by(
        &self,
        size: usize,
        k: usize,
        params: kmeans::Params,
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<Partition> {
        let nodes = self.pairs.vectors[0].len();
        let split = |part: Range<usize>, points: &dyn Fn(Range<usize>) -> Points| match k {
            1 => Ok(Partition::single(part.len())),
            _ => kmeans(&points(part.clone()), k.min(part.len()), params, seed, monitor)
                .map(|solution| solution.partition),
        };
        let singular = |halves: &[&[Vec<f64>]], part: Range<usize>| {
            let half = |vectors: &&[Vec<f64>]| self.singular_columns(vectors, size, part.clone());
            Points::from_columns(&halves.iter().flat_map(half).collect::<Vec<_>>(), None)
        };
        let (left, right) = (&self.pairs.vectors[..], &self.pairs.right[..]);
        match self.kind {
            Kind::Undirected => split(0..nodes, &|_| {
                let columns = &left[self.first_column()..size];
                Points::from_columns(columns, self.row_scales(columns).as_deref())
            }),
            Kind::Directed => split(0..nodes, &|part| singular(&[left, right], part)),
            Kind::TwoMode { rows } => {
                let first = split(0..rows, &|part| singular(&[left], part))?;
                let second = split(rows..nodes, &|part| singular(&[right], part))?;
                let shifted = second.labels().iter().map(|label| label + first.k() as u32);
                Ok(Partition::from_labels(first.labels().iter().copied().chain(shifted).collect()))
            }
        }
    }

    /// SCORE's first column is constant.
    fn first_column(&self) -> usize {
        usize::from(self.method == Method::Score)
    }

    /// The first `size` vectors, each weighed by its value. Blocks often have a lower rank than they
    /// have communities, and at full weight the surplus vectors' noise would drown the rest.
    fn singular_columns(
        &self,
        vectors: &[Vec<f64>],
        size: usize,
        part: Range<usize>,
    ) -> Vec<Vec<f64>> {
        let values = self.values();
        let column = |j: usize| {
            let weight = values[j] / values[0];
            vectors[j][part.clone()].iter().map(|x| weight * x).collect()
        };
        self.scaled((self.first_column()..size).map(column).collect())
    }

    /// The columns of the whole embedding: for arcs, the left vectors and then the right ones.
    pub fn into_columns(mut self) -> Vec<Vec<f64>> {
        let halves = [&mut self.pairs.vectors, &mut self.pairs.right].map(std::mem::take);
        let [mut left, right] = halves.map(|columns| self.scaled(columns));
        match self.kind {
            Kind::TwoMode { rows } => {
                left.iter_mut().zip(right).for_each(|(u, v)| u[rows..].copy_from_slice(&v[rows..]))
            }
            _ => left.extend(right),
        }
        left
    }

    fn scaled(&self, mut columns: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
        if let Some(scales) = self.row_scales(&columns) {
            for column in &mut columns {
                column.iter_mut().zip(&scales).for_each(|(x, scale)| *x *= scale);
            }
        }
        columns
    }

    fn row_scales(&self, columns: &[Vec<f64>]) -> Option<Vec<f64>> {
        let first = columns.first().filter(|_| self.method == Method::Regularized)?;
        let mut squares = vec![0.0; first.len()];
        for column in columns {
            squares.iter_mut().zip(column).for_each(|(sum, x)| *sum += x * x);
        }
        // Rows of a component that no eigenvector reaches hold rounding noise: leave them at 0.
        Some(
            squares.iter().map(|&sum| if sum > 1e-18 { sum.sqrt().recip() } else { 0.0 }).collect(),
        )
    }
}

/// Among the nodes that have an edge on this side.
fn mean_degree(degrees: &[f64]) -> f64 {
    degrees.iter().sum::<f64>() / degrees.iter().filter(|&&degree| degree > 0.0).count() as f64
}

/// SCORE's matrix `(1, v_2 / v_1, ..., v_k / v_1)`.
fn take_ratios(vectors: &mut [Vec<f64>]) {
    let Some((first, rest)) = vectors.split_first_mut() else { return };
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

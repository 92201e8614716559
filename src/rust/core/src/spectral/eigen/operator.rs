//! The matrices whose eigenvectors embed a network.

use super::block::Block;
use super::product::Product;
use super::Eigenpairs;
use crate::graph::network::{Kind, Network};
use crate::graph::{Arcs, Links};
use nalgebra::DMatrix;
use rayon::prelude::*;

/// `B = S A R`, for the adjacency matrix `A` and positive diagonals `S` and `R`. For an undirected
/// network `R = S`, and the operator is `B`. Otherwise it is `B B'`, whose eigenvectors are the
/// left singular vectors of `B`.
pub struct Operator<'a> {
    pub(super) senders: Half<'a>,
    pub(super) receivers: Option<Half<'a>>,
}

/// The rows of `A` with `S`, or its columns with `R`.
pub(super) struct Half<'a> {
    pub arcs: Arcs<'a>,
    pub scale: Vec<f64>,
}

/// What the entries of an operator reveal about its spectrum.
pub(super) struct Outline {
    /// No eigenvalue is larger in magnitude.
    pub bound: f64,
    /// The root mean square of the eigenvalues.
    pub typical: f64,
    /// Where the spectrum would end if the edges were independent noise.
    pub bulk_edge: f64,
}

impl<'a> Operator<'a> {
    fn new(network: &'a Network, scale: impl Fn(&Arcs) -> Vec<f64>) -> Self {
        let half = |arcs| Half { scale: scale(&arcs), arcs };
        let [senders, receivers] = network.halves();
        let receivers = (network.kind != Kind::Undirected).then(|| half(receivers));
        Operator { senders: half(senders), receivers }
    }

    /// `A`.
    pub fn adjacency(network: &'a Network) -> Self {
        Operator::new(network, |arcs| vec![1.0; arcs.nodes()])
    }

    /// `(D + tau)^-1/2 A (D + tau)^-1/2`, with `tau` a function of the degrees on that side; the
    /// paper's Laplacian has `tau = 0`.
    pub fn laplacian(network: &'a Network, tau: impl Fn(&[f64]) -> f64) -> Self {
        Operator::new(network, |arcs| {
            let degrees = arcs.strengths();
            let tau = tau(&degrees);
            degrees
                .iter()
                .map(|d| if d + tau > 0.0 { (d + tau).sqrt().recip() } else { 1.0 })
                .collect()
        })
    }

    pub fn nodes(&self) -> usize {
        self.senders.arcs.nodes()
    }

    fn other_half(&self) -> &Half<'a> {
        self.receivers.as_ref().unwrap_or(&self.senders)
    }

    pub fn to_dense(&self) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(self.nodes(), self.nodes());
        for i in 0..self.nodes() {
            for (j, weight) in self.senders.arcs.links(i).map(|(j, w)| (j as usize, w)) {
                matrix[(i, j)] = self.senders.scale[i] * self.other_half().scale[j] * weight;
            }
        }
        match self.receivers {
            Some(_) => &matrix * matrix.transpose(),
            None => matrix,
        }
    }

    pub(super) fn outline(&self) -> Outline {
        let rows = self.senders.energies(self.other_half());
        let Some(receivers) = &self.receivers else {
            let typical = (rows.total / self.nodes() as f64).sqrt();
            return Outline { bound: rows.bound.sqrt(), typical, bulk_edge: 2.0 * rows.radius };
        };
        let bulk_edge = (rows.radius + receivers.energies(&self.senders).radius).powi(2);
        Outline { bound: rows.bound, typical: bulk_edge / 3.0, bulk_edge }
    }

    /// Turns eigenpairs of `B B'` into singular triplets. Beyond the rank, they are all 0.
    pub(super) fn add_right_vectors(&self, pairs: &mut Eigenpairs) {
        let Some(Half { arcs, scale }) = &self.receivers else { return };
        let floor = 1e-9 * pairs.values[0];
        for (value, vector) in pairs.values.iter_mut().zip(&mut pairs.vectors) {
            *value = if *value > floor { value.sqrt() } else { 0.0 };
            // Nodes that send nothing hold only rounding noise, which scaling would blow up.
            let silent = |node| *value == 0.0 || self.senders.arcs.graph.degree(node) == 0;
            (0..vector.len()).filter(|&node| silent(node)).for_each(|node| vector[node] = 0.0);
        }
        let [mut source, mut image] =
            [(); 2].map(|_| Block::zeros(self.nodes(), pairs.values.len()));
        source.update_rows(|i, row| {
            for ((x, vector), value) in row.iter_mut().zip(&pairs.vectors).zip(&pairs.values) {
                *x = self.senders.scale[i] * vector[i] / value.max(f64::MIN_POSITIVE);
            }
        });
        Product { graph: arcs, weights: scale, gain: 1.0, carry: 0.0, source: &source }
            .write_to(&mut image);
        drop(source);
        pairs.right = (0..image.columns).into_par_iter().map(|j| image.column(j)).collect();
    }
}

/// Of the squared entries of `B`, row by row.
struct Energies {
    total: f64,
    /// The root of a row's sum, as an entry sees it.
    radius: f64,
    /// The largest row sum of `S^2 A R^2 A'`, which bounds the squared singular values.
    bound: f64,
}

impl Half<'_> {
    fn energies(&self, other: &Half) -> Energies {
        let weights: Vec<[f32; 2]> = (other.scale.iter().zip(other.arcs.strengths()))
            .map(|(s, degree)| [(s * s) as f32, (s.powi(2) * degree) as f32])
            .collect();
        let rows: Vec<[f64; 2]> = (0..self.arcs.nodes())
            .into_par_iter()
            .with_min_len(1024)
            .map(|i| {
                let sums = self.arcs.links(i).fold([0.0; 2], |sum, (j, weight)| {
                    let [square, row_sum] = weights[j as usize].map(f64::from);
                    [sum[0] + weight * weight * square, sum[1] + weight * row_sum]
                });
                sums.map(|sum| sum * self.scale[i].powi(2))
            })
            .collect();
        let total: f64 = rows.iter().map(|row| row[0]).sum();
        let squares: f64 = rows.iter().map(|row| row[0] * row[0]).sum();
        let bound = rows.iter().map(|row| row[1]).fold(0.0, f64::max);
        Energies { total, radius: (squares / total).sqrt(), bound }
    }
}

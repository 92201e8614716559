//! What each layer shows of the leading vectors of a joint spectrum.

use super::operator::{scaled, Residuals};
use super::product::LANES;
use super::solve::{products, symmetric_eigen};
use super::Spectrum;
use crate::special::argmax;
use nalgebra::DMatrix;

/// The least that a layer counts for in the pooled network, so that no node comes loose.
const LEAST_CONTRAST: f64 = 1.0 / 16.0;
/// A layer that shows less than this share of what another does may be noise.
const UNEVEN: f64 = 0.5;

pub(super) struct Shown {
    /// For each layer, its residuals between every two vectors, for each of its edges.
    tables: Vec<DMatrix<f64>>,
    /// Each layer's edges, times its weight.
    edges: Vec<f64>,
    /// The layer that shows most.
    lead: usize,
    /// With two modes a vector's sign means nothing, so that layer says what favour is.
    two_mode: bool,
}

impl Shown {
    pub fn new(spectrum: &Spectrum, layers: &[Residuals]) -> Self {
        let sides = &spectrum.sides;
        let [left, right] =
            [0, sides.len() - 1].map(|at| [scaled(&sides[at].block[0], &sides[at].scales)]);
        let size = spectrum.outliers().clamp(1, LANES);
        let table = |layer: &Residuals| {
            let mut image = [vec![[0.0; LANES]; right[0].len()]];
            layer.add(0, &right[0], 1.0, &mut image[0]);
            let table = products(&left, &image);
            DMatrix::from_fn(size, size, |i, j| table[(i, j)] / layer.total)
        };
        let edges: Vec<f64> = layers.iter().map(|layer| layer.own_weight * layer.total).collect();
        let tables: Vec<_> = layers.iter().map(table).collect();
        let lead = argmax(tables.iter().zip(&edges).map(|(table, m)| m * dot(table, table)));
        Shown { tables, edges, lead, two_mode: sides.len() > 1 }
    }

    /// The length of each table, and the greatest.
    fn lengths(&self) -> (Vec<f64>, f64) {
        let lengths: Vec<f64> = self.tables.iter().map(|table| dot(table, table).sqrt()).collect();
        let top = lengths.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        (lengths, top)
    }

    pub fn is_uneven(&self) -> bool {
        let (lengths, top) = self.lengths();
        lengths.iter().any(|&length| length < UNEVEN * top)
    }

    /// How far a table runs along that of the layer that shows most.
    fn along(&self, table: &DMatrix<f64>) -> f64 {
        let lead = &self.tables[self.lead];
        dot(table, lead) / dot(lead, lead).sqrt().max(f64::MIN_POSITIVE)
    }

    /// Each layer counts by the length of its table, and in the sum by how far that runs along the
    /// leading one. So layers that would cancel add up.
    pub fn weigh(&self, layers: &mut [Residuals]) {
        let (lengths, top) = self.lengths();
        for ((layer, table), length) in layers.iter_mut().zip(&self.tables).zip(&lengths) {
            layer.weight = layer.own_weight * (length / top).max(LEAST_CONTRAST).powi(2);
            layer.factor = layer.own_weight * self.along(table) / top;
        }
    }

    /// The length of the part of a table in which nodes that are alike favour each other.
    fn favour(&self, table: &DMatrix<f64>) -> f64 {
        if self.two_mode {
            return self.along(table).max(0.0);
        }
        symmetric_eigen(table).0.iter().map(|x| x.max(0.0).powi(2)).sum::<f64>().sqrt()
    }

    /// The `contrasts` and the `loss` of a [`Spectrum`].
    pub fn contrasts(&self) -> (Vec<f64>, f64) {
        let (lengths, top) = self.lengths();
        let contrast = |table| (self.favour(table) / top).max(LEAST_CONTRAST);
        let contrasts: Vec<f64> = self.tables.iter().map(contrast).collect();
        let layers = || self.edges.iter().zip(&contrasts).zip(&self.tables);
        let size = self.tables[0].nrows();
        let sum = DMatrix::from_fn(size, size, |i, j| {
            layers().map(|((m, c), t)| m * c * t[(i, j)]).sum()
        });
        // The pooled network also shows groups that avoid themselves, as one layer would.
        let kept = dot(&sum, &sum) / layers().map(|((m, c), _)| m * c * c).sum::<f64>();
        let all: f64 = self.edges.iter().zip(lengths).map(|(m, length)| m * length * length).sum();
        (contrasts, (all - kept) / all.max(f64::MIN_POSITIVE))
    }
}

fn dot(x: &DMatrix<f64>, y: &DMatrix<f64>) -> f64 {
    x.as_slice().iter().zip(y.as_slice()).map(|(x, y)| x * y).sum()
}

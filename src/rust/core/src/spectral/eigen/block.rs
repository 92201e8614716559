//! Tall, thin matrices stored by row, so that one cache line serves many vectors.

use crate::buffer::Buffer;
use crate::Seed;
use nalgebra::DMatrix;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2, NdFloat};
use rand::Rng;
use rayon::prelude::*;
use std::ops::Range;

/// Rows are padded with zeros to a multiple of this.
pub(super) const LANES: usize = 8;

/// The solver's working precision.
pub(super) trait Real: NdFloat + bytemuck::Pod {
    fn narrow(value: f64) -> Self;
    fn widen(self) -> f64;
}

impl Real for f32 {
    fn narrow(value: f64) -> f32 {
        value as f32
    }
    fn widen(self) -> f64 {
        f64::from(self)
    }
}

impl Real for f64 {
    fn narrow(value: f64) -> f64 {
        value
    }
    fn widen(self) -> f64 {
        self
    }
}

pub(super) struct Block<T> {
    pub data: Buffer<T>,
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
}

impl<T: Real> Block<T> {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let stride = columns.next_multiple_of(LANES);
        Block { data: Buffer::zeros(rows * stride), rows, columns, stride }
    }

    /// Rows per task. It ignores the thread count, so that sums add up in one fixed order.
    fn chunk_rows(&self) -> usize {
        self.rows.div_ceil(4).clamp(64, 512)
    }

    /// Calls `update(rows, values)` on each run of rows, in parallel.
    pub fn update_chunks(&mut self, update: impl Fn(Range<usize>, &mut [T]) + Sync) {
        let (chunk, stride) = (self.chunk_rows(), self.stride);
        self.data.par_chunks_mut(chunk * stride).with_max_len(4).enumerate().for_each(
            |(index, values)| {
                update(index * chunk..index * chunk + values.len() / stride, values);
            },
        );
    }

    /// Calls `update(row, values)` on each row, in parallel.
    pub fn update_rows(&mut self, update: impl Fn(usize, &mut [T]) + Sync) {
        let (stride, columns) = (self.stride, self.columns);
        self.update_chunks(|rows, values| {
            rows.zip(values.chunks_exact_mut(stride))
                .for_each(|(i, row)| update(i, &mut row[..columns]));
        });
    }

    fn map_chunks<R: Send>(&self, map: impl Fn(Range<usize>) -> R + Sync) -> Vec<R> {
        let chunk = self.chunk_rows();
        let indices = (0..self.rows.div_ceil(chunk)).into_par_iter();
        indices.map(|index| map(index * chunk..self.rows.min((index + 1) * chunk))).collect()
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[T] {
        &self.data[row * self.stride..][..self.columns]
    }

    fn view(&self, rows: Range<usize>) -> ArrayView2<'_, T> {
        let values = &self.data[rows.start * self.stride..rows.end * self.stride];
        ArrayView2::from_shape((rows.len(), self.stride), values).expect("whole rows")
    }

    /// The listed columns of each block, side by side.
    pub fn gather(parts: &[(&Block<T>, Vec<usize>)]) -> Self {
        let mut joined = Block::zeros(parts[0].0.rows, parts.iter().map(|part| part.1.len()).sum());
        joined.update_rows(|i, mut row| {
            for (block, columns) in parts {
                let source = block.row(i);
                row.iter_mut().zip(columns).for_each(|(target, &column)| *target = source[column]);
                row = &mut row[columns.len()..];
            }
        });
        joined
    }

    /// Adds uniform noise of the given amplitude to each column.
    pub fn add_noise(&mut self, amplitudes: &[f64], seed: Seed) {
        let stride = self.stride;
        self.update_chunks(|rows, values| {
            let mut generator = seed.child(rows.start).generator();
            for row in values.chunks_exact_mut(stride) {
                for (value, amplitude) in row.iter_mut().zip(amplitudes) {
                    *value += T::narrow(amplitude * (2.0 * generator.random::<f64>() - 1.0));
                }
            }
        });
    }

    /// `self' other`.
    pub fn inner(&self, other: &Block<T>) -> DMatrix<f64> {
        let parts = self.map_chunks(|rows| self.view(rows.clone()).t().dot(&other.view(rows)));
        let mut total = Array2::<f64>::zeros((self.stride, other.stride));
        parts.iter().for_each(|part| total.zip_mut_with(part, |sum, value| *sum += value.widen()));
        DMatrix::from_fn(self.columns, other.columns, |i, j| total[(i, j)])
    }

    /// `self += source weights`.
    pub fn add_product(&mut self, source: &Block<T>, weights: &DMatrix<f64>) {
        let weights = padded(weights, source.stride, self.stride);
        let stride = self.stride;
        self.update_chunks(|rows, values| {
            let mut target =
                ArrayViewMut2::from_shape((rows.len(), stride), values).expect("whole rows");
            general_mat_mul(T::one(), &source.view(rows), &weights, T::one(), &mut target);
        });
    }

    /// `self = self weights`, for square `weights`.
    pub fn transform(&mut self, weights: &DMatrix<f64>) {
        let stride = self.stride;
        let weights = padded(weights, stride, stride);
        self.update_chunks(|rows, values| {
            let mut target =
                ArrayViewMut2::from_shape((rows.len(), stride), values).expect("whole rows");
            general_mat_mul(T::one(), &target.to_owned(), &weights, T::zero(), &mut target);
        });
    }

    /// Removes from each column its part in the span of the orthonormal `basis`.
    pub fn project_out(&mut self, basis: Option<&Block<T>>) {
        if let Some(basis) = basis {
            self.add_product(basis, &-basis.inner(self));
        }
    }

    pub fn column_norms(&self) -> Vec<f64> {
        let parts = self.map_chunks(|rows| {
            let mut sums = vec![T::zero(); self.columns];
            rows.for_each(|i| sums.iter_mut().zip(self.row(i)).for_each(|(sum, &x)| *sum += x * x));
            sums
        });
        (0..self.columns)
            .map(|j| parts.iter().map(|sums| sums[j].widen()).sum::<f64>().sqrt())
            .collect()
    }

    pub fn column(&self, column: usize) -> Vec<f64> {
        self.data[column..].iter().step_by(self.stride).map(|x| x.widen()).collect()
    }
}

fn padded<T: Real>(weights: &DMatrix<f64>, rows: usize, columns: usize) -> Array2<T> {
    Array2::from_shape_fn((rows, columns), |index| {
        weights.get(index).map_or(T::zero(), |&w| T::narrow(w))
    })
}

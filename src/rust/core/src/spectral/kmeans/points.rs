//! Points laid out for vector instructions.

use crate::buffer::Buffer;
use crate::random::Generator;
use crate::Seed;
use rand::Rng;

/// Points per tile: two AVX2 registers, or four NEON ones.
pub(super) const TILE: usize = 16;
pub(super) type Lanes = [f32; TILE];
const MAX_ROW_COPIES: usize = 5000;

/// Centred points in single precision. A tile holds, for 16 points, each coordinate in turn
/// and then the squared norms. Spare places in the last tile have weight 0.
pub struct Points {
    data: Buffer<f32>,
    /// The same points as padded rows, if they are few enough for both copies to stay in the cache.
    rows: Vec<f32>,
    len: usize,
    dimension: usize,
    /// How many points each stands for, in a sample.
    weights: Option<Vec<f32>>,
    /// The weighted sum of squared norms.
    total: f64,
}

impl Points {
    /// Point i is `row_scales[i]` times row i of `columns`.
    pub fn from_columns(columns: &[Vec<f64>], row_scales: Option<&[f64]>) -> Self {
        let len = columns[0].len();
        let scale = |i: usize| row_scales.map_or(1.0, |scales| scales[i]);
        // Any shift near the mean keeps the digits that distances need; a thinned one is enough.
        let thinned = (0..len).step_by(len.div_ceil(1000));
        let mean = |column: &Vec<f64>| {
            thinned.clone().map(|i| column[i] * scale(i)).sum::<f64>() / thinned.len() as f64
        };
        let means: Vec<f64> = columns.iter().map(mean).collect();
        Points::build(len, columns.len(), None, |first, axis, lanes| {
            for (i, (lane, x)) in lanes.iter_mut().zip(&columns[axis][first..]).enumerate() {
                *lane = (x * scale(first + i) - means[axis]) as f32;
            }
        })
    }

    /// `fill(first, axis, lanes)` writes one coordinate of the points from `first` on.
    fn build(
        len: usize,
        dimension: usize,
        weights: Option<Vec<f32>>,
        fill: impl Fn(usize, usize, &mut [f32]),
    ) -> Self {
        let mut data = Buffer::zeros(len.div_ceil(TILE) * (dimension + 1) * TILE);
        let mut total = 0.0;
        for (index, tile) in data.chunks_exact_mut((dimension + 1) * TILE).enumerate() {
            let first = index * TILE;
            let (coordinates, norms) = tile.split_at_mut(dimension * TILE);
            let mut squares = [0.0f64; TILE];
            for (axis, lanes) in coordinates.chunks_exact_mut(TILE).enumerate() {
                fill(first, axis, &mut lanes[..TILE.min(len - first)]);
                squares.iter_mut().zip(lanes).for_each(|(sum, x)| *sum += f64::from(*x).powi(2));
            }
            norms.iter_mut().zip(squares).for_each(|(norm, square)| *norm = square as f32);
            total += match &weights {
                Some(weights) => squares
                    .iter()
                    .zip(&weights[first..])
                    .map(|(square, &w)| square * f64::from(w))
                    .sum::<f64>(),
                None => squares.iter().sum(),
            };
        }
        let mut points = Points { data, rows: Vec::new(), len, dimension, weights, total };
        if len <= MAX_ROW_COPIES {
            let stride = dimension.next_multiple_of(8);
            let mut rows = vec![0.0; len * stride];
            rows.chunks_exact_mut(stride)
                .enumerate()
                .for_each(|(point, row)| points.read(point, row));
            points.rows = rows;
        }
        points
    }

    /// About `size` weighted points. Half the chance goes by squared norm, so that a small,
    /// distant community is not missed.
    pub(super) fn sample(&self, size: usize, seed: Seed) -> Points {
        let mut generator: Generator = seed.generator();
        let base = 0.5 * size as f32 / self.len as f32;
        let per_norm = if self.total > 0.0 { (0.5 * size as f64 / self.total) as f32 } else { 0.0 };
        let (mut chosen, mut weights) = (Vec::new(), Vec::new());
        for index in 0..self.tiles() {
            for (i, norm) in (index * TILE..self.len).zip(self.tile(index).1) {
                let chance = (base + per_norm * norm).min(1.0);
                if generator.random::<f32>() < chance {
                    chosen.push(i);
                    weights.push(chance.recip());
                }
            }
        }
        Points::build(chosen.len(), self.dimension, Some(weights), |first, axis, lanes| {
            for (lane, &i) in lanes.iter_mut().zip(&chosen[first..]) {
                *lane = self.tile(i / TILE).0[axis][i % TILE];
            }
        })
    }

    pub fn count(&self) -> usize {
        self.len
    }

    pub(super) fn dimension(&self) -> usize {
        self.dimension
    }

    pub(super) fn total(&self) -> f64 {
        self.total
    }

    pub(super) fn weights(&self) -> Option<&[f32]> {
        self.weights.as_deref()
    }

    #[inline(always)]
    pub(super) fn weight(&self, point: usize) -> f32 {
        self.weights.as_ref().map_or(1.0, |weights| weights[point])
    }

    pub(super) fn tiles(&self) -> usize {
        self.len.div_ceil(TILE)
    }

    /// The coordinates and the squared norms of a tile.
    #[inline(always)]
    pub(super) fn tile(&self, index: usize) -> (&[Lanes], &Lanes) {
        let size = (self.dimension + 1) * TILE;
        let rows: &[Lanes] = bytemuck::cast_slice(&self.data[index * size..][..size]);
        (&rows[..self.dimension], &rows[self.dimension])
    }

    /// A point as a row as long as `scratch`, whose padding must be 0.
    #[inline(always)]
    pub(super) fn row<'a>(&'a self, point: usize, scratch: &'a mut [f32]) -> &'a [f32] {
        if self.rows.is_empty() {
            self.read(point, scratch);
            return scratch;
        }
        &self.rows[point * scratch.len()..][..scratch.len()]
    }

    /// Copies a point to the front of `target`.
    #[inline(always)]
    pub(super) fn read(&self, point: usize, target: &mut [f32]) {
        target
            .iter_mut()
            .zip(self.tile(point / TILE).0)
            .for_each(|(x, lanes)| *x = lanes[point % TILE]);
    }
}

//! The hot kernel: distances from a tile of points to every centre.

use super::points::{Lanes, TILE};
use crate::simd::mul_add;

/// What a centre's squared distances are multiplied by, for a point that joins and one that leaves.
pub(super) type Factors = [f32; 2];
pub(super) const PLAIN: Factors = [1.0; 2];

#[derive(Clone)]
pub(super) struct Centres {
    /// One row of `stride` numbers per centre, padded with zeros.
    pub coordinates: Vec<f32>,
    pub stride: usize,
    pub half_norms: Vec<f32>,
    pub factors: Vec<Factors>,
}

/// For each point of a tile, the cheapest cluster to join other than its own.
#[derive(Debug, PartialEq)]
pub(super) struct Nearest {
    pub labels: [u32; TILE],
    /// A bit per point: whether joining costs less than leaving saves.
    pub cheaper: u32,
}

impl Centres {
    pub fn zeros(k: usize, dimension: usize) -> Self {
        let stride = dimension.next_multiple_of(8);
        Centres {
            coordinates: vec![0.0; k * stride],
            stride,
            half_norms: vec![0.0; k],
            factors: vec![PLAIN; k],
        }
    }

    pub fn k(&self) -> usize {
        self.factors.len()
    }

    #[inline(always)]
    pub fn get(&self, label: usize) -> &[f32] {
        &self.coordinates[label * self.stride..][..self.stride]
    }

    /// Changes a centre through `write`.
    #[inline(always)]
    pub fn set(&mut self, label: usize, factors: Factors, write: impl FnOnce(&mut [f32])) {
        let centre = &mut self.coordinates[label * self.stride..][..self.stride];
        write(centre);
        self.half_norms[label] = 0.5 * sum_over(centre, centre, |x, _| x * x);
        self.factors[label] = factors;
    }

    /// `own` holds each point's label, or a number that is no label.
    #[inline(always)]
    pub fn nearest<const FUSED: bool>(
        &self,
        tile: (&[Lanes], &Lanes),
        own: &[u32; TILE],
    ) -> Nearest {
        #[cfg(target_arch = "x86_64")]
        if FUSED {
            // SAFETY: on this architecture, `dispatch!` sets FUSED only after detecting AVX2 and
            // FMA.
            return unsafe { super::avx2::nearest(self, tile, own) };
        }
        #[cfg(target_arch = "aarch64")]
        if FUSED {
            return super::neon::nearest(self, tile, own);
        }
        let (mut savings, mut costs, mut labels) = ([0.0; TILE], [f32::INFINITY; TILE], [0; TILE]);
        for (label, &[joining, leaving]) in (0..).zip(&self.factors) {
            let distances = self.half_distances::<FUSED>(label as usize, tile);
            for lane in 0..TILE {
                let mine = own[lane] == label;
                let cost = distances[lane] * joining;
                let better = !mine & (cost < costs[lane]);
                savings[lane] = if mine { distances[lane] * leaving } else { savings[lane] };
                costs[lane] = if better { cost } else { costs[lane] };
                labels[lane] = if better { label } else { labels[lane] };
            }
        }
        let cheaper = (0..TILE).map(|lane| u32::from(costs[lane] < savings[lane]) << lane).sum();
        Nearest { labels, cheaper }
    }

    /// Half the squared distances from a tile to one centre.
    #[inline(always)]
    pub fn half_distances<const FUSED: bool>(
        &self,
        label: usize,
        (coordinates, norms): (&[Lanes], &Lanes),
    ) -> Lanes {
        let mut sums: Lanes =
            std::array::from_fn(|lane| 0.5 * norms[lane] + self.half_norms[label]);
        for (lanes, &centre) in coordinates.iter().zip(self.get(label)) {
            for lane in 0..TILE {
                sums[lane] = mul_add::<f32, FUSED>(-centre, lanes[lane], sums[lane]);
            }
        }
        sums
    }
}

/// The sum of `term` over two padded rows, in eight independent lanes.
#[inline(always)]
pub(super) fn sum_over(a: &[f32], b: &[f32], term: impl Fn(f32, f32) -> f32) -> f32 {
    let mut sums = [0.0; 8];
    for (a, b) in a.chunks_exact(8).zip(b.chunks_exact(8)) {
        for lane in 0..8 {
            sums[lane] += term(a[lane], b[lane]);
        }
    }
    ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::dispatch;
    use crate::spectral::kmeans::Points;
    use rand::Rng;

    fn search<const FUSED: bool>(centres: &Centres, points: &Points, own: &[u32; TILE]) -> Nearest {
        centres.nearest::<FUSED>(points.tile(0), own)
    }

    dispatch!(
        fn fastest(centres: &Centres, points: &Points, own: &[u32; TILE])
            -> Nearest = search
    );

    #[test]
    fn the_fastest_kernel_agrees_with_the_portable_one() {
        let mut generator = crate::Seed(1).generator();
        for k in 2..25 {
            let dimension = generator.random_range(1..20);
            let columns: Vec<Vec<f64>> =
                (0..dimension).map(|_| (0..TILE).map(|_| generator.random()).collect()).collect();
            let points = Points::from_columns(&columns, None);
            let mut centres = Centres::zeros(k, dimension);
            for label in 0..k {
                centres.set(label, generator.random(), |centre| {
                    centre[..dimension].fill_with(|| generator.random())
                });
            }
            let own = std::array::from_fn(|_| generator.random_range(0..k as u32));
            assert_eq!(fastest(&centres, &points, &own), search::<false>(&centres, &points, &own));
        }
    }
}

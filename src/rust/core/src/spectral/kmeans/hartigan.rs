//! Hartigan's local search: move one point at a time, whenever that lowers the objective.
//!
//! It escapes many of the fixed points of Lloyd's algorithm and never empties a cluster.
//! The vector kernel nominates moves for a whole tile; each is checked before it is made.

use super::nearest::{sum_over, Centres, PLAIN};
use super::points::{Points, TILE};
use crate::simd::dispatch;
use crate::{Monitor, Result};

const MAX_SWEEPS: usize = 200;
/// A move must win by this share, so that rounding cannot send a point back and forth.
const MARGIN: f32 = 1e-5;

/// A clustering with no empty cluster.
#[derive(Clone)]
pub(super) struct Clustering {
    /// Padded to whole tiles.
    pub labels: Vec<[u32; TILE]>,
    pub centres: Centres,
    sums: Vec<f64>,
    masses: Vec<f64>,
    sizes: Vec<usize>,
}

/// Assigns each point to the nearest of `centres`, then sweeps until no point moves or a sweep
/// gains less than `tolerance` times the objective.
pub(super) fn descend(
    points: &Points,
    centres: Centres,
    tolerance: f64,
    monitor: &Monitor,
) -> Result<Clustering> {
    let mut clustering = assign(points, centres);
    let mut quiet_tiles = 0;
    for _ in 0..MAX_SWEEPS {
        monitor.check()?;
        let gain = sweep(&mut clustering, points, &mut quiet_tiles);
        if gain == 0.0 || (tolerance > 0.0 && gain < tolerance * clustering.objective(points)) {
            break;
        }
    }
    Ok(clustering)
}

dispatch!(fn assign(points: &Points, centres: Centres) -> Clustering = assign_all);
dispatch!(fn sweep(clustering: &mut Clustering, points: &Points, quiet_tiles: &mut usize) -> f64 = sweep_all);

#[inline(always)]
fn assign_all<const FUSED: bool>(points: &Points, centres: Centres) -> Clustering {
    let (k, stride) = (centres.k(), centres.stride);
    let mut clustering = Clustering {
        labels: vec![[0; TILE]; points.tiles()],
        centres,
        sums: vec![0.0; k * stride],
        masses: vec![0.0; k],
        sizes: vec![0; k],
    };
    let mut scratch = vec![0.0; stride];
    for index in 0..points.tiles() {
        let labels =
            clustering.centres.nearest::<FUSED>(points.tile(index), &[u32::MAX; TILE]).labels;
        clustering.labels[index] = labels;
        for (point, label) in (index * TILE..points.count()).zip(labels) {
            clustering.add(label as usize, points.row(point, &mut scratch), points.weight(point));
        }
    }
    clustering.fill_empty(points);
    for label in 0..k {
        clustering.refresh(label, points);
    }
    clustering
}

/// Returns the fall in the objective. `quiet_tiles` counts the tiles since the last move.
#[inline(always)]
fn sweep_all<const FUSED: bool>(
    clustering: &mut Clustering,
    points: &Points,
    quiet_tiles: &mut usize,
) -> f64 {
    let mut scratch = vec![0.0; clustering.centres.stride];
    let mut gain = 0.0;
    for index in 0..points.tiles() {
        if *quiet_tiles >= points.tiles() {
            break;
        }
        *quiet_tiles += 1;
        let nearest =
            clustering.centres.nearest::<FUSED>(points.tile(index), &clustering.labels[index]);
        let nominated = nearest.cheaper & ((1 << TILE.min(points.count() - index * TILE)) - 1);
        for lane in set_bits(nominated) {
            let point = index * TILE + lane;
            let fall = clustering.try_move(
                points,
                point,
                points.row(point, &mut scratch),
                nearest.labels[lane] as usize,
            );
            if fall > 0.0 {
                gain += fall;
                *quiet_tiles = 0;
            }
        }
    }
    gain
}

#[inline(always)]
fn set_bits(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}

impl Clustering {
    /// The within-cluster sum of squares.
    pub fn objective(&self, points: &Points) -> f64 {
        let sums = self.sums.chunks_exact(self.centres.stride);
        let between =
            sums.zip(&self.masses).map(|(sum, mass)| sum.iter().map(|x| x * x).sum::<f64>() / mass);
        (points.total() - between.sum::<f64>()).max(0.0)
    }

    /// A negative `weight` takes the point out.
    #[inline(always)]
    fn add(&mut self, label: usize, row: &[f32], weight: f32) {
        let sums = &mut self.sums[label * row.len()..][..row.len()];
        for (sums, row) in sums.chunks_exact_mut(8).zip(row.chunks_exact(8)) {
            let updated: [f64; 8] =
                std::array::from_fn(|lane| sums[lane] + f64::from(weight) * f64::from(row[lane]));
            sums.copy_from_slice(&updated);
        }
        self.masses[label] += f64::from(weight);
        self.sizes[label] =
            self.sizes[label].wrapping_add_signed(if weight > 0.0 { 1 } else { -1 });
    }

    /// Recomputes a centre. Hartigan's factors depend on a point's weight, so in a weighted sample
    /// moves are nominated by plain distance.
    #[inline(always)]
    fn refresh(&mut self, label: usize, points: &Points) {
        let mass = self.masses[label];
        let size = mass as f32;
        let factors = match points.weights() {
            Some(_) => PLAIN,
            None => [size / (size + 1.0), if size > 1.0 { size / (size - 1.0) } else { 0.0 }],
        };
        let sums = &self.sums[label * self.centres.stride..];
        let inverse = mass.recip();
        self.centres.set(label, factors, |centre| {
            for (centre, sums) in centre.chunks_exact_mut(8).zip(sums.chunks_exact(8)) {
                let mean: [f32; 8] = std::array::from_fn(|lane| (sums[lane] * inverse) as f32);
                centre.copy_from_slice(&mean);
            }
        });
    }

    /// Per unit of weight, how far the objective moves when a point joins or (negative) leaves.
    #[inline(always)]
    fn change(&self, label: usize, row: &[f32], weight: f32) -> f32 {
        let mass = self.masses[label] as f32;
        sum_over(row, self.centres.get(label), |x, c| (x - c) * (x - c)) * (mass / (mass + weight))
    }

    /// Moves a point to cluster `to` if that pays, and returns the gain.
    #[inline(always)]
    fn try_move(&mut self, points: &Points, point: usize, row: &[f32], to: usize) -> f64 {
        let from = self.labels[point / TILE][point % TILE] as usize;
        let weight = points.weight(point);
        let saving = self.change(from, row, -weight);
        let cost = self.change(to, row, weight);
        if self.sizes[from] < 2 || cost + f32::EPSILON * f32::EPSILON >= saving * (1.0 - MARGIN) {
            return 0.0;
        }
        self.transfer(point, row, weight, to);
        self.refresh(from, points);
        self.refresh(to, points);
        f64::from(weight * (saving - cost))
    }

    #[inline(always)]
    fn transfer(&mut self, point: usize, row: &[f32], weight: f32, to: usize) {
        let from = std::mem::replace(&mut self.labels[point / TILE][point % TILE], to as u32);
        self.add(from as usize, row, -weight);
        self.add(to, row, weight);
    }

    /// Coincident centres leave clusters empty; each takes a point from a cluster that can spare
    /// it.
    fn fill_empty(&mut self, points: &Points) {
        let mut donors = 0..points.count();
        for label in 0..self.sizes.len() {
            if self.sizes[label] == 0 {
                let spare =
                    donors.find(|&i| self.sizes[self.labels[i / TILE][i % TILE] as usize] > 1);
                let point = spare.expect("at least k points");
                let mut row = vec![0.0; self.centres.stride];
                points.read(point, &mut row);
                self.transfer(point, &row, points.weight(point), label);
            }
        }
    }
}

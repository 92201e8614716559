//! The distance kernel on its own, for the benchmark.

use super::nearest::Centres;
use super::points::{Points, TILE};
use crate::simd::dispatch;
use crate::Seed;
use std::hint::black_box;

/// A function that finds the nearest of `k` centres for every point.
pub fn nearest(points: &Points, k: usize) -> impl FnMut() + '_ {
    let centres = super::seeding::seed_centres(points, k, &mut Seed(1).generator());
    move || search(points, &centres)
}

dispatch!(fn search(points: &Points, centres: &Centres) = search_tiles);

#[inline(always)]
fn search_tiles<const FUSED: bool>(points: &Points, centres: &Centres) {
    for index in 0..points.tiles() {
        black_box(centres.nearest::<FUSED>(points.tile(index), black_box(&[0; TILE])));
    }
}

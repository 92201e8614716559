//! Where a search begins: k-means++ seeds, or a good solution shaken.

use super::hartigan::Clustering;
use super::nearest::{Centres, PLAIN};
use super::points::{Lanes, Points, TILE};
use crate::random::Generator;
use crate::simd::dispatch;
use rand::Rng;

const PULL: f32 = 0.4;

dispatch!(
    pub(super) fn seed_centres(points: &Points, k: usize, generator: &mut Generator)
        -> Centres = draw_centres
);

/// Nearby optima differ by a few boundary points, and distant ones by a misplaced centre.
/// So either pull every centre part of the way to a random member, or move one to any point.
pub(super) fn shake(points: &Points, solution: &Clustering, generator: &mut Generator) -> Centres {
    let mut centres = solution.centres.clone();
    centres.factors.fill(PLAIN);
    let mut row = vec![0.0; centres.stride];
    let relocate = generator.random_bool(0.5);
    for _ in 0..if relocate { 1 } else { centres.k() } {
        let point = generator.random_range(0..points.count());
        points.read(point, &mut row);
        let (label, pull) = if relocate {
            (generator.random_range(0..centres.k()), 1.0)
        } else {
            (solution.labels[point / TILE][point % TILE] as usize, PULL)
        };
        centres.set(label, PLAIN, |centre| {
            centre.iter_mut().zip(&row).for_each(|(c, x)| *c += pull * (x - *c))
        });
    }
    centres
}

/// Draws each centre with a chance in proportion to the squared distance from those before it.
#[inline(always)]
fn draw_centres<const FUSED: bool>(
    points: &Points,
    k: usize,
    generator: &mut Generator,
) -> Centres {
    let mut centres = Centres::zeros(k, points.dimension());
    let mut weights: Vec<Lanes> = vec![[0.0; TILE]; points.tiles()];
    (0..points.count()).for_each(|i| weights[i / TILE][i % TILE] = points.weight(i));
    let mut chances = weights.clone();
    for label in 0..k {
        let point = draw(&chances, generator).min(points.count() - 1);
        centres.set(label, PLAIN, |centre| points.read(point, centre));
        if label == 0 {
            chances.fill([f32::INFINITY; TILE]);
        }
        for (index, (chances, weights)) in chances.iter_mut().zip(&weights).enumerate() {
            let distances = centres.half_distances::<FUSED>(label, points.tile(index));
            for lane in 0..TILE {
                let chance = distances[lane] * weights[lane];
                chances[lane] = if chance < chances[lane] { chance } else { chances[lane] };
            }
        }
    }
    centres
}

/// Picks a lane and then a tile, which avoids a running sum over every point.
#[inline(always)]
fn draw(chances: &[Lanes], generator: &mut Generator) -> usize {
    let mut totals = [0.0; TILE];
    for tile in chances {
        for lane in 0..TILE {
            totals[lane] += tile[lane];
        }
    }
    let lane = pick(totals.iter().copied(), generator.random::<f32>() * totals.iter().sum::<f32>());
    pick(chances.iter().map(|tile| tile[lane]), generator.random::<f32>() * totals[lane]) * TILE
        + lane
}

#[inline(always)]
fn pick(mut chances: impl Iterator<Item = f32>, mut target: f32) -> usize {
    let reached = chances.position(|chance| {
        target -= chance;
        target < 0.0
    });
    reached.unwrap_or(0)
}

//! The leading vectors of the joint operator, by a few filtered subspace iterations.

use super::operator::{Operator, Panel};
use super::product::LANES;
use crate::{Monitor, Result, Seed};
use nalgebra::DMatrix;
use rand::Rng;
use std::ops::RangeInclusive;

/// The log of how far one filter may stretch the columns, in single precision.
const GROWTH: f64 = 8.0;

/// Random columns, on the operator's nodes.
pub(super) fn random(operator: &Operator, panels: usize, seed: Seed) -> Vec<Panel> {
    let mut generator = seed.generator();
    let mut draw = |scale: &f32| [0; LANES].map(|_| scale * (generator.random::<f32>() - 0.5));
    (0..panels).map(|_| operator.scales.iter().map(&mut draw).collect()).collect()
}

/// The largest eigenvalues, falling, and their vectors. Where the nodes leave no room for another
/// vector, it is 0. It makes more than the least `products` only while no value stands clear.
pub(super) fn leading(
    operator: &Operator,
    mut block: Vec<Panel>,
    products: RangeInclusive<usize>,
    monitor: &Monitor,
) -> Result<(Vec<f64>, Vec<Panel>)> {
    let (mut degree, mut made) = (2, 0);
    loop {
        let images: Vec<Panel> = block.iter().map(|panel| operator.times(panel)).collect();
        let (values, turn) = ritz(&block, &images);
        block = turned(&block, &turn);
        made += 1;
        let patient = made >= *products.start() && values[0] <= operator.clear_edge();
        let left = if patient { products.end() } else { products.start() }.saturating_sub(made);
        if left == 0 {
            return Ok((values, block));
        }
        let (low, high) = (operator.floor(), values[values.len() - 1].max(operator.edge / 2.0));
        let (centre, radius) = ((high + low) / 2.0, (high - low) / 2.0);
        let top = ((values[0] - centre) / radius).max(1.01);
        // The first values are far too low, so the degree only grows step by step.
        degree = ((GROWTH / top.acosh()) as usize).clamp(1, degree + 1).min(left);
        for (panel, image) in block.iter_mut().zip(turned(&images, &turn)) {
            let (mut before, mut image) = (vec![[0.0; LANES]; panel.len()], image);
            for step in 0..degree {
                monitor.check()?;
                if step > 0 {
                    image = operator.times(panel);
                }
                let gain = (if step == 0 { 1.0 } else { 2.0 } / radius) as f32;
                for ((old, row), image) in before.iter_mut().zip(&*panel).zip(&image) {
                    (0..LANES)
                        .for_each(|j| old[j] = gain * (image[j] - centre as f32 * row[j]) - old[j]);
                }
                std::mem::swap(panel, &mut before);
            }
        }
        made += degree - 1;
        monitor.advance();
    }
}

/// The products of the columns of `left` with those of `right`.
pub(super) fn products(left: &[Panel], right: &[Panel]) -> DMatrix<f64> {
    let mut table = DMatrix::zeros(LANES * left.len(), LANES * right.len());
    for (p, q) in (0..left.len()).flat_map(|p| (0..right.len()).map(move |q| (p, q))) {
        let mut sums = [[0.0f64; LANES]; LANES];
        for (x, y) in left[p].iter().zip(&right[q]) {
            (0..LANES).for_each(|i| {
                (0..LANES).for_each(|j| sums[i][j] += f64::from(x[i]) * f64::from(y[j]))
            });
        }
        for (i, j) in (0..LANES).flat_map(|i| (0..LANES).map(move |j| (i, j))) {
            table[(LANES * p + i, LANES * q + j)] = sums[i][j];
        }
    }
    table
}

/// The eigenvalues of the symmetric part of `table`, and their vectors.
pub(super) fn symmetric_eigen(table: &DMatrix<f64>) -> (Vec<f64>, DMatrix<f64>) {
    let size = table.nrows();
    let symmetric = DMatrix::from_fn(size, size, |i, j| (table[(i, j)] + table[(j, i)]) / 2.0);
    match symmetric.try_symmetric_eigen(f64::EPSILON, 100_000) {
        Some(found) => (found.eigenvalues.as_slice().to_vec(), found.eigenvectors),
        None => (vec![0.0; size], DMatrix::zeros(size, size)),
    }
}

/// The Ritz values, falling, and what turns the `block` into their vectors.
fn ritz(block: &[Panel], images: &[Panel]) -> (Vec<f64>, DMatrix<f64>) {
    let (lengths, axes) = symmetric_eigen(&products(block, block));
    let least = 1e-12 * lengths.iter().copied().fold(0.0, f64::max);
    let scale = |j: usize| if lengths[j] > least { lengths[j].sqrt().recip() } else { 0.0 };
    let size = lengths.len();
    let basis = DMatrix::from_fn(size, size, |i, j| axes[(i, j)] * scale(j));
    let (values, vectors) =
        symmetric_eigen(&(basis.transpose() * products(block, images) * &basis));
    let (mut order, turn) = ((0..size).collect::<Vec<_>>(), basis * vectors);
    order.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
    let sorted = DMatrix::from_fn(size, size, |i, j| turn[(i, order[j])]);
    (order.iter().map(|&at| values[at]).collect(), sorted)
}

fn turned(block: &[Panel], turn: &DMatrix<f64>) -> Vec<Panel> {
    let panel = |q: usize| {
        let weights = |i| std::array::from_fn(|j| turn[(i, LANES * q + j)]);
        let weights: Vec<[f64; LANES]> = (0..turn.nrows()).map(weights).collect();
        let row = |node: usize| {
            let mut sum = [0.0; LANES];
            for (panel, weights) in block.iter().zip(weights.chunks(LANES)) {
                for (&x, weights) in panel[node].iter().zip(weights) {
                    (0..LANES).for_each(|j| sum[j] += f64::from(x) * weights[j]);
                }
            }
            std::array::from_fn(|j| sum[j] as f32)
        };
        (0..block[0].len()).map(row).collect()
    };
    (0..block.len()).map(panel).collect()
}

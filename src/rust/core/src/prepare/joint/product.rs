//! The hot kernel of the joint embedding: one layer times a panel of vectors, less a mean.

use crate::graph::{Arcs, Links};
use crate::simd::{dispatch, mul_add, prefetch};
use rayon::prelude::*;

pub(super) const LANES: usize = 8;
pub(super) type Row = [f32; LANES];

/// The rows of one task. Sums over so few stay precise, and add up in one fixed order.
const RUN: usize = 2048;
/// How many arcs ahead to fetch.
const LOOKAHEAD: usize = 24;

/// Row i of the product is `sum_j A_ij source_j - degree_i mean`, over `degree_i + damping` if
/// there is a damping.
pub(super) struct Product<'a> {
    pub lists: &'a Arcs<'a>,
    pub source: &'a [Row],
    pub degrees: &'a [f32],
    pub mean: Row,
    pub damping: Option<f32>,
    /// The target becomes `gain` times the product, plus itself if it is `kept`.
    pub gain: f32,
    pub kept: bool,
}

impl Product<'_> {
    pub fn write_to(&self, target: &mut [Row]) {
        assert!(self.source.len() == self.lists.nodes());
        let runs = target.par_chunks_mut(RUN).enumerate();
        runs.for_each(|(run, rows)| multiply(self, run * RUN, rows));
    }
}

/// The sum of the rows, each times its weight.
pub(super) fn weighted_sum(rows: &[Row], weights: &[f32]) -> Row {
    let runs = rows.par_chunks(RUN).zip(weights.par_chunks(RUN)).with_min_len(8);
    let sums: Vec<Row> = runs.map(|(rows, weights)| sum_run(rows, weights)).collect();
    std::array::from_fn(|lane| sums.iter().map(|sum| sum[lane]).sum())
}

dispatch!(fn sum_run(rows: &[Row], weights: &[f32]) -> Row = sum_rows);
dispatch!(fn multiply(product: &Product, first: usize, rows: &mut [Row]) = multiply_rows);

#[inline(always)]
fn plus<const FUSED: bool>(mut sum: Row, times: f32, row: &Row) -> Row {
    for lane in 0..LANES {
        sum[lane] = mul_add::<f32, FUSED>(times, row[lane], sum[lane]);
    }
    sum
}

#[inline(always)]
fn sum_rows<const FUSED: bool>(rows: &[Row], weights: &[f32]) -> Row {
    let mut sum = [0.0; LANES];
    for (row, &weight) in rows.iter().zip(weights) {
        sum = plus::<false>(sum, weight, row);
    }
    sum
}

#[inline(always)]
fn multiply_rows<const FUSED: bool>(product: &Product, first: usize, rows: &mut [Row]) {
    let Product { lists, source, degrees, mean, damping, gain, kept } = *product;
    let (targets, weights) = (lists.graph.targets(), lists.weights().unwrap_or(&[]));
    let spans = lists.graph.offsets()[first..].windows(2);
    for ((row, span), &degree) in rows.iter_mut().zip(spans).zip(&degrees[first..]) {
        let mut sum = plus::<FUSED>([0.0; LANES], -degree, &mean);
        for arc in span[0] as usize..span[1] as usize {
            let coming = targets[(arc + LOOKAHEAD).min(targets.len() - 1)];
            prefetch(source.as_ptr().wrapping_add(coming as usize));
            let weight = weights.get(arc).map_or(1.0, |&weight| weight as f32);
            sum = plus::<FUSED>(sum, weight, &source[targets[arc] as usize]);
        }
        let gain = damping.map_or(gain, |damping| gain / (degree + damping));
        *row = plus::<FUSED>(if kept { *row } else { [0.0; LANES] }, gain, &sum);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_product_is_that_of_its_definition() {
        let lists = |node: usize, list: &mut Vec<_>| {
            list.extend(
                (node as u32 % 7..3000).step_by(node + 400).map(|to| (to, f64::from(to % 4 + 1))),
            )
        };
        let source: Vec<Row> =
            (0..3000).map(|i| std::array::from_fn(|lane| ((i * lane) % 11) as f32)).collect();
        for (weighted, damping, kept) in [(false, None, true), (true, Some(2.0), false)] {
            let lists = &Arcs::from_lists(3000, weighted, lists).unwrap();
            let degrees: Vec<f32> = lists.strengths().iter().map(|&sum| sum as f32).collect();
            let (mean, mut found) = ([3.0; LANES], source.clone());
            Product { lists, source: &source, degrees: &degrees, mean, damping, gain: 0.5, kept }
                .write_to(&mut found);
            for (node, lane) in (0..3000).map(|node| (node, node % LANES)) {
                let terms =
                    lists.links(node).map(|(to, w)| w as f32 * (source[to as usize][lane] - 3.0));
                let divisor = damping.map_or(1.0, |damping| degrees[node] + damping);
                let expected =
                    0.5 * terms.sum::<f32>() / divisor + f32::from(kept) * source[node][lane];
                assert!((found[node][lane] - expected).abs() < 1e-4);
            }
            let expected: f32 =
                source.iter().zip(&degrees).map(|(row, degree)| row[3] * degree).sum();
            assert_eq!(weighted_sum(&source, &degrees)[3], expected);
        }
    }
}

//! A matrix whose leading vectors show the communities of all layers, even of those that cancel.
//!
//! `R_l` is a layer less what one community expects of it. The matrix is the sum of the layers'
//! `R_l R_l'` without their diagonals (Lei and Lin 2023), scaled by the degrees. To that it adds the
//! same product for the sum of the layers, which is the stronger where they are sparse and alike.

use super::product::{weighted_sum, Product, Row, LANES};
use crate::graph::network::Kind;
use crate::graph::{Arcs, Links};
use crate::model::all_pairs;
use crate::model::covariates::Baseline;
use crate::prepare::Layer;
use crate::spectral::bethe::CLEAR_OUTLIER;

/// Some columns, by row.
pub(super) type Panel = Vec<Row>;

/// One layer's residuals. Each pair of fields is for the senders and for the receivers.
pub(super) struct Residuals<'a> {
    lists: [Arcs<'a>; 2],
    degrees: [Vec<f32>; 2],
    pub total: f64,
    /// The mean degree, which keeps weak nodes from taking over.
    damping: [f32; 2],
    baseline: Option<&'a Baseline<'a>>,
    /// What it counts for in the sum of the products, and in the product of the sums.
    pub weight: f64,
    pub factor: f64,
    /// What it counts for as evidence.
    pub own_weight: f64,
    /// A pair's variance over its mean.
    variance: f64,
}

impl<'a> Residuals<'a> {
    pub fn new(layer: &'a Layer) -> Self {
        let (lists, baseline) = (layer.counts().halves(), layer.baseline.as_ref());
        let strengths = [0, 1].map(|end| lists[end].strengths());
        let total: f64 = strengths[0].iter().sum();
        let linked = |all: &Vec<f64>| all.iter().filter(|&&degree| degree > 0.0).count();
        let damping = strengths.each_ref().map(|all| (total / linked(all) as f64) as f32);
        let degrees = strengths.map(|all| all.into_iter().map(|degree| degree as f32).collect());
        let (weight, variance) = (layer.weight, 1.0 - all_pairs(&layer.masses).density().min(0.9));
        Residuals {
            lists,
            degrees,
            total,
            damping,
            baseline,
            weight,
            factor: weight,
            own_weight: weight,
            variance,
        }
    }

    /// Adds `gain` times the product with `source` to `target`. At `end` 1 it is the transpose's.
    pub fn add(&self, end: usize, source: &Panel, gain: f32, target: &mut Panel) {
        self.multiply(end, source, (gain, None, true), target);
    }

    /// `how` has the `gain`, `damping` and `kept` of a [`Product`].
    fn multiply(
        &self,
        end: usize,
        source: &Panel,
        how: (f32, Option<f32>, bool),
        target: &mut Panel,
    ) {
        let ((gain, damping, kept), lists, degrees) = (how, &self.lists[end], &self.degrees[end]);
        let mean = match self.baseline {
            None => weighted_sum(source, &self.degrees[1 - end]).map(|x| x / self.total as f32),
            Some(_) => [0.0; LANES],
        };
        Product { lists, source, degrees, mean, damping, gain, kept }.write_to(target);
        let means = self.baseline.map_or(Vec::new(), |baseline| expected(baseline, end, source));
        for ((row, mean), degree) in target.iter_mut().zip(&means).zip(degrees) {
            add(row, -damping.map_or(gain, |damping| gain / (degree + damping)), mean);
        }
    }
}

#[inline(always)]
fn add(sum: &mut [f32; LANES], times: f32, row: &[f32; LANES]) {
    for at in 0..LANES {
        sum[at] += times * row[at];
    }
}

/// The means of the observed pairs times `source`.
fn expected(baseline: &Baseline, end: usize, source: &Panel) -> Panel {
    let Baseline { problem, fit, kernel, .. } = baseline;
    let (own, others) = (fit.ends()[end], fit.ends()[1 - end]);
    let others: Vec<f32> = others.iter().map(|&omega| omega as f32).collect();
    let (weighed, views) = (scaled(source, &others), &problem.network.views);
    let mut sums = kernel.times(end, &weighed);
    for (node, sum) in sums.iter_mut().enumerate() {
        let gaps = views[end.min(views.len() - 1)].gaps.iter();
        let gaps = gaps.flat_map(|gaps| gaps.graph.neighbours(node)).map(|&to| to as usize);
        for other in gaps.chain([node]) {
            let multiplier = kernel.pair(end, node, other) as f32;
            add(sum, -multiplier, &weighed[other]);
        }
        sum.iter_mut().for_each(|x| *x *= (fit.rates[0] * own[node]) as f32);
    }
    sums
}

pub(super) struct Operator<'a> {
    layers: &'a [Residuals<'a>],
    /// The ends of an arc at which its nodes stand.
    ends: &'a [usize],
    /// One over the root of each node's damped degree, over all layers.
    pub scales: Vec<f32>,
    /// For each end, the factor of each node there in the product for the sum of the layers.
    pooled: [Vec<f32>; 2],
    diagonal: Vec<f32>,
    /// About where the spectrum would end without communities.
    pub edge: f64,
}

impl<'a> Operator<'a> {
    pub fn new(layers: &'a [Residuals<'a>], ends: &'a [usize]) -> Self {
        let nodes = layers[0].degrees[0].len();
        let damped = |ends: &[usize]| {
            let mut sums = vec![0.0f32; nodes];
            for (layer, &end) in layers.iter().flat_map(|l| ends.iter().map(move |end| (l, end))) {
                let degrees = sums.iter_mut().zip(&layer.degrees[end]);
                degrees.for_each(|(sum, degree)| *sum += layer.weight as f32 * degree);
            }
            let linked = sums.iter().filter(|&&sum| sum > 0.0).count() as f64;
            let mean = (sums.iter().map(|&sum| f64::from(sum)).sum::<f64>() / linked) as f32;
            let inverse = |sum: f32| if sum > 0.0 { (sum + mean).recip() } else { 0.0 };
            sums.into_iter().map(inverse).collect::<Vec<_>>()
        };
        // This gives the two products about the same noise.
        let count: f64 = layers.iter().map(|layer| layer.weight).sum();
        let boost = if count > 1.1 { count.sqrt() as f32 - 1.0 } else { 0.0 };
        let (own, others) = (damped(ends), [damped(&[0]), damped(&[1])]);
        let (mut diagonal, mut edge) = (vec![0.0; nodes], 0.0);
        // For each product: the squares of its factor's entries by row, and by column.
        for together in [false, true].into_iter().filter(|&together| !together || boost > 0.0) {
            let (mut rows, mut columns) = (vec![0.0f32; nodes], [0.0; 2]);
            for &end in ends {
                let mut sums = vec![0.0f32; nodes];
                for (at, layer) in layers.iter().enumerate() {
                    let (damping, weight) = (layer.damping[1 - end], layer.weight as f32);
                    let in_sum = (layer.factor.powi(2) / layer.own_weight) as f32;
                    for (other, sum) in sums.iter_mut().enumerate() {
                        let factor = match together {
                            true => boost * in_sum * others[1 - end][other],
                            false => (layer.degrees[1 - end][other] + damping).recip(),
                        };
                        for (node, count) in layer.lists[1 - end].links(other) {
                            let square = factor
                                * own[node as usize]
                                * (count * count * layer.variance) as f32;
                            rows[node as usize] += if together { square } else { weight * square };
                            *sum += square;
                        }
                    }
                    if !together || at + 1 == layers.len() {
                        add_moments(&mut columns, &sums);
                        sums.fill(0.0);
                    }
                }
            }
            let mut by_row = [0.0; 2];
            add_moments(&mut by_row, &rows);
            let [row, column] = [by_row, columns].map(|sums| sums[1] / sums[0]);
            edge += column + 2.0 * (row * column).sqrt();
            diagonal.iter_mut().zip(rows).for_each(|(sum, row)| *sum += row);
        }
        let pooled =
            others.map(|all| all.iter().filter(|_| boost > 0.0).map(|x| boost * x).collect());
        let scales = own.into_iter().map(f32::sqrt).collect();
        Operator { layers, ends, scales, pooled, diagonal, edge }
    }

    /// An eigenvalue above this is no chance. They are those of a square.
    pub fn clear_edge(&self) -> f64 {
        CLEAR_OUTLIER.powi(2) * self.edge
    }

    /// No eigenvalue is lower.
    pub fn floor(&self) -> f64 {
        -f64::from(self.diagonal.iter().copied().fold(0.0, f32::max))
    }

    pub fn times(&self, panel: &Panel) -> Panel {
        let (source, zeros) = (scaled(panel, &self.scales), || vec![[0.0; LANES]; panel.len()]);
        let (mut result, mut image) = (zeros(), zeros());
        for &end in self.ends {
            let (pooled, back) = (&self.pooled[1 - end], 1 - end);
            let mut sum = if pooled.is_empty() { Vec::new() } else { zeros() };
            for layer in self.layers {
                let (weight, damping) = (layer.weight as f32, layer.damping[back]);
                let ratio = layer.factor as f32 / weight;
                layer.multiply(back, &source, (weight, Some(damping), false), &mut image);
                for ((sum, row), degree) in sum.iter_mut().zip(&image).zip(&layer.degrees[back]) {
                    add(sum, ratio * (degree + damping), row);
                }
                layer.add(end, &image, 1.0, &mut result);
            }
            let sum = scaled(&sum, pooled);
            for layer in self.layers.iter().filter(|_| !sum.is_empty()) {
                layer.add(end, &sum, layer.factor as f32, &mut result);
            }
        }
        for (node, row) in result.iter_mut().enumerate() {
            let (scale, diagonal) = (self.scales[node], self.diagonal[node]);
            (0..LANES).for_each(|at| row[at] = scale * row[at] - diagonal * panel[node][at]);
        }
        result
    }
}

/// The ends of the operators that a kind of network needs: one, or one for each side.
pub(super) fn ends(kind: Kind) -> &'static [&'static [usize]] {
    match kind {
        Kind::Undirected => &[&[0]],
        Kind::Directed => &[&[0, 1]],
        Kind::TwoMode { .. } => &[&[0], &[1]],
    }
}

pub(super) fn scaled(panel: &Panel, scales: &[f32]) -> Panel {
    let mut result = vec![[0.0; LANES]; panel.len()];
    result.iter_mut().zip(panel).zip(scales).for_each(|((sum, row), &by)| add(sum, by, row));
    result
}

fn add_moments(moments: &mut [f64; 2], values: &[f32]) {
    for value in values.iter().map(|&value| f64::from(value)) {
        *moments = [moments[0] + value, moments[1] + value * value];
    }
}

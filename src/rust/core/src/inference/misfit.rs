//! Statistics of the residuals, which are the weights less what a model expects of them. Each
//! grows with one way in which the model can be wrong.

use super::{sender, spaced, Means};
use crate::error::require;
use crate::graph::load::Load;
use crate::graph::network::{Kind, Network, View};
use crate::graph::Links;
use crate::{Monitor, Result, Seed};
use nalgebra::DMatrix;
use ndarray::Array2;
use rand::Rng;

const LANCZOS_STEPS: usize = 16;
const PATHS_PER_ARC: usize = 2;
const MOST_PATHS: usize = 400_000;

#[derive(Debug, Clone)]
pub struct Misfit {
    /// The squared residuals of the degrees, over the expected degrees.
    pub degrees: f64,
    /// The same for each node's weight into each group.
    pub spread: f64,
    /// That, for the senders of each group and the receivers of each.
    pub blocks: Array2<f64>,
    /// The residuals of the pairs that close a short path, over the root of their expected weight.
    pub closure: f64,
    /// The largest singular value of the residuals, scaled by the expected degrees.
    pub spectrum: f64,
}

/// The residuals of the observed pairs, as an operator.
struct Residuals<'a> {
    network: &'a Network<'a>,
    means: &'a Means,
    loops: Vec<f64>,
    /// For each view, the means of its gaps.
    hidden: Vec<Vec<f64>>,
}

impl<'a> Residuals<'a> {
    fn new(network: &'a Network, means: &'a Means) -> Self {
        let hidden = |(end, view): (usize, &View)| {
            let gaps = view.gaps.iter().flat_map(|gaps| gaps.graph.iter_arcs());
            gaps.map(|(node, other)| means.pair(end, node as usize, other as usize)).collect()
        };
        let loops = (0..network.nodes()).map(|node| means.pair(0, node, node)).collect();
        let hidden = network.views.iter().enumerate().map(hidden).collect();
        Residuals { network, means, loops, hidden }
    }

    fn expected(&self, end: usize, values: &[f64]) -> Vec<f64> {
        let mut sums = self.means.times(end, values);
        sums.iter_mut().zip(&self.loops).zip(values).for_each(|((sum, x), y)| *sum -= x * y);
        if let Some(gaps) = &self.network.views[end].gaps {
            for ((node, other), mean) in gaps.graph.iter_arcs().zip(&self.hidden[end]) {
                sums[node as usize] -= mean * values[other as usize];
            }
        }
        sums
    }

    /// The residuals times `values`, and the means times `values`.
    fn times(&self, end: usize, values: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (arcs, expected) = (&self.network.views[end].arcs, self.expected(end, values));
        let seen = |node| arcs.links(node).map(|(to, w)| w * values[to as usize]).sum::<f64>();
        (expected.iter().enumerate().map(|(node, mean)| seen(node) - mean).collect(), expected)
    }

    /// By Lanczos' method on `R' R`. Adding the mean degree keeps weak nodes from taking over.
    fn top_singular_value(
        &self,
        degrees: &[Vec<f64>],
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<f64> {
        let (nodes, last) = (self.network.nodes(), degrees.len() - 1);
        let mean = degrees[0].iter().sum::<f64>() / nodes as f64;
        let scale = |end: usize, values: &[f64], power: fn(f64) -> f64| -> Vec<f64> {
            values.iter().zip(&degrees[end]).map(|(x, d)| x / power(d.max(0.0) + mean)).collect()
        };
        let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
        let mut generator = seed.generator();
        let mut next: Vec<f64> = (0..nodes).map(|_| generator.random::<f64>() - 0.5).collect();
        let mut before = vec![0.0; nodes];
        let mut table = DMatrix::zeros(LANCZOS_STEPS, LANCZOS_STEPS);
        for step in 0..LANCZOS_STEPS {
            monitor.check()?;
            let length = dot(&next, &next).sqrt();
            if length < 1e-12 || !length.is_finite() {
                break;
            }
            let current: Vec<f64> = next.iter().map(|x| x / length).collect();
            let sent = self.times(0, &scale(last, &current, f64::sqrt)).0;
            next = scale(last, &self.times(last, &scale(0, &sent, |x| x)).0, f64::sqrt);
            let own = dot(&next, &current);
            (0..nodes).for_each(|i| next[i] -= own * current[i] + length * before[i]);
            table[(step, step)] = own;
            if step > 0 {
                (table[(step, step - 1)], table[(step - 1, step)]) = (length, length);
            }
            before = current;
        }
        let solved = table.try_symmetric_eigen(f64::EPSILON, 10_000);
        Ok(solved.map_or(0.0, |all| all.eigenvalues.max().max(0.0).sqrt()))
    }

    /// Over random paths of two arcs, or of three where there are two modes.
    fn closure(&self, seed: Seed) -> f64 {
        let (View { arcs, gaps }, mut generator) = (&self.network.views[0], seed.generator());
        let steps = if matches!(self.network.kind, Kind::TwoMode { .. }) { 2 } else { 1 };
        let (mut residual, mut expected) = (0.0, 0.0);
        for position in spaced(arcs.arcs(), MOST_PATHS / PATHS_PER_ARC) {
            let from = sender(&arcs.graph, position);
            for _ in 0..PATHS_PER_ARC {
                let start = (from as u32, arcs.graph.targets()[position]);
                let walk = (0..steps).try_fold(start, |(before, at), _| {
                    let list = arcs.graph.neighbours(at as usize);
                    let next = *list.get(generator.random_range(0..list.len().max(1)))?;
                    (next != before).then_some((at, next))
                });
                let observed = |to: &u32| gaps.as_ref().is_none_or(|g| g.weight(from, *to) == 0.0);
                if let Some(to) = walk.map(|ends| ends.1).filter(observed) {
                    let mean = self.means.pair(0, from, to as usize);
                    residual += arcs.weight(from, to) - mean;
                    expected += mean;
                }
            }
        }
        ratio(residual, expected.sqrt())
    }
}

fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 {
        part / whole
    } else {
        0.0
    }
}

/// `groups` gives each node a number, and those below `count` are the groups that are looked at.
pub fn measure(
    network: &Network,
    means: &Means,
    (groups, count): (&[u32], usize),
    seed: Seed,
    monitor: &Monitor,
) -> Result<Misfit> {
    let nodes = network.nodes();
    require(groups.len() == nodes && means.nodes() == nodes, "There must be one label per node.")?;
    Load::of(network).inference()?;
    let (residuals, ends) = (Residuals::new(network, means), 0..network.views.len());
    let (left, degrees): (Vec<_>, Vec<_>) =
        ends.clone().map(|end| residuals.times(end, &vec![1.0; nodes])).unzip();
    let [mut squares, mut expected] = [0; 2].map(|_| Array2::<f64>::zeros((count, count)));
    for (end, b) in ends.flat_map(|end| (0..count).map(move |b| (end, b))) {
        monitor.check()?;
        let inside: Vec<f64> = groups.iter().map(|&a| f64::from(a as usize == b)).collect();
        let (left, means) = residuals.times(end, &inside);
        for (node, a) in groups.iter().map(|&a| a as usize).enumerate().filter(|x| x.1 < count) {
            let block = if end == 0 { (a, b) } else { (b, a) };
            squares[block] += left[node] * left[node];
            expected[block] += means[node];
        }
    }
    if network.kind != Kind::Directed {
        (squares, expected) = (&squares + &squares.t(), &expected + &expected.t());
    }
    let all: f64 = degrees.iter().flatten().sum();
    Ok(Misfit {
        degrees: ratio(left.iter().flatten().map(|x| x * x).sum(), all),
        spread: ratio(squares.sum(), expected.sum()),
        blocks: ndarray::Zip::from(&squares).and(&expected).map_collect(|&x, &y| ratio(x, y)),
        closure: residuals.closure(seed.child(0)),
        spectrum: residuals.top_singular_value(&degrees, seed.child(1), monitor)?,
    })
}

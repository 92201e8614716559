//! Variational Bayes for the SBM, and its criterion ILvb (Latouche, Birmele and Ambroise 2012).
//!
//! Nodes are updated one at a time, which makes every step an ascent; updating all at once is not.

use crate::error::{require, Result};
use crate::model::blockmodel::{upper_triangle, BlockCounts};
use crate::simd::{dispatch, mul_add};
use crate::special::{argmax, ln_multi_beta, softmax};
use crate::{Graph, Monitor, Partition};
use ndarray::Array2;
use statrs::function::gamma::digamma;

/// A fit holds up to this many numbers per node and community.
pub const TABLES: f64 = 2.5;

const MAX_SWEEPS: usize = 1000;
/// Sweeps end when one gains less than this share of the bound.
const TOLERANCE: f64 = 1e-9;
/// Rows are padded to a multiple of this, for vector instructions.
const LANES: usize = 4;
/// The most columns that are summed at once.
const PANEL: usize = 5 * LANES;

pub struct Fit {
    /// The probability of each community, a row per node.
    pub tau: Array2<f64>,
    /// The posterior mean.
    pub theta: Array2<f64>,
    /// The bound at the start and after each sweep; the last is ILvb.
    pub bounds: Vec<f64>,
    pub converged: bool,
}

impl Fit {
    /// Each node's likeliest community. Some communities may be nobody's.
    pub fn labels(&self) -> Vec<usize> {
        self.tau.rows().into_iter().map(|row| argmax(row.iter().copied())).collect()
    }
}

/// `prior` is every parameter of the Dirichlet and Beta priors. A sweep costs O(edges k + N k^2).
pub fn fit(graph: &Graph, start: &Partition, prior: f64, monitor: &Monitor) -> Result<Fit> {
    require(prior > 0.0 && prior.is_finite(), "`prior` must be positive.")?;
    let mut state = State::new(graph, start, prior)?;
    let mut bounds = vec![state.bound()];
    let mut converged = false;
    while !converged && bounds.len() <= MAX_SWEEPS {
        sweep(&mut state, graph, monitor)?;
        let bound = state.bound();
        converged = bound - bounds[bounds.len() - 1] <= TOLERANCE * bound.abs();
        bounds.push(bound);
    }
    let k = state.k;
    let tau = Array2::from_shape_fn((graph.nodes(), k), |(i, a)| state.tau[i * state.stride + a]);
    let theta = Array2::from_shape_fn((k, k), |(a, b)| {
        let [present, absent] = state.beta(a, b);
        present / (present + absent)
    });
    Ok(Fit { tau, theta, bounds, converged })
}

/// `tau` and its sufficient statistics. Tables have `k` rows of `stride` numbers.
struct State {
    k: usize,
    stride: usize,
    prior: f64,
    tau: Vec<f64>,
    sizes: Vec<f64>,
    /// Added to its transpose, `tau' A tau`.
    half_ends: Vec<f64>,
    /// `tau' tau`: the pairs of a node with itself, which are no pairs.
    overlap: Vec<f64>,
    entropy: f64,
}

impl State {
    fn new(graph: &Graph, start: &Partition, prior: f64) -> Result<Self> {
        let ends = BlockCounts::new(graph, start)?.ends();
        let (k, stride) = (start.k(), start.k().next_multiple_of(LANES));
        let zeros = |rows: usize| vec![0.0; rows * stride];
        let (mut tau, mut sizes, mut half_ends, mut overlap) =
            (zeros(graph.nodes()), zeros(1), zeros(k), zeros(k));
        (0..graph.nodes()).for_each(|node| tau[node * stride + start.label(node)] = 1.0);
        for a in 0..k {
            sizes[a] = start.sizes()[a] as f64;
            overlap[a * stride + a] = sizes[a];
            (0..k).for_each(|b| half_ends[a * stride + b] = ends[(a, b)] / 2.0);
        }
        Ok(State { k, stride, prior, tau, sizes, half_ends, overlap, entropy: 0.0 })
    }

    /// The Beta posterior of `theta_ab`: the prior plus the expected edges and non-edges.
    fn beta(&self, a: usize, b: usize) -> [f64; 2] {
        let once = if a == b { 0.5 } else { 1.0 };
        let edges = self.half_ends[a * self.stride + b] + self.half_ends[b * self.stride + a];
        let pairs = self.sizes[a] * self.sizes[b] - self.overlap[a * self.stride + b];
        [edges, pairs - edges].map(|count| self.prior + once * count.max(0.0))
    }

    fn dirichlet(&self) -> Vec<f64> {
        self.sizes[..self.k].iter().map(|size| self.prior + size.max(0.0)).collect()
    }

    /// ILvb.
    fn bound(&self) -> f64 {
        let proportions =
            ln_multi_beta(&self.dirichlet()) - ln_multi_beta(&vec![self.prior; self.k]);
        let empty = ln_multi_beta(&[self.prior; 2]);
        let blocks: f64 =
            upper_triangle(self.k).map(|(a, b)| ln_multi_beta(&self.beta(a, b)) - empty).sum();
        proportions + blocks + self.entropy
    }

    /// The expectations of `log(theta / (1 - theta))` and of `log(1 - theta)`.
    fn expected_logs(&self) -> [Vec<f64>; 2] {
        let mut tables = [vec![0.0; self.k * self.stride], vec![0.0; self.k * self.stride]];
        for (a, b) in upper_triangle(self.k) {
            let [present, absent] = self.beta(a, b);
            let logs =
                [digamma(present) - digamma(absent), digamma(absent) - digamma(present + absent)];
            for (table, log) in tables.iter_mut().zip(logs) {
                table[a * self.stride + b] = log;
                table[b * self.stride + a] = log;
            }
        }
        tables
    }
}

dispatch!(
    fn sweep(state: &mut State, graph: &Graph, monitor: &Monitor)
        -> Result<()> = update_nodes
);

#[inline(always)]
fn update_nodes<const FUSED: bool>(
    state: &mut State,
    graph: &Graph,
    monitor: &Monitor,
) -> Result<()> {
    let (k, stride) = (state.k, state.stride);
    let [log_odds, log_absent] = state.expected_logs();
    let log_shares: Vec<f64> = state.dirichlet().into_iter().map(digamma).collect();
    let (mut linked, mut new) = (vec![0.0; stride], vec![0.0; stride]);
    state.entropy = 0.0;
    state.overlap.fill(0.0);
    for node in 0..graph.nodes() {
        monitor.check()?;
        for (at, sums) in linked.chunks_mut(PANEL).enumerate() {
            let (columns, rows) = (&state.tau[at * PANEL..], graph.neighbours(node));
            match sums.len() / LANES {
                1 => sum_rows::<LANES>(sums, columns, stride, rows),
                2 => sum_rows::<{ 2 * LANES }>(sums, columns, stride, rows),
                3 => sum_rows::<{ 3 * LANES }>(sums, columns, stride, rows),
                4 => sum_rows::<{ 4 * LANES }>(sums, columns, stride, rows),
                _ => sum_rows::<PANEL>(sums, columns, stride, rows),
            }
        }
        let old = &mut state.tau[node * stride..][..stride];
        add_scaled::<FUSED>(&mut state.sizes, -1.0, old);
        new[..k].copy_from_slice(&log_shares);
        for b in 0..k {
            add_scaled::<FUSED>(&mut new, linked[b], &log_odds[b * stride..]);
            add_scaled::<FUSED>(&mut new, state.sizes[b], &log_absent[b * stride..]);
        }
        state.entropy += softmax(&mut new[..k]);
        for a in (0..k).filter(|&a| new[a] > 0.0 || old[a] > 0.0) {
            add_scaled::<FUSED>(&mut state.half_ends[a * stride..], new[a] - old[a], &linked);
            add_scaled::<FUSED>(&mut state.overlap[a * stride..], new[a], &new);
        }
        add_scaled::<FUSED>(&mut state.sizes, 1.0, &new);
        old.copy_from_slice(&new);
    }
    Ok(())
}

/// Adds up the first `WIDTH` columns of these `rows`. A fixed width keeps the sums in registers.
#[inline(always)]
fn sum_rows<const WIDTH: usize>(sums: &mut [f64], table: &[f64], stride: usize, rows: &[u32]) {
    let mut total = [0.0; WIDTH];
    for &row in rows {
        for (total, value) in total.iter_mut().zip(&table[row as usize * stride..][..WIDTH]) {
            *total += value;
        }
    }
    sums.copy_from_slice(&total);
}

/// `target += factor * source`, as far as the shorter goes.
#[inline(always)]
fn add_scaled<const FUSED: bool>(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, source) in target.chunks_exact_mut(LANES).zip(source.chunks_exact(LANES)) {
        let mut sums = [0.0; LANES];
        for lane in 0..LANES {
            sums[lane] = mul_add::<f64, FUSED>(factor, source[lane], target[lane]);
        }
        target.copy_from_slice(&sums);
    }
}

//! Variational EM, after Airoldi, Blei, Fienberg and Xing (2008).
//!
//! A pair's two indicators share one variational factor. That gives a tighter bound than a factor
//! each, and a closed form in place of an inner iteration.

use super::dirichlet::{self, ALPHA_RANGE};
use super::pairs::{Tally, Weights};
use super::Network;
use crate::{Monitor, Partition, Result};
use ndarray::{Array1, Array2, Axis};

const MAX_CYCLES: usize = 500;
/// Cycles end when one gains less than this share of the bound.
const TOLERANCE: f64 = 1e-6;
/// Keeps every pair possible.
const THETA_MARGIN: f64 = 1e-9;

#[derive(Clone)]
pub(super) struct State {
    /// The Dirichlet posterior of each node's memberships.
    pub gamma: Array2<f64>,
    pub theta: Array2<f64>,
    pub alpha: Vec<f64>,
}

impl State {
    /// Mostly, but not only, in the given community: EM cannot leave an exact 0.
    pub fn start(network: &Network, partition: &Partition) -> Self {
        let (nodes, k) = (partition.nodes(), partition.k());
        let mut tally = Tally::zeros(k);
        network.outgoing.iter_arcs().for_each(|(i, j)| {
            tally.present[(partition.label(i as usize), partition.label(j as usize))] += 1.0
        });
        let sizes = partition.sizes();
        let theta = Array2::from_shape_fn((k, k), |(a, b)| {
            (tally.present[(a, b)] + 0.5) / ((sizes[a] * sizes[b]) as f64 + 1.0)
        });
        let share =
            |i: usize, a: usize| 0.1 / k as f64 + if partition.label(i) == a { 0.9 } else { 0.0 };
        let gamma = Array2::from_shape_fn((nodes, k), |(i, a)| {
            0.5 + network.indicators_per_node() * share(i, a)
        });
        State { gamma, theta, alpha: vec![1.0 / k as f64; k] }
    }

    pub fn expected_logs(&self) -> Array2<f64> {
        let rows =
            self.gamma.rows().into_iter().flat_map(|row| dirichlet::expected_logs(&row.to_vec()));
        Array2::from_shape_vec(self.gamma.dim(), rows.collect()).expect("the same shape")
    }

    pub fn memberships(&self) -> Array2<f64> {
        &self.gamma / &self.gamma.sum_axis(Axis(1)).insert_axis(Axis(1))
    }

    /// The Kullback-Leibler divergence of the memberships' posterior from their prior.
    pub fn divergence(&self, logs: &Array2<f64>) -> f64 {
        let own = self
            .gamma
            .rows()
            .into_iter()
            .zip(logs.rows())
            .map(|(gamma, logs)| dirichlet::log_density(&gamma.to_vec(), &logs.to_vec()));
        own.sum::<f64>()
            - logs.nrows() as f64 * dirichlet::log_density(&self.alpha, &column_means(logs))
    }

    /// The bound at this state, and the state after one EM step.
    fn step(&self, network: &Network, monitor: &Monitor) -> Result<(f64, State)> {
        let logs = self.expected_logs();
        let weights = Weights::new(logs.mapv(f64::exp));
        let mut total = Tally::zeros(self.alpha.len());
        let mut gamma = Array2::zeros(self.gamma.dim());
        let mut fit = 0.0;
        let alpha = dirichlet::maximise(&self.alpha, &column_means(&logs));
        for (node, mut row) in gamma.rows_mut().into_iter().enumerate() {
            monitor.check()?;
            let mut add_roles =
                |tally: &Tally| row += &(&tally.present + &tally.absent).sum_axis(Axis(1));
            let (sent, normalisers) =
                weights.expected(node, network.outgoing.neighbours(node), self.theta.view());
            add_roles(&sent);
            if let Some(incoming) = &network.incoming {
                add_roles(&weights.expected(node, incoming.neighbours(node), self.theta.t()).0);
            }
            total += &sent;
            fit += normalisers * network.pair_weight();
        }
        gamma += &ndarray::aview1(&alpha);
        let theta =
            network.balanced(total).theta().mapv(|p| p.clamp(THETA_MARGIN, 1.0 - THETA_MARGIN));
        Ok((fit - self.divergence(&logs), State { gamma, theta, alpha }))
    }

    /// Coordinates without bounds, in which to extrapolate.
    fn unconstrained(&self) -> Array1<f64> {
        let positive = self.gamma.iter().chain(&self.alpha).map(|x| x.ln());
        positive.chain(self.theta.iter().map(|p| (p / (1.0 - p)).ln())).collect()
    }

    fn constrained(&self, coordinates: &Array1<f64>) -> State {
        let mut state = self.clone();
        let mut coordinates = coordinates.iter().map(|x| x.exp());
        let mut next = || coordinates.next().expect("a coordinate per parameter");
        state.gamma.iter_mut().for_each(|gamma| *gamma = next().clamp(ALPHA_RANGE.0, 1e6));
        state
            .alpha
            .iter_mut()
            .for_each(|alpha| *alpha = next().clamp(ALPHA_RANGE.0, ALPHA_RANGE.1));
        state.theta.iter_mut().for_each(|p| {
            *p = (1.0 - 1.0 / (1.0 + next())).clamp(THETA_MARGIN, 1.0 - THETA_MARGIN)
        });
        state
    }
}

pub(super) fn column_means(values: &Array2<f64>) -> Vec<f64> {
    values.mean_axis(Axis(0)).expect("at least one node").to_vec()
}

/// The fitted state, the bound at the start of each cycle, and whether it converged.
///
/// Plain EM crawls here, so each cycle extrapolates from two steps (SQUAREM; Varadhan and Roland
/// 2008) and keeps the leap only if the bound rises.
pub(super) fn run(
    network: &Network,
    mut state: State,
    monitor: &Monitor,
) -> Result<(State, Vec<f64>, bool)> {
    let mut bounds: Vec<f64> = Vec::new();
    let mut longest = 4.0;
    for _ in 0..MAX_CYCLES {
        let (bound, once) = state.step(network, monitor)?;
        let settled =
            bounds.last().is_some_and(|last| bound - last <= TOLERANCE * bound.abs().max(1.0));
        bounds.push(bound);
        if settled {
            return Ok((state, bounds, true));
        }
        let (reached, twice) = once.step(network, monitor)?;
        let origin = state.unconstrained();
        let slope = once.unconstrained() - &origin;
        let bend = twice.unconstrained() - &origin - &slope * 2.0;
        let length = (slope.dot(&slope) / bend.dot(&bend)).sqrt().min(longest).max(1.0);
        let leap = state.constrained(&(origin + slope * (2.0 * length) + bend * (length * length)));
        let (landed, steadied) = leap.step(network, monitor)?;
        (state, longest) = if landed >= reached {
            (steadied, longest.max(2.0 * length))
        } else {
            (twice, (length / 2.0).max(2.0))
        };
    }
    Ok((state, bounds, false))
}

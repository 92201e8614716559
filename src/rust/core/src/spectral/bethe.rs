//! The Bethe-Hessian `H(r) = (r^2 - 1) I - r A + D`, through its inertia.
//!
//! By Sylvester's law `H(r)` has one negative eigenvalue for each eigenvalue above `1 / r` of the
//! Laplacian regularised by `tau = r^2 - 1`, and `H(-r)` one for each below `-1 / r`.

use crate::graph::load::Load;
use crate::graph::{hub_degree, Arcs};
use crate::spectral::eigen::{self, Accuracy, Eigenpairs, Operator};
use crate::{Graph, Monitor, Network, Result, Seed};

/// An eigenvalue this many times the edge of the noise is no chance.
pub(crate) const CLEAR_OUTLIER: f64 = 1.2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Radius {
    /// `r^2 = sum d^2 / sum d - 1`, the mean number of further edges at the end of an edge.
    Moment,
    /// `r^2` is the mean degree.
    Mean,
    /// As `Moment` without the hubs, one of which can raise it until no community stands out; but
    /// no less than `Mean`.
    Bulk,
}

/// The leading eigenpairs of the regularised Laplacian, with the eigenvalues times `r`.
/// With arcs or two modes, `r^2` is the geometric mean of that of each side.
fn spectrum(
    network: &Network,
    radius: Radius,
    size: usize,
    accuracy: Accuracy,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Eigenpairs> {
    let of_side = |arcs: Arcs| {
        let degrees = arcs.strengths();
        let mean = degrees.iter().sum::<f64>() / degrees.len() as f64;
        let moment = |most: f64| {
            let kept = || degrees.iter().filter(|&&degree| degree <= most);
            kept().map(|d| d * d).sum::<f64>() / kept().sum::<f64>() - 1.0
        };
        match radius {
            Radius::Moment => moment(f64::INFINITY),
            Radius::Bulk => moment(hub_degree(&degrees, 1.0)).max(mean),
            Radius::Mean => mean,
        }
        .max(1.0)
    };
    let r_squared = network.halves().map(of_side).iter().product::<f64>().sqrt();
    let mut pairs = eigen::largest(
        &Operator::laplacian(network, |_| r_squared - 1.0),
        size,
        accuracy,
        seed,
        monitor,
    )?;
    pairs.values.iter_mut().for_each(|value| *value *= r_squared.sqrt());
    Ok(pairs)
}

/// Those of the first `size` pairs of the spectrum that stand out.
pub(crate) fn outliers(
    network: &Network,
    size: usize,
    accuracy: Accuracy,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Eigenpairs> {
    let mut pairs = spectrum(network, Radius::Bulk, size, accuracy, seed, monitor)?;
    pairs.truncate(pairs.values.iter().take_while(|value| stands_out(value.abs())).count());
    Ok(pairs)
}

/// Whether a scaled eigenvalue reaches 1. The slack keeps the exact 1s of rings and paths.
fn stands_out(value: f64) -> bool {
    value >= 1.0 - 1e-9
}

/// The numbers of negative eigenvalues of `H(r)` and of `H(-r)`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub assortative: usize,
    pub disassortative: usize,
    /// Whether the count ended before its limit.
    pub complete: bool,
}

/// The estimator of Le and Levina (2022), from at `most` so many eigenvalues.
pub fn count(
    graph: &Graph,
    radius: Radius,
    exact: bool,
    most: usize,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Count> {
    let accuracy = if exact { Accuracy::Exact } else { Accuracy::Fast };
    let limit = most.min(graph.nodes());
    let mut size = limit.min(12);
    Load::of_graph(graph).evidence()?;
    loop {
        let values =
            spectrum(&Network::plain(graph), radius, size, accuracy, seed.child(size), monitor)?
                .values;
        let beyond = |sign: f64| values.iter().filter(|&&value| stands_out(sign * value)).count();
        let complete = beyond(1.0) + beyond(-1.0) < size || size == graph.nodes();
        if complete || size == limit {
            return Ok(Count { assortative: beyond(1.0), disassortative: beyond(-1.0), complete });
        }
        size = limit.min(size * 3);
    }
}

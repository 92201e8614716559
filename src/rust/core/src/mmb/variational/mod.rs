//! The paper's variational EM, in O(N k) memory and O(N^2 k) time per step.

mod criteria;
pub mod dirichlet;
mod em;
mod pairs;

pub use criteria::Scored;

use crate::error::{require, Result};
use crate::{Graph, Monitor, Partition};
use ndarray::Array2;
use pairs::Tally;

/// A fit holds up to this many numbers per node and community.
pub const TABLES: f64 = 16.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Likelihood {
    /// The indicators summed out: `p_ij = pi_i' theta pi_j`.
    Marginal,
    /// The paper's complete-data likelihood, at each pair's likeliest indicators.
    Complete,
}

pub struct Network<'a> {
    outgoing: &'a Graph<'a>,
    /// `None` if the network is undirected.
    incoming: Option<Graph<'static>>,
}

impl<'a> Network<'a> {
    pub fn new(outgoing: &'a Graph<'a>, directed: bool) -> Result<Self> {
        let reversed = || {
            Graph::from_arcs(outgoing.nodes(), |add| {
                outgoing.iter_arcs().for_each(|(i, j)| add(j, i))
            })
        };
        Ok(Network { outgoing, incoming: directed.then(reversed).transpose()? })
    }

    /// Sums over senders meet each undirected pair twice.
    fn pair_weight(&self) -> f64 {
        if self.incoming.is_some() {
            1.0
        } else {
            0.5
        }
    }

    fn indicators_per_node(&self) -> f64 {
        2.0 * self.pair_weight() * (self.outgoing.nodes() as f64 - 1.0)
    }

    /// Removes the asymmetry that rounding leaves in an undirected network's tally.
    fn balanced(&self, tally: Tally) -> Tally {
        if self.incoming.is_some() {
            return tally;
        }
        let mean = |table: &Array2<f64>| (table + &table.t()) / 2.0;
        Tally { present: mean(&tally.present), absent: mean(&tally.absent) }
    }
}

pub struct Fit {
    /// The posterior mean of each node's memberships.
    pub memberships: Array2<f64>,
    pub scored: Scored,
    /// The variational bound at each cycle.
    pub bounds: Vec<f64>,
    pub converged: bool,
}

pub fn fit(
    network: &Network,
    start: &Partition,
    likelihood: Likelihood,
    monitor: &Monitor,
) -> Result<Fit> {
    require(start.nodes() == network.outgoing.nodes(), "There must be one label per node.")?;
    let (state, bounds, converged) = em::run(network, em::State::start(network, start), monitor)?;
    let scored = criteria::score(network, &state, likelihood, monitor)?;
    Ok(Fit { memberships: state.memberships(), scored, bounds, converged })
}

//! What a model makes of one block.

use super::x_log_y;

/// The totals of one block.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cell {
    /// The paper's `m_ab`: the edges, or their weight.
    pub edges: f64,
    /// The paper's `n_ab`: the pairs that were observed.
    pub observed: f64,
    /// All pairs.
    pub pairs: f64,
}

impl Cell {
    /// `m_ab / n_ab`, and 0 where no pair was observed.
    pub fn rate(&self) -> f64 {
        if self.observed > 0.0 {
            self.edges / self.observed
        } else {
            0.0
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Estimator {
    /// The SBM: theta is the probability of an edge.
    Bernoulli,
    /// The SBM for weights: theta is the mean weight of a pair.
    Poisson,
    /// The DCBM: theta is the weight that all pairs of the block expect, counted so many times.
    Total { times: f64 },
}

impl Estimator {
    /// It is linear in the edges, which is what gives the jackknife a closed form.
    #[inline]
    pub fn theta(self, cell: Cell) -> f64 {
        match self {
            Estimator::Total { times } if cell.observed == cell.pairs => times * cell.edges,
            Estimator::Total { times } if cell.observed > 0.0 => {
                times * cell.edges * (cell.pairs / cell.observed)
            }
            _ => cell.rate(),
        }
    }

    /// The diagonal of the estimated Hessian.
    pub fn hessian(self, cell: Cell) -> f64 {
        let theta = self.theta(cell);
        match self {
            Estimator::Bernoulli => bernoulli_hessian(cell.edges, cell.observed, theta),
            Estimator::Poisson => cell.edges / theta / theta,
            Estimator::Total { times } => times * cell.edges / (theta * theta),
        }
    }

    /// The block's part in the paper's log-likelihoods (1) and (2), at their maxima.
    pub fn loglik(self, cell: Cell) -> f64 {
        let (edges, theta) = (cell.edges, self.theta(cell));
        match self {
            Estimator::Bernoulli if edges < cell.observed => {
                x_log_y(edges, theta) + (cell.observed - edges) * (-theta).ln_1p()
            }
            Estimator::Bernoulli => 0.0,
            Estimator::Poisson => x_log_y(edges, theta) - edges,
            Estimator::Total { times } => x_log_y(edges, theta) - theta / times,
        }
    }
}

/// Less the term that is 0 / 0 at `theta` 0 or 1.
pub(crate) fn bernoulli_hessian(edges: f64, pairs: f64, theta: f64) -> f64 {
    let present = if theta > 0.0 { edges / theta.powi(2) } else { 0.0 };
    let absent = if theta < 1.0 { (pairs - edges) / (1.0 - theta).powi(2) } else { 0.0 };
    present + absent
}

//! Blockmodel estimates for given labels, their jackknife, and the criteria.

mod counts;
pub mod dcbm;
mod estimator;
mod jackknife;
mod profiles;

pub use counts::{Block, BlockCounts};
pub(crate) use estimator::bernoulli_hessian;
pub use profiles::{batches, Profiles};

use crate::graph::network::{Kind, Network};
use crate::{Partition, Result};
use dcbm::Dcbm;
use estimator::Estimator;
use jackknife::{Face, Faces};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Model {
    Sbm,
    Dcbm,
}

/// The estimate for a block that holds an edge; `a <= b` unless the network is directed. All
/// others are 0, with no variance.
#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub a: u32,
    pub b: u32,
    pub theta: f64,
    /// The paper's jackknife variance.
    pub variance: f64,
}

/// One row of the table of criteria. Smaller is better.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Criteria {
    pub loglik: f64,
    pub complexity: f64,
    pub clbic: f64,
    pub bic: f64,
    pub clicl: f64,
}

impl Criteria {
    /// The paper's criterion: `-2 loglik + complexity * penalty`, where the penalty is the log of
    /// the number of pairs. BIC puts the number of `parameters` for the complexity; `clicl` adds
    /// twice the `label_cost`.
    pub fn new(
        loglik: f64,
        complexity: f64,
        parameters: usize,
        penalty: f64,
        label_cost: f64,
    ) -> Self {
        let clbic = -2.0 * loglik + complexity * penalty;
        let bic = -2.0 * loglik + parameters as f64 * penalty;
        Criteria { loglik, complexity, clbic, bic, clicl: clbic + 2.0 * label_cost }
    }
}

/// Fits one model to any number of partitions of one network.
pub struct Fitter<'a> {
    network: &'a Network<'a>,
    model: Model,
    degree_term: f64,
}

impl<'a> Fitter<'a> {
    pub fn new(network: &'a Network<'a>, model: Model) -> Self {
        let degree_term = if model == Model::Dcbm { dcbm::degree_term(network) } else { 0.0 };
        Fitter { network, model, degree_term }
    }

    fn estimator(&self, face: &Face) -> Estimator {
        match self.model {
            Model::Dcbm => dcbm::estimator(self.network.kind, face.from == face.to),
            Model::Sbm if self.network.is_weighted() => Estimator::Poisson,
            Model::Sbm => Estimator::Bernoulli,
        }
    }

    fn jackknife_factor(&self) -> f64 {
        (self.network.nodes() as f64 - 1.0) / self.network.nodes() as f64
    }

    /// Only the nodes of a and of b move `theta_ab`, so its variance has a part from each face.
    pub fn estimates(&self, partition: &Partition, counts: &[BlockCounts]) -> Vec<Estimate> {
        let part = |face: Face| Estimate {
            a: face.from,
            b: face.to,
            theta: self.estimator(&face).theta(face.cell),
            variance: self.jackknife_factor() * face.deletion_squares(self.estimator(&face)),
        };
        let mut parts: Vec<_> =
            Faces::new(self.network, partition, counts).iter().map(part).collect();
        parts.sort_by_key(|part| (part.a, part.b));
        let whole = |parts: &[Estimate]| Estimate {
            variance: parts.iter().map(|part| part.variance).sum(),
            ..parts[0]
        };
        parts.chunk_by(|x, y| (x.a, x.b) == (y.a, y.b)).map(whole).collect()
    }

    /// The nodes' parameters under the DCBM.
    pub fn degrees(&self, partition: &'a Partition, counts: &[BlockCounts]) -> Dcbm<'a> {
        Dcbm::new(self.network, partition, &Faces::new(self.network, partition, counts))
    }

    /// The complexity is the paper's `d*`: the trace of the jackknife variance times the Hessian.
    pub fn criteria(&self, partition: &Partition, counts: &[BlockCounts]) -> Result<Criteria> {
        let (network, faces) = (self.network, Faces::new(self.network, partition, counts));
        let [senders, receivers] = network.shape(partition)?;
        let (mut trace, mut loglik) = (0.0, 0.0);
        faces.iter().for_each(|face| {
            let estimator = self.estimator(&face);
            trace += face.deletion_squares(estimator) * estimator.hessian(face.cell);
            if face.leading {
                loglik += estimator.loglik(face.cell);
            }
        });
        if self.model == Model::Dcbm {
            loglik += match network.has_gaps() {
                true => Dcbm::new(network, partition, &faces).node_term(),
                false => dcbm::node_term(counts, self.degree_term),
            };
            // The paper's likelihood (2) runs over ordered pairs, and so counts each pair twice.
            loglik *= if network.kind == Kind::Undirected { 2.0 } else { 1.0 };
        }
        let (parameters, label_cost) = match network.kind {
            Kind::Undirected => (senders * (senders + 1) / 2, partition.label_cost()),
            Kind::Directed => (senders * receivers, partition.label_cost()),
            Kind::TwoMode { rows } => {
                let sides = crate::graph::partition::label_cost(&[rows, network.nodes() - rows]);
                (senders * receivers, partition.label_cost() - sides)
            }
        };
        let (complexity, penalty) =
            (self.jackknife_factor() * trace, network.observed_pairs().ln());
        Ok(Criteria::new(loglik, complexity, parameters, penalty, label_cost))
    }
}

/// `log(N (N - 1) / 2)`.
pub(crate) fn log_pairs(nodes: usize) -> f64 {
    (nodes as f64 * (nodes as f64 - 1.0) / 2.0).ln()
}

pub(crate) fn upper_triangle(k: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..k).flat_map(move |a| (a..k).map(move |b| (a, b)))
}

/// `x log y`, with `0 log 0 = 0`.
pub(crate) fn x_log_y(x: f64, y: f64) -> f64 {
    if x > 0.0 {
        x * y.ln()
    } else {
        0.0
    }
}

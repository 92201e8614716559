//! Edge cross-validation (Li, Levina and Zhu 2020), with squared-error loss.
//!
//! Held-out non-edges never touch the fit, so their loss is replaced by its expectation over the
//! split. That keeps the work in proportion to the edges.

use crate::error::{require, Result};
use crate::graph::load::Load;
use crate::graph::network::Kind;
use crate::graph::Arcs;
use crate::measures::Expectation;
use crate::model::blockmodel::{dcbm, Block, BlockCounts, Model};
use crate::monitor::map_largest_first;
use crate::spectral::eigen::{self, Accuracy, Operator};
use crate::spectral::embedding::{Embedding, Method};
use crate::spectral::kmeans;
use crate::{Graph, Monitor, Network, Partition, Seed};
use rand::Rng;

#[derive(Debug, Clone, Copy)]
pub struct Params {
    pub model: Model,
    /// The chance that a pair is held out.
    pub holdout: f64,
    pub kmeans: kmeans::Params,
}

/// One random split of the edges.
pub struct Split {
    pub training: Graph<'static>,
    pub held_out: Vec<(u32, u32)>,
    holdout: f64,
}

impl Split {
    pub fn new(graph: &Graph, holdout: f64, seed: Seed) -> Result<Self> {
        require(holdout > 0.0 && holdout < 1.0, "`holdout` must be between 0 and 1.")?;
        let mut generator = seed.generator();
        let (held_out, kept): (Vec<_>, Vec<_>) =
            graph.iter_arcs().filter(|(i, j)| i < j).partition(|_| generator.random_bool(holdout));
        Ok(Split { training: Graph::from_edges(graph.nodes(), &kept)?, held_out, holdout })
    }

    /// Edge probabilities from the training edges, scaled up for those held out.
    pub fn estimate(&self, model: Model, partition: Partition) -> Result<Expectation> {
        let counts = BlockCounts::new(&self.training, &partition)?;
        let kept = 1.0 - self.holdout;
        let (theta, omega) = match model {
            Model::Sbm => {
                let size = |community: u32| counts.sizes[community as usize] as f64;
                let others = |block: &Block| size(block.b) - f64::from(block.is_inner());
                let theta = counts.table(|block| block.ends / (size(block.a) * others(block)));
                (theta, vec![1.0; counts.nodes()])
            }
            Model::Dcbm => {
                let degrees = Arcs::from(self.training.view()).strengths();
                (counts.ends(), dcbm::shares(degrees, &partition))
            }
        };
        Ok(Expectation { partition, theta: theta / kept, omega })
    }

    /// The mean squared error per held-out pair.
    pub fn loss(&self, estimate: &Expectation) -> f64 {
        let probability = |&(i, j): &(u32, u32)| estimate.entry(i as usize, j as usize);
        let training = self.training.iter_arcs().filter(|(i, j)| i < j);
        let on_edges: f64 = training
            .chain(self.held_out.iter().copied())
            .map(|edge| probability(&edge).powi(2))
            .sum();
        let missed: f64 = self.held_out.iter().map(|edge| (1.0 - probability(edge)).powi(2)).sum();
        let nodes = self.training.nodes() as f64;
        (missed / self.holdout + estimate.inner(estimate) / 2.0 - on_edges)
            / (nodes * (nodes - 1.0) / 2.0)
    }
}

/// The loss of each of `candidates` on one random split.
pub fn losses(
    graph: &Graph,
    candidates: &[usize],
    params: Params,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Vec<f64>> {
    let size = candidates.iter().copied().max().unwrap_or(1);
    Load::of_graph(graph).cross_validation(size, candidates.len())?;
    let split = Split::new(graph, params.holdout, seed.child(0).child(0))?;
    // The rank-k completion of the training matrix has that matrix's leading eigenvectors.
    let accuracy = if params.kmeans.exact { Accuracy::Exact } else { Accuracy::Fast };
    let pairs = eigen::largest(
        &Operator::adjacency(&Network::plain(&split.training)),
        size,
        accuracy,
        seed.child(0).child(1),
        monitor,
    )?;
    let method = if params.model == Model::Dcbm { Method::Regularized } else { Method::Spectral };
    let embedding = Embedding::of(pairs, method, Kind::Undirected);
    monitor.begin("Cross-validation", candidates.len());
    map_largest_first(candidates, monitor, |&k| {
        let partition = embedding.partition(k, params.kmeans, seed.child(k), monitor)?;
        Ok(split.loss(&split.estimate(params.model, partition)?))
    })
}

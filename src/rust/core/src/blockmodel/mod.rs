//! Blockmodel estimates for given labels, their jackknife, and the criteria.

mod counts;
pub mod dcbm;
pub mod sbm;

pub use counts::{Block, BlockCounts};

use crate::{Graph, Partition};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Model {
    Sbm,
    Dcbm,
}

/// What the jackknife needs of one block.
#[derive(Debug, Clone, Copy)]
struct Term {
    theta: f64,
    /// The squared moves of `theta_ab`, summed over deletions of the nodes of a.
    deletion_squares: f64,
    hessian: f64,
}

/// The estimate for a block with `a <= b` that holds an edge. All others are 0, with no variance.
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
    /// The paper's criterion: `-2 loglik + complexity * log(N (N - 1) / 2)`.
    /// BIC puts the number of `parameters` for the complexity; `clicl` adds twice the `label_cost`.
    pub fn new(
        loglik: f64,
        complexity: f64,
        parameters: usize,
        nodes: usize,
        label_cost: f64,
    ) -> Self {
        let penalty = log_pairs(nodes);
        let clbic = -2.0 * loglik + complexity * penalty;
        let bic = -2.0 * loglik + parameters as f64 * penalty;
        Criteria { loglik, complexity, clbic, bic, clicl: clbic + 2.0 * label_cost }
    }
}

/// Fits one model to any number of partitions of one graph.
pub struct Fitter<'a> {
    graph: &'a Graph<'a>,
    model: Model,
    degree_term: f64,
}

impl<'a> Fitter<'a> {
    pub fn new(graph: &'a Graph<'a>, model: Model) -> Self {
        let degree_term = if model == Model::Dcbm { dcbm::degree_term(graph) } else { 0.0 };
        Fitter { graph, model, degree_term }
    }

    fn term(&self, counts: &BlockCounts, block: &Block) -> Term {
        match self.model {
            Model::Sbm => sbm::term(counts, block),
            Model::Dcbm => dcbm::term(block),
        }
    }

    /// Only the nodes of a and of b move `theta_ab`, so its variance has a part from each side.
    pub fn estimates(&self, counts: &BlockCounts) -> Vec<Estimate> {
        let ends = |block: &Block| (block.a.min(block.b), block.a.max(block.b));
        let mut blocks: Vec<&Block> = counts.blocks.iter().collect();
        blocks.sort_by_key(|block| ends(block));
        let estimate = |sides: &[&Block]| {
            let squares = sides.iter().map(|side| self.term(counts, side).deletion_squares);
            let ((a, b), theta) = (ends(sides[0]), self.term(counts, sides[0]).theta);
            Estimate { a, b, theta, variance: jackknife_factor(self.graph) * squares.sum::<f64>() }
        };
        blocks.chunk_by(|x, y| ends(x) == ends(y)).map(estimate).collect()
    }

    /// The complexity is the paper's `d*`: the trace of the jackknife variance times the Hessian.
    pub fn criteria(&self, partition: &Partition, counts: &BlockCounts) -> Criteria {
        let terms = counts.blocks.iter().map(|block| self.term(counts, block));
        let trace: f64 = terms.map(|term| term.deletion_squares * term.hessian).sum();
        let loglik = match self.model {
            Model::Sbm => sbm::loglik(counts),
            Model::Dcbm => dcbm::loglik(counts, self.degree_term),
        };
        let (k, complexity) = (partition.k(), jackknife_factor(self.graph) * trace);
        Criteria::new(loglik, complexity, k * (k + 1) / 2, counts.nodes(), partition.label_cost())
    }
}

fn jackknife_factor(graph: &Graph) -> f64 {
    (graph.nodes() as f64 - 1.0) / graph.nodes() as f64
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

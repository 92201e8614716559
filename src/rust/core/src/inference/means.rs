//! What a fitted model expects of each pair, held as a product of thin matrices.

use crate::error::require;
use crate::graph::load::Load;
use crate::graph::network::{Kind, Network};
use crate::model::blockmodel::{BlockCounts, Fitter, Model};
use crate::{Partition, Result};
use ndarray::{Array1, Array2};

/// For each row, its entries that are not 0, by rising column.
type Rows = Vec<Vec<(usize, f64)>>;

/// The mean of the pair (i, j) is `sending_i' theta receiving_j`.
pub struct Means {
    /// The rows of theta, and those of its transpose.
    theta: [Rows; 2],
    /// For each view, a row per node: its weights in the communities from `first` on.
    loadings: Vec<Array2<f64>>,
    first: Vec<u32>,
}

impl Means {
    /// The SBM or the DCBM, estimated for these labels.
    pub fn fit(network: &Network, partition: &Partition, model: Model) -> Result<Self> {
        Load::of(network).counting(std::slice::from_ref(partition))?;
        Load::of(network).inference()?;
        let (fitter, counts) =
            (Fitter::new(network, model), BlockCounts::views(network, partition)?);
        let blocks = fitter.estimates(partition, &counts).into_iter().flat_map(|block| {
            let (a, b) = (block.a as usize, block.b as usize);
            let back = (network.kind != Kind::Directed && a != b).then_some(((b, a), block.theta));
            back.into_iter().chain([((a, b), block.theta)])
        });
        let theta = both_ways(partition.k(), blocks);
        let omega = match model {
            Model::Dcbm => fitter.degrees(partition, &counts).omega,
            Model::Sbm => vec![vec![1.0; network.nodes()]],
        };
        let column = |omega: Vec<f64>| Array1::from(omega).insert_axis(ndarray::Axis(1));
        let loadings = omega.into_iter().map(column).collect();
        Ok(Means { theta, loadings, first: partition.labels().to_vec() })
    }

    /// The mixed-membership model, from the weights with which nodes send and receive.
    pub fn mixed(loadings: Vec<Array2<f64>>, theta: Array2<f64>) -> Result<Self> {
        let (nodes, k) = loadings[0].dim();
        require(theta.dim() == (k, k), "`theta` must have a row and a column per community.")?;
        let theta = both_ways(k, theta.indexed_iter().map(|(at, &rate)| (at, rate)));
        Ok(Means { theta, loadings, first: vec![0; nodes] })
    }

    pub fn nodes(&self) -> usize {
        self.first.len()
    }

    /// The weights of `node` at one `end` of an arc, in the communities from its `first` on.
    fn weights(&self, end: usize, node: usize) -> &[f64] {
        let all = &self.loadings[end.min(self.loadings.len() - 1)];
        &all.as_slice().expect("rows in order")[node * all.ncols()..][..all.ncols()]
    }

    /// The same, each with its community.
    fn row(&self, end: usize, node: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        (self.first[node] as usize..).zip(self.weights(end, node).iter().copied())
    }

    /// Of the arc from `node` to `other` if `end` is 0, and of its reverse if that is 1.
    pub fn pair(&self, end: usize, node: usize, other: usize) -> f64 {
        let (first, weights) = (self.first[other] as usize, self.weights(1 - end, other));
        let reach = |a: usize| {
            let rates = &self.theta[end][a];
            let rates = rates[rates.partition_point(|rate| rate.0 < first)..].iter();
            rates.map_while(|&(b, rate)| Some(rate * weights.get(b - first)?)).sum::<f64>()
        };
        self.row(end, node).map(|(a, x)| x * reach(a)).sum()
    }

    /// The matrix of all means, loops included, times `values`; its transpose if `end` is 1.
    pub fn times(&self, end: usize, values: &[f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.theta[end].len()];
        for (node, value) in values.iter().enumerate() {
            self.row(1 - end, node).for_each(|(b, y)| totals[b] += y * value);
        }
        let reach = |rates: &Vec<(usize, f64)>| rates.iter().map(|&(b, x)| x * totals[b]).sum();
        let reach: Vec<f64> = self.theta[end].iter().map(reach).collect();
        (0..values.len()).map(|node| self.row(end, node).map(|(a, x)| x * reach[a]).sum()).collect()
    }
}

fn both_ways(k: usize, entries: impl Iterator<Item = ((usize, usize), f64)>) -> [Rows; 2] {
    let mut theta = [vec![Vec::new(); k], vec![Vec::new(); k]];
    for ((a, b), rate) in entries {
        theta[0][a].push((b, rate));
        theta[1][b].push((a, rate));
    }
    theta.iter_mut().flatten().for_each(|row| row.sort_by_key(|entry| entry.0));
    theta
}

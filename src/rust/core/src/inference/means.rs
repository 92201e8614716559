//! What a fitted model expects of each pair, held as a product of thin matrices.

use crate::error::require;
use crate::graph::load::{self, Load};
use crate::graph::network::{Kind, Network};
use crate::model::blockmodel::{BlockCounts, Fitter, Model};
use crate::{Partition, Result};
use ndarray::{Array1, Array2, ArrayView2};

/// The mean of the pair (i, j) is `sending_i' theta receiving_j`.
pub struct Means {
    theta: Array2<f64>,
    /// For each view, a row per node: its weights in the communities from `first` on.
    loadings: Vec<Array2<f64>>,
    first: Vec<u32>,
}

impl Means {
    /// The SBM or the DCBM, estimated for these labels.
    pub fn fit(network: &Network, partition: &Partition, model: Model) -> Result<Self> {
        Load::of(network).counting(std::slice::from_ref(partition))?;
        load::tables(network.nodes(), partition.k())?;
        let (fitter, counts) =
            (Fitter::new(network, model), BlockCounts::views(network, partition)?);
        let mut theta = Array2::zeros((partition.k(), partition.k()));
        for block in fitter.estimates(partition, &counts) {
            theta[(block.a as usize, block.b as usize)] = block.theta;
            if network.kind != Kind::Directed {
                theta[(block.b as usize, block.a as usize)] = block.theta;
            }
        }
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
        Ok(Means { theta, loadings, first: vec![0; nodes] })
    }

    pub fn nodes(&self) -> usize {
        self.first.len()
    }

    /// Each community in which `node` has a weight at one `end` of an arc, with that weight.
    fn row(&self, end: usize, node: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let all = &self.loadings[end.min(self.loadings.len() - 1)];
        let width = all.ncols();
        let row = &all.as_slice().expect("rows in order")[node * width..][..width];
        (self.first[node] as usize..).zip(row.iter().copied())
    }

    fn theta_from(&self, end: usize) -> ArrayView2<'_, f64> {
        if end == 0 {
            self.theta.view()
        } else {
            self.theta.t()
        }
    }

    /// Of the arc from `node` to `other` if `end` is 0, and of its reverse if that is 1.
    pub fn pair(&self, end: usize, node: usize, other: usize) -> f64 {
        let theta = self.theta_from(end);
        let reach = |a| self.row(1 - end, other).map(|(b, y)| theta[(a, b)] * y).sum::<f64>();
        self.row(end, node).map(|(a, x)| x * reach(a)).sum()
    }

    /// The matrix of all means, loops included, times `values`; its transpose if `end` is 1.
    pub fn times(&self, end: usize, values: &[f64]) -> Vec<f64> {
        let mut totals = Array1::zeros(self.theta.nrows());
        for (node, value) in values.iter().enumerate() {
            self.row(1 - end, node).for_each(|(b, y)| totals[b] += y * value);
        }
        let reach = self.theta_from(end).dot(&totals);
        (0..values.len()).map(|node| self.row(end, node).map(|(a, x)| x * reach[a]).sum()).collect()
    }
}

//! Rough positions from the distances to a few pivots (Brandes and Pich 2007). They unfold lattices
//! and paths, which forces alone would leave tangled.

use super::Point;
use crate::{Graph, Monitor, Result};
use nalgebra::DMatrix;
use rayon::prelude::*;

const PIVOTS: usize = 24;

/// The steps from `source` to each node.
fn distances(graph: &Graph, source: usize) -> Vec<u32> {
    let (mut steps, mut queue) = (vec![u32::MAX; graph.nodes()], vec![source as u32]);
    steps[source] = 0;
    let mut at = 0;
    while let Some(&node) = queue.get(at) {
        for &to in graph.neighbours(node as usize) {
            if steps[to as usize] == u32::MAX {
                steps[to as usize] = steps[node as usize] + 1;
                queue.push(to);
            }
        }
        at += 1;
    }
    steps
}

/// `graph` must be connected. `shuffled` has all its nodes, in random order.
pub(super) fn start(graph: &Graph, shuffled: &[u32], monitor: &Monitor) -> Result<Vec<Point>> {
    let (nodes, pivots) = (graph.nodes(), &shuffled[..PIVOTS.min(shuffled.len())]);
    let column = |&pivot: &u32| {
        monitor.check()?;
        let steps = distances(graph, pivot as usize).into_iter();
        let squares: Vec<f64> = steps.map(|steps| f64::from(steps).powi(2)).collect();
        let mean = squares.iter().sum::<f64>() / nodes as f64;
        Ok(squares.into_iter().map(|square| (square - mean) as f32).collect())
    };
    let columns: Vec<Vec<f32>> = pivots.par_iter().map(column).collect::<Result<_>>()?;
    let row = |node: usize| {
        let row = DMatrix::from_fn(pivots.len(), 1, |at, _| f64::from(columns[at][node]));
        row.add_scalar(-row.mean())
    };
    let mut products = DMatrix::zeros(pivots.len(), pivots.len());
    for own in (0..nodes).map(row) {
        monitor.check_often()?;
        products += &own * own.transpose();
    }
    let eigen = products.symmetric_eigen();
    let mut order: Vec<usize> = (0..pivots.len()).collect();
    order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
    let axes = [0, 1].map(|axis| eigen.eigenvectors.column(order[axis.min(order.len() - 1)]));
    Ok((0..nodes).map(row).map(|own| axes.map(|axis| axis.dot(&own))).collect())
}

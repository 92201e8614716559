//! The steps of the main path: embedding, clustering, estimates and criteria.

use crate::convert::{self, Slots};
use crate::job::respond;
use clbic_core::blockmodel::{dcbm, BlockCounts, Fitter};
use clbic_core::embedding::Embedding;
use clbic_core::kmeans::{kmeans, Points};
use clbic_core::multilevel::{self, Level};
use clbic_core::scan;
use extendr_api::prelude::*;

#[extendr]
fn rs_embed(network: List, method: &str, size: i32, exact: bool, job: List) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (graph, method, seed) = (slots.graph()?, convert::method(method), job.seed);
        let embedding = job.run(|monitor| {
            Embedding::new(&graph, method, size as usize, exact, seed.child(0), monitor)
        })?;
        let values = embedding.values().to_vec();
        let columns = embedding.into_columns();
        Ok(list!(
            values = values,
            points = convert::matrix(graph.nodes(), columns.len(), |i, j| columns[j][i])
        ))
    })
}

#[extendr]
fn rs_kmeans(points: RMatrix<f64>, k: i32, effort: List, job: List) -> List {
    respond(&job, |job| {
        let columns: Vec<Vec<f64>> =
            points.data().chunks(points.nrows()).map(<[f64]>::to_vec).collect();
        let (params, seed) = (convert::kmeans_params(&effort), job.seed);
        let solution = job.run(|monitor| {
            kmeans(&Points::from_columns(&columns, None), k as usize, params, seed, monitor)
        })?;
        Ok(list!(
            labels = convert::partition_to_r(&solution.partition),
            objective = solution.objective
        ))
    })
}

#[extendr]
fn rs_partitions(network: List, method: &str, k: &[i32], effort: List, job: List) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (graph, candidates) = (slots.graph()?, convert::counts(k));
        let (params, seed) = (convert::kmeans_params(&effort), job.seed);
        let partitions = job.run(|monitor| match method {
            "multilevel" => {
                multilevel::partitions(&Level::of(&graph), &candidates, params.exact, seed, monitor)
            }
            _ => scan::partitions(
                &graph,
                convert::method(method),
                &candidates,
                params,
                seed,
                monitor,
            ),
        })?;
        Ok(convert::partitions_to_r(&partitions))
    })
}

#[extendr]
fn rs_criteria(network: List, model: &str, labels: List, job: List) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (graph, model, partitions) =
            (slots.graph()?, convert::model(model), convert::partitions(&labels)?);
        Ok(convert::criteria_to_r(
            &job.run(|monitor| scan::criteria(&graph, model, &partitions, monitor))?,
        ))
    })
}

#[extendr]
fn rs_estimates(network: List, model: &str, labels: Robj, job: List) -> List {
    respond(&job, |_| {
        let slots = Slots::new(&network);
        let (graph, partition) = (slots.graph()?, convert::partition(&labels)?);
        let counts = BlockCounts::new(&graph, &partition)?;
        let estimates = Fitter::new(&graph, convert::model(model)).estimates(&counts);
        Ok(list!(
            a = convert::integers(estimates.iter().map(|block| block.a as i32 + 1)),
            b = convert::integers(estimates.iter().map(|block| block.b as i32 + 1)),
            theta = estimates.iter().map(|block| block.theta).collect::<Vec<_>>(),
            variance = estimates.iter().map(|block| block.variance).collect::<Vec<_>>(),
            omega = dcbm::omega(&graph, &partition, &counts)
        ))
    })
}

extendr_module! {
    mod fits;
    fn rs_embed;
    fn rs_kmeans;
    fn rs_partitions;
    fn rs_criteria;
    fn rs_estimates;
}

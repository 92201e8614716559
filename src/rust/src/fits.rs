//! The steps of the main path: embedding, clustering, estimates and criteria.

use crate::convert;
use crate::job::respond;
use crate::vectors;
use clbic_core::graph::load::{self, Load};
use clbic_core::memory::require_room;
use clbic_core::model::blockmodel::{BlockCounts, Fitter};
use clbic_core::scan;
use clbic_core::spectral::kmeans::{kmeans, Points};
use extendr_api::prelude::*;

#[extendr]
fn rs_embed(network: List, method: &str, size: i32, exact: bool, job: List) -> List {
    respond(&job, |job| {
        let (method, size, seed) = (convert::method(method), size as usize, job.seed);
        let embedding = job.on_layers(&network, |network, monitor| {
            scan::embed(network, method, size, exact, seed, monitor)
        })?;
        let values = embedding.values().to_vec();
        let columns = embedding.into_columns();
        Ok(list!(
            values = values,
            points = vectors::matrix(columns[0].len(), columns.len(), |i, j| columns[j][i])
        ))
    })
}

#[extendr]
fn rs_kmeans(points: RMatrix<f64>, k: i32, effort: List, job: List) -> List {
    respond(&job, |job| {
        require_room(24 * points.len())?;
        let columns: Vec<Vec<f64>> =
            points.data().chunks(points.nrows()).map(<[f64]>::to_vec).collect();
        let (params, seed) = (convert::kmeans_params(&effort), job.seed);
        let nodes = points.nrows();
        let solution = job.run(|monitor| {
            load::tables(rayon::current_num_threads() * nodes, k as usize)?;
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
        let (k, params, seed) = (convert::counts(k), convert::kmeans_params(&effort), job.seed);
        let partitions = job.on_layers(&network, |network, monitor| match method {
            "multilevel" => scan::searched_partitions(network, &k, params.exact, seed, monitor),
            _ => scan::partitions(network, convert::method(method), &k, params, seed, monitor),
        })?;
        Ok(convert::partitions_to_r(&partitions))
    })
}

#[extendr]
fn rs_criteria(network: List, model: &str, labels: List, job: List) -> List {
    respond(&job, |job| {
        let (model, partitions) = (convert::model(model), convert::partitions(&labels)?);
        Ok(convert::criteria_to_r(&job.on_layers(&network, |network, monitor| {
            scan::criteria(network, model, &partitions, monitor)
        })?))
    })
}

#[extendr]
fn rs_estimates(network: List, model: &str, labels: Robj, job: List) -> List {
    respond(&job, |job| {
        let (model, partition) = (convert::model(model), convert::partition(&labels)?);
        let (estimates, omega) = job.on_network(&network, |network, _| {
            Load::of(network).counting(std::slice::from_ref(&partition))?;
            let (fitter, counts) =
                (Fitter::new(network, model), BlockCounts::views(network, &partition)?);
            Ok((fitter.estimates(&partition, &counts), fitter.degrees(&partition, &counts).omega))
        })?;
        Ok(list!(
            a = vectors::integers(estimates.iter().map(|block| block.a as i32 + 1)),
            b = vectors::integers(estimates.iter().map(|block| block.b as i32 + 1)),
            theta = vectors::doubles(estimates.iter().map(|block| block.theta)),
            variance = vectors::doubles(estimates.iter().map(|block| block.variance)),
            omega = vectors::matrix(partition.nodes(), omega.len(), |node, view| omega[view][node])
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

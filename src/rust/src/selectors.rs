//! The selectors beyond the paper.

use crate::convert::{self, Slots};
use crate::job::respond;
use crate::vectors;
use clbic_core::select::bethe::{self, Radius};
use clbic_core::select::{cross_validation, select, Report};
use extendr_api::prelude::*;

#[extendr]
fn rs_select(network: List, max_k: i32, effort: List, job: List) -> List {
    respond(&job, |job| {
        let (params, seed) = (convert::kmeans_params(&effort), job.seed);
        let selection = job.on_network(&network, |network, monitor| {
            select(network, max_k as usize, params, seed, monitor)
        })?;
        let candidates = &selection.candidates;
        let column = |get: fn(&Report) -> f64| candidates.iter().map(get).collect::<Vec<_>>();
        let criteria: Vec<_> = candidates.iter().map(|c| c.criteria).collect();
        let dependence = selection.dependence;
        Ok(list!(
            k = vectors::integers(candidates.iter().map(|c| c.k as i32)),
            partitions = convert::partitions_to_r(candidates.iter().map(|c| &c.partition)),
            criteria = convert::criteria_to_r(&criteria),
            dispersion = column(|c| c.dependence.dispersion),
            closure = column(|c| c.dependence.closure),
            score = column(|c| c.score),
            inside = column(|c| c.inside),
            levels = vectors::integers(selection.levels.iter().map(|&k| k as i32)),
            dependence = list!(dispersion = dependence.dispersion, closure = dependence.closure),
            bound = selection.bound as i32,
            cut_short = selection.cut_short
        ))
    })
}

#[extendr]
fn rs_bethe(network: List, radius: &str, exact: bool, job: List) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (graph, seed) = (slots.graph()?, job.seed);
        let radius = if radius == "mean" { Radius::Mean } else { Radius::Moment };
        let count = job.run(|monitor| bethe::count(&graph, radius, exact, seed, monitor))?;
        Ok(list!(
            assortative = count.assortative as i32,
            disassortative = count.disassortative as i32,
            complete = count.complete
        ))
    })
}

#[extendr]
fn rs_cross_validate(
    network: List,
    k: &[i32],
    model: &str,
    holdout: f64,
    effort: List,
    job: List,
) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (graph, candidates, seed) = (slots.graph()?, convert::counts(k), job.seed);
        let params = cross_validation::Params {
            model: convert::model(model),
            holdout,
            kmeans: convert::kmeans_params(&effort),
        };
        job.run(|monitor| cross_validation::losses(&graph, &candidates, params, seed, monitor))
    })
}

extendr_module! {
    mod selectors;
    fn rs_select;
    fn rs_bethe;
    fn rs_cross_validate;
}

//! The selectors beyond the paper.

use crate::convert::{self, Slots};
use crate::job::respond;
use crate::vectors;
use clbic_core::select::{
    cross_validation, scored_network, select_keeping, Boundary, Params, Part, Report,
};
use clbic_core::spectral::bethe::{self, Radius};
use extendr_api::prelude::*;

// `scales` multiplies the prices and steps that it names; only the benchmarks give any.
#[extendr]
fn rs_select(network: List, max_k: i32, effort: List, scales: Robj, job: List) -> List {
    respond(&job, |job| {
        let (mut params, seed) =
            (Params::new(max_k as usize, convert::kmeans_params(&effort)), job.seed);
        let names = scales.names().into_iter().flatten();
        for (name, &by) in names.zip(scales.as_real_slice().unwrap_or_default()) {
            params.scale(name, by)?;
        }
        let known = convert::optional(&network, "known");
        let known = known.as_ref().map_or(&[][..], convert::unsigned);
        let selection = job.on_layers(&network, |network, monitor| {
            select_keeping(network, known, &params, seed, monitor)
        })?;
        let candidates = &selection.candidates;
        let column = |get: fn(&Report) -> f64| vectors::doubles(candidates.iter().map(get));
        let criteria: Vec<_> = candidates.iter().map(|c| c.criteria).collect();
        Ok(list!(
            k = vectors::integers(candidates.iter().map(|c| c.k as i32)),
            partitions = convert::partitions_to_r(candidates.iter().map(|c| &c.partition)),
            criteria = convert::criteria_to_r(&criteria),
            dispersion = column(|c| c.dependence.dispersion),
            closure = column(|c| c.dependence.closure),
            score = column(|c| c.score),
            inside = column(|c| c.inside),
            levels = vectors::integers(selection.levels.iter().map(|&k| k as i32)),
            separated = selection.separated as i32,
            boundaries = boundaries_to_r(&selection.boundaries),
            division = convert::partition_to_r(&selection.division),
            parts = parts_to_r(&selection.parts),
            strays = selection.strays.map(|count| count as i32).to_vec(),
            bound = selection.bound as i32,
            cut_short = selection.cut_short
        ))
    })
}

fn boundaries_to_r(all: &[Boundary]) -> List {
    let column =
        |get: fn(&Boundary) -> usize| vectors::integers(all.iter().map(|one| get(one) as i32));
    list!(
        first = column(|one| one.nodes[0] + 1),
        second = column(|one| one.nodes[1] + 1),
        first_size = column(|one| one.sizes[0]),
        second_size = column(|one| one.sizes[1]),
        sharpness = vectors::doubles(all.iter().map(|one| one.sharpness)),
        gap = vectors::flags(all.iter().map(|one| one.is_gap))
    )
}

fn parts_to_r(all: &[Part]) -> List {
    let column = |get: fn(&Part) -> f64| vectors::doubles(all.iter().map(get));
    list!(
        dispersion = column(|part| part.dependence.dispersion),
        closure = column(|part| part.dependence.closure),
        density = column(|part| part.dependence.density),
        faint = vectors::flags(all.iter().map(|part| part.faint))
    )
}

#[extendr]
fn rs_scored_network(network: List, job: List) -> List {
    respond(&job, |job| {
        let seed = job.seed;
        let found =
            job.on_network(&network, |network, monitor| scored_network(network, seed, monitor))?;
        Ok(list!(
            from = vectors::integers(found.arcs.iter().map(|arc| arc.0 as i32 + 1)),
            to = vectors::integers(found.arcs.iter().map(|arc| arc.1 as i32 + 1)),
            count = vectors::doubles(found.arcs.iter().map(|arc| arc.2)),
            degrees = vectors::matrix(found.degrees.len(), 2, |node, way| found.degrees[node][way]),
            share = found.share,
            trials = found.trials
        ))
    })
}

#[extendr]
fn rs_bethe(network: List, radius: &str, exact: bool, most: i32, job: List) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (graph, seed) = (slots.graph()?, job.seed);
        let radius = if radius == "mean" { Radius::Mean } else { Radius::Moment };
        let count =
            job.run(|monitor| bethe::count(&graph, radius, exact, most as usize, seed, monitor))?;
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
    fn rs_scored_network;
    fn rs_bethe;
    fn rs_cross_validate;
}

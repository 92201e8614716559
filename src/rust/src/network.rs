//! Cleaning a user's matrix.

use crate::convert::{arcs_to_r, optional_arcs_to_r, unsigned, Slots};
use crate::job::respond;
use crate::vectors::integers;
use clbic_core::graph::{clean, Keep};
use extendr_api::prelude::*;

#[extendr]
fn rs_clean(network: List, symmetrise: bool, components: &str, job: List) -> List {
    respond(&job, |job| {
        let keep = match components {
            "largest" => Keep::LargestComponent,
            "all" => Keep::Linked,
            _ => Keep::Everything,
        };
        let slots = Slots::new(&network);
        let graph = slots.view()?;
        let cleaned = job.run(|monitor| clean(&graph, symmetrise, keep, monitor))?;
        Ok(list!(
            arcs = optional_arcs_to_r(cleaned.arcs.as_ref()),
            gaps = optional_arcs_to_r(cleaned.gaps.as_ref()),
            unmatched = cleaned.unmatched as i32,
            kept = integers(cleaned.kept.iter().map(|&node| node as i32 + 1)),
            loops = cleaned.loops as i32,
            asymmetric = cleaned.asymmetric,
            components = cleaned.components as i32
        ))
    })
}

// The least and the greatest of `values` and 1; NaN if any is missing.
#[extendr]
fn rs_span(values: &[f64]) -> Vec<f64> {
    clbic_core::graph::weight_span(values).to_vec()
}

// `nodes` counts from 0.
#[extendr]
fn rs_induced(network: List, nodes: Robj, job: List) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (view, nodes) = (slots.view()?, unsigned(&nodes));
        let part = job.run(|_| view.induced(nodes))?;
        Ok(list!(arcs = arcs_to_r(&part.arcs), gaps = optional_arcs_to_r(part.gaps.as_ref())))
    })
}

extendr_module! {
    mod network;
    fn rs_clean;
    fn rs_induced;
    fn rs_span;
}

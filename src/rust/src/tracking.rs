//! Communities over time.

use crate::convert::{partition_to_r, unsigned};
use crate::job::respond;
use crate::vectors::doubles;
use clbic_core::track::{track, Mixing, Timeline};
use extendr_api::prelude::*;

// The nodes of `network` are appearances. `starts` and `nodes` are as in `Timeline`.
#[extendr]
fn rs_track(network: List, starts: Robj, nodes: Robj, job: List) -> List {
    respond(&job, |job| {
        let (starts, nodes, seed) = (unsigned(&starts), unsigned(&nodes), job.seed);
        let found = job.on_network(&network, |network, monitor| {
            track(&Timeline { network, starts, nodes }, seed, monitor)
        })?;
        let column = |get: fn(&Mixing) -> f64| doubles(found.mixing.iter().map(get));
        let mixing = list!(
            inside = column(|step| step.inside.edges),
            between = column(|step| step.between.edges),
            expected = column(|step| step.inside.exposure / (step.inside + step.between).exposure)
        );
        Ok(list!(
            labels = partition_to_r(&found.partition),
            certainty = doubles(found.certainty.iter().copied()),
            mixing = mixing,
            mobility = found.mobility,
            persistence = found.persistence,
            dispersion = found.dependence.dispersion.max(1.0)
        ))
    })
}

extendr_module! {
    mod tracking;
    fn rs_track;
}

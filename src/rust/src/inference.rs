//! What can be said of a finished fit.

use crate::convert::{self, field};
use crate::job::respond;
use crate::vectors::{doubles, integers, positions};
use clbic_core::inference::labels::{Sampler, Source};
use clbic_core::inference::{marginal, misfit, shape, Means};
use clbic_core::model::covariates::Kernel;
use clbic_core::prepare::overlap;
use extendr_api::prelude::*;

// With no `sweeps`, the labels settle in place of being drawn. They are numbered by their first
// appearance in `labels`. Each layer has one of `units`, and with covariates its run of `effects`.
#[extendr]
fn rs_move_labels(
    network: List,
    labels: Robj,
    units: &[f64],
    sweeps: i32,
    powers: &[f64],
    effects: Robj,
    job: List,
) -> List {
    respond(&job, |job| {
        let (start, seed) = (convert::partition(&labels)?, job.seed);
        let effects = effects.as_real_slice().unwrap_or(&[]);
        let outcome = job.on_layers(&network, |layers, monitor| {
            let networks: Vec<_> = layers.networks.iter().collect();
            let weights = overlap::weights(&networks, &start, monitor)?;
            let count = effects.len() / networks.len();
            let kernel =
                |at: usize| Some(Kernel::new(layers.covariates?, &effects[at * count..][..count]));
            let kernels: Vec<_> = (0..networks.len()).map(kernel).collect();
            let source = |at: usize| Source {
                network: networks[at],
                unit: units[at],
                weight: weights[at],
                kernel: kernels[at].as_ref(),
            };
            let sampler = Sampler::layered((0..networks.len()).map(source).collect(), &start)?;
            match sweeps {
                0 => sampler.settle(monitor),
                _ => sampler.sample(sweeps as usize, powers, seed, monitor),
            }
        })?;
        let chances = doubles(outcome.chances.into_iter());
        Ok(list!(labels = positions(&outcome.labels), chances = chances))
    })
}

#[extendr]
fn rs_log_probability(network: List, model: &str, labels: Robj, unit: f64, job: List) -> List {
    respond(&job, |job| {
        let (model, partition) = (convert::model(model), convert::partition(&labels)?);
        job.on_network(&network, |network, monitor| {
            marginal::log_probability(network, &partition, model, unit, monitor)
        })
    })
}

// `fit` has a `model`; then `loadings` and `theta` if that is mixed, and otherwise `partition`.
// `groups` are counted from 0.
#[extendr]
fn rs_misfit(network: List, fit: List, groups: Robj, count: i32, job: List) -> List {
    respond(&job, |job| {
        let table = |values: &Robj| convert::array(&values.as_matrix().expect("a matrix"));
        let (model, partition) =
            (convert::text(&fit, "model"), convert::partition(&field(&fit, "partition"))?);
        let mixed = match model.as_str() {
            "mmb" => {
                let loadings = convert::entries(&fit, "loadings")
                    .iter()
                    .map(table)
                    .collect::<Result<_, _>>()?;
                Some(Means::mixed(loadings, table(&field(&fit, "theta"))?)?)
            }
            _ => None,
        };
        let (groups, seed) = ((convert::unsigned(&groups), count as usize), job.seed);
        let (found, partners, distances) = job.on_network(&network, |network, monitor| {
            let estimate = || Means::fit(network, &partition, convert::model(&model));
            let means = mixed.map_or_else(estimate, Ok)?;
            Ok((
                misfit::measure(network, &means, groups, seed, monitor)?,
                shape::shared_partners(network),
                shape::distances(&network.sent().graph, monitor)?,
            ))
        })?;
        Ok(list!(
            degrees = found.degrees,
            spread = found.spread,
            closure = found.closure,
            spectrum = found.spectrum,
            blocks = convert::array_to_r(&found.blocks),
            partners = integers(partners.into_iter().map(|count| count as i32)),
            distances = distances
        ))
    })
}

extendr_module! {
    mod inference;
    fn rs_move_labels;
    fn rs_log_probability;
    fn rs_misfit;
}

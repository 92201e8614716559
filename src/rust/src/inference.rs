//! What can be said of a finished fit.

use crate::convert::{self, field, Slots};
use crate::job::respond;
use crate::vectors::{doubles, integers, positions};
use clbic_core::inference::labels::{Sampler, Source};
use clbic_core::inference::resample::thinned;
use clbic_core::inference::{marginal, misfit, shape, Means};
use clbic_core::memory::require_room;
use clbic_core::model::covariates::Kernel;
use clbic_core::prepare::overlap;
use clbic_core::Partition;
use extendr_api::prelude::*;

// With no `sweeps`, the labels settle in place of being drawn. They are numbered by their first
// appearance in `labels`. Each layer has one of `units`. `covariates` has any `effects`, a run for
// each layer, and `classes` of the nodes.
#[extendr]
fn rs_move_labels(
    network: List,
    labels: Robj,
    units: &[f64],
    sweeps: i32,
    powers: &[f64],
    covariates: List,
    job: List,
) -> List {
    respond(&job, |job| {
        let (start, seed) = (convert::partition(&labels)?, job.seed);
        let (effects, classes) =
            (field(&covariates, "effects"), convert::entries(&covariates, "classes"));
        let effects = effects.as_real_slice().unwrap_or(&[]);
        let classes = classes.iter().map(convert::partition).collect::<Result<Vec<_>, _>>()?;
        let known = convert::optional(&network, "known");
        let known = known.as_ref().map_or(&[][..], convert::unsigned);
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
            let sampler = sampler.with_classes(&classes)?.keeping(known);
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

// `all` holds the lists of a network, and then those of its layers.
#[extendr]
fn rs_thinned(all: List, keep: f64, job: List) -> List {
    respond(&job, |job| {
        let slots = |lists: Robj| Slots::new(&lists.as_list().expect("lists"));
        let (slots, seed) = (all.values().map(slots).collect::<Vec<_>>(), job.seed);
        let all = slots.iter().map(|one| Ok(one.view()?.arcs));
        let all = all.collect::<clbic_core::Result<Vec<_>>>()?;
        Ok(job.run(|_| thinned(&all, keep, seed))?.iter().map(convert::arcs_to_r).collect::<List>())
    })
}

// The coarsest pieces of which each of `partitions` is made.
#[extendr]
fn rs_pieces(partitions: List, job: List) -> List {
    respond(&job, |_| {
        let all = convert::partitions(&partitions)?;
        require_room(64 * all[0].nodes())?;
        Ok(convert::partition_to_r(&Partition::common(all[0].nodes(), all.iter())))
    })
}

extendr_module! {
    mod inference;
    fn rs_move_labels;
    fn rs_log_probability;
    fn rs_misfit;
    fn rs_thinned;
    fn rs_pieces;
}

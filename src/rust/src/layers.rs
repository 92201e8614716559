//! What only layers and covariates need.

use crate::convert::{self, array_to_r};
use crate::job::respond;
use crate::vectors::{doubles, integers, matrix};
use clbic_core::graph::{Arcs, Links};
use clbic_core::model::blockmodel::Model;
use clbic_core::model::covariates::Problem;
use clbic_core::prepare::{add_repeats, overlap};
use extendr_api::prelude::*;

// The sum of the network's `layers`.
#[extendr]
fn rs_union(network: List, job: List) -> List {
    respond(&job, |job| {
        let union = job.on_layers(&network, |layers, _| {
            layers.load().copies(1.0)?;
            let first = layers.first();
            Arcs::from_lists(first.nodes(), first.is_weighted(), |node, list| {
                layers.networks.iter().for_each(|layer| list.extend(layer.sent().links(node)));
                add_repeats(list);
            })
        })?;
        Ok(convert::arcs_to_r(&union))
    })
}

#[extendr]
fn rs_layer_weights(network: List, labels: Robj, job: List) -> List {
    respond(&job, |job| {
        let partition = convert::partition(&labels)?;
        job.on_layers(&network, |layers, monitor| {
            layers.load().copies(2.0)?;
            overlap::weights(&layers.networks.iter().collect::<Vec<_>>(), &partition, monitor)
        })
    })
}

// The fit of one layer with covariates. Its blocks run over ordered pairs, and its communities are
// numbered by their first appearance in `labels`. `more` is "", "scatter" or "gain".
#[extendr]
fn rs_adjusted(network: List, model: &str, labels: Robj, more: &str, job: List) -> List {
    respond(&job, |job| {
        let (model, partition) = (convert::model(model), convert::partition(&labels)?);
        let found = job.on_layers(&network, |layers, monitor| {
            let covariates = layers.covariates.expect("covariates");
            let problem = Problem::new(layers.first().view(), covariates, model)?;
            let grid = problem.grid(&partition)?;
            let fit = problem.fit(&grid, monitor)?;
            let variances = match model {
                Model::Sbm => problem.relative_variances(&grid, &fit, monitor)?,
                Model::Dcbm => Vec::new(),
            };
            let scatter = (more == "scatter").then(|| problem.scatter(&grid, &fit, monitor));
            let gain = (more == "gain").then(|| problem.gain(&grid, &fit, monitor));
            Ok((grid.blocks, fit, variances, scatter.transpose()?, gain.transpose()?))
        })?;
        let (blocks, fit, variances, scatter, gain) = found;
        let scatter = scatter.map_or(list!(), |found| {
            let [information, pairs, nodes] =
                [&found.information, &found.pairs, &found.nodes].map(array_to_r);
            list!(information = information, pairs = pairs, nodes = nodes, spreads = found.spreads)
        });
        Ok(list!(
            a = integers(blocks.iter().map(|block| block.0 as i32 + 1)),
            b = integers(blocks.iter().map(|block| block.1 as i32 + 1)),
            rates = doubles(fit.rates.iter().copied()),
            variances = doubles(variances.into_iter()),
            omega = matrix(partition.nodes(), fit.omega.len(), |node, view| fit.omega[view][node]),
            effects = fit.effects,
            scatter = scatter,
            gain = gain.unwrap_or(0.0)
        ))
    })
}

extendr_module! {
    mod layers;
    fn rs_union;
    fn rs_layer_weights;
    fn rs_adjusted;
}

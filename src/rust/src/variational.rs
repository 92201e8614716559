//! Variational fits, one for each starting partition.

use crate::convert::{self, array_to_r, Slots};
use crate::job::respond;
use crate::vectors;
use clbic_core::graph::load::Load;
use clbic_core::mmb::variational::{self as mmb, Likelihood};
use clbic_core::monitor::map_largest_first;
use clbic_core::vb;
use extendr_api::prelude::*;

// Without `keep_tau`, each fit's N x k probabilities are freed as soon as it ends.
#[extendr]
fn rs_vb(network: List, starts: List, prior: f64, keep_tau: bool, job: List) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (graph, starts) = (slots.graph()?, convert::partitions(&starts)?);
        let fits = job.run(|monitor| {
            Load::of_graph(&graph).variational(&starts, vb::TABLES, keep_tau)?;
            monitor.begin("Variational Bayes", starts.len());
            map_largest_first(&starts, monitor, |start| {
                let fit = vb::fit(&graph, start, prior, monitor)?;
                Ok((
                    fit.labels(),
                    keep_tau.then_some(fit.tau),
                    fit.theta,
                    fit.bounds,
                    fit.converged,
                ))
            })
        })?;
        let fits = fits.into_iter().map(|(labels, tau, theta, bounds, converged)| {
            list!(
                labels = vectors::integers(labels.iter().map(|&label| label as i32 + 1)),
                memberships = tau.as_ref().map_or(Robj::from(()), array_to_r),
                theta = array_to_r(&theta),
                bounds = bounds,
                converged = converged
            )
        });
        Ok(fits.collect::<List>())
    })
}

#[extendr]
fn rs_mmb(network: List, starts: List, likelihood: &str, job: List) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (graph, starts) = (slots.graph()?, convert::partitions(&starts)?);
        let directed = convert::flag(&network, "directed");
        let likelihood =
            if likelihood == "complete" { Likelihood::Complete } else { Likelihood::Marginal };
        let fits = job.run(|monitor| {
            Load::of_graph(&graph).variational(&starts, mmb::TABLES, true)?;
            monitor.begin("Mixed membership", starts.len());
            let network = mmb::Network::new(&graph, directed)?;
            map_largest_first(&starts, monitor, |start| {
                mmb::fit(&network, start, likelihood, monitor)
            })
        })?;
        let fits = fits.into_iter().map(|fit| {
            list!(
                memberships = array_to_r(&fit.memberships),
                theta = array_to_r(&fit.scored.theta),
                se = array_to_r(&fit.scored.theta_variance.sqrt()),
                alpha = fit.scored.alpha,
                alpha_se = fit.scored.alpha_variance.iter().map(|x| x.sqrt()).collect::<Vec<_>>(),
                criteria = convert::criteria_to_r(&[fit.scored.criteria]),
                bounds = fit.bounds,
                converged = fit.converged
            )
        });
        Ok(fits.collect::<List>())
    })
}

extendr_module! {
    mod variational;
    fn rs_vb;
    fn rs_mmb;
}

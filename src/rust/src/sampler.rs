//! Mixed memberships by Gibbs sampling.

use crate::convert::{self, array_to_r, count, optional};
use crate::job::respond;
use crate::vectors;
use clbic_core::graph::load::Load;
use clbic_core::mmb::sampler::{self, Edges, Length};
use clbic_core::monitor::map_largest_first;
use extendr_api::prelude::*;

/// Shares of more cells than this go to R as a sparse matrix, without those below the least.
const DENSE_CELLS: usize = 5_000_000;
const LEAST_SHARE: f64 = 0.01;

// A fit from each of `starts`. `length` is NULL for trials, or else a list with any `max_steps`.
#[extendr]
fn rs_sample_mmb(network: List, model: &str, starts: List, length: Robj, job: List) -> List {
    respond(&job, |job| {
        let (model, starts, seed) =
            (convert::model(model), convert::partitions(&starts)?, job.seed);
        let most =
            |length: List| optional(&length, "max_steps").map(|_| count(&length, "max_steps"));
        let length = if length.is_null() { None } else { length.as_list() };
        let length = length.map_or(Length::Trial, |length| Length::Settled(most(length)));
        let is_sparse = |k: usize| starts[0].nodes() * k > DENSE_CELLS;
        let (omega, fits) = job.on_network(&network, |network, monitor| {
            Load::of(network).sampling(&starts, DENSE_CELLS, sampler::FOLLOWED)?;
            monitor.begin("Mixed membership", 0);
            let edges = Edges::new(network, model);
            let fits = map_largest_first(&starts, monitor, |start| {
                let mut fit = sampler::fit(&edges, start, length, seed, monitor)?;
                let least = if is_sparse(start.k()) { LEAST_SHARE } else { 0.0 };
                Ok((fit.estimates.take_shares(least), fit))
            })?;
            Ok((edges.omega, fits))
        })?;
        let omega = vectors::matrix(omega.len(), 2, |node, end| omega[node][end]);
        let fits = fits.into_iter().map(|(shares, fit)| {
            let (theta, alpha) = (&fit.estimates.theta, &fit.estimates.alpha);
            let shares = list!(
                node = vectors::integers(shares.iter().map(|share| share.node as i32 + 1)),
                community = vectors::integers(shares.iter().map(|own| own.community as i32 + 1)),
                mean = vectors::doubles(shares.iter().map(|share| share.mean)),
                error = vectors::doubles(shares.iter().map(|share| share.error)),
                sparse = is_sparse(alpha.mean.len())
            );
            list!(
                shares = shares,
                theta = array_to_r(&theta.mean),
                se = array_to_r(&theta.error),
                alpha = alpha.mean.to_vec(),
                alpha_se = alpha.error.to_vec(),
                omega = omega.clone(),
                criteria = convert::criteria_to_r(&[fit.criteria]),
                converged = fit.estimates.settled,
                steps = fit.steps as i32
            )
        });
        Ok(fits.collect::<List>())
    })
}

#[extendr]
fn rs_search_mmb(network: List, model: &str, proposals: List, most: i32, job: List) -> List {
    respond(&job, |job| {
        let (model, seed) = (convert::model(model), job.seed);
        let proposals = convert::partitions(&proposals)?;
        let found = job.on_network(&network, |network, monitor| {
            sampler::search(network, model, proposals, most as usize, seed, monitor)
        })?;
        let (k, criteria): (Vec<_>, Vec<_>) = found.trials.into_iter().unzip();
        Ok(list!(
            start = convert::partition_to_r(&found.start),
            k = vectors::integers(k.iter().map(|&k| k as i32)),
            criteria = convert::criteria_to_r(&criteria)
        ))
    })
}

extendr_module! {
    mod sampler;
    fn rs_sample_mmb;
    fn rs_search_mmb;
}

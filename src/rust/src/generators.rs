//! Random networks.

use crate::convert::{self, field, number, text};
use crate::job::respond;
use crate::vectors::{doubles, integers, matrix};
use clbic_core::generate::{
    self, Blockmodel, Capped, Correlation, Counts, Dependence, Ties, Weights,
};
use clbic_core::graph::load;
use clbic_core::memory::require_room;
use extendr_api::prelude::*;

fn dependence(correlation: &List) -> Dependence {
    let part = |rho: &str, form: &str| match text(correlation, form).as_str() {
        "equal" => Correlation::Equal(number(correlation, rho)),
        _ => Correlation::Decaying(number(correlation, rho)),
    };
    if number(correlation, "global") == 0.0 {
        Dependence::Blockwise {
            within: part("within", "form"),
            between: part("between", "between_form"),
        }
    } else {
        Dependence::Global(part("global", "form"))
    }
}

#[extendr]
fn rs_draw_omega(nodes: i32, distribution: &str, share: f64, job: List) -> List {
    let weights =
        if distribution == "mixture" { Weights::Mixture(share) } else { Weights::Uniform };
    respond(&job, |job| {
        require_room(size_of::<f64>() * nodes as usize)?;
        Ok(doubles(weights.draw(nodes as usize, job.seed).into_iter()))
    })
}

// `omega` has a column for senders and one for receivers. A `dispersion` of 0 gives no counts.
#[extendr]
fn rs_draw_blocks(
    sizes: &[i32],
    theta: RMatrix<f64>,
    omega: RMatrix<f64>,
    correlation: List,
    ties: List,
    job: List,
) -> List {
    respond(&job, |job| {
        load::tables(omega.nrows(), sizes.len())?;
        let (sizes, theta, dependence, seed) =
            (convert::counts(sizes), convert::array(&theta)?, dependence(&correlation), job.seed);
        let omega = <[_; 2]>::from(omega.data().split_at(omega.nrows())).map(<[f64]>::to_vec);
        let dispersion = number(&ties, "dispersion");
        let counts = (dispersion > 0.0).then(|| Counts::new(dispersion)).transpose()?;
        let ties = Ties { directed: convert::flag(&ties, "directed"), counts };
        let arcs = job.run(|monitor| {
            Blockmodel::new(&sizes, theta, omega, ties, dependence)?.draw(seed, monitor)
        })?;
        Ok(convert::arcs_to_r(&arcs))
    })
}

// `model` has each node's community in `partition`, its `omega` in two columns, and the `theta` of
// the blocks from `a` to `b`.
fn capped(model: &List) -> clbic_core::Result<Capped> {
    let numbers = |name: &str| field(model, name).as_real_vector().unwrap_or_default();
    let labels = |name: &str| -> Vec<u32> {
        convert::unsigned(&field(model, name)).iter().map(|label| label.wrapping_sub(1)).collect()
    };
    require_room(40 * field(model, "partition").len() + 24 * field(model, "a").len())?;
    let omega = numbers("omega");
    Ok(Capped {
        labels: labels("partition"),
        blocks: labels("a").into_iter().zip(labels("b")).map(Into::into).collect(),
        theta: numbers("theta"),
        omega: <[_; 2]>::from(omega.split_at(omega.len() / 2)).map(<[f64]>::to_vec),
        directed: convert::flag(model, "directed"),
    })
}

#[extendr]
fn rs_match_totals(model: List, job: List) -> List {
    respond(&job, |job| {
        let fitted = capped(&model)?;
        let Capped { theta, omega, .. } = job.run(|monitor| fitted.matched(monitor))?;
        let omega = matrix(omega[0].len(), 2, |node, end| omega[end][node]);
        Ok(list!(theta = doubles(theta.into_iter()), omega = omega))
    })
}

#[extendr]
fn rs_draw_pairs(model: List, job: List) -> List {
    respond(&job, |job| {
        let (model, seed) = (capped(&model)?, job.seed);
        let pairs = job.run(|monitor| model.draw(seed, monitor))?;
        let ends = |end: usize| integers(pairs.iter().map(|pair| pair[end] as i32 + 1));
        Ok(list!(from = ends(0), to = ends(1)))
    })
}

#[extendr]
fn rs_draw_memberships(nodes: i32, alpha: &[f64], job: List) -> List {
    respond(&job, |job| {
        let seed = job.seed;
        Ok(convert::array_to_r(
            &job.run(|monitor| generate::draw_memberships(nodes as usize, alpha, seed, monitor))?,
        ))
    })
}

#[extendr]
fn rs_draw_mixed(
    memberships: RMatrix<f64>,
    theta: RMatrix<f64>,
    directed: bool,
    job: List,
) -> List {
    respond(&job, |job| {
        let (memberships, theta, seed) =
            (convert::array(&memberships)?, convert::array(&theta)?, job.seed);
        let draw =
            |monitor: &_| generate::draw_mixed(&memberships, &theta, directed, seed, monitor);
        Ok(convert::arcs_to_r(&job.run(draw)?.into()))
    })
}

#[extendr]
fn rs_bernoulli_correlation(rho: f64, p: f64, q: f64) -> f64 {
    generate::bernoulli_correlation(rho, p, q)
}

extendr_module! {
    mod generators;
    fn rs_draw_omega;
    fn rs_draw_blocks;
    fn rs_match_totals;
    fn rs_draw_pairs;
    fn rs_draw_memberships;
    fn rs_draw_mixed;
    fn rs_bernoulli_correlation;
}

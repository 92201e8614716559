//! The mixed-membership blockmodel.

use super::{check_size, draw_rows, thin};
use crate::error::{require, Error, Result};
use crate::memory::Grow;
use crate::random::Generator;
use crate::{Graph, Monitor, Seed};
use ndarray::Array2;
use rand::Rng;
use rand_distr::Gamma;

/// Memberships from Dirichlet(`alpha`), a row per node.
pub fn draw_memberships(
    nodes: usize,
    alpha: &[f64],
    seed: Seed,
    monitor: &Monitor,
) -> Result<Array2<f64>> {
    require(
        alpha.iter().all(|&a| a > 0.0 && a.is_finite()),
        "`alpha` must be positive and finite.",
    )?;
    if nodes.saturating_mul(alpha.len()) > 200_000_000 {
        return Err(Error::TooLarge(
            "The nodes times the communities are limited to 200 million. Use fewer of either."
                .into(),
        ));
    }
    let mut generator = seed.generator();
    let mut rows = Vec::new();
    rows.make_room(nodes * alpha.len())?;
    for _ in 0..nodes {
        monitor.check()?;
        rows.extend(dirichlet(alpha, &mut generator));
    }
    Ok(Array2::from_shape_vec((nodes, alpha.len()), rows).expect("k values per node"))
}

/// Given the memberships, summing out a pair's indicators leaves independent edges with
/// probability `pi_i' theta pi_j`, so the indicators are never drawn.
pub fn draw_mixed(
    memberships: &Array2<f64>,
    theta: &Array2<f64>,
    directed: bool,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Graph<'static>> {
    let (nodes, k) = memberships.dim();
    require(
        theta.dim() == (k, k) && theta.iter().all(|p| (0.0..=1.0).contains(p)),
        "`theta` must hold probabilities, with a row and a column per entry of `alpha`.",
    )?;
    require(directed || theta == theta.t(), "An undirected network needs a symmetric `theta`.")?;
    let highest = theta.fold(0.0, |most: f64, &p| most.max(p));
    check_size((nodes as f64).powi(2) * highest / if directed { 1.0 } else { 2.0 }, nodes)?;
    draw_rows(nodes, directed, seed, monitor, |node, generator, targets| {
        let reach = memberships.row(node).dot(theta);
        let first = if directed { 0 } else { node + 1 };
        let chance = |position: usize| reach.dot(&memberships.row(first + position));
        thin(
            nodes - first,
            generator,
            |_| highest,
            chance,
            |position| {
                targets.extend((first + position != node).then_some((first + position) as u32));
            },
        );
    })
}

/// On the log scale, because gamma draws with a tiny shape underflow to 0.
fn dirichlet(alpha: &[f64], generator: &mut Generator) -> Vec<f64> {
    let log_gamma = |&shape: &f64| {
        let boosted: f64 =
            generator.sample(Gamma::new(shape + 1.0, 1.0).expect("a positive shape"));
        boosted.ln() + (1.0 - generator.random::<f64>()).ln() / shape
    };
    let mut shares: Vec<f64> = alpha.iter().map(log_gamma).collect();
    crate::special::softmax(&mut shares);
    shares
}

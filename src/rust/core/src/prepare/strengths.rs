//! Dividing weights by the strengths of their ends.
//!
//! The blockmodel explains a product of strengths, but not once the weights are tempered. What is
//! left of it would pass for communities, so it is taken out before.

use crate::graph::network::{Network, View};
use crate::graph::{Arcs, Links};
use crate::{Monitor, Result};

/// Each sweep removes nearly all that is left.
const SWEEPS: usize = 5;
/// Weights whose logs then have a smaller spread are alike, and say nothing.
const LEAST_SPREAD: f64 = 0.002;

/// Each weight over a factor for either end, which are fitted by least squares to the logs.
pub fn without_strengths<'a>(network: &'a Network, monitor: &Monitor) -> Result<Network<'a>> {
    let mut logs: Vec<Arcs> =
        network.views.iter().map(|view| view.arcs.reweighted(f64::ln)).collect();
    let Some(all) = logs[0].weights() else { return Ok(network.view()) };
    let (start, last) = (all.iter().sum::<f64>() / all.len() as f64 / 2.0, logs.len() - 1);
    let sums: Vec<Vec<f64>> = logs.iter().map(Arcs::strengths).collect();
    let mut effects = vec![vec![start; network.nodes()]; logs.len()];
    for view in (0..SWEEPS).flat_map(|_| 0..=last) {
        for node in 0..network.nodes() {
            monitor.check_often()?;
            let list = logs[view].graph.neighbours(node);
            let others: f64 = list.iter().map(|&to| effects[last - view][to as usize]).sum();
            effects[view][node] = (sums[view][node] - others) / list.len().max(1) as f64;
        }
    }
    for (view, logs) in logs.iter_mut().enumerate() {
        // The sum comes first, so that an arc and its reverse round alike.
        logs.change_links(|from, to, log| log - (effects[view][from] + effects[last - view][to]));
    }
    let squares: f64 = logs[0].weights().into_iter().flatten().map(|log| log * log).sum();
    let alike = squares < LEAST_SPREAD.powi(2) * logs[0].arcs() as f64;
    let view = |(mut logs, given): (Arcs<'a>, &'a View)| {
        logs.change_weights(|log| log.clamp(-300.0, 300.0).exp());
        View { arcs: if alike { given.arcs.graph.view().into() } else { logs }, ..given.view() }
    };
    let views = logs.into_iter().zip(&network.views).map(view).collect();
    Ok(Network { kind: network.kind, views })
}

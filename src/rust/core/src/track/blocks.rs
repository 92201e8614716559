//! Blocks between two communities that have a rate of their own, over all steps.
//!
//! The search takes one rate for all pairs between communities. Two that are close would then seem
//! better as one. So its results are compared with these blocks set apart.

use super::objective::Labelling;
use super::transitions::summed;
use crate::graph::Links;
use crate::model::Pairs;
use crate::tally::Tally;
use crate::{Monitor, Partition, Result};

/// What they gain, less their fees.
pub(super) fn gain(state: &Labelling, monitor: &Monitor) -> Result<f64> {
    let (steps, labels, k) = (state.steps, &state.labels, state.volumes.len());
    let (members, mut tally) = (Partition::from_labels(labels.clone()).members(), Tally::new(k));
    let mut total = 0.0;
    for a in 0..k as u32 {
        monitor.check()?;
        let own = members.of(a as usize).iter().map(|&at| at as usize);
        let links = own.clone().flat_map(|at| steps.graph.links(at));
        tally.add(links.map(|(to, w)| (labels[to as usize], w)).filter(|link| link.0 > a));
        let lived = summed(own.map(|at| (steps.step[at] as usize, 1.0)).collect());
        tally.drain(|b, edges| {
            let expected = |&(step, _): &(usize, f64)| {
                let (cells, rate) = (&state.cells[step], state.rates.steps[step].rate);
                Some(rate * cells[&a].degrees.across(&cells.get(&b)?.degrees))
            };
            let block =
                Pairs { edges, exposure: lived.iter().filter_map(expected).sum(), squares: 0.0 };
            total += surplus(block, state.rates.temper, k);
        });
    }
    Ok(total)
}

/// What a block among `k` communities gains, less its fee. Its exposure is its expected edges.
pub(super) fn surplus(block: Pairs, temper: f64, k: usize) -> f64 {
    let fee = 2.0 * (k as f64).ln() + (temper * block.edges).ln_1p() / 2.0;
    // A block without pairs has NaN, which `max` drops.
    (temper * block.gain_over(1.0) - fee).max(0.0)
}

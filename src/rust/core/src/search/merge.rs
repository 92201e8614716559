//! One round of merges. A merge is the move of a node that stands for a whole community.

use super::moves::{add_partners, Rival};
use crate::graph::{Links, Weighted, PARALLEL_ARCS};
use crate::model::{Aggregate, Mass, Objective};
use crate::Partition;
use rayon::prelude::*;

/// A community tries this many neighbours.
const SHORT_LIST: usize = 3;

/// Which merges come first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Order {
    /// Those that cost least.
    Cost,
    /// Those that cost least for the entropy that they remove. This has no unit, so a small
    /// community that stands apart outlasts two large ones that mix.
    Ratio,
}

#[derive(Clone, Copy)]
pub(super) struct Merges<'a> {
    pub order: Order,
    /// With a target, merges are made whatever they cost, also without a link. Otherwise they must
    /// pay.
    pub target: Option<usize>,
    /// Which communities may only be joined by others; none, if it is empty.
    pub pinned: &'a [bool],
}

/// The groups of communities after one round. `objective` must have each of them by itself.
pub(super) fn merge<O: Objective>(
    all: &Aggregate<Weighted>,
    objective: &mut O,
    merges: Merges,
) -> Partition {
    let (k, mut masses) = (all.nodes(), all.masses.to_vec());
    let mut labels: Vec<u32> = (0..k as u32).collect();
    // Small rounds keep the order of costly merges nearly greedy.
    let (mut left, most) = match merges.target {
        Some(target) => ((k - target).min(k.div_ceil(4)), f64::INFINITY),
        None => (k / 2 + 1, 0.0),
    };
    let proposals = proposals(all, &*objective, &labels, merges);
    // A merge that an earlier one has made much worse must wait for the next round.
    let bar = proposals.get(2 * left).map_or(most, |proposal| proposal.0.min(most));
    let mut visit = objective.new_visit();
    for (_, from, to) in proposals.into_iter().take_while(|proposal| proposal.0 <= bar) {
        // Only a community that is still alone is one node. So each entry of `labels` is final.
        let (node, to) = (from as usize, labels[to as usize]);
        if labels[node] != from || masses[node].nodes != all.masses[node].nodes {
            continue;
        }
        let links = all.graph.weight_into(node, &labels, to);
        objective.visit(&mut visit, node, &labels, 0.0);
        let unit = merges.order.unit(&masses[node], &masses[to as usize]);
        if objective.move_delta(&visit, to, links) / unit <= bar + 1e-9 * bar.abs() {
            objective.apply(&visit, to, links);
            (labels[node], masses[to as usize]) = (to, masses[to as usize] + masses[node]);
            left -= 1;
        }
        if left == 0 {
            break;
        }
    }
    Partition::from_labels(labels)
}

impl Order {
    #[inline]
    fn unit(self, a: &Mass, b: &Mass) -> f64 {
        match self {
            Order::Cost => 1.0,
            Order::Ratio => a.mixing(b),
        }
    }
}

/// Each community's best merge, as its cost, itself and the other; the cheapest first.
fn proposals<O: Objective>(
    all: &Aggregate<Weighted>,
    objective: &O,
    labels: &[u32],
    merges: Merges,
) -> Vec<(f64, u32, u32)> {
    let nexts = if merges.target.is_some() { next_larger(&all.masses) } else { Vec::new() };
    let propose = |(visit, rivals): &mut (O::Visit, Vec<Rival>), from: usize| {
        if merges.pinned.get(from) == Some(&true) {
            return None;
        }
        rivals.clear();
        rivals.extend(short_list(all.graph.weighted_list(from), objective));
        if !objective.partners().is_empty() {
            add_partners(rivals, (from as u32, 0.0), objective.partners());
        }
        rivals.extend(nexts.get(from).map(|&to| (to, all.graph.weight_into(from, labels, to))));
        objective.visit(visit, from, labels, 0.0);
        let cost = |&(to, links): &Rival| {
            let unit = merges.order.unit(&all.masses[from], &all.masses[to as usize]);
            (objective.move_delta(visit, to, links) / unit, from as u32, to)
        };
        rivals.iter().map(cost).filter(|one| one.0.is_finite()).min_by(|x, y| x.0.total_cmp(&y.0))
    };
    let k = labels.len();
    let least = if all.graph.arcs() + 50 * k < PARALLEL_ARCS { usize::MAX } else { 64.max(k / 64) };
    let each = (0..k).into_par_iter().with_min_len(least);
    let each = each.map_init(|| (objective.new_visit(), Vec::new()), propose);
    let mut proposals: Vec<_> = each.flatten_iter().collect();
    proposals.sort_by(|x, y| x.0.total_cmp(&y.0));
    proposals
}

/// Separate components can only be joined by size. The largest takes the one before it.
fn next_larger(masses: &[Mass]) -> Vec<u32> {
    let mut rising: Vec<u32> = (0..masses.len() as u32).collect();
    rising.sort_by(|&a, &b| masses[a as usize].volume().total_cmp(&masses[b as usize].volume()));
    let mut nexts = vec![rising[rising.len() - 2]; rising.len()];
    rising.windows(2).for_each(|pair| nexts[pair[0] as usize] = pair[1]);
    nexts
}

/// The neighbours with most promise.
#[inline]
fn short_list<'a>(
    (targets, weights): (&'a [u32], &'a [f64]),
    objective: &impl Objective,
) -> impl Iterator<Item = Rival> + 'a {
    // A promise and its place in one integer, so that the best are kept without a branch.
    let mut short = [0u64; SHORT_LIST];
    for (at, (&to, &weight)) in targets.iter().zip(weights).enumerate() {
        let promise = objective.promise(to, weight) as f32;
        let mut entry = u64::from(promise.to_bits()) << 32 | u64::from(!(at as u32));
        if entry > short[SHORT_LIST - 1] {
            for place in &mut short {
                (*place, entry) = (entry.max(*place), entry.min(*place));
            }
        }
    }
    let places = short.into_iter().filter(|&entry| entry > 0).map(|entry| !(entry as u32) as usize);
    places.map(|at| (targets[at], weights[at]))
}

//! One round of merges: the nodes of a level whose union lengthens the description least.

use super::assortative::{outside, Pairs};
use super::level::{Level, Mass};
use crate::graph::{Links, Weighted, PARALLEL_ARCS};
use crate::model::blockmodel::x_log_y;
use crate::tuning::TUNING;
use crate::Partition;
use rayon::prelude::*;

const SHORT_LIST: usize = TUNING.merge_partners;

/// Which merges come first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Order {
    /// Those that lengthen the description least.
    Gain,
    /// Those that lengthen it least for the entropy that they remove. This has no unit, so a small
    /// community that stands apart outlasts two large ones that mix.
    Ratio,
}

#[derive(Debug, Clone, Copy)]
struct Proposal {
    gain: f64,
    from: u32,
    to: u32,
}

struct Merger<'a> {
    graph: &'a Weighted,
    /// Each group, at its root.
    groups: Vec<Group>,
    outside: (Pairs, f64),
    order: Order,
}

/// With what every proposal would otherwise compute again.
struct Group {
    mass: Mass,
    /// Its part in the log-likelihood, less its part in the cost of the labels.
    worth: f64,
    /// Only for [`Order::Ratio`].
    bulk: f64,
}

impl Group {
    fn new(mass: Mass, order: Order) -> Self {
        let worth = Pairs::inside(&mass).loglik() + x_log_y(mass.nodes, mass.nodes);
        Group { mass, worth, bulk: if order == Order::Ratio { mass.bulk() } else { 0.0 } }
    }
}

/// Makes up to `most` merges, each of which gains more than `least`; the best come first. Also
/// gives the gain of the last.
pub(super) fn merge(
    level: &Level<Weighted>,
    most: usize,
    least: f64,
    order: Order,
) -> (Partition, f64) {
    let outside = outside(&level.masses);
    let groups = level.masses.iter().map(|&mass| Group::new(mass, order)).collect();
    let mut merger =
        Merger { graph: &level.graph, groups, outside: (outside, outside.loglik()), order };
    let proposals = merger.proposals();
    // A merge that an earlier one has made much worse must wait for the next round.
    let bar = proposals.get(2 * most).map_or(least, |proposal| proposal.gain.max(least));
    let mut roots: Vec<u32> = (0..level.masses.len() as u32).collect();
    let (mut made, mut last) = (0, 0.0);
    for Proposal { from, to, .. } in proposals.into_iter().take_while(|p| p.gain >= bar) {
        // Only a node that is still alone knows all its links to the other group.
        let size = merger.groups[from as usize].mass.nodes;
        if roots[from as usize] != from || size != level.masses[from as usize].nodes {
            continue;
        }
        // So no root is ever joined to another, and each entry of `roots` is final.
        let group = roots[to as usize];
        let weight = level.graph.weight_into(from as usize, &roots, group);
        let gain = merger.gain(from, group, weight);
        if gain >= bar - 1e-9 * bar.abs() {
            last = gain;
            merger.join(from, group, weight);
            roots[from as usize] = group;
            made += 1;
        }
        if made == most {
            break;
        }
    }
    (Partition::from_labels(roots), last)
}

impl Merger<'_> {
    /// Each node's best partner, best first. Besides its neighbours a node tries the next larger
    /// node, since separate components can only be joined that way.
    fn proposals(&self) -> Vec<Proposal> {
        let volumes: Vec<f64> = self.groups.iter().map(|group| group.mass.volume()).collect();
        let mut by_volume: Vec<u32> = (0..volumes.len() as u32).collect();
        by_volume.sort_by(|&a, &b| volumes[a as usize].total_cmp(&volumes[b as usize]));
        // Nodes are visited in storage order, which the cache likes.
        let mut nexts = vec![by_volume[by_volume.len() - 2]; by_volume.len()];
        by_volume.windows(2).for_each(|pair| nexts[pair[0] as usize] = pair[1]);
        let inverses: Vec<f32> = volumes.iter().map(|volume| volume.recip() as f32).collect();
        let propose = |from: usize| {
            let (from, next) = (from as u32, nexts[from]);
            let (targets, weights) = self.graph.weighted_list(from as usize);
            // A promise and its place in one integer, so that the best are kept without a branch.
            let (mut short, mut to_next) = ([0u64; SHORT_LIST], 0.0);
            for (at, (&to, &weight)) in targets.iter().zip(weights).enumerate() {
                let promise = (weight * weight) as f32 * inverses[to as usize];
                let mut entry = u64::from(promise.to_bits()) << 32 | u64::from(!(at as u32));
                if to == next {
                    to_next = weight;
                } else if entry > short[SHORT_LIST - 1] {
                    for place in &mut short {
                        (*place, entry) = (entry.max(*place), entry.min(*place));
                    }
                }
            }
            let places = short.iter().filter(|&&entry| entry > 0).map(|&entry| !(entry as u32));
            let tried = places.map(|at| (targets[at as usize], weights[at as usize]));
            (tried.chain([(next, to_next)]))
                .map(|(to, weight)| Proposal { gain: self.gain(from, to, weight), from, to })
                .max_by(|x, y| x.gain.total_cmp(&y.gain))
                .expect("the next node")
        };
        let least =
            if self.graph.arcs() + 50 * volumes.len() < PARALLEL_ARCS { usize::MAX } else { 64 };
        let mut proposals: Vec<_> =
            (0..volumes.len()).into_par_iter().with_min_len(least).map(propose).collect();
        proposals.sort_by(|x, y| y.gain.total_cmp(&x.gain));
        proposals
    }

    /// The union of two groups, and the pairs that then lie outside all groups.
    fn union(&self, a: u32, b: u32, weight: f64) -> (Mass, Pairs) {
        let [a, b] = [a, b].map(|group| self.groups[group as usize].mass);
        (a + b.linked(weight), self.outside.0 - Pairs::between(&a, &b, weight))
    }

    fn gain(&self, a: u32, b: u32, weight: f64) -> f64 {
        let (union, outside) = self.union(a, b, weight);
        let (a, b) = (&self.groups[a as usize], &self.groups[b as usize]);
        let union = Group::new(union, self.order);
        let gain = union.worth - a.worth - b.worth + (outside.loglik() - self.outside.1);
        match self.order {
            Order::Gain => gain,
            Order::Ratio => gain / (union.bulk - a.bulk - b.bulk).max(1e-9),
        }
    }

    fn join(&mut self, node: u32, group: u32, weight: f64) {
        let (union, outside) = self.union(node, group, weight);
        self.groups[group as usize] = Group::new(union, self.order);
        self.outside = (outside, outside.loglik());
    }
}

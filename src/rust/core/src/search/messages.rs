//! What each node tells its neighbours during soft moves, stored so that it is quick to add up.
//!
//! Most nodes are sure of their community, and most neighbours share it. So the other communities
//! are read only where a node has any, and the listener's own is summed in a register.

use crate::buffer::scattered;
use crate::graph::Links;
use crate::tally::Tally;

/// The communities that a node keeps in mind.
pub(super) const KEPT: usize = 3;

/// Communities with a positive value each, and then unused places with 0.
pub(super) type Message = [(u32, f32); KEPT];

pub(super) struct Messages {
    /// The first entry of each. Its value is negated if more follow.
    leads: Vec<(u32, f32)>,
    rests: Vec<[(u32, f32); KEPT - 1]>,
}

/// The sums of the messages that one node hears.
pub(super) struct Inbox {
    pub sums: Tally,
    others: Vec<(u32, f32)>,
    doubters: Vec<(u32, f32)>,
}

impl Inbox {
    pub fn new(k: usize) -> Self {
        Inbox { sums: Tally::new(k), others: Vec::new(), doubters: Vec::new() }
    }
}

impl Messages {
    /// Each must be set before it is heard.
    pub fn new(nodes: usize) -> Self {
        Messages {
            leads: scattered((0..nodes).map(|_| Default::default())),
            rests: scattered((0..nodes).map(|_| Default::default())),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, node: usize, message: Message) {
        let [(first, value), rest @ ..] = message;
        self.leads[node] = (first, value);
        if rest[0].1 > 0.0 {
            self.leads[node].1 = -value;
            // A tally takes 0 only for a key that it already has.
            self.rests[node] = rest.map(|entry| if entry.1 > 0.0 { entry } else { (first, 0.0) });
        }
    }

    /// Adds the messages of a node's neighbours, each times its link's weight. It is quickest if
    /// most of them name the community `usual` first.
    #[inline(always)]
    pub fn hear(&self, graph: &impl Links, node: usize, usual: u32, inbox: &mut Inbox) {
        let (Inbox { sums, others, doubters }, links) = (inbox, graph.links(node));
        if others.len() < links.len() {
            others.resize(2 * links.len(), (0, 0.0));
            doubters.resize(2 * links.len(), (0, 0.0));
        }
        let (others, doubters) = (&mut others[..], &mut doubters[..]);
        let (mut home, mut away, mut doubts) = (0.0, 0, 0);
        for (to, weight) in links {
            let (community, lead) = self.leads[to as usize];
            let value = weight as f32 * lead.abs();
            home += f32::from_bits(value.to_bits() & u32::from(community == usual).wrapping_neg());
            others[away] = (community, value);
            away += usize::from(community != usual);
            doubters[doubts] = (to, weight as f32);
            doubts += usize::from(lead.is_sign_negative());
        }
        sums.add((home > 0.0).then_some((usual, f64::from(home))).into_iter());
        sums.add(others[..away].iter().map(|&(community, value)| (community, f64::from(value))));
        for &(to, weight) in &doubters[..doubts] {
            let rest = self.rests[to as usize].into_iter();
            sums.add(rest.map(|(community, value)| (community, f64::from(weight * value))));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Arcs;
    use crate::Seed;
    use rand::Rng;

    #[test]
    fn a_node_hears_the_weighted_sum_of_its_neighbours() {
        let mut generator = Seed(1).generator();
        let mut draw = |_| -> Message {
            let (first, used) = (generator.random_range(0..9), generator.random_range(1..=KEPT));
            let value = |at: usize| if at < used { (first + 1) as f32 / 4.0 } else { 0.0 };
            std::array::from_fn(|at| ((first + at as u32) % 9, value(at)))
        };
        let (all, mut messages) = ((0..60).map(&mut draw).collect::<Vec<_>>(), Messages::new(60));
        all.iter().enumerate().for_each(|(node, &message)| messages.set(node, message));
        let lists = |node: usize, list: &mut Vec<_>| {
            list.extend((0..60).step_by(node + 1).map(|to| (to, f64::from(to % 3 + 1))))
        };
        let (graph, mut inbox) = (Arcs::from_lists(60, true, lists).unwrap(), Inbox::new(9));
        for node in (0..60).rev() {
            let (mut expected, mut heard) = ([0.0; 9], [0.0; 9]);
            for (to, weight) in graph.links(node) {
                for (community, value) in all[to as usize] {
                    expected[community as usize] += weight * f64::from(value);
                }
            }
            messages.hear(&graph, node, node as u32 % 9, &mut inbox);
            inbox.sums.drain(|community, sum| heard[community as usize] = sum);
            assert_eq!(heard, expected);
        }
    }
}

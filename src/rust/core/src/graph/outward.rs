//! The links that leave a community, set aside without a branch.
//!
//! Most links stay at home. Adding those to a tally would make each wait for the one before.

use super::Links;
use std::ops::Range;

#[derive(Default)]
pub(crate) struct Outward {
    labels: Vec<u32>,
    /// All 1 unless the graph has weights, so one `Outward` serves one graph.
    weights: Vec<f64>,
    len: usize,
}

impl Outward {
    /// Adds the links from `node` to labels other than `own`. Gives the weight that stays, and the
    /// weight that leaves.
    #[inline(always)]
    pub fn add(&mut self, graph: &impl Links, node: usize, labels: &[u32], own: u32) -> [f64; 2] {
        let ((targets, weights), start) = (graph.list(node), self.len);
        if self.labels.len() < start + targets.len() {
            self.grow(start + targets.len());
        }
        let (far, mut count) = (&mut self.labels[start..start + targets.len()], 0);
        let sums = match weights {
            None => {
                for &to in targets {
                    let label = labels[to as usize];
                    far[count] = label;
                    count += usize::from(label != own);
                }
                [targets.len() - count, count].map(|links| f64::from(links as u32))
            }
            Some(weights) => {
                let (heavy, mut all, mut away) =
                    (&mut self.weights[start..][..far.len()], 0.0, 0.0);
                for (&to, &weight) in targets.iter().zip(weights) {
                    let label = labels[to as usize];
                    (far[count], heavy[count]) = (label, weight);
                    count += usize::from(label != own);
                    all += weight;
                    away +=
                        f64::from_bits(weight.to_bits() & u64::from(label != own).wrapping_neg());
                }
                [all - away, away]
            }
        };
        self.len += count;
        sums
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        self.labels.resize(2 * len, 0);
        self.weights.resize(2 * len, 1.0);
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The far label and the weight of the links that were added at these places.
    #[inline(always)]
    pub fn get(&self, places: Range<usize>) -> (&[u32], &[f64]) {
        (&self.labels[places.clone()], &self.weights[places])
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Hands over each link's far label and weight, and forgets them.
    #[inline(always)]
    pub fn take(&mut self) -> impl ExactSizeIterator<Item = (u32, f64)> + '_ {
        let len = std::mem::take(&mut self.len);
        self.labels[..len].iter().copied().zip(self.weights[..len].iter().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Arcs;
    use crate::Seed;
    use rand::Rng;

    #[test]
    fn it_is_a_filter_on_the_links() {
        let mut generator = Seed(1).generator();
        let labels: Vec<u32> = (0..50).map(|_| generator.random_range(0..3)).collect();
        for weighted in [false, true] {
            let lists = |node: usize, list: &mut Vec<_>| {
                list.extend((0..50).step_by(node + 1).map(|to| (to, f64::from(to + 1))))
            };
            let graph = Arcs::from_lists(50, weighted, lists).unwrap();
            let (mut outward, mut expected) = (Outward::default(), Vec::new());
            for node in (0..50).rev() {
                let links = graph.links(node).map(|(to, weight)| (labels[to as usize], weight));
                let (home, away): (Vec<_>, Vec<_>) = links.partition(|link| link.0 == 1);
                let sums = [&home, &away].map(|links| links.iter().map(|link| link.1).sum::<f64>());
                assert_eq!(outward.add(&graph, node, &labels, 1), sums);
                expected.extend(away);
            }
            assert_eq!(outward.take().collect::<Vec<_>>(), expected);
        }
    }
}

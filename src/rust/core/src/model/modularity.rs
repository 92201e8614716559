//! Modularity, which needs no logarithm and can start from single nodes. So it makes the pieces
//! that the score then works with.

use super::Objective;
use crate::buffer::scattered;

/// The weight of the arcs out of a node, and into it.
pub type Ends = [f32; 2];

/// Its value is the edges times the modularity that has been lost since each node was alone.
pub struct Modularity<'a> {
    nodes: &'a [Ends],
    communities: Vec<Ends>,
    /// One over the weight of all arcs.
    rate: f64,
    value: f64,
}

impl<'a> Modularity<'a> {
    pub fn new(nodes: &'a [Ends]) -> Self {
        let rate = nodes.iter().map(|ends| f64::from(ends[0])).sum::<f64>().recip();
        Modularity { nodes, communities: scattered(nodes.iter().copied()), rate, value: 0.0 }
    }

    #[inline(always)]
    fn expected(&self, own: Ends, [out, into]: Ends) -> f64 {
        self.rate * f64::from(own[0] * into + own[1] * out)
    }

    /// What a node adds to its own community.
    #[inline(always)]
    fn staying(&self, node: usize, own: u32, kept: f64) -> f64 {
        let ends = self.nodes[node];
        kept - self.expected(ends, self.communities[own as usize]) + self.expected(ends, ends)
    }
}

impl Objective for Modularity<'_> {
    /// The node's ends, its community, and what it adds there.
    type Visit = (Ends, u32, f64);

    fn value(&self) -> f64 {
        self.value
    }

    fn new_visit(&self) -> Self::Visit {
        Default::default()
    }

    #[inline(always)]
    fn visit(&self, visit: &mut Self::Visit, node: usize, labels: &[u32], links: f64) {
        *visit = (self.nodes[node], labels[node], self.staying(node, labels[node], links));
    }

    #[inline(always)]
    fn move_delta(&self, &(ends, _, staying): &Self::Visit, to: u32, links: f64) -> f64 {
        staying - links + self.expected(ends, self.communities[to as usize])
    }

    #[inline(always)]
    fn apply(&mut self, visit: &Self::Visit, to: u32, links: f64) {
        self.value += self.move_delta(visit, to, links);
        for end in 0..2 {
            self.communities[visit.1 as usize][end] -= visit.0[end];
            self.communities[to as usize][end] += visit.0[end];
        }
    }

    /// Joining never adds more than the links.
    #[inline(always)]
    fn fewest_links(&self, node: usize, own: u32, kept: f64) -> f64 {
        self.staying(node, own, kept)
    }

    fn link_worth(&self) -> f64 {
        1.0
    }
}

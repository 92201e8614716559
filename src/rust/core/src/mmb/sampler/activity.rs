//! Each node's omega, as a chain holds it.
//!
//! With degree correction it is fixed. Without, nodes of real networks still differ more in degree
//! than the model allows, and the communities would turn into classes of degree. So omega is then a
//! random effect with mean 1, whose spread is learnt. Where the model holds, that spread is near 0.

use super::edges::Edges;
use super::pool::{Count, Pool};
use super::shares::Shares;
use crate::random::Generator;
use ndarray::Array1;

/// As in real networks.
const USUAL_SPREAD: f64 = 1.0;

pub struct Activity {
    /// For sending and for receiving.
    pub omega: Vec<[f64; 2]>,
    /// What is expected of each without one of its edges.
    pub held_out: Vec<[f64; 2]>,
    pool: Pool,
}

impl Activity {
    pub fn new(edges: &Edges) -> Self {
        Activity {
            omega: edges.omega.clone(),
            held_out: edges.omega.clone(),
            pool: Pool::new(1.0, USUAL_SPREAD),
        }
    }

    /// Given the `degrees` of pure nodes.
    pub fn draw(
        &mut self,
        edges: &Edges,
        shares: &Shares,
        degrees: &[Array1<f64>; 2],
        generator: &mut Generator,
    ) {
        // Without directions a node has one omega, and its two halves are alike.
        let (ends, halves) = if edges.directed { (2, 1.0) } else { (1, 2.0) };
        let seen = |at: usize| {
            let (node, end) = (at / ends, at % ends);
            let expected = shares.of(node).iter().map(|&(a, own)| own * degrees[end][a as usize]);
            Count {
                count: halves * edges.degrees[node][end],
                exposure: halves * expected.sum::<f64>(),
            }
        };
        let counts: Vec<Count> = (0..ends * edges.nodes()).map(seen).collect();
        self.pool.learn_spread(&counts, generator);
        for (at, seen) in counts.into_iter().enumerate() {
            let (node, end) = (at / ends, at % ends);
            self.omega[node][end..].fill(self.pool.draw(seen, generator));
            let fewer = Count { count: (seen.count - 1.0).max(0.0), ..seen };
            self.held_out[node][end..].fill(self.pool.expected(fewer));
        }
    }
}

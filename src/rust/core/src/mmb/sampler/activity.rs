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

pub struct Activity {
    /// For sending and for receiving.
    pub omega: Vec<[f64; 2]>,
    pool: Pool,
}

impl Activity {
    pub fn new(edges: &Edges) -> Self {
        Activity { omega: edges.omega.clone(), pool: Pool::new(1.0) }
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
        for (omega, counts) in self.omega.iter_mut().zip(counts.chunks(ends)) {
            for (end, &seen) in counts.iter().enumerate() {
                omega[end..].fill(self.pool.draw(seen, generator));
            }
        }
    }
}

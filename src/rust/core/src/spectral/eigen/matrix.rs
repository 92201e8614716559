//! The product of an operator with a block of vectors.

use super::block::{Block, Real};
use super::operator::Operator;
use super::product::Product;
use crate::graph::Arcs;
use std::sync::Mutex;

/// An operator's matrix without its outer scales: `A`, or `A R^2 A'`.
pub(super) struct Matrix<'a, T> {
    senders: &'a Arcs<'a>,
    receivers: Option<Receivers<'a, T>>,
}

/// The lists of `A'`, the diagonal of `R^2`, and room for the product of the two.
type Receivers<'a, T> = (&'a Arcs<'a>, Vec<T>, Mutex<Block<T>>);

impl<'a, T: Real> Matrix<'a, T> {
    pub fn new(operator: &'a Operator) -> Self {
        let receivers = operator.receivers.as_ref().map(|half| {
            let squares = half.scale.iter().map(|&s| T::narrow(s * s)).collect();
            (&half.arcs, squares, Mutex::new(Block::zeros(0, 1)))
        });
        Matrix { senders: &operator.senders.arcs, receivers }
    }

    /// `target = gain * diag(weights) M source + carry * target`.
    pub fn multiply(
        &self,
        weights: &[T],
        [gain, carry]: [f64; 2],
        source: &Block<T>,
        target: &mut Block<T>,
    ) {
        let mut finish = |source: &Block<T>| {
            Product { graph: self.senders, weights, gain, carry, source }.write_to(target)
        };
        let Some((graph, weights, room)) = &self.receivers else { return finish(source) };
        let mut middle = room.lock().expect("no product has panicked");
        if (middle.rows, middle.stride) != (source.rows, source.stride) {
            *middle = Block::zeros(source.rows, source.columns);
        }
        Product { graph, weights, gain: 1.0, carry: 0.0, source }.write_to(&mut middle);
        finish(&middle);
    }
}

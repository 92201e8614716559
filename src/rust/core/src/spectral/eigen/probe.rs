//! The sparse product on its own, for the benchmark.

use super::block::Block;
use super::product::Product;
use crate::{Graph, Seed};

/// A function that multiplies `graph` by `width` single-precision vectors.
pub fn product<'a>(graph: &'a Graph<'a>, width: usize) -> impl FnMut() + 'a {
    let (mut source, mut target) =
        (Block::<f32>::zeros(graph.nodes(), width), Block::zeros(graph.nodes(), width));
    source.add_noise(&vec![1.0; width], Seed(1));
    let weights = vec![1.0; graph.nodes()];
    let graph = graph.view().into();
    move || {
        Product { graph: &graph, weights: &weights, gain: 1.0, carry: -1.0, source: &source }
            .write_to(&mut target)
    }
}

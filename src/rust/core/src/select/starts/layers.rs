//! Starts from each layer by itself. The sum of the layers hides what only one of them has.

use super::Input;
use crate::graph::{Components, Links};
use crate::model::{Aggregate, Blocks};
use crate::prepare::Layer;
use crate::search::{Moves, Path};
use crate::{Partition, Result, Seed};
use rayon::prelude::*;

pub(super) fn propose(input: &Input, seed: Seed) -> Result<Vec<Path>> {
    let layers = &input.scorer.evidence.layers;
    let affordable = |(_, layer): &(usize, &Layer)| {
        layers.len() > 1 && input.budget.is_ample(layer.evidence.network.sent().arcs())
    };
    let own = |(at, layer)| Ok(of_layer(input, layer, seed.child(at))?.into());
    layers.par_iter().enumerate().filter(affordable).map(own).collect()
}

/// The nodes that the layer lacks start together, and then all move by every layer. Components
/// without a cycle count as lacking: chance makes hundreds in a sparse layer, and a move tries each.
fn of_layer(input: &Input, layer: &Layer, seed: Seed) -> Result<Partition> {
    let (scorer, all) = (input.scorer, layer.evidence.pooled()?);
    let linked = Components::of(&all.graph.graph).with_cycles(&all.graph.graph);
    if linked.is_empty() {
        return Ok(scorer.evidence.network.by_side(Partition::single(all.nodes())));
    }
    let masses = linked.iter().map(|&node| all.masses[node as usize]).collect();
    let alone = Aggregate::new(all.graph.induced(&linked)?, masses);
    let ordinary = scorer.independent.under(Blocks::Diagonal);
    let found = input.search(&ordinary).run(&alone, seed.child(0))?.partition;
    let mut labels = vec![found.k() as u32; all.nodes()];
    linked.iter().zip(found.labels()).for_each(|(&node, &label)| labels[node as usize] = label);
    let search = input.search(&scorer.independent);
    let start = scorer.evidence.network.by_side(Partition::from_labels(labels));
    let start = search.clustering(&scorer.base, start)?;
    Ok(search.moved(&scorer.base, start, Moves::FREE, seed.child(1))?.partition)
}

//! Towards which known labels a node leans: where short random walks from it first meet one.

use crate::graph::Links;
use crate::tally::Tally;
use crate::{Monitor, Result};
use rayon::prelude::*;

const STEPS: usize = 12;
/// A node keeps so many labels, so that the work does not grow with their number.
const KEPT: usize = 4;
/// A second label is a leader too, with this share of the first's chance.
const CLOSE: f32 = 0.5;

/// Labels and their chances, the largest first. The label 0 fills the rest.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Leaning([(u32, f32); KEPT]);

impl Leaning {
    pub fn labels(&self) -> impl Iterator<Item = u32> + '_ {
        self.0.iter().map(|entry| entry.0).take_while(|&label| label > 0)
    }

    /// The first label and any that is close to it, in an order that ignores which is which.
    pub fn leaders(&self) -> [u32; 2] {
        let [first, second, ..] = self.0;
        let second = if second.1 >= CLOSE * first.1 { second.0 } else { 0 };
        [first.0.min(second), first.0.max(second)]
    }

    fn offer(&mut self, mut entry: (u32, f32)) {
        for place in &mut self.0 {
            if entry.1 > place.1 {
                std::mem::swap(place, &mut entry);
            }
        }
    }
}

/// Chances are relative to the degrees of a label's nodes, so that a common label does not win for
/// that alone. `known` counts from 1, and 0 is unknown.
pub(super) fn leanings(
    graph: &impl Links,
    known: &[u32],
    monitor: &Monitor,
) -> Result<Vec<Leaning>> {
    let degree = |node: usize| graph.links(node).map(|link| link.1).sum::<f64>();
    let mut volumes = vec![0.0; known.iter().max().map_or(0, |&last| last as usize + 1)];
    (0..known.len()).for_each(|node| volumes[known[node] as usize] += degree(node));
    let source = |&label: &u32| {
        let mut own = Leaning::default();
        own.offer((label, if label > 0 { volumes[label as usize].recip() as f32 } else { 0.0 }));
        own
    };
    let mut all: Vec<Leaning> = known.iter().map(source).collect();
    for _ in 0..STEPS {
        monitor.check()?;
        let step = |tally: &mut Tally, node: usize| {
            if known[node] > 0 {
                return all[node];
            }
            for (to, weight) in graph.links(node) {
                let chances = all[to as usize].0.into_iter().filter(|entry| entry.1 > 0.0);
                tally.add(chances.map(|(label, chance)| (label, weight * f64::from(chance))));
            }
            let (mut own, degree) = (Leaning::default(), degree(node));
            tally.drain(|label, sum| own.offer((label, (sum / degree) as f32)));
            own
        };
        let nodes = (0..known.len()).into_par_iter().with_min_len(4096);
        all = nodes.map_init(|| Tally::new(volumes.len()), step).collect();
    }
    Ok(all)
}

//! The chances of each node's labels, given those of all other nodes, by a pass forward in time and
//! one back. They give the certainty, and show where a node's steps should be cut for the mover.

use super::objective::{exposure, Labelling};
use super::steps::NONE;
use super::transitions::row_key;
use crate::graph::Links;
use crate::special::{argmax, softmax};
use crate::tally::Tally;
use crate::{Monitor, Result};
use rayon::prelude::*;

/// Beside its own labels, a node weighs so many others: those to which it has most links.
const OTHERS: usize = 6;
/// A pass costs the square of the labels that it weighs, and a rough start can give a node one for
/// each step. So its appearances are taken in stretches with at most so many spells.
const MOST_SPELLS: usize = 20;

#[derive(Clone, Copy, Default)]
pub(super) struct Chance {
    pub likeliest: u32,
    /// Of the label that the appearance has.
    pub own: f64,
}

/// For each appearance.
pub(super) fn chances(state: &Labelling, monitor: &Monitor) -> Result<Vec<Chance>> {
    let steps = state.steps;
    let firsts: Vec<usize> =
        (0..state.labels.len()).filter(|&at| steps.before[at] == NONE).collect();
    let of_node = |tally: &mut Tally, &first: &usize| {
        monitor.check_often()?;
        let all: Vec<usize> = steps.onwards(first).collect();
        let spells: Vec<_> = all.chunk_by(|&a, &b| state.labels[a] == state.labels[b]).collect();
        let of_stretch = |spells: &[&[usize]]| Path::new(state, spells.concat(), tally).chances();
        Ok(spells.chunks(MOST_SPELLS).flat_map(of_stretch).collect::<Vec<_>>())
    };
    let found =
        firsts.par_iter().with_min_len(16).map_init(|| Tally::new(state.volumes.len()), of_node);
    let mut all = vec![Chance::default(); state.labels.len()];
    for (chances, &first) in found.collect::<Result<Vec<_>>>()?.into_iter().zip(&firsts) {
        steps.onwards(first).zip(chances).for_each(|(at, chance)| all[at] = chance);
    }
    Ok(all)
}

/// A stretch of one node's appearances, and the labels that it weighs.
struct Path<'a> {
    state: &'a Labelling<'a>,
    appearances: Vec<usize>,
    options: Vec<u32>,
    /// For each appearance and option, how likely the edges are.
    likelihoods: Vec<f64>,
}

impl<'a> Path<'a> {
    fn new(state: &'a Labelling, appearances: Vec<usize>, tally: &mut Tally) -> Self {
        let (steps, labels) = (state.steps, &state.labels);
        let links = |at: usize| steps.graph.links(at).map(|(to, w)| (labels[to as usize], w));
        let mut linked = Vec::new();
        tally.add(appearances.iter().flat_map(|&at| links(at)));
        tally.drain(|label, weight| linked.push((label, weight)));
        linked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let own = appearances.iter().map(|&at| labels[at]);
        let mut options: Vec<u32> =
            linked.iter().take(OTHERS).map(|one| one.0).chain(own).collect();
        options.sort_unstable();
        options.dedup();
        let mut likelihoods = Vec::with_capacity(appearances.len() * options.len());
        for &at in &appearances {
            let (step, mass, start) =
                (steps.step[at] as usize, &steps.masses[at], likelihoods.len());
            let worth = state.rates.step_worth(step);
            tally.add(links(at));
            likelihoods.extend(options.iter().map(|&label| {
                let exposure = exposure(&state.cells[step], label, mass, label == labels[at]);
                (worth + state.rates.label_worth(label)) * tally.get(label)
                    - state.rates.price(step, label) * exposure
            }));
            tally.drain(|_, _| ());
            softmax(&mut likelihoods[start..]);
        }
        // No step may rule an option out, or the product of all could vanish.
        likelihoods.iter_mut().for_each(|likelihood| *likelihood += 1e-100);
        Path { state, appearances, options, likelihoods }
    }

    /// Shows `visit` the chance of each option at an appearance, if the node last had the label `from`.
    fn passes(&self, at: usize, from: u32, mut visit: impl FnMut(usize, f64)) {
        let prior = &self.state.transitions;
        let (key, [stay, leave]) =
            (row_key(self.state.steps.step[at], from), prior.ordinary_chances());
        let event = prior.event(key);
        for (option, &to) in self.options.iter().enumerate() {
            let ordinary = if to == from { stay } else { leave };
            visit(
                option,
                event.map_or(ordinary, |nodes| (prior.nodes((key, to)) + ordinary) / (nodes + 1.0)),
            );
        }
    }

    fn chances(&self) -> Vec<Chance> {
        let count = self.options.len();
        let before = self.state.steps.before[self.appearances[0]] as usize;
        let earlier = self.state.labels.get(before).copied().unwrap_or(NONE);
        let (mut forward, mut last) = (self.likelihoods.clone(), vec![(earlier, 1.0)]);
        for (own, &at) in forward.chunks_mut(count).zip(&self.appearances) {
            let mut sums = vec![0.0; count];
            last.iter()
                .for_each(|&(from, share)| self.passes(at, from, |to, p| sums[to] += share * p));
            own.iter_mut().zip(sums).for_each(|(own, sum)| *own *= sum);
            normalise(own);
            last = self.options.iter().copied().zip(own.iter().copied()).collect();
        }
        let (mut later, mut found) = (vec![1.0; count], Vec::with_capacity(self.appearances.len()));
        let each =
            forward.chunks_mut(count).zip(self.likelihoods.chunks(count)).zip(&self.appearances);
        for ((own, likelihoods), &at) in each.rev() {
            own.iter_mut().zip(&later).for_each(|(own, later)| *own *= later);
            normalise(own);
            let place = self.options.binary_search(&self.state.labels[at]).expect("its own label");
            found.push(Chance {
                likeliest: self.options[argmax(own.iter().copied())],
                own: own[place],
            });
            let onwards = |&from: &u32| {
                let mut sum = 0.0;
                self.passes(at, from, |to, p| sum += p * likelihoods[to] * later[to]);
                sum
            };
            later = self.options.iter().map(onwards).collect();
            normalise(&mut later);
        }
        found.reverse();
        found
    }
}

fn normalise(values: &mut [f64]) {
    let sum: f64 = values.iter().sum();
    values.iter_mut().for_each(|value| *value /= sum);
}

//! The chances of each node's labels, given those of all other nodes, by a pass forward in time and
//! one back. They give the certainty, and show where a node's steps should be cut for the mover.

use super::objective::{exposure, Labelling};
use super::steps::NONE;
use super::transitions::{row_key, Event, RowKey};
use crate::graph::Links;
use crate::special::{argmax, softmax};
use crate::tally::Tally;
use crate::{Monitor, Result};
use foldhash::HashMap;
use rayon::prelude::*;

/// Beside its own labels, a node weighs so many others: those to which it has most links.
const OTHERS: usize = 6;
/// A node's appearances are taken so many at a time, which bounds the labels that it weighs and
/// keeps the steps in the cache. A pass looks a little further on either side.
const AT_A_TIME: usize = 64;
const MARGIN: usize = 16;

type Events = HashMap<RowKey, Event>;

#[derive(Clone, Copy, Default)]
pub(super) struct Chance {
    pub likeliest: u32,
    /// Of the label that the appearance has.
    pub own: f64,
}

/// For each appearance.
pub(super) fn chances(state: &Labelling, monitor: &Monitor) -> Result<Vec<Chance>> {
    let (steps, events) = (state.steps, state.transitions.events());
    let mut ranks = vec![0u32; state.labels.len()];
    for (at, &before) in steps.before.iter().enumerate().filter(|pair| *pair.1 != NONE) {
        ranks[at] = ranks[before as usize] + 1;
    }
    let firsts: Vec<usize> =
        (0..ranks.len()).filter(|&at| ranks[at] as usize % AT_A_TIME == 0).collect();
    let from_first = |tally: &mut Tally, &first: &usize| {
        monitor.check_often()?;
        let lead = MARGIN.min(ranks[first] as usize);
        let start = (0..lead).fold(first, |at, _| steps.before[at] as usize);
        let appearances = steps.onwards(start).take(lead + AT_A_TIME + MARGIN).collect();
        Ok(Path::new(state, appearances, tally).chances(&events).split_off(lead))
    };
    let found =
        firsts.par_iter().with_min_len(16).map_init(|| Tally::new(state.volumes.len()), from_first);
    let mut all = vec![Chance::default(); state.labels.len()];
    for (chances, &first) in found.collect::<Result<Vec<_>>>()?.into_iter().zip(&firsts) {
        let own = steps.onwards(first).zip(chances).take(AT_A_TIME);
        own.for_each(|(at, chance)| all[at] = chance);
    }
    Ok(all)
}

/// A run of one node's appearances, and the labels that it weighs.
struct Path<'a> {
    state: &'a Labelling<'a>,
    appearances: Vec<usize>,
    options: Vec<u32>,
    /// For each appearance and option, how likely the edges are.
    likelihoods: Vec<f64>,
    /// And the chance of an ordinary move to it.
    arrivals: Vec<f64>,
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
        let mut arrivals = Vec::with_capacity(likelihoods.len());
        for step in appearances.iter().map(|&at| steps.step[at]) {
            arrivals.extend(options.iter().map(|&to| state.transitions.arrival(step, to)));
        }
        Path { state, appearances, options, likelihoods, arrivals }
    }

    /// How a node that last had the label `from` comes to its `nth` appearance here: by an ordinary
    /// move with the chance that this returns times the option's `arrivals`, or as `visit` is shown.
    fn passes(
        &self,
        events: &Events,
        nth: usize,
        from: u32,
        mut visit: impl FnMut(usize, f64),
    ) -> f64 {
        let event = events.get(&row_key(self.state.steps.step[self.appearances[nth]], from));
        let each = event.map_or(1.0, |event| (event.nodes + 1.0).recip());
        if let Ok(own) = self.options.binary_search(&from) {
            let stay = 1.0 - self.state.transitions.mobility;
            visit(own, each * (stay - self.arrivals[nth * self.options.len() + own]));
        }
        for &(to, nodes) in event.iter().flat_map(|event| &event.flows) {
            self.options
                .binary_search(&to)
                .into_iter()
                .for_each(|option| visit(option, each * nodes));
        }
        each
    }

    /// For each appearance and option, its chance given the edges so far.
    fn forward(&self, events: &Events) -> Vec<f64> {
        let count = self.options.len();
        let before = self.state.steps.before[self.appearances[0]] as usize;
        let mut last = vec![(self.state.labels.get(before).copied().unwrap_or(NONE), 1.0)];
        let mut forward = self.likelihoods.clone();
        for (nth, own) in forward.chunks_mut(count).enumerate() {
            let (mut sums, mut moving) = (vec![0.0; count], 0.0);
            for &(from, share) in &last {
                moving += share * self.passes(events, nth, from, |to, p| sums[to] += share * p);
            }
            for ((own, sum), arrival) in own.iter_mut().zip(sums).zip(&self.arrivals[nth * count..])
            {
                *own *= sum + moving * arrival;
            }
            normalise(own);
            last = self.options.iter().copied().zip(own.iter().copied()).collect();
        }
        forward
    }

    fn chances(&self, events: &Events) -> Vec<Chance> {
        let (count, mut forward) = (self.options.len(), self.forward(events));
        let (mut later, mut found) = (vec![1.0; count], Vec::with_capacity(self.appearances.len()));
        for (nth, own) in forward.chunks_mut(count).enumerate().rev() {
            own.iter_mut().zip(&later).for_each(|(own, later)| *own *= later);
            normalise(own);
            let label = self.state.labels[self.appearances[nth]];
            found.push(Chance {
                likeliest: self.options[argmax(own.iter().copied())],
                own: own[self.options.binary_search(&label).expect("its own label")],
            });
            later
                .iter_mut()
                .zip(&self.likelihoods[nth * count..])
                .for_each(|(later, now)| *later *= now);
            let moving: f64 =
                later.iter().zip(&self.arrivals[nth * count..]).map(|(a, b)| a * b).sum();
            let onwards = |&from: &u32| {
                let mut sum = 0.0;
                moving * self.passes(events, nth, from, |to, p| sum += p * later[to]) + sum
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

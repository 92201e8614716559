//! Splits that no start has.
//!
//! A split that lasts a few steps is faint in a window of the whole network, but stands out in one
//! of its own community. This only proposes: the score says which splits stay.

use super::objective::Labelling;
use super::rates::{gains, Mixing};
use super::steps::Steps;
use super::window::{divisions, Window, LEAST_DEGREE};
use crate::graph::network::Kind;
use crate::graph::partition::label_cost;
use crate::graph::Links;
use crate::model::{Mass, Pairs};
use crate::spectral::bethe::outliers;
use crate::spectral::eigen::Accuracy;
use crate::{Monitor, Partition, Result, Seed};
use rayon::prelude::*;
use std::ops::Range;

/// The first tells of degrees and the next of a split, but negative ones may come between.
const EIGENVALUES: usize = 4;

/// The labels with each community's best split, if any has one.
pub(super) fn proposed(
    state: &Labelling,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Option<Partition>> {
    let (steps, partition) = (state.steps, Partition::from_labels(state.labels.clone()));
    let (members, positions, k) = (partition.members(), partition.positions(), partition.k());
    let splinters = monitor.as_one_stage("Looking for splits", k, |advance| {
        let splinter = |label: usize| {
            let members = members.of(label);
            let cells = members.chunk_by(|&a, &b| steps.step[a as usize] == steps.step[b as usize]);
            let community =
                Community { state, positions: &positions, cells: cells.collect(), monitor };
            community.splinter(seed.child(label))
        };
        (0..k).into_par_iter().map(splinter).inspect(|_| advance()).collect::<Result<Vec<_>>>()
    })?;
    let mut labels = partition.labels().to_vec();
    for (splinter, label) in splinters.iter().zip(k as u32..) {
        splinter.iter().for_each(|&at| labels[at as usize] = label);
    }
    Ok(Some(Partition::from_labels(labels)).filter(|split| split.k() > k))
}

struct Community<'a> {
    state: &'a Labelling<'a>,
    /// Each appearance's position among those of its community.
    positions: &'a [u32],
    /// Its appearances, step by step.
    cells: Vec<&'a [u32]>,
    monitor: &'a Monitor,
}

/// The nodes of some of a community's cells, on two sides.
struct Cut {
    cells: Range<usize>,
    nodes: Vec<u32>,
    sides: Vec<bool>,
    eigenvalue: f64,
}

impl Cut {
    fn side(&self, steps: &Steps, at: u32) -> Option<bool> {
        let place = self.nodes.binary_search(&steps.timeline.nodes[at as usize]);
        place.ok().map(|place| self.sides[place])
    }
}

impl Community<'_> {
    /// The appearances on one side of the best cut; none if no cut stands out.
    fn splinter(&self, seed: Seed) -> Result<Vec<u32>> {
        let mut cuts = Vec::new();
        for windows in divisions(self.cells.len()) {
            let all = windows.into_par_iter().map(|cells| self.cut(cells, seed));
            let all = all.collect::<Result<Vec<_>>>()?.into_iter().flatten();
            if let Some(clearest) = all.max_by(|a, b| a.eigenvalue.total_cmp(&b.eigenvalue)) {
                let again = self.cut(best_run(&self.gains(&clearest)), seed)?.unwrap_or(clearest);
                cuts.push((self.worth(&again), again));
            }
        }
        let leaving = |(_, cut): (f64, Cut)| {
            let mut all = self.cells[cut.cells.clone()].concat();
            all.retain(|&at| cut.side(self.state.steps, at) == Some(true));
            all
        };
        Ok(cuts.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(leaving).unwrap_or_default())
    }

    /// The links of an appearance that stay in the community.
    fn links(&self, at: usize) -> impl Iterator<Item = (u32, f64)> + '_ {
        let Labelling { steps, labels, .. } = self.state;
        steps.graph.links(at).filter(move |link| labels[link.0 as usize] == labels[at])
    }

    /// By the signs of the second eigenvector, if that stands clear of the noise.
    fn cut(&self, cells: Range<usize>, seed: Seed) -> Result<Option<Cut>> {
        let appearances = self.cells[cells.clone()].concat();
        let position = |at: u32| self.positions[at as usize] as usize;
        let links = |at| self.links(at).map(|(to, w)| (position(to) - position(appearances[0]), w));
        let Window { nodes, network, .. } =
            Window::new(self.state.steps.timeline, Kind::Undirected, &appearances, links)?;
        let volume: f64 = network.sent().strengths().iter().sum();
        if nodes.len() < EIGENVALUES || volume < LEAST_DEGREE * nodes.len() as f64 {
            return Ok(None);
        }
        let pairs = outliers(&network, EIGENVALUES, Accuracy::Glance, seed, self.monitor)?;
        let second = pairs.values.into_iter().zip(pairs.vectors).filter(|pair| pair.0 > 0.0).nth(1);
        Ok(second.map(|(eigenvalue, vector)| Cut {
            cells,
            nodes,
            sides: vector.iter().map(|&x| x > 0.0).collect(),
            eigenvalue,
        }))
    }

    /// What each of the community's cells would gain from the cut, in log-likelihood.
    fn gains(&self, cut: &Cut) -> Vec<f64> {
        let steps = self.state.steps;
        let mixing = |cell: &&[u32]| {
            let sides: Vec<_> = cell.iter().map(|&at| cut.side(steps, at)).collect();
            let first = self.positions[cell[0] as usize];
            let (mut halves, mut across) = ([Mass::default(); 2], 0.0);
            for (&at, side) in cell.iter().zip(&sides).filter_map(|(at, side)| Some((at, (*side)?)))
            {
                let half = &mut halves[usize::from(side)];
                *half = *half + steps.masses[at as usize];
                for (to, weight) in self.links(at as usize) {
                    match sides[(self.positions[to as usize] - first) as usize] {
                        Some(other) if other == side => half.inner += weight / 2.0,
                        Some(_) => across += weight / 2.0,
                        None => (),
                    }
                }
            }
            let [a, b] = &halves;
            let inside = Pairs::inside(a) + Pairs::inside(b);
            Mixing { inside, between: Pairs::between(a, b, across) }
        };
        gains(&self.cells.iter().map(mixing).collect::<Vec<_>>(), cut.cells.clone())
    }

    /// What the cut gains in its own cells, over the cost of the sides.
    fn worth(&self, cut: &Cut) -> f64 {
        let leaving = cut.sides.iter().filter(|&&side| side).count();
        let sizes = [leaving, cut.sides.len() - leaving].map(|size| size.max(1));
        self.gains(cut)[cut.cells.clone()].iter().sum::<f64>() / label_cost(&sizes)
    }
}

/// The run with the greatest sum. It is never empty.
fn best_run(values: &[f64]) -> Range<usize> {
    let (mut best, mut start, mut sum) = ((f64::MIN, 0..1), 0, 0.0);
    for (at, value) in values.iter().enumerate() {
        (start, sum) = if sum > 0.0 { (start, sum + value) } else { (at, *value) };
        best = if sum > best.0 { (sum, start..at + 1) } else { best };
    }
    best.1
}

//! The score of labels over time, and how it changes when a unit moves while the rates are held.

use super::rates::Rates;
use super::steps::Steps;
use super::transitions::{sorted, Transitions, UnitPrior};
use super::units::Units;
use crate::graph::Links;
use crate::model::{Mass, Objective, Pairs, Prices, Prior};
use crate::special::ln_1p;
use crate::Partition;
use foldhash::HashMap;
use rayon::prelude::*;

/// What a community pays once, for having this volume over all steps.
pub(super) fn label_cost(volume: f64) -> f64 {
    Prices::default().community * ln_1p(volume.max(0.0) / 2.0)
}

/// Labels of the appearances, with all that follows from them.
pub(super) struct Labelling<'a> {
    pub steps: &'a Steps<'a>,
    pub labels: Vec<u32>,
    /// A *cell* is a community at a step. For each step, its cells by label.
    pub cells: Vec<HashMap<u32, Mass>>,
    pub volumes: Vec<f64>,
    pub rates: Rates,
    pub transitions: Transitions,
    /// Before any move, in nats. Smaller is better, and one community has 0.
    pub score: f64,
}

impl<'a> Labelling<'a> {
    /// The likelihood is times `temper`.
    pub fn new(steps: &'a Steps, partition: Partition, temper: f64) -> Self {
        let labels = partition.labels().to_vec();
        let count = |step: usize| {
            let mut cells = HashMap::<u32, Mass>::default();
            for at in steps.timeline.span(step..step + 1) {
                let inner = steps.graph.weight_into(at, &labels, labels[at]) / 2.0;
                let cell = cells.entry(labels[at]).or_default();
                *cell = *cell + steps.masses[at].linked(inner);
            }
            let insides =
                sorted(&cells).into_iter().map(|(label, mass)| (label, Pairs::inside(&mass)));
            (cells, (Pairs::inside(&steps.wholes[step]), insides.collect()))
        };
        let (cells, pairs): (Vec<_>, Vec<_>) =
            (0..steps.wholes.len()).into_par_iter().map(count).unzip();
        let rates = Rates::new(&pairs, partition.k(), temper);
        let transitions = Transitions::new(steps, &labels, &cells, temper);
        let volumes = partition.sums(steps.masses.iter().map(Mass::volume));
        let prices =
            volumes.iter().copied().map(label_cost).sum::<f64>() - label_cost(volumes.iter().sum());
        let score = transitions.cost() + temper * prices - rates.gain;
        Labelling { steps, labels, cells, volumes, rates, transitions, score }
    }

    /// The objective for these `units`. Their moves change all fields but `labels` and `score`.
    pub fn objective<'b>(&'b mut self, units: &'b Units) -> UnitScore<'b> {
        let Labelling { cells, volumes, rates, transitions, .. } = self;
        let prior =
            UnitPrior { transitions, labels: units.labels.clone(), passages: &units.passages };
        UnitScore { cells, volumes, rates, units, prior, value: 0.0 }
    }
}

/// The exposure that `mass` brings to the cell with this label, of which it may be a `member` already.
pub(super) fn exposure(cells: &HashMap<u32, Mass>, label: u32, mass: &Mass, member: bool) -> f64 {
    let others = cells.get(&label).copied().unwrap_or_default().plus(-f64::from(member), *mass);
    mass.degrees.across(&others.degrees) + mass.degrees.over_pairs()
}

/// Its value is the change since it was made.
pub(super) struct UnitScore<'a> {
    cells: &'a mut [HashMap<u32, Mass>],
    volumes: &'a mut [f64],
    rates: &'a Rates,
    units: &'a Units,
    prior: UnitPrior<'a>,
    value: f64,
}

impl UnitScore<'_> {
    /// Of the units.
    pub fn labels(&self) -> &[u32] {
        &self.prior.labels
    }

    /// Gives `unit` this label, and returns the new value.
    pub fn assign(&mut self, unit: usize, label: u32) -> f64 {
        self.apply(&(unit, self.cost(unit, self.labels()[unit])), label, 0.0);
        self.value
    }

    /// For a unit of one step: the label of each unit that it is linked to, and about what the pairs
    /// between the two would gain inside one community.
    pub fn attractions(&self, unit: usize) -> impl Iterator<Item = (u32, f64)> + '_ {
        let (step, own) = self.units.masses[unit][0];
        self.units.links[0].links(unit).filter_map(move |(other, worth)| {
            let (label, mass) =
                (self.labels()[other as usize], self.units.masses[other as usize].first()?.1);
            Some((label, worth - self.rates.price(step, label) * own.degrees.across(&mass.degrees)))
        })
    }

    /// For a unit of one step: its pairs with another community, whose exposure is their expected edges.
    pub fn block(&self, unit: usize, label: u32) -> Pairs {
        let (step, own) = self.units.masses[unit][0];
        let cell = self.cells[step].get(&label).copied().unwrap_or_default();
        let edges = self.units.links[1].weight_into(unit, self.labels(), label);
        let exposure = self.rates.steps[step].rate * own.degrees.across(&cell.degrees);
        Pairs { edges, exposure, squares: 0.0 }
    }

    /// What `unit` adds to the score with this label, but for the prior.
    fn cost(&self, unit: usize, label: u32) -> f64 {
        let UnitScore { units, rates, prior: UnitPrior { labels, .. }, .. } = self;
        let (member, masses) = (labels[unit] == label, &units.masses[unit]);
        let of_step = |(step, mass): &(usize, Mass)| {
            rates.price(*step, label) * exposure(&self.cells[*step], label, mass, member)
        };
        let whole = masses.iter().fold(Mass::default(), |sum, entry| sum + entry.1);
        let others = self.volumes[label as usize] - f64::from(member) * whole.volume();
        let [worth, weight] =
            units.links.each_ref().map(|links| links.weight_into(unit, labels, label));
        masses.iter().map(of_step).sum::<f64>()
            + rates.temper * (label_cost(others + whole.volume()) - label_cost(others))
            - worth
            - rates.label_worth(label) * (weight + whole.inner)
    }
}

impl Objective for UnitScore<'_> {
    /// The unit, and its cost where it is.
    type Visit = (usize, f64);
    const MOST_RIVALS: usize = 4;

    fn value(&self) -> f64 {
        self.value
    }

    fn new_visit(&self) -> Self::Visit {
        Default::default()
    }

    fn visit(&self, visit: &mut Self::Visit, unit: usize, labels: &[u32], _: f64) {
        *visit = (unit, self.cost(unit, labels[unit]));
    }

    fn move_delta(&self, &(unit, staying): &Self::Visit, to: u32, _: f64) -> f64 {
        self.cost(unit, to) - staying + self.prior.move_delta(unit, self.prior.labels[unit], to)
    }

    fn apply(&mut self, visit: &Self::Visit, to: u32, links: f64) {
        self.value += self.move_delta(visit, to, links);
        let (unit, from) = (visit.0, self.prior.labels[visit.0]);
        for (label, sign) in [(from, -1.0), (to, 1.0)] {
            for &(step, mass) in &self.units.masses[unit] {
                let cell = self.cells[step].entry(label).or_default();
                *cell = cell.plus(sign, mass);
                self.volumes[label as usize] += sign * mass.volume();
            }
        }
        self.prior.apply(unit, from, to);
    }

    fn fewest_links(&self, _: usize, _: u32, _: f64) -> f64 {
        0.0
    }

    /// No slack: any move of a neighbour can change the prior by much.
    fn link_worth(&self) -> f64 {
        f64::INFINITY
    }
}

//! Sets of appearances that move as one: the nodes of the graph that the mover is given.

use super::objective::Labelling;
use super::steps::NONE;
use super::transitions::{summed, Passage};
use crate::graph::partition::Members;
use crate::graph::{Links, Weighted};
use crate::model::Mass;
use crate::tally::Tally;
use crate::{Monitor, Result};

/// The first units hold, for each label, the appearances that are in no other. They stay, and so
/// the labels keep their numbers.
pub(super) struct Units {
    /// Each appearance's unit.
    pub of: Vec<u32>,
    pub labels: Vec<u32>,
    pub pinned: Vec<bool>,
    /// By step.
    pub masses: Vec<Vec<(usize, Mass)>>,
    pub passages: Vec<Vec<Passage>>,
    /// The edges between units: times their steps' worth, and as they are.
    pub links: [Weighted; 2],
    /// The first of those, and links from one step to the next. It tells the mover which labels to try.
    pub graph: Weighted,
}

impl Units {
    /// Appearances with one label and one `key` form a unit. Those without a key stay.
    pub fn new(
        state: &Labelling,
        key: impl Fn(usize) -> Option<[u32; 2]>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let (steps, k) = (state.steps, state.volumes.len());
        let (mut labels, mut numbers): (Vec<u32>, _) =
            ((0..k as u32).collect(), foldhash::HashMap::default());
        let unit = |(at, &label): (usize, &u32)| {
            key(at).map_or(label, |key| {
                *numbers.entry((label, key)).or_insert_with(|| {
                    labels.push(label);
                    labels.len() as u32 - 1
                })
            })
        };
        let of: Vec<u32> = state.labels.iter().enumerate().map(unit).collect();
        let (members, mut tallies) =
            (Members::new(&of, labels.len()), [0; 2].map(|_| Tally::new(labels.len())));
        let (mut links, mut graph) =
            ([0; 2].map(|_| Weighted::with_room(0)), Weighted::with_room(0));
        let (mut masses, mut passages) = (Vec::new(), Vec::new());
        for unit in 0..labels.len() as u32 {
            let own = if unit as usize >= k { members.of(unit as usize) } else { &[] };
            let (mut passing, mut bonds, mut by_step) =
                (Vec::new(), Vec::new(), Vec::<(usize, Mass)>::new());
            for at in own.iter().map(|&at| at as usize) {
                monitor.check_often()?;
                let step = steps.step[at] as usize;
                let mass = steps.masses[at].linked(steps.graph.weight_into(at, &of, unit) / 2.0);
                // A tally takes no zeros.
                let worth = state.rates.step_worth(step).max(f64::EPSILON);
                for (tally, times) in tallies.iter_mut().zip([worth, 1.0]) {
                    let all = steps.graph.links(at).map(|(to, w)| (of[to as usize], times * w));
                    tally.add(all.filter(|link| link.0 != unit));
                }
                match by_step.last_mut() {
                    Some(last) if last.0 == step => last.1 = last.1 + mass,
                    _ => by_step.push((step, mass)),
                }
                let [from, to] = [steps.before[at], steps.after[at]]
                    .map(|other| of.get(other as usize).copied().unwrap_or(NONE));
                passing.push(([step as u32, from, unit], 1.0));
                if to != NONE && to != unit {
                    passing.push(([steps.step[steps.after[at] as usize], unit, to], 1.0));
                }
                let others = [from, to].into_iter().filter(|&other| other != NONE && other != unit);
                bonds.extend(others.map(|other| (other, 1.0 + worth * mass.volume())));
            }
            bonds.extend(tallies[0].entries());
            links.iter_mut().zip(&mut tallies).for_each(|(links, tally)| links.add_list(tally));
            tallies[0].add(bonds.into_iter());
            graph.add_list(&mut tallies[0]);
            masses.push(by_step);
            passages.push(summed(passing));
        }
        let pinned = (0..labels.len()).map(|unit| unit < k).collect();
        Ok(Units { of, labels, pinned, masses, passages, links, graph })
    }
}

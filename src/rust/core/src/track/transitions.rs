//! The prior on the labels: each node's label follows from the one that it last had.
//!
//! A *row* holds the nodes of one step that last had one label, and a *flow* those of them that now
//! have one label. In an ordinary row, each node moves with one small chance, the *mobility*. A row
//! may instead be an *event*, which pays a fee for each flow and then has shares of its own. So a
//! split or a merger is cheap, though many nodes move. First appearances form one row, an event.

use super::steps::{Steps, NONE};
use crate::model::{Mass, Prior};
use crate::special::{ln_1p, ln_factorial};
use foldhash::HashMap;

/// A step and a label.
pub(super) type RowKey = (u32, u32);
pub(super) type Flow = (RowKey, u32);

/// The row of an appearance at `step` whose node last had the label `from`, or none.
pub(super) fn row_key(step: u32, from: u32) -> RowKey {
    (if from == NONE { 0 } else { step }, from)
}

pub(super) struct Event {
    pub nodes: f64,
    /// The nodes that go to each label, in the order of the labels.
    pub flows: Vec<(u32, f64)>,
}

#[derive(Clone, Copy, Default)]
struct Row {
    nodes: f64,
    stayed: f64,
    flows: f64,
    /// The sum over its flows of the log factorial of their nodes.
    orders: f64,
    /// What those that move would pay, in an ordinary row, to name where they go.
    naming: f64,
}

impl Row {
    fn change(&mut self, ((_, from), to): Flow, naming: f64, old: f64, new: f64) {
        self.naming += f64::from(from != to) * naming * (new - old);
        self.nodes += new - old;
        self.stayed += f64::from(from == to) * (new - old);
        self.flows += f64::from(new > 0.0) - f64::from(old > 0.0);
        self.orders += ln_factorial(new) - ln_factorial(old);
    }
}

/// What a node pays to name the community that it moves to. One of less than the mean size costs
/// more, or a few nodes would by chance seem to found it early. Sizes are held, as the rates are.
struct Destinations {
    /// For each step, by label; and for a label that no node has there.
    costs: Vec<(HashMap<u32, f64>, f64)>,
}

impl Destinations {
    /// A step has about `k` communities, and a node does not move to its own.
    fn new(steps: &Steps, cells: &[HashMap<u32, Mass>], k: f64) -> Self {
        let of_step = |(cells, whole): (&HashMap<u32, Mass>, &Mass)| {
            let cost = |nodes: f64| ((whole.nodes / nodes).max(k) * (1.0 - k.recip())).ln();
            (cells.iter().map(|(&label, cell)| (label, cost(cell.nodes))).collect(), cost(1.0))
        };
        Destinations { costs: cells.iter().zip(&steps.wholes).map(of_step).collect() }
    }

    fn cost(&self, step: u32, to: u32) -> f64 {
        let (costs, unused) = &self.costs[step as usize];
        *costs.get(&to).unwrap_or(unused)
    }
}

pub(super) struct Transitions {
    rows: HashMap<RowKey, Row>,
    flows: HashMap<Flow, f64>,
    pub mobility: f64,
    /// What an ordinary node pays to stay, and to move.
    ordinary: [f64; 2],
    destinations: Destinations,
    /// The cost of naming a community, and a row.
    community: f64,
    row: f64,
    /// What the likelihood counts for, and so the first appearances. Dependence should make moves
    /// harder to believe, not the communities that `select_k()` has charged for it already.
    temper: f64,
}

impl Transitions {
    /// `cells` has the communities of each step.
    pub fn new(steps: &Steps, labels: &[u32], cells: &[HashMap<u32, Mass>], temper: f64) -> Self {
        let k =
            (cells.iter().map(HashMap::len).sum::<usize>() as f64 / cells.len() as f64).max(2.0);
        let destinations = Destinations::new(steps, cells, k);
        let (flows, rows) = counted(steps, labels, &destinations);
        let (community, row, ordinary) = (k.ln(), (rows.len() as f64).ln(), [0.0; 2]);
        let mut prior = Transitions {
            rows,
            flows,
            mobility: 0.0,
            ordinary,
            destinations,
            community,
            row,
            temper,
        };
        // Which rows are events depends on the mobility, and that on the rows that are none.
        for round in 0..4 {
            let ordinary = |(&key, row): &(&RowKey, &Row)| {
                key.1 != NONE && (round == 0 || !prior.is_event(key, row))
            };
            let rows = prior.rows.iter().filter(ordinary).map(|entry| entry.1);
            let (nodes, stayed) =
                rows.fold((0.0, 0.0), |sums, row| (sums.0 + row.nodes, sums.1 + row.stayed));
            prior.mobility = ((nodes - stayed + 0.5) / (nodes + 1.0)).min(0.5);
            prior.ordinary = [-(-prior.mobility).ln_1p(), -prior.mobility.ln()];
        }
        prior
    }

    /// As an ordinary row, and as an event.
    fn costs(&self, key: RowKey, row: &Row) -> [f64; 2] {
        let shares =
            ln_factorial(row.nodes) - row.orders + (row.flows - 1.0).max(0.0) * ln_1p(row.nodes);
        if key.1 == NONE {
            return [f64::INFINITY, self.temper * shares];
        }
        let named = row.flows - f64::from(row.stayed > 0.0);
        let ordinary = row.stayed * self.ordinary[0]
            + (row.nodes - row.stayed) * self.ordinary[1]
            + row.naming;
        [ordinary, shares + self.row + named * self.community + f64::from(named == 0.0) * ordinary]
    }

    fn row_cost(&self, key: RowKey, row: &Row) -> f64 {
        let [ordinary, event] = self.costs(key, row);
        ordinary.min(event)
    }

    fn is_event(&self, key: RowKey, row: &Row) -> bool {
        let [ordinary, event] = self.costs(key, row);
        event < ordinary
    }

    pub fn cost(&self) -> f64 {
        sorted(&self.rows).iter().map(|(key, row)| self.row_cost(*key, row)).sum()
    }

    /// Of other labels, counted afresh, under the same mobility.
    #[cfg(test)]
    pub fn cost_of(&self, steps: &Steps, labels: &[u32]) -> f64 {
        counted(steps, labels, &self.destinations)
            .1
            .iter()
            .map(|(key, row)| self.row_cost(*key, row))
            .sum()
    }

    /// The nodes of a row, if it is an event.
    pub fn event(&self, key: RowKey) -> Option<f64> {
        self.rows.get(&key).filter(|row| self.is_event(key, row)).map(|row| row.nodes)
    }

    fn nodes(&self, flow: Flow) -> f64 {
        self.flows.get(&flow).copied().unwrap_or(0.0)
    }

    /// For each row that is an event, its nodes and its flows.
    pub fn events(&self) -> HashMap<RowKey, Event> {
        let event =
            |key: &RowKey| Some((*key, Event { nodes: self.event(*key)?, flows: Vec::new() }));
        let mut events: HashMap<_, _> = self.rows.keys().filter_map(event).collect();
        for ((key, to), nodes) in sorted(&self.flows).into_iter().filter(|flow| flow.1 > 0.0) {
            events.get_mut(&key).into_iter().for_each(|event| event.flows.push((to, nodes)));
        }
        events
    }

    /// The chance that a node in an ordinary row moves to this label, from another.
    pub fn arrival(&self, step: u32, to: u32) -> f64 {
        self.mobility * (-self.destinations.cost(step, to)).exp()
    }

    /// A row after these changes to its flows, which are distinct.
    fn changed(&self, changes: &[(Flow, f64)]) -> [Row; 2] {
        let old = self.rows.get(&changes[0].0 .0).copied().unwrap_or_default();
        let mut new = old;
        for &(flow, change) in changes {
            let nodes = self.nodes(flow);
            new.change(flow, self.destinations.cost(flow.0 .0, flow.1), nodes, nodes + change);
        }
        [old, new]
    }
}

fn counted(
    steps: &Steps,
    labels: &[u32],
    destinations: &Destinations,
) -> (HashMap<Flow, f64>, HashMap<RowKey, Row>) {
    let (mut flows, mut rows) = (HashMap::default(), HashMap::<_, Row>::default());
    (0..labels.len()).for_each(|at| *flows.entry(flow(steps, labels, at)).or_default() += 1.0);
    for (flow, nodes) in sorted(&flows) {
        rows.entry(flow.0).or_default().change(
            flow,
            destinations.cost(flow.0 .0, flow.1),
            0.0,
            nodes,
        );
    }
    (flows, rows)
}

/// The flow that an appearance is in.
pub(super) fn flow(steps: &Steps, labels: &[u32], at: usize) -> Flow {
    let from = labels.get(steps.before[at] as usize).copied().unwrap_or(NONE);
    (row_key(steps.step[at], from), labels[at])
}

/// A hash map's own order differs from run to run, and so would a sum.
pub(super) fn sorted<K: Copy + Ord, V: Copy>(map: &HashMap<K, V>) -> Vec<(K, V)> {
    let mut entries: Vec<_> = map.iter().map(|(&key, &value)| (key, value)).collect();
    entries.sort_unstable_by_key(|entry| entry.0);
    entries
}

/// Adds up the entries that have one key, and sorts them.
pub(super) fn summed<K: Copy + Ord>(mut entries: Vec<(K, f64)>) -> Vec<(K, f64)> {
    entries.sort_unstable_by_key(|entry| entry.0);
    entries.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
        next.0 == kept.0
    });
    entries
}

/// So many nodes pass, at a step, from one unit to another or to the same.
pub(super) type Passage = ([u32; 3], f64);

/// The prior for moves of units, which are sets of appearances.
pub(super) struct UnitPrior<'a> {
    pub transitions: &'a mut Transitions,
    /// For each unit: its label, and the passages that it takes part in.
    pub labels: Vec<u32>,
    pub passages: &'a [Vec<Passage>],
}

impl UnitPrior<'_> {
    fn changes(&self, unit: usize, to: u32) -> Vec<(Flow, f64)> {
        let label = |other: u32| self.labels.get(other as usize).copied().unwrap_or(NONE);
        let moved = |other: u32| if other as usize == unit { to } else { label(other) };
        let both = |&([step, a, b], nodes): &Passage| {
            [
                ((row_key(step, label(a)), label(b)), -nodes),
                ((row_key(step, moved(a)), moved(b)), nodes),
            ]
        };
        summed(self.passages[unit].iter().flat_map(both).collect())
    }
}

impl Prior for UnitPrior<'_> {
    fn value(&self) -> f64 {
        self.transitions.cost()
    }

    fn move_delta(&self, unit: usize, _: u32, to: u32) -> f64 {
        let delta = |changes: &[(Flow, f64)]| {
            let rows = self.transitions.changed(changes);
            let [old, new] = rows.map(|row| self.transitions.row_cost(changes[0].0 .0, &row));
            new - old
        };
        self.changes(unit, to).chunk_by(|a, b| a.0 .0 == b.0 .0).map(delta).sum()
    }

    fn apply(&mut self, unit: usize, _: u32, to: u32) {
        for changes in self.changes(unit, to).chunk_by(|a, b| a.0 .0 == b.0 .0) {
            let prior = &mut *self.transitions;
            prior.rows.insert(changes[0].0 .0, prior.changed(changes)[1]);
            changes
                .iter()
                .for_each(|&(flow, change)| *prior.flows.entry(flow).or_default() += change);
        }
        self.labels[unit] = to;
    }
}

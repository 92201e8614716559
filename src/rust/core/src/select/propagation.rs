//! Belief propagation for the full DCBM (Decelle, Krzakala, Moore and Zdeborova 2011).
//!
//! Faint communities can be detected although no one labelling pays for itself. The Bethe free
//! energy sums over all labellings, and is exact in the limit of a large graph of independent edges.

use crate::model::blockmodel::BlockCounts;
use crate::special::argmax;
use crate::{Graph, Monitor, Partition, Result};

const SWEEPS: usize = 60;
/// The change of the free energy, for each node, at which they stop.
const TOLERANCE: f64 = 1e-5;
/// How far the start is trusted, whose labels and rates are fitted to noise too.
const TRUST: f64 = 0.8;

/// The likeliest labels, and the gain in log-likelihood over one community with labels summed out.
pub(super) fn propagate(
    graph: &Graph,
    start: &Partition,
    monitor: &Monitor,
) -> Result<(Partition, f64)> {
    let (mut state, mut evidence) = (State::new(graph, start)?, f64::NEG_INFINITY);
    for _ in 0..SWEEPS {
        let before = std::mem::replace(&mut evidence, state.sweep(monitor)?);
        monitor.advance();
        if (evidence - before).abs() < TOLERANCE * graph.nodes() as f64 {
            break;
        }
        state.estimate();
    }
    let labels = state.beliefs.chunks(state.k).map(|belief| argmax(belief.iter().copied()));
    Ok((Partition::new(labels), evidence))
}

struct State<'a> {
    graph: &'a Graph<'a>,
    k: usize,
    /// For each arc (i, j), where the arc (j, i) is stored.
    reverse: Vec<u32>,
    /// For each arc (i, j), the probabilities of j's communities without that edge.
    messages: Vec<f32>,
    beliefs: Vec<f64>,
    /// Each block's rate, over that of a single community.
    rates: Vec<f64>,
    shares: Vec<f64>,
    volumes: Vec<f64>,
    /// The expected edge ends in each block, as of the last sweep.
    ends: Vec<f64>,
}

impl<'a> State<'a> {
    fn new(graph: &'a Graph<'a>, start: &Partition) -> Result<Self> {
        let k = start.k();
        let belief = |node: usize| {
            (0..k)
                .map(move |a| (1.0 - TRUST) / k as f64 + TRUST * f64::from(start.label(node) == a))
        };
        // Lists are sorted, so the arcs into a node are met in the order of its own list.
        let mut next = graph.offsets().to_vec();
        let reverse = graph.targets().iter().map(|&to| {
            next[to as usize] += 1;
            next[to as usize] - 1
        });
        let mut state = State {
            graph,
            k,
            reverse: reverse.collect(),
            messages: graph
                .targets()
                .iter()
                .flat_map(|&to| belief(to as usize))
                .map(|p| p as f32)
                .collect(),
            beliefs: (0..graph.nodes()).flat_map(belief).collect(),
            rates: vec![1.0; k * k],
            shares: Vec::new(),
            volumes: Vec::new(),
            ends: BlockCounts::new(graph, start)?.ends().into_iter().collect(),
        };
        state.estimate();
        state.rates.iter_mut().for_each(|rate| *rate = 1.0 + TRUST * (*rate - 1.0));
        Ok(state)
    }

    /// The M step.
    fn estimate(&mut self) {
        let k = self.k;
        (self.shares, self.volumes) = (vec![0.0; k], vec![0.0; k]);
        for (node, belief) in self.beliefs.chunks(k).enumerate() {
            for (a, probability) in belief.iter().enumerate() {
                self.shares[a] += probability / self.graph.nodes() as f64;
                self.volumes[a] += probability * self.graph.degree(node) as f64;
            }
        }
        let sums: Vec<f64> =
            self.ends.chunks(k).map(|row| row.iter().sum::<f64>() + 1e-3).collect();
        for (a, b) in (0..k * k).map(|cell| (cell / k, cell % k)) {
            let ends = (self.ends[a * k + b] + self.ends[b * k + a]) / 2.0 + 1e-3;
            self.rates[a * k + b] = ends * self.graph.arcs() as f64 / (sums[a] * sums[b]);
        }
    }

    /// For each community, the edges that a node of degree 1 in it expects.
    fn field(&self) -> impl Iterator<Item = f64> + '_ {
        let arcs = self.graph.arcs() as f64;
        self.rates.chunks(self.k).map(move |row| dot(row, self.volumes.iter().copied()) / arcs)
    }

    /// Updates every node once, and returns the Bethe free energy, as a gain over one community.
    fn sweep(&mut self, monitor: &Monitor) -> Result<f64> {
        let (k, graph) = (self.k, self.graph);
        let (mut factors, mut belief, mut cavity) = (Vec::new(), vec![0.0; k], vec![0.0; k]);
        let mut evidence = graph.arcs() as f64 / 2.0;
        self.ends.fill(0.0);
        for node in 0..graph.nodes() {
            monitor.check_often()?;
            let (first, degree) = (graph.offsets()[node] as usize, graph.degree(node));
            // In logs, since a hub's product would overflow.
            for ((log, share), field) in belief.iter_mut().zip(&self.shares).zip(self.field()) {
                *log = share.ln() - degree as f64 * field;
            }
            factors.clear();
            for message in self.messages[first * k..][..degree * k].chunks(k) {
                factors.extend(
                    self.rates.chunks(k).map(|row| dot(row, message.iter().map(|&p| p.into()))),
                );
            }
            for run in factors.chunks(16 * k) {
                for (a, log) in belief.iter_mut().enumerate() {
                    *log += run[a..].iter().step_by(k).product::<f64>().ln();
                }
            }
            let top = belief.iter().copied().fold(f64::MIN, f64::max);
            belief.iter_mut().for_each(|log| *log = (*log - top).exp());
            evidence += top + normalise(&mut belief).ln();
            let mut edge_term = 0.0;
            for (arc, factor) in (first..).zip(factors.chunks(k)) {
                (0..k).for_each(|a| cavity[a] = belief[a] / factor[a]);
                let message = &self.messages[arc * k..][..k];
                for (a, row) in self.ends.chunks_mut(k).enumerate() {
                    (0..k).for_each(|b| {
                        row[b] += cavity[a] * self.rates[a * k + b] * f64::from(message[b])
                    });
                }
                edge_term += normalise(&mut cavity).ln();
                let sent = &mut self.messages[self.reverse[arc] as usize * k..][..k];
                sent.iter_mut().zip(&cavity).for_each(|(p, &new)| *p = new as f32);
            }
            evidence += edge_term / 2.0;
            for (a, old) in self.beliefs[node * k..][..k].iter_mut().enumerate() {
                self.volumes[a] += (belief[a] - *old) * degree as f64;
                *old = belief[a];
            }
        }
        Ok(evidence + dot(&self.volumes, self.field()) / 2.0)
    }
}

fn dot(left: &[f64], right: impl Iterator<Item = f64>) -> f64 {
    left.iter().zip(right).map(|(x, y)| x * y).sum()
}

/// Scales `values` to sum to 1, and returns their former sum.
fn normalise(values: &mut [f64]) -> f64 {
    let total: f64 = values.iter().sum();
    values.iter_mut().for_each(|value| *value /= total);
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    /// On two separate cliques the labels are certain, and the evidence has a closed form: each
    /// edge is twice as likely as under one community, and each label has probability 1/2.
    #[test]
    fn certain_labels_give_the_likelihood_less_their_cost() {
        let pairs = (0..24u32).flat_map(|i| (0..i).map(move |j| (i, j)));
        let edges: Vec<_> = pairs.filter(|(i, j)| i / 12 == j / 12).collect();
        let graph = Graph::from_edges(24, &edges).unwrap();
        let start = Partition::new((0..24).map(|node| usize::from(node >= 10)));
        let (found, evidence) = propagate(&graph, &start, &Monitor::default()).unwrap();
        assert_eq!(found, Partition::new((0..24).map(|node| node / 12)));
        assert!((evidence - (132.0 - 24.0) * 2f64.ln()).abs() < 0.05, "{evidence}");
    }
}

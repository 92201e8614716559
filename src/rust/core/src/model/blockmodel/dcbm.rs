//! The nodes' own parameters in the degree-corrected blockmodel.

use super::estimator::Estimator;
use super::jackknife::Faces;
use super::{x_log_y, BlockCounts};
use crate::graph::network::{Kind, Network};
use crate::graph::Links;
use crate::Partition;

/// `sum_i d_i log d_i`, which no partition changes.
pub(super) fn degree_term(network: &Network) -> f64 {
    let degrees = network.views.iter().flat_map(|view| view.arcs.strengths());
    degrees.map(|degree| x_log_y(degree, degree)).sum()
}

/// `sum_i d_i log omega_i` where every pair was observed, given the [`degree_term`].
pub(super) fn node_term(counts: &[BlockCounts], degree_term: f64) -> f64 {
    let volumes = counts.iter().flat_map(BlockCounts::volumes);
    degree_term - volumes.map(|volume| x_log_y(volume, volume)).sum::<f64>()
}

/// Each of `values`, as a share of the sum in its node's community.
pub fn shares(mut values: Vec<f64>, partition: &Partition) -> Vec<f64> {
    let mut sums = vec![0.0; partition.k()];
    values.iter().zip(partition.labels()).for_each(|(value, &a)| sums[a as usize] += value);
    for (value, &a) in values.iter_mut().zip(partition.labels()).filter(|entry| *entry.0 > 0.0) {
        *value /= sums[a as usize];
    }
    values
}

/// A fitted DCBM.
pub struct Dcbm<'a> {
    network: &'a Network<'a>,
    partition: &'a Partition,
    /// For each view, a value per node; they sum to 1 in each community that has an edge.
    pub omega: Vec<Vec<f64>>,
    /// If there are gaps: for each view and community, the rate of each block that holds an edge.
    rates: Vec<Vec<Vec<(u32, f64)>>>,
}

impl<'a> Dcbm<'a> {
    pub(super) fn new(network: &'a Network, partition: &'a Partition, faces: &Faces) -> Self {
        let (views, mut rates) = (network.views.len(), Vec::new());
        if network.has_gaps() {
            rates = vec![vec![Vec::new(); partition.k()]; views];
            for face in faces.iter() {
                let (from, to, rate) = (face.from, face.to, face.cell.rate());
                if face.leading {
                    rates[0][from as usize].push((to, rate));
                }
                if !face.leading || from == to && views == 2 {
                    rates[views - 1][to as usize].push((from, rate));
                }
            }
        }
        let mut fit = Dcbm { network, partition, omega: Vec::new(), rates };
        fit.omega = (0..views).map(|view| fit.weigh(view)).collect();
        fit
    }

    /// The other nodes of `b`, for a node of `a`.
    fn partners(&self, a: usize, b: usize) -> f64 {
        (self.partition.sizes()[b] - usize::from(a == b)) as f64
    }

    /// Calls `visit(node, other, position, rate)` for each gap of a view.
    fn visit_gaps(&self, view: usize, mut visit: impl FnMut(usize, usize, usize, f64)) {
        let Some(gaps) = &self.network.views[view].gaps else { return };
        let (members, mut rates) = (self.partition.members(), vec![0.0; self.partition.k()]);
        for (a, row) in self.rates[view].iter().enumerate() {
            row.iter().for_each(|&(b, rate)| rates[b as usize] = rate);
            let nodes = members.of(a);
            for (index, node) in nodes.iter().map(|&node| node as usize).enumerate() {
                gaps.prefetch_ahead(&nodes[index..], 4);
                let first = gaps.graph.offsets()[node] as usize;
                for (position, &other) in (first..).zip(gaps.graph.neighbours(node)) {
                    visit(
                        node,
                        other as usize,
                        position,
                        rates[self.partition.label(other as usize)],
                    );
                }
            }
            row.iter().for_each(|&(b, _)| rates[b as usize] = 0.0);
        }
    }

    /// A node's degree, over the share of its expected degree that lies in observed pairs. If none
    /// does, as with a non-respondent, the node is taken to be like the rest of its community.
    fn weigh(&self, view: usize) -> Vec<f64> {
        let mut degrees = self.network.views[view].arcs.strengths();
        if let Some(rows) = self.rates.get(view) {
            let whole = |(a, row): (usize, &Vec<(u32, f64)>)| {
                row.iter().map(|&(b, rate)| rate * self.partners(a, b as usize)).sum()
            };
            let expected: Vec<f64> = rows.iter().enumerate().map(whole).collect();
            let mut hidden = vec![0.0; degrees.len()];
            self.visit_gaps(view, |node, _, _, rate| hidden[node] += rate);
            // For each community: the nodes that were seen, and the sum of their degrees.
            let (mut seen, mut unseen) = (vec![[0.0f64; 2]; rows.len()], Vec::new());
            for (node, degree) in degrees.iter_mut().enumerate() {
                let a = self.partition.label(node);
                if *degree == 0.0 && hidden[node] >= (1.0 - 1e-9) * expected[a] {
                    unseen.push(node);
                    continue;
                }
                *degree /= (1.0 - hidden[node] / expected[a]).max(1e-12);
                seen[a] = [seen[a][0] + 1.0, seen[a][1] + *degree];
            }
            for node in unseen {
                let [count, sum] = seen[self.partition.label(node)];
                degrees[node] = sum / count.max(1.0);
            }
        }
        shares(degrees, self.partition)
    }

    /// The weight that each gap expects, in the order of the senders' lists.
    pub fn expected_in_gaps(&self) -> Vec<f64> {
        let mut expected = vec![0.0; self.network.views[0].gaps.as_ref().map_or(0, Links::arcs)];
        let (out, into) = (&self.omega[0], &self.omega[self.omega.len() - 1]);
        self.visit_gaps(0, |from, to, position, rate| {
            if rate > 0.0 {
                let (a, b) = (self.partition.label(from), self.partition.label(to));
                let theta = rate * (self.partition.sizes()[a] as f64 * self.partners(a, b));
                expected[position] = out[from] * into[to] * theta;
            }
        });
        expected
    }

    /// `sum_i d_i log omega_i`, and the weight that theta expects of the gaps, since the
    /// likelihood of the blocks charges for that too.
    pub(super) fn node_term(&self) -> f64 {
        let views = self.network.views.iter().zip(&self.omega);
        let logs = views.flat_map(|(view, omega)| view.arcs.strengths().into_iter().zip(omega));
        let hidden: f64 = self.expected_in_gaps().iter().sum();
        logs.map(|(degree, &omega)| x_log_y(degree, omega)).sum::<f64>()
            + if self.network.kind == Kind::Directed { hidden } else { hidden / 2.0 }
    }
}

/// The paper counts the edges inside a community twice.
pub(super) fn estimator(kind: Kind, inner: bool) -> Estimator {
    Estimator::Total { times: if inner && kind == Kind::Undirected { 2.0 } else { 1.0 } }
}

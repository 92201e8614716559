//! The network as the sampler reads it.

use crate::graph::network::{Kind, Network};
use crate::graph::partition::Members;
use crate::model::blockmodel::Model;

/// A pair (i, j) expects `omega[i][0] omega[j][1] pi_i' theta pi_j` edges.
pub struct Edges {
    /// The sender and the receiver. A sender's edges are together, and an undirected edge is
    /// listed once.
    pub ends: Vec<[u32; 2]>,
    /// Each node's places among those ends, counted in one run.
    pub by_node: Members,
    pub directed: bool,
    pub degree_corrected: bool,
    /// Each node's edges as a sender and as a receiver; without directions, half of them each.
    pub degrees: Vec<[f64; 2]>,
    /// With degree correction, those over their mean. Otherwise 1.
    pub omega: Vec<[f64; 2]>,
}

impl Edges {
    pub fn new(network: &Network, model: Model) -> Self {
        let (graph, directed) = (&network.sent().graph, network.kind == Kind::Directed);
        let degree_corrected = model == Model::Dcbm;
        let listed = graph.iter_arcs().filter(|&(from, to)| directed || from < to);
        let ends: Vec<[u32; 2]> = listed.map(Into::into).collect();
        let mut degrees = vec![[0.0; 2]; graph.nodes()];
        let (each, mean) =
            (if directed { 1.0 } else { 0.5 }, ends.len() as f64 / graph.nodes() as f64);
        for (from, to) in graph.iter_arcs() {
            degrees[from as usize][0] += each;
            degrees[to as usize][1] += each;
        }
        let relative = |degree: f64| if degree_corrected { degree / mean } else { 1.0 };
        let omega = degrees.iter().map(|own| own.map(relative)).collect();
        let by_node = Members::new(ends.as_flattened(), graph.nodes());
        Edges { ends, by_node, directed, degree_corrected, degrees, omega }
    }

    pub fn nodes(&self) -> usize {
        self.omega.len()
    }

    /// Sums over ordered pairs meet each undirected pair twice.
    pub fn pair_weight(&self) -> f64 {
        if self.directed {
            1.0
        } else {
            0.5
        }
    }

    /// The blocks between two communities that have a rate of their own.
    pub fn outer_blocks(&self, k: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        let directed = self.directed;
        let all = (0..k).flat_map(move |a| (0..k).map(move |b| (a, b)));
        all.filter(move |&(a, b)| a < b || directed && a > b)
    }
}

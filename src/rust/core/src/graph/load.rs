//! The most memory that each step can take, beyond its input. Rust cannot recover from a failed
//! allocation, so a step asks for all of this before it starts. `tests/budget.rs` holds every step
//! to what it asked for.

use crate::graph::network::{Kind, View};
use crate::memory::{require, GENERAL_REMEDY};
use crate::{Graph, Network, Partition, Result};

/// The size of a network, and the threads that work on it.
#[derive(Debug, Clone, Copy)]
pub struct Load {
    nodes: f64,
    /// With the unobserved pairs, over all views.
    arcs: f64,
    /// The bytes of one copy of all that.
    lists: f64,
    /// Whether senders and receivers each have their vectors.
    sides: f64,
    weighted: bool,
    gapped: bool,
    threads: f64,
}

fn ask(task: &str, bytes: f64) -> Result<()> {
    require(task, bytes, GENERAL_REMEDY)
}

/// For work that takes a few numbers per node, and a few tables of `k` by `k`.
pub fn tables(nodes: usize, k: usize) -> Result<()> {
    ask("The next step", 96.0 * nodes as f64 + 48.0 * (k as f64).powi(2))
}

impl Load {
    pub fn of(network: &Network) -> Self {
        let (first, views) = (Load::of_view(&network.views[0]), network.views.len() as f64);
        let sides = if network.kind == Kind::Undirected { 1.0 } else { 2.0 };
        Load { arcs: views * first.arcs, lists: views * first.lists, sides, ..first }
    }

    /// Several `networks` as one with all their edges. They are pooled into one that has weights,
    /// and each keeps a few dozen numbers for each node. Covariates keep `bulk` numbers at hand.
    pub(crate) fn pooled(networks: &[Network], bulk: Option<f64>) -> Self {
        let mut all = Load { arcs: 0.0, lists: 0.0, weighted: true, ..Load::of(&networks[0]) };
        for own in networks.iter().map(Load::of) {
            all.arcs += own.arcs;
            all.lists += own.lists + 24.0 * own.arcs + 96.0 * own.nodes;
            all.gapped |= own.gapped;
        }
        let bulk = bulk.map_or(0.0, |bulk| bulk + 24.0 * all.nodes);
        all.lists += 16.0 * bulk * (networks.len() as f64 + all.threads);
        all
    }

    pub fn of_view(view: &View) -> Self {
        let (nodes, edges) = (view.arcs.graph.nodes() as f64, view.arcs.graph.arcs() as f64);
        let gaps = view.gaps.as_ref().map_or(0.0, |gaps| gaps.graph.arcs() as f64);
        let weights = if view.arcs.is_weighted() { 8.0 * edges } else { 0.0 };
        Load {
            nodes,
            arcs: edges + gaps,
            lists: 8.0 * nodes + 4.0 * (edges + gaps) + weights,
            sides: 1.0,
            weighted: weights > 0.0,
            gapped: gaps > 0.0,
            threads: rayon::current_num_threads() as f64,
        }
    }

    pub fn of_graph(graph: &Graph) -> Self {
        Load::of(&Network::plain(graph))
    }

    /// For `count` copies of the network, any of which may be in the making.
    pub fn copies(self, count: f64) -> Result<()> {
        ask("Preparing the network", count * self.lists + 24.0 * self.nodes)
    }

    /// For the network as searches see it, and the operator on that.
    pub(crate) fn evidence(self) -> Result<()> {
        ask("Preparing the network", self.evidence_bytes() + 64.0 * self.nodes)
    }

    fn evidence_bytes(self) -> f64 {
        // Weights are tempered in a copy, and gaps filled in by a first search.
        let tempered = if self.weighted { 2.0 * self.lists } else { 0.0 };
        tempered + if self.gapped { self.search_bytes() + 16.0 * self.arcs } else { 0.0 }
    }

    /// For k-means on up to `columns` eigenvectors, for each of `candidates`.
    pub(crate) fn clustering(self, columns: usize, candidates: usize) -> Result<()> {
        ask("Clustering", self.clustering_bytes(columns as f64, candidates as f64))
    }

    fn clustering_bytes(self, columns: f64, candidates: f64) -> f64 {
        let points = if self.sides == 1.0 { 8.0 * columns } else { 32.0 * columns };
        let at_once = self.threads.min(candidates);
        self.nodes * (at_once * (points + 32.0) + 64.0 * self.threads + 8.0 * candidates)
    }

    /// For the block counts of each of `partitions`.
    pub fn counting(self, partitions: &[Partition]) -> Result<()> {
        let k = partitions.iter().map(Partition::k).max().unwrap_or(0) as f64;
        let blocks = (self.sides * k * k).min(self.arcs);
        let each = self.sides * (48.0 * self.nodes + 64.0 * k * self.threads) + 192.0 * blocks;
        let at_once = self.threads.min(partitions.len() as f64);
        ask("Scoring the communities", at_once * each + 32.0 * self.sides * self.nodes)
    }

    /// For the multilevel search, which keeps `kept` partitions, and may run on every thread.
    pub(crate) fn search(self, kept: usize, thorough: bool) -> Result<()> {
        let searches = if thorough || self.nodes < 50_000.0 { self.threads.min(2.0) } else { 1.0 };
        let per_node = 8.0 * kept as f64 + 48.0 * self.threads;
        ask(
            "The search",
            self.evidence_bytes() + searches * self.search_bytes() + per_node * self.nodes,
        )
    }

    fn search_bytes(self) -> f64 {
        480.0 * self.nodes + 72.0 * self.arcs
    }

    /// For `select()`, apart from its eigenvectors, which ask for themselves. It keeps the result
    /// of each of its `runs`, but unless it is `exact` only a small network gets many.
    pub(crate) fn selection(self, exact: bool, runs: usize) -> Result<()> {
        self.search(64 + usize::from(exact) * 8 * runs, exact)
    }

    /// For any step of `inference`. Each holds a few numbers per node, arc and block with an edge.
    pub(crate) fn inference(self) -> Result<()> {
        ask("Checking the fit", 256.0 * self.nodes + 112.0 * self.arcs)
    }

    /// For fitting the effects of so many `terms`, with this `bulk`, beside `k` communities.
    pub(crate) fn adjustment(self, terms: usize, bulk: f64, k: usize) -> Result<()> {
        let blocks = (k as f64).powi(2).min(self.arcs);
        let vectors = self.sides * self.nodes * (32 + 2 * terms) as f64;
        let each = 8.0 * (vectors + 2.0 * bulk) + 160.0 * blocks + 24.0 * self.arcs;
        ask("Fitting the covariates", self.threads * each)
    }

    /// Of the appearances of all steps. The searches of their windows ask for themselves.
    pub(crate) fn tracking(self) -> Result<()> {
        ask("Tracking", self.sides * 60.0 * self.arcs + 700.0 * self.nodes)
    }

    /// For one split of the edges, and the model of each candidate.
    pub(crate) fn cross_validation(self, k: usize, candidates: usize) -> Result<()> {
        let (k, candidates) = (k as f64, candidates as f64);
        let models = self.threads * (64.0 * self.nodes + 128.0 * k * k);
        let vectors = 8.0 * k * self.nodes + self.clustering_bytes(k, candidates);
        ask("Cross-validation", 8.0 * self.lists + vectors + models)
    }

    /// For a sampled mixed-membership fit from each of `starts`, which keeps the shares of its
    /// nodes: all of them, up to `dense` cells, and otherwise the `followed` largest.
    pub fn sampling(self, starts: &[Partition], dense: usize, followed: usize) -> Result<()> {
        let k = starts.iter().map(Partition::k).max().unwrap_or(1) as f64;
        // A node is taken to have few of many communities.
        let (held, followed) = (k.min(24.0), k.min(followed as f64));
        let chain = self.nodes * (320.0 + 80.0 * held + 32.0 * followed) + 32.0 * self.arcs;
        let kept = |k: f64| {
            let cells = if self.nodes * k > dense as f64 { followed } else { k };
            48.0 * self.nodes * cells + 16.0 * k * k
        };
        let results: f64 = starts.iter().map(|start| kept(start.k() as f64)).sum();
        let at_once = self.threads.min(starts.len() as f64);
        ask("The sampler", 2.0 * at_once * (chain + 168.0 * k * k) + results + 12.0 * self.lists)
    }

    /// For a variational fit from each of `starts`, which holds `tables` numbers per node and
    /// community while it runs, and one afterwards if its memberships are `kept`.
    pub fn variational(self, starts: &[Partition], tables: f64, kept: bool) -> Result<()> {
        let widths = starts.iter().map(|start| start.k().next_multiple_of(8) as f64);
        let (widest, all) = (widths.clone().fold(0.0, f64::max), widths.sum::<f64>());
        let each =
            8.0 * tables * widest * (self.nodes + 8.0 * self.threads * widest) + 48.0 * self.nodes;
        let results = 8.0 * self.nodes * (starts.len() as f64 + if kept { all } else { 0.0 });
        let at_once = self.threads.min(starts.len() as f64);
        ask("The variational fit", at_once * each + results + 2.0 * self.lists)
    }
}

//! What `select_k()` returns, with the paper's criteria for each candidate.

use super::dependence::{Dependence, Gauge};
use super::gaps::Boundary;
use super::orientation::Oriented;
use super::whole::Scored;
use crate::blockmodel::{Block, BlockCounts, Criteria, Fitter, Model};
use crate::evidence::Evidence;
use crate::graph::Arcs;
use crate::multilevel::Level;
use crate::network::Kind;
use crate::scan::map_largest_first;
use crate::{Monitor, Partition, Result};

pub struct Selection {
    /// By rising k.
    pub candidates: Vec<Report>,
    /// The k of each level, the choice first.
    pub levels: Vec<usize>,
    /// The k of the level whose groups real gaps divide.
    pub separated: usize,
    pub boundaries: Vec<Boundary>,
    /// Each node's part, and what was found in each.
    pub division: Partition,
    pub parts: Vec<Part>,
    /// How many components share a community with a larger one, and their nodes.
    pub strays: [usize; 2],
    /// The k under independent edges, or the chosen one if that is larger.
    pub bound: usize,
    /// Whether a candidate above `max_k` scored better.
    pub cut_short: bool,
}

pub struct Part {
    /// What its scores charge for.
    pub dependence: Dependence,
    /// Whether its communities are too faint for their labels to pay.
    pub faint: bool,
}

pub struct Report {
    /// With two modes, the number of the side that has more.
    pub k: usize,
    pub partition: Partition,
    /// Twice the score in nats, so that it is on the scale of the paper's criteria.
    pub score: f64,
    /// What this partition leaves.
    pub dependence: Dependence,
    /// The paper's criteria, under the DCBM.
    pub criteria: Criteria,
    /// The share of the edges that lie inside a community; with two modes, in a block that is
    /// denser than its degrees expect.
    pub inside: f64,
}

pub struct ScoredNetwork {
    /// Sender, receiver and count. They may all have been reversed.
    pub arcs: Vec<(usize, usize, f64)>,
    /// What each node sends and receives, missing pairs included, times `share`.
    pub degrees: Vec<[f64; 2]>,
    /// What an arc counts for, and the largest count that a pair can have.
    pub share: f64,
    pub trials: f64,
}

pub(super) fn report(
    oriented: &Oriented,
    evidence: &Evidence,
    level: &Level<Arcs>,
    candidates: &[Scored],
    monitor: &Monitor,
) -> Result<Vec<Report>> {
    monitor.begin("Criteria", candidates.len());
    let network = &oriented.network;
    let (fitter, gauge) = (Fitter::new(network, Model::Dcbm), Gauge::new(evidence, level));
    map_largest_first(candidates, monitor, |Scored { k, score, partition }| {
        let counts = BlockCounts::views(network, partition)?;
        let tamed = (network.is_weighted() || evidence.network.is_weighted())
            .then(|| BlockCounts::views(&evidence.network, partition))
            .transpose()?;
        Ok(Report {
            k: *k,
            score: 2.0 * score,
            dependence: gauge.measure(partition, tamed.as_ref().unwrap_or(&counts)),
            criteria: fitter.criteria(partition, &counts)?,
            inside: inside(network.kind, &counts[0]),
            partition: oriented.given_partition(partition.clone()),
        })
    })
}

fn inside(kind: Kind, counts: &BlockCounts) -> f64 {
    let volumes = counts.volumes();
    let total: f64 = volumes.iter().sum();
    let counted = |block: &&Block| match kind {
        Kind::TwoMode { .. } => {
            let expected = volumes[block.a as usize] / total * volumes[block.b as usize] * 2.0;
            block.ends >= (1.0 - 1e-9) * expected
        }
        _ => block.is_inner(),
    };
    counts.blocks.iter().filter(counted).fold(0.0, |sum, block| sum + block.ends) / total
}

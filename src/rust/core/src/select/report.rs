//! What `select_k()` returns, with the paper's criteria for each candidate.

use super::dependence::Estimator;
use super::gaps::Boundary;
use super::orientation::Oriented;
use super::whole::Scored;
use crate::graph::network::{Kind, Network};
use crate::graph::Arcs;
use crate::model::blockmodel::{batches, Block, BlockCounts, Criteria, Fitter, Model, Profiles};
use crate::model::{Aggregate, Dependence};
use crate::monitor::map_largest_first;
use crate::prepare::Evidence;
use crate::{Monitor, Partition, Result};
use rayon::prelude::*;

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
    /// The paper's criteria, under the DCBM. With layers or covariates, those of the pooled network.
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

/// Reports on any candidates that are made of the same pieces.
pub(super) struct Reporter<'a> {
    oriented: &'a Oriented<'a>,
    pieces: &'a Partition,
    /// For each view of the network as it was given; and of the evidence, if that differs.
    given: Vec<Profiles<'a>>,
    tamed: Option<Vec<Profiles<'a>>>,
    fitter: Fitter<'a>,
    estimator: Estimator<'a>,
}

impl<'a> Reporter<'a> {
    pub fn new(
        oriented: &'a Oriented,
        evidence: &'a Evidence,
        base: &Aggregate<Arcs>,
        pieces: &'a Partition,
    ) -> Self {
        let network = &oriented.network;
        let profiles = |network: &Network| -> Vec<_> {
            network.views.iter().map(|view| Profiles::new(&view.arcs, pieces)).collect()
        };
        let tamed =
            evidence.layers.is_empty() && (network.is_weighted() || evidence.network.is_weighted());
        let ((given, tamed), (fitter, estimator)) = rayon::join(
            || (profiles(network), tamed.then(|| profiles(&evidence.network))),
            || (Fitter::new(network, Model::Dcbm), Estimator::new(evidence, base, pieces, false)),
        );
        Reporter { oriented, pieces, given, tamed, fitter, estimator }
    }

    pub fn reports(&self, candidates: &[Scored], monitor: &Monitor) -> Result<Vec<Report>> {
        let groupings: Vec<_> = candidates.iter().map(|one| one.grouping.clone()).collect();
        let batches = batches(&groupings);
        monitor.begin("Criteria", batches.len());
        let reports = map_largest_first(&batches, monitor, |batch| {
            let count = |views: &Vec<Profiles>| {
                let mut all: Vec<Vec<BlockCounts>> = batch.clone().map(|_| Vec::new()).collect();
                for counted in views.iter().map(|view| view.count(&groupings[batch.clone()])) {
                    all.iter_mut().zip(counted).for_each(|(views, counts)| views.push(counts));
                }
                all
            };
            let (counts, tamed) = (count(&self.given), self.tamed.as_ref().map(count));
            let report = |(at, candidate): (usize, &Scored)| {
                self.report(candidate, &counts[at], &tamed.as_ref().unwrap_or(&counts)[at])
            };
            candidates[batch.clone()].par_iter().enumerate().map(report).collect::<Result<Vec<_>>>()
        })?;
        Ok(reports.into_iter().flatten().collect())
    }

    fn report(&self, of: &Scored, given: &[BlockCounts], tamed: &[BlockCounts]) -> Result<Report> {
        let partition = self.pieces.joined(&of.grouping);
        let (dependence, criteria) = rayon::join(
            || self.estimator.measure(&partition, tamed),
            || self.fitter.criteria(&partition, given),
        );
        Ok(Report {
            k: of.k,
            score: 2.0 * of.score,
            dependence,
            criteria: criteria?,
            inside: inside(self.oriented.network.kind, &given[0]),
            partition: self.oriented.given_partition(partition),
        })
    }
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

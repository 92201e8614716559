//! From partitions to candidates, which have the terms of their score.

use crate::graph::{Arcs, Weighted};
use crate::model::covariates::Exposure;
use crate::model::{Aggregate, Blocks, Prices, Score, Terms};
use crate::prepare::Evidence;
use crate::search::Path;
use crate::{Monitor, Network, Partition, Result};
use rayon::prelude::*;
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct Candidate {
    pieces: Arc<Partition>,
    /// The community of each piece.
    pub grouping: Partition,
    /// The numbers of communities that send and that receive.
    pub shape: [usize; 2],
    pub terms: Terms,
}

impl Candidate {
    /// With two modes, the number of the side that has more.
    pub fn k(&self) -> usize {
        self.shape[0].max(self.shape[1])
    }

    pub fn partition(&self) -> Partition {
        self.pieces.joined(&self.grouping)
    }
}

/// The same candidates, all made of one set of pieces.
pub(super) fn as_path(candidates: &[Candidate]) -> Path {
    let mut distinct: Vec<&Arc<Partition>> = Vec::new();
    for candidate in candidates.iter().rev() {
        if !distinct.contains(&&candidate.pieces) {
            distinct.push(&candidate.pieces);
        }
    }
    let pieces = Partition::common(distinct[0].nodes(), distinct.iter().map(|one| &***one));
    let firsts = pieces.firsts();
    let grouping = |one: &Candidate| one.pieces.among(&firsts).joined(&one.grouping);
    Path { steps: candidates.iter().map(grouping).collect(), pieces }
}

/// Finds the terms of any partition of one network.
pub(super) struct Scorer<'a> {
    pub evidence: &'a Evidence<'a>,
    pub base: Aggregate<Arcs<'a>>,
    /// The score for independent edges.
    pub independent: Score,
    /// One for each layer, if there are covariates.
    exposures: Vec<Exposure<'a>>,
    monitor: &'a Monitor,
}

impl<'a> Scorer<'a> {
    pub fn new(evidence: &'a Evidence, prices: Prices, monitor: &'a Monitor) -> Result<Self> {
        Ok(Scorer {
            base: evidence.aggregate()?,
            independent: Score::new(prices, Blocks::Chosen),
            exposures: evidence.layers.iter().filter_map(|layer| layer.exposure()).collect(),
            evidence,
            monitor,
        })
    }

    /// With two modes, each community is first cut into its rows and its columns. Covariates get
    /// the effects that suit the partition.
    pub fn candidate(&self, partition: Partition) -> Result<Candidate> {
        let partition = self.evidence.network.by_side(partition);
        self.candidate_of(&self.base.aggregate(&partition, self.monitor)?, partition)
    }

    /// The same where the `communities` are known.
    pub fn candidate_of(
        &self,
        communities: &Aggregate<Weighted>,
        of: Partition,
    ) -> Result<Candidate> {
        let grouping = Partition::singletons(of.k());
        self.scored(communities, &Arc::new(of), &grouping, true)
    }

    /// Every step of every path. Covariates keep the effects that they have with one community.
    pub fn candidates(&self, paths: Vec<Path>) -> Result<Vec<Candidate>> {
        self.monitor.begin("Scoring", 0);
        let mut distinct: Vec<Path> = Vec::new();
        for path in paths {
            match distinct.iter_mut().find(|other| other.pieces == path.pieces) {
                Some(twin) => {
                    let new = |step: &Partition| !twin.steps.contains(step);
                    twin.steps.extend(path.steps.into_iter().filter(new).collect::<Vec<_>>());
                }
                None => distinct.push(path),
            }
        }
        let all = distinct.into_par_iter().map(|path| self.of_path(path));
        Ok(all.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    fn of_path(&self, path: Path) -> Result<Vec<Candidate>> {
        let Path { pieces, steps } = by_side(path, &self.evidence.network);
        let (all, pieces) = (self.base.aggregate(&pieces, self.monitor)?, Arc::new(pieces));
        let nested = |fine: &Partition, coarse: &Partition| {
            coarse.k() < fine.k() && fine.joined(&coarse.of_pieces(fine)) == *coarse
        };
        let runs: Vec<&[Partition]> = steps.chunk_by(nested).collect();
        let runs = runs.into_par_iter().map(|run| self.along(&all, &run[0], run, &pieces));
        Ok(runs.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// Each of `run` joins communities of the one before, so it is counted from that smaller one.
    /// The first is the nodes of `all`, joined as `joins` says.
    fn along(
        &self,
        all: &Aggregate<Weighted>,
        joins: &Partition,
        run: &[Partition],
        pieces: &Arc<Partition>,
    ) -> Result<Vec<Candidate>> {
        let joined = (joins.k() < joins.nodes()).then(|| all.aggregate(joins, self.monitor));
        let joined = joined.transpose()?;
        let all = joined.as_ref().unwrap_or(all);
        let rest = || match run.get(1) {
            Some(next) => self.along(all, &next.of_pieces(&run[0]), &run[1..], pieces),
            None => Ok(Vec::new()),
        };
        let (first, rest) = rayon::join(|| self.scored(all, pieces, &run[0], false), rest);
        Ok([first?].into_iter().chain(rest?).collect())
    }

    fn scored(
        &self,
        communities: &Aggregate<Weighted>,
        pieces: &Arc<Partition>,
        grouping: &Partition,
        refit: bool,
    ) -> Result<Candidate> {
        self.monitor.check()?;
        let adjusted = self.exposures.iter().zip(&communities.views).map(|(exposure, view)| {
            exposure.adjusted(view, &pieces.joined(grouping), refit.then_some(self.monitor))
        });
        let terms = self.independent.terms(communities, &adjusted.collect::<Result<Vec<_>>>()?);
        let (pieces, grouping) = (pieces.clone(), grouping.clone());
        Ok(Candidate { pieces, grouping, shape: communities.shape(), terms })
    }
}

/// Cuts each piece and each community into its rows and its columns.
fn by_side(path: Path, network: &Network) -> Path {
    let sides = network.by_side(Partition::single(network.nodes()));
    if sides.k() == 1 {
        return path;
    }
    let pieces = path.pieces.crossed(&sides);
    let (wholes, sides) = (path.pieces.of_pieces(&pieces), sides.of_pieces(&pieces));
    let cut = |step: &Partition| wholes.joined(step).crossed(&sides);
    Path { steps: path.steps.iter().map(cut).collect(), pieces }
}

/// The best candidate if edges were independent.
pub(super) fn shortest(all: &[Candidate]) -> &Candidate {
    all.iter().min_by(|a, b| a.terms.length().total_cmp(&b.terms.length())).expect("one community")
}

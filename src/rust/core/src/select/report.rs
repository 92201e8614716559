//! The candidates that `select_k()` returns, node by node and with the paper's criteria.

use super::dependence::Dependence;
use super::descent::EVERY_K;
use super::pool::{Candidate, Pool, Source};
use super::search::Search;
use crate::blockmodel::{BlockCounts, Criteria, Fitter, Model};
use crate::multilevel::soften;
use crate::scan::map_largest_first;
use crate::{Partition, Result, Seed};

/// Above [`EVERY_K`], the candidates that are reported lie at least this factor apart.
const SPACING: f64 = 1.4;

pub struct Report {
    pub partition: Partition,
    /// Twice the score in nats, so that it is on the scale of the paper's criteria.
    pub score: f64,
    /// What this partition leaves.
    pub dependence: Dependence,
    /// The paper's criteria, under the DCBM.
    pub criteria: Criteria,
    /// The share of the edges that lie inside a community.
    pub inside: f64,
}

impl Search<'_> {
    /// Spells out the levels, every small k, and a spaced choice of the larger ones.
    pub(super) fn report(
        &self,
        pool: &Pool,
        levels: &[usize],
        max_k: usize,
        seed: Seed,
    ) -> Result<Vec<Report>> {
        let allowed: Vec<usize> = pool.candidates.range(..=max_k).map(|(&k, _)| k).collect();
        let mut shown: Vec<usize> = Vec::new();
        for &k in &allowed {
            let spaced = shown.last().is_none_or(|&last| k as f64 >= SPACING * last as f64);
            if k <= EVERY_K || spaced || Some(&k) == allowed.last() || levels.contains(&k) {
                shown.push(k);
            }
        }
        self.monitor.begin("Labelling", shown.len());
        let fitter = Fitter::new(self.graph, Model::Dcbm);
        map_largest_first(&shown, self.monitor, |&k| {
            let partition = match levels.contains(&k) {
                true => self.finish(&pool.candidates[&k], seed.child(k))?,
                false => pool.candidates[&k].partition(),
            };
            let counts = BlockCounts::new(self.graph, &partition)?;
            let inner = counts.blocks.iter().filter(|block| block.is_inner());
            Ok(Report {
                score: 2.0 * pool.score(k),
                dependence: self.gauge.measure(&partition, &counts),
                criteria: fitter.criteria(&partition, &counts),
                inside: inner.map(|block| f64::from(block.ends)).sum::<f64>()
                    / self.graph.arcs() as f64,
                partition,
            })
        })
    }

    /// Better labels for the same communities.
    fn finish(&self, candidate: &Candidate, seed: Seed) -> Result<Partition> {
        let partition = candidate.partition();
        let finished = match &candidate.source {
            Source::Finished(_) => return Ok(partition),
            Source::Merged(..) => soften(self.level, &partition, seed, self.monitor)?,
            Source::Spectral { polished, .. } => polished.clone(),
        };
        Ok(if finished.k() == partition.k() { finished } else { partition })
    }
}

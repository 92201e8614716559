//! The candidates that `select_k()` returns, node by node and with the paper's criteria.

use super::dependence::Dependence;
use super::descent::EVERY_K;
use super::polish::{polish, Degrees};
use super::pool::{Candidate, Pool, Source};
use super::search::Search;
use crate::blockmodel::{Block, BlockCounts, Criteria, Fitter, Model};
use crate::multilevel::soften;
use crate::network::Kind;
use crate::scan::map_largest_first;
use crate::{Partition, Result, Seed};

/// Above [`EVERY_K`], the candidates that are reported lie at least this factor apart.
const SPACING: f64 = 1.4;

pub struct Report {
    /// What the levels call it: with two modes, about the larger of its two numbers.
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
        let fitter = Fitter::new(self.network, Model::Dcbm);
        map_largest_first(&shown, self.monitor, |&k| {
            let partition = self.network.by_side(match levels.contains(&k) {
                true => self.finish(&pool.candidates[&k], seed.child(k))?,
                false => pool.candidates[&k].partition(),
            });
            let counts = BlockCounts::views(self.network, &partition)?;
            let tamed = (self.network.is_weighted() || self.evidence.network.is_weighted())
                .then(|| BlockCounts::views(&self.evidence.network, &partition))
                .transpose()?;
            Ok(Report {
                k,
                score: 2.0 * pool.score(k),
                dependence: self.gauge.measure(&partition, tamed.as_ref().unwrap_or(&counts)),
                criteria: fitter.criteria(&partition, &counts)?,
                inside: inside(self.network.kind, &counts[0]),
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
            Source::Sides(_) => {
                polish(&self.evidence.network, &partition, Degrees::Separate, self.monitor)?
            }
        };
        Ok(if finished.k() == partition.k() { finished } else { partition })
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
    counts.blocks.iter().filter(counted).map(|block| block.ends).sum::<f64>() / total
}

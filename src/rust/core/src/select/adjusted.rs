//! Moves that hear the covariates.
//!
//! The search sees each weight divided by its multiplier. That blurs the communities, and most of all
//! those that go along with a covariate, whose effect then seems too large. So the best candidates are
//! mended under the likelihood itself.

use super::candidate::{Candidate, Scorer};
use super::params::EVERY_K;
use crate::memory::require_room;
use crate::model::Score;
use crate::special::argmax;
use crate::{Monitor, Partition, Result};
use rayon::prelude::*;

/// So many candidates are mended, each in at most so many rounds.
const CANDIDATES: usize = 3;
const ROUNDS: usize = 6;

/// The best few of `all`, mended. They may score worse than before.
pub(super) fn mended(
    scorer: &Scorer,
    score: &Score,
    all: &[Candidate],
    monitor: &Monitor,
) -> Result<Vec<Candidate>> {
    let mut best: Vec<_> = all.iter().filter(|one| (2..=EVERY_K).contains(&one.k())).collect();
    best.sort_by(|a, b| score.of(&a.terms).total_cmp(&score.of(&b.terms)));
    let mend = |candidate: &Candidate| {
        let mut partition = candidate.partition();
        for _ in 0..ROUNDS {
            let next = likeliest(scorer, &partition, monitor)?;
            if std::mem::replace(&mut partition, next) == partition {
                break;
            }
        }
        scorer.candidate(partition)
    };
    best.into_par_iter().take(CANDIDATES).map(mend).collect()
}

/// Each node's likeliest label, given those that the others have in `partition`.
fn likeliest(scorer: &Scorer, partition: &Partition, monitor: &Monitor) -> Result<Partition> {
    let prior: Vec<f64> = partition.sizes().iter().map(|&size| (size as f64).ln()).collect();
    require_room(CANDIDATES * size_of_val(&prior[..]) * partition.nodes())?;
    let mut table = prior.repeat(partition.nodes());
    for layer in &scorer.evidence.layers {
        let baseline = layer.baseline.as_ref().expect("covariates");
        baseline.add_logliks(
            partition,
            layer.weight * layer.evidence.share,
            &mut table,
            monitor,
        )?;
    }
    Ok(Partition::new(table.chunks(prior.len()).map(|row| argmax(row.iter().copied()))))
}

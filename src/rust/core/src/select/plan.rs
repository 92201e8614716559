//! The plan: runs until the answer repeats, or the budget is spent.
//!
//! Each run finds the finest communities, as if edges were independent. The dependence that they
//! leave sets the score. Each then descends to the partition that the score likes best, and those
//! are combined.

use super::candidate::{shortest, Candidate};
use super::dependence::measured;
use super::input::Input;
use super::starts::with_hubs_apart;
use crate::model::{Blocks, Clustering, Score};
use crate::search::Moves;
use crate::{Partition, Result, Seed};
use rayon::prelude::*;

/// The runs that are made side by side. The threads have no say in it.
const BATCH: usize = 2;
/// The shares of the budget by which the runs end, and their descents. The rest is for grafts.
const RUNS_END: f64 = 0.45;
const DESCENTS_END: f64 = 0.8;
/// Dependence is measured on the runs that gain this share of what the best does.
const NEAR: f64 = 0.9;
/// A partition that gains less than this share of what the best does is no rival.
const RIVAL: f64 = 0.5;

pub(super) struct Outcome {
    pub score: Score,
    /// The best partition that was found, with connected communities.
    pub best: Clustering,
    /// The finest communities of the runs.
    pub finest: Vec<Candidate>,
}

struct Plan<'a> {
    input: &'a Input<'a>,
    tops: &'a [Partition],
    /// The best of the rough partitions.
    start: Partition,
    seed: Seed,
}

/// `rough` are the starts, and `tops` those of them that may have any pattern and are too fine.
pub(super) fn plan(
    input: &Input,
    rough: &[Candidate],
    tops: &[Partition],
    seed: Seed,
) -> Result<Outcome> {
    let mut finest = vec![shortest(rough).clone()];
    let repeated = input.is_ample() && input.budget.runs > 1;
    finest.extend(repeated.then(|| run(input, 1, seed)).transpose()?);
    let score = priced(input, &finest)?;
    let start = rough.iter().min_by(|a, b| score.of(&a.terms).total_cmp(&score.of(&b.terms)));
    let plan = Plan { input, tops, start: start.expect("one community").partition(), seed };

    input.monitor.begin("Refining", 0);
    let (best, other) = rayon::join(
        || {
            plan.finished(
                &score,
                input.search(&score).clustering(&input.scorer.base, plan.start.clone())?,
                Some(0),
            )
        },
        || finest.get(1).map(|top| plan.descended(&score, &top.partition(), 1)).transpose(),
    );
    let first = Outcome { best: best?, score, finest };
    match other? {
        Some(other) if !plan.is_settled(&first, &other) => plan.repeated(first, other),
        _ => Ok(first),
    }
}

/// The finest communities of one more run.
fn run(input: &Input, index: usize, seed: Seed) -> Result<Candidate> {
    let (score, seed) =
        (input.scorer.independent.under(Blocks::Diagonal), seed.child(0).child(index));
    let found = input.search(&score).run(&input.pooled, seed.child(0))?;
    let found = input.scorer.candidate(found.partition)?;
    let apart = with_hubs_apart(input, &found, seed.child(1))?;
    Ok(apart.filter(|apart| apart.terms.length() < found.terms.length()).unwrap_or(found))
}

/// Dependence is measured at the finest communities, so that no candidate can lower its own price.
fn priced(input: &Input, finest: &[Candidate]) -> Result<Score> {
    let least = shortest(finest).terms.length();
    let near = finest.iter().filter(|one| one.terms.length() <= least.max(NEAR * least));
    measured(input.scorer, &near.map(Candidate::partition).collect::<Vec<_>>(), input.is_ample())
}

impl Plan<'_> {
    fn finished(&self, score: &Score, start: Clustering, run: Option<usize>) -> Result<Clustering> {
        let (base, search) = (&self.input.scorer.base, self.input.search(score));
        let seed = run.map_or(self.seed.child(1).apart(), |run| self.seed.child(1).child(run));
        search.connected(base, search.refined(base, start, Moves::FREE, seed)?)
    }

    fn descended(&self, score: &Score, top: &Partition, index: usize) -> Result<Clustering> {
        let (base, search) = (&self.input.scorer.base, self.input.search(score));
        let (any, seed) =
            (base.two_mode || self.tops.contains(top), self.seed.child(2).child(index));
        let top = search.clustering(base, top.clone())?;
        self.finished(score, search.descent(base, top, any, self.start.k(), seed)?, Some(index))
    }

    /// Whether the answer repeats, or further runs have nothing to offer.
    fn is_settled(&self, Outcome { score, best, .. }: &Outcome, other: &Clustering) -> bool {
        let [gain, other_gain] = [best, other].map(|one| -score.value(&one.communities));
        let unrivalled = other_gain < RIVAL * gain && self.tops.is_empty();
        // On a tiny network two runs may agree by chance, and more cost next to nothing.
        (best.partition == other.partition || unrivalled) && !self.input.budget.is_barely_touched()
    }

    /// Spends the rest of the budget, after two attempts.
    fn repeated(&self, first: Outcome, other: Clustering) -> Result<Outcome> {
        let (Outcome { best, mut finest, .. }, input) = (first, self.input);
        let (budget, second) = (&input.budget, finest[1].partition());
        while finest.len() < budget.runs && budget.spent() < RUNS_END {
            let next = (finest.len()..budget.runs.min(finest.len() + BATCH)).into_par_iter();
            finest.extend(next.map(|at| run(input, at, self.seed)).collect::<Result<Vec<_>>>()?);
        }
        let (score, mut found, mut tops) =
            (priced(input, &finest)?, vec![best, other], self.tops.to_vec());
        for top in finest.iter().map(Candidate::partition) {
            tops.extend((!tops.contains(&top) && top != second).then_some(top));
        }
        for batch in tops.chunks(BATCH).take_while(|_| budget.spent() < DESCENTS_END) {
            let each = |(at, top)| self.descended(&score, top, found.len() + at);
            found.extend(batch.par_iter().enumerate().map(each).collect::<Result<Vec<_>>>()?);
        }
        // Millionths of a nat can be ordered.
        found.sort_by_cached_key(|one| (1e6 * score.value(&one.communities)) as i64);
        let (search, mut best) = (input.search(&score), found.remove(0));
        if input.params.steps.grafts {
            let grafted = search.grafted(&input.scorer.base, &best, &found, self.seed.child(3))?;
            best = search.better(best, self.finished(&score, grafted, None)?);
        }
        Ok(Outcome { score, best, finest })
    }
}

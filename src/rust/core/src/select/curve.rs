//! The candidates of one part: the best one for each number of communities, and the choice.

use super::adjusted::mended;
use super::candidate::{shortest, Candidate};
use super::dependence::measured;
use super::faint::faint_communities;
use super::input::Input;
use super::levels::levels;
use super::params::EVERY_K;
use super::plan::{plan, Outcome};
use super::starts::{starts, with_hubs_apart, Starts};
use crate::model::{Blocks, Clustering, Score};
use crate::search::halved;
use crate::{Partition, Result, Seed};
use rayon::prelude::*;

/// Candidates beyond the choice, which show that the score turns.
const EXTRA_K: usize = 2;

pub(super) struct Curve {
    /// By rising k, from one community.
    pub candidates: Vec<Candidate>,
    /// Positions among them: the choice, and then the other levels.
    pub levels: Vec<usize>,
    pub score: Score,
    /// The k that would be chosen if edges were independent.
    pub bound: usize,
    /// Whether the choice is not the least score, but communities too faint to label.
    pub faint: bool,
}

impl Curve {
    /// For a part that is too small to search.
    pub fn single(input: &Input) -> Result<Self> {
        let single = Partition::single(input.pooled.nodes());
        let score = measured(
            input.scorer,
            &[input.scorer.evidence.network.by_side(single.clone())],
            false,
        )?;
        let candidates = vec![input.scorer.candidate(single)?];
        Ok(Curve { candidates, levels: vec![0], score, bound: 1, faint: false })
    }

    /// `pieces` is what [`gather`](crate::search::gather) made of the part, if that is known.
    pub fn new(input: &Input, pieces: Option<Clustering>, seed: Seed) -> Result<Self> {
        let scorer = input.scorer;
        let Starts { mut paths, tops, detected } = starts(input, pieces, seed.child(0))?;
        paths.insert(0, Partition::single(input.pooled.nodes()).into());
        let mut rough = scorer.candidates(paths)?;
        rough.extend(with_hubs_apart(input, shortest(&rough), seed.child(1))?);
        let Outcome { score, best, finest } = plan(input, &rough, &tops, seed.child(2))?;

        let bound = shortest(&finest).k();
        let mut curve =
            Curve { candidates: Vec::new(), levels: Vec::new(), score, bound, faint: false };
        rough.into_iter().chain(finest).for_each(|candidate| curve.offer(candidate));
        if scorer.evidence.is_adjusted() {
            let refit = curve.candidates.par_iter().map(|one| scorer.candidate(one.partition()));
            curve.candidates = refit.collect::<Result<_>>()?;
        }
        let best = scorer.candidate_of(&best.communities, best.partition)?;
        curve.offer(best.clone());
        if scorer.evidence.is_adjusted() {
            let mended = mended(scorer, &curve.score, &curve.candidates, input.monitor)?;
            mended.into_iter().for_each(|candidate| curve.offer(candidate));
        }
        curve.complete(input, seed.child(3))?;
        let mut choice = curve.unless_beaten(input, best)?;
        if bound == 1 && choice.k() == 1 && scorer.evidence.is_literal() {
            if let Some(found) = faint_communities(input, &detected)? {
                (choice, curve.faint) = (scorer.candidate(found)?, true);
            }
        }
        curve.candidates.retain(|other| other.k() != choice.k());
        let best = curve.place(choice.k()).unwrap_or_else(|place| place);
        curve.candidates.insert(best, choice);
        curve.levels = levels(&curve.candidates, &curve.score, best);
        Ok(curve)
    }

    /// `best`, unless a candidate still scores better once its communities are connected.
    fn unless_beaten(&self, input: &Input, best: Candidate) -> Result<Candidate> {
        let (base, search, least) = (&input.scorer.base, input.search(&self.score), self.least());
        let bar = self.score.of(&best.terms);
        if self.score(least) >= bar {
            return Ok(best);
        }
        let rival =
            search.connected(base, search.clustering(base, self.candidates[least].partition())?)?;
        let rival = input.scorer.candidate_of(&rival.communities, rival.partition)?;
        Ok(if self.score.of(&rival.terms) < bar { rival } else { best })
    }

    pub fn score(&self, position: usize) -> f64 {
        self.score.of(&self.candidates[position].terms)
    }

    /// The position of the least score; of the first, if several tie.
    fn least(&self) -> usize {
        let positions = 0..self.candidates.len();
        positions.min_by(|&a, &b| self.score(a).total_cmp(&self.score(b))).expect("one community")
    }

    fn place(&self, k: usize) -> std::result::Result<usize, usize> {
        self.candidates.binary_search_by_key(&k, Candidate::k)
    }

    fn offer(&mut self, candidate: Candidate) {
        let score = self.score.of(&candidate.terms);
        match self.place(candidate.k()) {
            Ok(at) if score < self.score(at) - 1e-9 * score.abs() => {
                self.candidates[at] = candidate
            }
            Ok(_) => (),
            Err(at) => self.candidates.insert(at, candidate),
        }
    }

    /// Fills in every small k, up to the largest candidate or a few past the best.
    fn complete(&mut self, input: &Input, seed: Seed) -> Result<()> {
        let (base, score) = (&input.pooled, input.scorer.independent.under(Blocks::Diagonal));
        for k in 2..=EVERY_K.min(input.params.max_k) {
            let Err(at) = self.place(k) else { continue };
            let wanted =
                at < self.candidates.len() || k <= self.candidates[self.least()].k() + EXTRA_K;
            let below = &self.candidates[at - 1];
            if wanted && below.k() + 1 == k && below.grouping.k() < base.nodes() {
                let cut = match input.is_ample() {
                    true => input.search(&score).finer(base, &below.partition(), seed.child(k))?,
                    false => halved(base, &below.partition()),
                };
                self.offer(input.scorer.candidates(vec![cut.into()])?.remove(0));
            }
        }
        Ok(())
    }
}

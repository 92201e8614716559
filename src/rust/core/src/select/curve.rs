//! The candidates of one part, scored: the best one for each number of communities.

use super::account::{dependences, Account};
use super::candidates::{closer, joint, Family, Input, Survey, GENERATORS};
use super::dependence::{Dependence, Gauge};
use super::faint::faint_communities;
use super::judging::{all_judged, judged, only, Candidate};
use super::levels::levels;
use super::score::Judge;
use crate::graph::network::Kind;
use crate::model::blockmodel::BlockCounts;
use crate::prepare::Spectrum;
use crate::search::{finer, halved, soften};
use crate::tuning::{Prices, TUNING};
use crate::{Partition, Result, Seed};
use rayon::prelude::*;
use std::ops::RangeInclusive;

pub(super) struct Curve {
    /// By rising k, from one community.
    pub candidates: Vec<Candidate>,
    /// Positions among them: the choice, and then the other levels.
    pub levels: Vec<usize>,
    /// What the scores charge for.
    pub dependence: Dependence,
    layers: Vec<Dependence>,
    /// The k that would be chosen if edges were independent.
    pub bound: usize,
    /// Whether the choice is not the least score, but communities too faint to label.
    pub faint: bool,
    prices: Prices,
}

impl Curve {
    /// A part that is not `searched` gets one community.
    pub fn new(input: &Input, judge: &Judge, searched: bool, seed: Seed) -> Result<Self> {
        let network = &input.evidence.network;
        let mut families = vec![Family::from(Partition::single(network.nodes()))];
        let survey = searched.then(|| Survey::new(input, seed.child(2))).transpose()?;
        if let Some(survey) = &survey {
            let proposed = |at: usize| GENERATORS[at](input, survey, seed.child(0).child(at));
            let proposed = (0..GENERATORS.len()).into_par_iter().map(proposed);
            families.extend(proposed.collect::<Result<Vec<_>>>()?.into_iter().flatten());
        }
        let detected = families.iter().filter(|family| family.detected);
        let detected: Vec<Partition> = detected.map(|family| family.pieces.clone()).collect();
        let all = all_judged(families, judge, input)?;
        // Dependence is measured once, so that a finer candidate cannot lower its own price.
        let shortest = all.iter().min_by(|a, b| a.terms.length.total_cmp(&b.terms.length));
        let shortest = shortest.expect("one community");
        let (partition, bound) = (shortest.partition(), shortest.k());
        let ((counts, gauge), layers) = rayon::join(
            || {
                let gauge = || Gauge::new(input.evidence, input.level, &partition);
                rayon::join(|| BlockCounts::views(network, &partition), gauge)
            },
            || dependences(input.evidence, &partition),
        );
        let (dependence, layers) = (gauge.measure(&partition, &counts?), layers?);
        let (candidates, prices) = (Vec::new(), judge.prices);
        let mut curve =
            Curve { candidates, levels: vec![], dependence, layers, bound, faint: false, prices };
        all.into_iter().for_each(|candidate| curve.offer(candidate));
        if let Some(survey) = &survey {
            if let Some(wanted) = curve.contenders() {
                let more = all_judged(closer(input, survey, wanted, seed.child(3))?, judge, input)?;
                more.into_iter().for_each(|candidate| curve.offer(candidate));
            }
            curve.complete(input, judge, seed.child(1))?;
        }
        if input.evidence.is_adjusted() {
            let refit = |one: &mut Candidate| -> Result<()> {
                one.terms = judge.of(&one.partition(), Some(input.monitor))?;
                Ok(())
            };
            curve.candidates.par_iter_mut().try_for_each(refit)?;
        }
        let mut best = curve.least();
        let starts = if bound == 1 && best == 0 && input.evidence.is_literal() {
            &detected[..]
        } else {
            &[]
        };
        if let Some(found) = faint_communities(input, starts)? {
            let candidate = only(found, judge, input)?;
            best = curve.place(candidate.k()).unwrap_or_else(|place| place);
            curve.candidates.retain(|other| other.k() != candidate.k());
            curve.candidates.insert(best, candidate);
            curve.faint = true;
        }
        curve.levels = levels(&curve, best);
        Ok(curve)
    }

    pub fn score(&self, position: usize) -> f64 {
        self.score_of(&self.candidates[position].terms)
    }

    pub fn score_of(&self, account: &Account) -> f64 {
        account.score(self.dependence, &self.layers, &self.prices)
    }

    /// The position of the least score; of the first, if several tie.
    fn least(&self) -> usize {
        let positions = 0..self.candidates.len();
        positions.min_by(|&a, &b| self.score(a).total_cmp(&self.score(b))).expect("one community")
    }

    /// The numbers of communities at which a better partition might win, unless the best stands alone.
    fn contenders(&self) -> Option<RangeInclusive<usize>> {
        let best = self.least();
        let paid = self.score(best) - self.candidates[best].terms.length;
        let bar = self.score(best) + TUNING.contest[0] * paid + TUNING.contest[1];
        let near = (0..self.candidates.len()).filter(|&at| self.score(at) <= bar);
        let near: Vec<usize> = near.map(|at| self.candidates[at].k()).collect();
        let k = self.candidates[best].k();
        let (low, high) = (k / TUNING.contest_reach, k * TUNING.contest_reach + 1);
        (near.len() > 1).then(|| near[0].max(low).max(2)..=near[near.len() - 1].min(high))
    }

    fn place(&self, k: usize) -> std::result::Result<usize, usize> {
        self.candidates.binary_search_by_key(&k, Candidate::k)
    }

    fn offer(&mut self, candidate: Candidate) {
        let score = self.score_of(&candidate.terms);
        match self.place(candidate.k()) {
            Ok(at) if score < self.score(at) - 1e-9 * score.abs() => {
                self.candidates[at] = candidate
            }
            Ok(_) => (),
            Err(at) => self.candidates.insert(at, candidate),
        }
    }

    /// Lets the single nodes of the best candidate move, and fills in every small k, up to the
    /// largest candidate or a few past the best.
    fn complete(&mut self, input: &Input, judge: &Judge, seed: Seed) -> Result<()> {
        let Input { level, monitor, .. } = *input;
        let best = &self.candidates[self.least()];
        if best.is_merged() {
            let softened = soften(level, &best.partition(), seed.child(0), monitor)?;
            self.offer(only(softened, judge, input)?);
        }
        if !input.evidence.layers.is_empty() {
            self.by_all_layers(input, judge)?;
        }
        for k in 2..=TUNING.every_k.min(input.max_k) {
            let Err(at) = self.place(k) else { continue };
            let wanted = at < self.candidates.len()
                || k <= self.candidates[self.least()].k() + TUNING.extra_k;
            let below = &self.candidates[at - 1];
            if wanted && below.k() + 1 == k && below.grouping.k() < level.masses.len() {
                let cut = match input.thorough {
                    true => finer(level, &below.partition(), seed.child(k), monitor)?,
                    false => halved(level, &below.partition()),
                };
                self.offer(only(cut, judge, input)?);
            }
        }
        Ok(())
    }

    /// Lets the nodes of the best candidate move by all layers. With two modes, their embedding
    /// gave both sides as many communities, so those are then joined for as long as that pays.
    fn by_all_layers(&mut self, input: &Input, judge: &Judge) -> Result<()> {
        let Input { evidence, thorough, monitor, .. } = *input;
        let best = &self.candidates[self.least()];
        // On a large network that takes long, and gains little if the pooled layers lose little.
        let lossy = evidence.spectrum.as_ref().is_none_or(Spectrum::is_lossy);
        if best.k() > 1 && (thorough || lossy) {
            let moved = joint::polish(evidence, &best.partition(), thorough, monitor)?;
            self.offer(only(moved, judge, input)?);
        }
        let two_mode = matches!(evidence.network.kind, Kind::TwoMode { .. });
        let mut last = if two_mode { usize::MAX } else { 0 };
        while self.candidates[self.least()].grouping.k() < last {
            let best = &self.candidates[self.least()];
            last = best.grouping.k();
            let joined = judged(joint::joinings(best.partition(), best.shape), judge, input)?;
            joined.into_iter().for_each(|candidate| self.offer(candidate));
        }
        Ok(())
    }
}

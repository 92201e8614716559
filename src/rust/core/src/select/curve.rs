//! The candidates of one part, scored: the best one for each number of communities.

use super::candidates::{Family, Input, GENERATORS};
use super::dependence::{Dependence, Gauge};
use super::faint::faint_communities;
use super::levels::levels;
use super::score::{Judge, Terms};
use crate::blockmodel::BlockCounts;
use crate::multilevel::{finer, soften};
use crate::tuning::{Prices, TUNING};
use crate::{Network, Partition, Result, Seed};
use rayon::prelude::*;
use std::sync::Arc;

pub(super) struct Candidate {
    pieces: Arc<Partition>,
    grouping: Partition,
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

pub(super) struct Curve {
    /// By rising k, from one community.
    pub candidates: Vec<Candidate>,
    /// Positions among them: the choice, and then the other levels.
    pub levels: Vec<usize>,
    /// What the scores charge for.
    pub dependence: Dependence,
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
        for (index, propose) in GENERATORS.iter().enumerate().filter(|_| searched) {
            families.extend(propose(input, seed.child(0).child(index))?);
        }
        let detected = families.iter().filter(|family| family.detected);
        let detected: Vec<Partition> = detected.map(|family| family.pieces.clone()).collect();
        input.monitor.begin("Scoring", 0);
        let judged = families.into_par_iter().map(|family| judged(family, judge, input));
        let all: Vec<Candidate> =
            judged.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        // Dependence is measured once, so that a finer candidate cannot lower its own price.
        let shortest = all.iter().min_by(|a, b| a.terms.length.total_cmp(&b.terms.length));
        let shortest = shortest.expect("one community");
        let (partition, bound) = (shortest.partition(), shortest.k());
        let counts = BlockCounts::views(network, &partition)?;
        let dependence = Gauge::new(input.evidence, input.level).measure(&partition, &counts);
        let (candidates, prices) = (Vec::new(), judge.prices);
        let mut curve =
            Curve { candidates, levels: vec![], dependence, bound, faint: false, prices };
        all.into_iter().for_each(|candidate| curve.offer(candidate));
        if searched {
            curve.complete(input, judge, seed.child(1))?;
        }
        let mut best = curve.least();
        let starts = if bound == 1 && best == 0 { &detected[..] } else { &[] };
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
        self.candidates[position].terms.score(self.dependence, &self.prices)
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
        let score = candidate.terms.score(self.dependence, &self.prices);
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
        if best.k() > 1 && best.grouping.k() < best.pieces.k() {
            let softened = soften(level, &best.partition(), seed.child(0), monitor)?;
            self.offer(only(softened, judge, input)?);
        }
        for k in 2..=TUNING.every_k.min(input.max_k) {
            let Err(at) = self.place(k) else { continue };
            let wanted = at < self.candidates.len()
                || k <= self.candidates[self.least()].k() + TUNING.extra_k;
            let below = &self.candidates[at - 1];
            if wanted && below.k() + 1 == k && below.grouping.k() < level.masses.len() {
                let cut = finer(level, &below.partition(), seed.child(k), monitor)?;
                self.offer(only(cut, judge, input)?);
            }
        }
        Ok(())
    }
}

fn judged(family: Family, judge: &Judge, input: &Input) -> Result<Vec<Candidate>> {
    let Family { pieces, groupings, .. } = by_side(family, &input.evidence.network);
    let (table, pieces) = (judge.tabulator.table(&pieces), Arc::new(pieces));
    let candidate = |grouping: Partition| {
        input.monitor.check()?;
        let joined = (grouping.k() < grouping.nodes()).then(|| table.joined(&grouping));
        let table = joined.as_ref().unwrap_or(&table);
        let sides = table.sides();
        let shape = [0, sides.len() - 1].map(|side| sides[side].len());
        Ok(Candidate { pieces: pieces.clone(), grouping, shape, terms: judge.terms(table) })
    };
    groupings.into_par_iter().map(candidate).collect()
}

fn only(partition: Partition, judge: &Judge, input: &Input) -> Result<Candidate> {
    Ok(judged(partition.into(), judge, input)?.remove(0))
}

/// Cuts each piece and each community into its rows and its columns.
fn by_side(family: Family, network: &Network) -> Family {
    let sides = network.by_side(Partition::single(network.nodes()));
    if sides.k() == 1 {
        return family;
    }
    let pieces = family.pieces.crossed(&sides);
    let (wholes, sides) = (family.pieces.of_pieces(&pieces), sides.of_pieces(&pieces));
    let cut = |grouping: &Partition| wholes.joined(grouping).crossed(&sides);
    Family { groupings: family.groupings.iter().map(cut).collect(), pieces, ..family }
}

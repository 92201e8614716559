//! Candidates for the whole network, put together from those of its parts.

use super::candidate::{as_path, Scorer};
use super::curve::Curve;
use super::levels::{APART, MOST_LEVELS};
use super::params::EVERY_K;
use crate::graph::linked_groups;
use crate::model::Clustering;
use crate::search::{Order, Search};
use crate::{Monitor, Partition, Result};
use rayon::prelude::*;
use std::collections::BinaryHeap;

/// Beyond the small k, reported candidates lie this factor apart, since each is stored in full.
const SPACING: f64 = 2.0;

/// A partition of the whole, with its score in nats.
pub(super) struct Scored {
    /// With two modes, the number of the side that has more.
    pub k: usize,
    pub score: f64,
    /// The community of each of the [`Candidates`]' pieces.
    pub grouping: Partition,
}

pub(super) struct Candidates {
    /// Each node's piece.
    pub pieces: Partition,
    /// By rising k.
    pub all: Vec<Scored>,
    /// The k of each level, the choice first.
    pub levels: Vec<usize>,
}

impl Candidates {
    pub fn chosen(&self) -> Partition {
        let chosen = self.all.iter().find(|found| found.k == self.levels[0]);
        self.pieces.joined(&chosen.expect("a level").grouping)
    }
}

/// For each part, a position on its curve.
type Choice = Vec<usize>;

pub(super) struct Whole<'a> {
    pub scorer: &'a Scorer<'a>,
    pub parts: &'a Partition,
    /// These have an entry for each part.
    pub scorers: &'a [&'a Scorer<'a>],
    pub curves: &'a [Curve],
}

impl Whole<'_> {
    /// The candidates up to `max_k`.
    pub fn candidates(&self, max_k: usize, monitor: &Monitor) -> Result<Candidates> {
        let levels = self.levels();
        let paths = [true, false].map(|finer| self.path(&levels[0], finer, max_k));
        let mut choices: Vec<&Choice> = levels.iter().chain(paths.iter().flatten()).collect();
        choices.retain(|choice| self.k(choice) <= max_k);
        // Sorting is stable, so a level outlasts another candidate of its size.
        choices.sort_by_key(|choice| self.k(choice));
        choices.dedup_by_key(|choice| self.k(choice));
        let paths = self.curves.par_iter().map(|curve| as_path(&curve.candidates));
        let (pieces, groupings): (Vec<_>, Vec<_>) =
            paths.map(|path| (path.pieces, path.steps)).unzip();
        let pieces = self.parts.cut_by(&pieces);
        let (owners, (division, mut all)) =
            (self.parts.of_pieces(&pieces), self.joined_parts(&pieces, max_k, monitor)?);
        let spell_out = |choice: &Choice| {
            monitor.check()?;
            let cuts: Vec<_> =
                groupings.iter().zip(choice).map(|(all, &at)| all[at].clone()).collect();
            let scores = self.curves.iter().zip(choice).map(|(curve, &at)| curve.score(at));
            let score = division + scores.sum::<f64>();
            Ok(Scored { k: self.k(choice), score, grouping: owners.cut_by(&cuts) })
        };
        let within = choices.into_par_iter().map(spell_out).collect::<Result<Vec<_>>>()?;
        let mut sizes: Vec<usize> = levels.iter().map(|choice| self.k(choice)).collect();
        if sizes[0] > max_k {
            let allowed = if within.is_empty() { &all[all.len() - 1..] } else { &within };
            let best = allowed.iter().min_by(|a, b| a.score.total_cmp(&b.score));
            sizes[0] = best.expect("one community").k;
        }
        let best = sizes[0];
        let others = sizes.into_iter().skip(1).filter(|&k| k <= max_k && k != best);
        all.extend(within);
        // Pieces that only candidates not shown would part are joined again.
        let coarser = Partition::common(pieces.k(), all.iter().rev().map(|one| &one.grouping));
        all.iter_mut().for_each(|one| one.grouping = one.grouping.of_pieces(&coarser));
        let levels = [best].into_iter().chain(others).collect();
        Ok(Candidates { pieces: pieces.joined(&coarser), all, levels })
    }

    /// The choice without a limit.
    pub fn best_k(&self) -> usize {
        self.k(&self.curves.iter().map(|curve| curve.levels[0]).collect())
    }

    /// Scores any partition in which no community spans two sides: first the parts, joined where a
    /// community spans them, and then what the partition makes of each part. It must be made of
    /// `pieces`.
    pub fn scored(
        &self,
        partition: &Partition,
        pieces: &Partition,
        monitor: &Monitor,
    ) -> Result<Scored> {
        let (members, mut score) = (self.parts.members(), 0.0);
        let mut first_part = vec![u32::MAX; partition.k()];
        let mut spans = Vec::new();
        for (part, curve) in self.curves.iter().enumerate() {
            let nodes = members.of(part);
            let own = partition.among(nodes);
            for first in own.firsts() {
                let label = partition.label(nodes[first as usize] as usize);
                first_part[label] = first_part[label].min(part as u32);
                spans.push((first_part[label], part as u32));
            }
            score += curve.score.of(&self.scorers[part].candidate(own)?.terms);
        }
        let groups = linked_groups(self.parts.k(), spans.into_iter());
        if groups.k() > 1 {
            let division = self.scorer.evidence.network.by_side(self.parts.joined(&groups));
            score +=
                self.scorer.independent.value(&self.scorer.base.aggregate(&division, monitor)?);
        }
        let k = self.scorer.evidence.network.shape(partition)?.into_iter().max().expect("a side");
        Ok(Scored { k, score, grouping: partition.of_pieces(pieces) })
    }

    fn k(&self, choice: &Choice) -> usize {
        let shapes =
            || self.curves.iter().zip(choice).map(|(curve, &at)| curve.candidates[at].shape);
        [0, 1]
            .map(|side| shapes().map(|shape| shape[side]).sum())
            .into_iter()
            .max()
            .expect("a side")
    }

    /// Every part at its choice, and then every part as many levels finer, or coarser, as it has.
    fn levels(&self) -> Vec<Choice> {
        let shifted = |by: isize| {
            let shift = |curve: &Curve| {
                let mut levels = curve.levels.clone();
                levels.sort_unstable();
                let best = levels.partition_point(|&at| at < curve.levels[0]);
                levels[best.saturating_add_signed(by).min(levels.len() - 1)]
            };
            self.curves.iter().map(shift).collect::<Choice>()
        };
        let reach = 1..MOST_LEVELS as isize;
        let mut others: Vec<Choice> = reach.flat_map(|by| [shifted(by), shifted(-by)]).collect();
        if self.parts.k() > 1 {
            others.push(vec![0; self.parts.k()]);
        }
        let score = |choice: &Choice| -> f64 {
            self.curves.iter().zip(choice).map(|(curve, &at)| curve.score(at)).sum()
        };
        others.sort_by(|a, b| score(a).total_cmp(&score(b)));
        let mut levels = vec![shifted(0)];
        for other in others {
            let apart = |level: &Choice| {
                let [a, b] = [level, &other].map(|choice| self.k(choice) as f64);
                a.max(b) >= APART * a.min(b)
            };
            if levels.iter().all(apart) {
                levels.push(other);
            }
        }
        levels
    }

    /// Steps away from `start`, each time in the part where a community costs least. It keeps the
    /// small k, the best below `max_k`, the last, and a spaced choice of the others.
    fn path(&self, start: &Choice, finer: bool, max_k: usize) -> Vec<Choice> {
        let step = |part: usize, at: usize| {
            let (curve, to) = (&self.curves[part], if finer { at + 1 } else { at.checked_sub(1)? });
            let communities = curve.candidates.get(to)?.k().abs_diff(curve.candidates[at].k());
            let cost = (curve.score(to) - curve.score(at)) / communities as f64;
            // Whole millinats can be ordered.
            Some(((-1000.0 * cost) as i64, part, to))
        };
        let mut steps: BinaryHeap<_> = (0..start.len()).filter_map(|p| step(p, start[p])).collect();
        let (mut choice, mut kept, mut last) = (start.clone(), Vec::new(), self.k(start));
        let mut shape = [0, 1].map(|side| -> usize {
            self.curves.iter().zip(start).map(|(curve, &at)| curve.candidates[at].shape[side]).sum()
        });
        let (mut score, mut least) =
            (0.0, if last <= max_k { f64::NEG_INFINITY } else { f64::INFINITY });
        while let Some((_, part, to)) = steps.pop() {
            let (curve, from) = (&self.curves[part], std::mem::replace(&mut choice[part], to));
            let [old, new] = [from, to].map(|at| curve.candidates[at].shape);
            shape = [0, 1].map(|side| shape[side] + new[side] - old[side]);
            score += curve.score(to) - curve.score(from);
            steps.extend(step(part, to));
            let k = shape[0].max(shape[1]);
            let leads = k <= max_k && score < least;
            least = if leads { score } else { least };
            if leads || steps.is_empty() || is_shown(k, last) {
                kept.push(choice.clone());
                last = k;
            }
        }
        kept
    }

    /// The score of the division into parts, and the candidates with fewer communities by rising k.
    fn joined_parts(
        &self,
        pieces: &Partition,
        max_k: usize,
        monitor: &Monitor,
    ) -> Result<(f64, Vec<Scored>)> {
        if self.parts.k() == 1 {
            return Ok((0.0, Vec::new()));
        }
        let Scorer { evidence, base, independent, .. } = self.scorer;
        let (network, cells) = (&evidence.network, evidence.network.by_side(self.parts.clone()));
        let sides = network.by_side(Partition::single(network.nodes())).of_pieces(&cells);
        let (owners, places) = (self.parts.of_pieces(&cells), cells.of_pieces(pieces));
        let (table, communities) = rayon::join(
            || base.aggregate(&cells, monitor),
            || base.pooled().aggregate(self.parts, monitor),
        );
        let (table, partition) = (table?, Partition::singletons(self.parts.k()));
        let (mut last, mut found) =
            (Clustering { partition, communities: communities? }, Vec::new());
        for k in (1..self.parts.k().min(max_k.saturating_add(1))).rev() {
            if k == max_k || is_shown(k, last.k()) {
                last = Search::plain(false, monitor, |plain| {
                    plain.merged(last, Some(k), Order::Cost)
                })?;
                let joins = owners.joined(&last.partition).crossed(&sides);
                let score =
                    if k > 1 { independent.value(&table.aggregate(&joins, monitor)?) } else { 0.0 };
                found.push(Scored { k, score, grouping: places.joined(&joins) });
            }
        }
        found.reverse();
        // Dependence makes no gaps, so a division into whole parts pays no price for it.
        Ok((independent.value(&table), found))
    }
}

fn is_shown(k: usize, last: usize) -> bool {
    k <= EVERY_K || k.max(last) as f64 >= SPACING * k.min(last) as f64
}

//! The groups that gaps divide, as a candidate and as a level.

use super::gaps::{gaps, Boundary};
use super::levels::MOST_LEVELS;
use super::report::Report;
use super::whole::{Scored, Whole};
use crate::{Monitor, Partition, Result, Seed};

/// The groups, if they are fewer than the `chosen` communities, and the boundaries. Both partitions
/// are made of `pieces`.
pub(super) fn separate(
    whole: &Whole,
    chosen: &Partition,
    pieces: &Partition,
    seed: Seed,
    monitor: &Monitor,
) -> Result<(Option<Scored>, Vec<Boundary>)> {
    let clear = without_faint(whole, chosen);
    let (groups, boundaries) =
        gaps(&whole.scorer.evidence.network, &whole.scorer.base.pooled(), &clear, seed, monitor)?;
    let groups = (groups.k() < chosen.k()).then(|| whole.scored(&groups, pieces, monitor));
    Ok((groups.transpose()?, boundaries))
}

/// Makes the `groups` a candidate and a level, and gives their number. Unless they `may_win`, the
/// choice stands whatever their score.
pub(super) fn admit(
    groups: Option<Report>,
    may_win: bool,
    candidates: &mut Vec<Report>,
    levels: &mut Vec<usize>,
    boundaries: &mut Vec<Boundary>,
) -> usize {
    let mut separated = levels[0];
    if let Some(groups) = groups.filter(|groups| groups.k < levels[0]) {
        separated = groups.k;
        // They are a candidate like any other, and may beat the choice that they came from.
        if may_win && groups.score < score(candidates, levels[0]) {
            levels.insert(0, separated);
            boundaries.retain(|boundary| boundary.is_gap);
        }
        candidates.retain(|other| other.k != separated);
        candidates.insert(candidates.partition_point(|other| other.k < separated), groups);
    }
    add_level(separated, candidates, levels);
    separated
}

/// Where labels are faint, a step cannot be told from a slope. So such a part is one community.
fn without_faint(whole: &Whole, chosen: &Partition) -> Partition {
    // Under `max_k` a community may span parts.
    let faint = whole.curves.iter().any(|curve| curve.faint);
    if !faint || chosen.crossed(whole.parts).k() > chosen.k() {
        return chosen.clone();
    }
    let label = |node: usize| match whole.parts.label(node) {
        part if whole.curves[part].faint => chosen.k() + part,
        _ => chosen.label(node),
    };
    Partition::new((0..chosen.nodes()).map(label))
}

/// Makes `separated` a level. The other levels follow the choice by score, and are the ones to go if
/// there are too many.
fn add_level(separated: usize, candidates: &[Report], levels: &mut Vec<usize>) {
    let mut others = levels.split_off(1);
    others.retain(|&k| k != separated);
    others.truncate(MOST_LEVELS - 1 - usize::from(separated != levels[0]));
    others.extend((separated != levels[0]).then_some(separated));
    others.sort_by(|&a, &b| score(candidates, a).total_cmp(&score(candidates, b)));
    levels.extend(others);
}

fn score(candidates: &[Report], k: usize) -> f64 {
    candidates.iter().find(|found| found.k == k).expect("a level").score
}

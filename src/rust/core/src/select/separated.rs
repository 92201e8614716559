//! The groups that gaps divide, as a candidate and as a level.

use super::gaps::{gaps, Boundary};
use super::whole::{Scored, Whole};
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};

/// Adds the groups to `candidates` and `levels`. Gives their number, and the boundaries.
pub(super) fn separate(
    whole: &Whole,
    candidates: &mut Vec<Scored>,
    levels: &mut Vec<usize>,
    seed: Seed,
    monitor: &Monitor,
) -> Result<(usize, Vec<Boundary>)> {
    let chosen = candidate(candidates, levels[0]);
    let clear = without_faint(whole, &chosen.partition);
    let (groups, mut boundaries) =
        gaps(&whole.evidence.network, whole.level, &clear, seed, monitor)?;
    let groups = (groups.k() < chosen.partition.k()).then(|| whole.scored(groups, monitor));
    let mut separated = levels[0];
    if let Some(groups) = groups.transpose()?.filter(|groups| groups.k < levels[0]) {
        separated = groups.k;
        // The groups are a candidate like any other, and may beat the choice that they came from.
        if groups.score < chosen.score && !whole.curves.iter().any(|curve| curve.faint) {
            levels.insert(0, separated);
            boundaries.retain(|boundary| boundary.is_gap);
        }
        candidates.retain(|other| other.k != separated);
        candidates.insert(candidates.partition_point(|other| other.k < separated), groups);
    }
    add_level(separated, candidates, levels);
    Ok((separated, boundaries))
}

/// Where labels are faint, a step cannot be told from a slope. So such a part is one community.
fn without_faint(whole: &Whole, chosen: &Partition) -> Partition {
    // Under `max_k` a community may span parts.
    let nested = chosen.k() >= whole.parts.k();
    let label = |node: usize| match whole.parts.label(node) {
        part if nested && whole.curves[part].faint => chosen.k() + part,
        _ => chosen.label(node),
    };
    Partition::new((0..chosen.nodes()).map(label))
}

/// Makes `separated` a level. The other levels follow the choice by score, and are the ones to go if
/// there are too many.
fn add_level(separated: usize, candidates: &[Scored], levels: &mut Vec<usize>) {
    let mut others = levels.split_off(1);
    others.retain(|&k| k != separated);
    others.truncate(TUNING.levels - 1 - usize::from(separated != levels[0]));
    others.extend((separated != levels[0]).then_some(separated));
    let score = |k: usize| candidate(candidates, k).score;
    others.sort_by(|&a, &b| score(a).total_cmp(&score(b)));
    levels.extend(others);
}

pub(super) fn candidate(candidates: &[Scored], k: usize) -> &Scored {
    candidates.iter().find(|found| found.k == k).expect("a level")
}

//! From the generators' families to candidates that have the terms of their score.

use super::account::Account;
use super::candidates::{Family, Input};
use super::score::Judge;
use super::table::Table;
use crate::{Network, Partition, Result};
use rayon::prelude::*;
use std::sync::Arc;

pub(super) struct Candidate {
    pieces: Arc<Partition>,
    /// The community of each piece.
    pub grouping: Partition,
    /// The numbers of communities that send and that receive.
    pub shape: [usize; 2],
    pub terms: Account,
}

impl Candidate {
    /// With two modes, the number of the side that has more.
    pub fn k(&self) -> usize {
        self.shape[0].max(self.shape[1])
    }

    pub fn partition(&self) -> Partition {
        self.pieces.joined(&self.grouping)
    }

    /// Whether its communities are unions of pieces, which single nodes had no chance to leave.
    pub fn is_merged(&self) -> bool {
        self.k() > 1 && self.grouping.k() < self.pieces.k()
    }
}

/// The same candidates, all made of one set of pieces.
pub(super) fn as_family(candidates: &[Candidate]) -> Family {
    let mut distinct: Vec<&Arc<Partition>> = Vec::new();
    for candidate in candidates.iter().rev() {
        if !distinct.contains(&&candidate.pieces) {
            distinct.push(&candidate.pieces);
        }
    }
    let pieces = Partition::common(distinct[0].nodes(), distinct.iter().map(|one| &***one));
    let firsts = pieces.firsts();
    let grouping = |one: &Candidate| one.pieces.among(&firsts).joined(&one.grouping);
    Family { groupings: candidates.iter().map(grouping).collect(), pieces, detected: false }
}

/// Generators often agree, and a family that repeats an earlier one is left out.
pub(super) fn all_judged(
    families: Vec<Family>,
    judge: &Judge,
    input: &Input,
) -> Result<Vec<Candidate>> {
    input.monitor.begin("Scoring", 0);
    let mut distinct: Vec<Family> = Vec::new();
    for family in families {
        let Some(twin) = distinct.iter_mut().find(|other| other.pieces == family.pieces) else {
            distinct.push(family);
            continue;
        };
        for grouping in family.groupings {
            if !twin.groupings.contains(&grouping) {
                twin.groupings.push(grouping);
            }
        }
    }
    let judged = distinct.into_par_iter().map(|family| judged(family, judge, input));
    Ok(judged.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

pub(super) fn judged(family: Family, judge: &Judge, input: &Input) -> Result<Vec<Candidate>> {
    let Family { pieces, groupings, .. } = by_side(family, &input.evidence.network);
    let (table, pieces) = (judge.tabulator.table(&pieces), Arc::new(pieces));
    let candidate = |table: &Table, grouping: &Partition| {
        input.monitor.check()?;
        let sides = table.sides();
        let shape = [0, sides.len() - 1].map(|side| sides[side].len());
        let terms = judge.account(table, &|| pieces.joined(grouping), None)?;
        Ok(Candidate { pieces: pieces.clone(), grouping: grouping.clone(), shape, terms })
    };
    let nested = |fine: &Partition, coarse: &Partition| {
        coarse.k() < fine.k() && fine.joined(&coarse.of_pieces(fine)) == *coarse
    };
    let runs: Vec<&[Partition]> = groupings.chunk_by(nested).collect();
    let runs = runs.into_par_iter().map(|run| along(&table, &run[0], run, &candidate));
    Ok(runs.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

/// Each of `run` joins communities of the one before, so its table comes from that smaller one. The
/// first's is `table`, joined as `joins` says.
fn along(
    table: &Table,
    joins: &Partition,
    run: &[Partition],
    candidate: &(dyn Fn(&Table, &Partition) -> Result<Candidate> + Sync),
) -> Result<Vec<Candidate>> {
    let joined = (joins.k() < joins.nodes()).then(|| table.joined(joins));
    let table = joined.as_ref().unwrap_or(table);
    let rest = || match run.get(1) {
        Some(next) => along(table, &next.of_pieces(&run[0]), &run[1..], candidate),
        None => Ok(Vec::new()),
    };
    let (first, rest) = rayon::join(|| candidate(table, &run[0]), rest);
    Ok([first?].into_iter().chain(rest?).collect())
}

pub(super) fn only(partition: Partition, judge: &Judge, input: &Input) -> Result<Candidate> {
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

//! A start for nodes that are linked to a good part of all communities.

use super::Input;
use crate::search::Moves;
use crate::select::candidate::Candidate;
use crate::{Partition, Result, Seed};

/// A candidate with the hubs as one more community, which those that have a home then leave again.
/// No single move gets there: one hub alone may not pay for a community.
pub(in crate::select) fn with_hubs_apart(
    input: &Input,
    of: &Candidate,
    seed: Seed,
) -> Result<Option<Candidate>> {
    let (scorer, hubs) = (input.scorer, input.scorer.evidence.hubs(&input.pooled.masses));
    if !hubs.contains(&true) || of.k() == 1 || !input.params.steps.hubs {
        return Ok(None);
    }
    let partition = of.partition();
    let label = |node: usize| if hubs[node] { partition.k() } else { partition.label(node) };
    let apart = scorer.evidence.network.by_side(Partition::new((0..hubs.len()).map(label)));
    let (search, moves) = (input.search(&scorer.independent), Moves::FREE);
    let start = search.clustering(&scorer.base, apart)?;
    let found = search.moved(&scorer.base, start, moves, seed)?;
    scorer.candidate_of(&found.communities, found.partition).map(Some)
}

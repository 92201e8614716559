//! Candidates from eigenvectors, for what local moves miss: communities that avoid themselves,
//! a core and its periphery, and faint structure.

use super::bethe::{self, stands_out, Radius, MAX_COUNT};
use super::polish::polish;
use super::pool::{Candidate, Source};
use super::propagation::propagate;
use super::score::Description;
use super::search::Search;
use crate::eigen::Accuracy;
use crate::embedding::Embedding;
use crate::multilevel::{improve, soften};
use crate::scan::map_largest_first;
use crate::{Partition, Result, Seed};

/// The fewest eigenvalues that are looked at.
const FIRST_COUNT: usize = 12;
/// How many are looked at beyond those of the known communities.
const BEYOND: usize = 4;
/// Where local moves found more communities than this, those fill the top of the spectrum.
const CROWDED: usize = 16;
/// The eigenvectors hold at most this many numbers.
const MAX_ENTRIES: usize = 75_000_000;
/// The most arcs times `k^2` for belief propagation.
const MAX_WORK: usize = 100_000_000;

impl Search<'_> {
    /// Adds to `found` if the Bethe-Hessian shows a negative eigenvalue, or more communities than
    /// the shortest description so far has.
    pub(super) fn add_spectral(&self, found: &mut Vec<Candidate>, seed: Seed) -> Result<()> {
        let nodes = self.graph.nodes();
        let limit = MAX_COUNT.min(nodes).min(FIRST_COUNT.max(MAX_ENTRIES / nodes));
        let known = shortest(found).description.k;
        if known > CROWDED {
            return Ok(());
        }
        let (mut size, mut tried) = (FIRST_COUNT.max(known + BEYOND).min(limit), 1);
        loop {
            let seed = seed.child(size);
            let mut pairs = bethe::spectrum(
                self.graph,
                Radius::Moment,
                size,
                Accuracy::Glance,
                seed.child(0),
                self.monitor,
            )?;
            let count = pairs.values.iter().take_while(|value| stands_out(value.abs())).count();
            let negative = pairs.values[..count].iter().any(|&value| value < 0.0);
            if count <= tried || (!negative && count <= known) {
                return Ok(());
            }
            pairs.truncate(count);
            let embedding = Embedding::spherical(pairs);
            let candidates: Vec<usize> = (if tried == 1 { 2 } else { count - 1 }..=count).collect();
            self.monitor.begin("Clustering", candidates.len());
            let partitions = map_largest_first(&candidates, self.monitor, |&k| {
                embedding.partition(k, self.effort, seed.child(k), self.monitor)
            })?;
            let first = found.len();
            found.extend(map_largest_first(&partitions, self.monitor, |rough| {
                self.spectral(rough)
            })?);
            if count > known {
                let finest = &partitions[partitions.len() - 1];
                let softened = soften(self.level, finest, seed.child(1), self.monitor)?;
                let improved = improve(self.level, &softened, seed.child(2), self.monitor)?;
                found.push(Candidate::finished(self.level, improved));
            }
            if shortest(found).description.k == 1 {
                // The last outlier may be chance, so the one before it is tried too.
                for candidate in found[first..][..partitions.len()].iter_mut().rev().take(2) {
                    self.sum_out(candidate, negative)?;
                }
            }
            // Widen while the spectrum leads, or each known community might be two opposed ones.
            let best = shortest(found);
            let leads =
                matches!(best.source, Source::Spectral { .. }) || best.description.k < count;
            let open = count == size && (leads || negative && size <= 2 * known);
            if !open || size == limit {
                return Ok(());
            }
            (tried, size) = (count, limit.min(2 * size));
        }
    }

    /// Moves under the full model fit dependent edges too, so the score is that of `rough`.
    fn spectral(&self, rough: &Partition) -> Result<Candidate> {
        let polished = polish(self.graph, rough, self.monitor)?;
        let [description, better] =
            [rough, &polished].map(|p| Description::of(&self.level.coarsen(p)));
        let source = Source::Spectral { rough: rough.clone(), polished, length: better.length() };
        Ok(Candidate { description, source })
    }

    /// Improves a spectral candidate by belief propagation, if that is within reach. Correlated
    /// edges push noise out at the `negative` end of the spectrum, and propagation would take it
    /// for communities; then the result may become a level, but its score stays.
    fn sum_out(&self, candidate: &mut Candidate, negative: bool) -> Result<()> {
        let (rough, k) = (candidate.partition(), candidate.description.k);
        if k > FIRST_COUNT || self.graph.arcs() * k * k > MAX_WORK {
            return Ok(());
        }
        self.monitor.begin("Summing over labels", 0);
        let (polished, evidence) = propagate(self.graph, &rough, self.monitor)?;
        if polished.k() < k {
            return Ok(());
        }
        let mut summed = Candidate::finished(self.level, polished.clone());
        summed.description = summed.description.summed_out(evidence);
        if negative {
            candidate.source = Source::Spectral { rough, polished, length: summed.length() };
        } else {
            *candidate = summed;
        }
        Ok(())
    }
}

pub(super) fn shortest(candidates: &[Candidate]) -> &Candidate {
    let length = |candidate: &Candidate| candidate.description.length();
    candidates.iter().min_by(|a, b| length(a).total_cmp(&length(b))).expect("a candidate")
}

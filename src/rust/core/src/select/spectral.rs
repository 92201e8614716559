//! Candidates from eigenvectors, for what local moves miss: communities that avoid themselves,
//! a core and its periphery, and faint structure.

use super::bethe::{self, stands_out, Radius, MAX_COUNT};
use super::polish::{polish, Degrees};
use super::pool::{Candidate, Source};
use super::propagation::propagate;
use super::score::Description;
use super::search::Search;
use crate::blockmodel::BlockCounts;
use crate::eigen::{Accuracy, Eigenpairs};
use crate::embedding::{Embedding, Method};
use crate::multilevel::{improve, soften};
use crate::network::Kind;
use crate::scan::map_largest_first;
use crate::{Partition, Result, Seed};

/// The fewest eigenvalues that are looked at.
const FIRST_COUNT: usize = 12;
/// How many are looked at beyond those of the known communities.
const BEYOND: usize = 4;
/// Where local moves found more communities than this, those fill the top of the spectrum.
pub(super) const CROWDED: usize = 16;
/// The eigenvectors hold at most this many numbers.
const MAX_ENTRIES: usize = 75_000_000;
/// The most arcs times `k^2` for belief propagation.
const MAX_WORK: usize = 100_000_000;

impl Search<'_> {
    /// Adds to `found` if the Bethe-Hessian shows a negative eigenvalue, or more communities than
    /// the shortest description so far has.
    pub(super) fn add_spectral(&self, found: &mut Vec<Candidate>, seed: Seed) -> Result<()> {
        let (nodes, kind) = (self.network.nodes(), self.network.kind);
        let limit = MAX_COUNT.min(nodes).min(FIRST_COUNT.max(MAX_ENTRIES / nodes));
        let known = shortest(found).description.k;
        if known > CROWDED {
            return Ok(());
        }
        let (mut size, mut tried) = (FIRST_COUNT.max(known + BEYOND).min(limit), 1);
        if let Kind::TwoMode { .. } = kind {
            return self.add_sides(found, size, seed);
        }
        loop {
            let seed = seed.child(size);
            let (mut pairs, count) = self.outliers(size, seed.child(0))?;
            let negative = (0..count).any(|index| opposes(&pairs, index));
            if count <= tried || (!negative && count <= known) {
                return Ok(());
            }
            pairs.truncate(count);
            let embedding = Embedding::of(pairs, Method::Regularized, kind);
            // Directions alone can tell more communities apart than their blocks have rank.
            let most =
                if kind == Kind::Directed && negative { nodes.min(count + BEYOND) } else { count };
            let candidates: Vec<usize> = (if tried == 1 { 2 } else { count - 1 }..=most).collect();
            self.monitor.begin("Clustering", candidates.len());
            let partitions = map_largest_first(&candidates, self.monitor, |&k| {
                embedding.partition_by(k.min(count), k, self.effort, seed.child(k), self.monitor)
            })?;
            let first = found.len();
            found.extend(map_largest_first(&partitions, self.monitor, |rough| {
                self.spectral(rough)
            })?);
            if count > known {
                let finest = &partitions[count - candidates[0]];
                let softened = soften(self.level, finest, seed.child(1), self.monitor)?;
                let improved = improve(self.level, &softened, seed.child(2), self.monitor)?;
                found.push(Candidate::finished(self.level, improved));
            }
            if shortest(found).description.k == 1 {
                // The last outlier may be chance, so the one before it is tried too.
                for candidate in found[first..][..=count - candidates[0]].iter_mut().rev().take(2) {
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

    /// The first `size` pairs of the spectrum, and how many of them stand out.
    pub(super) fn outliers(&self, size: usize, seed: Seed) -> Result<(Eigenpairs, usize)> {
        let network = &self.evidence.network;
        let pairs =
            bethe::spectrum(network, Radius::Moment, size, Accuracy::Glance, seed, self.monitor)?;
        let count = pairs.values.iter().take_while(|value| stands_out(value.abs())).count();
        Ok((pairs, count))
    }

    /// Under the full model too, and with arcs under one that knows their direction.
    pub(super) fn describe(&self, partition: &Partition) -> Result<Description> {
        let communities = self.level.coarsen(partition);
        let description = Description::of(&communities);
        if self.network.kind != Kind::Directed {
            return Ok(description);
        }
        let counts = BlockCounts::of(self.evidence.network.sent(), partition)?;
        Ok(description.with_directions(&communities.masses, &counts, self.evidence.share))
    }

    /// Moves under the full model fit dependent edges too, so the score is that of `rough`.
    fn spectral(&self, rough: &Partition) -> Result<Candidate> {
        let polished = polish(&self.evidence.network, rough, Degrees::Separate, self.monitor)?;
        let (description, better) = (self.describe(rough)?, self.describe(&polished)?);
        let source = Source::Spectral { rough: rough.clone(), polished, length: better.length() };
        Ok(Candidate { description, source })
    }

    /// Improves a spectral candidate by belief propagation, if that is within reach. Correlated
    /// edges push noise out at the `negative` end of the spectrum, and propagation would take it
    /// for communities; then the result may become a level, but its score stays.
    fn sum_out(&self, candidate: &mut Candidate, negative: bool) -> Result<()> {
        let (rough, k) = (candidate.partition(), candidate.description.k);
        // It sees only which pairs are linked, so it would take a filled gap for an edge.
        let graph = &self.level.graph.graph;
        if self.network.has_gaps() || k > FIRST_COUNT || graph.arcs() * k * k > MAX_WORK {
            return Ok(());
        }
        self.monitor.begin("Summing over labels", 0);
        let (polished, evidence) = propagate(graph, &rough, self.monitor)?;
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

/// Whether nodes that are alike in this vector do not favour each other: its eigenvalue is
/// negative, or those that receive are not those that send.
fn opposes(pairs: &Eigenpairs, index: usize) -> bool {
    let cosine =
        |right: &Vec<f64>| right.iter().zip(&pairs.vectors[index]).map(|(v, u)| u * v).sum();
    pairs.values[index] < 0.0 || pairs.right.get(index).map_or(1.0, cosine) < 0.5
}

pub(super) fn shortest(candidates: &[Candidate]) -> &Candidate {
    let length = |candidate: &Candidate| candidate.description.length();
    candidates.iter().min_by(|a, b| length(a).total_cmp(&length(b))).expect("a candidate")
}

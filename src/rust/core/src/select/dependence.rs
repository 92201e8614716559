//! Measures of how far edges are from independent, given the communities.

use super::candidate::Scorer;
use super::closure::Sample;
use crate::graph::network::Kind;
use crate::graph::{Arcs, Links};
use crate::model::blockmodel::{Block, BlockCounts};
use crate::model::{all_pairs, Aggregate, Dependence, Mass, Pairs, Score};
use crate::prepare::{Evidence, Layer};
use crate::tally::Tally;
use crate::{Partition, Result};
use rayon::prelude::*;

/// How many nodes, by falling degree, are checked for deciding the dispersion by themselves.
const CHECKED: usize = 32;

/// The score that charges for the mean dependence that `partitions` leave.
pub(super) fn measured(scorer: &Scorer, partitions: &[Partition], ample: bool) -> Result<Score> {
    let measure = |evidence: &Evidence, base: &Aggregate<Arcs>| {
        let pieces = Partition::common(base.nodes(), partitions.iter());
        let count = |one| BlockCounts::views(&evidence.network, one);
        let (counts, estimator): (Result<Vec<_>>, _) = rayon::join(
            || partitions.iter().map(count).collect(),
            || Estimator::new(evidence, base, &pieces, ample),
        );
        let each =
            partitions.iter().zip(counts?).map(|(one, counts)| estimator.measure(one, &counts));
        let all: Vec<Dependence> = each.collect();
        let mean =
            |get: fn(&Dependence) -> f64| all.iter().map(get).sum::<f64>() / all.len() as f64;
        let (dispersion, closure) = (mean(|one| one.dispersion), mean(|one| one.closure));
        Ok(Dependence { dispersion, closure, density: mean(|one| one.density) })
    };
    let of_layer = |Layer { evidence, .. }: &Layer| measure(evidence, &evidence.pooled()?);
    let (dependence, by_view): (Result<_>, Result<_>) = rayon::join(
        || measure(scorer.evidence, &scorer.base),
        || scorer.evidence.layers.par_iter().map(of_layer).collect(),
    );
    Ok(Score { dependence: dependence?, by_view: by_view?, ..scorer.independent.clone() })
}

/// Measures the dependence left by any number of partitions that are made of the same pieces.
pub(super) struct Estimator<'a> {
    evidence: &'a Evidence<'a>,
    /// The first node of each piece, and the piece's mass.
    firsts: Vec<u32>,
    masses: Vec<Mass>,
    /// The nodes of highest degree.
    hubs: Vec<usize>,
    sample: Sample,
    overlap: f64,
}

impl<'a> Estimator<'a> {
    pub fn new(
        evidence: &'a Evidence,
        base: &Aggregate<Arcs>,
        pieces: &Partition,
        ample: bool,
    ) -> Self {
        let volume = |node: usize| base.masses[node].volume();
        let mut hubs: Vec<usize> = (0..base.masses.len()).collect();
        if hubs.len() > CHECKED {
            hubs.select_nth_unstable_by(CHECKED, |&i, &j| {
                volume(j).total_cmp(&volume(i)).then(i.cmp(&j))
            });
            hubs.truncate(CHECKED);
        }
        let (firsts, masses) = (pieces.firsts(), pieces.sums(base.masses.iter().copied()));
        Estimator {
            evidence,
            firsts,
            masses,
            hubs,
            sample: Sample::new(base, pieces, ample),
            overlap: evidence.overlap(),
        }
    }

    /// `counts` are those of the evidence. With two modes, no community may span both sides.
    pub fn measure(&self, partition: &Partition, counts: &[BlockCounts]) -> Dependence {
        let grouping = partition.among(&self.firsts);
        let masses = grouping.sums(self.masses.iter().copied());
        let closure = self.sample.excess(&grouping, counts) * self.overlap;
        let least_rate = (1.0 - 1e-9) * all_pairs(&masses).rate();
        let (mut observed, mut expected, mut filled, mut dense) =
            (0.0, 0.0, 0.0, f64::MIN_POSITIVE);
        for (view, counts) in counts.iter().enumerate() {
            let sums = scatter(counts, |block| {
                let pairs = self.pairs(view, block, &masses);
                let is_dense = view == 0 && pairs.edges >= least_rate * pairs.exposure;
                let (density, ends) = (pairs.density(), f64::from(is_dense) * block.ends);
                (filled, dense) = (filled + ends * density.min(1.0), dense + ends);
                density
            });
            (observed, expected) = (observed + sums.0, expected + sums.1);
        }
        let density = filled / dense;
        // Where less than one edge is left to chance, there is nothing to measure.
        if expected < 1.0 {
            return Dependence { closure, density, ..Dependence::NONE };
        }
        // No node may add more than 1, or one that knows everybody would hide every community.
        let mut into = Tally::new(partition.k());
        for &hub in &self.hubs {
            let views = self.evidence.network.views.iter().zip(counts);
            let own = views
                .map(|(view, counts)| own_scatter(&view.arcs, hub, partition, counts, &mut into));
            observed -= (own.sum::<f64>() - expected).max(0.0);
        }
        Dependence { dispersion: observed.max(0.0) / expected, closure, density }
    }

    #[inline]
    fn pairs(&self, view: usize, block: &Block, masses: &[Mass]) -> Pairs {
        let [a, b] = [block.a, block.b].map(|community| &masses[community as usize]);
        match self.evidence.network.kind {
            Kind::Directed => {
                let (from, to) = if view == 0 { (a, b) } else { (b, a) };
                Pairs::arcs(from, to, block.is_inner(), self.evidence.share * block.ends)
            }
            _ if block.is_inner() => Pairs::inside(&a.linked(block.ends / 2.0)),
            _ => Pairs::between(a, b, block.ends),
        }
    }
}

/// One node's part in the observed [`scatter`].
fn own_scatter(
    arcs: &Arcs,
    node: usize,
    partition: &Partition,
    counts: &BlockCounts,
    into: &mut Tally,
) -> f64 {
    let (labels, row) = (partition.labels(), counts.row(partition.labels()[node]));
    into.add(arcs.links(node).map(|(to, weight)| (labels[to as usize], weight)));
    let share = into.entries().map(|entry| entry.1).sum::<f64>()
        / row.iter().map(|block| block.ends).sum::<f64>();
    let sum = row.iter().map(|block| (into.get(block.b) - share * block.ends).powi(2)).sum();
    into.drain(|_, _| ());
    sum
}

/// Node l of community a expects `degree(l) x share_ab` edges into b. This is the sum of the squared
/// residuals, and what independent edges would give. The second allows for dense blocks, and for
/// the shares and degrees having been fitted.
fn scatter(counts: &BlockCounts, mut density: impl FnMut(&Block) -> f64) -> (f64, f64) {
    let (volumes, degree_squares) = (counts.volumes(), counts.degree_squares());
    let (mut observed, mut expected) = (0.0, 0.0);
    for row in counts.blocks.chunk_by(|x, y| x.a == y.a) {
        let (volume, squares) = (volumes[row[0].a as usize], degree_squares[row[0].a as usize]);
        let (mut direct, mut total, mut concentration) = (0.0, 0.0, 0.0);
        for block in row {
            let share = block.ends / volume;
            let variance = block.ends * (1.0 - density(block)).max(0.0);
            observed += block.squares + share * (share * squares - 2.0 * block.by_degree);
            direct += variance * (1.0 - 2.0 * share);
            total += variance;
            concentration += share * share;
        }
        expected += (direct + total * concentration) * (1.0 - squares / (volume * volume));
    }
    (observed, expected)
}

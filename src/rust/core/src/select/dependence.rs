//! Measures of how far edges are from independent, given the communities.

use super::closure::Sample;
use crate::graph::network::Kind;
use crate::graph::{Arcs, Links};
use crate::model::blockmodel::{Block, BlockCounts};
use crate::prepare::Evidence;
use crate::search::assortative::{all_pairs, Pairs};
use crate::search::{Level, Mass};
use crate::tally::Tally;
use crate::tuning::TUNING;
use crate::Partition;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dependence {
    /// How far nodes' edge counts into each community stray from the model's, over what
    /// independent edges would give. It is the paper's jackknife, centred on the degrees.
    pub dispersion: f64,
    /// The share of their neighbours that the ends of an edge between communities have in common,
    /// less what the model expects.
    pub closure: f64,
    /// How nearly the communities are cliques, from 0 to 1. Then the rest matters little.
    pub density: f64,
}

impl Dependence {
    pub const NONE: Dependence = Dependence { dispersion: 1.0, closure: 0.0, density: 0.0 };

    /// The share of the dispersion that independent edges would not give.
    pub fn excess(&self) -> f64 {
        1.0 - self.dispersion.max(1.0).recip()
    }
}

/// Measures the dependence left by any number of partitions that are made of the same pieces.
pub(super) struct Gauge<'a> {
    evidence: &'a Evidence<'a>,
    /// The first node of each piece, and the piece's mass.
    firsts: Vec<u32>,
    masses: Vec<Mass>,
    /// The nodes of highest degree.
    hubs: Vec<usize>,
    sample: Sample,
    overlap: f64,
}

impl<'a> Gauge<'a> {
    pub fn new(evidence: &'a Evidence, level: &Level<Arcs>, pieces: &Partition) -> Self {
        let volume = |node: usize| level.masses[node].volume();
        let mut hubs: Vec<usize> = (0..level.masses.len()).collect();
        if hubs.len() > TUNING.hubs {
            hubs.select_nth_unstable_by(TUNING.hubs, |&i, &j| {
                volume(j).total_cmp(&volume(i)).then(i.cmp(&j))
            });
            hubs.truncate(TUNING.hubs);
        }
        let (firsts, masses) = (pieces.firsts(), pieces.sums(level.masses.iter().copied()));
        Gauge {
            evidence,
            firsts,
            masses,
            hubs,
            sample: Sample::new(level, pieces),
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

//! Two measures of how far edges are from independent, given the communities.

use super::closure::Paths;
use crate::blockmodel::{Block, BlockCounts};
use crate::evidence::Evidence;
use crate::graph::{Arcs, Links};
use crate::multilevel::assortative::Pairs;
use crate::multilevel::{Level, Mass};
use crate::network::Kind;
use crate::tally::Tally;
use crate::Partition;

/// How many nodes, by falling degree, are checked for deciding the dispersion by themselves.
const HUBS: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dependence {
    /// How far nodes' edge counts into each community stray from the model's, over what
    /// independent edges would give. It is the paper's jackknife, centred on the degrees.
    pub dispersion: f64,
    /// How much likelier two neighbours of a node are to be joined than the model expects.
    pub closure: f64,
    /// The weight of a typical link, which is the unit of the other two.
    pub(super) link: f64,
    /// With two modes, closure is over paths of three edges, and this is its sampling error.
    pub(super) square_error: Option<f64>,
}

impl Dependence {
    pub const NONE: Dependence =
        Dependence { dispersion: 1.0, closure: 0.0, link: 1.0, square_error: None };

    pub fn mean(values: &[Dependence]) -> Dependence {
        let mean = |part: fn(&Dependence) -> f64| {
            values.iter().map(part).sum::<f64>() / values.len() as f64
        };
        Dependence {
            dispersion: mean(|value| value.dispersion),
            closure: mean(|value| value.closure),
            ..values[0]
        }
    }

    pub fn max(self, other: Dependence) -> Dependence {
        Dependence {
            dispersion: self.dispersion.max(other.dispersion),
            closure: self.closure.max(other.closure),
            ..self
        }
    }
}

/// Measures the dependence left by any number of partitions of one network.
pub(super) struct Gauge<'a> {
    evidence: &'a Evidence<'a>,
    nodes: &'a [Mass],
    /// The nodes of highest degree.
    hubs: Vec<usize>,
    paths: Paths,
    /// What independent edges would give.
    none: Dependence,
}

impl<'a> Gauge<'a> {
    pub fn new(evidence: &'a Evidence, level: &'a Level<Arcs>) -> Self {
        let volume = |node: usize| level.masses[node].volume();
        let mut hubs: Vec<usize> = (0..level.masses.len()).collect();
        if hubs.len() > HUBS {
            hubs.select_nth_unstable_by(HUBS, |&i, &j| {
                volume(j).total_cmp(&volume(i)).then(i.cmp(&j))
            });
            hubs.truncate(HUBS);
        }
        let typical =
            |all: &[f64]| all.iter().map(|w| w * w).sum::<f64>() / all.iter().sum::<f64>();
        let (link, paths) =
            (level.graph.weights().map_or(1.0, typical), Paths::new(evidence, level));
        let two_mode = matches!(evidence.network.kind, Kind::TwoMode { .. });
        let square_error = two_mode.then(|| paths.error / link);
        let none = Dependence { link, square_error, ..Dependence::NONE };
        Gauge { evidence, nodes: &level.masses, hubs, paths, none }
    }

    /// `counts` are those of the evidence. With two modes, no community may span both sides.
    pub fn measure(&self, partition: &Partition, counts: &[BlockCounts]) -> Dependence {
        let mut masses = vec![Mass::default(); partition.k()];
        for (&mass, &label) in self.nodes.iter().zip(partition.labels()) {
            masses[label as usize] = masses[label as usize] + mass;
        }
        let closure = self.paths.excess(partition, counts, &masses) / self.none.link;
        let (mut observed, mut expected) = (0.0, 0.0);
        for (view, counts) in counts.iter().enumerate() {
            let sums = scatter(counts, |block| self.pairs(view, block, &masses).density());
            (observed, expected) = (observed + sums.0, expected + sums.1);
        }
        // Where less than one edge is left to chance, there is nothing to measure.
        if expected < 1.0 {
            return Dependence { closure, ..self.none };
        }
        // No node may add more than 1, or one that knows everybody would hide every community.
        let mut into = Tally::new(partition.k());
        for &hub in &self.hubs {
            let views = self.evidence.network.views.iter().zip(counts);
            let own = views
                .map(|(view, counts)| own_scatter(&view.arcs, hub, partition, counts, &mut into));
            observed -= (own.sum::<f64>() - expected).max(0.0);
        }
        Dependence { dispersion: observed.max(0.0) / expected, closure, ..self.none }
    }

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
fn scatter(counts: &BlockCounts, density: impl Fn(&Block) -> f64) -> (f64, f64) {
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

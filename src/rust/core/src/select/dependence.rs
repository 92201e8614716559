//! Two measures of how far edges are from independent, given the communities.

use crate::blockmodel::BlockCounts;
use crate::multilevel::assortative::Pairs;
use crate::multilevel::Mass;
use crate::partition::Members;
use crate::tally::Tally;
use crate::{Graph, Partition, Seed};
use rand::Rng;
use std::cmp::Reverse;

/// How many pairs of edges that share a node are looked at.
const WEDGES: usize = 16_384;
/// How many nodes, by falling degree, are checked for deciding the dispersion by themselves.
const HUBS: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dependence {
    /// How far nodes' edge counts into each community stray from the model's, over what
    /// independent edges would give. It is the paper's jackknife, centred on the degrees.
    pub dispersion: f64,
    /// How much likelier two neighbours of a node are to be joined than the model expects.
    pub closure: f64,
}

impl Dependence {
    pub const NONE: Dependence = Dependence { dispersion: 1.0, closure: 0.0 };

    pub fn mean(values: &[Dependence]) -> Dependence {
        let mean = |part: fn(&Dependence) -> f64| {
            values.iter().map(part).sum::<f64>() / values.len() as f64
        };
        Dependence {
            dispersion: mean(|value| value.dispersion),
            closure: mean(|value| value.closure),
        }
    }

    pub fn max(self, other: Dependence) -> Dependence {
        Dependence {
            dispersion: self.dispersion.max(other.dispersion),
            closure: self.closure.max(other.closure),
        }
    }
}

/// Two neighbours of one node. `weight` is its share of the sample.
struct Wedge {
    ends: [u32; 2],
    /// Half the product of their degrees.
    exposure: f32,
    weight: f32,
}

/// Measures the dependence left by any number of partitions of one graph.
pub(super) struct Gauge<'a> {
    graph: &'a Graph<'a>,
    nodes: &'a [Mass],
    /// The nodes of highest degree.
    hubs: Vec<usize>,
    wedges: Vec<Wedge>,
    /// The share of the wedges whose ends are joined.
    closed: f64,
}

impl<'a> Gauge<'a> {
    /// Evenly spaced nodes each give all their wedges, or a sample if they have many. The sample
    /// belongs to the graph and not to the search, so it takes no seed.
    pub fn new(graph: &'a Graph<'a>, nodes: &'a [Mass]) -> Self {
        let centres: Vec<usize> =
            (0..graph.nodes()).filter(|&node| graph.degree(node) > 1).collect();
        let count = centres.len().min(WEDGES);
        let (mut generator, mut wedges, mut closed) = (Seed(0).generator(), Vec::new(), 0.0);
        for index in 0..count {
            let list = graph.neighbours(centres[index * centres.len() / count]);
            let (pairs, quota) = (list.len() * (list.len() - 1) / 2, WEDGES.div_ceil(count));
            let weight = ((count * pairs.min(quota)) as f32).recip();
            let mut add = |first: usize, second: usize| {
                let ends = [list[first], list[second]];
                let [i, j] = ends.map(|end| graph.neighbours(end as usize));
                let (shorter, other) = if i.len() < j.len() { (i, ends[1]) } else { (j, ends[0]) };
                closed += f64::from(weight * f32::from(shorter.binary_search(&other).is_ok()));
                wedges.push(Wedge { ends, exposure: (i.len() * j.len()) as f32 / 2.0, weight });
            };
            if pairs <= quota {
                (0..list.len()).for_each(|first| (0..first).for_each(|second| add(first, second)));
            } else {
                for _ in 0..quota {
                    let first = generator.random_range(0..list.len());
                    add(first, (first + generator.random_range(1..list.len())) % list.len());
                }
            }
        }
        let mut hubs = centres;
        if hubs.len() > HUBS {
            hubs.select_nth_unstable_by_key(HUBS, |&node| (Reverse(graph.degree(node)), node));
            hubs.truncate(HUBS);
        }
        Gauge { graph, nodes, hubs, wedges, closed }
    }

    pub fn measure(&self, partition: &Partition, counts: &BlockCounts) -> Dependence {
        let mut masses = vec![Mass::default(); partition.k()];
        for (&mass, &label) in self.nodes.iter().zip(partition.labels()) {
            masses[label as usize] = masses[label as usize] + mass;
        }
        let pairs: Vec<Pairs> = (counts.blocks.iter())
            .map(|block| {
                let [a, b] = [block.a, block.b].map(|community| &masses[community as usize]);
                match block.is_inner() {
                    true => Pairs::inside(&a.linked(block.edges())),
                    false => Pairs::between(a, b, block.edges()),
                }
            })
            .collect();
        let closure = self.closed - self.expected(partition, counts, &pairs);
        let (observed, expected) = scatter(counts, &pairs);
        // Where less than one edge is left to chance, there is nothing to measure.
        if expected < 1.0 {
            return Dependence { dispersion: 1.0, closure };
        }
        // No node may add more than 1, or one that knows everybody would hide every community.
        let excess = self.hub_scatters(partition, counts).map(|own| (own - expected).max(0.0));
        Dependence { dispersion: (observed - excess.sum::<f64>()).max(0.0) / expected, closure }
    }

    /// Each hub's part in the observed [`scatter`].
    fn hub_scatters<'b>(
        &'b self,
        partition: &'b Partition,
        counts: &'b BlockCounts,
    ) -> impl Iterator<Item = f64> + 'b {
        let mut into = Tally::new(partition.k());
        self.hubs.iter().map(move |&hub| {
            let (a, labels) = (partition.labels()[hub], partition.labels());
            let row = &counts.blocks[counts.blocks.partition_point(|block| block.a < a)..];
            let row = &row[..row.partition_point(|block| block.a == a)];
            let share = self.graph.degree(hub) as f64
                / row.iter().map(|block| f64::from(block.ends)).sum::<f64>();
            into.add(self.graph.neighbours(hub).iter().map(|&to| (labels[to as usize], 1.0)));
            let residuals =
                row.iter().map(|block| into.get(block.b) - share * f64::from(block.ends));
            let sum = residuals.map(|residual| residual * residual).sum();
            into.drain(|_, _| ());
            sum
        })
    }

    /// The share of the wedges that the full DCBM would close.
    fn expected(&self, partition: &Partition, counts: &BlockCounts, pairs: &[Pairs]) -> f64 {
        let labels = partition.labels();
        let firsts = self.wedges.iter().map(|wedge| labels[wedge.ends[0] as usize]);
        let wedges = Members::new(&firsts.collect::<Vec<_>>(), partition.k());
        let (mut rates, mut sum, mut first) = (vec![0.0; partition.k()], 0.0, 0);
        for row in counts.blocks.chunk_by(|x, y| x.a == y.a) {
            for (block, pairs) in row.iter().zip(&pairs[first..]) {
                rates[block.b as usize] = pairs.edges / pairs.exposure;
            }
            for wedge in wedges.of(row[0].a as usize).iter().map(|&at| &self.wedges[at as usize]) {
                let rate: f64 = rates[labels[wedge.ends[1] as usize] as usize];
                sum += f64::from(wedge.weight) * (rate * f64::from(wedge.exposure)).min(1.0);
            }
            row.iter().for_each(|block| rates[block.b as usize] = 0.0);
            first += row.len();
        }
        sum
    }
}

/// Node l of community a expects `degree(l) x share_ab` edges into b. This is the sum of the squared
/// residuals, and what independent edges would give. The second allows for dense blocks, and for
/// the shares and degrees having been fitted.
fn scatter(counts: &BlockCounts, pairs: &[Pairs]) -> (f64, f64) {
    let (volumes, degree_squares) = (counts.volumes(), counts.degree_squares());
    let (mut observed, mut expected, mut first) = (0.0, 0.0, 0);
    for row in counts.blocks.chunk_by(|x, y| x.a == y.a) {
        let (volume, squares) = (volumes[row[0].a as usize], degree_squares[row[0].a as usize]);
        let (mut direct, mut total, mut concentration) = (0.0, 0.0, 0.0);
        for (block, pairs) in row.iter().zip(&pairs[first..]) {
            let share = f64::from(block.ends) / volume;
            let variance = f64::from(block.ends) * (1.0 - pairs.density()).max(0.0);
            observed +=
                block.squares as f64 + share * (share * squares - 2.0 * block.by_degree as f64);
            direct += variance * (1.0 - 2.0 * share);
            total += variance;
            concentration += share * share;
        }
        expected += (direct + total * concentration) * (1.0 - squares / (volume * volume));
        first += row.len();
    }
    (observed, expected)
}

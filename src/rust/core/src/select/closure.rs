//! How much likelier the ends of a short path are to be joined than a blockmodel expects. The path
//! has two edges, or three in a two-mode network, which has no triangles.

use crate::blockmodel::BlockCounts;
use crate::evidence::Evidence;
use crate::graph::{Arcs, Links};
use crate::multilevel::{Level, Mass};
use crate::network::Kind;
use crate::partition::Members;
use crate::random::Generator;
use crate::{Partition, Seed};
use rand::Rng;

/// How many paths are looked at.
const PATHS: usize = 16_384;

struct Path {
    ends: [u32; 2],
    /// In proportion to the product of their degrees.
    exposure: f32,
    /// Its share of the sample.
    share: f32,
}

pub(super) struct Paths {
    paths: Vec<Path>,
    /// The mean weight between their ends.
    closed: f64,
    /// Its standard error, at most.
    pub error: f64,
    /// The most weight that two nodes can have between them.
    ceiling: f64,
    /// What an arc of the counts weighs in the level.
    share: f64,
}

impl Paths {
    /// Evenly spaced nodes each give all their pairs of neighbours, or a sample if they have many,
    /// in proportion to their weights. The sample belongs to the graph and not to the search, so it
    /// takes no seed.
    pub fn new(evidence: &Evidence, level: &Level<Arcs>) -> Self {
        let (graph, kind) = (&level.graph, evidence.network.kind);
        let centres: Vec<usize> =
            (0..graph.nodes()).filter(|&node| graph.graph.degree(node) > 1).collect();
        let count = centres.len().min(PATHS);
        let (mut generator, mut paths, mut closed) = (Seed(0).generator(), Vec::new(), 0.0);
        let mut squares = 0.0;
        for index in 0..count {
            let centre = centres[index * centres.len() / count];
            let list: Vec<(u32, f64)> = graph.links(centre).collect();
            let picks = pick_pairs(list.len(), PATHS.div_ceil(count), &mut generator);
            let weight = |&[first, second]: &[usize; 2]| list[first].1 * list[second].1;
            let total = count as f64 * picks.iter().map(weight).sum::<f64>();
            for pick in &picks {
                let (mut ends, mut share) = (pick.map(|at| list[at].0), weight(pick) / total);
                if matches!(kind, Kind::TwoMode { .. }) {
                    let Some(step) = step_on(level, ends[1], centre, &mut generator) else {
                        continue;
                    };
                    (ends[1], share) = (step.0, share * step.1);
                }
                let [i, j] = ends.map(|end| &level.masses[end as usize]);
                let (shorter, other) = if i.volume() < j.volume() { (0, 1) } else { (1, 0) };
                let part = share * graph.weight(ends[shorter] as usize, ends[other]);
                (closed, squares) = (closed + part, squares + part * part);
                let exposure = i.degrees.across(&j.degrees) as f32;
                paths.push(Path { ends, exposure, share: share as f32 });
            }
        }
        let directions = if kind == Kind::Directed { 2.0 } else { 1.0 };
        let share = evidence.share;
        Paths {
            paths,
            closed,
            error: f64::sqrt(squares),
            ceiling: directions * share * evidence.ceiling,
            share,
        }
    }

    /// The weight between the ends, less what the full DCBM expects there.
    pub fn excess(&self, partition: &Partition, counts: &[BlockCounts], masses: &[Mass]) -> f64 {
        let labels = partition.labels();
        let firsts = self.paths.iter().map(|path| labels[path.ends[0] as usize]);
        let paths = Members::new(&firsts.collect::<Vec<_>>(), partition.k());
        let (mut weights, mut expected) = (vec![0.0; partition.k()], 0.0);
        for a in (0..partition.k()).filter(|&a| !paths.of(a).is_empty()) {
            let row = || counts.iter().flat_map(|counts| counts.row(a as u32));
            row().for_each(|block| weights[block.b as usize] += self.share * block.ends);
            for path in paths.of(a).iter().map(|&at| &self.paths[at as usize]) {
                let b = labels[path.ends[1] as usize] as usize;
                let exposure = match a == b {
                    true => 2.0 * masses[a].degrees.over_pairs(),
                    false => masses[a].degrees.across(&masses[b].degrees),
                };
                let rate = if weights[b] > 0.0 { weights[b] / exposure } else { 0.0 };
                expected +=
                    f64::from(path.share) * (rate * f64::from(path.exposure)).min(self.ceiling);
            }
            row().for_each(|block| weights[block.b as usize] = 0.0);
        }
        self.closed - expected
    }
}

/// Every pair of positions below `len`, or `quota` random ones if there are more.
fn pick_pairs(len: usize, quota: usize, generator: &mut Generator) -> Vec<[usize; 2]> {
    if len * (len - 1) / 2 <= quota {
        return (0..len).flat_map(|first| (0..first).map(move |second| [first, second])).collect();
    }
    let draw = |_| {
        let first = generator.random_range(0..len);
        [first, (first + generator.random_range(1..len)) % len]
    };
    (0..quota).map(draw).collect()
}

/// A random neighbour of `node` other than `before`, and its weight over the node's mean.
fn step_on(
    level: &Level<Arcs>,
    node: u32,
    before: usize,
    generator: &mut Generator,
) -> Option<(u32, f64)> {
    let list = level.graph.graph.neighbours(node as usize);
    let back = list.binary_search(&(before as u32)).ok().filter(|_| list.len() > 1)?;
    let next = list[(back + generator.random_range(1..list.len())) % list.len()];
    let mean = level.masses[node as usize].volume() / list.len() as f64;
    Some((next, level.graph.weight(node as usize, next) / mean))
}

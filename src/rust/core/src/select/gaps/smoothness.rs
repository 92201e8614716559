//! Whether the nodes near a boundary already lean to its other side.
//!
//! Take an edge across the boundary, and walk from its end into that end's community. In a
//! blockmodel the walk reaches a node like any other. In a continuum that node lies near the
//! boundary too, and more of its edges cross. Walks of one step say most, but a lattice can hide
//! from them, and not from two. The end itself leans more still, but also where edges are merely
//! correlated, so it is heard only at a wide boundary.

use crate::graph::{Arcs, Links, Outward};
use crate::tally::Tally;
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};
use rand::Rng;
use rayon::prelude::*;
use std::ops::Add;

/// Sums over a sample of boundary edges, for walks of no step, of one and of two.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Lean {
    /// The share of their weight that the nodes reached send across, less the usual share.
    excess: [f64; 3],
    /// The sum of each edge's squared excess.
    variance: [f64; 3],
    /// The usual share that stays at home, or that crosses if that is larger.
    room: f64,
}

impl Add for Lean {
    type Output = Lean;

    fn add(self, other: Lean) -> Lean {
        Lean {
            excess: [0, 1, 2].map(|at| self.excess[at] + other.excess[at]),
            variance: [0, 1, 2].map(|at| self.variance[at] + other.variance[at]),
            room: self.room + other.room,
        }
    }
}

impl Lean {
    /// The lean after one step, as a share of the room.
    pub fn size(&self) -> f64 {
        self.excess[1] / self.room.max(f64::MIN_POSITIVE)
    }

    /// From 0, for no sure lean, to 1.
    pub fn smoothness(&self, wide: bool) -> f64 {
        let of = |steps: usize| {
            let sure = self.excess[steps] - TUNING.doubt * self.variance[steps].sqrt();
            if sure > 0.0 {
                sure / (TUNING.smooth[steps] * self.room)
            } else {
                0.0
            }
        };
        (usize::from(!wide)..3).map(of).fold(0.0, f64::max).min(1.0)
    }
}

/// What one community's nodes do at the boundaries of its module.
struct Rim {
    /// A sample of the links that leave the module: the near end, the far module and the weight.
    leaving: Vec<(u32, u32, f64)>,
    /// By module, the share of its weight that a node sends there, if a walk has reached it.
    usual: Vec<(u32, f64)>,
}

impl Rim {
    fn usual(&self, module: u32) -> f64 {
        self.usual.binary_search_by_key(&module, |entry| entry.0).map_or(0.0, |at| self.usual[at].1)
    }
}

/// The lean of each community at the boundaries of its module, which is a group of communities.
pub(super) fn leans(
    graph: &Arcs,
    communities: &Partition,
    modules: &Partition,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Vec<Lean>> {
    let (members, all) = (communities.members(), || (0..communities.k()).into_par_iter());
    let quota = (TUNING.boundary_edges[0] / communities.k()).max(TUNING.boundary_edges[1]);
    let (modules, strengths, count) = (modules.labels(), graph.strengths(), modules.k());
    let mut walker = Walker { graph, communities, modules, strengths, rims: Vec::new() };
    let rim = |all: &mut _, a| monitor.check().map(|()| walker.rim(members.of(a), quota, all));
    let rims = all().map_init(|| Tally::new(count), rim).collect::<Result<_>>()?;
    walker.rims = rims;
    let lean = |a: usize| {
        monitor.check()?;
        let (rim, mut generator) = (&walker.rims[a], seed.child(a).generator());
        let at_edge = |&(end, far, weight): &(u32, u32, f64)| {
            let own = walker.lean(end, weight, far).map_or(0.0, |(lean, step)| lean - step);
            let [one, two] = walker.walks(end, far, &mut generator);
            let excess = [own, one, two].map(|mean| weight * mean);
            let room = weight * rim.usual(modules[end as usize]).max(rim.usual(far));
            Lean { excess, variance: excess.map(|x| x * x), room }
        };
        Ok(rim.leaving.iter().map(at_edge).fold(Lean::default(), Add::add))
    };
    all().map(lean).collect()
}

struct Walker<'a> {
    graph: &'a Arcs<'a>,
    communities: &'a Partition,
    modules: &'a [u32],
    strengths: Vec<f64>,
    rims: Vec<Rim>,
}

impl Walker<'_> {
    fn rim(&self, nodes: &[u32], quota: usize, all: &mut Tally) -> Rim {
        let (module, mut leaving, mut inner) = (self.modules[nodes[0] as usize], Vec::new(), 0.0);
        let (mut outward, mut at_home) = (Outward::default(), 0.0);
        for (position, &node) in nodes.iter().enumerate() {
            self.graph.prefetch_ahead(&nodes[position..], 4);
            let [kept, _] = outward.add(self.graph, node as usize, self.modules, module);
            let ([home, scale], first) = (self.arrivals(node as usize, kept), leaving.len());
            leaving.extend(outward.take().map(|(far, weight)| (node, far, weight)));
            if scale > 0.0 {
                all.add(leaving[first..].iter().map(|&(_, far, weight)| (far, weight * scale)));
            }
            (inner, at_home) = (inner + home, at_home + kept * scale);
        }
        all.add((at_home > 0.0).then_some((module, at_home)).into_iter());
        let mut usual = Vec::new();
        all.drain(|far, sum| usual.push((far, sum / inner)));
        usual.sort_unstable_by_key(|entry| entry.0);
        let count = leaving.len().min(quota);
        Rim { leaving: (0..count).map(|at| leaving[at * leaving.len() / count]).collect(), usual }
    }

    /// A walk arrives by a link at home, and looks at the others. This is the weight of such links,
    /// and the sum of each over those others.
    fn arrivals(&self, node: usize, kept: f64) -> [f64; 2] {
        let (strength, module) = (self.strengths[node], self.modules[node]);
        if !self.graph.is_weighted() {
            return if strength > 1.0 { [kept, kept / (strength - 1.0)] } else { [0.0; 2] };
        }
        let links = self.graph.links(node);
        let home =
            links.filter(|link| self.modules[link.0 as usize] == module && link.1 < strength);
        home.fold([0.0; 2], |[home, scale], (_, w)| [home + w, scale + w / (strength - w)])
    }

    /// The share of its other weight that a node sends to the module `far`, less the usual one, if
    /// it was reached by a link of weight `by`; and that link as such a share.
    fn lean(&self, node: u32, by: f64, far: u32) -> Option<(f64, f64)> {
        let (node, others) = (node as usize, self.strengths[node as usize] - by);
        let usual = self.rims[self.communities.label(node)].usual(far);
        let sent = self.graph.weight_into(node, self.modules, far);
        (others > 0.0).then(|| (sent / others - usual, by / others))
    }

    /// The mean lean of the nodes that walks from `start` reach in one step, and in two.
    fn walks(&self, start: u32, far: u32, generator: &mut impl Rng) -> [f64; 2] {
        let (mut sums, mut weights, mut walks) = ([0.0; 2], [f64::MIN_POSITIVE; 2], 0);
        // Most tries succeed, but from some nodes nearly no edge stays at home.
        for _ in 0..TUNING.boundary_walks * TUNING.boundary_walks {
            let (mut at, mut weight) = (start, 1.0);
            for length in 0..2 {
                let Some((to, by)) = self.step(at, generator).filter(|step| step.0 != start) else {
                    break;
                };
                let Some((lean, _)) = self.lean(to, by, far) else { break };
                (at, weight) = (to, weight * by);
                sums[length] += weight * lean;
                weights[length] += weight;
                walks += 1 - length;
            }
            if walks == TUNING.boundary_walks {
                break;
            }
        }
        [0, 1].map(|length| sums[length] / weights[length])
    }

    /// A random link of a node, if it stays in the module.
    fn step(&self, from: u32, generator: &mut impl Rng) -> Option<(u32, f64)> {
        let (targets, weights) = self.graph.list(from as usize);
        let at = generator.random_range(0..targets.len());
        let stays = self.modules[targets[at] as usize] == self.modules[from as usize];
        stays.then(|| (targets[at], weights.map_or(1.0, |all| all[at])))
    }
}

//! Whether the nodes near a boundary already lean to its other side.
//!
//! Take an edge across the boundary, and walk from its end into that end's community. In a
//! blockmodel the walk reaches a node like any other. In a continuum that node lies near the
//! boundary too, and more of its edges cross. Walks of one step say most, but a lattice can hide
//! from them, and not from two. The end itself leans more still, but also where edges are merely
//! correlated, so it is heard only at a wide boundary.

use super::rim::{Layout, Rim};
use crate::graph::{Arcs, Links};
use crate::{Monitor, Partition, Result, Seed};
use rand::Rng;
use rayon::prelude::*;
use std::cell::Cell;
use std::ops::Add;

/// The boundary edges that are looked at: in all, and at least for each community.
const EDGES: [usize; 2] = [2048, 6];
/// The walks from each edge's end.
const WALKS: usize = 8;
/// A boundary is wholly smooth if the nodes so reached send more across than usual, by this share of
/// what they keep at home: after no step, one and two. Correlated edges stay below the last two.
const SMOOTH: [f64; 3] = [0.005, 0.008, 0.025];
/// The standard errors that are first taken off the lean.
const DOUBT: f64 = 1.75;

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
            let (excess, doubt) = (self.excess[steps], DOUBT.powi(2) * self.variance[steps]);
            match excess * excess.abs() > doubt {
                true => (excess - doubt.sqrt()) / (SMOOTH[steps] * self.room),
                false => 0.0,
            }
        };
        (usize::from(!wide)..3).map(of).fold(0.0, f64::max).min(1.0)
    }
}

/// The lean at the boundaries of each module, which is a group of `communities`.
pub(super) fn leans(
    graph: &Arcs,
    communities: &Partition,
    modules: &Partition,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Vec<Lean>> {
    let quota = (EDGES[0] / communities.k()).max(EDGES[1]);
    let layout = Layout::new(graph, communities, modules);
    let lean = |rim: &mut Rim, module: usize| {
        monitor.check()?;
        rim.read(&layout, module);
        let mut sum = Lean::default();
        for &community in layout.communities_of(module) {
            let mut generator = seed.child(community as usize).generator();
            for (end, far, weight) in rim.sample(&layout, community, quota) {
                let known = Cell::new((u32::MAX, 0.0));
                let walker = Walker { layout: &layout, rim, far, known };
                let own = walker.lean(end, weight).map_or(0.0, |(lean, step)| lean - step);
                let [one, two] = walker.walks(end, &mut generator);
                let excess = [own, one, two].map(|mean| weight * mean);
                let usual = |module: u32| rim.usual(&layout, end, module);
                let room = weight * usual(module as u32).max(usual(far));
                sum = sum + Lean { excess, variance: excess.map(|x| x * x), room };
            }
        }
        Ok(sum)
    };
    let least = (modules.k() / 64).max(1);
    (0..modules.k())
        .into_par_iter()
        .with_min_len(least)
        .map_init(|| Rim::new(&layout), lean)
        .collect()
}

/// Walks inside one module, and asks what the nodes reached send to the module `far`.
struct Walker<'a> {
    layout: &'a Layout<'a>,
    rim: &'a Rim,
    far: u32,
    /// The last community met, and the usual share that it sends there.
    known: Cell<(u32, f64)>,
}

impl Walker<'_> {
    /// The share of its other weight that a node sends there, less the usual one, if it was reached
    /// by a link of weight `by`; and that link as such a share.
    #[inline(always)]
    fn lean(&self, node: u32, by: f64) -> Option<(f64, f64)> {
        let [sent, strength] = self.rim.sent(self.layout, node, self.far);
        let community = self.layout.community(node);
        if self.known.get().0 != community {
            self.known.set((community, self.rim.usual(self.layout, node, self.far)));
        }
        let (others, usual) = (strength - by, self.known.get().1);
        (others > 0.0).then(|| (sent / others - usual, by / others))
    }

    /// The mean lean of the nodes that walks from `start` reach in one step, and in two.
    fn walks(&self, start: u32, generator: &mut impl Rng) -> [f64; 2] {
        let (mut sums, mut weights, mut walks) = ([0.0; 2], [f64::MIN_POSITIVE; 2], 0);
        // Most tries succeed, but from some nodes nearly no edge stays at home.
        for _ in 0..WALKS * WALKS {
            let (mut at, mut weight) = (start, 1.0);
            for length in 0..2 {
                let Some((to, by)) = self.step(at, generator).filter(|step| step.0 != start) else {
                    break;
                };
                let Some((lean, _)) = self.lean(to, by) else { break };
                (at, weight) = (to, weight * by);
                sums[length] += weight * lean;
                weights[length] += weight;
                walks += 1 - length;
            }
            if walks == WALKS {
                break;
            }
        }
        [0, 1].map(|length| sums[length] / weights[length])
    }

    /// A random link of a node, if it stays in the module.
    #[inline(always)]
    fn step(&self, from: u32, generator: &mut impl Rng) -> Option<(u32, f64)> {
        let (Layout { graph, modules, .. }, from) = (self.layout, from as usize);
        let (targets, weights) = graph.list(from);
        let at = generator.random_range(0..targets.len());
        let stays = modules[targets[at] as usize] == modules[from];
        stays.then(|| (targets[at], weights.map_or(1.0, |all| all[at])))
    }
}

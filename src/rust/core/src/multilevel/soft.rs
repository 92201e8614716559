//! Soft moves: each node holds a few likely communities, with their probabilities.
//!
//! Hard moves freeze once no single node gains. Doubtful nodes that pass on their doubt keep the
//! boundaries fluid, which finds weak communities and labels more nodes rightly.

use super::assortative::{outer_rate, Pairs};
use super::level::Level;
use super::schedule::Schedule;
use crate::buffer::scattered;
use crate::graph::Links;
use crate::tally::Tally;
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};

const KEPT: usize = TUNING.soft_communities;

/// The likeliest communities first; unused places have probability 0.
#[derive(Debug, Clone, Copy, Default)]
struct Belief {
    communities: [u32; KEPT],
    probabilities: [f32; KEPT],
}

impl Belief {
    fn entries(&self) -> impl Iterator<Item = (u32, f32)> + '_ {
        self.communities.into_iter().zip(self.probabilities).take_while(|entry| entry.1 > 0.0)
    }

    fn of(&self, community: u32) -> f32 {
        (0..KEPT)
            .map(|i| if self.communities[i] == community { self.probabilities[i] } else { 0.0 })
            .sum()
    }
}

#[derive(Debug, Clone, Copy)]
struct Community {
    /// The inner rate over the outer one, less 1.
    contrast: f32,
    /// The inner rate less the outer one.
    excess: f32,
    log_size: f32,
    /// What its nodes send, and what they receive.
    volumes: [f64; 2],
}

struct Field<'a, G> {
    level: &'a Level<G>,
    beliefs: Vec<Belief>,
    /// For each belief, the log-odds that a link to its node adds for each of its communities.
    evidence: Vec<Belief>,
    communities: Vec<Community>,
}

/// Each node's likeliest community after a few sweeps of soft moves from `start`.
pub fn soften<G: Links>(
    level: &Level<G>,
    start: &Partition,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    soften_part(level, start, |_| true, seed, monitor)
}

/// The same, but only the nodes that are `free` may move.
pub(super) fn soften_part<G: Links>(
    level: &Level<G>,
    start: &Partition,
    free: impl Fn(usize) -> bool,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let certain = |&label: &u32| Belief {
        communities: [label; KEPT],
        probabilities: std::array::from_fn(|i| f32::from(i == 0)),
    };
    let [beliefs, evidence] = [(); 2].map(|_| scattered(start.labels().iter().map(certain)));
    let mut field = Field { level, beliefs, evidence, communities: Vec::new() };
    let mut schedule = Schedule::new(&level.graph, start.k(), seed);
    schedule.retain(free);
    let mut moved = usize::MAX;
    for _ in 0..TUNING.soft_sweeps {
        if moved > start.nodes() / TUNING.soft_patience[0] {
            field.estimate(start.k());
            moved = 0;
        }
        let mut changed = 0;
        schedule.sweep(
            &level.graph,
            &mut field,
            monitor,
            |field, node, tally| field.update(node, tally),
            |field, node, belief, _, stale| {
                moved += usize::from(belief.communities[0] != field.beliefs[node].communities[0]);
                changed += 1;
                field.adopt(node, belief);
                level.graph.links(node).for_each(|(to, _)| stale[to as usize] = true);
            },
        )?;
        if changed <= start.nodes() / TUNING.soft_patience[1] {
            break;
        }
    }
    Ok(Partition::from_labels(field.labels()))
}

impl<G: Links> Field<'_, G> {
    fn labels(&self) -> Vec<u32> {
        self.beliefs.iter().map(|belief| belief.communities[0]).collect()
    }

    /// Takes the rates from the likeliest labels.
    fn estimate(&mut self, k: usize) {
        let masses = self.level.pool_labels(&self.labels(), k);
        let outer = outer_rate(&masses);
        self.communities = (masses.iter())
            .map(|mass| {
                let inside = Pairs::inside(mass);
                let inner = (inside.edges / inside.exposure.max(0.25)).max(outer);
                Community {
                    contrast: (inner / outer - 1.0) as f32,
                    excess: (inner - outer) as f32,
                    log_size: mass.nodes.max(1.0).ln() as f32,
                    volumes: [0.0; 2],
                }
            })
            .collect();
        for node in 0..self.beliefs.len() {
            self.enter(node);
        }
    }

    fn shift_volume(&mut self, node: usize, sign: f64) {
        let degrees = self.level.masses[node].degrees;
        for (community, probability) in self.beliefs[node].entries() {
            let [out, into] = &mut self.communities[community as usize].volumes;
            *out += sign * degrees.out * f64::from(probability);
            *into += sign * degrees.into * f64::from(probability);
        }
    }

    fn enter(&mut self, node: usize) {
        self.shift_volume(node, 1.0);
        let mut evidence = self.beliefs[node];
        for (value, &community) in evidence.probabilities.iter_mut().zip(&evidence.communities) {
            if *value > 0.0 {
                *value = (1.0 + *value * self.communities[community as usize].contrast)
                    .ln()
                    .max(f32::MIN_POSITIVE);
            }
        }
        self.evidence[node] = evidence;
    }

    fn adopt(&mut self, node: usize, belief: Belief) {
        self.shift_volume(node, -1.0);
        self.beliefs[node] = belief;
        self.enter(node);
    }

    /// The node's belief given its neighbours', if that differs from the one it holds.
    #[inline(always)]
    fn update(&self, node: usize, tally: &mut Tally) -> Option<Belief> {
        for (to, weight) in self.level.graph.links(node) {
            tally.add(
                self.evidence[to as usize]
                    .entries()
                    .map(|(c, value)| (c, weight * f64::from(value))),
            );
        }
        let (old, degrees) = (&self.beliefs[node], &self.level.masses[node].degrees);
        let (out, into) = (degrees.out as f32, degrees.into as f32);
        let mut best = [(f32::NEG_INFINITY, 0); KEPT];
        tally.drain(|community, evidence| {
            let Community { excess, log_size, volumes, .. } = self.communities[community as usize];
            let exposure = out * volumes[1] as f32 + into * volumes[0] as f32
                - 2.0 * out * into * old.of(community);
            let mut entry = (evidence as f32 + log_size - excess * exposure, community);
            if entry.0 > best[KEPT - 1].0 {
                for place in &mut best {
                    if entry.0 > place.0 {
                        std::mem::swap(place, &mut entry);
                    }
                }
            }
        });
        let odds =
            best.map(
                |(log, _)| {
                    if log - best[0].0 > TUNING.unlikely {
                        (log - best[0].0).exp()
                    } else {
                        0.0
                    }
                },
            );
        let total: f32 = odds.iter().sum();
        let new = Belief {
            communities: best.map(|entry| entry.1),
            probabilities: odds.map(|odds| odds / total),
        };
        let change: f32 =
            new.entries().map(|(c, probability)| (probability - old.of(c)).max(0.0)).sum();
        (total > 0.0 && (change > TUNING.noticeable || new.communities[0] != old.communities[0]))
            .then_some(new)
    }
}

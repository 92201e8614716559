//! Soft moves: each node holds a few likely communities, with their probabilities.
//!
//! Hard moves freeze once no single node gains. Doubtful nodes that pass on their doubt keep the
//! boundaries fluid, which finds weak communities and labels more nodes rightly.

use super::messages::{Inbox, Message, Messages, KEPT};
use super::schedule::{few, Schedule, Visitor, DUE};
use crate::buffer::scattered;
use crate::graph::Links;
use crate::model::{all_pairs, Aggregate, Pairs};
use crate::{Monitor, Partition, Result, Seed};

const SWEEPS: usize = 10;
/// A node with this share of its links at home is sure until a neighbour changes.
const SURE: f64 = 0.6;
/// Communities this much less likely than the best, in logs, are forgotten.
const UNLIKELY: f32 = -4.0;
/// A smaller change in a node's probabilities does not concern its neighbours. That is reached at
/// the first of these log-odds of its best two communities; and within them, by a change of the second.
const NOTICEABLE: f32 = 0.1;
const NOTICED_ODDS: [f32; 2] = [2.2, 0.3];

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
    /// The evidence of a link to a node that is sure to be here.
    certain: f32,
    /// The inner rate less the outer one.
    excess: f32,
    log_size: f32,
    /// What its nodes send, and what they receive.
    volumes: [f64; 2],
}

struct Field<'a, G> {
    base: &'a Aggregate<G>,
    beliefs: Vec<Belief>,
    /// For each belief, the log-odds that a link to its node adds for each of its communities.
    evidence: Messages,
    communities: Vec<Community>,
    /// The nodes that may move.
    free: Vec<bool>,
    /// How many have changed their likeliest community since the rates were estimated.
    moved: usize,
}

/// Each node's likeliest community after a few sweeps of soft moves from `start`.
pub fn soften<G: Links>(
    base: &Aggregate<G>,
    start: &Partition,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    soften_part(base, start, |_| true, seed, monitor)
}

/// The same, but only the nodes that are `free` may move.
pub(super) fn soften_part<G: Links>(
    base: &Aggregate<G>,
    start: &Partition,
    free: impl Fn(usize) -> bool,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let certain = |&label: &u32| Belief {
        communities: [label; KEPT],
        probabilities: std::array::from_fn(|i| f32::from(i == 0)),
    };
    let beliefs = scattered(start.labels().iter().map(certain));
    let evidence = Messages::new(start.nodes());
    let free = (0..start.nodes()).map(free).collect();
    let mut field = Field { base, beliefs, evidence, communities: Vec::new(), free, moved: 0 };
    let mut schedule = Schedule::new(&base.graph, || Inbox::new(start.k()), seed);
    let kept = field.estimate(start.k());
    schedule.start_with(|node| {
        let (volume, own) = (base.masses[node].volume(), &field.communities[start.label(node)]);
        match kept[node] < SURE * volume {
            true => DUE,
            false => slack(own.certain * (2.0 * kept[node] - volume) as f32),
        }
    });
    for _ in 0..SWEEPS {
        if field.moved > 4 * few(start) {
            field.estimate(start.k());
        }
        let changed = schedule.sweep(&base.graph, &mut field, monitor)?;
        if changed <= few(start) {
            break;
        }
    }
    Ok(Partition::from_labels(field.labels()))
}

/// How far the log-odds of a node's likeliest community over the next must move to be noticed.
fn slack(log_odds: f32) -> f32 {
    (log_odds - NOTICED_ODDS[0]).max(NOTICED_ODDS[1])
}

impl<G: Links> Field<'_, G> {
    fn labels(&self) -> Vec<u32> {
        self.beliefs.iter().map(|belief| belief.communities[0]).collect()
    }

    /// Takes the rates from the likeliest labels, and gives the weight that each node keeps at home.
    fn estimate(&mut self, k: usize) -> Vec<f64> {
        let labels = self.labels();
        let (kept, masses) = self.base.kept(&labels, k);
        let outside = masses.iter().fold(all_pairs(&masses), |rest, one| rest - Pairs::inside(one));
        // It is kept above 0, so that its log is finite.
        let outer = (outside.edges + 0.5) / outside.exposure.max(0.25);
        self.communities = (masses.iter())
            .map(|mass| {
                let inside = Pairs::inside(mass);
                let inner = (inside.edges / inside.exposure.max(0.25)).max(outer);
                Community {
                    contrast: (inner / outer - 1.0) as f32,
                    certain: ((inner / outer).ln() as f32).max(f32::MIN_POSITIVE),
                    excess: (inner - outer) as f32,
                    log_size: mass.nodes.max(1.0).ln() as f32,
                    volumes: [0.0; 2],
                }
            })
            .collect();
        for node in 0..self.beliefs.len() {
            self.shift_volume(node, 1.0);
            self.evidence.set(node, self.evidence_of(&self.beliefs[node]));
        }
        self.moved = 0;
        kept
    }

    fn shift_volume(&mut self, node: usize, sign: f64) {
        let degrees = self.base.masses[node].degrees;
        for (community, probability) in self.beliefs[node].entries() {
            let [out, into] = &mut self.communities[community as usize].volumes;
            *out += sign * degrees.out * f64::from(probability);
            *into += sign * degrees.into * f64::from(probability);
        }
    }

    #[inline(always)]
    fn evidence_of(&self, belief: &Belief) -> Message {
        std::array::from_fn(|at| {
            let community = belief.communities[at];
            let Community { contrast, certain, .. } = self.communities[community as usize];
            let value = match belief.probabilities[at] {
                0.0 => 0.0,
                1.0 => certain,
                probability => (1.0 + probability * contrast).ln().max(f32::MIN_POSITIVE),
            };
            (community, value)
        })
    }

    /// The node's belief given what it has heard, and the log-odds of its first two communities.
    #[inline(always)]
    fn update(&self, node: usize, inbox: &mut Inbox) -> (Belief, f32) {
        let (old, degrees) = (&self.beliefs[node], &self.base.masses[node].degrees);
        let (out, into) = (degrees.out as f32, degrees.into as f32);
        let mut best = [(f32::NEG_INFINITY, 0); KEPT];
        let mut first = 0.0;
        inbox.sums.drain(|community, evidence| {
            first = f32::max(first, evidence as f32);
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
        let odds = best.map(
            |(log, _)| {
                if log - best[0].0 > UNLIKELY {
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
        (new, first.min(best[0].0 - best[1].0))
    }
}

/// Slack is counted in log-odds.
impl<G: Links> Visitor for Field<'_, G> {
    /// A belief, its evidence, and the probability that has shifted.
    type Change = (Belief, Message, f32);
    type Scratch = Inbox;

    #[inline(always)]
    fn propose(&self, node: usize, inbox: &mut Inbox) -> (Option<Self::Change>, f32) {
        let old = &self.beliefs[node];
        if !self.free[node] || self.base.graph.list(node).0.is_empty() {
            return (None, f32::INFINITY);
        }
        self.evidence.hear(&self.base.graph, node, old.communities[0], inbox);
        let (new, log_odds) = self.update(node, inbox);
        let shifted: f32 =
            new.entries().map(|(c, probability)| (probability - old.of(c)).max(0.0)).sum();
        let changes = shifted > NOTICEABLE || new.communities[0] != old.communities[0];
        (changes.then(|| (new, self.evidence_of(&new), shifted)), slack(log_odds))
    }

    #[inline(always)]
    fn apply(&mut self, node: usize, change: Self::Change, _: bool) -> Option<f32> {
        let (belief, evidence, shifted) = change;
        self.moved += usize::from(belief.communities[0] != self.beliefs[node].communities[0]);
        self.shift_volume(node, -1.0);
        self.beliefs[node] = belief;
        self.shift_volume(node, 1.0);
        self.evidence.set(node, evidence);
        Some(shifted * self.communities[belief.communities[0] as usize].certain)
    }
}

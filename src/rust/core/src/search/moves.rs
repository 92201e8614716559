//! Local moves: each node in turn joins the neighbouring community that the objective likes best.

use super::assortative::Assortative;
use super::level::Level;
use super::schedule::{Schedule, Visitor};
use crate::buffer::scattered;
use crate::graph::{Links, Outward};
use crate::tally::Tally;
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};

/// Gains below this are rounding, and could send a node back and forth.
const NEGLIGIBLE: f64 = 1e-9;

pub(super) trait Objective: Sync {
    /// A community is not tried unless `node` has more links to it than this. It has `kept` at home.
    fn fewest_links(&self, node: usize, community: u32, kept: f64) -> f64;

    /// What `node` adds to its own community, to the rest of which it has `links`.
    fn staying(&self, node: usize, community: u32, links: f64) -> f64;

    /// What it would add to another.
    fn joining(&self, node: usize, community: u32, links: f64) -> f64;

    fn transfer(&mut self, node: usize, from: (u32, f64), to: (u32, f64));

    /// About what one more link to a community adds there.
    fn link_worth(&self) -> f64;
}

/// Moves nodes until next to none gains, or for `sweeps` rounds.
pub(super) fn settle<G: Links, O: Objective>(
    graph: &G,
    start: &Partition,
    objective: O,
    sweeps: usize,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let scratch =
        || Scratch { outward: Outward::default(), tally: Tally::new(start.k()), rivals: vec![] };
    let mut schedule = Schedule::new(graph, scratch, seed);
    let mut mover = Mover { graph, objective, labels: scattered(start.labels().iter().copied()) };
    for _ in 0..sweeps {
        if schedule.sweep(graph, &mut mover, monitor)? <= start.minority() / TUNING.patience[1] {
            break;
        }
    }
    Ok(Partition::from_labels(mover.labels))
}

/// Moves the nodes of `level` between the communities of `partition` by likelihood.
pub(super) fn polish<G: Links>(
    level: &Level<G>,
    partition: &Partition,
    price: f64,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let objective = Assortative::new(&level.masses, &level.communities(partition), price);
    settle(&level.graph, partition, objective, TUNING.polishing_sweeps[0], seed, monitor)
}

struct Mover<'a, G, O> {
    graph: &'a G,
    objective: O,
    labels: Vec<u32>,
}

/// A node's links to its own community, and a better community with its links to that.
type Move = (f64, (u32, f64));

struct Scratch {
    outward: Outward,
    tally: Tally,
    /// The communities that are tried: each with the links to it, and the gain.
    rivals: Vec<(u32, f64, f64)>,
}

/// Slack is counted in the weight of links.
impl<G: Links, O: Objective> Visitor for Mover<'_, G, O> {
    type Change = Move;
    type Scratch = Scratch;

    #[inline(always)]
    fn propose(&self, node: usize, scratch: &mut Scratch) -> (Option<Move>, f32) {
        let (Scratch { outward, tally, rivals }, own) = (scratch, self.labels[node]);
        let [kept, away] = outward.add(self.graph, node, &self.labels, own);
        let (fewest, links) = (self.objective.fewest_links(node, own, kept), outward.take());
        let stays = |slack: f64| (None, slack.min(kept).max(0.0) as f32);
        if away <= fewest {
            return stays(fewest - away);
        }
        if rivals.len() < links.len() {
            rivals.resize(2 * links.len(), (0, 0.0, 0.0));
        }
        tally.add(links);
        // No loop that reads at random has a branch, so its reads overlap.
        let (rivals, mut count, mut strongest) = (&mut rivals[..], 0, 0);
        tally.drain(|community, links| {
            (rivals[count].0, rivals[count].1) = (community, links);
            count += usize::from(links > fewest);
            strongest = links.to_bits().max(strongest);
        });
        if count == 0 {
            return stays(fewest - f64::from_bits(strongest));
        }
        let mut most = f64::NEG_INFINITY;
        for (community, links, gain) in &mut rivals[..count] {
            *gain = self.objective.joining(node, *community, *links);
            most = if *gain > most { *gain } else { most };
        }
        let margin = self.objective.staying(node, own, kept) - most;
        if margin >= -NEGLIGIBLE {
            return stays(margin / self.objective.link_worth());
        }
        let best = rivals.iter().find(|rival| rival.2 == most);
        (best.map(|best| (kept, (best.0, best.1))), 0.0)
    }

    /// A dated move meets the communities as they are now, but its links as they were. Few of a
    /// node's neighbours share its batch, and those that do make it due again.
    #[inline(always)]
    fn apply(&mut self, node: usize, (kept, to): Move, dated: bool) -> Option<f32> {
        let (objective, own) = (&mut self.objective, self.labels[node]);
        if dated && objective.joining(node, to.0, to.1) <= objective.staying(node, own, kept) {
            return None;
        }
        objective.transfer(node, (own, kept), to);
        self.labels[node] = to.0;
        Some(1.0)
    }
}

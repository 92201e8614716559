//! The one mover of hard labels: each node in turn joins the community that suits it best.

use super::schedule::{Schedule, Visitor};
use crate::buffer::scattered;
use crate::graph::{Links, Outward};
use crate::model::Objective;
use crate::tally::Tally;
use crate::{Monitor, Partition, Result, Seed};

/// Gains below this are rounding, and could send a node back and forth.
const NEGLIGIBLE: f64 = 1e-9;
/// A node tries the partners of the communities to which it has this share of its most links.
const STRONG: f64 = 0.5;

#[derive(Debug, Clone, Copy, Default)]
pub struct Moves<'a> {
    /// The most visits to a node. Sweeps end sooner once next to none moves.
    pub sweeps: usize,
    /// Whether no community may lose its last node.
    pub keep_k: bool,
    /// Which nodes must stay where they are; none, if it is empty.
    pub pinned: &'a [bool],
}

impl Moves<'static> {
    /// After so many sweeps next to nothing moves.
    pub const FREE: Self = Moves { sweeps: 5, keep_k: false, pinned: &[] };
    /// For partitions that are only on the way to another.
    pub const ROUGH: Self = Moves { sweeps: 3, keep_k: true, pinned: &[] };
}

/// Moves the nodes of `graph` from `start`, which is the partition that `objective` has.
pub fn move_nodes<G: Links, O: Objective>(
    graph: &G,
    start: &Partition,
    objective: &mut O,
    moves: Moves,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Partition> {
    let scratch = || Scratch {
        outward: Outward::default(),
        tally: Tally::new(start.k()),
        rivals: Vec::new(),
        visit: objective.new_visit(),
    };
    let (mut schedule, visit) = (Schedule::new(graph, scratch, seed), objective.new_visit());
    let labels = scattered(start.labels().iter().copied());
    let sizes = if moves.keep_k { start.sizes().to_vec() } else { Vec::new() };
    let mut mover = Mover { graph, objective, labels, sizes, pinned: moves.pinned, visit };
    for _ in 0..moves.sweeps {
        if schedule.sweep(graph, &mut mover, monitor)? <= super::schedule::few(start) {
            break;
        }
    }
    Ok(Partition::from_labels(mover.labels))
}

struct Mover<'a, G, O: Objective> {
    graph: &'a G,
    objective: &'a mut O,
    labels: Vec<u32>,
    /// Empty unless k is kept.
    sizes: Vec<usize>,
    pinned: &'a [bool],
    visit: O::Visit,
}

/// A community, and a node's links to it.
pub(super) type Rival = (u32, f64);

struct Scratch<V> {
    outward: Outward,
    tally: Tally,
    rivals: Vec<Rival>,
    visit: V,
}

/// Adds the partners of the communities to which a node is strongly linked, its `own` among them.
pub(super) fn add_partners(rivals: &mut Vec<Rival>, own: Rival, partners: &[Vec<u32>]) {
    let (count, most) = (rivals.len(), rivals.iter().map(|rival| rival.1).fold(own.1, f64::max));
    for at in 0..=count {
        let (community, links) = if at < count { rivals[at] } else { own };
        if links >= STRONG * most {
            let others = partners[community as usize].iter().filter(|&&other| other != own.0);
            rivals.extend(others.map(|&other| (other, 0.0)));
        }
    }
    rivals.sort_by_key(|rival| rival.0);
    rivals.dedup_by_key(|rival| rival.0);
}

impl<G: Links, O: Objective> Mover<'_, G, O> {
    #[inline(always)]
    fn is_held(&self, node: usize) -> bool {
        self.pinned.get(node) == Some(&true)
            || self.sizes.get(self.labels[node] as usize) == Some(&1)
    }
}

/// Slack is counted in the weight of links.
impl<G: Links, O: Objective> Visitor for Mover<'_, G, O> {
    /// A node's links to its own community, and a better one.
    type Change = (f64, Rival);
    type Scratch = Scratch<O::Visit>;

    #[inline(always)]
    fn propose(&self, node: usize, scratch: &mut Self::Scratch) -> (Option<Self::Change>, f32) {
        if self.is_held(node) {
            return (None, 0.0);
        }
        let (Scratch { outward, tally, rivals, visit }, own) = (scratch, self.labels[node]);
        let ([kept, away], objective) =
            (outward.add(self.graph, node, &self.labels, own), &*self.objective);
        let (fewest, links) = (objective.fewest_links(node, own, kept), outward.take());
        let stays = |slack: f64| (None, slack.min(kept).max(0.0) as f32);
        if away <= fewest && objective.partners().is_empty() {
            return stays(fewest - away);
        }
        if rivals.len() < links.len() {
            rivals.resize(2 * links.len(), (0, 0.0));
        }
        tally.add(links);
        // No loop that reads at random has a branch, so its reads overlap.
        let (slots, mut count, mut strongest) = (&mut rivals[..], 0, 0);
        tally.drain(|community, links| {
            slots[count] = (community, links);
            count += usize::from(links > fewest);
            strongest = links.to_bits().max(strongest);
        });
        if count > O::MOST_RIVALS {
            let promise = |rival: &Rival| objective.promise(rival.0, rival.1);
            slots[..count]
                .select_nth_unstable_by(O::MOST_RIVALS, |x, y| promise(y).total_cmp(&promise(x)));
            count = O::MOST_RIVALS;
        }
        if !objective.partners().is_empty() {
            rivals.truncate(count);
            add_partners(rivals, (own, kept), objective.partners());
            count = rivals.len();
        }
        if count == 0 {
            return stays(fewest - f64::from_bits(strongest));
        }
        objective.visit(visit, node, &self.labels, kept);
        let (mut least, mut best) = (f64::INFINITY, 0);
        for (at, &(community, links)) in rivals[..count].iter().enumerate() {
            let delta = objective.move_delta(visit, community, links);
            (least, best) = if delta < least { (delta, at) } else { (least, best) };
        }
        match least < -NEGLIGIBLE {
            true => (Some((kept, rivals[best])), 0.0),
            false => stays(least / objective.link_worth()),
        }
    }

    /// A dated move meets the communities as they are now, but its links as they were. Few of a
    /// node's neighbours share its batch, and those that do make it due again.
    #[inline(always)]
    fn apply(
        &mut self,
        node: usize,
        (kept, (to, links)): Self::Change,
        dated: bool,
    ) -> Option<f32> {
        self.objective.visit(&mut self.visit, node, &self.labels, kept);
        if dated && (self.is_held(node) || self.objective.move_delta(&self.visit, to, links) >= 0.0)
        {
            return None;
        }
        self.objective.apply(&self.visit, to, links);
        let from = std::mem::replace(&mut self.labels[node], to);
        if !self.sizes.is_empty() {
            self.sizes[from as usize] -= 1;
            self.sizes[to as usize] += 1;
        }
        Some(1.0)
    }
}

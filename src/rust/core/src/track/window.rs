//! A *window* is a run of steps, taken as one network.

use super::steps::Timeline;
use crate::graph::network::{Kind, View};
use crate::graph::partition::Members;
use crate::graph::Arcs;
use crate::prepare::add_repeats;
use crate::{Network, Result};
use std::ops::Range;

/// Windows shrink by at least this factor from one division to the next.
const FINER: usize = 3;
/// Each division costs a pass over all steps, so more of them would make the time outgrow the steps.
const MOST_DIVISIONS: u32 = 6;
/// Windows with a lower mean degree fall into fragments, which are no communities.
pub(super) const LEAST_DEGREE: f64 = 3.0;

/// Ways to divide so many steps into windows: from one of all steps down to single ones.
pub(super) fn divisions(steps: usize) -> impl Iterator<Item = Vec<Range<usize>>> {
    let reaches = |factor: &usize| factor.pow(MOST_DIVISIONS - 1) >= steps;
    let factor = (FINER..usize::MAX).find(reaches).expect("a factor");
    let finer = move |&width: &usize| (width > 1).then(|| width.div_ceil(factor));
    std::iter::successors(Some(steps), finer).map(move |width| {
        let count = steps.div_ceil(width);
        let bound = |at: usize| (at as u64 * steps as u64 / count as u64) as usize;
        (0..count).map(|at| bound(at)..bound(at + 1)).collect()
    })
}

pub(super) struct Window {
    /// Those that appear in it.
    pub nodes: Vec<u32>,
    /// Each appearance's place among those.
    pub places: Vec<u32>,
    pub network: Network<'static>,
}

impl Window {
    /// `links` gives those of an appearance, with each far end as its position among `appearances`.
    pub fn new<L: Iterator<Item = (usize, f64)>>(
        timeline: &Timeline,
        kind: Kind,
        appearances: &[u32],
        links: impl Fn(usize) -> L + Sync,
    ) -> Result<Self> {
        let owners = || appearances.iter().map(|&at| timeline.nodes[at as usize]);
        let mut nodes: Vec<u32> = owners().collect();
        nodes.sort();
        nodes.dedup();
        let place = |node: u32| nodes.partition_point(|&other| other < node) as u32;
        let places: Vec<u32> = owners().map(place).collect();
        let members = Members::new(&places, nodes.len());
        let arcs = Arcs::from_lists(nodes.len(), true, |node, list| {
            let own = members.of(node).iter().map(|&at| appearances[at as usize] as usize);
            list.extend(own.flat_map(&links).map(|(to, weight)| (places[to], weight)));
            add_repeats(list);
        })?;
        Ok(Window { nodes, places, network: Network::new(kind, View { arcs, gaps: None }) })
    }
}

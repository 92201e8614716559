//! What the nodes of one module send across its boundaries. A module is read once, and the walks
//! then find all that they ask in the cache.

use crate::graph::partition::Members;
use crate::graph::{Arcs, Links, Outward};
use crate::tally::Tally;
use crate::Partition;

/// Where each node stands among the communities, and each of those among the modules.
pub(super) struct Layout<'a> {
    pub graph: &'a Arcs<'a>,
    pub modules: &'a [u32],
    count: usize,
    nodes: Members,
    communities: Members,
    /// For each node: its community's place in the module, and its own place in that community.
    places: Vec<[u32; 2]>,
}

impl<'a> Layout<'a> {
    pub fn new(graph: &'a Arcs, communities: &Partition, modules: &'a Partition) -> Self {
        let owners = modules.of_pieces(communities);
        let within = owners.positions();
        let places = communities.labels().iter().zip(communities.positions());
        Layout {
            graph,
            modules: modules.labels(),
            count: modules.k(),
            nodes: communities.members(),
            communities: owners.members(),
            places: places.map(|(&community, at)| [within[community as usize], at]).collect(),
        }
    }

    /// The place of a node's community in its module.
    #[inline(always)]
    pub fn community(&self, node: u32) -> u32 {
        self.places[node as usize][0]
    }

    pub fn communities_of(&self, module: usize) -> &[u32] {
        self.communities.of(module)
    }
}

pub(super) struct Rim {
    /// The links that leave the module, node after node.
    leaving: Outward,
    /// For each node: where its links start among those, and its strength. One more ends the last.
    nodes: Vec<(usize, f64)>,
    /// For each community: its first node, and by module the share of its weight that a node sends
    /// there, if a walk has reached it.
    communities: Vec<(usize, Vec<(u32, f64)>)>,
    tally: Tally,
}

impl Rim {
    pub fn new(layout: &Layout) -> Self {
        let (leaving, tally) = (Outward::default(), Tally::new(layout.count));
        Rim { leaving, nodes: Vec::new(), communities: Vec::new(), tally }
    }

    pub fn read(&mut self, layout: &Layout, module: usize) {
        let (graph, modules, own) = (layout.graph, layout.modules, module as u32);
        self.leaving.clear();
        self.nodes.clear();
        self.communities.clear();
        for &community in layout.communities_of(module) {
            let (nodes, first) = (layout.nodes.of(community as usize), self.nodes.len());
            let (mut inner, mut at_home) = (0.0, 0.0);
            for (position, node) in nodes.iter().map(|&node| node as usize).enumerate() {
                graph.prefetch_ahead(&nodes[position..], 8);
                let start = self.leaving.len();
                let [kept, away] = self.leaving.add(graph, node, modules, own);
                let [home, scale] = arrivals(layout, node, kept, kept + away);
                let (far, weights) = self.leaving.get(start..self.leaving.len());
                if scale > 0.0 {
                    self.tally.add(far.iter().zip(weights).map(|(&far, w)| (far, w * scale)));
                }
                self.nodes.push((start, kept + away));
                (inner, at_home) = (inner + home, at_home + kept * scale);
            }
            self.tally.add((at_home > 0.0).then_some((own, at_home)).into_iter());
            let mut usual = Vec::new();
            self.tally.drain(|far, sum| usual.push((far, sum / inner)));
            usual.sort_unstable_by_key(|entry| entry.0);
            self.communities.push((first, usual));
        }
        self.nodes.push((self.leaving.len(), 0.0));
    }

    /// Up to `quota` evenly spaced links that leave from one community: the near end, the far module
    /// and the weight.
    pub fn sample<'a>(
        &'a self,
        layout: &'a Layout,
        community: u32,
        quota: usize,
    ) -> impl Iterator<Item = (u32, u32, f64)> + 'a {
        let members = layout.nodes.of(community as usize);
        let nodes = &self.nodes[self.place(layout, members[0])..][..=members.len()];
        let (start, all) = (nodes[0].0, nodes[members.len()].0 - nodes[0].0);
        (0..all.min(quota)).map(move |at| {
            let link = start + at * all / all.min(quota);
            let (far, weight) = self.leaving.get(link..link + 1);
            (members[nodes.partition_point(|node| node.0 <= link) - 1], far[0], weight[0])
        })
    }

    #[inline(always)]
    fn place(&self, layout: &Layout, node: u32) -> usize {
        let [community, at] = layout.places[node as usize];
        self.communities[community as usize].0 + at as usize
    }

    /// The weight that a node sends to the module `far`, and its strength.
    #[inline(always)]
    pub fn sent(&self, layout: &Layout, node: u32, far: u32) -> [f64; 2] {
        let at = self.place(layout, node);
        let (modules, weights) = self.leaving.get(self.nodes[at].0..self.nodes[at + 1].0);
        let there = modules.iter().map(|&module| u32::from(module == far));
        let sent = match layout.graph.is_weighted() {
            true => there.zip(weights).map(|(there, weight)| f64::from(there) * weight).sum(),
            false => f64::from(there.sum::<u32>()),
        };
        [sent, self.nodes[at].1]
    }

    /// The share that the nodes of this one's community send to `module`.
    #[inline(always)]
    pub fn usual(&self, layout: &Layout, node: u32, module: u32) -> f64 {
        let usual = &self.communities[layout.community(node) as usize].1;
        usual.binary_search_by_key(&module, |entry| entry.0).map_or(0.0, |at| usual[at].1)
    }
}

/// A walk arrives by a link at home, and looks at the others. This is the weight of such links,
/// and the sum of each over those others.
#[inline(always)]
fn arrivals(layout: &Layout, node: usize, kept: f64, strength: f64) -> [f64; 2] {
    let Layout { graph, modules, .. } = *layout;
    if !graph.is_weighted() {
        return if strength > 1.0 { [kept, kept / (strength - 1.0)] } else { [0.0; 2] };
    }
    let links = graph.links(node);
    let home = links.filter(|link| modules[link.0 as usize] == modules[node] && link.1 < strength);
    home.fold([0.0; 2], |[home, scale], (_, w)| [home + w, scale + w / (strength - w)])
}

//! The parts of a network: sets of nodes that next to no edges leave. Each is searched and scored
//! as a network of its own, so that nothing about it depends on the others.

use crate::graph::{linked_groups, runs, Arcs, Components, Links, Weighted};
use crate::model::{Aggregate, Clustering};
use crate::tally::Tally;
use crate::{Layers, Monitor, Partition, Result};
use rayon::prelude::*;
use std::ops::Range;

/// A set of nodes is a network of its own if at most this share of its edge ends leave it.
const LEAK: f64 = 0.01;
/// Trees of up to this many nodes come loose from any sparse random graph. So they are no parts,
/// unless together they hold more than this share of the nodes.
const FRAGMENT_NODES: usize = 4;
const FRAGMENT_SHARE: f64 = 0.02;

/// Grows the parts from any small `pieces`. Each part is connected, but for a few fragments that
/// join the largest.
pub(super) fn parts(
    base: &Aggregate<Arcs>,
    pieces: &Clustering,
    monitor: &Monitor,
) -> Result<Partition> {
    let grown = sealed(pieces, monitor)?;
    if grown.k() == 1 {
        return Ok(grown);
    }
    let graph = &base.graph.graph;
    let connected = Components::within(graph, &grown).partition();
    let parts = sealed(&base.clustering(connected, monitor)?, monitor)?;
    let (sizes, ends) = (parts.sizes(), parts.sums((0..graph.nodes()).map(|i| graph.degree(i))));
    let is_fragment = |part: usize| sizes[part] <= FRAGMENT_NODES && ends[part] < 2 * sizes[part];
    let loose: usize =
        (0..parts.k()).filter(|&part| is_fragment(part)).map(|part| sizes[part]).sum();
    if loose as f64 > FRAGMENT_SHARE * graph.nodes() as f64 {
        return Ok(parts);
    }
    let host =
        (0..parts.k()).max_by_key(|&part| (!is_fragment(part), sizes[part])).expect("a part");
    let hosts = (0..parts.k()).map(|part| if is_fragment(part) { host } else { part });
    Ok(parts.joined(&Partition::new(hosts)))
}

/// Joins parts until each node has an edge in its own, and not only filled gaps.
pub(super) fn anchored(parts: Partition, layers: &Layers) -> Partition {
    let outlet = |node: usize| {
        let views = layers.networks.iter().flat_map(|network| &network.views);
        let neighbours = views.flat_map(|view| view.arcs.graph.neighbours(node));
        let mut others = neighbours.map(|&to| parts.labels()[to as usize]).peekable();
        let (own, first) = (parts.labels()[node], *others.peek()?);
        others.all(|other| other != own).then_some((own, first))
    };
    match parts.k() {
        1 => parts,
        k => parts.joined(&linked_groups(k, (0..parts.nodes()).filter_map(outlet))),
    }
}

/// Joins each piece that leaks to its strongest neighbour, until none leaks.
fn sealed(pieces: &Clustering, monitor: &Monitor) -> Result<Partition> {
    Ok(pieces.partition.joined(&sealed_groups(&pieces.communities, monitor)?))
}

fn sealed_groups(base: &Aggregate<Weighted>, monitor: &Monitor) -> Result<Partition> {
    let mut groups = Partition::singletons(base.masses.len());
    loop {
        let joins = linked_groups(groups.k(), outlets(base, &groups, monitor)?.into_iter());
        if joins.k() == groups.k() {
            return Ok(groups);
        }
        groups = groups.joined(&joins);
        // The graph of more groups can be as large as this one, and is not worth its memory.
        if 4 * groups.k().pow(2) <= base.graph.arcs() {
            let coarse = base.aggregate(&groups, monitor)?;
            return Ok(groups.joined(&sealed_groups(&coarse, monitor)?));
        }
    }
}

/// Each group that leaks, with its strongest neighbour.
fn outlets(
    base: &Aggregate<Weighted>,
    groups: &Partition,
    monitor: &Monitor,
) -> Result<Vec<(u32, u32)>> {
    let (graph, members) = (&base.graph, groups.members());
    let of_run = |run: Range<usize>| {
        let (mut tally, mut found) = (Tally::new(groups.k()), Vec::new());
        let mut coming = members.of_all(run.clone());
        for group in run {
            let mut volume = 0.0;
            for node in members.of(group).iter().map(|&node| node as usize) {
                monitor.check_often()?;
                graph.prefetch_ahead(coming, 4);
                coming = &coming[1..];
                tally.add(graph.links(node).map(|(to, w)| (groups.labels()[to as usize], w)));
                volume += base.masses[node].volume();
            }
            let (mut leaving, mut strongest) = (0.0, (0, 0.0));
            tally.drain(|other, weight| {
                if other as usize != group {
                    leaving += weight;
                    strongest = if weight >= strongest.1 { (other, weight) } else { strongest };
                }
            });
            found.extend((leaving > LEAK * volume).then_some((group as u32, strongest.0)));
        }
        Ok(found)
    };
    let runs = runs(groups.sizes(), graph.arcs()).into_par_iter().with_max_len(1);
    Ok(runs.map(of_run).collect::<Result<Vec<_>>>()?.concat())
}

/// How many components have nodes in a community whose bulk lies in another component, and how many
/// nodes those are.
pub(super) fn strays(components: &Partition, partition: &Partition) -> [usize; 2] {
    if components.k() == 1 {
        return [0; 2];
    }
    let cells = partition.crossed(components);
    let (communities, components) = (partition.of_pieces(&cells), components.of_pieces(&cells));
    let (members, mut stray, mut nodes) = (communities.members(), vec![false; components.k()], 0);
    for own in (0..communities.k()).map(|community| members.of(community)) {
        let host = own.iter().max_by_key(|&&cell| cells.sizes()[cell as usize]);
        for cell in own.iter().filter(|&cell| Some(cell) != host).map(|&cell| cell as usize) {
            stray[components.label(cell)] = true;
            nodes += cells.sizes()[cell];
        }
    }
    [stray.into_iter().filter(|&stray| stray).count(), nodes]
}

//! The parts of a network: sets of nodes that next to no edges leave. Each is searched and scored
//! as a network of its own, so that nothing about it depends on the others.

use crate::graph::{linked_groups, share_of, Arcs, Components, Links, Weighted};
use crate::multilevel::{Joining, Level, Rung};
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result};
use rayon::prelude::*;

/// Grows the parts from any small `pieces`. Each part is connected, but for a few fragments that
/// join the largest.
pub(super) fn parts(level: &Level<Arcs>, pieces: &Rung, monitor: &Monitor) -> Result<Partition> {
    let grown = sealed(pieces, monitor)?;
    if grown.k() == 1 {
        return Ok(grown);
    }
    let graph = &level.graph.graph;
    let connected = Components::along(graph, |i, j| grown.label(i) == grown.label(j)).partition();
    let parts = sealed(&Rung::new(level, connected), monitor)?;
    let (sizes, ends) = (parts.sizes(), parts.sums((0..graph.nodes()).map(|i| graph.degree(i))));
    let is_fragment =
        |part: usize| sizes[part] <= TUNING.fragment_nodes && ends[part] < 2 * sizes[part];
    let loose: usize =
        (0..parts.k()).filter(|&part| is_fragment(part)).map(|part| sizes[part]).sum();
    if loose as f64 > TUNING.fragment_share * graph.nodes() as f64 {
        return Ok(parts);
    }
    let host =
        (0..parts.k()).max_by_key(|&part| (!is_fragment(part), sizes[part])).expect("a part");
    let hosts = (0..parts.k()).map(|part| if is_fragment(part) { host } else { part });
    Ok(parts.joined(&Partition::new(hosts)))
}

/// Joins each piece that leaks to its strongest neighbour, until none leaks.
fn sealed(pieces: &Rung, monitor: &Monitor) -> Result<Partition> {
    let mut joining = Joining::new(&pieces.communities);
    loop {
        monitor.check()?;
        let (coarse, groups) = (joining.level(), &joining.groups);
        let groups_at_once = share_of(&coarse.graph);
        let outlets = (0..groups.k()).into_par_iter().with_min_len(groups_at_once);
        let outlets = outlets.filter_map(|group| Some((group as u32, outlet(coarse, group)?)));
        let joins = linked_groups(groups.k(), outlets.collect::<Vec<_>>().into_iter());
        if joins.k() == groups.k() {
            return Ok(pieces.groups.joined(groups));
        }
        joining.join(&joins, monitor)?;
    }
}

fn outlet(level: &Level<Weighted>, group: usize) -> Option<u32> {
    let leaving: f64 = level.graph.links(group).map(|link| link.1).sum();
    let strongest = level.graph.links(group).max_by(|x, y| x.1.total_cmp(&y.1))?;
    (leaving > TUNING.leak * level.masses[group].volume()).then_some(strongest.0)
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

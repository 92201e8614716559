//! Which boundaries between communities are real gaps, and which are cuts through a continuum.

mod blur;
mod rim;
mod smoothness;
mod width;

use crate::graph::{find, linked_groups, quotient, Arcs, Links, Weighted};
use crate::model::Aggregate;
use crate::{Monitor, Network, Partition, Result, Seed};
use blur::{is_wide, Group};
use smoothness::Lean;

/// A boundary is a gap if it holds less than this share of the edges that a cut inside would. Chance
/// valleys in one cloud of points seldom go lower, and true valleys seldom higher.
const GAP: f64 = 0.25;
/// Boundaries are joined in rounds, each of which asks this share of what the last one did.
const STEP: f64 = 0.8;

/// Where two groups of communities were joined.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Boundary {
    /// A node from each of the two communities that touch most across it.
    pub nodes: [usize; 2],
    /// How many nodes the two groups have.
    pub sizes: [usize; 2],
    /// From 0 for a cut like any other to 1 for a step or a void.
    pub sharpness: f64,
    pub is_gap: bool,
}

/// The groups of `communities` that gaps divide, and the boundaries in the order of joining.
pub(super) fn gaps(
    network: &Network,
    base: &Aggregate<Arcs>,
    communities: &Partition,
    seed: Seed,
    monitor: &Monitor,
) -> Result<(Partition, Vec<Boundary>)> {
    monitor.begin("Gaps", 0);
    let mut coarse = base.aggregate(communities, monitor)?;
    let modules = modules(&coarse);
    if modules.k() == 1 {
        return Ok((communities.clone(), Vec::new()));
    }
    if modules.k() < communities.k() {
        coarse = coarse.aggregate(&modules, monitor)?;
    }
    let partition = communities.joined(&modules);
    let leans = smoothness::leans(&base.graph, communities, &partition, seed.child(0), monitor)?;
    // Width matters only where the network is smooth, there or on the whole.
    let pooled = leans.iter().fold(Lean::default(), |sum, &lean| sum + lean);
    let smooth = |a: usize| {
        let inner = |b: u32| [a, b as usize].map(|module| coarse.masses[module].inner);
        let wide = coarse.graph.links(a).any(|(b, weight)| is_wide(weight, inner(b)));
        let bounded = coarse.graph.links(a).len() > 0;
        bounded && [leans[a], pooled].iter().any(|lean| lean.smoothness(wide) >= GAP)
    };
    let widths = match (0..modules.k()).any(smooth) {
        true => width::widths(base, &partition, smooth, seed.child(1), monitor)?,
        false => coarse.masses.iter().map(|mass| mass.inner / 2.0).collect(),
    };
    let members = partition.members();
    let group = |at: usize| {
        let nodes = partition.sizes()[at];
        Group { width: widths[at], inner: coarse.masses[at].inner, lean: leans[at], nodes }
    };
    let groups = (0..modules.k()).map(group).collect();
    let (joins, mut boundaries) = join(&coarse.graph, groups, monitor)?;
    for boundary in &mut boundaries {
        boundary.nodes = boundary.nodes.map(|module| members.of(module)[0] as usize);
    }
    // The communities of a module stay apart, unless it runs on into another.
    let label = |community: usize| match joins.label(modules.label(community)) {
        group if joins.sizes()[group] > 1 => group,
        _ => joins.k() + community,
    };
    let groups = Partition::new((0..communities.k()).map(label));
    Ok((network.by_side(communities.joined(&groups)), boundaries))
}

/// A boundary needs an inside on either side. So a community that is less tied to itself than to
/// another, as every one is with two modes, is first joined to that one.
fn modules(coarse: &Aggregate<Weighted>) -> Partition {
    let masses = &coarse.masses;
    let partner = |a: usize| {
        let rate = |&(b, weight): &(u32, f64)| weight / masses[b as usize].volume();
        let links = coarse.graph.links(a).chain([(a as u32, 2.0 * masses[a].inner)]);
        (a as u32, links.max_by(|x, y| rate(x).total_cmp(&rate(y))).expect("itself").0)
    };
    linked_groups(masses.len(), (0..masses.len()).map(partner))
}

/// Joins the groups across their most blurred boundaries first, so that a thin neck is judged
/// against the whole of either side. Gives the groups as they stood before the first gap.
fn join(
    start: &Weighted,
    mut groups: Vec<Group>,
    monitor: &Monitor,
) -> Result<(Partition, Vec<Boundary>)> {
    let (mut joins, mut boundaries) = (Partition::singletons(groups.len()), Vec::new());
    let (gap, mut graph, mut owners) = (GAP, start.clone(), joins.clone());
    loop {
        monitor.check()?;
        let proposals = proposals(&graph, &groups);
        let Some(&(most, ..)) = proposals.first() else { break };
        let smooth = most >= gap && boundaries.iter().all(|found: &Boundary| !found.is_gap);
        let bar = if smooth { gap.max(STEP * most) } else { 0.0 };
        let mut roots: Vec<u32> = (0..groups.len() as u32).collect();
        let members = owners.members();
        for (blur, a, b, weight) in proposals.into_iter().take_while(|found| found.0 >= bar) {
            let nodes = contact(start, members.of(a as usize), |to| owners.labels()[to] == b);
            let [a, b] = [a, b].map(|group| find(&mut roots, group) as usize);
            if a != b {
                let sides = [groups[a], groups[b]];
                boundaries.push(Boundary {
                    nodes,
                    sizes: sides.map(|side| side.nodes),
                    sharpness: 1.0 - if smooth { blur } else { blur.min(gap) },
                    is_gap: !smooth,
                });
                (roots[a.max(b)], groups[a.min(b)]) =
                    (a.min(b) as u32, sides[0].joined(&sides[1], weight));
            }
        }
        let labels: Vec<u32> = (0..groups.len() as u32).map(|at| find(&mut roots, at)).collect();
        groups = (0..groups.len())
            .filter(|&at| labels[at] as usize == at)
            .map(|at| groups[at])
            .collect();
        let round = Partition::from_labels(labels);
        (graph, owners) = (quotient(&graph, &round, monitor)?.0, owners.joined(&round));
        if smooth {
            joins = joins.joined(&round);
        }
    }
    Ok((joins, boundaries))
}

/// The ends of the heaviest link from one of `near` to one that `is_far`.
fn contact(graph: &Weighted, near: &[u32], is_far: impl Fn(usize) -> bool) -> [usize; 2] {
    let from = |&a: &u32| graph.links(a as usize).map(move |(b, w)| ([a as usize, b as usize], w));
    let across = near.iter().flat_map(from).filter(|link| is_far(link.0[1]));
    across.max_by(|x, y| x.1.total_cmp(&y.1)).expect("a link").0
}

/// For each group with a neighbour, its most blurred boundary: the blur, the two groups and the
/// weight. The most blurred come first.
fn proposals(graph: &Weighted, groups: &[Group]) -> Vec<(f64, u32, u32, f64)> {
    let propose = |a: usize| {
        let links = graph.links(a);
        let all = links.map(|(b, w)| (groups[a].blur(&groups[b as usize], w), a as u32, b, w));
        all.max_by(|x, y| x.0.total_cmp(&y.0).then(x.3.total_cmp(&y.3)))
    };
    let mut proposals: Vec<_> = (0..groups.len()).filter_map(propose).collect();
    proposals.sort_by(|x, y| y.0.total_cmp(&x.0));
    proposals
}

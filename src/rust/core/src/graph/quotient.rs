//! The graph of a partition's communities. Nearly every step of the search builds one.

use super::{runs, Links, Outward, Weighted, PARALLEL_ARCS};
use crate::tally::Tally;
use crate::{Monitor, Partition, Result};
use rayon::prelude::*;
use std::ops::{AddAssign, Range};

/// Up to this many communities, a table of all their pairs stays in the cache.
const FEW: usize = 128;
/// Successive links go to different copies of a cell, so that none waits for the one before.
const COPIES: usize = 4;
/// This many links set aside still lie in the nearest cache.
const CACHED_LINKS: usize = 1024;
/// The nodes between two looks at the monitor.
const CHECKED_NODES: usize = 1 << 14;

/// The graph of the communities, and the weight that lies inside each.
pub type Quotient = (Weighted, Vec<f64>);

pub fn quotient(graph: &impl Links, partition: &Partition, monitor: &Monitor) -> Result<Quotient> {
    match partition.k() <= FEW && COPIES * partition.k().pow(2) <= graph.arcs() {
        true => Ok(by_table(graph, partition)),
        false => by_rows(graph, partition, monitor),
    }
}

/// Runs of nodes for the threads to share. They follow from the graph alone, so that sums add up in
/// one fixed order.
pub(crate) fn stretches(graph: &impl Links) -> Vec<Range<usize>> {
    let count = (graph.arcs() / PARALLEL_ARCS).next_power_of_two().min(16);
    (0..count).map(|at| at * graph.nodes() / count..(at + 1) * graph.nodes() / count).collect()
}

/// Reads the lists in storage order.
fn by_table(graph: &impl Links, partition: &Partition) -> Quotient {
    let (k, weighted) = (partition.k(), graph.list(0).1.is_some());
    // Labels are read at random, and single bytes keep more of them in the cache.
    let labels: Vec<u8> = partition.labels().iter().map(|&label| label as u8).collect();
    let count = |nodes: Range<usize>| match weighted {
        false if k == 1 => vec![f64::from(graph.starts()[nodes.end] - graph.starts()[nodes.start])],
        false => table(nodes, &labels, k, |node| graph.list(node).0.iter().map(|&to| (to, 1u32))),
        true => table(nodes, &labels, k, |node| graph.links(node)),
    };
    let tables: Vec<Vec<f64>> = stretches(graph).into_par_iter().map(count).collect();
    let sum = |a: usize, b: usize| tables.iter().map(|table| table[a * k + b]).sum::<f64>();
    let mut rows = Weighted::with_room(k * k);
    for a in 0..k {
        let links = (0..k).filter(|&b| b != a).map(|b| (b as u32, sum(a, b)));
        links.filter(|link| link.1 > 0.0).for_each(|(b, weight)| rows.push(b, weight));
        rows.end_list();
    }
    (rows, (0..k).map(|a| sum(a, a) / 2.0).collect())
}

fn table<T, L>(nodes: Range<usize>, labels: &[u8], k: usize, links: impl Fn(usize) -> L) -> Vec<f64>
where
    T: Copy + Default + AddAssign + Into<f64>,
    L: Iterator<Item = (u32, T)>,
{
    let mut cells = vec![[T::default(); COPIES]; k * k];
    for node in nodes {
        let row = &mut cells[usize::from(labels[node]) * k..][..k];
        for (at, (to, weight)) in links(node).enumerate() {
            row[usize::from(labels[to as usize])][at % COPIES] += weight;
        }
    }
    cells.iter().map(|copies| copies.iter().map(|&copy| copy.into()).sum()).collect()
}

/// Reads the lists community by community.
fn by_rows(graph: &impl Links, partition: &Partition, monitor: &Monitor) -> Result<Quotient> {
    let (members, labels) = (partition.members(), partition.labels());
    let rows = |communities: Range<usize>| {
        let nodes = members.of_all(communities.clone());
        let pairs = communities.len() * partition.k();
        let mut rows = Weighted::with_room(pairs.min(graph.arcs() / graph.nodes() * nodes.len()));
        let (mut tally, mut outward) = (Tally::new(partition.k()), Outward::default());
        let (mut inner, mut at) = (vec![0.0; communities.len()], 0);
        for (community, inner) in communities.zip(&mut inner) {
            for &node in members.of(community) {
                graph.prefetch_ahead(&nodes[at..], 8);
                *inner += outward.add(graph, node as usize, labels, community as u32)[0] / 2.0;
                if outward.len() > CACHED_LINKS {
                    tally.add(outward.take());
                }
                at += 1;
                if at % CHECKED_NODES == 0 {
                    monitor.check()?;
                }
            }
            tally.add(outward.take());
            rows.add_list(&mut tally);
        }
        Ok((rows, inner))
    };
    if graph.arcs() < PARALLEL_ARCS || rayon::current_num_threads() == 1 {
        return rows(0..partition.k());
    }
    let parts = runs(partition.sizes(), graph.arcs()).into_par_iter().with_max_len(1).map(rows);
    let (parts, inner): (Vec<_>, Vec<_>) = parts.collect::<Result<Vec<_>>>()?.into_iter().unzip();
    Ok((Weighted::concat(parts), inner.concat()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Arcs;
    use crate::Seed;
    use rand::Rng;

    #[test]
    fn both_ways_give_the_sums_over_each_pair_of_communities() {
        let mut generator = Seed(1).generator();
        let lists = |node: usize, list: &mut Vec<_>| {
            let targets = (0..3000).step_by(node % 90 + 10).filter(|&to| to as usize != node);
            list.extend(targets.map(|to| (to, f64::from(to % 5 + 1))))
        };
        for (weighted, k) in [(false, 1), (true, 1), (false, 7), (true, 128)] {
            let graph = Arcs::from_lists(3000, weighted, lists).unwrap();
            let partition = Partition::new((0..3000).map(|_| generator.random_range(0..k)));
            let mut expected = vec![0.0; k * k];
            for node in 0..3000 {
                for (to, weight) in graph.links(node) {
                    expected[partition.label(node) * k + partition.label(to as usize)] += weight;
                }
            }
            let sparse = by_rows(&graph, &partition, &Monitor::default()).unwrap();
            for (across, inner) in [by_table(&graph, &partition), sparse] {
                let mut found = vec![0.0; k * k];
                for a in 0..k {
                    found[a * k + a] = 2.0 * inner[a];
                    across.links(a).for_each(|(b, weight)| found[a * k + b as usize] += weight);
                }
                assert_eq!(found, expected);
            }
        }
    }
}

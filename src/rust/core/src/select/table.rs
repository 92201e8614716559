//! The count and the exposure of every block, which is all that the score knows of a partition.

use crate::graph::network::Kind;
use crate::graph::{Arcs, Links, Weighted};
use crate::prepare::{Evidence, Layer};
use crate::search::assortative::{all_pairs, Pairs};
use crate::search::Mass;
use crate::tally::Tally;
use crate::{Partition, Result};
use rayon::prelude::*;

/// Sums over the ordered pairs from each community to each other one, and to itself.
struct Sums {
    across: Weighted,
    /// Halved, as [`Links::quotient`] gives them.
    within: Vec<f64>,
}

impl Sums {
    fn of(graph: &impl Links, partition: &Partition) -> Self {
        let (across, within) = graph.quotient(partition);
        Sums { across, within }
    }

    fn joined(&self, groups: &Partition) -> Self {
        let Sums { across, mut within } = Sums::of(&self.across, groups);
        (self.within.iter().enumerate())
            .for_each(|(piece, sum)| within[groups.label(piece)] += sum);
        Sums { across, within }
    }

    fn row(&self, a: usize) -> impl Iterator<Item = (u32, f64)> + '_ {
        let own = (a as u32, 2.0 * self.within[a]);
        self.across.links(a).chain((own.1 > 0.0).then_some(own))
    }
}

/// The pairs of a network, ready to be tabulated by any partition.
pub(super) struct Tabulator<'a> {
    counts: Arcs<'a>,
    /// The exposure of each pair that was not observed.
    hidden: Option<Arcs<'a>>,
    nodes: &'a [Mass],
    /// Empty for a layer, since only the pooled network's count.
    balances: Vec<f64>,
    share: f64,
    two_mode: bool,
    layers: Vec<Tabulator<'a>>,
}

/// Blocks run from senders to receivers, so an undirected edge is half an arc each way.
pub(super) struct Table {
    counts: Sums,
    hidden: Option<Sums>,
    pub masses: Vec<Mass>,
    /// For each community, the sum of its nodes' [`Mass::balance`].
    pub balances: Vec<f64>,
    /// What an arc counts for.
    pub share: f64,
    two_mode: bool,
    /// The table of each layer, if this one pools them.
    pub layers: Vec<Table>,
}

impl<'a> Tabulator<'a> {
    pub fn new(evidence: &'a Evidence, nodes: &'a [Mass]) -> Result<Self> {
        let (counts, gaps) = evidence.observed();
        let exposures = |gaps: Arcs| {
            Arcs::from_lists(nodes.len(), true, |from, list| {
                let exposure = |to: u32| nodes[from].degrees.out * nodes[to as usize].degrees.into;
                let links = gaps.links(from).map(|(to, _)| (to, exposure(to)));
                list.extend(links.filter(|link| link.1 > 0.0));
            })
        };
        let hidden = gaps.map(exposures).transpose()?;
        let two_mode = matches!(evidence.network.kind, Kind::TwoMode { .. });
        let layers = evidence.layers.iter().map(Tabulator::of_layer).collect::<Result<_>>()?;
        let balances = nodes.iter().map(Mass::balance).collect();
        Ok(Tabulator {
            counts,
            hidden,
            nodes,
            balances,
            share: evidence.arc_share(),
            two_mode,
            layers,
        })
    }

    /// With covariates it only counts, since degrees do not give the exposures.
    fn of_layer(layer: &'a Layer) -> Result<Self> {
        let own = Tabulator { balances: vec![], ..Tabulator::new(&layer.evidence, &layer.masses)? };
        Ok(match layer.baseline {
            Some(_) => Tabulator { counts: layer.counts().sent().view(), hidden: None, ..own },
            None => own,
        })
    }

    pub fn table(&self, partition: &Partition) -> Table {
        Table {
            counts: Sums::of(&self.counts, partition),
            hidden: self.hidden.as_ref().map(|hidden| Sums::of(hidden, partition)),
            masses: partition.sums(self.nodes.iter().copied()),
            balances: partition.sums(self.balances.iter().copied()),
            share: self.share,
            two_mode: self.two_mode,
            layers: self.layers.par_iter().map(|layer| layer.table(partition)).collect(),
        }
    }
}

impl Table {
    /// The table once the communities are joined as `groups` says.
    pub fn joined(&self, groups: &Partition) -> Table {
        Table {
            counts: self.counts.joined(groups),
            hidden: self.hidden.as_ref().map(|hidden| hidden.joined(groups)),
            masses: groups.sums(self.masses.iter().copied()),
            balances: groups.sums(self.balances.iter().copied()),
            share: self.share,
            two_mode: self.two_mode,
            layers: self.layers.iter().map(|layer| layer.joined(groups)).collect(),
        }
    }

    /// The two communities and the count of each block that holds an edge.
    pub fn blocks(&self) -> Vec<(u32, u32, f64)> {
        let row = |a: usize| self.counts.row(a).map(move |(b, count)| (a as u32, b, count));
        (0..self.masses.len()).flat_map(row).collect()
    }

    /// The communities of each side. Those of the rows come first.
    pub fn sides(&self) -> Vec<&[Mass]> {
        let (rows, columns) = self.masses.split_at(self.masses.partition_point(Mass::is_row));
        if self.two_mode {
            vec![rows, columns]
        } else {
            vec![&self.masses]
        }
    }

    /// Visits, for each community, the observed pairs of the blocks into which it sends an edge.
    pub fn for_each_row(&self, mut visit: impl FnMut(&[Pairs])) {
        let (mut hidden, mut row) = (Tally::new(self.masses.len()), Vec::new());
        for (a, from) in self.masses.iter().enumerate() {
            self.hidden.iter().for_each(|sums| hidden.add(sums.row(a)));
            row.clear();
            row.extend(self.counts.row(a).map(|(b, count)| {
                let (to, inner) = (&self.masses[b as usize], a == b as usize);
                observed(Pairs::arcs(from, to, inner, self.share * count), hidden.get(b))
            }));
            visit(&row);
            hidden.drain(|_, _| ());
        }
    }

    /// The observed pairs inside each community.
    pub fn insides(&self) -> Vec<Pairs> {
        let inside = |(a, mass): (usize, &Mass)| {
            let edges = 2.0 * self.share * self.counts.within[a];
            let hidden = self.hidden.as_ref().map_or(0.0, |sums| 2.0 * sums.within[a]);
            observed(Pairs { edges, ..Pairs::inside(mass) }, hidden)
        };
        self.masses.iter().enumerate().map(inside).collect()
    }

    /// Every observed pair.
    pub fn whole(&self) -> Pairs {
        let total = |sums: &Sums| -> f64 {
            (0..self.masses.len()).flat_map(|a| sums.row(a)).map(|entry| entry.1).sum()
        };
        let pairs = Pairs { edges: self.share * total(&self.counts), ..all_pairs(&self.masses) };
        observed(pairs, self.hidden.as_ref().map_or(0.0, total))
    }
}

fn observed(pairs: Pairs, hidden: f64) -> Pairs {
    if hidden == 0.0 {
        return pairs;
    }
    let kept = (1.0 - hidden / pairs.exposure).max(1e-12);
    Pairs { exposure: kept * pairs.exposure, squares: kept * pairs.squares, ..pairs }
}

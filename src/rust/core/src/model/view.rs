//! One view of a network: the count and the exposure of each ordered pair.

use super::{all_pairs, Mass, Pairs};
use crate::graph::{quotient, Links, Weighted};
use crate::tally::Tally;
use crate::{Monitor, Partition, Result};
use std::sync::Arc;

/// Weights on ordered pairs of nodes.
#[derive(Debug, Clone)]
pub struct Lists<G> {
    pub sent: G,
    /// `None` where `sent` has every link in the lists of both its ends.
    pub received: Option<G>,
}

#[derive(Debug, Clone)]
pub struct View<G> {
    pub counts: Lists<G>,
    /// The exposure of the pairs that were not observed: between nodes, and inside each.
    pub hidden: Option<(Lists<G>, Vec<f64>)>,
    pub masses: Arc<Vec<Mass>>,
    /// What an arc counts for: 1/2 if its reverse only repeats it, and up to 1.
    pub share: f64,
    /// What the view counts for: 1, or 1 / n if it is one of n copies.
    pub weight: f64,
}

/// Is shown a community, and each other one to which it sends an edge with their pairs.
pub(super) type RowVisitor<'a> = &'a mut dyn FnMut(u32, &[(u32, Pairs)]);

/// A view, borrowed. Lists are what nodes send, and what they receive.
pub(super) struct Borrowed<'a, G> {
    pub counts: [&'a G; 2],
    pub hidden: Option<([&'a G; 2], &'a [f64])>,
    pub masses: &'a [Mass],
    pub share: f64,
    pub weight: f64,
}

impl<G: Links> Lists<G> {
    fn both(&self) -> [&G; 2] {
        [&self.sent, self.received.as_ref().unwrap_or(&self.sent)]
    }

    /// The lists of the communities, and the sum over the ordered pairs inside each.
    fn aggregate(&self, by: &Partition, monitor: &Monitor) -> Result<(Lists<Weighted>, Vec<f64>)> {
        let (sent, halves) = quotient(&self.sent, by, monitor)?;
        let received = self.received.as_ref().map(|_| sent.reversed());
        Ok((Lists { sent, received }, halves.into_iter().map(|half| 2.0 * half).collect()))
    }
}

impl<G: Links> View<G> {
    pub(super) fn borrowed(&self) -> Borrowed<'_, G> {
        let hidden = self.hidden.as_ref().map(|(lists, inside)| (lists.both(), &inside[..]));
        let View { share, weight, .. } = *self;
        Borrowed { counts: self.counts.both(), hidden, masses: &self.masses, share, weight }
    }

    pub(super) fn aggregate(&self, by: &Partition, monitor: &Monitor) -> Result<View<Weighted>> {
        let (counts, inside) = self.counts.aggregate(by, monitor)?;
        let hide = |(lists, before): &(Lists<G>, Vec<f64>)| -> Result<_> {
            let (lists, mut inside) = lists.aggregate(by, monitor)?;
            before.iter().enumerate().for_each(|(node, sum)| inside[by.label(node)] += sum);
            Ok((lists, inside))
        };
        let hidden = self.hidden.as_ref().map(hide).transpose()?;
        let masses = pool(&self.masses, by.labels(), inside.iter().map(|sum| self.share * sum));
        let View { share, weight, .. } = *self;
        Ok(View { counts, hidden, masses: masses.into(), share, weight })
    }
}

/// The masses of the communities, given the weight between the nodes of each.
pub(super) fn pool(nodes: &[Mass], labels: &[u32], inner: impl Iterator<Item = f64>) -> Vec<Mass> {
    let mut pooled: Vec<Mass> = inner.map(|sum| Mass::default().linked(sum)).collect();
    for (&mass, &label) in nodes.iter().zip(labels) {
        pooled[label as usize] = pooled[label as usize] + mass;
    }
    pooled
}

/// These read a view whose nodes are communities.
impl<G: Links> Borrowed<'_, G> {
    /// The edges of a block, and the exposure of its hidden pairs. Off the diagonal it reads a list.
    pub fn sums(&self, [a, b]: [u32; 2]) -> [f64; 2] {
        if a == b {
            let hidden = self.hidden.map_or(0.0, |hidden| hidden.1[a as usize]);
            return [self.masses[a as usize].inner, hidden];
        }
        // A hub's list is long, so the shorter of the two is read.
        let find = |[sent, received]: [&G; 2]| {
            let ends = [(sent.links(a as usize), b), (received.links(b as usize), a)];
            let (mut links, far) = ends.into_iter().min_by_key(|end| end.0.len()).expect("two");
            links.find(|link| link.0 == far).map_or(0.0, |link| link.1)
        };
        [self.share * find(self.counts), self.hidden.map_or(0.0, |hidden| find(hidden.0))]
    }

    /// Every observed pair.
    pub fn whole(&self) -> Pairs {
        let all = all_pairs(self.masses);
        let Some(([hidden, _], inside)) = self.hidden else { return all };
        let across = |lists: &G| -> f64 {
            self.senders().flat_map(|a| lists.links(a)).map(|link| link.1).sum()
        };
        let inner: f64 = self.masses.iter().map(|mass| mass.inner).sum();
        let edges = inner + self.share * across(self.counts[0]);
        Pairs { edges, ..all }.observed(across(hidden) + inside.iter().sum::<f64>())
    }

    /// With two modes the columns have lists too, but send nothing.
    fn senders(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.masses.len()).filter(|&a| self.masses[a].degrees.out > 0.0)
    }

    /// Visits each community with the blocks into which it sends an edge.
    pub fn for_each_row(&self, visit: RowVisitor) {
        let (mut hidden, mut row) = (Tally::new(self.masses.len()), Vec::new());
        for a in self.senders() {
            let (from, own) = (&self.masses[a], a as u32);
            self.hidden.iter().for_each(|lists| hidden.add(lists.0[0].links(a)));
            row.clear();
            row.extend(self.counts[0].links(a).map(|(b, count)| {
                let pairs = Pairs::arcs(from, &self.masses[b as usize], false, self.share * count);
                (b, pairs.observed(hidden.get(b)))
            }));
            row.extend((from.inner > 0.0).then(|| (own, self.inside(a))));
            visit(own, &row);
            hidden.drain(|_, _| ());
        }
    }

    pub fn inside(&self, a: usize) -> Pairs {
        Pairs::inside(&self.masses[a]).observed(self.sums([a as u32; 2])[1])
    }
}

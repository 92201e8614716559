//! A Gibbs sampler for the labels, started from a fit.
//!
//! A node's weight into each community is a Poisson count whose mean is the block's rate times a
//! factor of the node's own. The factor is gamma distributed and summed out, and its variance is
//! estimated, so one model spans the SBM and the DCBM.

use super::copies;
use crate::budget::Load;
use crate::error::require;
use crate::graph::{Arcs, Links};
use crate::network::{Kind, Network};
use crate::partition::Members;
use crate::random::Generator;
use crate::special::{argmax, softmax};
use crate::tally::Tally;
use crate::{Monitor, Partition, Result, Seed};
use rand::Rng;
use rand_distr::{Gamma, StandardNormal};

/// Each community keeps own rates for this many others, so a sweep's time does not grow with k.
const PARTNERS: usize = 32;
/// A block with a lower count shares a rate with the rest, or a node's own edge would decide it.
const LEAST_COUNT: f64 = 3.0;
/// Jeffreys' prior, for rates and for shares.
const PRIOR: f64 = 0.5;
const LARGEST_SHAPE: f64 = 1e6;
const SETTLING_SWEEPS: usize = 20;

/// The rates of the links into one community.
struct Column {
    /// The rate from all communities but the `partners`.
    base: f64,
    /// A community, the log of its rate over `base`, and its rate less `base`.
    partners: Vec<(u32, f64, f64)>,
}

/// The model of one view.
struct Rates {
    columns: Vec<Column>,
    /// The count that a node expects if all its pairs are observed: a part for its side, from the
    /// base rates, and the rest for its community.
    bases: [f64; 2],
    totals: Vec<f64>,
}

impl Rates {
    /// Follows a `change` in the size of community `b`, whose partners are on this `side`. Stale
    /// totals would let a community that has grown attract still more nodes.
    fn resize(&mut self, b: usize, side: usize, change: f64) {
        let column = &self.columns[b];
        self.bases[side] += change * column.base;
        column.partners.iter().for_each(|&(a, _, extra)| self.totals[a as usize] += change * extra);
    }
}

pub struct Sampler<'a> {
    network: &'a Network<'a>,
    /// The weight that counts as one independent edge.
    unit: f64,
    labels: Vec<u32>,
    sizes: Vec<f64>,
    /// The nodes that the prior adds to each community, so that a faint one does not melt away.
    anchors: Vec<f64>,
    /// With two modes, 1 for the communities of the columns.
    sides: Vec<usize>,
    /// For each view, the shape of the nodes' factors.
    shapes: Vec<f64>,
    tally: Tally,
    /// Draws labels and rates; without it, each takes its likeliest value.
    generator: Option<Generator>,
}

/// What the labels are after a run, and a probability for each node.
pub struct Outcome {
    pub labels: Vec<u32>,
    pub chances: Vec<f64>,
}

impl<'a> Sampler<'a> {
    pub fn new(network: &'a Network, start: &Partition, unit: f64) -> Result<Self> {
        require(start.nodes() == network.nodes(), "There must be one label per node.")?;
        require(unit > 0.0 && unit.is_finite(), "The unit of weight must be positive.")?;
        Load::of(network).inference()?;
        let senders = network.shape(start)?[0];
        let mean = start.nodes() as f64 / start.k() as f64;
        Ok(Sampler {
            network,
            unit,
            anchors: start.sizes().iter().map(|&size| (size as f64 * mean).sqrt() / 2.0).collect(),
            labels: start.labels().to_vec(),
            sizes: start.sizes().iter().map(|&size| size as f64).collect(),
            sides: (0..start.k()).map(|a| usize::from(a >= senders)).collect(),
            shapes: vec![LARGEST_SHAPE; network.views.len()],
            tally: Tally::new(start.k()),
            generator: None,
        })
    }

    /// The last labels drawn, and each node's chance of having the label that it started with. The
    /// first third of the `sweeps` only moves away from the start.
    ///
    /// A node's edges may repeat each other, so for its chance its evidence is raised to its entry
    /// of `powers`. The draws are left alone: blurred labels would blur the rates, and so on.
    pub fn sample(
        mut self,
        sweeps: usize,
        powers: &[f64],
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<Outcome> {
        require(powers.len() == self.labels.len(), "There must be one power per node.")?;
        let (start, skipped) = (self.labels.clone(), sweeps / 3);
        let mut chances = vec![0.0; start.len()];
        self.sweep(false, monitor, |_, _, _| ())?;
        self.generator = Some(seed.generator());
        monitor.begin("Drawing labels", sweeps);
        let members = Members::new(&start, self.sizes.len());
        for sweep in 0..sweeps {
            let matches = self.matches(&members);
            self.sweep(true, monitor, |node, candidates, shares| {
                let own = candidates.iter().position(|&a| a == matches[start[node] as usize]);
                if let Some(own) = own.filter(|_| sweep >= skipped) {
                    let raise =
                        |share: &f64| if *share > 0.0 { share.powf(powers[node]) } else { 0.0 };
                    chances[node] += raise(&shares[own]) / shares.iter().map(raise).sum::<f64>();
                }
            })?;
            monitor.advance();
        }
        chances.iter_mut().for_each(|sum| *sum = (*sum / (sweeps - skipped) as f64).min(1.0));
        Ok(Outcome { labels: self.labels, chances })
    }

    /// The nearest labels that no single move improves, and the chance of each, given the others.
    pub fn settle(mut self, monitor: &Monitor) -> Result<Outcome> {
        let mut chances = vec![0.0; self.labels.len()];
        self.anchors.fill(PRIOR);
        for sweep in 0..SETTLING_SWEEPS {
            let before = self.labels.clone();
            self.sweep(sweep > 0, monitor, |node, _, shares| {
                chances[node] = shares.iter().copied().fold(0.0, f64::max);
            })?;
            if sweep > 0 && before == self.labels {
                break;
            }
        }
        Ok(Outcome { labels: self.labels, chances })
    }

    /// For each community of the `start`, the present one that stands for it. Labels have no
    /// meaning of their own, and can trade places during a run. The largest overlaps match first.
    fn matches(&mut self, start: &Members) -> Vec<u32> {
        let (k, mut overlaps) = (self.sizes.len(), Vec::new());
        for a in 0..k {
            self.tally.add(start.of(a).iter().map(|&node| (self.labels[node as usize], 1.0)));
            self.tally.drain(|b, count| {
                // Which of two like overlaps is the larger is itself a matter of chance.
                let noise = self.generator.as_mut().map_or(0.0, |g| g.sample(StandardNormal));
                overlaps.push((count.sqrt() + noise / 2.0, a, b));
            });
        }
        overlaps.sort_by(|x, y| y.0.total_cmp(&x.0));
        let (mut matches, mut taken) = (vec![u32::MAX; k], vec![false; k]);
        for (_, a, b) in overlaps {
            if matches[a] == u32::MAX && !std::mem::replace(&mut taken[b as usize], true) {
                matches[a] = b;
            }
        }
        matches
    }

    fn is_two_mode(&self) -> bool {
        matches!(self.network.kind, Kind::TwoMode { .. })
    }

    /// The side whose nodes can link to community `b`.
    fn facing(&self, b: usize) -> usize {
        usize::from(self.is_two_mode() && self.sides[b] == 0)
    }

    fn rates(&mut self, view: usize, members: &Members) -> Rates {
        let (network, k) = (self.network, self.sizes.len());
        let into = &network.views[network.views.len() - 1 - view];
        let mut on_side = [0.0; 2];
        (0..k).for_each(|a| on_side[self.sides[a]] += self.sizes[a]);
        let (mut gaps, mut columns) = (Tally::new(k), Vec::with_capacity(k));
        for b in 0..k {
            for &node in members.of(b) {
                add_links(&mut self.tally, Some(&into.arcs), node as usize, &self.labels);
                add_links(&mut gaps, into.gaps.as_ref(), node as usize, &self.labels);
            }
            // A community, with its count and its observed pairs.
            let mut blocks: Vec<(u32, f64, f64)> = Vec::new();
            self.tally.drain(|a, weight| {
                let pairs = self.sizes[b] * (self.sizes[a as usize] - f64::from(a as usize == b));
                blocks.push((a, weight / self.unit, pairs - gaps.get(a)));
            });
            let side = self.facing(b);
            let mut pairs = self.sizes[b] * (on_side[side] - f64::from(!self.is_two_mode()));
            gaps.drain(|_, hidden| pairs -= hidden);
            let mut count: f64 = blocks.iter().map(|block| block.1).sum();
            blocks.retain(|block| block.1 >= LEAST_COUNT);
            blocks.sort_by(|x, y| (y.1 / y.2).total_cmp(&(x.1 / x.2)));
            blocks.truncate(PARTNERS);
            blocks.iter().for_each(|block| (count, pairs) = (count - block.1, pairs - block.2));
            let base = self.rate(count.max(0.0), pairs.max(0.0));
            let partner = |&(a, count, pairs): &(u32, f64, f64)| {
                let times = if a as usize == b { copies(network) } else { 1.0 };
                let rate = self.rate(count / times, pairs / times);
                (a, (rate / base).ln(), rate - base)
            };
            columns.push(Column { base, partners: blocks.iter().map(partner).collect() });
        }
        let mut rates = Rates { columns, bases: [0.0; 2], totals: vec![0.0; k] };
        (0..k).for_each(|b| rates.resize(b, self.facing(b), self.sizes[b]));
        rates
    }

    fn rate(&mut self, count: f64, pairs: f64) -> f64 {
        let shape = count + PRIOR;
        let drawn = self.generator.as_mut().zip(Gamma::new(shape, 1.0).ok());
        drawn.map_or(shape, |(generator, gamma)| generator.sample(gamma)).max(1e-12) / (pairs + 1.0)
    }

    /// Shows `visit` each node, its possible communities and their chances. Then, if `moving`, the
    /// node takes one of them.
    fn sweep(
        &mut self,
        moving: bool,
        monitor: &Monitor,
        mut visit: impl FnMut(usize, &[u32], &[f64]),
    ) -> Result<()> {
        let (views, k) = (&self.network.views, self.sizes.len());
        let members = Members::new(&self.labels, k);
        let mut rates: Vec<Rates> =
            (0..views.len()).map(|view| self.rates(view, &members)).collect();
        let (mut options, mut shares) = (Options::new(k), Vec::new());
        // For each view: the degrees' variance beyond Poisson, and their squared means.
        let mut moments = [[0.0; 2]; 2];
        for node in 0..self.labels.len() {
            monitor.check_often()?;
            let own = self.labels[node];
            options.restart(own);
            let (mut degrees, mut hidden) = ([0.0; 2], [0.0; 2]);
            for (view, rates) in rates.iter().enumerate() {
                add_links(&mut self.tally, Some(&views[view].arcs), node, &self.labels);
                self.tally.drain(|b, weight| {
                    degrees[view] += weight / self.unit;
                    for &(a, log_ratio, _) in &rates.columns[b as usize].partners {
                        options.of(a).evidence += weight / self.unit * log_ratio;
                    }
                });
                // A node's pair with itself is as absent as a gap.
                let itself = Some((own, 1.0)).filter(|_| !self.is_two_mode());
                self.tally.add(itself.into_iter());
                add_links(&mut self.tally, views[view].gaps.as_ref(), node, &self.labels);
                self.tally.drain(|b, count| {
                    hidden[view] += count * rates.columns[b as usize].base;
                    for &(a, _, extra) in &rates.columns[b as usize].partners {
                        options.of(a).hidden[view] += count * extra;
                    }
                });
            }
            let side = self.sides[own as usize];
            let mean = |view: usize, at: usize| {
                let total =
                    rates[view].bases[side] + rates[view].totals[options.communities[at] as usize];
                (total - hidden[view] - options.terms[at].hidden[view]).max(0.0)
            };
            self.sizes[own as usize] -= 1.0;
            shares.clear();
            shares.extend(options.communities.iter().enumerate().map(|(at, &a)| {
                let degree = |(view, shape): (usize, &f64)| {
                    (shape + degrees[view]) * (mean(view, at) / shape).ln_1p()
                };
                (self.sizes[a as usize] + self.anchors[a as usize]).ln()
                    + options.terms[at].evidence
                    - self.shapes.iter().enumerate().map(degree).sum::<f64>()
            }));
            softmax(&mut shares);
            visit(node, &options.communities, &shares);
            let at = if moving { self.choose(&shares) } else { 0 };
            self.labels[node] = options.communities[at];
            self.sizes[self.labels[node] as usize] += 1.0;
            for view in 0..views.len() {
                let mean = mean(view, at);
                moments[view][0] += (degrees[view] - mean).powi(2) - mean;
                moments[view][1] += mean * mean;
            }
            for rates in rates.iter_mut().filter(|_| at > 0) {
                rates.resize(own as usize, self.facing(own as usize), -1.0);
                rates.resize(self.labels[node] as usize, self.facing(own as usize), 1.0);
            }
        }
        for (shape, [excess, squares]) in self.shapes.iter_mut().zip(moments) {
            let estimate = if excess > 0.0 { squares / excess } else { LARGEST_SHAPE };
            *shape = estimate.clamp(1.0 / LARGEST_SHAPE, LARGEST_SHAPE);
        }
        Ok(())
    }

    fn choose(&mut self, shares: &[f64]) -> usize {
        let Some(generator) = &mut self.generator else { return argmax(shares.iter().copied()) };
        let mut left: f64 = generator.random();
        let spent = |share: &f64| {
            left -= share;
            left < 0.0
        };
        shares.iter().position(spent).unwrap_or(0)
    }
}

fn add_links(tally: &mut Tally, lists: Option<&Arcs>, node: usize, labels: &[u32]) {
    if let Some(lists) = lists {
        tally.add(lists.links(node).map(|(to, weight)| (labels[to as usize], weight)));
    }
}

/// What a node's lists say of one community that it could join.
#[derive(Debug, Clone, Copy, Default)]
struct Terms {
    evidence: f64,
    /// For each view, what its gaps would expect beyond the base rates.
    hidden: [f64; 2],
}

/// The communities that one node could join. Its own is the first.
struct Options {
    communities: Vec<u32>,
    terms: Vec<Terms>,
    /// For each community, its place in those two, if it is there.
    places: Vec<usize>,
}

impl Options {
    fn new(k: usize) -> Self {
        Options { communities: Vec::new(), terms: Vec::new(), places: vec![0; k] }
    }

    fn restart(&mut self, own: u32) {
        self.communities.clear();
        self.terms.clear();
        self.of(own);
    }

    #[inline]
    fn of(&mut self, community: u32) -> &mut Terms {
        let place = &mut self.places[community as usize];
        if self.communities.get(*place) != Some(&community) {
            *place = self.communities.len();
            self.communities.push(community);
            self.terms.push(Terms::default());
        }
        &mut self.terms[*place]
    }
}

//! A Gibbs sampler for the labels, started from a fit.
//!
//! A node's weight into each community is a Poisson count whose mean is the block's rate times a
//! factor of the node's own. The factor is gamma distributed and summed out, and its variance is
//! estimated, so one model spans the SBM and the DCBM.

use super::affinity::Affinity;
use super::copies;
use super::shortfall::Shortfall;
use crate::error::require;
use crate::graph::load::Load;
use crate::graph::network::{Kind, Network};
use crate::graph::partition::Members;
use crate::graph::{Arcs, Links};
use crate::memory::require_room;
use crate::model::covariates::Kernel;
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

/// One layer, as the sampler reads it.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub network: &'a Network<'a>,
    /// The weight that counts as one independent edge.
    pub unit: f64,
    /// What its evidence counts for.
    pub weight: f64,
    /// The multipliers of its covariates.
    pub kernel: Option<&'a Kernel<'a>>,
}

pub struct Sampler<'a> {
    network: &'a Network<'a>,
    /// Each view of each layer, with its place in that layer.
    views: Vec<(Source<'a>, usize)>,
    labels: Vec<u32>,
    sizes: Vec<f64>,
    /// The nodes that the prior adds to each community, so that a faint one does not melt away.
    anchors: Vec<f64>,
    /// Classes of the nodes that the communities may go along with.
    classes: &'a [Partition],
    /// Above 0 for the nodes whose labels are known, if any are.
    known: &'a [u32],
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
        Sampler::layered(vec![Source { network, unit, weight: 1.0, kernel: None }], start)
    }

    pub fn layered(layers: Vec<Source<'a>>, start: &Partition) -> Result<Self> {
        let (network, mut views) = (layers[0].network, Vec::new());
        require(start.nodes() == network.nodes(), "There must be one label per node.")?;
        for layer in layers {
            require(
                layer.unit > 0.0 && layer.unit.is_finite(),
                "The unit of weight must be positive.",
            )?;
            Load::of(layer.network).inference()?;
            views.extend((0..network.views.len()).map(|end| (layer, end)));
        }
        let senders = network.shape(start)?[0];
        let mean = start.nodes() as f64 / start.k() as f64;
        Ok(Sampler {
            network,
            classes: &[],
            known: &[],
            anchors: start.sizes().iter().map(|&size| (size as f64 * mean).sqrt() / 2.0).collect(),
            labels: start.labels().to_vec(),
            sizes: start.sizes().iter().map(|&size| size as f64).collect(),
            sides: (0..start.k()).map(|a| usize::from(a >= senders)).collect(),
            shapes: vec![LARGEST_SHAPE; views.len()],
            views,
            tally: Tally::new(start.k()),
            generator: None,
        })
    }

    pub fn with_classes(self, classes: &'a [Partition]) -> Result<Self> {
        let fits = classes.iter().all(|one| one.nodes() == self.labels.len());
        require(fits, "A covariate must have one value per node.")?;
        require_room(64 * self.labels.len() * classes.len())?;
        Ok(Sampler { classes, ..self })
    }

    pub fn keeping(self, known: &'a [u32]) -> Self {
        Sampler { known, ..self }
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
        let known = self.known.iter().zip(&self.labels).filter(|entry| *entry.0 > 0);
        let held = known.fold(vec![false; k], |mut held, (_, &label)| {
            held[label as usize] = true;
            held
        });
        // A known node keeps its community from trading places.
        overlaps.extend((0..k).filter(|&a| held[a]).map(|a| (f64::INFINITY, a, a as u32)));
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

    /// `shortfall` is that of the view's reverse.
    fn rates(
        &mut self,
        view: usize,
        members: &Members,
        shortfall: &mut Option<Shortfall>,
    ) -> Rates {
        let ((Source { network, unit, .. }, end), k) = (self.views[view], self.sizes.len());
        let into = &network.views[network.views.len() - 1 - end];
        let mut on_side = [0.0; 2];
        (0..k).for_each(|a| on_side[self.sides[a]] += self.sizes[a]);
        let (mut gaps, mut columns) = (Tally::new(k), Vec::with_capacity(k));
        for b in 0..k {
            for &node in members.of(b) {
                add_links(&mut self.tally, Some(&into.arcs), node as usize, &self.labels);
                if shortfall.is_none() {
                    add_links(&mut gaps, into.gaps.as_ref(), node as usize, &self.labels);
                }
            }
            if let Some(shortfall) = shortfall {
                gaps.add(shortfall.of(members.of(b), b, &self.sizes));
            }
            // A community, with its count and its observed pairs.
            let mut blocks: Vec<(u32, f64, f64)> = Vec::new();
            self.tally.drain(|a, weight| {
                let pairs = self.sizes[b] * (self.sizes[a as usize] - f64::from(a as usize == b));
                blocks.push((a, weight / unit, (pairs - gaps.get(a)).max(0.0)));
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
        let (views, k) = (self.views.clone(), self.sizes.len());
        let members = Members::new(&self.labels, k);
        let shortfall = |&(layer, end): &(Source<'a>, usize)| {
            let new =
                |kernel| Shortfall::new(kernel, layer.network, end, &self.labels, &self.sizes);
            layer.kernel.map(new).transpose()
        };
        let mut shortfalls = views.iter().map(shortfall).collect::<Result<Vec<_>>>()?;
        let reverse =
            |view: usize| view + views[view].0.network.views.len() - 1 - 2 * views[view].1;
        let mut rates: Vec<Rates> = (0..views.len())
            .map(|view| self.rates(view, &members, &mut shortfalls[reverse(view)]))
            .collect();
        let affinity = |classes| Affinity::new(classes, &self.labels, &self.sizes);
        let mut affinities: Vec<_> = self.classes.iter().filter_map(affinity).collect();
        let mut options = Options::new(k, views.len());
        let (mut shares, mut costs) = (Vec::new(), Vec::new());
        // For each view: the degrees' variance beyond Poisson, and their squared means.
        let mut moments = vec![[0.0; 2]; views.len()];
        let (mut degrees, mut hidden) = (vec![0.0; views.len()], vec![0.0; views.len()]);
        for node in 0..self.labels.len() {
            monitor.check_often()?;
            let own = self.labels[node];
            options.restart(own);
            for (view, rates) in rates.iter().enumerate() {
                let (Source { network, unit, weight: power, .. }, end) = views[view];
                (degrees[view], hidden[view]) = (0.0, 0.0);
                add_links(&mut self.tally, Some(&network.views[end].arcs), node, &self.labels);
                self.tally.drain(|b, weight| {
                    degrees[view] += weight / unit;
                    let count = power * weight / unit;
                    for &(a, log_ratio, _) in &rates.columns[b as usize].partners {
                        let at = options.place(a);
                        options.evidence[at] += count * log_ratio;
                    }
                });
                // A node's pair with itself is as absent as a gap.
                let itself = Some((own, 1.0)).filter(|_| !self.is_two_mode());
                let mut hide = |b: u32, count: f64| {
                    hidden[view] += count * rates.columns[b as usize].base;
                    for &(a, _, extra) in &rates.columns[b as usize].partners {
                        let at = options.place(a);
                        options.hidden[at * views.len() + view] += count * extra;
                    }
                };
                self.tally.add(itself.into_iter());
                match &mut shortfalls[view] {
                    Some(shortfall) => (shortfall.of(&[node as u32], own as usize, &self.sizes))
                        .for_each(|(b, count)| hide(b, count)),
                    None => add_links(
                        &mut self.tally,
                        network.views[end].gaps.as_ref(),
                        node,
                        &self.labels,
                    ),
                }
                self.tally.drain(hide);
            }
            let side = self.sides[own as usize];
            let mean = |view: usize, at: usize| {
                let total =
                    rates[view].bases[side] + rates[view].totals[options.communities[at] as usize];
                (total - hidden[view] - options.hidden[at * views.len() + view]).max(0.0)
            };
            self.sizes[own as usize] -= 1.0;
            shares.clear();
            affinities.iter_mut().for_each(|one| one.add(node, own, -1.0));
            let prior = |&a: &u32| {
                let classes: f64 = affinities.iter().map(|one| one.log_factor(node, a)).sum();
                (self.sizes[a as usize] + self.anchors[a as usize]).ln() + classes
            };
            let evidence = options.communities.iter().zip(&options.evidence);
            shares.extend(evidence.map(|(a, evidence)| prior(a) + evidence));
            costs.clear();
            costs.resize(shares.len(), 0.0);
            for (view, &shape) in self.shapes.iter().enumerate() {
                let times = views[view].0.weight * (shape + degrees[view]);
                for (at, cost) in costs.iter_mut().enumerate() {
                    *cost += times * (mean(view, at) / shape).ln_1p();
                }
            }
            shares.iter_mut().zip(&costs).for_each(|(share, cost)| *share -= cost);
            softmax(&mut shares);
            if self.known.get(node).is_some_and(|&label| label > 0) {
                shares.fill(0.0);
                shares[0] = 1.0;
            }
            visit(node, &options.communities, &shares);
            let at = if moving { self.choose(&shares) } else { 0 };
            self.labels[node] = options.communities[at];
            self.sizes[self.labels[node] as usize] += 1.0;
            affinities.iter_mut().for_each(|one| one.add(node, self.labels[node], 1.0));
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

/// The communities that one node could join. Its own is the first.
struct Options {
    communities: Vec<u32>,
    /// What the node's edges say of each of them.
    evidence: Vec<f64>,
    /// For each of them and each view, what its gaps would expect beyond the base rates.
    hidden: Vec<f64>,
    views: usize,
    /// For each community, its place among them, if it is there.
    places: Vec<usize>,
}

impl Options {
    fn new(k: usize, views: usize) -> Self {
        let (evidence, hidden) = (vec![0.0; k], vec![0.0; k * views]);
        Options { communities: Vec::new(), evidence, hidden, views, places: vec![0; k] }
    }

    fn restart(&mut self, own: u32) {
        self.evidence[..self.communities.len()].fill(0.0);
        self.hidden[..self.communities.len() * self.views].fill(0.0);
        self.communities.clear();
        self.place(own);
    }

    #[inline(always)]
    fn place(&mut self, community: u32) -> usize {
        let place = &mut self.places[community as usize];
        if self.communities.get(*place) != Some(&community) {
            *place = self.communities.len();
            self.communities.push(community);
        }
        *place
    }
}

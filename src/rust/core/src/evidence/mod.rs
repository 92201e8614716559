//! A network as the searches for communities see it: weights tamed, and gaps filled in.
//!
//! Embeddings and local moves treat weights as counts of independent edges, so this module puts
//! them in units where that roughly holds. The criteria always use the network as it was given.

mod noise;
mod strengths;
mod temper;

use crate::blockmodel::dcbm::shares;
use crate::blockmodel::{BlockCounts, Fitter, Model};
use crate::graph::{Arcs, Links};
use crate::multilevel::{gather, search, Level, Mass};
use crate::network::{Kind, Network, View};
use crate::tuning::TUNING;
use crate::{Monitor, Partition, Result, Seed};
use rayon::prelude::*;
pub use strengths::without_strengths;
use temper::Temper;

/// Weights are multiples of this, so that their sums are exact and an empty block stays empty.
const GRAIN: f64 = 1.0 / 1024.0;

pub struct Evidence<'a> {
    /// It has no gaps, and a pair's weight varies as a binomial count of `ceiling` trials would.
    pub network: Network<'a>,
    pub ceiling: f64,
    /// What an arc counts for: from 1, down to 1/2 if its reverse only repeats it.
    pub share: f64,
    /// The arcs before gaps were filled, with the gaps.
    unfilled: Option<View<'a>>,
}

impl<'a> Evidence<'a> {
    pub fn new(network: &'a Network, seed: Seed, monitor: &Monitor) -> Result<Self> {
        let mut evidence = Evidence::tempered(network);
        let (directed, small) =
            (network.kind == Kind::Directed, network.nodes() < TUNING.large_nodes);
        let single = Partition::single(network.nodes());
        let mut first = None;
        if network.has_gaps() || directed && small {
            monitor.begin("A first fit", 0);
            let fit = if small { search } else { gather };
            first = Some(network.by_side(fit(&evidence.level()?, seed, monitor)?));
        }
        if directed {
            let communities = first.as_ref().filter(|_| small).unwrap_or(&single);
            evidence.share = noise::share(&evidence.network, communities)?;
        }
        match first.filter(|_| network.has_gaps()) {
            Some(first) => evidence.filled(&first, monitor),
            None => Ok(evidence),
        }
    }

    fn tempered(given: &'a Network) -> Self {
        let with = |arcs: &dyn Fn(&'a Arcs) -> Arcs<'a>| {
            let view = |view: &'a View| View { arcs: arcs(&view.arcs), ..view.view() };
            Network { kind: given.kind, views: given.views.iter().map(view).collect() }
        };
        let degree = (given.views.len() * given.sent().arcs()) as f64 / given.nodes() as f64;
        let Some(temper) = given.sent().weights().and_then(|all| Temper::new(all, degree)) else {
            let network = with(&|arcs| arcs.graph.view().into());
            return Evidence { network, ceiling: 1.0, share: 1.0, unfilled: None };
        };
        let mut network = with(&|arcs| arcs.reweighted(|weight| temper.apply(weight)));
        let ceiling = noise::trials(&network);
        for view in &mut network.views {
            view.arcs.change_weights(|weight| rounded(ceiling * weight).max(GRAIN));
        }
        Evidence { network, ceiling, share: 1.0, unfilled: None }
    }

    /// Gives each gap the weight that it expects under communities found without it. Zeros would
    /// make gaps that cluster look like the borders of communities.
    fn filled(mut self, partition: &Partition, monitor: &Monitor) -> Result<Self> {
        let counts = BlockCounts::views(&self.network, partition)?;
        let mut model = Fitter::new(&self.network, Model::Dcbm).degrees(partition, &counts);
        for (view, omega) in self.network.views.iter().zip(&mut model.omega) {
            *omega = with_silent_nodes(omega, view, partition);
        }
        let View { arcs, gaps } = &self.network.views[0];
        let expected = Some(model.expected_in_gaps().into());
        let guesses = Arcs::new(gaps.as_ref().expect("gaps").graph.view(), expected)?;
        monitor.check()?;
        self.unfilled = Some(self.network.views[0].clone());
        let mut degrees = guesses.strengths().into_iter().zip(arcs.strengths());
        if degrees.all(|(guessed, seen)| guessed <= TUNING.negligible_gaps * seen) {
            self.network.views.iter_mut().for_each(|view| view.gaps = None);
            return Ok(self);
        }
        let combine = |weight: f64, guess: f64| weight + rounded(guess.min(self.ceiling));
        let sent = View { arcs: arcs.merged(&guesses, true, combine)?, gaps: None };
        Ok(Evidence { network: Network::new(self.network.kind, sent), ..self })
    }

    /// The evidence on each community of `parts` by itself, with its nodes in their order.
    pub fn split(&self, parts: &Partition) -> Result<Vec<Evidence<'static>>> {
        let (members, positions) = (parts.members(), parts.positions());
        let part = |part: usize| {
            let nodes = members.of(part);
            let lists = |arcs: &Arcs| {
                Arcs::from_lists(nodes.len(), arcs.is_weighted(), |node, list| {
                    let links = arcs.links(nodes[node] as usize);
                    let inside = links.filter(|link| parts.label(link.0 as usize) == part);
                    list.extend(inside.map(|(to, weight)| (positions[to as usize], weight)));
                })
            };
            let view = |view: &View| {
                let gaps = view.gaps.as_ref().map(lists).transpose()?;
                Ok(View { arcs: lists(&view.arcs)?, gaps })
            };
            let kind = match self.network.kind {
                Kind::TwoMode { rows } => {
                    Kind::TwoMode { rows: nodes.partition_point(|&node| (node as usize) < rows) }
                }
                kind => kind,
            };
            let views = self.network.views.iter().map(view).collect::<Result<_>>()?;
            let unfilled = self.unfilled.as_ref().map(view).transpose()?;
            let (ceiling, share) = (self.ceiling, self.share);
            Ok(Evidence { network: Network { kind, views }, ceiling, share, unfilled })
        };
        (0..parts.k()).into_par_iter().map(part).collect()
    }

    /// What the senders sent to observed pairs, and their other pairs.
    pub fn observed(&self) -> (Arcs<'_>, Option<Arcs<'_>>) {
        let view = self.unfilled.as_ref().unwrap_or(&self.network.views[0]);
        (self.senders(&view.arcs), view.gaps.as_ref().map(|gaps| self.senders(gaps)))
    }

    fn senders<'b>(&self, arcs: &'b Arcs) -> Arcs<'b> {
        match self.network.kind {
            Kind::TwoMode { rows } => arcs.split_at(rows).into_iter().next().expect("the rows"),
            _ => arcs.view(),
        }
    }

    /// What one of those arcs counts for. An undirected edge is stored as two.
    pub fn arc_share(&self) -> f64 {
        if self.network.kind == Kind::Undirected {
            0.5
        } else {
            self.share
        }
    }

    /// The nodes, linked by the weight of both directions.
    pub fn level(&self) -> Result<Level<Arcs<'_>>> {
        let [sent, received] = self.network.halves();
        let (graph, share) = match self.network.kind {
            Kind::Directed => {
                (sent.merged(&received, true, |x, y| self.share * (x + y))?, self.share)
            }
            Kind::Undirected => (self.network.sent().view(), 0.5),
            Kind::TwoMode { .. } => (self.network.sent().view(), 1.0),
        };
        let mass = |(out, into)| Mass::node(share * out, share * into, share * self.ceiling);
        let masses = sent.strengths().into_iter().zip(received.strengths()).map(mass).collect();
        Ok(Level { graph, masses })
    }
}

/// A node with no arc and with many missing pairs did not answer. Its degree is unknown and not 0,
/// so it gets the mean of its community.
fn with_silent_nodes(omega: &[f64], view: &View, partition: &Partition) -> Vec<f64> {
    let gaps = &view.gaps.as_ref().expect("gaps").graph;
    let most = (0..omega.len()).map(|node| gaps.degree(node)).max().unwrap_or(0);
    let silent = |node: usize| omega[node] == 0.0 && 2 * gaps.degree(node) > most;
    let heard = partition.sums((0..omega.len()).map(|node| f64::from(!silent(node))));
    let guess = |node: usize| match silent(node) {
        true => heard[partition.label(node)].max(1.0).recip(),
        false => omega[node],
    };
    shares((0..omega.len()).map(guess).collect(), partition)
}

fn rounded(weight: f64) -> f64 {
    // Adding 2^52 rounds without a call to the C library.
    const WHOLE: f64 = (1u64 << 52) as f64;
    (weight / GRAIN + WHOLE - WHOLE) * GRAIN
}

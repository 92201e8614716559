//! A network as the searches for communities see it: weights tamed, and gaps filled in.
//!
//! Embeddings and local moves treat weights as counts of independent edges, so this module puts
//! them in units where that roughly holds. The criteria always use the network as it was given.

mod noise;
mod temper;

use crate::blockmodel::{BlockCounts, Fitter, Model};
use crate::graph::{Arcs, Links};
use crate::multilevel::{gather, search, Level, Mass};
use crate::network::{Kind, Network, View};
use crate::{Monitor, Partition, Result, Seed};
use temper::Temper;

/// Weights are multiples of this, so that their sums are exact and an empty block stays empty.
const GRAIN: f64 = 1.0 / 1024.0;

/// Below this many nodes the first fit is a whole search, and also sets the share of an arc.
const SMALL_NODES: usize = 5000;

/// Gaps that would add no more than this share to any node's degree stay zeros, which is faster.
const NEGLIGIBLE: f64 = 0.1;

pub struct Evidence<'a> {
    /// It has no gaps, and a pair's weight varies as a binomial count of `ceiling` trials would.
    pub network: Network<'a>,
    pub ceiling: f64,
    /// What an arc counts for: from 1, down to 1/2 if its reverse only repeats it.
    pub share: f64,
}

impl<'a> Evidence<'a> {
    pub fn new(network: &'a Network, seed: Seed, monitor: &Monitor) -> Result<Self> {
        let mut evidence = Evidence::observed(network);
        let (directed, small) = (network.kind == Kind::Directed, network.nodes() < SMALL_NODES);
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

    fn observed(given: &'a Network) -> Self {
        let with = |arcs: &dyn Fn(&'a Arcs) -> Arcs<'a>| {
            let view = |view: &'a View| View { arcs: arcs(&view.arcs), ..view.view() };
            Network { kind: given.kind, views: given.views.iter().map(view).collect() }
        };
        let degree = (given.views.len() * given.sent().arcs()) as f64 / given.nodes() as f64;
        let Some(temper) = given.sent().weights().and_then(|all| Temper::new(all, degree)) else {
            let network = with(&|arcs| arcs.graph.view().into());
            return Evidence { network, ceiling: 1.0, share: 1.0 };
        };
        let mut network = with(&|arcs| arcs.reweighted(|weight| temper.apply(weight)));
        let ceiling = noise::trials(&network);
        for view in &mut network.views {
            view.arcs.change_weights(|weight| rounded(ceiling * weight).max(GRAIN));
        }
        Evidence { network, ceiling, share: 1.0 }
    }

    /// Gives each gap the weight that it expects under communities found without it. Zeros would
    /// make gaps that cluster look like the borders of communities.
    fn filled(mut self, partition: &Partition, monitor: &Monitor) -> Result<Self> {
        let counts = BlockCounts::views(&self.network, partition)?;
        let model = Fitter::new(&self.network, Model::Dcbm).degrees(partition, &counts);
        let View { arcs, gaps } = &self.network.views[0];
        let expected = Some(model.expected_in_gaps().into());
        let guesses = Arcs::new(gaps.as_ref().expect("gaps").graph.view(), expected)?;
        monitor.check()?;
        let mut degrees = guesses.strengths().into_iter().zip(arcs.strengths());
        if degrees.all(|(guessed, seen)| guessed <= NEGLIGIBLE * seen) {
            self.network.views.iter_mut().for_each(|view| view.gaps = None);
            return Ok(self);
        }
        let combine = |weight: f64, guess: f64| weight + rounded(guess.min(self.ceiling));
        let sent = View { arcs: arcs.merged(&guesses, true, combine)?, gaps: None };
        Ok(Evidence { network: Network::new(self.network.kind, sent), ..self })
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

fn rounded(weight: f64) -> f64 {
    // Adding 2^52 rounds without a call to the C library.
    const WHOLE: f64 = (1u64 << 52) as f64;
    (weight / GRAIN + WHOLE - WHOLE) * GRAIN
}

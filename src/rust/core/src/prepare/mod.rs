//! A network as the searches for communities see it: weights tamed, and gaps filled in.
//!
//! Embeddings and local moves treat weights as counts of independent edges, so this module puts
//! them in units where that roughly holds. The criteria always use the network as it was given.

mod joint;
mod layer;
mod layers;
mod means;
mod noise;
pub mod overlap;
mod strengths;
mod temper;
mod views;

use crate::graph::network::{Kind, Network, View};
use crate::graph::Arcs;
use crate::model::blockmodel::dcbm::shares;
use crate::model::blockmodel::{BlockCounts, Fitter, Model};
use crate::search::{gather, modules, Search};
use crate::{Layers, Monitor, Partition, Result, Seed};
pub use joint::Spectrum;
pub use layer::Layer;
pub use layers::add_repeats;
pub use strengths::without_strengths;
use temper::Temper;

/// Below this many nodes, communities alone can make weights look noisy, and layers and arcs like
/// repeats. So those are measured given a first fit.
const SMALL_NODES: usize = 5000;
/// Missing pairs that would add no more than this share to any degree stay zeros, which is faster.
const NEGLIGIBLE_GAPS: f64 = 0.1;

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
    /// With several layers or with covariates: what `network` pools, and their embedding.
    pub layers: Vec<Layer<'a>>,
    pub spectrum: Option<Spectrum>,
}

impl<'a> Evidence<'a> {
    pub fn new(network: &'a Network, seed: Seed, monitor: &Monitor) -> Result<Self> {
        let (mut evidence, small) =
            (Evidence::tempered(network, seed, monitor)?, network.nodes() < SMALL_NODES);
        let wanted = network.has_gaps() || network.kind == Kind::Directed && small;
        let first = wanted.then(|| evidence.first_fit(seed, monitor)).transpose()?;
        let single = Partition::single(network.nodes());
        evidence.measure_share(first.as_ref().filter(|_| small).unwrap_or(&single))?;
        evidence.without_gaps(first.as_ref(), monitor)
    }

    /// That of a plain network, or else with a joint spectrum of so many `vectors`.
    pub fn of(layers: &'a Layers, vectors: usize, seed: Seed, monitor: &Monitor) -> Result<Self> {
        match layers.plain() {
            Some(network) => Evidence::new(network, seed, monitor),
            None => Evidence::layered(&layers.networks, layers.covariates, vectors, seed, monitor),
        }
    }

    fn bare(network: Network<'a>, ceiling: f64) -> Self {
        Evidence { network, ceiling, share: 1.0, unfilled: None, layers: vec![], spectrum: None }
    }

    pub fn is_adjusted(&self) -> bool {
        self.layers.iter().any(|layer| layer.baseline.is_some())
    }

    /// Whether each of the searches' links is an edge that was seen, and that only communities and
    /// degrees explain.
    pub fn is_literal(&self) -> bool {
        let seen = |layer: &Layer| layer.baseline.is_none() && layer.evidence.is_literal();
        self.unfilled.is_none() && self.layers.iter().all(seen)
    }

    /// How many times as heavy as a typical link the heaviest is, only because layers were pooled.
    pub fn overlap(&self) -> f64 {
        let weights = self.network.sent().weights().filter(|_| self.layers.len() > 1);
        let Some(weights) = weights else { return 1.0 };
        let fold =
            |(top, sum, squares): (f64, f64, f64), &w| (top.max(w), sum + w, squares + w * w);
        let (top, sum, squares) = weights.iter().fold((0.0, 0.0, 0.0), fold);
        top * sum / squares
    }

    fn first_fit(&self, seed: Seed, monitor: &Monitor) -> Result<Partition> {
        monitor.begin("A first fit", 0);
        let base = self.pooled()?;
        let fit = match self.network.nodes() < SMALL_NODES {
            true => Search::plain(true, monitor, |search| search.run(&base, seed))?.partition,
            false => gather(&base, seed, monitor)?,
        };
        Ok(self.network.by_side(fit))
    }

    fn measure_share(&mut self, communities: &Partition) -> Result<()> {
        if self.network.kind == Kind::Directed {
            self.share = noise::share(&self.network, communities)?;
        }
        Ok(())
    }

    /// There must be a `first` fit if there are gaps.
    fn without_gaps(self, first: Option<&Partition>, monitor: &Monitor) -> Result<Self> {
        match first.filter(|_| self.network.has_gaps()) {
            Some(first) => self.filled(first, monitor),
            None => Ok(self),
        }
    }

    fn tempered(given: &'a Network, seed: Seed, monitor: &Monitor) -> Result<Self> {
        let with = |arcs: &dyn Fn(&'a Arcs) -> Arcs<'a>| {
            let view = |view: &'a View| View { arcs: arcs(&view.arcs), ..view.view() };
            Evidence::bare(
                Network { kind: given.kind, views: given.views.iter().map(view).collect() },
                1.0,
            )
        };
        let Some(temper) = Temper::new(given) else {
            return Ok(with(&|arcs| arcs.graph.view().into()));
        };
        let mut evidence = with(&|arcs| arcs.reweighted(|weight| temper.apply(weight)));
        // The score cannot find communities before it has its units, but modularity needs none.
        let first = match given.nodes() < SMALL_NODES {
            true => modules(&evidence.pooled()?, seed, monitor)?,
            false => Partition::single(given.nodes()),
        };
        let ceiling = noise::trials(&evidence.network, &given.by_side(first))?;
        for view in &mut evidence.network.views {
            view.arcs.change_weights(|weight| rounded(ceiling * weight).max(GRAIN));
        }
        Ok(Evidence { ceiling, ..evidence })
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
        if degrees.all(|(guessed, seen)| guessed <= NEGLIGIBLE_GAPS * seen) {
            self.network.views.iter_mut().for_each(|view| view.gaps = None);
            return Ok(self);
        }
        let combine = |weight: f64, guess: f64| weight + rounded(guess.min(self.ceiling));
        let sent = View { arcs: arcs.merged(&guesses, true, combine)?, gaps: None };
        Ok(Evidence { network: Network::new(self.network.kind, sent), ..self })
    }

    /// What was seen of the pairs, before any gap was filled.
    pub fn observed(&self) -> &View<'a> {
        self.unfilled.as_ref().unwrap_or(&self.network.views[0])
    }

    /// What an arc counts for. An undirected edge is stored as two.
    pub fn arc_share(&self) -> f64 {
        if self.network.kind == Kind::Undirected {
            0.5
        } else {
            self.share
        }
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

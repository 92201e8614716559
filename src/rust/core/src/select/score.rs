//! The score of a partition: a description length that charges more as dependence grows.

use super::dependence::Dependence;
use crate::blockmodel::{log_pairs, BlockCounts};
use crate::graph::{Links, Weighted};
use crate::multilevel::assortative::{self, all_pairs, free_counts, label_cost, rate_cost, Pairs};
use crate::multilevel::{Level, Mass};

// The tuned constants. The vignettes on selectors and on kinds of network say on what.
const LABEL_POWER: f64 = 0.25;
const CLOSURE_PRICE: f64 = 0.17;
const SQUARE_PRICE: f64 = 0.1;
const DISPERSION_PRICE: f64 = 0.002;

/// With fewer edges than this for each block, the full model cannot pay for its rates.
const EDGES_PER_BLOCK: f64 = 8.0;

/// A model's gain in log-likelihood over one community, and the cost of its rates.
#[derive(Debug, Clone, Copy)]
struct Model {
    gain: f64,
    rates: f64,
}

/// The parts of a description length, in nats.
#[derive(Debug, Clone, Copy)]
pub(super) struct Description {
    /// With two modes, the communities of the side that has more.
    pub k: usize,
    /// The mean of the two sides' numbers.
    mean_k: f64,
    nodes: f64,
    edges: f64,
    labels: f64,
    assortative: Model,
    full: Option<Model>,
    /// The pairs that lie in no community.
    pub outside: Pairs,
}

impl Description {
    pub fn of(communities: &Level<Weighted>) -> Self {
        let (masses, all) = (&communities.masses, all_pairs(&communities.masses));
        let (k, outside) = (masses.len(), assortative::outside(masses));
        let inside: f64 = masses.iter().map(|mass| Pairs::inside(mass).loglik()).sum();
        let model = |between: f64, free: usize| Model {
            gain: inside + between - all.loglik(),
            rates: rate_cost(free, all.edges),
        };
        let row = |a: usize| -> f64 {
            let later = communities.graph.links(a).filter(|link| link.0 as usize > a);
            later
                .map(|(b, edges)| Pairs::between(&masses[a], &masses[b as usize], edges).loglik())
                .sum()
        };
        let blocks = k * (k - 1) / 2;
        Description {
            k,
            mean_k: k as f64,
            nodes: masses.iter().map(|mass| mass.nodes).sum(),
            edges: all.edges,
            labels: label_cost(masses),
            assortative: model(outside.loglik(), free_counts(k)),
            full: (blocks as f64 * EDGES_PER_BLOCK <= all.edges)
                .then(|| model((0..k).map(row).sum(), blocks)),
            outside,
        }
    }

    /// With a rate for each direction between two communities, if that is shorter. An arc of
    /// `counts` weighs `share`.
    pub fn with_directions(self, masses: &[Mass], counts: &BlockCounts, share: f64) -> Self {
        let blocks = counts.blocks.iter().map(|block| {
            let [a, b] = [block.a, block.b].map(|community| &masses[community as usize]);
            Pairs::arcs(a, b, block.is_inner(), share * block.ends).loglik()
        });
        let gain = blocks.sum::<f64>() - all_pairs(masses).loglik();
        let own = Model { gain, rates: rate_cost((self.k - 1).pow(2), self.edges) };
        let better = |tied: &Model| tied.rates - tied.gain < own.rates - own.gain;
        Description { full: self.full.filter(better).or(Some(own)), ..self }
    }

    /// With a balance of sending and receiving for each community and not for each node, if that
    /// has a `gain` beyond the cost of those balances.
    pub fn with_roles(self, gain: f64) -> Self {
        let rates = rate_cost(self.k - 1, self.edges);
        let add = |model: Model| Model { gain: model.gain + gain, rates: model.rates + rates };
        match gain > rates {
            true => {
                Description { assortative: add(self.assortative), full: self.full.map(add), ..self }
            }
            false => self,
        }
    }

    /// For communities that each lie on one side. The blocks that are denser than their degrees
    /// expect take the place of the inner ones.
    pub fn two_mode(communities: &Level<Weighted>) -> Self {
        let (masses, all) = (&communities.masses, all_pairs(&communities.masses));
        let (rows, columns) = masses.split_at(masses.partition_point(Mass::is_row));
        let (mut gain, mut outside) = (-all.loglik(), all);
        for (a, row) in rows.iter().enumerate() {
            for (b, edges) in communities.graph.links(a) {
                let block = Pairs::between(row, &masses[b as usize], edges);
                gain += block.loglik();
                if edges * all.exposure > all.edges * block.exposure {
                    outside = outside - block;
                }
            }
        }
        let rates = rate_cost((rows.len() - 1) * (columns.len() - 1), all.edges);
        Description {
            k: rows.len().max(columns.len()),
            mean_k: masses.len() as f64 / 2.0,
            nodes: masses.iter().map(|mass| mass.nodes).sum(),
            edges: all.edges,
            labels: label_cost(rows) + label_cost(columns),
            assortative: Model { gain, rates },
            full: None,
            outside,
        }
    }

    /// The description in which labels are not written down but summed over. `evidence` is the
    /// gain in log-likelihood of the full model then, and each rate and share costs as in BIC.
    pub fn summed_out(self, evidence: f64) -> Self {
        let parameters = (self.k * (self.k - 1) / 2 + self.k - 1) as f64;
        let model = Model { gain: evidence, rates: parameters * self.nodes.ln() / 2.0 };
        Description { labels: 0.0, assortative: model, full: None, ..self }
    }

    /// The description length under independent edges, less that of one community.
    pub fn length(&self) -> f64 {
        self.score(Dependence::NONE)
    }

    /// What dependence adds to the cost of each of the first few communities.
    pub fn price(&self, dependence: Dependence) -> f64 {
        let clumps = match dependence.square_error {
            None => CLOSURE_PRICE * dependence.closure.max(0.0),
            // A clump's gain goes with the square of its strength, and its squares with the fourth
            // power. The root would blow up chance, so that is taken off first.
            Some(error) => SQUARE_PRICE * (dependence.closure - error).max(0.0).sqrt(),
        };
        let excess = (dependence.dispersion - 1.0).max(0.0);
        self.edges * (clumps + DISPERSION_PRICE * excess / dependence.link)
    }

    /// In nats, and 0 for one community. Smaller is better.
    pub fn score(&self, dependence: Dependence) -> f64 {
        if self.k == 1 {
            return 0.0;
        }
        let dispersion = dependence.dispersion.max(1.0);
        let cost = |model: Model| dispersion * model.rates - model.gain;
        let edges = self.full.map_or(f64::INFINITY, cost).min(cost(self.assortative));
        // About k - 1 at first. It tapers, so that thousands of clear communities can still pay.
        let taper = log_pairs(self.nodes as usize);
        let count = taper * ((taper + self.mean_k) / (taper + 1.0)).ln();
        edges + dispersion.powf(LABEL_POWER) * self.labels + self.price(dependence) * count
    }
}

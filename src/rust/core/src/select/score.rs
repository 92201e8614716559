//! The one score of every candidate of every kind of network, as `?select_k` states it.

use super::dependence::Dependence;
use super::table::{Table, Tabulator};
use crate::evidence::Evidence;
use crate::multilevel::assortative::{all_pairs, label_cost, Pairs};
use crate::multilevel::Mass;
use crate::tuning::{Prices, TUNING};
use crate::{Partition, Result};

/// What a partition's score is made of. All but `outside` are 0 for one community.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Terms {
    /// The cost of the labels and of the rates, less the gain in log-likelihood, in nats.
    pub length: f64,
    /// The edges times the entropy of the labels at their ends.
    pub entropy: f64,
    /// The same, but growing only with their number for communities that are large.
    tapered: f64,
    /// The number of communities; with two modes, the mean of the sides.
    count: f64,
    /// The pairs in no community's best block, which for most networks is its inside.
    pub outside: Pairs,
}

impl Terms {
    /// Smaller is better.
    pub fn score(&self, dependence: Dependence, prices: &Prices) -> f64 {
        let closure = (dependence.closure.max(0.0) / prices.half_closure).powf(prices.steepness);
        let continuum = prices.continuum * closure / (1.0 + closure) * self.entropy;
        let loose = prices.loose * (1.0 - dependence.density).powi(2) * self.tapered;
        self.length + continuum + dependence.excess() * (loose + prices.clump * self.count)
    }
}

/// Finds the terms of any partition of one network.
pub(super) struct Judge<'a> {
    pub tabulator: Tabulator<'a>,
    pub prices: Prices,
    /// The sum of the nodes' squared balances, and the part of it that chance would give.
    balance_squares: f64,
    balance_noise: f64,
    /// The terms of one community, before they are taken off.
    base: Terms,
}

impl<'a> Judge<'a> {
    pub fn new(evidence: &'a Evidence, nodes: &'a [Mass], prices: Prices) -> Result<Self> {
        // A pair holds one arc at most, which makes degrees vary less than Poisson counts.
        let variance = (1.0 - all_pairs(nodes).density()).max(TUNING.least_noise) / 4.0;
        let inverse_degrees: f64 = nodes.iter().map(|node| node.volume().recip()).sum();
        let mut judge = Judge {
            tabulator: Tabulator::new(evidence, nodes)?,
            prices,
            balance_squares: nodes.iter().map(|node| node.balance().powi(2)).sum(),
            balance_noise: variance * evidence.arc_share() * inverse_degrees,
            base: Terms::default(),
        };
        judge.base = judge.of(&evidence.network.by_side(Partition::single(nodes.len())));
        Ok(judge)
    }

    /// With two modes, no community may span both sides.
    pub fn of(&self, partition: &Partition) -> Terms {
        self.terms(&self.tabulator.table(partition))
    }

    pub fn terms(&self, table: &Table) -> Terms {
        let (masses, whole) = (&table.masses, table.whole());
        let (loglik, outside) = self.loglik(table, whole);
        // A community that only sends or only receives is half of one.
        let halves = || masses.iter().flat_map(|mass| [mass.degrees.out, mass.degrees.into]);
        let rates = self.prices.community * halves().map(f64::ln_1p).sum::<f64>() / 2.0;
        let total = halves().sum::<f64>() / 2.0;
        let over_ends = |cost: &dyn Fn(f64) -> f64| {
            let shares = halves().filter(|&ends| ends > 0.0).map(|ends| ends / total);
            whole.edges * shares.map(|share| share * cost(share)).sum::<f64>() / 2.0
        };
        let labels: f64 = table.sides().into_iter().map(label_cost).sum();
        Terms {
            length: labels + rates - loglik - self.balance_loglik(table) - self.base.length,
            entropy: over_ends(&|share| -share.ln()) - self.base.entropy,
            tapered: over_ends(&|share| (self.prices.taper / share).ln_1p()) - self.base.tapered,
            count: masses.len() as f64 / table.sides().len() as f64 - self.base.count,
            outside,
        }
    }

    /// Each community's best block has a rate of its own, and so has any other block that gains
    /// more than that costs, unless such blocks do better pooled, as those of a hub do. The rest share
    /// one rate. This is the log-likelihood less those costs.
    fn loglik(&self, table: &Table, whole: Pairs) -> (f64, Pairs) {
        let mut sparse = whole;
        table.for_each_row(|row| {
            let dense = |block: &&Pairs| block.rate() > whole.rate();
            sparse = row.iter().filter(dense).fold(sparse, |rest, &block| rest - block);
        });
        let background = (sparse.edges + 0.5) / sparse.exposure.max(1e-9 * whole.exposure);
        let naming = (table.masses.len() as f64).ln();
        let cost = |block: &Pairs| {
            self.prices.block * table.share * (naming + (block.edges / table.share).ln_1p() / 2.0)
        };
        let least = self.prices.block * table.share * naming;
        let (mut loglik, mut further, mut rest, mut outside) = (0.0, 0.0, whole, whole);
        let mut gains = Vec::new();
        table.for_each_row(|row| {
            gains.clear();
            gains.extend(row.iter().map(|block| block.gain_over(background)));
            let dense = (0..row.len()).filter(|&at| row[at].rate() > background);
            let best = dense.max_by(|&x, &y| gains[x].total_cmp(&gains[y]));
            for (at, (block, &gain)) in row.iter().zip(&gains).enumerate() {
                if Some(at) == best {
                    (loglik, rest) = (loglik + block.loglik(), rest - *block);
                    outside = outside - *block;
                } else if gain > least && gain > cost(block) {
                    (further, rest) = (further + block.loglik() - cost(block), rest - *block);
                }
            }
        });
        // Subtraction leaves dust where no edge is left.
        let pooled =
            |pairs: Pairs| if pairs.edges > 1e-9 * whole.edges { pairs.loglik() } else { 0.0 };
        (loglik + pooled(outside).max(further + pooled(rest)), outside)
    }

    /// The normal log-likelihood of the nodes' balances around their communities' means. Without
    /// directions, no partition changes it.
    fn balance_loglik(&self, table: &Table) -> f64 {
        let communities = || table.masses.iter().zip(&table.balances);
        let explained: f64 = communities().map(|(mass, sum)| sum * sum / mass.nodes).sum();
        let nodes: f64 = table.masses.iter().map(|mass| mass.nodes).sum();
        -nodes / 2.0 * ((self.balance_squares - explained) / self.balance_noise).max(1.0).ln()
    }
}

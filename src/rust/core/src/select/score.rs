//! The one score of every candidate of every kind of network, as `?select_k` states it.

use super::account::Account;
use super::adjusted::Exposure;
use super::dependence::Dependence;
use super::table::{Table, Tabulator};
use crate::prepare::{Evidence, Layer};
use crate::search::assortative::{all_pairs, label_cost, Pairs};
use crate::search::Mass;
use crate::tuning::{Prices, TUNING};
use crate::{Monitor, Partition, Result};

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
    /// It keeps its own pairs outside.
    fn plus(self, times: f64, other: &Terms) -> Terms {
        Terms {
            length: self.length + times * other.length,
            entropy: self.entropy + times * other.entropy,
            tapered: self.tapered + times * other.tapered,
            count: self.count + times * other.count,
            outside: self.outside,
        }
    }

    /// Smaller is better.
    pub fn score(&self, dependence: Dependence, prices: &Prices) -> f64 {
        let closure = (dependence.closure.max(0.0) / prices.half_closure).powf(prices.steepness);
        let continuum = prices.continuum * closure / (1.0 + closure) * self.entropy;
        let loose = prices.loose * (1.0 - dependence.density).powi(2) * self.tapered;
        self.length + continuum + dependence.excess() * (loose + prices.clump * self.count)
    }
}

/// Visits the blocks of each community in turn.
type Rows<'a> = &'a dyn Fn(&mut dyn FnMut(&[Pairs]));

/// Finds the terms of any partition of one network.
pub(super) struct Judge<'a> {
    pub tabulator: Tabulator<'a>,
    pub prices: Prices,
    /// The sum of the nodes' squared balances, and the part of it that chance would give.
    balance_squares: f64,
    balance_noise: f64,
    /// The terms of one community, before they are taken off.
    base: [Terms; 2],
    /// For each layer: its weight, its exposures if it has covariates, and its own `base`.
    layers: Vec<(f64, Option<Exposure<'a>>, Terms)>,
}

impl<'a> Judge<'a> {
    pub fn new(evidence: &'a Evidence, nodes: &'a [Mass], prices: Prices) -> Result<Self> {
        // A pair holds one arc at most, which makes degrees vary less than Poisson counts.
        let variance = (1.0 - all_pairs(nodes).density()).max(TUNING.least_noise) / 4.0;
        let inverse_degrees: f64 = nodes.iter().map(|node| node.volume().recip()).sum();
        let layer = |layer: &'a Layer| {
            let exposure = layer.baseline.as_ref().map(|all| Exposure::new(layer, all, &all.fit));
            (layer.weight, exposure, Terms::default())
        };
        let mut judge = Judge {
            tabulator: Tabulator::new(evidence, nodes)?,
            prices,
            balance_squares: nodes.iter().map(|node| node.balance().powi(2)).sum(),
            balance_noise: variance * evidence.arc_share() * inverse_degrees,
            base: Default::default(),
            layers: evidence.layers.iter().map(layer).collect(),
        };
        let base = judge.of(&evidence.network.by_side(Partition::single(nodes.len())), None)?;
        judge.base = [base.pooled.unwrap_or_default(), base.shared];
        judge.layers.iter_mut().zip(base.layers).for_each(|(layer, base)| layer.2 = base);
        Ok(judge)
    }

    /// With two modes, no community may span both sides.
    pub fn of(&self, partition: &Partition, refit: Option<&Monitor>) -> Result<Account> {
        self.account(&self.tabulator.table(partition), &|| partition.clone(), refit)
    }

    /// Covariates keep the effects that they have with one community, unless there is a `refit`.
    pub fn account(
        &self,
        table: &Table,
        partition: &dyn Fn() -> Partition,
        refit: Option<&Monitor>,
    ) -> Result<Account> {
        let plain = |table: &Table| self.blocks(table, table.whole(), &|v| table.for_each_row(v));
        let (labels, pooled) =
            (table.sides().into_iter().map(label_cost).sum::<f64>(), plain(table));
        let count = table.masses.len() as f64 / table.sides().len() as f64;
        let paying = |price: f64, own: Terms| {
            let length =
                labels + price * log_volumes(table) + own.length - self.balance_loglik(table);
            Terms { length, count, outside: pooled.outside, ..own }
        };
        let pooled = paying(self.prices.community, pooled).plus(-1.0, &self.base[0]);
        let price = self.prices.community - TUNING.layer_rate;
        let shared = paying(price, Terms::default()).plus(-1.0, &self.base[1]);
        let total = if self.layers.is_empty() { pooled } else { shared };
        let mut account = Account { total, pooled: Some(pooled), shared, layers: Vec::new() };
        for ((weight, exposure, base), table) in self.layers.iter().zip(&table.layers) {
            let mut own = match exposure {
                None => plain(table),
                Some(exposure) => {
                    account.pooled = None;
                    let grid = exposure.grid(table, &partition());
                    let refitted =
                        refit.map(|watch| exposure.refitted(&grid, watch)).transpose()?;
                    let exposure = refitted.as_ref().unwrap_or(exposure);
                    let rows = exposure.rows(&grid);
                    let own =
                        self.blocks(table, exposure.whole, &|v| rows.iter().for_each(|r| v(r)));
                    Terms { length: own.length - exposure.constant, ..own }
                }
            };
            own.length += TUNING.layer_rate * log_volumes(table);
            if exposure.is_none() {
                let length =
                    2.0 * TUNING.layer_rate * table.whole().edges.ln_1p() - two_rates(table);
                own.length = own.length.min(length);
            }
            let own = Terms::default().plus(*weight, &own).plus(-1.0, base);
            account.total = account.total.plus(1.0, &Terms { length: own.length.min(0.0), ..own });
            account.layers.push(own);
        }
        Ok(account)
    }

    /// The terms that follow from the blocks of one layer, with none of the costs of communities.
    fn blocks(&self, table: &Table, whole: Pairs, rows: Rows) -> Terms {
        let (loglik, outside) = self.loglik(table, whole, rows);
        let total = halves(table).sum::<f64>() / 2.0;
        let over_ends = |cost: &dyn Fn(f64) -> f64| {
            let shares = halves(table).filter(|&ends| ends > 0.0).map(|ends| ends / total);
            whole.edges * shares.map(|share| share * cost(share)).sum::<f64>() / 2.0
        };
        Terms {
            length: -loglik,
            entropy: over_ends(&|share| -share.ln()),
            tapered: over_ends(&|share| (self.prices.taper / share).ln_1p()),
            count: 0.0,
            outside,
        }
    }

    /// Each community's best block has a rate of its own, and so has any other block that gains
    /// more than that costs, unless such blocks do better pooled, as those of a hub do. The rest share
    /// one rate. This is the log-likelihood less those costs.
    fn loglik(&self, table: &Table, whole: Pairs, rows: Rows) -> (f64, Pairs) {
        let mut sparse = whole;
        rows(&mut |row| {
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
        rows(&mut |row| {
            // Of a block that gains less than `least`, the gain matters only if it may be the best.
            let mut best_above = |bar: f64| {
                let gain = |block: &Pairs| match block.most_gain_over(background) > bar {
                    true => block.gain_over(background),
                    false => f64::NEG_INFINITY,
                };
                gains.clear();
                gains.extend(row.iter().map(gain));
                let dense = |&at: &usize| gains[at] > bar && row[at].rate() > background;
                (0..row.len()).filter(dense).max_by(|&x, &y| gains[x].total_cmp(&gains[y]))
            };
            let best = best_above(least).or_else(|| best_above(f64::NEG_INFINITY));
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

/// A community that only sends or only receives is half of one.
fn halves(table: &Table) -> impl Iterator<Item = f64> + '_ {
    table.masses.iter().flat_map(|mass| [mass.degrees.out, mass.degrees.into])
}

fn log_volumes(table: &Table) -> f64 {
    halves(table).map(f64::ln_1p).sum::<f64>() / 2.0
}

/// The log-likelihood with one rate inside all communities and one outside. Either may be the
/// higher, which suits negative ties.
fn two_rates(table: &Table) -> f64 {
    let (whole, insides) = (table.whole(), table.insides());
    let inside = insides.iter().fold(Pairs::default(), |sum, &one| sum + one);
    let common = |one: &Pairs| match one.edges > 0.0 {
        true => one.loglik() - one.gain_over(inside.rate()),
        false => -inside.rate() * one.exposure,
    };
    let (outside, dust) = (whole - inside, 1e-9 * whole.edges);
    let sum = if inside.edges > 0.0 { insides.iter().map(common).sum() } else { 0.0 };
    sum + if outside.edges > dust { outside.loglik() } else { 0.0 }
}

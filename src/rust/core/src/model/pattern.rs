//! The pattern of a view: the blocks that are set apart from the rest, which share one rate.

use super::mass::over_halves;
use super::view::{Borrowed, RowVisitor};
use super::{Mass, Pairs, Prices};
use crate::graph::Links;
use crate::special::ln_1p;

pub(super) type Pattern = Vec<Named>;

/// A block of a pattern.
#[derive(Debug, Clone, Copy)]
pub(super) struct Named {
    /// The sending and the receiving community.
    pub ends: [u32; 2],
    pub fee: f64,
    /// Whether it shares a rate with the other tied blocks. Otherwise it has its own.
    pub tied: bool,
}

/// Visits each community with the blocks into which it sends an edge.
pub(super) type Rows<'a> = &'a dyn Fn(RowVisitor);

fn free(ends: [u32; 2]) -> Named {
    Named { ends, fee: 0.0, tied: false }
}

pub(super) fn diagonal(communities: &[Mass]) -> Pattern {
    (0..communities.len() as u32).map(|a| free([a; 2])).collect()
}

/// Every block that could hold an edge.
pub(super) fn complete(communities: &[Mass]) -> Pattern {
    let with = |end: usize| (0..).zip(communities).filter(move |one| one.1.halves()[end] > 0.0);
    with(0).flat_map(|(a, _)| with(1).map(move |(b, _)| free([a, b]))).collect()
}

/// What BIC charges for a rate that rests on the edges of a community.
#[inline(always)]
pub(super) fn rate_cost(mass: &Mass) -> f64 {
    over_halves(mass.halves(), ln_1p) / 2.0
}

/// The log-likelihood of the pairs that share a rate, given those of the blocks that have their own
/// and those of the tied ones.
#[inline(always)]
pub(super) fn shared_loglik(whole: Pairs, [own, tied]: [Pairs; 2]) -> f64 {
    (whole - own - tied).loglik() + tied.loglik()
}

/// A pattern with what it makes of a partition.
#[derive(Default)]
pub(super) struct Fitted {
    pub pattern: Pattern,
    /// The log-likelihood, less the fees and the cost of the rates.
    pub worth: f64,
    pairs: [Pairs; 2],
    /// The pairs of each tied block, in the order of the pattern.
    tied: Vec<Pairs>,
}

impl Fitted {
    fn add(&mut self, block: Named, pairs: Pairs) {
        self.pattern.push(block);
        self.worth += if block.tied { 0.0 } else { pairs.loglik() } - block.fee;
        self.pairs[usize::from(block.tied)] = self.pairs[usize::from(block.tied)] + pairs;
        self.tied.extend(block.tied.then_some(pairs));
    }

    /// Pooled, blocks with unlike degrees would count as fewer pairs than they do apart, and so as
    /// fuller. One rate could then seem to fit better than their own. Their fees take that back.
    fn charge_pooling(&mut self) {
        let pooled = self.pairs[1];
        let held = self.tied.iter().filter(|pairs| pairs.squares > 0.0);
        let count: f64 = held.map(|pairs| pairs.exposure.powi(2) / pairs.squares).sum();
        let apart = Pairs { squares: pooled.exposure.powi(2) / count, ..pooled };
        let excess = pooled.loglik() - apart.loglik();
        if excess > 0.0 {
            let tied = self.pattern.iter_mut().filter(|block| block.tied).zip(&self.tied);
            tied.for_each(|(block, pairs)| block.fee += excess * pairs.edges / pooled.edges);
            self.worth -= excess;
        }
    }

    /// The best of four patterns, and the pairs in no community's best block.
    ///
    /// In three, each community's best block has its own rate. Further blocks then have none; or
    /// their own, for a fee; or the dense ones are tied and pay for their names only, as suits hubs,
    /// or communities that are finer than one view needs. In the fourth the pairs `inside` are tied,
    /// and may have the lower rate, as with negative ties.
    pub fn best<G: Links>(
        view: &Borrowed<G>,
        whole: Pairs,
        (rows, inside): (Rows, Vec<Pairs>),
        prices: &Prices,
    ) -> (Fitted, Pairs) {
        let [mut best, mut further, mut dense, mut insides]: [Fitted; 4] = Default::default();
        let (background, k) = (background(whole, rows), view.masses.len());
        let naming = view.share * (k as f64).ln();
        let mut gains = Vec::new();
        rows(&mut |a, row| {
            // Of a block that cannot pay for its name, the gain matters only if it may be the best.
            let mut best_above = |bar: f64| {
                let gain = |(_, block): &(u32, Pairs)| match block.most_gain_over(background) > bar
                {
                    true => block.gain_over(background),
                    false => f64::NEG_INFINITY,
                };
                gains.clear();
                gains.extend(row.iter().map(gain));
                let dense = |&at: &usize| gains[at] > bar && row[at].1.rate() > background;
                (0..row.len()).filter(dense).max_by(|&x, &y| gains[x].total_cmp(&gains[y]))
            };
            let first = best_above(naming).or_else(|| best_above(f64::NEG_INFINITY));
            for (at, (&(b, pairs), &gain)) in row.iter().zip(&gains).enumerate() {
                if Some(at) == first {
                    best.add(free([a, b]), pairs);
                } else if gain > naming {
                    let fee = prices.block
                        * (naming + view.share * ln_1p(pairs.edges / view.share) / 2.0);
                    if gain > fee {
                        further.add(Named { ends: [a, b], fee, tied: false }, pairs);
                    }
                    if pairs.rate() > background {
                        dense.add(Named { ends: [a, b], fee: naming, tied: true }, pairs);
                    }
                }
            }
        });
        for (a, pairs) in (0..).zip(inside) {
            insides.add(Named { tied: true, ..free([a; 2]) }, pairs);
        }
        let one_rate = rate_cost(&Mass::whole(view.masses));
        let own_rates = view.masses.iter().map(rate_cost).sum::<f64>() - one_rate;
        let outside = whole - best.pairs[0];
        let finish = |(mut one, own): (Fitted, Option<&Fitted>)| {
            one.charge_pooling();
            one.worth -= f64::from(one.pattern.iter().any(|block| block.tied)) * one_rate;
            if let Some(own) = own {
                one.pattern.extend(&own.pattern);
                (one.worth, one.pairs[0]) =
                    (one.worth + own.worth - own_rates, one.pairs[0] + own.pairs[0]);
            }
            Fitted { worth: one.worth + shared_loglik(whole, one.pairs), ..one }
        };
        let own = Some(&best);
        let all = [(insides, None), (dense, own), (further, own), (Fitted::default(), own)];
        let best = all.into_iter().map(finish).max_by(|x, y| x.worth.total_cmp(&y.worth));
        (best.expect("four"), outside)
    }
}

/// The rate of the blocks that are no denser than the whole.
fn background(whole: Pairs, rows: Rows) -> f64 {
    let mut sparse = whole;
    rows(&mut |_, row| {
        let dense = row.iter().filter(|block| block.1.rate() > whole.rate());
        sparse = dense.fold(sparse, |rest, block| rest - block.1);
    });
    (sparse.edges + 0.5) / sparse.exposure.max(1e-9 * whole.exposure)
}

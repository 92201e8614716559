//! The clearly different scales at which a part has communities.

use super::candidate::Candidate;
use crate::model::Score;
use statrs::function::gamma::ln_gamma;

/// A reader can compare this many.
pub const MOST_LEVELS: usize = 5;
/// Two levels' numbers of communities differ by at least this factor.
pub(super) const APART: f64 = 1.5;
/// A level must be the best over this range of prices for entropy. Half-merged partitions of planted
/// hierarchies have less.
const RANGE: f64 = 0.02;
/// A coarser level must link the communities that it joins at this many times the rate between its
/// own. Unequal sizes alone make smaller differences.
const CONTRAST: f64 = 2.0;
/// Or its score must be this near the best, as a share of what dependence costs.
const MARGIN: f64 = 0.1;

/// Positions among `all`, whose k rise: `best`, and then by score the candidates that some other price would
/// choose, if they differ enough from those before.
pub(super) fn levels(all: &[Candidate], score: &Score, best: usize) -> Vec<usize> {
    let dispersion = score.dependence.dispersion.max(1.0);
    let score = |at: usize| score.of(&all[at].terms);
    let mut others = at_some_price(all);
    let margin = MARGIN * (score(best) - all[best].terms.length());
    let close = |at: usize| at > 0 && score(at) < score(best) + margin;
    others.retain(|&at| at > best || close(at) || groups(&all[at], &all[best], dispersion));
    others.sort_by(|&a, &b| score(a).total_cmp(&score(b)));
    let mut levels = vec![best];
    for at in others {
        let fits = |&level: &usize| {
            let (coarse, fine) = (&all[level.min(at)], &all[level.max(at)]);
            fine.k() as f64 >= APART * coarse.k() as f64
                && (at > best || level >= best || close(at) || groups(coarse, fine, dispersion))
        };
        if levels.iter().all(fits) {
            levels.push(at);
        }
    }
    levels
}

/// The candidates that have the least `length + price * entropy` over a fair range of prices. Where
/// equal groups merge one after another, those in between have it for next to no range.
fn at_some_price(all: &[Candidate]) -> Vec<usize> {
    let terms = |at: usize| &all[at].terms;
    let first = (0..all.len()).min_by(|&a, &b| terms(a).length().total_cmp(&terms(b).length()));
    let next = |&(from, _): &(usize, f64)| {
        let price = |to: usize| {
            (terms(to).length() - terms(from).length()) / (terms(from).entropy - terms(to).entropy)
        };
        let coarser = (0..all.len()).filter(|&to| terms(to).entropy < terms(from).entropy);
        coarser.map(|to| (to, price(to))).min_by(|a, b| a.1.total_cmp(&b.1))
    };
    let hull: Vec<_> = std::iter::successors(first.map(|at| (at, 0.0)), next).collect();
    let lasts =
        |&step: &usize| hull.get(step + 1).is_none_or(|next| next.1 - hull[step].1 >= RANGE);
    (0..hull.len()).filter(lasts).map(|step| hull[step].0).collect()
}

/// Whether `coarse` groups the communities of `fine` better than chance: the edges between those
/// communities must favour the groups clearly, and by more than it costs to name the groups.
fn groups(coarse: &Candidate, fine: &Candidate, dispersion: f64) -> bool {
    let (between, apart) = (fine.terms.outside, coarse.terms.outside);
    let joined = between - apart;
    if coarse.k() == 1 || joined.exposure <= 0.0 || joined.squares <= 0.0 {
        return false;
    }
    let gain = joined.loglik() + apart.loglik() - between.loglik();
    let naming = fine.k() as f64 * (coarse.k() as f64).ln() - ln_gamma(coarse.k() as f64 + 1.0);
    joined.rate() >= CONTRAST * apart.rate() && gain > dispersion * (naming + between.edges.ln_1p())
}

//! The clearly different scales at which a network has communities.

use super::dependence::Dependence;
use super::pool::Pool;
use super::score::Description;
use statrs::function::gamma::ln_gamma;
use std::iter::successors;

const MOST: usize = 5;
/// Two levels' numbers of communities differ by at least this factor.
const APART: f64 = 1.5;
/// Communities of one group must be linked at this many times the rate between groups. Unequal
/// sizes alone make smaller differences.
const CONTRAST: f64 = 2.0;

/// By how many nats `coarse` groups the communities of `fine` better than chance, if it does: the
/// edges between those communities must favour the groups by more than it costs to name the groups.
pub(super) fn grouping(
    coarse: &Description,
    fine: &Description,
    dependence: Dependence,
) -> Option<f64> {
    let (joined, apart) = (fine.outside - coarse.outside, coarse.outside);
    if coarse.k == 1 || joined.exposure <= 0.0 || joined.squares <= 0.0 {
        return None;
    }
    let gain = joined.loglik() + apart.loglik() - fine.outside.loglik();
    let naming = fine.k as f64 * (coarse.k as f64).ln() - ln_gamma(coarse.k as f64 + 1.0);
    let surplus = gain - dependence.dispersion.max(1.0) * (naming + fine.outside.edges.ln_1p());
    let distinct = joined.edges / joined.exposure >= CONTRAST * apart.edges / apart.exposure;
    (distinct && surplus > 0.0).then_some(surplus)
}

/// The numbers of communities of the levels: `best`, then the others by score.
pub(super) fn levels(pool: &Pool, best: usize, max_k: usize) -> Vec<usize> {
    let description = |k: usize| &pool.candidates[&k].description;
    let length = |k: usize| pool.candidates[&k].length();
    let allowed = || pool.candidates.range(..=max_k).map(|(&k, _)| k);
    let apart = |fine: usize, coarse: usize| fine as f64 >= APART * coarse as f64;
    // The level below `fine` is the one that groups its communities best.
    let below = |fine: usize, above: Option<usize>| {
        let fitting =
            allowed().filter(|&k| apart(fine, k) && above.is_none_or(|floor| apart(k, floor)));
        let surplus = |k| Some((grouping(description(k), description(fine), pool.dependence)?, k));
        fitting.filter_map(surplus).max_by(|a, b| a.0.total_cmp(&b.0)).map(|found| found.1)
    };
    // Past the shortest description, further communities are noise even for independent edges.
    let finest = allowed().min_by(|&a, &b| length(a).total_cmp(&length(b))).expect("a candidate");
    let finer = successors(apart(finest, best).then_some(finest), |&k| below(k, Some(best)));
    let mut levels: Vec<usize> =
        finer.chain(successors(below(best, None), |&k| below(k, None))).collect();
    levels.sort_by(|&a, &b| pool.score(a).total_cmp(&pool.score(b)));
    levels.insert(0, best);
    levels.truncate(MOST);
    levels
}

//! The clearly different scales at which a network has communities.

use super::dependence::Dependence;
use super::pool::Pool;
use super::score::Description;
use statrs::function::gamma::ln_gamma;

const MOST: usize = 5;
/// Two levels' numbers of communities differ by at least this factor.
const APART: f64 = 1.5;
/// Communities of one group must be linked at this many times the rate between groups. Unequal
/// sizes alone make smaller differences.
const CONTRAST: f64 = 2.0;

/// Whether `coarse` groups the communities of `fine` better than chance: the edges between those
/// communities must favour the groups by more than it costs to name the groups.
pub(super) fn groups_by_design(
    coarse: &Description,
    fine: &Description,
    dependence: Dependence,
) -> bool {
    let (joined, apart) = (fine.outside - coarse.outside, coarse.outside);
    if coarse.k == 1 || joined.exposure <= 0.0 || joined.squares <= 0.0 {
        return false;
    }
    let gain = joined.loglik() + apart.loglik() - fine.outside.loglik();
    let naming = fine.k as f64 * (coarse.k as f64).ln() - ln_gamma(coarse.k as f64 + 1.0);
    joined.edges / joined.exposure >= CONTRAST * apart.edges / apart.exposure
        && gain > dependence.dispersion.max(1.0) * (naming + fine.outside.edges.ln_1p())
}

/// The numbers of communities of the levels: `best`, then the others by score.
pub(super) fn levels(pool: &Pool, best: usize, max_k: usize) -> Vec<usize> {
    let description = |k: usize| &pool.candidates[&k].description;
    let length = |k: usize| pool.candidates[&k].length();
    let allowed = || pool.candidates.range(..=max_k).map(|(&k, _)| k);
    // Past the shortest description, further communities are noise even for independent edges.
    let finest = allowed().min_by(|&a, &b| length(a).total_cmp(&length(b))).expect("a candidate");
    let real = |&k: &usize| match k < best {
        true => groups_by_design(description(k), description(best), pool.dependence),
        false => k <= finest && length(k) < length(best),
    };
    let mut others: Vec<usize> = allowed().filter(real).collect();
    others.sort_by(|&a, &b| pool.score(a).total_cmp(&pool.score(b)));
    let mut levels = vec![best];
    for k in others {
        let apart = |&level: &usize| k.max(level) as f64 >= APART * k.min(level) as f64;
        if levels.len() < MOST && levels.iter().all(apart) {
            levels.push(k);
        }
    }
    levels
}

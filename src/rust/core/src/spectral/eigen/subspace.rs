//! Chebyshev-filtered subspace iteration with locking.
//!
//! A block of vectors finds every copy of a repeated eigenvalue, which one Krylov sequence cannot.

use super::block::{Block, Real};
use super::matrix::Matrix;
use super::operator::{Operator, Outline};
use super::params::Params;
use super::ritz::{Deflated, Pair, Ritz};
use crate::{Error, Monitor, Result, Seed};
use rayon::prelude::*;

/// Relative residual, and relative distance from the block's weakest pair, of a rough bulk pair.
const ROUGH: f64 = 0.02;
/// Pairs further above the predicted bulk edge are structure, however closely they crowd.
const BULK_MARGIN: f64 = 1.15;
/// Before settling for rough pairs, give an eigenvalue this far above them time to surface.
const FAINTEST_SIGNAL: f64 = 1.03;
/// The same for a hasty solver. The labels of fainter communities would not pay for themselves.
const FAINTEST_IN_HASTE: f64 = 1.1;

/// A Chebyshev polynomial that stays within [-1, 1] on `[-cutoff, cutoff]` and soars outside.
struct Filter {
    cutoff: f64,
    degree: usize,
}

/// At least `params.count` eigenpairs, unordered.
pub(super) fn solve<T: Real>(
    operator: &Operator,
    params: &Params,
    seed: Seed,
    monitor: &Monitor,
) -> Result<Vec<(f64, Vec<f64>)>> {
    let outline = operator.outline();
    let scale = operator.senders.scale.iter().map(|&s| T::narrow(s)).collect();
    let deflated = Deflated::<T> { matrix: Matrix::new(operator), scale, locked: None, monitor };
    let mut solver = Solver { deflated, params, outline, values: Vec::new(), products: 0 };
    let mut block = Block::zeros(operator.nodes(), params.width(params.count));
    block.add_noise(&vec![1.0; block.columns], seed.child(0));
    let mut filter = solver.first_filter();
    let mut round = 0;
    while solver.products <= params.max_products {
        round += 1;
        let seed = seed.child(round);
        let filtered = solver.filter(block, &filter)?;
        let mut ritz = solver.deflated.rayleigh_ritz(filtered, seed.child(0))?;
        solver.lock(&mut ritz);
        if !solver.finished(&ritz.pairs) && solver.mixes_both_ends(&ritz.pairs) {
            ritz = solver.widen(ritz, seed.child(1))?;
            solver.lock(&mut ritz);
        }
        let left = solver.products_left(&ritz.pairs);
        if solver.finished(&ritz.pairs) || params.settles && left == 0 {
            // The results need the room that spare blocks hold.
            crate::release_spares();
            return Ok(solver.collect(&ritz));
        }
        ritz.pairs.truncate(params.width(solver.wanted()));
        filter = solver.next_filter(&ritz.pairs);
        if params.hasty {
            filter.degree = filter.degree.min(left + 1);
        }
        block = Block::gather(&[(&ritz.vectors, columns(&ritz.pairs))]);
    }
    Err(Error::NotConverged(format!(
        "Only {} of {} eigenvectors converged, because the leading eigenvalues are almost \
         equal, as in a long \
         chain or ring. Try `exact = FALSE`, `cluster = \"regularized\"`, or labels of your own.",
        solver.values.len(),
        params.count
    )))
}

fn columns(pairs: &[Pair]) -> Vec<usize> {
    pairs.iter().map(|pair| pair.column).collect()
}

struct Solver<'a, T> {
    deflated: Deflated<'a, T>,
    params: &'a Params,
    outline: Outline,
    /// The locked eigenvalues.
    values: Vec<f64>,
    products: usize,
}

impl<T: Real> Solver<'_, T> {
    fn wanted(&self) -> usize {
        self.params.count - self.values.len()
    }

    fn tolerance(&self, pairs: &[Pair]) -> f64 {
        self.params.tolerance
            * self.values.first().map_or_else(|| pairs[0].reach(), |value| value.abs())
    }

    /// How many filter steps an eigenvalue at `top` allows before it swamps the rest.
    fn safe_degree(&self, top: f64, cutoff: f64) -> usize {
        ((self.params.max_growth.ln() / (top / cutoff).max(1.0).acosh()) as usize).max(1)
    }

    fn first_filter(&self) -> Filter {
        let cutoff =
            (1.5 * self.outline.typical).min(0.8 * self.outline.bound).max(f64::MIN_POSITIVE);
        Filter { cutoff, degree: self.safe_degree(self.outline.bound, cutoff).min(8) }
    }

    fn next_filter(&self, pairs: &[Pair]) -> Filter {
        let last_wanted = pairs[self.wanted() - 1].reach();
        let longest = if self.params.rough_bulk && self.products < 80 {
            12
        } else {
            self.products.clamp(12, 200)
        };
        // An eigenvalue repeated beyond the block leaves no gap, so keep a small one open.
        let gap = 1.0 - 2.0 / (longest * longest) as f64;
        let cutoff =
            pairs[pairs.len() - 1].reach().min(last_wanted * gap).max(1e-3 * pairs[0].reach());
        let tolerance = self.tolerance(pairs);
        let steps = |pair: &Pair| {
            (4.0 * pair.error / tolerance).ln() / (pair.reach() / cutoff).max(1.0).acosh()
        };
        let needed = pairs[..self.wanted()].iter().map(steps).fold(2.0, f64::max).ceil() as usize;
        let top = pairs[0].reach() + pairs[0].error.min(0.1 * pairs[0].reach());
        Filter { cutoff, degree: needed.min(longest).min(self.safe_degree(top, cutoff)) }
    }

    /// Runs the recurrence on `S x`, where the operator is `S^2 A` and needs no scale per arc.
    fn filter(&mut self, block: Block<T>, filter: &Filter) -> Result<Block<T>> {
        let Deflated { matrix, scale, locked, monitor } = &self.deflated;
        let squares: Vec<T> = scale.iter().map(|&s| s * s).collect();
        let enter = |block: &mut Block<T>| {
            block.update_rows(|i, row| row.iter_mut().for_each(|x| *x *= scale[i]))
        };
        let leave = |block: &mut Block<T>| {
            block.update_rows(|i, row| {
                let inverse = scale[i].recip();
                row.iter_mut().for_each(|x| *x *= inverse);
            });
        };
        // Locked directions creep back at the rate of the largest eigenvalue.
        let period = self
            .values
            .first()
            .map_or(usize::MAX, |top| self.safe_degree(top.abs(), filter.cutoff));
        let mut previous = Block::zeros(block.rows, block.columns);
        let mut current = block;
        enter(&mut current);
        for step in 0..filter.degree {
            monitor.check()?;
            monitor.advance();
            if step > 0 && step % period == 0 {
                for block in [&mut previous, &mut current] {
                    leave(block);
                    block.project_out(locked.as_ref());
                    enter(block);
                }
            }
            let gain = if step == 0 { 1.0 } else { 2.0 } / filter.cutoff;
            matrix.multiply(&squares, [gain, -1.0], &current, &mut previous);
            std::mem::swap(&mut previous, &mut current);
        }
        leave(&mut current);
        self.products += filter.degree + 1;
        Ok(current)
    }

    /// The filter treats `+x` and `-x` alike, so it cannot part the two ends of a crowded spectrum.
    fn mixes_both_ends(&self, pairs: &[Pair]) -> bool {
        let weakest = pairs[pairs.len() - 1].reach();
        let tolerance = self.tolerance(pairs);
        let stuck = |pair: &Pair| {
            pair.error > tolerance && pair.reach() - weakest <= pair.error.min(ROUGH * weakest)
        };
        self.searched_enough() && pairs[..self.wanted()].iter().any(stuck)
    }

    /// A vector and its residual together span both of its halves.
    fn widen(&self, mut ritz: Ritz<T>, seed: Seed) -> Result<Ritz<T>> {
        ritz.pairs.truncate(self.params.width(self.wanted()));
        let width = ritz.pairs.len();
        let both = Block::gather(&[
            (&ritz.vectors, columns(&ritz.pairs)),
            (&ritz.residuals, columns(&ritz.pairs)),
        ]);
        drop(ritz);
        let mut ritz = self.deflated.rayleigh_ritz(both, seed)?;
        ritz.pairs.truncate(width);
        Ok(ritz)
    }

    fn lock(&mut self, ritz: &mut Ritz<T>) {
        let tolerance = self.tolerance(&ritz.pairs);
        let converged =
            ritz.pairs[..self.wanted()].iter().take_while(|pair| pair.error <= tolerance).count();
        if converged > 0 {
            let pairs: Vec<Pair> = ritz.pairs.drain(..converged).collect();
            let old = self.deflated.locked.iter().map(|old| (old, (0..old.columns).collect()));
            let parts: Vec<_> = old.chain([(&ritz.vectors, columns(&pairs))]).collect();
            self.deflated.locked = Some(Block::gather(&parts));
            self.values.extend(pairs.iter().map(|pair| pair.value));
        }
    }

    /// The products after which an eigenvalue so far above the bulk has surfaced. A random start
    /// holds about `1 / sqrt(N)` of any eigenvector.
    fn products_for(&self, signal: f64) -> usize {
        let nodes = self.deflated.scale.len() as f64;
        ((10.0 * nodes.sqrt()).ln() / signal.acosh()).ceil() as usize
    }

    fn searched_enough(&self) -> bool {
        self.products >= self.products_for(FAINTEST_SIGNAL)
    }

    fn products_left(&self, pairs: &[Pair]) -> usize {
        let values = self.values.iter().chain(pairs.iter().map(|pair| &pair.value));
        let clear = values.filter(|value| value.abs() > BULK_MARGIN * self.outline.bulk_edge);
        let most = match self.params.hasty && clear.count() >= 2 {
            true => self.products_for(FAINTEST_IN_HASTE),
            false => self.params.max_products + 1,
        };
        most.saturating_sub(self.products)
    }

    fn finished(&self, pairs: &[Pair]) -> bool {
        let ceiling = (pairs[pairs.len() - 1].reach() * (1.0 + ROUGH))
            .min(BULK_MARGIN * self.outline.bulk_edge);
        let rough = |pair: &Pair| pair.reach() <= ceiling && pair.error <= ROUGH * pair.reach();
        let may_stop_early = self.params.rough_bulk && self.searched_enough();
        pairs[..self.wanted()].iter().all(|pair| may_stop_early && rough(pair))
    }

    fn collect(&self, ritz: &Ritz<T>) -> Vec<(f64, Vec<f64>)> {
        let locked = self.deflated.locked.iter().flat_map(|block| {
            self.values.iter().enumerate().map(move |(column, &value)| (value, block, column))
        });
        let rough =
            ritz.pairs[..self.wanted()].iter().map(|pair| (pair.value, &ritz.vectors, pair.column));
        let sources: Vec<_> = locked.chain(rough).collect();
        sources
            .into_par_iter()
            .map(|(value, block, column)| (value, block.column(column)))
            .collect()
    }
}

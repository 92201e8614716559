//! Rayleigh-Ritz: the best approximate eigenpairs inside a block's span.

use super::block::{Block, Real};
use super::dense::symmetric_eigen;
use super::matrix::Matrix;
use crate::{Error, Monitor, Result, Seed};
use nalgebra::DMatrix;

/// An operator in working precision, restricted to the complement of the locked eigenvectors.
pub(super) struct Deflated<'a, T> {
    pub matrix: Matrix<'a, T>,
    pub scale: Vec<T>,
    pub locked: Option<Block<T>>,
    pub monitor: &'a Monitor,
}

/// Approximate eigenpairs, by falling reach.
pub(super) struct Ritz<T> {
    pub vectors: Block<T>,
    pub residuals: Block<T>,
    pub pairs: Vec<Pair>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Pair {
    pub value: f64,
    /// The norm of the residual.
    pub error: f64,
    /// Its column in `vectors` and `residuals`.
    pub column: usize,
}

impl Pair {
    /// `|M v|`. Unlike the value, it stays large while `v` mixes the two ends of the spectrum.
    pub fn reach(&self) -> f64 {
        self.value.hypot(self.error)
    }
}

impl<T: Real> Deflated<'_, T> {
    pub fn rayleigh_ritz(&self, mut vectors: Block<T>, seed: Seed) -> Result<Ritz<T>> {
        self.orthonormalise(&mut vectors, seed)?;
        let mut residuals = self.apply(&vectors);
        self.monitor.check()?;
        let projected = vectors.inner(&residuals);
        let (values, rotation) =
            symmetric_eigen((&projected + projected.transpose()) / 2.0, self.monitor)?;
        vectors.transform(&rotation);
        residuals.transform(&rotation);
        self.monitor.check()?;
        let narrow: Vec<T> = values.iter().map(|&value| T::narrow(value)).collect();
        residuals.update_rows(|i, row| {
            for ((image, &x), &value) in row.iter_mut().zip(vectors.row(i)).zip(&narrow) {
                *image -= value * x;
            }
        });
        residuals.project_out(self.locked.as_ref());
        let errors = residuals.column_norms();
        let mut pairs: Vec<Pair> = (0..values.len())
            .map(|column| Pair { value: values[column], error: errors[column], column })
            .collect();
        pairs.sort_by(|a, b| b.reach().total_cmp(&a.reach()));
        Ok(Ritz { vectors, residuals, pairs })
    }

    fn apply(&self, vectors: &Block<T>) -> Block<T> {
        let mut scaled = Block::zeros(vectors.rows, vectors.columns);
        scaled.update_rows(|i, row| {
            row.iter_mut().zip(vectors.row(i)).for_each(|(y, &x)| *y = x * self.scale[i])
        });
        let mut image = Block::zeros(vectors.rows, vectors.columns);
        self.matrix.multiply(&self.scale, [1.0, 0.0], &scaled, &mut image);
        image
    }

    /// Repeated Cholesky QR. Noise at the rounding level restores a block that has lost rank.
    fn orthonormalise(&self, block: &mut Block<T>, seed: Seed) -> Result<()> {
        let epsilon = T::epsilon().widen();
        let width = block.columns;
        for pass in 0..20 {
            self.monitor.check()?;
            block.project_out(self.locked.as_ref());
            let gram = block.inner(block);
            let norms: Vec<f64> = gram.diagonal().iter().map(|square| square.sqrt()).collect();
            let divisors: Vec<f64> =
                norms.iter().map(|&norm| if norm > 0.0 { norm } else { 1.0 }).collect();
            let cosines =
                DMatrix::from_fn(width, width, |i, j| gram[(i, j)] / (divisors[i] * divisors[j]));
            let identity = DMatrix::<f64>::identity(width, width);
            let floor = 100.0 * epsilon;
            let sound = cosines
                .clone()
                .cholesky()
                .filter(|factor| factor.l_dirty().diagonal().min().powi(2) > floor);
            let deficient = sound.is_none();
            let Some(factor) =
                sound.or_else(|| (&cosines + &identity * (floor * width as f64)).cholesky())
            else {
                break;
            };
            if deficient {
                let size = 10.0 * epsilon / (block.rows as f64).sqrt();
                block.add_noise(
                    &divisors.iter().map(|norm| norm * size).collect::<Vec<_>>(),
                    seed.child(pass),
                );
            }
            let mut weights = identity.clone();
            factor.l().tr_solve_lower_triangular_mut(&mut weights);
            // Rounding grows with the square of these weights, and with what the projection
            // cancelled.
            let settled = !deficient && weights.amax() < 3.0 && (pass > 0 || self.locked.is_none());
            let whole = self.locked.is_none() || norms.iter().all(|&norm| norm > 0.5);
            weights.row_iter_mut().zip(&divisors).for_each(|(mut row, divisor)| row /= *divisor);
            block.transform(&weights);
            if settled && whole {
                return Ok(());
            }
        }
        Err(Error::NotConverged(
            "The eigensolver lost orthogonality. Try another seed, or `exact = TRUE`.".into(),
        ))
    }
}

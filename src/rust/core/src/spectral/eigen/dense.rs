//! All eigenpairs of a small symmetric matrix.
//!
//! nalgebra 0.33's `SymmetricEigen` loses digits in the eigenvectors of nearly diagonal
//! matrices, which Rayleigh-Ritz produces all the time, so only its reduction is used.

use crate::{Error, Monitor, Result};
use nalgebra::{DMatrix, SymmetricTridiagonal};

const MAX_SWEEPS: usize = 100;

/// Eigenvalues, unordered, and the matrix whose columns are their eigenvectors.
pub(super) fn symmetric_eigen(
    matrix: DMatrix<f64>,
    monitor: &Monitor,
) -> Result<(Vec<f64>, DMatrix<f64>)> {
    let n = matrix.nrows();
    // Without the shift, a low-rank matrix leaves reflectors made of underflowing noise.
    let shift = matrix.amax();
    let shifted = matrix + DMatrix::identity(n, n) * shift;
    let (mut vectors, diagonal, off) = SymmetricTridiagonal::new(shifted).unpack();
    let negligible = 2.0 * f64::EPSILON * (diagonal.amax() + off.amax() + shift);
    let mut diagonal: Vec<f64> = diagonal.iter().map(|value| value - shift).collect();
    let mut off: Vec<f64> = off.iter().copied().collect();
    for last in (1..n).rev() {
        monitor.check()?;
        let mut sweeps = 0;
        while off[last - 1].abs() > negligible {
            let first = (0..last).rev().find(|&i| off[i].abs() <= negligible).map_or(0, |i| i + 1);
            let columns = &mut vectors.as_mut_slice()[first * n..(last + 1) * n];
            qr_sweep(&mut diagonal[first..=last], &mut off[first..last], columns);
            sweeps += 1;
            if sweeps > MAX_SWEEPS {
                return Err(Error::NotConverged(
                    "A dense eigenproblem did not converge. Try another seed.".into(),
                ));
            }
        }
    }
    Ok((diagonal, vectors))
}

/// One implicit QR step with Wilkinson's shift on an unreduced tridiagonal matrix.
fn qr_sweep(diagonal: &mut [f64], off: &mut [f64], columns: &mut [f64]) {
    let last = off.len();
    let rows = columns.len() / diagonal.len();
    let half_gap = (diagonal[last - 1] - diagonal[last]) / 2.0;
    let coupling = off[last - 1];
    let shift = diagonal[last]
        - coupling * coupling / (half_gap + half_gap.hypot(coupling).copysign(half_gap));
    let (mut pivot, mut bulge) = (diagonal[0] - shift, off[0]);
    for i in 0..last {
        let radius = (pivot * pivot + bulge * bulge).sqrt();
        let (cos, sin) = if radius > 0.0 { (pivot / radius, bulge / radius) } else { (1.0, 0.0) };
        if i > 0 {
            off[i - 1] = radius;
        }
        let mixed = sin * (diagonal[i + 1] - diagonal[i]) + 2.0 * cos * off[i];
        diagonal[i] += sin * mixed;
        diagonal[i + 1] -= sin * mixed;
        off[i] = cos * mixed - off[i];
        if i + 1 < last {
            (pivot, bulge) = (off[i], sin * off[i + 1]);
            off[i + 1] *= cos;
        }
        let (left, right) = columns[i * rows..(i + 2) * rows].split_at_mut(rows);
        for (a, b) in left.iter_mut().zip(right) {
            (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
        }
    }
}

//! Small numerical functions that statrs lacks.

use statrs::function::gamma::ln_gamma;

/// Turns logs of weights into probabilities, and returns their entropy.
pub(crate) fn softmax(values: &mut [f64]) -> f64 {
    // Anything further down adds nothing to a sum that holds a 1.
    const NEGLIGIBLE: f64 = -40.0;
    let top = values.iter().copied().fold(f64::MIN, f64::max);
    let (mut total, mut weighted) = (0.0, 0.0);
    for value in values.iter_mut() {
        let log = *value - top;
        *value = 0.0;
        if log > NEGLIGIBLE {
            *value = log.exp();
            total += *value;
            weighted += *value * log;
        }
    }
    values.iter_mut().for_each(|value| *value /= total);
    total.ln() - weighted / total
}

/// The log of the Dirichlet distribution's normalising constant.
pub(crate) fn ln_multi_beta(shapes: &[f64]) -> f64 {
    shapes.iter().map(|&shape| ln_gamma(shape)).sum::<f64>() - ln_gamma(shapes.iter().sum())
}

/// The derivative of the digamma function, by recurrence and the asymptotic series.
pub(crate) fn trigamma(mut x: f64) -> f64 {
    let mut sum = 0.0;
    while x < 12.0 {
        sum += (x * x).recip();
        x += 1.0;
    }
    let y = (x * x).recip();
    sum + (1.0 + 0.5 / x + y * (1.0 / 6.0 - y * (1.0 / 30.0 - y * (1.0 / 42.0 - y / 30.0)))) / x
}

/// The position of the largest value; the first, if several tie.
pub(crate) fn argmax(values: impl IntoIterator<Item = f64>) -> usize {
    let better = |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
    values.into_iter().enumerate().reduce(better).map_or(0, |best| best.0)
}

/// `log(1 + x)` for positive x, to 12 digits. The C library's is slow.
#[inline]
pub(crate) fn ln_1p(x: f64) -> f64 {
    match x < 1e-3 {
        true => x * (1.0 - x * (0.5 - x * (1.0 / 3.0 - x / 4.0))),
        false => (1.0 + x).ln(),
    }
}

/// `log n!` for a whole number. Stirling's series is as exact from 16 on, and far quicker.
#[inline]
pub(crate) fn ln_factorial(n: f64) -> f64 {
    if n < 16.0 {
        return (2..=n as u64).map(|factor| factor as f64).product::<f64>().ln();
    }
    let (y, half_ln_tau) = ((n * n).recip(), 0.918_938_533_204_672_8);
    (n + 0.5) * n.ln() - n + half_ln_tau + (1.0 / 12.0 - y * (1.0 / 360.0 - y / 1260.0)) / n
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    #[test]
    fn the_quick_logarithm_has_twelve_digits() {
        for x in (-400..100).map(|step| 1.1f64.powi(step)) {
            assert!((super::ln_1p(x) / x.ln_1p() - 1.0).abs() < 1e-12, "{x}");
        }
    }

    #[test]
    fn the_quick_factorial_is_the_gamma_function() {
        for n in (0..40).chain([1000, 5_000_000]).map(f64::from) {
            assert!((super::ln_factorial(n) - super::ln_gamma(n + 1.0)).abs() < 1e-11 * (1.0 + n));
        }
    }

    #[test]
    fn trigamma_matches_closed_forms() {
        assert!((super::trigamma(1.0) - PI * PI / 6.0).abs() < 1e-12);
        assert!((super::trigamma(0.5) - PI * PI / 2.0).abs() < 1e-12);
    }
}

//! Limited-memory BFGS, for smooth convex functions.

use crate::{Monitor, Result};
use std::collections::VecDeque;

const MEMORY: usize = 6;
const STEPS: usize = 300;
const HALVINGS: usize = 30;

pub(super) fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

fn add(x: &mut [f64], times: f64, y: &[f64]) {
    x.iter_mut().zip(y).for_each(|(x, y)| *x += times * y);
}

/// Gives a value and its gradient.
type Function<'a> = dyn Fn(&[f64]) -> (f64, Vec<f64>) + 'a;

/// `scales` guess at the inverse curvature of each
/// coordinate, and 0 holds it fixed. It stops once a step promises less than `tolerance`.
pub(super) fn minimise(
    mut point: Vec<f64>,
    scales: &[f64],
    tolerance: f64,
    function: &Function,
    monitor: &Monitor,
) -> Result<Vec<f64>> {
    let (mut value, mut gradient) = function(&point);
    // Each holds a step, the change of the gradient along it, and their product.
    let mut history: VecDeque<(Vec<f64>, Vec<f64>, f64)> = VecDeque::new();
    for _ in 0..STEPS {
        let (mut direction, mut shares) = (gradient.clone(), Vec::new());
        for (step, change, product) in history.iter().rev() {
            shares.push(dot(step, &direction) / product);
            add(&mut direction, -shares[shares.len() - 1], change);
        }
        direction.iter_mut().zip(scales).for_each(|(x, scale)| *x *= scale);
        for ((step, change, product), share) in history.iter().zip(shares.iter().rev()) {
            let times = share - dot(change, &direction) / product;
            add(&mut direction, times, step);
        }
        let (promise, mut accepted) = (dot(&gradient, &direction), None);
        if promise <= tolerance || promise.is_nan() {
            break;
        }
        for length in (0..HALVINGS).map(|halving| 0.5f64.powi(halving as i32)) {
            monitor.check()?;
            let mut next = point.clone();
            add(&mut next, -length, &direction);
            let found = function(&next);
            if found.0.is_finite() && found.0 < value - 1e-4 * length * promise {
                accepted = Some((next, found));
                break;
            }
        }
        let Some((next, (lower, slope))) = accepted else { break };
        let (mut step, mut change) = (next.clone(), slope.clone());
        add(&mut step, -1.0, &point);
        add(&mut change, -1.0, &gradient);
        let product = dot(&step, &change);
        if product > 0.0 {
            history.push_back((step, change, product));
            history.drain(..history.len().saturating_sub(MEMORY));
        }
        (point, value, gradient) = (next, lower, slope);
    }
    Ok(point)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_minimum_and_leaves_fixed_coordinates_alone() {
        let function = |x: &[f64]| {
            let (rise, gap) = ((x[0] + x[2]).exp(), x[1] - x[0]);
            (
                rise - 3.0 * x[0] + 50.0 * gap * gap,
                vec![rise - 3.0 - 100.0 * gap, 100.0 * gap, rise],
            )
        };
        let (start, scales) = (vec![0.0, 5.0, 1.0], [1.0, 1.0, 0.0]);
        let found = minimise(start, &scales, 1e-16, &function, &Monitor::default()).unwrap();
        let best = 3f64.ln() - 1.0;
        assert!((found[0] - best).abs() < 1e-6 && (found[1] - best).abs() < 1e-6);
        assert_eq!(found[2], 1.0);
    }
}

//! How hard the eigensolver works.

use super::block::LANES;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Accuracy {
    /// Every pair to a relative residual of 1e-10.
    Exact,
    /// Pairs that stand clear of the noise bulk to 1e-8, those inside it to 2%.
    RoughBulk,
    /// As `RoughBulk`, in single precision and to 5e-4.
    Fast,
    /// As `Fast`, but whatever there is after a few dozen products. No value is overstated.
    Glance,
    /// As `Glance`, but once two pairs stand clear of the bulk it does not wait for faint ones.
    Peek,
}

pub(super) struct Params {
    pub count: usize,
    /// Residual norm at which a pair is locked, relative to the largest eigenvalue.
    pub tolerance: f64,
    pub rough_bulk: bool,
    /// How far one filter may stretch the block before rounding eats its weak directions.
    pub max_growth: f64,
    pub max_products: usize,
    /// Whether to return unconverged pairs at `max_products`, in place of an error.
    pub settles: bool,
    pub hasty: bool,
}

impl Params {
    pub fn new(count: usize, accuracy: Accuracy) -> Self {
        let (tolerance, max_growth, max_products) = match accuracy {
            Accuracy::Exact => (1e-10, 1e9, 30_000),
            Accuracy::RoughBulk => (1e-8, 1e7, 10_000),
            Accuracy::Fast => (5e-4, 1e4, 10_000),
            Accuracy::Glance | Accuracy::Peek => (5e-3, 1e4, 30),
        };
        Params {
            count,
            tolerance,
            rough_bulk: accuracy != Accuracy::Exact,
            max_growth,
            max_products,
            settles: matches!(accuracy, Accuracy::Glance | Accuracy::Peek),
            hasty: accuracy == Accuracy::Peek,
        }
    }

    /// Columns to iterate on when `wanted` pairs are missing. The spare ones open a spectral gap.
    pub fn width(&self, wanted: usize) -> usize {
        let spare = if self.rough_bulk { 4.max(self.count / 5) } else { 8.max(self.count / 2) };
        (wanted + spare).next_multiple_of(LANES)
    }
}

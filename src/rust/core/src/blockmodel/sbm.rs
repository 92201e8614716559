//! The standard stochastic blockmodel.

use super::{x_log_y, Block, BlockCounts, Term};

pub(super) fn term(counts: &BlockCounts, block: &Block) -> Term {
    let theta = theta(counts, block);
    let hessian = hessian(block.edges(), counts.pairs(block, 0), theta);
    Term { theta, deletion_squares: deletion_squares(counts, block), hessian }
}

/// `m_ab / n_ab`.
pub(crate) fn theta(counts: &BlockCounts, block: &Block) -> f64 {
    block.edges() / counts.pairs(block, 0).max(1.0)
}

/// The paper's log-likelihood (1) at its maximum. An empty block adds nothing.
pub(super) fn loglik(counts: &BlockCounts) -> f64 {
    let share = |block: &Block| {
        let (edges, pairs, theta) = (block.edges(), counts.pairs(block, 0), theta(counts, block));
        x_log_y(edges, theta) + if edges < pairs { (pairs - edges) * (-theta).ln_1p() } else { 0.0 }
    };
    counts.blocks.iter().filter(|block| block.a <= block.b).map(share).sum()
}

/// The diagonal of the paper's estimated Hessian, less the term that is 0 / 0 at `theta` 0 or 1.
pub(crate) fn hessian(edges: f64, pairs: f64, theta: f64) -> f64 {
    let present = if theta > 0.0 { edges / theta.powi(2) } else { 0.0 };
    let absent = if theta < 1.0 { (pairs - edges) / (1.0 - theta).powi(2) } else { 0.0 };
    present + absent
}

/// The sum over nodes l of a of `(theta_ab without l - theta_ab)^2`.
///
/// That difference is `(mean e - e(l, b)) / n_ab without l`, unless no pair remains.
fn deletion_squares(counts: &BlockCounts, block: &Block) -> f64 {
    let remaining = counts.pairs(block, 1);
    if remaining > 0.0 {
        counts.scatter(block) / remaining.powi(2)
    } else {
        counts.sizes[block.a as usize] as f64 * theta(counts, block).powi(2)
    }
}

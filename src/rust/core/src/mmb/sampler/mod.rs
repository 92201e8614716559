//! Gibbs sampling, at a cost in the edges. `docs/mixed-membership.md` derives each step.
//!
//! Each end of an edge has an *indicator*: the community in which that node acts there. A *chain*
//! draws them with the memberships summed out, and then everything else. A *trial* is a short run
//! of two chains, by which starts are compared.

mod activity;
mod chain;
mod complexity;
mod criteria;
mod edges;
mod estimates;
mod indicators;
mod parameters;
mod pool;
mod ridge;
mod run;
mod search;
mod shares;
mod summary;
mod swaps;
#[cfg(test)]
mod tests;
mod urns;

pub use edges::Edges;
pub use estimates::{Estimate, Estimates, Share};
pub use run::{fit, Fit, Length};
pub use search::{search, Search};
pub use summary::FOLLOWED;

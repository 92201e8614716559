//! The searches, models, generators and parsers of `clbic`.
//!
//! Each folder uses only those before it: [`graph`], [`model`], [`spectral`], [`search`],
//! [`prepare`], and then [`scan`] for `clbic()`, [`select`] for `select_k()` and [`inference`].
//! Parallel work runs on the caller's rayon pool, and no result depends on that pool's size.

pub mod error;
pub mod formats;
pub mod generate;
pub mod graph;
pub mod inference;
pub mod layout;
pub mod measures;
pub mod memory;
pub mod mmb;
pub mod model;
pub mod monitor;
pub mod prepare;
pub mod random;
pub mod scan;
pub mod search;
pub mod select;
pub mod spectral;
pub mod text;
pub mod track;
pub mod vb;

mod buffer;
mod simd;
mod special;
mod tally;
#[cfg(test)]
#[path = "../tests/mod.rs"]
mod tests;

pub use buffer::{release_spares, request_huge_pages};
pub use error::{Error, Result};
pub use graph::network::Network;
pub use graph::partition::Partition;
pub use graph::Graph;
pub use model::layers::Layers;
pub use monitor::Monitor;
pub use random::Seed;

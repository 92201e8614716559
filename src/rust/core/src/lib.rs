//! The numerics of `clbic`.
//!
//! Data flows one way: [`network`] -> [`evidence`] -> [`embedding`] -> [`kmeans`] ->
//! [`blockmodel`] -> [`scan`].
//! [`multilevel`] is the other source of partitions, and [`select`] chooses among both kinds.
//! Parallel work runs on the caller's rayon pool, and no result depends on that pool's size.

pub mod blockmodel;
pub mod budget;
pub mod covariates;
pub mod eigen;
pub mod embedding;
pub mod error;
pub mod evidence;
pub mod formats;
pub mod generate;
pub mod graph;
pub mod inference;
pub mod kmeans;
pub mod layers;
pub mod measures;
pub mod memory;
pub mod mmb;
pub mod monitor;
pub mod multilevel;
pub mod network;
pub mod partition;
pub mod random;
pub mod scan;
pub mod select;
pub mod text;
pub mod tuning;
pub mod vb;

mod buffer;
mod simd;
mod special;
mod tally;

pub use buffer::{release_spares, request_huge_pages};
pub use error::{Error, Result};
pub use graph::Graph;
pub use layers::Layers;
pub use monitor::Monitor;
pub use network::Network;
pub use partition::Partition;
pub use random::Seed;

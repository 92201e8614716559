//! The multilevel search: local moves, coarsening, splits and merges on a blockmodel objective.
//!
//! Every step takes time in proportion to the links, however many communities there are.

pub mod assortative;
mod ladder;
mod level;
mod louvain;
mod merge;
mod moves;
mod schedule;
mod search;
mod soft;

pub use ladder::{finer, partitions, Ladder, Rung};
pub use level::{Level, Mass};
pub use louvain::{gather, split, Grain};
pub use merge::Order;
pub use search::{improve, search};
pub use soft::soften;

//! The multilevel search: local moves, coarsening, splits and merges on a blockmodel objective.
//!
//! Every step takes time in proportion to the links, however many communities there are.

pub mod assortative;
mod ladder;
mod level;
mod louvain;
mod merge;
mod messages;
mod moves;
mod schedule;
mod search;
mod soft;

pub use ladder::{finer, halved, partitions, Ladder, Rung};
pub use level::{Level, Mass};
pub use louvain::{gather, split, split_some, Grain};
pub use merge::Order;
pub(crate) use schedule::{Schedule, Visitor};
pub use search::{assemble, improve, search};
pub use soft::soften;

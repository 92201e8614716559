//! The search for partitions with a low score.
//!
//! `moves` is the one mover of hard labels, and `merge` does the same for whole communities. Both
//! serve any [`Objective`](crate::model::Objective). `pieces` and `soft` only propose. A [`Search`]
//! puts these together, and counts their work against a [`Budget`].

mod budget;
mod connect;
mod graft;
mod merge;
mod messages;
mod moves;
mod path;
mod pieces;
mod refine;
mod run;
mod schedule;
mod soft;

pub use budget::Budget;
pub use merge::Order;
pub use moves::{move_nodes, Moves};
pub use path::{halved, Path};
pub use pieces::{gather, modules, split, split_some, Grain};
pub use refine::Search;
pub use soft::soften;

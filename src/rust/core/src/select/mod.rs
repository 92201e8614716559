//! Selectors beyond the paper: this package's own, and two second opinions.
//!
//! In [`select`], data flows one way: `parts` -> `candidates` -> `table` -> `score` -> `judging` ->
//! `curve` -> `whole` -> `gaps` -> `report`.

mod account;
mod adjusted;
mod candidates;
mod closure;
pub mod cross_validation;
mod curve;
mod dependence;
mod faint;
mod gaps;
mod judging;
mod levels;
mod orientation;
mod parts;
mod polish;
mod propagation;
mod report;
mod run;
mod score;
mod separated;
mod table;
mod whole;

pub use dependence::Dependence;
pub use gaps::Boundary;
pub use report::{Part, Report, ScoredNetwork, Selection};
pub use run::{scored_network, select, Effort};

//! Selectors beyond the paper: this package's own, and edge cross-validation.
//!
//! In [`select`], data flows one way: `parts` -> `starts` -> `candidate` -> `plan` -> `curve` ->
//! `whole` -> `known` -> `gaps` -> `report`.

mod adjusted;
mod candidate;
mod closure;
pub mod cross_validation;
mod curve;
mod dependence;
mod faint;
mod gaps;
mod input;
mod known;
mod leanings;
mod levels;
mod orientation;
mod params;
mod parts;
mod plan;
mod propagation;
mod report;
mod run;
mod separated;
mod starts;
mod whole;

pub use gaps::Boundary;
pub use levels::MOST_LEVELS;
pub use params::{Params, Steps};
pub use report::{Part, Report, ScoredNetwork, Selection};
pub use run::{scored_network, select, select_keeping};

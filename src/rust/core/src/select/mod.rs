//! Selectors beyond the paper: this package's own, and two second opinions.

pub mod bethe;
mod closure;
pub mod cross_validation;
mod dependence;
mod descent;
mod levels;
mod polish;
mod pool;
mod propagation;
mod report;
mod roles;
mod score;
mod search;
mod sides;
mod spectral;

pub use dependence::Dependence;
pub use report::Report;
pub use search::{select, Effort, Selection};

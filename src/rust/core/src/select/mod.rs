//! Selectors beyond the paper: this package's own, and two second opinions.

pub mod bethe;
pub mod cross_validation;
mod dependence;
mod descent;
mod levels;
mod polish;
mod pool;
mod propagation;
mod report;
mod score;
mod search;
mod spectral;

pub use dependence::Dependence;
pub use report::Report;
pub use search::{select, Effort, Selection};

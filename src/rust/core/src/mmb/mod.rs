//! The mixed-membership blockmodel, fitted in two ways.

pub mod sampler;
pub mod variational;

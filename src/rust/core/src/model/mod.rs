//! What a partition is worth.

pub mod blockmodel;
pub mod covariates;
pub mod layers;

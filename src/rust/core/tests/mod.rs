//! Tests of the crate as a whole. They are built with its unit tests, since each further test
//! program would compile the crate again, which takes minutes.

mod budget;
mod common;
mod covariates;
mod cross_validation;
mod eigen;
mod formats;
mod graph;
mod kmeans;
mod layout;
mod model;
mod search;
mod select;
mod text;

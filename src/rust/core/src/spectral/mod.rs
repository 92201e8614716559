//! Eigenvectors, and the partitions that k-means finds in them.

pub mod bethe;
pub mod eigen;
pub mod embedding;
pub mod kmeans;

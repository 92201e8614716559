//! The generators of candidate partitions. None knows of another, or of the score.

pub(super) mod joint;
mod merging;
mod outliers;
mod roles;
mod sides;
mod spectral;
mod survey;

pub(super) use merging::closer;
pub(super) use survey::Survey;

use crate::graph::Arcs;
use crate::prepare::Evidence;
use crate::search::{Level, Rung};
use crate::{Monitor, Partition, Result, Seed};
use std::sync::Mutex;

/// What a generator may read.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub evidence: &'a Evidence<'a>,
    pub level: &'a Level<Arcs<'a>>,
    /// What [`gather`](crate::search::gather) made of the level, if that is known. It can
    /// be as large as the network, so the survey takes it and frees it.
    pub pieces: &'a Mutex<Option<Rung>>,
    /// Whether each step is made in its slower and better variant.
    pub thorough: bool,
    pub searches: usize,
    pub kmeans: crate::spectral::kmeans::Params,
    /// A number of communities that must not be skipped.
    pub max_k: usize,
    pub monitor: &'a Monitor,
}

/// Candidates that are all made of the same pieces, so that one pass over the edges counts them.
pub(super) struct Family {
    /// Each node's piece.
    pub pieces: Partition,
    /// For each candidate, the community of each piece.
    pub groupings: Vec<Partition>,
    /// Whether the spectrum shows about this many communities, however faint.
    pub detected: bool,
}

/// Gives nothing for a network that it does not suit.
type Generator = fn(&Input, &Survey, Seed) -> Result<Vec<Family>>;

pub(super) const GENERATORS: [Generator; 5] =
    [merging::propose, spectral::propose, roles::propose, sides::propose, joint::propose];

impl From<Partition> for Family {
    fn from(pieces: Partition) -> Self {
        Family { groupings: vec![Partition::singletons(pieces.k())], pieces, detected: false }
    }
}

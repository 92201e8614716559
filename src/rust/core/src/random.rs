//! Random streams that depend on what is computed, never on which thread computes it.

use rand::{RngCore, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

pub type Generator = Xoshiro256PlusPlus;

/// A one-to-one scrambling in which every input bit reaches every output bit.
#[inline]
pub(crate) fn mix(value: u64) -> u64 {
    SplitMix64::seed_from_u64(value).next_u64()
}

/// A node in a tree of seeds: each task takes the child named by its index.
#[derive(Debug, Clone, Copy)]
pub struct Seed(pub u64);

impl Seed {
    pub fn child(self, index: usize) -> Seed {
        Seed(mix(mix(self.0) ^ index as u64))
    }

    /// A child that no index names, on 32-bit platforms too.
    pub fn apart(self) -> Seed {
        Seed(mix(!mix(self.0)))
    }

    pub fn generator(self) -> Generator {
        Generator::seed_from_u64(self.0)
    }
}

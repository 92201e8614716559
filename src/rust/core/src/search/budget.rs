//! How long a search may go on. Work is counted in links read, so no clock can change a result.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The passes over a network that one run takes, with its refinement.
const RUN: u64 = 100;
/// So much work takes a few milliseconds.
const TRIFLE: u64 = 500_000;

#[derive(Debug)]
pub struct Budget {
    allowed: u64,
    spent: AtomicU64,
    /// The most runs, however little they cost.
    pub runs: usize,
}

impl Budget {
    /// One run is always made, whatever is `allowed`.
    pub fn new(allowed: u64, runs: usize) -> Self {
        Budget { allowed, spent: AtomicU64::new(0), runs }
    }

    /// For one run, which takes every shortcut unless it is `thorough`.
    pub fn single(thorough: bool) -> Self {
        Budget::new(if thorough { u64::MAX } else { 0 }, 1)
    }

    /// Raised, if need be, to pay for all its runs on a network of this size.
    pub fn enough_for(self, size: usize) -> Self {
        Budget::new(self.allowed.max(RUN * size as u64 * self.runs as u64), self.runs)
    }

    /// Whether a run on a network of this size leaves work to spare. If not, it takes shortcuts.
    pub fn is_ample(&self, size: usize) -> bool {
        RUN * size as u64 <= self.allowed
    }

    pub fn spend(&self, work: usize) {
        self.spent.fetch_add(work as u64, Relaxed);
    }

    /// The share that has been spent. Threads spend in any order, so ask only while none is at work.
    pub fn spent(&self) -> f64 {
        self.spent.load(Relaxed) as f64 / self.allowed.max(1) as f64
    }

    /// Whether so little has been spent that as much again would not be noticed.
    pub fn is_barely_touched(&self) -> bool {
        self.spent.load(Relaxed) <= TRIFLE
    }
}

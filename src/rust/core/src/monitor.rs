//! Progress and cancellation, shared between the workers and the thread that watches them.

use crate::{Error, Result};
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The current stage of a computation. `total` is 0 when it is not known.
#[derive(Debug, Default, Clone, Copy)]
pub struct Progress {
    pub stage: &'static str,
    pub done: usize,
    pub total: usize,
    /// Whether the stages within this one are hidden.
    outer: bool,
}

#[derive(Debug, Default)]
pub struct Monitor {
    cancelled: AtomicBool,
    progress: Mutex<Progress>,
    watcher: Option<fn(&Monitor)>,
    checks: AtomicU32,
}

impl Monitor {
    /// For work on the watching thread itself: checks call `watcher`.
    pub fn calling(watcher: fn(&Monitor)) -> Self {
        Monitor { watcher: Some(watcher), ..Monitor::default() }
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Long loops call this often enough to stop within a fraction of a second.
    pub fn check(&self) -> Result<()> {
        self.watcher.inspect(|watcher| watcher(self));
        if self.is_cancelled() {
            Err(Error::Interrupted)
        } else {
            Ok(())
        }
    }

    /// For loops whose steps take less time than a look at the clock.
    #[inline]
    pub fn check_often(&self) -> Result<()> {
        if self.watcher.is_some() {
            let count = self.checks.load(Relaxed).wrapping_add(1);
            self.checks.store(count, Relaxed);
            if count % 256 != 0 && !self.is_cancelled() {
                return Ok(());
            }
        }
        self.check()
    }

    pub fn begin(&self, stage: &'static str, total: usize) {
        let mut progress = self.lock();
        if !progress.outer {
            *progress = Progress { stage, done: 0, total, outer: false };
        }
    }

    pub fn advance(&self) {
        let mut progress = self.lock();
        progress.done += usize::from(!progress.outer);
    }

    /// Shows `work` as one stage, whatever stages it begins itself. It is given a way to advance.
    pub fn as_one_stage<T>(
        &self,
        stage: &'static str,
        total: usize,
        work: impl FnOnce(&(dyn Fn() + Sync)) -> T,
    ) -> T {
        *self.lock() = Progress { stage, done: 0, total, outer: true };
        let result = work(&|| self.lock().done += 1);
        self.lock().outer = false;
        result
    }

    pub fn progress(&self) -> Progress {
        *self.lock()
    }

    fn lock(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A parallel map that starts from the back. Later candidates cost more, so this leaves the
/// short tasks to even out the threads at the end.
pub fn map_largest_first<T: Sync, R: Send>(
    items: &[T],
    monitor: &Monitor,
    map: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let run = |(index, item): (usize, &T)| {
        monitor.check()?;
        let result = map(item)?;
        monitor.advance();
        Ok((index, result))
    };
    let mut results =
        items.iter().enumerate().rev().par_bridge().map(run).collect::<Result<Vec<_>>>()?;
    results.sort_by_key(|result| result.0);
    Ok(results.into_iter().map(|result| result.1).collect())
}

//! Runs core work off R's thread, which stays free to show progress and to see Ctrl-C.

use crate::convert::{count, field, Slots};
use clbic_core::{Error, Monitor, Network, Result, Seed};
use extendr_api::prelude::*;
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::sync::mpsc::{channel, RecvTimeoutError};
use std::time::Duration;

const POLL_INTERVAL: Duration = Duration::from_millis(100);

pub struct Job {
    threads: usize,
    pub seed: Seed,
    /// An R function that shows progress, checks for an interrupt and returns whether to go on.
    poll: Function,
}

/// Calls `body` with the job that R described, and turns its outcome, even a panic, into a value.
pub fn respond<T: Into<Robj>>(job: &List, body: impl FnOnce(&Job) -> Result<T>) -> List {
    let failure = |kind: &str, message: &str| list!(error = kind, message = message);
    match catch_unwind(AssertUnwindSafe(|| body(&Job::new(job)?))) {
        Ok(Ok(value)) => list!(ok = value.into()),
        Ok(Err(Error::Invalid(message))) => failure("input", &message),
        Ok(Err(Error::TooLarge(message))) => failure("size", &message),
        Ok(Err(Error::NotConverged(message))) => failure("convergence", &message),
        Ok(Err(Error::Interrupted)) => failure("interrupt", ""),
        Err(panic) => {
            let cause = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            failure(
                "internal",
                &format!(
                    "This is a bug in clbic; please report it: {}",
                    cause.unwrap_or("a panic")
                ),
            )
        }
    }
}

impl Job {
    fn new(job: &List) -> Result<Self> {
        Ok(Job {
            threads: count(job, "threads"),
            seed: Seed(count(job, "seed") as u64),
            poll: field(job, "poll").as_function().expect("`poll` is a function"),
        })
    }

    /// Runs `work` on a pool of its own. A lasting pool would deadlock in a forked child.
    pub fn run<T: Send>(&self, work: impl FnOnce(&Monitor) -> Result<T> + Send) -> Result<T> {
        let monitor = Monitor::default();
        let supervise = |pool: &rayon::ThreadPool| {
            let (sender, receiver) = channel();
            pool.in_place_scope(|scope| {
                let monitor = &monitor;
                scope.spawn(move |_| drop(sender.send(work(monitor))));
                loop {
                    match receiver.recv_timeout(POLL_INTERVAL) {
                        Ok(result) => return monitor.check().and(result),
                        // The worker panicked, and the scope rethrows that as it ends.
                        Err(RecvTimeoutError::Disconnected) => return Err(Error::Interrupted),
                        Err(RecvTimeoutError::Timeout) => self.poll(monitor),
                    }
                }
            })
        };
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads)
            .build_scoped(|thread| thread.run(), supervise);
        pool.map_err(|cause| {
            Error::TooLarge(format!(
                "Could not start {} threads ({cause}). Lower `threads`.",
                self.threads
            ))
        })?
    }

    /// As [`Job::run`], for work on R's `network`.
    pub fn on_network<T: Send>(
        &self,
        network: &List,
        work: impl FnOnce(&Network, &Monitor) -> Result<T> + Send,
    ) -> Result<T> {
        let slots = Slots::new(network);
        let (kind, sent) = (slots.kind, slots.view()?);
        self.run(|monitor| work(&Network::new(kind, sent), monitor))
    }

    /// extendr evaluates the call inside `R_ToplevelExec`, so no R jump can cross the Rust stack.
    fn poll(&self, monitor: &Monitor) {
        if monitor.check().is_ok() {
            let progress = monitor.progress();
            let answer = self.poll.call(pairlist!(
                progress.stage,
                progress.done as f64,
                progress.total as f64
            ));
            if !answer.is_ok_and(|value| bool::try_from(&value).is_ok_and(|go_on| go_on)) {
                monitor.cancel();
            }
        }
    }
}

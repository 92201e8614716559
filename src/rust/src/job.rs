//! Runs core work so that R can show progress and see Ctrl-C: on other threads while R's own
//! polls, or else on R's thread, which then polls from inside the work.

use crate::convert::{count, entries, field, number, terms, Slots};
use crate::memory;
use clbic_core::memory::{is_available, thread_heap};
use clbic_core::model::covariates::Covariates;
use clbic_core::{Error, Layers, Monitor, Network, Result, Seed};
use extendr_api::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::{Cell, OnceCell, RefCell};
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{channel, RecvTimeoutError};
use std::sync::Mutex;
use std::time::{Duration, Instant};

const POLL_INTERVAL: Duration = Duration::from_millis(100);
/// Room for a thread's stack and its first allocations, which the C library aborts without.
const THREAD_BYTES: usize = 4 << 20;

/// Waking a thread takes as long as a short step does. So a few look out for work all the time, and
/// only after a long wait take naps.
const LONG_WAIT: Duration = Duration::from_millis(2);
const NAP: Duration = Duration::from_micros(100);
const WAKEFUL_THREADS: usize = 4;

thread_local! {
    /// A pool whose only member is R's thread. It starts none, so it survives a fork.
    static OWN_POOL: OnceCell<Option<ThreadPool>> = const { OnceCell::new() };
    /// While work runs on R's thread: the function to poll, and when that is next due.
    static POLL: RefCell<Option<Function>> = const { RefCell::new(None) };
    static DUE: Cell<Option<Instant>> = const { Cell::new(None) };
}

type Work<'a> = dyn FnMut(&Monitor) -> Result<()> + Send + 'a;

pub struct Job {
    threads: usize,
    pub seed: Seed,
    /// An R function that shows progress, checks for an interrupt and returns whether to go on.
    poll: Function,
}

/// Calls `body` with the job that R described, and turns its outcome, even a panic, into a value.
pub fn respond<T: Into<Robj>>(job: &List, body: impl FnOnce(&Job) -> Result<T>) -> List {
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        memory::begin_call()?;
        let own = || ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
        OWN_POOL.with(|pool| pool.get_or_init(own).is_some());
        body(&Job::new(job)).map(Into::into)
    }));
    POLL.take();
    clbic_core::release_spares();
    let failure = |kind: &str, message: &str| list!(error = kind, message = message);
    let outcome = outcome.or_else(|panic| match panic.downcast_ref::<memory::NoRoom>() {
        Some(failure) => Ok(Err(failure.into())),
        None => Err(panic),
    });
    match outcome {
        Ok(Ok(value)) => list!(ok = value),
        Ok(Err(Error::Invalid(message))) => failure("input", &message),
        Ok(Err(Error::TooLarge(message))) => failure("size", &message),
        Ok(Err(Error::NotConverged(message))) => failure("convergence", &message),
        Ok(Err(Error::Interrupted)) => failure("interrupt", ""),
        Err(panic) => {
            let owned = panic.downcast_ref::<String>().map(String::as_str);
            let cause = owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            failure("internal", &format!("This is a bug in clbic; please report it: {cause}"))
        }
    }
}

impl Job {
    fn new(job: &List) -> Self {
        Job {
            threads: count(job, "threads"),
            seed: Seed(number(job, "seed") as u64),
            poll: field(job, "poll").as_function().expect("`poll` is a function"),
        }
    }

    /// Runs `work` on a pool of its own, since a lasting one would deadlock in a forked child. If
    /// one thread is wanted, or no more can be had, R's does the work.
    pub fn run<T: Send>(&self, work: impl FnOnce(&Monitor) -> Result<T> + Send) -> Result<T> {
        // Hiding the types compiles the pool and its channel once, and not for every caller.
        let (mut work, mut value) = (Some(work), None);
        self.run_once(&mut |monitor| {
            value = Some(work.take().expect("one call")(monitor)?);
            Ok(())
        })?;
        Ok(value.expect("a result"))
    }

    fn run_once(&self, work: &mut Work) -> Result<()> {
        // A thread's heap briefly takes twice its size.
        let fit =
            |&threads: &usize| is_available((threads + 1) * (THREAD_BYTES + 2 * thread_heap()));
        let halvings = std::iter::successors(Some(self.threads), |threads| Some(threads / 2));
        if let Some(threads) = halvings.take_while(|&threads| threads > 1).find(fit) {
            let builder = ThreadPoolBuilder::new().num_threads(threads);
            let supervise = |pool: &ThreadPool| self.supervise(pool, work);
            if let Ok(result) = builder.build_scoped(|thread| thread.run(), supervise) {
                return result;
            }
        }
        POLL.set(Some(self.poll.clone()));
        DUE.set(Some(Instant::now() + POLL_INTERVAL));
        let monitor = Monitor::calling(poll_if_due);
        let result = work(&monitor);
        monitor.check().and(result)
    }

    /// As [`Job::run`], for work on R's `network`.
    pub fn on_network<T: Send>(
        &self,
        network: &List,
        work: impl FnOnce(&Network, &Monitor) -> Result<T> + Send,
    ) -> Result<T> {
        let slots = Slots::new(network);
        let (kind, sent) = (slots.kind, slots.view()?);
        self.run(|monitor| work(&Network::checked(kind, sent)?, monitor))
    }

    /// The same for work that reads any `layers` and `covariates` of the network.
    pub fn on_layers<T: Send>(
        &self,
        network: &List,
        work: impl FnOnce(&Layers, &Monitor) -> Result<T> + Send,
    ) -> Result<T> {
        let (whole, values) = (Slots::new(network), entries(network, "covariates"));
        let (kind, layers) = (whole.kind, entries(network, "layers"));
        let slots = layers.iter().map(|layer| Slots::new(&layer.as_list().expect("a layer")));
        let slots: Vec<Slots> = slots.chain(layers.is_empty().then_some(whole)).collect();
        let views = slots.iter().map(Slots::view).collect::<Result<Vec<_>>>()?;
        let terms = terms(&values)?;
        self.run(|monitor| {
            let networks = views.into_iter().map(|view| Network::checked(kind, view));
            let networks = networks.collect::<Result<Vec<_>>>()?;
            let covariates =
                (!terms.is_empty()).then(|| Covariates::new(networks[0].nodes(), terms));
            work(&Layers { networks, covariates: covariates.transpose()?.as_ref() }, monitor)
        })
    }

    fn supervise(&self, pool: &ThreadPool, work: &mut Work) -> Result<()> {
        let (monitor, (sender, receiver)) = (&Monitor::default(), channel());
        let (task, done) = (Mutex::new(Some((work, sender))), AtomicBool::new(false));
        pool.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, thread| match thread.index() {
                0 => {
                    let (work, sender) = task.lock().expect("one taker").take().expect("the work");
                    let result = catch_unwind(AssertUnwindSafe(|| work(monitor)));
                    done.store(true, Relaxed);
                    drop(sender.send(result.unwrap_or_else(|panic| resume_unwind(panic))));
                }
                1..WAKEFUL_THREADS => stay_awake(&done),
                _ => (),
            });
            loop {
                match receiver.recv_timeout(POLL_INTERVAL) {
                    Ok(result) => return monitor.check().and(result),
                    // The worker panicked, and the scope rethrows that as it ends.
                    Err(RecvTimeoutError::Disconnected) => return Err(Error::Interrupted),
                    Err(RecvTimeoutError::Timeout) => poll(&self.poll, monitor),
                }
            }
        })
    }
}

fn stay_awake(done: &AtomicBool) {
    let mut worked = Instant::now();
    while !done.load(Relaxed) {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => worked = Instant::now(),
            _ if worked.elapsed() < LONG_WAIT => std::thread::yield_now(),
            _ => std::thread::sleep(NAP),
        }
    }
}

fn poll_if_due(monitor: &Monitor) {
    if DUE.get().is_some_and(|due| Instant::now() >= due) {
        if let Some(function) = POLL.with_borrow(Clone::clone) {
            poll(&function, monitor);
        }
        DUE.set(Some(Instant::now() + POLL_INTERVAL));
    }
}

/// extendr evaluates the call inside `R_ToplevelExec`, so no R jump can cross the Rust stack.
fn poll(function: &Function, monitor: &Monitor) {
    let progress = monitor.progress();
    let go_on = || {
        let answer =
            function.call(pairlist!(progress.stage, progress.done as f64, progress.total as f64));
        answer.is_ok_and(|value| bool::try_from(&value).is_ok_and(|go_on| go_on))
    };
    if !monitor.is_cancelled() && !go_on() {
        monitor.cancel();
    }
}

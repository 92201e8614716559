//! Running out of memory unwinds like a panic, and becomes an R error. Rust's default is to abort.

use clbic_core::memory::{shortage, GENERAL_REMEDY};
use clbic_core::Error;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::Mutex;

/// Unwinding allocates a little, and so does the error. This is given up to make room.
const BALLAST_BYTES: usize = 1 << 20;
static BALLAST: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// The size of the request that failed in this call, or 0. A panic cannot be trusted to carry it,
/// since one failure can make other threads panic first.
static FAILED: AtomicUsize = AtomicUsize::new(0);

pub fn begin_call() {
    #[cfg(feature = "alloc-hook")]
    std::alloc::set_alloc_error_hook(|layout| out_of_memory(layout.size()));
    FAILED.store(0, Relaxed);
    if let Ok(mut ballast) = BALLAST.lock() {
        // Without it the call can still succeed.
        ballast.try_reserve_exact(BALLAST_BYTES).ok();
    }
}

pub fn out_of_memory(bytes: usize) -> ! {
    FAILED.fetch_max(bytes.max(1), Relaxed);
    if let Ok(mut ballast) = BALLAST.lock() {
        *ballast = Vec::new();
    }
    std::panic::resume_unwind(Box::new(()))
}

pub fn has_failed() -> bool {
    FAILED.load(Relaxed) > 0
}

pub fn failure() -> Option<Error> {
    has_failed().then(|| shortage("The next step", FAILED.load(Relaxed), GENERAL_REMEDY))
}

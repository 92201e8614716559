//! When R has no room for a result, Rust unwinds like a panic and frees what it holds. That is
//! sound, as it starts in our own code and never inside the allocator.

use clbic_core::memory::{is_available, shortage, GENERAL_REMEDY, HEADROOM};
use clbic_core::{Error, Result};
use std::cell::RefCell;

/// Unwinding allocates a little, and so does the error. This is given up to make room.
const BALLAST_BYTES: usize = 1 << 20;

thread_local! {
    static BALLAST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// What unwinding carries: the bytes that R could not give.
pub struct NoRoom(usize);

impl From<&NoRoom> for Error {
    fn from(failure: &NoRoom) -> Self {
        shortage("The next step", failure.0, GENERAL_REMEDY)
    }
}

/// Fails unless there is room for the small allocations that every call makes.
pub fn begin_call() -> Result<()> {
    let held = BALLAST.with_borrow_mut(|ballast| ballast.try_reserve_exact(BALLAST_BYTES).is_ok());
    if held && is_available(HEADROOM) {
        return Ok(());
    }
    BALLAST.take();
    Err(Error::from(&NoRoom(BALLAST_BYTES + HEADROOM)))
}

pub fn out_of_memory(bytes: usize) -> ! {
    BALLAST.take();
    std::panic::resume_unwind(Box::new(NoRoom(bytes.max(1))))
}

//! Running out of memory as an error. Work whose need has a bound asks for that first, and lists
//! whose length only shows as they are filled grow by steps that may fail.

use crate::{request_huge_pages, Error, Result};
use foldhash::HashMap;
use std::hash::Hash;

pub const GENERAL_REMEDY: &str = "Free some with rm() and gc(), lower `threads` or `k`, or use a \
                                  part of the network.";

/// Smaller needs are not worth asking the system about.
const LARGE: usize = 256 << 20;
const LARGEST_PROBE: usize = 1 << 30;
/// Room for allocations that do not grow with the input.
pub const HEADROOM: usize = 2 << 20;
/// Probes come in multiples of this prime, by which a test's allocator knows them.
pub const PROBE_UNIT: usize = 4099;

pub fn shortage(task: &str, bytes: usize, remedy: &str) -> Error {
    let amount = match bytes as f64 / 1e6 {
        mega if mega >= 1000.0 => format!("{:.1} GB", mega / 1000.0),
        mega => format!("{:.0} MB", mega.ceil()),
    };
    Error::TooLarge(format!(
        "{task} needs at least {amount} more memory than R now holds, and cannot get it. {remedy}"
    ))
}

/// Whether the allocator would grant `bytes` now. The pages are never touched, so this is cheap.
pub fn is_available(bytes: usize) -> bool {
    // Linux refuses any one request above the machine's memory, even if it is only a bound.
    let piece = bytes.min(LARGEST_PROBE.max(bytes / 8));
    let mut room = Vec::<[u8; PROBE_UNIT]>::new();
    let granted = room.try_reserve_exact(piece.div_ceil(PROBE_UNIT)).is_ok()
        && (piece == bytes || is_available(bytes - piece));
    std::hint::black_box(&room);
    granted
}

/// Fails unless `bytes`, the most that `task` can take, can be had.
pub fn require(task: &str, bytes: f64, remedy: &str) -> Result<()> {
    let threads = rayon::current_num_threads();
    let bytes = (bytes as usize).saturating_add(HEADROOM);
    let asked = bytes.saturating_add(if threads > 1 { threads * thread_heap() } else { 0 });
    // Many networks take only a third of the bound, so no more than that must be in the machine.
    let is_there = || bytes < LARGE || unclaimed().is_none_or(|free| bytes as u64 / 3 <= free);
    match is_available(asked) && is_there() {
        true => Ok(()),
        false => Err(shortage(task, asked, remedy)),
    }
}

/// glibc sets addresses aside for each thread's heap, which counts under `ulimit -v`.
pub fn thread_heap() -> usize {
    #[cfg(target_os = "linux")]
    {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call only writes to `limit`.
        unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
        if limit.rlim_cur != libc::RLIM_INFINITY {
            return 64 << 20;
        }
    }
    0
}

/// Fails unless a list has just `grown` to `bytes`, and left room for the small allocations that
/// cannot be checked.
pub(crate) fn check_growth(grown: bool, bytes: usize) -> Result<()> {
    match grown && (bytes < HEADROOM / 64 || is_available(HEADROOM)) {
        true => Ok(()),
        false => Err(shortage("The next step", bytes, GENERAL_REMEDY)),
    }
}

/// Fails unless a library's function can allocate `bytes` for itself.
pub fn require_room(bytes: usize) -> Result<()> {
    check_growth(bytes < HEADROOM / 64 || is_available(bytes + HEADROOM), bytes)
}

/// Growth that ends in an error, where `push` would abort the process.
pub trait Grow<T> {
    fn make_room(&mut self, more: usize) -> Result<()>;
    fn try_push(&mut self, value: T) -> Result<()>;
}

impl<T> Grow<T> for Vec<T> {
    #[inline]
    fn make_room(&mut self, more: usize) -> Result<()> {
        if self.capacity() - self.len() >= more {
            return Ok(());
        }
        check_growth(self.try_reserve(more).is_ok(), self.len().max(more) * size_of::<T>())?;
        // Faults on fresh pages would otherwise make large files cost more per edge.
        request_huge_pages(self.as_ptr() as usize, self.capacity() * size_of::<T>());
        Ok(())
    }

    #[inline]
    fn try_push(&mut self, value: T) -> Result<()> {
        self.make_room(1).map(|()| self.push(value))
    }
}

/// As `collect`, for a list whose length the input decides.
pub fn collected<T>(values: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut list = Vec::new();
    list.make_room(values.len())?;
    list.extend(values);
    Ok(list)
}

/// Makes room for one more entry.
pub(crate) fn widen<K: Eq + Hash, V>(map: &mut HashMap<K, V>) -> Result<()> {
    if map.len() < map.capacity() {
        return Ok(());
    }
    check_growth(map.try_reserve(1).is_ok(), 2 * map.len() * size_of::<(K, V)>())
}

/// Linux grants more than it has and kills the process later, so there its own count decides, and
/// the limit of a container.
fn unclaimed() -> Option<u64> {
    let read = |path: &str| std::fs::read_to_string(path).ok();
    let info = read("/proc/meminfo")?;
    let field = |name: &str| {
        let rest = info.lines().find_map(|line| line.strip_prefix(name))?;
        Some(1024 * rest.split_whitespace().next()?.parse::<u64>().ok()?)
    };
    let container = read("/sys/fs/cgroup/memory.max").and_then(|limit| limit.trim().parse().ok());
    Some(field("MemAvailable:")?.min(container.unwrap_or(u64::MAX)) + field("SwapFree:")?)
}

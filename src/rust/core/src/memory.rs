//! Refusing work at its start if the memory that it is sure to need cannot be had.

use crate::{Error, Result};

pub const GENERAL_REMEDY: &str = "Free some with rm() and gc(), lower `threads` or `k`, or use a \
                                  part of the network.";

/// Smaller needs are not worth asking the system about.
const LARGE: usize = 256 << 20;

pub fn shortage(task: &str, bytes: usize, remedy: &str) -> Error {
    let amount = match bytes as f64 / 1e6 {
        mega if mega >= 1000.0 => format!("{:.1} GB", mega / 1000.0),
        mega => format!("{:.0} MB", mega.ceil()),
    };
    Error::TooLarge(format!(
        "{task} needs at least {amount} more memory than R now holds, and cannot get it. {remedy}"
    ))
}

pub fn is_available(bytes: usize) -> bool {
    let mut room = Vec::<u8>::new();
    let granted = room.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&room);
    granted && (bytes < LARGE || unclaimed().is_none_or(|free| bytes as u64 <= free))
}

/// `bytes` must be a lower bound, so that nothing feasible is refused.
pub fn require(task: &str, bytes: f64, remedy: &str) -> Result<()> {
    match is_available(bytes as usize) {
        true => Ok(()),
        false => Err(shortage(task, bytes as usize, remedy)),
    }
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

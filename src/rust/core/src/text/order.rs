//! The order of node ids.

use crate::memory::collected;
use crate::Result;

/// The positions of `ids` by their bytes, with ties as given. If all are digits, shorter ones come
/// first, so that "9" precedes "10".
pub fn order_ids(ids: &[&[u8]]) -> Result<Vec<u32>> {
    let numbers = ids.iter().all(|id| id.iter().all(u8::is_ascii_digit));
    // Most comparisons end at the first bytes, so those are kept beside the position.
    let key = |(position, id): (u32, &&[u8])| {
        let start = std::array::from_fn(|at| id.get(at).copied().unwrap_or(0));
        (if numbers { id.len() as u32 } else { 0 }, u64::from_be_bytes(start), position)
    };
    let mut keys = collected((0..ids.len() as u32).zip(ids).map(key))?;
    keys.sort_unstable_by(|a, b| {
        let whole = || (ids[a.2 as usize], a.2).cmp(&(ids[b.2 as usize], b.2));
        (a.0, a.1).cmp(&(b.0, b.1)).then_with(whole)
    });
    collected(keys.iter().map(|key| key.2))
}

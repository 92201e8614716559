//! Lists of texts, and the numbering of the distinct ones.

use super::order_ids;
use crate::memory::{check_growth, collected, Grow};
use crate::simd::prefetch;
use crate::Result;
use foldhash::quality::RandomState;
use std::hash::BuildHasher;
use std::iter::repeat_n;

const UNSEEN: u32 = u32::MAX;

/// Texts end to end, so that a million of them are two allocations.
#[derive(Debug, Default)]
pub struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    pub fn push(&mut self, text: &str) -> Result<()> {
        if self.joined.capacity() - self.joined.len() < text.len() {
            let grown = self.joined.try_reserve(text.len()).is_ok();
            check_growth(grown, self.joined.len() + text.len())?;
        }
        self.joined.push_str(text);
        self.ends.try_push(self.joined.len())
    }

    pub fn get(&self, at: usize) -> &str {
        &self.joined[at.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[at]]
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|at| self.get(at))
    }
}

/// With millions of ids every look-up misses the cache. So each kind of id takes the table that
/// needs the fewest reads, and the tables are our own, because a map's slots cannot be prefetched.
#[derive(Debug, Default)]
pub struct Names {
    /// Each id once, in order of appearance.
    pub list: Texts,
    /// By value, for numbers of up to seven digits without a leading zero.
    numbers: Vec<u32>,
    /// The others, by linear probing. At most half the slots are used.
    slots: Vec<(Key, u32)>,
    used: usize,
    hasher: RandomState,
}

/// A short id's bytes and their number, or a long one's hash.
type Key = [u8; 12];

impl Names {
    /// The place of `id` in the list, at whose end a new one goes.
    pub fn position(&mut self, id: &str) -> Result<u32> {
        let slot = if let Some(value) = small_number(id) {
            if value >= self.numbers.len() {
                self.numbers.make_room(value + 1 - self.numbers.len())?;
                self.numbers.resize(value + 1, UNSEEN);
            }
            &mut self.numbers[value]
        } else {
            if 2 * self.used >= self.slots.len() {
                self.widen()?;
            }
            let key = self.key(id);
            let is_same = |known| id.len() < key.len() || self.list.get(known as usize) == id;
            let at = self.probe(&key, is_same);
            self.used += usize::from(self.slots[at].1 == UNSEEN);
            self.slots[at].0 = key;
            &mut self.slots[at].1
        };
        if *slot == UNSEEN {
            self.list.push(id)?;
            *slot = self.list.len() as u32 - 1;
        }
        Ok(*slot)
    }

    /// Starts to fetch what `position(id)` will read.
    pub(super) fn expect(&self, id: &str) {
        match small_number(id) {
            Some(value) => prefetch(self.numbers.as_ptr().wrapping_add(value)),
            None => prefetch(self.slots.as_ptr().wrapping_add(self.home(&self.key(id)))),
        }
    }

    /// Where each id comes once they are sorted.
    pub(crate) fn sorted_places(&self) -> Result<Vec<u32>> {
        places(&order_ids(&collected(self.list.iter().map(str::as_bytes))?)?)
    }

    /// The same, after the sorted ids themselves.
    pub(crate) fn into_sorted(self) -> Result<(Texts, Vec<u32>)> {
        let Names { list, .. } = self;
        let order = order_ids(&collected(list.iter().map(str::as_bytes))?)?;
        let mut sorted = Texts::default();
        for (at, &id) in order.iter().enumerate() {
            if let Some(&later) = order.get(at + 32) {
                prefetch(list.ends.as_ptr().wrapping_add(later as usize));
                prefetch(
                    list.joined
                        .as_ptr()
                        .wrapping_add(list.ends[order[at + 16] as usize])
                        .wrapping_sub(1),
                );
            }
            sorted.push(list.get(id as usize))?;
        }
        Ok((sorted, places(&order)?))
    }

    fn key(&self, id: &str) -> Key {
        let mut key = [id.len().min(12) as u8; 12];
        if id.len() < key.len() {
            key[..id.len()].copy_from_slice(id.as_bytes());
        } else {
            key[..8].copy_from_slice(&self.hasher.hash_one(id).to_le_bytes());
        }
        key
    }

    fn home(&self, key: &Key) -> usize {
        self.hasher.hash_one(key) as usize & self.slots.len().wrapping_sub(1)
    }

    /// The slot that holds the id, or else a free one.
    fn probe(&self, key: &Key, is_same: impl Fn(u32) -> bool) -> usize {
        let mut at = self.home(key);
        while self.slots[at].1 != UNSEEN && !(self.slots[at].0 == *key && is_same(self.slots[at].1))
        {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    fn widen(&mut self) -> Result<()> {
        let wider = collected(repeat_n(([0; 12], UNSEEN), (2 * self.slots.len()).max(8)))?;
        for slot in std::mem::replace(&mut self.slots, wider) {
            if slot.1 != UNSEEN {
                let at = self.probe(&slot.0, |_| false);
                self.slots[at] = slot;
            }
        }
        Ok(())
    }
}

fn places(order: &[u32]) -> Result<Vec<u32>> {
    let mut places = collected(order.iter().copied())?;
    (0..).zip(order).for_each(|(place, &node)| places[node as usize] = place);
    Ok(places)
}

fn small_number(id: &str) -> Option<usize> {
    let plain = id.len() <= 7 && id.starts_with(|c| matches!(c, '1'..='9'));
    plain.then(|| id.parse().ok()).flatten()
}

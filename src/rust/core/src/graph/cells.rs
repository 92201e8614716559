//! Rectangular sparse matrices in R's layout, built from their cells.

use super::MAX_ARCS;
use crate::error::{require, Error, Result};
use crate::memory::{collected, require_room, Grow};
use crate::simd::prefetch;
use std::iter::repeat_n;
use std::ops::AddAssign;

/// Compressed columns, each with its rows in ascending order.
#[derive(Debug, PartialEq)]
pub struct Columns<V> {
    pub offsets: Vec<u32>,
    /// Rows and their values.
    pub entries: Vec<(u32, V)>,
}

impl<V: Copy + Default + AddAssign> Columns<V> {
    /// Cell `n` lies in column `column_of[n]`, and `entries` yields its row and value. All count
    /// from `first`. The values of a repeated cell are added, in the order given.
    pub fn new(
        [rows, columns]: [usize; 2],
        first: u32,
        column_of: &[u32],
        entries: impl Iterator<Item = (u32, V)>,
    ) -> Result<Self> {
        let outside = "An edge has an end that is not a node of the network.";
        if column_of.len() > MAX_ARCS {
            return Err(Error::too_many_edges());
        }
        let place = |number: u32| number.wrapping_sub(first) as usize;
        require(column_of.iter().all(|&column| place(column) < columns), outside)?;
        let mut next = collected(repeat_n(0u32, columns + 1))?;
        column_of.iter().for_each(|&column| next[place(column) + 1] += 1);
        (0..columns).for_each(|column| next[column + 1] += next[column]);
        let mut filed = collected(repeat_n((0, V::default()), column_of.len()))?;
        for (cell, (&column, (row, value))) in column_of.iter().zip(entries).enumerate() {
            if let Some(&later) = column_of.get(cell + 48) {
                prefetch(next.as_ptr().wrapping_add(place(later)));
            }
            if let Some(&coming) = column_of.get(cell + 16) {
                prefetch(filed.as_ptr().wrapping_add(next[place(coming)] as usize));
            }
            require(place(row) < rows, outside)?;
            filed[next[place(column)] as usize] = (row - first, value);
            next[place(column)] += 1;
        }
        Columns::merged(&next[..columns], filed)
    }

    /// Sorts each column, which ends at its entry of `ends`, and adds up its repeats.
    fn merged(ends: &[u32], mut entries: Vec<(u32, V)>) -> Result<Self> {
        let mut offsets = Vec::new();
        offsets.make_room(ends.len() + 1)?;
        let (mut start, mut kept) = (0, 0);
        for &end in ends {
            offsets.push(kept as u32);
            // A stable sort borrows as much again.
            require_room(size_of_val(&entries[start..end as usize]))?;
            entries[start..end as usize].sort_by_key(|entry| entry.0);
            for position in start..end as usize {
                let (row, value) = entries[position];
                if position > start && entries[kept - 1].0 == row {
                    entries[kept - 1].1 += value;
                } else {
                    entries[kept] = (row, value);
                    kept += 1;
                }
            }
            start = end as usize;
        }
        offsets.push(kept as u32);
        entries.truncate(kept);
        Ok(Columns { offsets, entries })
    }
}

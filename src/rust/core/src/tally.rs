//! Sums by key, for many short rounds over a large range of keys.

use crate::buffer::scattered;

pub(crate) struct Tally {
    sums: Vec<f64>,
    /// One longer than `sums`, so that `add` can write before it knows whether the key is new.
    keys: Vec<u32>,
    used: usize,
}

impl Tally {
    /// For keys below `range`.
    pub fn new(range: usize) -> Self {
        Tally { sums: scattered((0..range).map(|_| 0.0)), keys: vec![0; range + 1], used: 0 }
    }

    /// Weights must be positive. Whether a key is new is too random to branch on.
    #[inline(always)]
    pub fn add(&mut self, entries: impl Iterator<Item = (u32, f64)>) {
        let (sums, keys, mut used) = (&mut self.sums[..], &mut self.keys[..], self.used);
        for (key, weight) in entries {
            let sum = &mut sums[key as usize];
            keys[used] = key;
            used += usize::from(sum.to_bits() == 0);
            *sum += weight;
        }
        self.used = used;
    }

    #[inline]
    pub fn get(&self, key: u32) -> f64 {
        self.sums[key as usize]
    }

    /// The keys and their sums, in the order in which they came.
    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = (u32, f64)> + '_ {
        self.keys[..self.used].iter().map(|&key| (key, self.get(key)))
    }

    /// Moves the keys and their sums to the ends of two lists.
    #[inline(always)]
    pub fn drain_into(&mut self, keys: &mut Vec<u32>, sums: &mut Vec<f64>) {
        let used = &self.keys[..std::mem::take(&mut self.used)];
        keys.extend(used);
        sums.extend(used.iter().map(|&key| std::mem::take(&mut self.sums[key as usize])));
    }

    /// Hands over the entries and forgets them.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, f64)) {
        for &key in &self.keys[..std::mem::take(&mut self.used)] {
            visit(key, std::mem::take(&mut self.sums[key as usize]));
        }
    }
}

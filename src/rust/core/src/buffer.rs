//! Zeroed storage that starts on a cache line and is recycled when large.

use bytemuck::Pod;
use rayon::prelude::*;
use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

const CACHE_LINE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;
/// From about here, allocators hand memory straight back to the system.
const SMALLEST_SPARE: usize = 128 << 10;
const MAX_SPARES: usize = 4;

thread_local! {
    /// Fresh pages cost more than the arithmetic done on them. Workers end with the call that
    /// started them, and their spares go with them.
    static SPARES: RefCell<Vec<Vec<u64>>> = const { RefCell::new(Vec::new()) };
}

pub(crate) struct Buffer<T> {
    words: Vec<u64>,
    start: usize,
    len: usize,
    element: PhantomData<T>,
}

impl<T: Pod> Buffer<T> {
    pub fn zeros(len: usize) -> Self {
        let needed = (len * size_of::<T>() + CACHE_LINE).div_ceil(8);
        let words = if let Some(mut words) = take_spare(needed) {
            words[..needed].par_chunks_mut(HUGE_PAGE / 8).for_each(|chunk| chunk.fill(0));
            words
        } else {
            let words = vec![0; needed];
            request_huge_pages(words.as_ptr() as usize, needed * 8);
            words
        };
        let address = words.as_ptr() as usize;
        let start = (address.next_multiple_of(CACHE_LINE) - address) / size_of::<T>();
        Buffer { words, start, len, element: PhantomData }
    }
}

/// Collects `values` into memory that is cheap to read at random: on huge pages, if it is large.
pub(crate) fn scattered<T>(values: impl ExactSizeIterator<Item = T>) -> Vec<T> {
    let mut vector = spacious(values.len());
    vector.extend(values);
    vector
}

/// An empty vector with such room. It is cheap to fill, too, since it takes few page faults.
pub(crate) fn spacious<T>(room: usize) -> Vec<T> {
    let vector = Vec::<T>::with_capacity(room);
    request_huge_pages(vector.as_ptr() as usize, room * size_of::<T>());
    vector
}

/// For a thread that outlives its work.
pub fn release_spares() {
    SPARES.take();
}

/// The smallest spare that fits. If none does, they are freed to make room.
fn take_spare(needed: usize) -> Option<Vec<u64>> {
    if needed * 8 < SMALLEST_SPARE {
        return None;
    }
    SPARES.with_borrow_mut(|spares| {
        let fitting = (0..spares.len()).filter(|&index| spares[index].len() >= needed);
        let Some(index) = fitting.min_by_key(|&index| spares[index].len()) else {
            spares.clear();
            return None;
        };
        Some(spares.swap_remove(index))
    })
}

impl<T> Drop for Buffer<T> {
    fn drop(&mut self) {
        SPARES.with_borrow_mut(|spares| {
            if self.words.len() * 8 >= SMALLEST_SPARE && spares.len() < MAX_SPARES {
                spares.push(std::mem::take(&mut self.words));
            }
        });
    }
}

/// Random reads of a large array miss the TLB on every access with ordinary pages.
#[cfg(target_os = "linux")]
pub fn request_huge_pages(address: usize, bytes: usize) {
    let first = address.next_multiple_of(HUGE_PAGE);
    let last = (address + bytes) / HUGE_PAGE * HUGE_PAGE;
    if last > first {
        // SAFETY: the range lies inside a live allocation, and the advice changes no contents.
        unsafe { libc::madvise(first as *mut _, last - first, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub fn request_huge_pages(_address: usize, _bytes: usize) {}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];
    #[inline(always)]
    fn deref(&self) -> &[T] {
        &bytemuck::cast_slice(&self.words)[self.start..][..self.len]
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut bytemuck::cast_slice_mut(&mut self.words)[self.start..][..self.len]
    }
}

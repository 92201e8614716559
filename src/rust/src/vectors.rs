//! R vectors whose size grows with the input. If R has no room for one, Rust unwinds and frees what
//! it holds, where R's own error would jump past all that.

use crate::memory::out_of_memory;
use clbic_core::memory::collected;
use extendr_api::prelude::*;
use extendr_api::{AsTypedSlice, SEXP};
use std::ffi::{c_int, c_uint};
use std::ptr::null;

const LOGICAL: c_uint = 10;
const INTEGER: c_uint = 13;
const DOUBLE: c_uint = 14;
const STRING: c_uint = 16;

// An R object is only ever passed as a pointer.
#[allow(improper_ctypes)]
extern "C" {
    /// In entrypoint.c.
    fn clbic_vector(
        kind: c_uint,
        length: isize,
        texts: *const *const u8,
        sizes: *const c_int,
    ) -> SEXP;
}

fn checked(vector: SEXP, bytes: usize) -> Robj {
    // SAFETY: `clbic_vector` returns an R object, and nothing is allocated before this protects it.
    let vector = unsafe { Robj::from_sexp(vector) };
    if vector.is_null() {
        out_of_memory(bytes);
    }
    vector
}

fn filled<T>(kind: c_uint, values: impl ExactSizeIterator<Item = T>) -> Robj
where
    Robj: for<'a> AsTypedSlice<'a, T>,
{
    // SAFETY: only strings need the last two arguments.
    let raw = unsafe { clbic_vector(kind, values.len() as isize, null(), null()) };
    let mut vector = checked(raw, values.len() * size_of::<T>());
    // R's pointer to an empty vector is not aligned, so it must not become a slice.
    if values.len() > 0 {
        let slots = vector.as_typed_slice_mut().expect("a vector of that kind");
        clbic_core::request_huge_pages(slots.as_ptr() as usize, size_of_val(slots));
        slots.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
    }
    vector
}

pub fn integers(values: impl ExactSizeIterator<Item = i32>) -> Robj {
    filled(INTEGER, values)
}

/// R counts from 1.
pub fn positions(values: &[u32]) -> Robj {
    integers(values.iter().map(|value| value.wrapping_add(1) as i32))
}

pub fn doubles(values: impl ExactSizeIterator<Item = f64>) -> Robj {
    filled(DOUBLE, values)
}

pub fn flags(values: impl ExactSizeIterator<Item = bool>) -> Robj {
    filled(LOGICAL, values.map(Rbool::from))
}

/// R's strings end at a zero byte, so these do too.
pub fn strings<'a>(values: impl ExactSizeIterator<Item = &'a str> + Clone) -> Robj {
    let size = |text: &str| text.find('\0').unwrap_or(text.len()) as c_int;
    let (Ok(texts), Ok(sizes)) =
        (collected(values.clone().map(str::as_ptr)), collected(values.clone().map(size)))
    else {
        out_of_memory(12 * values.len())
    };
    // SAFETY: both arrays have an entry per string, and the strings outlive the call.
    let raw = unsafe { clbic_vector(STRING, texts.len() as isize, texts.as_ptr(), sizes.as_ptr()) };
    checked(raw, sizes.iter().map(|&size| 64 + size as usize).sum())
}

/// A matrix, from a function of row and column.
pub fn matrix(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Robj {
    let mut matrix = doubles((0..rows * columns).map(|cell| entry(cell % rows, cell / rows)));
    matrix.set_attrib(dim_symbol(), [rows as i32, columns as i32]).expect("two dimensions");
    matrix
}

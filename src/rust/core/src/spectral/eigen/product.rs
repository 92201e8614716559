//! The hot kernel: the adjacency matrix times a block of vectors.

use super::block::{Block, Real};
use crate::graph::{Arcs, Links};
use crate::simd::{dispatch, mul_add, prefetch};
use std::ops::Range;

/// How many arcs ahead to fetch: enough to cover the latency of main memory.
const LOOKAHEAD: usize = 64;
/// A smaller block stays in the cache, where prefetching only costs time.
const CACHED_BYTES: usize = 1 << 20;

/// A hub's row is summed in runs of this many arcs; one long sum would exhaust single precision.
const LONGEST_SUM: usize = 1024;

/// `target = gain * diag(weights) A source + carry * target`.
pub(super) struct Product<'a, T> {
    pub graph: &'a Arcs<'a>,
    pub weights: &'a [T],
    pub gain: f64,
    pub carry: f64,
    pub source: &'a Block<T>,
}

impl<T: Real> Product<'_, T> {
    pub fn write_to(&self, target: &mut Block<T>) {
        assert!(self.source.rows == self.graph.nodes() && self.source.stride == target.stride);
        target.update_chunks(|rows, values| multiply(self, rows, values));
    }
}

dispatch!(
    fn multiply[T: Real](product: &Product<T>, rows: Range<usize>, target: &mut [T])
        = multiply_rows
);

#[inline(always)]
fn multiply_rows<T: Real, const FUSED: bool>(
    product: &Product<T>,
    rows: Range<usize>,
    target: &mut [T],
) {
    match product.graph.is_weighted() {
        true => multiply_panels::<T, FUSED, true>(product, rows, target),
        false => multiply_panels::<T, FUSED, false>(product, rows, target),
    }
}

#[inline(always)]
fn multiply_panels<T: Real, const FUSED: bool, const WEIGHTED: bool>(
    product: &Product<T>,
    rows: Range<usize>,
    target: &mut [T],
) {
    let stride = product.source.stride;
    for first in (0..stride).step_by(32) {
        match stride - first {
            8 => multiply_panel::<T, FUSED, WEIGHTED, 8>(product, rows.clone(), first, target),
            16 => multiply_panel::<T, FUSED, WEIGHTED, 16>(product, rows.clone(), first, target),
            24 => multiply_panel::<T, FUSED, WEIGHTED, 24>(product, rows.clone(), first, target),
            _ => multiply_panel::<T, FUSED, WEIGHTED, 32>(product, rows.clone(), first, target),
        }
    }
}

/// The columns `first..first + WIDTH`, whose running sums fit in registers.
#[inline(always)]
fn multiply_panel<T: Real, const FUSED: bool, const WEIGHTED: bool, const WIDTH: usize>(
    product: &Product<T>,
    rows: Range<usize>,
    first: usize,
    target: &mut [T],
) {
    let stride = product.source.stride;
    let offsets = product.graph.graph.offsets();
    let (gain, carry) = (T::narrow(product.gain), T::narrow(product.carry));
    let source = product.source.data[first..].as_ptr();
    let panel = Panel {
        source,
        stride,
        targets: product.graph.graph.targets(),
        weights: product.graph.weights().unwrap_or(&[]),
        distant: size_of_val(&*product.source.data) > CACHED_BYTES,
    };
    for (node, row) in rows.zip(target.chunks_exact_mut(stride)) {
        let (mut start, end) = (offsets[node] as usize, offsets[node + 1] as usize);
        let mut sums = panel.sum::<FUSED, WEIGHTED, WIDTH>(start, end.min(start + LONGEST_SUM));
        while start + LONGEST_SUM < end {
            start += LONGEST_SUM;
            let more = panel.sum::<FUSED, WEIGHTED, WIDTH>(start, end.min(start + LONGEST_SUM));
            sums = std::array::from_fn(|lane| sums[lane] + more[lane]);
        }
        let factor = gain * product.weights[node];
        let row: &mut [T; WIDTH] =
            (&mut row[first..first + WIDTH]).try_into().expect("a whole panel");
        for (value, sum) in row.iter_mut().zip(sums) {
            *value = mul_add::<T, FUSED>(factor, sum, carry * *value);
        }
    }
}

/// Some columns of the source block, and the arcs that pick its rows.
struct Panel<'a, T> {
    source: *const T,
    stride: usize,
    targets: &'a [u32],
    /// Empty unless the graph has weights.
    weights: &'a [f64],
    distant: bool,
}

impl<T: Real> Panel<'_, T> {
    /// The sum of the rows at which the arcs `start..end` point.
    #[inline(always)]
    fn sum<const FUSED: bool, const WEIGHTED: bool, const WIDTH: usize>(
        &self,
        start: usize,
        end: usize,
    ) -> [T; WIDTH] {
        let Panel { source, stride, targets, distant, .. } = *self;
        let mut sums = [T::zero(); WIDTH];
        if distant && end + LOOKAHEAD <= targets.len() {
            let coming = &targets[start + LOOKAHEAD..end + LOOKAHEAD];
            for ((arc, &neighbour), &coming) in (start..).zip(&targets[start..end]).zip(coming) {
                let ahead = source.wrapping_add(coming as usize * stride);
                for lane in (0..WIDTH).step_by(64 / size_of::<T>()) {
                    prefetch(ahead.wrapping_add(lane));
                }
                self.add::<FUSED, WEIGHTED, WIDTH>(&mut sums, arc, neighbour);
            }
        } else {
            for (arc, &neighbour) in (start..).zip(&targets[start..end]) {
                self.add::<FUSED, WEIGHTED, WIDTH>(&mut sums, arc, neighbour);
            }
        }
        sums
    }

    /// Not a closure, which might be compiled apart and without the wide instructions.
    #[inline(always)]
    fn add<const FUSED: bool, const WEIGHTED: bool, const WIDTH: usize>(
        &self,
        sums: &mut [T; WIDTH],
        arc: usize,
        neighbour: u32,
    ) {
        // SAFETY: a graph's targets are nodes, the block has a row per node, and the panel ends
        // inside the row.
        let values =
            unsafe { &*self.source.add(neighbour as usize * self.stride).cast::<[T; WIDTH]>() };
        let weight = if WEIGHTED { T::narrow(self.weights[arc]) } else { T::one() };
        for (sum, &value) in sums.iter_mut().zip(values) {
            *sum = if WEIGHTED { mul_add::<T, FUSED>(weight, value, *sum) } else { *sum + value };
        }
    }
}

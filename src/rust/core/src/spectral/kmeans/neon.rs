//! [`Centres::nearest`] in NEON intrinsics. The compiler finds the plain version's minimum one lane
//! at a time, with branches.

use super::nearest::{Centres, Nearest};
use super::points::{Lanes, TILE};
use bytemuck::cast;
use std::arch::aarch64::*;

/// A tile's 16 lanes.
type Floats = [float32x4_t; 4];
type Words = [uint32x4_t; 4];

struct Search {
    own: Floats,
    other: Floats,
    other_label: Words,
}

#[inline(always)]
pub(super) fn nearest(centres: &Centres, tile: (&[Lanes], &Lanes), own: &[u32; TILE]) -> Nearest {
    let mut search = Search {
        own: cast([0f32; TILE]),
        other: cast([f32::INFINITY; TILE]),
        other_label: cast([0u32; TILE]),
    };
    let bits: Words = cast(std::array::from_fn::<u32, TILE, _>(|lane| 1 << lane));
    let (mut first, mut cheaper) = (0, 0);
    // SAFETY: every aarch64 target that R runs on has NEON.
    unsafe {
        while first < centres.k() {
            first += match centres.k() - first {
                1 => compare::<1>(centres, first, tile, own, &mut search),
                2 | 4 => compare::<2>(centres, first, tile, own, &mut search),
                _ => compare::<3>(centres, first, tile, own, &mut search),
            };
        }
        for (part, bits) in bits.into_iter().enumerate() {
            cheaper |= vaddvq_u32(vandq_u32(vcltq_f32(search.other[part], search.own[part]), bits));
        }
    }
    Nearest { labels: cast(search.other_label), cheaper }
}

/// Takes in the centres `first..first + COUNT`, and returns their number.
#[inline(always)]
unsafe fn compare<const COUNT: usize>(
    centres: &Centres,
    first: usize,
    (coordinates, norms): (&[Lanes], &Lanes),
    own: &[u32; TILE],
    search: &mut Search,
) -> usize {
    let (norms, own): (Floats, Words) = (cast(*norms), cast(*own));
    let mut rows = [&[][..]; COUNT];
    let mut sums = [norms; COUNT];
    for (c, (row, sums)) in rows.iter_mut().zip(&mut sums).enumerate() {
        *row = &centres.get(first + c)[..coordinates.len()];
        let half_norm = vdupq_n_f32(centres.half_norms[first + c]);
        for sum in sums {
            *sum = vfmaq_n_f32(half_norm, *sum, 0.5);
        }
    }
    for (axis, lanes) in coordinates.iter().enumerate() {
        let x: Floats = cast(*lanes);
        for (row, sums) in rows.iter().zip(&mut sums) {
            for (sum, x) in sums.iter_mut().zip(x) {
                *sum = vfmsq_n_f32(*sum, x, row[axis]);
            }
        }
    }
    for (c, sums) in sums.iter().enumerate() {
        let label = vdupq_n_u32((first + c) as u32);
        let [joining, leaving] = centres.factors[first + c];
        for (part, &distance) in sums.iter().enumerate() {
            let mine = vceqq_u32(own[part], label);
            let cost = vmulq_n_f32(distance, joining);
            let better = vbicq_u32(vcltq_f32(cost, search.other[part]), mine);
            search.own[part] = vbslq_f32(mine, vmulq_n_f32(distance, leaving), search.own[part]);
            search.other[part] = vbslq_f32(better, cost, search.other[part]);
            search.other_label[part] = vbslq_u32(better, label, search.other_label[part]);
        }
    }
    COUNT
}

//! [`Centres::nearest`] in AVX2 intrinsics. The compiler spills the plain version's running sums.

use super::nearest::{Centres, Nearest};
use super::points::{Lanes, TILE};
use bytemuck::cast;
use std::arch::x86_64::*;

/// A tile's 16 lanes.
type Pair = [__m256; 2];

struct Search {
    labels: [__m256i; 2],
    half_norms: Pair,
    own: Pair,
    other: Pair,
    other_label: Pair,
}

/// # Safety
/// The processor must have AVX2 and FMA.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) unsafe fn nearest(
    centres: &Centres,
    (coordinates, norms): (&[Lanes], &Lanes),
    own: &[u32; TILE],
) -> Nearest {
    assert!(coordinates.len() <= centres.stride);
    let norms: Pair = cast(*norms);
    let half = _mm256_set1_ps(0.5);
    let mut search = Search {
        labels: cast(*own),
        half_norms: [_mm256_mul_ps(norms[0], half), _mm256_mul_ps(norms[1], half)],
        own: [_mm256_setzero_ps(); 2],
        other: [_mm256_set1_ps(f32::INFINITY); 2],
        other_label: [_mm256_setzero_ps(); 2],
    };
    let mut first = 0;
    while first < centres.k() {
        first += match centres.k() - first {
            1 => compare::<1>(centres, first, coordinates, &mut search),
            2 => compare::<2>(centres, first, coordinates, &mut search),
            3 | 6 => compare::<3>(centres, first, coordinates, &mut search),
            4 | 8 => compare::<4>(centres, first, coordinates, &mut search),
            _ => compare::<5>(centres, first, coordinates, &mut search),
        };
    }
    let low = _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(search.other[0], search.own[0]));
    let high = _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(search.other[1], search.own[1]));
    Nearest { labels: cast(search.other_label), cheaper: (low | high << 8) as u32 }
}

/// Takes in the centres `first..first + COUNT`, which must exist, and returns their number.
#[inline(always)]
unsafe fn compare<const COUNT: usize>(
    centres: &Centres,
    first: usize,
    coordinates: &[Lanes],
    search: &mut Search,
) -> usize {
    let rows = centres.coordinates.as_ptr().add(first * centres.stride);
    let mut sums = [search.half_norms; COUNT];
    for (c, sums) in sums.iter_mut().enumerate() {
        let half_norm = _mm256_set1_ps(*centres.half_norms.get_unchecked(first + c));
        *sums = [_mm256_add_ps(sums[0], half_norm), _mm256_add_ps(sums[1], half_norm)];
    }
    for (axis, lanes) in coordinates.iter().enumerate() {
        let x: Pair = cast(*lanes);
        for (c, sums) in sums.iter_mut().enumerate() {
            let centre = _mm256_set1_ps(*rows.add(c * centres.stride + axis));
            *sums =
                [_mm256_fnmadd_ps(centre, x[0], sums[0]), _mm256_fnmadd_ps(centre, x[1], sums[1])];
        }
    }
    for (c, sums) in sums.iter().enumerate() {
        let label = _mm256_set1_epi32((first + c) as i32);
        let [factor, leaving] = centres.factors.get_unchecked(first + c);
        let (factor, leaving) = (_mm256_set1_ps(*factor), _mm256_set1_ps(*leaving));
        for (side, &distance) in sums.iter().enumerate() {
            let mine = _mm256_castsi256_ps(_mm256_cmpeq_epi32(search.labels[side], label));
            // All bits set is a NaN, which loses both comparisons.
            let cost = _mm256_or_ps(_mm256_mul_ps(distance, factor), mine);
            let better = _mm256_cmp_ps::<_CMP_LT_OQ>(cost, search.other[side]);
            search.own[side] =
                _mm256_blendv_ps(search.own[side], _mm256_mul_ps(distance, leaving), mine);
            search.other[side] = _mm256_min_ps(cost, search.other[side]);
            search.other_label[side] =
                _mm256_blendv_ps(search.other_label[side], _mm256_castsi256_ps(label), better);
        }
    }
    COUNT
}

//! Large matrix products on AVX2, as exact products of doubles: one fused multiply-add a term.
//!
//! Panels of both factors are first copied as doubles, as in Goto's method. A residue of up to 23 bits is one double.
//! One of a full word is cut in three, and takes six such products by Karatsuba's method.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::VectorModulus;
use super::loops::prefetch;
use crate::{Buffer, cutoff};

const TWO_52: f64 = (1u64 << 52) as f64;

/// The shape of the sums that stay in registers.
const ROWS: usize = 4;
const COLUMNS: usize = 8;

/// So many rows of the left factor are copied at a time.
const BAND: usize = 64;

/// The most bits in a whole residue or a sum of two pieces. At least 64 products of them stay below 2^52.
pub(super) const WHOLE_BITS: u32 = 23;

type Row = [u64; COLUMNS];
type Tile = [Row; ROWS];

/// For a result and a right factor with so many entries.
#[inline]
pub(super) fn pays(modulus: &VectorModulus, out: usize, right: usize, columns: usize) -> bool {
    let least = cutoff::packed_side();
    columns >= COLUMNS.max(3 * least)
        && out >= least * columns
        && right >= 3 * least * columns
        && !(WHOLE_BITS + 1..=51).contains(&modulus.bits())
}

#[inline(always)]
fn double(word: u64) -> u64 {
    (f64::from_bits(word | TWO_52.to_bits()) - TWO_52).to_bits()
}

/// Writes the words as doubles, `plane` rows apart: whole, or the three pieces of `bits` bits and then their sums by
/// twos.
#[target_feature(enable = "avx2")]
#[inline]
fn pack<const PLANES: usize>(out: &mut [Row], plane: usize, words: Row, bits: u32) {
    let (shift, mask) = (_mm256_set1_pd(TWO_52), _mm256_set1_epi64x((1 << bits) - 1));
    let double = |words| _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(words), shift), shift);
    let lowered = |words, count: u32| _mm256_srlv_epi64(words, _mm256_set1_epi64x(count.into()));
    let mut rows = [[shift; 2]; PLANES];
    // SAFETY: both types are plain bits of one size.
    for (half, words) in unsafe { transmute::<Row, [__m256i; 2]>(words) }.into_iter().enumerate() {
        let low = double(if PLANES == 1 { words } else { _mm256_and_si256(words, mask) });
        let (middle, high) = (double(_mm256_and_si256(lowered(words, bits), mask)), double(lowered(words, 2 * bits)));
        let pieces =
            [low, middle, high, _mm256_add_pd(low, middle), _mm256_add_pd(low, high), _mm256_add_pd(middle, high)];
        rows.iter_mut().zip(pieces).for_each(|(row, piece)| row[half] = piece);
    }
    for (index, row) in rows.into_iter().enumerate() {
        // SAFETY: as above.
        out[index * plane] = unsafe { transmute::<[__m256d; 2], Row>(row) };
    }
}

/// The product of four rows of doubles, `stride` apart, by a strip of them, as words. The sums must stay below 2^52.
#[target_feature(enable = "avx2,fma")]
#[inline]
fn tile(a: &[u64], stride: usize, strip: &[Row]) -> Tile {
    let (depth, shift) = (strip.len(), _mm256_set1_pd(TWO_52));
    let rows = [&a[..depth], &a[stride..][..depth], &a[2 * stride..][..depth], &a[3 * stride..][..depth]];
    let mut sums = [[shift; 2]; ROWS];
    for (i, &b) in strip.iter().enumerate() {
        // SAFETY: both types are plain bits of one size.
        let b = unsafe { transmute::<Row, [__m256d; 2]>(b) };
        for (sums, row) in sums.iter_mut().zip(rows) {
            let a = _mm256_set1_pd(f64::from_bits(row[i]));
            sums.iter_mut().zip(b).for_each(|(sum, b)| *sum = _mm256_fmadd_pd(a, b, *sum));
        }
    }
    sums.as_flattened_mut().iter_mut().for_each(|sum| *sum = _mm256_xor_pd(*sum, shift));
    // SAFETY: as above.
    unsafe { transmute::<[[__m256d; 2]; ROWS], Tile>(sums) }
}

/// `out += a b` for row-major matrices, on one plane of whole residues or on six of pieces.
#[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt")]
pub(super) fn add_matrix_product<const PLANES: usize>(
    modulus: &VectorModulus,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    columns: usize,
) {
    let (rows, inner) = (out.len() / columns, b.len() / columns);
    assert!(out.len() == rows * columns && b.len() == inner * columns && a.len() == rows * inner);
    let bits = if PLANES == 1 { modulus.bits() } else { modulus.bits().div_ceil(3) };
    let panel = inner.div_ceil(inner.div_ceil(1 << (52 - 2 * (bits + u32::from(PLANES > 1))).min(8)));
    let weights = [3, 4].map(|power| modulus.reduce_wide(1 << (power * bits)));
    let stride = panel.div_ceil(COLUMNS);
    let mut buffer = Buffer::new(PLANES * (stride * rows.min(BAND).next_multiple_of(ROWS) + panel) * COLUMNS);
    let (right, left) = buffer.as_chunks_mut::<COLUMNS>().0.split_at_mut(PLANES * panel);
    let mut tiles = [[[0; COLUMNS]; ROWS]; PLANES];
    for (out, a) in out.chunks_mut(BAND * columns).zip(a.chunks(BAND * inner)) {
        let height = a.len() / inner;
        let plane = stride * height.next_multiple_of(ROWS);
        left.chunks_mut(plane).take(PLANES).for_each(|plane| plane[stride * height..].fill([0; COLUMNS]));
        for (first, b) in (0..inner).step_by(panel).zip(b.chunks(panel * columns)) {
            let depth = panel.min(inner - first);
            for (row, words) in a.chunks(inner).enumerate() {
                let (whole, rest) = words[first..][..depth].as_chunks::<COLUMNS>();
                let last = (!rest.is_empty()).then(|| std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0)));
                for (index, words) in whole.iter().copied().chain(last).enumerate() {
                    pack::<PLANES>(&mut left[row * stride + index..], plane, words, bits);
                }
            }
            for column in (0..columns).step_by(COLUMNS) {
                // The last strip overlaps the one before it.
                let start = column.min(columns - COLUMNS);
                for i in 0..depth {
                    let words = b[i * columns + start..].first_chunk().expect("the strip is within the row");
                    prefetch(words.as_ptr().wrapping_add(3 * COLUMNS));
                    pack::<PLANES>(&mut right[i..], depth, *words, bits);
                }
                for top in (0..height).step_by(ROWS) {
                    for (piece, sums) in tiles.iter_mut().enumerate() {
                        let a = left[piece * plane + top * stride..].as_flattened();
                        *sums = tile(a, stride * COLUMNS, &right[piece * depth..][..depth]);
                    }
                    for row in 0..ROWS.min(height - top) {
                        let out: &mut Row = out[(top + row) * columns + start..].first_chunk_mut().expect("so is this");
                        let new = match &tiles[..] {
                            [sums] => add_whole(modulus, *out, sums[row]),
                            tiles => add_pieces(modulus, *out, tiles, row, bits, weights),
                        };
                        if start == column {
                            *out = new;
                        } else {
                            out[column - start..].copy_from_slice(&new[column - start..]);
                        }
                    }
                }
            }
        }
    }
}

/// The quotient is below 2^51, so a double finds it to within one.
#[inline(always)]
fn add_whole(modulus: &VectorModulus, mut out: Row, sums: Row) -> Row {
    let m = modulus.value() as f64;
    for (out, sum) in out.iter_mut().zip(sums) {
        let value = f64::from_bits(double(*out + sum));
        let remainder = (value.mul_add(modulus.inverse, TWO_52) - TWO_52).mul_add(-m, value);
        *out = (remainder + if remainder < 0.0 { m + TWO_52 } else { TWO_52 }).to_bits() - TWO_52.to_bits();
    }
    out
}

/// The weights are the residues of the third and fourth powers of the radix of the pieces.
#[inline(always)]
fn add_pieces(modulus: &VectorModulus, mut out: Row, tiles: &[Tile], row: usize, bits: u32, weights: [u64; 2]) -> Row {
    let wide = |a: u64, b: u64| u128::from(a) * u128::from(b);
    for (column, out) in out.iter_mut().enumerate() {
        let sum = |plane: usize| tiles[plane][row][column];
        let (low, middle, high) = (sum(0), sum(1), sum(2));
        let lower = wide(sum(3) - low - middle, 1 << bits) + wide(sum(4) - low - high + middle, 1 << (2 * bits));
        let upper = wide(sum(5) - middle - high, weights[0]) + wide(high, weights[1]);
        // The high word of this is below `m`, as the sums are below 2^52 and `m` is above 2^51.
        let total = lower + upper + u128::from(low) + u128::from(*out);
        *out = modulus.reduce_pair((total >> 64) as u64, total as u64);
    }
    out
}

//! Sequences of big integers as rows of 52-bit digits, so that each lane of a vector works on one integer.
//!
//! Schoolbook products, residues modulo the transform primes, Chinese remainders and reduction by a big modulus are
//! then all exact matrix products of digits.

mod integers;
pub(crate) mod lanes;
mod schoolbook;
mod unsigned;
mod weights;

pub use integers::IntegerProduct;
use lanes::{LANES, Row, lanewise};
pub use weights::Weights;

use crate::path::Instructions;
use crate::{Buffer, Path, vectorised};

pub(crate) const DIGIT_BITS: usize = 52;
pub(crate) const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

/// An integer as its sign and the limbs of its magnitude, least significant first. Leading limbs may be 0.
pub trait Limbs: Sized {
    fn sign_limbs(&self) -> (bool, &[u64]);

    fn from_sign_limbs(negative: bool, limbs: &[u64]) -> Self;
}

/// Integers of one width. Row `i` has digit `i` of each, between margins of zeros.
#[derive(Clone)]
pub struct Digits {
    pub(crate) path: Path,
    pub(crate) words: Buffer,
    pub(crate) count: usize,
    pub(crate) rows: usize,
    /// The blocks of lanes from one row to the next. It is odd, which spreads a column over the cache.
    pub(crate) stride: usize,
    /// Whether the last row is the sign of a two's complement: 0 or 1, with a negative weight.
    pub(crate) signed: bool,
}

impl Digits {
    /// The bits in a digit.
    pub const BITS: usize = DIGIT_BITS;

    /// The most bits in a factor of a product.
    pub const MAX_BITS: usize = 160 * DIGIT_BITS;

    /// The cycles that sixteen multiply-adds of digits take, roughly.
    pub fn sum_cost(path: Path) -> usize {
        match path.0 {
            Instructions::Portable => 28,
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => 10,
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => 2,
        }
    }

    fn zeros(path: Path, count: usize, rows: usize, signed: bool) -> Self {
        let stride = (count.div_ceil(LANES) + 2) | 1;
        let mut words = Buffer::new(rows * stride * LANES);
        words.fill(0);
        Self { path, words, count, rows, stride, signed }
    }

    /// The digits of `count` integers below `2^bits` in magnitude, none of them negative unless `signed`.
    #[inline]
    pub fn new<'a>(
        path: Path,
        count: usize,
        bits: usize,
        signed: bool,
        values: impl Iterator<Item = (bool, &'a [u64])>,
    ) -> Self {
        let width = bits.div_ceil(DIGIT_BITS).max(1);
        let mut digits = Self::zeros(path, count, width + usize::from(signed), signed);
        let (step, len) = (digits.stride * LANES, (width * DIGIT_BITS).div_ceil(64));
        let words = &mut digits.words[LANES..];
        values.enumerate().for_each(|(index, (negative, limbs))| {
            if signed && negative {
                let mut borrow = false;
                for row in 0..len {
                    (words[row * step + index], borrow) = negated(limbs.get(row).map_or(0, |&limb| limb), borrow);
                }
                words[width * step + index] = borrow.into();
            } else {
                limbs.iter().take(len).enumerate().for_each(|(row, &limb)| words[row * step + index] = limb);
            }
        });
        digits.cut_limbs(width);
        digits
    }

    /// From rows of limbs to rows of digits. Digit `i` lies in limbs up to `i`, so this goes down in place.
    fn cut_limbs(&mut self, width: usize) {
        let (stride, used, blocks) = (self.stride, self.count.div_ceil(LANES), self.words.as_chunks_mut::<LANES>().0);
        vectorised!(self.path, {
            for row in (0..width).rev() {
                let (limb, shift) = (row * DIGIT_BITS / 64, row * DIGIT_BITS % 64);
                for block in 1..=used {
                    let (low, high) = (blocks[limb * stride + block], blocks[row.min(limb + 1) * stride + block]);
                    blocks[row * stride + block] =
                        lanewise(|lane| (low[lane] >> shift | high[lane] << 1 << (63 - shift)) & DIGIT_MASK);
                }
            }
        });
    }

    /// The inverse of `cut_limbs`, which extends the sign to the top of the last limb. Returns the number of limbs.
    fn join_digits(&mut self) -> usize {
        let (stride, used, blocks) = (self.stride, self.count.div_ceil(LANES), self.words.as_chunks_mut::<LANES>().0);
        let (last, len) = (self.rows - 1, (self.rows * DIGIT_BITS).div_ceil(64));
        vectorised!(self.path, {
            if self.signed {
                blocks[last * stride..]
                    .as_flattened_mut()
                    .iter_mut()
                    .for_each(|sign| *sign = sign.wrapping_neg() >> 12);
            }
            for limb in 0..len {
                let (row, shift) = (64 * limb / DIGIT_BITS, 64 * limb % DIGIT_BITS);
                // Past the last row come copies of the sign, or the zeros of the margin.
                let source = |row: usize| (row.min(last) * stride, usize::from(row <= last || self.signed));
                let (second, third) = (source(row + 1), source(row + 2));
                for block in 1..=used {
                    let low = blocks[row * stride + block];
                    let (middle, high) = (blocks[second.0 + second.1 * block], blocks[third.0 + third.1 * block]);
                    let rest = DIGIT_BITS - shift;
                    blocks[limb * stride + block] =
                        lanewise(|lane| low[lane] >> shift | middle[lane] << rest | high[lane] << DIGIT_BITS << rest);
                }
            }
        });
        len
    }

    /// Hands over the limbs of each integer, as a two's complement if they are signed.
    #[inline]
    fn each(mut self, mut take: impl FnMut(&mut [u64])) {
        let mut limbs = Buffer::new(self.join_digits());
        let (limbs, words, step) = (&mut *limbs, &self.words[LANES..], self.stride * LANES);
        for index in 0..self.count {
            limbs.iter_mut().enumerate().for_each(|(row, limb)| *limb = words[row * step + index]);
            take(limbs);
        }
    }

    pub fn into_values<E: Limbs>(self) -> Vec<E> {
        let (mut values, signed) = (Vec::with_capacity(self.count), self.signed);
        self.each(|limbs| values.push(if signed { from_complement(limbs) } else { E::from_sign_limbs(false, limbs) }));
        values
    }

    /// Drops rows of zeros.
    fn truncate(&mut self, rows: usize) {
        self.rows = rows;
        self.words.truncate(rows * self.stride * LANES);
    }

    /// The rows, from the first integer on.
    pub(crate) fn values(&self) -> &[u64] {
        &self.words[LANES..]
    }

    /// One block of lanes in each row.
    #[inline(always)]
    fn column(&mut self, block: usize) -> Column<'_> {
        Column { blocks: &mut self.words.as_chunks_mut().0[block + 1..], stride: self.stride }
    }
}

struct Column<'a> {
    blocks: &'a mut [Row],
    stride: usize,
}

impl Column<'_> {
    #[inline(always)]
    fn row(&mut self, row: usize) -> &mut Row {
        &mut self.blocks[row * self.stride]
    }
}

/// One limb of `0 - x`, and the borrow.
#[inline(always)]
fn negated(limb: u64, borrow: bool) -> (u64, bool) {
    (limb.wrapping_neg().wrapping_sub(borrow.into()), borrow | (limb != 0))
}

fn from_complement<E: Limbs>(limbs: &mut [u64]) -> E {
    let (negative, mut borrow) = (limbs.last().is_some_and(|&top| top >> 63 == 1), false);
    if negative {
        limbs.iter_mut().for_each(|limb| (*limb, borrow) = negated(*limb, borrow));
    }
    E::from_sign_limbs(negative, limbs)
}

/// Digit `index` of a magnitude.
fn digit(limbs: &[u64], index: usize) -> u64 {
    let limb = |index: usize| limbs.get(index).map_or(0, |&limb| u128::from(limb));
    let (first, shift) = (index * DIGIT_BITS / 64, index * DIGIT_BITS % 64);
    ((limb(first + 1) << 64 | limb(first)) >> shift) as u64 & DIGIT_MASK
}

fn bit_length(limbs: &[u64]) -> usize {
    limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| 64 * top + 64 - limbs[top].leading_zeros() as usize)
}

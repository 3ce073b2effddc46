//! Sums of products with delayed reduction, several lanes at a time, and their portable forms.
//!
//! A sum is kept in one to three words, and reduced only when it has taken as many products as they can hold. So a term
//! costs a product and a few additions, and no division.

use crate::Modulus;

/// The most products in a linear combination.
pub(super) const FEW: usize = 15;

/// Lanes of unreduced sums of products of words.
pub(super) trait Accumulator: Copy {
    const WIDTH: usize;
    /// How many vectors of sums, in each of four rows, fit in the registers.
    const COLUMNS: usize;
    type Operand: Copy;
    type Sum: Copy;

    /// How many products a sum may take after [`Accumulator::start`].
    fn capacity(self) -> usize;

    /// The first `min(count, WIDTH)` words, then zeros.
    ///
    /// # Safety
    /// Those words must be readable.
    unsafe fn load(self, source: *const u64, count: usize) -> Self::Operand;

    fn splat(self, value: u64) -> Self::Operand;

    fn start(self, value: Self::Operand) -> Self::Sum;

    fn add_product(self, sum: Self::Sum, a: Self::Operand, b: Self::Operand) -> Self::Sum;

    /// Reduces the sums and writes the first `min(count, WIDTH)`.
    ///
    /// # Safety
    /// Those words must be writable.
    unsafe fn store(self, sum: Self::Sum, target: *mut u64, count: usize);

    /// As [`Accumulator::store`], for a sum of at most [`FEW`] products.
    ///
    /// # Safety
    /// The same.
    #[inline(always)]
    unsafe fn store_few(self, sum: Self::Sum, target: *mut u64, count: usize) {
        // SAFETY: as the caller promised.
        unsafe { self.store(sum, target, count) }
    }
}

/// How many products of two `bits`-bit operands fit in a word beside one more operand, up to 2^20.
pub(super) fn word_capacity(bits: u32) -> usize {
    (1 << (64 - 2 * bits).min(20)) - 1
}

/// One lane, summed in one word (`WIDE` false, for operands of at most 28 bits) or in three.
#[derive(Clone, Copy)]
pub(super) struct Scalar<'a, const WIDE: bool>(pub &'a Modulus);

impl<const WIDE: bool> Accumulator for Scalar<'_, WIDE> {
    const WIDTH: usize = 1;
    const COLUMNS: usize = if WIDE { 1 } else { 2 };
    type Operand = u64;
    /// The low two words and the count of their overflows.
    type Sum = (u128, u64);

    #[inline(always)]
    fn capacity(self) -> usize {
        if WIDE { 1 << 20 } else { word_capacity(self.0.bits()) }
    }

    #[inline(always)]
    unsafe fn load(self, source: *const u64, _: usize) -> u64 {
        // SAFETY: callers never pass a count of 0.
        unsafe { *source }
    }

    #[inline(always)]
    fn splat(self, value: u64) -> u64 {
        value
    }

    #[inline(always)]
    fn start(self, value: u64) -> Self::Sum {
        (value.into(), 0)
    }

    #[inline(always)]
    fn add_product(self, (low, overflows): Self::Sum, a: u64, b: u64) -> Self::Sum {
        if WIDE {
            let (low, carry) = low.overflowing_add(u128::from(a) * u128::from(b));
            (low, overflows + u64::from(carry))
        } else {
            ((low as u64 + a * b).into(), 0)
        }
    }

    #[inline(always)]
    unsafe fn store(self, (low, overflows): Self::Sum, target: *mut u64, _: usize) {
        let residue = if !WIDE {
            self.0.reduce(low as u64)
        } else if overflows == 0 {
            self.0.reduce_wide(low)
        } else {
            self.0.reduce_limbs(&[low as u64, (low >> 64) as u64, overflows])
        };
        // SAFETY: callers never pass a count of 0.
        unsafe { *target = residue }
    }

    /// The high word is then a residue already. If the modulus all but fills a word, it is so at random, and not
    /// tested.
    #[inline(always)]
    unsafe fn store_few(self, (low, overflows): Self::Sum, target: *mut u64, count: usize) {
        let (m, high) = (self.0.value(), (low >> 64) as u64);
        // SAFETY: as the caller promised.
        unsafe {
            if WIDE && m >= 1 << 62 {
                *target = self.0.reduce_pair(self.0.reduce_pair(overflows, high), low as u64);
            } else if WIDE && overflows == 0 && high < m {
                *target = self.0.reduce_pair(high, low as u64);
            } else {
                self.store((low, overflows), target, count);
            }
        }
    }
}

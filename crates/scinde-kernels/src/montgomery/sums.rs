//! Sums of products with one of Montgomery's reductions at the end, modulo an odd number of a few words.
//!
//! Beyond one word, a residue has digits a few bits short of a word, so that a column of a sum fits in two words and no
//! carry is passed before the reduction. With `w` digits, a product and a reduction each take `w^2` products of words.

use std::hint::select_unpredictable;

/// Arithmetic on residues of [`Sums::width`] words.
pub(super) trait Sums: Copy {
    type Sum;

    fn width(self) -> usize;

    fn zero(self) -> Self::Sum;

    fn add_product(self, sum: &mut Self::Sum, a: &[u64], b: &[u64]);

    #[inline(always)]
    fn add_square(self, sum: &mut Self::Sum, a: &[u64]) {
        self.add_product(sum, a, a);
    }

    fn double(self, sum: &mut Self::Sum);

    /// Writes the sum over the radix, and leaves the sum 0.
    fn reduce(self, sum: &mut Self::Sum, out: &mut [u64]);
}

/// Sums whose residues have bits to spare. A reduction leaves less than `m` plus the sum over the radix.
pub(super) trait LooseSums: Sums {
    /// Adds `a` times the radix.
    fn add_raised(self, sum: &mut Self::Sum, a: &[u64]);
}

#[inline(always)]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// Residues in `0..m` for a word `m`. Sums stay below `2^64 m` and the radix is 2^64, or if `LONG` both are 2^64 times
/// that.
#[derive(Clone, Copy)]
pub(super) struct Word<const LONG: bool> {
    pub modulus: u64,
    /// `1 / m` modulo 2^64.
    pub inverse: u64,
}

impl<const LONG: bool> Sums for Word<LONG> {
    /// The low two words and the count of their overflows.
    type Sum = (u128, u64);

    #[inline(always)]
    fn width(self) -> usize {
        1
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        (0, 0)
    }

    #[inline(always)]
    fn add_product(self, sum: &mut Self::Sum, a: &[u64], b: &[u64]) {
        let (low, carry) = sum.0.overflowing_add(wide(a[0], b[0]));
        *sum = (low, sum.1 + u64::from(LONG && carry));
    }

    #[inline(always)]
    fn double(self, sum: &mut Self::Sum) {
        *sum = (sum.0 << 1, sum.1 << 1 | (sum.0 >> 127) as u64);
    }

    /// Each round subtracts the multiple of `m` that has the same low word, which leaves at least `-m`.
    #[inline(always)]
    fn reduce(self, sum: &mut Self::Sum, out: &mut [u64]) {
        let multiple = |low: u64| (wide(low.wrapping_mul(self.inverse), self.modulus) >> 64) as i128;
        let (low, overflows) = std::mem::take(sum);
        let mut rest = (low >> 64) as i128 - multiple(low as u64);
        if LONG {
            rest = (rest >> 64) + i128::from(overflows) - multiple(rest as u64);
        }
        out[0] = select_unpredictable(rest < 0, (rest as u64).wrapping_add(self.modulus), rest as u64);
    }
}

/// Residues of `W` digits.
#[derive(Clone, Copy)]
pub(super) struct Unrolled<'a, const W: usize> {
    pub modulus: &'a [u64; W],
    pub digit_bits: u32,
    /// `-1 / m` modulo 2^64.
    pub inverse: u64,
}

#[allow(clippy::needless_range_loop)] // Plain counted loops unroll into registers.
impl<const W: usize> Sums for Unrolled<'_, W> {
    type Sum = [[u128; W]; 2];

    #[inline(always)]
    fn width(self) -> usize {
        W
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [[0; W]; 2]
    }

    #[inline(always)]
    fn add_product(self, sum: &mut Self::Sum, a: &[u64], b: &[u64]) {
        let (columns, a, b) = (sum.as_flattened_mut(), &a[..W], &b[..W]);
        for i in 0..W {
            for j in 0..W {
                columns[i + j] += wide(a[i], b[j]);
            }
        }
    }

    #[inline(always)]
    fn add_square(self, sum: &mut Self::Sum, a: &[u64]) {
        let (columns, a) = (sum.as_flattened_mut(), &a[..W]);
        for i in 0..W {
            columns[2 * i] += wide(a[i], a[i]);
            for j in i + 1..W {
                columns[i + j] += wide(2 * a[i], a[j]);
            }
        }
    }

    #[inline(always)]
    fn double(self, sum: &mut Self::Sum) {
        sum.as_flattened_mut().iter_mut().for_each(|column| *column *= 2);
    }

    #[inline(always)]
    fn reduce(self, sum: &mut Self::Sum, out: &mut [u64]) {
        let (columns, out, bits) = (sum.as_flattened_mut(), &mut out[..W], self.digit_bits & 63);
        let (mask, mut carry) = ((1 << bits) - 1, 0);
        for i in 0..W {
            columns[i] += carry;
            let factor = (columns[i] as u64).wrapping_mul(self.inverse) & mask;
            for j in 0..W {
                columns[i + j] += wide(factor, self.modulus[j]);
            }
            carry = columns[i] >> bits;
        }
        for i in 0..W {
            let column = columns[W + i] + carry;
            (out[i], carry) = (column as u64 & mask, column >> bits);
        }
        *sum = self.zero();
    }
}

impl<const W: usize> LooseSums for Unrolled<'_, W> {
    #[inline(always)]
    fn add_raised(self, sum: &mut Self::Sum, a: &[u64]) {
        sum[1].iter_mut().zip(&a[..W]).for_each(|(column, &digit)| *column += u128::from(digit));
    }
}

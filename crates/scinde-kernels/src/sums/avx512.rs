//! Accumulators on IFMA's 52-bit products.

use std::arch::x86_64::*;

use super::VectorModulus;
use super::accumulator::{Accumulator, word_capacity};
use crate::path::intrinsic_methods;

const DIGIT: i64 = (1 << 52) - 1;

/// Eight lanes, each summed in `DIGITS` words of weight 2^52: 1 for operands of at most 26 bits, 2 for at most 52
/// bits, and 3 for any. Made only where AVX-512 was detected.
#[derive(Clone, Copy)]
pub(super) struct Ifma<'a, const DIGITS: usize>(pub &'a VectorModulus);

#[inline(always)]
fn lanes(count: usize) -> __mmask8 {
    ((1u32 << count.min(8)) - 1) as u8
}

impl<const DIGITS: usize> Ifma<'_, DIGITS> {
    intrinsic_methods! {
        /// The quotient is below 2^47, so a double finds it to within one.
        fn reduce_word(self, sum: __m512i) -> __m512i {
            let modulus = _mm512_set1_epi64(self.0.value() as i64);
            let quotient = _mm512_cvtpd_epu64(_mm512_mul_pd(_mm512_cvtepu64_pd(sum), _mm512_set1_pd(self.0.inverse)));
            let remainder = _mm512_sub_epi64(sum, _mm512_mullo_epi64(quotient, modulus));
            _mm512_min_epu64(remainder, _mm512_add_epi64(remainder, modulus))
        }

        /// The value is congruent to `v = sum d_i c_i`, for its digits `d_i` and `c_i = 2^(52 i) mod m`. With each
        /// `c_i / m` known to 104 bits, `v / m + 1/4` is known to 2^-49, and its floor leaves a remainder in about
        /// `[-m/4, 3m/4]`. Its low word is exact, and the fraction tells whether that word is to be read as signed.
        fn reduce_digits(self, [low, middle, high]: [__m512i; 3]) -> __m512i {
            let (mask, modulus) = (_mm512_set1_epi64(DIGIT), _mm512_set1_epi64(self.0.value() as i64));
            let middle = _mm512_add_epi64(middle, _mm512_srli_epi64::<52>(low));
            let high = _mm512_add_epi64(high, _mm512_srli_epi64::<52>(middle));
            let digits = [_mm512_and_si512(low, mask), _mm512_and_si512(middle, mask), high];
            let zero = _mm512_setzero_si512();
            let (mut value, mut quotient, mut fraction, mut tail) = (digits[0], zero, _mm512_set1_epi64(1 << 50), zero);
            for (index, (digit, weight)) in digits.into_iter().zip(&self.0.weights).enumerate() {
                let upper = _mm512_set1_epi64(weight.fraction[1] as i64);
                quotient = _mm512_madd52hi_epu64(quotient, digit, upper);
                fraction = _mm512_madd52lo_epu64(fraction, digit, upper);
                tail = _mm512_madd52hi_epu64(tail, digit, _mm512_set1_epi64(weight.fraction[0] as i64));
                if index > 0 {
                    value = _mm512_add_epi64(value, _mm512_mullo_epi64(digit, _mm512_set1_epi64(weight.residue as i64)));
                }
            }
            let fraction = _mm512_add_epi64(fraction, tail);
            let quotient = _mm512_add_epi64(quotient, _mm512_srli_epi64::<52>(fraction));
            let remainder = _mm512_sub_epi64(value, _mm512_mullo_epi64(quotient, modulus));
            let negative = _mm512_movepi64_mask(_mm512_andnot_si512(_mm512_slli_epi64::<12>(fraction), remainder));
            _mm512_mask_add_epi64(remainder, negative, remainder, modulus)
        }
    }
}

impl<const DIGITS: usize> Accumulator for Ifma<'_, DIGITS> {
    const WIDTH: usize = 8;
    const COLUMNS: usize = 5 - DIGITS;
    /// A word, of which IFMA sees 52 bits, and its top 12 bits.
    type Operand = [__m512i; 2];
    type Sum = [__m512i; 3];

    #[inline(always)]
    fn capacity(self) -> usize {
        // A word holds 4096 digits; a product adds one to each word, or three to the middle one.
        [word_capacity(self.0.bits().min(26)), 4094, 1024][DIGITS - 1]
    }

    #[inline(always)]
    unsafe fn load(self, source: *const u64, count: usize) -> Self::Operand {
        // SAFETY: lanes outside the mask are not touched.
        unsafe {
            let words = _mm512_maskz_loadu_epi64(lanes(count), source.cast());
            [words, _mm512_srli_epi64::<52>(words)]
        }
    }

    #[inline(always)]
    unsafe fn store(self, sum: Self::Sum, target: *mut u64, count: usize) {
        let residues = if DIGITS == 1 { self.reduce_word(sum[0]) } else { self.reduce_digits(sum) };
        // SAFETY: lanes outside the mask are not touched.
        unsafe { _mm512_mask_storeu_epi64(target.cast(), lanes(count), residues) }
    }

    intrinsic_methods! {
        fn splat(self, value: u64) -> Self::Operand {
            let words = _mm512_set1_epi64(value as i64);
            [words, _mm512_srli_epi64::<52>(words)]
        }

        fn start(self, [words, top]: Self::Operand) -> Self::Sum {
            let zero = _mm512_setzero_si512();
            if DIGITS < 3 { [words, zero, zero] } else { [_mm512_and_si512(words, _mm512_set1_epi64(DIGIT)), top, zero] }
        }

        fn add_product(self, sum: Self::Sum, a: Self::Operand, b: Self::Operand) -> Self::Sum {
            let [mut low, mut middle, mut high] = sum;
            low = _mm512_madd52lo_epu64(low, a[0], b[0]);
            if DIGITS > 1 {
                middle = _mm512_madd52hi_epu64(middle, a[0], b[0]);
            }
            if DIGITS > 2 {
                middle = _mm512_madd52lo_epu64(_mm512_madd52lo_epu64(middle, a[0], b[1]), a[1], b[0]);
                high = _mm512_madd52hi_epu64(_mm512_madd52hi_epu64(high, a[0], b[1]), a[1], b[0]);
                high = _mm512_madd52lo_epu64(high, a[1], b[1]);
            }
            [low, middle, high]
        }
    }
}

//! Accumulators on AVX2's 32-bit products.

use std::arch::x86_64::*;

use super::VectorModulus;
use super::accumulator::{Accumulator, word_capacity};
use crate::path::intrinsic_methods;

const TWO_52: f64 = (1u64 << 52) as f64;

/// Four lanes, each summed in one word (for operands of at most 28 bits) or, if `SPLIT`, in three words of weight 2^26
/// (for at most 52 bits). Made only where AVX2 was detected.
#[derive(Clone, Copy)]
pub(super) struct Avx2<'a, const SPLIT: bool>(pub &'a VectorModulus);

impl<const SPLIT: bool> Avx2<'_, SPLIT> {
    intrinsic_methods! {
        fn operand(self, words: __m256i) -> [__m256i; 2] {
            let low = if SPLIT { _mm256_and_si256(words, _mm256_set1_epi64x((1 << 26) - 1)) } else { words };
            [low, _mm256_srli_epi64::<26>(words)]
        }

        /// The quotient is below 2^49, so a double finds it to within one, and 32 bits hold the signed remainder.
        fn reduce_word(self, sum: __m256i) -> __m256i {
            let (modulus, shift) = (_mm256_set1_epi64x(self.0.value() as i64), _mm256_set1_pd(TWO_52));
            let exponent = _mm256_castpd_si256(shift);
            let low = _mm256_sub_pd(_mm256_castsi256_pd(_mm256_blend_epi32::<0xaa>(sum, exponent)), shift);
            let high = _mm256_sub_pd(_mm256_castsi256_pd(_mm256_or_si256(_mm256_srli_epi64::<32>(sum), exponent)), shift);
            let value = _mm256_fmadd_pd(high, _mm256_set1_pd((1u64 << 32) as f64), low);
            let quotient = _mm256_castpd_si256(_mm256_fmadd_pd(value, _mm256_set1_pd(self.0.inverse), shift));
            let remainder = _mm256_sub_epi32(sum, _mm256_mul_epu32(quotient, modulus));
            let remainder = _mm256_blend_epi32::<0xaa>(remainder, _mm256_setzero_si256());
            _mm256_min_epu32(remainder, _mm256_add_epi32(remainder, modulus))
        }

        fn words(self, vector: __m256i) -> [u64; 4] {
            std::mem::transmute::<__m256i, [u64; 4]>(vector)
        }
    }
}

impl<const SPLIT: bool> Accumulator for Avx2<'_, SPLIT> {
    const WIDTH: usize = 4;
    const COLUMNS: usize = if SPLIT { 1 } else { 2 };
    type Operand = [__m256i; 2];
    type Sum = [__m256i; 3];

    #[inline(always)]
    fn capacity(self) -> usize {
        if SPLIT { 2047 } else { word_capacity(self.0.bits()) }
    }

    #[inline(always)]
    unsafe fn load(self, source: *const u64, count: usize) -> Self::Operand {
        // SAFETY: lanes outside the mask are not touched.
        self.operand(unsafe {
            if count >= 4 {
                _mm256_loadu_si256(source.cast())
            } else {
                let mask = _mm256_cmpgt_epi64(_mm256_set1_epi64x(count as i64), _mm256_setr_epi64x(0, 1, 2, 3));
                _mm256_maskload_epi64(source.cast(), mask)
            }
        })
    }

    #[inline(always)]
    unsafe fn store(self, sum: Self::Sum, target: *mut u64, count: usize) {
        let mut residues = self.words(if SPLIT { sum[0] } else { self.reduce_word(sum[0]) });
        if SPLIT {
            for ((low, middle), high) in residues.iter_mut().zip(self.words(sum[1])).zip(self.words(sum[2])) {
                *low = self.0.reduce_wide(u128::from(*low) + (u128::from(middle) << 26) + (u128::from(high) << 52));
            }
        }
        for (lane, residue) in residues.into_iter().enumerate() {
            if count >= 4 || lane < count {
                // SAFETY: the lane is within the count.
                unsafe { *target.add(lane) = residue }
            }
        }
    }

    intrinsic_methods! {
        fn splat(self, value: u64) -> Self::Operand {
            self.operand(_mm256_set1_epi64x(value as i64))
        }

        fn start(self, [low, high]: Self::Operand) -> Self::Sum {
            [low, high, _mm256_setzero_si256()]
        }

        fn add_product(self, [low, middle, high]: Self::Sum, a: Self::Operand, b: Self::Operand) -> Self::Sum {
            let low = _mm256_add_epi64(low, _mm256_mul_epu32(a[0], b[0]));
            if !SPLIT {
                return [low, middle, high];
            }
            let cross = _mm256_add_epi64(_mm256_mul_epu32(a[0], b[1]), _mm256_mul_epu32(a[1], b[0]));
            [low, _mm256_add_epi64(middle, cross), _mm256_add_epi64(high, _mm256_mul_epu32(a[1], b[1]))]
        }
    }
}

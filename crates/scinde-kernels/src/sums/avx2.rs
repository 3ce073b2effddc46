//! Accumulators on AVX2: on its 32-bit products, and above 32 bits on doubles.

use std::arch::x86_64::*;

use super::VectorModulus;
use super::accumulator::{Accumulator, word_capacity};
use crate::path::intrinsic_methods;

const TWO_52: f64 = (1u64 << 52) as f64;

/// Adding this to a double of at most 2^51 rounds it to an integer.
const ROUNDER: f64 = 1.5 * TWO_52;

/// The products of the low halves. From the intrinsic, the compiler hoists the masking of a constant factor out of a
/// loop, and then multiplies all 64 bits within it.
#[target_feature(enable = "avx2")]
#[inline]
fn low_products(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: the instruction touches only these registers.
    unsafe {
        std::arch::asm!(
            "vpmuludq {}, {}, {}",
            lateout(ymm_reg) product,
            in(ymm_reg) a,
            in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    product
}

/// What the accumulators share. Made only where AVX2 was detected.
#[derive(Clone, Copy)]
struct Vectors<'a>(&'a VectorModulus);

impl Vectors<'_> {
    /// # Safety
    /// The first `min(count, 4)` words must be readable.
    #[inline(always)]
    unsafe fn load(self, source: *const u64, count: usize) -> __m256i {
        // SAFETY: lanes outside the mask are not touched.
        unsafe {
            if count >= 4 {
                _mm256_loadu_si256(source.cast())
            } else {
                _mm256_maskload_epi64(source.cast(), self.mask(count))
            }
        }
    }

    /// # Safety
    /// The first `min(count, 4)` words must be writable.
    #[inline(always)]
    unsafe fn store(self, residues: __m256i, target: *mut u64, count: usize) {
        // SAFETY: only lanes within the count are written. A masked store is slow on some processors.
        unsafe {
            if count >= 4 {
                return _mm256_storeu_si256(target.cast(), residues);
            }
            let words = std::mem::transmute::<__m256i, [u64; 4]>(residues);
            (0..3).filter(|&lane| lane < count).for_each(|lane| *target.add(lane) = words[lane]);
        }
    }

    intrinsic_methods! {
        fn mask(self, count: usize) -> __m256i {
            _mm256_cmpgt_epi64(_mm256_set1_epi64x(count as i64), _mm256_setr_epi64x(0, 1, 2, 3))
        }

        /// For words below 2^52.
        fn double(self, words: __m256i) -> __m256d {
            _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(words), _mm256_set1_pd(TWO_52)), _mm256_set1_pd(TWO_52))
        }

        /// `a` less the multiple of `m` nearest to `estimate`, which is at most `2^51 m`.
        fn remainder(self, a: __m256d, estimate: __m256d) -> __m256d {
            let rounder = _mm256_set1_pd(ROUNDER);
            let quotient = _mm256_sub_pd(_mm256_fmadd_pd(estimate, _mm256_set1_pd(self.0.inverse), rounder), rounder);
            _mm256_fnmadd_pd(quotient, _mm256_set1_pd(self.0.value() as i64 as f64), a)
        }

        /// The residues of doubles below `m` in magnitude.
        fn residues(self, a: __m256d) -> __m256i {
            let (shift, modulus) = (_mm256_set1_pd(TWO_52), _mm256_set1_pd(self.0.value() as i64 as f64));
            let is_negative = _mm256_cmp_pd::<_CMP_LT_OQ>(a, _mm256_setzero_pd());
            let residues = _mm256_add_pd(a, _mm256_and_pd(is_negative, modulus));
            _mm256_castpd_si256(_mm256_xor_pd(_mm256_add_pd(residues, shift), shift))
        }

        /// The residue of a word, given also as a double, whose quotient by `m < 2^31` is right to within one. 32 bits
        /// hold the signed remainder.
        fn word_residues(self, sum: __m256i, value: __m256d) -> __m256i {
            let modulus = _mm256_set1_epi64x(self.0.value() as i64);
            let quotient = _mm256_fmadd_pd(value, _mm256_set1_pd(self.0.inverse), _mm256_set1_pd(TWO_52));
            let remainder = _mm256_sub_epi64(sum, low_products(_mm256_castpd_si256(quotient), modulus));
            let remainder = _mm256_blend_epi32::<0xaa>(remainder, _mm256_setzero_si256());
            _mm256_min_epu32(remainder, _mm256_add_epi32(remainder, modulus))
        }
    }
}

/// Four lanes, each summed in one word for operands of at most 28 bits. If `FULL`, they have up to 32, the word wraps
/// around, and a second one sums the high halves. Made only where AVX2 was detected.
#[derive(Clone, Copy)]
pub(super) struct Words<'a, const FULL: bool>(pub &'a VectorModulus);

impl<const FULL: bool> Accumulator for Words<'_, FULL> {
    const WIDTH: usize = 4;
    const COLUMNS: usize = if FULL { 1 } else { 2 };
    type Operand = __m256i;
    type Sum = [__m256i; 2];

    #[inline(always)]
    fn capacity(self) -> usize {
        if FULL { 1 << 14 } else { word_capacity(self.0.bits()) }
    }

    #[inline(always)]
    unsafe fn load(self, source: *const u64, count: usize) -> __m256i {
        // SAFETY: as the caller promised.
        unsafe { Vectors(self.0).load(source, count) }
    }

    /// The quotient is below 2^49, so a double finds it to within one.
    #[inline(always)]
    unsafe fn store(self, [sum, tops]: Self::Sum, target: *mut u64, count: usize) {
        let vectors = Vectors(self.0);
        // SAFETY: as the caller promised, and `self` shows that the instructions exist.
        unsafe {
            let tops = if FULL { tops } else { _mm256_srli_epi64::<32>(sum) };
            let low = vectors.double(_mm256_sub_epi64(sum, _mm256_slli_epi64::<32>(tops)));
            let high = _mm256_mul_pd(vectors.double(tops), _mm256_set1_pd((1u64 << 32) as f64));
            let value = _mm256_add_pd(high, low);
            let residues = match FULL {
                true => vectors.residues(_mm256_add_pd(vectors.remainder(high, value), low)),
                false => vectors.word_residues(sum, value),
            };
            vectors.store(residues, target, count);
        }
    }

    /// With small operands, the sum is itself a double.
    #[inline(always)]
    unsafe fn store_few(self, sum: Self::Sum, target: *mut u64, count: usize) {
        let vectors = Vectors(self.0);
        // SAFETY: as the caller promised.
        unsafe {
            if FULL || self.0.value() > 1 << 24 {
                return self.store(sum, target, count);
            }
            vectors.store(vectors.word_residues(sum[0], vectors.double(sum[0])), target, count);
        }
    }

    intrinsic_methods! {
        fn splat(self, value: u64) -> __m256i {
            _mm256_set1_epi64x(value as i64)
        }

        fn start(self, value: __m256i) -> Self::Sum {
            [value, _mm256_setzero_si256()]
        }

        fn add_product(self, [sum, tops]: Self::Sum, a: __m256i, b: __m256i) -> Self::Sum {
            let product = low_products(a, b);
            let tops = if FULL { _mm256_add_epi64(tops, _mm256_srli_epi64::<32>(product)) } else { tops };
            [_mm256_add_epi64(sum, product), tops]
        }
    }
}

/// Four lanes of operands of at most 51 bits. A product is the nearest multiple of 2^51 and a signed rest, each with a
/// constant that fixes its exponent, so that the bits add as integers. Made only where AVX2 was detected.
#[derive(Clone, Copy)]
pub(super) struct Doubles<'a>(pub &'a VectorModulus);

impl Doubles<'_> {
    const HIGH: f64 = (1u128 << 103) as f64;

    intrinsic_methods! {
        /// A number below `m` in magnitude that is congruent to `words factor`, for 51-bit words and a centred factor.
        fn product(self, words: __m256i, factor: f64) -> __m256d {
            let (a, b) = (Vectors(self.0).double(words), _mm256_set1_pd(factor));
            let high = _mm256_mul_pd(a, b);
            _mm256_add_pd(Vectors(self.0).remainder(high, high), _mm256_fmsub_pd(a, b, high))
        }
    }
}

impl Accumulator for Doubles<'_> {
    const WIDTH: usize = 4;
    const COLUMNS: usize = 1;
    type Operand = __m256d;
    /// The rests, the multiples, and how many of each constant they hold.
    type Sum = (__m256i, __m256i, u64);

    #[inline(always)]
    fn capacity(self) -> usize {
        2000
    }

    #[inline(always)]
    unsafe fn load(self, source: *const u64, count: usize) -> __m256d {
        // SAFETY: as the caller promised.
        Vectors(self.0).double(unsafe { Vectors(self.0).load(source, count) })
    }

    #[inline(always)]
    unsafe fn store(self, (rests, multiples, terms): Self::Sum, target: *mut u64, count: usize) {
        let (vectors, [once, twice]) = (Vectors(self.0), self.0.radix_powers);
        let bias = |constant: f64| terms.wrapping_mul(constant.to_bits());
        // SAFETY: as the caller promised, and `self` shows that the instructions exist.
        unsafe {
            // There is no signed shift, so 2^62 moves from the multiples to the rests. The sum then has three digits.
            let low = _mm256_sub_epi64(rests, _mm256_set1_epi64x(bias(ROUNDER).wrapping_sub(1 << 62) as i64));
            let high = _mm256_sub_epi64(multiples, _mm256_set1_epi64x(bias(Self::HIGH).wrapping_add(1 << 11) as i64));
            let (high, mask) =
                (_mm256_add_epi64(high, _mm256_srli_epi64::<51>(low)), _mm256_set1_epi64x((1 << 51) - 1));
            let upper = _mm256_add_pd(
                self.product(_mm256_and_si256(high, mask), once),
                self.product(_mm256_srli_epi64::<51>(high), twice),
            );
            let value = _mm256_add_pd(upper, vectors.double(_mm256_and_si256(low, mask)));
            vectors.store(vectors.residues(vectors.remainder(value, value)), target, count);
        }
    }

    intrinsic_methods! {
        fn splat(self, value: u64) -> __m256d {
            Vectors(self.0).double(_mm256_set1_epi64x(value as i64))
        }

        fn start(self, value: __m256d) -> Self::Sum {
            let shift = _mm256_set1_pd(TWO_52);
            (_mm256_castpd_si256(_mm256_xor_pd(_mm256_add_pd(value, shift), shift)), _mm256_setzero_si256(), 0)
        }

        fn add_product(self, (rests, multiples, terms): Self::Sum, a: __m256d, b: __m256d) -> Self::Sum {
            let multiple = _mm256_fmadd_pd(a, b, _mm256_set1_pd(Self::HIGH));
            let rest = _mm256_fmadd_pd(a, b, _mm256_sub_pd(_mm256_set1_pd(Self::HIGH + ROUNDER), multiple));
            let rests = _mm256_add_epi64(rests, _mm256_castpd_si256(rest));
            (rests, _mm256_add_epi64(multiples, _mm256_castpd_si256(multiple)), terms + 1)
        }
    }
}

//! Transform arithmetic on AVX2 with FMA.
//!
//! Wide primes are held in doubles, where a fused multiply-add recovers the low half of a product. The narrow prime
//! takes Shoup's product for twiddles, and Montgomery's for others. Neither divides.

use std::arch::x86_64::*;

use super::lanes::{Encoding, Lanes, Table, centred};
use super::primes::Prime;
use crate::path::intrinsic_methods;

const TWO_52: f64 = (1u64 << 52) as f64;

/// The values, of 4 to 32 bytes in all, repeated to fill a vector.
///
/// # Safety
/// Needs AVX2.
#[inline(always)]
unsafe fn repeat<T>(values: &[T]) -> __m256i {
    let source = values.as_ptr();
    // SAFETY: each arm reads no more bytes than the slice has.
    unsafe {
        match size_of_val(values) {
            4 => _mm256_set1_epi32(source.cast::<i32>().read_unaligned()),
            8 => _mm256_set1_epi64x(source.cast::<i64>().read_unaligned()),
            16 => _mm256_broadcastsi128_si256(_mm_loadu_si128(source.cast())),
            32.. => _mm256_loadu_si256(source.cast()),
            _ => unreachable!("a power of two of lanes is loaded"),
        }
    }
}

/// Four lanes modulo a wide prime, as integers held in doubles.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    prime: u64,
    q: __m256d,
    inverse: __m256d,
}

impl Wide {
    intrinsic_methods! {
        /// Adding `3 * 2^51` rounds a quotient below 2^51 to an integer.
        fn remainder(self, a: __m256d) -> __m256d {
            let shift = _mm256_set1_pd(1.5 * TWO_52);
            _mm256_fnmadd_pd(_mm256_sub_pd(_mm256_fmadd_pd(a, self.inverse, shift), shift), self.q, a)
        }
    }
}

impl Lanes for Wide {
    const WIDTH: usize = 4;
    const ENCODING: Encoding = Encoding::Double;
    const ROOMY: bool = true;
    type Vector = __m256d;
    type Twiddle = __m256d;

    #[inline(always)]
    unsafe fn new(prime: &Prime) -> Self {
        let prime = prime.modulus.value();
        // SAFETY: the caller has AVX2.
        unsafe { Self { prime, q: _mm256_set1_pd(prime as f64), inverse: _mm256_set1_pd(1.0 / prime as f64) } }
    }

    intrinsic_methods! {
        fn twiddle<const N: usize>(self, table: &Table, index: usize) -> __m256d {
            _mm256_castsi256_pd(repeat(&table.words[index..index + N]))
        }

        fn splat(self, residue: u64) -> __m256d {
            _mm256_set1_pd(centred(residue, self.prime))
        }

        fn import(self, integers: __m256d) -> __m256d {
            _mm256_sub_pd(_mm256_or_pd(integers, _mm256_set1_pd(TWO_52)), _mm256_set1_pd(TWO_52))
        }

        fn export(self, a: __m256d) -> __m256d {
            let shift = _mm256_set1_pd(TWO_52);
            let residues = _mm256_add_pd(a, _mm256_and_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a, _mm256_setzero_pd()), self.q));
            _mm256_xor_pd(_mm256_add_pd(residues, shift), shift)
        }

        fn tighten(self, a: __m256d) -> __m256d {
            self.remainder(a)
        }

        fn add(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_add_pd(a, b)
        }

        fn sub(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_sub_pd(a, b)
        }

        fn rotate(self, a: __m256d, twiddle: __m256d) -> __m256d {
            self.product(a, twiddle)
        }

        /// With `|a b| <= c q^2` and `c <= 2`, two roundings put the quotient off by at most `1/2 + 2^-52 c q < 1/2 + c/4`.
        fn product(self, a: __m256d, b: __m256d) -> __m256d {
            let high = _mm256_mul_pd(a, b);
            _mm256_add_pd(self.remainder(high), _mm256_fmsub_pd(a, b, high))
        }

        fn zip(self, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
            let (low, high) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            (_mm256_permute2f128_pd::<0x20>(low, high), _mm256_permute2f128_pd::<0x31>(low, high))
        }

        fn unzip(self, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
            let (low, high) = (_mm256_permute2f128_pd::<0x20>(a, b), _mm256_permute2f128_pd::<0x31>(a, b));
            (_mm256_unpacklo_pd(low, high), _mm256_unpackhi_pd(low, high))
        }
    }
}

/// Eight lanes modulo the narrow prime.
#[derive(Clone, Copy)]
pub(super) struct Narrow {
    q: __m256i,
    twice: __m256i,
    inverse: __m256i,
}

impl Narrow {
    intrinsic_methods! {
        /// The high halves of the lanewise products.
        fn high(self, a: __m256i, b: __m256i) -> __m256i {
            let odd = _mm256_mul_epu32(_mm256_shuffle_epi32::<0xf5>(a), _mm256_shuffle_epi32::<0xf5>(b));
            _mm256_blend_epi32::<0xaa>(_mm256_shuffle_epi32::<0xf5>(_mm256_mul_epu32(a, b)), odd)
        }
    }
}

impl Lanes for Narrow {
    const WIDTH: usize = 8;
    const ENCODING: Encoding = Encoding::Shoup32;
    type Vector = __m256i;
    type Twiddle = (__m256i, __m256i);

    #[inline(always)]
    unsafe fn new(prime: &Prime) -> Self {
        let q = prime.modulus.value() as i32;
        // SAFETY: the caller has AVX2.
        unsafe {
            Self {
                q: _mm256_set1_epi32(q),
                twice: _mm256_set1_epi32(2 * q),
                inverse: _mm256_set1_epi32(prime.inverse as i32),
            }
        }
    }

    intrinsic_methods! {
        fn twiddle<const N: usize>(self, table: &Table, index: usize) -> Self::Twiddle {
            (repeat(&table.halves[index..index + N]), repeat(&table.quotients[index..index + N]))
        }

        fn splat(self, residue: u64) -> __m256i {
            _mm256_set1_epi32(residue as i32)
        }

        fn import(self, integers: __m256i) -> __m256i {
            integers
        }

        fn export(self, a: __m256i) -> __m256i {
            _mm256_min_epu32(a, _mm256_sub_epi32(a, self.q))
        }

        fn tighten(self, a: __m256i) -> __m256i {
            _mm256_min_epu32(a, _mm256_sub_epi32(a, self.twice))
        }

        fn add(self, a: __m256i, b: __m256i) -> __m256i {
            _mm256_add_epi32(a, b)
        }

        fn sub(self, a: __m256i, b: __m256i) -> __m256i {
            _mm256_sub_epi32(_mm256_add_epi32(a, self.twice), b)
        }

        fn rotate(self, a: __m256i, (w, quotient): Self::Twiddle) -> __m256i {
            _mm256_sub_epi32(_mm256_mullo_epi32(a, w), _mm256_mullo_epi32(self.high(a, quotient), self.q))
        }

        fn product(self, a: __m256i, b: __m256i) -> __m256i {
            let multiple = self.high(_mm256_mullo_epi32(_mm256_mullo_epi32(a, b), self.inverse), self.q);
            _mm256_sub_epi32(_mm256_add_epi32(self.high(a, b), self.q), multiple)
        }

        fn zip(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
            let (low, high) = (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
            (_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high))
        }

        fn unzip(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
            let low = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x20>(a, b));
            let high = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x31>(a, b));
            let (even, odd) = (_mm256_shuffle_ps::<0x88>(low, high), _mm256_shuffle_ps::<0xdd>(low, high));
            (_mm256_castps_si256(even), _mm256_castps_si256(odd))
        }
    }
}

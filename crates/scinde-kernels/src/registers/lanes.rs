//! Eight signed words, with the products of their low 52 bits.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;
#[cfg(target_arch = "x86_64")]
use std::mem::transmute;

use super::{DIGIT_BITS, DIGIT_MASK};
#[cfg(target_arch = "x86_64")]
use crate::digits::lanes::{Doubles, Ifma};
use crate::digits::lanes::{Row, Scalar, lanewise};
#[cfg(target_arch = "x86_64")]
use crate::path::intrinsic_methods;

pub(super) trait Lanes: Copy {
    /// Residues of up to this many digits get loops of their own.
    const UNROLLED: usize;
    type Vector: Copy;

    fn load(self, row: Row) -> Self::Vector;

    fn store(self, a: Self::Vector) -> Row;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The low digit, and the signed rest.
    fn split(self, a: Self::Vector) -> [Self::Vector; 2];

    /// Adds the product of two digits to a sum `low + 2^52 high`.
    fn multiply_add(self, sum: [Self::Vector; 2], a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// `a b mod 2^52`, for any `a` and a digit `b`.
    #[inline(always)]
    fn low_product(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.split(self.multiply_add([self.load([0; 8]); 2], self.split(a)[0], b)[0])[0]
    }
}

/// Lanes that are plain arrays, for the compiler to vectorise.
trait Products: Copy {
    /// `[low, high]` with `a b = low + 2^52 high`, of which `low` may be negative.
    fn product(a: u64, b: u64) -> [u64; 2];
}

impl Products for Scalar {
    #[inline(always)]
    fn product(a: u64, b: u64) -> [u64; 2] {
        let product = u128::from(a) * u128::from(b << (64 - DIGIT_BITS));
        [product as u64 >> (64 - DIGIT_BITS), (product >> 64) as u64]
    }
}

#[cfg(target_arch = "x86_64")]
impl Products for Doubles {
    #[inline(always)]
    fn product(a: u64, b: u64) -> [u64; 2] {
        let float = |digit: u64| f64::from_bits(digit | Self::UNIT.to_bits()) - Self::UNIT;
        let multiple = float(a).mul_add(float(b), Self::HIGH);
        let rest = float(a).mul_add(float(b), Self::HIGH - multiple) + Self::LOW;
        [rest.to_bits().wrapping_sub(Self::LOW.to_bits()), multiple.to_bits().wrapping_sub(Self::HIGH.to_bits())]
    }
}

impl<P: Products> Lanes for P {
    const UNROLLED: usize = 2;
    type Vector = Row;

    #[inline(always)]
    fn load(self, row: Row) -> Row {
        row
    }

    #[inline(always)]
    fn store(self, a: Row) -> Row {
        a
    }

    #[inline(always)]
    fn add(self, a: Row, b: Row) -> Row {
        lanewise(|lane| a[lane].wrapping_add(b[lane]))
    }

    #[inline(always)]
    fn sub(self, a: Row, b: Row) -> Row {
        lanewise(|lane| a[lane].wrapping_sub(b[lane]))
    }

    #[inline(always)]
    fn split(self, a: Row) -> [Row; 2] {
        [lanewise(|lane| a[lane] & DIGIT_MASK), lanewise(|lane| (a[lane] as i64 >> DIGIT_BITS) as u64)]
    }

    #[inline(always)]
    fn multiply_add(self, [mut low, mut high]: [Row; 2], a: Row, b: Row) -> [Row; 2] {
        for lane in 0..8 {
            let product = P::product(a[lane], b[lane]);
            (low[lane], high[lane]) = (low[lane].wrapping_add(product[0]), high[lane].wrapping_add(product[1]));
        }
        [low, high]
    }
}

#[cfg(target_arch = "x86_64")]
impl Lanes for Ifma {
    const UNROLLED: usize = 7;
    type Vector = __m512i;

    intrinsic_methods! {
        fn load(self, row: Row) -> __m512i {
            transmute::<Row, __m512i>(row)
        }

        fn store(self, a: __m512i) -> Row {
            transmute::<__m512i, Row>(a)
        }

        fn add(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_add_epi64(a, b)
        }

        fn sub(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_sub_epi64(a, b)
        }

        fn split(self, a: __m512i) -> [__m512i; 2] {
            [_mm512_and_si512(a, _mm512_set1_epi64(DIGIT_MASK as i64)), _mm512_srai_epi64::<52>(a)]
        }

        fn multiply_add(self, sum: [__m512i; 2], a: __m512i, b: __m512i) -> [__m512i; 2] {
            [_mm512_madd52lo_epu64(sum[0], a, b), _mm512_madd52hi_epu64(sum[1], a, b)]
        }

        fn low_product(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_madd52lo_epu64(_mm512_setzero_si512(), a, b)
        }
    }
}

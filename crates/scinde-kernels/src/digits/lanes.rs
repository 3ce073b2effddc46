//! Exact sums of products of 52-bit digits, in eight lanes.

use std::mem::MaybeUninit;
#[cfg(target_arch = "x86_64")]
use std::{arch::x86_64::*, mem::transmute};

use super::{DIGIT_BITS, DIGIT_MASK};
#[cfg(target_arch = "x86_64")]
use crate::path::intrinsic_methods;

pub(crate) const LANES: usize = 8;
pub(crate) type Row = [u64; LANES];

/// The most products in one sum.
pub(crate) const CAPACITY: usize = 2000;

#[inline(always)]
pub(crate) fn lanewise(value: impl Fn(usize) -> u64) -> Row {
    let mut row = [0; LANES];
    for (lane, slot) in row.iter_mut().enumerate() {
        *slot = value(lane);
    }
    row
}

pub(crate) trait DigitLanes: Copy {
    /// How many sums fit in the registers.
    const TILE: usize;
    type Sum: Copy;

    fn zero(self) -> Self::Sum;

    fn add_product(self, sum: Self::Sum, a: &Row, b: u64) -> Self::Sum;

    /// The low digit, and the rest.
    fn split(self, sum: Self::Sum) -> (Row, Row);

    #[inline(always)]
    fn product(self, a: &Row, b: u64) -> (Row, Row) {
        self.split(self.add_product(self.zero(), a, b))
    }
}

/// Evaluates `$body` with `$lanes` bound to the [`DigitLanes`] of the path.
macro_rules! with_digit_lanes {
    ($path:expr, |$lanes:ident| $body:expr) => {
        crate::path::with_lanes_from!(crate::digits::lanes, $path, |$lanes| $body)
    };
}

pub(crate) use with_digit_lanes;

/// The sums over `i < terms` of the row at `vectors[first + i vector_step]` times `scalars[i step + k stride]`, one
/// for each `k`.
#[derive(Clone, Copy)]
pub(crate) struct Sums<'a> {
    pub vectors: &'a [u64],
    pub first: usize,
    pub vector_step: isize,
    pub scalars: &'a [u64],
    pub step: usize,
    pub stride: usize,
    pub terms: usize,
}

impl Sums<'_> {
    /// Hands over the first `count` sums in order, for a positive number of terms.
    #[inline(always)]
    pub fn each<L: DigitLanes>(self, lanes: L, count: usize, mut take: impl FnMut(usize, L::Sum)) {
        assert!((1..=CAPACITY).contains(&self.terms));
        let last = self.first.checked_add_signed((self.terms - 1) as isize * self.vector_step);
        assert!(last.is_some_and(|last| last.max(self.first) + LANES <= self.vectors.len()));
        assert!(count == 0 || (self.terms - 1) * self.step + (count - 1) * self.stride < self.scalars.len());
        // Passing the sums through memory keeps one copy of `take`, and so the build time short.
        let (mut sums, mut done) = ([const { MaybeUninit::uninit() }; 8], 0);
        while done < count {
            let size = (count - done).min(L::TILE);
            macro_rules! tile {
                ($($size:literal)*) => {$(
                    if const { $size <= L::TILE } && size == $size {
                        // SAFETY: the assertions cover the first and the last term of each of `count` sums.
                        unsafe { self.tile::<L, $size>(lanes, done, &mut sums) }
                    }
                )*};
            }
            tile!(1 2 3 4 5 6 7 8);
            for (k, sum) in sums[..size].iter().enumerate() {
                // SAFETY: a tile has at most eight sums, so one of those above has just written these.
                take(done + k, unsafe { sum.assume_init() });
            }
            done += size;
        }
    }

    /// # Safety
    /// The operands of sums `start..start + N` must lie within the slices.
    #[inline(always)]
    #[allow(clippy::needless_range_loop)] // Plain counted loops unroll into registers.
    unsafe fn tile<L: DigitLanes, const N: usize>(self, lanes: L, start: usize, out: &mut [MaybeUninit<L::Sum>; 8]) {
        let mut sums = [lanes.zero(); N];
        for i in 0..self.terms {
            // SAFETY: as the caller promised.
            unsafe {
                let vector = *self.vectors.as_ptr().add(self.first).offset(i as isize * self.vector_step).cast::<Row>();
                let scalars = self.scalars.as_ptr().add(i * self.step + start * self.stride);
                for k in 0..N {
                    sums[k] = lanes.add_product(sums[k], &vector, *scalars.add(k * self.stride));
                }
            }
        }
        for k in 0..N {
            out[k].write(sums[k]);
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Scalar;

impl DigitLanes for Scalar {
    const TILE: usize = 1;
    type Sum = [u128; LANES];

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [0; LANES]
    }

    #[inline(always)]
    fn add_product(self, mut sum: Self::Sum, a: &Row, b: u64) -> Self::Sum {
        for (sum, &a) in sum.iter_mut().zip(a) {
            *sum = sum.wrapping_add(u128::from(a) * u128::from(b));
        }
        sum
    }

    #[inline(always)]
    fn split(self, sum: Self::Sum) -> (Row, Row) {
        (lanewise(|lane| sum[lane] as u64 & DIGIT_MASK), lanewise(|lane| (sum[lane] >> DIGIT_BITS) as u64))
    }
}

/// Made only where AVX-512 was detected.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub(crate) struct Ifma;

#[cfg(target_arch = "x86_64")]
impl DigitLanes for Ifma {
    const TILE: usize = 8;
    type Sum = [__m512i; 2];

    intrinsic_methods! {
        fn zero(self) -> Self::Sum {
            [_mm512_setzero_si512(); 2]
        }

        fn add_product(self, sum: Self::Sum, a: &Row, b: u64) -> Self::Sum {
            let (a, b) = (transmute::<Row, __m512i>(*a), _mm512_set1_epi64(b as i64));
            [_mm512_madd52lo_epu64(sum[0], a, b), _mm512_madd52hi_epu64(sum[1], a, b)]
        }

        fn split(self, sum: Self::Sum) -> (Row, Row) {
            let low = _mm512_and_si512(sum[0], _mm512_set1_epi64(DIGIT_MASK as i64));
            let high = _mm512_add_epi64(sum[1], _mm512_srli_epi64::<52>(sum[0]));
            (transmute::<__m512i, Row>(low), transmute::<__m512i, Row>(high))
        }
    }
}

/// A product is the nearest multiple of 2^52 and a signed rest. Constants added to the two fix their exponents, so that
/// their bits add as integers. Made only where AVX2 was detected.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub(crate) struct Doubles;

#[cfg(target_arch = "x86_64")]
impl Doubles {
    pub(crate) const UNIT: f64 = (1u64 << 52) as f64;
    pub(crate) const LOW: f64 = 1.5 * Self::UNIT;
    pub(crate) const HIGH: f64 = Self::UNIT * Self::UNIT;
}

#[cfg(target_arch = "x86_64")]
impl DigitLanes for Doubles {
    const TILE: usize = 2;
    /// The rests, the multiples, and how many of each constant they hold.
    type Sum = ([__m256i; 2], [__m256i; 2], u64);

    intrinsic_methods! {
        fn zero(self) -> Self::Sum {
            ([_mm256_setzero_si256(); 2], [_mm256_setzero_si256(); 2], 0)
        }

        fn add_product(self, sum: Self::Sum, a: &Row, b: u64) -> Self::Sum {
            let (mut rests, mut multiples, count) = sum;
            let (unit, high) = (_mm256_set1_pd(Self::UNIT), _mm256_set1_pd(Self::HIGH));
            let b = _mm256_sub_pd(_mm256_or_pd(_mm256_set1_pd(f64::from_bits(b)), unit), unit);
            for half in 0..2 {
                let a = _mm256_sub_pd(_mm256_or_pd(_mm256_loadu_pd(a[4 * half..].as_ptr().cast()), unit), unit);
                let multiple = _mm256_fmadd_pd(a, b, high);
                let rest = _mm256_add_pd(_mm256_fmadd_pd(a, b, _mm256_sub_pd(high, multiple)), _mm256_set1_pd(Self::LOW));
                rests[half] = _mm256_add_epi64(rests[half], _mm256_castpd_si256(rest));
                multiples[half] = _mm256_add_epi64(multiples[half], _mm256_castpd_si256(multiple));
            }
            (rests, multiples, count + 1)
        }

        fn split(self, sum: Self::Sum) -> (Row, Row) {
            let (rests, multiples) = (transmute::<[__m256i; 2], Row>(sum.0), transmute::<[__m256i; 2], Row>(sum.1));
            let low = lanewise(|lane| rests[lane].wrapping_sub(sum.2.wrapping_mul(Self::LOW.to_bits())));
            let high = lanewise(|lane| multiples[lane].wrapping_sub(sum.2.wrapping_mul(Self::HIGH.to_bits())));
            (lanewise(|lane| low[lane] & DIGIT_MASK), lanewise(|lane| high[lane].wrapping_add_signed(low[lane] as i64 >> 52)))
        }
    }
}

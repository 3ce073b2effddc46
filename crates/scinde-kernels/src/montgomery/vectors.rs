//! Sums of products modulo a long odd number, with eight columns of the product in the lanes of a vector.
//!
//! A residue lies between margins of zeros, so that a vector may slide over both of its ends. The low and the high
//! halves of the products of digits are summed apart, and carries wait for the reduction. That is Montgomery's, as two
//! half products. With `w` digits, a product and a reduction each take about `w (w + 8)` products of digits, and a
//! square half as many.

#[cfg(target_arch = "x86_64")]
use std::{arch::x86_64::*, mem::transmute};

use super::sums::{LooseSums, Sums};
use crate::Path;
#[cfg(target_arch = "x86_64")]
use crate::path::intrinsic_methods;

pub(super) const LANES: usize = 8;

/// The most products of digits in a column. Their halves then add up within a signed word.
pub(super) const CAPACITY: usize = 1000;

type Row = [u64; LANES];

/// Products of digits in eight lanes. A value shows that the processor has the instructions.
trait Lanes: Copy {
    const DIGIT_BITS: u32;
    /// What each product adds to the sums of the low and of the high halves, beside its value.
    const BIAS: [u64; 2] = [0; 2];
    type Vector: Copy;

    fn load(self, row: Row) -> Self::Vector;

    fn splat(self, word: u64) -> Self::Vector;

    fn store(self, a: Self::Vector) -> Row;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The biased halves of the products of stored digits. The low one may be negative.
    fn product(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    #[inline(always)]
    fn stored(digit: u64) -> u64 {
        digit
    }

    #[inline(always)]
    fn digit(stored: u64) -> u64 {
        stored
    }
}

#[derive(Clone, Copy)]
struct Scalar;

#[allow(clippy::needless_range_loop)] // Plain counted loops unroll into registers.
impl Lanes for Scalar {
    const DIGIT_BITS: u32 = 52;
    type Vector = Row;

    #[inline(always)]
    fn load(self, row: Row) -> Row {
        row
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Row {
        [word; LANES]
    }

    #[inline(always)]
    fn store(self, a: Row) -> Row {
        a
    }

    #[inline(always)]
    fn add(self, a: Row, b: Row) -> Row {
        std::array::from_fn(|lane| a[lane].wrapping_add(b[lane]))
    }

    #[inline(always)]
    fn and(self, a: Row, b: Row) -> Row {
        std::array::from_fn(|lane| a[lane] & b[lane])
    }

    #[inline(always)]
    fn product(self, mut a: Row, mut b: Row) -> [Row; 2] {
        for lane in 0..LANES {
            let product = u128::from(a[lane] << 12) * u128::from(b[lane]);
            (a[lane], b[lane]) = (product as u64 >> 12, (product >> 64) as u64);
        }
        [a, b]
    }
}

/// Digits are doubles. A product is the nearest multiple of 2^51 and a signed rest, each with a constant that fixes its
/// exponent, so that the bits add as integers. Unlike those of 52 bits, both constants fit in one double.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
struct Doubles;

#[cfg(target_arch = "x86_64")]
impl Doubles {
    const LOW: f64 = (3u64 << 51) as f64;
    const HIGH: f64 = (1u128 << 103) as f64;
}

#[cfg(target_arch = "x86_64")]
impl Lanes for Doubles {
    const DIGIT_BITS: u32 = 51;
    const BIAS: [u64; 2] = [Self::LOW.to_bits(), Self::HIGH.to_bits()];
    type Vector = [__m256i; 2];

    intrinsic_methods! {
        fn load(self, row: Row) -> Self::Vector {
            transmute::<Row, Self::Vector>(row)
        }

        fn splat(self, word: u64) -> Self::Vector {
            [_mm256_set1_epi64x(word as i64); 2]
        }

        fn store(self, a: Self::Vector) -> Row {
            transmute::<Self::Vector, Row>(a)
        }

        fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            [_mm256_add_epi64(a[0], b[0]), _mm256_add_epi64(a[1], b[1])]
        }

        fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            [_mm256_and_si256(a[0], b[0]), _mm256_and_si256(a[1], b[1])]
        }

        fn product(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
            let (mut rests, mut multiples) = (a, a);
            for half in 0..2 {
                let (a, b) = (_mm256_castsi256_pd(a[half]), _mm256_castsi256_pd(b[half]));
                let multiple = _mm256_fmadd_pd(a, b, _mm256_set1_pd(Self::HIGH));
                let rest = _mm256_fmadd_pd(a, b, _mm256_sub_pd(_mm256_set1_pd(Self::HIGH + Self::LOW), multiple));
                (rests[half], multiples[half]) = (_mm256_castpd_si256(rest), _mm256_castpd_si256(multiple));
            }
            [rests, multiples]
        }
    }

    #[inline(always)]
    fn stored(digit: u64) -> u64 {
        (digit as i64 as f64).to_bits()
    }

    #[inline(always)]
    fn digit(stored: u64) -> u64 {
        (f64::from_bits(stored) + Self::LOW).to_bits() - Self::LOW.to_bits()
    }
}

#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
struct Ifma;

#[cfg(target_arch = "x86_64")]
impl Lanes for Ifma {
    const DIGIT_BITS: u32 = 52;
    type Vector = __m512i;

    intrinsic_methods! {
        fn load(self, row: Row) -> __m512i {
            transmute::<Row, __m512i>(row)
        }

        fn splat(self, word: u64) -> __m512i {
            _mm512_set1_epi64(word as i64)
        }

        fn store(self, a: __m512i) -> Row {
            transmute::<__m512i, Row>(a)
        }

        fn add(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_add_epi64(a, b)
        }

        fn and(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_and_si512(a, b)
        }

        fn product(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            [_mm512_madd52lo_epu64(_mm512_setzero_si512(), a, b), _mm512_madd52hi_epu64(_mm512_setzero_si512(), a, b)]
        }
    }
}

/// Evaluates `$body` with `$lanes` bound to the [`Lanes`] of the path.
macro_rules! with_lanes {
    ($path:expr, |$lanes:ident| $body:expr) => {
        crate::path::with_lanes_from!(crate::montgomery::vectors, $path, |$lanes| $body)
    };
}

/// How a path holds a digit in a word.
#[derive(Clone, Copy)]
pub(super) struct Format {
    pub digit_bits: u32,
    pub stored: fn(u64) -> u64,
    pub digit: fn(u64) -> u64,
}

impl Format {
    pub(super) fn of(path: Path) -> Self {
        fn format<L: Lanes>(_: L) -> Format {
            Format { digit_bits: L::DIGIT_BITS, stored: L::stored, digit: L::digit }
        }
        with_lanes!(path, |lanes| format(lanes))
    }
}

/// Residues of at least two digits, with [`LANES`] zeros on either side. A reduction writes only the digits.
#[derive(Clone, Copy)]
pub(super) struct Vectors<'a> {
    pub path: Path,
    pub modulus: &'a [u64],
    /// `-1 / m` modulo the radix.
    pub inverse: &'a [u64],
}

/// Sums of halves of products. A high half belongs to the next column.
struct Halves {
    low: Vec<Row>,
    high: Vec<Row>,
}

impl Halves {
    fn zeros(columns: usize) -> Self {
        let [low, high] = [(); 2].map(|()| vec![[0; LANES]; columns.div_ceil(LANES)]);
        Self { low, high }
    }

    /// The columns from `first + 1` on.
    #[inline(always)]
    fn after(&self, first: usize) -> impl Iterator<Item = i64> {
        let pairs = self.low.as_flattened()[first + 1..].iter().zip(&self.high.as_flattened()[first..]);
        pairs.map(|(&low, &high)| low.wrapping_add(high) as i64)
    }

    #[inline(always)]
    fn add<L: Lanes>(&mut self, lanes: L, index: usize, [low, high]: [L::Vector; 2]) {
        self.low[index] = lanes.store(lanes.add(lanes.load(self.low[index]), low));
        self.high[index] = lanes.store(lanes.add(lanes.load(self.high[index]), high));
    }

    /// Sets the first `count` columns, at least, to those of `a b` from `first` on.
    #[inline(always)]
    fn set<L: Lanes>(&mut self, lanes: L, a: &[u64], b: &[u64], first: usize, count: usize) {
        for (index, (low, high)) in self.low.iter_mut().zip(&mut self.high).take(count.div_ceil(LANES)).enumerate() {
            let sums = tile(lanes, a, b, first + LANES * index, usize::MAX);
            (*low, *high) = (lanes.store(sums[0]), lanes.store(sums[1]));
        }
    }
}

pub(super) struct Columns {
    sum: Halves,
    scratch: Halves,
    factor: Vec<u64>,
}

#[inline(always)]
fn add_halves<L: Lanes>(lanes: L, a: [L::Vector; 2], b: [L::Vector; 2]) -> [L::Vector; 2] {
    [lanes.add(a[0], b[0]), lanes.add(a[1], b[1])]
}

/// The start of sums of this many products, which cancels their bias.
#[inline(always)]
fn unbiased<L: Lanes>(lanes: L, count: usize) -> [L::Vector; 2] {
    let count = (count as u64).wrapping_neg();
    [lanes.splat(L::BIAS[0].wrapping_mul(count)), lanes.splat(L::BIAS[1].wrapping_mul(count))]
}

/// Eight columns of `a b` from `first` on, from the digits of `a` below `end`. The residues have one width.
#[inline(always)]
fn tile<L: Lanes>(lanes: L, a: &[u64], b: &[u64], first: usize, end: usize) -> [L::Vector; 2] {
    let digits = a.len() - 2 * LANES;
    let start = (first + 1).saturating_sub(digits);
    let end = end.min(digits).min(first + LANES).max(start);
    let (factors, rows) = (&a[LANES + start..LANES + end], &b[LANES + first + 1 - end..2 * LANES + first - start]);
    let mut sums = unbiased(lanes, end - start);
    for (&factor, row) in factors.iter().zip(rows.windows(LANES).rev()) {
        let row = lanes.load(row.try_into().expect("a window is a row"));
        sums = add_halves(lanes, sums, lanes.product(lanes.splat(factor), row));
    }
    sums
}

/// Eight columns of `a^2` from an even `first` on: twice the products above the diagonal, and the squares on it.
#[inline(always)]
fn square_tile<L: Lanes>(lanes: L, a: &[u64], first: usize) -> [L::Vector; 2] {
    const ALL: u64 = u64::MAX;
    const ABOVE: [u64; 2 * LANES] = [0, 0, 0, 0, 0, 0, 0, 0, 0, ALL, ALL, ALL, ALL, ALL, ALL, ALL];
    let near = &a[LANES / 2 + first / 2..][..3 * LANES / 2];
    let mut sums = add_halves(lanes, tile(lanes, a, a, first, first / 2), unbiased(lanes, LANES / 2));
    let mut diagonal = [0; LANES];
    for i in 0..LANES / 2 {
        let row = lanes.load(*near[LANES / 2 - i..].first_chunk().expect("the row is near"));
        let mask = lanes.load(*ABOVE[LANES - 2 * i..].first_chunk().expect("the mask is long enough"));
        diagonal[2 * i] = near[LANES / 2 + i];
        sums = add_halves(lanes, sums, lanes.product(lanes.splat(diagonal[2 * i]), lanes.and(row, mask)));
    }
    let squares = add_halves(lanes, unbiased(lanes, 1), lanes.product(lanes.load(diagonal), lanes.load(diagonal)));
    add_halves(lanes, add_halves(lanes, sums, sums), squares)
}

/// Writes the digits of the columns, and gives what they carry out.
#[inline(always)]
fn carry<L: Lanes>(_: L, out: &mut [u64], columns: impl Iterator<Item = i64>, mut carry: i64) -> i64 {
    for (digit, column) in out.iter_mut().zip(columns) {
        let column = column + carry;
        (*digit, carry) = (L::stored(column as u64 & ((1 << L::DIGIT_BITS) - 1)), column >> L::DIGIT_BITS);
    }
    carry
}

impl Vectors<'_> {
    #[inline(always)]
    fn digits(self) -> usize {
        self.modulus.len() - 2 * LANES
    }

    #[inline(always)]
    fn reduce_on<L: Lanes>(self, lanes: L, Columns { sum, scratch, factor }: &mut Columns, out: &mut [u64]) {
        let digits = self.digits();
        // The factor is the low half of the sum, times the inverse, modulo the radix.
        let low_half = |factor: &mut [u64], columns: &Halves| {
            let first = columns.low[0][0] as i64;
            let start = carry(lanes, &mut factor[LANES..=LANES], std::iter::once(first), 0);
            carry(lanes, &mut factor[LANES + 1..LANES + digits], columns.after(0), start)
        };
        let excess = low_half(factor, sum);
        let top = L::digit(factor[LANES + digits - 1]) as i64;
        scratch.set(lanes, factor, self.inverse, 0, digits);
        low_half(factor, scratch);
        // The low half cancels, so its top column is a multiple of a digit's radix, up to the small carry into it.
        scratch.set(lanes, factor, self.modulus, digits - 2, digits + 2);
        let column = top + scratch.low[0][1].wrapping_add(scratch.high[0][0]) as i64;
        let start = excess + ((column + (1 << (L::DIGIT_BITS - 1))) >> L::DIGIT_BITS);
        let columns = sum.after(digits - 1).zip(scratch.after(1)).map(|(a, b)| a + b);
        carry(lanes, &mut out[LANES..LANES + digits], columns, start);
        sum.low.iter_mut().zip(&mut sum.high).for_each(|(low, high)| (*low, *high) = ([0; LANES], [0; LANES]));
    }
}

impl Sums for Vectors<'_> {
    type Sum = Columns;

    #[inline(always)]
    fn width(self) -> usize {
        self.modulus.len()
    }

    fn zero(self) -> Columns {
        let (sum, scratch) = (Halves::zeros(2 * self.digits()), Halves::zeros(self.digits() + 2));
        Columns { sum, scratch, factor: vec![0; self.width()] }
    }

    #[inline(never)]
    fn add_product(self, columns: &mut Columns, a: &[u64], b: &[u64]) {
        let (a, b) = (&a[..self.width()], &b[..self.width()]);
        with_lanes!(self.path, |lanes| {
            for index in 0..columns.sum.low.len() {
                columns.sum.add(lanes, index, tile(lanes, a, b, LANES * index, usize::MAX));
            }
        });
    }

    #[inline(never)]
    fn add_square(self, columns: &mut Columns, a: &[u64]) {
        let a = &a[..self.width()];
        with_lanes!(self.path, |lanes| {
            for index in 0..columns.sum.low.len() {
                columns.sum.add(lanes, index, square_tile(lanes, a, LANES * index));
            }
        });
    }

    fn double(self, columns: &mut Columns) {
        for halves in [&mut columns.sum.low, &mut columns.sum.high] {
            halves.as_flattened_mut().iter_mut().for_each(|half| *half <<= 1);
        }
    }

    #[inline(never)]
    fn reduce(self, columns: &mut Columns, out: &mut [u64]) {
        with_lanes!(self.path, |lanes| self.reduce_on(lanes, columns, out));
    }
}

impl LooseSums for Vectors<'_> {
    fn add_raised(self, columns: &mut Columns, a: &[u64]) {
        #[inline(always)]
        fn add<L: Lanes>(_: L, columns: &mut [u64], a: &[u64]) {
            columns.iter_mut().zip(a).for_each(|(column, &stored)| *column = column.wrapping_add(L::digit(stored)));
        }
        let (columns, a) = (&mut columns.sum.low.as_flattened_mut()[self.digits()..], &a[LANES..][..self.digits()]);
        with_lanes!(self.path, |lanes| add(lanes, columns, a));
    }
}

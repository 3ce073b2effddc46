//! Horner's rule to a given absolute error, in fixed point of any length.
//!
//! A number is a row of signed digits in base `B = 2^24`, held in doubles, where sums of their products are exact.
//! Digit `p` always has the weight `B^p`, so nothing is ever shifted. Each step keeps only a window of digits: those
//! above it are known to vanish, and those below it are too small to matter in the end.
//!
//! For degree `n`, windows of `w` digits and points of `d`, eight values take O(n w d) operations on vectors.

use std::ops::Range;

use super::Lanes;
use crate::{Path, vectorised};

const DIGIT_BITS: i64 = 24;
const BASE: f64 = (1 << DIGIT_BITS) as f64;

/// A point has at most this many digits. They are at most `B / 2`, and the first at most `2B + 1`, so a column of
/// two products stays below `2^53`.
const POINT_DIGITS: i64 = 32;

/// Zeros kept below a row: from step to step, the window and the point's first digit move together to within this.
const PADDING: usize = 4;

/// Stops the compiler from vectorising a loop across digits, by gathers, instead of across lanes.
#[inline(always)]
pub(super) fn keep_lanes_together() {
    std::hint::black_box(());
}

/// As [`vectorised!`], with a constant that says whether the path has a fused multiply-add.
macro_rules! with_multiply_add {
    ($path:expr, |$fused:ident| $body:expr) => {
        if $path == Path::PORTABLE {
            const $fused: bool = false;
            $body
        } else {
            const $fused: bool = true;
            vectorised!($path, $body)
        }
    };
}
pub(super) use with_multiply_add;

/// The number `±limbs 2^exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Binary<'a> {
    pub negative: bool,
    pub limbs: &'a [u64],
    pub exponent: i64,
}

impl Binary<'_> {
    /// Writes the digits from `position` up. The last takes all that remains, which must be below `2^32`.
    fn split(self, position: i64, count: usize, mut write: impl FnMut(usize, f64)) {
        let limb = |index: i64| usize::try_from(index).ok().and_then(|i| self.limbs.get(i)).map_or(0, |&l| l as u128);
        let mut carry = 0;
        for i in 0..count {
            let bit = (position + i as i64) * DIGIT_BITS - self.exponent;
            let word = i64::from(((limb((bit >> 6) + 1) << 64 | limb(bit >> 6)) >> (bit & 63)) as u32);
            let mut digit = word + carry;
            if i + 1 < count {
                digit = (word & ((1 << DIGIT_BITS) - 1)) + carry;
                carry = i64::from(digit > 1 << (DIGIT_BITS - 1));
                digit -= carry << DIGIT_BITS;
            }
            write(i, if self.negative { -digit } else { digit } as f64);
        }
    }

    /// The position of the last digit other than 0.
    fn last_position(self) -> Option<i64> {
        let index = self.limbs.iter().position(|&limb| limb != 0)?;
        Some((self.exponent + 64 * index as i64 + i64::from(self.limbs[index].trailing_zeros())).div_euclid(DIGIT_BITS))
    }
}

/// Reads one lane of a row that starts at `position`.
pub(super) fn join<T>(row: &[Lanes], lane: usize, position: i64, read: impl Fn(Binary) -> T) -> T {
    let negative = row.iter().rev().map(|digit| digit.0[lane]).find(|&digit| digit != 0.0).is_some_and(|d| d < 0.0);
    let (mut limbs, mut carry) = (vec![0; row.len() * DIGIT_BITS as usize / 64 + 2], 0);
    for (i, digit) in row.iter().enumerate() {
        carry += if negative { -digit.0[lane] } else { digit.0[lane] } as i64;
        let bit = i * DIGIT_BITS as usize;
        let placed = ((carry & ((1 << DIGIT_BITS) - 1)) as u128) << (bit % 64);
        limbs[bit / 64] |= placed as u64;
        limbs[bit / 64 + 1] |= (placed >> 64) as u64;
        carry >>= DIGIT_BITS;
    }
    read(Binary { negative, limbs: &limbs, exponent: position * DIGIT_BITS })
}

/// A polynomial with Gaussian-integer coefficients, cut into digits.
#[derive(Debug)]
pub struct DigitPoly {
    /// The real and the imaginary digits; those of coefficient `k` are at `starts[k]..starts[k + 1]`.
    digits: Vec<[f32; 2]>,
    starts: Vec<usize>,
    /// Upper bounds on `log2` of the moduli.
    sizes: Vec<f64>,
    real: bool,
}

/// The digits that the points occupy, and those that each step keeps, from the highest power that matters down.
pub(super) struct Plan {
    point: Range<i64>,
    windows: Vec<Range<i64>>,
}

impl Plan {
    pub(super) fn step_count(&self) -> usize {
        self.windows.len()
    }

    /// A step's power, its window, and where in the padded row before it the first column starts to read.
    #[inline(always)]
    pub(super) fn step(&self, step: usize) -> (usize, &Range<i64>, usize) {
        let window = &self.windows[step];
        let first = step.checked_sub(1).map(|s| window.start - (self.point.end - 1) - self.windows[s].start);
        let first = usize::try_from(first.unwrap_or(0) + PADDING as i64).expect("the padding suffices");
        (self.windows.len() - 1 - step, window, first)
    }

    #[inline(always)]
    fn steps(&self) -> impl Iterator<Item = (usize, &Range<i64>, usize)> {
        (0..self.step_count()).map(|step| self.step(step))
    }

    /// Digits side by side, the most significant first.
    pub(super) fn spread<'a>(&self, numbers: impl Iterator<Item = Binary<'a>>) -> Vec<Lanes> {
        let count = len(&self.point);
        let mut row = vec![Lanes::ZERO; count];
        for (lane, number) in numbers.enumerate() {
            number.split(self.point.start, count, |i, digit| row[count - 1 - i].0[lane] = digit);
        }
        row
    }

    /// A length for padded rows that no step reads past.
    fn row_len(&self) -> usize {
        self.steps().map(|(_, window, first)| first.max(PADDING) + len(window) + len(&self.point)).max().unwrap_or(0)
    }

    pub(super) fn last(&self) -> &Range<i64> {
        self.windows.last().expect("the constant term has a step")
    }
}

#[inline(always)]
pub(super) fn len(range: &Range<i64>) -> usize {
    (range.end - range.start) as usize
}

impl DigitPoly {
    /// Takes the coefficients as real and imaginary parts with exponent 0, the constant term first.
    pub fn new<'a>(coefficients: impl Iterator<Item = [Binary<'a>; 2]>) -> Self {
        let mut poly = Self { digits: Vec::new(), starts: vec![0], sizes: Vec::new(), real: true };
        for parts in coefficients {
            let bits =
                |part: &Binary| part.limbs.last().map_or(0, |top| 64 * part.limbs.len() - top.leading_zeros() as usize);
            let (bits, start) = (bits(&parts[0]).max(bits(&parts[1])), poly.digits.len());
            let count = if bits == 0 { 0 } else { bits / DIGIT_BITS as usize + 1 };
            poly.digits.resize(start + count, [0.0; 2]);
            for (index, part) in parts.into_iter().enumerate().filter(|(_, part)| !part.limbs.is_empty()) {
                part.split(0, count, |i, digit| poly.digits[start + i][index] = digit as f32);
                poly.real &= index == 0;
            }
            poly.starts.push(start + count);
            poly.sizes.push(if bits == 0 { f64::NEG_INFINITY } else { bits as f64 + 0.5 });
        }
        poly
    }

    /// Plans for points of modulus at most `r = 2^radius`, and an error of at most `2^tolerance` summed over `rows`.
    ///
    /// The powers that are left out take half of the error. Dropping the columns below `B^p` errs by less than
    /// `(digits + 3) B^(p + 1)`, and at power `k` that is later multiplied by at most `r^k`.
    pub(super) fn plan(&self, points: &[Binary], radius: f64, tolerance: f64, rows: usize) -> Option<Plan> {
        let position = |bits: f64| (bits * (1.0 / DIGIT_BITS as f64)).floor() as i64;
        let top = position(radius - 1.0) + 1;
        let point = points.iter().copied().filter_map(Binary::last_position).fold(top - 1, i64::min)..top;
        if point.end - point.start > POINT_DIGITS {
            return None;
        }
        let terms = (self.sizes.len() as f64).log2();
        let matters = |(k, size): (usize, &f64)| size + k as f64 * radius + terms + 2.0 > tolerance;
        let highest = self.sizes.iter().enumerate().rposition(matters).unwrap_or(0);
        let margin = terms + ((rows * (len(&point) + 3)) as f64).log2() + 1.5;
        let mut largest = f64::NEG_INFINITY;
        let windows = vectorised!(Path::current(), {
            let mut windows = Vec::with_capacity(highest + 1);
            for k in (0..=highest).rev() {
                largest = (largest + radius).max(self.sizes[k]);
                let allowed = tolerance - k as f64 * radius;
                // The value with its error stays below a quarter of the window's end, so no digit above is needed.
                windows.push(position(allowed - margin) - 1..position(allowed.max(largest + terms) + 3.0) + 1);
            }
            windows
        });
        Some(Plan { point, windows })
    }

    /// One part of one digit of coefficient `k`, by its index in the window.
    #[inline(always)]
    pub(super) fn digit(&self, k: usize, part: usize, window: &Range<i64>) -> impl Fn(usize) -> f64 {
        let (digits, start) = (&self.digits[self.starts[k]..self.starts[k + 1]], window.start as usize);
        #[inline(always)]
        move |i| digits.get(start.wrapping_add(i)).map_or(0.0, |digit| f64::from(digit[part]))
    }

    /// The values at up to eight points of modulus at most `2^radius`, each to within `2^tolerance`, or `None` if
    /// the points have too many digits.
    pub fn evaluate<T>(
        &self,
        path: Path,
        points: &[[Binary; 2]],
        (radius, tolerance): (f64, f64),
        read: impl Fn(Binary) -> T,
    ) -> Option<Vec<[T; 2]>> {
        let plan = self.plan(points.as_flattened(), radius, tolerance, 2)?;
        let rows = self.rows(path, &plan, points);
        let lane = |lane| rows.each_ref().map(|row| join(row.digits(), lane, plan.last().start, &read));
        Some((0..points.len()).map(lane).collect())
    }

    /// The real and the imaginary parts of the values. It is not generic, so that it is compiled with this crate.
    fn rows(&self, path: Path, plan: &Plan, points: &[[Binary; 2]]) -> [Row; 2] {
        let [x, y] = [0, 1].map(|part| plan.spread(points.iter().map(|point| point[part])));
        let minus_y: Vec<_> = y.iter().map(|&digit| Lanes::ZERO - digit).collect();
        let real = self.real && points.iter().all(|point| point[1].limbs.is_empty());
        let zero = Row::new(plan);
        let [mut re, mut im, mut next_re, mut next_im] = [(); 4].map(|()| zero.clone());
        with_multiply_add!(path, |FUSED| {
            for (k, window, first) in plan.steps() {
                let (a, b) = (self.digit(k, 0, window), self.digit(k, 1, window));
                let (u, v) = (&re.0[first..], &im.0[first..]);
                if real {
                    next_re.set::<FUSED, 1>(len(window), [(u, &x)], |i| Lanes::splat(a(i)));
                } else {
                    next_re.set::<FUSED, 2>(len(window), [(u, &x), (v, &minus_y)], |i| Lanes::splat(a(i)));
                    next_im.set::<FUSED, 2>(len(window), [(u, &y), (v, &x)], |i| Lanes::splat(b(i)));
                    std::mem::swap(&mut im, &mut next_im);
                }
                std::mem::swap(&mut re, &mut next_re);
            }
        });
        [re, im]
    }
}

/// Digits with zeros on both sides, and their number.
#[derive(Clone)]
pub(super) struct Row(Vec<Lanes>, usize);

impl Row {
    pub(super) fn new(plan: &Plan) -> Self {
        Self(vec![Lanes::ZERO; plan.row_len()], 0)
    }

    #[inline(always)]
    pub(super) fn padded(&self) -> &[Lanes] {
        &self.0
    }

    pub(super) fn digits(&self) -> &[Lanes] {
        &self.0[PADDING..PADDING + self.1]
    }

    /// Becomes `len` digits of the products of rows with points, plus the digits of `addend`.
    #[inline(always)]
    pub(super) fn set<const FUSED: bool, const N: usize>(
        &mut self,
        len: usize,
        terms: [(&[Lanes], &[Lanes]); N],
        addend: impl Fn(usize) -> Lanes,
    ) {
        if len < self.1 {
            self.0[PADDING + len..PADDING + self.1].fill(Lanes::ZERO);
        }
        self.1 = len;
        let out = &mut self.0[PADDING..PADDING + len];
        // A constant width unrolls the inner loop.
        match terms[0].1.len() {
            1 if FUSED => columns::<FUSED, N>(out, terms, 1, addend),
            2 if FUSED => columns::<FUSED, N>(out, terms, 2, addend),
            3 if FUSED => columns::<FUSED, N>(out, terms, 3, addend),
            width => columns::<FUSED, N>(out, terms, width, addend),
        }
    }
}

/// Sums each column and carries twice, which leaves digits of at most `B / 2 + 33` with no chain between them.
#[inline(always)]
fn columns<const FUSED: bool, const N: usize>(
    out: &mut [Lanes],
    terms: [(&[Lanes], &[Lanes]); N],
    width: usize,
    addend: impl Fn(usize) -> Lanes,
) {
    // Adding this rounds to an integer.
    let magic = Lanes::splat((3u64 << 51) as f64);
    let mut carries = [Lanes::ZERO; 2];
    for (i, out) in out.iter_mut().enumerate() {
        keep_lanes_together();
        let mut sum = addend(i);
        for (row, point) in terms {
            for (&digit, &factor) in row[i..i + width].iter().zip(&point[..width]) {
                sum = sum.add_product::<FUSED>(digit, factor);
            }
        }
        for carry in &mut carries {
            let high = magic.add_product::<FUSED>(sum, Lanes::splat(1.0 / BASE)) - magic;
            (sum, *carry) = (sum.add_product::<FUSED>(high, Lanes::splat(-BASE)) + *carry, high);
        }
        *out = sum;
    }
}

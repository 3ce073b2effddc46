//! Long runs of products modulo one odd number: powers of a residue or of a short polynomial, and Lucas sequences.
//!
//! The run stays in Montgomery's form, takes no memory on the way, and reduces each sum of products once. A bit of the
//! exponent costs a square for a residue, two products for a Lucas sequence, and `3 n^2 / 2` products and `2n`
//! reductions modulo a polynomial of degree `n`.

mod sums;
mod vectors;

use sums::{LooseSums, Sums, Unrolled, Word};
use vectors::{CAPACITY, Format, LANES, Vectors};

use crate::{Path, word_inverse};

/// An odd modulus `m > 1`, prepared for polynomials up to some degree. Numbers come and go as limbs; results are at
/// most `m`, and may have leading zeros.
///
/// A run asks `proceed` now and then, and gives nothing once that says no.
pub struct Montgomery {
    path: Path,
    format: Format,
    /// The zeros on either side of the digits of a residue. Only [`Vectors`] have any.
    margin: usize,
    modulus: Vec<u64>,
    /// For [`Vectors`].
    inverse: Vec<u64>,
    /// The limbs of `m`.
    limbs: usize,
    radix_bits: usize,
    radix_squared: Vec<u64>,
    degree: usize,
}

type Proceed<'a> = &'a dyn Fn() -> bool;

/// The most digits of [`Unrolled`] sums. Six are padded to seven, which spares a copy of the code.
const UNROLLED: usize = 7;

/// Evaluates `$body` with `$sums` bound to the [`LooseSums`] of a modulus of several limbs.
macro_rules! with_long {
    ($ring:expr, |$sums:ident| $body:expr) => {
        with_long!($ring, |$sums| $body, 2 3 4 5 7)
    };
    ($ring:expr, |$sums:ident| $body:expr, $($width:literal)*) => {
        match $ring.modulus.len() {
            $($width => {
                let $sums = $ring.unrolled::<$width>();
                $body
            })*
            _ => {
                let $sums = Vectors { path: $ring.path, modulus: &$ring.modulus, inverse: &$ring.inverse };
                $body
            }
        }
    };
}

/// The `count <= 64` bits from `start` on.
fn bit_field(limbs: &[u64], start: usize, count: u32) -> u64 {
    let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
    ((limb(start / 64 + 1) << 64 | limb(start / 64)) >> (start % 64)) as u64 & u64::MAX >> (64 - count)
}

fn bit_length(limbs: &[u64]) -> usize {
    limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| 64 * top + 1 + limbs[top].ilog2() as usize)
}

#[inline(always)]
fn bit(limbs: &[u64], index: usize) -> bool {
    limbs[index / 64] >> (index % 64) & 1 == 1
}

/// `-1 / m` modulo 2^64 to the power `len`, for an odd `m`, a limb at a time.
fn negated_inverse(modulus: &[u64], len: usize) -> Vec<u64> {
    let (mut limbs, inverse) = (vec![0u64; len], word_inverse(modulus[0]).wrapping_neg());
    limbs[0] = 1;
    for i in 0..len {
        let (factor, mut carry) = (limbs[i].wrapping_mul(inverse), 0);
        for (limb, &term) in limbs[i..].iter_mut().zip(modulus.iter().chain(std::iter::repeat(&0))) {
            let sum = u128::from(factor) * u128::from(term) + u128::from(*limb) + carry;
            (*limb, carry) = (sum as u64, sum >> 64);
        }
        limbs[i] = factor;
    }
    limbs
}

impl Format {
    /// Fills `digits` from the limbs of a number.
    fn write(self, digits: &mut [u64], limbs: &[u64]) {
        for (i, digit) in digits.iter_mut().enumerate() {
            *digit = (self.stored)(bit_field(limbs, i * self.digit_bits as usize, self.digit_bits));
        }
    }
}

impl Montgomery {
    /// Takes the modulus without leading zeros, and a function that gives 2 to a power modulo it. There is none if the
    /// sums would be too long.
    pub fn new(path: Path, modulus: &[u64], degree: usize, power_of_two: &dyn Fn(usize) -> Vec<u64>) -> Option<Self> {
        assert!(modulus[0] % 2 == 1);
        // With `t` terms below `4 m^2` and a radix of `4 t m`, a reduction leaves less than `2m`.
        let terms = (2 * degree).max(4);
        let bits = bit_length(modulus) + terms.next_power_of_two().ilog2() as usize + 2;
        // A column also takes the products of a reduction, and a carry.
        let column = |digit_bits: u32| (terms + 1) * (bits.div_ceil(digit_bits as usize) + 1);
        let is_unrolled = |&digit: &u32| bits <= UNROLLED * digit as usize && column(digit) < 1 << (128 - 2 * digit);
        let plain = |digit_bits| Format { digit_bits, stored: |digit| digit, digit: |stored| stored };
        let (format, margin) = match (56..62).rev().find(is_unrolled) {
            _ if modulus.len() == 1 => (plain(64), 0),
            Some(digit_bits) => (plain(digit_bits), 0),
            None => (Format::of(path), LANES),
        };
        if column(format.digit_bits) > CAPACITY {
            return None;
        }
        let (digits, radix_bits) = match (modulus.len(), format.digit_bits as usize) {
            (1, _) => (1, if bits <= 66 { 64 } else { 128 }),
            (_, digit_bits) => {
                let digits = bits.div_ceil(digit_bits) + usize::from(bits.div_ceil(digit_bits) == 6);
                (digits, digits * digit_bits)
            }
        };
        let stored = |limbs: &[u64]| {
            let mut residue = vec![0; digits + 2 * margin];
            format.write(&mut residue[margin..][..digits], limbs);
            residue
        };
        Some(Self {
            path,
            format,
            margin,
            modulus: stored(modulus),
            inverse: if margin > 0 { stored(&negated_inverse(modulus, radix_bits.div_ceil(64))) } else { Vec::new() },
            limbs: modulus.len(),
            radix_bits,
            radix_squared: stored(&power_of_two(2 * radix_bits)),
            degree,
        })
    }

    fn unrolled<const W: usize>(&self) -> Unrolled<'_, W> {
        let modulus = self.modulus.first_chunk().expect("the width was matched");
        Unrolled { modulus, digit_bits: self.format.digit_bits, inverse: word_inverse(modulus[0]).wrapping_neg() }
    }

    fn word<const LONG: bool>(&self) -> Word<LONG> {
        Word { modulus: self.modulus[0], inverse: word_inverse(self.modulus[0]) }
    }

    /// `out = a b` over the radix.
    fn product(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        #[inline(always)]
        fn product<S: Sums>(sums: S, out: &mut [u64], a: &[u64], b: &[u64]) {
            let mut sum = sums.zero();
            sums.add_product(&mut sum, a, b);
            sums.reduce(&mut sum, out);
        }
        match (self.limbs, self.radix_bits) {
            (1, 64) => product(self.word::<false>(), out, a, b),
            (1, _) => product(self.word::<true>(), out, a, b),
            _ => with_long!(self, |sums| product(sums, out, a, b)),
        }
    }

    /// Residues in Montgomery's form, one after another.
    fn entered(&self, residues: &[&[u64]]) -> Vec<u64> {
        let width = self.modulus.len();
        let mut stored = vec![0; (residues.len() + 1) * width];
        let (entries, digits) = stored.split_at_mut(residues.len() * width);
        for (entry, limbs) in entries.chunks_exact_mut(width).zip(residues) {
            self.format.write(&mut digits[self.margin..width - self.margin], limbs);
            self.product(entry, digits, &self.radix_squared);
        }
        stored.truncate(residues.len() * width);
        stored
    }

    /// The inverse of [`Montgomery::entered`], with as many limbs for each residue as the modulus has.
    fn left(&self, stored: &[u64]) -> Vec<u64> {
        let width = self.modulus.len();
        let (mut scratch, mut limbs) = (vec![0; 2 * width], vec![0; stored.len() / width * self.limbs]);
        let (one, digits) = scratch.split_at_mut(width);
        one[self.margin] = (self.format.stored)(1);
        for (entry, limbs) in stored.chunks_exact(width).zip(limbs.chunks_exact_mut(self.limbs)) {
            self.product(digits, entry, one);
            for (&stored, start) in digits[self.margin..].iter().zip((0..).step_by(self.format.digit_bits as usize)) {
                let shifted = u128::from((self.format.digit)(stored)) << (start % 64);
                let words = limbs.iter_mut().skip(start / 64);
                words.zip([shifted, shifted >> 64]).for_each(|(limb, part)| *limb |= part as u64);
            }
        }
        limbs
    }

    /// `base^exponent`, modulo more than a word.
    pub fn power(&self, base: &[u64], exponent: &[u64], proceed: Proceed) -> Option<Vec<u64>> {
        assert!(self.limbs > 1);
        let operands = self.entered(&[&[1], base]);
        Some(self.left(&with_long!(self, |sums| power(sums, operands, exponent, proceed))?))
    }

    /// `z^index + z^-index` from `trace = z + 1 / z`, given with `-trace` and `-2`, modulo more than a word.
    pub fn lucas(
        &self,
        [trace, negative, minus_two]: [&[u64]; 3],
        index: &[u64],
        proceed: Proceed,
    ) -> Option<Vec<u64>> {
        assert!(self.limbs > 1);
        let operands = self.entered(&[&[2], trace, negative, minus_two]);
        Some(self.left(&with_long!(self, |sums| lucas(sums, operands, index, proceed))?))
    }

    /// The coefficients of `base^exponent` where `x^n` is `overflow`, which has `n >= 2` coefficients. The base has 1
    /// to `n` of them, and the exponent is positive.
    pub fn polynomial_power(
        &self,
        overflow: &[&[u64]],
        base: &[&[u64]],
        exponent: &[u64],
        proceed: Proceed,
    ) -> Option<Vec<u64>> {
        assert!((2..=self.degree).contains(&overflow.len()) && (1..=overflow.len()).contains(&base.len()));
        let is_x = matches!(base, [low, high] if bit_length(low) == 0 && bit_length(high) == 1);
        let (one, overflow, base) = (&self.entered(&[&[1]]), &self.entered(overflow), &self.entered(base));
        let run = Run { one, overflow, base, is_x, exponent, proceed };
        Some(self.left(&match (self.limbs, self.radix_bits) {
            (1, 64) => run.power(self.word::<false>()),
            (1, _) => run.power(self.word::<true>()),
            _ => with_long!(self, |sums| run.power(sums)),
        }?))
    }
}

/// By sliding windows, from 1 and the base.
#[inline(never)]
fn power<S: Sums>(sums: S, mut power: Vec<u64>, exponent: &[u64], proceed: Proceed) -> Option<Vec<u64>> {
    let (width, mut sum, mut bits) = (sums.width(), sums.zero(), bit_length(exponent));
    let (window, mut odd_powers) = (bits.max(4).ilog2() as usize * 3 / 5, power.split_off(width));
    let mut square = odd_powers.clone();
    sums.add_square(&mut sum, &odd_powers);
    sums.reduce(&mut sum, &mut square);
    odd_powers.resize(width << (window - 1), 0);
    for start in (width..odd_powers.len()).step_by(width) {
        sums.add_product(&mut sum, &odd_powers[start - width..], &square);
        sums.reduce(&mut sum, &mut odd_powers[start..]);
    }
    while bits > 0 {
        let count = if bit(exponent, bits - 1) { window.min(bits) } else { 1 };
        let digit = bit_field(exponent, bits - count, count as u32);
        let zeros = if digit == 0 { 0 } else { digit.trailing_zeros() as usize };
        for _ in zeros..count {
            sums.add_square(&mut sum, &power);
            sums.reduce(&mut sum, &mut power);
            bits -= 1;
            (bits % 64 != 63 || proceed()).then_some(())?;
        }
        if digit != 0 {
            sums.add_product(&mut sum, &power, &odd_powers[(digit >> zeros >> 1) as usize * width..]);
            sums.reduce(&mut sum, &mut power);
        }
    }
    Some(power)
}

/// By the ladder `V_2k = V_k^2 - 2` and `V_(2k + 1) = V_k V_(k + 1) - V_1`, from `V_0`, `V_1`, `-V_1` and `-2`. The
/// terms stay below `4m`, and the radix is at least `16 m`.
#[inline(never)]
fn lucas<S: LooseSums>(sums: S, mut terms: Vec<u64>, index: &[u64], proceed: Proceed) -> Option<Vec<u64>> {
    let (width, mut sum) = (sums.width(), sums.zero());
    let (pair, constants) = terms.split_at_mut(2 * width);
    let ((low, high), (minus_first, minus_two)) = (pair.split_at_mut(width), constants.split_at(width));
    // Only `V_k` is needed after the last bit that is set.
    let zeros = (0..bit_length(index)).take_while(|&i| !bit(index, i)).count();
    for i in (0..bit_length(index)).rev() {
        (i % 64 != 63 || proceed()).then_some(())?;
        let (middle, end) = if bit(index, i) { (&mut *low, &mut *high) } else { (&mut *high, &mut *low) };
        if i >= zeros {
            sums.add_product(&mut sum, middle, end);
            sums.add_raised(&mut sum, minus_first);
            sums.reduce(&mut sum, middle);
        }
        sums.add_square(&mut sum, end);
        sums.add_raised(&mut sum, minus_two);
        sums.reduce(&mut sum, end);
    }
    terms.truncate(width);
    Some(terms)
}

/// The operands of [`Montgomery::polynomial_power`], in Montgomery's form.
struct Run<'a> {
    one: &'a [u64],
    overflow: &'a [u64],
    base: &'a [u64],
    is_x: bool,
    exponent: &'a [u64],
    proceed: Proceed<'a>,
}

impl Run<'_> {
    /// Row `j` has coefficient `j` of `x^n` to `x^(2n - 1)`.
    #[inline(always)]
    fn table<S: Sums>(&self, sums: S) -> Vec<u64> {
        let (width, mut sum) = (sums.width(), sums.zero());
        let n = self.overflow.len() / width;
        let mut table = vec![0; n * n * width];
        for (row, first) in table.chunks_exact_mut(n * width).zip(self.overflow.chunks_exact(width)) {
            row[..width].copy_from_slice(first);
        }
        for (i, j) in (1..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            let earlier = |j: usize| &table[(j * n + i - 1) * width..];
            for (a, b) in [(n - 1, &self.overflow[j * width..]), (j.wrapping_sub(1), self.one)].into_iter().take(j + 1)
            {
                sums.add_product(&mut sum, earlier(a), b);
            }
            sums.reduce(&mut sum, &mut table[(j * n + i) * width..]);
        }
        table
    }

    #[inline(never)]
    fn power<S: Sums>(&self, sums: S) -> Option<Vec<u64>> {
        let (width, table, mut sum) = (sums.width(), self.table(sums), sums.zero());
        let n = self.overflow.len() / width;
        let (mut power, mut next) = (vec![0; 2 * n * width], vec![0; 2 * n * width]);
        power[..self.base.len()].copy_from_slice(self.base);
        let (mut len, mut bits, mut is_square) = (self.base.len() / width, bit_length(self.exponent) - 1, true);
        while bits > 0 {
            let is_set = bit(self.exponent, bits - 1);
            (bits % 64 != 63 && n * width < 64 || (self.proceed)()).then_some(())?;
            // A product with x only moves the square.
            let shift = usize::from(is_set && self.is_x);
            let (other, other_len) = if is_square { (&power[..], len) } else { (self.base, self.base.len() / width) };
            let product_len = len + other_len - 1 + shift;
            // From the top, so that the coefficients that overflow are known when the others need them.
            for k in (0..product_len).rev() {
                if let Some(k) = k.checked_sub(shift) {
                    let start = (k + 1).saturating_sub(other_len);
                    let end = if is_square { k.div_ceil(2) } else { len.min(k + 1) };
                    let right = other[(k + 1 - end) * width..(k + 1 - start) * width].chunks_exact(width);
                    for (a, b) in power[start * width..end * width].chunks_exact(width).zip(right.rev()) {
                        sums.add_product(&mut sum, a, b);
                    }
                    if is_square {
                        sums.double(&mut sum);
                        if k % 2 == 0 {
                            sums.add_square(&mut sum, &power[k / 2 * width..]);
                        }
                    }
                }
                if k < n && product_len > n {
                    let high = next[n * width..product_len * width].chunks_exact(width);
                    for (a, b) in high.zip(table[k * n * width..].chunks_exact(width)) {
                        sums.add_product(&mut sum, a, b);
                    }
                }
                sums.reduce(&mut sum, &mut next[k * width..]);
            }
            std::mem::swap(&mut power, &mut next);
            len = product_len.min(n);
            is_square = !is_square || !is_set || self.is_x;
            bits -= usize::from(is_square);
        }
        power.truncate(len * width);
        Some(power)
    }
}

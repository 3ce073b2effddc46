//! Short integer coefficients in flat words, and sums of their products that need no allocation and no carries.
//!
//! A coefficient is a row of signed digits, and a sum a row of double words. Factors of `m` and `n` digits take `m n`
//! products of words. Any ring may use them for its elements that are images of integers.

use std::ops::Range;

use smallvec::SmallVec;

use crate::{Integer, cutoff};

/// The weight of each digit over the last. The only digit of a row may fill a signed word.
const BITS: usize = 56;

/// The digits that hold so many bits.
pub(crate) fn width_of(bits: usize) -> usize {
    if bits < 64 { 1 } else { bits.div_ceil(BITS) }
}

/// Whether factors of these widths are multiplied in digits. The width 0 stands for other elements.
pub(crate) fn are_short(a: usize, b: usize) -> bool {
    (1..=cutoff::digit_products()).contains(&(a * b)) && a.max(b) <= cutoff::digit_products().div_ceil(4)
}

/// A row of `width` digits for each coefficient. The width is 0 if one of them has no such form.
#[derive(Clone)]
pub(super) struct Digits {
    pub width: usize,
    values: SmallVec<[i64; 4]>,
}

impl Digits {
    pub fn with_capacity(count: usize) -> Self {
        Self { width: 1, values: SmallVec::with_capacity(count) }
    }

    #[inline]
    pub fn push(&mut self, integer: Option<&Integer>) {
        match integer.map(|n| (n.limbs(), n.is_negative())) {
            Some((&[limb], is_negative)) if self.width == 1 && limb >> 63 == 0 => {
                self.values.push(if is_negative { -(limb as i64) } else { limb as i64 });
            }
            _ => self.push_long(integer),
        }
    }

    fn push_long(&mut self, integer: Option<&Integer>) {
        let needed = integer.map_or(0, |n| width_of(n.bits()));
        let Some(n) = integer.filter(|_| self.width > 0 && are_short(needed, 1)) else {
            *self = Self { width: 0, values: SmallVec::new() };
            return;
        };
        if needed > self.width {
            let mut wider = SmallVec::from_elem(0, self.values.len() / self.width * needed);
            for (new, old) in wider.chunks_mut(needed).zip(self.values.chunks(self.width)) {
                new[..old.len()].copy_from_slice(old);
            }
            *self = Self { width: needed, values: wider };
        }
        let sign = if n.is_negative() { -1 } else { 1 };
        self.values.extend((0..self.width).map(|k| sign * n.bit_field(k * BITS, BITS) as i64));
    }

    pub fn rows(&self, terms: Range<usize>) -> &[i64] {
        &self.values[terms.start * self.width..terms.end * self.width]
    }
}

/// A row of `width` double words for each place.
pub(super) struct DigitSums {
    pub width: usize,
    low: Vec<i128>,
    /// The multiples of `2^128` that each has lost. There are none until one overflows.
    lost: Vec<i64>,
}

impl DigitSums {
    pub fn new(width: usize, capacity: usize) -> Self {
        Self { width, low: Vec::with_capacity(capacity * width), lost: Vec::new() }
    }

    pub fn grow(&mut self, places: usize) {
        self.low.resize(places * self.width, 0);
    }

    /// Adds `sign factor row[j]` at each place `offset + places[j]`, which wraps. The products fit the width.
    pub fn add(&mut self, (offset, places): (u32, &[u32]), sign: i64, factor: &[i64], row: &[i64]) {
        let Self { width, low, lost } = self;
        let (width, low) = (*width, &mut low[..]);
        let len = low.len();
        let mut add = |sum: &mut i128, index: usize, a: i64, b: i64| {
            let overflows;
            (*sum, overflows) = sum.overflowing_add(i128::from(a) * i128::from(b));
            if overflows {
                note_overflow(lost, len, index, *sum < 0);
            }
        };
        if factor.len() == 1 && row.len() == places.len() {
            let a = sign * factor[0];
            for (&place, &b) in places.iter().zip(row) {
                let index = offset.wrapping_add(place) as usize * width;
                add(&mut low[index], index, a, b);
            }
            return;
        }
        let own = row.len() / places.len().max(1);
        for (&place, row) in places.iter().zip(row.chunks(own.max(1))) {
            for (first, &a) in (offset.wrapping_add(place) as usize * width..).zip(factor) {
                for (k, (sum, &b)) in low[first..first + row.len()].iter_mut().zip(row).enumerate() {
                    add(sum, first + k, sign * a, b);
                }
            }
        }
    }

    /// The sum at a place, unless it is plainly 0.
    #[inline]
    pub fn get(&self, place: usize) -> Option<Integer> {
        if self.width == 1 && self.lost.is_empty() && self.low[place] == 0 { None } else { self.carried(place) }
    }

    #[inline(never)]
    fn carried(&self, place: usize) -> Option<Integer> {
        const MASK: i128 = (1 << BITS) - 1;
        if self.width == 1 && self.lost.is_empty() {
            return Some(self.low[place].into());
        }
        let indices = place * self.width..(place + 1) * self.width;
        let lost = |index: usize| i128::from(self.lost.get(index).copied().unwrap_or(0));
        if indices.clone().all(|index| self.low[index] == 0 && lost(index) == 0) {
            return None;
        }
        // Two's complement. With fewer than 2^50 products in a sum, the carry stays below 2^124, so four more digits
        // leave a whole limb of sign.
        let mut limbs = SmallVec::<[u64; 16]>::new();
        let (mut carry, mut pending, mut filled) = (0i128, 0u128, 0);
        for index in indices.start..indices.end + 4 {
            let (sum, lost) = if index < indices.end { (self.low[index], lost(index)) } else { (0, 0) };
            carry += sum & MASK;
            pending |= ((carry & MASK) as u128) << filled;
            carry = (carry >> BITS) + (sum >> BITS) + (lost << (128 - BITS));
            filled += BITS;
            if filled >= 64 {
                limbs.push(pending as u64);
                (pending, filled) = (pending >> 64, filled - 64);
            }
        }
        if carry < 0 {
            let mut one = true;
            limbs.iter_mut().for_each(|limb| (*limb, one) = (!*limb).overflowing_add(one.into()));
        }
        let len = limbs.iter().rposition(|&limb| limb != 0)? + 1;
        Some(Integer::from_limbs(carry < 0, &limbs[..len]))
    }
}

#[cold]
fn note_overflow(lost: &mut Vec<i64>, len: usize, index: usize, upwards: bool) {
    lost.resize(len, 0);
    lost[index] += if upwards { 1 } else { -1 };
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn sums_agree_with_those_of_integers() {
        let rng = &mut rng(1);
        for bits in [[1, 1], [63, 63], [63, 64], [56, 112], [113, 63], [500, 300], [5, 1000]] {
            for kind in 0..4 {
                let mut draw = |bits: usize, term: usize| match kind {
                    0 => integer(rng, bits),
                    1 => integer(rng, [bits.min(63), bits, 0][term % 3]),
                    _ => Integer::ONE.shifted_left(bits) - Integer::ONE,
                };
                let [a, b] = bits.map(|bits| Vec::from_iter((0..40).map(|term| draw(bits, term))));
                let [left, right] = [&a, &b].map(|all| {
                    let mut digits = Digits::with_capacity(0);
                    all.iter().for_each(|n| digits.push(Some(n)));
                    digits
                });
                let sign = if kind == 3 { -1 } else { 1 };
                let mut sums = DigitSums::new(left.width + right.width - 1, 0);
                let mut expected = vec![Integer::ZERO; 80];
                sums.grow(80);
                for (i, a) in a.iter().enumerate() {
                    sums.add((i as u32, &Vec::from_iter(0..40)), sign, left.rows(i..i + 1), right.rows(0..40));
                    expected[i..].iter_mut().zip(&b).for_each(|(sum, b)| *sum += a * b * Integer::from(sign));
                }
                assert!((0..80).map(|place| sums.get(place).unwrap_or_default()).eq(expected), "{bits:?} {kind}");
            }
        }
    }
}

//! Small extension fields by Zech's logarithms: `g^i` is stored as `i + 1`, for a primitive element `g`.
//!
//! A product is a sum of logarithms, and a sum is one look-up and one product. For `q` elements the tables take O(q)
//! words, and O(q) products for each candidate for `g`. A sum of several products adds up their coordinates in one word,
//! at one look-up each. Long operations go through the prime field.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::coordinates::Coordinates;
use super::layout::{BitFields, Layout};
use super::{Arithmetic, Limbs};
use crate::ring::{Transforms, WordField};
use crate::{Integer, cutoff};

pub(super) struct Tables {
    /// For the long operations.
    general: Coordinates<Logarithms>,
    /// `1 + g^i`, for `i <= 2 (q - 1)`.
    successors: Vec<u32>,
    /// The coordinates of 0 and then of `g^i`, for `i < 2 (q - 1)`, in fields of `room` bits.
    spread: Vec<u64>,
    room: usize,
    /// `q - 1`.
    units: u32,
    minus_one: u64,
}

struct Logarithms {
    fields: BitFields<u64>,
    p: u64,
    k: usize,
    codes: Vec<u32>,
    /// Indexed by the coordinates as digits in base `p`.
    elements: Vec<u32>,
}

impl Logarithms {
    #[inline(always)]
    fn index(&self, coordinates: &[u64], step: usize) -> usize {
        (0..self.k).rev().fold(0, |index, i| index * self.p + coordinates[i * step]) as usize
    }

    /// The index of the residues of the `k` lowest fields of a word.
    #[inline(always)]
    fn index_of_fields(&self, base: &WordField, word: u64, width: usize) -> usize {
        let field = |i: usize| base.modulus().reduce(word >> (i * width) & ((1 << width) - 1));
        (0..self.k).rev().fold(0, |index, i| index * self.p + field(i)) as usize
    }
}

impl Layout for Logarithms {
    type Base = WordField;
    type Elem = u64;

    #[inline(always)]
    fn unpack(&self, a: &u64, coordinates: &mut [u64], step: usize) {
        self.fields.unpack(&self.codes[*a as usize].into(), coordinates, step);
    }

    #[inline(always)]
    fn pack(&self, coordinates: &[u64], step: usize) -> u64 {
        self.elements[self.index(coordinates, step)].into()
    }

    fn decode(&self, base: &WordField, code: &[u64]) -> u64 {
        self.elements[self.index_of_fields(base, code.first().copied().unwrap_or(0), self.fields.width)].into()
    }

    fn encode(&self, a: &u64) -> Integer {
        self.codes[*a as usize].into()
    }
}

/// The codes of all powers of the element, if it is primitive.
fn powers(field: &Coordinates<BitFields<u64>>, g: u64, units: usize) -> Option<Vec<u64>> {
    let (mut powers, mut step) = (vec![1], g);
    while powers.len() < units {
        let mut next = vec![0; powers.len().min(units - powers.len())];
        let columns = next.len();
        field.add_combinations(&mut next, &[step], &[&powers], columns);
        if next.contains(&1) {
            return None;
        }
        powers.extend(next);
        step = field.mul(&step, &step);
    }
    Some(powers)
}

impl Tables {
    pub(super) fn new(field: Coordinates<BitFields<u64>>, order: usize) -> Self {
        let (p, k, units) = (field.base.modulus().value(), field.k, order - 1);
        let digits = |index: u64| (0..k as u32).map(|i| index / p.pow(i) % p).collect::<Limbs>();
        let mut candidates = (1..order as u64).skip(if k > 1 { p as usize - 1 } else { 0 });
        let powers = candidates.find_map(|index| powers(&field, field.layout.pack(&digits(index), 1), units));
        let codes = [0].into_iter().chain(powers.expect("the units are cyclic")).map(|code| code as u32).collect();
        let (width, room) = (field.layout.width, (64 / k).min(32));
        let mut logarithms = Logarithms { fields: field.layout, p, k, codes, elements: vec![0; order] };
        let indices: Vec<usize> =
            logarithms.codes.iter().map(|&code| logarithms.index_of_fields(&field.base, code.into(), width)).collect();
        indices.iter().zip(0..).for_each(|(&index, element)| logarithms.elements[index] = element);
        let p = p as usize;
        let successor =
            |&index: &usize| logarithms.elements[if (index + 1) % p == 0 { index + 1 - p } else { index + 1 }];
        let successors = indices[1..].iter().map(successor).cycle().take(2 * units + 1).collect();
        let minus_one = logarithms.elements[p - 1].into();
        let widened = |&code: &u32| {
            (0..k).fold(0, |word, i| word | (u64::from(code) >> (i * width) & ((1 << width) - 1)) << (i * room))
        };
        let mut spread: Vec<u64> = logarithms.codes.iter().map(widened).collect();
        spread.extend_from_within(1..);
        let general = Coordinates::new(field.base, logarithms, field.modulus);
        Self { general, successors, spread, room, units: units as u32, minus_one }
    }

    /// Whether sums of this many products are best found by [`Tables::sum`], and fit its fields.
    fn sums_coordinates(&self, terms: usize) -> bool {
        let Logarithms { p, k, .. } = self.general.layout;
        terms >= cutoff::table_terms(k) && (terms as u64 + 1) * (p - 1) < 1 << self.room
    }

    /// `start + sum a b`.
    #[inline(always)]
    fn sum(&self, start: u64, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        let term =
            |(a, b): (u64, u64)| self.spread[select_unpredictable(a.min(b) == 0, 0, (a + b).wrapping_sub(1)) as usize];
        let (layout, word) = (&self.general.layout, pairs.map(term).fold(self.spread[start as usize], |a, b| a + b));
        layout.elements[layout.index_of_fields(&self.general.base, word, self.room)].into()
    }

    /// `out += factor row`, with `a + b = a (1 + b / a)`.
    fn add_multiple(&self, out: &mut [u64], factor: u64, row: &[u64]) {
        if factor == 0 {
            return;
        }
        for (out, &b) in out.iter_mut().zip(row) {
            let (a, b) = (*out as u32, product(factor as u32, b as u32, self.units));
            let sum = product(a, self.successors[(b + self.units - a) as usize], self.units);
            *out = select_unpredictable(a.min(b) == 0, a | b, sum).into();
        }
    }
}

#[inline(always)]
fn product(a: u32, b: u32, units: u32) -> u32 {
    let logarithm = (a + b).wrapping_sub(2);
    select_unpredictable(a.min(b) == 0, 0, logarithm.min(logarithm.wrapping_sub(units)).wrapping_add(1))
}

impl Arithmetic<u64> for Tables {
    fn encode(&self, a: &u64) -> Integer {
        self.general.encode(a)
    }

    fn decode(&self, code: &[u64]) -> u64 {
        self.general.decode(code)
    }

    fn accumulate(&self, out: &mut [u64], values: &[u64], subtract: bool) {
        self.add_multiple(out, if subtract { self.minus_one } else { 1 }, values);
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        product(*a as u32, *b as u32, self.units).into()
    }

    fn inverse(&self, a: &u64) -> u64 {
        if *a == 1 { 1 } else { u64::from(self.units) + 2 - a }
    }

    fn sum_cost(&self) -> usize {
        48
    }

    fn add_combinations(&self, out: &mut [u64], factors: &[u64], rows: &[&[u64]], columns: usize) {
        if (out.len() / columns).min(rows.len()) >= cutoff::table_matrix_rows(self.general.k) {
            return self.general.add_combinations(out, factors, rows, columns);
        }
        for (out, factors) in out.chunks_mut(columns).zip(factors.chunks(rows.len())) {
            if self.sums_coordinates(rows.len()) {
                for (column, out) in out.iter_mut().enumerate() {
                    *out = self.sum(*out, factors.iter().zip(rows).map(|(&factor, row)| (factor, row[column])));
                }
            } else {
                factors.iter().zip(rows).for_each(|(&factor, row)| self.add_multiple(out, factor, row));
            }
        }
    }

    fn convolution(&self, short: &[u64], long: &[u64], window: Range<usize>) -> Vec<u64> {
        if short.len() > cutoff::table_schoolbook(self.general.k) {
            return self.general.convolution(short, long, window);
        }
        if self.sums_coordinates(short.len()) && long.len() > 2 * cutoff::table_terms(self.general.k) {
            let coefficient = |k: usize| {
                let start = (k + 1).saturating_sub(long.len());
                self.sum(0, short[start..].iter().copied().zip(long[..=k - start].iter().rev().copied()))
            };
            return window.map(coefficient).collect();
        }
        let mut product = vec![0; window.len()];
        for (i, &factor) in short.iter().enumerate() {
            let row = long.get(window.start.saturating_sub(i)..).unwrap_or_default();
            self.add_multiple(&mut product[i.saturating_sub(window.start)..], factor, row);
        }
        product
    }

    fn transforms(&self) -> Option<&dyn Transforms<u64>> {
        self.general.transforms()
    }

    fn map_linearly(&self, elements: &[u64], images: &[u64]) -> Vec<u64> {
        self.general.map_linearly(elements, images)
    }
}

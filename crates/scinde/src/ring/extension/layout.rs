//! How the coordinates of an element are stored.

use std::marker::PhantomData;

use scinde_kernels::Limbs as _;

use super::{Limbs, Words, code, coordinate, coordinate_width};
use crate::ring::{GaloisField, WordField};
use crate::{Integer, Ring};

/// A bijection between stored elements and their `k` coordinates, which lie `step` apart in a slice.
pub(super) trait Layout: Send + Sync {
    type Base: Ring;
    type Elem: Words;

    fn unpack(&self, a: &Self::Elem, coordinates: &mut [Residue<Self>], step: usize);

    fn pack(&self, coordinates: &[Residue<Self>], step: usize) -> Self::Elem;

    /// The element whose coordinates are the residues of the bit fields of any code.
    fn decode(&self, base: &Self::Base, code: &[u64]) -> Self::Elem;

    fn encode(&self, a: &Self::Elem) -> Integer {
        Integer::from_limbs(false, a.words())
    }

    /// `out += values` or `out -= values` without unpacking them, if it can, which it says.
    fn accumulate(&self, _base: &Self::Base, _out: &mut [Self::Elem], _values: &[Self::Elem], _subtract: bool) -> bool {
        false
    }
}

pub(super) type Residue<L> = <<L as Layout>::Base as Ring>::Elem;

/// The code itself, for a prime of one word.
#[derive(Clone, Copy)]
pub(super) struct BitFields<E> {
    k: usize,
    pub width: usize,
    /// The lowest bit of every other field.
    ones: u64,
    storage: PhantomData<E>,
}

impl<E> BitFields<E> {
    pub(super) fn new(k: usize, width: usize) -> Self {
        let ones = (0..64).step_by(2 * width).fold(0, |ones, bit| ones | 1 << bit);
        Self { k, width, ones, storage: PhantomData }
    }

    /// The lowest bit of each double field that holds at least `p`, of those that hold less than `p + 2^width`.
    #[inline(always)]
    fn reaching(&self, sums: u64, p: u64) -> u64 {
        (sums + self.ones * ((1 << self.width) - p)) >> self.width & self.ones
    }

    #[inline(always)]
    fn field(&self, word: u64, index: usize) -> u64 {
        word >> (index * self.width % 64) & u64::MAX >> (64 - self.width)
    }
}

impl<E: Words> Layout for BitFields<E> {
    type Base = WordField;
    type Elem = E;

    #[inline(always)]
    fn unpack(&self, a: &E, coordinates: &mut [u64], step: usize) {
        let (mut words, mut word, mut bits) = (a.words().iter(), 0, 0);
        for i in 0..self.k {
            if bits == 0 {
                (word, bits) = (words.next().copied().unwrap_or(0), 64);
            }
            coordinates[i * step] = self.field(word, 0);
            (word, bits) = (word.wrapping_shr(self.width as u32), bits - self.width);
        }
    }

    #[inline(always)]
    fn pack(&self, coordinates: &[u64], step: usize) -> E {
        let (mut a, fields) = (E::zeros((self.k * self.width).div_ceil(64)), 64 >> self.width.trailing_zeros());
        for (word, first) in a.words_mut().iter_mut().zip((0..).step_by(fields)) {
            let indices = (first..self.k.min(first + fields)).rev();
            *word = indices.fold(0u64, |word, i| word.wrapping_shl(self.width as u32) | coordinates[i * step]);
        }
        a
    }

    /// Every other field of a word at once, so that each has room for a carry.
    fn accumulate(&self, base: &WordField, out: &mut [E], values: &[E], subtract: bool) -> bool {
        let (modulus, width, ones) = (base.modulus(), self.width, self.ones);
        let (p, mask) = (modulus.value(), u64::MAX >> (64 - width));
        let half = |a: u64, b: u64| {
            let (a, b) = (a & (ones * mask), b & (ones * mask));
            let sum = a + if subtract { ones * p - b } else { b };
            sum - self.reaching(sum, p) * p
        };
        for (a, b) in out.iter_mut().zip(values) {
            for (a, &b) in a.words_mut().iter_mut().zip(b.words()) {
                *a = match width {
                    64 if subtract => modulus.sub(*a, b),
                    64 => modulus.add(*a, b),
                    _ => half(*a, b) | half(*a >> width, b >> width) << width,
                };
            }
        }
        true
    }

    fn decode(&self, base: &WordField, code: &[u64]) -> E {
        let mut a = E::zeros((self.k * self.width).div_ceil(64));
        let (p, fields) = (base.modulus().value(), 64 >> self.width.trailing_zeros());
        for ((out, &word), first) in a.words_mut().iter_mut().zip(code).zip((0..).step_by(fields)) {
            let is_sound = |fields: u64| self.reaching(fields & (self.ones * self.field(u64::MAX, 0)), p) == 0;
            if self.width < 64 && first + fields <= self.k && is_sound(word) && is_sound(word >> self.width) {
                *out = word;
                continue;
            }
            let used = (64 - word.leading_zeros() as usize).div_ceil(self.width).min(self.k - first);
            (0..used).for_each(|i| *out |= base.modulus().reduce(self.field(word, i)) << (i * self.width));
        }
        a
    }
}

/// The residues as a prime field of several words stores them, each in as many words as `storage`.
pub(super) struct WholeLimbs<B> {
    pub k: usize,
    pub storage: usize,
    pub base: B,
}

impl<B: GaloisField<Elem: scinde_kernels::Limbs>> Layout for WholeLimbs<B> {
    type Base = B;
    type Elem = Limbs;

    #[inline]
    fn unpack(&self, a: &Limbs, coordinates: &mut [B::Elem], step: usize) {
        for (i, limbs) in a.chunks(self.storage).enumerate() {
            coordinates[i * step] = B::Elem::from_sign_limbs(false, limbs);
        }
    }

    #[inline]
    fn pack(&self, coordinates: &[B::Elem], step: usize) -> Limbs {
        let mut a = Limbs::zeros(self.k * self.storage);
        for (i, words) in a.chunks_mut(self.storage).enumerate() {
            let limbs = coordinates[i * step].sign_limbs().1;
            words[..limbs.len()].copy_from_slice(limbs);
        }
        a
    }

    fn decode(&self, base: &B, code: &[u64]) -> Limbs {
        let width = coordinate_width(&base.characteristic());
        self.pack(&(0..self.k).map(|i| base.element(coordinate(code, i, width))).collect::<Vec<_>>(), 1)
    }

    fn encode(&self, a: &Limbs) -> Integer {
        let residues = a.chunks(self.storage).map(|limbs| self.base.encode(&B::Elem::from_sign_limbs(false, limbs)).0);
        code(residues, coordinate_width(&self.base.characteristic())).0
    }
}

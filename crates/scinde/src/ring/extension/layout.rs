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
}

pub(super) type Residue<L> = <<L as Layout>::Base as Ring>::Elem;

/// The code itself, for a prime of one word.
#[derive(Clone, Copy)]
pub(super) struct BitFields<E> {
    k: usize,
    width: usize,
    storage: PhantomData<E>,
}

impl<E> BitFields<E> {
    pub(super) fn new(k: usize, width: usize) -> Self {
        Self { k, width, storage: PhantomData }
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
        let words = a.words();
        for i in 0..self.k {
            coordinates[i * step] = self.field(words[i * self.width / 64], i);
        }
    }

    #[inline(always)]
    fn pack(&self, coordinates: &[u64], step: usize) -> E {
        let (mut a, mut word) = (E::zeros((self.k * self.width).div_ceil(64)), 0);
        let words = a.words_mut();
        for i in 0..self.k {
            let shift = i * self.width % 64;
            word = if shift == 0 { 0 } else { word } | coordinates[i * step] << shift;
            words[i * self.width / 64] = word;
        }
        a
    }

    fn decode(&self, base: &WordField, code: &[u64]) -> E {
        let residue = |i| code.get(i * self.width / 64).map_or(0, |&word| base.modulus().reduce(self.field(word, i)));
        self.pack(&(0..self.k).map(residue).collect::<Limbs>(), 1)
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

//! The arithmetic of one step, from a modulus `k` to `k m`, where `m` divides `k`.

use crate::integer::Divisor;
use crate::ring::{IntegersMod, WordField};
use crate::{Integer, Integers, Ring, cutoff};

pub(super) trait Step<E>: Sync {
    type Corrections: Ring<Elem = E>;

    /// `Z / m`.
    fn ring(&self) -> &Self::Corrections;

    /// Whether a subtree of this degree is worth a thread.
    fn is_heavy(&self, degree: usize) -> bool;

    /// The image modulo `m`, untrimmed.
    fn image(&self, a: &[E]) -> Vec<E>;

    /// `(target - sum a b) / k mod m`, for a difference that `k` divides and that has as many coefficients as `target`.
    fn error(&self, target: Vec<E>, products: &[[&[E]; 2]]) -> Vec<E>;

    /// `a += k correction`.
    fn correct(&self, a: &mut [E], correction: &[E]);
}

pub(super) struct WordStep {
    known: u64,
    ring: WordField,
    whole: WordField,
}

impl WordStep {
    /// From `p^from` to `p^to`, if that is a word.
    pub fn new(field: &WordField, from: usize, to: usize) -> Option<Self> {
        let power = |exponent: usize| field.modulus().value().checked_pow(exponent.try_into().ok()?);
        let (whole, known) = (power(to)?, power(from)?);
        let [ring, whole] = [whole / known, whole].map(|modulus| WordField::on_path(field.path(), modulus));
        Some(Self { known, ring, whole })
    }

    /// `Z / k m`.
    pub fn whole(&self) -> &WordField {
        &self.whole
    }
}

impl Step<u64> for WordStep {
    type Corrections = WordField;

    fn ring(&self) -> &WordField {
        &self.ring
    }

    fn is_heavy(&self, degree: usize) -> bool {
        degree >= cutoff::THREADED_LIFTING_LIMBS
    }

    fn image(&self, a: &[u64]) -> Vec<u64> {
        a.iter().map(|&c| self.ring.modulus().reduce(c)).collect()
    }

    fn error(&self, mut target: Vec<u64>, products: &[[&[u64]; 2]]) -> Vec<u64> {
        for [a, b] in products {
            let product = self.whole.convolution(a, b, 0..target.len());
            self.whole.sub_slice(&mut target, &product);
        }
        target.iter_mut().for_each(|c| *c /= self.known);
        target
    }

    fn correct(&self, a: &mut [u64], correction: &[u64]) {
        a.iter_mut().zip(correction).for_each(|(c, digit)| *c += self.known * digit);
    }
}

pub(super) struct IntegerStep {
    known: Divisor,
    ring: IntegersMod,
}

impl IntegerStep {
    /// From `p^from` to `p^to`.
    pub fn new(field: &WordField, from: usize, to: usize) -> Self {
        let p = field.characteristic();
        let modulus = p.pow(to - from);
        Self { known: Divisor::new(&modulus * p.pow(2 * from - to)), ring: IntegersMod::on_path(field.path(), modulus) }
    }

    /// `k m`.
    pub fn whole(&self) -> Integer {
        self.known.value() * self.ring.modulus()
    }
}

impl Step<Integer> for IntegerStep {
    type Corrections = IntegersMod;

    fn ring(&self) -> &IntegersMod {
        &self.ring
    }

    fn is_heavy(&self, degree: usize) -> bool {
        degree * (self.known.value().limbs().len() + 2) >= cutoff::THREADED_LIFTING_LIMBS
    }

    fn image(&self, a: &[Integer]) -> Vec<Integer> {
        a.iter().map(|c| self.ring.element(c.clone())).collect()
    }

    fn error(&self, mut target: Vec<Integer>, products: &[[&[Integer]; 2]]) -> Vec<Integer> {
        for [a, b] in products {
            let product = Integers.convolution(a, b, 0..target.len());
            Integers.sub_slice(&mut target, &product);
        }
        target.into_iter().map(|c| self.ring.element(self.known.div_rem(c).0)).collect()
    }

    fn correct(&self, a: &mut [Integer], correction: &[Integer]) {
        a.iter_mut().zip(correction).for_each(|(c, digit)| *c += self.known.value() * digit);
    }
}

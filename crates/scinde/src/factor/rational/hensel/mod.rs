//! Quadratic Hensel lifting on a tree of factors.

use crate::poly::dense::{add, monic, mul, sub};
use crate::poly::division::rem;
use crate::poly::gcd::extended_gcd;
use crate::ring::{IntegersMod, WordField};
use crate::{Context, Integer, Result};

/// A factorisation of `f` modulo a power of a prime.
pub(crate) struct HenselTree {
    f: Vec<Integer>,
    prime: Integer,
    exponent: usize,
    modulus: Integer,
    factors: Vec<Vec<Integer>>,
    inverses: Vec<Vec<Integer>>,
}

impl HenselTree {
    /// From two or more pairwise coprime monic factors of `f` modulo a prime that does not divide its leading coefficient.
    pub(crate) fn new(f: &[Integer], field: &WordField, factors: Vec<Vec<u64>>, cx: &Context) -> Result<Self> {
        let widen = |g: &Vec<u64>| g.iter().map(|&c| c.into()).collect();
        let (image, mut inverses) = (monic(field, field.image(f)), Vec::new());
        for g in &factors {
            inverses.push(widen(&extended_gcd(field, &crate::poly::division::div(field, &image, g), g, cx)?[1]));
        }
        let prime = Integer::from(field.modulus().value());
        let factors = factors.iter().map(widen).collect();
        Ok(Self { f: f.to_vec(), modulus: prime.clone(), prime, exponent: 1, factors, inverses })
    }

    /// Lifts to `p^exponent`, unless the factors are already known so far.
    pub(crate) fn lift(&mut self, exponent: usize, cx: &Context) -> Result<()> {
        while self.exponent < exponent {
            self.exponent = exponent.min(2 * self.exponent);
            self.modulus = self.prime.pow(self.exponent);
            let ring = &IntegersMod::new(self.modulus.clone());
            let f = monic(ring, ring.image(&self.f));
            for (g, s) in self.factors.iter_mut().zip(&mut self.inverses) {
                cx.check()?;
                *g = add(ring, g, &rem(ring, &mul(ring, &rem(ring, &f, g), s), g));
                let cofactor = rem(ring, &crate::poly::division::div(ring, &f, g), g);
                let error = rem(ring, &sub(ring, &[2.into()], &mul(ring, s, &cofactor)), g);
                *s = rem(ring, &mul(ring, s, &error), g);
            }
        }
        Ok(())
    }

    pub(crate) fn exponent(&self) -> usize {
        self.exponent
    }

    pub(crate) fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// The monic factors, in the order given, with residues in `0..p^exponent`.
    pub(crate) fn factors(&self) -> Vec<Vec<Integer>> {
        self.factors.clone()
    }
}

#[cfg(test)]
mod tests;

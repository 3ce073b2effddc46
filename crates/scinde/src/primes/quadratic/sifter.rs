//! Sieves a family of polynomials, and factors the values that look smooth.

use scinde_kernels::{Path, Sieve, word_inverse};

use super::SieveSize;
use super::base::FactorBase;
use super::polynomials::Family;
use super::relations::{Columns, FIRST_PRIME, MINUS_ONE, Relation, TWO};
use crate::margin::SIEVE_SLACK;
use crate::{Context, Integer, Result};

/// What one thread needs.
pub(super) struct Sifter<'a> {
    base: &'a FactorBase,
    size: SieveSize,
    /// The bound on the one prime outside the base that a relation may have.
    large: u64,
    sieve: Sieve,
    divisors: Vec<u32>,
}

fn weight(p: u32) -> u8 {
    (2 * u64::from(p).pow(2)).ilog2() as u8 / 2
}

/// An integer modulo 2^128.
fn wrapped(n: &Integer) -> u128 {
    let low = n.limbs().iter().take(2).rev().fold(0, |high, &limb| high << 64 | u128::from(limb));
    if n.is_negative() { low.wrapping_neg() } else { low }
}

/// A polynomial's values `(y^2 - k n) / divisor`, where `y = lead x + b`, both roughly and modulo 2^64. The two together
/// give a cofactor that fits in a word exactly, with no long arithmetic.
struct Values {
    rough: [f64; 3],
    reciprocal: f64,
    wrapped: [u128; 3],
    inverse: u64,
    twos: u32,
}

impl Values {
    fn new(lead: &Integer, base: &FactorBase) -> Self {
        let (parts, twos) = ([lead, &Integer::ZERO, &base.kn], 2 * u32::from(base.halves));
        Self {
            rough: parts.map(Integer::to_f64),
            reciprocal: if base.halves { 0.5 } else { 1.0 } / lead.to_f64(),
            wrapped: parts.map(wrapped),
            inverse: word_inverse((wrapped(lead) >> (twos / 2)) as u64),
            twos,
        }
    }

    fn rough(&self, x: i32) -> f64 {
        let [lead, b, kn] = self.rough;
        let y = lead * f64::from(x) + b;
        (y * y - kn) * self.reciprocal
    }

    fn wrapped(&self, x: i32) -> u64 {
        let [lead, b, kn] = self.wrapped;
        let y = lead.wrapping_mul(x as u128).wrapping_add(b);
        ((y.wrapping_mul(y).wrapping_sub(kn) >> self.twos) as u64).wrapping_mul(self.inverse)
    }
}

impl<'a> Sifter<'a> {
    pub(super) fn new(base: &'a FactorBase, size: SieveSize) -> Self {
        let mut sieve = Sieve::new(Path::current(), &base.primes, size.skipped, size.len);
        base.primes.iter().enumerate().for_each(|(index, &p)| sieve.set_weight(index, weight(p)));
        let large = u64::from(base.primes[base.primes.len() - 1]) * size.large_factor;
        Self { base, size, large, sieve, divisors: Vec::new() }
    }

    /// The relations from the family whose `A` has these primes.
    pub(super) fn sift(&mut self, indices: &[usize], cx: &Context) -> Result<Vec<Relation>> {
        let (base, middle) = (self.base, self.size.len as i32 / 2);
        let mut family = Family::new(base, indices, middle as u32, &mut self.sieve);
        indices.iter().for_each(|&index| self.sieve.set_weight(index, 0));
        let lead = family.a.shifted_left(base.halves.into());
        let (mut values, mut found, mut relations) = (Values::new(&lead, base), Vec::new(), Vec::new());
        let (largest, large_bits) = (values.rough(middle).max(-values.rough(0)), (self.large as f64).log2());
        let threshold = (largest.log2() - large_bits - self.size.allowance).max(1.0) as u8;
        loop {
            cx.check()?;
            (values.rough[1], values.wrapped[1]) = (family.b.to_f64(), wrapped(&family.b));
            self.sieve.sift(threshold, &mut found);
            for &(place, weight) in &found {
                let x = place as i32 - middle;
                let (rough, wrapped) = (values.rough(x), values.wrapped(x));
                // The bits of a double are its logarithm, to within a tenth.
                let bits = (rough.abs().to_bits() >> 44) as f64 / 256.0 - 1023.0;
                if bits - f64::from(weight + wrapped.trailing_zeros()) <= large_bits + SIEVE_SLACK
                    && let Some((mut columns, large)) = self.factor(place, rough, wrapped, indices)
                {
                    columns.extend(indices.iter().map(|&index| FIRST_PRIME + index as u32));
                    columns.extend(std::iter::repeat_n(TWO, values.twos as usize));
                    relations.push(Relation { root: &lead * Integer::from(x) + &family.b, columns, large });
                }
            }
            if !family.advance(&mut self.sieve) {
                indices.iter().for_each(|&index| self.sieve.set_weight(index, weight(base.primes[index])));
                return Ok(relations);
            }
        }
    }

    /// The primes of the base in the value at a place, with repetition, and what is left if that is small enough.
    fn factor(&mut self, place: u32, rough: f64, wrapped: u64, own: &[usize]) -> Option<(Columns, u64)> {
        let (primes, inverses) = (&self.base.primes, &self.base.inverses);
        self.sieve.divisors(place, &mut self.divisors);
        self.divisors.retain(|&index| !own.contains(&(index as usize)));
        let (mut rest, mut product) = (if rough < 0.0 { wrapped.wrapping_neg() } else { wrapped }, 1.0);
        for &index in &self.divisors {
            (rest, product) =
                (rest.wrapping_mul(inverses[index as usize]), product * f64::from(primes[index as usize]));
        }
        if rough.abs() > product * 1e18 || rest == 0 {
            return None;
        }
        let mut columns: Columns = self.divisors.iter().map(|index| FIRST_PRIME + index).collect();
        columns.extend((rough < 0.0).then_some(MINUS_ONE));
        columns.extend(std::iter::repeat_n(TWO, rest.trailing_zeros() as usize));
        rest >>= rest.trailing_zeros();
        for index in self.divisors.iter().map(|&index| index as usize).chain(own.iter().copied()) {
            // The quotient modulo 2^64 is the true one if multiplying back does not overflow.
            while rest.wrapping_mul(inverses[index]).checked_mul(primes[index].into()).is_some() {
                rest = rest.wrapping_mul(inverses[index]);
                columns.push(FIRST_PRIME + index as u32);
            }
        }
        (rest <= self.large).then_some((columns, rest))
    }
}

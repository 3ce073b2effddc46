//! Transforms of residues modulo a word.
//!
//! The residues are convolved as integers, modulo as few primes as determine the result: one to four, or the modulus
//! itself if it is a transform prime. The explicit Chinese remainder theorem brings them back. For length `n`, each
//! prime takes O(n log n) operations to transform and O(n) to convert.

use std::ops::Range;

use super::primes::NARROW_PRIME;
use super::{Basis, Plan, Product, Spectrum, unreverse};
use crate::buffer::cast_mut;
use crate::{VectorModulus, vectorised};

impl VectorModulus {
    /// The cheapest plan in which each coefficient may be a signed sum of `terms` products of two residues.
    pub fn plan(&self, min_len: usize, terms: usize) -> Option<Plan> {
        if let Some(basis) = Basis::own(self.value()) {
            return Plan::wide(self.path, min_len, 1).map(|plan| Plan { basis, ..plan });
        }
        let (largest, terms) = (u128::from(self.value() - 1).pow(2), terms.max(1));
        let bound = largest.saturating_mul(terms as u128);
        let narrow = if bound < u128::from(NARROW_PRIME / 2) { Plan::narrow(self.path, min_len) } else { None };
        if narrow.is_none() && Basis::wide(1).moduli().all(|q| bound < u128::from(q.value() / 2)) {
            return Plan::wide(self.path, min_len, 1);
        }
        // Rounding up keeps the top 64 bits of the square an upper bound.
        let shift = if self.bits() > 32 { 64 } else { 0 };
        let bits = shift + (largest.div_ceil(1 << shift) * terms as u128).next_power_of_two().ilog2();
        narrow.or_else(|| Plan::wide(self.path, min_len, Basis::primes_for(bits as usize)))
    }

    /// The spectrum of at most `plan.len()` residues.
    pub fn forward(&self, plan: Plan, residues: &[u64]) -> Spectrum {
        Spectrum::new(plan, residues.len(), |rows| {
            vectorised!(self.path, {
                if plan.narrow {
                    return cast_mut::<u32>(rows).iter_mut().zip(residues).for_each(|(out, &x)| *out = x as u32);
                }
                for (row, prime) in rows.chunks_exact_mut(plan.len).zip(plan.basis.moduli()) {
                    if self.bits() <= 50 {
                        row[..residues.len()].copy_from_slice(residues);
                        continue;
                    }
                    // The quotient by q from 31 bits of each factor is short by less than 1 + 2^-15.
                    let (q, inverse) = (prime.value(), ((1u64 << 63) / ((prime.value() >> 18) + 1)) as u32);
                    row.iter_mut()
                        .zip(residues)
                        .for_each(|(out, &x)| *out = x - (((x >> 33) * u64::from(inverse)) >> 48) * q);
                }
            });
        })
    }

    /// The coefficients in the window, as residues, for a product under one of this modulus's plans.
    pub fn backward(&self, product: Product, window: Range<usize>) -> Vec<u64> {
        let (plan, count) = (product.plan(), window.len());
        let primes = &plan.basis.primes;
        if let [prime] = primes[..] {
            let (mut reversed, mut out) = (product.backward(&window), vec![0; count]);
            let (q, m, inverse) = (prime.modulus.value(), self.value(), self.inverse);
            vectorised!(self.path, {
                if plan.narrow {
                    let (q, m, halves) = (q as u32, m as u32, cast_mut::<u32>(&mut reversed));
                    let (constants, inverse) = ([q / 2, m - q % m, m, (1 << 16) % m], inverse as f32);
                    let (first, others) = halves.split_at_mut(1);
                    let others = &mut others[plan.len - window.end.max(1)..plan.len - window.start.max(1)];
                    first[0] = narrow_residue(first[0], constants, inverse);
                    others.iter_mut().for_each(|y| *y = narrow_residue(*y, constants, inverse));
                    unreverse(&mut out, halves, window.start, u64::from);
                } else if q == m {
                    unreverse(&mut out, &reversed, window.start, |y| y.min(y.wrapping_sub(q)));
                } else {
                    unreverse(&mut out, &reversed, window.start, |y| signed_residue(y, q, m, inverse));
                }
            });
            return out;
        }
        let residues = product.into_residues(window);
        let row = |j: usize| &residues[j * count..][..count];
        let cofactor = |j: usize| {
            let others = primes.iter().enumerate().filter(|&(i, _)| i != j);
            others.fold(1, |product, (_, prime)| self.mul(product, self.reduce(prime.modulus.value())))
        };
        let term = |j: usize| (cofactor(j), row(j));
        let (mut out, scale, bits) =
            (row(primes.len()).to_vec(), self.neg(cofactor(primes.len())), self.bits().max(50));
        match primes.len() {
            2 => self.combine_words(bits, &mut out, scale, [0, 1].map(term)),
            3 => self.combine_words(bits, &mut out, scale, [0, 1, 2].map(term)),
            _ => self.combine_words(bits, &mut out, scale, [0, 1, 2, 3].map(term)),
        }
        out
    }
}

/// The integer nearest 0 that is congruent to `y` modulo `q`, reduced modulo `m < 2^25`. The quotient is below 2^49,
/// so a double finds it to within one, and 32 bits hold the signed remainder.
#[inline(always)]
fn signed_residue(y: u64, q: u64, m: u64, inverse: f64) -> u64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    let signed = y.wrapping_sub(if y as i64 > (q / 2) as i64 { q } else { 0 });
    let value = f64::from_bits(SHIFT.to_bits().wrapping_add(signed)) - SHIFT;
    let remainder = (signed as u32).wrapping_sub(((value * inverse + SHIFT).to_bits() as u32).wrapping_mul(m as u32));
    remainder.min(remainder.wrapping_add(m as u32)).into()
}

/// As [`signed_residue`], in half words and for `m < 2^15`. Folding the top of `y` leaves a quotient below 2^17, which
/// a float finds to within one.
#[inline(always)]
fn narrow_residue(y: u32, [half, minus_q, m, radix]: [u32; 4], inverse: f32) -> u32 {
    const SHIFT: f32 = (1 << 23) as f32;
    let congruent = (y >> 16) * radix + (y & 0xffff) + if y as i32 > half as i32 { minus_q } else { 0 };
    let quotient = (congruent as i32 as f32 * inverse + SHIFT).to_bits() - SHIFT.to_bits();
    let remainder = congruent.wrapping_sub(quotient * m);
    remainder.min(remainder.wrapping_add(m))
}

#[cfg(test)]
mod tests {
    use crate::testing::{convolution, every_modulus, residues};
    use crate::{Product, VectorModulus};

    fn folded(modulus: &VectorModulus, values: &[u64], len: usize) -> Vec<u64> {
        let mut folded = vec![0; len];
        values.chunks(len).for_each(|chunk| modulus.add_slice(&mut folded, chunk));
        folded
    }

    #[test]
    fn cyclic_products_match_the_definition_in_every_window() {
        for modulus in every_modulus() {
            for (len, short) in [(32, 1), (32, 32), (64, 9), (96, 96), (128, 40), (192, 7), (256, 100), (768, 300)] {
                let (a, b) = (residues(modulus.value(), short, 1), residues(modulus.value(), len, 2));
                let expected = folded(&modulus, &convolution(&modulus, &a, &b), len);
                let plan = modulus.plan(len, short).unwrap();
                let (a, b) = (modulus.forward(plan, &a), modulus.forward(plan, &b));
                for window in [0..len, 0..0, 0..1, 1..17, 16..len, len / 2 + 1..len - 3, len - 1..len, len..len] {
                    assert_eq!(
                        modulus.backward(Product::new(&a, &b), window.clone()),
                        expected[window],
                        "{modulus:?} {len}"
                    );
                }
            }
        }
    }

    #[test]
    fn long_products_match_at_a_point() {
        for modulus in every_modulus() {
            for len in [8192, 3 << 13, 1 << 15] {
                let (a, b) = (residues(modulus.value(), len / 2, 1), residues(modulus.value(), len / 2, 2));
                let plan = modulus.plan(len, len / 2).unwrap();
                let product =
                    modulus.backward(Product::new(&modulus.forward(plan, &a), &modulus.forward(plan, &b)), 0..len);
                let point = modulus.reduce(0x1234_5678_9abc_def1);
                let value = |f: &[u64]| f.iter().rev().fold(0, |value, &c| modulus.add(modulus.mul(value, point), c));
                assert_eq!(value(&product), modulus.mul(value(&a), value(&b)), "{modulus:?} {len}");
            }
        }
    }

    #[test]
    fn signed_sums_reach_their_bound_and_doubled_spectra_fold() {
        for modulus in every_modulus() {
            for len in [64, 96] {
                let plan = modulus.plan(len, 4 * len).unwrap();
                let largest = modulus.forward(plan, &vec![modulus.value() - 1; len]);
                let mut sum = Product::with_difference(&largest, &modulus.forward(plan, &[]), &largest);
                sum.subtract(&largest, &largest);
                sum.subtract(&largest, &modulus.forward(plan.doubled().unwrap(), &vec![modulus.value() - 1; 2 * len]));
                assert_eq!(modulus.backward(sum, 0..len), vec![modulus.neg(modulus.reduce(4 * len as u64)); len]);

                let (a, b) = (residues(modulus.value(), 2 * len, 1), residues(modulus.value(), len, 2));
                let product = Product::new(&modulus.forward(plan.doubled().unwrap(), &a), &modulus.forward(plan, &b));
                assert_eq!(modulus.backward(product, 0..len), folded(&modulus, &convolution(&modulus, &a, &b), len));
            }
        }
    }
}

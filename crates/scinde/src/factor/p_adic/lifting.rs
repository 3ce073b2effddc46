//! Lifting one factor from its approximant, by Newton's iteration (after Guàrdia, Nart and Pauli).
//!
//! With `f = a + b k + ...` in the powers of the key `k`, the next key is `k + a / b` modulo `k`. The inverse of `b` starts
//! from that of its residue, and is improved alongside. Each step costs two divisions of `f`, and about doubles what has
//! been gained, so `d` digits take O(log d) steps.
//!
//! The digits are proven apart from the iteration. The first side of the polygon has length 1, so its height is the value
//! of the key at a root of the factor, and hence of their difference.

use std::rc::Rc;

use super::precision::{Precision, divided};
use super::valuation::Valuation;
use crate::poly::dense::{add, sub};
use crate::{Context, Integer, Integers, Result, Ring};

/// A key that is nearer to one factor, of its own degree, than to any other.
pub(super) struct Approximant {
    pub valuation: Rc<Valuation>,
    pub key: Vec<Integer>,
    /// The value of `b`, which no step changes.
    pub cofactor_value: usize,
}

impl Approximant {
    /// The least `d` for which `p^d / b` is sure to have integer coefficients.
    fn denominator_digits(&self) -> usize {
        (self.cofactor_value + self.valuation.key_value).div_ceil(self.valuation.ramification)
    }

    /// The height that proves so many digits.
    fn height_for(&self, digits: usize) -> usize {
        (digits - 1) * self.valuation.ramification + self.valuation.excess + 1
    }

    /// The digits of `f` with which a step can reach this height.
    fn digits_to_reach(&self, height: usize) -> usize {
        self.denominator_digits() + 1 + height.div_ceil(self.valuation.ramification)
    }

    /// The digits of `f` that give so many of the factor.
    pub fn working_digits(&self, digits: usize) -> usize {
        self.digits_to_reach(self.height_for(digits))
    }

    /// The monic factor, to at least these digits. `f` is the polynomial or any part of it that has all the factors
    /// which agree with this one modulo `p`, to the working digits.
    pub fn lift(&self, f: &[Integer], digits: usize, cx: &Context) -> Result<Vec<Integer>> {
        let valuation = &self.valuation;
        let (p, floor) = (&valuation.prime, valuation.key_value);
        let (target, most) = (self.height_for(digits), self.working_digits(digits));
        let scale = p.raised(self.denominator_digits());
        let mut key = self.key.clone();
        let mut inverse: Option<Vec<Integer>> = None;
        let mut precision =
            Precision::new(p, self.digits_to_reach(floor + 4).max(Precision::cheap_digits(p)).min(most), f.len(), cx)?;
        loop {
            cx.check()?;
            let terms = precision.expand(f, &key, 2, cx)?;
            let height = valuation.value(&terms[0], &precision, cx)? - self.cofactor_value;
            if height >= target {
                return Ok(key);
            }
            // The rounding of a step must lie above the height, or the key could stray to another factor.
            if self.digits_to_reach(height + 1) <= precision.digits {
                let known = inverse.take().map_or_else(|| self.first_inverse(&terms[1], &scale, &precision, cx), Ok)?;
                let better = inverse.insert(improved(&known, &terms[1], &scale, &key, &precision));
                key = add(&Integers, &key, &divided(&precision.mul_modulo(&terms[0], better, &key), &scale));
            }
            let next = self.digits_to_reach(4 * height - 3 * floor).min(most);
            if next > precision.digits {
                precision = Precision::new(p, next, f.len(), cx)?;
            }
        }
    }

    /// A polynomial with the value and the residue of `scale / b`.
    fn first_inverse(
        &self,
        b: &[Integer],
        scale: &Integer,
        precision: &Precision,
        cx: &Context,
    ) -> Result<Vec<Integer>> {
        let valuation = &self.valuation;
        let value = self.denominator_digits() * valuation.ramification;
        let above = valuation.residue(std::slice::from_ref(scale), value, precision, cx)?;
        let below = valuation.residue(b, self.cofactor_value, precision, cx)?;
        let residue = valuation.field().quotient(&above, &below).expect("b has this value");
        valuation.lift(&residue, value - self.cofactor_value, precision, cx)
    }
}

/// Newton's step on an approximation of `scale / b` modulo the key.
fn improved(
    inverse: &[Integer],
    b: &[Integer],
    scale: &Integer,
    key: &[Integer],
    precision: &Precision,
) -> Vec<Integer> {
    let error = sub(&Integers, &[scale.shifted_left(1)], &precision.mul_modulo(b, inverse, key));
    divided(&precision.mul_modulo(inverse, &error, key), scale)
}

/// A guess at the centre of `n` factors that are near the key, from the first `n + 1` terms in its powers: Newton's step
/// towards a root of the derivative of order `n - 1`. While they are nearer to each other than to the key, it about
/// doubles what the key has gained. Nothing is proven of it.
pub(super) fn centre(
    valuation: &Rc<Valuation>,
    key: &[Integer],
    terms: &[Vec<Integer>],
    precision: &Precision,
    cx: &Context,
) -> Result<Option<Vec<Integer>>> {
    let n = terms.len() - 1;
    let b = precision.mul(&terms[n], &[n.into()]);
    let cofactor_value = valuation.value(&b, precision, cx)?;
    let approximant = Approximant { valuation: Rc::clone(valuation), key: key.to_vec(), cofactor_value };
    if approximant.digits_to_reach(valuation.key_value + 1) > precision.digits {
        return Ok(None);
    }
    let scale = valuation.prime.raised(approximant.denominator_digits());
    let mut inverse = approximant.first_inverse(&b, &scale, precision, cx)?;
    for _ in 0..=valuation.ceiling(precision).ilog2() {
        cx.check()?;
        inverse = improved(&inverse, &b, &scale, key, precision);
    }
    let step = precision.mul_modulo(&terms[n - 1], &inverse, key);
    Ok(Some(add(&Integers, key, &Vec::from_iter(step.iter().map(|c| c.euclidean_division(&scale).0)))))
}

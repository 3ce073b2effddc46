//! What sparse arithmetic needs of a ring: sizes, to refuse a result before it is made, and exact quotients.

use crate::poly::division::div_rem;
use crate::poly::integral;
use crate::ring::{GaloisField, with_native_field};
use crate::{Context, FieldElement, FiniteField, Integer, Integers, Rational, Rationals, Result, Ring};

/// A ring for [`MPoly`](super::MPoly).
pub trait Coefficients: Ring {
    /// The bits that an element holds.
    fn bits(&self, a: &Self::Elem) -> usize;

    /// A measure of a polynomial's coefficients that at most adds in products. With [`Coefficients::fixed_bits`] it
    /// bounds the bits of each.
    fn height(&self, coefficients: &[Self::Elem]) -> f64;

    /// The bits of an element, where they cannot grow.
    fn fixed_bits(&self) -> usize {
        0
    }

    /// `a / b`, if the ring has it.
    fn quotient(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        self.inverse(b).map(|inverse| self.mul(a, &inverse))
    }

    /// The quotient of dense polynomials, if the division by `b`, which is not 0, leaves no remainder.
    fn dense_quotient(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<Option<Vec<Self::Elem>>>;
}

/// `log2` of the sum of the numbers with these logarithms, and at least 0.
fn log_sum(logarithms: impl Iterator<Item = f64>) -> f64 {
    let add = |a: f64, b: f64| a.max(b) + (1.0 + (-(a - b).abs()).exp2()).log2();
    logarithms.filter(|log| log.is_finite()).reduce(add).map_or(0.0, |sum| sum.max(0.0))
}

impl Coefficients for Integers {
    fn bits(&self, a: &Integer) -> usize {
        a.bits()
    }

    fn height(&self, coefficients: &[Integer]) -> f64 {
        log_sum(coefficients.iter().map(Integer::log2))
    }

    fn quotient(&self, a: &Integer, b: &Integer) -> Option<Integer> {
        a.div_rem(b).ok().and_then(|(quotient, remainder)| remainder.is_zero().then_some(quotient))
    }

    fn dense_quotient(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<Option<Vec<Integer>>> {
        integral::exact_quotient(a, b, cx)
    }
}

impl Coefficients for Rationals {
    fn bits(&self, a: &Rational) -> usize {
        a.numerator().bits() + a.denominator().bits() - 1
    }

    /// By Gauss's lemma, the quotient by a primitive polynomial has integer coefficients.
    fn dense_quotient(&self, a: &[Rational], b: &[Rational], cx: &Context) -> Result<Option<Vec<Rational>>> {
        let ((a, above), (b, below)) = (Self::clear_denominators(a), Self::clear_denominators(b));
        let denominator = above * integral::content(&b);
        let scale = Rational::new(below, denominator)?;
        let quotient = integral::exact_quotient(&a, &integral::primitive_part(b), cx)?;
        Ok(quotient.map(|quotient| quotient.into_iter().map(|c| Rational::from(c) * &scale).collect()))
    }

    /// The logarithm of a common denominator, plus that of the 1-norm of the numerators over it.
    fn height(&self, coefficients: &[Rational]) -> f64 {
        /// Beyond this, denominators are taken to be coprime, since finding out would take quadratic time.
        const EXACT_BITS: usize = 1 << 16;
        let (mut common, mut rest) = (Integer::ONE, 0.0);
        for denominator in coefficients.iter().filter(|c| !c.is_integer()).map(Rational::denominator) {
            if common.bits() < EXACT_BITS {
                common = common.lcm(denominator);
            } else if !common.modulo(denominator).is_zero() {
                rest += denominator.log2();
            }
        }
        let denominator = common.log2() + rest;
        denominator + log_sum(coefficients.iter().map(|c| c.numerator().log2() - c.denominator().log2() + denominator))
    }
}

impl Coefficients for FiniteField {
    fn bits(&self, a: &FieldElement) -> usize {
        a.0.bits()
    }

    fn height(&self, _: &[FieldElement]) -> f64 {
        0.0
    }

    fn fixed_bits(&self) -> usize {
        self.order().bits()
    }

    fn dense_quotient(&self, a: &[FieldElement], b: &[FieldElement], _: &Context) -> Result<Option<Vec<FieldElement>>> {
        Ok(with_native_field!(self, |field| {
            let (quotient, rest) = div_rem(field, &field.decode_all(a), &field.decode_all(b));
            rest.is_empty().then(|| field.encode_all(&quotient))
        }))
    }
}

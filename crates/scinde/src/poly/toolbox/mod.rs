//! The textbook operations on [`Poly`].
//!
//! Each is written once and without fractions: over Q, denominators are cleared first and restored last. The few
//! steps that differ between Z and a finite field are the methods of [`Numerators`].

mod composed;
mod euclidean;
mod integers;
mod interpolation;
pub(crate) mod multimodular;
pub(crate) mod resultant;
pub(crate) mod substitution;
#[cfg(test)]
mod tests;

use composed::Operation;

use super::{dense, division, gcd};
use crate::factor::multivariate::Base;
use crate::ring::{GaloisField, coordinate_width, with_native_field};
use crate::{
    CoefficientRing, Context, FieldElement, FiniteField, Integer, Integers, Poly, Rational, Rationals, Result, Ring,
};

type Numerator<R> = <<R as GcdDomain>::Numerators as Ring>::Elem;

/// How a ring clears its denominators, for division, gcds, resultants and substitution.
pub trait GcdDomain: Ring {
    /// Z for Q, and otherwise the ring itself.
    #[doc(hidden)]
    type Numerators: Base;

    #[doc(hidden)]
    fn numerators(&self) -> &Self::Numerators;

    /// The numerators over a common denominator, and that denominator.
    #[doc(hidden)]
    fn cleared(&self, elements: &[Self::Elem]) -> (Vec<Numerator<Self>>, Numerator<Self>);

    /// The quotients. Over Z they are rounded.
    #[doc(hidden)]
    fn fractions(&self, numerators: Vec<Numerator<Self>>, denominator: &Numerator<Self>) -> Vec<Self::Elem>;
}

macro_rules! without_denominators {
    ($($ring:ty),*) => {$(
        impl GcdDomain for $ring {
            type Numerators = Self;

            fn numerators(&self) -> &Self {
                self
            }

            fn cleared(&self, elements: &[Self::Elem]) -> (Vec<Self::Elem>, Self::Elem) {
                (elements.iter().map(|a| self.adopt(a.clone())).collect(), self.one())
            }

            fn fractions(&self, numerators: Vec<Self::Elem>, denominator: &Self::Elem) -> Vec<Self::Elem> {
                if *denominator == self.one() { numerators } else { self.exact_quotients(numerators, denominator) }
            }
        }
    )*};
}

without_denominators!(Integers, FiniteField);

impl GcdDomain for Rationals {
    type Numerators = Integers;

    fn numerators(&self) -> &Integers {
        &Integers
    }

    fn cleared(&self, elements: &[Rational]) -> (Vec<Integer>, Integer) {
        Self::clear_denominators(elements)
    }

    fn fractions(&self, numerators: Vec<Integer>, denominator: &Integer) -> Vec<Rational> {
        numerators.into_iter().map(|c| Rational::reduced(c, denominator)).collect()
    }
}

/// `scale a = quotient b + remainder`, with a remainder of lower degree than `b`.
pub struct Division<Elem> {
    scale: Elem,
    quotient: Vec<Elem>,
    remainder: Vec<Elem>,
}

/// Z or a finite field. Only this crate can name it.
pub trait Numerators: Ring {
    /// The quotients by a common divisor other than 0.
    fn exact_quotients(&self, elements: Vec<Self::Elem>, divisor: &Self::Elem) -> Vec<Self::Elem>;

    /// The bits that a factor with these coefficients adds to those of a product, at most.
    fn growth(&self, f: &[Self::Elem]) -> f64;

    /// The bits that an element takes whatever its [growth](Numerators::growth), besides its own size.
    fn width(&self) -> f64 {
        0.0
    }

    /// See [`Poly::content`].
    fn content(&self, f: &[Self::Elem]) -> Self::Elem;

    /// For `b` other than 0.
    fn divide(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<Division<Self::Elem>>;

    fn gcd(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<Vec<Self::Elem>>;

    /// `[s a + t b, s, t]`, where the first is a constant times the gcd and the others have the least degrees.
    fn bezout(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<[Vec<Self::Elem>; 3]>;

    /// For polynomials other than 0.
    fn resultant(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<Self::Elem>;

    /// See [`Poly::composed_sum`]; the degrees are positive.
    fn composed(&self, factors: [&[Self::Elem]; 2], operation: Operation, cx: &Context) -> Result<Vec<Self::Elem>>;

    /// `a += factor b`.
    fn add_multiple(&self, a: &mut Self::Elem, factor: &Self::Elem, b: &Self::Elem) {
        *a = self.add(a, &self.mul(factor, b));
    }
}

impl Numerators for FiniteField {
    fn exact_quotients(&self, mut elements: Vec<FieldElement>, divisor: &FieldElement) -> Vec<FieldElement> {
        self.combine(&mut elements, &self.inverse(divisor).expect("the divisor is not 0"), []);
        elements
    }

    fn growth(&self, _: &[FieldElement]) -> f64 {
        0.0
    }

    fn width(&self) -> f64 {
        let bits = self.degree() * coordinate_width(&self.characteristic());
        if bits > 128 { bits as f64 } else { 0.0 }
    }

    fn content(&self, f: &[FieldElement]) -> FieldElement {
        f.last().cloned().unwrap_or_else(|| self.zero())
    }

    fn divide(&self, a: &[FieldElement], b: &[FieldElement], cx: &Context) -> Result<Division<FieldElement>> {
        cx.check()?;
        with_native_field!(self, |field| {
            let (q, r) = division::div_rem(field, &field.decode_all(a), &field.decode_all(b));
            Ok(Division { scale: self.one(), quotient: field.encode_all(&q), remainder: field.encode_all(&r) })
        })
    }

    fn gcd(&self, a: &[FieldElement], b: &[FieldElement], cx: &Context) -> Result<Vec<FieldElement>> {
        with_native_field!(self, |field| {
            gcd::gcd(field, &field.decode_all(a), &field.decode_all(b), cx).map(|gcd| field.encode_all(&gcd))
        })
    }

    fn bezout(&self, a: &[FieldElement], b: &[FieldElement], cx: &Context) -> Result<[Vec<FieldElement>; 3]> {
        with_native_field!(self, |field| {
            let parts = gcd::extended_gcd(field, &field.decode_all(a), &field.decode_all(b), cx)?;
            Ok(parts.map(|part| field.encode_all(&part)))
        })
    }

    fn resultant(&self, a: &[FieldElement], b: &[FieldElement], cx: &Context) -> Result<FieldElement> {
        with_native_field!(self, |field| {
            gcd::resultant(field, &field.decode_all(a), &field.decode_all(b), cx).map(|r| field.encode(&r))
        })
    }

    fn composed(&self, factors: [&[FieldElement]; 2], operation: Operation, cx: &Context) -> Result<Vec<FieldElement>> {
        let degree = (factors[0].len() - 1) * (factors[1].len() - 1);
        match usize::try_from(&self.characteristic()).ok().filter(|&p| p <= degree) {
            None => composed::by_power_sums(self, factors, operation, cx),
            Some(p) if self.degree() == 1 => composed::by_lifted_power_sums(self, p, factors, operation, cx),
            Some(_) => composed::by_resultant(self, factors, operation, cx),
        }
    }
}

/// Refuses `len` elements that have grown to this many bits each.
pub(crate) fn check_size<R: Ring>(len: u128, bits: f64, cx: &Context) -> Result<()> {
    cx.limits().check_coefficient_bits(bits as u128)?;
    cx.limits().check_expansion_bytes((len as f64 * (size_of::<R::Elem>() as f64 + bits / 8.0)) as u128)?;
    cx.check()
}

/// Refuses a polynomial of this degree whose coefficients have grown to this many bits.
pub(crate) fn check_polynomial<R: Ring>(degree: u128, bits: f64, cx: &Context) -> Result<()> {
    cx.limits().check_degree(degree)?;
    check_size::<R>(degree + 1, bits, cx)
}

fn power<R: Ring>(ring: &R, base: &R::Elem, exponent: usize) -> R::Elem {
    ring.pow(base, &exponent.into())
}

/// `(-1)^exponent a`.
fn signed<R: Ring>(ring: &R, a: R::Elem, exponent: usize) -> R::Elem {
    if exponent % 2 == 1 { ring.neg(&a) } else { a }
}

/// Multiplies the elements by `1, ratio, ratio^2, ...`.
fn dilate<'a, R: Ring>(ring: &R, elements: impl Iterator<Item = &'a mut R::Elem>, ratio: &R::Elem) {
    let mut power = ring.one();
    for c in elements.skip(1).take_while(|_| *ratio != ring.one()) {
        power = ring.mul(&power, ratio);
        *c = ring.mul(c, &power);
    }
}

fn fraction<R: CoefficientRing>(ring: &R, numerator: Numerator<R>, denominator: &Numerator<R>) -> R::Elem {
    ring.fractions(vec![numerator], denominator).swap_remove(0)
}

/// A polynomial as numerators and their common denominator.
type Cleared<R> = (Vec<Numerator<R>>, Numerator<R>);

impl<R: CoefficientRing> Poly<R> {
    fn cleared(&self) -> Cleared<R> {
        self.ring.cleared(&self.coefficients)
    }

    fn cleared_with(&self, other: &Self, cx: &Context) -> Result<[Cleared<R>; 2]> {
        self.check_same_ring(other)?;
        cx.check().map(|()| [self.cleared(), other.cleared()])
    }

    fn restored(&self, numerators: Vec<Numerator<R>>, denominator: &Numerator<R>) -> Self {
        self.sibling(self.ring.fractions(numerators, denominator))
    }

    fn scaled(self, factor: &R::Elem) -> Self {
        Self { coefficients: dense::scaled(&self.ring, self.coefficients, factor), ring: self.ring }
    }
}

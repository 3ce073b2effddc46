//! Division, gcds and resultants of polynomials in one variable, by the method that suits the ring.
//!
//! The defaults are pseudo-division, Euclid's algorithm with monic remainders, and Collins and Brown's subresultants.
//! For degree `n` each takes O(n^2) operations of the ring. Finite fields go to the half-gcd in their native form.

use super::composed::{self, Operation};
use super::dense::{mul, power, scaled, sub};
use super::{division, gcd, massey, modular, resultant};
use crate::ring::{GaloisField, Notation, check_divisor, unit_inverse, with_native_field};
use crate::{Context, FieldElement, FiniteField, Result, Ring};

/// `scale a = quotient b + remainder`, with a remainder of lower degree than `b`.
pub struct Division<Elem> {
    pub(crate) scale: Elem,
    pub(crate) quotient: Vec<Elem>,
    pub(crate) remainder: Vec<Elem>,
}

/// An integral domain whose polynomials can be divided. The defaults are the classical methods, which serve any field.
/// In another ring those of gcds fail where they lack an inverse.
pub trait Divisibility: Notation {
    /// See [`Poly::content`](crate::Poly::content).
    fn content(&self, f: &[Self::Elem]) -> Self::Elem {
        f.last().map_or(self.zero(), |lead| self.inverse(lead).map_or(self.one(), |_| lead.clone()))
    }

    /// The constant whose quotient is *normal*: monic, or over Z primitive with a positive leading coefficient.
    fn normaliser(&self, _coefficients: &[Self::Elem], lead: &Self::Elem) -> Self::Elem {
        self.content(std::slice::from_ref(lead))
    }

    /// For `b` other than 0.
    fn divide(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<Division<Self::Elem>> {
        cx.check()?;
        let lead = &b[b.len() - 1];
        let steps = (a.len() + 1).saturating_sub(b.len());
        let scale = self.inverse(lead).map_or_else(|| power(self, lead, steps), |_| self.one());
        let (quotient, remainder) = division::try_div_rem(self, &scaled(self, a.to_vec(), &scale), b)
            .expect("each step divides by the leading coefficient once");
        Ok(Division { scale, quotient, remainder })
    }

    /// The quotient by `b`, which is not 0, if it leaves no remainder.
    fn divide_exactly(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<Option<Vec<Self::Elem>>> {
        let Division { scale, quotient, remainder } = self.divide(a, b, cx)?;
        Ok(match remainder.is_empty() {
            true if scale == self.one() => Some(quotient),
            true => quotient.iter().map(|c| self.quotient(c, &scale)).collect(),
            false => None,
        })
    }

    /// The gcd, which is normal but for the common content unless an operand is 0.
    fn gcd(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<Vec<Self::Elem>> {
        euclid(self, [a.to_vec()], [b.to_vec()], cx).map(|[gcd]| gcd)
    }

    /// `[gcd, a / gcd, b / gcd]`, for a normal `a`.
    fn cofactors(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<[Vec<Self::Elem>; 3]> {
        let gcd = self.gcd(b, a, cx)?;
        let [a, b] = [a, b].map(|f| Ok(self.divide_exactly(f, &gcd, cx)?.expect("the gcd divides both")));
        Ok([gcd, a?, b?])
    }

    /// `[s a + t b, s, t]`, where the first is a constant times the gcd and the others have the least degrees.
    fn bezout(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<[Vec<Self::Elem>; 3]> {
        let first = if a.is_empty() { Vec::new() } else { vec![self.one()] };
        euclid(self, [a.to_vec(), first, Vec::new()], [b.to_vec(), Vec::new(), vec![self.one()]], cx)
    }

    /// For polynomials other than 0.
    fn resultant(&self, a: &[Self::Elem], b: &[Self::Elem], cx: &Context) -> Result<Self::Elem> {
        resultant::by_remainder_sequence(self, [a, b], cx)
    }

    /// See [`Poly::composed_sum`](crate::Poly::composed_sum); the degrees are positive.
    fn composed(&self, factors: [&[Self::Elem]; 2], operation: Operation, cx: &Context) -> Result<Vec<Self::Elem>> {
        composed::by_resultant(self, factors, operation, cx)
    }

    /// A multiple of what [`Poly::berlekamp_massey`](crate::Poly::berlekamp_massey) gives.
    fn shortest_recurrence(&self, terms: &[Self::Elem], cx: &Context) -> Result<Vec<Self::Elem>> {
        massey::shortest_primitive(self, terms, cx)
    }

    /// `a += factor b`.
    fn add_multiple(&self, a: &mut Self::Elem, factor: &Self::Elem, b: &Self::Elem) {
        *a = self.add(a, &self.mul(factor, b));
    }
}

/// Euclid's algorithm on the first polynomials of two rows, which the others follow. Each divisor is made monic, so its
/// coefficients are ratios of subresultants and stay as short as those.
fn euclid<R: Divisibility, const N: usize>(
    ring: &R,
    mut above: [Vec<R::Elem>; N],
    mut row: [Vec<R::Elem>; N],
    cx: &Context,
) -> Result<[Vec<R::Elem>; N]> {
    while let Some(lead) = row[0].last() {
        let inverse = unit_inverse(ring, lead)?;
        let divisor = row.map(|f| scaled(ring, f, &inverse));
        let quotient = ring.divide(&above[0], &divisor[0], cx)?.quotient;
        row = std::array::from_fn(|k| sub(ring, &above[k], &mul(ring, &quotient, &divisor[k])));
        above = divisor;
    }
    Ok(above)
}

impl Divisibility for FiniteField {
    fn content(&self, f: &[FieldElement]) -> FieldElement {
        f.last().map_or(self.zero(), |lead| check_divisor(self, lead).map_or(self.one(), |()| lead.clone()))
    }

    fn divide(&self, a: &[FieldElement], b: &[FieldElement], cx: &Context) -> Result<Division<FieldElement>> {
        cx.check()?;
        check_divisor(self, &b[b.len() - 1])?;
        with_native_field!(self, |field| {
            let (q, r) = division::div_rem(field, &field.decode_all(a), &field.decode_all(b));
            Ok(Division { scale: self.one(), quotient: field.encode_all(&q), remainder: field.encode_all(&r) })
        })
    }

    fn gcd(&self, a: &[FieldElement], b: &[FieldElement], cx: &Context) -> Result<Vec<FieldElement>> {
        if self.has_zero_divisors() {
            // Of two that are equally long, one that leads with a unit is the divisor.
            let is_swapped = a.len() == b.len() && b.last().is_some_and(|lead| self.inverse(lead).is_none());
            return if is_swapped { modular::gcd(self, b, a, cx) } else { modular::gcd(self, a, b, cx) };
        }
        with_native_field!(self, |field| {
            gcd::gcd(field, &field.decode_all(a), &field.decode_all(b), cx).map(|gcd| field.encode_all(&gcd))
        })
    }

    fn bezout(&self, a: &[FieldElement], b: &[FieldElement], cx: &Context) -> Result<[Vec<FieldElement>; 3]> {
        if self.has_zero_divisors() {
            // The same divisions follow, so they too meet only units.
            modular::gcd(self, a, b, cx)?;
        }
        with_native_field!(self, |field| {
            let parts = gcd::extended_gcd(field, &field.decode_all(a), &field.decode_all(b), cx)?;
            Ok(parts.map(|part| field.encode_all(&part)))
        })
    }

    fn resultant(&self, a: &[FieldElement], b: &[FieldElement], cx: &Context) -> Result<FieldElement> {
        if self.has_zero_divisors() {
            return modular::resultant(self, a, b, cx);
        }
        with_native_field!(self, |field| {
            gcd::resultant(field, &field.decode_all(a), &field.decode_all(b), cx).map(|r| field.encode(&r))
        })
    }

    fn shortest_recurrence(&self, terms: &[FieldElement], cx: &Context) -> Result<Vec<FieldElement>> {
        with_native_field!(self, |field| {
            let connection = massey::shortest(field, field.decode_all(terms), &Ok, cx)?;
            Ok(field.encode_all(&connection))
        })
    }

    fn composed(&self, factors: [&[FieldElement]; 2], operation: Operation, cx: &Context) -> Result<Vec<FieldElement>> {
        if self.has_zero_divisors() {
            return modular::composed(self, factors, operation, cx);
        }
        let degree = (factors[0].len() - 1) * (factors[1].len() - 1);
        match usize::try_from(&self.characteristic()).ok().filter(|&p| p <= degree) {
            None => composed::by_power_sums(self, factors, operation, cx),
            Some(p) if self.degree() == 1 => composed::by_lifted_power_sums(self, p, factors, operation, cx),
            Some(_) => composed::by_resultant(self, factors, operation, cx),
        }
    }
}

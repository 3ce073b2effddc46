//! Division, gcds and resultants modulo any integer.
//!
//! Euclid's algorithm runs as over a field, half-gcd and all, while each divisor leads with a unit. Otherwise a gcd
//! fails, with a factor of the modulus. A resultant is a determinant, so it is then taken over Z and reduced.

use super::composed::Operation;
use super::divisibility::Division;
use super::{Divisibility, gcd};
use crate::ring::{GaloisField, carried, uncarried, unit_inverse, with_native_field};
use crate::{Context, ErrorKind, FieldElement, FiniteField, Integer, Integers, IntegersModulo, Poly, Result, Ring};

/// The gcd and the resultant of polynomials other than 0, if Euclid's algorithm meets only units.
fn euclid(
    ring: &FiniteField,
    a: &[FieldElement],
    b: &[FieldElement],
    cx: &Context,
) -> Result<(Vec<FieldElement>, FieldElement)> {
    with_native_field!(ring, |native| {
        let (gcd, resultant) = gcd::with_ledger(native, [&native.decode_all(a), &native.decode_all(b)], true, cx)?;
        Ok((native.encode_all(&gcd), native.encode(&resultant)))
    })
}

/// The monic gcd, by the divisions that a field would make.
pub(super) fn gcd(
    ring: &FiniteField,
    a: &[FieldElement],
    b: &[FieldElement],
    cx: &Context,
) -> Result<Vec<FieldElement>> {
    let gcd = match (a, b) {
        (f, []) | ([], f) => f.to_vec(),
        _ => euclid(ring, a, b, cx)?.0,
    };
    let Some(lead) = gcd.last() else { return Ok(gcd) };
    let inverse = unit_inverse(ring, lead)?;
    Ok(super::dense::scaled(ring, gcd, &inverse))
}

fn over_integers(f: &[FieldElement]) -> Vec<Integer> {
    uncarried(f.to_vec())
}

pub(super) fn resultant(
    ring: &FiniteField,
    a: &[FieldElement],
    b: &[FieldElement],
    cx: &Context,
) -> Result<FieldElement> {
    match euclid(ring, a, b, cx) {
        Err(error) if error.kind() == ErrorKind::Domain => {
            Ok(ring.element(Integers.resultant(&over_integers(a), &over_integers(b), cx)?))
        }
        found => Ok(found?.1),
    }
}

pub(super) fn composed(
    ring: &FiniteField,
    [f, g]: [&[FieldElement]; 2],
    operation: Operation,
    cx: &Context,
) -> Result<Vec<FieldElement>> {
    let lifted = Integers.composed([&over_integers(f), &over_integers(g)], operation, cx)?;
    Ok(Poly::from_integers(ring.clone(), lifted).into_coefficients())
}

impl Divisibility for IntegersModulo {
    fn divide(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<Division<Integer>> {
        let Division { quotient, remainder, .. } = self.0.divide(&carried(a), &carried(b), cx)?;
        Ok(Division { scale: Integer::ONE, quotient: uncarried(quotient), remainder: uncarried(remainder) })
    }

    fn gcd(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
        self.0.gcd(&carried(a), &carried(b), cx).map(uncarried)
    }

    fn bezout(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<[Vec<Integer>; 3]> {
        Ok(self.0.bezout(&carried(a), &carried(b), cx)?.map(uncarried))
    }

    fn resultant(&self, a: &[Integer], b: &[Integer], cx: &Context) -> Result<Integer> {
        Ok(self.0.resultant(&carried(a), &carried(b), cx)?.0)
    }

    fn composed(&self, [f, g]: [&[Integer]; 2], operation: Operation, cx: &Context) -> Result<Vec<Integer>> {
        self.0.composed([&carried(f), &carried(g)], operation, cx).map(uncarried)
    }
}

impl Poly<IntegersModulo> {
    /// Bezout's identity `g = s self + t other` as `[g, s, t]`, with the monic gcd and the cofactors of least degree.
    ///
    /// ```
    /// use scinde::{Context, IntegersModulo, Poly};
    ///
    /// let [f, g] = [[1, 0, 1], [0, 1, 0]].map(|f| Poly::from_integers(IntegersModulo::new(6).unwrap(), f));
    /// assert_eq!(f.extended_gcd_mod(&g, &Context::new())?.map(|part| part.to_string()), ["1", "1", "5*x"]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a remainder leads with a coefficient that has no inverse.
    pub fn extended_gcd_mod(&self, other: &Self, cx: &Context) -> Result<[Self; 3]> {
        self.check_same_ring(other)?;
        Ok(self.ring.bezout(&self.coefficients, &other.coefficients, cx)?.map(|part| self.sibling(part)))
    }
}

//! Integers that stand, by their digits, for elements of a finite field and for polynomials over one.

use scinde::{Context, FiniteField, Integer, Poly, Result};

use crate::domain::Carrier;
use crate::{Domain, Value};

/// The polynomial whose coefficients are the elements that the digits of a number name, in base `q`.
pub(crate) fn polynomial(field: &FiniteField, n: &Integer, variable: &str, cx: &Context) -> Result<Value> {
    let digits = n.digits(&field.order(), cx)?;
    let coefficients = digits.iter().rev().map(|digit| field.to_element(digit)).collect::<Result<Vec<_>>>()?;
    Ok(Value::univariate(Poly::new(field.clone(), coefficients), variable))
}

impl Domain {
    /// The finite field, or the carrier of Z/N.
    pub(crate) fn as_finite(&self) -> Option<&FiniteField> {
        match self.carrier() {
            Carrier::Finite(field) => Some(field),
            Carrier::Rationals | Carrier::Number(_) => None,
        }
    }

    /// What a hexadecimal number stands for under `--hex`, if not for itself: the value that is printed so.
    pub(crate) fn by_digits(&self, n: &Integer, cx: &Context) -> Result<Option<Value>> {
        match self.as_finite() {
            Some(field) if field.degree() > 1 => Ok(Some(Value::element(field, field.to_element(n)?))),
            Some(field) if field.order() == 2.into() => polynomial(field, n, "x", cx).map(Some),
            _ => Ok(None),
        }
    }
}

//! How the polynomials and the fractions over each ring become values, and come back.

use std::borrow::Cow;

use scinde::internal::mpoly::{MPoly, Variables};
use scinde::internal::notation::Notation;
use scinde::{CoefficientField, Context, Error, FiniteField, Fraction, Rationals, Result, Ring};

use super::{Value, ringless};
use crate::domain::{Domain, order};

/// A field that the calculator can work in. Functions written against it serve every domain.
pub trait Scalars: CoefficientField {
    fn wrap(f: MPoly<Self>) -> Value;

    /// The value as a polynomial over this field, if it is one over this field or one that maps into it.
    fn lift<'a>(&self, value: &'a Value) -> Result<Option<Cow<'a, MPoly<Self>>>>;

    /// Wraps a fraction that is not a polynomial.
    fn wrap_fraction(f: Fraction<Self>) -> Value;

    /// As [`Scalars::lift`], for a rational function or a polynomial.
    fn lift_fraction(&self, value: &Value, cx: &Context) -> Result<Option<Fraction<Self>>>;

    /// What the generator of a domain over this ring stands for.
    fn root(domain: &Domain) -> Option<&MPoly<Self>>;

    /// As [`Scalars::lift`], for a constant.
    fn lift_constant(&self, value: &Value) -> Result<Option<Self::Elem>> {
        match value.as_number() {
            Some(n) => self.image(n).map(Some),
            None => Ok(self.lift(value)?.and_then(|f| f.to_constant())),
        }
    }

    fn constant(&self, a: Self::Elem) -> MPoly<Self> {
        MPoly::constant(self, &Variables::default(), a)
    }
}

fn foreign(field: &FiniteField) -> Error {
    Error::domain(format!("this value belongs to another field, of {} elements", order(field)))
}

impl Scalars for Rationals {
    fn wrap_fraction(f: Fraction<Self>) -> Value {
        Value::Fraction(f.into())
    }

    fn lift_fraction(&self, value: &Value, _: &Context) -> Result<Option<Fraction<Self>>> {
        match value {
            Value::Fraction(f) => Ok(Some((**f).clone())),
            Value::FiniteFraction(f) => Err(foreign(f.numerator().ring())),
            _ => Ok(self.lift(value)?.map(|f| f.into_owned().into())),
        }
    }

    fn wrap(f: MPoly<Self>) -> Value {
        f.to_constant().map_or_else(|| Value::Polynomial(f.into()), Value::Literal)
    }

    fn lift<'a>(&self, value: &'a Value) -> Result<Option<Cow<'a, MPoly<Self>>>> {
        match value {
            Value::Literal(n) | Value::Number(n) => Ok(Some(Cow::Owned(self.constant(n.clone())))),
            Value::Polynomial(f) => Ok(Some(Cow::Borrowed(f))),
            Value::FinitePolynomial(f) => Err(foreign(f.ring())),
            Value::Fraction(_) | Value::FiniteFraction(_) | ringless!() => Ok(None),
        }
    }

    fn root(_: &Domain) -> Option<&MPoly<Self>> {
        None
    }
}

impl Scalars for FiniteField {
    fn wrap_fraction(f: Fraction<Self>) -> Value {
        Value::FiniteFraction(f.into())
    }

    fn lift_fraction(&self, value: &Value, cx: &Context) -> Result<Option<Fraction<Self>>> {
        let sides = match value {
            Value::FiniteFraction(f) if f.numerator().ring() == self => return Ok(Some((**f).clone())),
            Value::FiniteFraction(f) => [f.numerator(), f.denominator()].map(|side| Value::from(side.clone())),
            Value::Fraction(f) => [f.numerator(), f.denominator()].map(|side| Value::from(side.clone())),
            _ => return Ok(self.lift(value)?.map(|f| f.into_owned().into())),
        };
        let images = self.lift(&sides[0])?.zip(self.lift(&sides[1])?);
        images.map(|(above, below)| Fraction::new(&above, &below, cx)).transpose()
    }

    fn wrap(f: MPoly<Self>) -> Value {
        Value::FinitePolynomial(f.into())
    }

    fn lift<'a>(&self, value: &'a Value) -> Result<Option<Cow<'a, MPoly<Self>>>> {
        Ok(Some(Cow::Owned(match value {
            Value::Literal(n) | Value::Number(n) => self.constant(self.image(n)?),
            Value::Polynomial(f) => f.map(self, |c| self.image(c))?,
            Value::FinitePolynomial(f) if f.ring() == self => return Ok(Some(Cow::Borrowed(f))),
            Value::FinitePolynomial(f) if f.ring().order() == self.characteristic() => {
                f.map(self, |c| Ok(self.element(f.ring().coordinates(c).swap_remove(0))))?
            }
            Value::FinitePolynomial(f) => return Err(foreign(f.ring())),
            Value::Fraction(_) | Value::FiniteFraction(_) | ringless!() => return Ok(None),
        })))
    }

    fn root(domain: &Domain) -> Option<&MPoly<Self>> {
        match domain {
            Domain::Rationals => None,
            Domain::Finite(named) => named.root.as_ref(),
        }
    }
}

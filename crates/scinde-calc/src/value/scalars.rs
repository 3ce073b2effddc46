//! How the polynomials and the fractions over each ring become values, and come back.

use std::borrow::Cow;

use scinde::internal::mpoly::{MPoly, Variables};
use scinde::internal::notation::{Notation, quoted};
use scinde::{CoefficientField, Context, Error, FiniteField, Fraction, NumberField, Rationals, Result, Ring};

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
    if field.has_zero_divisors() {
        return Error::domain(format!("this value belongs to another ring, Z/{}", field.characteristic().brief()));
    }
    Error::domain(format!("this value belongs to another field, of {} elements", order(field)))
}

/// A polynomial over a number field as one over Q, unless a coefficient is irrational.
fn rational(f: &MPoly<NumberField>) -> Result<MPoly<Rationals>> {
    f.map(&Rationals, |c| {
        let shown = || quoted(&f.ring().display(c).to_string());
        c.to_rational()
            .ok_or_else(|| Error::domain(format!("this needs rational coefficients, and {} is not", shown())))
    })
}

/// The fraction with the images of a numerator and a denominator.
fn quotient<R: Scalars>(ring: &R, sides: [Value; 2], cx: &Context) -> Result<Option<Fraction<R>>> {
    let images = ring.lift(&sides[0])?.zip(ring.lift(&sides[1])?);
    images.map(|(above, below)| Fraction::new(&above, &below, cx)).transpose()
}

fn sides<R: Scalars>(f: &Fraction<R>) -> [Value; 2] {
    [f.numerator(), f.denominator()].map(|side| side.clone().into())
}

impl Scalars for NumberField {
    fn wrap_fraction(f: Fraction<Self>) -> Value {
        Value::NumberFraction(f.into())
    }

    fn lift_fraction(&self, value: &Value, cx: &Context) -> Result<Option<Fraction<Self>>> {
        match value {
            Value::NumberFraction(f) if f.numerator().ring() == self => Ok(Some((**f).clone())),
            Value::NumberFraction(f) => quotient(self, sides(f), cx),
            Value::Fraction(f) => quotient(self, sides(f), cx),
            Value::FiniteFraction(f) => Err(foreign(f.numerator().ring())),
            _ => Ok(self.lift(value)?.map(|f| f.into_owned().into())),
        }
    }

    fn wrap(f: MPoly<Self>) -> Value {
        f.to_constant().and_then(|c| c.to_rational()).map_or_else(|| Value::NumberPolynomial(f.into()), Value::Literal)
    }

    fn lift<'a>(&self, value: &'a Value) -> Result<Option<Cow<'a, MPoly<Self>>>> {
        Ok(Some(Cow::Owned(match value {
            Value::Literal(n) | Value::Number(n) => self.constant(n.clone().into()),
            Value::Polynomial(f) => f.map(self, |c| Ok(c.clone().into()))?,
            Value::NumberPolynomial(f) if f.ring() == self => return Ok(Some(Cow::Borrowed(f))),
            Value::NumberPolynomial(f) => {
                let is_related = f.ring().tower() == f.ring()
                    && (f.ring().is_below(self.tower()) || self.tower().is_below(f.ring()));
                f.map(self, |c| {
                    let image = c.to_rational().map(Into::into).or_else(|| self.lowered(c).filter(|_| is_related));
                    image.ok_or_else(|| Error::domain("this value belongs to another number field"))
                })?
            }
            Value::FinitePolynomial(f) => return Err(foreign(f.ring())),
            Value::Fraction(_) | Value::FiniteFraction(_) | Value::NumberFraction(_) | ringless!() => return Ok(None),
        })))
    }

    fn root(domain: &Domain) -> Option<&MPoly<Self>> {
        match domain {
            Domain::Rationals | Domain::Finite(_) | Domain::Residues(_) | Domain::PAdic(_) => None,
            Domain::Number(named) => named.root.as_ref(),
        }
    }
}

impl Scalars for Rationals {
    fn wrap_fraction(f: Fraction<Self>) -> Value {
        Value::Fraction(f.into())
    }

    fn lift_fraction(&self, value: &Value, cx: &Context) -> Result<Option<Fraction<Self>>> {
        match value {
            Value::NumberFraction(f) => quotient(self, sides(f), cx),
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
            Value::NumberPolynomial(f) => Ok(Some(Cow::Owned(rational(f)?))),
            Value::Fraction(_) | Value::FiniteFraction(_) | Value::NumberFraction(_) | ringless!() => Ok(None),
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
        match value {
            Value::FiniteFraction(f) if f.numerator().ring() == self => Ok(Some((**f).clone())),
            Value::FiniteFraction(f) => quotient(self, sides(f), cx),
            Value::Fraction(f) => quotient(self, sides(f), cx),
            Value::NumberFraction(f) => quotient(self, sides(f), cx),
            _ => Ok(self.lift(value)?.map(|f| f.into_owned().into())),
        }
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
            Value::NumberPolynomial(f) => rational(f)?.map(self, |c| self.image(c))?,
            Value::Fraction(_) | Value::FiniteFraction(_) | Value::NumberFraction(_) | ringless!() => return Ok(None),
        })))
    }

    fn root(domain: &Domain) -> Option<&MPoly<Self>> {
        match domain {
            Domain::Rationals | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => None,
            Domain::Finite(named) => named.root.as_ref(),
        }
    }
}

//! Equality, order and hashes of values over Q and number fields, whichever towers they are written in.

use std::cmp::Ordering;
use std::hash::{DefaultHasher, Hash};

use scinde::{Context, Error, MPoly, NumberField, Rational, Rationals, Result, Ring};

use crate::radicals::Widened;
use crate::{Domain, Scalars, Value};

/// How many powers of an irrational coefficient its hash depends on. With three, square and cube roots differ.
const HASHED_POWERS: usize = 3;

impl Value {
    /// The same polynomial or rational function over Q, if every coefficient is rational.
    pub fn over_rationals(&self, cx: &Context) -> Result<Option<Self>> {
        let is_rational = |f: &MPoly<NumberField>| f.coefficients().iter().all(|c| c.to_rational().is_some());
        Ok(match self {
            Self::NumberPolynomial(f) if !is_rational(f) => None,
            Self::NumberFraction(f) if !is_rational(f.numerator()) || !is_rational(f.denominator()) => None,
            _ => Rationals.lift_fraction(self, cx)?.map(|f| Self::from(f).into_polynomial()),
        })
    }

    /// Whether two polynomials or rational functions of characteristic 0 are one.
    pub fn is_same(&self, other: &Self, cx: &Context) -> Result<bool> {
        match [self.over_rationals(cx)?, other.over_rationals(cx)?] {
            [Some(f), Some(g)] => return Ok(f.has_terms_of(&g)),
            [None, None] if self.has_radicals() && other.has_radicals() => {}
            _ => return Ok(self.has_terms_of(other)),
        }
        // Most numbers that differ are told apart by their boxes, and need no common field.
        if let [Some(a), Some(b)] = [Domain::Rationals.number(self)?, Domain::Rationals.number(other)?] {
            return a.equals(&b, cx);
        } else if self.variables() != other.variables() {
            return Ok(false);
        }
        let widened = Domain::Rationals.widened(&[self, other], false, cx)?;
        Ok(widened.is_some_and(|Widened { values, .. }| values[0].has_terms_of(&values[1])))
    }

    /// As [`Value::hash_terms`], but alike for all values that are [the same](Value::is_same). The mean of a number's
    /// conjugates does not depend on the field in which it is taken.
    pub fn hash_invariants(&self, state: &mut DefaultHasher, cx: &Context) -> Result<()> {
        let sides = match (self.over_rationals(cx)?, self) {
            (None, Self::NumberPolynomial(f)) => vec![&**f],
            (None, Self::NumberFraction(f)) => vec![f.numerator(), f.denominator()],
            (rational, _) => {
                rational.as_ref().unwrap_or(self).hash_terms(state);
                return Ok(());
            }
        };
        let field = sides[0].ring();
        let share = Rational::new(1, field.degree())?;
        for (c, powers) in sides.iter().flat_map(|f| f.terms()) {
            powers.for_each(|power| power.hash(state));
            let mut power = field.one();
            for _ in 0..HASHED_POWERS {
                cx.check()?;
                power = field.mul(&power, c);
                (field.trace(&power, cx)? * &share).hash(state);
            }
        }
        Ok(())
    }

    /// The exact order of two real numbers.
    pub fn compare(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        let number = |value: &Self| {
            Domain::Rationals.number(value)?.ok_or_else(|| Error::domain("only real numbers have a sign and an order"))
        };
        number(self)?.compare(&number(other)?, cx)
    }
}

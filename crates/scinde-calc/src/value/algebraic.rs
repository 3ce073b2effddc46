//! What can be asked of a polynomial or a rational function without knowing its ring.

use std::any::Any;
use std::hash::{DefaultHasher, Hash};

use scinde::internal::mpoly::{MPoly, Variables};
use scinde::{Context, Fraction, Integer, NumberField, Rational, Rationals, Result};

use super::{Data, Form, Scalars, Value, match_algebraic, ringless};
use crate::{Domain, NamedNumberField};

/// The polynomial with these terms. `exponents` has a row for each, in the order of the names.
pub fn sparse<R: Scalars>(
    ring: R,
    names: &[&str],
    exponents: &[u64],
    coefficients: Vec<R::Elem>,
    cx: &Context,
) -> Result<MPoly<R>> {
    let powers = |term: usize| names.iter().copied().zip(exponents[term * names.len()..].iter().copied());
    MPoly::new(ring, coefficients.into_iter().enumerate().map(|(term, c)| (c, powers(term))), cx)
}

/// The rows of exponents that [`sparse`] takes, given the variables that occur.
pub fn exponents<R: Scalars>(f: &MPoly<R>, names: &[&str]) -> Vec<u64> {
    let mut rows = Vec::with_capacity(f.coefficients().len() * names.len());
    for (_, powers) in f.terms() {
        let mut powers = powers.peekable();
        rows.extend(names.iter().map(|&name| powers.next_if(|power| power.0 == name).map_or(0, |power| power.1)));
    }
    rows
}

impl Value {
    /// The same polynomial or rational function, with other names for some variables. They stay distinct.
    pub fn renamed(&self, changes: &[(String, String)], cx: &Context) -> Result<Self> {
        fn rename<R: Scalars>(f: &MPoly<R>, changes: &[(String, String)], cx: &Context) -> Result<MPoly<R>> {
            let new = |name| changes.iter().find(|(from, _)| from == name).map_or(name, |(_, to)| to.as_str());
            let terms = f.terms().map(|(c, powers)| (c.clone(), powers.map(|(name, exponent)| (new(name), exponent))));
            MPoly::new(f.ring().clone(), terms, cx)
        }
        fn quotient<R: Scalars>(f: &Fraction<R>, changes: &[(String, String)], cx: &Context) -> Result<Value> {
            Fraction::new(&rename(f.numerator(), changes, cx)?, &rename(f.denominator(), changes, cx)?, cx)
                .map(Value::from)
        }
        match_algebraic!(
            self,
            |f| rename(f, changes, cx).map(|f| Self::from(f).into_polynomial()),
            |f| quotient(f, changes, cx),
            Ok(self.clone())
        )
    }

    /// The names of the variables that occur, in their order.
    pub fn variables(&self) -> Variables {
        Variables::new(match_algebraic!(self, |f| f.occurring_variables(), Vec::new()))
    }

    /// The name of the variable that it is.
    pub(crate) fn as_variable(&self, domain: &Domain) -> Option<String> {
        let is_short = self.bytes() < 4096 && !self.variables().is_empty();
        let text = is_short.then(|| self.to_text(domain.style(false)))?;
        self.variables().iter().any(|name| **name == *text).then_some(text)
    }

    /// A number as a constant polynomial over Q, which `factor` does not split into primes.
    pub fn into_polynomial(self) -> Self {
        match self {
            Self::Literal(n) | Self::Number(n) => Self::Polynomial(Rationals.constant(n).into()),
            other => other,
        }
    }

    /// The inverse of [`Value::into_polynomial`].
    pub fn rational_constant(&self) -> Option<Rational> {
        if let Self::Polynomial(f) = self { f.to_constant() } else { None }
    }

    /// The number that a polynomial equals: a constant of Q, or the residue of one that lies in a prime field.
    pub fn equal_number(&self) -> Option<Rational> {
        match self {
            Self::Polynomial(f) => f.to_constant(),
            Self::FinitePolynomial(f) => {
                let mut coordinates = f.ring().coordinates(&f.to_constant()?);
                coordinates[1..].iter().all(Integer::is_zero).then(|| coordinates.swap_remove(0).into())
            }
            Self::NumberPolynomial(f) => f.to_constant()?.to_rational(),
            Self::Fraction(_) | Self::FiniteFraction(_) | Self::NumberFraction(_) => None,
            Self::Literal(_) | Self::Number(_) | ringless!() => None,
        }
    }

    /// Whether they are one polynomial or one rational function, over one ring.
    pub fn has_terms_of(&self, other: &Self) -> bool {
        let other: &dyn Any = match_algebraic!(other, |g| g, return false);
        match_algebraic!(self, |f| other.downcast_ref() == Some(f), false)
    }

    pub fn hash_terms(&self, state: &mut DefaultHasher) {
        fn hash<R: Scalars<Elem: Hash>>(sides: &[&MPoly<R>], state: &mut DefaultHasher) {
            for (coefficient, powers) in sides.iter().flat_map(|f| f.terms()) {
                coefficient.hash(state);
                powers.for_each(|power| power.hash(state));
            }
        }
        match_algebraic!(self, |f| hash(&[f], state), |f| hash(&[f.numerator(), f.denominator()], state), ())
    }

    /// A polynomial's terms, each as its exponents and its coefficient.
    pub fn terms(&self, domain: &Domain) -> Data {
        fn terms<R: Scalars>(f: &MPoly<R>, form: Form<'_>) -> Data {
            let names = f.occurring_variables();
            let rows = exponents(f, &names);
            let term = |(index, coefficient): (usize, _)| {
                let row = rows[index * names.len()..][..names.len()].iter();
                let exponents = Data::Tuple(row.map(|&exponent| Data::Number(exponent.into())).collect());
                Data::Tuple(vec![exponents, form.element(f.ring(), coefficient)])
            };
            f.coefficients().iter().enumerate().map(term).collect()
        }
        match_algebraic!(self, |f| terms(f, Form::Objects(domain)), |_| Data::Nothing, Data::Nothing)
    }

    /// The domain of its coefficients or of its symbols. If that is the `known` one, it keeps its generator's name.
    pub fn domain(&self, known: &Domain) -> Domain {
        let number = |field: &NumberField| match known {
            Domain::Number(named) if named.field == *field => known.clone(),
            Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => {
                NamedNumberField::from(field.clone()).into()
            }
        };
        let field = match self {
            Self::NumberPolynomial(f) => return number(f.ring()),
            Self::NumberFraction(f) => return number(f.numerator().ring()),
            Self::FinitePolynomial(f) => f.ring(),
            Self::FiniteFraction(f) => f.numerator().ring(),
            Self::Code(built) => built.code.field(),
            Self::Literal(_) | Self::Number(_) | Self::Polynomial(_) | Self::Fraction(_) => return Domain::Rationals,
            Self::List(_) | Self::Boolean(_) | Self::Answer(_) => return Domain::Rationals,
        };
        if known.is(field) { known.clone() } else { field.clone().into() }
    }
}

//! Bringing values into a domain, and arithmetic on those that come from a program and not from a text.

use std::borrow::Cow;

use scinde::internal::mpoly::{MPoly, balanced};
use scinde::internal::notation::{Notation, Operand, Operation};
use scinde::{Algebraic, Context, Error, Fraction, Result};

use crate::domain::{Carrier, with_ring};
use crate::radicals::Widened;
use crate::{Domain, Scalars, Value};

impl Domain {
    /// The value as it is shown: written numbers become elements of the field.
    pub(crate) fn embed(&self, value: Value) -> Result<Value> {
        match self.carrier() {
            Carrier::Rationals | Carrier::Number(_) => Ok(value),
            Carrier::Finite(ring) => value.map_leaves(&|leaf| match leaf {
                Value::Literal(n) => Ok(Value::element(ring, ring.image(&n)?)),
                other => Ok(other),
            }),
        }
    }

    /// A value from another field, in which the generator's name may have been that of a variable.
    pub(crate) fn adopt(&self, value: Value, cx: &Context) -> Result<Value> {
        value.map_leaves(&|leaf| with_ring!(self, |ring| adopt(ring, self, leaf, cx)))
    }

    /// The value as a polynomial or a rational function over this very field.
    pub fn algebraic(&self, value: &Value, cx: &Context) -> Result<Value> {
        if let Some(Widened { domain, values }) = self.widened(&[value], true, cx)? {
            return domain.algebraic(&values[0], cx);
        }
        with_ring!(self, |ring| match ring.lift(value)? {
            Some(f) => Ok(f.into_owned().into()),
            None => ring.lift_fraction(value, cx)?.map(Value::from).ok_or_else(|| not_algebraic(value)),
        })
    }

    /// As [`Domain::algebraic`], but a polynomial over Q that is already in the domain is kept, even a constant one.
    pub fn polynomial(&self, value: Value, cx: &Context) -> Result<Value> {
        match self {
            Self::Rationals if matches!(value, Value::Polynomial(_)) => Ok(value),
            Self::Rationals | Self::Finite(_) | Self::Number(_) | Self::Residues(_) | Self::PAdic(_) => {
                self.algebraic(&value, cx)
            }
        }
    }

    /// Arithmetic on numbers, polynomials and rational functions.
    pub fn operate(&self, operation: Operation<'_>, operands: &[&Value], cx: &Context) -> Result<Value> {
        if let (Operation::Power, [base, Value::Literal(n) | Value::Number(n)]) = (operation, operands)
            && !n.is_integer()
            && let Some(base) = self.number(base)?
        {
            return base.pow(n, cx).map(Value::from);
        }
        match self.widened(operands, false, cx)? {
            Some(Widened { domain, values }) => domain.operate(operation, &Vec::from_iter(&values), cx)?.pruned(cx),
            None => with_ring!(self, |ring| operate(ring, operation, operands, cx)),
        }
    }

    /// The complex number that a value is, if it is one.
    pub fn number(&self, value: &Value) -> Result<Option<Algebraic>> {
        match (self, value) {
            (Self::Finite(_) | Self::Residues(_) | Self::PAdic(_), _) => Ok(None),
            (_, Value::NumberPolynomial(f)) => f.to_constant().map(|c| Algebraic::new(f.ring(), &c)).transpose(),
            (Self::Rationals | Self::Number(_), _) => {
                Ok(value.as_number().cloned().or(value.rational_constant()).map(Into::into))
            }
        }
    }
}

fn adopt<R: Scalars>(ring: &R, domain: &Domain, leaf: Value, cx: &Context) -> Result<Value> {
    let generator = domain.generator().zip(R::root(domain));
    if leaf.has_radicals() {
        return Ok(leaf);
    }
    if leaf.is_fraction()
        && let Some(f) = ring.lift_fraction(&leaf, cx)?
    {
        let Some((name, root)) = generator else { return Ok(f.into()) };
        return f.substitute(name, &root.clone().into(), cx).map(Value::from);
    }
    let Some((name, root)) = generator else { return Ok(leaf) };
    match ring.lift(&leaf) {
        Ok(Some(f)) if f.variables().position(name).is_some() => f.substitute(name, root, cx).map(Value::from),
        _ => Ok(leaf),
    }
}

fn not_algebraic(value: &Value) -> Error {
    value.unexpected("expected a number, a polynomial or a rational function")
}

pub(crate) fn operate<R: Scalars>(
    ring: &R,
    operation: Operation<'_>,
    operands: &[&Value],
    cx: &Context,
) -> Result<Value> {
    let exponent = match (operation, operands) {
        (Operation::Power, [_, Value::Literal(n) | Value::Number(n)]) if n.is_integer() => Some(n.numerator()),
        (Operation::Power, [_, Value::NumberPolynomial(_)]) => {
            return Err(Error::domain("an exponent must be rational"));
        }
        (Operation::Power, _) => return Err(Error::domain("an exponent must be an integer")),
        _ => None,
    };
    let operands = &operands[..operands.len() - usize::from(exponent.is_some())];
    let polynomials = operands.iter().map(|value| ring.lift(value)).collect::<Result<Option<Vec<_>>>>()?;
    match (operation, polynomials, exponent) {
        (Operation::Sum, Some(all), _) => {
            MPoly::sum(ring, &Vec::from_iter(all.into_iter().map(|f| f.into_owned())), cx).map(Value::from)
        }
        (Operation::Product, Some(all), _) => {
            let product = balanced(all, |f, g| f.mul(&g, cx).map(Cow::Owned))?;
            Ok(product.map_or_else(|| ring.constant(ring.one()), |f| f.into_owned()).into())
        }
        (Operation::Negate, Some(mut all), _) => Ok(all.swap_remove(0).into_owned().negated().into()),
        (_, Some(all), Some(exponent)) if !exponent.is_negative() => all[0].pow(exponent, cx).map(Value::from),
        _ => {
            let lift = |value: &&Value| ring.lift_fraction(value, cx)?.ok_or_else(|| not_algebraic(value));
            let all = operands.iter().map(lift).collect::<Result<Vec<_>>>()?;
            let operands =
                all.into_iter().map(Operand::Other).chain(exponent.map(|n| Operand::Number(n.clone().into())));
            Fraction::operate(ring, operation, operands.map(|operand| (operand, 0..0)).collect(), cx).map(Value::from)
        }
    }
}

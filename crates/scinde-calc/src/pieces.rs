//! Products of powers that are left unexpanded, on their way to `factor`.

use std::fmt::{self, Write};
use std::sync::Arc;

use scinde::internal::notation::{Expressions, Operation, Style};
use scinde::{Context, Result};

use crate::domain::with_ring;
use crate::value::Piece;
use crate::{Answer, Data, Domain, Form, Function, Scalars, Value};

/// The one function that takes such a product.
const FACTOR: &str = "factor";

/// Each operation copies its operands' pieces, so one with more is multiplied out, or a long chain would be quadratic.
const MOST_COPIED: usize = 1024;

/// Whether an operand of this function may stay unexpanded. A worked solution starts from the expanded polynomial.
pub(crate) fn are_wanted(function: Option<&Function>, cx: &Context) -> bool {
    function.is_some_and(|function| function.name() == FACTOR) && !cx.is_observed()
}

/// Marks what may stay unexpanded in a text, whose statements are this function's operands if there is one.
pub(crate) fn keep(parsed: &mut Expressions<'_>, function: Option<&Function>, cx: &Context) {
    // The pieces' radicals choose the field, even if the product has none.
    if !cx.is_observed() || parsed.has_radicals() {
        parsed.keep_pieces(FACTOR, function.is_some_and(|function| function.name() == FACTOR));
    }
}

/// No base is 0, no exponent is 0, and some base has a variable.
#[derive(Debug)]
struct Unexpanded {
    domain: Domain,
    pieces: Vec<Piece>,
    bytes: usize,
}

/// The result of the operation, unexpanded. Where there is none, plain arithmetic gives the value or the error.
pub(crate) fn join(domain: &Domain, operation: Operation<'_>, mut operands: Vec<Value>) -> Option<Value> {
    let exponent = match operation {
        Operation::Power => i64::try_from(operands.pop()?.as_integer()?).ok().filter(is_exponent)?,
        Operation::Negate | Operation::Product | Operation::Quotient => 1,
        _ => return None,
    };
    let has_variable = |value: &Value| value.pieces().is_some() || !value.variables().is_empty();
    if !operands.iter().any(has_variable) {
        return None;
    }
    operands.extend((operation == Operation::Negate).then(|| Value::Literal((-1).into())));
    let bytes = operands.iter().map(Value::bytes).sum();
    let mut pieces = Vec::new();
    for (index, operand) in operands.into_iter().enumerate() {
        let exponent = if operation == Operation::Quotient && index == 1 { -1 } else { exponent };
        match operand.pieces() {
            Some(inner) if inner.len() > MOST_COPIED => return None,
            Some(inner) => {
                for (base, own) in inner {
                    pieces.push((Arc::clone(base), own.checked_mul(exponent).filter(is_exponent)?));
                }
            }
            None if operand.has_radicals()
                && !matches!(operand, Value::List(_))
                && operand.equal_number().is_none() =>
            {
                pieces.push((Arc::new(operand), exponent));
            }
            None if with_ring!(domain, |ring| is_base(ring, &operand)) => pieces.push((Arc::new(operand), exponent)),
            None => return None,
        }
    }
    // Two signs cancel, so that a run of them takes no room.
    let is_sign = |(base, _): &Piece| base.as_integer().is_some_and(|n| *n == (-1).into());
    if matches!(&pieces[..], [.., first @ (_, 1), second @ (_, 1)] if is_sign(first) && is_sign(second)) {
        pieces.truncate(pieces.len() - 2);
    }
    Some(Value::answer(Unexpanded { domain: domain.clone(), pieces, bytes }))
}

/// Its negative must fit too.
fn is_exponent(exponent: &i64) -> bool {
    !matches!(*exponent, 0 | i64::MIN)
}

fn is_base<R: Scalars>(ring: &R, value: &Value) -> bool {
    value.is_fraction() || ring.lift(value).is_ok_and(|f| f.is_some_and(|f| !f.is_zero()))
}

/// The product of the powers, multiplied out.
pub(crate) fn expand(pieces: &[Piece], operate: &dyn Fn(Operation<'_>, &[&Value]) -> Result<Value>) -> Result<Value> {
    let mut sides = [Vec::new(), Vec::new()];
    for (base, exponent) in pieces {
        let size = Value::Number(exponent.unsigned_abs().into());
        sides[usize::from(*exponent < 0)].push(operate(Operation::Power, &[base, &size])?);
    }
    let product = |side: &[Value]| operate(Operation::Product, &Vec::from_iter(side));
    let above = product(&sides[0])?;
    if sides[1].is_empty() { Ok(above) } else { operate(Operation::Quotient, &[&above, &product(&sides[1])?]) }
}

impl Answer for Unexpanded {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        for (index, (base, exponent)) in self.pieces.iter().enumerate() {
            write!(out, "{}({})^({exponent})", if index == 0 { "" } else { "*" }, base.to_text(style))?;
        }
        Ok(())
    }

    fn describe(&self, _: Form<'_>) -> Data {
        Data::Nothing
    }

    fn value(&self, cx: &Context) -> Result<Value> {
        expand(&self.pieces, &|operation, operands| self.domain.operate(operation, operands, cx))
    }

    fn bytes(&self) -> usize {
        self.bytes
    }

    fn pieces(&self) -> Option<&[Piece]> {
        Some(&self.pieces)
    }

    fn with_pieces(&self, pieces: Vec<Piece>) -> Option<Value> {
        Some(Value::answer(Self { domain: self.domain.clone(), pieces, bytes: self.bytes }))
    }
}

//! `factor` of a rational function, or of a product that was left unexpanded.

use std::fmt::{self, Write};
use std::sync::Arc;

use scinde::internal::factor_powers;
use scinde::internal::notation::Style;
use scinde::{Context, ErrorKind, FractionFactorization, Result};

use super::factoring::{factor_polynomial, product};
use crate::arithmetic::operate;
use crate::pieces::expand;
use crate::{Answer, Call, Claim, Data, Form, Scalars, Value};

pub(super) fn factor<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let argument = call.argument(0);
    if argument.value.pieces().is_none() && !argument.value.is_fraction() {
        return factor_polynomial(ring, call);
    }
    let on = |value: Value| factor(ring, &Call { arguments: &[(value, call.arguments[0].1.clone())], ..*call });
    match piece_by_piece(ring, call) {
        Ok(found) if found.factors().is_empty() => on(Value::element(ring, found.unit().clone())),
        Ok(found) => Ok(Value::answer(found)),
        Err(error) if argument.value.is_fraction() || call.cx.check().is_err() => Err(error),
        // A method or a limit that refuses a piece may yet accept the product, in which much can cancel.
        Err(error) => match argument.value.expanded(call.cx) {
            Err(other) if other.kind() == ErrorKind::Limit => Err(argument.locate(error)),
            expanded => on(expanded?.into_owned()),
        },
    }
}

fn piece_by_piece<R: Scalars>(ring: &R, call: &Call) -> Result<FractionFactorization<R>> {
    let argument = call.argument(0);
    let mut powers = Vec::new();
    let mut include = |base: &Value, exponent: i64| {
        let f = ring.lift_fraction(base, call.cx)?.ok_or_else(|| argument.expected("a polynomial"))?;
        powers.push((f.numerator().clone(), exponent));
        powers.extend((!f.is_polynomial()).then(|| (f.denominator().clone(), -exponent)));
        Result::Ok(())
    };
    match argument.value.pieces() {
        Some(pieces) => pieces.iter().try_for_each(|(base, exponent)| include(base, *exponent))?,
        None => include(argument.value, 1)?,
    }
    factor_powers(ring, powers, call.method()?, &call.cx.quiet())
}

impl<R: Scalars> Answer for FractionFactorization<R> {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write!(out, "{}", self.display().style(style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let power = |(f, count): &(_, i64)| {
            let count = if form.is_json() { Data::Json((*count).into()) } else { Data::Number((*count).into()) };
            form.row().field("factor", form.polynomial(f)).field("multiplicity", count)
        };
        product(form, form.element(self.ring(), self.unit()), self.factors().iter().map(power).collect())
    }

    fn value(&self, cx: &Context) -> Result<Value> {
        let unit = self.ring().constant(self.unit().clone());
        let powers = self.factors().iter().cloned().chain([(unit, 1)]);
        let pieces = Vec::from_iter(powers.map(|(f, count)| (Arc::new(Value::from(f)), count)));
        expand(&pieces, &|operation, operands| operate(self.ring(), operation, operands, cx))
    }

    fn bytes(&self) -> usize {
        self.factors().iter().map(|(factor, _)| factor.bytes()).sum()
    }

    /// Only a polynomial has a certificate.
    fn claim(&self) -> Option<Claim<'_>> {
        let factors = self.factors().iter().map(|(f, count)| Some((f.clone().into(), usize::try_from(*count).ok()?)));
        factors.collect::<Option<_>>().map(Claim::Factors)
    }
}

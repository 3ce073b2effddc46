//! The parts of a polynomial, and its values.

use scinde::{Context, Fraction, Integer, MPoly, Poly, Result};

use super::elements;
use super::parameters::polynomials as letters;
use crate::call::{in_any_field, in_any_ring};
use crate::{Area, Call, Function, Scalars, Value, Yields};

pub(super) const AREA: Area = Area {
    title: "Polynomials",
    functions: &[
        Function::new(
            "degree(f, [x])",
            "The degree in the variable x, or else the total degree. That of 0 is -1.",
            ("degree(x^10 + 3*x)", "10"),
            in_any_ring!(degree),
        )
        .example_under("--mod 7"),
        Function::new(
            "coefficients(f, [x])",
            "The coefficients of the powers of x, from the constant term up.",
            ("coefficients(x^3 - 2*x + 5)", "[5, -2, 0, 1]"),
            in_any_ring!(coefficients),
        )
        .with_letters(letters::coefficients),
        Function::new(
            "content(f, [x])",
            "Over Q, the positive number that leaves coprime integer coefficients; else the leading coefficient. \
             With x, it includes the gcd of the coefficients in x.",
            ("content(6*x^2 - 9/2)", "3/2"),
            in_any_field!(content),
        ),
        Function::new(
            "primitive_part(f, [x])",
            "The quotient of f by its content.",
            ("primitive_part(6*x^2 - 9/2)", "4*x^2 - 3"),
            in_any_field!(primitive_part),
        )
        .yielding(Yields::Polynomials),
        Function::new(
            "derivative(f, [x])",
            "The derivative with respect to x.",
            ("derivative(x^3*y + x*y^2, y)", "x^3 + 2*x*y"),
            in_any_ring!(derivative),
        )
        .yielding(Yields::Polynomials),
        Function::new(
            "evaluate(f, point, [x])",
            "The value of f when x is the point, which may be a polynomial or a list of points.",
            ("evaluate(x^2 + 1, [1/2, t - 1])", "[5/4, t^2 - 2*t + 2]"),
            in_any_ring!(evaluate),
        ),
        Function::new(
            "shift(f, offset, [x])",
            "Taylor's shift: f with x + offset in place of x.",
            ("shift(x^3, -1)", "x^3 - 3*x^2 + 3*x - 1"),
            in_any_ring!(shift),
        )
        .yielding(Yields::Polynomials),
        Function::new(
            "compose(f, g, [x])",
            "The composition: f with g in place of x.",
            ("compose(x^2 + 1, x^3 - x)", "x^6 - 2*x^4 + x^2 + 1"),
            in_any_ring!(compose),
        )
        .yielding(Yields::Polynomials),
    ],
};

fn degree<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let f = call.argument(0).polynomial(ring)?;
    let degree = match call.optional(1) {
        Some(x) => f.coefficients_in(&x.variable()?).first().map(|&(degree, _)| degree.into()),
        None => f.total_degree(),
    };
    Ok(degree.map_or(Integer::from(-1), Integer::from).into())
}

fn coefficients<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let f = call.argument(0).polynomial(ring)?;
    let parts = f.coefficients_in(&call.variable_among(&f.occurring_variables(), 1)?);
    let len = parts.first().map_or(0, |&(degree, _)| u128::from(degree) + 1);
    call.check_entries(len)?;
    let mut list = vec![Value::element(ring, ring.zero()); len as usize];
    parts.into_iter().for_each(|(power, part)| list[power as usize] = part.into());
    Ok(Value::List(list))
}

fn derivative<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let f = call.argument(0).fraction(ring)?;
    let x = call.variable_among(&f.occurring_variables(), 1)?;
    Ok(if f.is_polynomial() { f.numerator().derivative(&x).into() } else { f.derivative(&x, call.cx)?.into() })
}

fn evaluate<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let f = call.argument(0).fraction(ring)?;
    let (x, points) = (call.variable_among(&f.occurring_variables(), 2)?, call.argument(1));
    let at = |point: crate::Argument| substitute(&f, &x, &point.fraction(ring)?, call.cx).map_err(|e| point.locate(e));
    if !matches!(points.value, Value::List(_)) {
        return at(points);
    }
    let dense = dense(f.numerator(), call.cx).filter(|&(_, name)| name == x && f.is_polynomial());
    match dense.zip(points.list(&|point| point.element(ring)).ok()) {
        Some(((f, _), points)) => Ok(elements(ring, f.evaluate_many(&points, call.cx)?)),
        None => points.list(&at).map(Value::List),
    }
}

fn shift<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let (f, offset) = (call.argument(0).polynomial(ring)?, call.argument(1).polynomial(ring)?);
    let x = call.variable_among(&f.occurring_variables(), 2)?;
    let summands = [MPoly::from_poly(Poly::from_integers(ring.clone(), [0, 1]), &x), offset.into_owned()];
    substitute(&f.into_owned().into(), &x, &MPoly::sum(ring, &summands, call.cx)?.into(), call.cx)
}

fn compose<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let (f, g) = (call.argument(0).fraction(ring)?, call.argument(1).fraction(ring)?);
    substitute(&f, &call.variable_among(&f.occurring_variables(), 2)?, &g, call.cx)
}

fn substitute<R: Scalars>(f: &Fraction<R>, x: &str, value: &Fraction<R>, cx: &Context) -> Result<Value> {
    if !f.is_polynomial() || !value.is_polynomial() {
        return f.substitute(x, value, cx).map(Value::from);
    }
    let (f, value) = (f.numerator(), value.numerator());
    match dense(value, cx).and_then(|value| Some((dense(f, cx).filter(|&(_, name)| name == x)?.0, value))) {
        Some((f, (g, name))) => Ok(Value::univariate(f.compose(&g, cx)?, name)),
        None => f.substitute(x, value, cx).map(Value::from),
    }
}

/// The dense form and the variable, if there is only one and few terms are missing.
fn dense<'a, R: Scalars>(f: &'a MPoly<R>, cx: &Context) -> Option<(Poly<R>, &'a str)> {
    let [name] = f.occurring_variables()[..] else { return None };
    (f.total_degree()? < 4 * f.coefficients().len() as u128).then(|| Some((f.to_poly(cx).ok()?, name)))?
}

/// The content of all the terms, in any number of variables.
fn content_of<R: Scalars>(f: &MPoly<R>, call: &Call) -> Result<MPoly<R>> {
    call.optional(1).map_or_else(|| Ok(f.ring().constant(f.content())), |x| f.content_in(&x.variable()?, call.cx))
}

fn content<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    content_of(&*call.argument(0).polynomial(ring)?, call).map(Value::from)
}

fn primitive_part<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let f = call.argument(0).polynomial(ring)?;
    let part = if f.is_zero() { None } else { f.exact_quotient(&content_of(&f, call)?, call.cx)? };
    Ok(part.unwrap_or_else(|| f.into_owned()).into())
}

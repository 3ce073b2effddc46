//! The parts of a polynomial, and its values.

use scinde::{Integer, Result};

use crate::table::in_any_field;
use crate::{Area, Call, Function, Scalars, Value};

pub(super) const AREA: Area = Area {
    title: "Polynomials",
    functions: &[
        Function::new(
            "degree(f, [x])",
            "The degree in the variable x, or else the total degree. That of 0 is -1.",
            ("degree(x^10 + 3*x)", "10"),
            in_any_field!(degree),
        )
        .example_under("--mod 7"),
        Function::new(
            "coefficients(f, [x])",
            "The coefficients of the powers of x, from the constant term up.",
            ("coefficients(x^3 - 2*x + 5)", "[5, -2, 0, 1]"),
            in_any_field!(coefficients),
        ),
        Function::new(
            "derivative(f, [x])",
            "The derivative with respect to x.",
            ("derivative(x^3*y + x*y^2, y)", "x^3 + 2*x*y"),
            in_any_field!(derivative),
        ),
        Function::new(
            "evaluate(f, point, [x])",
            "The value of f when x is the point, which may be a polynomial or a list of points.",
            ("evaluate(x^2 + 1, [1/2, t - 1])", "[5/4, t^2 - 2*t + 2]"),
            in_any_field!(evaluate),
        ),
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
    let parts = f.coefficients_in(&call.variable_of(&f, 1)?);
    let len = parts.first().map_or(0, |&(degree, _)| u128::from(degree) + 1);
    call.cx.limits().check_expansion_bytes(len * size_of::<Value>() as u128)?;
    let mut list = vec![Value::element(ring, ring.zero()); len as usize];
    parts.into_iter().for_each(|(power, part)| list[power as usize] = part.into());
    Ok(Value::List(list))
}

fn derivative<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let f = call.argument(0).polynomial(ring)?;
    Ok(f.derivative(&call.variable_of(&f, 1)?).into())
}

fn evaluate<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let f = call.argument(0).polynomial(ring)?;
    let (x, points) = (call.variable_of(&f, 2)?, call.argument(1));
    let at = |point: crate::Argument| f.substitute(&x, &*point.polynomial(ring)?, call.cx).map(Value::from);
    if matches!(points.value, Value::List(_)) { points.list(at).map(Value::List) } else { at(points) }
}

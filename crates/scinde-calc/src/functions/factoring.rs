//! Factorisations.

use scinde::Result;

use crate::answer::Factored;
use crate::table::in_any_field;
use crate::{Area, Call, Function, Scalars, Value};

pub(super) const AREA: Area = Area {
    title: "Factoring",
    functions: &[Function::new(
        "factor(f)",
        "Factors a polynomial in one variable into irreducible ones.",
        ("factor(2*x^4 - 2)", "2*(x - 1)*(x + 1)*(x^2 + 1)"),
        in_any_field!(factor),
    )
    .command(&[])],
};

fn factor<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let (f, variable) = call.argument(0).univariate(ring)?;
    if f.degree() == Some(0) && ring.characteristic().is_zero() {
        call.note("a number is a unit among polynomials over Q, so it is not split into primes");
    }
    Ok(Value::answer(Factored { product: f.factor_with(call.cx)?, variable }))
}

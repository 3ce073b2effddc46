//! Factorisations.

use std::fmt::{self, Write};

use scinde::notation::Style;
use scinde::{Context, Irreducibility, Result, SquarefreeMethod};
use serde_json::json;

use crate::answer::{Factored, words};
use crate::table::in_any_field;
use crate::{Answer, Area, Call, Function, Json, Scalars, Setting, Value};

pub(super) const AREA: Area = Area {
    title: "Factoring",
    functions: &[
        Function::new(
            "factor(f)",
            "Factors a polynomial in one variable into irreducible ones.",
            ("factor(2*x^4 - 2)", "2*(x - 1)*(x + 1)*(x^2 + 1)"),
            in_any_field!(factor),
        )
        .command(&[Setting {
            name: "method",
            value: Some("NAME"),
            help: "Over Q: kronecker, big-prime, zassenhaus, lll or van-hoeij. \
               Over a finite field: berlekamp, cantor-zassenhaus, mceliece or kaltofen-shoup",
        }]),
        Function::new(
            "squarefree(f)",
            "Groups the factors of a polynomial by their multiplicity, without separating them.",
            ("squarefree(x^5 - 2*x^3 + x)", "x*(x^2 - 1)^2"),
            in_any_field!(squarefree),
        )
        .command(&[Setting { name: "method", value: Some("NAME"), help: "yun, musser or tobey-horowitz" }]),
        Function::new(
            "irreducible(f)",
            "Decides whether a polynomial is irreducible, and gives the reason or a factor.",
            ("irreducible(x^3 + 8)", "false: it has the factor x + 2"),
            in_any_field!(irreducible),
        )
        .command(&[]),
    ],
};

fn factor<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let (f, variable) = call.argument(0).univariate(ring)?;
    if f.degree() == Some(0) && ring.characteristic().is_zero() {
        call.note("a number is a unit among polynomials over Q, so it is not split into primes");
    }
    let product = match call.setting("method") {
        Some(name) => f.factor_by(name.parse()?, call.cx)?,
        None => f.factor_with(call.cx)?,
    };
    Ok(Value::answer(Factored { product, variable }))
}

fn squarefree<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let (f, variable) = call.argument(0).univariate(ring)?;
    let method = call.setting("method").map_or(Ok(SquarefreeMethod::Yun), str::parse)?;
    Ok(Value::answer(Factored { product: f.squarefree_by(method, call.cx)?, variable }))
}

fn irreducible<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let (f, variable) = call.argument(0).univariate(ring)?;
    Ok(Value::answer(match f.irreducibility_with(call.cx)? {
        Irreducibility::Irreducible(reason) => Verdict::Irreducible(reason.to_string()),
        Irreducibility::Reducible(factor) => Verdict::Factor(Value::univariate(factor, &variable)),
        Irreducibility::Constant => Verdict::Constant,
    }))
}

/// The outcome of an irreducibility test. In an expression it is a truth value.
#[derive(Debug)]
enum Verdict {
    Irreducible(String),
    Factor(Value),
    Constant,
}

const CONSTANT: &str = "it is a constant";

impl Answer for Verdict {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        match self {
            Self::Irreducible(reason) => words(out, style, format_args!("true: {reason}")),
            Self::Factor(factor) => {
                words(out, style, "false: it has the factor ").and_then(|()| factor.write(out, style))
            }
            Self::Constant => words(out, style, format_args!("false: {CONSTANT}")),
        }
    }

    fn json(&self, style: Style<'_>) -> Json {
        match self {
            Self::Irreducible(reason) => json!({ "irreducible": true, "reason": reason }),
            Self::Factor(factor) => json!({ "irreducible": false, "factor": factor.to_text(style) }),
            Self::Constant => json!({ "irreducible": false, "reason": CONSTANT }),
        }
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(matches!(self, Self::Irreducible(_)).into())
    }

    fn bytes(&self) -> usize {
        if let Self::Factor(factor) = self { factor.bytes() } else { size_of::<Self>() }
    }
}

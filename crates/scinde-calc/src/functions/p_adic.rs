//! Factors and roots over the p-adic numbers, of polynomials with rational coefficients.

use std::fmt::{self, Write};

use scinde::internal::notation::Style;
use scinde::{Context, Error, Factorization, Integer, Poly, Rational, Rationals, Result};

use super::factoring::{Verdict, power};
use super::roots::{digits, write_roots};
use crate::value::{list, words};
use crate::{Answer, Call, Data, Form, Record, Value};

/// What the numbers of an answer are cut to.
#[derive(Debug)]
struct Precision {
    prime: Integer,
    digits: usize,
}

impl Precision {
    /// The precision that a call asks for, if it has no option for another field.
    fn new(prime: &Integer, call: &Call) -> Result<Self> {
        match call.settings.iter().find(|(name, _)| !["digits", "certificate"].contains(name)) {
            Some((option, _)) => Err(Error::domain(format!("--{option} does not apply over the p-adic numbers"))),
            None => Ok(Self { prime: prime.clone(), digits: digits(call, 1)? }),
        }
    }

    fn modulus(&self, style: Style<'_>) -> String {
        let Self { prime, digits } = self;
        if style.latex { format!("{prime}^{{{digits}}}") } else { format!("{prime}^{digits}") }
    }

    fn fields(&self, record: Record) -> Data {
        record.field("prime", self.prime.clone()).field("digits", Integer::from(self.digits)).into()
    }

    /// About the memory that so many numbers take.
    fn bytes(&self, count: usize) -> usize {
        count * (size_of::<Rational>() + self.prime.bits() * self.digits / 8)
    }
}

fn inexact() -> Error {
    Error::domain("p-adic digits cannot be used in an expression, which is exact")
}

fn polynomial(call: &Call) -> Result<(Poly<Rationals>, String)> {
    let (value, span) = &call.arguments[0];
    let expanded = value.expanded(call.cx)?;
    let mut argument = call.argument(0);
    argument.value = &expanded;
    argument.univariate(&Rationals).map_err(|error| error.at(span.clone()))
}

fn factored(prime: &Integer, call: &Call) -> Result<Factored> {
    let precision = Precision::new(prime, call)?;
    let (f, variable) = polynomial(call)?;
    Ok(Factored { product: f.p_adic_factors(prime, precision.digits, call.cx)?, variable, precision })
}

pub(super) fn factor(prime: &Integer, call: &Call) -> Result<Value> {
    factored(prime, call).map(Value::answer)
}

pub(super) fn irreducible(prime: &Integer, call: &Call) -> Result<Value> {
    let Factored { product, variable, precision } = factored(prime, call)?;
    Ok(Value::answer(match product.factors() {
        [] => Verdict::Constant,
        [(_, 1)] => Verdict::Irreducible("its Newton polygons leave one factor".to_owned()),
        [(factor, _), ..] => {
            call.note(format!("the factor is given modulo {}", precision.modulus(call.domain.style(false))));
            Verdict::Factor(Value::univariate(factor.clone(), &variable))
        }
    }))
}

pub(super) fn roots(prime: &Integer, call: &Call) -> Result<Value> {
    let precision = Precision::new(prime, call)?;
    Ok(Value::answer(Roots { roots: polynomial(call)?.0.p_adic_roots(prime, precision.digits, call.cx)?, precision }))
}

#[derive(Debug)]
struct Factored {
    product: Factorization<Rationals>,
    variable: String,
    precision: Precision,
}

impl Answer for Factored {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write!(out, "{}", self.product.display().variable(&self.variable).style(style))?;
        if self.product.factors().is_empty() {
            return Ok(());
        }
        words(out, style, "  (each factor modulo ")?;
        write!(out, "{})", self.precision.modulus(style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let factors = self.product.factors().iter();
        let factors =
            Data::from_iter(factors.map(|(f, count)| power(form, form.univariate(f, &self.variable), *count)));
        let record = form.printed("PAdicFactorization", self).field("unit", self.product.unit().clone());
        self.precision.fields(record.field("factors", factors))
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Err(inexact())
    }

    fn bytes(&self) -> usize {
        self.precision.bytes(self.product.factors().iter().map(|(f, _)| f.coefficients().len()).sum())
    }
}

#[derive(Debug)]
struct Roots {
    roots: Vec<(Rational, usize)>,
    precision: Precision,
}

impl Roots {
    fn texts(&self, style: Style<'_>) -> Vec<(String, usize)> {
        let modulus = self.precision.modulus(style);
        let text = |root: &Rational| format!("{} + O({modulus})", Value::from(root.clone()).to_text(style));
        self.roots.iter().map(|(root, multiplicity)| (text(root), *multiplicity)).collect()
    }
}

impl Answer for Roots {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write_roots(out, style, self.texts(style), "no roots")
    }

    fn write_inline(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        out.write_str(&list(style, self.texts(style).into_iter().map(|(text, _)| text)))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let root =
            |(root, count): &(Rational, usize)| form.row().field("value", root.clone()).field("multiplicity", *count);
        self.precision
            .fields(form.printed("PAdicRoots", self).field("roots", Data::from_iter(self.roots.iter().map(root))))
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Err(inexact())
    }

    fn bytes(&self) -> usize {
        self.precision.bytes(self.roots.len())
    }
}

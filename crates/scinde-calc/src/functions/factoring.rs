//! Factorisations.

use std::fmt::{self, Write};

use scinde::internal::notation::Style;
use scinde::{Context, Error, Factorization, Irreducibility, MFactorization, MPoly, Reason, Result, SquarefreeMethod};

use super::parameters::{VARIABLE, formulas};
use super::roots::DIGITS;
use crate::call::{CERTIFICATE, in_any_field};
use crate::domain::with_ring;
use crate::value::words;
use crate::{Answer, Area, Call, Claim, Closure, Data, Domain, Form, Function, Record, Scalars, Setting, Value};

pub(super) const AREA: Area = Area {
    title: "Factoring",
    functions: &[
        Function::new(
            "factor(f)",
            "Factors a polynomial or a rational function, in any number of variables, or an integer into primes.",
            ("factor(2*x^4 - 2)", "2*(x - 1)*(x + 1)*(x^2 + 1)"),
            factor,
        )
        .with_letters(formulas::factor)
        .depending_on_field()
        .command(&[
            Setting {
                name: "method",
                value: Some("NAME"),
                help: "Over Q: kronecker, big-prime, zassenhaus, lll or van-hoeij, and in several variables wang. \
               Over a finite field: berlekamp, cantor-zassenhaus, mceliece or kaltofen-shoup. \
               Over a number field: trager or van-hoeij. \
               For an integer: trial, fermat, lehman, rho, p-1, ecm or siqs",
            },
            Setting {
                help: "Over Q_p, or over R and C where there is no closed form, prove this many digits [default: 15]",
                ..DIGITS
            },
            VARIABLE,
            CERTIFICATE,
        ]),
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
            irreducible,
        )
        .depending_on_field()
        .command(&[CERTIFICATE]),
        Function::new(
            "conjugates(f, m)",
            "The product of f over the roots of m, as factors over Qbar are written.",
            ("conjugates(x - a*y, a^2 - 2)", "x^2 - 2*y^2"),
            in_any_field!(super::absolute::conjugates),
        ),
    ],
};

fn factor(call: &Call) -> Result<Value> {
    match call.domain {
        Domain::Residues(ring) => return Err(super::residues::no_factors(ring)),
        Domain::PAdic(p) => return super::p_adic::factor(p, call),
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) => {}
    }
    match call.domain.closure() {
        Some(Closure::Real) => super::algebraic::split(call, true),
        Some(Closure::Complex) => super::algebraic::split(call, false),
        _ if call.setting("digits").is_some() => {
            Err(Error::domain("--digits needs --field R, C or Q_p: elsewhere factors are exact"))
        }
        Some(Closure::Algebraic) => super::absolute::factor(call),
        None => with_ring!(call.domain, |ring| super::products::factor(ring, call)),
    }
}

fn irreducible(call: &Call) -> Result<Value> {
    match call.domain {
        Domain::Residues(ring) => return Err(super::residues::no_factors(ring)),
        Domain::PAdic(p) => return super::p_adic::irreducible(p, call),
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) => {}
    }
    match call.domain.closure() {
        Some(Closure::Real) => super::algebraic::irreducible_over_reals(call),
        Some(Closure::Complex | Closure::Algebraic) => super::absolute::irreducible(call),
        None => with_ring!(call.domain, |ring| irreducible_over(ring, call)),
    }
}

pub(super) fn factor_polynomial<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    if let Some(n) = call.argument(0).plain_integer() {
        return super::integers::factor(n, call);
    }
    let method = call.method()?;
    let f = call.argument(0).polynomial(ring)?;
    if f.variables().len() > 1 && f.occurring_variables().len() > 1 {
        return method.map_or_else(|| f.factor_with(call.cx), |method| f.factor_by(method, call.cx)).map(Value::answer);
    }
    let (f, variable) = call.argument(0).univariate(ring)?;
    match call.domain {
        Domain::Rationals if f.degree() == Some(0) => {
            call.note("a fraction is a unit among polynomials over Q, so it is not split into primes");
        }
        Domain::Number(_) if f.degree() == Some(0) => {
            call.note("a number is a unit of its field, so it is not split into primes")
        }
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => {}
    }
    let product = method.map_or_else(|| f.factor_with(call.cx), |method| f.factor_by(method, call.cx))?;
    Ok(Value::answer(Factored { product, variable }))
}

fn squarefree<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let method = call.method()?;
    if call.argument(0).polynomial(ring)?.occurring_variables().len() > 1 {
        if let Some(method) = method.filter(|&method| method != SquarefreeMethod::Musser) {
            return Err(Error::domain(format!("the method {method} is for one variable; musser takes several")));
        }
        return call.argument(0).polynomial(ring)?.squarefree_with(call.cx).map(Value::answer);
    }
    let (f, variable) = call.argument(0).univariate(ring)?;
    let product = f.squarefree_by(method.unwrap_or(SquarefreeMethod::Yun), call.cx)?;
    Ok(Value::answer(Factored { product, variable }))
}

fn irreducible_over<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    if call.argument(0).polynomial(ring)?.occurring_variables().len() > 1 {
        let mut factors = call.argument(0).polynomial(ring)?.factor_with(call.cx)?.into_factors();
        return Ok(Value::answer(match factors[..] {
            [(_, 1)] => Verdict::Irreducible(Reason::Factorization.to_string()),
            _ => Verdict::Factor(factors.swap_remove(0).0.into()),
        }));
    }
    let (f, variable) = call.argument(0).univariate(ring)?;
    Ok(Value::answer(match f.irreducibility_with(call.cx)? {
        Irreducibility::Irreducible(reason) => Verdict::Irreducible(reason.to_string()),
        Irreducibility::Reducible(factor) => Verdict::Factor(Value::univariate(factor, &variable)),
        Irreducibility::Constant => Verdict::Constant,
    }))
}

/// A factorisation in a named variable.
#[derive(Debug)]
struct Factored<R: Scalars> {
    product: Factorization<R>,
    variable: String,
}

impl<R: Scalars> Answer for Factored<R> {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write!(out, "{}", self.product.display().variable(&self.variable).style(style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let factors =
            self.product.factors().iter().map(|(f, count)| power(form, form.univariate(f, &self.variable), *count));
        product(form, form.element(self.product.ring(), self.product.unit()), factors.collect())
    }

    fn value(&self, cx: &Context) -> Result<Value> {
        let factors =
            self.product.factors().iter().map(|(f, count)| (MPoly::from_poly(f.clone(), &self.variable), *count));
        expanded(self.product.ring(), self.product.unit(), &Vec::from_iter(factors), cx)
    }

    fn bytes(&self) -> usize {
        let coefficients = self.product.factors().iter().flat_map(|(factor, _)| factor.coefficients());
        coefficients.map(|c| size_of::<R::Elem>() + self.product.ring().bits(c) / 8).sum()
    }

    fn claim(&self) -> Option<Claim<'_>> {
        let factors = self.product.factors().iter();
        Some(Claim::Factors(factors.map(|(f, count)| (Value::univariate(f.clone(), &self.variable), *count)).collect()))
    }
}

impl<R: Scalars> Answer for MFactorization<R> {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write!(out, "{}", self.display().style(style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let factors = self.factors().iter().map(|(f, count)| power(form, form.polynomial(f), *count));
        product(form, form.element(self.ring(), self.unit()), factors.collect())
    }

    fn value(&self, cx: &Context) -> Result<Value> {
        expanded(self.ring(), self.unit(), self.factors(), cx)
    }

    fn bytes(&self) -> usize {
        self.factors().iter().map(|(factor, _)| factor.bytes()).sum()
    }

    fn claim(&self) -> Option<Claim<'_>> {
        Some(Claim::Factors(self.factors().iter().map(|(f, count)| (f.clone().into(), *count)).collect()))
    }
}

pub(super) fn power(form: Form<'_>, factor: Data, multiplicity: usize) -> Record {
    form.row().field("factor", factor).field("multiplicity", multiplicity)
}

pub(super) fn product(form: Form<'_>, unit: Data, factors: Data) -> Data {
    let record = form.record("Factorization").field("unit", unit).field("factors", factors);
    record.in_objects(|record| record.field("field", Data::Domain(form.domain().clone()))).into()
}

fn expanded<R: Scalars>(ring: &R, unit: &R::Elem, factors: &[(MPoly<R>, usize)], cx: &Context) -> Result<Value> {
    let multiply = |product: MPoly<R>, (f, count): &(MPoly<R>, usize)| product.mul(&f.pow(&(*count).into(), cx)?, cx);
    factors.iter().try_fold(ring.constant(unit.clone()), multiply).map(Value::from)
}

/// The outcome of an irreducibility test. In an expression it is a truth value.
#[derive(Debug)]
pub(super) enum Verdict {
    Irreducible(String),
    Factor(Value),
    /// For a reason that gives no factor.
    Reducible(&'static str),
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
            Self::Reducible(reason) => words(out, style, format_args!("false: {reason}")),
            Self::Constant => words(out, style, format_args!("false: {CONSTANT}")),
        }
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let (reason, factor) = match self {
            Self::Irreducible(reason) => (Some(reason.as_str()), None),
            Self::Factor(factor) => ((!form.is_json()).then_some("it has a factor"), Some(factor.clone())),
            Self::Reducible(reason) => (Some(*reason), None),
            Self::Constant => (Some(CONSTANT), None),
        };
        form.printed("Irreducibility", self)
            .field("irreducible", matches!(self, Self::Irreducible(_)))
            .field("reason", reason)
            .field("factor", factor.map(Data::Algebraic))
            .into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(matches!(self, Self::Irreducible(_)).into())
    }

    fn bytes(&self) -> usize {
        if let Self::Factor(factor) = self { factor.bytes() } else { size_of::<Self>() }
    }

    fn claim(&self) -> Option<Claim<'_>> {
        Some(match self {
            Self::Irreducible(_) => Claim::Irreducible,
            Self::Factor(factor) => Claim::Factor(factor),
            Self::Reducible(_) => return None,
            Self::Constant => Claim::Constant,
        })
    }
}

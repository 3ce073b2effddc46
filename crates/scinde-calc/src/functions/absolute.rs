//! Factors over the algebraic closure, of polynomials with rational coefficients.

use std::fmt::{self, Write};

use scinde::internal::notation::Style;
use scinde::{AbsoluteFactorization, Context, Error, MPoly, NumberField, Rationals, Result};

use super::factoring::Verdict;
use crate::value::{text, words};
use crate::{Answer, Call, Claim, Data, Form, Scalars, Value};

fn polynomial(call: &Call) -> Result<MPoly<Rationals>> {
    let mut argument = call.argument(0);
    let expanded = argument.value.expanded(call.cx)?;
    argument.value = &expanded;
    let refusal = || argument.error("must have rational coefficients to be factored over the algebraic closure");
    let f = argument.polynomial(super::algebraic::field(call)?)?;
    f.map(&Rationals, |c| c.to_rational().ok_or_else(refusal))
}

pub(super) fn factor(call: &Call) -> Result<Value> {
    if call.setting("method").is_some() {
        return Err(Error::domain("factors over Qbar take no --method"));
    }
    let f = polynomial(call)?;
    Ok(Value::answer(Absolute { product: f.absolute_factors(call.cx)?, f }))
}

pub(super) fn irreducible(call: &Call) -> Result<Value> {
    let verdict = |reason: &str| Ok(Value::answer(Verdict::Irreducible(reason.to_owned())));
    let field = super::algebraic::field(call)?;
    if call.argument(0).polynomial(field)?.total_degree() == Some(1) {
        return verdict(&scinde::Reason::Linear.to_string());
    }
    let f = polynomial(call)?;
    if f.is_zero() {
        return Err(Error::domain("zero is neither irreducible nor reducible"));
    }
    match f.factor_with(&call.cx.quiet())?.factors() {
        [] => return Ok(Value::answer(Verdict::Constant)),
        [(_, 1)] => {}
        [(factor, _), ..] => return Ok(Value::answer(Verdict::Factor(factor.clone().into()))),
    }
    let product = f.absolute_factors(call.cx)?;
    match &product.factors()[0].0 {
        factor if factor.ring().degree() == 1 => verdict("it stays irreducible over every extension"),
        factor => {
            let lifted = lifted(factor, product.generator()).into();
            Ok(Value::answer(Reducible { product, lifted }))
        }
    }
}

/// The product of a polynomial over the roots of another.
pub(super) fn conjugates<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let modulus = call.argument(1).polynomial(ring)?;
    let variable = call.argument(1).only_variable(&modulus.occurring_variables())?;
    let variable = variable.ok_or_else(|| call.argument(1).error("must have positive degree"))?;
    let scale = ring.inverse(&modulus.coefficients()[0]).expect("the ring is a field");
    let monic = modulus.as_ref().clone().scaled(&scale, call.cx)?;
    monic.resultant(&*call.argument(0).polynomial(ring)?, variable, call.cx).map(Value::from)
}

/// A factor over Q, with the generator of its field as one more variable.
fn lifted(f: &MPoly<NumberField>, generator: &str) -> MPoly<Rationals> {
    let mut terms = Vec::new();
    for (c, powers) in f.terms() {
        let powers = Vec::from_iter(powers);
        for (coordinate, exponent) in f.ring().coordinates(c).into_iter().zip(0..).filter(|(c, _)| !c.is_zero()) {
            terms.push((coordinate, [&powers[..], &[(generator, exponent)][..usize::from(exponent > 0)]].concat()));
        }
    }
    let mut limits = scinde::Limits::default();
    limits.expansion_bytes = u64::MAX;
    MPoly::new(Rationals, terms, &Context::new().with_limits(limits)).expect("the generator is no variable")
}

/// The polynomial of which a factor's generator is a root.
fn modulus(f: &MPoly<NumberField>, generator: &str) -> MPoly<Rationals> {
    MPoly::from_poly(f.ring().primitive_modulus().into(), generator)
}

#[derive(Debug)]
struct Absolute {
    product: AbsoluteFactorization,
    f: MPoly<Rationals>,
}

impl Answer for Absolute {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write!(out, "{}", self.product.display().style(style).generator(self.product.generator()))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let generator = self.product.generator();
        let class = |(f, multiplicity): &(MPoly<NumberField>, usize)| {
            let factor = match form {
                Form::Json(_) => f.display().generator(generator).to_string().into(),
                Form::Objects(_) => form.polynomial(&lifted(f, generator)),
            };
            let count = f.ring().degree();
            let record = form.record("AbsoluteFactor").field("factor", factor).field("multiplicity", *multiplicity);
            record
                .field("conjugates", count)
                .field("field", (count > 1).then(|| form.polynomial(&modulus(f, generator))))
        };
        let record = form.printed("AbsoluteFactorization", self).field("unit", self.product.unit().clone());
        record.field("factors", Data::from_iter(self.product.factors().iter().map(class))).into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(self.f.clone().into())
    }

    fn bytes(&self) -> usize {
        self.f.bytes() + self.product.factors().iter().map(|(factor, _)| factor.bytes()).sum::<usize>()
    }
}

/// A polynomial that is irreducible over Q, and has one class of several absolute factors.
#[derive(Debug)]
struct Reducible {
    product: AbsoluteFactorization,
    lifted: Value,
}

impl Answer for Reducible {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        let (factor, generator) = (&self.product.factors()[0].0, self.product.generator());
        words(out, style, "false: it has the factor ")?;
        Style { generator, ..style }.sparse(out, factor)?;
        words(out, style, ", where ")?;
        style.sparse(out, &modulus(factor, generator))?;
        out.write_str(" = 0")
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let (factor, generator) = (&self.product.factors()[0].0, self.product.generator());
        let modulus = modulus(factor, generator);
        let record = form.printed("Irreducibility", self).field("irreducible", false);
        let in_text = || text(|out| write!(out, "{}", factor.display().generator(generator)));
        let record = record.in_json(|record| record.field("factor", in_text()).field("field", modulus.to_string()));
        let reason = || format!("it has a factor where {modulus} = 0");
        record
            .in_objects(|record| record.field("reason", reason()).field("factor", Data::Algebraic(self.lifted.clone())))
            .into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(false.into())
    }

    fn bytes(&self) -> usize {
        2 * self.lifted.bytes()
    }

    fn claim(&self) -> Option<Claim<'_>> {
        Some(Claim::Factor(&self.lifted))
    }
}

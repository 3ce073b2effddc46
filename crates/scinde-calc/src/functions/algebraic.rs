//! Exact algebraic numbers, and factors over R and C.

use std::fmt::{self, Write};

use scinde::internal::algebraic::apply_function;
use scinde::internal::notation::Style;
use scinde::{Algebraic, Context, Error, NumberField, Poly, Rationals, Reason, Result, Ring, Root, SplitFactorization};

use super::factoring::Verdict;
use super::roots::{box_fields, describe_root, digits, styled};
use crate::value::text;
use crate::{Answer, Area, Argument, Call, Data, Domain, Form, Function, Value};

pub(super) const AREA: Area = Area {
    title: "Algebraic numbers",
    functions: &[
        Function::new(
            "sqrt(b)",
            "The principal square root, which is denested where it can be.",
            ("sqrt(3 + sqrt(8))", "1 + sqrt(2)"),
            make,
        ),
        Function::new("cbrt(b)", "The principal cube root, b^(1/3).", ("cbrt(16)", "2*2^(1/3)"), make),
        Function::new(
            "root(f, k)",
            "The root of f at place k, from 0, in the order of `roots`.",
            ("root(x^3 - x - 1, 0)^3", "1 + root(x^3 - x - 1, 0)"),
            make,
        )
        .complex(),
        Function::new("cos(angle)", "The cosine of a rational multiple of pi.", ("cos(pi/5)", "(1 + sqrt(5))/4"), make),
        Function::new("sin(angle)", "The sine of a rational multiple of pi.", ("sin(pi/3)", "sqrt(3)/2"), make),
        Function::new(
            "exp(angle)",
            "A root of unity: the exponential of a rational multiple of pi*I.",
            ("exp(2*pi*I/3)", "-1/2 + sqrt(3)*I/2"),
            make,
        )
        .complex(),
        Function::new(
            "sign(b)",
            "The sign of a real number, decided exactly.",
            ("sign(sqrt(2) + sqrt(3) - 22/7)", "1"),
            |call| Ok(Value::Number((number(call)?.compare(&0.into(), call.cx)? as i64).into())),
        )
        .complex(),
        Function::new("abs(b)", "The absolute value, or the modulus.", ("abs(1 + sqrt(-2))", "sqrt(3)"), |call| {
            let b = number(call)?;
            let modulus = match b.is_real(call.cx)? {
                true if b.compare(&0.into(), call.cx)?.is_lt() => -b,
                true => b,
                false => b.mul(&b.conjugate(call.cx)?, call.cx)?.sqrt(call.cx)?,
            };
            Ok(modulus.into())
        })
        .complex(),
        Function::new("conjugate(b)", "The complex conjugate.", ("conjugate(1 + sqrt(-2))", "1 - sqrt(2)*I"), |call| {
            number(call)?.conjugate(call.cx).map(Value::from)
        })
        .complex(),
        Function::new("real_part(b)", "The real part.", ("real_part(1/(1 + sqrt(-2)))", "1/3"), |call| {
            number(call)?.parts(call.cx).map(|[re, _]| re.into())
        })
        .complex(),
        Function::new("imaginary_part(b)", "The imaginary part.", ("imaginary_part(sqrt(-8))", "2*sqrt(2)"), |call| {
            number(call)?.parts(call.cx).map(|[_, im]| im.into())
        })
        .complex(),
        Function::new(
            "approximate(b, [digits])",
            "Encloses an algebraic number with proven digits.",
            ("approximate(2^(1/3) + sqrt(2), 20)", "2.6741346122679682136"),
            |call| {
                let digits = digits(call, 1)?;
                let number = number(call)?;
                Ok(Value::answer(Approximation { root: number.to_root(digits, call.cx)?, number, digits }))
            },
        )
        .complex(),
    ],
};

/// The number field of a call, which over Q is Q.
pub(super) fn field<'a>(call: &'a Call) -> Result<&'a NumberField> {
    match call.domain {
        Domain::Rationals => Ok(&NumberField::RATIONALS),
        Domain::Number(named) => Ok(&named.field),
        Domain::Residues(_) | Domain::PAdic(_) => Err(call.misfit()),
        Domain::Finite(_) => Err(Error::domain(format!(
            "{} is for complex numbers; in a finite field there are square_roots and nth_roots",
            call.function.name()
        ))),
    }
}

/// Runs a function on its arguments with the imaginary unit for their variable `I`.
pub(super) fn with_unit<T>(call: &Call, run: &dyn Fn(&Call) -> Result<T>) -> Result<T> {
    if field(call).is_ok_and(|field| !field.is_embedded()) {
        return run(call);
    }
    let values = call.arguments().map(|each| each.value.clone().with_unit(call.cx)).collect::<Result<Vec<_>>>()?;
    let widened = call.domain.widened(&Vec::from_iter(&values), false, call.cx)?;
    let (domain, values) = widened.map_or((call.domain.clone(), values), |widened| (widened.domain, widened.values));
    let arguments = Vec::from_iter(values.into_iter().zip(call.arguments.iter().map(|(_, span)| span.clone())));
    run(&Call { domain: &domain, arguments: &arguments, ..*call })
}

fn make(call: &Call) -> Result<Value> {
    field(call)?;
    with_unit(call, &|call| {
        let field = field(call)?;
        let arguments =
            call.arguments().map(|each| Ok(each.polynomial(field)?.into_owned())).collect::<Result<Vec<_>>>()?;
        apply_function(call.function.name(), &arguments, call.cx).map(Value::from)
    })
}

pub(super) fn algebraic(argument: Argument, call: &Call) -> Result<Algebraic> {
    let field = field(call)?;
    Algebraic::new(field, &argument.element(field)?).map_err(|error| argument.locate(error))
}

fn number(call: &Call) -> Result<Algebraic> {
    field(call)?;
    with_unit(call, &|call| algebraic(call.argument(0), call))
}

pub(super) fn minimal_polynomial(call: &Call) -> Result<Value> {
    let x = call.new_variable(1)?;
    let field = field(call)?;
    let f = match field.is_embedded() {
        true => number(call)?.minimal_polynomial(call.cx)?.into(),
        false => field.minimal_polynomial(&call.argument(0).element(field)?, call.cx)?.primitive_part(),
    };
    Ok(Value::univariate::<Rationals>(f, &x))
}

#[derive(Debug)]
struct Approximation {
    number: Algebraic,
    root: Root,
    digits: usize,
}

impl Answer for Approximation {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        out.write_str(&styled(&self.root.to_string(), style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let mut record = describe_root(&self.root, self.digits, true, form);
        let identity = record.fields.iter_mut().find(|(name, _)| *name == "_identity");
        if let Some((_, identity)) = identity.filter(|_| self.root.exact().is_none()) {
            *identity = Data::Tuple(vec![Data::Algebraic(self.number.clone().into()), Data::Count(0)]);
        }
        record.into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Err(Error::domain("an approximation cannot be used in an expression, which is exact"))
    }
}

/// The first argument, expanded, and its variable. `refusal` is for one that has several.
fn in_one_variable(call: &Call, is_real: bool, refusal: &str) -> Result<(Poly<NumberField>, String)> {
    let field = field(call)?;
    let mut argument = call.argument(0);
    let expanded = argument.value.expanded(call.cx)?;
    argument.value = &expanded;
    let f = argument.polynomial(field)?;
    match f.occurring_variables()[..] {
        [] | [_] => argument.univariate(field),
        ["I", _] | [_, "I"] if is_real => Err(argument.error(format_args!("has `I` in it, but {NOT_REAL}"))),
        _ => Err(argument.error(refusal)),
    }
}

const NOT_REAL: &str = "factors over R need real coefficients";

/// `irreducible` over R, which the degree and the sign of the discriminant decide.
pub(super) fn irreducible_over_reals(call: &Call) -> Result<Value> {
    let cx = call.cx;
    let (f, variable) = in_one_variable(call, true, "must be in one variable over R; --field C takes several")?;
    let number = |c| Algebraic::new(f.ring(), c);
    let (lead, lower) =
        f.coefficients().split_last().ok_or_else(|| Error::domain("zero is neither irreducible nor reducible"))?;
    let scale = Algebraic::from(1).div(&number(lead)?, cx)?;
    let lower = lower.iter().map(|c| number(c)?.mul(&scale, cx)).collect::<Result<Vec<_>>>()?;
    for c in &lower {
        if !c.is_real(cx)? {
            return Err(Error::domain(NOT_REAL));
        }
    }
    Ok(Value::answer(match &lower[..] {
        [] => Verdict::Constant,
        [_] => Verdict::Irreducible(Reason::Linear.to_string()),
        [c, b] => {
            let half = b.div(&2.into(), cx)?;
            let discriminant = half.mul(&half, cx)?.sub(c, cx)?;
            if discriminant.compare(&0.into(), cx)?.is_lt() {
                Verdict::Irreducible("it is quadratic, and its discriminant is negative".to_owned())
            } else {
                let constant = half.sub(&discriminant.sqrt(cx)?, cx)?;
                let field = constant.field();
                let factor = Poly::new(field.clone(), [constant.element().clone(), field.one()]);
                Verdict::Factor(Value::univariate(factor, &variable))
            }
        }
        _ => Verdict::Reducible("over R only linear and quadratic polynomials are irreducible"),
    }))
}

/// `factor` over R or C.
pub(super) fn split(call: &Call, is_real: bool) -> Result<Value> {
    if call.setting("method").is_some() {
        return Err(Error::domain("factors over R and C come from the roots, so they take no --method"));
    }
    let (f, variable) =
        in_one_variable(call, is_real, "must be in one variable over R and C; --field Qbar takes several")?;
    let digits = digits(call, 1)?;
    let product = if is_real { f.real_factors(digits, call.cx) } else { f.complex_factors(digits, call.cx) }?;
    scinde::internal::step!(call.cx, if is_real { "closure.real" } else { "closure.complex" });
    Ok(Value::answer(Split { product, f, variable }))
}

#[derive(Debug)]
struct Split {
    product: SplitFactorization,
    f: Poly<NumberField>,
    variable: String,
}

impl Answer for Split {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write!(out, "{}", self.product.display().variable(&self.variable).style(style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let factors = self.product.split_factors().iter().map(|factor| {
            let boxes =
                factor.boxes.clone().map(|all| Data::from_iter(all.into_iter().map(|c| box_fields(form.row(), c))));
            let formula = super::fractions::expression(&factor.formula, &self.variable, form);
            super::factoring::power(form, formula, factor.root.multiplicity())
                .in_json(|row| row.field("factor_boxes", boxes))
        });
        let unit = self.product.unit();
        let unit = match form {
            Form::Json(domain) => text(|out| write!(out, "{}", unit.display().style(domain.style(false)))).into(),
            Form::Objects(domain) => Data::new(unit.clone().into(), false, domain),
        };
        let record =
            form.printed("SplitFactorization", self).field("unit", unit).field("factors", Data::from_iter(factors));
        record.field("exact", self.product.is_exact()).into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(Value::univariate(self.f.clone(), &self.variable))
    }

    fn bytes(&self) -> usize {
        self.product.split_factors().len() * 1024
    }
}

//! Rational functions, partial fractions and integrals.

use std::fmt::{self, Write};

use scinde::internal::in_variable;
use scinde::internal::notation::{Style, Tree};
use scinde::{
    Antiderivative, ClosedForm, Context, Endpoint, Error, Fraction, Integral, PartialFractions, Poly, Rationals,
    Result, SplitFractions,
};

use super::parameters::{VARIABLE, formulas};
use super::roots::{DIGITS, IMAGINARY, box_fields, digits, require_reals, styled};
use crate::call::in_any_field;
use crate::value::{text, words};
use crate::{
    Answer, Area, Argument, Call, Closure, Data, Domain, Form, Function, Record, Scalars, Setting, Value, Yields,
};

pub(super) const AREA: Area = Area {
    title: "Rational functions",
    functions: &[
        Function::new(
            "numerator(f)",
            "The numerator in lowest terms, as it is printed.",
            ("numerator(1/x + x/2)", "x^2 + 2"),
            in_any_field!(side, 0),
        )
        .yielding(Yields::Alike),
        Function::new(
            "denominator(f)",
            "The denominator in lowest terms, as it is printed.",
            ("denominator(1/x + x/2)", "2*x"),
            in_any_field!(side, 1),
        )
        .yielding(Yields::Alike),
        Function::new(
            "apart(f)",
            "Splits a rational function into partial fractions.",
            ("apart((x^3 + 2)/(x^2 - 1))", "x + 3/(2*(x - 1)) - 1/(2*(x + 1))"),
            in_any_field!(apart),
        )
        .with_letters(formulas::apart)
        .depending_on_field()
        .taking_variable()
        .command(&[
            Setting { name: "real", value: None, help: "Split into real linear and quadratic factors" },
            Setting { name: "complex", value: None, help: "Split into complex linear factors" },
            Setting {
                name: "exact",
                value: None,
                help: "With those, use any radicals and cosines in place of decimals",
            },
            DIGITS,
            VARIABLE,
        ]),
        Function::new(
            "real_apart(f, [digits])",
            "Partial fractions over the real numbers, with square roots or else proven digits.",
            ("real_apart(x/(x^2 - 2))", "1/(2*(x - sqrt(2))) + 1/(2*(x + sqrt(2)))"),
            |call| split(call, true),
        )
        .with_letters(|call| formulas::split(call, true)),
        Function::new(
            "complex_apart(f, [digits])",
            "Partial fractions over the complex numbers, with square roots or else proven digits.",
            ("complex_apart(2/(x^2 + 1))", "-I/(x - I) + I/(x + I)"),
            |call| split(call, false),
        )
        .with_letters(|call| formulas::split(call, false)),
        Function::new(
            "integrate(f, [from], [to], [digits])",
            "Integrates a rational function, and between two ends encloses the value.",
            ("integrate((x + 1)/(x^2 + 1))", "1/2*log(x^2 + 1) + atan(x)"),
            integrate,
        )
        .with_letters(formulas::integrate)
        .taking_variable()
        .command(&[
            Setting { name: "from", value: Some("A"), help: "Start at this real number or parameter, -inf or inf" },
            Setting { name: "to", value: Some("B"), help: "End at this real number or parameter, -inf or inf" },
            DIGITS,
            VARIABLE,
        ]),
    ],
};

/// The numerator or the denominator, with no fraction left in either.
fn side<R: Scalars>(ring: &R, call: &Call, index: usize) -> Result<Value> {
    let f = call.argument(0).fraction(ring)?;
    let content = Poly::new(ring.clone(), f.numerator().coefficients().iter().cloned()).content();
    let scale = ring.to_number(&content).map_or_else(|| ring.one(), |c| ring.element(c.denominator().clone()));
    [f.numerator(), f.denominator()][index].clone().scaled(&scale, call.cx).map(Value::from)
}

/// The first argument, which has one variable and real coefficients.
fn operand<R: Scalars>(ring: &R, call: &Call) -> Result<(Fraction<R>, String)> {
    let argument = call.argument(0);
    let f = argument.fraction(ring)?;
    let names = f.occurring_variables();
    match call.domain {
        Domain::Rationals | Domain::Number(_) if names.contains(&"I") => return Err(argument.error(IMAGINARY)),
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => {}
    }
    // Only a program can name the variable, which tells the antiderivative of a constant.
    match (argument.only_variable(&names)?, call.setting("variable")) {
        (Some(own), Some(named)) if own != named => {
            Err(argument.error(format_args!("must be in {named} alone, but it is in {own}")))
        }
        (own, named) => {
            let variable = own.or(named).unwrap_or(call.domain.default_variable()).to_owned();
            Ok((f, variable))
        }
    }
}

fn apart<R: Scalars>(ring: &R, call: &Call) -> Result<Value> {
    let [is_real, is_complex, has_digits, is_exact] =
        ["real", "complex", "digits", "exact"].map(|name| call.setting(name).is_some());
    let closure = match call.domain {
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) => call.domain.closure(),
        Domain::Residues(_) | Domain::PAdic(_) => return Err(call.misfit()),
    };
    match [
        is_real || closure == Some(Closure::Real),
        is_complex || closure.is_some_and(|closure| closure != Closure::Real),
    ] {
        [true, true] => Err(Error::domain("choose one of --real and --complex")),
        [is_real, is_complex] if is_real || is_complex => split(call, is_real),
        _ if has_digits => Err(Error::domain("--digits needs --real or --complex: without them the answer is exact")),
        _ if is_exact => Err(Error::domain("--exact needs --real or --complex: without them the answer is exact")),
        _ => {
            let (whole, variable) = operand(ring, call)?;
            Ok(Value::answer(Apart { parts: whole.apart(call.cx)?, whole, variable }))
        }
    }
}

fn split(call: &Call, is_real: bool) -> Result<Value> {
    call.require_rationals("real and complex partial fractions need rational coefficients, not a finite field")?;
    let (whole, variable) = operand(&Rationals, call)?;
    let digits = digits(call, 1)?;
    let parts = match is_real {
        _ if call.setting("exact").is_some() || call.domain.closure().is_some() => {
            whole.closed_apart(is_real, digits, call.cx)
        }
        true => whole.real_apart(digits, call.cx),
        false => whole.complex_apart(digits, call.cx),
    };
    Ok(Value::answer(Split { parts: parts?, whole, variable }))
}

fn integrate(call: &Call) -> Result<Value> {
    require_reals(call)?;
    let (f, variable) = operand(&Rationals, call)?;
    match [endpoint(call, 1, "from")?, endpoint(call, 2, "to")?] {
        [Some(from), Some(to)] => {
            let digits = digits(call, 3)?;
            let integral = f.integral(&from, &to, digits, call.cx)?;
            if !integral.has_digits() {
                call.note("the value lies between these bounds, but it is not proven to be 0");
            }
            Ok(Value::answer(Definite { closed_form: integral.closed_form(call.cx)?, integral, digits, variable }))
        }
        [None, None] if call.setting("digits").is_some() => {
            Err(Error::domain("--digits needs --from and --to: without them the answer is exact"))
        }
        [None, None] => Ok(Value::answer(Indefinite(in_variable(f.antiderivative(call.cx)?, variable)))),
        _ => Err(Error::domain("a definite integral needs both ends, `from` and `to`")),
    }
}

const EXPECTED_END: &str = "must be a rational number, -inf or inf";

fn read_end(call: &Call, value: &Value) -> Option<Endpoint> {
    match value {
        Value::Literal(n) | Value::Number(n) => Some(Endpoint::At(n.clone())),
        _ => infinity(&value.to_text(call.domain.style(false))),
    }
}

/// An argument as the end of an interval.
pub(super) fn end(call: &Call, argument: &Argument) -> Result<Endpoint> {
    read_end(call, argument.value).ok_or_else(|| argument.error(EXPECTED_END))
}

/// The end that an argument or an option gives.
fn endpoint(call: &Call, index: usize, option: &str) -> Result<Option<Endpoint>> {
    match (call.instead_of(index, option)?, call.setting(option)) {
        (Some(argument), _) => end(call, &argument).map(Some),
        (None, Some(text)) if infinity(text).is_some() => Ok(infinity(text)),
        (None, Some(text)) => {
            // The error's place would be in the option, and not in the problem.
            let value = (call.evaluate)(text, call.cx);
            let value = value.map_err(|error| error.reworded(format!("in --{option}: {error}")))?;
            let refusal = || Error::domain(format!("--{option} {EXPECTED_END}, not `{text}`"));
            read_end(call, &value).map(Some).ok_or_else(refusal)
        }
        (None, None) => Ok(None),
    }
}

pub(super) fn infinity(text: &str) -> Option<Endpoint> {
    let text = text.trim().to_lowercase();
    let (end, word) = match text.strip_prefix(scinde::internal::notation::is_minus) {
        Some(word) => (Endpoint::NegativeInfinity, word),
        None => (Endpoint::Infinity, text.trim_start_matches('+')),
    };
    matches!(word.trim(), "inf" | "infinity" | "oo" | "∞" | "\\infty").then_some(end)
}

/// An answer whose object is an expression.
fn formula<'a>(answer: &dyn Answer, tree: impl FnOnce() -> (Tree, &'a str), form: Form<'_>) -> Record {
    form.printed("Formula", answer).in_objects(|record| {
        let (tree, variable) = tree();
        record.field("_tree", tree).field("_variable", Data::Algebraic(Value::variable(variable)))
    })
}

/// A formula that is part of an answer: its text in JSON, and otherwise an object.
pub(super) fn expression(tree: &Tree, variable: &str, form: Form<'_>) -> Data {
    let written = |latex| form.domain().style(latex).formula(tree, variable);
    if form.is_json() {
        return written(false).into();
    }
    let record = form.record("Formula").field("_text", written(false)).field("_latex", written(true));
    record.field("_tree", tree.clone()).field("_variable", Data::Algebraic(Value::variable(variable))).into()
}

pub(super) fn term(numerator: Data, factor: Data, power: usize, form: Form<'_>) -> Record {
    form.row().field("numerator", numerator).field("factor", factor).field("power", power)
}

pub(super) fn inexact(what: &str) -> Error {
    Error::domain(format!("only a rational {what} can be used in an expression, which is exact"))
}

#[derive(Debug)]
struct Apart<R: Scalars> {
    parts: PartialFractions<R>,
    whole: Fraction<R>,
    variable: String,
}

impl<R: Scalars> Answer for Apart<R> {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write!(out, "{}", self.parts.display().style(style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let polynomial = |f| form.univariate(f, &self.variable);
        let terms = self.parts.terms().iter();
        let terms = terms.map(|each| term(polynomial(each.numerator()), polynomial(each.factor()), each.power(), form));
        form.printed("PartialFractions", self)
            .field("polynomial", polynomial(self.parts.polynomial()))
            .field("terms", Data::from_iter(terms))
            .into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(self.whole.clone().into())
    }

    fn bytes(&self) -> usize {
        self.whole.bytes()
    }
}

#[derive(Debug)]
struct Split {
    parts: SplitFractions,
    whole: Fraction<Rationals>,
    variable: String,
}

impl Answer for Split {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write!(out, "{}", self.parts.display().style(style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let boxes = |boxes: Vec<_>| Data::from_iter(boxes.into_iter().map(|sides| box_fields(form.row(), sides)));
        let terms = self.parts.term_texts(form.domain().style(false)).map(|each| {
            let [numerator, factor] = each.parts.map(Data::from);
            let [above, below] = each.boxes.map_or([Data::Nothing, Data::Nothing], |both| both.map(boxes));
            term(numerator, factor, each.power, form).field("numerator_boxes", above).field("factor_boxes", below)
        });
        let polynomial = || form.univariate(self.parts.polynomial(), &self.variable);
        formula(self, || self.parts.to_tree(), form)
            .in_json(|record| record.field("polynomial", polynomial()).field("terms", Data::from_iter(terms)))
            .into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(self.whole.clone().into())
    }

    fn bytes(&self) -> usize {
        self.whole.bytes()
    }
}

#[derive(Debug)]
struct Indefinite(Antiderivative);

impl Answer for Indefinite {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write!(out, "{}", self.0.display().style(style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let written = || text(|out| self.write(out, form.domain().style(false)));
        formula(self, || self.0.to_tree(), form).in_json(|record| record.field("antiderivative", written())).into()
    }

    fn value(&self, cx: &Context) -> Result<Value> {
        self.0.to_fraction(cx)?.map(Value::from).ok_or_else(|| inexact("antiderivative"))
    }
}

#[derive(Debug)]
struct Definite {
    integral: Integral,
    closed_form: Option<ClosedForm>,
    digits: usize,
    variable: String,
}

impl Answer for Definite {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        let separator = if style.latex { ",\\quad " } else { "\n" };
        words(out, style, "antiderivative: ")?;
        write!(out, "{}{separator}", self.integral.antiderivative().display().style(style))?;
        words(out, style, "value: ")?;
        if self.integral.has_digits() {
            out.write_str(&styled(&self.integral.to_string(), style))?;
        } else {
            write!(out, "[{}]", self.integral.decimal_bounds().map(|end| styled(&end, style)).join(", "))?;
        }
        let Some(form) = self.closed_form.as_ref().filter(|_| self.integral.exact().is_none()) else { return Ok(()) };
        out.write_str(separator)?;
        words(out, style, "closed form: ")?;
        write!(out, "{}", form.display().style(style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let Self { integral, closed_form, digits, variable } = self;
        let closed_form = closed_form.as_ref().map(|closed| expression(closed.tree(), variable, form));
        let antiderivative = Indefinite(in_variable(integral.antiderivative().clone(), variable.clone()));
        if form.is_json() {
            let written = text(|out| antiderivative.write(out, form.domain().style(false)));
            let record = form.row().field("antiderivative", written);
            let ends = Data::from_iter(integral.decimal_bounds());
            return record
                .field("value", ends)
                .field("exact", integral.exact().cloned())
                .field("closed_form", closed_form)
                .into();
        }
        let [lower, upper] = integral.bounds();
        let record = form.record("Integral").field("lower", lower).field("upper", upper);
        let record = record.field("_text", integral.to_string()).field("antiderivative", antiderivative.describe(form));
        record.field("_digits", *digits).field("closed_form", closed_form).into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        self.integral.exact().cloned().map(Value::from).ok_or_else(|| inexact("integral"))
    }
}

//! Factors, roots, partial fractions and integrals in a main variable, whose answers are formulas.

use std::fmt::{self, Write};

use scinde::internal::notation::{Style, Tree};
use scinde::internal::parameters::{End, definite_integral, factors_in, partial_fractions, primitive, solve};
use scinde::{Algebraic, Context, Endpoint, Error, Rationals, Result};

use super::{Letters, Outcome, choose, has_unit, is_unreal, named_variable, names};
use crate::functions::factoring::product;
use crate::functions::fractions::{expression, inexact, infinity};
use crate::functions::roots::write_roots;
use crate::radicals::Widened;
use crate::value::{list, words};
use crate::{Answer, Call, Closure, Data, Domain, Form, Scalars, Value};

/// A polynomial or a rational function, and how it prints.
#[derive(Debug)]
pub(super) struct Formula {
    pub(super) tree: Tree,
    pub(super) value: Value,
}

fn written(tree: &Tree, style: Style<'_>) -> String {
    style.formula(tree, "x")
}

impl Answer for Formula {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        out.write_str(&written(&self.tree, style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        match form {
            Form::Json(domain) => written(&self.tree, domain.style(false)).into(),
            Form::Objects(domain) => Data::new(self.value.clone(), true, domain),
        }
    }

    fn value(&self, _: &Context) -> Result<Value> {
        Ok(self.value.clone())
    }

    fn bytes(&self) -> usize {
        4 * self.value.bytes()
    }
}

/// Refuses the options that are for numbers.
fn check_options(call: &Call, options: &[&str]) -> Result<()> {
    match call.domain {
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) if call.domain.closure().is_none() => {}
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => {
            let name = call.function.name();
            return Err(Error::domain(format!("with parameters, {name} needs Q, a number field or a finite field")));
        }
    }
    match options.iter().find(|option| call.setting(option).is_some()) {
        Some(option) => Err(Error::domain(format!("--{option} needs a problem in one variable, with no parameters"))),
        None => Ok(()),
    }
}

pub(crate) fn factor(call: &Call) -> Outcome {
    if call.setting("var").or(call.setting("variable")).is_none() {
        return Ok(None);
    }
    let whole = call.argument(0).value.expanded(call.cx)?.into_owned();
    let call = &Call { arguments: &[(whole.clone(), call.arguments[0].1.clone())], ..*call };
    let Some(mut letters) = Letters::of_polynomials(call, 1, None)? else { return Ok(None) };
    check_options(call, &["method", "digits", "certificate"])?;
    let found = factors_in(&letters.element(call.argument(0))?, &letters.variable, &mut letters.conditions, call.cx)?;
    let unit = Formula { tree: found.head.to_tree(), value: letters.value(&found.head)? };
    let factors = found.terms.iter().map(|(f, k)| Ok((letters.formula(f)?, *k))).collect::<Result<_>>()?;
    letters.finish(Value::answer(Factored { whole: Formula { tree: found.tree, value: whole }, unit, factors }))
}

#[derive(Debug)]
struct Factored {
    whole: Formula,
    unit: Formula,
    factors: Vec<(Formula, i64)>,
}

impl Answer for Factored {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        self.whole.write(out, style)
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let power = |(f, count): &(Formula, i64)| {
            let count = if form.is_json() { Data::Json((*count).into()) } else { Data::Number((*count).into()) };
            form.row().field("factor", f.describe(form)).field("multiplicity", count)
        };
        let unit = if form.is_json() {
            self.unit.describe(form)
        } else {
            Data::new(self.unit.value.clone(), false, form.domain())
        };
        product(form, unit, self.factors.iter().map(power).collect())
    }

    fn value(&self, cx: &Context) -> Result<Value> {
        self.whole.value(cx)
    }

    fn bytes(&self) -> usize {
        2 * self.whole.bytes()
    }
}

pub(crate) fn roots(call: &Call) -> Outcome {
    if call.setting("exact").is_none() && call.setting("var").or(call.setting("variable")).is_none() {
        return Ok(None);
    }
    let names = Vec::from_iter(call.argument(0).value.variables().iter().filter(|&name| &**name != "I").cloned());
    let (variable, true) = choose(call, &names, named_variable(call, None)?)? else { return Ok(None) };
    if call.setting("exact").is_none() {
        return Err(Error::domain("roots that depend on parameters have no digits, so they need --exact"));
    }
    check_options(call, &["real", "digits", "method", "plot", "certificate"])?;
    let work = |call: &Call| {
        let mut letters = Letters::new(call, call.domain, &call.argument(0).value.variables(), Some(variable.clone()))?;
        let found = solve(&letters.element(call.argument(0))?, &variable, &mut letters.conditions, call.cx)?;
        let mut answer =
            Solved { roots: Vec::new(), values: Some(Vec::new()), unsolved: Vec::new(), variable: variable.clone() };
        for (tree, element, multiplicity) in found.roots {
            answer.roots.push((tree, multiplicity));
            match (element, &mut answer.values) {
                (Some(element), Some(values)) => values.push(letters.value(&element)?),
                _ => answer.values = None,
            }
        }
        for (factor, multiplicity) in found.unsolved {
            answer.unsolved.push((letters.formula(&factor)?, multiplicity));
            answer.values = None;
        }
        letters.finish(Value::answer(answer))
    };
    if call.finite_field().is_ok() { work(call) } else { crate::functions::algebraic::with_unit(call, &work) }
}

#[derive(Debug)]
struct Solved {
    roots: Vec<(Tree, usize)>,
    /// The roots, if all are rational functions.
    values: Option<Vec<Value>>,
    unsolved: Vec<(Formula, usize)>,
    variable: String,
}

impl Solved {
    fn lines(&self, style: Style<'_>) -> impl Iterator<Item = (String, usize)> {
        let others = if style.latex { "\\text{the roots of }" } else { "the roots of " };
        let unsolved = self.unsolved.iter().map(move |(f, k)| (others.to_owned() + &written(&f.tree, style), *k));
        self.roots.iter().map(move |(root, k)| (written(root, style), *k)).chain(unsolved)
    }
}

impl Answer for Solved {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        write_roots(out, style, self.lines(style).collect(), "no roots")
    }

    fn write_inline(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        out.write_str(&list(style, self.lines(style).map(|(root, _)| root)))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let root = |(tree, k): &(Tree, usize)| {
            form.row().field("closed_form", expression(tree, &self.variable, form)).field("multiplicity", *k)
        };
        let factor = |(f, k): &(Formula, usize)| form.row().field("factor", f.describe(form)).field("multiplicity", *k);
        form.printed("GenericRoots", self)
            .field("roots", Data::from_iter(self.roots.iter().map(root)))
            .field("unsolved", Data::from_iter(self.unsolved.iter().map(factor)))
            .into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        self.values.clone().map(Value::List).ok_or_else(|| inexact("root"))
    }
}

pub(crate) fn apart(call: &Call) -> Outcome {
    if has_unit(call) && call.finite_field().is_err() {
        return Ok(None);
    }
    let Some(mut letters) = Letters::of_polynomials(call, 1, None)? else {
        let [is_real, is_complex] = ["real", "complex"].map(|name| call.setting(name).is_some());
        let closure = call.domain.closure();
        return match [
            is_real || closure == Some(Closure::Real),
            is_complex || closure.is_some_and(|own| own != Closure::Real),
        ] {
            [is_real, is_complex] if is_real != is_complex => split(call, is_real),
            _ => Ok(None),
        };
    };
    check_options(call, &["real", "complex", "exact", "digits"])?;
    let f = letters.element(call.argument(0))?;
    let found = partial_fractions(&f, &letters.variable, &mut letters.conditions, call.cx)?;
    let polynomial = letters.formula(&found.head)?;
    let mut terms = Vec::new();
    for term in &found.terms {
        terms.push(([letters.formula(term.numerator())?, letters.formula(term.factor())?], term.power()));
    }
    let whole = Formula { tree: found.tree, value: call.argument(0).value.clone() };
    letters.finish(Value::answer(Apart { whole, polynomial, terms }))
}

/// Real or complex partial fractions with radicals in the coefficients: those over the field in which the quadratic factors
/// split.
pub(crate) fn split(call: &Call, is_real: bool) -> Outcome {
    let (argument, cx) = (call.argument(0), call.cx);
    if !is_irrational(argument.value, cx) || argument.value.variables().len() > 1 {
        return Ok(None);
    }
    let over_least_field = |values: &[&Value]| match Domain::Rationals.widened(values, true, cx)? {
        Some(Widened { domain, mut values }) => {
            Result::Ok((domain, [(values.swap_remove(0), call.arguments[0].1.clone())]))
        }
        None => Err(call.misfit()),
    };
    let (domain, arguments) = over_least_field(&[argument.value])?;
    let call = &Call { domain: &domain, arguments: &arguments, settings: &[], ..*call };
    let field = crate::functions::algebraic::field(call)?;
    let f = call.argument(0).fraction(field)?;
    for c in f.numerator().coefficients().iter().chain(f.denominator().coefficients()).filter(|_| is_real) {
        if !Algebraic::new(field, c)?.is_real(cx)? {
            return Err(argument.error("must have real coefficients"));
        }
    }
    let mut values = vec![arguments[0].0.clone()];
    for (factor, _) in f.denominator().to_poly(cx)?.factor_with(&cx.quiet())?.factors() {
        if factor.degree() > Some(2) {
            return Err(argument.error(
                "has radicals, so the factors of its denominator over their field must be linear or quadratic",
            ));
        }
        let discriminant = Algebraic::new(field, &factor.discriminant(cx)?)?;
        if !is_real || discriminant.compare(&0.into(), cx)?.is_gt() {
            values.push(discriminant.sqrt(cx)?.into());
        }
    }
    let (domain, arguments) = over_least_field(&Vec::from_iter(&values))?;
    (crate::functions::find("apart")?.run)(&Call { domain: &domain, arguments: &arguments, ..*call }).map(Some)
}

fn is_irrational(f: &Value, cx: &Context) -> bool {
    f.is_over_number_field() && Rationals.lift_fraction(f, cx).is_err()
}

#[derive(Debug)]
struct Apart {
    whole: Formula,
    polynomial: Formula,
    /// Each numerator and factor, with the power.
    terms: Vec<([Formula; 2], usize)>,
}

impl Answer for Apart {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        self.whole.write(out, style)
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let term = |([numerator, factor], power): &([Formula; 2], usize)| {
            crate::functions::fractions::term(numerator.describe(form), factor.describe(form), *power, form)
        };
        form.printed("PartialFractions", self)
            .field("polynomial", self.polynomial.describe(form))
            .field("terms", Data::from_iter(self.terms.iter().map(term)))
            .into()
    }

    fn value(&self, cx: &Context) -> Result<Value> {
        self.whole.value(cx)
    }

    fn bytes(&self) -> usize {
        self.whole.bytes() + self.terms.iter().flat_map(|(parts, _)| parts).map(Answer::bytes).sum::<usize>()
    }
}

/// An end of an integral: an infinity, or else a value. Whatever is wrong with one is left to the numeric form.
fn end(call: &Call, index: usize, option: &str) -> Option<std::result::Result<Value, Endpoint>> {
    let value = match (call.optional(index), call.setting(option)) {
        (Some(argument), None) => argument.value.clone(),
        (None, Some(text)) if infinity(text).is_some() => return infinity(text).map(Err),
        (None, Some(text)) => (call.evaluate)(text, call.cx).ok()?,
        _ => return None,
    };
    match infinity(&value.to_text(call.domain.style(false))) {
        Some(end) => Some(Err(end)),
        None if value.variables().iter().any(|name| &**name == "I" || infinity(name).is_some()) => None,
        None => {
            (value.as_number().is_some() || value.has_radicals() || super::has_letters(&value)).then_some(Ok(value))
        }
    }
}

/// It also takes what has radicals and no parameter, in the integrand or at an end.
pub(crate) fn integrate(call: &Call) -> Outcome {
    if is_unreal(call) || call.require_rationals("").is_err() {
        return Ok(None);
    }
    let f = call.argument(0).value;
    let has_ends =
        call.optional(1).or(call.optional(2)).is_some() || call.setting("from").or(call.setting("to")).is_some();
    let ends = match [end(call, 1, "from"), end(call, 2, "to")] {
        [Some(from), Some(to)] => vec![from, to],
        _ if has_ends => return Ok(None),
        _ => Vec::new(),
    };
    let (variable, has_parameters) = choose(call, &f.variables(), named_variable(call, None)?)?;
    let is_rational = !is_irrational(f, call.cx);
    let are_plain = ends.iter().flatten().all(|end| end.as_number().is_some());
    if !has_parameters && is_rational && are_plain && (call.setting("var").is_none() || !f.variables().is_empty()) {
        return Ok(None);
    }
    if call.optional(3).is_some() || call.setting("digits").is_some() {
        return Err(Error::domain(
            "digits need rational coefficients and ends; without them the integral is a formula",
        ));
    }
    // In the least field that holds real coefficients, the factors are real too.
    let given = Vec::from_iter([f].into_iter().chain(ends.iter().flatten()));
    let Widened { domain, values } = match Domain::Rationals.widened(&given, true, call.cx)? {
        Some(widened) => widened,
        None => Widened { domain: Domain::Rationals, values: given.into_iter().cloned().collect() },
    };
    let mut letters = Letters::new(call, &domain, &names(values.iter()), Some(variable.clone()))?;
    let mut elements = values.iter().map(|value| {
        letters.embed(value)?.ok_or_else(|| value.unexpected("expected a polynomial or a rational function"))
    });
    let f = elements.next().expect("there is an integrand").map_err(|error| call.argument(0).locate(error))?;
    let mut placed = Vec::new();
    for end in &ends {
        placed.push(match end {
            Ok(_) => End::At(elements.next().expect("each point has a value")?),
            Err(Endpoint::Infinity) => End::Above,
            Err(_) => End::Below,
        });
    }
    let (antiderivative, definite, exact) = match <[End; 2]>::try_from(placed) {
        Ok(ends) => {
            let (antiderivative, value, exact) =
                definite_integral(&f, &variable, &ends, &mut letters.conditions, call.cx)?;
            (antiderivative, Some(value), exact)
        }
        Err(_) => {
            let antiderivative = primitive(&f, &variable, &mut letters.conditions, call.cx)?;
            let exact = antiderivative.to_element()?;
            (antiderivative, None, exact)
        }
    };
    let value = exact.map(|exact| letters.plain(&exact)).transpose()?;
    letters.finish(Value::answer(Integrated { antiderivative: antiderivative.to_tree()?, definite, value, variable }))
}

#[derive(Debug)]
struct Integrated {
    antiderivative: Tree,
    definite: Option<Tree>,
    /// The result, if it is a rational function.
    value: Option<Value>,
    variable: String,
}

impl Answer for Integrated {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        let antiderivative = written(&self.antiderivative, style);
        let Some(definite) = &self.definite else { return out.write_str(&antiderivative) };
        words(out, style, "antiderivative: ")?;
        write!(out, "{antiderivative}{}", if style.latex { ",\\quad " } else { "\n" })?;
        words(out, style, "closed form: ")?;
        out.write_str(&written(definite, style))
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let formula = |tree| expression(tree, &self.variable, form);
        if !form.is_json() {
            return formula(self.definite.as_ref().unwrap_or(&self.antiderivative));
        }
        let record = form.row().field("antiderivative", formula(&self.antiderivative));
        record.field("closed_form", self.definite.as_ref().map(formula)).into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        self.value.clone().ok_or_else(|| inexact(if self.definite.is_some() { "integral" } else { "antiderivative" }))
    }
}

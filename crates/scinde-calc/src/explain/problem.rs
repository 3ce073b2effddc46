//! The steps that the calculator adds around those of the library: the problem, its field, and the answer.

use std::borrow::Cow;
use std::sync::Arc;

use scinde::internal::explain::{Show, Step, Value as Shown, element, list, matrix, vector};
use scinde::internal::notation::Style;
use scinde::internal::{phrase, step};
use scinde::{Result, Ring};

use super::{Language, wording};
use crate::value::match_algebraic;
use crate::{Call, Claim, Domain, Value};

/// Runs a function for an observer. One whose problem has no wording is not explained, and so runs unobserved.
pub(crate) fn run(call: Call<'_>) -> Result<Value> {
    let cx = call.cx;
    let key = format!("problem.{}", call.function.name());
    let is_taught = match call.domain {
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) => wording::has(&key),
        Domain::Residues(_) | Domain::PAdic(_) => false,
    };
    if !is_taught {
        return call.function.answer(&Call { cx: &cx.quiet(), ..call });
    }
    let arguments = || call.arguments.iter().map(|(value, _)| value);
    let variable = arguments().find_map(variable).unwrap_or(call.domain.default_variable());
    let argument = |index: usize| arguments().nth(index).map(shown);
    step!(cx, key, variable, first = argument(0), second = argument(1), all = list(arguments().map(shown)));
    match call.domain {
        Domain::Rationals | Domain::Residues(_) | Domain::PAdic(_) => {}
        Domain::Number(named) => match (&named.generator, named.defining_polynomial()) {
            (Some(name), Some(modulus)) => step!(cx, "field.number", name = name.as_str(), modulus),
            _ if named.closure.is_some() || named.field.degree() == 1 => {}
            _ => {
                let generators = || named.field.generators().into_iter().map(|a| element(&named.field, &a));
                step!(cx, "field.radicals", generators = list(generators()), degree = named.field.degree());
            }
        },
        Domain::Finite(named) if named.field.degree() == 1 => step!(cx, "field.prime", p = named.field.order()),
        Domain::Finite(named) => {
            let field = &named.field;
            let name = call.domain.style(false).generator;
            let modulus = || scinde::MPoly::from_poly(field.defining_polynomial(), name);
            step!(cx, "field.extension", q = field.order(), p = field.characteristic(), name, modulus = modulus());
        }
    }
    let count = cx.step_count();
    let value = call.function.answer(&call)?;
    if cx.step_count() == count {
        step!(cx, "nothing");
    }
    Ok(value)
}

fn variable(value: &Value) -> Option<&str> {
    match value {
        Value::Polynomial(f) => f.occurring_variables().into_iter().find(|&name| name != "I"),
        Value::List(items) => items.iter().find_map(variable),
        _ => match_algebraic!(value, |f| f.occurring_variables().first().copied(), None),
    }
}

fn shown(value: &Value) -> Shown {
    fn entries(row: &Value) -> Option<impl Iterator<Item = Shown>> {
        if let Value::List(items) = row { Some(items.iter().map(shown)) } else { None }
    }
    let formula = || in_full(value, Language::English);
    match value {
        Value::Literal(n) | Value::Number(n) => n.show(),
        Value::List(rows) if !rows.is_empty() && rows.iter().all(|row| entries(row).is_some()) => {
            matrix(rows.iter().filter_map(entries), None)
        }
        Value::List(items) => vector(items.iter().map(shown)),
        _ => match_algebraic!(value, |f| f.show(), |_| formula(), formula()),
    }
}

/// The value as it prints, with its labels in the language.
fn in_full(value: &Value, language: Language) -> Shown {
    let value = value.clone();
    let translate = move |text: String, (label, after): (&str, char)| {
        let word: String = wording::lines(label, language).collect();
        text.replace(&format!("{label}{after}"), &format!("{word}{after}"))
    };
    let labels: &[_] = match value {
        Value::Answer(_) => &[("multiplicity", ' '), ("antiderivative", ':'), ("value", ':'), ("closed form", ':')],
        _ => &[],
    };
    Shown::Formula(Arc::new(move |style: Style<'_>| labels.iter().copied().fold(value.to_text(style), translate)))
}

/// The last step. A verdict is put into the language here, since the steps have given its reason.
pub(super) fn answer(value: &Value, language: Language) -> Step {
    let verdict = |truth| phrase!(if truth { "yes" } else { "no" });
    let answer = match (value, value.as_answer().and_then(|answer| answer.claim())) {
        (Value::Boolean(truth), _) => verdict(*truth),
        (_, Some(Claim::Primality(found))) if found.is_prime() && !found.is_proven() => phrase!("probably"),
        (_, Some(Claim::Primality(found))) => verdict(found.is_prime()),
        (_, Some(Claim::Irreducible)) => verdict(true),
        (_, Some(Claim::Factor(_) | Claim::Constant)) => verdict(false),
        (_, Some(Claim::Roots { roots: [], .. } | Claim::FieldRoots([]))) => phrase!("roots.no"),
        _ => in_full(value, language),
    };
    Step { key: "answer".into(), values: vec![("answer", answer)] }
}

/// The steps, or one that says that there are none.
pub(super) fn or_nothing(steps: &[Step]) -> Cow<'_, [Step]> {
    if steps.is_empty() { vec![Step { key: "nothing".into(), values: Vec::new() }].into() } else { steps.into() }
}

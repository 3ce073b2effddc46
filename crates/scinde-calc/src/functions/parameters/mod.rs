//! The functions with parameters. Each says whether its arguments have any, and leaves them to its numeric form if not.
//!
//! Arguments become elements of a field of rational functions on the way in, and results become plain values on the way
//! out, so none of this is compiled for each ring.

pub(super) mod formulas;
pub(super) mod matrices;
pub(super) mod polynomials;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use scinde::internal::explain::{Value as Shown, element, list};
use scinde::internal::mpoly::Variables;
use scinde::internal::step;
use scinde::{Conditions, Error, FunctionField, FunctionFieldElement, Poly, Result, Ring};

use crate::call::Setting;
use crate::domain::with_ring;
use crate::value::match_algebraic;
use crate::{Argument, Call, Domain, Scalars, Value};

type Element = FunctionFieldElement;
type Polynomial = Poly<FunctionField>;

/// An answer, unless the arguments have no parameters.
type Outcome = Result<Option<Value>>;

pub(super) const VARIABLE: Setting =
    Setting { name: "var", value: Some("X"), help: "The main variable, to which the others are parameters" };

/// Whether any value in it passes a test.
fn any_leaf(value: &Value, test: fn(&Value) -> bool) -> bool {
    if let Value::List(items) = value { items.iter().any(|item| any_leaf(item, test)) } else { test(value) }
}

fn has_letters(value: &Value) -> bool {
    any_leaf(value, |leaf| match_algebraic!(leaf, |f| f.to_constant().is_none(), |_| true, false))
}

/// The variables that occur.
fn names<'a>(values: impl Iterator<Item = &'a Value>) -> Variables {
    let mut pending = Vec::from_iter(values);
    let mut names = Vec::new();
    while let Some(value) = pending.pop() {
        match value {
            Value::List(items) => pending.extend(items),
            _ => names.extend(match_algebraic!(value, |f| f.occurring_variables(), Vec::new())),
        }
    }
    names.sort_unstable();
    names.dedup();
    Variables::new(names)
}

/// The variable that an argument or an option names.
fn named_variable(call: &Call, index: Option<usize>) -> Result<Option<String>> {
    let argument = index.and_then(|index| call.optional(index)).map(Argument::variable).transpose()?;
    let option = call.setting("var").map(|text| {
        let name = (call.evaluate)(text, call.cx).ok().and_then(|value| value.as_variable(call.domain));
        let name = name.filter(|name| call.domain.generator() != Some(name));
        name.ok_or_else(|| Error::domain(format!("--var must be a variable, not `{text}`")))
    });
    let given = [argument, call.setting("variable").map(str::to_owned), option.transpose()?];
    let mut given = given.into_iter().flatten();
    match (given.next(), given.next()) {
        (Some(first), Some(second)) if first != second => {
            Err(Error::domain(format!("both `{first}` and `{second}` are named as the main variable")))
        }
        (first, _) => Ok(first),
    }
}

/// The main variable among some, and whether any other is left.
fn choose(call: &Call, names: &[Box<str>], named: Option<String>) -> Result<(String, bool)> {
    let default = call.main_variable();
    let candidates = Vec::from_iter(names.iter().map(|name| &**name).filter(|&name| name != "pi" || names.len() == 1));
    let variable = match (named, &candidates[..]) {
        (Some(name), _) => name,
        (None, [only]) => (*only).to_owned(),
        (None, all) if all.is_empty() || all.contains(&default) => default.to_owned(),
        (None, all) => {
            let way = if call.function.has_setting("var") { "--var" } else { "a last argument" };
            let listed = all[..all.len().min(8)].join(", ") + if all.len() > 8 { ", ..." } else { "" };
            let name = call.function.name();
            return Err(Error::domain(format!(
                "{name} works in one variable, so name it with {way}: there are {listed}"
            )));
        }
    };
    let has_others = names.iter().any(|name| **name != *variable);
    Ok((variable, has_others))
}

/// A field of parameters for one call, with the conditions so far.
struct Letters<'a> {
    call: &'a Call<'a>,
    domain: &'a Domain,
    field: FunctionField,
    variable: String,
    conditions: Conditions,
    /// Those of the values that were made.
    bytes: Cell<u128>,
}

impl<'a> Letters<'a> {
    /// For these variables, with the main one if there is one.
    fn new(call: &'a Call<'a>, domain: &'a Domain, names: &Variables, variable: Option<String>) -> Result<Self> {
        let all = || names.iter().map(|name| &**name).chain(variable.as_deref());
        let field = with_ring!(domain, |ring| FunctionField::new(ring, all(), call.cx))?;
        let parameters = Vec::from_iter(all().filter(|&name| Some(name) != variable.as_deref()));
        if !parameters.is_empty() {
            let main = variable.as_deref().unwrap_or("x");
            step!(call.cx, "field.parameters", variable = main, count = parameters.len(), names = list(&parameters));
        }
        let conditions = Conditions::new(&field);
        Ok(Self { call, domain, field, variable: variable.unwrap_or_default(), conditions, bytes: Cell::new(0) })
    }

    /// For the first so many arguments, if they have a variable besides the main one, which the next may name.
    fn of_polynomials(call: &'a Call<'a>, count: usize, index: Option<usize>) -> Result<Option<Self>> {
        let names = names(call.arguments().take(count).map(|argument| argument.value));
        match choose(call, &names, named_variable(call, index)?)? {
            (variable, true) => Self::new(call, call.domain, &names, Some(variable)).map(Some),
            (_, false) => Ok(None),
        }
    }

    fn embed(&self, value: &Value) -> Result<Option<Element>> {
        with_ring!(self.domain, |ring| ring
            .lift_fraction(value, self.call.cx)?
            .map(|f| self.field.embed(&f))
            .transpose())
    }

    fn element(&self, argument: Argument) -> Result<Element> {
        let element = self.embed(argument.value).map_err(|error| argument.locate(error))?;
        element.ok_or_else(|| argument.expected("a polynomial or a rational function"))
    }

    /// An argument as a polynomial in the main variable, whose coefficients must be defined.
    fn polynomial(&mut self, argument: Argument) -> Result<Polynomial> {
        let f =
            self.field.polynomial(&self.element(argument)?, &self.variable).map_err(|error| argument.locate(error))?;
        self.conditions.keep_defined(f.coefficients());
        Ok(f)
    }

    fn plain(&self, a: &Element) -> Result<Value> {
        fn over<R: Scalars>(_: &R, field: &FunctionField, a: &Element) -> Result<Value> {
            field.to_fraction::<R>(a).map(Value::from)
        }
        let value = with_ring!(self.domain, |ring| over(ring, &self.field, a))?;
        self.bytes.set(self.bytes.get() + value.bytes() as u128);
        self.call.cx.limits().check_expansion_bytes(self.bytes.get()).map(|()| value)
    }

    /// Elements of the answer, which must be defined.
    fn values(&mut self, elements: &[Element]) -> Result<Vec<Value>> {
        self.conditions.keep_defined(elements);
        self.call.check_entries(elements.len() as u128)?;
        elements.iter().map(|a| self.plain(a)).collect()
    }

    fn value(&mut self, a: &Element) -> Result<Value> {
        Ok(self.values(std::slice::from_ref(a))?.swap_remove(0))
    }

    /// Hands the conditions to the problem.
    fn finish(self, value: Value) -> Outcome {
        let nonzero = self.conditions.nonzero()?;
        let positive = self.conditions.positive();
        let shown = |all: &[Element]| -> Shown { list(all.iter().map(|a| element(&self.field, a))) };
        if !nonzero.is_empty() {
            step!(self.call.cx, "parameters.nonzero", all = shown(&nonzero));
        }
        if !positive.is_empty() {
            step!(self.call.cx, "parameters.positive", all = shown(positive));
        }
        let plain = |all: &[Element]| all.iter().map(|a| self.plain(a)).collect::<Result<Vec<_>>>();
        let conditions = crate::Conditions { nonzero: plain(&nonzero)?, positive: plain(positive)? };
        if let Some(known) = self.call.conditions {
            crate::Conditions::merge(&mut known.borrow_mut(), Some(conditions));
        }
        Ok(Some(value))
    }
}

/// Whether the first argument is to be refused for what its numeric form says: a finite field, or the imaginary unit.
fn is_unreal(call: &Call) -> bool {
    let is_finite = with_ring!(call.domain, |ring| !ring.characteristic().is_zero());
    is_finite || has_unit(call)
}

fn has_unit(call: &Call) -> bool {
    call.argument(0).value.variables().position("I").is_some()
}

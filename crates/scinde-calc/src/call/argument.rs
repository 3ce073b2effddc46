//! The conversions of a function's arguments. Each error names the argument and points at it.

use std::borrow::Cow;
use std::fmt::Display;

use scinde::{Error, Fraction, Integer, MPoly, Poly, Rational, Result};

use super::Call;
use crate::domain::with_ring;
use crate::{Domain, Scalars, Value};

/// An argument, or an entry of one that is a list.
#[derive(Clone, Copy)]
pub struct Argument<'a> {
    pub value: &'a Value,
    pub(super) call: &'a Call<'a>,
    pub(super) index: usize,
    pub(super) entry: Option<usize>,
}

impl<'a> Argument<'a> {
    /// Points an error at this argument.
    pub fn locate(self, error: Error) -> Error {
        error.at(self.call.arguments[self.index].1.clone())
    }

    /// Such as ``in degree(f, [x]), `x` ``.
    fn subject(self) -> String {
        let function = self.call.function;
        let name = match function.parameters().nth(self.index).filter(|&name| name != "...") {
            Some(name) => format!("`{}`", name.trim_matches(['[', ']'])),
            None => format!("argument {}", self.index + 1),
        };
        let entry = self.entry.map_or(String::new(), |entry| format!("entry {} of ", entry + 1));
        format!("in {}, {entry}{name}", function.signature)
    }

    /// An error that goes on from the argument's name, as in `must be positive`.
    pub fn error(self, complaint: impl Display) -> Error {
        self.locate(Error::domain(format!("{} {complaint}", self.subject())))
    }

    pub(crate) fn expected(self, kind: &str) -> Error {
        self.locate(self.value.unexpected(format_args!("{} must be {kind}", self.subject())))
    }

    /// A rational number, whatever the field.
    pub fn number(self) -> Result<&'a Rational> {
        self.value.as_number().ok_or_else(|| self.expected("a rational number"))
    }

    /// An integer, whatever the field.
    pub fn integer(self) -> Result<&'a Integer> {
        self.value.as_integer().ok_or_else(|| self.expected("an integer"))
    }

    /// The integer that it is, unless the domain makes it a constant polynomial.
    pub fn plain_integer(self) -> Option<&'a Integer> {
        match self.call.domain {
            Domain::Rationals => self.value.as_integer(),
            Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => None,
        }
    }

    /// A degree, a length or a count, which is within the degree limit.
    pub fn size(self) -> Result<usize> {
        let n = self.integer()?;
        if n.is_negative() {
            return Err(self.error("must not be negative"));
        }
        self.call.cx.limits().check_degree(u128::try_from(n).unwrap_or(u128::MAX)).map_err(|e| self.locate(e))?;
        usize::try_from(n)
    }

    pub fn polynomial<R: Scalars>(self, ring: &R) -> Result<Cow<'a, MPoly<R>>> {
        ring.lift(self.value).map_err(|error| self.locate(error))?.ok_or_else(|| self.expected("a polynomial"))
    }

    /// A rational function, or a polynomial as one.
    pub fn fraction<R: Scalars>(self, ring: &R) -> Result<Fraction<R>> {
        let f = ring.lift_fraction(self.value, self.call.cx).map_err(|error| self.locate(error))?;
        f.ok_or_else(|| self.expected("a polynomial or a rational function"))
    }

    /// The variable of this argument, given those that occur in it, unless there are several.
    pub fn only_variable<'n>(self, names: &[&'n str]) -> Result<Option<&'n str>> {
        if names.len() <= 1 {
            return Ok(names.first().copied());
        }
        let names = names[..names.len().min(8)].join(", ") + if names.len() > 8 { ", ..." } else { "" };
        Err(self.error(format_args!("must be in one variable, but it has several: {names}")))
    }

    /// A dense polynomial, and the name of its variable.
    pub fn univariate<R: Scalars>(self, ring: &R) -> Result<(Poly<R>, String)> {
        let f = self.polynomial(ring)?;
        let variable = match &f.variables()[..] {
            [only] if f.coefficients().len() > 1 => only,
            _ => self.only_variable(&f.occurring_variables())?.unwrap_or(self.call.domain.default_variable()),
        };
        let dense = self.call.dense(&f).map_err(|error| self.locate(error))?;
        if let Some(name) = self.call.domain.generator().filter(|_| dense.degree() < Some(1)) {
            self.call.note(format!("the polynomial is a constant: `{name}` is the field's generator, not a variable"));
        }
        Ok((dense, variable.to_owned()))
    }

    pub fn element<R: Scalars>(self, ring: &R) -> Result<R::Elem> {
        ring.lift_constant(self.value).map_err(|error| self.locate(error))?.ok_or_else(|| self.expected("a constant"))
    }

    /// The name of a variable that stands alone.
    pub fn variable(self) -> Result<String> {
        fn name<R: Scalars>(ring: &R, value: &Value) -> Option<String> {
            let f = ring.lift(value).ok()??;
            let is_variable = f.total_degree() == Some(1) && f.coefficients() == [ring.one()];
            is_variable.then(|| f.occurring_variables().concat())
        }
        with_ring!(self.call.domain, |ring| name(ring, self.value)).ok_or_else(|| self.expected("a variable"))
    }

    /// The entries of a list.
    pub fn entries(self) -> Result<impl ExactSizeIterator<Item = Self>> {
        let Value::List(items) = self.value else { return Err(self.expected("a list")) };
        Ok(items.iter().enumerate().map(move |(entry, value)| Self {
            value,
            entry: self.entry.or(Some(entry)),
            ..self
        }))
    }

    /// A list, with each entry converted.
    pub fn list<T>(self, convert: &dyn Fn(Self) -> Result<T>) -> Result<Vec<T>> {
        self.entries()?.map(convert).collect()
    }
}

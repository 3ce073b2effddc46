//! The calculator's values. An answer is one, and describes itself with others, so they lie together.

mod algebraic;
mod answer;
mod code;
mod data;
mod form;
mod scalars;

use std::borrow::Cow;
use std::fmt::{self, Display, Write};
use std::sync::Arc;

use scinde::internal::notation::Style;
use scinde::internal::{Cause, check_row_length};
use scinde::{Context, Error, FiniteField, Fraction, Integer, MPoly, NumberField, Poly, Rational, Rationals, Result};

pub use algebraic::{exponents, sparse};
pub use answer::{Answer, Claim};
pub(crate) use answer::{Piece, list, text, words};
pub use code::Construction;
use data::conversions;
pub use data::{Data, Json};
pub use form::{Form, Record};
pub use scalars::Scalars;

#[derive(Clone, Debug)]
pub enum Value {
    /// A number as it was written. In a finite field it stands for its image, unless an integer is called for.
    Literal(Rational),
    /// A number that stays one in every field, such as a degree.
    Number(Rational),
    /// It is boxed, since a large matrix is a list of numbers, each as large as any variant.
    Polynomial(Box<MPoly<Rationals>>),
    /// A polynomial over a finite field, or an element of it.
    FinitePolynomial(Box<MPoly<FiniteField>>),
    /// A rational function that is not a polynomial.
    Fraction(Box<Fraction<Rationals>>),
    FiniteFraction(Box<Fraction<FiniteField>>),
    /// A polynomial over a number field, or an irrational element of it.
    NumberPolynomial(Box<MPoly<NumberField>>),
    NumberFraction(Box<Fraction<NumberField>>),
    List(Vec<Value>),
    Boolean(bool),
    Code(Arc<Construction>),
    Answer(Arc<dyn Answer>),
}

/// The pattern of the values that are no element of any ring. In place of a wildcard, it leaves a new ring unmatched.
macro_rules! ringless {
    () => {
        Value::List(_) | Value::Boolean(_) | Value::Code(_) | Value::Answer(_)
    };
}

/// Evaluates one expression for a polynomial over any ring, one for a rational function, or else the last.
macro_rules! match_algebraic {
    ($value:expr, |$f:ident| $either:expr, $other:expr) => {
        match_algebraic!($value, |$f| $either, |$f| $either, $other)
    };
    ($value:expr, |$f:pat_param| $polynomial:expr, |$g:pat_param| $fraction:expr, $other:expr) => {
        match $value {
            Value::Polynomial($f) => $polynomial,
            Value::FinitePolynomial($f) => $polynomial,
            Value::NumberPolynomial($f) => $polynomial,
            Value::Fraction($g) => $fraction,
            Value::NumberFraction($g) => $fraction,
            Value::FiniteFraction($g) => $fraction,
            Value::Literal(_) | Value::Number(_) | $crate::value::ringless!() => $other,
        }
    };
}

pub(crate) use {match_algebraic, ringless};

impl Value {
    /// What the limits count for a value without its terms and digits: about that of a polynomial.
    pub(crate) const BYTES: usize = 128;

    /// An element of a ring.
    pub fn element<R: Scalars>(ring: &R, a: R::Elem) -> Self {
        ring.constant(a).into()
    }

    /// A dense polynomial in the variable of this name.
    pub fn univariate<R: Scalars>(f: Poly<R>, variable: &str) -> Self {
        MPoly::from_poly(f, variable).into()
    }

    /// The variable of this name, over Q.
    pub fn variable(name: &str) -> Self {
        Self::univariate(Poly::from_integers(Rationals, [0, 1]), name)
    }

    pub fn answer(answer: impl Answer + 'static) -> Self {
        Self::Answer(Arc::new(answer))
    }

    /// What kind of value it is, for messages.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Literal(n) | Self::Number(n) if n.is_integer() => "an integer",
            Self::Literal(_) | Self::Number(_) => "a fraction",
            Self::FinitePolynomial(f) if f.to_constant().is_some() && scinde::Ring::has_zero_divisors(f.ring()) => {
                "a residue"
            }
            Self::FinitePolynomial(f) if f.to_constant().is_some() => "an element of a finite field",
            Self::NumberPolynomial(f) if f.to_constant().is_some() => "an irrational number",
            Self::Polynomial(_) | Self::FinitePolynomial(_) | Self::NumberPolynomial(_) => "a polynomial",
            Self::Fraction(_) | Self::FiniteFraction(_) | Self::NumberFraction(_) => "a rational function",
            Self::List(_) => "a list",
            Self::Boolean(_) => "a truth value",
            Self::Code(_) => "a code",
            Self::Answer(_) => "an answer",
        }
    }

    /// The error that goes on from what was expected, as in `must be an integer`, to what this is.
    pub(crate) fn unexpected(&self, expectation: impl Display) -> Error {
        let error = Error::domain(format!("{expectation}, not {}", self.kind()));
        if let Self::List(_) = self { error.because(Cause::UnexpectedList) } else { error }
    }

    pub fn as_number(&self) -> Option<&Rational> {
        if let Self::Literal(n) | Self::Number(n) = self { Some(n) } else { None }
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        self.as_number().filter(|n| n.is_integer()).map(Rational::numerator)
    }

    pub fn as_answer(&self) -> Option<&dyn Answer> {
        if let Self::Answer(answer) = self { Some(&**answer) } else { None }
    }

    pub(crate) fn pieces(&self) -> Option<&[Piece]> {
        self.as_answer()?.pieces()
    }

    /// The same value, but multiplied out if it is an unexpanded product.
    pub(crate) fn expanded(&self, cx: &Context) -> Result<Cow<'_, Self>> {
        match self {
            Self::Answer(answer) if answer.pieces().is_some() => answer.value(cx).map(Cow::Owned),
            _ => Ok(Cow::Borrowed(self)),
        }
    }

    pub fn is_fraction(&self) -> bool {
        match_algebraic!(self, |_| false, |_| true, false)
    }

    /// The rows of a list of lists, which have one length.
    pub(crate) fn rows(&self) -> Result<Vec<&[Self]>> {
        let refusal =
            |found: String| Error::domain(format!("a matrix is a list of rows, such as [[1, 2], [3, 4]], but {found}"));
        let Self::List(items) = self else { return Err(refusal(format!("this is {}", self.kind()))) };
        let mut rows: Vec<&[Self]> = Vec::with_capacity(items.len());
        for (i, item) in items.iter().enumerate() {
            let Self::List(row) = item else { return Err(refusal(format!("row {} is {}", i + 1, item.kind()))) };
            check_row_length(i, row.len(), rows.first().map_or(row.len(), |first| first.len()))?;
            rows.push(row);
        }
        Ok(rows)
    }

    /// Replaces each value that is not a list, at any depth.
    pub(crate) fn map_leaves(self, map: &dyn Fn(Self) -> Result<Self>) -> Result<Self> {
        match self {
            Self::List(mut items) => {
                for item in &mut items {
                    *item = std::mem::replace(item, Self::Boolean(false)).map_leaves(map)?;
                }
                Ok(Self::List(items))
            }
            leaf => map(leaf),
        }
    }

    /// The same value with no [`Answer`] in it, except for an unexpanded product.
    pub(crate) fn plain(self, cx: &Context) -> Result<Self> {
        if !self.has_answer() {
            return Ok(self);
        }
        self.map_leaves(&|leaf| match leaf {
            Self::Answer(answer) if answer.pieces().is_none() => answer.value(cx),
            leaf => Ok(leaf),
        })
    }

    pub(crate) fn has_answer(&self) -> bool {
        if let Self::List(items) = self { items.iter().any(Self::has_answer) } else { self.as_answer().is_some() }
    }

    /// What stopped the work, if some answer in it is unfinished.
    pub fn stopped_by(&self) -> Option<&Error> {
        match self {
            Self::Answer(answer) => answer.stopped_by(),
            Self::List(items) => items.iter().find_map(Self::stopped_by),
            _ => None,
        }
    }

    /// How deep its lists nest.
    pub(crate) fn depth(&self) -> usize {
        if let Self::List(items) = self { 1 + items.iter().map(Self::depth).max().unwrap_or(0) } else { 0 }
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        let held = match self {
            Self::Literal(n) | Self::Number(n) => (n.numerator().bits() + n.denominator().bits() - 1) / 8,
            Self::List(items) => items.iter().map(Self::bytes).sum(),
            Self::Code(built) => built.bytes(),
            Self::Answer(answer) => answer.bytes(),
            _ => match_algebraic!(self, |f| f.bytes(), 0),
        };
        held + Self::BYTES
    }

    pub fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        match self {
            Self::Literal(n) | Self::Number(n) => style.number(out, n),
            Self::Fraction(f) => write!(out, "{}", f.display().style(style)),
            Self::FiniteFraction(f) => write!(out, "{}", f.display().style(style)),
            Self::NumberFraction(f) => write!(out, "{}", f.display().style(style)),
            Self::Polynomial(f) => style.sparse(out, f),
            Self::NumberPolynomial(f) => style.sparse(out, f),
            Self::FinitePolynomial(f) => style.sparse(out, f),
            Self::List(items) if style.latex && items.len() > 1 && is_grid(self) => {
                for (index, row) in self.rows().iter().flatten().enumerate() {
                    out.write_str(if index == 0 { "\\begin{bmatrix} " } else { " \\\\ " })?;
                    for (index, entry) in row.iter().enumerate() {
                        out.write_str(if index == 0 { "" } else { " & " })?;
                        entry.write(out, style)?;
                    }
                }
                out.write_str(" \\end{bmatrix}")
            }
            Self::List(items) => {
                out.write_str(if style.latex { "\\left[" } else { "[" })?;
                for (index, item) in items.iter().enumerate() {
                    out.write_str(if index == 0 { "" } else { ", " })?;
                    item.write_inline(out, style)?;
                }
                out.write_str(if style.latex { "\\right]" } else { "]" })
            }
            Self::Boolean(truth) if style.latex => write!(out, "\\mathrm{{{truth}}}"),
            Self::Boolean(truth) => write!(out, "{truth}"),
            Self::Code(built) => built.write(out, style),
            Self::Answer(answer) => answer.write(out, style),
        }
    }

    pub fn to_text(&self, style: Style<'_>) -> String {
        text(|out| self.write(out, style))
    }

    fn write_inline(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        if let Self::Answer(answer) = self { answer.write_inline(out, style) } else { self.write(out, style) }
    }

    /// The text on one line, where roots, solutions and a reduced basis are lists.
    pub fn to_line(&self, style: Style<'_>) -> String {
        text(|out| self.write_inline(out, style))
    }
}

/// Whether it is a matrix with at least one entry.
fn is_grid(value: &Value) -> bool {
    value.depth() == 2 && value.rows().is_ok_and(|rows| !rows[0].is_empty())
}

impl<R: Scalars> From<MPoly<R>> for Value {
    fn from(f: MPoly<R>) -> Self {
        R::wrap(f)
    }
}

impl<R: Scalars> From<Fraction<R>> for Value {
    fn from(f: Fraction<R>) -> Self {
        if f.is_polynomial() { f.numerator().clone().into() } else { R::wrap_fraction(f) }
    }
}

conversions!(Value: Rational => Number, Integer => Number, usize => Number, bool => Boolean);

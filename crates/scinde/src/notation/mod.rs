//! Reading and writing mathematics as text.

mod evaluate;
mod expressions;
mod foreign;
mod formula;
mod fractions;
mod lexer;
mod names;
mod numbers;
mod parser;
mod pen;
mod pieces;
mod plain;
mod printer;
mod radicals;
#[cfg(test)]
mod tests;
mod tree;

use std::convert::Infallible;
use std::ops::Range;
use std::str::FromStr;

pub use crate::ring::{Notation, Style, Tree, Written};
pub use evaluate::{Operand, Operation, Placed, Scope};
pub use expressions::{Dialect, Expressions, Labels, Meaning, Note, NoteKind, Statement};
pub use foreign::layout::{has_fraction_bar, is_raised};
pub use foreign::lists::{ListFormat, counted_modulus, entries, is_counted, looks_like_list, signed_number};
pub use foreign::marks::is_output_label;
pub use foreign::numbers::{based_number, first_based_number};
pub use foreign::spreadsheet::{is_overflow, is_parted_number, parted_cell, parted_refusal};
pub use foreign::spreadsheet::{rounding_note, row_without_comment, without_comment};
pub use foreign::{place, quoted};
pub use lexer::{ends_in_operator, is_blank, is_minus};
pub use pen::write_number;
pub use printer::Formatted;

use crate::algebraic::RADICAL_FUNCTIONS;
use crate::mpoly::{MPoly, Variables};
use crate::poly::Coefficients;
use crate::{Context, Error, ErrorKind, Integer, Poly, Rationals, Result};

/// Bytes of a text that is shorter than 4 GiB.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    #[inline]
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

fn syntax(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message)
}

/// The scope of the library: no function, and no name but an extension field's generator.
struct Plain<'a, R>(&'a R);

impl<R: Coefficients> Scope<R> for Plain<'_, R> {
    type Value = Infallible;

    fn lookup(&self, name: &str) -> Result<Option<Operand<R, Infallible>>> {
        let generator = self.0.named_element().filter(|_| name == "a");
        Ok(generator.map(|a| Operand::Polynomial(MPoly::constant(self.0, &Variables::default(), a))))
    }

    fn check_function(&self, name: &str) -> Result<()> {
        Err(syntax(format!("unknown function `{name}`")))
    }

    fn apply(
        &self,
        operation: Operation<'_>,
        _: Vec<Placed<Operand<R, Infallible>>>,
    ) -> Result<Operand<R, Infallible>> {
        Err(operation.refusal())
    }

    fn bytes(&self, value: &Infallible) -> usize {
        match *value {}
    }
}

/// Refuses a text that brings a modulus other than the ring's characteristic.
fn check_moduli(parsed: &Expressions<'_>, characteristic: &Integer, cx: &Context) -> Result<()> {
    for span in parsed.statements().iter().flat_map(Statement::moduli) {
        let text = &parsed.text[span.clone()];
        let inner = Expressions::parse(text, Labels::Never, Dialect::Usual, &|_| Meaning::Free, cx).ok();
        let value = inner.and_then(|inner| match inner.statements() {
            [only] if only.moduli().is_empty() => inner.evaluate(only, &Rationals, &Plain(&Rationals), cx).ok(),
            _ => None,
        });
        cx.check()?;
        if characteristic.is_zero() || !matches!(value, Some(Operand::Number(n)) if n == characteristic.clone().into())
        {
            let message = format!("the modulus {} differs from the ring's characteristic", quoted(text));
            return Err(Error::domain(message).at(span.clone()));
        }
    }
    Ok(())
}

/// A text that is one expression.
fn parse_one<'t, R: Coefficients>(ring: &R, text: &'t str, cx: &Context) -> Result<Expressions<'t>> {
    let is_generator = |name: &str| name == "a" && ring.named_element().is_some();
    let meaning = |name: &str| match name {
        _ if is_generator(name) => Meaning::Constant,
        _ if RADICAL_FUNCTIONS.contains(&name) => Meaning::Function,
        _ => Meaning::Free,
    };
    let parsed = Expressions::parse(text, Labels::Inferred, Dialect::Usual, &meaning, cx)?;
    check_moduli(&parsed, &ring.characteristic(), cx)?;
    if parsed.statements().len() != 1 {
        let place = parsed.statements().get(1).map_or(0..text.len(), Statement::span);
        return Err(syntax("expected one expression").at(place));
    }
    Ok(parsed)
}

/// The value of such a text, and its place.
fn evaluate_parsed<R: Coefficients, S: Scope<R>>(
    parsed: &Expressions<'_>,
    ring: &R,
    scope: &S,
    cx: &Context,
) -> Result<Placed<Operand<R, S::Value>>> {
    let statement = &parsed.statements()[0];
    Ok((parsed.evaluate(statement, ring, scope, cx)?, statement.span()))
}

fn evaluate_one<R: Coefficients, S: Scope<R>>(
    ring: &R,
    text: &str,
    scope: &S,
    cx: &Context,
) -> Result<Placed<Operand<R, S::Value>>> {
    evaluate_parsed(&parse_one(ring, text, cx)?, ring, scope, cx)
}

impl<R: Coefficients> MPoly<R> {
    /// Reads and expands one expression.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, MPoly};
    ///
    /// let f = MPoly::parse_with(FiniteField::prime(2)?, "(x + y)^2 mod 2", &Context::new())?;
    /// assert_eq!(f.to_string(), "x^2 + y^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Poly::parse_with`].
    pub fn parse_with(ring: R, text: &str, cx: &Context) -> Result<Self> {
        let ring = &ring;
        if let Some(sides) = radicals::read_embedded(ring, text, cx) {
            return radicals::whole(sides?, text);
        }
        let (operand, span) = evaluate_one(ring, text, &Plain(ring), cx)?;
        match operand {
            Operand::Polynomial(f) => Ok(f),
            Operand::Number(n) | Operand::Count(n) => {
                Ok(Self::constant(ring, &Variables::default(), ring.image(&n).map_err(|e| e.at(span))?))
            }
        }
    }
}

impl<R: Coefficients> Poly<R> {
    /// Reads and expands an expression in one variable of any name. In an extension field, `a` is the generator.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly};
    ///
    /// let f = Poly::parse_with(FiniteField::prime(7)?, "(t + 1)^7 - 1/2", &Context::new())?;
    /// assert_eq!(f.to_string(), "x^7 + 4");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed or ambiguous, is not a polynomial in one variable over the ring, or would pass one of
    /// the context's limits, or if the context stops the work. [`Error::span`] gives the place.
    pub fn parse_with(ring: R, text: &str, cx: &Context) -> Result<Self> {
        MPoly::parse_with(ring, text, cx)?.to_poly(cx).map_err(|error| error.at(0..text.len()))
    }
}

/// Reads as [`Poly::parse_with`] does, under the default limits.
///
/// ```
/// use scinde::Poly;
///
/// let factors = "x^4 - 1".parse::<Poly<_>>()?.factor()?;
/// assert_eq!(factors.to_string(), "(x - 1)*(x + 1)*(x^2 + 1)");
/// # Ok::<(), scinde::Error>(())
/// ```
impl FromStr for Poly<Rationals> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(Rationals, text, &Context::new())
    }
}

/// Reads as [`MPoly::parse_with`] does, under the default limits.
///
/// ```
/// let f: scinde::MPoly<_> = "2x(y + 1)".parse()?;
/// assert_eq!(f.to_string(), "2*x*y + 2*x");
/// # Ok::<(), scinde::Error>(())
/// ```
impl FromStr for MPoly<Rationals> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(Rationals, text, &Context::new())
    }
}

//! Results with a structure of their own, such as a factorisation.

use std::fmt::{self, Debug, Write};

use scinde::internal::notation::Style;
use scinde::{Context, Error, FieldElement, Integer, Primality, Result, Root};

use super::{Data, Form, Value};
use crate::plot::Figure;

/// A base and its exponent, in a product that is not multiplied out.
pub type Piece = (std::sync::Arc<Value>, i64);

/// What a command answers.
pub trait Answer: Debug + Send + Sync {
    /// Writes it for people, as text or as LaTeX.
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result;

    /// Writes it on one line, to stand in a list or in JSON's `value`.
    fn write_inline(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        out.write_str(&text(|out| self.write(out, style)).replace('\n', "; "))
    }

    /// Names its fields, from which both its JSON and its object in another language follow.
    fn describe(&self, form: Form<'_>) -> Data;

    /// The plain value that it stands for in an expression.
    fn value(&self, cx: &Context) -> Result<Value>;

    /// About the memory that it takes.
    fn bytes(&self) -> usize {
        size_of_val(self)
    }

    /// What stopped the work, if this is only what was found until then.
    fn stopped_by(&self) -> Option<&Error> {
        None
    }

    /// What `--certificate` proves.
    fn claim(&self) -> Option<Claim<'_>> {
        None
    }

    /// The powers, if this is only a product that was left unexpanded for `factor`.
    fn pieces(&self) -> Option<&[Piece]> {
        None
    }

    /// The same unexpanded product with other bases.
    fn with_pieces(&self, _: Vec<Piece>) -> Option<Value> {
        None
    }

    /// What `--plot` draws.
    fn figure(&self) -> Option<Figure<'_>> {
        None
    }
}

/// What an answer says about its command's operand.
pub enum Claim<'a> {
    Factors(Vec<(Value, usize)>),
    Irreducible,
    Factor(&'a Value),
    Constant,
    Primality(&'a Primality),
    PrimeFactors(Vec<(Integer, usize)>),
    FieldRoots(&'a [(FieldElement, usize)]),
    Roots { roots: &'a [Root], only_real: bool },
}

/// What a writer writes.
pub(crate) fn text(write: impl FnOnce(&mut dyn Write) -> fmt::Result) -> String {
    let mut text = String::new();
    write(&mut text).expect("a string takes any text");
    text
}

/// A list of items that are already written.
pub(crate) fn list(style: Style<'_>, items: impl Iterator<Item = String>) -> String {
    let items = Vec::from_iter(items).join(", ");
    if style.latex { format!("\\left[{items}\\right]") } else { format!("[{items}]") }
}

/// Writes words, which have no character that is special to LaTeX, beside mathematics.
pub(crate) fn words(out: &mut dyn Write, style: Style<'_>, words: impl fmt::Display) -> fmt::Result {
    if style.latex { write!(out, "\\text{{{words}}}") } else { write!(out, "{words}") }
}

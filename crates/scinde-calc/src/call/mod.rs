//! What a function is given when it is called.

mod argument;
mod conditions;
mod function;

use std::cell::RefCell;

use scinde::internal::mpoly::Variables;
use scinde::internal::notation::Placed;
use scinde::{Context, Error, FiniteField, MPoly, Poly, Result, Ring};

use crate::{Domain, Scalars, Value};
pub use argument::Argument;
pub use conditions::Conditions;
pub use function::{Area, CERTIFICATE, Function, Setting, Yields};
pub(crate) use function::{in_any_field, in_any_ring};

/// The options of a command that were given, by name. One that takes no value has an empty one.
pub type Settings = [(&'static str, String)];

/// One use of a function, whose number of arguments fits its signature.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub cx: &'a Context,
    pub domain: &'a Domain,
    pub(crate) function: &'a Function,
    pub(crate) arguments: &'a [Placed<Value>],
    /// A bit for each optional argument that was left out before a later one.
    pub(crate) omitted: u64,
    pub(crate) settings: &'a Settings,
    pub(crate) notes: &'a RefCell<Vec<String>>,
    /// Where those on the parameters are gathered, if they are wanted.
    pub(crate) conditions: Option<&'a RefCell<Option<Conditions>>>,
    /// Evaluates the text of an option, over Q.
    pub(crate) evaluate: fn(&str, &Context) -> Result<Value>,
}

impl Call<'_> {
    /// An argument that the signature requires.
    pub fn argument(&self, index: usize) -> Argument<'_> {
        Argument { value: &self.arguments[index].0, call: self, index, entry: None }
    }

    pub fn optional(&self, index: usize) -> Option<Argument<'_>> {
        (index < self.arguments.len() && self.omitted >> index & 1 == 0).then(|| self.argument(index))
    }

    pub fn arguments(&self) -> impl Iterator<Item = Argument<'_>> {
        (0..self.arguments.len()).map(|index| self.argument(index))
    }

    /// The value of one of the command's own options, if it was given; empty for one that takes none.
    pub fn setting(&self, name: &str) -> Option<&str> {
        self.settings.iter().find(|(given, _)| *given == name).map(|(_, value)| value.as_str())
    }

    /// The algorithm that `--method` names. Which ones there are depends on the problem.
    pub(crate) fn method<M: std::str::FromStr<Err = Error>>(&self) -> Result<Option<M>> {
        let refusal = |error: Error| Error::domain(format!("for this problem {error}"));
        self.setting("method").map(|name| name.parse().map_err(refusal)).transpose()
    }

    /// An optional argument for which an option may stand instead, but not as well.
    pub(crate) fn instead_of(&self, index: usize, option: &str) -> Result<Option<Argument<'_>>> {
        match (self.optional(index), self.setting(option)) {
            (Some(argument), Some(_)) => Err(argument.error(format_args!("is also given by --{option}"))),
            (argument, _) => Ok(argument),
        }
    }

    /// Tells the user something beside the answer.
    pub fn note(&self, note: impl Into<String>) {
        self.notes.borrow_mut().push(note.into());
    }

    /// Refuses a domain that does not hold Q, with this message. An irrational argument is refused as it is read.
    pub(crate) fn require_rationals(&self, refusal: impl ToString) -> Result<()> {
        match self.domain {
            Domain::Rationals | Domain::Number(_) => Ok(()),
            Domain::Finite(_) => Err(Error::domain(refusal.to_string())),
            Domain::Residues(_) | Domain::PAdic(_) => Err(self.misfit()),
        }
    }

    /// Refuses a domain that has zero divisors.
    pub(crate) fn require_field(&self) -> Result<()> {
        match self.domain {
            Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::PAdic(_) => Ok(()),
            Domain::Residues(ring) => {
                let (name, n) = (self.function.name(), ring.characteristic().brief());
                Err(Error::domain(format!("the modulus {n} is not prime, and {name} needs a field")))
            }
        }
    }

    /// The error for a function that does not work in the domain.
    pub(crate) fn misfit(&self) -> Error {
        let domain = self.domain.name();
        let domain = if domain.len() > 160 { "these coefficients" } else { &domain };
        Error::domain(format!("{} does not work over {domain}", self.function.name()))
    }

    /// The field, for a function that needs a finite one.
    pub fn finite_field(&self) -> Result<&FiniteField> {
        let advice = "choose one with --mod or --field";
        self.require_field()?;
        match self.domain {
            Domain::Finite(named) => Ok(&named.field),
            Domain::Rationals | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => {
                Err(Error::domain(format!("{} needs a finite field: {advice}", self.function.name())))
            }
        }
    }

    /// The arguments as dense polynomials in one common variable, and its name.
    pub fn univariates<'a, R: Scalars>(
        &self,
        ring: &R,
        arguments: &mut dyn Iterator<Item = Argument<'a>>,
    ) -> Result<(Vec<Poly<R>>, String)> {
        let mut dense = Vec::new();
        let mut variable: Option<String> = None;
        for argument in arguments {
            let f = argument.polynomial(ring)?;
            match (argument.only_variable(&f.occurring_variables())?, &variable) {
                (Some(name), None) => variable = Some(name.to_owned()),
                (Some(name), Some(other)) if name != other => {
                    return Err(argument.error(format!("must be in {other}, like the others, but it is in {name}")));
                }
                _ => {}
            }
            dense.push(self.dense(&f).map_err(|error| argument.locate(error))?);
        }
        Ok((dense, variable.unwrap_or_else(|| self.domain.default_variable().to_owned())))
    }

    /// The dense form of a polynomial in one variable, unless the function's work on it would not fit.
    pub(crate) fn dense<R: Scalars>(&self, f: &MPoly<R>) -> Result<Poly<R>> {
        let limits = self.cx.limits();
        if let Some(copies) = self.function.dense_copies {
            let degree = f.degrees().into_iter().max().map_or(0, u128::from);
            limits.check_degree(degree)?;
            limits.check_working_bytes(degree * copies * size_of::<R::Elem>() as u128)?;
        }
        f.to_working_poly(self.cx)
    }

    /// The variables that occur in any of the first `count` arguments, which are polynomials, in their order.
    pub fn variables<R: Scalars>(&self, ring: &R, count: usize) -> Result<Variables> {
        let all = self.arguments().take(count).map(|f| f.polynomial(ring)).collect::<Result<Vec<_>>>()?;
        Ok(Variables::new(all.iter().flat_map(|f| f.occurring_variables())))
    }

    /// The first two arguments as dense polynomials in one common variable, and its name.
    pub fn pair<R: Scalars>(&self, ring: &R) -> Result<([Poly<R>; 2], String)> {
        let (mut dense, variable) = self.univariates(ring, &mut self.arguments().take(2))?;
        Ok(([dense.remove(0), dense.remove(0)], variable))
    }

    /// The entries of the first two arguments side by side, if they are lists of one length.
    pub fn paired_entries(&self) -> Result<impl Iterator<Item = (Argument<'_>, Argument<'_>)>> {
        let first = self.argument(0).entries()?;
        let second = self.argument(1).entries()?;
        if first.len() != second.len() {
            let complaint = format!("must be as long as the first list: {}, not {}", first.len(), second.len());
            return Err(self.argument(1).error(complaint));
        }
        Ok(first.zip(second))
    }

    /// Refuses a list or a matrix with too many entries to hold.
    pub fn check_entries(&self, count: u128) -> Result<()> {
        self.cx.limits().check_expansion_bytes(count.saturating_mul(Value::BYTES as u128))
    }

    /// The one that is meant among several, unless another is named. A program's polynomials may bring their own.
    pub(crate) fn main_variable(&self) -> &str {
        self.setting("generator").unwrap_or(self.domain.default_variable())
    }

    /// The variable for a new polynomial, which an optional argument may name.
    pub fn new_variable(&self, index: usize) -> Result<String> {
        self.optional(index).map_or_else(|| Ok(self.domain.default_variable().to_owned()), Argument::variable)
    }

    /// The variable that an optional argument names, or else the only one of these, or `x` if it is among them.
    pub fn variable_among(&self, names: &[&str], index: usize) -> Result<String> {
        match (self.optional(index), names) {
            (Some(argument), _) => argument.variable(),
            (None, []) => Ok(self.domain.default_variable().to_owned()),
            (None, [only]) => Ok((*only).to_owned()),
            (None, names) if names.contains(&self.main_variable()) => Ok(self.main_variable().to_owned()),
            (None, names) => Err(Error::domain(format!(
                "{} needs to be told the variable, since there are several: {}",
                self.function.signature,
                names.join(", ")
            ))),
        }
    }
}

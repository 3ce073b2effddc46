//! What the calculator knows of a function: its signature, its help, and its options as a command.

use scinde::internal::notation::{Labels, Placed};
use scinde::{Error, ErrorKind, Result};

use super::Call;
use crate::{Domain, Value};

/// A note on arguments whose answer is right, but probably not to the question that was meant.
pub(crate) type Hint = fn(&Domain, &[Placed<Value>]) -> Option<String>;

/// Functions that are listed together.
#[derive(Debug)]
pub struct Area {
    pub title: &'static str,
    pub functions: &'static [Function],
}

/// An option of one command, which its function reads with [`Call::setting`].
#[derive(Debug)]
pub struct Setting {
    /// The name after `--`.
    pub name: &'static str,
    /// What to call its value, if it takes one.
    pub value: Option<&'static str>,
    pub help: &'static str,
}

pub const CERTIFICATE: Setting = Setting {
    name: "certificate",
    value: Some("FILE"),
    help: "Write a proof of the answer to FILE, for `scinde verify`",
};

/// What a constant in a function's result is, in a language that tells numbers from polynomials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yields {
    Numbers,
    Polynomials,
    /// A number if every argument is one.
    Alike,
}

#[derive(Debug)]
pub struct Function {
    /// Such as `evaluate(f, point, [x])`. Square brackets mark what may be left out, and a final `...` any more.
    pub signature: &'static str,
    /// One sentence.
    pub help: &'static str,
    /// An expression and what it prints. The tests run each.
    pub example: (&'static str, &'static str),
    /// The options that choose the example's field, such as `--mod 7`.
    pub example_options: &'static str,
    /// If it is also a command, its own options.
    pub command: Option<&'static [Setting]>,
    /// When an `=` in a command's operand starts a label.
    pub(crate) labels: Labels,
    /// As a command it also reads its matrix from a table.
    pub takes_matrix: bool,
    pub yields: Yields,
    /// Whether `I` in its argument is the imaginary unit.
    pub is_complex: bool,
    /// Its answer depends on the field, which for arguments with radicals is therefore that of their coefficients.
    pub(crate) depends_on_field: bool,
    /// A second and last operand that is a variable stands for the setting `variable`, as in `integrate(f, x)`.
    pub(crate) takes_variable: bool,
    /// About how many dense copies of an operand its work holds, where that is more than the library assumes of any work.
    /// The figures are from the peak memory on trinomials of degree 500,000.
    pub(crate) dense_copies: Option<u128>,
    pub(crate) hint: Hint,
    /// What the signature says, read once.
    name: &'static str,
    least_arguments: usize,
    most_arguments: usize,
    pub(crate) run: fn(&Call<'_>) -> Result<Value>,
    /// The answer if the arguments have parameters.
    letters: fn(&Call<'_>) -> Result<Option<Value>>,
}

impl Function {
    pub(crate) const fn new(
        signature: &'static str,
        help: &'static str,
        example: (&'static str, &'static str),
        run: fn(&Call<'_>) -> Result<Value>,
    ) -> Self {
        let bytes = signature.as_bytes();
        let mut name_length = 0;
        while bytes[name_length] != b'(' {
            name_length += 1;
        }
        let mut least_arguments = 0;
        let mut most_arguments = 0;
        let mut index = name_length;
        while index + 1 < bytes.len() {
            match [bytes[index], bytes[index + 1]] {
                [b' ' | b'(', b'.'] => most_arguments = usize::MAX,
                [b' ' | b'(', b'['] => most_arguments += 1,
                [b' ' | b'(', first] if first != b')' => {
                    least_arguments += 1;
                    most_arguments += 1;
                }
                _ => {}
            }
            index += 1;
        }
        Self {
            signature,
            help,
            example,
            example_options: "",
            command: None,
            labels: Labels::Inferred,
            takes_matrix: false,
            yields: Yields::Numbers,
            is_complex: false,
            depends_on_field: false,
            takes_variable: false,
            dense_copies: None,
            hint: |_, _| None,
            name: signature.split_at(name_length).0,
            least_arguments,
            most_arguments,
            run,
            letters: |_| Ok(None),
        }
    }

    /// Runs the example under options such as `--mod 7`.
    pub const fn example_under(self, example_options: &'static str) -> Self {
        Self { example_options, ..self }
    }

    pub(crate) const fn yielding(self, yields: Yields) -> Self {
        Self { yields, ..self }
    }

    /// Makes it a command too, whose operands are its arguments.
    pub(crate) const fn command(self, settings: &'static [Setting]) -> Self {
        Self { command: Some(settings), ..self }
    }

    /// Makes every `=` in the command's operands an equation, even in `y = x^2`.
    pub(crate) const fn of_equations(self) -> Self {
        Self { labels: Labels::Never, ..self }
    }

    /// Makes it a command whose first operand is a matrix.
    pub(crate) const fn matrix_command(self, settings: &'static [Setting]) -> Self {
        Self { takes_matrix: true, ..self.command(settings) }
    }

    pub(crate) const fn complex(self) -> Self {
        Self { is_complex: true, ..self }
    }

    pub(crate) const fn depending_on_field(self) -> Self {
        Self { depends_on_field: true, ..self }
    }

    pub(crate) const fn taking_variable(self) -> Self {
        Self { takes_variable: true, ..self }
    }

    pub(crate) const fn holding_copies(self, copies: u128) -> Self {
        Self { dense_copies: Some(copies), ..self }
    }

    pub(crate) const fn hinting(self, hint: Hint) -> Self {
        Self { hint, ..self }
    }

    pub(crate) const fn with_letters(self, letters: fn(&Call<'_>) -> Result<Option<Value>>) -> Self {
        Self { letters, ..self }
    }

    pub(crate) fn answer(&self, call: &Call<'_>) -> Result<Value> {
        (self.letters)(call)?.map_or_else(|| (self.run)(call), Ok)
    }

    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The parameters as the signature writes them.
    pub fn parameters(&self) -> impl Iterator<Item = &'static str> {
        self.signature[self.name().len()..].trim_matches(['(', ')']).split(", ").filter(|name| !name.is_empty())
    }

    pub fn has_setting(&self, name: &str) -> bool {
        self.command.unwrap_or_default().iter().any(|setting| setting.name == name)
    }

    /// Refuses a wrong number of arguments.
    pub fn check_count(&self, count: usize) -> Result<()> {
        let least = self.least_arguments;
        let most = self.most_arguments;
        let expected = match most {
            _ if (least..=most).contains(&count) => return Ok(()),
            1 if least == 1 => "1 argument".to_owned(),
            _ if least == most => format!("{least} arguments"),
            usize::MAX => format!("{least} or more arguments"),
            _ => format!("{least} to {most} arguments"),
        };
        Err(Error::new(ErrorKind::Syntax, format!("{} takes {expected}, not {count}", self.signature)))
    }
}

/// Makes a table entry's implementation from a function `fn name<R: Scalars>(ring: &R, call: &Call, ...)`.
macro_rules! in_any_field {
    ($function:path $(, $more:expr)*) => {
        |call| {
            call.require_field()?;
            $crate::domain::with_ring!(call.domain, |ring| $function(ring, call $(, $more)*))
        }
    };
}

/// As [`in_any_field!`], for a function that is also right modulo any number, or fails there with a factor of it. One that
/// has another implementation there names it after `modulo`.
macro_rules! in_any_ring {
    ($function:path $(, $more:expr)*) => {
        |call| $crate::domain::with_ring!(call.domain, |ring| $function(ring, call $(, $more)*))
    };
    ($function:path $(, $more:expr)*; modulo $modular:path $(, $extra:expr)*) => {
        |call| match call.domain {
            $crate::Domain::Residues(ring) => $modular(ring, call $(, $extra)*),
            $crate::Domain::Rationals
            | $crate::Domain::Finite(_)
            | $crate::Domain::Number(_)
            | $crate::Domain::PAdic(_) => $crate::domain::with_ring!(call.domain, |ring| $function(ring, call $(, $more)*)),
        }
    };
}

pub(crate) use {in_any_field, in_any_ring};

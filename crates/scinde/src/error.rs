//! The one error type.

use std::fmt;
use std::ops::Range;

/// The result of anything that can fail in this library.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a computation gave no answer: a kind for programs, and a message for people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    span: Option<Range<usize>>,
    is_division_by_zero: bool,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text cannot be read, or can be read in two ways.
    Syntax,
    /// The input is well formed but has no answer, such as a division by zero or a composite modulus.
    Domain,
    /// The work would pass one of the [`Limits`](crate::Limits).
    Limit,
    /// The deadline passed.
    Timeout,
    /// The [`Canceller`](crate::Canceller) was used.
    Cancelled,
}

impl Error {
    #[doc(hidden)]
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), span: None, is_division_by_zero: false }))
    }

    #[doc(hidden)]
    pub fn domain(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Domain, message)
    }

    /// Points at bytes of the input text, unless the error already has a narrower place.
    #[doc(hidden)]
    #[must_use]
    pub fn at(mut self, span: Range<usize>) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// The same failure in other words, and with no place.
    #[doc(hidden)]
    #[must_use]
    pub fn reworded(&self, message: String) -> Self {
        Self(Box::new(Details { message, span: None, ..*self.0 }))
    }

    pub(crate) fn division_by_zero() -> Self {
        Self(Box::new(Details { is_division_by_zero: true, ..*Self::domain("division by zero").0 }))
    }

    #[doc(hidden)]
    pub fn is_division_by_zero(&self) -> bool {
        self.0.is_division_by_zero
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the input text that are at fault, where the error came from reading text.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

//! The one error type.

use std::fmt;
use std::ops::Range;

/// The result of anything that can fail in this library.
///
/// ```
/// use scinde::{Poly, Result};
///
/// let degree = |text: &str| -> Result<_> { Ok(text.parse::<Poly<_>>()?.degree()) };
/// assert_eq!(degree("(x + 1)^3")?, Some(3));
/// # Ok::<(), scinde::Error>(())
/// ```
pub type Result<T> = std::result::Result<T, Error>;

/// Why a computation gave no answer: a kind for programs, and a message for people.
///
/// ```
/// use scinde::{ErrorKind, Poly};
///
/// let error = "x^2 + ?".parse::<Poly<_>>().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!(error.span(), Some(6..7));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    span: Option<Range<usize>>,
    cause: Option<Cause>,
}

/// Returns a domain error with this formatted message.
macro_rules! refuse {
    ($($message:tt)+) => { return Err($crate::Error::domain(format!($($message)+))) };
}

/// Does [`refuse!`] if the condition holds.
macro_rules! refuse_if {
    ($condition:expr, $($message:tt)+) => { if $condition { $crate::refuse!($($message)+) } };
}

pub(crate) use {refuse, refuse_if};

/// What lies behind an error, where a caller treats it apart. No caller reads the words of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A divisor is 0, or is 0 in the ring.
    DivisionByZero,
    /// A limit that the user can raise.
    Passed(Limit),
    /// A list stands where a polynomial must.
    UnexpectedList,
    /// A panic that a front end caught.
    Bug,
}

/// A field of [`Limits`](crate::Limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Limit {
    Degree,
    CoefficientBits,
    ExpansionBytes,
    Nesting,
    FieldDegree,
}

/// The class of an [`Error`].
///
/// ```
/// use scinde::{ErrorKind, FiniteField};
///
/// assert_eq!(FiniteField::prime(15).unwrap_err().kind(), ErrorKind::Domain);
/// ```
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
        Self(Box::new(Details { kind, message: message.into(), span: None, cause: None }))
    }

    #[doc(hidden)]
    pub fn domain(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Domain, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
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
        Self::domain("division by zero").because(Cause::DivisionByZero)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn because(mut self, cause: Cause) -> Self {
        self.0.cause = Some(cause);
        self
    }

    #[doc(hidden)]
    pub fn hidden_cause(&self) -> Option<Cause> {
        self.0.cause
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

//! Exceptions and warnings.

use pyo3::prelude::*;
use scinde::Error;
use scinde::internal::Cause;
use scinde_calc::{Failure, FailureKind, limit_option};

use crate::package::python;

/// The exception for a failure, with what was found until then. Only a call that `takes_limits` is advised to pass them.
pub fn exception(py: Python<'_>, failure: &Failure, partial: Option<Bound<'_, PyAny>>, takes_limits: bool) -> PyErr {
    let cause = failure.error.hidden_cause();
    let class = match failure.kind {
        FailureKind::Syntax => "ParseError",
        FailureKind::Domain if cause == Some(Cause::DivisionByZero) => "DivisionError",
        FailureKind::Domain | FailureKind::Interrupted => "DomainError",
        FailureKind::Usage => "ArgumentError",
        FailureKind::Limit => "LimitError",
        FailureKind::Timeout => "TimeoutError",
        FailureKind::Internal => "InternalError",
    };
    let limit = match cause.filter(|_| takes_limits) {
        Some(Cause::Passed(limit)) => limit_option(limit).strip_prefix("max-").map(|name| name.replace('-', "_")),
        _ => None,
    };
    let place = failure.source.as_ref().and_then(|(text, span)| {
        Some((text, text.get(..span.start)?.chars().count(), text.get(span.clone())?.chars().count()))
    });
    let arguments = (class, failure.error.to_string(), place, partial, limit);
    let exception = python(py, "_errors", "build").and_then(|build| build.call1(arguments));
    exception.map_or_else(|error| error, PyErr::from_value)
}

/// The exception for one of the library's errors.
pub fn raised(error: Error) -> PyErr {
    Python::attach(|py| exception(py, &error.into(), None, false))
}

/// The exception for a value of the right type that cannot be used.
pub fn refusal(message: impl Into<String>) -> PyErr {
    raised(Error::domain(message))
}

/// The exception for a call that Python would answer with a `TypeError`.
pub fn misuse(py: Python<'_>, message: impl Into<String>) -> PyErr {
    let exception = python(py, "_errors", "ArgumentError").and_then(|class| class.call1((message.into(),)));
    exception.map_or_else(|error| error, PyErr::from_value)
}

/// The exception for an argument that is not of the kind expected.
pub fn expected(name: &str, kind: &str, found: &Bound<'_, PyAny>) -> PyErr {
    let found_kind = found.get_type().name().map_or_else(|_| "that".to_owned(), |name| name.to_string());
    misuse(found.py(), format!("`{name}` must be {kind}, not {found_kind}"))
}

/// Gives the calculator's notes as warnings.
pub fn warn(py: Python<'_>, notes: impl IntoIterator<Item = String>) -> PyResult<()> {
    notes.into_iter().try_for_each(|note| python(py, "_errors", "warn")?.call1((note,)).map(drop))
}

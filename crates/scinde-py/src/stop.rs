//! Why work gave no answer, and the exceptions that say so.

use std::ops::Range;

use pyo3::prelude::*;
use scinde::{Error, ErrorKind};
use scinde_calc::Data;

use crate::output::{Scope, Writer};
use crate::python;

pub type Outcome<T> = Result<T, Stop>;

/// An error that has yet to become an exception, since the thread that met it cannot reach Python.
pub struct Stop(Box<Details>);

struct Details {
    /// A panic has none.
    kind: Option<ErrorKind>,
    message: String,
    /// A text, and the bytes of it that are at fault.
    place: Option<(String, Range<usize>)>,
    /// What was found until then.
    partial: Option<Data>,
}

impl Stop {
    pub fn panic(payload: &(dyn std::any::Any + Send)) -> Self {
        let cause = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref().copied());
        let message = format!("this is a bug in scinde: {}", cause.unwrap_or("a thread panicked"));
        Self(Box::new(Details { kind: None, message, place: None, partial: None }))
    }

    /// An error that came from reading this text.
    pub fn in_text(error: Error, text: &str) -> Self {
        let span = error.span().filter(|_| !matches!(error.kind(), ErrorKind::Timeout | ErrorKind::Cancelled));
        let mut stop = Self::from(error);
        stop.0.place = span.map(|span| (text.to_owned(), span));
        stop
    }

    pub fn with_partial(mut self, partial: Data) -> Self {
        self.0.partial = Some(partial);
        self
    }

    pub fn is_interruption(&self) -> bool {
        self.0.kind == Some(ErrorKind::Cancelled)
    }

    pub fn into_partial(self) -> Option<Data> {
        self.0.partial
    }

    pub fn into_exception(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let Details { kind, message, place, partial } = *self.0;
        let class = match kind {
            None => "InternalError",
            Some(ErrorKind::Syntax) => "ParseError",
            Some(ErrorKind::Limit) => "LimitError",
            Some(ErrorKind::Timeout) => "TimeoutError",
            Some(_) if message.contains("division by zero") => "DivisionError",
            Some(_) => "DomainError",
        };
        let place = place.as_ref().and_then(|(text, span)| {
            Some((text, text.get(..span.start)?.chars().count(), text.get(span.clone())?.chars().count()))
        });
        let partial = partial.map(|data| Writer::new(py, &Scope::default()).result(data)).transpose()?;
        python(py, "_errors", "build")?.call1((class, message, place, partial))
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self(Box::new(Details { kind: Some(error.kind()), message: error.to_string(), place: None, partial: None }))
    }
}

impl From<Stop> for PyErr {
    fn from(stop: Stop) -> Self {
        Python::attach(|py| stop.into_exception(py).map_or_else(|error| error, PyErr::from_value))
    }
}

/// The exception for one of the library's errors.
pub fn raised(error: Error) -> PyErr {
    Stop::from(error).into()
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

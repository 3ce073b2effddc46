//! An error as every front end reports it: its kind, its advice and its place.

use std::ops::Range;

use scinde::internal::{Cause, Limit};
use scinde::{Error, ErrorKind};
use serde_json::json;

use crate::Json;

/// The kinds of `docs/json.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    Syntax,
    Domain,
    Usage,
    Limit,
    Timeout,
    Interrupted,
    Internal,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub kind: FailureKind,
    pub error: Error,
    /// A text, and the bytes of it that are at fault.
    pub source: Option<(String, Range<usize>)>,
    /// The line of its file on which the problem starts.
    pub first_line: Option<usize>,
}

/// The line on which a fault starts, cut around it.
pub struct Place<'a> {
    lines_before: usize,
    pub before: &'a str,
    pub within: &'a str,
    pub after: &'a str,
}

/// The name of the option that raises a limit.
pub fn limit_option(limit: Limit) -> &'static str {
    match limit {
        Limit::Degree => "max-degree",
        Limit::CoefficientBits => "max-bits",
        Limit::ExpansionBytes => "max-bytes",
        Limit::FieldDegree => "max-field-degree",
        Limit::Nesting => "max-nesting",
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let kind = match error.kind() {
            _ if error.hidden_cause() == Some(Cause::Bug) => FailureKind::Internal,
            ErrorKind::Syntax => FailureKind::Syntax,
            ErrorKind::Limit => FailureKind::Limit,
            ErrorKind::Timeout => FailureKind::Timeout,
            ErrorKind::Cancelled => FailureKind::Interrupted,
            _ => FailureKind::Domain,
        };
        Self { kind, error, source: None, first_line: None }
    }
}

impl Failure {
    /// An error that came from this text. The place at which work was stopped is at no fault.
    pub fn in_text(error: Error, text: &str) -> Self {
        let span = error.span().filter(|_| !matches!(error.kind(), ErrorKind::Timeout | ErrorKind::Cancelled));
        Self { source: span.map(|span| (text.to_owned(), span)), ..error.into() }
    }

    pub fn usage(message: &str) -> Self {
        Self { kind: FailureKind::Usage, ..Error::domain(message).into() }
    }

    /// The error's words, with the option that would lift a limit.
    pub fn message(&self) -> String {
        match self.error.hidden_cause() {
            Some(Cause::Passed(limit)) => format!("{}; raise it with --{}", self.error, limit_option(limit)),
            _ => self.error.to_string(),
        }
    }

    pub fn place(&self) -> Option<Place<'_>> {
        let (text, span) = self.source.as_ref()?;
        let (before, rest) = text.split_at_checked(span.start)?;
        let rest = rest.lines().next().unwrap_or("");
        let (within, after) = rest.split_at_checked(span.len().min(rest.len()))?;
        Some(Place { lines_before: before.matches('\n').count(), before: before.rsplit('\n').next()?, within, after })
    }

    /// The line of the file that is at fault.
    pub fn line(&self) -> Option<usize> {
        Some(self.first_line? + self.place().map_or(0, |place| place.lines_before))
    }

    /// What JSON has under `error`.
    pub(crate) fn fields(&self) -> Json {
        let mut fields = json!({ "kind": format!("{:?}", self.kind).to_lowercase(), "message": self.message() });
        let column = self.place().map(|place| place.before.chars().count() + 1);
        for (name, number) in [("line", self.line()), ("column", column)] {
            number.inspect(|&number| fields[name] = number.into());
        }
        fields
    }

    /// The line of JSON for a failure that has no answer beside it.
    pub fn json(&self) -> String {
        Json::from_iter([("error", self.fields())]).to_string()
    }

    /// A response's line of JSON with this as its error, unless it has one.
    pub fn added_to(&self, response: &str) -> Option<String> {
        let mut json = response.parse::<Json>().ok()?;
        json.as_object_mut()?.entry("error").or_insert(self.fields());
        Some(json.to_string())
    }
}

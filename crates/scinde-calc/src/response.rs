//! All that a request gave, and its forms: text, a worked solution, JSON and objects.

use std::collections::HashSet;

use scinde::Result;
use scinde::internal::certificate::Certificate;
use scinde::internal::explain::Step;
use scinde::internal::notation::Style;

use crate::{Data, Domain, Explainer, Failure, Form, Json, Report, Value};

/// What is wanted beside the answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extras {
    pub latex: bool,
    pub hex: bool,
    pub time: bool,
    pub explainer: Option<Explainer>,
}

/// How a value becomes data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shape {
    /// In JSON it is one line of text, whatever it is.
    #[default]
    Line,
    /// In JSON an answer has its own fields.
    Fields,
    /// As `Fields`, and as an object a constant is a polynomial.
    Polynomials,
}

/// It has a value, a failure, or for an unfinished answer both.
#[derive(Debug, Default)]
pub struct Response {
    pub value: Option<Value>,
    pub failure: Option<Failure>,
    pub report: Report,
    /// The failure of a proof or of a picture does not cost the answer.
    pub certificate: Option<Result<Certificate>>,
    pub plot: Option<Result<String>>,
    pub(crate) steps: Vec<Step>,
    pub(crate) domain: Domain,
    pub(crate) extras: Extras,
    pub(crate) shape: Shape,
}

impl Response {
    /// The value as text, or as LaTeX if that was asked for.
    pub fn text(&self) -> Option<String> {
        let style = Style { hex: self.extras.hex, ..self.domain.style(self.extras.latex) };
        let mut text = self.value.as_ref()?.to_text(style);
        if let Some(conditions) = self.conditions() {
            text.extend([if style.latex { "\\quad " } else { "\n" }, &conditions]);
        }
        Some(text)
    }

    /// Such as `where t ≠ 0`, if the value needs anything of its parameters.
    pub fn conditions(&self) -> Option<String> {
        let conditions = self.report.conditions.as_ref().filter(|conditions| !conditions.is_empty())?;
        Some(crate::value::text(|out| conditions.write(out, self.domain.style(self.extras.latex))))
    }

    /// The seconds that the value took, if they were asked for.
    pub fn seconds(&self) -> Option<f64> {
        self.value.as_ref().and(self.report.computing).map(|time| time.as_secs_f64())
    }

    /// Whether there is anything to explain. The steps that led to a failure are shown too.
    pub fn is_explained(&self) -> bool {
        self.extras.explainer.is_some() && (self.value.is_some() || !self.steps.is_empty())
    }

    /// The worked solution.
    pub fn page(&self, explainer: Explainer) -> String {
        explainer.page(&self.steps, self.value.as_ref(), &self.domain)
    }

    pub fn steps(&self) -> Option<Json> {
        Some(self.extras.explainer.filter(|_| self.is_explained())?.json(&self.steps, &self.domain))
    }

    /// The line that `docs/json.md` describes. The front end's own notes come before the report's.
    pub fn json(&self, own_notes: &[String]) -> String {
        let mut seen = HashSet::new();
        let notes: Vec<&str> =
            own_notes.iter().chain(&self.report.notes).map(String::as_str).filter(|&note| seen.insert(note)).collect();
        let style = self.domain.style(false);
        let line = || self.value.as_ref().map(|value| value.to_line(Style { hex: self.extras.hex, ..style }));
        let mut record = match &self.value {
            Some(value) if self.shape != Shape::Line && !self.extras.hex => value.json(&self.domain),
            Some(value) if self.shape != Shape::Line && value.as_answer().is_some() => {
                value.json(&self.domain).field("hex", line())
            }
            _ => Form::Json(&self.domain).row().field("value", line()),
        };
        if let Some(conditions) = self.report.conditions.as_ref().filter(|_| self.value.is_some()) {
            let texts = |all: &[Value]| Data::from_iter(all.iter().map(|f| f.to_text(style)));
            record.push("nonzero", texts(&conditions.nonzero));
            record.push("positive", (!conditions.positive.is_empty()).then(|| texts(&conditions.positive)).into());
        }
        if self.extras.latex {
            record.push("latex", self.text().into());
        }
        self.seconds().inspect(|&seconds| record.push("seconds", Json::from(seconds).into()));
        self.failure.as_ref().inspect(|failure| record.push("error", failure.fields().into()));
        self.steps().into_iter().for_each(|steps| record.push("steps", steps.into()));
        if !notes.is_empty() {
            record.push("notes", Json::from(notes).into());
        }
        Data::from(record).to_json(style)
    }

    /// Takes the value, in the form of objects.
    pub fn take_data(&mut self) -> Option<Data> {
        Some(Data::new(self.value.take()?, self.shape == Shape::Polynomials, &self.domain))
    }
}

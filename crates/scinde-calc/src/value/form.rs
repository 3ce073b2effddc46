//! How an answer describes itself: as named fields, of which a few belong to only one of its two forms.

use scinde::{MPoly, Poly};

use super::{Answer, Data, Scalars, Value, text};
use crate::Domain;

/// Who reads a description, and the domain in which its answer was found.
#[derive(Clone, Copy)]
pub enum Form<'a> {
    /// Mathematics is text, and a field that is [`Data::Nothing`] is left out.
    Json(&'a Domain),
    /// Mathematics stays a value, and a record has every field of its class, in the order of that class.
    Objects(&'a Domain),
}

#[derive(Clone, Debug)]
pub struct Record {
    /// The class of its object, without which that is a tuple.
    pub class: Option<&'static str>,
    pub fields: Vec<(&'static str, Data)>,
    is_json: bool,
}

impl<'a> Form<'a> {
    pub(crate) fn is_json(self) -> bool {
        matches!(self, Self::Json(_))
    }

    pub(crate) fn domain(self) -> &'a Domain {
        let (Self::Json(domain) | Self::Objects(domain)) = self;
        domain
    }

    pub fn record(self, class: &'static str) -> Record {
        Record { class: Some(class), fields: Vec::with_capacity(6), is_json: self.is_json() }
    }

    /// A record that has no class, such as a factor with its multiplicity.
    pub fn row(self) -> Record {
        Record { class: None, fields: Vec::with_capacity(3), is_json: self.is_json() }
    }

    /// A record whose object starts with the answer's plain text and its LaTeX.
    pub(crate) fn printed(self, class: &'static str, answer: &dyn Answer) -> Record {
        let written = |latex| text(|out| answer.write(out, self.domain().style(latex)));
        self.record(class).in_objects(|record| record.field("_text", written(false)).field("_latex", written(true)))
    }

    pub(crate) fn element<R: Scalars>(self, ring: &R, a: &R::Elem) -> Data {
        match (ring.to_number(a), self) {
            (Some(n), _) => n.into(),
            (None, Self::Json(domain)) => text(|out| domain.style(false).element(out, ring, a)).into(),
            (None, Self::Objects(domain)) => Data::new(Value::element(ring, a.clone()), false, domain),
        }
    }

    pub(crate) fn univariate<R: Scalars>(self, f: &Poly<R>, variable: &str) -> Data {
        match self {
            Self::Json(domain) => text(|out| domain.style(false).dense(out, f, variable)).into(),
            Self::Objects(_) => Data::Algebraic(Value::univariate(f.clone(), variable)),
        }
    }

    pub(crate) fn polynomial<R: Scalars>(self, f: &MPoly<R>) -> Data {
        match self {
            Self::Json(domain) => text(|out| domain.style(false).sparse(out, f)).into(),
            Self::Objects(_) => Data::Algebraic(f.clone().into()),
        }
    }
}

impl Record {
    pub fn field(mut self, name: &'static str, content: impl Into<Data>) -> Self {
        self.push(name, content.into());
        self
    }

    /// Sets the last field anew.
    pub(crate) fn with(mut self, name: &'static str, content: Data) -> Self {
        self.fields.retain(|(known, _)| *known != name);
        self.field(name, content)
    }

    pub(crate) fn push(&mut self, name: &'static str, content: Data) {
        if !self.is_json || !matches!(content, Data::Nothing) {
            self.fields.push((name, content));
        }
    }

    /// Adds fields that only JSON has.
    pub(crate) fn in_json(self, add: impl FnOnce(Self) -> Self) -> Self {
        if self.is_json { add(self) } else { self }
    }

    /// Adds fields that only the object has.
    pub(crate) fn in_objects(self, add: impl FnOnce(Self) -> Self) -> Self {
        if self.is_json { self } else { add(self) }
    }
}

impl Value {
    /// An answer's own fields in JSON, and for any other value its text as `value`.
    pub fn json(&self, domain: &Domain) -> Record {
        match self.as_answer().map(|answer| answer.describe(Form::Json(domain))) {
            Some(Data::Record(record)) => record,
            _ => Form::Json(domain).row().field("value", self.to_text(domain.style(false))),
        }
    }
}

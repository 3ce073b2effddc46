//! Values and answers as plain data, which is written as JSON or becomes another language's objects.

use scinde::internal::notation::{Style, Tree, write_number};
use scinde::{Integer, Rational};

use super::{Form, Record, Value};
use crate::Domain;

pub type Json = serde_json::Value;

#[derive(Clone, Debug)]
pub enum Data {
    Nothing,
    Truth(bool),
    /// The only number that JSON does not quote.
    Count(usize),
    Number(Rational),
    Text(String),
    /// Another language gets its text.
    Json(Json),
    /// A polynomial, even a constant one, or a rational function.
    Algebraic(Value),
    Domain(Domain),
    /// What only the calculator can work with: a code, or an answer that can be drawn.
    Opaque(Value),
    List(Vec<Data>),
    Tuple(Vec<Data>),
    Record(Record),
}

impl Data {
    /// A value in the form of objects. A constant of Q or of a prime field becomes a number, unless it `is_polynomial`.
    pub fn new(value: Value, is_polynomial: bool, domain: &Domain) -> Self {
        match value {
            Value::Number(n) => Self::Number(n),
            Value::Literal(n) if !is_polynomial => Self::Number(n),
            Value::FinitePolynomial(f) if !is_polynomial && f.ring().degree() == 1 => match f.to_constant() {
                Some(c) => f.ring().coordinates(&c).swap_remove(0).into(),
                None => Self::Algebraic(Value::FinitePolynomial(f)),
            },
            Value::List(items) => items.into_iter().map(|item| Self::new(item, is_polynomial, domain)).collect(),
            Value::Boolean(truth) => Self::Truth(truth),
            Value::Code(_) => Form::Objects(domain).record("Code").field("_code", Self::Opaque(value)).into(),
            Value::Answer(ref answer) => match answer.describe(Form::Objects(domain)) {
                Self::Record(record) if answer.figure().is_some() => {
                    record.field("_answer", Self::Opaque(value)).into()
                }
                data => data,
            },
            _ => Self::Algebraic(value),
        }
    }

    /// One line of JSON. It is written directly, since a tree of maps would cost a small problem more than its solving.
    pub fn to_json(&self, style: Style<'_>) -> String {
        let mut out = Vec::with_capacity(256);
        self.write_json(&mut out, style);
        String::from_utf8(out).expect("JSON is text")
    }

    fn write_json(&self, out: &mut Vec<u8>, style: Style<'_>) {
        match self {
            Self::Nothing => out.extend_from_slice(b"null"),
            Self::Truth(truth) => out.extend_from_slice(if *truth { b"true" } else { b"false" }),
            Self::Count(count) => write_number(out, &(*count).into()),
            Self::Number(n) => {
                out.push(b'"');
                write_number(out, n);
                out.push(b'"');
            }
            Self::Text(text) => quote(out, text),
            Self::Json(Json::Number(number)) => serde_json::to_writer(out, number).expect("memory takes any text"),
            Self::Json(json) => out.extend_from_slice(json.to_string().as_bytes()),
            Self::Algebraic(value) | Self::Opaque(value) => quote(out, &value.to_text(style)),
            Self::Domain(domain) => quote(out, &domain.to_string()),
            Self::List(items) | Self::Tuple(items) => {
                out.push(b'[');
                for (index, item) in items.iter().enumerate() {
                    if index > 0 {
                        out.push(b',');
                    }
                    item.write_json(out, style);
                }
                out.push(b']');
            }
            Self::Record(record) => {
                out.push(b'{');
                for (index, (name, field)) in record.fields.iter().enumerate() {
                    if index > 0 {
                        out.push(b',');
                    }
                    out.push(b'"');
                    out.extend_from_slice(name.as_bytes());
                    out.extend_from_slice(b"\":");
                    field.write_json(out, style);
                }
                out.push(b'}');
            }
        }
    }
}

fn quote(out: &mut Vec<u8>, text: &str) {
    // With no early exit this is a loop over vectors, and mathematics seldom has anything to escape.
    if text.bytes().fold(false, |found, byte| found | (byte < b' ') | (byte == b'"') | (byte == b'\\')) {
        return serde_json::to_writer(out, text).expect("memory takes any text");
    }
    out.reserve(text.len() + 64);
    out.push(b'"');
    out.extend_from_slice(text.as_bytes());
    out.push(b'"');
}

impl From<Tree> for Data {
    fn from(tree: Tree) -> Self {
        match tree {
            Tree::Number(n) => Self::Number(n),
            Tree::Name(name) => Self::Tuple(vec!["name".into(), Self::Algebraic(Value::variable(&name))]),
            Tree::Decimal(n, text) => {
                let mantissa = text.split('e').next().unwrap_or_default().trim_start_matches(['-', '0', '.']);
                let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
                Self::Tuple(vec!["decimal".into(), Self::Number(n), Self::Number(digits.into())])
            }
            Tree::Node(head, operands) => {
                Self::Tuple([head.into()].into_iter().chain(operands.into_iter().map(Self::from)).collect())
            }
        }
    }
}

/// Converts each type to its variant, and collects what converts as a `List`.
macro_rules! conversions {
    ($target:ty: $($type:ty => $variant:ident),*) => {
        $(impl From<$type> for $target {
            fn from(content: $type) -> Self {
                Self::$variant(content.into())
            }
        })*

        impl<T: Into<$target>> FromIterator<T> for $target {
            fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
                Self::List(items.into_iter().map(Into::into).collect())
            }
        }
    };
}

pub(super) use conversions;

conversions!(Data: bool => Truth, usize => Count, Integer => Number, Rational => Number,
    &str => Text, String => Text, Json => Json, Record => Record);

impl<T: Into<Data>> From<Option<T>> for Data {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Nothing, Into::into)
    }
}

//! What the parameters of a problem must satisfy for its answer to hold.

use std::fmt::{self, Write};

use scinde::internal::notation::Style;

use crate::Value;
use crate::value::{match_algebraic, words};

/// Polynomials in the parameters, gathered from every function that a problem calls.
#[derive(Clone, Debug, Default)]
pub struct Conditions {
    pub nonzero: Vec<Value>,
    /// Those that make a formula real.
    pub positive: Vec<Value>,
}

impl Conditions {
    /// Adds others, if there are any, to those that there may be.
    pub(crate) fn merge(known: &mut Option<Self>, others: Option<Self>) {
        let Some(others) = others else { return };
        let known = known.get_or_insert_default();
        for (known, new) in [(&mut known.nonzero, others.nonzero), (&mut known.positive, others.positive)] {
            let count = known.len();
            for f in new {
                known.extend((!known[..count].iter().any(|own| own.has_terms_of(&f))).then_some(f));
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.nonzero.is_empty() && self.positive.is_empty()
    }

    /// Writes `where a > 0 and b ≠ 0`.
    pub(crate) fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        let opposite = |f: &Value| match_algebraic!(f, |f| Value::from(-&**f), f.clone());
        let signed = Vec::from_iter(self.positive.iter().flat_map(|f| [f.clone(), opposite(f)]));
        let is_open = |f: &&Value| !signed.iter().any(|known| known.has_terms_of(f));
        let unequal = if style.latex { "\\ne" } else { "≠" };
        let positive = self.positive.iter().map(|f| (f, ">"));
        let all = Vec::from_iter(positive.chain(self.nonzero.iter().filter(is_open).map(|f| (f, unequal))));
        for (index, (f, relation)) in all.iter().enumerate() {
            let joint = if index + 1 == all.len() { " and " } else { ", " };
            words(out, style, if index == 0 { "where " } else { joint })?;
            f.write(out, style)?;
            write!(out, " {relation} 0")?;
        }
        Ok(())
    }
}

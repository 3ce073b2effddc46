//! From the calculator's data to Python's objects.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use scinde_calc::{Data, Domain, Form, Value};

use crate::classes::{Algebraic, Opaque, Scope, field_object};
use crate::numbers::Numbers;
use crate::pace::Pace;
use crate::record;

pub struct Writer<'a, 'py> {
    py: Python<'py>,
    scope: &'a Scope,
    numbers: Numbers<'py>,
    pace: Pace,
}

impl<'a, 'py> Writer<'a, 'py> {
    pub fn new(py: Python<'py>, scope: &'a Scope) -> Self {
        Self { py, scope, numbers: Numbers::new(py), pace: Pace::default() }
    }

    /// A function's whole result. A list is one that can be typeset.
    pub fn result(&mut self, data: Data) -> PyResult<Bound<'py, PyAny>> {
        self.write(as_result(data))
    }

    pub fn write(&mut self, data: Data) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py;
        self.pace.step(py)?;
        Ok(match data {
            Data::Nothing => py.None().into_bound(py),
            Data::Truth(truth) => truth.into_bound_py_any(py)?,
            Data::Count(count) => count.into_bound_py_any(py)?,
            Data::Number(n) => self.numbers.write(&n)?,
            Data::Text(text) => text.into_bound_py_any(py)?,
            Data::Json(json) => json.to_string().into_bound_py_any(py)?,
            Data::Domain(domain) => field_object(py, &domain)?,
            Data::Algebraic(value) => {
                let domain = match (&value, &self.scope.domain) {
                    // An element of Q[a]/(f) stays one even if it is rational, whereas a number sheds its radicals.
                    (Value::Literal(_), own @ Domain::Number(named)) if named.generator.is_some() => own.clone(),
                    (_, known) => value.domain(known),
                };
                self.algebraic(value, domain)?
            }
            Data::Opaque(value) => {
                Opaque { domain: value.domain(&self.scope.domain), value: Arc::new(value) }.into_bound_py_any(py)?
            }
            Data::List(items) => PyList::new(py, self.all(items.into_iter())?)?.into_any(),
            Data::Tuple(items) => PyTuple::new(py, self.all(items.into_iter())?)?.into_any(),
            Data::Record(described) => {
                debug_assert!(record::fits_its_class(py, &described), "{described:?}");
                let fields = self.all(described.fields.into_iter().map(|(_, field)| field))?;
                match described.class {
                    Some(class) => record::make(py, class, fields)?,
                    None => PyTuple::new(py, fields)?.into_any(),
                }
            }
        })
    }

    /// A polynomial or a rational function over this very domain.
    pub fn algebraic(&self, value: Value, domain: Domain) -> PyResult<Bound<'py, PyAny>> {
        let symbols = self.scope.symbols.as_ref().map(|symbols| symbols.clone_ref(self.py));
        Algebraic::object(self.py, value, Scope { domain, symbols })
    }

    fn all(&mut self, items: impl ExactSizeIterator<Item = Data>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        // A record's class is put in front.
        let mut objects = Vec::with_capacity(items.len() + 1);
        for item in items {
            objects.push(self.write(item)?);
        }
        Ok(objects)
    }
}

pub fn as_result(data: Data) -> Data {
    let Data::List(_) = data else { return data };
    Form::Objects(&Domain::Rationals).record("List").field("items", data).into()
}

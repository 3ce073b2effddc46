//! The base of the results that Python defines: a tuple of fields, which is made without running any Python.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use scinde::{Error, ErrorKind};
use scinde_kernels::Lazy;

use crate::stop::raised;

/// The class of each kind of result, which Python enters as it defines them.
pub fn kinds(py: Python<'_>) -> &Bound<'_, PyDict> {
    static KINDS: Lazy<Py<PyDict>> = Lazy::new();
    KINDS.get_or_init(|| PyDict::new(py).unbind()).bind(py)
}

pub fn class<'py>(py: Python<'py>, kind: &str) -> PyResult<Bound<'py, PyAny>> {
    let unknown = || raised(Error::new(ErrorKind::Syntax, format!("there is no kind of value called `{kind}`")));
    kinds(py).get_item(kind)?.ok_or_else(unknown)
}

#[pyclass(frozen, subclass, module = "scinde._native")]
pub struct Record {
    #[pyo3(get, name = "_values")]
    values: Py<PyTuple>,
}

#[pymethods]
impl Record {
    #[new]
    #[pyo3(signature = (*values))]
    fn new(values: Py<PyTuple>) -> Self {
        Self { values }
    }
}

/// The place of one field in a record.
#[pyclass(frozen, module = "scinde._native")]
pub struct Slot(usize);

#[pymethods]
impl Slot {
    #[new]
    fn new(index: usize) -> Self {
        Self(index)
    }

    fn read<'py>(&self, record: &Bound<'py, Record>) -> PyResult<Bound<'py, PyAny>> {
        record.get().values.bind(record.py()).get_item(self.0)
    }
}

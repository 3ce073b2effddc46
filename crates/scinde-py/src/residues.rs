//! The class of the integers modulo a number that is not prime.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use scinde::Ring;
use scinde_calc::Domain;

use crate::classes::IntegersModulo;
use crate::exceptions::refusal;
use crate::numbers::write_integer;
use crate::options::Options;
use crate::package::python;

#[pymethods]
impl IntegersModulo {
    #[new]
    #[pyo3(signature = (modulus, /, *, timeout = None))]
    fn new<'py>(modulus: Bound<'py, PyAny>, timeout: Option<Bound<'py, PyAny>>) -> PyResult<Self> {
        let keywords = PyDict::new(modulus.py());
        keywords.set_item("timeout", timeout)?;
        let mut options = Options::only("IntegersModulo", Some(&keywords))?.without_limits();
        options.modulus = Some(modulus);
        match options.domain()? {
            Some(Domain::Residues(ring)) => Ok(Self(ring)),
            _ => Err(refusal("this modulus is prime, so its ring is a FiniteField")),
        }
    }

    /// The number of elements.
    #[getter]
    fn modulus<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        write_integer(py, &self.0.characteristic())
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        PyTuple::new(py, [self.modulus(py)?])?.hash()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("IntegersModulo({})", self.0.characteristic())
    }

    fn _repr_latex_(&self) -> String {
        format!("$\\mathbb{{Z}}/{}$", self.0.characteristic())
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        python(this.py(), "_pickling", "reduce")?.call1((this,))
    }
}

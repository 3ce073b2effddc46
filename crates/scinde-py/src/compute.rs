//! Work on the values of Python's objects, other than the call of a function.

use pyo3::prelude::*;
use scinde::Context;
use scinde::internal::notation::Style;
use scinde_calc::{Data, Domain, Evaluator, Value};

use crate::exceptions::warn;
use crate::reader::Reader;
use crate::work::{Controls, run};
use crate::writer::Writer;

/// Computes with the values of some objects, in their common field.
pub fn compute<'py>(
    py: Python<'py>,
    operands: &[&Bound<'py, PyAny>],
    work: impl Fn(&Domain, &[&Value], &Context) -> scinde::Result<Data> + Send + Sync + 'static,
) -> PyResult<Bound<'py, PyAny>> {
    compute_in(py, None, operands, work)
}

/// As [`compute`], in a chosen field if there is one.
pub fn compute_in<'py>(
    py: Python<'py>,
    chosen: Option<Domain>,
    operands: &[&Bound<'py, PyAny>],
    work: impl Fn(&Domain, &[&Value], &Context) -> scinde::Result<Data> + Send + Sync + 'static,
) -> PyResult<Bound<'py, PyAny>> {
    let mut reader = Reader::new(py, &Controls::default());
    let inputs = operands.iter().map(|operand| reader.read(operand)).collect::<PyResult<Vec<_>>>()?;
    let bytes = reader.bytes;
    let scope = reader.into_scope(chosen)?;
    let domain = scope.domain.clone();
    let (data, notes) = run(py, &Controls::default(), bytes, move |cx| {
        let evaluator = Evaluator::new(&domain, cx);
        let values = evaluator.values(&inputs)?;
        Ok((work(&domain, &Vec::from_iter(&values), cx)?, evaluator.notes.into_inner()))
    })?;
    warn(py, notes)?;
    Writer::new(py, &scope).result(data)
}

/// Beside another algebraic number, or in a field that holds the imaginary unit, the variable `I` is that unit.
pub fn with_unit(domain: &Domain, value: Value, cx: &Context) -> scinde::Result<Value> {
    if domain.has_unit(|| value.has_radicals()) { value.with_unit(cx) } else { Ok(value) }
}

/// A number, a polynomial or a code as plain text or LaTeX. Python's limit on the digits of an integer does not apply.
#[pyfunction]
#[pyo3(signature = (value, latex = false))]
pub fn text(value: &Bound<'_, PyAny>, latex: bool) -> PyResult<String> {
    let mut reader = Reader::new(value.py(), &Controls::default());
    let input = reader.read(value)?;
    let bytes = reader.bytes;
    let domain = reader.into_scope(None)?.domain;
    run(value.py(), &Controls::default(), bytes, move |cx| {
        Ok(Evaluator::new(&domain, cx).value(&input)?.to_text(domain.style(latex)))
    })
}

/// The LaTeX for the text of a root or of an integral.
#[pyfunction]
pub fn decimal_latex(text: &str) -> String {
    scinde_calc::styled(text, Style { latex: true, generator: "a", hex: false })
}

//! The methods of `NumberField`.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use scinde::{Context, Error, NumberFieldElement};
use scinde_calc::{Data, Domain, NamedNumberField, Scalars, Value};

use crate::classes::{NumberField, Scope};
use crate::compute::compute_in;
use crate::exceptions::{misuse, refusal};
use crate::options::Options;
use crate::package::python;
use crate::work::{Controls, run};
use crate::writer::Writer;

type Object<'py> = Bound<'py, PyAny>;

/// The element of a field that a value is, if it is one.
fn located(named: &NamedNumberField, value: &Value, cx: &Context) -> scinde::Result<Option<NumberFieldElement>> {
    let field = &named.field;
    if !field.is_embedded() {
        return Ok(field.lift_constant(value).ok().flatten());
    }
    match Domain::Rationals.number(&value.clone().with_unit(cx)?) {
        Ok(Some(number)) => field.locate(&number, cx),
        Ok(None) | Err(_) => Ok(None),
    }
}

impl NumberField {
    /// The generators, as text or LaTeX.
    fn written(&self, latex: bool) -> Vec<String> {
        let (field, domain) = (&self.0.field, self.domain());
        field.generators().into_iter().map(|a| Value::element(field, a).to_text(domain.style(latex))).collect()
    }
}

#[pymethods]
impl NumberField {
    #[new]
    #[pyo3(signature = (*generators, timeout = None, limits = None))]
    fn new<'py>(
        generators: Bound<'py, PyTuple>,
        timeout: Option<Object<'py>>,
        limits: Option<Object<'py>>,
    ) -> PyResult<Self> {
        let py = generators.py();
        let keywords = PyDict::new(py);
        keywords.set_item("timeout", timeout)?;
        keywords.set_item("limits", limits)?;
        let mut options = Options::only("NumberField", Some(&keywords))?;
        options.has_generators = generators.len() > 1;
        options.extension = Some(match generators.len() {
            0 => return Err(misuse(py, "NumberField() needs a polynomial, or the numbers that generate it")),
            1 => generators.get_item(0)?,
            _ => generators.into_any(),
        });
        match options.domain()? {
            Some(Domain::Number(named)) => Ok(Self(named)),
            _ => Err(refusal("rational numbers generate only Q, whose `field` is None")),
        }
    }

    /// The dimension over the rationals.
    #[getter]
    fn degree(&self) -> usize {
        self.0.field.degree()
    }

    /// Always 0.
    #[getter]
    fn characteristic(&self) -> usize {
        0
    }

    /// Whether its elements are particular complex numbers, as they are unless a polynomial defined it.
    #[getter]
    fn is_embedded(&self) -> bool {
        self.0.field.is_embedded()
    }

    /// Elements that generate it, none of which lies in the field of those before.
    #[getter]
    fn generators<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let field = &self.0.field;
        let generators = field.generators().into_iter().map(|a| Data::Algebraic(Value::element(field, a)));
        Writer::new(py, &self.domain().into()).write(Data::Tuple(generators.collect()))
    }

    /// The minimal polynomial, primitive over the integers, of an element that generates it alone.
    #[getter]
    fn defining_polynomial<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let named = self.0.clone();
        let f = run(py, &Controls::default(), 0, move |cx| {
            let f = named.field.defining_polynomial(cx)?.primitive_part();
            Ok(Value::univariate(f, named.generator.as_deref().unwrap_or("x")))
        })?;
        Writer::new(py, &Scope::default()).write(Data::Algebraic(f))
    }

    /// The rational numbers by which an element is a sum of products of powers of the generators. The exponent of the
    /// first generator rises fastest.
    fn coordinates<'py>(&self, element: &Object<'py>) -> PyResult<Object<'py>> {
        let named = self.0.clone();
        compute_in(element.py(), Some(self.domain()), &[element], move |_, values, cx| {
            let refusal = || Error::domain("only an element of the field has coordinates");
            Ok(Data::from_iter(named.field.coordinates(&located(&named, values[0], cx)?.ok_or_else(refusal)?)))
        })
    }

    fn __contains__(&self, element: &Object<'_>) -> PyResult<bool> {
        let named = self.0.clone();
        let is_within = compute_in(element.py(), Some(self.domain()), &[element], move |_, values, cx| {
            Ok(located(&named, values[0], cx)?.is_some().into())
        });
        is_within?.is_truthy()
    }

    fn __eq__(&self, other: &Self, py: Python<'_>) -> PyResult<bool> {
        let (own, other) = (self.0.field.clone(), other.0.field.clone());
        if own == other || own.degree() != other.degree() || !own.is_embedded() || !other.is_embedded() {
            return Ok(own == other);
        }
        run(py, &Controls::default(), 0, move |cx| {
            for generator in other.generators() {
                if own.locate(&scinde::Algebraic::new(&other, &generator)?, cx)?.is_none() {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    fn __hash__(&self) -> usize {
        self.degree()
    }

    fn __str__(&self) -> String {
        self.domain().to_string()
    }

    fn __repr__(&self) -> String {
        let arguments = self.0.defining_polynomial().map_or_else(|| self.written(false), |f| vec![f.to_string()]);
        format!("NumberField('{}')", arguments.join("', '"))
    }

    fn _repr_latex_(&self) -> String {
        let Some((name, f)) = self.0.generator.as_deref().zip(self.0.defining_polynomial()) else {
            return format!("$\\mathbb{{Q}}\\left({}\\right)$", self.written(true).join(", "));
        };
        let [name, f] = [Value::variable(name), f.into()].map(|value| value.to_text(Domain::Rationals.style(true)));
        format!("$\\mathbb{{Q}}[{name}]/\\left({f}\\right)$")
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        python(this.py(), "_pickling", "reduce")?.call1((this,))
    }
}

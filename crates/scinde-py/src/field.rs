//! Finite fields: choosing one, remembering it, and the class.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList, PyString, PyTuple};
use scinde::{Error, Integer, Ring};
use scinde_calc::{Domain, Value};
use scinde_kernels::Lazy;

use crate::algebraic::Algebraic;
use crate::input::{Evaluator, Input};
use crate::numbers::write_integer;
use crate::options::Options;
use crate::output::Scope;
use crate::python;
use crate::reader::Reader;
use crate::stop::{Outcome, Stop, misuse, refusal};
use crate::work::{Controls, run};

/// How many fields are remembered.
const REMEMBERED: usize = 64;

/// The field for a key, which is made unless it is among the latest. Making one takes a test of primality, and perhaps
/// a search for a polynomial.
pub fn remembered(key: &Bound<'_, PyAny>, make: impl FnOnce() -> PyResult<Arc<Domain>>) -> PyResult<Arc<Domain>> {
    static FIELDS: Lazy<Py<PyDict>> = Lazy::new();
    let fields = FIELDS.get_or_init(|| PyDict::new(key.py()).unbind()).bind(key.py());
    if let Some(known) = fields.get_item(key)? {
        return Ok(Arc::clone(&known.cast::<FiniteField>()?.get().0));
    }
    let domain = make()?;
    if fields.len() >= REMEMBERED {
        fields.clear();
    }
    fields.set_item(key, FiniteField(Arc::clone(&domain))).map(|()| domain)
}

/// The arguments that choose a field.
#[derive(Default)]
pub struct Choice<'py> {
    pub modulus: Option<Bound<'py, PyAny>>,
    pub extension: Option<Bound<'py, PyAny>>,
    pub order: Option<Bound<'py, PyAny>>,
}

impl Choice<'_> {
    pub fn domain(&self, controls: &Controls) -> PyResult<Option<Arc<Domain>>> {
        let (number, is_order) = match (&self.modulus, &self.extension, &self.order) {
            (None, None, None) => return Ok(None),
            (None, None, Some(order)) => match order.cast::<FiniteField>() {
                Ok(field) => return Ok(Some(Arc::clone(&field.get().0))),
                Err(_) => (order, true),
            },
            (Some(modulus), _, None) => (modulus, false),
            (.., Some(order)) => {
                return Err(misuse(
                    order.py(),
                    "`field` is the whole field, so it cannot go with `modulus` or `extension`",
                ));
            }
            (None, Some(extension), None) => {
                return Err(misuse(extension.py(), "`extension` needs the prime, as in modulus=2"));
            }
        };
        let make = || self.make(number, is_order, controls);
        let is_plain = |x: &Bound<'_, PyAny>| x.is_exact_instance_of::<PyInt>() || x.is_exact_instance_of::<PyString>();
        match &self.extension {
            extension if !is_plain(number) || !extension.iter().all(is_plain) => make(),
            None if !is_order => remembered(number, make),
            extension => remembered((number, extension).into_pyobject(number.py())?.as_any(), make),
        }
        .map(Some)
    }

    fn make(&self, number: &Bound<'_, PyAny>, is_order: bool, controls: &Controls) -> PyResult<Arc<Domain>> {
        let mut reader = Reader::new(number.py(), controls);
        let number = reader.scalar(number)?;
        let extension = self.extension.as_ref().map(|f| reader.polynomial(f, Some("a".to_owned()))).transpose()?;
        run(reader.py, controls, reader.bytes, move |cx| -> Outcome<_> {
            let domain = match &number {
                Input::Text(text) => {
                    let make = if is_order { Domain::with_order } else { Domain::prime };
                    make(text, cx).map_err(|error| Stop::in_text(error, text))?
                }
                Input::Number(n) if n.is_integer() && is_order => Domain::of_order(n.numerator(), cx)?,
                Input::Number(n) if n.is_integer() => {
                    scinde::FiniteField::prime_with(n.numerator().clone(), cx)?.into()
                }
                _ => return Err(Error::domain("a modulus or the order of a field must be an integer").into()),
            };
            let Some(extension) = &extension else { return Ok(Arc::new(domain)) };
            Ok(Arc::new(domain.extended_by(&Evaluator::new(&domain, cx).value(extension)?, cx)?))
        })
    }
}

/// A number as a power with the greatest exponent.
fn perfect_power(number: &Bound<'_, PyAny>, controls: &Controls) -> PyResult<(Integer, usize)> {
    let mut reader = Reader::new(number.py(), controls);
    let input = reader.scalar(number)?;
    run(reader.py, controls, reader.bytes, move |cx| match Evaluator::new(&Domain::default(), cx).value(&input)? {
        Value::Literal(n) | Value::Number(n) if n.is_integer() => Ok(n.numerator().perfect_power(cx)?),
        _ => Err(Error::domain("the order of a field must be an integer").into()),
    })
}

/// A finite field: that of a given order, or the extension of a prime field by a root of a polynomial.
///
/// Before a polynomial comes the prime, or the order of the extension. With none, an order that is not prime is given the
/// least primitive polynomial, in `a`. Elements of a prime field are integers, and those of an extension are constant
/// polynomials.
///
/// >>> field = scinde.FiniteField(8)
/// >>> field
/// FiniteField(2, 'a^3 + a + 1')
/// >>> print(field.generator**3)
/// a + 1
/// >>> print(scinde.factor("x^2 + 1", field=scinde.FiniteField(3, "i^2 + 1")))
/// (x + i)*(x + 2*i)
#[pyclass(frozen, module = "scinde")]
pub struct FiniteField(pub Arc<Domain>);

impl FiniteField {
    fn field(&self) -> &scinde::FiniteField {
        self.0.finite_field().expect("no object is made for Q")
    }
}

/// The arguments that make a field, as Python text: the prime, and perhaps the polynomial.
pub fn spelling(domain: &Domain) -> Option<(String, Option<String>)> {
    let field = domain.finite_field()?;
    let polynomial = |(name, _)| format!("'{}'", field.defining_polynomial().display().variable(name));
    Some((field.characteristic().to_string(), domain.generator().map(polynomial)))
}

#[pymethods]
impl FiniteField {
    #[new]
    #[pyo3(signature = (order, /, extension = None, *, timeout = None))]
    fn new<'py>(
        order: Bound<'py, PyAny>,
        extension: Option<Bound<'py, PyAny>>,
        timeout: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Self> {
        let keywords = PyDict::new(order.py());
        keywords.set_item("timeout", timeout)?;
        let mut options = Options::only("FiniteField", Some(&keywords))?.without_limits();
        let mut degree = 1;
        options.field = match extension {
            Some(_) => {
                let prime;
                (prime, degree) = perfect_power(&order, &options.controls)?;
                Choice { modulus: Some(write_integer(order.py(), &prime)?), extension, order: None }
            }
            None => Choice { order: Some(order), ..Choice::default() },
        };
        let field = Self(options.domain()?.expect("a field was chosen"));
        match field.degree() {
            found if degree > 1 && found != degree => {
                Err(refusal(format!("this order needs a polynomial of degree {degree}, not {found}")))
            }
            _ => Ok(field),
        }
    }

    /// The number of elements.
    #[getter]
    fn order<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        write_integer(py, &self.field().order())
    }

    /// The prime of which the order is a power.
    #[getter]
    fn characteristic<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        write_integer(py, &self.field().characteristic())
    }

    /// The dimension over the prime field.
    #[getter]
    fn degree(&self) -> usize {
        self.field().degree()
    }

    /// Whether the characteristic is proven prime, as it is below 2^64. A larger one has passed the Baillie-PSW test.
    #[getter]
    fn proven(&self) -> bool {
        self.field().is_proven()
    }

    /// The root of the defining polynomial, or None in a prime field.
    #[getter]
    fn generator<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let scope = || Scope { domain: Some(Arc::clone(&self.0)), symbols: None };
        self.0.generator().map(|(_, root)| Algebraic::object(py, root.clone(), scope())).transpose()
    }

    /// The polynomial over the prime field that defines an extension, or None in a prime field.
    #[getter]
    fn extension<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let polynomial = |(name, _)| {
            let scope = Scope { domain: Some(Arc::new(self.field().prime_field().into())), symbols: None };
            Algebraic::object(py, Value::univariate(self.field().defining_polynomial(), name), scope)
        };
        self.0.generator().map(polynomial).transpose()
    }

    /// The integers by which an element is a sum of powers of the generator, from the constant term up.
    fn coordinates<'py>(&self, element: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let (py, controls, domain) = (element.py(), Controls::default(), Arc::clone(&self.0));
        let mut reader = Reader::new(py, &controls);
        let (input, bytes) = (reader.read(element)?, reader.bytes);
        reader.into_scope(Some(Arc::clone(&domain)))?;
        let coordinates = run(py, &controls, bytes, move |cx| {
            let coordinates = match domain.algebraic(&Evaluator::new(&domain, cx).value(&input)?, cx)? {
                Value::FinitePolynomial(f) => f.to_constant().map(|c| f.ring().coordinates(&c)),
                _ => None,
            };
            Ok(coordinates.ok_or_else(|| Error::domain("only an element of the field has coordinates"))?)
        })?;
        PyList::new(py, coordinates.iter().map(|c| write_integer(py, c)).collect::<PyResult<Vec<_>>>()?)
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.field() == other.field()
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        PyTuple::new(py, [self.order(py)?])?.hash()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        let (prime, polynomial) = spelling(&self.0).unwrap_or_default();
        format!("FiniteField({prime}{})", polynomial.map_or(String::new(), |f| format!(", {f}")))
    }

    fn _repr_latex_(&self) -> String {
        let power = if self.degree() > 1 { format!("^{{{}}}", self.degree()) } else { String::new() };
        format!("$\\mathbb{{F}}_{{{}{power}}}$", self.field().characteristic())
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        python(this.py(), "_pickling", "reduce")?.call1((this,))
    }
}

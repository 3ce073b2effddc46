//! What the compiled classes hold. Their methods read and write other objects, so each class has a file for those.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use scinde_calc::{Domain, NamedField, NamedNumberField, Value};

use crate::exceptions::raised;

/// What a value needs beside itself.
#[derive(Default)]
pub struct Scope {
    pub domain: Domain,
    /// The SymPy symbol that each name stands for, if any came from SymPy. It never changes, and may have more names.
    pub symbols: Option<Py<PyDict>>,
}

impl From<Domain> for Scope {
    fn from(domain: Domain) -> Self {
        Self { domain, symbols: None }
    }
}

/// The field in which a domain's values lie. R, C and Qbar only say where one call seeks its factors.
fn of_coefficients(domain: Domain) -> Domain {
    match &domain {
        Domain::Number(named) if named.field == scinde::NumberField::RATIONALS => Domain::Rationals,
        Domain::Number(named) if named.closure.is_some() => NamedNumberField::from(named.field.clone()).into(),
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => domain,
    }
}

/// The object that stands for a domain. That of Q is `None`.
pub fn field_object<'py>(py: Python<'py>, domain: &Domain) -> PyResult<Bound<'py, PyAny>> {
    match of_coefficients(domain.clone()) {
        Domain::Residues(ring) => IntegersModulo(ring).into_bound_py_any(py),
        Domain::Rationals | Domain::PAdic(_) => Ok(py.None().into_bound(py)),
        Domain::Finite(named) => FiniteField(named).into_bound_py_any(py),
        Domain::Number(named) => NumberField(named).into_bound_py_any(py),
    }
}

/// A polynomial or a rational function.
#[pyclass(frozen, subclass, module = "scinde._native")]
pub struct Algebraic {
    /// A constant over Q is a `Value::Polynomial` too.
    pub value: Arc<Value>,
    pub scope: Scope,
}

impl Algebraic {
    pub fn new(mut value: Value, scope: Scope) -> PyResult<Self> {
        let domain = of_coefficients(scope.domain);
        if let (Domain::Rationals, Value::NumberPolynomial(_) | Value::NumberFraction(_)) = (&domain, &value) {
            value = value.over_rationals(&scinde::Context::new()).map_err(raised)?.unwrap_or(value);
        }
        Ok(Self { value: Arc::new(value.into_polynomial()), scope: Scope { domain, symbols: scope.symbols } })
    }

    /// A `Poly` or a `RationalFunction`, whichever the value is.
    pub fn object(py: Python<'_>, value: Value, scope: Scope) -> PyResult<Bound<'_, PyAny>> {
        let is_fraction = value.is_fraction();
        let base = PyClassInitializer::from(Self::new(value, scope)?);
        match is_fraction {
            true => Bound::new(py, base.add_subclass(RationalFunction)).map(Bound::into_any),
            false => Bound::new(py, base.add_subclass(Poly)).map(Bound::into_any),
        }
    }

    /// The SymPy symbols of the variables that occur, and of the generator.
    pub fn symbols<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let own = PyDict::new(py);
        if let Some(all) = &self.scope.symbols {
            for name in self.value.variables().iter().map(|name| &**name).chain(self.scope.domain.generator()) {
                all.bind(py).get_item(name)?.map(|symbol| own.set_item(name, symbol)).transpose()?;
            }
        }
        Ok(own)
    }
}

/// A polynomial in any number of variables, over the rationals, a number field or a finite field. It never changes.
///
/// `value` is a text, a number, a SymPy expression or Poly, or a list or array of coefficients. A list starts with the
/// constant term, unless `order` is "descending", and its variable is x unless `variable` names another. `modulus`,
/// `extension`, `gaussian` and `field` choose the field, as they do for every function. An algebraic number is a constant
/// Poly, whose equality and order are exact.
///
/// >>> f = scinde.Poly("x^2 - 1")
/// >>> f == scinde.Poly([-1, 0, 1]) == scinde.Poly([1, 0, -1], order="descending")
/// True
/// >>> (f + 1) ** 2, f(3), divmod(f, scinde.Poly("x - 2"))
/// (Poly('x^4'), 8, (Poly('x + 2'), Poly('3')))
/// >>> scinde.Poly([1, 1], "t", modulus=2) ** 2
/// Poly('t^2 + 1', modulus=2)
/// >>> scinde.sqrt(2) * scinde.sqrt(3) == scinde.Poly("sqrt(6)") < 2.45
/// True
#[pyclass(frozen, extends = Algebraic, module = "scinde")]
pub struct Poly;

/// A quotient of polynomials, in lowest terms. Arithmetic gives a Poly whenever the result is one.
///
/// The constructor takes what Poly's does, and refuses a polynomial.
///
/// >>> f = 1 / scinde.Poly("x - 1") - scinde.RationalFunction("1/(x + 1)")
/// >>> f, f.denominator
/// (RationalFunction('2/(x^2 - 1)'), Poly('x^2 - 1'))
#[pyclass(frozen, extends = Algebraic, module = "scinde")]
pub struct RationalFunction;

/// A finite field: that of a given order, or the extension of a prime field by a root of a polynomial.
///
/// Before a polynomial comes the prime, or the order of the extension. With none, an order that is not prime is given the
/// least primitive polynomial, in `a`, or with `conway` Conway's. Elements of a prime field are integers, and those of an
/// extension are constant polynomials.
///
/// >>> field = scinde.FiniteField(8)
/// >>> field
/// FiniteField(2, 'a^3 + a + 1')
/// >>> print(field.generator**3)
/// a + 1
/// >>> scinde.FiniteField(9, conway=True)
/// FiniteField(3, 'a^2 + 2*a + 2')
/// >>> print(scinde.factor("x^2 + 1", field=scinde.FiniteField(3, "i^2 + 1")))
/// (x + i)*(x + 2*i)
#[pyclass(frozen, module = "scinde")]
pub struct FiniteField(pub Arc<NamedField>);

impl FiniteField {
    /// The object for a domain that is a finite field.
    pub fn of(domain: &Domain) -> Option<Self> {
        match domain {
            Domain::Rationals | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => None,
            Domain::Finite(named) => Some(Self(Arc::clone(named))),
        }
    }

    pub fn domain(&self) -> Domain {
        Domain::Finite(Arc::clone(&self.0))
    }
}

/// The ring of the integers modulo a number that is not prime. Its elements are integers.
///
/// A modulus that is written as a product, as in "61*53", keeps its factors for `roots` and `period`.
///
/// >>> f = scinde.Poly("2*x + 1", modulus=4)
/// >>> f.field, f**2
/// (IntegersModulo(4), Poly('1', modulus=4))
#[pyclass(frozen, module = "scinde")]
pub struct IntegersModulo(pub scinde::IntegersModulo);

/// A number field: the extension of the rationals by a root of an irreducible polynomial, or by some numbers.
///
/// The root of a polynomial keeps the name of its variable, and is no particular complex number. Fields of numbers are
/// equal if they hold the same ones. Elements are constant polynomials.
///
/// >>> field = scinde.NumberField("sqrt(2)", "sqrt(3)", "sqrt(6)")
/// >>> field, field.degree, field == scinde.NumberField("sqrt(2) + sqrt(3)")
/// (NumberField('sqrt(2)', 'sqrt(3)'), 4, True)
/// >>> field.coordinates("(1 + sqrt(6))^2"), "sqrt(5)" in field
/// ([7, 0, 0, 2], False)
/// >>> print(scinde.factor("x^3 - 2", field=scinde.NumberField("a^3 - 2")))
/// (x - a)*(x^2 + a*x + a^2)
#[pyclass(frozen, module = "scinde")]
pub struct NumberField(pub Arc<NamedNumberField>);

impl NumberField {
    pub fn domain(&self) -> Domain {
        Domain::Number(Arc::clone(&self.0))
    }
}

/// A code, or an answer that can be drawn, for the Python class that stands for it.
#[pyclass(frozen, module = "scinde._native")]
pub struct Opaque {
    pub value: Arc<Value>,
    pub domain: Domain,
}

//! What the compiled classes hold. Their methods read and write other objects, so each class has a file for those.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use scinde_calc::{Domain, NamedField, Value};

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

/// A polynomial or a rational function.
#[pyclass(frozen, subclass, module = "scinde._native")]
pub struct Algebraic {
    /// A constant over Q is a `Value::Polynomial` too.
    pub value: Arc<Value>,
    pub scope: Scope,
}

impl Algebraic {
    pub fn new(value: Value, scope: Scope) -> Self {
        Self { value: Arc::new(value.into_polynomial()), scope }
    }

    /// A `Poly` or a `RationalFunction`, whichever the value is.
    pub fn object(py: Python<'_>, value: Value, scope: Scope) -> PyResult<Bound<'_, PyAny>> {
        let is_fraction = value.is_fraction();
        let base = PyClassInitializer::from(Self::new(value, scope));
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

/// A polynomial in any number of variables, over the rationals or a finite field. It never changes.
///
/// `value` is a text, a number, a SymPy expression or Poly, or a list or array of coefficients. A list starts with the
/// constant term, unless `order` is "descending", and its variable is x unless `variable` names another. `modulus`,
/// `extension` and `field` choose a finite field, as they do for every function.
///
/// >>> f = scinde.Poly("x^2 - 1")
/// >>> f == scinde.Poly([-1, 0, 1]) == scinde.Poly([1, 0, -1], order="descending")
/// True
/// >>> (f + 1) ** 2, f(3), divmod(f, scinde.Poly("x - 2"))
/// (Poly('x^4'), 8, (Poly('x + 2'), Poly('3')))
/// >>> scinde.Poly([1, 1], "t", modulus=2) ** 2
/// Poly('t^2 + 1', modulus=2)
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
    /// The object that stands for a domain. That of Q is `None`.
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

/// The object that stands for a domain. That of Q is `None`.
pub fn domain_object<'py>(py: Python<'py>, domain: &Domain) -> PyResult<Bound<'py, PyAny>> {
    match domain {
        Domain::Residues(ring) => IntegersModulo(ring.clone()).into_bound_py_any(py),
        Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::PAdic(_) => {
            FiniteField::of(domain).into_bound_py_any(py)
        }
    }
}

/// A code, or an answer that can be drawn, for the Python class that stands for it.
#[pyclass(frozen, module = "scinde._native")]
pub struct Opaque {
    pub value: Arc<Value>,
    pub domain: Domain,
}

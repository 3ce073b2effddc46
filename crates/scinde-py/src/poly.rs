//! The methods of `Poly` and `RationalFunction`.

use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyDict, PyFloat, PyTuple};
use scinde::Error;
use scinde_calc::{Calculator, Data, Evaluator, Input, Value};

use crate::algebraic::is_operand;
use crate::classes::{Algebraic, Poly, RationalFunction};
use crate::compute::{compute, with_unit};
use crate::exceptions::{misuse, refusal, warn};
use crate::function::Function;
use crate::numbers::write_integer;
use crate::options::Options;
use crate::package::python;
use crate::reader::Reader;
use crate::work::run;
use crate::writer::Writer;

type Object<'py> = Bound<'py, PyAny>;

/// The base of a new polynomial or rational function, whichever `is_fraction` calls for.
fn construct<'py>(
    reader: Reader<'py>,
    options: &Options<'py>,
    input: Input,
    variable: Option<String>,
    is_fraction: bool,
) -> PyResult<PyClassInitializer<Algebraic>> {
    let Reader { py, bytes, .. } = reader;
    let mut scope = reader.into_scope(options.domain()?)?;
    if let scinde_calc::Domain::PAdic(_) = scope.domain {
        return Err(refusal("coefficients are exact, and not p-adic: give this field to `factor` or `roots`"));
    } else if scope.domain.closure().is_some() {
        return Err(refusal(format!("{} is where factors are sought, so give this `field` to factor", scope.domain)));
    }
    let domain = scope.domain.clone();
    let (value, notes) = run(py, &options.controls, bytes, move |cx| {
        let evaluator = Evaluator::new(&domain, cx);
        let value = domain.polynomial(with_unit(&domain, evaluator.value(&input)?, cx)?, cx)?;
        let complaint = match &variable {
            _ if is_fraction && !value.is_fraction() => "this is a polynomial, so it is made by Poly".to_owned(),
            _ if !is_fraction && value.is_fraction() => "this is a rational function, not a polynomial".to_owned(),
            Some(name) if value.variables().iter().any(|other| **other != **name) => {
                format!("the polynomial is in {}, not in {name} alone", value.variables().join(", "))
            }
            _ => return Ok((value, evaluator.notes.into_inner())),
        };
        Err(Error::domain(complaint).into())
    })?;
    if let Value::NumberPolynomial(_) | Value::NumberFraction(_) = value {
        scope.domain = value.domain(&scope.domain);
    }
    warn(py, notes)?;
    Algebraic::new(value, scope).map(Into::into)
}

/// Calls the function of this name with a polynomial and some more arguments.
fn call<'py>(name: &str, arguments: &[&Object<'py>]) -> PyResult<Object<'py>> {
    Function::new(name)?._internally(&PyTuple::new(arguments[0].py(), arguments)?, None)
}

/// The quotient, the remainder or with no index both.
fn divide<'py>(f: &Object<'py>, g: &Object<'py>, index: Option<usize>) -> PyResult<Object<'py>> {
    let py = f.py();
    if !is_operand(f)? || !is_operand(g)? {
        return Ok(py.NotImplemented().into_bound(py));
    }
    compute(py, &[f, g], move |domain, operands, cx| {
        let parts = match [operands[0], operands[1]].map(Value::variables) {
            [own, others]
                if own.len() <= 1 && (others.is_empty() || own.is_empty() && others.len() == 1 || own == others) =>
            {
                Calculator::new(domain.clone()).apply("divide", [operands[0].clone(), operands[1].clone()], cx)?
            }
            // In several variables only an exact division has one answer.
            _ => match domain.operate(scinde::internal::notation::Operation::Quotient, operands, cx)? {
                quotient if !quotient.is_fraction() => {
                    Value::List(vec![quotient, domain.algebraic(&0usize.into(), cx)?])
                }
                _ => return Err(Error::domain("the division leaves a remainder, which needs one variable")),
            },
        };
        let Data::List(mut parts) = Data::new(parts, true, domain) else { unreachable!("a division gives a list") };
        Ok(if let Some(index) = index { parts.swap_remove(index) } else { Data::Tuple(parts) })
    })
}

#[pymethods]
impl Poly {
    #[new]
    #[pyo3(signature = (value = None, variable = None, *, order = None, **options))]
    #[pyo3(text_signature = "(value, variable=None, *, order='ascending', **options)")]
    fn new<'py>(
        py: Python<'py>,
        value: Option<&Object<'py>>,
        variable: Option<&Object<'py>>,
        order: Option<&Object<'py>>,
        options: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<PyClassInitializer<Self>> {
        let value = value.ok_or_else(|| misuse(py, "Poly() needs its argument `value`"))?;
        let order = order.map(|order| order.str()).transpose()?;
        let order = order.as_ref().map_or(Ok("ascending"), |order| order.to_str())?;
        let options = Options::only("Poly", options)?;
        let mut reader = Reader::new(value.py(), &options.controls);
        reader.has_unit = options.is_automatic;
        let variable = variable.map(|variable| reader.variable(variable)).transpose()?;
        let mut input = reader.polynomial(value, variable.clone())?;
        match (order, &mut input) {
            ("descending", Input::Dense { coefficients, .. }) => coefficients.reverse(),
            ("ascending" | "descending", _) => {}
            _ => return Err(refusal(format!("`order` must be 'ascending' or 'descending', not '{order}'"))),
        }
        Ok(construct(reader, &options, input, variable, false)?.add_subclass(Self))
    }

    /// The degree in the variable x, or else the total degree. That of 0 is -1.
    #[pyo3(signature = (x = None))]
    fn degree<'py>(this: &Bound<'py, Self>, x: Option<&Object<'py>>) -> PyResult<Object<'py>> {
        call("degree", &Vec::from_iter([this.as_any()].into_iter().chain(x)))
    }

    /// The coefficients of the powers of x, from the constant term up. With one variable, x may be left out.
    #[pyo3(signature = (x = None))]
    fn coefficients<'py>(this: &Bound<'py, Self>, x: Option<&Object<'py>>) -> PyResult<Object<'py>> {
        call("coefficients", &Vec::from_iter([this.as_any()].into_iter().chain(x)))
    }

    /// The terms from the leading one, each as its exponents in the order of `variables`, and its coefficient.
    ///
    /// >>> scinde.Poly("3*x^2*y - 1").terms()
    /// [((2, 1), 3), ((0, 0), -1)]
    fn terms<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        let Algebraic { value, scope } = this.as_super().get();
        Writer::new(this.py(), scope).write(value.terms(&scope.domain))
    }

    /// The same as `scinde.factor(self, **options)`.
    #[pyo3(signature = (**options))]
    fn factor<'py>(this: &Bound<'py, Self>, options: Option<&Bound<'py, PyDict>>) -> PyResult<Object<'py>> {
        static FACTOR: scinde_kernels::Lazy<Function> = scinde_kernels::Lazy::new();
        let function = FACTOR.get_or_init(|| Function::new("factor").expect("the table has it"));
        function.__call__(&PyTuple::new(this.py(), [this])?, options)
    }

    /// The same as `scinde.roots(self, **options)`.
    #[pyo3(signature = (**options))]
    fn roots<'py>(this: &Bound<'py, Self>, options: Option<&Bound<'py, PyDict>>) -> PyResult<Object<'py>> {
        Function::new("roots")?.__call__(&PyTuple::new(this.py(), [this])?, options)
    }

    fn __floordiv__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        divide(this, other, Some(0))
    }

    fn __rfloordiv__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        divide(other, this, Some(0))
    }

    fn __mod__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        divide(this, other, Some(1))
    }

    fn __rmod__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        divide(other, this, Some(1))
    }

    fn __divmod__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        divide(this, other, None)
    }

    fn __rdivmod__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        divide(other, this, None)
    }

    /// The formula of an algebraic number, as `Formula` holds one.
    #[getter]
    fn _tree<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        compute(this.py(), &[this], |domain, operands, _| Ok(domain.number(operands[0])?.map(|n| n.to_tree()).into()))
    }

    fn __abs__<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        compute(this.py(), &[this], |domain, operands, cx| {
            Calculator::new(domain.clone()).apply("abs", [operands[0].clone()], cx).map(Data::Algebraic)
        })
    }

    fn __float__(this: &Bound<'_, Self>) -> PyResult<f64> {
        python(this.py(), "_radicals", "converted")?.call1((this, this.py().get_type::<PyFloat>()))?.extract()
    }

    fn __complex__<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        python(this.py(), "_radicals", "converted")?.call1((this, this.py().get_type::<PyComplex>()))
    }

    fn __int__<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        let n = this.as_super().get().value.equal_number().filter(scinde::Rational::is_integer);
        write_integer(this.py(), n.ok_or_else(|| refusal("this polynomial is not an integer"))?.numerator())
    }
}

#[pymethods]
impl RationalFunction {
    #[new]
    #[pyo3(signature = (value, **options))]
    fn new<'py>(value: &Object<'py>, options: Option<&Bound<'py, PyDict>>) -> PyResult<PyClassInitializer<Self>> {
        let options = Options::only("RationalFunction", options)?;
        let mut reader = Reader::new(value.py(), &options.controls);
        reader.has_unit = options.is_automatic;
        let input = reader.read(value)?;
        Ok(construct(reader, &options, input, None, true)?.add_subclass(Self))
    }

    /// The numerator. Over the rationals its coefficients are integers.
    #[getter]
    fn numerator<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        call("numerator", &[this])
    }

    /// The denominator. Over the rationals its coefficients are integers, and over a finite field it is monic.
    #[getter]
    fn denominator<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        call("denominator", &[this])
    }
}

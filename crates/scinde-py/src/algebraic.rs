//! What polynomials and rational functions share: arithmetic, equality, hashing, values and printing.

use std::cmp::Ordering;
use std::hash::{DefaultHasher, Hasher};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyTuple};
use scinde::internal::notation::Operation;
use scinde_calc::{Calculator, Data, Domain, Value};

use crate::classes::{Algebraic, field_object};
use crate::compute::{compute, text, with_unit};
use crate::exceptions::misuse;
use crate::field::spelling;
use crate::numbers::Numbers;
use crate::package::python;
use crate::work::{Controls, run};

type Object<'py> = Bound<'py, PyAny>;

impl Algebraic {
    /// Variables of one name are the same if they become the same SymPy symbol.
    fn equals(&self, other: &Self, py: Python<'_>) -> PyResult<bool> {
        let is_alike = match (&self.scope.domain, &other.scope.domain) {
            (Domain::Number(_), Domain::Rationals | Domain::Number(_)) | (Domain::Rationals, Domain::Number(_)) => {
                let (f, g) = (self.value.clone(), other.value.clone());
                run(py, &Controls::default(), f.bytes() + g.bytes(), move |cx| Ok(f.is_same(&g, cx)?))?
            }
            _ => self.value.has_terms_of(&other.value),
        };
        if is_alike && (self.scope.symbols.is_some() || other.scope.symbols.is_some()) {
            let arguments = (self.variables(py)?, self.symbols(py)?, other.symbols(py)?);
            return python(py, "_sympy", "agree")?.call1(arguments)?.is_truthy();
        }
        Ok(is_alike)
    }
}

/// Whether an operator takes this as its other operand. Texts and lists are not taken, since `+` and `*` mean something
/// else for them.
pub fn is_operand(object: &Object<'_>) -> PyResult<bool> {
    Ok(object.is_instance_of::<Algebraic>()
        || object.is_instance_of::<PyInt>()
        || python(object.py(), "_arguments", "is_operand")?.call1((object,))?.is_truthy()?)
}

fn is_sympy(object: &Object<'_>) -> PyResult<bool> {
    python(object.py(), "_arguments", "is_sympy")?.call1((object,))?.is_truthy()
}

/// Subtraction is written as `Negate`, which applies to the right operand.
fn binary<'py>(operation: Operation<'static>, left: &Object<'py>, right: &Object<'py>) -> PyResult<Object<'py>> {
    let py = left.py();
    if !is_operand(left)? || !is_operand(right)? {
        return Ok(py.NotImplemented().into_bound(py));
    }
    compute(py, &[left, right], move |domain, operands, cx| {
        let value = match operation {
            Operation::Negate => {
                domain.operate(Operation::Sum, &[operands[0], &domain.operate(operation, &operands[1..], cx)?], cx)
            }
            Operation::Power => {
                let exponent = operands[1].rational_constant().map(Value::Literal);
                domain.operate(operation, &[operands[0], exponent.as_ref().unwrap_or(operands[1])], cx)
            }
            _ => domain.operate(operation, operands, cx),
        };
        with_unit(domain, value?, cx).map(Data::Algebraic)
    })
}

/// Whether the exact order of two real numbers is as wanted.
fn compare<'py>(
    this: &Bound<'py, Algebraic>,
    other: &Object<'py>,
    is_wanted: fn(Ordering) -> bool,
) -> PyResult<Object<'py>> {
    let py = this.py();
    let is_number = |f: &Algebraic| match f.scope.domain {
        Domain::Rationals | Domain::Number(_) => f.value.variables().is_empty(),
        Domain::Finite(_) | Domain::Residues(_) | Domain::PAdic(_) => false,
    };
    let (other, infinity): (Object, i8) = python(py, "_arguments", "comparable")?.call1((other,))?.extract()?;
    if !is_number(this.get()) || !is_operand(&other)? || other.cast::<Algebraic>().is_ok_and(|f| !is_number(f.get())) {
        return Ok(py.NotImplemented().into_bound(py));
    }
    compute(py, &[this, &other], move |_, operands, cx| {
        Ok(is_wanted(0.cmp(&infinity).then(operands[0].compare(operands[1], cx)?)).into())
    })
}

#[pymethods]
impl Algebraic {
    /// The names of the variables that occur, in alphabetical order.
    #[getter]
    fn variables<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.value.variables().iter().map(|name| &**name))
    }

    /// The field or the ring of the coefficients, or None over the rationals.
    #[getter]
    fn field<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        field_object(py, &self.scope.domain)
    }

    #[getter]
    fn _symbols<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        self.symbols(py)
    }

    /// The SymPy expression, in the symbols that it was made from. Residues lie in 0..p-1.
    fn to_sympy<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        python(this.py(), "_sympy", "from_algebraic")?.call1((this,))
    }

    fn _sympy_<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        let field = this.get().field(this.py())?;
        python(this.py(), "_sympy", "implicitly")?.call1((this, field))
    }

    /// The value at a point, given in the order of `variables` or by name. All are substituted at once.
    #[pyo3(signature = (*values, **named))]
    fn __call__<'py>(
        this: &Bound<'py, Self>,
        values: &Bound<'py, PyTuple>,
        named: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Object<'py>> {
        let (py, variables) = (this.py(), this.get().value.variables());
        let mut point: Vec<_> = variables.iter().map(|name| name.to_string()).zip(values).collect();
        for (name, value) in named.into_iter().flatten() {
            point.push((name.extract()?, value));
        }
        let fits = values.len() == variables.len() && point.len() == values.len();
        if !values.is_empty() && !variables.is_empty() && !fits {
            let names = variables.join(", ");
            return Err(misuse(py, format!("give one value for each of {names}, or give values by name")));
        }
        // No value can have these names, so it cannot be taken for a variable that is yet to be replaced.
        let changes: Vec<_> = point.iter().map(|(name, _)| (name.clone(), format!(" {name}"))).collect();
        let operands: Vec<_> = [this.as_any()].into_iter().chain(point.iter().map(|(_, value)| value)).collect();
        compute(py, &operands, move |domain, operands, cx| {
            let calculator = Calculator::new(domain.clone());
            let substituted = |mut value: Value| -> scinde::Result<Value> {
                for ((name, hidden), &at) in changes.iter().zip(&operands[1..]) {
                    value = calculator.apply("evaluate", [value, at.clone(), Value::variable(hidden)], cx).map_err(
                        |error| error.reworded(error.to_string().replace(&format!(" {hidden}"), &format!(" {name}"))),
                    )?;
                }
                Ok(value)
            };
            let f = operands[0].renamed(&changes, cx)?;
            if f.is_fraction() && changes.len() > 1 {
                // One variable at a time, x/y would cancel to 0 before y became 0.
                let below = substituted(calculator.apply("denominator", [f.clone()], cx)?)?;
                for below in if let Value::List(items) = below { items } else { vec![below] } {
                    domain.operate(Operation::Quotient, &[&1usize.into(), &below], cx)?;
                }
            }
            let value = substituted(f)?;
            Ok(Data::new(if let Value::List(_) = value { value } else { domain.algebraic(&value, cx)? }, false, domain))
        })
    }

    fn __add__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        binary(Operation::Sum, this, other)
    }

    fn __radd__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        binary(Operation::Sum, other, this)
    }

    fn __sub__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        binary(Operation::Negate, this, other)
    }

    fn __rsub__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        binary(Operation::Negate, other, this)
    }

    fn __mul__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        binary(Operation::Product, this, other)
    }

    fn __rmul__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        binary(Operation::Product, other, this)
    }

    fn __truediv__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        binary(Operation::Quotient, this, other)
    }

    fn __rtruediv__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        binary(Operation::Quotient, other, this)
    }

    fn __pow__<'py>(this: &Bound<'py, Self>, exponent: &Object<'py>, modulus: &Object<'py>) -> PyResult<Object<'py>> {
        if !modulus.is_none() {
            return Ok(this.py().NotImplemented().into_bound(this.py()));
        }
        binary(Operation::Power, this, exponent)
    }

    fn __neg__<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        compute(this.py(), &[this], |domain, operands, cx| {
            domain.operate(Operation::Negate, operands, cx).map(Data::Algebraic)
        })
    }

    fn __pos__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __bool__(&self) -> bool {
        !self.value.equal_number().is_some_and(|n| n.is_zero())
    }

    fn __eq__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, own) = (other.py(), this.get());
        match (own.value.equal_number(), other.cast::<Self>()) {
            (Some(n), Ok(other)) => (other.get().value.equal_number() == Some(n)).into_bound_py_any(py),
            (None, Ok(other)) => own.equals(other.get(), py)?.into_bound_py_any(py),
            (Some(n), Err(_)) => Numbers::new(py).write(&n)?.rich_compare(other, pyo3::basic::CompareOp::Eq),
            (None, Err(_)) => match own.scope.domain {
                // SymPy, if it were asked in turn, would raise what `_sympy_` does.
                Domain::Number(_) if is_sympy(other)? => python(py, "_sympy", "equals")?.call1((this, other)),
                Domain::Finite(_) | Domain::Residues(_) if is_sympy(other)? => false.into_bound_py_any(py),
                Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => {
                    Ok(py.NotImplemented().into_bound(py))
                }
            },
        }
    }

    fn __lt__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        compare(this, other, Ordering::is_lt)
    }

    fn __le__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        compare(this, other, Ordering::is_le)
    }

    fn __gt__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        compare(this, other, Ordering::is_gt)
    }

    fn __ge__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        compare(this, other, Ordering::is_ge)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        if let Some(n) = self.value.equal_number() {
            return Numbers::new(py).write(&n)?.hash();
        }
        if let Domain::Number(_) = self.scope.domain {
            let f = self.value.clone();
            return run(py, &Controls::default(), f.bytes(), move |cx| {
                let state = &mut DefaultHasher::new();
                f.hash_invariants(state, cx)?;
                Ok(state.finish() as isize)
            });
        }
        let state = &mut DefaultHasher::new();
        self.value.hash_terms(state);
        Ok(state.finish() as isize)
    }

    fn __str__(this: &Bound<'_, Self>) -> PyResult<String> {
        text(this, false)
    }

    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        let written = text(this, false)?;
        // A number that shows a radical or a function is read back without its field, and `I` alone is not.
        let is_evident = || {
            this.get().value.variables().is_empty() && written.contains(|c: char| c == '^' || c.is_ascii_lowercase())
        };
        let field = match &this.get().scope.domain {
            Domain::Rationals | Domain::PAdic(_) => String::new(),
            Domain::Residues(ring) => format!(", modulus={}", scinde::Ring::characteristic(ring)),
            Domain::Number(named) => match named.defining_polynomial() {
                Some(f) => format!(", extension='{f}'"),
                None if is_evident() => String::new(),
                None => format!(", field='{}'", this.get().scope.domain),
            },
            Domain::Finite(named) => format!(", modulus={}", spelling(named, "extension=")),
        };
        Ok(format!("{}('{written}'{field})", this.get_type().name()?))
    }

    fn _repr_latex_<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        python(this.py(), "_printing", "displayed")?.call1((text(this, true)?,))
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        python(this.py(), "_pickling", "reduce")?.call1((this,))
    }
}

//! Making a domain, and remembering it.

use std::any::Any;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use scinde::Context;
use scinde_calc::{Domain, Evaluator, FieldOption, Input, Value};
use scinde_kernels::Lazy;

use crate::exceptions::warn;
use crate::work::{Controls, Outcome, run};

/// How many domains are remembered.
const REMEMBERED: usize = 64;

#[pyclass(frozen, module = "scinde._native")]
struct Remembered(Box<dyn Any + Send + Sync>);

/// PyO3 makes a class under a lock when it is first used, so that is done on import, and not beside a fork.
pub fn prepare(py: Python<'_>) {
    py.get_type::<Remembered>();
}

/// The domain for a key, which is made unless it is among the latest. Making one takes a test of primality, and perhaps
/// a search for a polynomial or its factors.
pub fn remembered<T: Any + Clone + Send + Sync>(key: &Bound<'_, PyAny>, make: &dyn Fn() -> PyResult<T>) -> PyResult<T> {
    static DOMAINS: Lazy<Py<PyDict>> = Lazy::new();
    let domains = DOMAINS.get_or_init(|| PyDict::new(key.py()).unbind()).bind(key.py());
    if let Some(known) = domains.get_item(key)?
        && let Some(domain) = known.cast::<Remembered>()?.get().0.downcast_ref::<T>()
    {
        return Ok(domain.clone());
    }
    let domain = make()?;
    if domains.len() >= REMEMBERED {
        domains.clear();
    }
    domains.set_item(key, Remembered(Box::new(domain.clone()))).map(|()| domain)
}

/// The extension of Q by a root of a polynomial, or by a number or a list of them.
fn number_field(input: &Input, cx: &Context) -> Outcome<Domain> {
    let value = Evaluator::new(&Domain::Rationals, cx).value(input)?;
    let is_polynomial = match &value {
        Value::Polynomial(f) if f.occurring_variables() == ["I"] => f.total_degree() > Some(1),
        _ => value.variables().iter().any(|name| &**name != "I"),
    };
    Ok(if is_polynomial { Domain::Rationals.extended_by(&value, cx) } else { Domain::generated_by(&value, cx) }?)
}

/// The domain that these options choose, whose inputs have about this many bytes.
pub fn chosen(py: Python<'_>, controls: &Controls, bytes: usize, given: Vec<(FieldOption, Input)>) -> PyResult<Domain> {
    let domain = run(py, controls, bytes, move |cx| {
        given.iter().try_fold(Domain::Rationals, |domain, (option, input)| match option {
            FieldOption::Extension if matches!(domain, Domain::Rationals) => number_field(input, cx),
            // Like any argument, and unlike `--ext`, its text is one expression.
            FieldOption::Extension => Ok(domain.extended_by(&Evaluator::new(&domain, cx).value(input)?, cx)?),
            FieldOption::Modulus | FieldOption::Order => Ok(option.refine(&domain, input, cx)?),
        })
    })?;
    warn(py, domain.substitution().map(str::to_owned)).map(|()| domain)
}

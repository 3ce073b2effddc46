//! Making a domain, and remembering it.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use scinde_calc::{Domain, Evaluator, FieldOption, Input};
use scinde_kernels::Lazy;

use crate::exceptions::warn;
use crate::work::{Controls, run};

/// How many domains are remembered.
const REMEMBERED: usize = 64;

#[pyclass(frozen, module = "scinde._native")]
struct Remembered(Domain);

/// PyO3 makes a class under a lock when it is first used, so that is done on import, and not beside a fork.
pub fn prepare(py: Python<'_>) {
    py.get_type::<Remembered>();
}

/// The domain for a key, which is made unless it is among the latest. Making one takes a test of primality, and perhaps
/// a search for a polynomial.
pub fn remembered(key: &Bound<'_, PyAny>, make: &dyn Fn() -> PyResult<Domain>) -> PyResult<Domain> {
    static DOMAINS: Lazy<Py<PyDict>> = Lazy::new();
    let domains = DOMAINS.get_or_init(|| PyDict::new(key.py()).unbind()).bind(key.py());
    if let Some(known) = domains.get_item(key)? {
        return Ok(known.cast::<Remembered>()?.get().0.clone());
    }
    let domain = make()?;
    if domains.len() >= REMEMBERED {
        domains.clear();
    }
    domains.set_item(key, Remembered(domain.clone())).map(|()| domain)
}

/// The domain that these options choose, whose inputs have about this many bytes.
pub fn chosen(py: Python<'_>, controls: &Controls, bytes: usize, given: Vec<(FieldOption, Input)>) -> PyResult<Domain> {
    let domain = run(py, controls, bytes, move |cx| {
        given.iter().try_fold(Domain::Rationals, |domain, (option, input)| match option {
            // Like any argument, and unlike `--ext`, its text is one expression.
            FieldOption::Extension => Ok(domain.extended_by(&Evaluator::new(&domain, cx).value(input)?, cx)?),
            FieldOption::Modulus | FieldOption::Order => Ok(option.refine(&domain, input, cx)?),
        })
    })?;
    warn(py, domain.substitution().map(str::to_owned)).map(|()| domain)
}

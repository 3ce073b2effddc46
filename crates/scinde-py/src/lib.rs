//! `scinde._native`: what Python hands to the calculator and what comes back. The mathematics is in the library.
//!
//! Nothing here waits on a lock that outlives a call, so a forked child can use all of it. That rules out PyO3's
//! `intern!` and `PyOnceLock`.

#![forbid(unsafe_code)]

mod algebraic;
mod classes;
mod compute;
mod domains;
mod exceptions;
mod field;
mod function;
mod job;
mod number_field;
mod numbers;
mod opaque;
mod options;
mod pace;
mod package;
mod pickle;
mod poly;
mod reader;
mod record;
mod residues;
mod work;
mod writer;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command line, and gives its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| scinde_cli::run(&words))
}

#[pymodule(gil_used = true)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("KINDS", record::kinds(module.py()))?;
    domains::prepare(module.py());
    module.add_class::<classes::Algebraic>()?;
    module.add_class::<classes::FiniteField>()?;
    module.add_class::<function::Function>()?;
    module.add_class::<classes::IntegersModulo>()?;
    module.add_class::<classes::NumberField>()?;
    module.add_class::<classes::Opaque>()?;
    module.add_class::<classes::Poly>()?;
    module.add_class::<classes::RationalFunction>()?;
    module.add_class::<record::Record>()?;
    module.add_class::<record::Slot>()?;
    module.add_function(wrap_pyfunction!(function::certificate_limit, module)?)?;
    module.add_function(wrap_pyfunction!(function::function_names, module)?)?;
    module.add_function(wrap_pyfunction!(function::try_curves, module)?)?;
    module.add_function(wrap_pyfunction!(function::verify, module)?)?;
    module.add_function(wrap_pyfunction!(compute::decimal_latex, module)?)?;
    module.add_function(wrap_pyfunction!(compute::text, module)?)?;
    module.add_function(wrap_pyfunction!(pickle::read::decode, module)?)?;
    module.add_function(wrap_pyfunction!(pickle::write::encode, module)?)?;
    module.add_function(wrap_pyfunction!(reader::is_name, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}

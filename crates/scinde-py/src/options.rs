//! The keyword arguments that every function takes.

use std::sync::Arc;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use scinde_calc::Domain;

use crate::field::Choice;
use crate::python;
use crate::stop::{expected, misuse, refusal};
use crate::work::Controls;

#[derive(Default)]
pub struct Options<'py> {
    pub controls: Controls,
    pub field: Choice<'py>,
}

fn natural(name: &str, value: &Bound<'_, PyAny>) -> PyResult<u64> {
    value.extract().map_err(|_| match value.hasattr("__index__") {
        Ok(true) => refusal(format!("`{name}` must be from 0 to 2^64 - 1")),
        _ => expected(name, "an integer", value),
    })
}

impl<'py> Options<'py> {
    /// Takes each keyword that is an option, and passes the others to `other`, which says whether it knows them.
    pub fn read(
        function: &str,
        keywords: Option<&Bound<'py, PyDict>>,
        mut other: impl FnMut(&str, Bound<'py, PyAny>) -> PyResult<bool>,
    ) -> PyResult<Self> {
        let mut options = Self::default();
        options.controls.takes_limits = true;
        for (key, value) in keywords.into_iter().flatten() {
            let name = key.extract::<&str>().unwrap_or("?");
            if !options.take(name, &value)? && !other(name, value)? {
                let advice = match name {
                    "mod" => "; write modulus=".to_owned(),
                    "ext" => "; write extension=".to_owned(),
                    "explain" | "lang" => format!("; call scinde.explain(scinde.{function}, ...)"),
                    "certificate" => format!("; call scinde.certify(scinde.{function}, ...)"),
                    "plot" => "; call the result's plot()".to_owned(),
                    _ => String::new(),
                };
                return Err(misuse(key.py(), format!("{function}() has no argument `{name}`{advice}")));
            }
        }
        Ok(options)
    }

    /// For a function that has no keywords of its own.
    pub fn only(function: &str, keywords: Option<&Bound<'py, PyDict>>) -> PyResult<Self> {
        Self::read(function, keywords, |_, _| Ok(false))
    }

    /// For a caller that has no keyword `limits`.
    pub fn without_limits(mut self) -> Self {
        self.controls.takes_limits = false;
        self
    }

    fn take(&mut self, name: &str, value: &Bound<'py, PyAny>) -> PyResult<bool> {
        let controls = &mut self.controls;
        match name {
            "modulus" | "extension" | "field" | "timeout" | "threads" | "seed" | "limits" if value.is_none() => {}
            "modulus" => self.field.modulus = Some(value.clone()),
            "extension" => self.field.extension = Some(value.clone()),
            "field" => self.field.order = Some(value.clone()),
            "threads" => controls.threads = natural(name, value)?.min(u16::MAX.into()) as usize,
            "seed" => controls.seed = natural(name, value)?,
            "timeout" => match value.extract::<f64>().map_err(|_| expected(name, "a number of seconds", value))? {
                seconds if seconds > 0.0 => controls.timeout = Duration::try_from_secs_f64(seconds).ok(),
                _ => return Err(refusal("`timeout` must be a positive number of seconds")),
            },
            "limits" => {
                if !value.is_instance(&python(value.py(), "_options", "Limits")?)? {
                    return Err(expected(name, "a scinde.Limits", value));
                }
                let (limits, part) = (&mut controls.limits, |name: &str| -> PyResult<Option<u64>> {
                    let part = value.getattr(name)?;
                    (!part.is_none()).then(|| Ok(natural(name, &part)?.min(1 << 56))).transpose()
                });
                limits.degree = part("degree")?.map_or(limits.degree, |n| n as usize);
                limits.coefficient_bits = part("bits")?.unwrap_or(limits.coefficient_bits);
                limits.expansion_bytes = part("bytes")?.unwrap_or(limits.expansion_bytes);
                limits.nesting = part("nesting")?.map_or(limits.nesting, |n| n as usize);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The field that they choose, if any.
    pub fn domain(&self) -> PyResult<Option<Arc<Domain>>> {
        self.field.domain(&self.controls)
    }
}

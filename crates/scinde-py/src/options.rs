//! The keyword arguments that every function takes.

use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyString};
use scinde_calc::{Domain, FieldOption};

use crate::classes::{FiniteField, IntegersModulo};
use crate::domains::{chosen, remembered};
use crate::exceptions::{expected, misuse, refusal};
use crate::package::python;
use crate::reader::Reader;
use crate::work::Controls;

#[derive(Default)]
pub struct Options<'py> {
    pub controls: Controls,
    pub modulus: Option<Bound<'py, PyAny>>,
    pub extension: Option<Bound<'py, PyAny>>,
    /// An order, or a `FiniteField`.
    pub field: Option<Bound<'py, PyAny>>,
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
        other: &mut dyn FnMut(&str, Bound<'py, PyAny>) -> PyResult<bool>,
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
        Self::read(function, keywords, &mut |_, _| Ok(false))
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
            "modulus" => self.modulus = Some(value.clone()),
            "extension" => self.extension = Some(value.clone()),
            "field" => self.field = Some(value.clone()),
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
                let limits = &mut controls.limits;
                let part = |name: &str| -> PyResult<Option<u64>> {
                    let part = value.getattr(name)?;
                    (!part.is_none()).then(|| Ok(natural(name, &part)?.min(1 << 56))).transpose()
                };
                limits.degree = part("degree")?.map_or(limits.degree, |n| n as usize);
                limits.coefficient_bits = part("bits")?.unwrap_or(limits.coefficient_bits);
                limits.expansion_bytes = part("bytes")?.unwrap_or(limits.expansion_bytes);
                limits.nesting = part("nesting")?.map_or(limits.nesting, |n| n as usize);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn given(&self, option: FieldOption) -> Option<&Bound<'py, PyAny>> {
        match option {
            FieldOption::Modulus => self.modulus.as_ref(),
            FieldOption::Extension => self.extension.as_ref(),
            FieldOption::Order => self.field.as_ref(),
        }
    }

    /// The domain that they choose, or none if they leave it to the arguments.
    pub fn domain(&self) -> PyResult<Option<Domain>> {
        let given = FieldOption::ALL.map(|option| self.given(option));
        let Some(first) = given.into_iter().flatten().next() else { return Ok(None) };
        let py = first.py();
        if FieldOption::conflict(|option| self.given(option).is_some()) {
            return Err(misuse(py, "`field` is the whole field, so it cannot go with `modulus` or `extension`"));
        }
        if let Some(Ok(field)) = self.field.as_ref().map(|field| field.cast::<FiniteField>()) {
            return Ok(Some(field.get().domain()));
        }
        if let Some(Ok(ring)) = self.field.as_ref().map(|field| field.cast::<IntegersModulo>()) {
            return Ok(Some(Domain::Residues(ring.get().0.clone())));
        }
        let make = || self.make_domain(py);
        let is_plain = |x: &Bound<'_, PyAny>| x.is_exact_instance_of::<PyInt>() || x.is_exact_instance_of::<PyString>();
        match given {
            _ if !given.into_iter().flatten().all(is_plain) => make(),
            [Some(modulus), None, None] => remembered(modulus, &make),
            [modulus, extension, order] => remembered((modulus, extension, order).into_pyobject(py)?.as_any(), &make),
        }
        .map(Some)
    }

    fn make_domain(&self, py: Python<'py>) -> PyResult<Domain> {
        let mut reader = Reader::new(py, &self.controls);
        let mut inputs = Vec::new();
        for option in FieldOption::ALL {
            inputs.push(match self.given(option) {
                Some(f) if option == FieldOption::Extension => (option, reader.polynomial(f, Some("a".to_owned()))?),
                Some(number) => (option, reader.scalar(number)?),
                None => continue,
            });
        }
        chosen(py, &self.controls, reader.bytes, inputs)
    }
}

//! The keyword arguments that every function takes.

use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyInt, PyString};
use scinde_calc::{Domain, FieldOption, Input};

use crate::classes::{FiniteField, IntegersModulo, NumberField};
use crate::domains::{chosen, remembered};
use crate::exceptions::{exception, expected, misuse, refusal};
use crate::package::python;
use crate::reader::Reader;
use crate::work::Controls;

#[derive(Default)]
pub struct Options<'py> {
    pub controls: Controls,
    pub modulus: Option<Bound<'py, PyAny>>,
    pub extension: Option<Bound<'py, PyAny>>,
    /// An order, a name, or the object of a field.
    pub field: Option<Bound<'py, PyAny>>,
    /// Whether `extension=True` asks for the field of the coefficients.
    pub is_automatic: bool,
    /// Whether a list as `extension` is known to have generators, and not coefficients.
    pub has_generators: bool,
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
        let mut is_gaussian = false;
        for (key, value) in keywords.into_iter().flatten() {
            let name = key.extract::<&str>().unwrap_or("?");
            if name == "gaussian" {
                is_gaussian = value.is_truthy()?;
            } else if !options.take(name, &value)? && !other(name, value)? {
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
        if let Some(keywords) = keywords.filter(|_| is_gaussian || options.is_automatic) {
            let py = keywords.py();
            let has_field = FieldOption::ALL.into_iter().any(|option| options.given(option).is_some());
            if has_field || is_gaussian && options.is_automatic {
                let keyword = if is_gaussian { "gaussian" } else { "extension" };
                return Err(misuse(py, format!("`{keyword}=True` chooses the whole field, so nothing else can")));
            }
            options.field = is_gaussian.then(|| PyString::new(py, "Q(I)").into_any());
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
            "extension" if value.is_instance_of::<PyBool>() => self.is_automatic = value.is_truthy()?,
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
                limits.field_degree = part("field_degree")?.map_or(limits.field_degree, |n| n as usize);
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
        let domain = self.known_domain()?;
        // One that was made earlier has not met this call's limit.
        if let Some(Domain::Number(named)) = &domain {
            self.controls
                .limits
                .check_field_degree(named.field.degree() as u128)
                .map_err(|error| Python::attach(|py| exception(py, &error.into(), None, self.controls.takes_limits)))?;
        }
        Ok(domain)
    }

    fn known_domain(&self) -> PyResult<Option<Domain>> {
        let given = FieldOption::ALL.map(|option| self.given(option));
        let Some(first) = given.into_iter().flatten().next() else { return Ok(None) };
        let py = first.py();
        if FieldOption::conflict(|option| self.given(option).is_some()) {
            return Err(misuse(py, "`field` is the whole field, so it cannot go with `modulus` or `extension`"));
        }
        if let Some(Ok(field)) = self.field.as_ref().map(|field| field.cast::<FiniteField>()) {
            return Ok(Some(field.get().domain()));
        } else if let Some(Ok(field)) = self.field.as_ref().map(|field| field.cast::<NumberField>()) {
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

    /// A list has the coefficients of a polynomial, unless over Q it can only be one of generators.
    fn extension_input(&self, given: &Bound<'py, PyAny>, reader: &mut Reader<'py>) -> PyResult<Input> {
        let are_coefficients = |items: &[Input]| {
            let are_rational = items.iter().all(|item| matches!(item, Input::Number(_)));
            self.modulus.is_some() || !self.has_generators && items.len() > 2 && are_rational
        };
        Ok(match reader.read(&python(reader.py, "_arguments", "listed")?.call1((given,))?)? {
            Input::List(coefficients) if are_coefficients(&coefficients) => {
                Input::Dense { coefficients, variable: Some("a".to_owned()) }
            }
            other => other,
        })
    }

    fn make_domain(&self, py: Python<'py>) -> PyResult<Domain> {
        let mut reader = Reader::new(py, &self.controls);
        let mut inputs = Vec::new();
        for option in FieldOption::ALL {
            inputs.push(match self.given(option) {
                Some(f) if option == FieldOption::Extension => (option, self.extension_input(f, &mut reader)?),
                Some(number) => (option, reader.scalar(number)?),
                None => continue,
            });
        }
        chosen(py, &self.controls, reader.bytes, inputs)
    }
}

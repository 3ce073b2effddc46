//! The functions of the calculator's table as Python callables, and the two that are not in it.

use std::collections::BTreeSet;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyList, PyString, PyTuple};
use scinde::Context;
use scinde_calc::{CERTIFICATE, Domain, FailureKind, Form, Input, Language, Node, Setting, Verification};

use crate::classes::Scope;
use crate::exceptions::{expected, misuse, raised, refusal, warn};
use crate::job::{Job, Noted};
use crate::numbers::{read_integer, write_integer};
use crate::options::Options;
use crate::pace::Pace;
use crate::package::python;
use crate::reader::{Reader, is_name};
use crate::work::{LARGE, Outcome, run, run_all, run_in};
use crate::writer::Writer;

type Arguments<'py> = Vec<Option<Bound<'py, PyAny>>>;

struct Parameter {
    name: &'static str,
    is_optional: bool,
}

impl Parameter {
    /// A bare number does not say that it counts digits.
    fn is_keyword(&self) -> bool {
        self.is_optional && self.name == "digits"
    }

    fn is_variable(&self) -> bool {
        self.is_optional && matches!(self.name, "x" | "t")
    }
}

/// A function of the calculator. `_functions.py` adds its signature and its docstring.
#[pyclass(frozen, subclass, module = "scinde._native")]
pub struct Function {
    name: &'static str,
    /// `eval` has none.
    entry: Option<&'static scinde_calc::Function>,
    parameters: Vec<Parameter>,
    is_variadic: bool,
    /// The command's options that are not also parameters, and do not name a file.
    settings: Vec<&'static Setting>,
}

/// A call whose arguments are matched with the parameters.
struct Matched<'py> {
    arguments: Arguments<'py>,
    /// The variable of a function that has no parameter for one.
    variable: Option<Bound<'py, PyAny>>,
    settings: Vec<(&'static str, String)>,
    options: Options<'py>,
}

impl Function {
    fn bind<'py>(&self, given: &Bound<'py, PyTuple>, keywords: Option<&Bound<'py, PyDict>>) -> PyResult<Matched<'py>> {
        let (py, name, count) = (given.py(), self.name, self.parameters.len());
        let (mut arguments, mut variable): (Arguments, _) = (given.iter().map(Some).collect(), None);
        if self._takes_variable() && given.len() == 2 {
            let parts = python(py, "_arguments", "variable_and_ends")?.call1((name, given.get_item(1)?, keywords))?;
            let (named, ends): (_, Arguments) = parts.extract()?;
            variable = named;
            arguments.splice(1.., ends);
        }
        let most = self.parameters.iter().take_while(|parameter| !parameter.is_keyword()).count();
        if arguments.len() > most && !self.is_variadic {
            let advice = if most < count { "; write digits=" } else { "" };
            let most = most.max(if self._takes_variable() { 2 } else { 0 });
            let message = format!("{name}() takes at most {most} by position, not {} arguments{advice}", given.len());
            return Err(misuse(py, message));
        }
        arguments.resize(count.max(arguments.len()), None);
        let mut settings = Vec::new();
        let options = Options::read(name, keywords, &mut |key, value| {
            // The command's `--var` is the function's `x`, which may be a symbol.
            let key = if key == "var" && self.settings.iter().any(|setting| setting.name == key) { "x" } else { key };
            if let Some(index) = self.parameters.iter().position(|parameter| parameter.name == key) {
                let is_new =
                    value.is_none() && self.parameters[index].is_optional || arguments[index].replace(value).is_none();
                return if is_new { Ok(true) } else { Err(misuse(py, format!("{name}() was given `{key}` twice"))) };
            }
            if key == "x" && (self._takes_variable() || self.settings.iter().any(|setting| setting.name == "var")) {
                let is_new = value.is_none() || variable.replace(value).is_none();
                return if is_new { Ok(true) } else { Err(misuse(py, format!("{name}() was given `x` twice"))) };
            }
            let Some(setting) = self.settings.iter().find(|setting| setting.name == key) else { return Ok(false) };
            match setting.value {
                None if value.is_truthy()? => settings.push((setting.name, String::new())),
                Some(_) if !value.is_none() => {
                    settings.push((setting.name, value.str()?.to_string_lossy().into_owned()))
                }
                _ => {}
            }
            Ok(true)
        })?;
        for (parameter, argument) in self.parameters.iter().zip(&mut arguments) {
            if parameter.is_optional {
                argument.take_if(|value| value.is_none());
            } else if argument.is_none() {
                return Err(misuse(py, format!("{name}() needs its argument `{}`", parameter.name)));
            }
        }
        while arguments.pop_if(|last| last.is_none()).is_some() {}
        Ok(Matched { arguments, variable, settings, options })
    }

    fn input<'py>(&self, index: usize, value: &Bound<'py, PyAny>, reader: &mut Reader<'py>) -> PyResult<Input> {
        let parameter = self.parameters.get(index);
        // A variable's name can be read in no other way, so it draws no note.
        if parameter.is_some_and(Parameter::is_variable)
            && let Ok(name) = value.extract::<&str>()
            && is_name(name)
        {
            return Ok(Input::Graph(vec![Node::Variable(name.to_owned())]));
        }
        match parameter.map_or("f", |parameter| parameter.name) {
            "f" if self.name == "integrate" && !value.is_instance_of::<PyString>() => {
                reader.polynomial(&python(reader.py, "_arguments", "integrand")?.call1((value,))?, None)
            }
            "f" | "g" => reader.polynomial(value, None),
            "text" if !value.is_instance_of::<PyString>() => Err(expected("text", "a str", value)),
            // These are thresholds, so a float can stand for the decimal that it prints as.
            "delta" | "eta" | "beta" if value.is_instance_of::<PyFloat>() => {
                Ok(Input::Text(value.extract::<f64>()?.to_string()))
            }
            "low" | "high" | "from_" | "to" => reader.scalar(&python(reader.py, "_arguments", "end")?.call1((value,))?),
            "angle" => reader.scalar(&python(reader.py, "_arguments", "angle")?.call1((value,))?),
            "factors" => reader.read(&python(reader.py, "_arguments", "lifted")?.call1((value,))?),
            _ => reader.scalar(value),
        }
    }

    /// The work for some arguments, its scope and its size. A `known` domain is the one that the options choose.
    fn job<'py>(&self, py: Python<'py>, call: &Matched<'py>, known: Option<&Domain>) -> PyResult<(Job, Scope, usize)> {
        let mut reader = Reader::new(py, &call.options.controls);
        reader.is_complex = self.entry.is_some_and(|entry| entry.is_complex);
        reader.has_unit = call.options.is_automatic;
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for (index, value) in call.arguments.iter().enumerate() {
            arguments.push(value.as_ref().map(|value| self.input(index, value, &mut reader)).transpose()?);
        }
        let mut settings = call.settings.clone();
        if let Some(variable) = &call.variable {
            settings.push(("variable", reader.variable(variable)?));
        }
        if reader.has_symbols()
            && let Some(Some(first)) = call.arguments.first()
        {
            let generator = python(py, "_arguments", "generator")?.call1((first,))?;
            if !generator.is_none() {
                settings.push(("generator", reader.variable(&generator)?));
            }
        }
        let bytes = reader.bytes;
        let scope = reader.into_scope(if known.is_some() { known.cloned() } else { call.options.domain()? })?;
        Ok((Job { function: self.entry, arguments, settings, domain: scope.domain.clone() }, scope, bytes))
    }

    fn perform<'py>(
        &self,
        py: Python<'py>,
        call: &Matched<'py>,
        least_bytes: usize,
        work: impl Fn(&Job, &Context) -> Outcome<Noted> + Send + Sync + 'static,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (job, scope, bytes) = self.job(py, call, None)?;
        let (data, notes) =
            run_in(py, &call.options.controls, &scope, bytes.max(least_bytes), move |cx| work(&job, cx))?;
        warn(py, notes)?;
        Writer::new(py, &scope).result(data)
    }
}

#[pymethods]
impl Function {
    #[new]
    pub fn new(name: &str) -> PyResult<Self> {
        if name == "eval" {
            let parameters = vec![Parameter { name: "text", is_optional: false }];
            return Ok(Self { name: "eval", entry: None, parameters, is_variadic: false, settings: Vec::new() });
        }
        let entry = scinde_calc::find(name).map_err(raised)?;
        let parameter = |written: &'static str| {
            let name = written.trim_matches(['[', ']']);
            Parameter { name: if name == "from" { "from_" } else { name }, is_optional: name != written }
        };
        let parameters: Vec<_> = entry.parameters().filter(|&name| name != "...").map(parameter).collect();
        let is_own = |setting: &&Setting| {
            !setting.value.is_some_and(|value| value.starts_with("FILE"))
                && parameters.iter().all(|parameter| parameter.name.trim_end_matches('_') != setting.name)
        };
        let mut settings = Vec::from_iter(entry.command.unwrap_or_default().iter().filter(is_own));
        // These are a command with one of its options, and take its `exact` too.
        if let "real_roots" | "real_apart" | "complex_apart" = name {
            let command = scinde_calc::find(name.rsplit('_').next().unwrap_or(name)).map_err(raised)?.command;
            settings.extend(command.unwrap_or_default().iter().filter(|setting| setting.name == "exact"));
        }
        let is_variadic = entry.parameters().any(|name| name == "...");
        Ok(Self { name: entry.name(), entry: Some(entry), parameters, is_variadic, settings })
    }

    #[pyo3(signature = (*arguments, **keywords))]
    pub fn __call__<'py>(
        &self,
        arguments: &Bound<'py, PyTuple>,
        keywords: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.perform(arguments.py(), &self.bind(arguments, keywords)?, 0, Job::answer)
    }

    /// A call that the user did not write, which gives no notes and no advice on its keywords.
    #[pyo3(signature = (*arguments, **keywords))]
    pub fn _internally<'py>(
        &self,
        arguments: &Bound<'py, PyTuple>,
        keywords: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let mut call = self.bind(arguments, keywords)?;
        call.options = call.options.without_limits();
        self.perform(arguments.py(), &call, 0, |job, cx| Ok((job.answer(cx)?.0, Vec::new())))
    }

    fn _explain<'py>(
        &self,
        arguments: &Bound<'py, PyTuple>,
        keywords: &Bound<'py, PyDict>,
        is_french: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let language = if is_french { Language::French } else { Language::English };
        self.perform(arguments.py(), &self.bind(arguments, Some(keywords))?, LARGE, move |job, cx| {
            job.explanation(language, cx)
        })
    }

    fn _conditional<'py>(
        &self,
        arguments: &Bound<'py, PyTuple>,
        keywords: &Bound<'py, PyDict>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.perform(arguments.py(), &self.bind(arguments, Some(keywords))?, 0, Job::conditional)
    }

    fn _certify<'py>(
        &self,
        arguments: &Bound<'py, PyTuple>,
        keywords: &Bound<'py, PyDict>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let has_certificate = |function: &&scinde_calc::Function| function.has_setting(CERTIFICATE.name);
        if self.entry.filter(has_certificate).is_none() {
            let names: Vec<_> = scinde_calc::functions().filter(has_certificate).map(|f| f.name()).collect();
            return Err(refusal(format!("{} has no certificate; these have one: {}", self.name, names.join(", "))));
        }
        let mut call = self.bind(arguments, Some(keywords))?;
        call.settings.push((CERTIFICATE.name, String::new()));
        self.perform(arguments.py(), &call, LARGE, Job::certificate)
    }

    /// The result of each item as the only argument, or the exception that it met.
    fn _each<'py>(&self, items: &Bound<'py, PyList>, keywords: &Bound<'py, PyDict>) -> PyResult<Bound<'py, PyList>> {
        let (py, mut pace) = (items.py(), Pace::default());
        let mut call = self.bind(&PyTuple::new(py, [0])?, Some(keywords))?;
        let domain = call.options.domain()?;
        let (results, mut jobs, mut places) = (PyList::empty(py), Vec::new(), Vec::new());
        for (index, item) in items.iter().enumerate() {
            pace.step(py)?;
            call.arguments[0] = Some(item);
            match self.job(py, &call, domain.as_ref()) {
                Ok((job, scope, _)) => {
                    jobs.push(job);
                    places.push((index, scope));
                    results.append(py.None())?;
                }
                Err(error) if error.is_instance(py, &python(py, "_errors", "Error")?) => {
                    results.append(error.value(py))?
                }
                Err(error) => return Err(error),
            }
        }
        let (outcomes, signal) =
            run_all(py, &call.options.controls, jobs.len(), Box::new(move |i, cx| jobs[i].answer(cx)));
        let mut all_notes = BTreeSet::new();
        let written = places.into_iter().zip(outcomes).try_for_each(|((index, scope), outcome)| match outcome {
            Some(Ok((data, notes))) => {
                all_notes.extend(notes);
                results.set_item(index, Writer::new(py, &scope).result(data)?).and_then(|()| pace.step(py))
            }
            Some(Err(stop)) if stop.failure.kind != FailureKind::Interrupted => {
                results.set_item(index, stop.raised(py, &call.options.controls, &scope).value(py))
            }
            _ => Ok(()),
        });
        match signal.or(written.err()) {
            Some(exception) => exception.value(py).setattr("partial", &results).and(Err(exception)),
            None => warn(py, all_notes).map(|()| results),
        }
    }

    /// Each parameter, whether it may be left out, and whether it goes only by name.
    #[getter]
    fn _parameters(&self) -> Vec<(&'static str, bool, bool)> {
        self.parameters.iter().map(|each| (each.name, each.is_optional, each.is_keyword())).collect()
    }

    /// Whether it also takes a variable `x`, as SymPy's function of this name does.
    #[getter]
    fn _takes_variable(&self) -> bool {
        matches!(self.name, "apart" | "integrate")
    }

    #[getter]
    fn _is_variadic(&self) -> bool {
        self.is_variadic
    }

    /// Each keyword of its own, whether that is a flag, and its help.
    #[getter]
    fn _settings(&self) -> Vec<(&'static str, bool, &'static str)> {
        self.settings.iter().map(|setting| (setting.name, setting.value.is_none(), setting.help)).collect()
    }

    /// The help, and an example in the calculator's notation with its options and what it prints.
    #[getter]
    fn _manual(&self) -> (&'static str, &'static str, &'static str, &'static str) {
        let Some(entry) = self.entry else {
            let help = "Evaluates a text as the calculator does. Definitions may come first, separated by `;`.";
            return (help, "f = x + 1; derivative(f^3)", "", "3*x^2 + 6*x + 3");
        };
        (entry.help, entry.example.0, entry.example_options, entry.example.1)
    }
}

#[pyfunction]
pub fn function_names() -> Vec<&'static str> {
    scinde_calc::functions().map(scinde_calc::Function::name).chain(["eval"]).collect()
}

/// The most bytes in a certificate.
#[pyfunction]
pub fn certificate_limit(keywords: &Bound<'_, PyDict>) -> PyResult<u64> {
    let limits = Options::only("verify", Some(keywords))?.controls.limits;
    Ok(scinde::internal::certificate::size_limit(&Context::new().with_limits(limits)))
}

/// Checks the contents of a certificate.
#[pyfunction]
pub fn verify<'py>(file: Vec<u8>, keywords: &Bound<'py, PyDict>) -> PyResult<Bound<'py, PyAny>> {
    let controls = Options::only("verify", Some(keywords))?.controls;
    let verification = run(keywords.py(), &controls, LARGE, move |cx| Ok(Verification::of(&file, cx)?))?;
    Writer::new(keywords.py(), &Scope::default()).write(verification.describe(Form::Objects(&Domain::Rationals)).into())
}

/// A proper divisor that one of the curves with seeds from `start` up to `end` finds.
#[pyfunction]
pub fn try_curves<'py>(
    n: &Bound<'py, pyo3::types::PyInt>,
    start: u64,
    end: u64,
    bound: u64,
    keywords: &Bound<'py, PyDict>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let py = n.py();
    let n = read_integer(n)?;
    let controls = Options::only("try_curves", Some(keywords))?.without_limits().controls;
    let divisor = run(py, &controls, LARGE, move |cx| Ok(scinde::internal::try_curves(&n, start..end, bound, cx)?))?;
    divisor.map(|divisor| write_integer(py, &divisor)).transpose()
}

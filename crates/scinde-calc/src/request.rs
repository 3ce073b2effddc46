//! The one way in: a front end makes a [`Request`], and shows its [`Response`].

use std::time::Duration;

use scinde::internal::Cause;
use scinde::internal::notation::{Labels, ListFormat, Placed, entries, looks_like_list};
use scinde::{Context, Error, ErrorKind};

use crate::calculator::{arguments, run_as_given, take_variable, widened};
use crate::certify::certify;
use crate::response::Shape;
use crate::{
    CERTIFICATE, Calculator, Call, Conditions, Evaluator, Extras, Failure, Function, Input, Response, Settings, Value,
    Yields,
};

/// One problem. Its field is the calculator's, and its limits, clock and threads are the context's.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub task: Task<'a>,
    /// With `certificate` or `plot` among them, whatever its value, the response has that too.
    pub settings: &'a Settings,
    pub extras: Extras,
}

#[derive(Clone, Copy)]
pub enum Task<'a> {
    /// Statements, whose labelled values the calculator keeps.
    Evaluate { text: &'a str, labels: Labels },
    /// A command on operands that are separated by `;`. With a format they are lists of coefficients.
    Command { function: &'a Function, text: &'a str, format: Option<ListFormat> },
    /// A function on a program's arguments. Any optional one may be `None`; the caller has checked the others.
    Call { function: &'a Function, arguments: &'a [Option<Input>] },
}

impl Request<'_> {
    pub fn answer(&self, calculator: &mut Calculator, cx: &Context) -> Response {
        let observed = self.extras.explainer.map(|_| cx.clone().with_observer());
        let cx = observed.as_ref().unwrap_or(cx);
        let mut response = Response { domain: calculator.domain.clone(), extras: self.extras, ..Response::default() };
        response.report.computing = self.extras.time.then_some(Duration::ZERO);
        let result = match self.task {
            Task::Evaluate { text, labels } => {
                let result = calculator.evaluate(text, labels, cx, &mut response.report);
                result.map_err(|error| Failure::in_text(error, text))
            }
            Task::Command { function, text, format } => {
                let result = Work { request: self, calculator, function, cx }.on_text(text, format, &mut response);
                let is_bare = format.is_none() && !function.takes_matrix;
                result.map_err(|error| Failure::in_text(if is_bare { advised(error, text) } else { error }, text))
            }
            Task::Call { function, arguments } => {
                Work { request: self, calculator, function, cx }.on_inputs(arguments, &mut response)
            }
        };
        response.steps = cx.take_steps();
        response.domain = response.report.field.take().unwrap_or(response.domain);
        match result {
            Ok(value) => {
                let figure = value.as_answer().filter(|_| self.wants("plot")).and_then(|answer| answer.figure());
                response.plot = figure.map(|figure| figure.svg(cx));
                response.failure = value.stopped_by().cloned().map(Failure::from);
                response.value = Some(value);
            }
            Err(failure) => response.failure = Some(failure),
        }
        response
    }

    fn wants(&self, setting: &str) -> bool {
        self.settings.iter().any(|(name, _)| *name == setting)
    }
}

/// One function at work on a request.
struct Work<'a> {
    request: &'a Request<'a>,
    calculator: &'a Calculator,
    function: &'a Function,
    cx: &'a Context,
}

impl Work<'_> {
    fn on_text(&self, text: &str, format: Option<ListFormat>, response: &mut Response) -> Result<Value, Error> {
        let report = &mut response.report;
        let mut operands = self.calculator.command_operands(self.function, text, format, self.cx, report)?;
        let calculator = &*self.calculator.in_field_of(report);
        let variable = take_variable(self.function, &mut operands, &calculator.domain);
        let settings = variable.map(|variable| [self.request.settings, &[variable]].concat());
        let request = &Request { settings: settings.as_deref().unwrap_or(self.request.settings), ..*self.request };
        let has_work = operands.iter().any(|(value, _)| value.has_answer());
        let arguments = || arguments(self.function, operands, self.cx);
        let arguments = if has_work { report.timed(|_| arguments()) } else { arguments() }?;
        report.notes.extend((self.function.hint)(&calculator.domain, &arguments));
        response.shape = Shape::Fields;
        Work { request, calculator, ..*self }.solve(&arguments, 0, response)
    }

    fn on_inputs(&self, inputs: &[Option<Input>], response: &mut Response) -> Result<Value, Failure> {
        let evaluator = Evaluator::new(&self.calculator.domain, self.cx);
        let mut arguments = Vec::with_capacity(inputs.len());
        let mut omitted = 0;
        let mut are_numbers = true;
        for (index, input) in inputs.iter().enumerate() {
            let reading = Some(self.function).filter(|function| index == 0 || !function.takes_matrix);
            let value = input.as_ref().map(|input| evaluator.operand(input, reading)).transpose()?;
            match &value {
                Some(value) => are_numbers &= value.as_number().is_some(),
                None => omitted |= 1 << index,
            }
            arguments.push((value.unwrap_or(Value::List(Vec::new())), 0..0));
        }
        response.shape = match self.function.yields {
            Yields::Numbers => Shape::Fields,
            Yields::Alike if are_numbers => Shape::Fields,
            Yields::Alike | Yields::Polynomials => Shape::Polynomials,
        };
        response.report.conditions = evaluator.conditions.take();
        let value = self.solve(&arguments, omitted, response)?;
        // To a program, an answer's own fields say what its function's notes do.
        let own_notes = std::mem::replace(&mut response.report.notes, evaluator.notes.into_inner());
        if value.as_answer().is_none() {
            response.report.notes.extend(own_notes);
        }
        response.report.notes.extend((self.function.hint)(&self.calculator.domain, &arguments));
        Ok(value)
    }

    /// Runs the function, and proves its answer if that is wanted.
    fn solve(&self, arguments: &[Placed<Value>], omitted: u64, response: &mut Response) -> Result<Value, Error> {
        let Self { request, calculator, function, cx } = *self;
        let has_radicals = || arguments.iter().any(|(value, _)| value.has_radicals());
        let with_unit = |(value, span): &Placed<Value>| Ok((value.clone().with_unit(cx)?, span.clone()));
        let has_unit = calculator.domain.has_unit(has_radicals) && !calculator.spelling.declares("I");
        let complex =
            has_unit.then(|| arguments.iter().map(with_unit).collect::<Result<Vec<_>, Error>>()).transpose()?;
        let arguments = complex.as_deref().unwrap_or(arguments);
        let mut wider = None;
        let conditions = &std::cell::RefCell::default();
        let value = response.report.timed(|notes| {
            let call = Call { omitted, settings: request.settings, ..calculator.call(function, arguments, notes, cx) };
            let call = Call { conditions: Some(conditions), ..call };
            wider = widened(call)?;
            run_as_given(wider.as_ref().map_or(call, |(domain, arguments)| Call { domain, arguments, ..call }))
        })?;
        Conditions::merge(&mut response.report.conditions, conditions.take());
        let (domain, arguments) =
            wider.as_ref().map_or((&calculator.domain, arguments), |(domain, arguments)| (domain, arguments));
        if let Some((input, _)) = arguments.first().filter(|_| request.wants(CERTIFICATE.name)) {
            response.certificate = Some(response.report.timed(|_| certify(input, &value, domain, cx)));
        }
        if let Some((domain, _)) = wider {
            response.report.field = Some(domain);
        }
        calculator.domain.embed(value)
    }
}

/// The error, with advice if the text looks like a list of coefficients whose order was not given.
fn advised(error: Error, text: &str) -> Error {
    let is_misread = error.kind() == ErrorKind::Syntax || error.hidden_cause() == Some(Cause::UnexpectedList);
    let is_one_decimal = || text.contains(',') && !text.contains('[') && entries(text).count() == 2;
    if !is_misread || !looks_like_list(text) || is_one_decimal() {
        return error;
    }
    let advice = "a list of coefficients needs --format ascending, descending or flint";
    let message = format!("{error}; {advice}");
    // With no commas it is another system's notation, though the calculator can read it as a list.
    let advised = if text.contains(',') { error.reworded(message) } else { Error::new(ErrorKind::Syntax, message) };
    advised.at(error.span().unwrap_or(0..text.len()))
}

//! Evaluates texts and calls functions, with the library's evaluator.

mod comparison;
mod hints;
mod lists;
mod modulus;
mod spelling;
mod stored;

use std::cell::RefCell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use scinde::internal::notation::{
    Expressions, Labels, ListFormat, Meaning, NoteKind, Operand, Operation, Placed, Scope, Statement,
};
use scinde::internal::notation::{entries, first_based_number, is_minus, looks_like_list};
use scinde::{Algebraic, Context, Error, ErrorKind, Fraction, Rational, Result};

use crate::domain::with_ring;
use crate::functions::lookup;
use crate::radicals::Widened;
use crate::{Call, Conditions, Domain, Function, Scalars, Value, explain, find, matrix, matrix_formats, pieces};
pub use spelling::Spelling;
use stored::Stored;

/// Lists are printed and dropped by recursion, so their depth has a fixed bound.
const LIST_DEPTH: usize = 64;

/// A field and stored values. Clones share the values.
#[derive(Clone, Debug, Default)]
pub struct Calculator {
    pub domain: Domain,
    pub spelling: Spelling,
    stored: Stored,
}

/// What comes with a result, or with an error.
#[derive(Debug, Default)]
pub struct Report {
    /// What the user should know, such as how a name was read.
    pub notes: Vec<String>,
    /// The time spent computing, if it is counted. Parsing, and collecting a sum of terms, are reading.
    pub computing: Option<Duration>,
    /// What the parameters must satisfy, if a function had any.
    pub conditions: Option<Conditions>,
    /// The field that the text brought with it, to a calculator over Q.
    pub(crate) field: Option<Domain>,
}

impl Report {
    pub(crate) fn timed<T>(&mut self, compute: impl FnOnce(&RefCell<Vec<String>>) -> T) -> T {
        let start = self.computing.map(|_| Instant::now());
        let result = self.noted(compute);
        self.computing = self.computing.zip(start).map(|(before, start)| before + start.elapsed());
        result
    }

    fn noted<T>(&mut self, compute: impl FnOnce(&RefCell<Vec<String>>) -> T) -> T {
        let notes = RefCell::new(std::mem::take(&mut self.notes));
        let result = compute(&notes);
        self.notes = notes.into_inner();
        result
    }
}

impl Calculator {
    pub fn new(domain: Domain) -> Self {
        Self { domain, ..Self::default() }
    }

    /// The stored values, by name.
    pub fn stored(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.stored.by_name().into_iter()
    }

    /// Makes later clones cheap, which is itself cheap once the earlier ones are dropped.
    pub fn settle(&mut self) {
        self.stored.settle();
    }

    /// Forgets every stored value.
    pub fn clear(&mut self) {
        self.stored = Stored::default();
    }

    /// Forgets a stored value, and says whether there was one.
    pub fn forget(&mut self, name: &str) -> bool {
        self.stored.remove(name)
    }

    fn meaning(&self, name: &str) -> Meaning {
        if self.domain.generator() == Some(name) || matches!(name, "true" | "false") {
            Meaning::Constant
        } else if self.stored.get(name).is_some() {
            Meaning::Stored
        } else if self.spelling.declares(name) {
            Meaning::Declared
        } else if name.len() > 1 && lookup(name).is_some() {
            Meaning::Function
        } else {
            Meaning::Free
        }
    }

    fn parse<'t>(&self, text: &'t str, labels: Labels, cx: &Context, report: &mut Report) -> Result<Expressions<'t>> {
        let parsed = Expressions::parse(text, labels, self.spelling.dialect, &|name| self.meaning(name), cx)?;
        let sage = hints::on_sage_generator(&self.domain, &parsed);
        // Sage's `z2` also looks like Singular's square.
        let notes = parsed.notes().iter().filter(|note| sage.is_none() || note.kind != NoteKind::ShortMonomials);
        report.notes.extend(notes.map(|note| note.text.clone()));
        report.notes.extend(sage.into_iter().chain(hints::on_digits(self, text)));
        report.notes.extend(hints::on_magma_generator(&self.domain, &parsed));
        Ok(parsed)
    }

    /// The value of the last statement. Each labelled one is stored, even if a later one fails. Where labels always
    /// assign, as at the prompt, the value is also stored as `ans`.
    pub fn evaluate(&mut self, text: &str, labels: Labels, cx: &Context, report: &mut Report) -> Result<Value> {
        report.field = None;
        if let Some(value) = self.counted_list(text, cx, report)? {
            if labels == Labels::Always {
                self.stored.insert("ans", Arc::new(value.clone()));
            }
            return Ok(value);
        }
        let mut parsed = self.parse(text, labels, cx, report)?;
        pieces::keep(&mut parsed, None, cx);
        let mut last = Err(Error::new(ErrorKind::Syntax, "expected an expression").at(0..text.len()));
        for statement in parsed.statements() {
            let label = parsed.label(statement);
            let targets = parsed.targets(statement);
            if let Some(name) = label.iter().chain(&targets).find(|name| self.meaning(name) == Meaning::Constant) {
                return Err(Error::domain(format!("`{name}` is a constant, so it cannot be given a value")));
            }
            self.bring(text, statement.moduli(), cx, report)?;
            let value = self.value(&parsed, statement, true, cx, report)?;
            let placed = |error: Error| error.at(statement.span());
            let mut kept = unpacked(&value, &targets, cx).map_err(placed)?;
            let names: Vec<&str> = label.into_iter().chain((labels == Labels::Always).then_some("ans")).collect();
            let whole = (!names.is_empty()).then(|| Arc::new(value.clone()));
            kept.extend(names.into_iter().filter_map(|name| Some((name, whole.clone()?))));
            last = Ok(report.field.as_ref().unwrap_or(&self.domain).embed(value).map_err(placed)?);
            kept.into_iter().for_each(|(name, value)| self.stored.insert(name, value));
        }
        last.inspect(|value| report.notes.extend(hints::on_i(&self.domain, value)))
    }

    /// The value of a text that has a calculator to itself, and whose notes are not wanted.
    pub(crate) fn alone(domain: &Domain, text: &str, labels: Labels, cx: &Context) -> Result<Value> {
        Self::new(domain.clone()).evaluate(text, labels, cx, &mut Report::default())
    }

    /// The operands of a command in a text, which are separated by `;`.
    pub(crate) fn command_operands(
        &self,
        command: &Function,
        text: &str,
        format: Option<ListFormat>,
        cx: &Context,
        report: &mut Report,
    ) -> Result<Vec<Placed<Value>>> {
        let may_be_row = command.check_count(1).is_ok();
        let lists = if command.takes_matrix {
            self.matrices(text, cx, report)
        } else {
            self.lists(text, format, may_be_row, cx, report)
        };
        let may_be_list = !command.takes_matrix;
        lists?.map_or_else(|| self.operands(text, Some(command), may_be_list, cx, report), Ok)
    }

    /// The value of a text that is one operand of a function.
    pub fn read(&self, function: Option<&Function>, text: &str, cx: &Context, report: &mut Report) -> Result<Value> {
        let is_matrix = function.is_some_and(|function| function.takes_matrix);
        if !is_matrix && let Some(value) = self.counted_list(text, cx, report)? {
            return Ok(value);
        }
        let mut operands = match if is_matrix { self.matrices(text, cx, report)? } else { None } {
            Some(operands) => operands,
            None => self.operands(text, function, false, cx, report)?,
        };
        if operands.len() != 1 {
            let place = operands.get(1).map_or(0..text.len(), |(_, span)| span.clone());
            return Err(Error::new(ErrorKind::Syntax, "expected one expression").at(place));
        }
        operands.swap_remove(0).0.plain(cx)
    }

    fn matrices(&self, text: &str, cx: &Context, report: &mut Report) -> Result<Option<Vec<Placed<Value>>>> {
        if self.spelling.hex && first_based_number(text).is_some() && self.domain.by_digits(&0.into(), cx)?.is_some() {
            // The readers of tables would take the numbers for integers.
            let message = "under --hex, write a matrix of hexadecimal elements as [[0x2, 0x3], [0x1, 0x2]]";
            let is_listed =
                text.contains(',') && text.trim_start().starts_with(|c: char| c == '[' || c.is_alphabetic());
            return if is_listed { Ok(None) } else { Err(Error::new(ErrorKind::Syntax, message)) };
        }
        let evaluate = |cell: &str| Self::alone(&self.domain, cell, Labels::Never, cx);
        report.notes.extend(hints::on_digits(self, text));
        matrix_formats::read(text, self.domain.generator(), &evaluate, &mut report.notes, cx)
    }

    fn operands(
        &self,
        text: &str,
        function: Option<&Function>,
        may_be_list: bool,
        cx: &Context,
        report: &mut Report,
    ) -> Result<Vec<Placed<Value>>> {
        let mut parsed = self.parse(text, function.map_or(Labels::Inferred, |f| f.labels), cx, report)?;
        pieces::keep(&mut parsed, function, cx);
        let is_signed =
            || !text.contains([',', ';', '[']) && entries(text).skip(1).all(|entry| entry.starts_with(is_minus));
        if may_be_list && !parsed.has_names() && looks_like_list(text) && is_signed() {
            report.notes.push("numbers with signs between them are read as a sum; a list needs --format".to_owned());
        }
        parsed.statements().iter().try_for_each(|statement| self.bring(text, statement.moduli(), cx, report))?;
        let operand = |each: &Statement| Ok((self.value(&parsed, each, !each.is_expanded(), cx, report)?, each.span()));
        parsed.statements().iter().map(operand).collect()
    }

    fn value(
        &self,
        parsed: &Expressions<'_>,
        statement: &Statement,
        is_timed: bool,
        cx: &Context,
        report: &mut Report,
    ) -> Result<Value> {
        let calculator = &*self.in_field_of(report);
        let is_radical = |name: &str| self.stored.get(name).is_some_and(Value::has_radicals);
        let may_have_i = parsed.has_name("I") || !self.stored.is_empty();
        let has_unit = may_have_i
            && !self.spelling.declares("I")
            && calculator.domain.has_unit(|| parsed.has_radicals() || parsed.names().any(is_radical));
        let conditions = &RefCell::default();
        let evaluate = |notes: &RefCell<_>| {
            with_ring!(&calculator.domain, |ring| {
                parsed
                    .evaluate(statement, ring, &InField { calculator, ring, has_unit, notes, conditions, cx }, cx)
                    .map(value)
            })
        };
        let value = if is_timed { report.timed(evaluate) } else { report.noted(evaluate) };
        Conditions::merge(&mut report.conditions, conditions.take());
        value
    }

    /// Runs the function of this name on plain values, all of which are given. Its notes are not wanted.
    pub fn apply<const N: usize>(&self, name: &str, arguments: [Value; N], cx: &Context) -> Result<Value> {
        let arguments = arguments.map(|value| (value, 0..0));
        self.domain.embed(run(self.call(find(name)?, &arguments, &RefCell::default(), cx))?)
    }

    /// A call with no options, and no argument left out.
    pub(crate) fn call<'a>(
        &'a self,
        function: &'a Function,
        arguments: &'a [Placed<Value>],
        notes: &'a RefCell<Vec<String>>,
        cx: &'a Context,
    ) -> Call<'a> {
        let evaluate = |text: &str, cx: &Context| Self::alone(&Domain::Rationals, text, Labels::Never, cx);
        Call {
            cx,
            domain: &self.domain,
            function,
            arguments,
            omitted: 0,
            settings: &[],
            notes,
            conditions: None,
            evaluate,
        }
    }
}

/// Each name of `[q, r] =` with its entry of the value.
fn unpacked<'n>(value: &Value, targets: &[&'n str], cx: &Context) -> Result<Vec<(&'n str, Arc<Value>)>> {
    if targets.is_empty() {
        return Ok(Vec::new());
    }
    let expectation = format!("the names need a list of {} entries", targets.len());
    match value.clone().plain(cx)? {
        Value::List(items) if items.len() == targets.len() => {
            Ok(targets.iter().copied().zip(items.into_iter().map(Arc::new)).collect())
        }
        Value::List(items) => Err(Error::domain(format!("{expectation}, not of {}", items.len()))),
        other => Err(other.unexpected(expectation)),
    }
}

/// Takes the `x` of `integrate(f, x)` or `apart(f, x)` from the operands, as the setting that programs give.
pub(crate) fn take_variable(
    function: &Function,
    operands: &mut Vec<Placed<Value>>,
    domain: &Domain,
) -> Option<(&'static str, String)> {
    let second = operands.get(1).filter(|_| operands.len() == 2 && function.takes_variable)?;
    let is_infinity = |name: &str| ["inf", "infinity", "oo"].iter().any(|word| name.eq_ignore_ascii_case(word));
    let name = second.0.as_variable(domain).filter(|name| !is_infinity(name))?;
    operands.pop();
    Some(("variable", name))
}

/// Operands that were written in a text, as a function takes them: counted, and with no answer among them.
pub(crate) fn arguments(function: &Function, operands: Vec<Placed<Value>>, cx: &Context) -> Result<Vec<Placed<Value>>> {
    function.check_count(operands.len())?;
    if !operands.iter().any(|(value, _)| value.has_answer()) {
        return Ok(operands);
    }
    operands.into_iter().map(|(value, span)| Ok((value.plain(cx)?, span))).collect()
}

/// The domain that a call's radicals need, and its arguments there, unless they are at home in its own.
pub(crate) fn widened(call: Call<'_>) -> Result<Option<(Domain, Vec<Placed<Value>>)>> {
    let has_radicals = |(value, _): &Placed<Value>| value.is_over_number_field();
    if !call.arguments.iter().any(has_radicals) {
        return Ok(None);
    }
    let values = Vec::from_iter(call.arguments.iter().map(|(value, _)| value));
    let Some(Widened { domain, values }) = call.domain.widened(&values, call.function.depends_on_field, call.cx)?
    else {
        return Ok(None);
    };
    if call.function.depends_on_field && domain.name() != call.domain.name() {
        call.note(format!("the coefficients have radicals, so the field is {domain}"));
    }
    Ok(Some((domain, values.into_iter().zip(call.arguments.iter().map(|(_, span)| span.clone())).collect())))
}

pub(crate) fn run(call: Call<'_>) -> Result<Value> {
    match widened(call)? {
        Some((domain, arguments)) => run_as_given(Call { domain: &domain, arguments: &arguments, ..call }),
        None => run_as_given(call),
    }
}

pub(crate) fn run_as_given(call: Call<'_>) -> Result<Value> {
    // A worked solution starts from the expanded polynomial.
    if let [(product, span)] = call.arguments
        && product.pieces().is_some()
        && call.cx.is_observed()
    {
        let expanded = call.domain.algebraic(&*product.expanded(call.cx)?, call.cx)?;
        return run_as_given(Call { arguments: &[(expanded, span.clone())], ..call });
    }
    let value = if call.cx.is_observed() { explain::problem::run(call) } else { call.function.answer(&call) }?;
    if !call.function.is_complex {
        call.notes.borrow_mut().extend(call.arguments().find_map(|argument| hints::on_i(call.domain, argument.value)));
    }
    Ok(value)
}

/// Whether arithmetic has an operand over a number field, or is a root of a number.
fn needs_radicals(operation: Operation<'_>, operands: &[Placed<Value>]) -> bool {
    let is_root = match operands {
        [(base, _), (exponent, _)] => {
            base.as_number().is_some() && exponent.as_number().is_some_and(|n| !n.is_integer())
        }
        _ => false,
    };
    operation == Operation::Power && is_root || operands.iter().any(|(value, _)| value.is_over_number_field())
}

fn value<R: Scalars>(operand: Operand<R, Value>) -> Value {
    match operand {
        Operand::Number(n) => Value::Literal(n),
        Operand::Count(n) => Value::Number(n),
        Operand::Polynomial(f) => f.into(),
        Operand::Other(value) => value,
    }
}

/// The calculator as the evaluator sees it.
struct InField<'a, R> {
    calculator: &'a Calculator,
    ring: &'a R,
    /// Whether `I` is the imaginary unit.
    has_unit: bool,
    notes: &'a RefCell<Vec<String>>,
    conditions: &'a RefCell<Option<Conditions>>,
    cx: &'a Context,
}

impl<R: Scalars> InField<'_, R> {
    fn operand(&self, value: Value) -> Result<Operand<R, Value>> {
        Ok(match value {
            Value::Literal(n) => Operand::Number(n),
            Value::Number(n) => Operand::Count(n),
            value => match self.ring.lift(&value) {
                Ok(Some(f)) => Operand::Polynomial(f.into_owned()),
                Ok(None) => Operand::Other(value),
                // Radicals from outside the field wait for the operation that widens it.
                Err(_) if value.is_over_number_field() && self.ring.characteristic().is_zero() => Operand::Other(value),
                Err(error) => return Err(error),
            },
        })
    }

    /// Arithmetic whose operands or result are rational functions.
    fn arithmetic(&self, operation: Operation<'_>, operands: Vec<Placed<Value>>) -> Result<Value> {
        let lift = |(value, span): Placed<Value>| {
            let refusal = || value.unexpected("arithmetic needs numbers or polynomials");
            let operand = match &value {
                Value::Literal(n) | Value::Number(n) => Ok(Operand::Number(n.clone())),
                _ => self.ring.lift_fraction(&value, self.cx).and_then(|f| f.map(Operand::Other).ok_or_else(refusal)),
            };
            Ok((operand.map_err(|error| error.at(span.clone()))?, span))
        };
        let operands = operands.into_iter().map(lift).collect::<Result<_>>()?;
        Fraction::operate(self.ring, operation, operands, self.cx).map(Value::from)
    }
}

impl<R: Scalars> Scope<R> for InField<'_, R> {
    type Value = Value;
    const HAS_RADICALS: bool = true;

    fn lookup(&self, name: &str) -> Result<Option<Operand<R, Value>>> {
        let Calculator { domain, spelling, stored } = self.calculator;
        let value = match self.calculator.meaning(name) {
            Meaning::Declared => return Ok(None),
            Meaning::Free if self.has_unit && name == "I" => Algebraic::imaginary_unit().into(),
            Meaning::Free | Meaning::Function => return spelling.check_undeclared(name).map(|()| None),
            Meaning::Constant if domain.generator() == Some(name) => {
                return Ok(R::root(domain).cloned().map(Operand::Polynomial));
            }
            Meaning::Constant => (name == "true").into(),
            Meaning::Stored => domain.adopt(stored.get(name).expect("it has this meaning").clone(), self.cx)?,
        };
        self.operand(if self.has_unit { value.with_unit(self.cx)? } else { value }).map(Some)
    }

    fn digits(&self, n: &scinde::Integer) -> Result<Option<Operand<R, Value>>> {
        let Calculator { domain, spelling, .. } = self.calculator;
        let named = if spelling.hex { domain.by_digits(n, self.cx)? } else { None };
        named.map(|value| self.operand(value)).transpose()
    }

    fn check_function(&self, name: &str) -> Result<()> {
        find(name).map(drop)
    }

    fn simplify(&self, value: &Value) -> Result<Option<Operand<R, Value>>> {
        let Value::Answer(answer) = value else { return Ok(None) };
        self.operand(answer.value(self.cx)?).map(Some)
    }

    fn join(&self, operation: Operation<'_>, operands: &mut dyn Iterator<Item = &Operand<R, Value>>) -> Option<Value> {
        pieces::join(&self.calculator.domain, operation, operands.cloned().map(value).collect())
    }

    fn numbers(&self, numbers: &mut dyn ExactSizeIterator<Item = Rational>) -> Option<Value> {
        Some(Value::List(numbers.map(Value::Literal).collect()))
    }

    fn apply(&self, operation: Operation<'_>, operands: Vec<Placed<Operand<R, Value>>>) -> Result<Operand<R, Value>> {
        let mut operands: Vec<_> = operands.into_iter().map(|(operand, span)| (value(operand), span)).collect();
        let domain = &self.calculator.domain;
        match operation {
            Operation::Call(name) => {
                let function = find(name)?;
                let variable = take_variable(function, &mut operands, &self.calculator.domain);
                let arguments = arguments(function, operands, self.cx)?;
                self.notes.borrow_mut().extend((function.hint)(&self.calculator.domain, &arguments));
                let call = self.calculator.call(function, &arguments, self.notes, self.cx);
                self.operand(run(Call { settings: variable.as_slice(), conditions: Some(self.conditions), ..call })?)
            }
            Operation::Comparison => {
                let sides = operands.into_iter().map(|(side, _)| side.plain(self.cx)).collect::<Result<Vec<_>>>()?;
                let are_equal = match domain.widened(&[&sides[0], &sides[1]], false, self.cx)? {
                    Some(Widened { domain, values }) => {
                        with_ring!(&domain, |ring| comparison::are_equal(ring, &values[0], &values[1], self.cx))
                    }
                    None => comparison::are_equal(self.ring, &sides[0], &sides[1], self.cx),
                };
                self.operand(are_equal?.into())
            }
            Operation::List => match Value::from_iter(operands.into_iter().map(|(value, _)| value)) {
                list if list.depth() <= LIST_DEPTH => Ok(Operand::Other(list)),
                _ => {
                    Err(Error::new(ErrorKind::Limit, format!("the limit on lists within lists is {LIST_DEPTH} levels")))
                }
            },
            _ if operands.iter().any(|(value, _)| matches!(value, Value::List(_))) => {
                let (values, spans): (Vec<_>, Vec<_>) = operands.into_iter().unzip();
                let values = values.into_iter().map(|value| value.plain(self.cx)).collect::<Result<Vec<_>>>()?;
                let placed = |values: Vec<Value>| values.into_iter().zip(spans).collect();
                self.operand(match domain.widened(&Vec::from_iter(&values), false, self.cx)? {
                    Some(Widened { domain, values }) => {
                        with_ring!(&domain, |ring| matrix::operate(ring, operation, placed(values), self.cx))?
                    }
                    None => matrix::operate(self.ring, operation, placed(values), self.cx)?,
                })
            }
            _ if needs_radicals(operation, &operands) => self.operand(domain.operate(
                operation,
                &Vec::from_iter(operands.iter().map(|(value, _)| value)),
                self.cx,
            )?),
            _ => self.operand(self.arithmetic(operation, operands)?),
        }
    }

    fn bytes(&self, value: &Value) -> usize {
        value.bytes()
    }
}

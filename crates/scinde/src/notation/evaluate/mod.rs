//! The one evaluator. It does the arithmetic of numbers and polynomials, and leaves the rest to a [`Scope`].

mod plain;
mod terms;

use std::borrow::Cow;
use std::ops::Range;

use smallvec::SmallVec;
use terms::Factor;

use super::Span;
use super::expressions::{Expressions, Statement, Step};
use super::numbers::{NO_FACTORIAL, decimal, factorial, power, times};
use crate::error::Cause;
use crate::mpoly::{MPoly, Variables, balanced};
use crate::poly::Coefficients;
use crate::ring::Notation;
use crate::{Context, Error, Integer, Rational, Rationals, Result};

/// A value during evaluation.
///
/// Numbers stay exact until they meet a polynomial, so that in a finite field they can still serve as exponents.
#[derive(Clone, Debug)]
pub enum Operand<R: Coefficients, V> {
    /// A number as it was written, which stands for its image in the ring unless an integer is called for.
    Number(Rational),
    /// A number that stays one in every ring, such as a degree.
    Count(Rational),
    /// A polynomial, or an element of the ring.
    Polynomial(MPoly<R>),
    /// Whatever else the scope knows.
    Other(V),
}

/// A value with the bytes of the text that it came from.
pub type Placed<T> = (T, Range<usize>);

/// Something to do with operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Operation<'a> {
    Negate,
    Sum,
    Product,
    Quotient,
    Power,
    Comparison,
    List,
    Call(&'a str),
}

/// The names, functions and further values that a text may use.
pub trait Scope<R: Coefficients> {
    /// What is neither a number nor a polynomial.
    type Value: Clone;

    /// Whether [`Scope::apply`] takes fractional powers of constants.
    const HAS_RADICALS: bool = false;

    /// The value of a name, or none for a variable.
    fn lookup(&self, name: &str) -> Result<Option<Operand<R, Self::Value>>>;

    /// Refuses an unknown function, before any argument is computed.
    fn check_function(&self, name: &str) -> Result<()>;

    /// What a value stands for in arithmetic, if that is something else, as a factorisation stands for its product.
    fn simplify(&self, _: &Self::Value) -> Result<Option<Operand<R, Self::Value>>> {
        Ok(None)
    }

    /// The result of a marked product, quotient, power or negation, if it can be left unexpanded.
    fn join(&self, _: Operation<'_>, _: &mut dyn Iterator<Item = &Operand<R, Self::Value>>) -> Option<Self::Value> {
        None
    }

    /// A list of numbers as they were written, if that is a value. It saves giving each to [`Scope::apply`].
    fn numbers(&self, _: &mut dyn ExactSizeIterator<Item = Rational>) -> Option<Self::Value> {
        None
    }

    /// What a number that is written in base 2, 8 or 16 stands for, if not for itself.
    fn digits(&self, _: &Integer) -> Result<Option<Operand<R, Self::Value>>> {
        Ok(None)
    }

    /// Does a list, a call, a comparison, or arithmetic whose operands or result are not polynomials. Each operand has its place.
    fn apply(
        &self,
        operation: Operation<'_>,
        operands: Vec<Placed<Operand<R, Self::Value>>>,
    ) -> Result<Operand<R, Self::Value>>;

    /// About the memory that a value takes.
    fn bytes(&self, value: &Self::Value) -> usize;
}

impl Operation<'_> {
    /// Why this gives no polynomial when its operands are polynomials.
    pub fn refusal(self) -> Error {
        match self {
            Self::Quotient => Error::domain("the division leaves a remainder, so this is not a polynomial"),
            Self::Power => Error::domain("a negative exponent does not give a polynomial"),
            _ => Error::domain("expected a polynomial, not a list").because(Cause::UnexpectedList),
        }
    }
}

/// In a finite field, a power of a number that would pass this many bits is taken in the field.
const EXACT_POWER_BITS: f64 = 65536.0;

impl Expressions<'_> {
    /// The value of one statement.
    ///
    /// # Errors
    /// If it has none, it would pass a limit, or the context stops the work. The error has the place.
    pub fn evaluate<R: Coefficients, S: Scope<R>>(
        &self,
        statement: &Statement,
        ring: &R,
        scope: &S,
        cx: &Context,
    ) -> Result<Operand<R, S::Value>> {
        let text = |name: usize| &*self.names.list[name].text;
        let mut values: Vec<Option<Option<_>>> = vec![None; self.names.list.len()];
        for &(step, span) in &statement.steps {
            let mut look_up = |name: usize, span: Span| {
                if values[name].is_none() {
                    values[name] = Some(scope.lookup(text(name)).map_err(|error| error.at(span.range()))?);
                }
                Result::Ok(())
            };
            match step {
                Step::Name(name) => look_up(name, span)?,
                Step::PlainSum(sum) => {
                    self.plain.get(sum).names.iter().try_for_each(|each| look_up(each.name, each.span))?
                }
                Step::Call { name, .. } => scope.check_function(text(name as usize)).map_err(|e| e.at(span.range()))?,
                _ => {}
            }
        }
        let variables = Variables::new((0..values.len()).filter(|&name| matches!(values[name], Some(None))).map(text));
        let indices: SmallVec<[_; 8]> = (0..values.len()).map(|name| variables.position(text(name))).collect();
        let mut machine = Machine { ring, scope, cx, variables, stack: Vec::new(), factors: Vec::new(), powers: None };
        for (index, &(step, span)) in statement.steps.iter().enumerate() {
            if index % 1024 == 1023 {
                cx.check()?;
            }
            let place = |error: Error| error.at(span.range());
            let factor = match step {
                Step::Word(value) => Some(Factor::Word(value)),
                Step::Decimal => {
                    let written = &self.text[span.range()];
                    let number = decimal(written, cx).map_err(place)?;
                    if super::based_number(written).is_some()
                        && let Some(value) = scope.digits(number.numerator()).map_err(place)?
                    {
                        machine.settle()?;
                        machine.push(value, span).map_err(place)?;
                        continue;
                    }
                    Some(Factor::Number(number))
                }
                Step::Name(name) => indices[name].map(|index| Factor::Power(index, 1)),
                Step::Power => machine.factor_power(),
                Step::Negate => machine.negative_factor(),
                _ => None,
            };
            if let Some(factor) = factor {
                machine.defer(factor, span)?;
                continue;
            }
            let term = if let Step::Product(count) = step { machine.term(count as usize)? } else { None };
            machine.settle()?;
            let result = match step {
                Step::Word(_) | Step::Decimal => unreachable!("a number is a factor"),
                Step::Name(name) => Ok(values[name].clone().flatten().expect("a name with no value is a variable")),
                Step::Negate => machine.operate(Operation::Negate, 1),
                Step::Sum(count) => machine.operate(Operation::Sum, count),
                Step::Product(count) => term.map_or_else(|| machine.operate(Operation::Product, count), Ok),
                Step::Quotient => machine.operate(Operation::Quotient, 2),
                Step::Power => machine.operate(Operation::Power, 2),
                Step::Factorial => machine.factorial(),
                Step::Comparison => machine.operate(Operation::Comparison, 2),
                Step::Generator => match ring.named_element() {
                    Some(a) => Ok(Operand::Polynomial(MPoly::constant(ring, &machine.variables, a))),
                    None => Err(no_generator(&self.text[span.range()])),
                },
                Step::Residue => machine.residue(span),
                Step::Join(joint, count) => machine.join(joint.into(), count),
                Step::List(count) => machine.operate(Operation::List, count),
                Step::PlainSum(index) | Step::PlainRow(index) => {
                    let value = match step {
                        Step::PlainSum(_) => machine.plain_sum(&self.plain.get(index), self.text, &values, &indices),
                        _ => machine.plain_row(&self.plain.get(index), self.text),
                    };
                    match value {
                        // It was held to the limits, so alone it need not be measured.
                        Some(value) if statement.steps.len() == 1 && matches!(step, Step::PlainSum(_)) => {
                            return Ok(value);
                        }
                        Some(value) => Ok(value),
                        None => plain::spelled_out(self.text, span, cx)
                            .and_then(|parsed| parsed.evaluate(&parsed.statements[0], ring, scope, cx)),
                    }
                }
                Step::Call { name, count } => machine.operate(Operation::Call(text(name as usize)), count),
            };
            result.and_then(|operand| machine.push(operand, span)).map_err(place)?;
        }
        machine.settle()?;
        Ok(machine.pop())
    }
}

fn no_generator(name: &str) -> Error {
    Error::domain(format!("`{name}` is a generator in Magma: give its field with --ext, or write a variable's name"))
}

/// The kind of number that arithmetic on numbers gives.
type Kind<R, V> = fn(Rational) -> Operand<R, V>;

struct Entry<R: Coefficients, V> {
    operand: Operand<R, V>,
    span: Span,
    /// The bytes of this operand and of all below it, since the terms of a sum are held at once.
    held: usize,
}

struct Machine<'a, R: Coefficients, S: Scope<R>> {
    ring: &'a R,
    scope: &'a S,
    cx: &'a Context,
    variables: Variables,
    stack: Vec<Entry<R, S::Value>>,
    /// The operands above the stack that may yet make one term, which is then built at once.
    factors: Vec<(Factor, Span)>,
    powers: Option<plain::Powers<R>>,
}

impl<R: Coefficients, S: Scope<R>> Machine<'_, R, S> {
    fn push(&mut self, operand: Operand<R, S::Value>, span: Span) -> Result<()> {
        let bytes = match &operand {
            Operand::Number(n) | Operand::Count(n) => size_of::<Rational>() + Rationals.bits(n) / 8,
            Operand::Polynomial(f) => f.bytes(),
            Operand::Other(value) => self.scope.bytes(value),
        };
        let held = self.stack.last().map_or(0, |below| below.held) + bytes;
        self.cx.limits().check_expansion_bytes(held as u128)?;
        self.stack.push(Entry { operand, span, held });
        Ok(())
    }

    fn pop(&mut self) -> Operand<R, S::Value> {
        self.stack.pop().expect("the parser gives each step its operands").operand
    }

    fn factorial(&mut self) -> Result<Operand<R, S::Value>> {
        let operand = match self.pop() {
            Operand::Other(value) => self.scope.simplify(&value)?,
            operand => Some(operand),
        };
        match operand {
            Some(Operand::Number(n)) => factorial(&n, self.cx).map(Operand::Number),
            Some(Operand::Count(n)) => factorial(&n, self.cx).map(Operand::Count),
            _ => Err(Error::domain(NO_FACTORIAL)),
        }
    }

    fn residue(&mut self, span: Span) -> Result<Operand<R, S::Value>> {
        Ok(match self.pop() {
            Operand::Number(n) | Operand::Count(n) => {
                Operand::Polynomial(MPoly::constant(self.ring, &self.variables, self.element(&n, span)?))
            }
            operand => operand,
        })
    }

    fn operate(&mut self, operation: Operation<'_>, count: u32) -> Result<Operand<R, S::Value>> {
        let first = self.stack.len() - count as usize;
        for entry in
            self.stack[first..].iter_mut().filter(|_| !matches!(operation, Operation::List | Operation::Call(_)))
        {
            if let Operand::Other(value) = &entry.operand
                && let Some(simpler) = self.scope.simplify(value)?
            {
                entry.operand = simpler;
            }
        }
        let operands = &self.stack[first..];
        if !operands.iter().any(|entry| matches!(entry.operand, Operand::Other(_))) {
            let is_count = operands.iter().any(|entry| matches!(entry.operand, Operand::Count(_)));
            let number = if is_count { Operand::Count } else { Operand::Number };
            let result = match operation {
                Operation::Negate => Some(match self.pop() {
                    Operand::Number(n) | Operand::Count(n) => number(-n),
                    Operand::Polynomial(f) => Operand::Polynomial(f.negated()),
                    other @ Operand::Other(_) => other,
                }),
                Operation::Sum => Some(self.sum(first, number)?),
                Operation::Product => Some(self.product(first, number)?),
                Operation::Quotient => self.quotient(&operands[0], &operands[1], number)?,
                Operation::Power => self.power(&operands[0], &operands[1])?,
                Operation::Comparison | Operation::List | Operation::Call(_) => None,
            };
            if let Some(result) = result {
                self.stack.truncate(first);
                return Ok(result);
            }
        }
        self.scope
            .apply(operation, self.stack.drain(first..).map(|entry| (entry.operand, entry.span.range())).collect())
    }

    fn join(&mut self, operation: Operation<'_>, count: u32) -> Result<Operand<R, S::Value>> {
        let first = self.stack.len() - count as usize;
        let joined = self.scope.join(operation, &mut self.stack[first..].iter().map(|entry| &entry.operand));
        let Some(joined) = joined else { return self.operate(operation, count) };
        self.stack.truncate(first);
        Ok(Operand::Other(joined))
    }

    fn element(&self, number: &Rational, span: Span) -> Result<R::Elem> {
        self.ring.image(number).map_err(|error| error.at(span.range()))
    }

    fn polynomial<'e>(&self, entry: &'e Entry<R, S::Value>) -> Result<Cow<'e, MPoly<R>>> {
        match &entry.operand {
            Operand::Polynomial(f) => Ok(Cow::Borrowed(f)),
            Operand::Number(n) | Operand::Count(n) => {
                Ok(Cow::Owned(MPoly::constant(self.ring, &self.variables, self.element(n, entry.span)?)))
            }
            Operand::Other(_) => Err(Operation::List.refusal()),
        }
    }

    /// Takes the operands from `first` on: the numbers joined into one, with their place, and the polynomials.
    #[allow(clippy::type_complexity)]
    fn gather(
        &mut self,
        first: usize,
        join: impl FnMut(Rational, Rational) -> Result<Rational>,
    ) -> Result<(Option<(Rational, Span)>, Vec<MPoly<R>>)> {
        let (mut numbers, mut polynomials) = (Vec::new(), Vec::with_capacity(self.stack.len() - first));
        let mut place: Option<Span> = None;
        for entry in self.stack.drain(first..) {
            match entry.operand {
                Operand::Polynomial(f) => polynomials.push(f),
                Operand::Number(n) | Operand::Count(n) => {
                    place = Some(place.unwrap_or(entry.span).to(entry.span));
                    numbers.push(n);
                }
                Operand::Other(_) => {}
            }
        }
        Ok((balanced(numbers, join)?.zip(place), polynomials))
    }

    fn sum(&mut self, first: usize, kind: Kind<R, S::Value>) -> Result<Operand<R, S::Value>> {
        let (number, mut polynomials) = self.gather(first, |a, b| Ok(a + b))?;
        match number {
            Some((n, _)) if polynomials.is_empty() => return Ok(kind(n)),
            Some((n, span)) => polynomials.push(MPoly::constant(self.ring, &self.variables, self.element(&n, span)?)),
            None => {}
        }
        MPoly::sum(self.ring, &polynomials, self.cx).map(Operand::Polynomial)
    }

    fn product(&mut self, first: usize, kind: Kind<R, S::Value>) -> Result<Operand<R, S::Value>> {
        let cx = self.cx;
        let (number, polynomials) = self.gather(first, |a, b| times(&a, &b, cx))?;
        Ok(match (balanced(polynomials, |f, g| f.mul(&g, cx))?, number) {
            (Some(f), Some((n, span))) => Operand::Polynomial(f.scaled(&self.element(&n, span)?, cx)?),
            (Some(f), None) => Operand::Polynomial(f),
            (None, number) => kind(number.map_or(Rational::ONE, |(n, _)| n)),
        })
    }

    fn quotient(
        &self,
        above: &Entry<R, S::Value>,
        below: &Entry<R, S::Value>,
        kind: Kind<R, S::Value>,
    ) -> Result<Option<Operand<R, S::Value>>> {
        if let Operand::Number(b) | Operand::Count(b) = &below.operand {
            let inverse = b.inverse()?;
            match &above.operand {
                Operand::Number(a) | Operand::Count(a) => return Ok(Some(kind(times(a, &inverse, self.cx)?))),
                Operand::Polynomial(f) if !self.ring.characteristic().is_zero() => {
                    return Ok(Some(Operand::Polynomial(f.clone().scaled(&self.ring.image(&inverse)?, self.cx)?)));
                }
                _ => {}
            }
        }
        Ok(self.polynomial(above)?.exact_quotient(&*self.polynomial(below)?, self.cx)?.map(Operand::Polynomial))
    }

    /// The exponent, or none if it is a fraction that the scope may take.
    fn exponent(&self, entry: &Entry<R, S::Value>, is_of_constant: bool) -> Result<Option<Integer>> {
        let number = match &entry.operand {
            Operand::Number(n) | Operand::Count(n) => Some(Cow::Borrowed(n)),
            _ => match self.polynomial(entry)?.to_constant() {
                Some(c) => self.ring.to_number(&c).map(Cow::Owned),
                None => return Err(Error::domain("a variable in an exponent does not give a polynomial")),
            },
        };
        match number {
            Some(n) if n.is_integer() => Ok(Some(n.numerator().clone())),
            Some(_) if S::HAS_RADICALS && is_of_constant && self.ring.characteristic().is_zero() => Ok(None),
            Some(_) => Err(Error::domain("a fractional exponent does not give a polynomial")),
            None if self.ring.characteristic().is_zero() => Err(Error::domain("an exponent must be rational")),
            None => Err(Error::domain("an exponent must be an integer, not an element of a finite field")),
        }
    }

    fn power(&self, base: &Entry<R, S::Value>, exponent: &Entry<R, S::Value>) -> Result<Option<Operand<R, S::Value>>> {
        let is_of_constant =
            !matches!(&base.operand, Operand::Polynomial(f) if f.len() > 1 || f.to_constant().is_none());
        let whole = self.exponent(exponent, is_of_constant).map_err(|error| error.at(exponent.span.range()))?;
        let Some(exponent) = whole else { return Ok(None) };
        let (is_inverse, exponent) = (exponent.is_negative(), exponent.abs());
        if let Operand::Number(n) | Operand::Count(n) = &base.operand {
            let (is_count, height) =
                (matches!(base.operand, Operand::Count(_)), Rationals.height(std::slice::from_ref(n)));
            let bits = if height > 0.0 { height * exponent.to_f64() } else { 0.0 };
            if is_count || bits <= EXACT_POWER_BITS || self.ring.characteristic().is_zero() {
                let power = power(&if is_inverse { n.inverse()? } else { n.clone() }, &exponent, self.cx)?;
                return Ok(Some(if is_count { Operand::Count(power) } else { Operand::Number(power) }));
            }
        }
        let mut base = self.polynomial(base)?;
        if is_inverse {
            let one = MPoly::constant(self.ring, &self.variables, self.ring.one());
            let Some(inverse) = one.exact_quotient(&base, self.cx)? else { return Ok(None) };
            base = Cow::Owned(inverse);
        }
        Ok(Some(Operand::Polynomial(base.pow(&exponent, self.cx)?)))
    }
}

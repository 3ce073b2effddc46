//! Terms such as `-3*x^2*y`, which are built in one step rather than by arithmetic on polynomials.

use super::{Machine, Operand, Scope};
use crate::notation::Span;
use crate::poly::Coefficients;
use crate::{MPoly, Rational, Result};

/// Most of a long text is products of these.
pub(super) enum Factor {
    Word(u64),
    Number(Rational),
    /// The index of a variable, and its exponent.
    Power(usize, u64),
}

/// No more factors wait, so the limits see all but a few operands.
const WAITING_FACTORS: usize = 128;

impl<R: Coefficients, S: Scope<R>> Machine<'_, R, S> {
    pub(super) fn defer(&mut self, factor: Factor, span: Span) -> Result<()> {
        if self.factors.len() == WAITING_FACTORS || matches!(factor, Factor::Number(_)) {
            self.settle()?;
        }
        self.factors.push((factor, span));
        Ok(())
    }

    /// Moves the waiting factors to the stack.
    pub(super) fn settle(&mut self) -> Result<()> {
        let mut factors = std::mem::take(&mut self.factors);
        for (factor, span) in factors.drain(..) {
            let operand = match factor {
                Factor::Word(value) => Operand::Number(value.into()),
                Factor::Number(n) => Operand::Number(n),
                Factor::Power(index, exponent) => {
                    let power = std::iter::once((index, exponent));
                    Operand::Polynomial(MPoly::indexed_term(self.ring, &self.variables, self.ring.one(), power))
                }
            };
            self.push(operand, span).map_err(|error| error.at(span.range()))?;
        }
        self.factors = factors;
        Ok(())
    }

    /// Takes the last operand, if it is a number.
    pub(super) fn negative_factor(&mut self) -> Option<Factor> {
        let number = match &self.factors.last()?.0 {
            Factor::Word(value) => -Rational::from(*value),
            Factor::Number(n) => -n,
            Factor::Power(..) => return None,
        };
        self.factors.pop();
        Some(Factor::Number(number))
    }

    /// Takes the last two operands, if they are a variable and a word.
    pub(super) fn factor_power(&mut self) -> Option<Factor> {
        let [.., (Factor::Power(index, 1), _), (Factor::Word(exponent), _)] = self.factors[..] else { return None };
        self.factors.truncate(self.factors.len() - 2);
        Some(Factor::Power(index, exponent))
    }

    /// Takes the last operands, if they are powers of distinct variables after at most one number or element.
    pub(super) fn term(&mut self, count: usize) -> Result<Option<Operand<R, S::Value>>> {
        // An element, such as `(a + 1)`, is on the stack already.
        let element = match self.stack.last().filter(|_| self.factors.len() + 1 == count).map(|entry| &entry.operand) {
            Some(Operand::Polynomial(f)) => f.to_constant(),
            _ => None,
        };
        let stacked = usize::from(element.is_some());
        let Some(first) = self.factors.len().checked_sub(count - stacked).filter(|_| count > 1) else {
            return Ok(None);
        };
        let power = |(factor, _): &(Factor, Span)| if let Factor::Power(i, e) = *factor { Some((i, e)) } else { None };
        let factors = &self.factors[first..];
        let is_new = |k: usize| {
            power(&factors[k]).is_some_and(|(i, _)| factors[..k].iter().filter_map(power).all(|(other, _)| other != i))
        };
        if !(1 - stacked..factors.len()).all(is_new) {
            return Ok(None);
        }
        let coefficient = match (element, &factors[0]) {
            (Some(element), _) => element,
            (None, (Factor::Word(value), _)) => self.ring.element(*value),
            (None, (Factor::Number(n), span)) => self.element(n, *span)?,
            (None, (Factor::Power(..), _)) => self.ring.one(),
        };
        self.stack.truncate(self.stack.len() - stacked);
        let term = MPoly::indexed_term(self.ring, &self.variables, coefficient, factors.iter().filter_map(power));
        self.factors.truncate(first);
        Ok(Some(Operand::Polynomial(term)))
    }
}

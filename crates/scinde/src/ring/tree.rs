//! Formulas as trees, for printing and for programs that have formulas of their own.

use crate::{Integer, Rational};

/// A formula in at most one variable.
#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    /// An exact number.
    Number(Rational),
    /// A head and its operands. `x` is the variable, `t` the root that a `root_sum` runs over, and `I` and `pi` the
    /// constants; `decimal` has a number and its correct digits; `root_sum` has a polynomial in `t` and the summand;
    /// `root` has a polynomial in `x` and the place of a root; `power` has a rational exponent and its principal value.
    /// The others are `sum`, `product`, `sqrt`, `abs`, `log`, `atan`, `cos` and `sin`.
    Node(&'static str, Vec<Tree>),
}

impl Tree {
    /// The operands of a sum or a product, with those of its own kind opened.
    fn gathered(head: &'static str, operands: &mut dyn Iterator<Item = Self>, neutral: Rational) -> Self {
        let mut all = Vec::new();
        for operand in operands {
            match operand {
                Self::Number(n) if n.is_zero() && head == "product" => return Self::Number(n),
                Self::Number(n) if n == neutral => {}
                Self::Node(own, inner) if own == head => all.extend(inner),
                other => all.push(other),
            }
        }
        if all.len() > 1 { Self::Node(head, all) } else { all.pop().unwrap_or(Self::Number(neutral)) }
    }

    pub(crate) fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::gathered("sum", &mut terms.into_iter(), Rational::ZERO)
    }

    pub(crate) fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        Self::gathered("product", &mut factors.into_iter(), Rational::ONE)
    }

    pub(crate) fn call(head: &'static str, argument: Self) -> Self {
        Self::Node(head, vec![argument])
    }

    pub(crate) fn raised(self, exponent: Rational) -> Self {
        match (exponent.numerator().limbs(), exponent.denominator().limbs(), exponent.numerator().is_negative()) {
            _ if exponent.is_zero() => Self::Number(Rational::ONE),
            ([1], [1], false) => self,
            ([1], [2], false) => Self::call("sqrt", self),
            _ => Self::Node("power", vec![self, Self::Number(exponent)]),
        }
    }

    pub(crate) fn multiple_of_pi(factor: &Rational) -> Self {
        Self::product([Self::Number(factor.clone()), Self::Node("pi", Vec::new())])
    }

    /// From coefficients that rise.
    pub(crate) fn polynomial(variable: &'static str, coefficients: impl Iterator<Item = Self>) -> Self {
        let term = |(k, c): (usize, Self)| Self::product([c, Self::Node(variable, Vec::new()).raised(k.into())]);
        Self::sum(Vec::from_iter(coefficients.enumerate().map(term)).into_iter().rev())
    }

    /// The least integer that clears the fractions which stand outside every function and power.
    pub(crate) fn denominator(&self) -> Integer {
        match self {
            Self::Number(n) => n.denominator().clone(),
            Self::Node("sum", terms) => terms.iter().fold(Integer::ONE, |common, term| common.lcm(&term.denominator())),
            Self::Node("product", all) => all.iter().fold(Integer::ONE, |product, each| product * each.denominator()),
            Self::Node(..) => Integer::ONE,
        }
    }

    /// How many nodes it has.
    pub(crate) fn size(&self) -> usize {
        if let Self::Node(_, operands) = self { 1 + operands.iter().map(Self::size).sum::<usize>() } else { 1 }
    }
}

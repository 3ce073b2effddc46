//! Formulas as trees, for printing and for programs that have formulas of their own.

use crate::{Integer, Rational};

/// A formula.
#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    /// An exact number.
    Number(Rational),
    /// A rounded number, and its digits as they print.
    Decimal(Rational, String),
    /// A variable or a parameter of this name.
    Name(Box<str>),
    /// A head and its operands. `x` is the variable, `t` the root that a `root_sum` runs over, and `I` and `pi` the
    /// constants; `generator` is that of an extension field; `root_sum` has a polynomial in `t` and the summand;
    /// `root` has a polynomial's rising coefficients and the place of a root; `power` has a rational exponent and its principal value.
    /// The others are `sum`, `product`, `sqrt`, `abs`, `log`, `atan`, `cos` and `sin`.
    Node(&'static str, Vec<Tree>),
}

impl Tree {
    /// The operands of a sum or a product, with those of its own kind opened, and its numbers joined.
    fn gathered(head: &'static str, operands: &mut dyn Iterator<Item = Self>, neutral: Rational) -> Self {
        let mut all: Vec<Self> = Vec::new();
        for operand in operands {
            let opened = match operand {
                Self::Node(own, inner) if own == head => inner,
                other => vec![other],
            };
            for operand in opened {
                match (operand, all.iter_mut().find(|known| matches!(known, Self::Number(_)))) {
                    (Self::Number(n), _) if n.is_zero() && head == "product" => return Self::Number(n),
                    (Self::Number(n), Some(Self::Number(known))) => {
                        *known = if head == "sum" { &*known + n } else { &*known * n };
                    }
                    (operand, _) => all.push(operand),
                }
            }
        }
        all.retain(|operand| !matches!(operand, Self::Number(n) if *n == neutral));
        if all.len() > 1 { Self::Node(head, all) } else { all.pop().unwrap_or(Self::Number(neutral)) }
    }

    pub(crate) fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::gathered("sum", &mut terms.into_iter(), Rational::ZERO)
    }

    pub(crate) fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        Self::gathered("product", &mut factors.into_iter(), Rational::ONE)
    }

    /// An integer goes into each term of a sum, and a fraction stays outside.
    pub(crate) fn scaled(self, factor: &Rational) -> Self {
        match Self::product([Self::Number(factor.clone()), self]) {
            Self::Node("product", operands) => match &operands[..] {
                [Self::Number(n), Self::Node("sum", terms)] if n.is_integer() => {
                    Self::sum(terms.iter().map(|term| term.clone().scaled(n)))
                }
                _ => Self::Node("product", operands),
            },
            other => other,
        }
    }

    pub(crate) fn squared(self) -> Self {
        match self {
            Self::Number(n) => Self::Number(&n * &n),
            Self::Node("sqrt", mut operands) => operands.swap_remove(0),
            Self::Node("product", factors) => Self::product(factors.into_iter().map(Self::squared)),
            Self::Node("power", operands) => match <[_; 2]>::try_from(operands) {
                Ok([base, Self::Number(exponent)]) => base.raised(&exponent + &exponent),
                _ => unreachable!("a power has a base and a number"),
            },
            other => other.raised(2.into()),
        }
    }

    pub(crate) fn call(head: &'static str, argument: Self) -> Self {
        Self::Node(head, vec![argument])
    }

    pub(crate) fn raised(self, exponent: Rational) -> Self {
        match (exponent.numerator().limbs(), exponent.denominator().limbs(), exponent.numerator().is_negative()) {
            _ if exponent.is_zero() || self == Self::Number(Rational::ONE) => Self::Number(Rational::ONE),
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
            Self::Node(..) | Self::Decimal(..) | Self::Name(_) => Integer::ONE,
        }
    }

    /// For a cosine or a sine, the factor of pi in its argument.
    pub(crate) fn turn(&self) -> Option<Rational> {
        let Self::Node("cos" | "sin", argument) = self else { return None };
        let [Self::Node("product", factors)] = &argument[..] else { return None };
        if let [Self::Number(turn), Self::Node("pi", _)] = &factors[..] { Some(turn.clone()) } else { None }
    }

    /// A root of a polynomial, by its place.
    pub(crate) fn root(polynomial: &[Integer], rank: usize) -> Self {
        let numbers = polynomial.iter().cloned().map(Rational::from).chain([rank.into()]);
        Self::Node("root", numbers.map(Self::Number).collect())
    }

    /// The inverse of [`Tree::root`].
    pub(crate) fn listed_root(&self) -> Option<(Vec<Integer>, usize)> {
        let Self::Node("root", operands) = self else { return None };
        let integer = |operand: &Self| if let Self::Number(n) = operand { Some(n.numerator().clone()) } else { None };
        let mut numbers = operands.iter().map(integer).collect::<Option<Vec<_>>>()?;
        let rank = usize::try_from(&numbers.pop()?).ok()?;
        Some((numbers, rank))
    }

    /// Whether this name occurs.
    pub(crate) fn mentions(&self, name: &str) -> bool {
        match self {
            Self::Name(own) => **own == *name,
            Self::Node(_, operands) => operands.iter().any(|each| each.mentions(name)),
            Self::Number(_) | Self::Decimal(..) => false,
        }
    }

    /// How many nodes it has.
    pub(crate) fn size(&self) -> usize {
        if let Self::Node(_, operands) = self { 1 + operands.iter().map(Self::size).sum::<usize>() } else { 1 }
    }
}

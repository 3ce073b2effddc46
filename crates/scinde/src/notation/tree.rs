//! Antiderivatives and real or complex partial fractions as trees, for programs that have formulas of their own.

use crate::fraction::{Real, SplitTerm, Transcendental};
use crate::ring::Tree;
use crate::{Algebraic, Antiderivative, Poly, Rational, Rationals, SplitFractions};

fn node(head: &'static str, operands: impl IntoIterator<Item = Tree>) -> Tree {
    Tree::Node(head, operands.into_iter().collect())
}

fn power(base: Tree, exponent: i128) -> Tree {
    node("power", [base, Tree::Number(exponent.into())])
}

fn quotient(above: Tree, below: Tree, exponent: usize) -> Tree {
    node("product", [above, power(below, -(exponent as i128))])
}

/// The coefficients rise, and those that are 0 are absent.
fn polynomial(variable: &'static str, coefficients: impl Iterator<Item = Option<Tree>>) -> Tree {
    let term = |(c, exponent)| Some(node("product", [c?, power(node(variable, []), exponent)]));
    node("sum", coefficients.zip(0..).filter_map(term))
}

/// As [`rational`] in `x`, for a sparse polynomial in one variable.
fn sparse(f: &crate::MPoly<Rationals>) -> Tree {
    let term = |(index, c): (usize, &crate::Rational)| {
        node("product", [Tree::Number(c.clone()), power(node("x", []), f.exponents(index).map(i128::from).sum())])
    };
    node("sum", f.coefficients().iter().enumerate().rev().map(term))
}

fn rational(variable: &'static str, f: &Poly<Rationals>) -> Tree {
    polynomial(variable, f.coefficients().iter().map(|c| (!c.is_zero()).then(|| Tree::Number(c.clone()))))
}

fn numbers(f: &[Algebraic]) -> Tree {
    polynomial("x", f.iter().map(|c| (!c.is_zero()).then(|| c.to_tree())))
}

fn transcendental(term: &Transcendental, stride: usize) -> Tree {
    match term {
        Transcendental::Logarithm { coefficient, above, below, may_be_negative } => {
            let argument = quotient(numbers(above), numbers(below), 1);
            let argument = if *may_be_negative { node("abs", [argument]) } else { argument };
            node("product", [coefficient.to_tree(), node("log", [argument])])
        }
        Transcendental::Arctangent { coefficient, above, below } => {
            node("product", [coefficient.to_tree(), node("atan", [quotient(numbers(above), below.to_tree(), 1)])])
        }
        Transcendental::RootSum { numerator, factor } => {
            let minus_t = node("product", [Tree::Number((-1).into()), node("t", [])]);
            let logarithm = node("log", [node("sum", [power(node("x", []), stride as i128), minus_t])]);
            let residue = quotient(rational("t", numerator), rational("t", &factor.derivative()), 1);
            node("root_sum", [rational("t", factor), node("product", [residue, logarithm])])
        }
    }
}

impl Antiderivative {
    /// The formula, and the name of its variable.
    #[doc(hidden)]
    pub fn to_tree(&self) -> (Tree, &str) {
        let fractions = self.fractions.iter();
        let fractions = fractions.map(|f| quotient(rational("x", &f.numerator), rational("x", &f.factor), f.power));
        let others = self.terms.iter().map(|term| transcendental(term, self.stride));
        (node("sum", fractions.chain(others).chain([sparse(&self.polynomial)])), &self.variable)
    }
}

impl SplitFractions {
    /// The formula, and the name of its variable.
    #[doc(hidden)]
    pub fn to_tree(&self) -> (Tree, &str) {
        let real = |number: &Real| match number {
            _ if number.vanishes() => Tree::Number(Rational::ZERO),
            Real::Exact(value) => value.to_tree(),
            Real::Enclosed(value) => {
                let rounded = value.correct_digits(value.last_place(self.digits));
                Tree::Decimal(rounded.to_rational(), rounded.to_string())
            }
        };
        let complex = |[re, im]: &[Real; 2]| Some(node("sum", [real(re), node("product", [real(im), node("I", [])])]));
        let term = |SplitTerm { numerator, factor, power }: &SplitTerm| {
            let [above, below] = [numerator, factor].map(|f| polynomial("x", f.iter().map(complex)));
            quotient(above, below, *power)
        };
        (node("sum", self.terms.iter().map(term).chain([rational("x", self.polynomial())])), &self.variable)
    }
}

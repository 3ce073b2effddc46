//! The functions that make algebraic numbers in a text, for the library's reader and for the calculator.

use super::{Algebraic, ratio};
use crate::ring::Tree;
use crate::{Context, Error, MPoly, NumberField, Rational, Result, refuse};

/// Their names.
pub const RADICAL_FUNCTIONS: [&str; 6] = ["sqrt", "cbrt", "root", "cos", "sin", "exp"];

fn constant(name: &str, f: &MPoly<NumberField>) -> Result<Algebraic> {
    match f.to_constant() {
        Some(c) => Algebraic::new(f.ring(), &c),
        None => refuse!("{name} takes a number; with a variable in it, this is not a polynomial"),
    }
}

/// The factor of pi in an argument.
fn multiple_of_pi(f: &MPoly<NumberField>) -> Result<Option<Algebraic>> {
    match (f.coefficients(), &f.occurring_variables()[..]) {
        ([], _) => Ok(Some(Algebraic::ZERO)),
        ([c], ["pi" | "π" | "Pi"]) if f.total_degree() == Some(1) => Algebraic::new(f.ring(), c).map(Some),
        _ => Ok(None),
    }
}

/// The value of one of the [`RADICAL_FUNCTIONS`]. In its arguments pi is a variable.
pub fn apply_function(name: &str, arguments: &[MPoly<NumberField>], cx: &Context) -> Result<Algebraic> {
    let inexact = |example: &str| Error::domain(format!("{name} is exact, so it takes {example}"));
    match (name, arguments) {
        ("sqrt", [f]) => constant(name, f)?.sqrt(cx),
        ("cbrt", [f]) => constant(name, f)?.pow(&ratio(1, 3), cx),
        ("cos" | "sin", [f]) => {
            let turn = multiple_of_pi(f)?.and_then(|turn| turn.to_rational());
            let turn = turn.ok_or_else(|| inexact("a rational multiple of pi, such as 2*pi/7"))?;
            if name == "cos" { Algebraic::cos_pi(&turn, cx) } else { Algebraic::sin_pi(&turn, cx) }
        }
        ("exp", [f]) => {
            let turn = multiple_of_pi(f)?.map(|factor| factor.div(&Algebraic::imaginary_unit(), cx)).transpose()?;
            let turn = turn.and_then(|turn| turn.to_rational());
            Algebraic::from(-1).pow(&turn.ok_or_else(|| inexact("a rational multiple of pi*I, such as 2*pi*I/7"))?, cx)
        }
        ("root", [f, rank]) => {
            let rank = rank.to_constant().and_then(|c| c.to_rational()).filter(Rational::is_integer);
            let Some(rank) = rank.and_then(|rank| usize::try_from(rank.numerator()).ok()) else {
                refuse!("in root(f, k), `k` must be the place of a root, counted from 0");
            };
            if f.occurring_variables().len() != 1 {
                refuse!("in root(f, k), `f` must be a polynomial in one variable; a k-th root of r is r^(1/k)");
            }
            Algebraic::root_over(&f.to_poly(cx)?, rank, cx)
        }
        _ => refuse!("{name} takes {}", if name == "root" { "2 arguments" } else { "1 argument" }),
    }
}

impl Algebraic {
    /// The value of a constant formula without logarithms, arctangents or a lone pi.
    #[doc(hidden)]
    pub fn from_tree(tree: &Tree, cx: &Context) -> Result<Self> {
        let (head, operands) = match tree {
            Tree::Number(n) | Tree::Decimal(n, _) => return Ok(n.clone().into()),
            Tree::Name(name) => return Err(crate::Error::domain(format!("{name} is not a number"))),
            Tree::Node(head, operands) => (*head, &operands[..]),
        };
        if let Some(turn) = tree.turn() {
            return if head == "cos" { Self::cos_pi(&turn, cx) } else { Self::sin_pi(&turn, cx) };
        } else if let Some((f, rank)) = tree.listed_root() {
            return Self::root(&crate::Poly::from_integers(crate::Rationals, f), rank, cx);
        }
        let mut values = operands.iter().map(|operand| Self::from_tree(operand, cx));
        match (head, operands) {
            ("sum", _) => values.try_fold(Self::ZERO, |sum, term| sum.add(&term?, cx)),
            ("product", _) => values.try_fold(Self::from(1), |product, factor| product.mul(&factor?, cx)),
            ("I", _) => Ok(Self::imaginary_unit()),
            ("sqrt", [base]) => Self::from_tree(base, cx)?.sqrt(cx),
            ("power", [base, Tree::Number(exponent)]) => Self::from_tree(base, cx)?.pow(exponent, cx),
            _ => refuse!("the formula has `{head}`, so it is not known to be algebraic"),
        }
    }
}

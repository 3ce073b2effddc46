//! Numbers on their way to a closed form. They are computed while their field is small, and are formulas beyond that,
//! since Cardano's two cube roots read better than the coordinates of their sum.

use std::cmp::Ordering;

use super::cosines::{acute, is_constructed};
use super::{Algebraic, enclosure_of_tree, ratio, until_precise};
use crate::interval::{Dyadic, Rectangle};
use crate::ring::Tree;
use crate::{Context, Rational, Result, legibility};

/// No radicand lies on the negative axis, so a formula's conjugate is that with `-I` for `I`.
#[derive(Clone)]
pub(super) enum Exact {
    Number(Algebraic),
    Formula(Tree),
}

impl From<Algebraic> for Exact {
    fn from(number: Algebraic) -> Self {
        Self::Number(number)
    }
}

impl Exact {
    pub(super) fn rational(number: impl Into<Rational>) -> Self {
        Self::Number(number.into().into())
    }

    pub(super) fn tree(&self) -> Tree {
        match self {
            Self::Number(number) => number.to_tree(),
            Self::Formula(tree) => tree.clone(),
        }
    }

    /// A formula is never taken for 0.
    pub(super) fn is_zero(&self) -> bool {
        matches!(self, Self::Number(number) if number.is_zero())
    }

    /// The two as numbers, if a small field holds both.
    fn numbers<'a>(&'a self, other: &'a Self) -> Option<[&'a Algebraic; 2]> {
        let (Self::Number(a), Self::Number(b)) = (self, other) else { return None };
        let is_small = a.field.degree() * b.field.degree() <= legibility::COMPUTED_DEGREE;
        (is_small || a.field.is_below(&b.field) || b.field.is_below(&a.field)).then_some([a, b])
    }

    pub(super) fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        match self.numbers(other) {
            Some([a, b]) if a.field.is_below(&b.field) || b.field.is_below(&a.field) => Ok(a.plus(b).into()),
            Some([a, b]) => a.add(b, cx).map(Self::from),
            None => Ok(Self::Formula(Tree::sum([self.tree(), other.tree()]))),
        }
    }

    pub(super) fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.add(&other.neg(), cx)
    }

    pub(super) fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        match self.numbers(other) {
            Some([a, b]) if a.field.is_below(&b.field) || b.field.is_below(&a.field) => Ok(a.times(b).into()),
            Some([a, b]) => a.mul(b, cx).map(Self::from),
            None if self.is_zero() || other.is_zero() => Ok(Self::rational(0)),
            None => Ok(Self::Formula(Tree::product([self.tree(), other.tree()]))),
        }
    }

    pub(super) fn square(&self) -> Self {
        match self {
            Self::Number(number) => number.times(number).into(),
            Self::Formula(tree) => Self::Formula(tree.clone().squared()),
        }
    }

    /// The reciprocal of a number other than 0.
    pub(super) fn inverse(&self, cx: &Context) -> Result<Self> {
        match self {
            Self::Number(number) => number.inverse(cx).map(Self::from),
            Self::Formula(tree) => Ok(Self::Formula(tree.clone().raised(-Rational::ONE))),
        }
    }

    pub(super) fn neg(&self) -> Self {
        self.scaled(-1, 1)
    }

    pub(super) fn scaled(&self, above: i64, below: usize) -> Self {
        match self {
            Self::Number(number) => number.scaled(&ratio(above, below)).into(),
            Self::Formula(tree) => Self::Formula(tree.clone().scaled(&ratio(above, below))),
        }
    }

    pub(super) fn times_i(&self) -> Self {
        if self.is_zero() {
            self.clone()
        } else {
            Self::Formula(Tree::product([self.tree(), Tree::Node("I", Vec::new())]))
        }
    }

    pub(super) fn conjugate(&self, cx: &Context) -> Result<Self> {
        fn conjugate(tree: &Tree, cx: &Context) -> Result<Tree> {
            match tree {
                Tree::Node("I", _) => Ok(tree.clone().scaled(&-Rational::ONE)),
                Tree::Node("root", _) => Ok(Algebraic::from_tree(tree, cx)?.conjugate(cx)?.to_tree()),
                // An element's formula may have a root of -1.
                Tree::Node("power", operands) if operands[0] == Tree::Number(-Rational::ONE) => {
                    Ok(tree.clone().raised(-Rational::ONE))
                }
                Tree::Node(head, operands) => {
                    let operands = operands.iter().map(|operand| conjugate(operand, cx)).collect::<Result<_>>()?;
                    Ok(if *head == "product" { Tree::product(operands) } else { Tree::Node(head, operands) })
                }
                Tree::Number(_) | Tree::Decimal(..) | Tree::Name(_) => Ok(tree.clone()),
            }
        }
        match self {
            Self::Number(number) => number.conjugate(cx).map(Self::from),
            Self::Formula(tree) => conjugate(tree, cx).map(Self::Formula),
        }
    }

    /// A box that passes a test, which a small enough one must.
    pub(super) fn enclosure(&self, cx: &Context, passes: fn(&Rectangle) -> bool) -> Result<Rectangle> {
        let tree = self.tree();
        until_precise(0, cx, |precision| Ok(enclosure_of_tree(&tree, precision, cx)?.filter(passes)))
    }

    /// The sign of a real number other than 0.
    pub(super) fn sign(&self, cx: &Context) -> Result<Ordering> {
        Ok(self.enclosure(cx, |value| !value.re.contains_zero())?.re.low.cmp(&Dyadic::ZERO))
    }

    /// The principal root of a number off the negative axis.
    pub(super) fn principal_root(&self, index: usize, cx: &Context) -> Result<Self> {
        match self {
            Self::Number(number) if index * number.field.degree() <= legibility::COMPUTED_DEGREE => {
                let root = number.principal_root(index, cx)?;
                // Powers of a nested root of a higher index would hide the shape of the formula.
                let is_plain = index == 2 || root.field.nested_roots() <= number.field.nested_roots();
                Ok(if is_plain { root.into() } else { Self::Formula(self.tree().raised(ratio(1, index))) })
            }
            _ => Ok(Self::Formula(self.tree().raised(ratio(1, index)))),
        }
    }

    /// The real root, of an odd index, of a real number other than 0.
    pub(super) fn real_root(&self, index: usize, cx: &Context) -> Result<Self> {
        if self.sign(cx)?.is_gt() {
            self.principal_root(index, cx)
        } else {
            Ok(self.neg().principal_root(index, cx)?.neg())
        }
    }

    /// Some root of a number other than 0.
    pub(super) fn some_root(&self, index: usize, cx: &Context) -> Result<Self> {
        let value = self.enclosure(cx, |value| !value.contains_zero())?;
        if value.re.low.is_positive() || !value.im.contains_zero() {
            return self.principal_root(index, cx);
        }
        let root = self.neg().principal_root(index, cx)?;
        if index % 2 == 1 { Ok(root.neg()) } else { root.turned(&ratio(1, index), cx) }
    }

    /// The cosine and the sine of `pi turn`.
    pub(super) fn cosine_and_sine(turn: &Rational, cx: &Context) -> Result<[Self; 2]> {
        if is_constructed(turn) {
            return Ok([Algebraic::cos_pi(turn, cx)?.into(), Algebraic::sin_pi(turn, cx)?.into()]);
        }
        let (angle, is_left) = acute(turn);
        let (_, is_below) = acute(&(ratio(1, 2) - turn));
        let call = |head, is_negative| {
            Self::Formula(Tree::call(head, Tree::multiple_of_pi(&angle))).scaled(if is_negative { -1 } else { 1 }, 1)
        };
        Ok([call("cos", is_left), call("sin", is_below)])
    }

    /// The product by `exp(i pi turn)`.
    pub(super) fn turned(&self, turn: &Rational, cx: &Context) -> Result<Self> {
        let [cosine, sine] = Self::cosine_and_sine(turn, cx)?;
        self.mul(&cosine.add(&sine.times_i(), cx)?, cx)
    }
}

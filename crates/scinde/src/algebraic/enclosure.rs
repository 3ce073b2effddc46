//! Boxes around algebraic numbers, and what they decide.
//!
//! The generators are enclosed from the bottom of the tower up, and an element by Horner's rule. The precision doubles
//! until the box answers the question, which it must, since 0 is known from the coordinates.

use std::cmp::Ordering;

use super::Algebraic;
use crate::interval::{Dyadic, Interval, Rectangle};
use crate::number_field::{Element, Symbol, surd_radicand};
use crate::ring::Tree;
use crate::{Context, Error, Integer, Integers, NumberField, Poly, Rational, Result, Root};

/// The digits at which `root(f, k)` counts the roots, which is the default of the command `roots`.
pub(super) const LISTING_DIGITS: usize = 15;

/// Doubles the precision until there is an answer.
pub(crate) fn until_precise<T>(
    least: usize,
    cx: &Context,
    mut attempt: impl FnMut(usize) -> Result<Option<T>>,
) -> Result<T> {
    let mut precision = least + 48;
    loop {
        cx.limits().check_coefficient_bits(precision as u128)?;
        cx.check()?;
        if let Some(answer) = attempt(precision)? {
            return Ok(answer);
        }
        precision *= 2;
    }
}

pub(super) fn enclosure_of_root(root: &Root, precision: usize, cx: &Context) -> Result<Rectangle> {
    let mut finer = root.clone();
    finer.refine(precision * 3 / 10, cx).map(|()| finer.enclosure().clone())
}

fn listed_root(f: Vec<Integer>, rank: usize, precision: usize, cx: &Context) -> Result<Rectangle> {
    let roots = Poly::from_elements(Integers, f).complex_roots(LISTING_DIGITS, &cx.quiet())?;
    enclosure_of_root(roots.get(rank).ok_or_else(|| Error::domain("there is no such root"))?, precision, cx)
}

/// Which of the roots of a polynomial a number is, given that it is one. Their boxes are closed and disjoint.
pub(super) fn place_of(roots: &[Root], cx: &Context, enclose: &dyn Fn(usize) -> Result<Rectangle>) -> Result<usize> {
    until_precise(0, cx, |precision| {
        let own = enclose(precision)?;
        let mut meeting = (0..roots.len()).filter(|&k| roots[k].enclosure().meets(&own));
        Ok(meeting.next().filter(|_| meeting.next().is_none()))
    })
}

/// An embedded tower at some precision.
pub(super) struct Embedding<'a> {
    field: &'a NumberField,
    /// The scaled generators, from the lowest.
    generators: Vec<Rectangle>,
    precision: usize,
}

impl<'a> Embedding<'a> {
    /// None asks for more precision.
    pub(super) fn new(field: &'a NumberField, precision: usize, cx: &Context) -> Result<Option<Self>> {
        let Some(top) = field.top() else { return Ok(Some(Self { field, generators: Vec::new(), precision })) };
        let Some(mut below) = Self::new(&top.below, precision, cx)? else { return Ok(None) };
        let Some(value) = below.symbol(&top.symbol, cx)? else { return Ok(None) };
        below.generators.push(value.mul(&Interval::from(Dyadic::new(top.scale.clone(), 0)).into(), precision));
        Ok(Some(Self { field, ..below }))
    }

    /// The number that a symbol over this field names.
    pub(super) fn symbol(&self, symbol: &Symbol, cx: &Context) -> Result<Option<Rectangle>> {
        let precision = self.precision;
        match symbol {
            Symbol::Name => Err(super::towers::no_embedding()),
            Symbol::Surd { is_negative, powers, index } => {
                Rectangle::from_rational(&surd_radicand(*is_negative, powers).into(), precision)
                    .root(*index, precision, cx)
            }
            Symbol::Radical { radicand, index } => self.value(radicand).root(*index, precision, cx),
            Symbol::Cosine(turn) => Ok(Some(Rectangle::turned(turn, precision, cx)?.re.into())),
            Symbol::Sine(turn) => Ok(Some(Rectangle::turned(turn, precision, cx)?.im.into())),
            Symbol::Root { polynomial, rank } => listed_root(polynomial.clone(), *rank, precision, cx).map(Some),
            Symbol::Within(inclusion) => {
                Ok(Embedding::new(&inclusion.ambient, precision, cx)?
                    .map(|ambient| ambient.value(&inclusion.generator)))
            }
        }
    }

    pub(super) fn value(&self, a: &Element) -> Rectangle {
        let scale = Rational::in_lowest_terms(Integer::ONE, a.denominator().clone());
        let numerator = self.horner(self.field, &self.generators, a.numerators());
        numerator.mul(&Rectangle::from_rational(&scale, self.precision), self.precision)
    }

    fn horner(&self, field: &NumberField, generators: &[Rectangle], numerators: &[Integer]) -> Rectangle {
        match (field.top(), generators) {
            (Some(top), [lower @ .., theta]) if !numerators.iter().skip(1).all(Integer::is_zero) => {
                let blocks = numerators.chunks(top.below.degree()).map(|block| self.horner(&top.below, lower, block));
                self.polynomial(&Vec::from_iter(blocks), theta)
            }
            _ => Interval::from(Dyadic::new(numerators.first().cloned().unwrap_or_default(), 0)).into(),
        }
    }

    pub(super) fn values(&self, f: &[Element]) -> Vec<Rectangle> {
        f.iter().map(|c| self.value(c)).collect()
    }

    /// The value of a polynomial at a point.
    pub(super) fn polynomial(&self, f: &[Rectangle], point: &Rectangle) -> Rectangle {
        f.iter().rev().fold(Rectangle::default(), |sum, c| sum.mul(point, self.precision).add(c, self.precision))
    }
}

/// Encloses a constant formula, or asks for more precision. A logarithm or an arctangent has a real argument.
pub(crate) fn enclosure_of_tree(tree: &Tree, precision: usize, cx: &Context) -> Result<Option<Rectangle>> {
    let (head, operands) = match tree {
        Tree::Number(n) | Tree::Decimal(n, _) => return Ok(Some(Rectangle::from_rational(n, precision))),
        Tree::Name(name) => return Err(crate::Error::domain(format!("{name} is not a number"))),
        Tree::Node(head, operands) => (*head, &operands[..]),
    };
    if let Some(turn) = tree.turn() {
        let Rectangle { re, im } = Rectangle::turned(&turn, precision, cx)?;
        return Ok(Some(if head == "cos" { re } else { im }.into()));
    } else if let Some((f, rank)) = tree.listed_root() {
        return listed_root(f, rank, precision, cx).map(Some);
    }
    let values = operands.iter().map(|operand| enclosure_of_tree(operand, precision, cx));
    let Some(values) = values.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
    let one = Rectangle::from(Interval::from(Dyadic::ONE));
    Ok(match (head, operands) {
        ("sum", _) => Some(values.iter().fold(Rectangle::default(), |sum, z| sum.add(z, precision))),
        ("product", _) => Some(values.iter().fold(one, |product, z| product.mul(z, precision))),
        ("I", _) => Some(Rectangle { re: Interval::default(), im: one.re }),
        ("pi", _) => Some(Interval::pi(precision, cx)?.into()),
        ("sqrt", [_]) => values[0].root(2, precision, cx)?,
        ("log", [_]) => values[0].re.logarithm(precision, cx)?.map(Rectangle::from),
        ("atan", [_]) => Some(values[0].re.arctangent(precision, cx)?.into()),
        ("power", [_, Tree::Number(exponent)]) => {
            let root = match usize::try_from(exponent.denominator())? {
                1 => Some(values[0].clone()),
                index => values[0].root(index, precision, cx)?,
            };
            let count = usize::try_from(&exponent.numerator().abs())?;
            let power = root.map(|root| root.pow(count, precision));
            if exponent.numerator().is_negative() { power.and_then(|power| one.div(&power, precision)) } else { power }
        }
        _ => unreachable!("the formula is a constant"),
    })
}

impl Algebraic {
    /// A box whose sides are at most `2^-bits` of the modulus.
    pub(crate) fn enclosure(&self, bits: usize, cx: &Context) -> Result<Rectangle> {
        until_precise(bits, cx, |precision| {
            let value = Embedding::new(&self.field, precision, cx)?.map(|embedding| embedding.value(&self.element));
            Ok(value.filter(|value| value.width().scaled(bits as i64) <= value.least_part()))
        })
    }

    /// The sign of a number that is known to be real.
    pub(crate) fn sign(&self, cx: &Context) -> Result<Ordering> {
        match self.to_rational() {
            Some(number) => Ok(number.cmp(&Rational::ZERO)),
            None => Ok(self.enclosure(2, cx)?.re.low.cmp(&Dyadic::ZERO)),
        }
    }

    /// Whether it is real. Either answer is proven.
    pub fn is_real(&self, cx: &Context) -> Result<bool> {
        let value = self.enclosure(32, cx)?;
        Ok(value.is_real() || value.im.contains_zero() && self.to_root(1, cx)?.is_real())
    }

    /// The number as a root of its minimal polynomial, in a box with this many proven digits.
    pub fn to_root(&self, digits: usize, cx: &Context) -> Result<Root> {
        let cx = &cx.quiet();
        let f = self.minimal_polynomial(cx)?;
        let mut roots = if self.enclosure(2, cx)?.is_real() { f.real_roots(1, cx)? } else { f.complex_roots(1, cx)? };
        let mut root = roots.swap_remove(place_of(&roots, cx, &|bits| self.enclosure(bits, cx))?);
        root.refine(digits, cx).map(|()| root)
    }
}

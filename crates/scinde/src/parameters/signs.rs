//! Signs and square roots of elements, for real values of the parameters.

use std::cmp::Ordering;

use super::arithmetic::Factored;
use super::sparse::{PI, Sparse};
use super::{Conditions, Element, FunctionField};
use crate::algebraic::until_precise;
use crate::integer::power;
use crate::interval::Interval;
use crate::ring::Tree;
use crate::{Context, Integer, Rational, Result, Ring, effort};

/// `outside sqrt(inside)`, where the second is a polynomial with no repeated factor.
pub(super) struct Surd {
    pub(super) outside: Element,
    pub(super) inside: Element,
}

/// The sign that all the coefficients have, if they are real.
fn common_sign(f: &Sparse, cx: &Context) -> Result<Option<Ordering>> {
    let mut common = None;
    for c in f.numbers()? {
        if !c.is_real(cx)? || *common.get_or_insert(c.sign(cx)?) != c.sign(cx)? {
            return Ok(None);
        }
    }
    Ok(common)
}

/// The sign wherever it is not 0, if it is a number or a sum of squares.
fn evident_sign(f: &Sparse, cx: &Context) -> Result<Option<Ordering>> {
    if f.occurring_variables() != [PI] {
        let is_square = |term| f.powers(term).iter().all(|&(name, k)| k % 2 == 0 || name == PI);
        return if (0..f.len()).all(is_square) { common_sign(f, cx) } else { Ok(None) };
    }
    // Pi is transcendental, so this ends.
    let numbers = f.numbers()?;
    let sign = until_precise(0, cx, |precision| {
        let pi = Interval::pi(precision, cx)?;
        let mut sum = Interval::default();
        for (term, c) in numbers.iter().enumerate() {
            let mut value = c.enclosure(precision, cx)?.re;
            for (_, k) in f.powers(term) {
                cx.limits().check_coefficient_bits(k.into())?;
                value =
                    value.mul(&power(&pi, &k.into(), |a: &Interval, b: &Interval| Ok(a.mul(b, precision)))?, precision);
            }
            sum = sum.add(&value, precision);
        }
        Ok((!sum.contains_zero()).then(|| sum.low.cmp(&Default::default())))
    });
    sign.map(Some)
}

/// A divisor whose square divides a positive integer. Large primes are found only if they leave a square.
fn square_part(n: &Integer, cx: &Context) -> Result<Integer> {
    let mut rest = n.clone();
    let mut root = Integer::ONE;
    for d in (2..effort::SQUARE_TRIAL).map(Integer::from) {
        let square = &d * &d;
        while rest.modulo(&square).is_zero() {
            cx.check()?;
            rest = rest.exact_quotient(&square);
            root *= &d;
        }
    }
    if rest.is_one() {
        return Ok(root);
    }
    let (base, exponent) = rest.perfect_power(cx)?;
    Ok(root * base.raised(exponent / 2))
}

impl FunctionField {
    /// The sign wherever the element is defined and not 0, if that is evident.
    pub(super) fn sign(&self, a: &Element) -> Result<Option<Ordering>> {
        if self.is_zero(a) {
            return Ok(Some(Ordering::Equal));
        }
        let cx = self.cx();
        if a.0.denominator.is_empty()
            && let Some(sign) = evident_sign(&a.0.numerator, cx)?
        {
            return Ok(Some(sign));
        }
        let Factored { unit, powers, .. } = self.factored(a, cx)?;
        let mut is_negative = false;
        for f in powers.iter().filter(|(_, k)| k % 2 != 0).map(|(prime, _)| &**prime).chain([&unit]) {
            let Some(sign) = evident_sign(f, cx)? else { return Ok(None) };
            is_negative ^= sign.is_lt();
        }
        Ok(Some(if is_negative { Ordering::Less } else { Ordering::Greater }))
    }

    /// For an element other than 0, in characteristic 0.
    pub(super) fn square_root(&self, a: &Element) -> Result<Surd> {
        let Factored { unit, scale, powers } = self.factored(a, self.cx())?;
        let part =
            |exponent: fn(i64) -> i64| Vec::from_iter(powers.iter().map(|(prime, k)| (prime.clone(), exponent(*k))));
        let inside = self.assembled(self.expanded(unit, &part(|k| k.rem_euclid(2)))?, scale, Vec::new())?;
        let content = inside.0.numerator.content();
        let below = content.denominator() * &inside.0.scale;
        let root = self.number(&Rational::new(square_part(&(content.numerator() * &below), self.cx())?, below)?);
        let halves = Factored { unit: self.unit().clone(), scale: Integer::ONE, powers: part(|k| k.div_euclid(2)) };
        Ok(Surd {
            outside: self.times_factored(&root, &halves)?,
            inside: self.ratio(&inside, &self.mul(&root, &root))?,
        })
    }

    /// The principal square root of a polynomial.
    pub(super) fn radical(&self, inside: &Element) -> Result<Tree> {
        if inside.0.numerator.is_constant() && inside.0.scale.is_one() && inside.0.denominator.is_empty() {
            return Ok(inside.0.numerator.numbers()?[0].sqrt(self.cx())?.to_tree());
        }
        let mut radicand = inside.to_tree();
        // People write `b^2 - 4 a c`.
        if let Tree::Node("sum", terms) = &mut radicand {
            let is_negative = |term: &Tree| matches!(term, Tree::Number(n) if n.numerator().is_negative());
            let is_added = |term: &Tree| match term {
                Tree::Node("product", factors) => !factors.iter().any(is_negative),
                _ => !is_negative(term),
            };
            let first = terms.iter().position(is_added).unwrap_or(0);
            terms[..=first].rotate_right(1);
        }
        Ok(Tree::call("sqrt", radicand))
    }

    /// One of the square roots, with the imaginary unit if the polynomial is evidently negative.
    pub(super) fn complex_radical(&self, inside: &Element) -> Result<Tree> {
        if inside.0.numerator.is_constant() || self.sign(inside)? != Some(Ordering::Less) {
            return self.radical(inside);
        }
        Ok(Tree::product([self.radical(&self.neg(inside))?, Tree::Node("I", Vec::new())]))
    }

    /// `4 a c - b^2`.
    pub(super) fn negated_discriminant(&self, [a, b, c]: [&Element; 3]) -> Element {
        self.sub(&self.mul(&self.element(4), &self.mul(a, c)), &self.mul(b, b))
    }
}

impl Conditions {
    /// Whether an element other than 0 is positive. If that is not evident it is made a condition: that it is negative if
    /// all its terms are, and otherwise that it is positive.
    pub(super) fn is_positive(&mut self, a: &Element) -> Result<bool> {
        let field = self.field.clone();
        self.keep_nonzero(a)?;
        if let Some(sign) = field.sign(a)? {
            return Ok(sign.is_gt());
        }
        let inside = field.square_root(a)?.inside;
        let inside = field.ratio(&inside, &field.number(&inside.0.numerator.content()))?;
        let opposite = field.neg(&inside);
        let is_positive = self.positive.contains(&inside)
            || !self.positive.contains(&opposite)
                && common_sign(&inside.0.numerator, field.cx())? != Some(Ordering::Less);
        let assumed = if is_positive { inside } else { opposite };
        if !self.positive.contains(&assumed) {
            self.positive.push(assumed);
        }
        Ok(is_positive)
    }

    /// As [`Conditions::keep_nonzero`], but without the factors that have no real zero.
    pub(super) fn keep_sign(&mut self, a: &Element) -> Result<()> {
        let field = self.field.clone();
        if field.is_zero(a) {
            return Ok(());
        }
        for (prime, _) in field.factored(a, field.cx())?.powers {
            let has_constant = (0..prime.len()).any(|term| prime.powers(term).iter().all(|&(name, _)| name == PI));
            if !has_constant || evident_sign(&prime, field.cx())?.is_none() {
                self.include(&prime);
            }
        }
        Ok(())
    }
}

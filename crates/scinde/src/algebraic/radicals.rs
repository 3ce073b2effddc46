//! Principal roots of numbers, with powers taken out and square roots denested.
//!
//! The root of `u + v sqrt(r)` is denested when its norm is a square, or is `-r` times one. By a theorem of Borodin,
//! Fagin, Hopcroft and Tompa, no other square root of a real quadratic number can be.

use super::towers::Quadratic;
use super::{Algebraic, ratio};
use crate::number_field::{Element, Symbol, surd_radicand};
use crate::poly::families::{cyclotomic, totient};
use crate::primes::primes_in;
use crate::{Context, Integer, NumberField, Poly, Rational, Rationals, Result, Ring, effort};

/// A positive integer as powers of small primes and of a cofactor that is no perfect power.
fn powers_in(n: &Integer, cx: &Context) -> Result<Vec<(Integer, usize)>> {
    let mut rest = n.clone();
    let mut powers = Vec::new();
    let bound = usize::try_from(n).map_or(usize::MAX, |n| n.isqrt() + 2).min(effort::SQUARE_FACTORS);
    for prime in primes_in(2..bound as u64).map(Integer::from) {
        let count;
        (rest, count) = rest.without_factor(&prime, cx)?;
        powers.extend((count > 0).then_some((prime, count)));
    }
    if !rest.is_one() {
        powers.push(rest.perfect_power(cx)?);
    }
    Ok(powers)
}

/// A magnitude as `outside^index` times powers whose exponents are below the index.
struct Extracted {
    outside: Rational,
    inside: Vec<(Integer, usize)>,
}

fn extracted(value: &Rational, index: usize, cx: &Context) -> Result<Extracted> {
    let mut outside = Rational::ONE;
    let mut inside = Vec::new();
    for (base, count) in powers_in(&value.numerator().abs(), cx)? {
        outside = outside * Rational::from(base.raised(count / index));
        inside.push((base, count % index));
    }
    for (base, count) in powers_in(value.denominator(), cx)? {
        outside = outside * Rational::in_lowest_terms(Integer::ONE, base.raised(count.div_ceil(index)));
        inside.push((base, (index - count % index) % index));
    }
    inside.retain(|(_, count)| *count > 0);
    Ok(Extracted { outside, inside })
}

/// `(c, d)` with `value = c^2 d` and `c > 0`, for a value other than 0. The integer `d` has no small square factor, and
/// is 1 if the value is a square.
pub(crate) fn square_part(value: &Rational, cx: &Context) -> Result<(Rational, Integer)> {
    let Extracted { outside, inside } = extracted(value, 2, cx)?;
    Ok((outside, surd_radicand(value.numerator().is_negative(), &inside)))
}

/// The bases of a positive surd, each with its exponent.
pub(super) fn exponents(powers: &[(Integer, usize)], index: usize) -> Vec<(Integer, Rational)> {
    powers.iter().map(|(base, count)| (base.clone(), Rational::reduced((*count).into(), &index.into()))).collect()
}

/// `x^index - radicand`.
fn binomial(radicand: &Element, index: usize) -> Vec<Element> {
    let mut f = vec![Element::ZERO; index + 1];
    f[0] = radicand.negated();
    f[index] = Rational::ONE.into();
    f
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl NumberField {
    /// Adjoins the principal root of an element other than 0, which is negative only if it is rational and the index is 2.
    pub(super) fn with_root(&self, a: &Element, index: usize, cx: &Context) -> Result<Algebraic> {
        let Some(number) = a.to_rational() else {
            cx.limits().check_field_degree(index as u128)?;
            let scale = extracted(&Poly::new(Rationals, self.coordinates(a)).content(), index, cx)?.outside;
            let radicand = a.scaled(&scale.raised(index).inverse()?);
            return Ok(self
                .adjoin(&binomial(&radicand, index), Symbol::Radical { radicand, index }, cx)?
                .scaled(&scale));
        };
        let is_negative = number.numerator().is_negative();
        let Extracted { outside, inside: mut powers } = extracted(&number, index, cx)?;
        let common = if is_negative { 1 } else { powers.iter().fold(index, |common, &(_, count)| gcd(common, count)) };
        let index = index / common;
        if index == 1 {
            return Ok(Algebraic { field: self.clone(), element: outside.into() });
        }
        powers.iter_mut().for_each(|(_, count)| *count /= common);
        cx.limits().check_field_degree(index as u128)?;
        cx.limits().check_coefficient_bits(powers.iter().map(|(base, count)| (base.bits() * count) as u128).sum())?;
        // By Capelli's theorem this is irreducible over Q.
        let f = binomial(&self.element(surd_radicand(is_negative, &powers)), index);
        Ok(self.adjoin_irreducible(&f, Symbol::Surd { is_negative, powers, index }, cx)?.scaled(&outside))
    }

    /// A product of rational powers of integers, if it is a rational number times powers of the tower's positive surds.
    /// Finding that takes no factoring, and at most as many trials as the degree.
    pub(super) fn product_of_surds(&self, wanted: &[(Integer, Rational)], cx: &Context) -> Result<Option<Element>> {
        let Some(top) = self.top() else {
            if !wanted.iter().all(|(_, exponent)| exponent.is_integer()) {
                return Ok(None);
            }
            let mut product = Rational::ONE;
            for (base, exponent) in wanted {
                let power = Rational::from(base.pow(&exponent.numerator().abs(), cx)?);
                product = product * if exponent.numerator().is_negative() { power.inverse()? } else { power };
            }
            return Ok(Some(product.into()));
        };
        let Symbol::Surd { is_negative: false, powers, index } = &top.symbol else {
            return top.below.product_of_surds(wanted, cx);
        };
        let mut rest = wanted.to_vec();
        for count in 0..top.step() {
            cx.check()?;
            if let Some(cofactor) = top.below.product_of_surds(&rest, cx)? {
                return Ok(Some((0..count).fold(cofactor, |product, _| self.mul(&product, &self.last_generator()))));
            }
            for (base, exponent) in exponents(powers, *index) {
                match rest.iter_mut().find(|(known, _)| *known == base) {
                    Some((_, left)) => *left = &*left - exponent,
                    None => rest.push((base, -exponent)),
                }
            }
        }
        Ok(None)
    }

    /// As [`NumberField::adjoin`], for a polynomial that is irreducible over Q.
    pub(super) fn adjoin_irreducible(&self, monic: &[Element], symbol: Symbol, cx: &Context) -> Result<Algebraic> {
        match self.top() {
            None => self.extended(monic, symbol, cx).map(Algebraic::generator_of),
            Some(_) => self.adjoin(monic, symbol, cx),
        }
    }

    pub(crate) fn nested_roots(&self) -> usize {
        self.extensions().filter(|top| matches!(top.symbol, Symbol::Radical { .. })).count()
    }
}

impl Algebraic {
    /// The square root of -1.
    pub fn imaginary_unit() -> Self {
        Self::from(-1).sqrt(&Context::unlimited()).expect("nothing stops this context")
    }

    /// `(-1)^(1/index)`.
    pub(super) fn primitive_root_of_minus_one(index: usize, cx: &Context) -> Result<Self> {
        match index {
            1 => return Ok((-1).into()),
            2 => return Ok(Self::imaginary_unit()),
            3 => return Ok(Self::from(-3).sqrt(cx)?.plus(&1.into()).half()),
            // The totient is above an eighth of any order that a word holds.
            _ => cx.limits().check_field_degree(index as u128 / 4)?,
        }
        cx.limits().check_field_degree(totient(2 * index) as u128)?;
        let f = Vec::from_iter(cyclotomic(2 * index, cx)?.into_iter().map(|c| NumberField::RATIONALS.element(c)));
        let symbol = Symbol::Surd { is_negative: true, powers: Vec::new(), index };
        NumberField::RATIONALS.adjoin_irreducible(&f, symbol, cx)
    }

    pub(super) fn principal_root(&self, index: usize, cx: &Context) -> Result<Self> {
        if index == 1 || self.is_zero() {
            return Ok(self.clone());
        }
        let number = self.clone().pruned(cx)?;
        let is_rational = number.field.top().is_none();
        let is_real = number.is_real(cx)?;
        if is_real && number.sign(cx)?.is_lt() && !(is_rational && index == 2) {
            return (-number).principal_root(index, cx)?.mul(&Self::primitive_root_of_minus_one(index, cx)?, cx);
        } else if is_rational {
            return number.field.with_root(&number.element, index, cx);
        }
        let is_term = number.element.numerators().iter().filter(|c| !c.is_zero()).count() == 1;
        if is_real && is_term && number.field.nested_roots() == 0 {
            let f = number.field.integral_minimal_polynomial(&number.element, cx)?;
            let degree = f.len() - 1;
            if f[1..degree].iter().all(Integer::is_zero) {
                return Self::from(Rational::reduced(-&f[0], &f[degree]))
                    .principal_root(index.saturating_mul(degree), cx);
            }
        }
        if index.is_multiple_of(2)
            && let Some(root) = number.denested(is_real, cx)?
        {
            // The principal square root of a number off the negative axis lies right of the imaginary one.
            let re = super::until_precise(0, cx, |bits| {
                Ok(Some(root.enclosure(bits, cx)?.re).filter(|re| !re.contains_zero()))
            })?;
            return if re.low.is_positive() { root } else { -root }.pruned(cx)?.principal_root(index / 2, cx);
        }
        number.field.with_root(&number.element, index, cx)?.pruned(cx)
    }

    /// Some square root that has no more nested roots than the number.
    fn denested(&self, is_real: bool, cx: &Context) -> Result<Option<Self>> {
        let field = &self.field;
        let Some(top) = field.top().filter(|top| top.step() == 2) else { return Ok(None) };
        let below = &top.below;
        let Quadratic { delta, square, u, v } = Quadratic::of(field, top, &self.element);
        let norm = below.sub(&below.mul(&u, &u), &below.mul(&below.mul(&v, &v), &square));
        if let Some(root) = below.square_root_of(&norm, cx)? {
            // The root is `s + v delta / (2 s)`, where `2 s^2` is `u` plus either root of the norm.
            let s = self.sibling(below.add(&u, &root)).half().sqrt(cx)?;
            let root = s.add(&self.sibling(field.mul(&v, &delta)).half().div(&s, cx)?, cx)?;
            return Ok((root.field.nested_roots() <= field.nested_roots()).then_some(root));
        }
        let twisted = below.mul(&norm, &square).negated();
        if !is_real || below.top().is_some() || below.square_root_of(&twisted, cx)?.is_none() {
            return Ok(None);
        }
        let fourth_root = self.sibling(square).pow(&ratio(1, 4), cx)?;
        let rest = self.div(&fourth_root.times(&fourth_root).over(field, cx)?, cx)?;
        Ok(Some(rest.sqrt(cx)?.mul(&fourth_root, cx)?))
    }
}

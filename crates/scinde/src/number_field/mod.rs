//! Number fields, as towers of simple extensions of Q.
//!
//! Each generator is scaled to an algebraic integer, so that products of integer coordinates are integers. The last
//! generator varies slowest in the basis, so an element of a lower field has the same coordinates in every field above.

mod arithmetic;
mod element;
mod matrices;
mod modular;
#[cfg(test)]
pub(crate) mod polynomial_tests;
mod polynomials;
mod subfield;
mod symbol;
mod traces;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

pub use element::NumberFieldElement;
pub(crate) use element::NumberFieldElement as Element;
pub(crate) use modular::{cauchy_radius, total_size, weighted_size};
use scinde_kernels::Lazy;
pub(crate) use symbol::{Symbol, surd_radicand};

use crate::ring::{Notation, Sealed, Written};
use crate::{Context, Field, Integer, Rational, Rationals, Result, Ring};

/// A field of finite degree over Q.
///
/// One from [`NumberField::new`] is `Q[a]/(f)`, and its generator `a` is no particular root of `f`. One from
/// [`NumberField::generated_by`] lies in C, and its elements print with its radicals.
///
/// ```
/// use scinde::{Context, NumberField, Poly};
///
/// let field = NumberField::new(&"a^2 - 2".parse()?)?;
/// let f = Poly::parse_with(field, "x^4 + 1", &Context::new())?;
/// assert_eq!(f.factor()?.to_string(), "(x^2 - a*x + 1)*(x^2 + a*x + 1)");
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone)]
pub struct NumberField(Option<Arc<Extension>>);

/// `below(theta)`, where `theta` is `scale` times the number that the symbol names.
pub(crate) struct Extension {
    pub(crate) below: NumberField,
    pub(crate) symbol: Symbol,
    pub(crate) scale: Integer,
    /// `theta^d = sum_j relation[j] theta^j`, each with its integer coordinates in the field below.
    relation: Vec<Vec<Integer>>,
    /// Over Q.
    degree: usize,
    /// The traces of the basis.
    traces: Lazy<Vec<Integer>>,
}

impl Extension {
    /// The degree over the field below.
    pub(crate) fn step(&self) -> usize {
        self.relation.len()
    }

    /// The monic minimal polynomial of the symbol's number over the field below.
    pub(crate) fn polynomial(&self) -> Vec<Element> {
        let lower = self.relation.iter().enumerate();
        let lower = lower.map(|(j, c)| Element::new(c.clone(), -self.scale.raised(self.step() - j)));
        lower.chain([self.below.one()]).collect()
    }
}

impl NumberField {
    /// Q itself.
    pub const RATIONALS: Self = Self(None);

    /// The extension by a root of a monic polynomial of positive degree, which the caller knows to be irreducible.
    pub(crate) fn extended(&self, monic: &[Element], symbol: Symbol, cx: &Context) -> Result<Self> {
        let step = monic.len() - 1;
        cx.limits().check_field_degree(step as u128 * self.degree() as u128)?;
        let mut scale = Integer::ONE;
        for (j, c) in monic[..step].iter().enumerate().rev().filter(|(_, c)| !c.denominator.is_one()) {
            cx.limits().check_coefficient_bits((step * (scale.bits() + c.denominator.bits())) as u128)?;
            let missing = c.denominator.exact_quotient(&c.denominator.gcd(&scale.raised(step - j)));
            let (base, exponent) = if missing.is_one() { (missing, 1) } else { missing.perfect_power(cx)? };
            scale *= base.raised(exponent.div_ceil(step - j));
        }
        let coefficient = |(j, c): (usize, &Element)| match c.is_zero() {
            true => Vec::new(),
            false => c.numerators_over(&scale.raised(step - j)).into_iter().map(|n| -n).collect(),
        };
        let relation = monic[..step].iter().enumerate().map(coefficient).collect();
        let degree = step * self.degree();
        Ok(Self(Some(Arc::new(Extension {
            below: self.clone(),
            symbol,
            scale,
            relation,
            degree,
            traces: Lazy::new(),
        }))))
    }

    /// `Q[a]/(f)`, for an `f` that the caller knows to be irreducible.
    pub(crate) fn of_irreducible(f: &[Rational], cx: &Context) -> Result<Self> {
        let scale = f[f.len() - 1].inverse()?;
        Self::RATIONALS.extended(&Vec::from_iter(f.iter().map(|c| Element::from(c * &scale))), Symbol::Name, cx)
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.top().map_or(1, |top| top.degree)
    }

    /// The last extension, unless this is Q.
    pub(crate) fn top(&self) -> Option<&Extension> {
        self.0.as_deref()
    }

    /// The extensions, from the last down.
    pub(crate) fn extensions(&self) -> impl Iterator<Item = &Extension> {
        std::iter::successors(self.top(), |top| top.below.top())
    }

    /// Whether this field is the other, or is one of those below it. Its elements are then the other's too.
    #[doc(hidden)]
    pub fn is_below(&self, other: &Self) -> bool {
        self == other || other.extensions().any(|top| top.below == *self)
    }

    /// Whether its elements are particular complex numbers.
    pub fn is_embedded(&self) -> bool {
        self.tower().extensions().all(|top| top.symbol != Symbol::Name)
    }

    /// The number that the last extension adjoined; for Q, 0.
    pub(crate) fn last_generator(&self) -> Element {
        let Some(top) = self.top() else { return Element::ZERO };
        let theta = match top.step() {
            1 => top.relation[0].clone(),
            _ => crate::poly::dense::monomial(&crate::Integers, top.below.degree()),
        };
        Element::new(theta, top.scale.clone())
    }

    /// Elements that generate the field: `a` alone for `Q[a]/(f)`.
    ///
    /// ```
    /// use scinde::{NumberField, Ring};
    ///
    /// let field = NumberField::new(&"2a^3 - 1".parse()?)?;
    /// let a = &field.generators()[0];
    /// assert_eq!(field.display(&field.inverse(a).unwrap()).to_string(), "2*a^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn generators(&self) -> Vec<NumberFieldElement> {
        let Some(top) = self.top() else { return Vec::new() };
        let mut generators = top.below.generators();
        generators.push(self.last_generator());
        generators
    }

    /// The coordinates of an element on the products of powers of the [generators](NumberField::generators), in which the
    /// first generator's exponent rises fastest. For `Q[a]/(f)` they are the coefficients of `1, a, a^2, ...`.
    ///
    /// ```
    /// use scinde::{NumberField, Rational, Ring};
    ///
    /// let field = NumberField::new(&"a^2 - a - 1".parse()?)?;
    /// let a = &field.generators()[0];
    /// assert_eq!(field.coordinates(&field.mul(a, a)), [Rational::from(1), Rational::from(1)]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn coordinates(&self, a: &NumberFieldElement) -> Vec<Rational> {
        let Element { mut numerators, denominator } = self.adopt(a.clone());
        self.rescale(&mut numerators);
        numerators.resize(self.degree(), Integer::ZERO);
        match denominator.is_one() {
            true => numerators.into_iter().map(Rational::from).collect(),
            false => Rational::all_over(numerators, &denominator),
        }
    }

    /// From coordinates on the powers of the scaled generators to those on the powers of the generators.
    fn rescale(&self, numerators: &mut [Integer]) {
        for top in self.extensions().filter(|top| !top.scale.is_one()) {
            let powers = Vec::from_iter((0..top.step()).map(|j| top.scale.raised(j)));
            let blocks = numerators.chunks_mut(top.below.degree()).zip(powers.iter().cycle());
            blocks.for_each(|(block, power)| block.iter_mut().for_each(|c| *c *= power));
        }
    }

    /// The inverse of [`NumberField::coordinates`], for at most as many as the degree.
    #[doc(hidden)]
    pub fn with_rational_coordinates(&self, coordinates: &[Rational]) -> NumberFieldElement {
        let mut scales = vec![Integer::ONE; coordinates.len()];
        self.rescale(&mut scales);
        let scaled = |(c, scale): (&Rational, Integer)| c * &Rational::in_lowest_terms(Integer::ONE, scale);
        self.adopt(Element::from_fractions(&Vec::from_iter(coordinates.iter().zip(scales).map(scaled))))
    }

    /// For a field of at most one extension, the monic minimal polynomial over Z of its scaled generator `theta`. The
    /// numerators of an element are a polynomial in `theta`.
    pub(crate) fn modulus(&self) -> Vec<Integer> {
        let Some(top) = self.top() else { return vec![Integer::ZERO, Integer::ONE] };
        top.relation.iter().map(|c| c.first().map_or(Integer::ZERO, |c| -c)).chain([Integer::ONE]).collect()
    }
}

impl PartialEq for NumberField {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(a), Some(b)) => {
                Arc::ptr_eq(a, b)
                    || (a.degree, &a.scale, &a.symbol, &a.relation) == (b.degree, &b.scale, &b.symbol, &b.relation)
                        && a.below == b.below
            }
            (a, b) => a.is_none() && b.is_none(),
        }
    }
}

impl Eq for NumberField {}

impl Hash for NumberField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.extensions().for_each(|top| top.relation.hash(state));
    }
}

impl fmt::Debug for NumberField {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "NumberField(degree {})", self.degree())
    }
}

impl Sealed for NumberField {}
impl Field for NumberField {}

impl Ring for NumberField {
    type Elem = NumberFieldElement;

    fn element(&self, integer: impl Into<Integer>) -> Element {
        Element::new(vec![integer.into()], Integer::ONE)
    }

    fn zero(&self) -> Element {
        Element::ZERO
    }

    fn is_zero(&self, a: &Element) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        a.combined(b, false)
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        a.combined(b, true)
    }

    fn neg(&self, a: &Element) -> Element {
        a.negated()
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        Element::new(self.product(&a.numerators, &b.numerators), &a.denominator * &b.denominator)
    }

    fn inverse(&self, a: &Element) -> Option<Element> {
        self.reciprocal(&self.adopt(a.clone()), &Context::unlimited()).ok()
    }

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }

    fn adopt(&self, a: Element) -> Element {
        if a.numerators.len() <= self.degree() { a } else { Element::new(self.reduced(a.numerators), a.denominator) }
    }

    fn sum_cost(&self) -> usize {
        1000 * self.degree() * (self.degree() + 4)
    }

    fn convolution(&self, a: &[Element], b: &[Element], window: Range<usize>) -> Vec<Element> {
        self.convolve(a, b, window)
    }
}

impl Notation for NumberField {
    fn written<'a>(&self, a: &'a Element) -> Written<'a> {
        match &a.numerators[..] {
            [n] if a.denominator.is_one() => Written::Integer(n),
            [] | [_] => Written::Coordinates(vec![a.to_rational().unwrap_or_default()]),
            _ if self.is_embedded() => Written::Formula(self.formula(a)),
            _ => Written::Coordinates(self.coordinates(a)),
        }
    }

    fn named_element(&self) -> Option<Element> {
        (!self.is_embedded()).then(|| self.last_generator())
    }

    fn with_coordinates(&self, coordinates: &[i128]) -> Option<Element> {
        let is_plain = self.top().is_some_and(|top| top.scale.is_one()) && coordinates.len() <= self.degree();
        is_plain.then(|| Element::new(coordinates.iter().map(|&c| c.into()).collect(), Integer::ONE))
    }

    fn image(&self, number: &Rational) -> Result<Element> {
        Ok(number.clone().into())
    }

    fn to_number(&self, a: &Element) -> Option<Rational> {
        a.to_rational()
    }

    fn denominator(&self, a: &Element) -> Integer {
        match self.written(a) {
            Written::Formula(tree) => tree.denominator(),
            _ => Rationals::clear_denominators(&self.coordinates(a)).1,
        }
    }

    /// Each coordinate counts with the room of a short integer.
    fn bits(&self, a: &Element) -> usize {
        let own = |n: &Integer| n.bits() + 8 * size_of::<Integer>();
        a.numerators.iter().map(own).sum::<usize>() + a.denominator.bits()
    }

    /// Every coordinate grows as the largest conjugate does, which the relations bound.
    fn height(&self, coefficients: &[Element]) -> f64 {
        let sizes = |c: &Element| {
            let numerators = c.numerators.iter().map(Integer::log2).fold(0.0, f64::max);
            numerators + c.denominator.log2() + self.basis_height(c.numerators.len())
        };
        let width = if coefficients.iter().all(|c| c.numerators.len() <= 1) { 1 } else { self.degree() };
        width as f64 * crate::ring::log_norm(coefficients.iter().map(sizes), 1.0)
    }
}

impl NumberField {
    /// About `log2` of the sum of the largest conjugates of the first `len` elements of the basis.
    fn basis_height(&self, len: usize) -> f64 {
        let Some(top) = self.top().filter(|_| len > 1) else { return 0.0 };
        let width = top.below.degree();
        let size = |(j, c): (usize, &Vec<Integer>)| {
            (c.iter().map(Integer::log2).fold(0.0, f64::max) + top.below.basis_height(c.len()))
                / (top.step() - j) as f64
        };
        let root = top.relation.iter().enumerate().map(size).fold(0.0, f64::max);
        let blocks = len.div_ceil(width);
        top.below.basis_height(len.min(width)) + (blocks - 1) as f64 * root + (blocks as f64).log2()
    }
}

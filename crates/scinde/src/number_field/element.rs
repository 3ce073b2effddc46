//! An element's coordinates, and what can be done with them without knowing the field.

use std::cmp::Ordering;

use crate::poly::dense::{padded, trimmed};
use crate::{Integer, Integers, Rational, Rationals, Ring};

/// An element of a [`NumberField`](crate::NumberField), which does its arithmetic.
///
/// The order of elements is that of their coordinates, and not that of real numbers.
///
/// ```
/// use scinde::{NumberField, NumberFieldElement, Rational, Ring};
///
/// let field = NumberField::new(&"a^2 - 2".parse()?)?;
/// let a = &field.generators()[0];
/// assert_eq!(field.mul(a, a), NumberFieldElement::from(Rational::from(2)));
/// assert_eq!(a.to_rational(), None);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NumberFieldElement {
    /// Trimmed, and with no factor in common with the denominator.
    pub(super) numerators: Vec<Integer>,
    /// Positive.
    pub(super) denominator: Integer,
}

impl From<Rational> for NumberFieldElement {
    fn from(number: Rational) -> Self {
        let denominator = number.denominator().clone();
        Self { numerators: trimmed(&Integers, vec![number.into_numerator()]), denominator }
    }
}

impl NumberFieldElement {
    pub(crate) const ZERO: Self = Self { numerators: Vec::new(), denominator: Integer::ONE };

    /// Brings a quotient by a denominator other than 0 to lowest terms.
    pub(crate) fn new(numerators: Vec<Integer>, denominator: Integer) -> Self {
        let mut numerators = trimmed(&Integers, numerators);
        if denominator.is_one() {
            return Self { numerators, denominator };
        }
        let mut common = denominator.abs();
        for n in numerators.iter().filter(|n| !n.is_zero()) {
            if common.is_one() {
                break;
            }
            common = common.gcd(n);
        }
        let common = if denominator.is_negative() { -common } else { common };
        if common.is_one() {
            return Self { numerators, denominator };
        }
        numerators.iter_mut().for_each(|n| *n = n.exact_quotient(&common));
        Self { numerators, denominator: denominator.exact_quotient(&common) }
    }

    /// From its coordinates on the scaled basis.
    pub(crate) fn from_fractions(coordinates: &[Rational]) -> Self {
        let (numerators, denominator) = Rationals::clear_denominators(coordinates);
        Self { numerators: trimmed(&Integers, numerators), denominator }
    }

    /// Its coordinates on the scaled basis, times its denominator.
    pub(crate) fn numerators(&self) -> &[Integer] {
        &self.numerators
    }

    pub(crate) fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// Its coordinates times a multiple of its denominator.
    pub(crate) fn numerators_over(&self, multiple: &Integer) -> Vec<Integer> {
        if *multiple == self.denominator {
            return self.numerators.clone();
        }
        let factor = multiple.exact_quotient(&self.denominator);
        self.numerators.iter().map(|n| n * &factor).collect()
    }

    pub(crate) fn common_denominator<'a>(elements: impl IntoIterator<Item = &'a Self>) -> Integer {
        let denominators = elements.into_iter().map(|c| &c.denominator).filter(|d| !d.is_one());
        denominators.fold(Integer::ONE, |common, denominator| common.lcm(denominator))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerators.is_empty()
    }

    /// The element, if it is rational.
    pub fn to_rational(&self) -> Option<Rational> {
        match &self.numerators[..] {
            [] => Some(Rational::ZERO),
            [n] => Some(Rational::in_lowest_terms(n.clone(), self.denominator.clone())),
            _ => None,
        }
    }

    pub(crate) fn negated(&self) -> Self {
        Self { numerators: self.numerators.iter().map(|n| -n).collect(), denominator: self.denominator.clone() }
    }

    pub(crate) fn scaled(&self, factor: &Rational) -> Self {
        let numerators = self.numerators.iter().map(|n| n * factor.numerator());
        Self::new(numerators.collect(), &self.denominator * factor.denominator())
    }

    pub(super) fn combined(&self, other: &Self, subtracts: bool) -> Self {
        let is_alike = self.denominator == other.denominator;
        let denominator = if is_alike { self.denominator.clone() } else { self.denominator.lcm(&other.denominator) };
        let mut sum = self.numerators_over(&denominator);
        sum.resize(sum.len().max(other.numerators.len()), Integer::ZERO);
        let raised = (denominator != other.denominator).then(|| other.numerators_over(&denominator));
        let terms = raised.as_ref().unwrap_or(&other.numerators);
        if subtracts {
            Integers.sub_slice(&mut sum, terms)
        } else {
            Integers.add_slice(&mut sum, terms)
        }
        Self::new(sum, denominator)
    }

    /// Its coefficients as a polynomial in a scaled generator, above a field of this degree.
    pub(crate) fn blocks(&self, width: usize) -> Vec<Self> {
        self.numerators.chunks(width).map(|block| Self::new(block.to_vec(), self.denominator.clone())).collect()
    }

    /// The inverse of [`NumberFieldElement::blocks`].
    pub(crate) fn from_blocks(blocks: &[Self], width: usize) -> Self {
        let denominator = Self::common_denominator(blocks);
        let numerators = blocks.iter().flat_map(|block| padded(&Integers, &block.numerators_over(&denominator), width));
        Self { numerators: trimmed(&Integers, numerators.collect()), denominator }
    }
}

impl Ord for NumberFieldElement {
    fn cmp(&self, other: &Self) -> Ordering {
        let zero = Integer::ZERO;
        let order = |k: usize| {
            let [a, b] = [self, other].map(|c| c.numerators.get(k).unwrap_or(&zero));
            if self.denominator == other.denominator {
                a.cmp(b)
            } else {
                (a * &other.denominator).cmp(&(b * &self.denominator))
            }
        };
        let len = self.numerators.len().max(other.numerators.len());
        (0..len).rev().map(order).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for NumberFieldElement {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

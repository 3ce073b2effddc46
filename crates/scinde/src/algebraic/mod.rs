//! Exact algebraic numbers: elements of towers whose generators are particular complex numbers.
//!
//! Every relation of a tower is irreducible, so a number is 0 exactly when its coordinates are. Intervals then decide
//! signs, and choose among the factors of a polynomial when a number is adjoined.

mod closed_forms;
mod cosines;
mod enclosure;
mod exact;
mod factors;
mod functions;
mod radicals;
mod roots;
mod square_roots;
#[cfg(test)]
mod tests;
mod towers;

use std::cmp::Ordering;
use std::ops::Neg;

pub use closed_forms::ClosedForm;
pub(crate) use closed_forms::{Reach, upper_roots};
pub(crate) use enclosure::{enclosure_of_tree, until_precise};
pub use factors::{SplitFactor, SplitFactorization};
pub use functions::{RADICAL_FUNCTIONS, apply_function};
pub(crate) use radicals::square_part;
pub use roots::{closed_forms, embedded_bounds, embedded_measure, half_plane_counts, sign_changes};
pub use towers::FieldMap;

use crate::number_field::Element;
use crate::ring::{Notation, Tree};
use crate::{Context, Integer, Integers, NumberField, NumberFieldElement, Poly, Rational, Result, Ring, refuse_if};

/// An exact complex number that is a root of a polynomial over Q.
///
/// It is an element of a [`NumberField`], which grows as numbers from different fields meet. That can take long or pass
/// a limit, so arithmetic takes a context, and [`Algebraic::equals`] stands in for `==`.
///
/// ```
/// use scinde::{Algebraic, Context};
///
/// let cx = &Context::new();
/// let nested: Algebraic = "sqrt(5 + 2*sqrt(6))".parse()?;
/// assert_eq!(nested.to_string(), "sqrt(3) + sqrt(2)");
/// assert_eq!(nested.minimal_polynomial(cx)?.to_string(), "x^4 - 10*x^2 + 1");
/// assert!(nested.compare(&"22/7".parse()?, cx)?.is_gt());
/// assert_eq!(nested.to_root(10, cx)?.to_string(), "3.146264370");
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Algebraic {
    /// It is embedded, and is no subfield.
    field: NumberField,
    element: Element,
}

impl<T: Into<Rational>> From<T> for Algebraic {
    fn from(number: T) -> Self {
        Self { field: NumberField::RATIONALS, element: number.into().into() }
    }
}

impl Neg for &Algebraic {
    type Output = Algebraic;
    fn neg(self) -> Algebraic {
        self.sibling(self.element.negated())
    }
}

impl Neg for Algebraic {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

impl Algebraic {
    pub(crate) const ZERO: Self = Self { field: NumberField::RATIONALS, element: Element::ZERO };

    /// An element of a field, as a number.
    ///
    /// # Errors
    /// If it is irrational and the field is not [embedded](NumberField::is_embedded).
    pub fn new(field: &NumberField, element: &NumberFieldElement) -> Result<Self> {
        let element = field.adopt(element.clone());
        match (element.to_rational(), field.inclusion()) {
            (Some(number), _) => Ok(number.into()),
            (None, Some(inclusion)) if field.is_embedded() => {
                Ok(Self { field: inclusion.ambient.clone(), element: inclusion.up(&element) })
            }
            _ if field.is_embedded() => Ok(Self { field: field.clone(), element }),
            _ => Err(towers::no_embedding()),
        }
    }

    /// A field that holds it. [`NumberField::generated_by`] gives the least one.
    pub fn field(&self) -> &NumberField {
        &self.field
    }

    /// The number as an element of its [field](Algebraic::field).
    pub fn element(&self) -> &NumberFieldElement {
        &self.element
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.element.is_zero()
    }

    /// The number, if it is rational.
    pub fn to_rational(&self) -> Option<Rational> {
        self.element.to_rational()
    }

    fn combined(&self, other: &Self, operation: Operation, cx: &Context) -> Result<Self> {
        let map = self.field.joined(&other.field, cx)?;
        let element = operation(map.field(), &self.element, &map.image(&other.element));
        cx.limits().check_expansion_bytes(map.field().bits(&element) as u128 / 8)?;
        Self { field: map.field().clone(), element }.pruned(cx)
    }

    /// The sum.
    ///
    /// ```
    /// use scinde::{Algebraic, Context};
    ///
    /// let cx = &Context::new();
    /// let [a, b] = [2, 8].map(|n| Algebraic::from(n).sqrt(cx).unwrap());
    /// assert_eq!(a.add(&b, cx)?.to_string(), "3*sqrt(2)");
    /// assert_eq!(a.mul(&b, cx)?.to_rational(), Some(4.into()));
    /// assert_eq!(Algebraic::from(1).div(&b.sub(&1.into(), cx)?, cx)?.to_string(), "(1 + 2*sqrt(2))/7");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.combined(other, NumberField::add, cx)
    }

    /// The difference.
    pub fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.combined(other, NumberField::sub, cx)
    }

    /// The product.
    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.combined(other, NumberField::mul, cx)
    }

    /// The quotient.
    ///
    /// # Errors
    /// If the divisor is 0.
    pub fn div(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        self.mul(&divisor.inverse(cx)?, cx)
    }

    pub(crate) fn inverse(&self, cx: &Context) -> Result<Self> {
        Ok(self.sibling(self.field.reciprocal(&self.element, cx)?))
    }

    /// The principal value of a power, as in SymPy: the cube root of -8 is `1 + sqrt(3)*I`.
    ///
    /// ```
    /// use scinde::{Algebraic, Context, Rational};
    ///
    /// let number: Algebraic = "2 + sqrt(5)".parse()?;
    /// assert_eq!(number.pow(&Rational::new(1, 3)?, &Context::new())?.to_string(), "(1 + sqrt(5))/2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// For a negative power of 0.
    pub fn pow(&self, exponent: &Rational, cx: &Context) -> Result<Self> {
        let index = usize::try_from(exponent.denominator()).unwrap_or(usize::MAX);
        let root = self.principal_root(index, cx)?;
        let base = if exponent.numerator().is_negative() { root.inverse(cx)? } else { root };
        let constant = crate::MPoly::constant(&base.field, &Default::default(), base.element.clone());
        let power = constant.pow(&exponent.numerator().abs(), cx)?;
        base.sibling(power.to_constant().unwrap_or(Element::ZERO)).pruned(cx)
    }

    /// The principal square root, denested where that is possible.
    pub fn sqrt(&self, cx: &Context) -> Result<Self> {
        self.principal_root(2, cx)
    }

    /// Whether the two are the same number. Either answer is proven.
    pub fn equals(&self, other: &Self, cx: &Context) -> Result<bool> {
        Ok(self.enclosure(8, cx)?.meets(&other.enclosure(8, cx)?) && self.sub(other, cx)?.is_zero())
    }

    /// The exact order of two real numbers.
    ///
    /// # Errors
    /// If either is not real.
    pub fn compare(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        refuse_if!(!self.is_real(cx)? || !other.is_real(cx)?, "only real numbers have a sign and an order");
        let [a, b] = [self.enclosure(64, cx)?.re, other.enclosure(64, cx)?.re];
        if a.meets(&b) { self.sub(other, cx)?.sign(cx) } else { Ok(a.low.cmp(&b.low)) }
    }

    /// Its minimal polynomial, which is primitive and has a positive leading coefficient.
    pub fn minimal_polynomial(&self, cx: &Context) -> Result<Poly<Integers>> {
        let Self { field, element } = self.clone().pruned(cx)?;
        Ok(Poly::from_elements(Integers, field.integral_minimal_polynomial(&element, cx)?))
    }

    /// The real and the imaginary part.
    ///
    /// ```
    /// use scinde::{Algebraic, Context};
    ///
    /// let [re, im] = "1/(1 + sqrt(-2))".parse::<Algebraic>()?.parts(&Context::new())?;
    /// assert_eq!([re.to_string(), im.to_string()], ["1/3", "-sqrt(2)/3"]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn parts(&self, cx: &Context) -> Result<[Self; 2]> {
        let re = self.add(&self.conjugate(cx)?, cx)?.half();
        let im = re.sub(self, cx)?.mul(&Self::imaginary_unit(), cx)?;
        Ok([re, im])
    }

    /// The formula that it prints as.
    #[doc(hidden)]
    pub fn to_tree(&self) -> Tree {
        self.field.formula(&self.element)
    }
}

type Operation = fn(&NumberField, &Element, &Element) -> Element;

/// Arithmetic that cannot fail, on numbers of which one's field is below the other's.
impl Algebraic {
    fn sibling(&self, element: Element) -> Self {
        Self { field: self.field.clone(), element }
    }

    fn in_tower(&self, other: &Self, operation: Operation) -> Self {
        let [lower, higher] = if self.field.degree() < other.field.degree() { [self, other] } else { [other, self] };
        debug_assert!(lower.field.is_below(&higher.field));
        higher.sibling(operation(&higher.field, &self.element, &other.element))
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.in_tower(other, NumberField::add)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.in_tower(other, NumberField::sub)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        self.in_tower(other, NumberField::mul)
    }

    pub(crate) fn reciprocal(&self) -> Option<Self> {
        self.field.inverse(&self.element).map(|inverse| self.sibling(inverse))
    }

    pub(crate) fn scaled(&self, factor: &Rational) -> Self {
        self.sibling(self.element.scaled(factor))
    }

    pub(crate) fn half(&self) -> Self {
        self.scaled(&ratio(1, 2))
    }

    /// The least positive integer that clears every fraction in the coordinates of the numbers.
    pub(crate) fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Rational {
        let coordinates = numbers.into_iter().flat_map(|number| number.field.coordinates(&number.element));
        coordinates.fold(Integer::ONE, |common, c| common.lcm(c.denominator())).into()
    }
}

fn ratio(above: impl Into<Integer>, below: usize) -> Rational {
    Rational::reduced(above.into(), &below.into())
}

//! Dense polynomials in one variable.
//!
//! The algorithms work on slices of coefficients, constant term first. Unless said otherwise, they take and return
//! them *trimmed*: without leading zeros, so that 0 is the empty slice.

mod coefficients;
mod composed;
pub(crate) mod composition;
pub(crate) mod dense;
mod divisibility;
pub(crate) mod division;
mod euclidean;
pub(crate) mod families;
pub(crate) mod gcd;
pub(crate) mod integral;
mod interpolation;
pub(crate) mod massey;
mod modular;
pub(crate) mod multimodular;
pub(crate) mod quotient;
pub(crate) mod recurrence;
mod resultant;
mod ring;
pub(crate) mod size;
pub(crate) mod substitution;
#[cfg(test)]
pub(crate) mod tests;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};

pub use coefficients::Coefficients;
pub(crate) use coefficients::{Numerator, fraction};
pub(crate) use composed::{Operation, by_power_sums, by_resultant, from_power_sums};
pub use divisibility::Divisibility;
pub(crate) use divisibility::Division;
pub(crate) use ring::Polynomials;

use crate::explain::{self, Show};
use crate::ring::Notation;
use crate::{Error, Integers, Rationals, Result, Ring};

/// A polynomial in one variable over a ring.
///
/// Over [`Integers`] and [`Rationals`] it has the usual operators. Two finite fields may differ, so there the
/// `checked_` methods take their place.
///
/// ```
/// use scinde::{Integers, Poly};
///
/// let f = Poly::from_integers(Integers, [1, 1]);
/// assert_eq!(&f * &f, Poly::from_integers(Integers, [1, 2, 1]));
/// ```
#[derive(Clone, PartialEq)]
pub struct Poly<R: Ring> {
    ring: R,
    coefficients: Vec<R::Elem>,
}

impl<R: Ring> Poly<R> {
    /// The polynomial with these coefficients, constant term first.
    ///
    /// ```
    /// use scinde::{Poly, Rational, Rationals};
    ///
    /// let f = Poly::new(Rationals, [Rational::new(1, 2)?, Rational::from(3), Rational::from(0)]);
    /// assert_eq!(f.degree(), Some(1));
    /// assert_eq!(f.coefficients(), [Rational::new(1, 2)?, Rational::from(3)]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn new(ring: R, coefficients: impl IntoIterator<Item = R::Elem>) -> Self {
        let coefficients = coefficients.into_iter().map(|c| ring.adopt(c)).collect();
        Self::from_elements(ring, coefficients)
    }

    /// The polynomial whose coefficients, constant term first, are the images of these integers.
    ///
    /// ```
    /// use scinde::{FiniteField, Poly};
    ///
    /// assert_eq!(Poly::from_integers(FiniteField::prime(5)?, [-1, 5, 6]).to_string(), "x^2 + 4");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn from_integers(ring: R, coefficients: impl IntoIterator<Item = impl Into<crate::Integer>>) -> Self {
        let coefficients = coefficients.into_iter().map(|c| ring.element(c)).collect();
        Self::from_elements(ring, coefficients)
    }

    /// As [`Poly::new`], for coefficients known to belong to the ring.
    pub(crate) fn from_elements(ring: R, coefficients: Vec<R::Elem>) -> Self {
        Self { coefficients: dense::trimmed(&ring, coefficients), ring }
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The coefficients, constant term first. The last is not 0, so the zero polynomial has none.
    pub fn coefficients(&self) -> &[R::Elem] {
        &self.coefficients
    }

    /// The coefficients, as in [`Poly::coefficients`].
    pub fn into_coefficients(self) -> Vec<R::Elem> {
        self.coefficients
    }

    /// The degree; the zero polynomial has none.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The sum.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly};
    ///
    /// let f = Poly::parse_with(FiniteField::prime(3)?, "2x + 1", &Context::new())?;
    /// assert_eq!(f.checked_add(&f)?.to_string(), "x + 2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.check_same_ring(other).map(|()| self.apply(dense::add, other))
    }

    /// The difference.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly};
    ///
    /// let f = Poly::parse_with(FiniteField::prime(3)?, "2x + 1", &Context::new())?;
    /// assert!(f.checked_sub(&f)?.is_zero());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.check_same_ring(other).map(|()| self.apply(dense::sub, other))
    }

    /// The product, in quasi-linear time.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly};
    ///
    /// let f = Poly::parse_with(FiniteField::prime(2)?, "x + 1", &Context::new())?;
    /// assert_eq!(f.checked_mul(&f)?.to_string(), "x^2 + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.check_same_ring(other).map(|()| self.apply(dense::mul, other))
    }

    pub(crate) fn check_same_ring(&self, other: &Self) -> Result<()> {
        if self.ring == other.ring { Ok(()) } else { Err(Error::domain("the polynomials are over different rings")) }
    }

    /// Another polynomial over the same ring.
    pub(crate) fn sibling(&self, coefficients: Vec<R::Elem>) -> Self {
        Self::from_elements(self.ring.clone(), coefficients)
    }

    fn apply(&self, operation: impl Fn(&R, &[R::Elem], &[R::Elem]) -> Vec<R::Elem>, other: &Self) -> Self {
        self.sibling(operation(&self.ring, &self.coefficients, &other.coefficients))
    }
}

impl<R: Ring> Eq for Poly<R> {}

impl<R: Ring> Hash for Poly<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.coefficients.hash(state);
    }
}

impl<R: Ring> fmt::Debug for Poly<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Poly").field(&self.coefficients).finish()
    }
}

impl<R: Notation> Show for Poly<R> {
    fn show(&self) -> explain::Value {
        explain::over(&self.ring, &self.coefficients)
    }
}

impl From<Poly<Integers>> for Poly<Rationals> {
    fn from(f: Poly<Integers>) -> Self {
        Self::from_integers(Rationals, f.coefficients)
    }
}

impl<R: Ring> Neg for &Poly<R> {
    type Output = Poly<R>;
    fn neg(self) -> Poly<R> {
        self.sibling(dense::sub(&self.ring, &[], &self.coefficients))
    }
}

impl<R: Ring> Neg for Poly<R> {
    type Output = Poly<R>;
    fn neg(self) -> Poly<R> {
        -&self
    }
}

// A ring with a default value is the only one of its type, so its operators cannot fail.
macro_rules! operator {
    ($($trait:ident $method:ident),*) => {$(
        operator!($trait $method: (Poly<R>, Poly<R>), (Poly<R>, &Poly<R>), (&Poly<R>, Poly<R>), (&Poly<R>, &Poly<R>));
    )*};
    ($trait:ident $method:ident: $(($left:ty, $right:ty)),*) => {$(
        impl<R: Ring + Default> $trait<$right> for $left {
            type Output = Poly<R>;
            fn $method(self, other: $right) -> Poly<R> {
                self.apply(dense::$method, &other)
            }
        }
    )*};
}

operator!(Add add, Sub sub, Mul mul);

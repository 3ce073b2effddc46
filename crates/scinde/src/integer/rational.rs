//! Fractions in lowest terms.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;

use super::Integer;
use crate::{Error, ErrorKind, Result};

/// A fraction in lowest terms with a positive denominator.
///
/// ```
/// use scinde::Rational;
///
/// let sum = Rational::new(1, 6)? + Rational::new(-2, 3)?;
/// assert_eq!(sum.to_string(), "-1/2");
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self { numerator: Integer::ZERO, denominator: Integer::ONE };
    /// The number 1.
    pub const ONE: Self = Self { numerator: Integer::ONE, denominator: Integer::ONE };

    /// The quotient of two integers.
    ///
    /// ```
    /// use scinde::Rational;
    ///
    /// let q = Rational::new(6, -4)?;
    /// assert_eq!((q.numerator(), q.denominator()), (&(-3).into(), &2.into()));
    /// assert!(!q.is_integer() && !q.is_zero());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the denominator is 0.
    pub fn new(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Result<Self> {
        let denominator = denominator.into();
        if denominator.is_zero() {
            return Err(Error::division_by_zero());
        }
        Ok(Self::reduced(numerator.into(), &denominator))
    }

    /// As [`Rational::new`], for a denominator known not to be 0.
    pub(crate) fn reduced(numerator: Integer, denominator: &Integer) -> Self {
        if denominator.is_one() {
            return numerator.into();
        }
        let common = numerator.gcd(denominator);
        let common = if denominator.is_negative() { -common } else { common };
        Self { numerator: numerator.exact_quotient(&common), denominator: denominator.exact_quotient(&common) }
    }

    /// The caller knows that the two are coprime, and that the denominator is positive.
    pub(crate) fn in_lowest_terms(numerator: Integer, denominator: Integer) -> Self {
        Self { numerator, denominator }
    }

    /// Each numerator over one denominator that is not 0.
    pub(crate) fn all_over(numerators: Vec<Integer>, denominator: &Integer) -> Vec<Self> {
        // Whatever cancels divides the gcd with the product, which is small as a rule. That saves the long gcds.
        let divisor = super::Divisor::new(denominator.abs());
        let factors = numerators.iter().filter(|numerator| !numerator.is_zero());
        let shared =
            factors.fold(Integer::ONE, |product, factor| divisor.reduce(product * factor.abs())).gcd(denominator);
        let fraction = |numerator: Integer| {
            let common = if numerator.is_zero() { denominator.abs() } else { numerator.gcd(&shared) };
            let common = if denominator.is_negative() { -common } else { common };
            Self { numerator: numerator.exact_quotient(&common), denominator: denominator.exact_quotient(&common) }
        };
        numerators.into_iter().map(fraction).collect()
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    pub(crate) fn into_numerator(self) -> Integer {
        self.numerator
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    /// `1 / self`.
    ///
    /// ```
    /// use scinde::Rational;
    ///
    /// assert_eq!(Rational::new(-2, 3)?.inverse()?, Rational::new(-3, 2)?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If this is 0.
    pub fn inverse(&self) -> Result<Self> {
        if self.is_zero() {
            return Err(Error::division_by_zero());
        }
        let numerator = if self.numerator.is_negative() { -&self.denominator } else { self.denominator.clone() };
        Ok(Self { numerator, denominator: self.numerator.abs() })
    }

    /// The power, whose size the caller has checked.
    pub(crate) fn raised(&self, exponent: usize) -> Self {
        Self { numerator: self.numerator.raised(exponent), denominator: self.denominator.raised(exponent) }
    }

    /// Henrici's sum: only the denominators' common part can cancel.
    fn combine(&self, other: &Self, operation: fn(&Integer, &Integer) -> Integer) -> Self {
        if self.is_integer() && other.is_integer() {
            return operation(&self.numerator, &other.numerator).into();
        }
        let common = self.denominator.gcd(&other.denominator);
        let (left, right) = (self.denominator.exact_quotient(&common), other.denominator.exact_quotient(&common));
        let sum = Self::reduced(operation(&(&self.numerator * &right), &(&other.numerator * &left)), &common);
        Self { numerator: sum.numerator, denominator: sum.denominator * left * right }
    }

    fn product(&self, other: &Self) -> Self {
        if self.is_integer() && other.is_integer() {
            return (&self.numerator * &other.numerator).into();
        }
        let left = Self::reduced(self.numerator.clone(), &other.denominator);
        let right = Self::reduced(other.numerator.clone(), &self.denominator);
        Self { numerator: left.numerator * right.numerator, denominator: left.denominator * right.denominator }
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    fn from(value: T) -> Self {
        Self { numerator: value.into(), denominator: Integer::ONE }
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, |$a:ident, $b:ident| $body:expr) => {
        operator!($trait $method, |$a, $b| $body,
            (Rational, Rational), (Rational, &Rational), (&Rational, Rational), (&Rational, &Rational));
    };
    ($trait:ident $method:ident, |$a:ident, $b:ident| $body:expr, $(($left:ty, $right:ty)),*) => {$(
        impl $trait<$right> for $left {
            type Output = Rational;
            fn $method(self, other: $right) -> Rational {
                let ($a, $b): (&Rational, &Rational) = (&self, &other);
                $body
            }
        }
    )*};
}

operator!(Add add, |a, b| a.combine(b, |x, y| x + y));
operator!(Sub sub, |a, b| a.combine(b, |x, y| x - y));
operator!(Mul mul, |a, b| a.product(b));

impl Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational { numerator: -self.numerator, ..self }
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -self.clone()
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Reads what `Display` writes: an integer, or two with a `/` between them.
impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        let read = |part: &str| {
            part.parse::<Integer>().map_err(|_| Error::new(ErrorKind::Syntax, "expected an integer or a fraction"))
        };
        read(numerator).and_then(|above| Self::new(above, read(denominator)?)).map_err(|e| e.at(0..text.len()))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { numerator, denominator } = self;
        if self.is_integer() { write!(f, "{numerator}") } else { write!(f, "{numerator}/{denominator}") }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_stays_in_lowest_terms() {
        let pairs: Vec<(i32, i32)> = (-6..=6).flat_map(|n| [-4, 1, 2, 6, 9].map(|d| (n, d))).collect();
        let fraction = |n, d| Rational::new(n, d).unwrap();
        for &(a, b) in &pairs {
            for &(c, d) in &pairs {
                assert_eq!(fraction(a, b) + fraction(c, d), fraction(a * d + c * b, b * d));
                assert_eq!(fraction(a, b) - fraction(c, d), fraction(a * d - c * b, b * d));
                assert_eq!(fraction(a, b) * fraction(c, d), fraction(a * c, b * d));
                assert_eq!(fraction(a, b) < fraction(c, d), (a * d - c * b) * b * d < 0);
            }
        }
        assert_eq!(fraction(4, -6).to_string(), "-2/3");
        assert!(Rational::new(1, 0).is_err() && Rational::ZERO.inverse().is_err());
    }
}

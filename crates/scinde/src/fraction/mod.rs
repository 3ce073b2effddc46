//! Rational functions, their partial fractions and their integrals.

mod antiderivative;
mod closed_form;
mod definite;
mod factored;
mod henrici;
mod implicit;
mod laurent;
mod partial;
mod residues;
mod split;
mod termwise;
#[cfg(test)]
mod tests;
mod vanishing;

use std::ops::Neg;

pub use antiderivative::{Antiderivative, in_variable};
pub(crate) use antiderivative::{Transcendental, reduce};
pub use definite::Integral;
pub use factored::{FractionFactorization, factor_powers};
pub(crate) use partial::{Part, decompose_over};
pub use partial::{PartialFractions, PartialTerm};
pub use split::SplitFractions;
pub(crate) use split::{Real, SplitTerm};

use crate::factor::GcdDomain;
use crate::mpoly::{MPoly, Variables};
use crate::poly::{Coefficients, dense};
use crate::{Context, Error, Field, Integer, Poly, Rational, Rationals, Result, Ring, refuse};

/// A rational function in any number of named variables, in lowest terms.
///
/// Over Q the denominator has coprime integer coefficients and a positive first term, and over a finite field or a
/// number field it is monic.
///
/// ```
/// use scinde::{Context, Endpoint, Fraction};
///
/// let cx = &Context::new();
/// let f: Fraction<_> = "(x + 1)/(x^4 + x^3 + x^2 + x)".parse()?;
/// assert_eq!(f.to_string(), "1/(x^3 + x)");
/// assert_eq!(f.apart(cx)?.to_string(), "1/x - x/(x^2 + 1)");
/// assert_eq!(f.antiderivative(cx)?.to_string(), "log(abs(x)) - 1/2*log(x^2 + 1)");
///
/// let integral = f.integral(&Endpoint::At(1.into()), &Endpoint::Infinity, 10, cx)?;
/// assert_eq!(integral.to_string(), "0.3465735903");
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction<R: GcdDomain + Field> {
    numerator: MPoly<R>,
    denominator: MPoly<R>,
}

impl<R: GcdDomain + Field> From<MPoly<R>> for Fraction<R> {
    fn from(numerator: MPoly<R>) -> Self {
        Self { denominator: constant(numerator.ring(), numerator.ring().one()), numerator }
    }
}

impl<R: GcdDomain + Field> Neg for Fraction<R> {
    type Output = Self;
    fn neg(self) -> Self {
        Self { numerator: self.numerator.negated(), ..self }
    }
}

impl<R: GcdDomain + Field> Neg for &Fraction<R> {
    type Output = Fraction<R>;
    fn neg(self) -> Fraction<R> {
        -self.clone()
    }
}

impl<R: GcdDomain + Field> Fraction<R> {
    /// The quotient, brought to lowest terms.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f = Fraction::new(&"x^2 - y^2".parse()?, &"x^2 + x*y".parse()?, &Context::new())?;
    /// assert_eq!(f.numerator().to_string(), "x - y");
    /// assert_eq!(f.denominator().to_string(), "x");
    /// assert_eq!(f.occurring_variables(), ["x", "y"]);
    /// assert!(!f.is_polynomial() && !f.is_zero());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the denominator is 0.
    pub fn new(numerator: &MPoly<R>, denominator: &MPoly<R>, cx: &Context) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::division_by_zero());
        }
        let [_, numerator, denominator] = cancel(numerator, denominator, cx)?;
        Self::from_coprime(numerator, denominator, cx)
    }

    /// From coprime polynomials, of which the denominator is normalised.
    pub(crate) fn from_normal(numerator: MPoly<R>, denominator: MPoly<R>) -> Self {
        Self { numerator, denominator }
    }

    fn from_coprime(numerator: MPoly<R>, denominator: MPoly<R>, cx: &Context) -> Result<Self> {
        if numerator.is_zero() {
            return Ok(numerator.into());
        }
        let (ring, terms) = (denominator.ring(), denominator.coefficients());
        if ring.has_zero_divisors() {
            let refusal = || {
                let n = ring.characteristic().brief();
                Error::domain(format!(
                    "the division leaves a remainder, and rational functions need a field, but {n} is not prime"
                ))
            };
            return numerator.exact_quotient(&denominator, cx)?.map(Self::from).ok_or_else(refusal);
        }
        let content = Poly::from_elements(ring.clone(), terms.iter().rev().cloned().collect()).content();
        let scale = ring.inverse(&content).expect("the denominator is not 0");
        let is_negative =
            ring.to_number(&ring.mul(&terms[0], &scale)).is_some_and(|lead| lead.numerator().is_negative());
        let scale = if is_negative { ring.neg(&scale) } else { scale };
        Ok(Self { numerator: numerator.scaled(&scale, cx)?, denominator: denominator.scaled(&scale, cx)? })
    }

    /// The numerator.
    pub fn numerator(&self) -> &MPoly<R> {
        &self.numerator
    }

    /// The denominator, which is 1 for a polynomial.
    pub fn denominator(&self) -> &MPoly<R> {
        &self.denominator
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether the denominator is 1.
    pub fn is_polynomial(&self) -> bool {
        self.denominator.to_constant().is_some()
    }

    /// The names of the variables that occur.
    pub fn occurring_variables(&self) -> Vec<&str> {
        let mut names = self.numerator.occurring_variables();
        let others: Vec<_> =
            self.denominator.occurring_variables().into_iter().filter(|x| !names.contains(x)).collect();
        names.extend(others);
        names
    }

    /// About the memory that it takes.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        self.numerator.bytes() + self.denominator.bytes()
    }

    /// The reciprocal.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "x/(x + 1)".parse()?;
    /// assert_eq!(f.inverse(&Context::new())?.to_string(), "(x + 1)/x");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If this is 0.
    pub fn inverse(&self, cx: &Context) -> Result<Self> {
        if self.is_zero() {
            return Err(Error::division_by_zero());
        }
        Self::from_coprime(self.denominator.clone(), self.numerator.clone(), cx)
    }

    /// The sum.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "1/(x - 1)".parse()?;
    /// assert_eq!(f.add(&"1/(x + 1)".parse()?, &Context::new())?.to_string(), "2*x/(x^2 - 1)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        if self.is_polynomial() && other.is_polynomial() {
            return self.numerator.add(&other.numerator, cx).map(Self::from);
        }
        self.henrici_sum(other, cx)
    }

    /// The difference.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "1/x".parse()?;
    /// assert_eq!(f.sub(&"1/(x + 1)".parse()?, &Context::new())?.to_string(), "1/(x^2 + x)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.add(&-other, cx)
    }

    /// The product.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "x/(x^2 - 1)".parse()?;
    /// assert_eq!(f.mul(&"(x + 1)/x".parse()?, &Context::new())?.to_string(), "1/(x - 1)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        if self.is_polynomial() && other.is_polynomial() {
            return self.numerator.mul(&other.numerator, cx).map(Self::from);
        }
        self.henrici_product(other, cx)
    }

    /// The quotient.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "1/(x - y)".parse()?;
    /// assert_eq!(f.div(&"1/(x^2 - y^2)".parse()?, &Context::new())?.to_string(), "x + y");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the divisor is 0.
    pub fn div(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        if self.numerator.ring().has_zero_divisors() {
            return Self::new(&self.numerator, &divisor.numerator, cx);
        }
        self.mul(&divisor.inverse(cx)?, cx)
    }

    /// A power of either sign.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "x/(x + 1)".parse()?;
    /// assert_eq!(f.pow(&(-2).into(), &Context::new())?.to_string(), "(x^2 + 2*x + 1)/x^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// For a negative power of 0.
    pub fn pow(&self, exponent: &Integer, cx: &Context) -> Result<Self> {
        if exponent.is_negative() {
            return self.inverse(cx)?.pow(&exponent.abs(), cx);
        }
        Ok(Self { numerator: self.numerator.pow(exponent, cx)?, denominator: self.denominator.pow(exponent, cx)? })
    }

    /// The derivative with respect to a variable.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "x/(x + 1)".parse()?;
    /// assert_eq!(f.derivative("x", &Context::new())?.to_string(), "1/(x^2 + 2*x + 1)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn derivative(&self, variable: &str, cx: &Context) -> Result<Self> {
        let [_, radical, slope] = cancel(&self.denominator, &self.denominator.derivative(variable), cx)?;
        let first = self.numerator.derivative(variable).mul(&radical, cx)?;
        let numerator = plus(first, self.numerator.mul(&slope, cx)?.negated(), cx)?;
        Self::new(&numerator, &self.denominator.mul(&radical, cx)?, cx)
    }

    /// The result of putting a value, which may be a constant, for a variable.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "x/(x + 1)".parse()?;
    /// assert_eq!(f.substitute("x", &"1/t".parse()?, &Context::new())?.to_string(), "1/(t + 1)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the denominator becomes 0.
    pub fn substitute(&self, variable: &str, value: &Self, cx: &Context) -> Result<Self> {
        let [above, below] = [&self.numerator, &self.denominator].map(|f| value.put_into(f, variable, cx));
        match below? {
            below if below.is_zero() => {
                Err(Error::division_by_zero().reworded(format!("the denominator is zero at this value of {variable}")))
            }
            below => above?.div(&below, cx),
        }
    }

    /// `f` with this for a variable, by Horner's rule on the homogeneous form.
    fn put_into(&self, f: &MPoly<R>, variable: &str, cx: &Context) -> Result<Self> {
        if self.is_polynomial() {
            return f.substitute(variable, &self.numerator, cx).map(Self::from);
        }
        let (zero, parts) = (constant(f.ring(), f.ring().zero()), f.coefficients_in(variable));
        let (mut sum, mut scale) = (zero.clone(), constant(f.ring(), f.ring().one()));
        let mut last = parts.first().map_or(0, |&(degree, _)| degree);
        for (power, part) in parts.into_iter().chain([(0, zero)]) {
            let step = self.pow(&(last - power).into(), cx)?;
            scale = scale.mul(&step.denominator, cx)?;
            sum = plus(sum.mul(&step.numerator, cx)?, part.mul(&scale, cx)?, cx)?;
            last = power;
        }
        Self::new(&sum, &scale, cx)
    }

    /// The dense numerator and denominator, and the name of their one variable.
    fn univariate(&self, cx: &Context) -> Result<([Poly<R>; 2], String)> {
        let variable = match self.occurring_variables()[..] {
            [] => "x",
            [only] => only,
            [first, second, ..] => {
                refuse!("expected a rational function of one variable, but this one has both {first} and {second}")
            }
        };
        Ok(([self.numerator.to_working_poly(cx)?, self.denominator.to_working_poly(cx)?], variable.to_owned()))
    }
}

fn constant<R: GcdDomain + Field>(ring: &R, value: R::Elem) -> MPoly<R> {
    MPoly::constant(ring, &Variables::default(), value)
}

fn plus<R: GcdDomain + Field>(a: MPoly<R>, b: MPoly<R>, cx: &Context) -> Result<MPoly<R>> {
    MPoly::sum(&a.ring().clone(), &[a, b], cx)
}

/// The gcd and the two cofactors, for polynomials that are not both 0.
fn cancel<R: GcdDomain + Field>(a: &MPoly<R>, b: &MPoly<R>, cx: &Context) -> Result<[MPoly<R>; 3]> {
    // Among zero divisors there are no gcds, and every fraction is a polynomial.
    if a.ring().has_zero_divisors() {
        return Ok([constant(a.ring(), a.ring().one()), a.clone(), b.clone()]);
    }
    let gcd = a.gcd(b, cx)?;
    let cofactor = |f: &MPoly<R>| f.exact_quotient(&gcd, cx).map(|quotient| quotient.expect("the gcd divides"));
    let (a, b) = (cofactor(a)?, cofactor(b)?);
    Ok([gcd, a, b])
}

type Polynomial = Poly<Rationals>;

fn scaled<R: Ring>(f: &Poly<R>, factor: &R::Elem) -> Poly<R> {
    f.sibling(dense::scaled(f.ring(), f.coefficients().to_vec(), factor))
}

fn remainder<R: Coefficients>(f: &Poly<R>, modulus: &Poly<R>, cx: &Context) -> Result<Poly<R>> {
    Ok(f.div_rem(modulus, cx)?.1)
}

/// The degree, taken as 0 for the zero polynomial.
fn degree<R: Ring>(f: &Poly<R>) -> usize {
    f.degree().unwrap_or(0)
}

fn coefficient<R: Ring>(f: &Poly<R>, power: usize) -> R::Elem {
    f.coefficients().get(power).cloned().unwrap_or_else(|| f.ring().zero())
}

fn leading<R: Ring>(f: &Poly<R>) -> R::Elem {
    coefficient(f, degree(f))
}

/// The polynomial with the coefficients of `x^first, x^(first + stride), ...`.
fn strided(f: &Polynomial, first: usize, stride: usize) -> Polynomial {
    f.sibling(f.coefficients().iter().skip(first).step_by(stride).cloned().collect())
}

/// `a / b`, for a divisor known not to be 0.
fn ratio(a: &Rational, b: &Rational) -> Rational {
    a * &b.inverse().expect("the divisor is not 0")
}

/// The mean of the roots, for a positive degree.
fn centre(f: &Polynomial) -> Rational {
    -ratio(&coefficient(f, degree(f) - 1), &(leading(f) * Rational::from(degree(f))))
}

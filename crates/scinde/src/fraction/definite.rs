//! Definite integrals: an exact rational part, and a sum of logarithms that is enclosed.
//!
//! Each simple pole adds its residue times a difference of logarithms, in interval arithmetic. The precision doubles
//! until the digits are certain. For degree `n` a round takes the complex roots, O(n^2) products, and O(n) logarithms
//! and arctangents.

use std::cmp::Ordering;
use std::fmt;

use super::laurent::{Arithmetic, Enclosed};
use super::residues::SimplePoles;
use super::{Antiderivative, Fraction, Polynomial, degree, leading, ratio, vanishing};
use crate::interval::{Decimal, Interval, Rounding, decimal_bits};
use crate::poly::integral::height_bits;
use crate::{Context, Endpoint, Error, Rational, Rationals, Result, refuse, refuse_if};

impl Endpoint {
    pub(super) fn finite(&self) -> Option<&Rational> {
        if let Self::At(x) = self { Some(x) } else { None }
    }

    fn pow(&self, exponent: usize, cx: &Context) -> Result<Self> {
        Ok(match self {
            Self::At(x) => {
                cx.limits().check_coefficient_bits(exponent as u128 * (self.bits() as u128 - 1))?;
                Self::At(x.raised(exponent))
            }
            _ if exponent.is_multiple_of(2) => Self::Infinity,
            _ => self.clone(),
        })
    }

    fn bits(&self) -> usize {
        self.finite().map_or(1, |x| x.numerator().bits() + x.denominator().bits())
    }
}

/// The value of a definite integral, from [`Fraction::integral`].
///
/// It prints as a fraction if it is proven rational, and otherwise correctly rounded to its digits. In the rare case
/// that it can be neither proven 0 nor told from 0, it prints as its bounds.
///
/// ```
/// use scinde::{Context, Endpoint, Fraction, Rational};
///
/// let f: Fraction<_> = "1/x^2".parse()?;
/// let integral = f.integral(&Endpoint::At(2.into()), &Endpoint::Infinity, 10, &Context::new())?;
/// let half = Rational::new(1, 2)?;
/// assert!(integral.has_digits() && integral.exact() == Some(&half));
/// assert_eq!(integral.bounds(), [half.clone(), half]);
/// assert_eq!(integral.decimal_bounds(), ["0.5", "0.5"]);
/// assert_eq!(integral.antiderivative().to_string(), "-1/x");
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Integral {
    antiderivative: Antiderivative,
    exact: Option<Rational>,
    enclosure: Interval,
    digits: usize,
    pub(super) ends: [Endpoint; 2],
}

impl Integral {
    /// The antiderivative of the integrand.
    pub fn antiderivative(&self) -> &Antiderivative {
        &self.antiderivative
    }

    /// The value, if it is proven rational.
    pub fn exact(&self) -> Option<&Rational> {
        self.exact.as_ref()
    }

    /// A lower and an upper bound.
    pub fn bounds(&self) -> [Rational; 2] {
        [&self.enclosure.low, &self.enclosure.high].map(|end| self.exact.clone().unwrap_or_else(|| end.to_rational()))
    }

    /// Whether the value is exact or has its digits. If not, its bounds lie very close on either side of 0.
    pub fn has_digits(&self) -> bool {
        self.exact.is_some() || !self.enclosure.contains_zero()
    }

    /// The bounds as decimals, rounded outward.
    pub fn decimal_bounds(&self) -> [String; 2] {
        let place = self.enclosure.last_place(self.digits) - 2;
        let exact = |value| [Rounding::Down, Rounding::Up].map(|way| Decimal::from_rational(value, place, way));
        self.exact.as_ref().map_or_else(|| self.enclosure.decimal_ends(place), exact).map(|end| end.shortest())
    }
}

impl fmt::Display for Integral {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.exact {
            Some(value) => value.fmt(out),
            None if self.has_digits() => self.enclosure.correct_digits(self.enclosure.last_place(self.digits)).fmt(out),
            None => write!(out, "[{}]", self.decimal_bounds().join(", ")),
        }
    }
}

impl Fraction<Rationals> {
    /// The definite integral, to this many significant digits. The ends may be in either order.
    ///
    /// ```
    /// use scinde::{Context, Endpoint, Fraction};
    ///
    /// let f: Fraction<_> = "1/(x^2 + 1)".parse()?;
    /// let pi = f.integral(&Endpoint::NegativeInfinity, &Endpoint::Infinity, 10, &Context::new())?;
    /// assert_eq!(pi.to_string(), "3.141592654");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are several variables, or the integral diverges: at a pole in the closed interval, which the message
    /// names, or at infinity.
    pub fn integral(&self, from: &Endpoint, to: &Endpoint, digits: usize, cx: &Context) -> Result<Integral> {
        cx.limits().check_coefficient_bits(4 * digits as u128)?;
        // Between finite ends only the poles matter, so a polynomial is not made dense.
        let is_harmless = self.is_polynomial() && from.finite().is_some() && to.finite().is_some();
        let one = Self::from(self.denominator.clone());
        let (pair, variable) = if is_harmless { &one } else { self }.univariate(cx)?;
        check_convergence(&pair, [from.min(to), from.max(to)], &variable, &cx.quiet())?;
        let (antiderivative, digits) = (self.antiderivative(cx)?, digits.max(1));
        crate::step!(cx, "integral.definite");
        let cx = &cx.quiet();
        let rational = antiderivative.rational_value(to, cx)? - antiderivative.rational_value(from, cx)?;
        let ends = [from.pow(antiderivative.stride, cx)?, to.pow(antiderivative.stride, cx)?];
        let poles = if ends[0] == ends[1] { &[][..] } else { &antiderivative.poles[..] };
        // The values of the integrand are fractions of about this size, so ordinary cancellation ends well before it.
        let size = |f: &Polynomial| {
            height_bits(&Rationals::clear_denominators(f.coefficients()).0)
                + (degree(f) + 1) * (from.bits() + to.bits())
        };
        let mut precision = decimal_bits(digits) + 64;
        let patience = 2 * (precision + size(&pair[0]) + size(&pair[1])) + 512;
        loop {
            cx.limits().check_coefficient_bits(precision as u128)?;
            let numbers = Enclosed(precision);
            let shares = poles.iter().map(|poles| poles.integral(&ends, numbers, cx));
            if let Some(shares) = shares.collect::<Result<Option<Vec<_>>>>()? {
                let sum = shares.iter().flatten().fold(Interval::default(), |sum, share| numbers.add(&sum, share));
                // By Baker's theorem the sum is 0 or transcendental, so it never cancels a rational part.
                let is_rational = sum.contains_zero() && vanishing::is_proven(poles, &shares, &ends, cx)?;
                let enclosure =
                    numbers.add(&numbers.number(&rational), &if is_rational { Interval::default() } else { sum });
                let is_undecided = rational.is_zero() && enclosure.contains_zero() && precision > patience;
                if is_rational || is_undecided || enclosure.has_digits(digits) {
                    let exact = is_rational.then_some(rational);
                    return Ok(Integral { antiderivative, exact, enclosure, digits, ends: [from.clone(), to.clone()] });
                }
            }
            precision *= 2;
        }
    }
}

fn check_convergence([above, below]: &[Polynomial; 2], ends: [&Endpoint; 2], x: &str, cx: &Context) -> Result<()> {
    refuse_if!(ends[0] == ends[1] && ends[0].finite().is_none(), "both ends of the interval are the same infinity");
    for pole in below.real_roots(10, cx)? {
        let place = match [pole.compare_to_end(ends[0], cx)?, pole.compare_to_end(ends[1], cx)?] {
            [Ordering::Greater, Ordering::Less] => "inside the interval",
            [Ordering::Equal, _] | [_, Ordering::Equal] => "an end of the interval",
            _ => continue,
        };
        let near = if pole.exact().is_some() { "at" } else { "near" };
        refuse!("the integral diverges: there is a pole {near} {x} = {pole}, {place}");
    }
    match ends.into_iter().find(|end| end.finite().is_none()) {
        Some(end) if !above.is_zero() && degree(above) + 2 > degree(below) => Err(Error::domain(format!(
            "the integral diverges at {end}: the numerator has degree {}, so the denominator needs degree {} or more, not {}",
            degree(above),
            degree(above) + 2,
            degree(below)
        ))),
        _ => Ok(()),
    }
}

impl Antiderivative {
    /// The value of the rational part, which tends to 0 at an infinite end of a convergent integral.
    pub(super) fn rational_value(&self, end: &Endpoint, cx: &Context) -> Result<Rational> {
        let Some(x) = end.finite() else { return Ok(Rational::ZERO) };
        let value = self.polynomial.substitute(&self.variable, &super::constant(&Rationals, x.clone()), cx)?;
        self.fractions.iter().try_fold(value.to_constant().expect("it has one variable"), |sum, term| {
            let power = Endpoint::At(term.factor.evaluate(x, cx)?).pow(term.power, cx)?;
            Ok(sum + ratio(&term.numerator.evaluate(x, cx)?, power.finite().expect("it is a power of a number")))
        })
    }
}

/// The value of a polynomial, or at infinity its leading coefficient: where the integral converges, the powers of the
/// variable cancel between the logarithms.
fn value_at(f: &Polynomial, end: &Endpoint, cx: &Context) -> Result<Rational> {
    end.finite().map_or_else(|| Ok(leading(f)), |x| f.evaluate(x, cx))
}

impl SimplePoles {
    /// The positive number whose logarithm the mean residue multiplies.
    pub(super) fn growth(&self, [from, to]: &[Endpoint; 2], cx: &Context) -> Result<Rational> {
        // A factor of odd degree is negative towards minus infinity, unlike its leading coefficient.
        let growth = ratio(&value_at(&self.factor, to, cx)?, &value_at(&self.factor, from, cx)?);
        Ok(if growth < Rational::ZERO { -growth } else { growth })
    }

    /// The shares of the mean residue and of the rest in an integral, unless the precision is too low.
    fn integral(&self, ends: &[Endpoint; 2], numbers: Enclosed, cx: &Context) -> Result<Option<[Interval; 2]>> {
        let [mut mean, mut rest] = <[Interval; 2]>::default();
        if !self.mean.is_zero() {
            let logarithm = numbers.number(&self.growth(ends, cx)?).logarithm(numbers.0, cx)?;
            mean = numbers.mul(&numbers.number(&self.mean), &logarithm.expect("there is no pole between the ends"));
        }
        for root in if self.rest.is_zero() { Vec::new() } else { numbers.upper_roots(&self.factor, cx)? } {
            let residue = numbers.principal_part(std::slice::from_ref(&self.rest), &self.factor, &root, cx)?;
            let [from, to] = ends.each_ref().map(|end| logarithm(end, &root, numbers, cx));
            let (Some(residue), Some(from), Some(to)) = (residue, from?, to?) else { return Ok(None) };
            let [share, _] = numbers.times(&residue[0], &numbers.minus(&to, &from));
            // A root that is not real stands for its conjugate too.
            rest = numbers.add(&rest, &share.scaled(i64::from(!root[1].contains_zero())));
        }
        Ok(Some([mean, rest]))
    }
}

/// `log(end - root)` up to a constant, on a branch that is continuous along the interval; at infinity, without the
/// `log |end|` that cancels.
fn logarithm(
    end: &Endpoint,
    [re, im]: &[Interval; 2],
    numbers: Enclosed,
    cx: &Context,
) -> Result<Option<[Interval; 2]>> {
    let (precision, slope) = (numbers.0, numbers.inverse(im));
    let Some(x) = end.finite() else {
        let angle = if slope.is_some() { Interval::pi(precision, cx)?.scaled(-1) } else { Interval::default() };
        return Ok(Some([Interval::default(), if *end == Endpoint::Infinity { angle } else { angle.neg() }]));
    };
    let offset = numbers.sub(&numbers.number(x), re);
    let angle = slope.map(|slope| numbers.mul(&offset, &slope).arctangent(precision, cx)).transpose()?;
    let twice = numbers.norm(&[offset.abs(), im.clone()]).logarithm(precision, cx)?;
    Ok(twice.map(|twice| [twice.scaled(-1), angle.unwrap_or_default()]))
}

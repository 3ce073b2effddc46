//! Partial fractions over the field of the coefficients.
//!
//! The denominator is factored, which dominates as a rule. Each power `p^e` then takes one inverse modulo `p`, lifted
//! by Newton's iteration, and a conversion to base `p` by halving: O(log e) rounds of products and divisions.

use super::{Fraction, degree, remainder};
use crate::explain::{list, product};
use crate::factor::FactorialDomain;
use crate::poly::Coefficients;
use crate::{Context, Field, Poly, Result, Ring, phrase, step};

/// A rational function as a polynomial plus [`PartialTerm`]s, from [`Fraction::apart`].
///
/// ```
/// use scinde::{Context, Fraction};
///
/// let f: Fraction<_> = "x^3/(x^2 - 1)".parse()?;
/// let parts = f.apart(&Context::new())?;
/// assert_eq!(parts.polynomial().to_string(), "x");
/// assert_eq!(parts.terms().len(), 2);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PartialFractions<R: Ring> {
    pub(crate) variable: String,
    polynomial: Poly<R>,
    terms: Vec<PartialTerm<R>>,
}

/// `numerator / factor^power`, with a numerator that is not 0 and has a lower degree than the factor.
///
/// ```
/// use scinde::{Context, Fraction};
///
/// let f: Fraction<_> = "3/(x - 1)^2".parse()?;
/// let parts = f.apart(&Context::new())?;
/// let term = &parts.terms()[0];
/// assert_eq!(term.numerator().to_string(), "3");
/// assert_eq!(term.factor().to_string(), "x - 1");
/// assert_eq!(term.power(), 2);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PartialTerm<R: Ring> {
    pub(crate) numerator: Poly<R>,
    pub(crate) factor: Poly<R>,
    pub(crate) power: usize,
}

impl<R: Ring> PartialFractions<R> {
    /// The polynomial part.
    pub fn polynomial(&self) -> &Poly<R> {
        &self.polynomial
    }

    /// The terms, in the order of a [`Factorization`](crate::Factorization) and then by rising power.
    pub fn terms(&self) -> &[PartialTerm<R>] {
        &self.terms
    }
}

impl<R: Ring> PartialTerm<R> {
    /// The numerator.
    pub fn numerator(&self) -> &Poly<R> {
        &self.numerator
    }

    /// An irreducible factor of the denominator, scaled as in a [`Factorization`](crate::Factorization).
    pub fn factor(&self) -> &Poly<R> {
        &self.factor
    }

    /// The power of the factor, which is positive.
    pub fn power(&self) -> usize {
        self.power
    }
}

/// The terms of one irreducible factor: the sum of `numerators[k - 1] / factor^k`. The last numerator is not 0.
pub(crate) struct Part<R: Ring> {
    pub(crate) factor: Poly<R>,
    pub(crate) numerators: Vec<Poly<R>>,
}

impl<R: Ring> Part<R> {
    pub(crate) fn into_terms(self) -> impl Iterator<Item = PartialTerm<R>> {
        let present = self.numerators.into_iter().zip(1..).filter(|(numerator, _)| !numerator.is_zero());
        present.map(move |(numerator, power)| PartialTerm { numerator, factor: self.factor.clone(), power })
    }
}

impl<R: FactorialDomain + Field> Fraction<R> {
    /// The partial fractions over the field of the coefficients.
    ///
    /// ```
    /// use scinde::{Context, Fraction};
    ///
    /// let f: Fraction<_> = "1/(x^2 + x)".parse()?;
    /// assert_eq!(f.apart(&Context::new())?.to_string(), "1/x - 1/(x + 1)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are several variables.
    pub fn apart(&self, cx: &Context) -> Result<PartialFractions<R>> {
        let ([numerator, denominator], variable) = self.univariate(cx)?;
        let (polynomial, parts) = decompose(&numerator, &denominator, cx)?;
        Ok(PartialFractions { variable, polynomial, terms: parts.into_iter().flat_map(Part::into_terms).collect() })
    }
}

/// The polynomial part and the parts of a fraction in lowest terms. That of `p^e` has the digits in base `p` of the
/// numerator over the cofactor, modulo `p^e`.
pub(super) fn decompose<R: FactorialDomain + Field>(
    numerator: &Poly<R>,
    denominator: &Poly<R>,
    cx: &Context,
) -> Result<(Poly<R>, Vec<Part<R>>)> {
    decompose_over(numerator, denominator, &|| Ok(denominator.factor_with(&cx.quiet())?.into_factors()), cx)
}

/// The same, given a way to the irreducible factors of the denominator.
#[allow(clippy::type_complexity)]
pub(crate) fn decompose_over<R: Coefficients + Field>(
    numerator: &Poly<R>,
    denominator: &Poly<R>,
    factors: &dyn Fn() -> Result<Vec<(Poly<R>, usize)>>,
    cx: &Context,
) -> Result<(Poly<R>, Vec<Part<R>>)> {
    let (polynomial, proper) = numerator.div_rem(denominator, cx)?;
    if !polynomial.is_zero() {
        step!(cx, "apart.division", numerator, denominator, polynomial, proper);
    }
    let factors = factors()?;
    if !factors.is_empty() {
        let powers = || product(factors.iter().map(|(p, count)| (p, *count)));
        step!(cx, "apart.factors", proper, denominator, factors = powers());
    }
    let (count, mut parts) = (factors.len(), Vec::new());
    for (factor, multiplicity) in factors {
        cx.report("finding partial fractions", parts.len(), count)?;
        let powers = Powers::new(&factor, multiplicity, cx)?;
        let cofactor = denominator.div_rem(powers.top(), cx)?.0;
        let multiple = remainder(&proper, powers.top(), cx)?.limited_mul(&powers.inverse(&cofactor, cx)?, cx)?;
        let share = remainder(&multiple, powers.top(), cx)?;
        let mut numerators = powers.digits(share.clone(), cx)?;
        numerators.resize(multiplicity, factor.sibling(Vec::new()));
        numerators.reverse();
        let terms = || {
            let present = numerators.iter().zip(1..).filter(|(numerator, _)| !numerator.is_zero());
            list(present.map(|(above, k)| phrase!("quotient", above, below = product([(&factor, k)]))))
        };
        step!(cx, "apart.row", power = product([(&factor, multiplicity)]), cofactor, share, terms = terms());
        parts.push(Part { factor, numerators });
    }
    Ok((polynomial, parts))
}

/// The inverse of `f` modulo a coprime polynomial.
pub(super) fn inverse_modulo<R: Coefficients + Field>(f: &Poly<R>, modulus: &Poly<R>, cx: &Context) -> Result<Poly<R>> {
    // A remainder over Q has longer coefficients, so it pays only if its degree is much lower.
    let f = if degree(modulus).saturating_pow(2) <= degree(f) { &remainder(f, modulus, cx)? } else { f };
    f.extended_gcd(modulus, cx).map(|[_, inverse, _]| inverse)
}

/// Powers of a polynomial with their exponents, from the first. Each exponent is half of the next, rounded up.
struct Powers<R: Ring>(Vec<(Poly<R>, usize)>);

impl<R: Coefficients + Field> Powers<R> {
    fn new(base: &Poly<R>, exponent: usize, cx: &Context) -> Result<Self> {
        if exponent == 1 {
            return Ok(Self(vec![(base.clone(), 1)]));
        }
        let mut powers = Self::new(base, exponent.div_ceil(2), cx)?;
        let square = powers.top().limited_mul(powers.top(), cx)?;
        powers.0.push((if exponent % 2 == 1 { square.div_rem(base, cx)?.0 } else { square }, exponent));
        Ok(powers)
    }

    fn top(&self) -> &Poly<R> {
        &self.0[self.0.len() - 1].0
    }

    /// The inverse modulo the top power, by Newton's iteration.
    fn inverse(&self, f: &Poly<R>, cx: &Context) -> Result<Poly<R>> {
        let two = f.sibling(vec![f.ring().element(2)]);
        self.0[1..].iter().try_fold(inverse_modulo(f, &self.0[0].0, cx)?, |inverse, (modulus, _)| {
            let near_one = remainder(&remainder(f, modulus, cx)?.limited_mul(&inverse, cx)?, modulus, cx)?;
            remainder(&inverse.limited_mul(&two.checked_sub(&near_one)?, cx)?, modulus, cx)
        })
    }

    /// The digits of a remainder modulo the top power, from the lowest; high zeros may be missing.
    fn digits(&self, f: Poly<R>, cx: &Context) -> Result<Vec<Poly<R>>> {
        let mut digits = vec![f.sibling(Vec::new()); degree(&f) / degree(&self.0[0].0) + 1];
        let mut blocks = vec![(0, f)];
        for (power, exponent) in self.0.iter().rev().skip(1) {
            let mut halves = Vec::new();
            for (place, block) in blocks {
                let (high, low) = block.div_rem(power, cx)?;
                halves.extend([(place, low), (place + exponent, high)].into_iter().filter(|(_, half)| !half.is_zero()));
            }
            blocks = halves;
        }
        blocks.into_iter().for_each(|(place, digit)| digits[place] = digit);
        Ok(digits)
    }
}

//! Partial fractions over R and C.
//!
//! Each part over Q is expanded at the roots of its factor, by `laurent`: exactly where square roots give them, and
//! otherwise in intervals whose precision doubles. A factor of degree `d` and multiplicity `e` takes its roots and
//! O(e^2 d^2) operations on numbers.

use super::laurent::{Arithmetic, Complex, Enclosed, Exact};
use super::partial::{Part, decompose};
use super::{Fraction, Polynomial, degree};
use crate::algebraic::{Reach, upper_roots};
use crate::interval::{Interval, decimal_bits};
use crate::poly::integral::height_bits;
use crate::{Algebraic, Context, Poly, Rationals, Result};

/// Partial fractions over R or C, from [`Fraction::real_apart`] or [`Fraction::complex_apart`], for printing.
///
/// Numbers are exact where square roots are found to suffice, and otherwise correctly rounded. A decimal that cannot be
/// told from 0, and is proven smaller than the others at its pole by twice the digits, is left out.
///
/// ```
/// use scinde::{Algebraic, Context, Fraction};
///
/// let f: Fraction<_> = "x^4/(x^3 - 2)".parse()?;
/// let parts = f.real_apart(5, &Context::new())?;
/// assert_eq!(parts.polynomial().to_string(), "x");
/// // The cube root of 2 is written in decimals.
/// assert!(!parts.is_exact());
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SplitFractions {
    pub(crate) variable: String,
    pub(crate) terms: Vec<SplitTerm>,
    pub(crate) digits: usize,
    polynomial: Polynomial,
}

impl SplitFractions {
    /// The polynomial part.
    pub fn polynomial(&self) -> &Poly<Rationals> {
        &self.polynomial
    }

    /// Whether there is no decimal in it.
    pub fn is_exact(&self) -> bool {
        self.terms.iter().all(|term| term.enclosures().next().is_none())
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Real {
    Exact(Algebraic),
    Enclosed(Interval),
}

impl From<Algebraic> for Real {
    fn from(value: Algebraic) -> Self {
        Self::Exact(value)
    }
}

impl From<Interval> for Real {
    fn from(value: Interval) -> Self {
        if value == Interval::default() { Self::Exact(Algebraic::ZERO) } else { Self::Enclosed(value) }
    }
}

impl Real {
    /// Whether it is 0, or cannot be told from it.
    pub(crate) fn vanishes(&self) -> bool {
        match self {
            Self::Exact(value) => value.is_zero(),
            Self::Enclosed(value) => value.contains_zero(),
        }
    }
}

/// `numerator / factor^power`, with the real and imaginary part of each coefficient, from the constant term.
#[derive(Clone, Debug)]
pub(crate) struct SplitTerm {
    pub(crate) numerator: Vec<[Real; 2]>,
    pub(crate) factor: Vec<[Real; 2]>,
    pub(crate) power: usize,
}

impl SplitTerm {
    pub(crate) fn enclosures(&self) -> impl Iterator<Item = &Interval> {
        let numbers = self.numerator.iter().chain(&self.factor).flatten();
        numbers.filter_map(|number| if let Real::Enclosed(value) = number { Some(value) } else { None })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Over {
    Reals,
    Complexes,
}

impl Fraction<Rationals> {
    /// The partial fractions over R, whose factors are linear or quadratic. Decimals have this many digits.
    ///
    /// ```
    /// use scinde::{Algebraic, Context, Fraction};
    ///
    /// let f: Fraction<_> = "2*x/(x^2 - 2)".parse()?;
    /// assert_eq!(f.real_apart(10, &Context::new())?.to_string(), "1/(x - sqrt(2)) + 1/(x + sqrt(2))");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are several variables.
    pub fn real_apart(&self, digits: usize, cx: &Context) -> Result<SplitFractions> {
        self.split(Over::Reals, Reach::SquareRoots, digits.max(1), cx)
    }

    /// The partial fractions over C, whose factors are linear. Decimals have this many digits.
    ///
    /// ```
    /// use scinde::{Algebraic, Context, Fraction};
    ///
    /// let f: Fraction<_> = "2*x/(x^2 + 1)".parse()?;
    /// assert_eq!(f.complex_apart(10, &Context::new())?.to_string(), "1/(x - I) + 1/(x + I)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are several variables.
    pub fn complex_apart(&self, digits: usize, cx: &Context) -> Result<SplitFractions> {
        self.split(Over::Complexes, Reach::SquareRoots, digits.max(1), cx)
    }

    /// As [`Fraction::real_apart`] or [`Fraction::complex_apart`], but exact with any radicals, cosines and sines that lie
    /// in a small field.
    #[doc(hidden)]
    pub fn closed_apart(&self, is_real: bool, digits: usize, cx: &Context) -> Result<SplitFractions> {
        self.split(if is_real { Over::Reals } else { Over::Complexes }, Reach::Any, digits.max(1), cx)
    }

    fn split(&self, over: Over, reach: Reach, digits: usize, cx: &Context) -> Result<SplitFractions> {
        cx.limits().check_coefficient_bits(4 * digits as u128)?;
        let ([numerator, denominator], variable) = self.univariate(cx)?;
        let ((polynomial, parts), mut terms) = (decompose(&numerator, &denominator, cx)?, Vec::new());
        crate::step!(cx, "apart.split");
        let cx = &cx.quiet();
        for part in parts {
            let is_irreducible = match degree(&part.factor) {
                2 => over == Over::Reals && part.factor.discriminant(cx)?.numerator().is_negative(),
                degree => degree == 1,
            };
            if is_irreducible {
                let exact = |f: &Polynomial| f.coefficients().iter().map(|c| real(Exact.number(c))).collect();
                terms.extend(part.into_terms().map(|term| SplitTerm {
                    numerator: exact(&term.numerator),
                    factor: exact(&term.factor),
                    power: term.power,
                }));
            } else if let Some(roots) = upper_roots(&part.factor, reach, cx)? {
                for root in roots {
                    terms.extend(at_root(&Exact, &part, &root, over, cx)?.expect("exact arithmetic is precise enough"));
                }
            } else {
                terms.extend(enclosed(&part, over, digits, cx)?);
            }
        }
        terms.retain(|term| !term.numerator.iter().flatten().all(Real::vanishes));
        Ok(SplitFractions { variable, terms, digits, polynomial })
    }
}

fn real(value: impl Into<Real>) -> [Real; 2] {
    [value.into(), Algebraic::ZERO.into()]
}

/// The terms of a root and of its conjugate.
fn at_root<A: Arithmetic>(
    numbers: &A,
    part: &Part<Rationals>,
    root: &Complex<A>,
    over: Over,
    cx: &Context,
) -> Result<Option<Vec<SplitTerm>>> {
    let Some(series) = numbers.principal_part(&part.numerators, &part.factor, root, cx)? else { return Ok(None) };
    let ([re, im], is_real) = (root, root[1].clone().into().vanishes());
    let terms = |numerators: Vec<Vec<[Real; 2]>>, mut factor: Vec<[Real; 2]>| {
        factor.push(real(Algebraic::from(1)));
        let term = |(numerator, power)| SplitTerm { numerator, factor: factor.clone(), power };
        numerators.into_iter().rev().zip(1..).map(term).collect::<Vec<_>>()
    };
    if over == Over::Reals && !is_real {
        let factor = vec![real(numbers.norm(root)), real(numbers.neg(&numbers.add(re, re)))];
        let numerators = numbers.real_numerators(series, root, cx)?;
        return Ok(numerators.map(|all| terms(all.into_iter().map(|linear| linear.map(real).into()).collect(), factor)));
    }
    let side = |is_conjugate: bool| {
        let number = |[a, b]: &Complex<A>| {
            vec![[a.clone(), if is_conjugate { numbers.neg(b) } else { b.clone() }].map(Into::into)]
        };
        terms(series.iter().map(number).collect(), number(&[numbers.neg(re), numbers.neg(im)]))
    };
    Ok(Some(if is_real { side(false) } else { [side(false), side(true)].concat() }))
}

/// The terms in decimals, with the precision doubled until each has its digits.
fn enclosed(part: &Part<Rationals>, over: Over, digits: usize, cx: &Context) -> Result<Vec<SplitTerm>> {
    let bits = decimal_bits(digits + 2) + 1;
    let height = |f: &Polynomial| height_bits(&Rationals::clear_denominators(f.coefficients()).0);
    // Below this precision, a number near 0 may well be an effect of long coefficients.
    let patience = 2 * (bits + part.numerators.iter().chain([&part.factor]).map(height).max().unwrap_or(0));
    let mut precision = bits + 32;
    'attempt: loop {
        precision *= 2;
        cx.limits().check_coefficient_bits(precision as u128)?;
        let (numbers, mut all) = (Enclosed(precision), Vec::new());
        for root in numbers.upper_roots(&part.factor, cx)? {
            let Some(terms) = at_root(&numbers, part, &root, over, cx)? else { continue 'attempt };
            let (unknown, known): (Vec<_>, Vec<_>) =
                terms.iter().flat_map(SplitTerm::enclosures).partition(|value| value.contains_zero());
            let least = known.iter().map(|value| value.abs().low).min().unwrap_or_default();
            let is_negligible =
                |value: &&Interval| precision >= patience && value.width().scaled(2 * bits as i64) <= least;
            let highest = &terms[part.numerators.len() - 1].numerator;
            if !known.iter().all(|value| value.has_digits(digits))
                || !unknown.iter().all(is_negligible)
                || highest.iter().flatten().all(Real::vanishes)
            {
                continue 'attempt;
            }
            all.extend(terms);
        }
        return Ok(all);
    }
}

//! Gcds, factors and resultants in several variables.
//!
//! A [`frame`] makes the problem monic in one variable, [`images`] solves it over a large enough finite field, and
//! [`integers`], [`fields`] or [`number_fields`] takes the answer back. Those steps make random choices, so every gcd and
//! factor is then checked by exact division, and a count of degrees or of factors shows that none was missed.

mod compression;
mod coprime;
mod decomposition;
mod fields;
mod frame;
mod gcd;
mod ideals;
mod images;
mod integers;
mod number_fields;
mod polygon;
mod resultant;
mod resultant_cost;
mod rings;
mod subresultants;
#[cfg(test)]
mod tests;
mod wang;

use std::cmp::Reverse;

use gcd::normal;
pub(crate) use number_fields::algebraic;
pub use rings::{Decomposable, Splittable};

use super::{FactorMethod, FactorialDomain, GcdDomain};
use crate::explain::taught;
use crate::poly::{Coefficients, Divisibility, Numerator};
use crate::sorting::Sort;
use crate::{Context, MPoly, Result, Ring, refuse_if, step};

/// A unit times powers of distinct polynomials in several variables.
///
/// The factors are normalised as in a [`Factorization`](crate::Factorization), by their first terms, and sorted by total
/// degree.
///
/// ```
/// use scinde::{MPoly, Rational};
///
/// let product = "2x^2 + 4x*y + 2y^2".parse::<MPoly<_>>()?.factor()?;
/// assert_eq!(*product.unit(), Rational::from(2));
/// assert_eq!(product.factors(), [("x + y".parse()?, 2)]);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MFactorization<R: Coefficients> {
    ring: R,
    unit: R::Elem,
    factors: Powers<R>,
}

/// Polynomials with their multiplicities.
type Powers<R> = Vec<(MPoly<R>, usize)>;

impl<R: Coefficients> MFactorization<R> {
    /// The constant factor.
    pub fn unit(&self) -> &R::Elem {
        &self.unit
    }

    /// The factors with their multiplicities.
    pub fn factors(&self) -> &[(MPoly<R>, usize)] {
        &self.factors
    }

    /// The factors with their multiplicities.
    pub fn into_factors(self) -> Vec<(MPoly<R>, usize)> {
        self.factors
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }
}

impl<R: FactorialDomain> MPoly<R> {
    /// Factors into irreducible polynomials. The answer is certain, although the search makes random choices.
    ///
    /// ```
    /// use scinde::MPoly;
    ///
    /// let f: MPoly<_> = "x^3 - y^3".parse()?;
    /// assert_eq!(f.factor()?.to_string(), "(x - y)*(x^2 + x*y + y^2)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or the work would pass a default limit.
    pub fn factor(&self) -> Result<MFactorization<R>> {
        self.factor_with(&Context::new())
    }

    /// As [`MPoly::factor`], under a context.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x^2 - y^2".parse()?;
    /// assert_eq!(f.factor_with(&Context::new())?.to_string(), "(x - y)*(x + y)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn factor_with(&self, cx: &Context) -> Result<MFactorization<R>> {
        if let Some(method) = taught::factoring_in_several(self.len(), || self.total_degree().unwrap_or(0), cx)
            && R::Numerators::HAS_WANG
        {
            return self.factor_by(method, cx);
        }
        step!(cx, "sparse.outline", terms = self.len(), count = self.occurring_variables().len());
        self.decomposed("zero has no factorisation", &|f| Splittable::irreducibles(f, &cx.quiet()), cx)
    }

    /// As [`MPoly::factor_with`], by a named algorithm.
    ///
    /// ```
    /// use scinde::{Context, FactorMethod, MPoly};
    ///
    /// let f: MPoly<_> = "x^2*y^2 - 1".parse()?;
    /// assert_eq!(f.factor_by(FactorMethod::Wang, &Context::new())?.to_string(), "(x*y - 1)*(x*y + 1)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also unless the method is [`FactorMethod::Wang`] and the ring is Z or Q.
    pub fn factor_by(&self, method: FactorMethod, cx: &Context) -> Result<MFactorization<R>> {
        let is_wang = method == FactorMethod::Wang;
        refuse_if!(!is_wang, "the method {method} is for one variable; over Z and Q, wang takes several");
        self.decomposed("zero has no factorisation", &|f| Splittable::wang(f, cx), cx)
    }
}

impl<R: GcdDomain> MPoly<R> {
    /// The square-free decomposition: for each multiplicity, the product of the irreducible factors that have it.
    ///
    /// ```
    /// use scinde::MPoly;
    ///
    /// let f: MPoly<_> = "(x^2 - y^2)^2".parse()?;
    /// assert_eq!(f.squarefree()?.to_string(), "(x^2 - y^2)^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or the work would pass a default limit.
    pub fn squarefree(&self) -> Result<MFactorization<R>> {
        self.squarefree_with(&Context::new())
    }

    /// As [`MPoly::squarefree`], under a context.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x^2 + 2x*y + y^2".parse()?;
    /// assert_eq!(f.squarefree_with(&Context::new())?.to_string(), "(x + y)^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn squarefree_with(&self, cx: &Context) -> Result<MFactorization<R>> {
        self.decomposed(
            "zero has no square-free decomposition",
            &|f| (self.algorithms().squarefree)(f, &cx.quiet()),
            cx,
        )
    }

    /// The greatest common divisor, which is 0 only if both are. Over Z it has their common content and a positive first
    /// term, and over a field it is monic.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x^2 - y^2".parse()?;
    /// assert_eq!(f.gcd(&"x^3 - y^3".parse()?, &Context::new())?.to_string(), "x - y");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self, cx: &Context) -> Result<Self> {
        let [(a, _), (b, _)] = self.cleared_with(other, cx)?;
        Ok(self.associate(&(self.algorithms().gcd)(&a, &b, cx)?))
    }

    /// The least common multiple, normalised as [`MPoly::gcd`] is.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x^2 + x*y".parse()?;
    /// assert_eq!(f.lcm(&"x*y + y^2".parse()?, &Context::new())?.to_string(), "x^2*y + x*y^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn lcm(&self, other: &Self, cx: &Context) -> Result<Self> {
        let [(a, _), (b, _)] = self.cleared_with(other, cx)?;
        let multiple =
            if a.is_zero() { a } else { gcd::quotient(&a, &(self.algorithms().gcd)(&a, &b, cx)?, cx)?.mul(&b, cx)? };
        Ok(self.associate(&gcd::oriented(multiple)))
    }

    /// The constant content, as [`Poly::content`](crate::Poly::content) has it.
    ///
    /// ```
    /// use scinde::MPoly;
    ///
    /// let f: MPoly<_> = "6x + 4y".parse()?;
    /// assert_eq!(f.content().to_string(), "2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn content(&self) -> R::Elem {
        let (f, denominator) = self.cleared();
        let (unit, f) = normal(f);
        self.ring().fractions(vec![f.ring().content(&[unit])], &denominator).swap_remove(0)
    }

    /// The [content](MPoly::content) times the normalised gcd of the [coefficients in](MPoly::coefficients_in) a
    /// variable.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x*y^2 - x + y + 1".parse()?;
    /// assert_eq!(f.content_in("x", &Context::new())?.to_string(), "y + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn content_in(&self, variable: &str, cx: &Context) -> Result<Self> {
        let (f, denominator) = self.cleared();
        let (unit, f) = normal(f);
        Ok(self.restored(
            &(self.algorithms().content)(&f, variable, cx)?.scaled(&f.ring().content(&[unit]), cx)?,
            &denominator,
        ))
    }

    /// The determinant of Sylvester's matrix in a variable, or 0 if either polynomial is 0.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let circle: MPoly<_> = "x^2 + y^2 - 1".parse()?;
    /// assert_eq!(circle.resultant(&"x - y".parse()?, "x", &Context::new())?.to_string(), "2*y^2 - 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self, variable: &str, cx: &Context) -> Result<Self> {
        let [(a, alpha), (b, beta)] = self.cleared_with(other, cx)?;
        let mut denominator = a.ring().one();
        if alpha != denominator || beta != denominator {
            let [m, n] = [&a, &b].map(|f| f.degree_in(variable).into());
            denominator =
                a.sibling(alpha).pow(&n, cx)?.mul(&a.sibling(beta).pow(&m, cx)?, cx)?.coefficients()[0].clone();
        }
        Ok(self.restored(&(self.algorithms().resultant)(&a, &b, variable, cx)?, &denominator))
    }

    /// The discriminant in a variable. It is 0 if the variable does not occur.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x^3 + p*x + q".parse()?;
    /// assert_eq!(f.discriminant("x", &Context::new())?.to_string(), "-4*p^3 - 27*q^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn discriminant(&self, variable: &str, cx: &Context) -> Result<Self> {
        let (f, denominator) = self.cleared();
        let exponent = 2 * u128::from(f.degree_in(variable).max(1)) - 2;
        let denominator = f.sibling(denominator).pow(&exponent.into(), cx)?;
        Ok(self.restored(&(self.algorithms().discriminant)(&f, variable, cx)?, &denominator.coefficients()[0]))
    }

    fn algorithms(&self) -> rings::Algorithms<R::Numerators> {
        self.ring().numerators().algorithms()
    }

    /// The numerator over a common denominator, and that denominator.
    pub(crate) fn cleared(&self) -> (MPoly<R::Numerators>, Numerator<R>) {
        let (numerators, denominator) = self.ring().cleared(self.coefficients());
        (self.with_coefficients(self.ring().numerators(), numerators), denominator)
    }

    /// The numerators of both in one list of variables, with their denominators.
    #[allow(clippy::type_complexity)]
    fn cleared_with(&self, other: &Self, cx: &Context) -> Result<[(MPoly<R::Numerators>, Numerator<R>); 2]> {
        self.check_same_ring(other)?;
        cx.check()?;
        let [a, b] = self.aligned(other, cx)?;
        cx.join(20 * (a.len() + b.len()), || Ok(a.cleared()), || Ok(b.cleared())).map(Into::into)
    }

    pub(crate) fn restored(&self, numerator: &MPoly<R::Numerators>, denominator: &Numerator<R>) -> Self {
        numerator.with_coefficients(self.ring(), self.ring().fractions(numerator.coefficients().to_vec(), denominator))
    }

    /// The polynomial over this ring, made monic if its first coefficient is a unit.
    fn associate(&self, f: &MPoly<R::Numerators>) -> Self {
        let one = f.ring().one();
        let is_unit =
            |c: &&Numerator<R>| self.ring().inverse(&self.ring().fractions(vec![(*c).clone()], &one)[0]).is_some();
        self.restored(f, f.coefficients().first().filter(is_unit).unwrap_or(&one))
    }

    #[allow(clippy::type_complexity)]
    fn decomposed(
        &self,
        refusal: &str,
        decompose: &dyn Fn(MPoly<R::Numerators>) -> Result<Powers<R::Numerators>>,
        cx: &Context,
    ) -> Result<MFactorization<R>> {
        refuse_if!(self.is_zero(), "{refusal}");
        cx.check()?;
        let (f, denominator) = self.cleared();
        let (ring, one) = (self.ring().clone(), f.ring().one());
        let (content, f) = normal(f);
        let mut factors: Powers<R> = decompose(f)?.iter().map(|(f, power)| (self.restored(f, &one), *power)).collect();
        factors.order_by(|(f, _), (g, _)| compare_factors(f, g));
        Ok(MFactorization { unit: ring.fractions(vec![content], &denominator).swap_remove(0), ring, factors })
    }
}

impl<R: Decomposable> MPoly<R> {
    /// `[gcd, self / gcd, other / gcd]`, for polynomials in one list of variables that are not both 0.
    pub(crate) fn cofactors(&self, other: &Self, cx: &Context) -> Result<[Self; 3]> {
        (self.ring().algorithms().cofactors)(self, other, cx)
    }
}

/// The order of factors that have one list of variables.
pub(crate) fn compare_factors<R: Coefficients>(f: &MPoly<R>, g: &MPoly<R>) -> std::cmp::Ordering {
    rank(f).cmp(&rank(g)).then_with(|| terms(f).cmp(terms(g)))
}

/// Factors sort by total degree, with variables before sums.
fn rank<R: Coefficients>(f: &MPoly<R>) -> (Option<u128>, bool) {
    (f.total_degree(), f.len() > 1)
}

/// Then they sort term by term, the higher monomial first.
fn terms<R: Coefficients>(f: &MPoly<R>) -> impl Iterator<Item = (Reverse<Vec<u64>>, &R::Elem)> {
    (0..f.len()).map(|term| Reverse(f.exponents(term).collect())).zip(f.coefficients())
}

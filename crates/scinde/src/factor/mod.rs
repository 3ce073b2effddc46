//! Factorisation into irreducible polynomials.

mod algebraic;
pub(crate) mod finite;
mod irreducibility;
mod modular;
pub(crate) mod multivariate;
mod p_adic;
mod rational;
pub(crate) mod squarefree;

pub use irreducibility::{Irreducibility, Reason};
pub use modular::ModularRoots;
pub use multivariate::Decomposable;
use multivariate::Splittable;
pub(crate) use rational::{
    HenselTree, deflated, extract_roots, has_no_rational_root, squarefree_parts as integral_squarefree_parts,
};

use crate::explain::{element, over};
use crate::poly::{Coefficients, fraction};
use crate::sorting::Sort;
use crate::{Context, Error, FactorMethod, Poly, Result, Ring, SquarefreeMethod, step};

/// A unit times powers of distinct irreducible polynomials, or from [`Poly::squarefree`] of coprime square-free ones.
///
/// Over Z and Q the factors have coprime integer coefficients and a positive leading one, and the unit takes the
/// whole content. Over a finite field they are monic. They are sorted by degree, then by their coefficients from the
/// top.
///
/// ```
/// use scinde::{Poly, Rational};
///
/// let product = "3x^3 - 6x^2 + 3x".parse::<Poly<_>>()?.factor()?;
/// assert_eq!(*product.unit(), Rational::from(3));
/// assert_eq!(product.factors(), [("x - 1".parse()?, 2), ("x".parse()?, 1)]);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization<R: Ring> {
    ring: R,
    unit: R::Elem,
    factors: Vec<(Poly<R>, usize)>,
}

/// Polynomials, as coefficients, with their multiplicities.
pub(crate) type Powers<Elem> = Vec<(Vec<Elem>, usize)>;

/// The order of factors in one variable.
pub(crate) fn compare_dense<Elem: Ord>(f: &[Elem], g: &[Elem]) -> std::cmp::Ordering {
    f.len().cmp(&g.len()).then_with(|| f.iter().rev().cmp(g.iter().rev()))
}

impl<R: Ring> Factorization<R> {
    pub(crate) fn new(ring: &R, unit: R::Elem, mut factors: Powers<R::Elem>) -> Self {
        factors.order_by(|(f, _), (g, _)| compare_dense(f, g));
        let factors = factors.into_iter().map(|(f, multiplicity)| (Poly::from_elements(ring.clone(), f), multiplicity));
        Self { ring: ring.clone(), unit, factors: factors.collect() }
    }

    /// The constant factor.
    pub fn unit(&self) -> &R::Elem {
        &self.unit
    }

    /// The factors with their multiplicities.
    pub fn factors(&self) -> &[(Poly<R>, usize)] {
        &self.factors
    }

    /// The factors with their multiplicities.
    pub fn into_factors(self) -> Vec<(Poly<R>, usize)> {
        self.factors
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }
}

/// A ring over which polynomials in any number of variables have gcds, resultants and square-free parts.
pub trait GcdDomain: Coefficients<Numerators: Decomposable> {}

impl<R: Coefficients<Numerators: Decomposable>> GcdDomain for R {}

/// A ring over which polynomials in any number of variables can be factored.
pub trait FactorialDomain: Factorable + Coefficients<Numerators: Splittable> {}

impl<R: Factorable + Coefficients<Numerators: Splittable>> FactorialDomain for R {}

/// A ring over which polynomials in one variable can be factored.
pub trait Factorable: Ring {
    /// Factors a polynomial other than 0.
    fn factor(&self, f: &[Self::Elem], cx: &Context) -> Result<Factorization<Self>>;

    /// As `factor`, or [`FactorMethod::misfit`].
    fn factor_by(&self, f: &[Self::Elem], method: FactorMethod, cx: &Context) -> Result<Factorization<Self>>;

    /// Tests a polynomial of positive degree.
    fn irreducibility(&self, f: &[Self::Elem], cx: &Context) -> Result<Irreducibility<Self>>;
}

impl<R: Factorable> Poly<R> {
    /// Factors into irreducible polynomials. The answer is certain, although the search makes random choices.
    ///
    /// ```
    /// use scinde::{FiniteField, Poly};
    ///
    /// let f = Poly::from_integers(FiniteField::prime(2)?, [1, 1, 0, 0, 0, 1]);
    /// let degrees: Vec<_> = f.factor()?.factors().iter().map(|(factor, _)| factor.degree()).collect();
    /// assert_eq!(degrees, [Some(2), Some(3)]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or its degree is above the default limit.
    pub fn factor(&self) -> Result<Factorization<R>> {
        self.factor_with(&Context::new())
    }

    /// As [`Poly::factor`], under a context.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^3 - 8".parse()?;
    /// assert_eq!(f.factor_with(&Context::new())?.to_string(), "(x - 2)*(x^2 + 2*x + 4)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn factor_with(&self, cx: &Context) -> Result<Factorization<R>> {
        self.checked_degree("zero has no factorisation", cx)?;
        self.ring().factor(self.coefficients(), cx)
    }

    /// As [`Poly::factor_with`], by a named algorithm.
    ///
    /// ```
    /// use scinde::{Context, FactorMethod, Poly};
    ///
    /// let f: Poly<_> = "x^4 + 4".parse()?;
    /// let product = f.factor_by(FactorMethod::Kronecker, &Context::new())?;
    /// assert_eq!(product.to_string(), "(x^2 - 2*x + 2)*(x^2 + 2*x + 2)");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if the method is for another ring, or would take astronomically long.
    pub fn factor_by(&self, method: FactorMethod, cx: &Context) -> Result<Factorization<R>> {
        self.checked_degree("zero has no factorisation", cx)?;
        self.ring().factor_by(self.coefficients(), method, cx)
    }

    /// Decides whether the polynomial is irreducible, and gives the reason or a factor. Over Z, constant factors do
    /// not count.
    ///
    /// ```
    /// use scinde::Poly;
    ///
    /// assert!("x^4 + 1".parse::<Poly<_>>()?.irreducibility()?.is_irreducible());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or its degree is above the default limit.
    pub fn irreducibility(&self) -> Result<Irreducibility<R>> {
        self.irreducibility_with(&Context::new())
    }

    /// As [`Poly::irreducibility`], under a context.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly};
    ///
    /// let cx = Context::new();
    /// let f = Poly::parse_with(FiniteField::prime(2)?, "x^2 + x + 1", &cx)?;
    /// assert!(f.irreducibility_with(&cx)?.is_irreducible());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn irreducibility_with(&self, cx: &Context) -> Result<Irreducibility<R>> {
        match self.checked_degree("zero is neither irreducible nor reducible", cx)? {
            0 => Ok(Irreducibility::Constant),
            _ => self.ring().irreducibility(self.coefficients(), cx),
        }
    }
}

impl<R: GcdDomain> Poly<R> {
    /// The square-free decomposition: for each multiplicity, the product of the irreducible factors that have it.
    ///
    /// ```
    /// use scinde::Poly;
    ///
    /// let f: Poly<_> = "(x^2 - 1)^2 * (x + 2)".parse()?;
    /// assert_eq!(f.squarefree()?.to_string(), "(x + 2)*(x^2 - 1)^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0, or its degree is above the default limit.
    pub fn squarefree(&self) -> Result<Factorization<R>> {
        self.squarefree_with(&Context::new())
    }

    /// As [`Poly::squarefree`], under a context.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly};
    ///
    /// let cx = Context::new();
    /// let f = Poly::parse_with(FiniteField::prime(3)?, "x^3 + 1", &cx)?;
    /// assert_eq!(f.squarefree_with(&cx)?.to_string(), "(x + 1)^3");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn squarefree_with(&self, cx: &Context) -> Result<Factorization<R>> {
        self.squarefree_by(SquarefreeMethod::Yun, cx)
    }

    /// As [`Poly::squarefree_with`], by a named algorithm.
    ///
    /// ```
    /// use scinde::{Context, Poly, SquarefreeMethod};
    ///
    /// let f: Poly<_> = "x^2 + 2x + 1".parse()?;
    /// assert_eq!(f.squarefree_by(SquarefreeMethod::Musser, &Context::new())?.to_string(), "(x + 1)^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn squarefree_by(&self, method: SquarefreeMethod, cx: &Context) -> Result<Factorization<R>> {
        self.checked_degree("zero has no square-free decomposition", cx)?;
        let ring = self.ring();
        let one = ring.numerators().one();
        let (f, denominator) = self.cleared();
        if denominator != one {
            step!(
                cx,
                "factor.denominator",
                denominator = element(ring.numerators(), &denominator),
                f = over(ring.numerators(), &f)
            );
        }
        let (unit, parts) = ring.numerators().squarefree(f, method, cx)?;
        let parts = parts.into_iter().map(|(part, multiplicity)| (ring.fractions(part, &one), multiplicity));
        Ok(Factorization::new(ring, fraction(ring, unit, &denominator), parts.collect()))
    }
}

impl<R: Ring> Poly<R> {
    /// The degree, if it is within the limit and the work may start; 0 is refused with the message.
    fn checked_degree(&self, message: &str, cx: &Context) -> Result<usize> {
        let degree = self.degree().ok_or_else(|| Error::domain(message))?;
        cx.limits().check_degree(degree as u128)?;
        cx.check().map(|()| degree)
    }
}

//! Factorisation into irreducible polynomials.

pub(crate) mod finite;
mod rational;

use crate::{Context, Error, Poly, Result, Ring};

/// A unit times powers of distinct irreducible polynomials.
///
/// Over Z and Q the factors have coprime integer coefficients and a positive leading one, and the unit takes the
/// whole content. Over a finite field they are monic. They are sorted by degree, then by their coefficients from the
/// top.
#[derive(Clone, Debug, PartialEq)]
pub struct Factorization<R: Ring> {
    ring: R,
    unit: R::Elem,
    factors: Vec<(Poly<R>, usize)>,
}

/// Polynomials, as coefficients, with their multiplicities.
pub(crate) type Powers<Elem> = Vec<(Vec<Elem>, usize)>;

impl<R: Ring> Factorization<R> {
    pub(crate) fn new(ring: &R, unit: R::Elem, mut factors: Powers<R::Elem>) -> Self {
        factors.sort_by(|(f, _), (g, _)| f.len().cmp(&g.len()).then_with(|| f.iter().rev().cmp(g.iter().rev())));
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

/// A ring over which polynomials can be factored: [`Integers`](crate::Integers), [`Rationals`](crate::Rationals) or a
/// [`FiniteField`](crate::FiniteField).
pub trait Factorable: Ring {
    /// Factors a polynomial other than 0.
    #[doc(hidden)]
    fn factor(&self, f: &[Self::Elem], cx: &Context) -> Result<Factorization<Self>>;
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
    /// # Errors
    /// Also if the context stops the work.
    pub fn factor_with(&self, cx: &Context) -> Result<Factorization<R>> {
        let degree = self.degree().ok_or_else(|| Error::domain("zero has no factorisation"))?;
        cx.limits().check_degree(degree as u128)?;
        cx.check()?;
        self.ring().factor(self.coefficients(), cx)
    }
}

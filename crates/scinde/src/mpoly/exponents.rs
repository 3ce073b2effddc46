//! Reading and rewriting the exponents of all terms at once.

use std::borrow::Cow;

use scinde_kernels::{Path, vectorised};

use super::packing::{Packing, descending};
use super::{MPoly, Variables};
use crate::poly::Coefficients;
use crate::{Context, Result};

impl<R: Coefficients> MPoly<R> {
    /// The exponent of one variable in each term.
    #[inline(always)]
    pub(crate) fn column(&self, variable: usize) -> impl ExactSizeIterator<Item = u64> + Clone {
        let ((word, shift), mask) = (self.packing.place(variable), self.packing.capacity());
        self.monomials.chunks_exact(self.packing.words).map(move |monomial| monomial[word] >> shift & mask)
    }

    /// The least and the greatest exponent of a variable, taken as 0 for the zero polynomial.
    pub(crate) fn span(&self, variable: usize) -> (u64, u64) {
        let widen = |(low, high): (u64, u64), exponent: u64| (low.min(exponent), high.max(exponent));
        let (low, high) = if self.len() < 32 {
            self.column(variable).fold((u64::MAX, 0), widen)
        } else {
            let ((word, shift), mask) = (self.packing.place(variable), self.packing.capacity());
            match self.packing.words {
                1 => vectorised!(Path::current(), {
                    let mut span = (u64::MAX, 0);
                    for monomial in &self.monomials[..] {
                        span = widen(span, monomial >> shift & mask);
                    }
                    span
                }),
                words => {
                    self.monomials[word..].iter().step_by(words).map(|m| m >> shift & mask).fold((u64::MAX, 0), widen)
                }
            }
        };
        (low.min(high), high)
    }

    /// The exponents of the greatest monomial that divides each term.
    pub(crate) fn valuations(&self) -> Vec<u64> {
        // Most variables are missing from one of the last terms.
        let is_missing = |variable| {
            (0..self.len()).rev().take(256).any(|term| self.packing.exponent(self.monomial(term), variable) == 0)
        };
        (0..self.variables.len()).map(|variable| if is_missing(variable) { 0 } else { self.span(variable).0 }).collect()
    }

    /// The polynomial with these terms, in any order. Their monomials differ, and `exponents` has a row for each.
    pub(crate) fn from_terms(
        ring: &R,
        variables: &Variables,
        exponents: &[u64],
        mut coefficients: Vec<R::Elem>,
    ) -> Self {
        let (count, degree) = (variables.len(), exponents.iter().copied().max().unwrap_or(0));
        let mut f = Self::empty(ring, variables, Packing::new(count, degree));
        let (words, len) = (f.packing.words, coefficients.len());
        let monomials = f.packing.pack_rows(exponents, len);
        f.monomials.reserve_exact(len * words);
        f.coefficients.reserve_exact(len);
        for term in descending(&monomials, words, len) {
            f.push(&monomials[term * words..][..words], std::mem::replace(&mut coefficients[term], ring.zero()));
        }
        f
    }

    /// The result of changing each term's exponents, in a way that keeps them distinct.
    pub(crate) fn with_exponents(&self, change: impl Fn(&mut [u64])) -> Self {
        let mut exponents = Vec::with_capacity(self.len() * self.variables.len());
        (0..self.len()).for_each(|term| exponents.extend(self.exponents(term)));
        exponents.chunks_mut(self.variables.len().max(1)).for_each(change);
        Self::from_terms(&self.ring, &self.variables, &exponents, self.coefficients.to_vec())
    }

    /// The quotient by the monomial with these exponents, which divides each term.
    pub(crate) fn shifted_down(mut self, exponents: &[u64]) -> Self {
        if exponents.iter().any(|&exponent| exponent > 0) {
            let monomial = self.packing.pack(exponents.iter().copied().enumerate());
            self.monomials.iter_mut().zip(monomial.iter().cycle()).for_each(|(word, shift)| *word -= shift);
        }
        self
    }

    /// The quotient by the greatest monomial that divides it.
    pub(crate) fn without_monomial(self) -> Self {
        let valuations = self.valuations();
        self.shifted_down(&valuations)
    }

    /// The same monomials with other coefficients, none of which is 0.
    #[doc(hidden)]
    pub fn with_coefficients<S: Coefficients>(&self, ring: &S, coefficients: Vec<S::Elem>) -> MPoly<S> {
        let (monomials, coefficients) = (self.monomials.clone(), coefficients.into());
        MPoly { monomials, coefficients, ..MPoly::empty(ring, &self.variables, self.packing) }
    }

    /// As [`MPoly::with_coefficients`], in place.
    pub(crate) fn map_coefficients(self, change: impl FnOnce(Vec<R::Elem>) -> Vec<R::Elem>) -> Self {
        Self { coefficients: change(self.coefficients.into_vec()).into(), ..self }
    }

    /// The coefficient of one power of a variable.
    pub(crate) fn coefficient(&self, variable: usize, exponent: u64) -> Self {
        let mut part = Self::empty(&self.ring, &self.variables, self.packing);
        for (term, _) in self.column(variable).enumerate().filter(|&(_, own)| own == exponent) {
            part.push(self.monomial(term), self.coefficients[term].clone());
        }
        part.shifted_down(&Vec::from_iter((0..self.variables.len()).map(|i| if i == variable { exponent } else { 0 })))
    }

    /// The sum of each term times its weight.
    pub(crate) fn weighted_by(&self, weights: &[i32]) -> Self {
        let mut sum = Self::empty(&self.ring, &self.variables, self.packing);
        for (term, (c, &weight)) in self.coefficients.iter().zip(weights).enumerate() {
            sum.push(self.monomial(term), self.ring.mul(c, &self.ring.element(weight)));
        }
        sum
    }

    /// A constant in the same variables.
    pub(crate) fn sibling(&self, value: R::Elem) -> Self {
        Self::constant(&self.ring, &self.variables, value)
    }

    /// The degree in one variable, taken as 0 for the zero polynomial.
    pub(crate) fn degree_in(&self, variable: &str) -> u64 {
        self.variables.position(variable).map_or(0, |index| self.span(index).1)
    }

    /// Takes the packing for this degree, which is at least its own.
    pub(crate) fn make_room(&mut self, degree: u64, cx: &Context) -> Result<()> {
        let packing = Packing::new(self.variables.len(), degree);
        if packing != self.packing {
            (self.monomials, self.packing) = (self.monomials_in(&self.variables, packing, cx)?, packing);
        }
        Ok(())
    }

    /// The same polynomial in a list of variables that has those of another.
    pub(crate) fn in_variables_of(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.aligned(other, cx).map(|[own, _]| own.into_owned())
    }

    /// The two in one list of variables.
    pub(crate) fn aligned<'a>(&'a self, other: &'a Self, cx: &Context) -> Result<[Cow<'a, Self>; 2]> {
        if self.variables == other.variables {
            return Ok([Cow::Borrowed(self), Cow::Borrowed(other)]);
        }
        let (variables, packing) = Self::common_form([self, other].into_iter());
        Ok([self.repacked(&variables, packing, cx)?, other.repacked(&variables, packing, cx)?])
    }
}

//! A polynomial from a list of terms, as a text has them. Those in falling order take linear time and no second copy.

use scinde_kernels::prefer_huge_pages;

use super::packing::{Packing, descending};
use super::{MPoly, Variables};
use crate::poly::Coefficients;

/// Terms in any order, of which some may be alike or 0.
pub(crate) struct Listing<R: Coefficients> {
    form: MPoly<R>,
    monomials: Vec<u64>,
    coefficients: Vec<R::Elem>,
}

impl<R: Coefficients> Listing<R> {
    /// The bytes of a term without its digits, where no exponent is above the degree.
    pub(crate) fn term_bytes(variables: &Variables, degree: u64) -> usize {
        size_of::<R::Elem>() + 8 * Packing::new(variables.len(), degree).words
    }

    /// For exactly so many terms, with no exponent above the degree.
    pub(crate) fn new(ring: &R, variables: &Variables, degree: u64, count: usize) -> Self {
        let form = MPoly::empty(ring, variables, Packing::new(variables.len(), degree));
        let mut monomials = Vec::with_capacity(count * form.packing.words);
        let mut coefficients = Vec::with_capacity(count);
        prefer_huge_pages(monomials.spare_capacity_mut());
        prefer_huge_pages(coefficients.spare_capacity_mut());
        monomials.resize(count * form.packing.words, 0);
        Self { form, monomials, coefficients }
    }

    /// Gives the next term a power of the variable with this index, which it does not have yet.
    #[inline]
    pub(crate) fn raise(&mut self, variable: usize, exponent: u64) {
        let (word, shift) = self.form.packing.place(variable);
        self.monomials[self.coefficients.len() * self.form.packing.words + word] |= exponent << shift;
    }

    /// Ends that term.
    #[inline]
    pub(crate) fn push(&mut self, coefficient: R::Elem) {
        self.coefficients.push(coefficient);
    }

    pub(crate) fn sum(self) -> MPoly<R> {
        let Self { mut form, monomials, mut coefficients } = self;
        let ring = &form.ring;
        let words = form.packing.words;
        if monomials.chunks_exact(words).is_sorted_by(|a, b| a > b) && !coefficients.iter().any(|c| ring.is_zero(c)) {
            return MPoly { monomials: monomials.into(), coefficients: coefficients.into(), ..form };
        }
        let monomial = |index: usize| &monomials[index * words..][..words];
        form.coefficients.reserve_exact(coefficients.len());
        for like in descending(&monomials, words, coefficients.len()).chunk_by(|&i, &j| monomial(i) == monomial(j)) {
            let first = std::mem::replace(&mut coefficients[like[0]], form.ring.zero());
            let sum = like[1..].iter().fold(first, |sum, &index| form.ring.add(&sum, &coefficients[index]));
            form.push(monomial(like[0]), sum);
        }
        form
    }
}

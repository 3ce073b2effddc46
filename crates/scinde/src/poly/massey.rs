//! Berlekamp and Massey's shortest linear recurrence of a sequence, in O(n^2) operations for `n` terms.
//!
//! Where a quotient is missing, as over Z, the recurrence is scaled instead, and its content is removed.

use super::size::check_size;
use super::{Coefficients, Divisibility};
use crate::ring::check_divisor;
use crate::{Context, Field, Poly, Result, Ring};

/// The shortest recurrence of the terms so far.
pub(crate) struct Massey<R: Ring> {
    /// Its product with the series of the terms has no later terms. Its top coefficients may be 0.
    pub(crate) connection: Vec<R::Elem>,
    /// The last shorter recurrence, the amount by which it failed, and how long ago.
    previous: Vec<R::Elem>,
    failure: R::Elem,
    gap: usize,
}

impl<R: Ring> Massey<R> {
    /// Among the multiples of this polynomial, which takes as many terms as its degree.
    pub(crate) fn new(ring: &R, connection: Vec<R::Elem>) -> Self {
        Self { previous: connection.clone(), connection, failure: ring.one(), gap: 0 }
    }

    /// The amount by which the recurrence misses the first of these terms, which run backwards.
    pub(crate) fn discrepancy(&self, ring: &R, reversed: &[R::Elem]) -> R::Elem {
        ring.dot(&self.connection, &reversed[..self.connection.len()])
    }

    /// Takes in the term that has this discrepancy.
    pub(crate) fn correct(&mut self, ring: &R, discrepancy: R::Elem) {
        self.gap += 1;
        if ring.is_zero(&discrepancy) {
            return;
        }
        let len = self.previous.len() + self.gap;
        let shorter = (len > self.connection.len()).then(|| self.connection.clone());
        self.connection.resize(self.connection.len().max(len), ring.zero());
        let factor = ring.quotient(&discrepancy, &self.failure).unwrap_or_else(|| {
            ring.combine(&mut self.connection, &self.failure, []);
            discrepancy.clone()
        });
        ring.combine(&mut self.connection[self.gap..len], &ring.one(), [(&ring.neg(&factor), &self.previous)]);
        if let Some(shorter) = shorter {
            self.previous = shorter;
            self.failure = discrepancy;
            self.gap = 0;
        }
    }
}

/// A multiple of the characteristic polynomial. `tidy` may divide a recurrence by a constant.
pub(super) fn shortest<R: Ring>(
    ring: &R,
    mut terms: Vec<R::Elem>,
    tidy: &dyn Fn(Vec<R::Elem>) -> Result<Vec<R::Elem>>,
    cx: &Context,
) -> Result<Vec<R::Elem>> {
    terms.reverse();
    let mut state = Massey::new(ring, vec![ring.one()]);
    for done in 0..terms.len() {
        cx.report("finding the recurrence", done, terms.len())?;
        state.correct(ring, state.discrepancy(ring, &terms[terms.len() - 1 - done..]));
        state.connection = tidy(state.connection)?;
    }
    state.connection.reverse();
    Ok(state.connection)
}

/// As [`shortest`], where coefficients can grow.
pub(super) fn shortest_primitive<R: Divisibility>(ring: &R, terms: &[R::Elem], cx: &Context) -> Result<Vec<R::Elem>> {
    let tidy = |connection: Vec<R::Elem>| {
        check_size::<R>(connection.len() as u128, ring.height(&connection), cx)?;
        let content = ring.normaliser(&connection, &connection[0]);
        Ok(ring.exact_quotients(connection, &content))
    };
    shortest(ring, terms.to_vec(), &tidy, cx)
}

impl<R: Coefficients + Field> Poly<R> {
    /// The monic characteristic polynomial of a shortest linear recurrence that the terms obey. It is the only one if
    /// there are at least twice as many terms as its degree.
    ///
    /// ```
    /// use scinde::{Context, Poly, Rational, Rationals};
    ///
    /// let terms = [0, 1, 1, 2, 3, 5].map(Rational::from);
    /// assert_eq!(Poly::berlekamp_massey(Rationals, &terms, &Context::new())?.to_string(), "x^2 - x - 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn berlekamp_massey(ring: R, terms: &[R::Elem], cx: &Context) -> Result<Self> {
        let multiple = ring.numerators().shortest_recurrence(&ring.cleared(terms).0, cx)?;
        let lead = multiple[multiple.len() - 1].clone();
        check_divisor(ring.numerators(), &lead)?;
        let coefficients = ring.fractions(multiple, &lead);
        Ok(Self::from_elements(ring, coefficients))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, prime, rng};
    use crate::{Rational, Rationals};

    #[test]
    fn no_shorter_recurrence_fits_any_short_binary_sequence() {
        let field = prime(2);
        for (len, word) in (0..9).flat_map(|len| (0..1u32 << len).map(move |word| (len, word))) {
            let fits = |f: u32| (0..len - f.ilog2()).all(|shift| (word >> shift & f).count_ones().is_multiple_of(2));
            let terms: Vec<_> = (0..len).map(|k| field.element(word >> k & 1)).collect();
            let found = Poly::berlekamp_massey(field.clone(), &terms, &Context::new()).unwrap();
            let found = found.coefficients().iter().rev().fold(0, |f, c| 2 * f + u32::from(*c == field.one()));
            assert!(fits(found) && !(1..1 << found.ilog2()).any(fits), "{word:b} of length {len}");
        }
    }

    #[test]
    fn a_planted_recurrence_of_fractions_comes_back() {
        let rng = &mut rng(1);
        let mut fractions = || Vec::from_iter((1..8).map(|below| Rational::new(integer(rng, 20), below).unwrap()));
        let (lower, mut terms) = (fractions(), fractions());
        (0..7).for_each(|k| terms.push(-Rationals.dot(&lower, &terms[k..])));
        let expected = Poly::new(Rationals, lower.into_iter().chain([1.into()]));
        assert_eq!(Poly::berlekamp_massey(Rationals, &terms, &Context::new()), Ok(expected));
    }
}

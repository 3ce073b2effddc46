//! The Routh-Hurwitz problem: on which side of the imaginary axis the roots lie.
//!
//! The counts come from Cauchy's index, by one Sturm chain, and Hurwitz's determinants from Routh's scheme. For degree
//! `n` each takes O(n^2) operations on numbers up to about `n` times as long as the coefficients.

use super::count::SturmChain;
use crate::explain::{element, list, matrix, taught, vector};
use crate::poly::dense::{signed, trimmed};
use crate::ring::{Notation, unit_inverse};
use crate::{Context, Field, Integer, Integers, Poly, Rational, Rationals, Result, Ring, step};

/// Stability.
impl<R: Ring<Elem: Into<Rational>>> Poly<R> {
    /// Whether every root has a negative real part.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let butterworth: Poly<_> = "x^3 + 2*x^2 + 2*x + 1".parse()?;
    /// assert!(butterworth.is_stable(&Context::new())?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn is_stable(&self, cx: &Context) -> Result<bool> {
        let f = self.integer_multiple(cx)?;
        if taught::isolation(self.coefficients(), cx).is_some() {
            step!(cx, "hurwitz.criterion", f);
            let minors = Poly::from_elements(Integers, f).hurwitz_determinants(cx)?;
            let first = minors.iter().position(|minor| *minor <= Rational::ZERO);
            match first {
                Some(k) => step!(cx, "hurwitz.unstable", k = k + 1),
                None => step!(cx, "hurwitz.stable"),
            }
            return Ok(first.is_none());
        }
        if f.iter().any(|c| *c <= Integer::ZERO) {
            step!(cx, "hurwitz.signs");
        }
        Ok(f.iter().all(|c| *c > Integer::ZERO) && self.half_plane_counts(cx)?[0] == f.len() - 1)
    }

    /// The numbers of roots to the left of the imaginary axis, on it and to its right, with multiplicity.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "(x + 1)*(x^2 + 4)*(x - 3)^3".parse()?;
    /// assert_eq!(f.half_plane_counts(&Context::new())?, [1, 2, 3]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn half_plane_counts(&self, cx: &Context) -> Result<[usize; 3]> {
        let f = self.integer_multiple(cx)?;
        let n = f.len() - 1;
        // Up to units, the real and the imaginary part of f(i x). Cauchy's index of their quotient counts the half
        // turns of f along the axis, which is the excess of roots on the left. Their gcd has the roots on the axis.
        let [p, q] = [0, 1].map(|parity| {
            let term = |k: usize| &f[k] * Integer::from([1, 0, -1, 0][(n - k + 3 * parity) % 4]);
            trimmed(&Integers, (0..=n).map(term).collect())
        });
        let chain = SturmChain::of_pair(p, q, cx)?;
        let on_axis: usize =
            chain.0[chain.0.len() - 1].real_roots(1, &cx.quiet())?.iter().map(|root| root.multiplicity()).sum();
        let left = (n - on_axis).saturating_add_signed(chain.index()) / 2;
        let right = n - on_axis - left;
        step!(cx, "hurwitz.index", p = chain.0[0], index = Integer::from(chain.index()), axis = on_axis, left, right);
        Ok([left, on_axis, right])
    }

    /// The leading principal minors of the Hurwitz matrix, whose first rows are `a[n-1], a[n-3], ...` and
    /// `a[n], a[n-2], ...`. With a positive leading coefficient, all are positive just if the polynomial is stable.
    ///
    /// ```
    /// use scinde::{Context, Poly, Rational};
    ///
    /// let f: Poly<_> = "x^3 + 2*x^2 + 3*x + 4".parse()?;
    /// assert_eq!(f.hurwitz_determinants(&Context::new())?, [2, 2, 8].map(Rational::from));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn hurwitz_determinants(&self, cx: &Context) -> Result<Vec<Rational>> {
        self.integer_multiple(cx)?;
        hurwitz_determinants(&Poly::from_elements(Rationals, self.fractions()), cx)
    }
}

/// As [`Poly::hurwitz_determinants`], over any field.
pub fn hurwitz_determinants<F: Notation + Field>(f: &Poly<F>, cx: &Context) -> Result<Vec<F::Elem>> {
    let n = super::check_not_zero(f)?;
    let (field, f) = (f.ring(), f.coefficients());
    let shown = |row: &[F::Elem]| Vec::from_iter(row.iter().map(|c| element(field, c)));
    let [mut upper, mut lower] = [0, 1].map(|first| f.iter().rev().skip(first).step_by(2).cloned().collect::<Vec<_>>());
    let (mut minors, mut minor) = (Vec::new(), field.one());
    let entry = |i: usize, j: usize| {
        element(field, (n + i).checked_sub(2 * j + 1).and_then(|k| f.get(k)).unwrap_or(&field.zero()))
    };
    step!(cx, "hurwitz.matrix", matrix = matrix((0..n).map(|i| (0..n).map(move |j| entry(i, j))), None));
    step!(cx, "routh.row", k = 0usize, minor = element(field, &minor), entries = list(shown(&upper)));
    // Routh's scheme, as elimination on the matrix. A row that starts with m zeros makes 2m - 1 minors vanish, and
    // gives a block of 2m rows that is triangular after m (m + 1) / 2 exchanges.
    while let Some(m) = lower.iter().position(|c| !field.is_zero(c)) {
        cx.check()?;
        lower.drain(..m);
        if m > 0 {
            let block = field.pow(&field.mul(&upper[0], &lower[0]), &m.into());
            minor = field.mul(&minor, &signed(field, block, m.div_ceil(2)));
            minors.resize(minors.len() + 2 * m - 1, field.zero());
            minors.push(minor.clone());
        }
        minor = field.mul(&minor, &lower[0]);
        minors.push(minor.clone());
        step!(cx, "routh.row", k = minors.len(), minor = element(field, &minor), entries = list(shown(&lower)));
        let scale = field.neg(&unit_inverse(field, &lower[0])?);
        for _ in 0..=m {
            let factor = field.mul(&upper.remove(0), &scale);
            upper.iter_mut().zip(&lower[1..]).for_each(|(a, b)| *a = field.add(a, &field.mul(&factor, b)));
        }
        std::mem::swap(&mut upper, &mut lower);
    }
    minors.resize(n, field.zero());
    if minors.iter().any(|minor| field.is_zero(minor)) {
        step!(cx, "routh.singular");
    }
    step!(cx, "hurwitz.minors", minors = vector(shown(&minors)));
    Ok(minors)
}

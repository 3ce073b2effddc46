//! Two rows, which are reduced by a continued fraction, as Gauss and Lagrange did.
//!
//! With the Gram matrix `(a b; b c)` of determinant `D`, the lattice is similar to that of `(a, 0)` and `(b, sqrt D)`.
//! Euclid's algorithm on `a` and `b` shortens those rows until the remainders reach `sqrt(a sqrt D)`, and then a few
//! exact steps are left. For entries of `b` bits the half-gcd takes O(log b) products of that size.

use super::exact;
use crate::integer::euclidean_steps;
use crate::{Context, Integer, Integers, Rational, Result, Ring};

/// Reduces the first `width` columns, unless they are dependent, and says whether it did. The others follow along.
pub(super) fn reduce(rows: &mut [Vec<Integer>; 2], width: usize, delta: &Rational, cx: &Context) -> Result<bool> {
    let [a, b, c] = [(0, 0), (0, 1), (1, 1)].map(|(i, j)| Integers.dot(&rows[i][..width], &rows[j][..width]));
    let determinant = &a * c - &b * &b;
    if determinant.is_zero() {
        return Ok(false);
    }
    cx.check()?;
    let floor = (a.bits() + determinant.bits() / 2) / 2;
    if a.bits().min(b.bits()) > floor + 1 {
        if b.is_negative() {
            rows[1].iter_mut().for_each(|entry| *entry = -&*entry);
        }
        let [[p, q], [r, s]] = euclidean_steps([a, b.abs()], floor);
        let [first, second] = rows;
        for (x, y) in first.iter_mut().zip(second) {
            (*x, *y) = (&s * &*x - &q * &*y, &p * &*y - &r * &*x);
        }
    }
    exact::reduce_leading(rows, width, delta, cx).map(|_| true)
}

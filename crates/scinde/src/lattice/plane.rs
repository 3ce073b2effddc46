//! Two rows, which are reduced by a continued fraction, as Gauss and Lagrange did.
//!
//! With the Gram matrix `(a b; b c)` of determinant `D`, the lattice is similar to that of `(a, 0)` and `(b, sqrt D)`.
//! Euclid's algorithm on `a` and `b` shortens those rows until the remainders reach `sqrt(a sqrt D)`, and then a few
//! exact steps are left. For entries of `b` bits the half-gcd takes O(log b) products of that size.

use crate::integer::euclidean_steps;
use crate::{Context, Integer, Integers, Rational, Result, Ring};

/// Reduces the first `width` columns, unless they are dependent, and says whether it did. The others follow along.
pub(super) fn reduce(rows: &mut [Vec<Integer>; 2], width: usize, delta: &Rational, cx: &Context) -> Result<bool> {
    let gram = |rows: &[Vec<Integer>; 2]| {
        [(0, 0), (0, 1), (1, 1)].map(|(i, j)| Integers.dot(&rows[i][..width], &rows[j][..width]))
    };
    let [mut a, mut b, mut c] = gram(rows);
    let bits @ 1.. = determinant_bits(&a, &b, &c) else { return Ok(false) };
    cx.check()?;
    let floor = (a.bits() + bits / 2) / 2;
    if a.bits().min(b.bits()) > floor + 1 {
        if b.is_negative() {
            rows[1].iter_mut().for_each(|entry| *entry = -&*entry);
        }
        let [[p, q], [r, s]] = euclidean_steps([a, b.abs()], floor);
        let [first, second] = rows;
        for (x, y) in first.iter_mut().zip(second) {
            (*x, *y) = (&s * &*x - &q * &*y, &p * &*y - &r * &*x);
        }
        [a, b, c] = gram(rows);
    }
    loop {
        cx.check()?;
        let (multiple, [first, second]) = ((&b + a.shifted_right(1)).euclidean_division(&a).0, &mut *rows);
        if !multiple.is_zero() {
            second.iter_mut().zip(&*first).for_each(|(y, x)| *y -= &multiple * x);
            let rest = &b - &multiple * &a;
            c -= multiple * (b + &rest);
            b = rest;
        }
        if &c * delta.denominator() >= &a * delta.numerator() {
            return Ok(true);
        }
        std::mem::swap(first, second);
        std::mem::swap(&mut a, &mut c);
    }
}

/// The bits of `a c - b^2` within 1, and 0 only if it is 0. The leading digits tell, unless they cancel.
fn determinant_bits(a: &Integer, b: &Integer, c: &Integer) -> usize {
    let [s, t] = [a, c].map(|norm| norm.bits().saturating_sub(62) / 2);
    // Each of these is below 2^63 and off by less than 1, so the estimate is off by less than 2^66.
    let middle = b.shifted_right(s + t);
    match (a.shifted_right(2 * s) * c.shifted_right(2 * t) - &middle * &middle).bits() {
        bits if bits > 70 || s + t == 0 => bits + 2 * (s + t),
        _ => (a * c - b * b).bits(),
    }
}

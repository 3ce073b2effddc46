//! Polynomials in the Bernstein basis. For degree `d`, the change of basis and a halving each take O(d^2) operations.

use crate::{Path, vectorised};

/// The coefficients on `[-1, 1]`, by Horner's rule in that basis.
pub fn bernstein_form(path: Path, powers: &[f64]) -> Vec<f64> {
    vectorised!(path, from_powers(powers))
}

/// De Casteljau's rule: returns the left half, and leaves the right.
pub fn left_half(path: Path, form: &mut [f64]) -> Vec<f64> {
    let mut left = vec![0.0; form.len()];
    vectorised!(path, halve::<1>(form.as_chunks_mut().0, left.as_chunks_mut().0));
    left
}

/// The same for `N` forms side by side, on the caller's path.
#[inline(always)]
pub fn halve<const N: usize>(form: &mut [[f64; N]], left: &mut [[f64; N]]) {
    for (done, left) in left.iter_mut().enumerate() {
        let row = form.len() - done;
        let row = &mut form[..row];
        *left = row[0];
        for j in 1..row.len() {
            row[j - 1] = std::array::from_fn(|i| 0.5 * (row[j - 1][i] + row[j][i]));
        }
    }
}

#[inline(always)]
fn from_powers(g: &[f64]) -> Vec<f64> {
    // Coefficient i is at i + 1, between zeros.
    let (mut b, mut next) = (vec![0.0; g.len() + 1], vec![0.0; g.len() + 1]);
    let indices: Vec<f64> = (0..g.len()).map(|i| i as f64).collect();
    for (degree, constant) in g.iter().rev().enumerate() {
        let (m, scale) = (degree as f64, 1.0 / degree.max(1) as f64);
        for (((next, lower), upper), i) in next[1..degree + 2].iter_mut().zip(&b).zip(&b[1..]).zip(&indices) {
            *next = (i * lower - (m - i) * upper) * scale + constant;
        }
        std::mem::swap(&mut b, &mut next);
    }
    b.split_off(1)
}

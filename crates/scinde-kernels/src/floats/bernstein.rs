//! Polynomials in the Bernstein basis. For degree `d`, the change of basis and a halving each take O(d^2) operations.

use crate::{Path, vectorised};

/// The coefficients on `[-1, 1]`, by Horner's rule in that basis.
pub fn bernstein_form(path: Path, powers: &[f64]) -> Vec<f64> {
    vectorised!(path, from_powers(powers))
}

/// De Casteljau's rule: returns the left half, and leaves the right.
pub fn left_half(path: Path, form: &mut [f64]) -> Vec<f64> {
    vectorised!(path, split(form))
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

#[inline(always)]
fn split(b: &mut [f64]) -> Vec<f64> {
    let (mut left, mut row, mut next) = (Vec::with_capacity(b.len()), b.to_vec(), b.to_vec());
    for last in (0..b.len()).rev() {
        left.push(row[0]);
        b[last] = row[last];
        for ((next, lower), upper) in next[..last].iter_mut().zip(&row).zip(&row[1..]) {
            *next = 0.5 * (lower + upper);
        }
        std::mem::swap(&mut row, &mut next);
    }
    left
}

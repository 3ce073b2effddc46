//! Bounds on the factors of an integer polynomial, as base-2 logarithms that are rounded up.
//!
//! They are Mignotte's on the coefficients of a factor, and one on those of `f g' / g` for van Hoeij's lattice. For
//! degree `n`, each takes O(n) operations on doubles.

use crate::Integer;

/// Far more than the rounding errors in any logarithm here.
const SLACK: f64 = 1e-3;

/// The logarithms of the magnitudes of the coefficients.
pub(super) fn sizes(f: &[Integer]) -> Vec<f64> {
    f.iter().map(Integer::log2).collect()
}

/// `log2 sum 2^t`; terms far below the largest are counted as `2^-30` of it.
fn log_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    let relative = |term: f64| if term > largest - 30.0 { (term - largest).exp2() } else { 1e-9 };
    largest + terms.map(relative).sum::<f64>().log2() + SLACK
}

/// The Euclidean norm.
pub(super) fn norm(sizes: &[f64]) -> f64 {
    log_sum(sizes.iter().map(|size| 2.0 * size)) / 2.0
}

/// Mignotte's bound on the coefficients of `g lc(f) / lc(g)`, for a factor `g` of this degree: they are at most a
/// binomial coefficient times the Mahler measure of `f`, and so times its norm.
pub(super) fn mignotte(norm: f64, degree: usize) -> f64 {
    norm + degree as f64
}

/// A bound on coefficient `j` of `f g' / g`, for every factor `g` of `f`, where `f(0) != 0` and `j < deg f`.
///
/// That is a sum over the roots `a` of `g` of coefficient `j` of `f / (x - a)`, which is both
/// `sum_(k > j) f_k a^(k - j - 1)` and `-sum_(k <= j) f_k a^(k - j - 1)`. For any radius, the first bounds the roots
/// inside it and the second those outside; the best radius balances the two.
pub(in crate::factor) fn logarithmic_derivative(sizes: &[f64], j: usize) -> f64 {
    let terms = |range: std::ops::Range<usize>, radius: f64| {
        range.map(move |k| sizes[k] + (k as f64 - j as f64 - 1.0) * radius)
    };
    let (inner, outer) = (|radius| terms(j + 1..sizes.len(), radius), |radius| terms(0..j + 1, radius));
    // The largest terms balance where the edge of the Newton polygon above j is level. Each pass moves one end of a
    // chord to the highest point on its side, until the chord is that edge.
    let highest = |range: std::ops::Range<usize>, radius: f64| {
        let start = range.start;
        terms(range, radius)
            .zip(start..)
            .fold((f64::NEG_INFINITY, start), |best, term| if term.0 > best.0 { term } else { best })
            .1
    };
    let (mut chord, mut radius) = ((0, sizes.len() - 1), 0.0);
    for _ in 0..20 {
        radius = (sizes[chord.0] - sizes[chord.1]) / (chord.1 - chord.0) as f64;
        let next = (highest(0..j + 1, radius), highest(j + 1..sizes.len(), radius));
        if std::mem::replace(&mut chord, next) == next {
            break;
        }
    }
    log_sum(inner(radius)).max(log_sum(outer(radius))) + ((sizes.len() - 1) as f64).log2()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::Integers;
    use crate::poly::dense::{derivative, mul};
    use crate::testing::{integer, rng};

    #[test]
    fn planted_factors_obey_the_bounds() {
        let rng = &mut rng(1);
        for _ in 0..300 {
            let [g, h] = [(); 2].map(|()| {
                let (len, bits) = (rng.random_range(2..9), rng.random_range(1..200));
                let mut coefficient = |i: usize| {
                    let size = rng.random_range(0..bits);
                    let c = integer(rng, size);
                    if c.is_zero() && (i == 0 || i == len - 1) { Integer::ONE } else { c }
                };
                (0..len).map(&mut coefficient).collect::<Vec<_>>()
            });
            let sizes = sizes(&mul(&Integers, &g, &h));
            let quotient = mul(&Integers, &derivative(&Integers, &g), &h);
            assert!(quotient.iter().enumerate().all(|(j, c)| c.log2() <= logarithmic_derivative(&sizes, j)));
            assert!(g.iter().all(|c| (c * &h[h.len() - 1]).log2() <= mignotte(norm(&sizes), g.len() - 1)));
        }
    }
}

//! The proof that a basis is reduced, in doubles with error bounds. It serves where the rows are of similar lengths.
//!
//! Cholesky's method on the Gram matrix encloses the Gram-Schmidt coefficients and norms in balls. For `n` rows and `m`
//! columns that takes O(n^2 (n + m)) operations on doubles. The balls grow exponentially with `n`, so where they fail
//! on short entries, an orthogonalisation is checked afterwards instead, at a like cost.

use scinde_kernels::Path;

use super::certify::{NearlyOrthogonal, nearly_orthogonal};
use super::floating::orthogonalise;
use super::rows::{Rows, dot};
use crate::{Context, Integer, Result};

/// Entries are cut to this many bits, so that no product overflows.
const MOST_BITS: usize = 400;

#[derive(Clone, Copy)]
struct Ball {
    middle: f64,
    radius: f64,
}

/// True only if the first `width` columns are independent and reduced, for all constants within a rounding of these.
pub(super) fn proves_reduced(rows: &[Vec<Integer>], width: usize, constants: (f64, f64), cx: &Context) -> Result<bool> {
    Ok(by_balls(rows, width, constants, cx)? || by_orthogonality(rows, width, constants, cx)?)
}

/// Let `d` be the distance of the nearly orthogonal rows `c_j`, of norms `n_j`. For `d <= 0.01`, the Gram-Schmidt vector
/// `j` is within `3.1 d n_j` of `c_j`, and its norm within `d n_j` of `n_j`. So `mu_ij` is within `8 d |b_i| / n_j` of
/// the computed `b_i . c_j / n_j^2`.
fn by_orthogonality(rows: &[Vec<Integer>], width: usize, (delta, eta): (f64, f64), cx: &Context) -> Result<bool> {
    let is_exact = |row: &Vec<Integer>| row[..width].iter().all(|entry| entry.bits() < f64::MANTISSA_DIGITS as usize);
    if rows.len() > width || !rows.iter().all(is_exact) {
        return Ok(false);
    }
    let (path, basis) = (Path::current(), Rows::from_integers(rows, width));
    let NearlyOrthogonal { rows, norms, distance } = nearly_orthogonal(path, &basis, &orthogonalise(path, &basis, cx)?);
    let is_reduced = |i: usize| {
        let length = dot(&basis[i], &basis[i]).sqrt();
        let mu = |j: usize| Ball {
            middle: dot(&basis[i], &rows[j]).abs() / (norms[j] * norms[j]),
            radius: 8.0 * distance * length / norms[j],
        };
        let (last, ratio) = (mu(i - 1), (norms[i] / norms[i - 1]).powi(2) * (1.0 - 5.0 * distance));
        (0..i).map(mu).all(|mu| mu.middle + mu.radius + distance <= eta)
            && ratio + (last.middle - last.radius).max(0.0).powi(2) >= delta + distance
    };
    Ok(distance <= 0.01 && (1..norms.len()).all(is_reduced))
}

fn by_balls(rows: &[Vec<Integer>], width: usize, (delta, eta): (f64, f64), cx: &Context) -> Result<bool> {
    let (len, entries) = (rows.len(), || rows.iter().flat_map(|row| &row[..width]));
    let shift = entries().map(Integer::bits).max().unwrap_or(0).saturating_sub(MOST_BITS);
    let cut = |entry: &Integer| if shift == 0 { entry.to_f64() } else { entry.shifted_right(shift).to_f64() };
    let doubles: Vec<f64> = entries().map(cut).collect();
    let dot = |i: usize, j: usize| {
        doubles[i * width..][..width].iter().zip(&doubles[j * width..]).map(|(a, b)| a * b).sum::<f64>()
    };
    // More than twice the relative error of any sum or formula below.
    let rounding = (len + width + 16) as f64 * f64::EPSILON;
    let slack = 1.0 + rounding;
    // Each row is within this distance of its image, besides the rounding of its entries.
    let truncation = if shift == 0 { 0.0 } else { (width as f64).sqrt() };
    let lengths: Vec<f64> = (0..len).map(|i| dot(i, i).sqrt() + truncation).collect();
    // The coefficients row by row; the squared norms; the products of one row with the Gram-Schmidt vectors.
    let (mut mu, mut norms, mut products) = (Vec::<Ball>::new(), Vec::<Ball>::new(), Vec::<Ball>::new());
    for i in 0..len {
        cx.check()?;
        products.clear();
        for j in 0..=i {
            let (mut middle, mut size) = (dot(i, j), lengths[i] * lengths[j]);
            let mut radius = truncation * (lengths[i] + lengths[j]);
            for (a, b) in mu[j * j.saturating_sub(1) / 2..].iter().zip(&products) {
                middle -= a.middle * b.middle;
                size += (a.middle * b.middle).abs();
                radius += a.middle.abs() * b.radius + a.radius * (b.middle.abs() + b.radius);
            }
            products.push(Ball { middle, radius: slack * (radius + rounding * size) });
            if let Some(norm) = norms.get(j) {
                let middle = middle / norm.middle;
                let radius = (products[j].radius + middle.abs() * norm.radius) / (norm.middle - norm.radius);
                mu.push(Ball { middle, radius: slack * radius + rounding });
                // Written so that a NaN also fails, as below.
                let is_small = middle.abs() + mu[mu.len() - 1].radius + rounding <= eta;
                if !is_small {
                    return Ok(false);
                }
            }
        }
        let norm = products[i];
        let gain = norms.last().zip(mu.last()).map_or(f64::INFINITY, |(previous, mu)| {
            (norm.middle - norm.radius) / (previous.middle + previous.radius)
                + (mu.middle.abs() - mu.radius).max(0.0).powi(2)
        });
        if !(norm.middle > 2.0 * norm.radius && gain >= delta + rounding) {
            return Ok(false);
        }
        norms.push(norm);
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::integers;

    #[test]
    fn the_proof_fails_just_past_either_condition() {
        for shift in [0, 100, 1000] {
            let proves = |third: [i64; 3]| {
                let rows = [[1_000_000, 0, 0], [400_000, 1_000_000, 0], third];
                let rows = rows.map(|row| integers(&row).iter().map(|entry| entry.shifted_left(shift)).collect());
                let [first, second] =
                    [by_balls, by_orthogonality].map(|proof| proof(&rows, 3, (0.81, 0.51), &Context::new()).unwrap());
                assert_eq!(second, first && shift == 0);
                first
            };
            assert!(proves([-509_999, 509_999, 900_000]) && proves([0, 0, 900_001]) && proves([0, 300_000, 848_529]));
            assert!(!proves([-510_001, 0, 900_001]) && !proves([0, 510_001, 900_000]) && !proves([0, 0, 899_999]));
            assert!(!proves([0, 300_000, 848_528]) && !proves([0, 0, 0]));
        }
    }

    #[test]
    fn what_doubles_cannot_see_is_not_proven() {
        // The second row has the coefficient 1 on the first, in digits that a double drops.
        let long = Integer::ONE.shifted_left(80);
        let rows = [integers(&[1, 1]), vec![&long + Integer::ONE, Integer::ONE - &long]];
        assert!(!proves_reduced(&rows, 2, (0.99, 0.51), &Context::new()).unwrap());
    }
}

//! The proof that a basis is reduced, and the last steps towards that, at a precision that is raised as needed.
//!
//! Cholesky's method on the exact Gram matrix, in ball arithmetic, encloses the Gram-Schmidt coefficients and norms.
//! For `n` rows that takes O(n^3) products, at `n + 64` bits as a rule. Where a condition fails, the LLL algorithm runs
//! on the middles of the balls, and the proof is tried again.

use super::exact::{self, Metric};
use crate::{Context, Integer, Integers, Matrix, Rational, Result};

/// An orthogonalisation serves once each `mu` has an error below `2^-ACCURACY`, and each norm such a relative error.
const ACCURACY: f64 = 40.0;

/// More than such errors, and the rounding of doubles, can change either condition by.
const MARGIN: f64 = 1.0 / (1u64 << 36) as f64;

/// A number in fixed point. The bounds are logarithms, in units of the last place.
struct Ball {
    middle: Integer,
    radius: f64,
    /// Bounds the magnitude of everything in the ball.
    size: f64,
}

impl Ball {
    fn new(middle: Integer, radius: f64) -> Self {
        Self { size: log_sum(&[middle.log2(), radius]), middle, radius }
    }
}

/// A bound on the logarithm of a sum, from those of its terms. The excess covers every rounding of doubles here.
fn log_sum(terms: &[f64]) -> f64 {
    let largest = terms.iter().fold(0.0, |largest: f64, &term| largest.max(term));
    let sum: f64 = terms.iter().map(|term| (term - largest).max(-60.0).exp2()).sum();
    largest + sum.log2() + 1e-6 + largest * 1e-12
}

/// `a / b` within 2^-60 and a double's rounding.
pub(super) fn ratio(a: &Integer, b: &Integer) -> f64 {
    a.shifted_left(60).euclidean_division(b).0.to_f64() / (1u64 << 60) as f64
}

/// The Gram-Schmidt coefficients times `2^precision`, and the squared norms in some common unit.
struct Orthogonalisation {
    precision: usize,
    mu: Vec<Vec<Integer>>,
    norms: Vec<Integer>,
}

impl Orthogonalisation {
    /// Cholesky's method in ball arithmetic, unless it falls short of the [`ACCURACY`].
    fn new(gram: &Matrix<Integers>, precision: usize, cx: &Context) -> Result<Option<Self>> {
        let (len, p) = (gram.row_count(), precision as f64);
        let shortest = (0..len).map(|i| gram.row(i)[i].bits()).min().unwrap_or(0);
        let (mut mu, mut norms, mut errors) = (Vec::<Vec<Ball>>::new(), Vec::<Ball>::new(), Vec::new());
        for i in 0..len {
            cx.report("proving the basis reduced", i, len)?;
            // The products of row `i` with the Gram-Schmidt vectors, and their quotients by the norms.
            let (mut products, mut row) = (Vec::<Ball>::with_capacity(i), Vec::with_capacity(i));
            for j in 0..=i {
                let mut sum = Integer::ZERO;
                // Two shifts round.
                errors.clear();
                errors.push(1.0);
                for (a, b) in mu.get(j).unwrap_or(&row).iter().zip(&products) {
                    sum += &a.middle * &b.middle;
                    errors.extend([a.size + b.radius - p, b.size + a.radius - p]);
                }
                let entry = gram.row(i)[j].shifted_left(precision).shifted_right(shortest);
                let product = Ball::new(entry - sum.shifted_right(precision), log_sum(&errors));
                if j == i {
                    if product.middle.is_negative() || product.radius + ACCURACY > product.middle.log2() {
                        return Ok(None);
                    }
                    norms.push(product);
                    break;
                }
                let (norm, scale) = (&norms[j], norms[j].middle.log2());
                let radius = log_sum(&[p + product.radius - scale, p + product.size + norm.radius - 2.0 * scale, 0.0]);
                if radius + ACCURACY > p {
                    return Ok(None);
                }
                row.push(Ball::new(product.middle.shifted_left(precision).euclidean_division(&norm.middle).0, radius));
                products.push(product);
            }
            mu.push(row);
        }
        let middles = |balls: Vec<Ball>| balls.into_iter().map(|ball| ball.middle).collect();
        Ok(Some(Self { precision, mu: mu.into_iter().map(middles).collect(), norms: middles(norms) }))
    }

    fn coefficient(&self, k: usize, j: usize) -> f64 {
        self.mu[k][j].shifted_right(self.precision - 60).to_f64() / (1u64 << 60) as f64
    }

    /// The factor by which swapping rows `k - 1` and `k` would change the first one's squared norm.
    fn gain(&self, k: usize) -> f64 {
        ratio(&self.norms[k], &self.norms[k - 1]) + self.coefficient(k, k - 1).powi(2)
    }

    fn proves(&self, delta: f64, eta: f64) -> bool {
        let holds = |k| self.gain(k) >= delta + MARGIN && (0..k).all(|j| self.coefficient(k, j).abs() <= eta - MARGIN);
        (1..self.norms.len()).all(holds)
    }

    /// The LLL algorithm on these numbers, which lose their error bounds. Says whether it changed the rows.
    fn reduce(mut self, rows: &mut [Vec<Integer>], delta: f64, cx: &Context) -> Result<bool> {
        let (mut k, mut has_changed) = (1, false);
        while k < rows.len() {
            cx.check()?;
            has_changed |= self.size_reduce(rows, k, k - 1);
            if self.gain(k) >= delta {
                (0..k - 1).rev().for_each(|j| has_changed |= self.size_reduce(rows, k, j));
                k += 1;
                continue;
            }
            has_changed = true;
            rows.swap(k - 1, k);
            if !self.swap(k) {
                break;
            }
            k = (k - 1).max(1);
        }
        Ok(has_changed)
    }

    fn size_reduce(&mut self, rows: &mut [Vec<Integer>], k: usize, j: usize) -> bool {
        if self.coefficient(k, j).abs() <= 0.5 + MARGIN {
            return false;
        }
        let multiple = (self.mu[k][j].shifted_right(self.precision - 1) + Integer::ONE).shifted_right(1);
        self.mu[k][j] -= multiple.shifted_left(self.precision);
        exact::subtract_multiple([rows, &mut self.mu], k, j, &multiple);
        true
    }

    /// Says whether the norms keep enough bits to go on.
    fn swap(&mut self, k: usize) -> bool {
        let (p, old) = (self.precision, self.mu[k].split_off(k - 1).remove(0));
        let along = &old * &self.norms[k - 1];
        let norm = &self.norms[k] + (&old * &along).shifted_right(2 * p);
        let new = along.euclidean_division(&norm).0;
        self.norms[k] = (&self.norms[k] * &self.norms[k - 1]).euclidean_division(&norm).0;
        self.norms[k - 1] = norm;
        self.mu.swap(k - 1, k);
        for row in &mut self.mu[k + 1..] {
            row.swap(k - 1, k);
            row[k] = &row[k] - (&old * &row[k - 1]).shifted_right(p);
            row[k - 1] = &row[k - 1] + (&new * &row[k]).shifted_right(p);
        }
        self.mu[k].push(new);
        self.norms[k - 1].bits().min(self.norms[k].bits()) > 32
    }
}

/// Reduces rows whose first `width` columns are independent, with proof.
pub(super) fn reduce(
    rows: &mut [Vec<Integer>],
    width: usize,
    delta: &Rational,
    eta: &Rational,
    cx: &Context,
) -> Result<()> {
    reduce_under(rows, Metric::plain(width), delta, eta, cx)
}

/// As [`reduce`], under any metric. It fails unless that is positive definite on the rows.
pub(super) fn reduce_under(
    rows: &mut [Vec<Integer>],
    metric: Metric,
    delta: &Rational,
    eta: &Rational,
    cx: &Context,
) -> Result<()> {
    let [lovasz, bound] = [delta, eta].map(|constant| ratio(constant.numerator(), constant.denominator()));
    // The margins need room below 1.
    if lovasz >= 1.0 - 1e-6 {
        return exact::reduce_under(rows, metric, delta, cx).map(drop);
    }
    // The balls of a reduced basis lose less than a bit a row, as a rule.
    let (mut precision, mut passes) = (rows.len() + 64, 0);
    'passes: loop {
        let side =
            |side: usize| Matrix::from_rows(Integers, metric.width, rows.iter().map(|row| metric.sides(row)[side]));
        let gram = side(0).mul(&side(1).transpose(), cx)?;
        let exact_bits: usize = (0..rows.len()).map(|i| gram.row(i)[i].bits() + 2).sum();
        let numbers = loop {
            if precision > 2 * exact_bits + 128 {
                break 'passes;
            }
            match Orthogonalisation::new(&gram, precision, cx)? {
                Some(numbers) => break numbers,
                None => precision *= 2,
            }
        };
        if numbers.proves(lovasz, bound) {
            return Ok(());
        }
        // Only exact numbers can tell that a coefficient is 1/2 and no more.
        if !numbers.reduce(rows, lovasz + 4.0 * MARGIN, cx)? {
            break;
        }
        passes += 1;
        precision = if passes == 1 { rows.len() + 64 } else { 2 * precision };
    }
    exact::reduce_under(rows, metric, delta, cx).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, integers, rng};

    #[test]
    fn accepted_coefficients_are_as_accurate_as_claimed() {
        let (rng, cx, mut outcomes) = (&mut rng(1), &Context::new(), [0, 0]);
        let basis =
            Matrix::new(Integers, (0..9).map(|_| [90, 70, 40, 9, 9, 9, 9, 9, 9].map(|bits| integer(rng, bits))));
        let gram = basis.and_then(|basis| basis.mul(&basis.transpose(), cx)).unwrap();
        let truth = Orthogonalisation::new(&gram, 2000, cx).unwrap().unwrap();
        for precision in 64..300 {
            let found = Orthogonalisation::new(&gram, precision, cx).unwrap();
            outcomes[usize::from(found.is_some())] += 1;
            for (a, b) in found.iter().flat_map(|found| found.mu.iter().flatten().zip(truth.mu.iter().flatten())) {
                assert!((a.shifted_left(2000 - precision) - b).log2() <= 2000.0 - ACCURACY);
            }
        }
        assert!(outcomes[0] > 0 && outcomes[1] > 0);
    }

    #[test]
    fn the_proof_fails_just_past_either_condition() {
        let proves = |second: [i64; 2]| {
            let basis = Matrix::new(Integers, [integers(&[1_000_000, 0]), integers(&second)]).unwrap();
            let gram = basis.mul(&basis.transpose(), &Context::new()).unwrap();
            Orthogonalisation::new(&gram, 64, &Context::new()).unwrap().unwrap().proves(0.81, 0.51)
        };
        assert!(proves([-509_999, 900_000]) && proves([0, 900_001]));
        assert!(!proves([-510_001, 900_000]) && !proves([0, 899_999]));
    }
}

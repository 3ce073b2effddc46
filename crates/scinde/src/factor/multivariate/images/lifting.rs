//! Hensel lifting of polynomials in `t` whose coefficients are power series in `z = y - 1`.

use super::{Window, zeros};
use crate::matrix::echelon::add_product;
use crate::poly::dense::{mul, padded, product, significant, sub, trimmed};
use crate::poly::quotient::Quotient;
use crate::poly::{division, gcd};
use crate::{Context, Field, Result, Ring, cutoff};

/// A row of `width` coefficients in `t` for each power of `z`.
#[derive(Clone)]
pub(super) struct Series<E> {
    pub width: usize,
    pub rows: Vec<E>,
}

impl<E: Clone> Series<E> {
    /// The same in rows of another length, which hold all that is not 0.
    fn resized<R: Ring<Elem = E>>(&self, ring: &R, width: usize) -> Self {
        let mut rows = vec![ring.zero(); self.rows.len() / self.width * width];
        let kept = width.min(self.width);
        rows.chunks_mut(width)
            .zip(self.rows.chunks(self.width))
            .for_each(|(to, from)| to[..kept].clone_from_slice(&from[..kept]));
        Self { width, rows }
    }

    /// The product of two of one precision, by Kronecker's substitution.
    pub fn mul<R: Ring<Elem = E>>(&self, ring: &R, other: &Self) -> Self {
        let width = self.width + other.width - 1;
        let [a, b] = [self, other].map(|factor| factor.resized(ring, width).rows);
        Self { width, rows: ring.convolution(&a, &b, 0..a.len()) }
    }

    /// Its values and those of its derivative where `t` is at a point, as series in `z`.
    pub fn value_and_slope<R: Ring<Elem = E>>(&self, ring: &R, point: &E) -> [Vec<E>; 2] {
        let values = super::powers(ring, point, self.width);
        let slopes = (1..self.width).zip(&values).map(|(power, value)| ring.mul(&ring.element(power), value));
        let slopes = std::iter::once(ring.zero()).chain(slopes).collect();
        [values, slopes].map(|weights| self.rows.chunks(self.width).map(|row| ring.dot(row, &weights)).collect())
    }

    /// The image of its first rows under a matrix with this many columns.
    pub fn transformed<R: Ring<Elem = E>>(&self, ring: &R, matrix: &[E], columns: usize, cx: &Context) -> Result<Self> {
        let mut rows = vec![ring.zero(); matrix.len() / columns * self.width];
        add_product(ring, &mut rows, (matrix, &self.rows[..columns * self.width]), self.width, cx)?;
        Ok(Self { width: self.width, rows })
    }
}

/// The first terms of `(1 + z)^exponent`, in any characteristic.
pub(super) fn binomials<R: Ring>(ring: &R, exponent: i32, precision: usize) -> Vec<R::Elem> {
    let mut series = padded(ring, &[ring.one()], precision);
    for _ in 0..exponent.unsigned_abs() {
        match exponent < 0 {
            true => (1..precision).for_each(|k| series[k] = ring.sub(&series[k], &series[k - 1])),
            false => (1..precision).rev().for_each(|k| series[k] = ring.add(&series[k], &series[k - 1])),
        }
    }
    series
}

/// The matrix that takes coefficients of the powers of `y` in a window to those of the first powers of `z`.
pub(super) fn expansion<R: Ring>(ring: &R, window: Window, precision: usize, cx: &Context) -> Result<Vec<R::Elem>> {
    let (mut matrix, count) = (zeros(ring, &[precision, window.count], cx)?, window.count);
    matrix[..count].fill(ring.one());
    for (k, first) in binomials(ring, window.low, precision).into_iter().enumerate().skip(1) {
        matrix[k * count] = first;
        for at in k * count + 1..(k + 1) * count {
            matrix[at] = ring.add(&matrix[at - 1], &matrix[at - 1 - count]);
        }
    }
    Ok(matrix)
}

/// The inverse of the square [`expansion`], for a window that does not start above 0.
pub(super) fn contraction<R: Ring>(ring: &R, window: Window, cx: &Context) -> Result<Vec<R::Elem>> {
    // Column `k` is `z^k (1 + z)^-low` modulo `z^count`, in powers of `y`. Each is `y - 1` times the one before, less
    // the multiple of `(y - 1)^count` that cancels the top.
    let (count, one) = (window.count, ring.one());
    let mut columns = zeros(ring, &[count, count], cx)?;
    columns[window.low.unsigned_abs() as usize] = ring.one();
    let alternate = |(k, c): (usize, R::Elem)| if (count - k) % 2 == 0 { ring.neg(&c) } else { c };
    let overflow: Vec<_> = binomials(ring, count as i32, count).into_iter().enumerate().map(alternate).collect();
    for k in 1..count {
        let (before, rest) = columns.split_at_mut(k * count);
        let (before, column) = (&before[(k - 1) * count..], &mut rest[..count]);
        column[1..].clone_from_slice(&before[..count - 1]);
        ring.combine(column, &one, [(&ring.neg(&one), before), (&before[count - 1], &overflow)]);
    }
    Ok(crate::matrix::transposed(&columns, count))
}

/// Lifts monic factors of the first row of a monic `f` to its precision. Fails unless they are coprime.
pub(super) fn lift<F: Field>(
    field: &F,
    f: Series<F::Elem>,
    factors: &[Vec<F::Elem>],
    cx: &Context,
) -> Result<Option<Vec<Series<F::Elem>>>> {
    if factors.len() == 1 {
        return Ok(Some(vec![f]));
    }
    let worthwhile = factors.len() > 3 && f.rows.len() * field.sum_cost() * 64 > cutoff::threaded_lanes();
    // A lifting costs by the degree, so the halves have like degrees.
    let degree = |factors: &[Vec<F::Elem>]| factors.iter().map(|factor| factor.len() - 1).sum::<usize>();
    let middle = (1..factors.len()).min_by_key(|&count| (2 * degree(&factors[..count])).abs_diff(f.width - 1));
    let (left, right) = factors.split_at(middle.unwrap_or(1));
    let Some([g, h]) = lift_pair(field, f, [product(field, left), product(field, right)], cx)? else { return Ok(None) };
    let (left, right) = cx.join(worthwhile, || lift(field, g, left, cx), || lift(field, h, right, cx))?;
    Ok(left.zip(right).map(|(left, right)| left.into_iter().chain(right).collect()))
}

/// Solves for one row at a time. The products of later rows are taken off `f` in blocks whose sides are powers of two,
/// each as soon as it is known (van der Hoeven's relaxed product), so the cost is quasi-linear.
fn lift_pair<F: Field>(
    field: &F,
    f: Series<F::Elem>,
    [g, h]: [Vec<F::Elem>; 2],
    cx: &Context,
) -> Result<Option<[Series<F::Elem>; 2]>> {
    let [common, inverse, _] = gcd::extended_gcd(field, &h, &g, cx)?;
    if common.len() > 1 {
        return Ok(None);
    }
    let (Series { width, rows: mut error }, modulus) = (f, Quotient::new(field, g.clone()));
    let (precision, inverse) = (error.len() / width, modulus.multiplier(&inverse));
    let mut lifted = [&g, &h].map(|factor| padded(field, factor, error.len()));
    for known in 2..=precision {
        cx.check()?;
        let row = significant(field, &error[(known - 1) * width..][..width]);
        let first = trimmed(field, modulus.mul_prepared(&modulus.reduce(row.to_vec()), &inverse));
        let second = division::div(field, &sub(field, row, &mul(field, &first, &h)), &g);
        for (factor, row) in lifted.iter_mut().zip([first, second]) {
            factor[(known - 1) * width..][..row.len()].clone_from_slice(&row);
        }
        for side in (0..=known.trailing_zeros()).map(|bit| 1 << bit).filter(|side| 2 * side <= known) {
            let (rest, rows) = (&mut error[known * width..], side.min(precision - known));
            let block = |(early, late): (usize, usize)| {
                let [a, b] = [(early, side), (late, known - side)]
                    .map(|(factor, start)| significant(field, &lifted[factor][start * width..][..rows * width]));
                let len = if a.is_empty() || b.is_empty() { 0 } else { rest.len().min(a.len() + b.len() - 1) };
                Ok(field.convolution(a, b, 0..len))
            };
            let worthwhile = cx.shares(rows * width * 50 * field.sum_cost()) > 1;
            let pairs = [(0, 1), (1, 0)].into_iter().take(1 + usize::from(2 * side < known));
            cx.map(worthwhile, pairs, block)?.iter().for_each(|product| field.sub_slice(rest, product));
        }
    }
    let [first, second] = lifted.map(|rows| Series { width, rows });
    Ok(Some([first.resized(field, g.len()), second.resized(field, h.len())]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::WordField;
    use crate::testing::{random_elements, random_monic, rng};

    #[test]
    fn planted_series_come_back_on_any_number_of_threads() {
        let (field, rng, precision) = (&WordField::new((1 << 61) - 1), &mut rng(1), 70);
        let mut series = |degree: usize| {
            let later = Series { width: degree, rows: random_elements(field, degree * (precision - 1), rng) };
            Series {
                width: degree + 1,
                rows: [random_monic(field, degree, rng), later.resized(field, degree + 1).rows].concat(),
            }
        };
        let planted = [1, 2, 5, 11, 30].map(&mut series);
        let f = planted[1..].iter().fold(planted[0].clone(), |f, g| f.mul(field, g));
        let images = planted.each_ref().map(|g| g.rows[..g.width].to_vec());
        for threads in [1, 2, 5] {
            let lifted = lift(field, f.clone(), &images, &Context::new().with_threads(threads)).unwrap().unwrap();
            assert!(lifted.iter().map(|g| &g.rows).eq(planted.iter().map(|g| &g.rows)));
        }
    }
}

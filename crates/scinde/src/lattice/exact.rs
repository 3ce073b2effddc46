//! The algorithm of Lenstra, Lenstra and Lovász in integers alone, after de Weger.
//!
//! Gram determinants clear the denominators of the Gram-Schmidt coefficients, so every division is exact. For `n` rows
//! of `m` entries of `b` bits there are O(n^2 b) swaps, each with O(n m) operations on integers of O(n b) bits. It is
//! the last resort, and the method that is explained.

use crate::explain::{combination, indexed, vector};
use crate::{Context, Integer, Integers, Rational, Result, Ring, phrase, refuse, step};

/// The product of two rows: that of the first `width` entries of one, and as many from `offset` on of the other. For the
/// rows of `(U | U G)` it is the form `G`.
#[derive(Clone, Copy)]
pub(super) struct Metric {
    pub(super) width: usize,
    pub(super) offset: usize,
}

impl Metric {
    pub(super) fn plain(width: usize) -> Self {
        Self { width, offset: 0 }
    }

    pub(super) fn sides(self, row: &[Integer]) -> [&[Integer]; 2] {
        [&row[..self.width], &row[self.offset..][..self.width]]
    }
}

/// With `d_i` the Gram determinant of the first `i` rows, both `d_i` and `lambda_ij = d_(j+1) mu_ij` are integers.
pub(super) struct Orthogonal {
    pub(super) volumes: Vec<Integer>,
    pub(super) lambda: Vec<Vec<Integer>>,
}

impl Orthogonal {
    fn new() -> Self {
        Self { volumes: vec![Integer::ONE], lambda: Vec::new() }
    }

    /// The `lambda` of a vector after the rows so far, and then the Gram determinant of them all.
    pub(super) fn coordinates(&self, rows: &[Vec<Integer>], vector: &[Integer], metric: Metric) -> Vec<Integer> {
        let (k, d) = (self.lambda.len(), &self.volumes);
        let mut row: Vec<Integer> = Vec::with_capacity(k + 1);
        for (j, other) in rows[..k].iter().map(Vec::as_slice).chain([vector]).enumerate() {
            let dot = Integers.dot(metric.sides(vector)[0], metric.sides(other)[1]);
            let other = self.lambda.get(j).unwrap_or(&row);
            row.push((0..j).fold(dot, |value, i| (value * &d[i + 1] - &row[i] * &other[i]).exact_quotient(&d[i])));
        }
        row
    }

    fn take_next(&mut self, rows: &[Vec<Integer>], metric: Metric) -> Result<()> {
        let mut row = self.coordinates(rows, &rows[self.lambda.len()], metric);
        match row.pop() {
            Some(volume) if volume > Integer::ZERO => self.volumes.push(volume),
            _ if metric.offset > 0 => refuse!("this is no Gram matrix: it gives some vector a negative squared length"),
            _ => refuse!("the rows are linearly dependent"),
        }
        self.lambda.push(row);
        Ok(())
    }
}

/// The Gram-Schmidt process. It fails unless the metric is positive definite on the rows.
pub(super) fn orthogonalise(rows: &[Vec<Integer>], metric: Metric, cx: &Context) -> Result<Orthogonal> {
    let mut numbers = Orthogonal::new();
    for done in 0..rows.len() {
        cx.report("orthogonalising", done, rows.len())?;
        numbers.take_next(rows, metric)?;
    }
    Ok(numbers)
}

struct Reduction<'a> {
    rows: &'a mut [Vec<Integer>],
    width: usize,
    numbers: Orthogonal,
}

/// Reduces independent rows, with Lovász's constant given as a fraction in `(1/4, 1)`.
///
/// Returns the Gram determinants of the first 0, 1, 2, ... rows, whose ratios are the squared Gram-Schmidt norms.
pub(crate) fn reduce(rows: &mut [Vec<Integer>], delta: (u32, u32), cx: &Context) -> Result<Vec<Integer>> {
    reduce_leading(rows, rows.first().map_or(0, Vec::len), &Rational::new(delta.0, delta.1)?, cx)
}

/// As [`reduce`], on the first `width` columns. The others are only carried along.
pub(super) fn reduce_leading(
    rows: &mut [Vec<Integer>],
    width: usize,
    delta: &Rational,
    cx: &Context,
) -> Result<Vec<Integer>> {
    reduce_under(rows, Metric::plain(width), delta, cx)
}

/// As [`reduce`], under any metric.
pub(super) fn reduce_under(
    rows: &mut [Vec<Integer>],
    metric: Metric,
    delta: &Rational,
    cx: &Context,
) -> Result<Vec<Integer>> {
    let (len, numerator, denominator) = (rows.len(), delta.numerator(), delta.denominator());
    let (mut state, mut k) = (Reduction { rows, width: metric.width, numbers: Orthogonal::new() }, 0);
    while k < len {
        cx.check()?;
        if k == state.numbers.lambda.len() {
            state.numbers.take_next(state.rows, metric)?;
        }
        if k > 0 {
            state.size_reduce(k, k - 1, cx);
            let (d, lambda) = (&state.numbers.volumes, &state.numbers.lambda[k][k - 1]);
            let swapped = &d[k - 1] * &d[k + 1] + lambda * lambda;
            let fails = &swapped * denominator < &d[k] * &d[k] * numerator;
            state.explain_test(k, fails, delta, cx);
            if fails {
                let volume = swapped.exact_quotient(&d[k]);
                state.swap(k, volume);
                k -= 1;
                continue;
            }
            (0..k - 1).rev().for_each(|j| state.size_reduce(k, j, cx));
        }
        k += 1;
    }
    Ok(state.numbers.volumes)
}

/// Subtracts a multiple of row `j` from the later row `k`, in each table.
pub(super) fn subtract_multiple(tables: [&mut [Vec<Integer>]; 2], k: usize, j: usize, multiple: &Integer) {
    for table in tables {
        let (earlier, later) = table.split_at_mut(k);
        later[0].iter_mut().zip(&earlier[j]).for_each(|(a, b)| *a -= multiple * b);
    }
}

impl Reduction<'_> {
    fn size_reduce(&mut self, k: usize, j: usize, cx: &Context) {
        let volume = &self.numbers.volumes[j + 1];
        let multiple = (&self.numbers.lambda[k][j] + volume.shifted_right(1)).euclidean_division(volume).0;
        if multiple.is_zero() {
            return;
        }
        self.numbers.lambda[k][j] -= &multiple * volume;
        subtract_multiple([self.rows, &mut self.numbers.lambda], k, j, &multiple);
        let mu = || Rational::reduced(&self.numbers.lambda[k][j] + &multiple * volume, volume);
        let new = || combination(&Integers, 'b', [(Integer::ONE, k + 1), (-&multiple, j + 1)]);
        let operation = || phrase!("row.becomes", row = indexed('b', k + 1), new = new());
        let test = || phrase!("lll.coefficient", k = k + 1, j = j + 1, mu = mu());
        let row = &self.rows[k][..self.width];
        step!(cx, "lll.row", k = k + 1, test = test(), operation = operation(), row = vector(row));
    }

    /// Lovász's test on row `k`, in fractions.
    fn explain_test(&self, k: usize, fails: bool, delta: &Rational, cx: &Context) {
        let test = || {
            let (d, ratio) = (&self.numbers.volumes, |a: &Integer, b| Rational::reduced(a.clone(), b));
            let least = (delta - ratio(&self.numbers.lambda[k][k - 1], &d[k]).raised(2)) * ratio(&d[k], &d[k - 1]);
            phrase!(if fails { "lll.fails" } else { "lll.holds" }, k = k + 1, norm = ratio(&d[k + 1], &d[k]), least)
        };
        let operation =
            || phrase!(if fails { "row.swap" } else { "lll.next" }, a = indexed('b', k), b = indexed('b', k + 1));
        let row = &self.rows[k - usize::from(fails)][..self.width];
        step!(cx, "lll.row", k = k + 1, test = test(), operation = operation(), row = vector(row));
    }

    /// Swaps rows `k - 1` and `k`, after which the first `k` have this volume.
    fn swap(&mut self, k: usize, volume: Integer) {
        self.rows.swap(k - 1, k);
        let lambda = self.numbers.lambda[k].split_off(k - 1).remove(0);
        self.numbers.lambda.swap(k - 1, k);
        for row in &mut self.numbers.lambda[k + 1..] {
            let old = row[k].clone();
            row[k] =
                (&self.numbers.volumes[k + 1] * &row[k - 1] - &lambda * &old).exact_quotient(&self.numbers.volumes[k]);
            row[k - 1] = (&volume * old + &lambda * &row[k]).exact_quotient(&self.numbers.volumes[k + 1]);
        }
        self.numbers.lambda[k].push(lambda);
        self.numbers.volumes[k] = volume;
    }
}

//! The LLL algorithm on an exact basis held in doubles, guided by its triangular coordinates.
//!
//! A swap costs one Givens rotation, and needs only the entry beside the diagonal reduced. The other entries are left
//! to grow until they threaten the precision, and are then reduced together.
//!
//! The algorithm is Lenstra, Lenstra and Lovász's, with floating point as a guide after Schnorr and Euchner. For `n`
//! rows and `m` columns a swap takes O(n + m) operations on doubles, and an orthogonalisation or a full size reduction
//! O(n^2 m).

use scinde_kernels::{Path, vectorised};

use super::rows::{EXACT_LIMIT, Rows, dot, height, subtract_and_swap, subtract_multiple};
use crate::{Context, Result, margin};

/// When a basis counts as reduced.
#[derive(Clone, Copy)]
pub(super) struct Goal<'a> {
    /// Lovász's constant for each row against the one before. A 0 is a barrier: no swap is made there, and the rows
    /// from there on are size-reduced against earlier ones only to about their own length.
    pub(super) deltas: &'a [f64],
    pub(super) eta: f64,
}

struct Reduction<'a> {
    /// The basis itself, or the transformation that is applied to it.
    basis: &'a mut Rows,
    goal: Goal<'a>,
    /// The rows in an orthonormal frame, lower triangular; the diagonal holds the Gram-Schmidt norms.
    coordinates: Rows,
    /// Bounds on the entries of each row, which prove the row operations exact.
    heights: Vec<f64>,
    /// By how much each row may have grown since it was last size-reduced; 1 if it has not changed.
    growth: Vec<f64>,
    multiples: Vec<(usize, f64)>,
}

/// Reduces the rows with these coordinates, and does the same to `basis`, exactly. Returns the new coordinates, or
/// `None` if it had to stop for lack of precision.
pub(super) fn reduce(
    path: Path,
    basis: &mut Rows,
    coordinates: Rows,
    goal: Goal,
    cx: &Context,
) -> Result<Option<Rows>> {
    vectorised!(path, swap_until_reduced(basis, coordinates, goal, cx))
}

/// The coordinates of the rows.
pub(super) fn orthogonalise(path: Path, basis: &Rows, cx: &Context) -> Result<Rows> {
    vectorised!(path, modified_gram_schmidt(basis, cx))
}

#[inline(always)]
fn swap_until_reduced(basis: &mut Rows, coordinates: Rows, goal: Goal, cx: &Context) -> Result<Option<Rows>> {
    let len = basis.len();
    let heights = (0..len).map(|i| height(&basis[i])).collect();
    let mut state = Reduction { basis, goal, coordinates, heights, growth: vec![2.0; len], multiples: Vec::new() };
    let (mut k, mut reached, mut swaps) = (1, 0, 0u32);
    while k < len {
        if k > reached || state.growth[k].max(state.growth[k - 1]) > margin::LATTICE_GROWTH {
            reached = reached.max(k);
            if !state.size_reduce_through(k) {
                return Ok(None);
            }
        }
        let (previous, row) = (state.coordinates[k - 1][k - 1], &state.coordinates[k]);
        let multiple = (row[k - 1] / previous).round_ties_even();
        let (along, across) = (row[k - 1] - multiple * previous, row[k]);
        let squared_norm = along * along + across * across;
        if squared_norm >= goal.deltas[k] * previous * previous {
            k += 1;
            continue;
        }
        // Written so that a NaN also stops the work.
        let new_height = state.heights[k] + multiple.abs() * state.heights[k - 1];
        if !(new_height < EXACT_LIMIT && squared_norm > 0.0) {
            if state.growth[k].max(state.growth[k - 1]) == 1.0 || !state.size_reduce_through(k) {
                return Ok(None);
            }
            continue;
        }
        (state.heights[k - 1], state.heights[k]) = (new_height, state.heights[k - 1]);
        state.swap(k, multiple, (along, across), squared_norm.sqrt());
        k = (k - 1).max(1);
        swaps = swaps.wrapping_add(1);
        if swaps % 4096 == 0 {
            cx.check()?;
        }
    }
    state.growth.fill(2.0);
    Ok((len == 0 || state.size_reduce_through(len - 1)).then_some(state.coordinates))
}

/// Its coordinates are backward stable, row by row.
#[inline(always)]
fn modified_gram_schmidt(basis: &Rows, cx: &Context) -> Result<Rows> {
    const BLOCK: usize = 16;
    let (len, width) = (basis.len(), basis.width());
    let (mut rest, mut coordinates) = (basis.enlarged(0, 0), Rows::zeros(len, len));
    // A block of rows stays in the cache while the finished rows pass over it.
    for first in (0..len).step_by(BLOCK) {
        cx.check()?;
        let end = len.min(first + BLOCK);
        for j in 0..end {
            if j >= first {
                let norm = dot(&rest[j], &rest[j]).sqrt();
                let inverse = 1.0 / norm;
                rest[j].iter_mut().for_each(|entry| *entry *= inverse);
                coordinates[j][j] = norm;
            }
            for i in first.max(j + 1)..end {
                coordinates[i][j] = dot(&rest[i], &rest[j]);
            }
            for i in first.max(j + 1)..end {
                let (unit, row) = rest.pair(j, i, width);
                subtract_multiple(row, coordinates[i][j], unit);
            }
        }
    }
    Ok(coordinates)
}

impl Reduction<'_> {
    /// Subtracts a multiple of row `k - 1` from row `k`, swaps them, and turns the frame to keep it triangular.
    #[inline(always)]
    fn swap(&mut self, k: usize, multiple: f64, (along, across): (f64, f64), norm: f64) {
        let (earlier, later) = self.basis.pair(k - 1, k, self.basis.width());
        subtract_and_swap(earlier, later, multiple);
        let (earlier, later) = self.coordinates.pair(k - 1, k, k + 1);
        subtract_and_swap(earlier, later, multiple);
        (earlier[k - 1], earlier[k]) = (norm, 0.0);
        let (cosine, sine) = (along / norm, across / norm);
        for row in self.coordinates.starting_at(k) {
            let (x, y) = (row[k - 1], row[k]);
            (row[k - 1], row[k]) = (cosine * x + sine * y, sine * x - cosine * y);
        }
        let growth = self.growth[k] + multiple.abs() * self.growth[k - 1];
        (self.growth[k - 1], self.growth[k]) = (growth, self.growth[k - 1].max(1.5));
    }

    /// Size-reduces the changed rows up to `last`, in order, so that each meets only reduced ones. False if that would
    /// not be exact.
    #[inline(always)]
    fn size_reduce_through(&mut self, last: usize) -> bool {
        let (eta, mut barrier) = (self.goal.eta, 0);
        for k in 0..=last {
            barrier = if self.goal.deltas[k] == 0.0 { k } else { barrier };
            if self.growth[k] == 1.0 {
                continue;
            }
            let (mut bound, slack) = (self.heights[k], 32.0 * self.coordinates[k][k]);
            self.multiples.clear();
            for j in (0..k).rev() {
                let (earlier, row) = self.coordinates.pair(j, k, j + 1);
                if row[j].abs() > eta * earlier[j] && (j >= barrier || row[j].abs() > slack) {
                    let multiple = (row[j] / earlier[j]).round_ties_even();
                    subtract_multiple(row, multiple, earlier);
                    bound += multiple.abs() * self.heights[j];
                    self.multiples.push((j, multiple));
                }
            }
            if (bound.is_nan() || bound >= EXACT_LIMIT) && !self.subtract_leading_digits(k, bound) {
                return false;
            }
            self.basis.subtract_rows(k, &self.multiples, self.basis.width());
            (self.heights[k], self.growth[k]) = (height(&self.basis[k]), 1.0);
        }
        true
    }

    /// From some 400 rows on, the terms of a size reduction add up to a `bound` that is too long for doubles, although
    /// they cancel. This subtracts the multiples but for their last digits, and leaves those, whose sum is then exact.
    /// False if it cannot, with the row unchanged.
    #[inline(never)]
    fn subtract_leading_digits(&mut self, k: usize, bound: f64) -> bool {
        // A power of two, by which scaling is exact.
        let unit = f64::from_bits((8.0 * bound / EXACT_LIMIT).to_bits() & f64::INFINITY.to_bits());
        let weight = |terms: &[(usize, f64)]| terms.iter().map(|&(j, q)| q.abs() * self.heights[j]).sum::<f64>();
        let leading: Vec<_> = self.multiples.iter().map(|&(j, q)| (j, (q / unit).round_ties_even())).collect();
        self.multiples.iter_mut().zip(&leading).for_each(|((_, q), (_, digits))| *q -= unit * digits);
        let mut sum = vec![0.0; self.basis[k].len()];
        self.basis.subtract_from(&mut sum, &leading);
        let last = self.heights[k] + unit * height(&sum) + weight(&self.multiples);
        let is_exact = weight(&leading) < EXACT_LIMIT && last < EXACT_LIMIT;
        if is_exact {
            subtract_multiple(&mut self.basis[k], -unit, &sum);
        }
        is_exact
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_terms_that_cancel_are_subtracted_exactly() {
        let (long, q) = ((1i128 << 35) + 12345, (1i128 << 30) + 987_654);
        for (second, cancels) in [(-q, true), (q, false), (0, false)] {
            let rows = [[long + 1, long - 3], [long, long], [77, -5]];
            let mut basis = Rows::zeros(3, 2);
            (0..3).for_each(|i| basis[i][..2].copy_from_slice(&rows[i].map(|entry| entry as f64)));
            let mut state = Reduction {
                heights: (0..3).map(|i| height(&basis[i])).collect(),
                basis: &mut basis,
                goal: Goal { deltas: &[], eta: 0.51 },
                coordinates: Rows::zeros(0, 0),
                growth: Vec::new(),
                multiples: vec![(0, q as f64), (1, second as f64)],
            };
            assert_eq!(state.subtract_leading_digits(2, (2 * q * long) as f64), cancels);
            if cancels {
                state.basis.subtract_rows(2, &state.multiples, 2);
            }
            let expected = [0, 1].map(|j| rows[2][j] - i128::from(cancels) * (q * rows[0][j] + second * rows[1][j]));
            assert_eq!(basis[2][..2], expected.map(|entry| entry as f64));
        }
    }
}

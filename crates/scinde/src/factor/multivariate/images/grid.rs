//! Dense evaluation and interpolation, an axis at a time, as matrix products.
//!
//! A *tensor* is a row-major array whose first index is the power of `t`. On a grid, each such row holds the values of
//! one coefficient at all the points, which are its *lanes*.
//!
//! For a tensor of `N` entries, an axis of `d` points takes O(N d) operations. A long axis is interpolated by Bostan
//! and Schost's method instead, in two products of length O(d) for each line.

use super::vandermonde::Progression;
use super::{Window, random_unit, zeros};
use crate::context::Rng;
use crate::factor::multivariate::frame::{Exponents, Terms};
use crate::matrix::transposed;
use crate::ring::GaloisField;
use crate::{Context, Field, Result, Ring, cutoff};

/// For each slab of a tensor, adds `matrix slab` to the rows of the slab of `out` from `first` on. A slab has `from`
/// rows in the tensor and `to` in `out`, each of `inner` entries.
fn add_along<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    matrix: &[R::Elem],
    tensor: &[R::Elem],
    [first, to, from, inner]: [usize; 4],
) {
    let (rows, slabs) = (matrix.len() / from, tensor.len() / (from * inner));
    if inner > 1 {
        for (out, slab) in out.chunks_mut(to * inner).zip(tensor.chunks(from * inner)) {
            ring.add_matrix_product(&mut out[first * inner..][..rows * inner], matrix, slab, inner);
        }
    } else if slabs < 4 {
        for (out, slab) in out.chunks_mut(to).zip(tensor.chunks(from)) {
            for (c, row) in out[first..].iter_mut().zip(matrix.chunks(from)) {
                *c = ring.add(c, &ring.dot(row, slab));
            }
        }
    } else {
        let mut block = vec![ring.zero(); slabs * rows];
        ring.add_matrix_product(&mut block, tensor, &transposed(matrix, from), rows);
        out.chunks_mut(to).zip(block.chunks(rows)).for_each(|(out, row)| ring.add_slice(&mut out[first..], row));
    }
}

fn is_zero<R: Ring>(ring: &R, row: &[R::Elem]) -> bool {
    row.iter().all(|c| ring.is_zero(c))
}

/// As [`add_along`] with the transposed matrix, for a tensor in which most rows are 0.
fn add_used_rows<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    matrix: &[R::Elem],
    tensor: &[R::Elem],
    [to, from, inner]: [usize; 3],
) {
    for (out, slab) in out.chunks_mut(to * inner).zip(tensor.chunks(from * inner)) {
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        for (row, column) in slab.chunks(inner).zip(matrix.chunks(to)).filter(|(row, _)| !is_zero(ring, row)) {
            rows.extend_from_slice(row);
            columns.extend_from_slice(column);
        }
        match inner {
            _ if rows.is_empty() => {}
            1 => ring.add_matrix_product(out, &rows, &columns, to),
            _ => ring.add_matrix_product(out, &transposed(&columns, to), &rows, inner),
        }
    }
}

/// Enough points on each axis to determine a polynomial with its exponents in a window.
pub(super) struct Grid<E> {
    axes: Vec<Progression<E>>,
    /// The length of a last index of the tensors, which is left alone.
    depth: usize,
}

impl<E: Clone + Send + Sync> Grid<E> {
    /// The field has more units than any window has exponents.
    pub fn new<F: GaloisField<Elem = E>>(
        field: &F,
        windows: &[Window],
        depth: usize,
        rng: &mut Rng,
        cx: &Context,
    ) -> Result<Self> {
        let mut axes = Vec::new();
        while let Some(window) = windows.get(axes.len()) {
            cx.check()?;
            axes.extend(Progression::new(field, [(); 2].map(|()| random_unit(field, rng)), window.low, window.count));
        }
        Ok(Self { axes, depth })
    }

    pub fn lanes(&self) -> usize {
        self.axes.iter().map(|axis| axis.system.nodes.len()).product::<usize>() * self.depth
    }

    /// The values of a tensor that has these numbers of coefficients along the axes.
    pub fn evaluate<F: Field<Elem = E>>(
        &self,
        field: &F,
        mut tensor: Vec<E>,
        sides: &[usize],
        cx: &Context,
    ) -> Result<Vec<E>> {
        let mut inner = self.depth;
        for (axis, &side) in self.axes.iter().zip(sides).rev() {
            cx.check()?;
            let count = axis.system.nodes.len();
            let mut matrix = zeros(field, &[side, count], cx)?;
            matrix[..count].fill(field.one());
            for row in 1..side {
                let (above, below) = matrix.split_at_mut(row * count);
                let previous = &above[(row - 1) * count..];
                field.pointwise(&mut below[..count], &field.zero(), [(previous, &axis.system.nodes)]);
            }
            let slabs = tensor.len() / (side * inner);
            let used = || tensor.chunks(inner).filter(|row| !is_zero(field, row)).count();
            let is_sparse = side >= cutoff::sparse_axis() && cutoff::sparse_axis() * used() <= slabs * side;
            let matrix = if is_sparse { matrix } else { transposed(&matrix, count) };
            let mut values = zeros(field, &[slabs, count, inner], cx)?;
            let cycles = values.len() * side * field.sum_cost() / 8;
            let share = slabs.div_ceil(cx.shares(cycles));
            let parts = values.chunks_mut(share * count * inner).zip(tensor.chunks(share * side * inner));
            cx.map(cycles, parts, |(out, part)| {
                // A fresh page that is read before it is written faults twice, the second time stopping every thread.
                out.fill(field.zero());
                match is_sparse {
                    true => add_used_rows(field, out, &matrix, part, [count, side, inner]),
                    false => add_along(field, out, &matrix, part, [0, count, side, inner]),
                }
                Ok(())
            })?;
            (tensor, inner) = (values, inner * count);
        }
        Ok(tensor)
    }

    /// The tensor with these values, whose exponents are those of the windows.
    pub fn interpolate<F: Field<Elem = E>>(&self, field: &F, mut values: Vec<E>, cx: &Context) -> Result<Vec<E>> {
        let mut inner = self.depth;
        for axis in self.axes.iter().rev() {
            let (count, mut tensor) = (axis.system.nodes.len(), vec![field.zero(); values.len()]);
            let lines = values.len() / count;
            let by_chirp = count >= cutoff::chirp_length(lines, field.sum_cost());
            let (interpolator, slab) = (by_chirp.then(|| axis.interpolator(field)), count * inner);
            let cycles = values.len() * count * field.sum_cost() / 16;
            let share = slab * (lines / inner).div_ceil(cx.shares(cycles));
            cx.map(cycles, tensor.chunks_mut(share).zip(values.chunks(share)), |(out, values)| {
                out.fill(field.zero());
                let Some(interpolator) = &interpolator else {
                    let add =
                        &mut |first, rows: &[E]| add_along(field, out, rows, values, [first, count, count, inner]);
                    return axis.system.rows(field, cx, add);
                };
                for first in (0..values.len()).step_by(slab).flat_map(|start| start..start + inner) {
                    cx.check()?;
                    let line =
                        interpolator(&Vec::from_iter(values[first..].iter().step_by(inner).take(count).cloned()));
                    out[first..].iter_mut().step_by(inner).zip(line).for_each(|(out, c)| *out = c);
                }
                Ok(())
            })?;
            (values, inner) = (tensor, inner * count);
        }
        Ok(values)
    }
}

/// The terms of a tensor whose exponents are those of the windows.
pub(super) fn terms<R: Ring>(ring: &R, tensor: Vec<R::Elem>, windows: &[Window]) -> Terms<R::Elem> {
    let term = |(mut index, c): (usize, R::Elem)| {
        let mut exponents = Exponents::from_elem(0, windows.len() + 1);
        for (exponent, window) in exponents[1..].iter_mut().zip(windows).rev() {
            (*exponent, index) = (window.low + (index % window.count) as i32, index / window.count);
        }
        exponents[0] = index as i32;
        (exponents, c)
    };
    tensor.into_iter().enumerate().filter(|(_, c)| !ring.is_zero(c)).map(term).collect()
}

//! Dense evaluation and interpolation, an axis at a time, as matrix products.
//!
//! A *tensor* is a row-major array whose first index is the power of `t`. On a grid, each such row holds the values of
//! one coefficient at all the points, which are its *lanes*.

use super::{Window, powers, products, random_unit, signed_power, zeros};
use crate::context::Rng;
use crate::factor::multivariate::frame::{Exponents, Terms};
use crate::matrix::transposed;
use crate::poly::dense::{inverses, product};
use crate::ring::GaloisField;
use crate::{Context, Field, Result, Ring, cutoff};

/// The inverse of Vandermonde's matrix for some nodes. Column `i` is Lagrange's polynomial `m / (z - z_i) / m'(z_i)`.
pub(super) struct Vandermonde<E> {
    nodes: Vec<E>,
    /// `m`, the product of all `z - z_i`.
    pub master: Vec<E>,
    weights: Vec<E>,
}

impl<E: Clone> Vandermonde<E> {
    /// Fails if two nodes are equal.
    pub fn new<F: Field<Elem = E>>(field: &F, nodes: Vec<E>) -> Option<Self> {
        let master = product(field, &nodes.iter().map(|node| [field.neg(node), field.one()]).collect::<Vec<_>>());
        let (mut slopes, mut next) = (vec![field.zero(); nodes.len()], vec![field.zero(); nodes.len()]);
        for c in crate::poly::dense::derivative(field, &master).iter().rev() {
            field.pointwise(&mut next, c, [(&slopes, &nodes)]);
            std::mem::swap(&mut slopes, &mut next);
        }
        Some(Self { weights: inverses(field, &slopes)?, nodes, master })
    }

    /// Shows the rows a block at a time, with the index of the first, so that they never take quadratic memory.
    pub fn rows<F: Field<Elem = E>>(&self, field: &F, cx: &Context, visit: &mut dyn FnMut(usize, &[E])) -> Result<()> {
        const BLOCK: usize = 128;
        let (count, zero) = (self.nodes.len(), field.zero());
        let (mut quotients, mut next) = (vec![field.zero(); count], vec![field.zero(); count]);
        for first in (0..count).step_by(BLOCK).rev() {
            cx.check()?;
            let mut block = vec![field.zero(); BLOCK.min(count - first) * count];
            for (index, row) in block.chunks_mut(count).enumerate().rev() {
                field.pointwise(&mut next, &self.master[first + index + 1], [(&quotients, &self.nodes)]);
                std::mem::swap(&mut quotients, &mut next);
                field.pointwise(row, &zero, [(&quotients, &self.weights)]);
            }
            visit(first, &block);
        }
        Ok(())
    }
}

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
            out[first..]
                .iter_mut()
                .zip(matrix.chunks(from))
                .for_each(|(c, row)| *c = ring.add(c, &ring.dot(row, slab)));
        }
    } else {
        let mut block = vec![ring.zero(); slabs * rows];
        ring.add_matrix_product(&mut block, tensor, &transposed(matrix, from), rows);
        out.chunks_mut(to).zip(block.chunks(rows)).for_each(|(out, row)| ring.add_slice(&mut out[first..], row));
    }
}

/// Enough points on each axis to determine a polynomial with its exponents in a window.
pub(super) struct Grid<E> {
    axes: Vec<Vandermonde<E>>,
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
            let (start, ratio) = (random_unit(field, rng), random_unit(field, rng));
            let progression =
                |start: E, ratio: &E| crate::poly::dense::scaled(field, powers(field, ratio, window.count), &start);
            axes.extend(Vandermonde::new(field, progression(start.clone(), &ratio)).map(|mut axis| {
                // Dividing the values by `z^low` leaves those of a polynomial.
                let [start, ratio] = [start, ratio].map(|c| signed_power(field, &c, -window.low));
                axis.weights = products(field, &axis.weights, &progression(start, &ratio));
                axis
            }));
        }
        Ok(Self { axes, depth })
    }

    pub fn lanes(&self) -> usize {
        self.axes.iter().map(|axis| axis.nodes.len()).product::<usize>() * self.depth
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
            let count = axis.nodes.len();
            let mut matrix = zeros(field, &[side, count], cx)?;
            matrix[..count].fill(field.one());
            for row in 1..side {
                let (above, below) = matrix.split_at_mut(row * count);
                field.pointwise(&mut below[..count], &field.zero(), [(&above[(row - 1) * count..], &axis.nodes)]);
            }
            let (matrix, slabs) = (transposed(&matrix, count), tensor.len() / (side * inner));
            let mut values = zeros(field, &[slabs, count, inner], cx)?;
            let share = slabs.div_ceil(cx.threads());
            let worthwhile = values.len() * side * field.sum_cost() / 16 > cutoff::threaded_lanes();
            let parts = values.chunks_mut(share * count * inner).zip(tensor.chunks(share * side * inner));
            cx.map(worthwhile, parts, |(out, part)| {
                add_along(field, out, &matrix, part, [0, count, side, inner]);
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
            let (count, mut tensor) = (axis.nodes.len(), vec![field.zero(); values.len()]);
            axis.rows(field, cx, &mut |first, rows| {
                add_along(field, &mut tensor, rows, &values, [first, count, count, inner])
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

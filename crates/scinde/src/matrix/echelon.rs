//! Gauss-Jordan elimination over a field, recursive on the rows so that matrix products do the work.
//!
//! The columns of the pivots are never stored, so a square matrix takes only `n^3 / 3` products.

use super::binary::{self, Packed};
use crate::ring::unit_inverse;
use crate::sorting::Sort;
use crate::{Context, Result, Ring};

/// A reduced row echelon form: each free column as a combination of the columns of the pivots.
pub struct Echelon<E> {
    pub(crate) pivots: Vec<usize>,
    /// Ascending.
    pub(crate) free: Vec<usize>,
    /// For each pivot, the negatives of the entries that its row has in the free columns.
    pub(crate) relations: Vec<E>,
}

impl<E: Clone> Echelon<E> {
    pub(super) fn relation(&self, pivot: usize) -> &[E] {
        &self.relations[pivot * self.free.len()..][..self.free.len()]
    }

    /// The vector of the kernel that is 1 in this free column, and 0 in the others.
    pub(super) fn kernel_vector<R: Ring<Elem = E>>(&self, ring: &R, index: usize) -> Vec<E> {
        let mut vector = vec![ring.zero(); self.pivots.len() + self.free.len()];
        vector[self.free[index]] = ring.one();
        self.pivots.iter().enumerate().for_each(|(i, &pivot)| vector[pivot] = self.relation(i)[index].clone());
        vector
    }

    pub(crate) fn map<T>(self, convert: impl FnOnce(Vec<E>) -> Vec<T>) -> Echelon<T> {
        Echelon { pivots: self.pivots, free: self.free, relations: convert(self.relations) }
    }
}

pub(super) struct Elimination<E> {
    pub(super) echelon: Echelon<E>,
    /// The rows that do not depend on earlier ones.
    pub(super) rows: Vec<usize>,
    /// The determinant of those rows in the columns of the pivots.
    pub(super) minor: E,
}

/// The echelon form of a matrix with this many columns. Its pivots ascend.
pub(crate) fn echelon<F: Ring>(
    field: &F,
    matrix: Vec<F::Elem>,
    columns: usize,
    cx: &Context,
) -> Result<Echelon<F::Elem>> {
    if binary::serves(field) && !matrix.is_empty() {
        return Packed::new(field, &matrix, columns).echelon(field, cx);
    }
    Ok(eliminate(field, matrix, columns, cx)?.echelon)
}

/// A basis of the `v` with `matrix v = 0`: one vector for each column without a pivot, where it has a 1.
pub(crate) fn kernel<F: Ring>(
    field: &F,
    matrix: Vec<F::Elem>,
    columns: usize,
    cx: &Context,
) -> Result<Vec<Vec<F::Elem>>> {
    let echelon = echelon(field, matrix, columns, cx)?;
    Ok((0..echelon.free.len()).map(|index| echelon.kernel_vector(field, index)).collect())
}

pub(super) fn determinant<F: Ring>(field: &F, matrix: Vec<F::Elem>, size: usize, cx: &Context) -> Result<F::Elem> {
    let (echelon, minor) = if binary::serves(field) {
        (echelon(field, matrix, size, cx)?, field.one())
    } else {
        eliminate(field, matrix, size, cx).map(|found| (found.echelon, found.minor))?
    };
    Ok(if echelon.free.is_empty() { minor } else { field.zero() })
}

/// The product of two matrices, which has this shape.
pub(super) fn product<R: Ring>(
    ring: &R,
    [a, b]: [&[R::Elem]; 2],
    [rows, columns]: [usize; 2],
    cx: &Context,
) -> Result<Vec<R::Elem>> {
    if binary::serves(ring) && !b.is_empty() {
        return Packed::new(ring, b, columns).times(ring, a, cx);
    }
    let mut out = vec![ring.zero(); rows * columns];
    add_product(ring, &mut out, (a, b), columns, cx).map(|()| out)
}

/// `out += a b`, where `out` and `b` have this many columns, in bands of rows that are shared among the threads.
pub(crate) fn add_product<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    (a, b): (&[R::Elem], &[R::Elem]),
    columns: usize,
    cx: &Context,
) -> Result<()> {
    const BAND: usize = 64;
    if out.is_empty() || b.is_empty() {
        return Ok(());
    }
    let cycles = a.len().saturating_mul(columns * ring.sum_cost()) / 16;
    if !Context::is_long(cycles) {
        ring.add_matrix_product(out, a, b, columns);
        return Ok(());
    }
    let bands = out.chunks_mut(BAND * columns).zip(a.chunks(BAND * (b.len() / columns)));
    cx.map(cycles, bands, |(out, a)| cx.check().map(|()| ring.add_matrix_product(out, a, b, columns))).map(drop)
}

/// As [`echelon`], without packing.
pub(super) fn eliminate<F: Ring>(
    field: &F,
    mut matrix: Vec<F::Elem>,
    columns: usize,
    cx: &Context,
) -> Result<Elimination<F::Elem>> {
    let mut run = Run { field, rows: Vec::new(), minor: field.one(), cx };
    let mut echelon = run.reduce(&mut matrix, columns, 0)?;
    if !echelon.pivots.is_sorted() {
        let mut order: Vec<usize> = (0..echelon.pivots.len()).collect();
        order.order_by_key(|&i| echelon.pivots[i]);
        echelon.relations = order.iter().flat_map(|&i| echelon.relation(i)).cloned().collect();
        echelon.pivots.sort_unstable();
        for i in 0..order.len() {
            while order[i] != i {
                let target = order[i];
                order.swap(i, target);
                run.minor = field.neg(&run.minor);
            }
        }
    }
    Ok(Elimination { echelon, rows: run.rows, minor: run.minor })
}

struct Run<'a, F: Ring> {
    field: &'a F,
    rows: Vec<usize>,
    minor: F::Elem,
    cx: &'a Context,
}

impl<F: Ring> Run<'_, F> {
    /// The echelon form of some rows, of which the first has this index. The pivots come in the order of their rows.
    fn reduce(&mut self, matrix: &mut [F::Elem], columns: usize, first: usize) -> Result<Echelon<F::Elem>> {
        let field = self.field;
        if matrix.len() <= columns {
            let Some(pivot) = matrix.iter().position(|entry| !field.is_zero(entry)) else {
                return Ok(Echelon { pivots: Vec::new(), free: (0..columns).collect(), relations: Vec::new() });
            };
            let scale = field.neg(&unit_inverse(field, &matrix[pivot])?);
            self.minor = field.mul(&self.minor, &matrix[pivot]);
            self.rows.push(first);
            let mut relations = [&matrix[..pivot], &matrix[pivot + 1..]].concat();
            field.combine(&mut relations, &scale, []);
            let free = (0..pivot).chain(pivot + 1..columns).collect();
            return Ok(Echelon { pivots: vec![pivot], free, relations });
        }
        // The kernels work on four rows at a time.
        let half = match matrix.len() / columns {
            rows @ ..=4 => rows / 2,
            rows => (rows / 2).next_multiple_of(4),
        };
        if half > 8 {
            self.cx.check()?;
        }
        let (above, below) = matrix.split_at_mut(half * columns);
        let mut upper = self.reduce(above, columns, first)?;
        let mut rest = substitute(field, below, &upper, self.cx)?;
        let mut lower = self.reduce(&mut rest, upper.free.len(), first + half)?;
        let mut relations = substitute(field, &upper.relations, &lower, self.cx)?;
        relations.append(&mut lower.relations);
        upper.pivots.extend(lower.pivots.iter().map(|&index| upper.free[index]));
        lower.free.iter_mut().for_each(|index| *index = upper.free[*index]);
        Ok(Echelon { pivots: upper.pivots, free: lower.free, relations })
    }
}

/// What is left of some rows in the free columns, once the echelon form has cleared those of its pivots.
pub(super) fn substitute<F: Ring>(
    field: &F,
    matrix: &[F::Elem],
    echelon: &Echelon<F::Elem>,
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    if echelon.free.is_empty() {
        return Ok(Vec::new());
    }
    let columns = echelon.pivots.len() + echelon.free.len();
    let [factors, mut rest] = [&echelon.pivots, &echelon.free].map(|indices| {
        let mut part = Vec::with_capacity(matrix.len() / columns * indices.len());
        let is_run = indices.windows(2).all(|pair| pair[0] + 1 == pair[1]);
        for row in matrix.chunks_exact(columns) {
            match indices.first() {
                Some(&start) if is_run => part.extend_from_slice(&row[start..start + indices.len()]),
                _ => part.extend(indices.iter().map(|&index| row[index].clone())),
            }
        }
        part
    });
    add_product(field, &mut rest, (&factors, &echelon.relations), echelon.free.len(), cx)?;
    Ok(rest)
}

//! Dense matrices over any ring.

mod binary;
mod dixon;
pub(crate) mod echelon;
mod fixed_width;
pub(crate) mod fraction_free;
mod hermite;
mod images;
mod integral;
mod krylov;
mod minors;
mod modular;
mod operations;
mod polynomial;
mod rings;
mod smith;
mod sylvester;
#[cfg(test)]
mod tests;
mod two_adic;

use std::fmt;

pub(crate) use operations::check_determinant;
pub use operations::{SolutionSet, check_square};
pub use rings::MatrixRing;

use crate::{Context, Error, Integer, Result, Ring, refuse_if};

/// A dense matrix over a ring. Either dimension may be 0.
///
/// Messages count rows and columns from 1.
///
/// ```
/// use scinde::{Context, Matrix, Rational, Rationals};
///
/// let cx = Context::new();
/// let a = Matrix::from_integers(Rationals, [[2, 3], [4, 2]])?;
/// assert_eq!(a.determinant(&cx)?, Rational::from(-8));
/// assert_eq!(a.mul(&a.inverse(&cx)?, &cx)?, Matrix::identity(Rationals, 2, &cx)?);
/// assert_eq!(a.solve(&[1.into(), 5.into()], &cx)?.particular()[0], Rational::new(13, 8)?);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix<R: Ring> {
    ring: R,
    rows: usize,
    columns: usize,
    /// Row by row.
    entries: Vec<R::Elem>,
}

/// Refuses a row, counted from 0, whose length is not that of the first.
pub fn check_row_length(row: usize, len: usize, first: usize) -> Result<()> {
    if len == first {
        return Ok(());
    }
    let entries = if len == 1 { "entry" } else { "entries" };
    Err(Error::domain(format!("the rows are ragged: row {} has {len} {entries}, but row 1 has {first}", row + 1)))
}

impl<R: Ring> Matrix<R> {
    /// The matrix with these rows.
    ///
    /// ```
    /// use scinde::{Matrix, Rational, Rationals};
    ///
    /// let a = Matrix::new(Rationals, [[Rational::new(1, 2)?, Rational::from(3)]])?;
    /// assert_eq!((a.row_count(), a.column_count()), (1, 2));
    /// assert_eq!(a.get(0, 1), Some(&Rational::from(3)));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If their lengths differ.
    pub fn new(ring: R, rows: impl IntoIterator<Item = impl IntoIterator<Item = R::Elem>>) -> Result<Self> {
        let (mut entries, mut count, mut columns) = (Vec::new(), 0, None);
        let mut rows = rows.into_iter();
        while let Some(row) = rows.next() {
            let start = entries.len();
            entries.extend(row.into_iter().map(|entry| ring.adopt(entry)));
            check_row_length(count, entries.len() - start, *columns.get_or_insert(entries.len()))?;
            count += 1;
            // The hint may be far too high, if a later row is ragged.
            _ = entries.try_reserve(rows.size_hint().0.saturating_mul(entries.len() - start));
        }
        Ok(Self { ring, rows: count, columns: columns.unwrap_or(0), entries })
    }

    /// The matrix of the images of these integers.
    ///
    /// ```
    /// use scinde::{Integers, Matrix};
    ///
    /// let a = Matrix::from_integers(Integers, [[1, 2], [3, 4]])?;
    /// assert_eq!(a.rows().last(), Some(&[3.into(), 4.into()][..]));
    /// assert!(Matrix::from_integers(Integers, [vec![1, 2], vec![3]]).is_err());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the lengths of the rows differ.
    pub fn from_integers(
        ring: R,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Integer>>>,
    ) -> Result<Self> {
        Self::new(ring.clone(), rows.into_iter().map(|row| row.into_iter().map(|entry| ring.element(entry))))
    }

    /// The identity matrix.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let cx = Context::new();
    /// assert_eq!(Matrix::identity(Rationals, 2, &cx)?, Matrix::from_integers(Rationals, [[1, 0], [0, 1]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn identity(ring: R, size: usize, cx: &Context) -> Result<Self> {
        cx.limits().check_expansion_bytes((size as u128).pow(2).saturating_mul(size_of::<R::Elem>() as u128))?;
        Ok(Self::unit(ring, size))
    }

    /// The identity matrix, of a size that is known to fit.
    pub(crate) fn unit(ring: R, size: usize) -> Self {
        let mut entries = vec![ring.zero(); size * size];
        entries.iter_mut().step_by(size + 1).for_each(|entry| *entry = ring.one());
        Self { ring, rows: size, columns: size, entries }
    }

    /// From rows that are known to have this length.
    pub(crate) fn from_rows<'a>(ring: R, columns: usize, rows: impl IntoIterator<Item = &'a [R::Elem]>) -> Self {
        let mut entries = Vec::new();
        let rows = rows.into_iter().inspect(|row| entries.extend_from_slice(row)).count();
        Self { ring, rows, columns, entries }
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.columns
    }

    /// The rows, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[R::Elem]> + DoubleEndedIterator + Clone {
        (0..self.rows).map(|i| self.row(i))
    }

    /// The entry at these indices, counted from 0, if there is one.
    pub fn get(&self, row: usize, column: usize) -> Option<&R::Elem> {
        (row < self.rows).then(|| self.row(row).get(column)).flatten()
    }

    pub(crate) fn entries(&self) -> &[R::Elem] {
        &self.entries
    }

    pub(crate) fn row(&self, i: usize) -> &[R::Elem] {
        &self.entries[i * self.columns..][..self.columns]
    }

    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [R::Elem] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    /// The transpose.
    ///
    /// ```
    /// use scinde::{Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 2]])?;
    /// assert_eq!(a.transpose(), Matrix::from_integers(Rationals, [[1], [2]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    #[must_use]
    pub fn transpose(&self) -> Self {
        self.shaped(self.columns, self.rows, transposed(&self.entries, self.columns))
    }

    /// The sum.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 2], [3, 4]])?;
    /// assert_eq!(a.add(&a.transpose(), &Context::new())?, Matrix::from_integers(Rationals, [[2, 5], [5, 8]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the sizes differ.
    pub fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        cx.check()?;
        self.entrywise(other, "added", R::add_slice)
    }

    /// The difference.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 2], [3, 4]])?;
    /// assert_eq!(a.sub(&a.transpose(), &Context::new())?, Matrix::from_integers(Rationals, [[0, -1], [1, 0]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the sizes differ.
    pub fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        cx.check()?;
        self.entrywise(other, "subtracted", R::sub_slice)
    }

    fn entrywise(&self, other: &Self, verb: &str, operation: impl Fn(&R, &mut [R::Elem], &[R::Elem])) -> Result<Self> {
        self.check_operands(other, (self.rows, self.columns) == (other.rows, other.columns), verb)?;
        let mut result = self.clone();
        operation(&self.ring, &mut result.entries, &other.entries);
        Ok(result)
    }

    fn check_operands(&self, other: &Self, sizes_fit: bool, verb: &str) -> Result<()> {
        refuse_if!(self.ring != other.ring, "the matrices are over different rings");
        let refusal = || format!("mismatched sizes: {} and {} cannot be {verb}", self.size(), other.size());
        if sizes_fit { Ok(()) } else { Err(Error::domain(refusal())) }
    }

    fn size(&self) -> String {
        format!("{} by {}", self.rows, self.columns)
    }

    /// Another matrix over the same ring.
    fn shaped(&self, rows: usize, columns: usize, entries: Vec<R::Elem>) -> Self {
        debug_assert_eq!(entries.len(), rows * columns);
        Self { ring: self.ring.clone(), rows, columns, entries }
    }

    /// The entries in these rows and columns.
    pub(crate) fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        let entries = rows.iter().flat_map(|&i| columns.iter().map(move |&j| self.row(i)[j].clone()));
        self.shaped(rows.len(), columns.len(), entries.collect())
    }

    /// With the columns of another matrix on the right.
    fn beside(&self, other: &Self) -> Self {
        let parts: Vec<_> = self.rows().zip(other.rows()).flat_map(<[_; 2]>::from).collect();
        self.shaped(self.rows, self.columns + other.columns, parts.concat())
    }
}

impl<R: Ring> fmt::Debug for Matrix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.rows()).finish()
    }
}

/// The transpose of a matrix with this many columns.
pub(crate) fn transposed<T: Clone>(matrix: &[T], columns: usize) -> Vec<T> {
    let mut transpose = Vec::with_capacity(matrix.len());
    (0..columns).for_each(|column| transpose.extend(matrix.chunks_exact(columns).map(|row| row[column].clone())));
    transpose
}

/// The indices below `len` that are not among these.
fn complement(indices: &[usize], len: usize) -> Vec<usize> {
    let mut is_absent = vec![true; len];
    indices.iter().for_each(|&index| is_absent[index] = false);
    (0..len).filter(|&index| is_absent[index]).collect()
}

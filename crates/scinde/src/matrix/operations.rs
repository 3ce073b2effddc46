//! The public operations, which check sizes and name what is wrong.

use super::{Matrix, MatrixRing};
use crate::{Context, Error, Field, Integer, Poly, Result, Ring, refuse, refuse_if};

/// Every solution of a linear system: one of them, plus any combination of the rows of the kernel.
///
/// ```
/// use scinde::{Context, Matrix, Rational, Rationals};
///
/// // x + y = 3
/// let solutions = Matrix::from_integers(Rationals, [[1, 1]])?.solve(&[3.into()], &Context::new())?;
/// assert_eq!(solutions.particular(), [3, 0].map(Rational::from));
/// assert_eq!(*solutions.kernel(), Matrix::from_integers(Rationals, [[-1, 1]])?);
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SolutionSet<R: Ring> {
    pub(super) particular: Vec<R::Elem>,
    pub(super) kernel: Matrix<R>,
}

impl<R: Ring> SolutionSet<R> {
    /// The solution whose free variables are 0.
    pub fn particular(&self) -> &[R::Elem] {
        &self.particular
    }

    /// As [`Matrix::kernel`]. It has no rows if the solution is unique.
    pub fn kernel(&self) -> &Matrix<R> {
        &self.kernel
    }
}

/// Refuses a matrix of this size, unless it is square.
pub fn check_square(rows: usize, columns: usize, purpose: &str) -> Result<()> {
    let refusal = || Error::domain(format!("{purpose} needs a square matrix, but this one is {rows} by {columns}"));
    if rows == columns { Ok(()) } else { Err(refusal()) }
}

impl<R: MatrixRing> Matrix<R> {
    /// The product.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 2], [3, 4]])?;
    /// assert_eq!(a.mul(&a, &Context::new())?, Matrix::from_integers(Rationals, [[7, 10], [15, 22]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rings differ, or this has not as many columns as the other has rows.
    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.check_operands(other, self.columns == other.rows, "multiplied")?;
        Ok(self.shaped(self.rows, other.columns, R::matrix_product(self, other, cx)?))
    }

    /// The power.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 1], [1, 0]])?;
    /// assert_eq!(a.pow(&10.into(), &Context::new())?, Matrix::from_integers(Rationals, [[89, 55], [55, 34]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square, or the exponent is negative.
    pub fn pow(&self, exponent: &Integer, cx: &Context) -> Result<Self> {
        check_square(self.rows, self.columns, "a power")?;
        refuse_if!(exponent.is_negative(), "the exponent is negative: raise the inverse instead");
        let start = if exponent.is_zero() { Self::unit(self.ring.clone(), self.rows) } else { self.clone() };
        (0..exponent.bits().saturating_sub(1)).rev().try_fold(start, |power, bit| {
            cx.check()?;
            let square = power.mul(&power, cx)?;
            if exponent.bit(bit) { square.mul(self, cx) } else { Ok(square) }
        })
    }

    /// The rank.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 2, 3], [4, 5, 6], [7, 8, 9]])?;
    /// assert_eq!(a.rank(&Context::new())?, 2);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn rank(&self, cx: &Context) -> Result<usize> {
        R::matrix_rank(self, cx)
    }

    /// The determinant.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 2], [3, 4]])?;
    /// assert_eq!(a.determinant(&Context::new())?.to_string(), "-2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn determinant(&self, cx: &Context) -> Result<R::Elem> {
        check_square(self.rows, self.columns, "a determinant")?;
        R::matrix_determinant(self, cx)
    }

    /// `det(x I - self)`.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 2], [3, 4]])?;
    /// assert_eq!(a.characteristic_polynomial(&Context::new())?.to_string(), "x^2 - 5*x - 2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn characteristic_polynomial(&self, cx: &Context) -> Result<Poly<R>> {
        check_square(self.rows, self.columns, "a characteristic polynomial")?;
        Ok(Poly::from_elements(self.ring.clone(), R::matrix_polynomial(self, cx)?))
    }
}

/// Refuses rows of polynomials that are not a square matrix over one ring.
pub(crate) fn check_determinant<P>(rows: &[Vec<P>], is_over_ring: impl Fn(&P) -> bool) -> Result<()> {
    rows.iter().enumerate().try_for_each(|(i, row)| super::check_row_length(i, row.len(), rows[0].len()))?;
    check_square(rows.len(), rows.first().map_or(0, Vec::len), "a determinant")?;
    match rows.iter().flatten().all(is_over_ring) {
        true => Ok(()),
        false => Err(Error::domain("the polynomials are over different rings")),
    }
}

impl<R: MatrixRing> Poly<R> {
    /// The determinant of the matrix of polynomials with these rows.
    ///
    /// ```
    /// use scinde::{Context, Poly, Rationals};
    ///
    /// let rows = [vec!["x".parse()?, "1".parse()?], vec!["1".parse()?, "x".parse()?]];
    /// assert_eq!(Poly::determinant(Rationals, &rows, &Context::new())?.to_string(), "x^2 - 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square, or an entry is over another ring.
    pub fn determinant(ring: R, rows: &[Vec<Self>], cx: &Context) -> Result<Self> {
        let (size, entries) = (rows.len(), || rows.iter().flatten());
        check_determinant(rows, |f| *f.ring() == ring)?;
        let Some(degree) = entries().map(|f| f.degree().unwrap_or(0)).max() else {
            return Ok(Self::from_integers(ring, [1]));
        };
        cx.limits().check_expansion_bytes((degree as u128 + 1) * (size * size * size_of::<R::Elem>()) as u128)?;
        let plane =
            |k: usize| entries().map(move |f| f.coefficients().get(k).cloned().unwrap_or_else(|| f.ring().zero()));
        let planes =
            Matrix { entries: (0..=degree).flat_map(plane).collect(), rows: degree + 1, columns: size * size, ring };
        let coefficients = R::polynomial_determinant(&planes, size, cx)?;
        Ok(Self::from_elements(planes.ring, coefficients))
    }
}

impl<R: MatrixRing + Field> Matrix<R> {
    /// The reduced row echelon form, with its zero rows.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 2, 3], [4, 5, 6]])?;
    /// assert_eq!(a.rref(&Context::new())?, Matrix::from_integers(Rationals, [[1, 0, -1], [0, 1, 2]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn rref(&self, cx: &Context) -> Result<Self> {
        let (ring, echelon) = (&self.ring, R::echelon(self, cx)?);
        let mut reduced = self.shaped(self.rows, self.columns, vec![ring.zero(); self.entries.len()]);
        for (i, &pivot) in echelon.pivots.iter().enumerate() {
            let row = reduced.row_mut(i);
            row[pivot] = ring.one();
            echelon.free.iter().zip(echelon.relation(i)).for_each(|(&j, entry)| row[j] = ring.neg(entry));
        }
        Ok(reduced)
    }

    /// A basis of the `v` with `self v = 0`, as rows: one for each column without a pivot, where it has a 1 and the
    /// others have 0.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 2, 3], [4, 5, 6]])?;
    /// assert_eq!(a.kernel(&Context::new())?, Matrix::from_integers(Rationals, [[1, -2, 1]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn kernel(&self, cx: &Context) -> Result<Self> {
        Ok(self.solve(&vec![self.ring.zero(); self.rows], cx)?.kernel)
    }

    /// A basis of the span of the columns, as rows: each column that does not depend on earlier ones.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[1, 2], [3, 6]])?;
    /// assert_eq!(a.image(&Context::new())?, Matrix::from_integers(Rationals, [[1, 3]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn image(&self, cx: &Context) -> Result<Self> {
        Ok(self.select(&Vec::from_iter(0..self.rows), &R::pivots(self, cx)?).transpose())
    }

    /// The inverse.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let a = Matrix::from_integers(Rationals, [[2, 1], [5, 3]])?;
    /// assert_eq!(a.inverse(&Context::new())?, Matrix::from_integers(Rationals, [[3, -1], [-5, 2]])?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square, or is singular. The message names the first row that depends on earlier ones.
    pub fn inverse(&self, cx: &Context) -> Result<Self> {
        check_square(self.rows, self.columns, "an inverse")?;
        // Over Q this is far cheaper than the echelon form of a singular matrix beside the identity.
        if R::TESTS_RANK_FIRST && self.ring.characteristic().is_zero() {
            self.check_independent(cx)?;
        }
        let echelon = R::echelon(&self.beside(&Self::unit(self.ring.clone(), self.rows)), cx)?;
        if echelon.pivots.last().is_some_and(|&last| last >= self.rows) {
            self.check_independent(cx)?;
        }
        Ok(self.shaped(self.rows, self.rows, echelon.relations.iter().map(|entry| self.ring.neg(entry)).collect()))
    }

    fn check_independent(&self, cx: &Context) -> Result<()> {
        let Some(&row) = super::complement(&R::pivots(&self.transpose(), cx)?, self.rows).first() else {
            return Ok(());
        };
        let is_zero = self.row(row).iter().all(|entry| self.ring.is_zero(entry));
        let cause = if is_zero { "zero" } else { "a combination of the rows before it" };
        Err(Error::domain(format!("the matrix is singular: row {} is {cause}", row + 1)))
    }

    /// Every `v` with `self v = right`.
    ///
    /// ```
    /// use scinde::{Context, Matrix, Rational, Rationals};
    ///
    /// // x + y = 3 and x - y = 1
    /// let a = Matrix::from_integers(Rationals, [[1, 1], [1, -1]])?;
    /// assert_eq!(a.solve(&[3.into(), 1.into()], &Context::new())?.particular(), [2, 1].map(Rational::from));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is not one value for each row, or the system is inconsistent. The message names the first row that
    /// contradicts earlier ones.
    pub fn solve(&self, right: &[R::Elem], cx: &Context) -> Result<SolutionSet<R>> {
        let (ring, columns) = (&self.ring, self.columns);
        if right.len() != self.rows {
            let (size, len) = (self.size(), right.len());
            refuse!("mismatched sizes: the matrix is {size}, but the right side has length {len}");
        }
        let negated = right.iter().map(|entry| ring.neg(&ring.adopt(entry.clone())));
        let system = self.beside(&self.shaped(self.rows, 1, negated.collect()));
        if let Some(solutions) = R::solutions(&system, cx)? {
            return Ok(solutions);
        }
        let echelon = R::echelon(&system, cx)?;
        if echelon.pivots.last() == Some(&columns) {
            let (without, with) = (R::pivots(&self.transpose(), cx)?, R::pivots(&system.transpose(), cx)?);
            let row = with[without.iter().zip(&with).take_while(|(a, b)| a == b).count()];
            let is_zero = self.row(row).iter().all(|entry| ring.is_zero(entry));
            let cause = if is_zero { "is zero but its right side is not" } else { "contradicts the rows before it" };
            refuse!("the system is inconsistent, so it has no solution: row {} {cause}", row + 1);
        }
        let nullity = echelon.free.len() - 1;
        cx.limits().check_expansion_bytes(nullity as u128 * (columns * size_of::<R::Elem>()) as u128)?;
        let vector = |index: usize| echelon.kernel_vector(ring, index).into_iter().take(columns);
        let kernel = self.shaped(nullity, columns, (0..nullity).flat_map(vector).collect());
        Ok(SolutionSet { particular: vector(nullity).collect(), kernel })
    }
}

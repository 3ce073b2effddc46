//! Reduction of a lattice that is known only by its Gram matrix `G`.
//!
//! Cholesky's method in fixed point gives integer rows with nearly that Gram matrix, up to a scale. Their reduction
//! suggests the transformation `U`, and `precise` proves it or finishes it on the rows of `(U | U G)`.

use super::exact::{self, Metric};
use super::{LllOptions, ReducedBasis, precise};
use crate::matrix::check_square;
use crate::{Context, Integer, Integers, Matrix, Result, Ring, refuse};

impl Matrix<Integers> {
    /// As [`Matrix::lll`], for the vectors that have this Gram matrix `G`. They may be dependent. The
    /// [basis](ReducedBasis::basis) is given by its own Gram matrix, `U G U^T` for the transformation `U`.
    ///
    /// ```
    /// use scinde::{Context, Integers, LllOptions, Matrix};
    ///
    /// let gram = Matrix::from_integers(Integers, [[1, 7], [7, 53]])?;
    /// let reduced = gram.lll_gram(&LllOptions::default(), &Context::new())?;
    /// assert_eq!(reduced.basis().to_string(), "[[1, 0], [0, 4]]");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not symmetric and positive semidefinite, or `delta` or `eta` is out of range.
    pub fn lll_gram(&self, options: &LllOptions, cx: &Context) -> Result<ReducedBasis> {
        options.check()?;
        let size = self.row_count();
        check_square(size, self.column_count(), "reduction by the Gram matrix")?;
        let mut pairs = (0..size).flat_map(|i| (0..i).map(move |j| (j, i)));
        if let Some((i, j)) = pairs.find(|&(i, j)| self.row(i)[j] != self.row(j)[i]) {
            refuse!(
                "a Gram matrix is symmetric, but row {0}, column {1} differs from row {1}, column {0}",
                i + 1,
                j + 1
            );
        }
        let cx = &cx.quiet();
        let rank = if size == 0 { 0 } else { self.rank(cx)? };
        // The last rows of Hermite's transformation span the relations, so the first give a basis.
        let whole = if rank == size { Self::unit(Integers, size) } else { self.hermite_decomposition(cx)?[1].clone() };
        let mut transform = Self::from_rows(Integers, size, whole.rows().take(rank));
        let gram_of = |transform: &Self| transform.mul(&transform.mul(self, cx)?.transpose(), cx);
        if rank > 0 {
            let metric = Metric { width: size, offset: size };
            let paired = |transform: &Self| -> Result<Vec<Vec<Integer>>> {
                Ok(transform.rows().zip(transform.mul(self, cx)?.rows()).map(|(u, v)| [u, v].concat()).collect())
            };
            let gram = gram_of(&transform)?;
            let least = 2 * gram.entries().iter().map(Integer::bits).max().unwrap_or(0) + 2 * rank + 64;
            let mut precision = least;
            let embedded = loop {
                match cholesky(&gram, precision, cx)? {
                    Some(rows) => break rows,
                    // This refuses a matrix that is not definite, and for any other some precision suffices.
                    None if precision == least => drop(exact::orthogonalise(&paired(&transform)?, metric, cx)?),
                    None => {}
                }
                precision *= 2;
            };
            let suggested = embedded.lll(&LllOptions { transform: true, ..options.clone() }, cx)?.transform;
            let mut rows = paired(&suggested.expect("it was asked for").mul(&transform, cx)?)?;
            precise::reduce_under(&mut rows, metric, &options.delta, &options.eta, cx)?;
            transform = Self::from_rows(Integers, size, rows.iter().map(|row| &row[..size]));
        }
        Ok(ReducedBasis { basis: gram_of(&transform)?, transform: options.transform.then_some(transform) })
    }
}

/// Triangular rows whose Gram matrix is about `4^precision` times this one, unless a pivot is not positive.
fn cholesky(gram: &Matrix<Integers>, precision: usize, cx: &Context) -> Result<Option<Matrix<Integers>>> {
    let size = gram.row_count();
    cx.limits().check_working_bytes((size as u128).pow(2) * (precision as u128 / 8 + 32))?;
    let mut rows = Matrix::unit(Integers, size);
    for i in 0..size {
        for j in 0..=i {
            cx.check()?;
            let rest = gram.row(i)[j].shifted_left(2 * precision) - Integers.dot(&rows.row(i)[..j], &rows.row(j)[..j]);
            if j == i && rest < Integer::ONE {
                return Ok(None);
            }
            rows.row_mut(i)[j] = if j == i { rest.square_root() } else { rest.euclidean_division(&rows.row(j)[j]).0 };
        }
    }
    Ok(Some(rows))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};
    use crate::{ErrorKind, Rational};

    #[test]
    fn the_transformation_reduces_the_vectors_behind_the_matrix() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        let options = LllOptions { transform: true, eta: Rational::new(1, 2).unwrap(), ..LllOptions::default() };
        for (len, width, bits) in [(1, 1, 5), (2, 2, 200), (5, 7, 3), (6, 3, 9), (7, 7, 90), (3, 2, 0)] {
            let entries = |_| Vec::from_iter((0..width).map(|j| integer(rng, if j == 0 { bits } else { bits.min(3) })));
            let vectors = Matrix::new(Integers, (0..len).map(entries)).unwrap();
            let reduced = vectors.mul(&vectors.transpose(), cx).unwrap().lll_gram(&options, cx).unwrap();
            let basis = reduced.transform().unwrap().mul(&vectors, cx).unwrap();
            assert_eq!(basis.mul(&basis.transpose(), cx).unwrap(), *reduced.basis());
            assert!(
                basis.hermite_form(cx).unwrap().rows().eq(vectors
                    .hermite_form(cx)
                    .unwrap()
                    .rows()
                    .take(basis.row_count()))
            );
            let mut rows: Vec<_> = basis.rows().map(<[_]>::to_vec).collect();
            let before = exact::orthogonalise(&rows, Metric::plain(width), cx).unwrap().volumes;
            assert_eq!(exact::reduce(&mut rows, (99, 100), cx).unwrap(), before);
        }
    }

    #[test]
    fn a_matrix_of_no_vectors_is_refused() {
        for rows in [[[1, 2], [3, 9]], [[1, 2], [2, 3]], [[0, 1], [1, 0]], [[-1, 0], [0, 0]]] {
            let gram = Matrix::from_integers(Integers, rows).unwrap();
            assert_eq!(gram.lll_gram(&LllOptions::default(), &Context::new()).unwrap_err().kind(), ErrorKind::Domain);
        }
    }
}

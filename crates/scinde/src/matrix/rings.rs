//! How each ring does linear algebra: Q clears its denominators, and a finite field goes to its native form.

use super::binary::{self, Packed};
use super::echelon::{self, Echelon, add_product};
use super::{integral, krylov, polynomial};
use crate::ring::{GaloisField, with_native_field};
use crate::{Context, Field, FieldElement, FiniteField, Integer, Integers, Matrix, Rational, Rationals, Result, Ring};

/// A ring over which a [`Matrix`] has products, a rank and a determinant: [`Integers`], [`Rationals`] or a
/// [`FiniteField`].
///
/// Every operation that takes a [`Context`] fails if its result would pass the limits, or if the context stops it.
pub trait MatrixRing: Ring {
    // The sizes have been checked.

    #[doc(hidden)]
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>, cx: &Context) -> Result<Vec<Self::Elem>>;

    #[doc(hidden)]
    fn matrix_rank(a: &Matrix<Self>, cx: &Context) -> Result<usize>;

    #[doc(hidden)]
    fn matrix_determinant(a: &Matrix<Self>, cx: &Context) -> Result<Self::Elem>;

    #[doc(hidden)]
    fn matrix_polynomial(a: &Matrix<Self>, cx: &Context) -> Result<Vec<Self::Elem>>;

    /// The determinant of a matrix of polynomials, of a positive size. Row `k` has every entry's coefficient of `x^k`.
    #[doc(hidden)]
    fn polynomial_determinant(planes: &Matrix<Self>, size: usize, cx: &Context) -> Result<Vec<Self::Elem>>;
}

/// A field over which a [`Matrix`] also has an echelon form and all that follows from it: [`Rationals`] or a
/// [`FiniteField`].
pub trait MatrixField: MatrixRing + Field {
    #[doc(hidden)]
    fn echelon(a: &Matrix<Self>, cx: &Context) -> Result<Echelon<Self::Elem>>;

    /// The columns that do not depend on earlier ones.
    #[doc(hidden)]
    fn pivots(a: &Matrix<Self>, cx: &Context) -> Result<Vec<usize>> {
        Ok(Self::echelon(a, cx)?.pivots)
    }
}

impl MatrixRing for Integers {
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>, cx: &Context) -> Result<Vec<Integer>> {
        Ok(integral::product(a, b, cx)?.entries)
    }

    fn matrix_rank(a: &Matrix<Self>, cx: &Context) -> Result<usize> {
        integral::rank(a, cx)
    }

    fn matrix_determinant(a: &Matrix<Self>, cx: &Context) -> Result<Integer> {
        integral::determinant(a, cx)
    }

    fn matrix_polynomial(a: &Matrix<Self>, cx: &Context) -> Result<Vec<Integer>> {
        integral::characteristic_polynomial(a, &vec![Integer::ONE; a.rows], cx)
    }

    fn polynomial_determinant(planes: &Matrix<Self>, size: usize, cx: &Context) -> Result<Vec<Integer>> {
        polynomial::over_integers(planes, size, cx)
    }
}

impl Matrix<Rationals> {
    /// The numerators of each row over its least common denominator, and those denominators.
    fn cleared(&self) -> (Matrix<Integers>, Vec<Integer>) {
        let (mut entries, mut denominators) = (Vec::with_capacity(self.entries.len()), Vec::with_capacity(self.rows));
        for (numerators, denominator) in self.rows().map(Rationals::clear_denominators) {
            entries.extend(numerators);
            denominators.push(denominator);
        }
        (Matrix { ring: Integers, rows: self.rows, columns: self.columns, entries }, denominators)
    }

    /// The Gram-Schmidt process, exact and without normalising: each row less its projection on the rows before it.
    /// A row that depends on those becomes 0.
    ///
    /// # Errors
    /// Only [those of every operation](crate#errors).
    pub fn gram_schmidt(&self, cx: &Context) -> Result<Self> {
        let (numerators, denominators) = self.cleared();
        let vectors = integral::gram_schmidt(&numerators, cx)?.into_iter().zip(denominators);
        let rows = cx.map(false, vectors, |((row, volume), own)| {
            cx.check().map(|()| Rational::all_over(row, &(volume * own)))
        })?;
        Ok(self.shaped(self.rows, self.columns, rows.into_iter().flatten().collect()))
    }
}

fn product(factors: &[Integer]) -> Integer {
    factors.iter().fold(Integer::ONE, |product, factor| product * factor)
}

impl MatrixRing for Rationals {
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>, cx: &Context) -> Result<Vec<Rational>> {
        let ((left, rows), (right, columns)) = (a.cleared(), b.transpose().cleared());
        let numerators = integral::product(&left, &right.transpose(), cx)?.entries;
        cx.map(false, numerators.into_iter().enumerate(), |(index, numerator)| {
            let (i, j) = (index / b.columns, index % b.columns);
            if j == 0 {
                cx.check()?;
            }
            Ok(Rational::reduced(numerator, &(&rows[i] * &columns[j])))
        })
    }

    fn matrix_rank(a: &Matrix<Self>, cx: &Context) -> Result<usize> {
        integral::rank(&a.cleared().0, cx)
    }

    fn matrix_determinant(a: &Matrix<Self>, cx: &Context) -> Result<Rational> {
        let (numerators, denominators) = a.cleared();
        Ok(Rational::reduced(integral::determinant(&numerators, cx)?, &product(&denominators)))
    }

    fn matrix_polynomial(a: &Matrix<Self>, cx: &Context) -> Result<Vec<Rational>> {
        let (numerators, denominators) = a.cleared();
        let multiple = integral::characteristic_polynomial(&numerators, &denominators, cx)?;
        Ok(Rational::all_over(multiple, &product(&denominators)))
    }

    fn polynomial_determinant(planes: &Matrix<Self>, size: usize, cx: &Context) -> Result<Vec<Rational>> {
        // Transposed, the coefficients of one row of polynomials lie together.
        let (numerators, denominators) = planes.shaped(size, size * planes.rows, planes.transpose().entries).cleared();
        let planes = Matrix { rows: planes.columns, columns: planes.rows, ..numerators }.transpose();
        Ok(Rational::all_over(polynomial::over_integers(&planes, size, cx)?, &product(&denominators)))
    }
}

impl MatrixField for Rationals {
    fn echelon(a: &Matrix<Self>, cx: &Context) -> Result<Echelon<Rational>> {
        let (echelon, denominator) = integral::echelon(&a.cleared().0, cx)?;
        Ok(echelon.map(|numerators| Rational::all_over(numerators, &denominator)))
    }

    fn pivots(a: &Matrix<Self>, cx: &Context) -> Result<Vec<usize>> {
        Ok(integral::echelon(&a.cleared().0, cx)?.0.pivots)
    }
}

impl MatrixRing for FiniteField {
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>, cx: &Context) -> Result<Vec<FieldElement>> {
        integral::check_size(a.rows.saturating_mul(b.columns), a.ring.order().bits() as f64, cx)?;
        with_native_field!(a.ring, |field| {
            let (left, right) = (field.decode_all(&a.entries), field.decode_all(&b.entries));
            if binary::serves(field) && !right.is_empty() {
                return Ok(field.encode_all(&Packed::new(field, &right, b.columns).times(field, &left, cx)?));
            }
            let mut out = vec![field.zero(); a.rows * b.columns];
            add_product(field, &mut out, (&left, &right), b.columns, cx)?;
            Ok(field.encode_all(&out))
        })
    }

    fn matrix_rank(a: &Matrix<Self>, cx: &Context) -> Result<usize> {
        Ok(Self::echelon(a, cx)?.pivots.len())
    }

    fn matrix_determinant(a: &Matrix<Self>, cx: &Context) -> Result<FieldElement> {
        with_native_field!(a.ring, |field| {
            Ok(field.encode(&echelon::determinant(field, field.decode_all(&a.entries), a.rows, cx)?))
        })
    }

    fn matrix_polynomial(a: &Matrix<Self>, cx: &Context) -> Result<Vec<FieldElement>> {
        with_native_field!(a.ring, |field| {
            Ok(field.encode_all(&krylov::characteristic_polynomial(field, field.decode_all(&a.entries), a.rows, cx)?))
        })
    }

    fn polynomial_determinant(planes: &Matrix<Self>, size: usize, cx: &Context) -> Result<Vec<FieldElement>> {
        polynomial::over_finite_field(planes, size, cx)
    }
}

impl MatrixField for FiniteField {
    fn echelon(a: &Matrix<Self>, cx: &Context) -> Result<Echelon<FieldElement>> {
        with_native_field!(a.ring, |field| {
            let echelon = echelon::echelon(field, field.decode_all(&a.entries), a.columns, cx)?;
            Ok(echelon.map(|relations| field.encode_all(&relations)))
        })
    }
}

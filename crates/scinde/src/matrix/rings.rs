//! How each ring does linear algebra: Q clears its denominators, and a finite field goes to its native form.

use super::echelon::{self, Echelon};
use super::{SolutionSet, fraction_free, integral, krylov, modular, polynomial};
use crate::poly::dense::trimmed;
use crate::poly::size::check_size;
use crate::poly::{Coefficients, Polynomials};
use crate::ring::{GaloisField, with_native_field};
use crate::{Context, FieldElement, FiniteField, Integer, Integers, Matrix, Rational, Rationals, Result, Ring};

/// An integral domain over which there are matrices. The defaults are the classical methods, which serve any field. In
/// another ring those that rest on the echelon form fail where a pivot has no inverse. Shapes have been checked.
pub trait MatrixRing: Coefficients {
    /// Whether in characteristic 0 the rank costs far less than an inverse.
    const TESTS_RANK_FIRST: bool = true;

    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>, cx: &Context) -> Result<Vec<Self::Elem>> {
        let bits = a.ring.height(&a.entries) + a.ring.height(&b.entries) + a.ring.fixed_bits() as f64;
        check_size::<Self>(a.rows.saturating_mul(b.columns) as u128, bits, cx)?;
        echelon::product(&a.ring, [&a.entries, &b.entries], [a.rows, b.columns], cx)
    }

    fn echelon(a: &Matrix<Self>, cx: &Context) -> Result<Echelon<Self::Elem>> {
        echelon::echelon(&a.ring, a.entries.clone(), a.columns, cx)
    }

    /// The columns that do not depend on earlier ones.
    fn pivots(a: &Matrix<Self>, cx: &Context) -> Result<Vec<usize>> {
        Ok(Self::echelon(a, cx)?.pivots)
    }

    /// The solutions of `A v = b`, given `A` beside `-b`, in a ring where an echelon form does not give them all.
    fn solutions(_system: &Matrix<Self>, _: &Context) -> Result<Option<SolutionSet<Self>>> {
        Ok(None)
    }

    fn matrix_rank(a: &Matrix<Self>, cx: &Context) -> Result<usize> {
        Ok(Self::pivots(a, cx)?.len())
    }

    fn matrix_determinant(a: &Matrix<Self>, cx: &Context) -> Result<Self::Elem> {
        fraction_free::determinant(&a.ring, &a.entries, a.rows, cx)
    }

    /// The characteristic polynomial.
    fn matrix_polynomial(a: &Matrix<Self>, cx: &Context) -> Result<Vec<Self::Elem>> {
        krylov::characteristic_polynomial(&a.ring, a.entries.clone(), a.rows, cx)
    }

    /// The determinant of a matrix of polynomials, of a positive size. Row `k` has every entry's coefficient of `x^k`.
    fn polynomial_determinant(planes: &Matrix<Self>, size: usize, cx: &Context) -> Result<Vec<Self::Elem>> {
        let bits = size as f64 * planes.ring.height(&planes.entries);
        check_size::<Self>(planes.entries.len() as u128 * size as u128, bits, cx)?;
        let entries: Vec<_> = planes.transpose().rows().map(|f| trimmed(&planes.ring, f.to_vec())).collect();
        fraction_free::determinant(&Polynomials(planes.ring.clone()), &entries, size, cx)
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
    /// ```
    /// use scinde::{Context, Matrix, Rationals};
    ///
    /// let rows = Matrix::from_integers(Rationals, [[1, 1], [2, 0]])?;
    /// assert_eq!(rows.gram_schmidt(&Context::new())?.to_string(), "[[1, 1], [1, -1]]");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn gram_schmidt(&self, cx: &Context) -> Result<Self> {
        let (numerators, denominators) = self.cleared();
        let mut entries = Vec::with_capacity(self.entries.len());
        for ((row, volume), own) in integral::gram_schmidt(&numerators, cx)?.into_iter().zip(denominators) {
            cx.check()?;
            entries.extend(Rational::all_over(row, &(volume * own)));
        }
        Ok(self.shaped(self.rows, self.columns, entries))
    }
}

fn product(factors: &[Integer]) -> Integer {
    factors.iter().fold(Integer::ONE, |product, factor| product * factor)
}

impl MatrixRing for Rationals {
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>, cx: &Context) -> Result<Vec<Rational>> {
        let ((left, rows), (right, columns)) = (a.cleared(), b.transpose().cleared());
        let mut numerators = integral::product(&left, &right.transpose(), cx)?.entries.into_iter();
        let mut entries = Vec::with_capacity(numerators.len());
        for row in &rows {
            cx.check()?;
            entries
                .extend(columns.iter().zip(&mut numerators).map(|(column, n)| Rational::reduced(n, &(row * column))));
        }
        Ok(entries)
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
        check_size::<Self>(a.rows.saturating_mul(b.columns) as u128, a.ring.order().bits() as f64, cx)?;
        with_native_field!(a.ring, |field| {
            let [left, right] = [a, b].map(|matrix| field.decode_all(&matrix.entries));
            Ok(field.encode_all(&echelon::product(field, [&left, &right], [a.rows, b.columns], cx)?))
        })
    }

    fn matrix_determinant(a: &Matrix<Self>, cx: &Context) -> Result<FieldElement> {
        if a.ring.has_zero_divisors() {
            return modular::determinant(a, cx);
        }
        with_native_field!(a.ring, |field| {
            Ok(field.encode(&echelon::determinant(field, field.decode_all(&a.entries), a.rows, cx)?))
        })
    }

    fn matrix_polynomial(a: &Matrix<Self>, cx: &Context) -> Result<Vec<FieldElement>> {
        if a.ring.has_zero_divisors() {
            return modular::characteristic_polynomial(a, cx);
        }
        with_native_field!(a.ring, |field| {
            Ok(field.encode_all(&krylov::characteristic_polynomial(field, field.decode_all(&a.entries), a.rows, cx)?))
        })
    }

    fn polynomial_determinant(planes: &Matrix<Self>, size: usize, cx: &Context) -> Result<Vec<FieldElement>> {
        if planes.ring.has_zero_divisors() {
            return modular::polynomial_determinant(planes, size, cx);
        }
        polynomial::over_finite_field(planes, size, cx)
    }

    fn solutions(system: &Matrix<Self>, cx: &Context) -> Result<Option<SolutionSet<Self>>> {
        system.ring.has_zero_divisors().then(|| modular::solutions(system, cx)).transpose()
    }

    fn echelon(a: &Matrix<Self>, cx: &Context) -> Result<Echelon<FieldElement>> {
        if a.ring.has_zero_divisors() {
            return modular::echelon(a, cx);
        }
        with_native_field!(a.ring, |field| {
            let echelon = echelon::echelon(field, field.decode_all(&a.entries), a.columns, cx)?;
            Ok(echelon.map(|relations| field.encode_all(&relations)))
        })
    }
}

//! Linear algebra modulo any integer, which need not be factored.
//!
//! The elimination of fields is tried first, and is right if every pivot is a unit. Otherwise rows are combined by
//! Bezout's identity, which needs no inverse, into Howell's form. That takes O(n^3) operations for size `n`.

use super::echelon::{self, Echelon};
use super::{Matrix, MatrixRing, SolutionSet, complement, krylov};
use crate::ring::{GaloisField, IntegersMod, WordField, carried, uncarried, with_native_field};
use crate::{
    Context, Error, ErrorKind, FieldElement, FiniteField, Integer, Integers, IntegersModulo, Poly, Result, Ring,
};

type Row = Vec<FieldElement>;

/// The result of a method for fields, unless it met a pivot that has no inverse.
fn with_unit_pivots<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::Domain => Ok(None),
        result => result.map(Some),
    }
}

fn field_echelon(a: &Matrix<FiniteField>, cx: &Context) -> Result<Option<Echelon<FieldElement>>> {
    with_unit_pivots(with_native_field!(a.ring, |ring| {
        echelon::echelon(ring, ring.decode_all(&a.entries), a.columns, cx)
            .map(|echelon| echelon.map(|relations| ring.encode_all(&relations)))
    }))
}

/// Evaluates `$body` with `$ring` bound to words or to integers modulo the characteristic.
macro_rules! with_residues {
    ($field:expr, |$ring:ident| $body:expr) => {{
        let modulus = $field.characteristic();
        match *modulus.limbs() {
            [word] => {
                let $ring = &WordField::new(word);
                $body
            }
            _ => {
                let $ring = &IntegersMod::new(modulus);
                $body
            }
        }
    }};
}

/// Makes the column 0 in all rows but the first, by operations of determinant 1. Earlier columns are 0 already.
fn clear_column<R: GaloisField>(ring: &R, rows: &mut [Vec<R::Elem>], column: usize, cx: &Context) -> Result<()> {
    let Some((top, others)) = rows.split_first_mut() else { return Ok(()) };
    let (top, modulus) = (&mut top[column..], ring.characteristic());
    // The divisor of the modulus that generates the same ideal as the pivot, and its quotient by the pivot.
    let mut ideal: Option<[Integer; 3]> = None;
    for row in others.iter_mut().map(|row| &mut row[column..]).filter(|row| !ring.is_zero(&row[0])) {
        if row.len() * ring.sum_cost() > 1 << 16 {
            cx.check()?;
        }
        let (a, b) = (ring.encode(&top[0]).0, ring.encode(&row[0]).0);
        let [divisor, scale, _] = ideal.get_or_insert_with(|| a.extended_gcd(&modulus));
        let (quotient, remainder) = b.euclidean_division(divisor);
        if remainder.is_zero() {
            ring.combine(row, &ring.one(), [(&ring.element(-(quotient * &*scale)), top)]);
            continue;
        }
        // The pivot's ideal grows, so this happens at most once for each prime factor of the modulus.
        let [gcd, s, t] = a.extended_gcd(&b);
        let old = top.to_vec();
        ring.combine(top, &ring.element(s), [(&ring.element(t), row)]);
        ring.combine(row, &ring.element(a.exact_quotient(&gcd)), [(&ring.element(-b.exact_quotient(&gcd)), &old)]);
        ideal = None;
    }
    cx.check()
}

fn triangular_determinant<R: GaloisField>(ring: &R, a: &Matrix<FiniteField>, cx: &Context) -> Result<FieldElement> {
    let mut rows: Vec<_> = a.rows().map(|row| ring.decode_all(row)).collect();
    let mut product = ring.one();
    for column in 0..a.columns {
        clear_column(ring, &mut rows[column..], column, cx)?;
        product = ring.mul(&product, &rows[column][column]);
        if ring.is_zero(&product) {
            break;
        }
    }
    Ok(ring.encode(&product))
}

/// Howell's form, as rows with the columns of their pivots. Each pivot divides the modulus, and exceeds the entries above
/// it. A combination of the rows that starts with some zeros is one of those rows that start with as many.
fn howell<R: GaloisField>(ring: &R, a: &Matrix<FiniteField>, cx: &Context) -> Result<Vec<(usize, Row)>> {
    let (modulus, one) = (ring.characteristic(), ring.one());
    let mut pending: Vec<_> = a.rows().map(|row| ring.decode_all(row)).collect();
    let mut finished: Vec<(usize, Vec<R::Elem>)> = Vec::new();
    for column in 0..a.columns {
        clear_column(ring, &mut pending, column, cx)?;
        if pending.first().is_none_or(|top| ring.is_zero(&top[column])) {
            continue;
        }
        let mut top = pending.swap_remove(0);
        let [divisor, scale, _] = ring.encode(&top[column]).0.extended_gcd(&modulus);
        if !divisor.is_one() {
            // This multiple has lost its pivot. With it the span is kept, even if the scale is no unit.
            let mut multiple = top.clone();
            ring.combine(&mut multiple, &ring.element(modulus.exact_quotient(&divisor)), []);
            pending.push(multiple);
            let bytes = (finished.len() + pending.len()) as u128
                * (size_of_val(&top[..]) + a.columns * modulus.bits() / 8) as u128;
            cx.limits().check_working_bytes(bytes)?;
        }
        ring.combine(&mut top[column..], &ring.element(scale), []);
        for (_, row) in &mut finished {
            let quotient = ring.encode(&row[column]).0.euclidean_division(&divisor).0;
            if !quotient.is_zero() {
                ring.combine(&mut row[column..], &one, [(&ring.element(-quotient), &top[column..])]);
            }
        }
        finished.push((column, top));
    }
    Ok(finished.into_iter().map(|(column, row)| (column, ring.encode_all(&row))).collect())
}

pub(super) fn howell_form(a: &Matrix<FiniteField>, cx: &Context) -> Result<Vec<(usize, Row)>> {
    with_residues!(a.ring, |ring| howell(ring, a, cx))
}

/// The reduced echelon form, if some operations on the rows make every pivot 1.
pub(super) fn echelon(a: &Matrix<FiniteField>, cx: &Context) -> Result<Echelon<FieldElement>> {
    if let Some(echelon) = field_echelon(a, cx)? {
        return Ok(echelon);
    }
    let (ring, rows) = (&a.ring, howell_form(a, cx)?);
    if let Some(pivot) = rows.iter().map(|(column, row)| &row[*column]).find(|pivot| !pivot.0.is_one()) {
        let error = ring.missing_inverse(pivot);
        return Err(error.reworded(format!("the rows cannot be reduced to pivots of 1, since the pivot {error}")));
    }
    let pivots: Vec<usize> = rows.iter().map(|&(column, _)| column).collect();
    let free = complement(&pivots, a.columns);
    let relations = rows.iter().flat_map(|(_, row)| free.iter().map(|&j| ring.neg(&row[j]))).collect();
    Ok(Echelon { pivots, free, relations })
}

pub(super) fn determinant(a: &Matrix<FiniteField>, cx: &Context) -> Result<FieldElement> {
    let found = with_unit_pivots(with_native_field!(a.ring, |ring| {
        echelon::determinant(ring, ring.decode_all(&a.entries), a.rows, cx).map(|value| ring.encode(&value))
    }))?;
    found.map_or_else(|| with_residues!(a.ring, |ring| triangular_determinant(ring, a, cx)), Ok)
}

fn over_integers(a: &Matrix<FiniteField>) -> Matrix<Integers> {
    Matrix { ring: Integers, rows: a.rows, columns: a.columns, entries: uncarried(a.entries.clone()) }
}

fn reduced(ring: &FiniteField, f: Vec<Integer>) -> Vec<FieldElement> {
    Poly::from_integers(ring.clone(), f).into_coefficients()
}

pub(super) fn characteristic_polynomial(a: &Matrix<FiniteField>, cx: &Context) -> Result<Vec<FieldElement>> {
    let found = with_unit_pivots(with_native_field!(a.ring, |ring| {
        krylov::characteristic_polynomial(ring, ring.decode_all(&a.entries), a.rows, cx).map(|f| ring.encode_all(&f))
    }))?;
    found.map_or_else(|| Ok(reduced(&a.ring, Integers::matrix_polynomial(&over_integers(a), cx)?)), Ok)
}

pub(super) fn polynomial_determinant(
    planes: &Matrix<FiniteField>,
    size: usize,
    cx: &Context,
) -> Result<Vec<FieldElement>> {
    Ok(reduced(&planes.ring, Integers::polynomial_determinant(&over_integers(planes), size, cx)?))
}

/// The least solution of `A v = b`, and Howell's form of the kernel, given `A` beside `-b`.
///
/// The rows of `[-b, 1, 0; A^T, 0, I]` span the vectors `(A v - t b, t, v)`. In Howell's form, those that start with zeros
/// have `t = 1` for a solution, if there is one, and then `t = 0` for the kernel.
pub(super) fn solutions(system: &Matrix<FiniteField>, cx: &Context) -> Result<SolutionSet<FiniteField>> {
    let (ring, equations, unknowns) = (&system.ring, system.rows, system.columns - 1);
    if let Some(echelon) = field_echelon(system, cx)?.filter(|echelon| echelon.free == [unknowns]) {
        return Ok(SolutionSet { particular: echelon.relations, kernel: system.shaped(0, unknowns, Vec::new()) });
    }
    let order: Vec<usize> = std::iter::once(unknowns).chain(0..unknowns).collect();
    let columns = system.select(&Vec::from_iter(0..equations), &order).transpose();
    let mut rows = howell_form(&columns.beside(&Matrix::identity(ring.clone(), unknowns + 1, cx)?), cx)?;
    rows.retain(|&(column, _)| column >= equations);
    match rows.split_first() {
        Some(((_, first), kernel)) if first[equations].0.is_one() => {
            let kernel = Matrix::from_rows(ring.clone(), unknowns, kernel.iter().map(|(_, row)| &row[equations + 1..]));
            Ok(SolutionSet { particular: first[equations + 1..].to_vec(), kernel })
        }
        _ => Err(Error::domain(format!(
            "the system is inconsistent, so it has no solution modulo {}",
            ring.characteristic().brief()
        ))),
    }
}

impl Matrix<IntegersModulo> {
    fn carried(&self) -> Matrix<FiniteField> {
        Matrix { ring: self.ring.0.clone(), rows: self.rows, columns: self.columns, entries: carried(&self.entries) }
    }

    fn uncarried(&self, a: Matrix<FiniteField>) -> Self {
        self.shaped(a.rows, a.columns, uncarried(a.entries))
    }

    /// The inverse, which exists if the determinant is a unit, even if no entry is.
    ///
    /// ```
    /// use scinde::{Context, IntegersModulo, Matrix};
    ///
    /// let a = Matrix::from_integers(IntegersModulo::new(6)?, [[2, 3], [3, 2]])?;
    /// assert_eq!(a.inverse_mod(&Context::new())?, a);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square, or has no inverse.
    pub fn inverse_mod(&self, cx: &Context) -> Result<Self> {
        Ok(self.uncarried(self.carried().inverse(cx)?))
    }

    /// Every `v` with `self v = right`: the lexicographically least, plus any combination of the rows of the kernel.
    /// Those are in Howell's form, so each row gives as many solutions as the modulus over its first entry other than 0.
    ///
    /// ```
    /// use scinde::{Context, IntegersModulo, Matrix};
    ///
    /// // 4x = 2 modulo 6 has the solutions 2 and 5.
    /// let solutions = Matrix::from_integers(IntegersModulo::new(6)?, [[4]])?.solve_mod(&[2.into()], &Context::new())?;
    /// assert_eq!((solutions.particular(), solutions.kernel().to_string()), (&[2.into()][..], "[[3]]".to_owned()));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is not one value for each row, or the system is inconsistent.
    pub fn solve_mod(&self, right: &[Integer], cx: &Context) -> Result<SolutionSet<IntegersModulo>> {
        let SolutionSet { particular, kernel } = self.carried().solve(&carried(right), cx)?;
        Ok(SolutionSet { particular: uncarried(particular), kernel: self.uncarried(kernel) })
    }
}

impl MatrixRing for IntegersModulo {
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>, cx: &Context) -> Result<Vec<Integer>> {
        FiniteField::matrix_product(&a.carried(), &b.carried(), cx).map(uncarried)
    }

    fn echelon(a: &Matrix<Self>, cx: &Context) -> Result<Echelon<Integer>> {
        Ok(echelon(&a.carried(), cx)?.map(uncarried))
    }

    fn matrix_determinant(a: &Matrix<Self>, cx: &Context) -> Result<Integer> {
        Ok(determinant(&a.carried(), cx)?.0)
    }

    fn matrix_polynomial(a: &Matrix<Self>, cx: &Context) -> Result<Vec<Integer>> {
        characteristic_polynomial(&a.carried(), cx).map(uncarried)
    }

    fn polynomial_determinant(planes: &Matrix<Self>, size: usize, cx: &Context) -> Result<Vec<Integer>> {
        polynomial_determinant(&planes.carried(), size, cx).map(uncarried)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::RngExt;

    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn determinants_and_inverses_agree_with_those_over_the_integers() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for modulus in [4.into(), 6.into(), 360.into(), Integer::from(15).raised(30), Integer::from(6).raised(200)] {
            let ring = IntegersModulo::new(modulus).unwrap();
            for size in [0, 1, 2, 2, 3, 3, 3, 4, 4, 7] {
                let rows = Vec::from_iter((0..size).map(|_| Vec::from_iter((0..size).map(|_| integer(rng, 100)))));
                let lifted = Matrix::new(Integers, rows.clone()).unwrap();
                let a = Matrix::new(ring.clone(), rows).unwrap();
                let determinant = ring.element(lifted.determinant(cx).unwrap());
                assert_eq!(a.determinant(cx).unwrap(), determinant);
                let polynomial = lifted.characteristic_polynomial(cx).unwrap().into_coefficients();
                assert_eq!(a.characteristic_polynomial(cx).unwrap(), Poly::new(ring.clone(), polynomial));
                let product = a.inverse_mod(cx).ok().map(|inverse| inverse.mul(&a, cx).unwrap());
                assert_eq!(product, ring.inverse(&determinant).map(|_| Matrix::unit(ring.clone(), size)));
            }
        }
    }

    #[test]
    fn solutions_agree_with_a_search() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for (n, equations, unknowns) in [(4, 3, 3), (6, 2, 3), (8, 1, 3), (12, 3, 2), (36, 2, 2)].repeat(12) {
            let mut random =
                |len| Vec::from_iter((0..len).map(|_| rng.random_range(0..n) * rng.random_range(1..3) % n));
            let rows = Vec::from_iter((0..equations).map(|_| random(unknowns)));
            let right = random(equations);
            let dot = |row: &[u32], v: &[u32]| row.iter().zip(v).map(|(a, b)| a * b).sum::<u32>() % n;
            let vectors = (0..n.pow(unknowns)).map(|code| Vec::from_iter((0..unknowns).map(|i| code / n.pow(i) % n)));
            let expected =
                BTreeSet::from_iter(vectors.filter(|v| rows.iter().zip(&right).all(|(row, &b)| dot(row, v) == b)));
            let a = Matrix::from_integers(IntegersModulo::new(n).unwrap(), rows.clone()).unwrap();
            let Ok(solutions) = a.solve_mod(&Vec::from_iter(right.iter().map(|&b| b.into())), cx) else {
                assert!(expected.is_empty());
                continue;
            };
            let words = |row: &[Integer]| Vec::from_iter(row.iter().map(|c| u32::try_from(c).unwrap()));
            let mut found = vec![words(solutions.particular())];
            assert_eq!(expected.first(), found.first());
            for row in solutions.kernel().rows().map(words) {
                let moved = |v: &[u32], t: u32| Vec::from_iter(v.iter().zip(&row).map(|(a, b)| (a + t * b) % n));
                let count = n / row.iter().find(|&&c| c > 0).unwrap();
                found = (0..count).flat_map(|t| found.iter().map(move |v| moved(v, t))).collect();
            }
            found.sort();
            assert_eq!(found, Vec::from_iter(expected));
        }
    }
}

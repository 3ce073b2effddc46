use rand::RngExt;

use super::*;
use crate::ring::{GaloisField, with_native_field};
use crate::testing::{extension_fields, integer, integers, rng};
use crate::{CoefficientField, Context, Field, FiniteField, Integers, Poly, Rational, Rationals};

fn random<R: Ring>(ring: &R, rows: usize, columns: usize, draw: &mut dyn FnMut() -> R::Elem) -> Matrix<R> {
    Matrix { ring: ring.clone(), rows, columns, entries: (0..rows * columns).map(|_| draw()).collect() }
}

fn plain_product<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) -> Matrix<R> {
    let columns = b.transpose();
    a.shaped(a.rows, b.columns, a.rows().flat_map(|row| columns.rows().map(|column| a.ring.dot(row, column))).collect())
}

/// The reduced form and, for a square matrix, the determinant, by the textbook's method.
fn gauss_jordan<F: Field>(a: &Matrix<F>) -> (Matrix<F>, F::Elem) {
    let (field, mut rows, mut rank) = (&a.ring, Vec::from_iter(a.rows().map(<[_]>::to_vec)), 0);
    let mut determinant = field.one();
    for j in 0..a.columns {
        let Some(source) = (rank..a.rows).find(|&i| !field.is_zero(&rows[i][j])) else {
            determinant = field.zero();
            continue;
        };
        let mut pivot = rows.remove(source);
        determinant =
            field.mul(&determinant, &field.mul(&pivot[j], &field.element(1 - (source - rank) as i64 % 2 * 2)));
        let inverse = field.inverse(&pivot[j]).unwrap();
        field.combine(&mut pivot, &inverse, []);
        for row in &mut rows {
            let factor = field.neg(&row[j]);
            field.combine(row, &field.one(), [(&factor, &pivot)]);
        }
        rows.insert(rank, pivot);
        rank += 1;
    }
    (a.shaped(a.rows, a.columns, rows.concat()), determinant)
}

fn agrees_with_the_textbook<F: CoefficientField>(
    field: &F,
    shapes: &[(usize, usize, usize)],
    draw: &mut dyn FnMut() -> F::Elem,
) {
    let cx = &Context::new();
    for &(rows, inner, columns) in shapes {
        let (left, right) = (random(field, rows, inner, draw), random(field, inner, columns, draw));
        let a = left.mul(&right, cx).unwrap();
        assert!(a == plain_product(&left, &right));
        let (reduced, determinant) = gauss_jordan(&a);
        assert!(a.rref(cx).unwrap() == reduced, "{field:?} {rows} {inner} {columns}");
        let rank = reduced.rows().filter(|row| row.iter().any(|entry| !field.is_zero(entry))).count();
        let (kernel, image) = (a.kernel(cx).unwrap(), a.image(cx).unwrap());
        assert_eq!([a.rank(cx).unwrap(), image.rank(cx).unwrap(), image.rows, columns - kernel.rows], [rank; 4]);
        assert!(plain_product(&a, &kernel.transpose()).entries.iter().all(|entry| field.is_zero(entry)));

        let sums = plain_product(&a, &random(field, columns, 1, draw));
        let solution = a.solve(&sums.entries, cx).unwrap();
        assert!(plain_product(&a, &a.shaped(columns, 1, solution.particular().to_vec())) == sums);
        assert!(*solution.kernel() == kernel);
        if rows == columns {
            assert!(a.determinant(cx).unwrap() == determinant);
            let identity = Matrix::unit(field.clone(), rows);
            assert!(
                a.inverse(cx).ok().map(|inverse| a.mul(&inverse, cx).unwrap()) == (rank == rows).then_some(identity)
            );
            let entry = |i: usize, j: usize| {
                Poly::new(field.clone(), [field.neg(&a.row(i)[j]), field.element(u8::from(i == j))])
            };
            let pencil: Vec<Vec<_>> = (0..rows).map(|i| (0..rows).map(|j| entry(i, j)).collect()).collect();
            let f = a.characteristic_polynomial(cx).unwrap();
            assert!(f.coefficients()[0] == if rows % 2 == 0 { determinant } else { field.neg(&determinant) });
            assert!(rows > 30 || f == Poly::determinant(field.clone(), &pencil, cx).unwrap());
        }
    }
}

const SHAPES: [(usize, usize, usize); 9] =
    [(0, 0, 0), (0, 2, 3), (3, 1, 0), (1, 1, 1), (4, 0, 4), (5, 9, 5), (9, 4, 6), (5, 5, 12), (9, 3, 9)];

#[test]
fn finite_fields_agree_with_the_textbook() {
    let rng = &mut rng(1);
    let primes = [2, 3, 65537, u128::from(u64::MAX - 58), (1 << 89) - 1].map(|p| FiniteField::prime(p).unwrap());
    for field in primes.into_iter().chain(extension_fields().skip(1).step_by(5)) {
        let mut draw = || match rng.random_range(0..3) {
            0 => field.zero(),
            _ => with_native_field!(field, |native| native.encode(&native.random(rng))),
        };
        agrees_with_the_textbook(&field, &SHAPES, &mut draw);
        if field.order().bits() == 2 {
            agrees_with_the_textbook(&field, &[(70, 90, 70), (70, 30, 70), (66, 40, 131)], &mut draw);
        }
    }
}

#[test]
fn rationals_agree_with_the_textbook() {
    let rng = &mut rng(2);
    let mut fraction = || Rational::new(integer(rng, 3), rng.random_range(1..4)).unwrap();
    agrees_with_the_textbook(&Rationals, &SHAPES, &mut fraction);
    // These take the primes and the lifting.
    agrees_with_the_textbook(&Rationals, &[(14, 20, 14), (18, 17, 18), (19, 17, 16), (13, 12, 30)], &mut fraction);
}

#[test]
fn lifting_and_primes_agree_with_bareiss() {
    let (rng, cx) = (&mut rng(3), &Context::new());
    let field = crate::ring::WordField::new(crate::integer::word_primes_from(1 << 49).next().unwrap());
    for (size, usual, rare) in [(1, 5, 5), (3, 300, 300), (12, 48, 49), (12, 4, 900), (34, 2, 2), (33, 70, 70)] {
        let mut index = 0..;
        let mut draw =
            || integer(rng, if index.next().unwrap() % 47 == 5 { rare } else { usual }) + Integer::from(40 / size);
        let (mut a, b) = (random(&Integers, size, size, &mut draw), random(&Integers, size, 2, &mut draw));
        a.row_mut(0).iter_mut().for_each(|entry| *entry *= Integer::from(12));
        let (determinant, expected) = integral::solve_fraction_free(&a.beside(&b), cx).unwrap();
        assert!(a.determinant(cx).unwrap() == determinant);
        assert!(determinant.log2() <= integral::centred_bits(&a).min(integral::hadamard_bits(&a)));
        assert!(determinant.modulo(&dixon::determinant_divisor(&a, field, cx).unwrap()).is_zero());
        let (denominator, numerators) = dixon::solve(&a, &b, field, cx).unwrap();
        assert!(numerators.iter().zip(&expected).all(|(x, y)| x * &determinant == y * &denominator));
    }
}

#[test]
fn hilbert_matrices_have_their_known_inverse() {
    let rows = (1..=32).map(|i| (0..32).map(move |j| Rational::new(1, i + j).unwrap()));
    let inverse = Matrix::new(Rationals, rows).unwrap().inverse(&Context::new()).unwrap();
    assert!(inverse.entries.iter().all(Rational::is_integer) && inverse.entries[0] == Rational::from(1024));
    assert_eq!(inverse.entries.iter().fold(Rational::ZERO, |sum, entry| sum + entry), Rational::from(1024));
}

#[test]
fn unlucky_primes_are_found_out() {
    let (p, cx) = (crate::integer::word_primes_from(1 << 49).next().unwrap() as i64, &Context::new());
    for rows in [[[p, 1, 0], [0, 0, 1]], [[1, 1, 1], [1, 1 + p, 1]], [[p, p, 0], [0, 0, p]]] {
        let a = Matrix::from_integers(Rationals, rows).unwrap();
        assert_eq!(a.rref(cx).unwrap(), gauss_jordan(&a).0);
    }
    let mut a = Matrix::unit(Integers, 40);
    a.row_mut(7)[7] = p.into();
    assert_eq!(a.determinant(cx).unwrap(), p.into());
}

#[test]
fn repeated_eigenvalues_keep_their_multiplicity() {
    let mut a = Matrix::unit(Integers, 12);
    (a.row_mut(0)[5], a.row_mut(9)[2]) = (7.into(), 3.into());
    let f = a.characteristic_polynomial(&Context::new()).unwrap();
    assert_eq!(f.coefficients(), integers(&[1, -12, 66, -220, 495, -792, 924, -792, 495, -220, 66, -12, 1]));
}

#[test]
fn gram_schmidt_is_orthogonal_and_drops_dependent_rows() {
    let rows = Matrix::from_integers(Rationals, [[1, 1, 0], [2, 2, 0], [1, 0, 1], [0, 1, 1]]).unwrap();
    let found = format!("{:?}", rows.gram_schmidt(&Context::new()).unwrap());
    assert_eq!(found, "[[1, 1, 0], [0, 0, 0], [1/2, -1/2, 1], [-2/3, 2/3, 2/3]]");
}

#[test]
fn errors_name_the_row() {
    let (a, cx) = (Matrix::from_integers(Rationals, [[1, 2, 3], [2, 4, 6], [0, 0, 1]]).unwrap(), &Context::new());
    let wide = Matrix::from_integers(Rationals, [[1, 2]]).unwrap();
    let errors = [
        (Matrix::from_integers(Integers, [&[1, 2][..], &[3]].map(<[_]>::to_vec)).err(), "row 2 has 1 entry"),
        (a.inverse(cx).err(), "singular: row 2 is a combination"),
        (a.solve(&[1, 3, 0].map(Rational::from), cx).err(), "row 2 contradicts"),
        (a.solve(&[Rational::ONE], cx).err(), "3 by 3, but the right side has length 1"),
        (a.mul(&wide, cx).err(), "3 by 3 and 1 by 2"),
        (a.sub(&wide, cx).err(), "cannot be subtracted"),
        (wide.determinant(cx).err(), "square"),
    ];
    for (error, words) in errors {
        assert!(error.as_ref().is_some_and(|error| error.to_string().contains(words)), "{error:?}");
    }
}

#[test]
fn each_method_for_integer_determinants_agrees_with_plain_elimination() {
    let (rng, cx) = (&mut rng(9), &Context::new());
    let shapes =
        [1, 8, 31, 62, 63, 64, 126, 200, 350, 351].into_iter().flat_map(|bits| (1..10).map(move |size| (size, bits)));
    for (size, bits) in shapes.chain([(3, 14_000), (4, 9000), (5, 5000), (20, 3)]) {
        for kind in 0..4 {
            let a = random(&Integers, size, size, &mut || match (kind, rng.random_range(0..3)) {
                (1, 0 | 1) => integer(rng, 1),
                (2, twos) => integer(rng, bits / 2).shifted_left(twos * bits / 4),
                (3, sign) => (Integer::ONE.shifted_left(bits) - Integer::ONE) * Integer::from(sign as i8 % 2 * 2 - 1),
                _ => integer(rng, bits),
            });
            let expected = Ok(integral::solve_fraction_free(&a, cx).unwrap().0);
            assert!(two_adic::determinant(&a.entries, size, cx) == expected && a.determinant(cx) == expected);
            assert!(size > 6 || minors::determinant(&a.entries, size, cx) == expected);
        }
    }
}

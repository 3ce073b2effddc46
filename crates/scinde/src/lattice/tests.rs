//! Tests of lattice reduction.

use rand::RngExt;

use super::*;
use crate::testing::{integer, rng};
use crate::{Integers, Matrix, Rational, Rationals, Ring};

/// The rows `(e_i, a_i)` for random `a_i`, but for a planted relation `a_0 - a_1 + a_2 = 0`.
fn knapsack(len: usize, bits: u32, seed: u64) -> Rows {
    let (mut rows, rng) = (Rows::zeros(len, len + 1), &mut rng(seed));
    for i in 0..len {
        rows[i][i] = 1.0;
        rows[i][len] = if i == 2 { rows[1][len] - rows[0][len] } else { rng.random_range(0..1u64 << bits) as f64 };
    }
    rows
}

fn reduce_in_doubles(path: Path, rows: &mut Rows) -> Option<Rows> {
    let (cx, goal) = (&Context::new(), Goal { deltas: &vec![0.9; rows.len()], eta: 0.51 });
    floating::reduce(path, rows, floating::orthogonalise(path, rows, cx).unwrap(), goal, cx).unwrap()
}

fn integer_rows(rows: &Rows) -> Vec<Vec<Integer>> {
    (0..rows.len()).map(|i| rows[i][..rows.width()].iter().map(|&entry| (entry as i64).into()).collect()).collect()
}

/// The coefficients and squared norms of the Gram-Schmidt process, by its definition.
fn gram_schmidt(rows: &[Vec<Integer>]) -> (Vec<Vec<Rational>>, Vec<Rational>) {
    let (mut orthogonal, mut mu, mut norms) = (Vec::<Vec<Rational>>::new(), Vec::new(), Vec::<Rational>::new());
    for row in rows {
        let mut rest: Vec<Rational> = row.iter().cloned().map(Rational::from).collect();
        let projection =
            |(other, norm): (&Vec<Rational>, &Rational)| Rationals.dot(&rest, other) * norm.inverse().unwrap();
        let coefficients: Vec<Rational> = orthogonal.iter().zip(&norms).map(projection).collect();
        coefficients
            .iter()
            .zip(&orthogonal)
            .for_each(|(c, other)| Rationals.combine(&mut rest, &Rational::ONE, [(&-c, other)]));
        norms.push(Rationals.dot(&rest, &rest));
        orthogonal.push(rest);
        mu.push(coefficients);
    }
    (mu, norms)
}

fn assert_reduced(before: &[Vec<Integer>], after: &[Vec<Integer>], delta: Rational, eta: Rational) {
    let volume = |norms: &[Rational]| norms.iter().fold(Rational::ONE, |product, norm| product * norm);
    let (mu, norms) = gram_schmidt(after);
    assert_eq!(volume(&norms), volume(&gram_schmidt(before).1));
    assert!(mu.iter().flatten().all(|c| -&eta <= *c && *c <= eta));
    assert!((1..norms.len()).all(|i| norms[i] >= (&delta - &mu[i][i - 1] * &mu[i][i - 1]) * &norms[i - 1]));
}

#[test]
fn both_reductions_reduce() {
    let (cx, fraction) = (&Context::new(), |n, d| Rational::new(n, d).unwrap());
    for (len, bits) in [(1, 5), (2, 20), (9, 26), (20, 26)] {
        let before = integer_rows(&knapsack(len, bits, 1));
        let mut rows = before.clone();
        exact::reduce(&mut rows, (99, 100), cx).unwrap();
        assert_reduced(&before, &rows, fraction(99, 100), fraction(1, 2));
        for path in Path::available() {
            let mut rows = knapsack(len, bits, 1);
            assert!(reduce_in_doubles(path, &mut rows).is_some());
            assert_reduced(&before, &integer_rows(&rows), fraction(3, 4), fraction(52, 100));
        }
    }
}

#[test]
fn lower_bounds_are_tight_and_survive_wrong_coordinates() {
    let mut rows = knapsack(14, 24, 2);
    let mut coordinates = reduce_in_doubles(Path::current(), &mut rows).unwrap();
    let norms = gram_schmidt(&integer_rows(&rows)).1;
    let norms: Vec<f64> =
        norms.iter().map(|norm| (norm.numerator().to_f64() / norm.denominator().to_f64()).sqrt()).collect();
    let bounds = certify::gram_schmidt_lower_bounds(Path::current(), &rows, &coordinates);
    assert!(bounds.iter().zip(&norms).all(|(bound, norm)| bound < norm && *bound > 0.999 * norm));
    for error in [0.01, 0.3, 5.0, f64::NAN] {
        coordinates[13][4] += error;
        let bounds = certify::gram_schmidt_lower_bounds(Path::current(), &rows, &coordinates);
        assert!(bounds.iter().zip(&norms).all(|(bound, norm)| bound < norm));
    }
}

#[test]
fn pruning_keeps_exactly_the_planted_relation() {
    // At 52 bits doubles run out, and the integers must take over.
    for bits in [24, 52] {
        for prune in [reduce_and_prune, prune_exactly] {
            let mut rows = knapsack(6, bits, 3);
            prune(&mut rows, 3.0, &Context::new()).unwrap();
            assert_eq!(rows.len(), 1);
            assert_eq!(
                rows[0][..7].iter().map(|entry| entry * rows[0][0]).collect::<Vec<_>>(),
                [1., -1., 1., 0., 0., 0., 0.]
            );
        }
    }
}

#[test]
fn dependent_rows_are_refused() {
    let mut rows = [[2, 4], [3, 6]].map(|row| row.map(Integer::from).to_vec());
    assert!(exact::reduce(&mut rows, (3, 4), &Context::new()).is_err());
}

/// Lattices of every shape that takes its own way: long entries, gaps, steep falls, triangles, dependent and zero rows.
fn lattices() -> Vec<Vec<Vec<Integer>>> {
    let rng = &mut rng(4);
    let mut build = |len: usize, width: usize, bits: &dyn Fn(usize, usize) -> usize| -> Vec<Vec<Integer>> {
        let mut entry = |bits| if bits == 1 { Integer::ONE } else { integer(rng, bits) };
        (0..len).map(|i| (0..width).map(|j| entry(bits(i, j))).collect()).collect()
    };
    let knapsack = |bits: usize| move |i: usize, j: usize| if j == 0 { bits } else { usize::from(j == i + 1) };
    let mut planted = build(9, 10, &knapsack(900));
    planted[5][0] = &planted[1][0] - &planted[7][0];
    let factors = [build(9, 4, &|_, _| 70), build(4, 6, &|_, _| 90)].map(|rows| Matrix::new(Integers, rows).unwrap());
    let dependent = factors[0].mul(&factors[1], &Context::new()).unwrap();
    vec![
        build(1, 3, &|_, _| 200),
        build(3, 2, &|_, _| 0),
        build(6, 6, &|_, _| 3),
        build(7, 7, &|_, _| 300),
        build(12, 13, &knapsack(400)),
        build(4, 5, &knapsack(9000)),
        build(8, 8, &|i, j| if j <= i { 40 * (9 - j) } else { 0 }),
        build(8, 8, &|i, j| if j <= i { 30 + 100 * (j % 3) } else { 0 }),
        build(7, 7, &|i, _| 10 + 600 * (i % 3)),
        build(7, 7, &|i, _| 10 + 13 * i),
        build(90, 2, &|i, _| 60 * (i % 4)),
        build(5, 1, &|_, _| 500),
        build(8, 8, &|i, j| if j == i { 700 - 50 * j } else { 900 * usize::from(j < i) }),
        build(7, 7, &|i, j| if (3 * j + 1) % 7 >= (5 * i) % 7 { 200 + 90 * (j % 3) + 60 * ((i + j) % 4) } else { 0 }),
        build(2, 3, &knapsack(20)),
        build(2, 3, &knapsack(9000)),
        build(2, 2, &|i, _| 700 - 600 * i),
        build(2, 4, &|_, j| 100 + 200 * j),
        build(20, 21, &knapsack(28)),
        [[6, -9, 3], [10, -15, 5]].map(|row| crate::testing::integers(&row)).into(),
        [[1, 2, 3], [4, 5, 6], [7, 8, 9]].map(|row| crate::testing::integers(&row)).into(),
        planted,
        dependent.rows().map(<[_]>::to_vec).collect(),
    ]
}

/// The basis is reduced, comes from the rows by the transformation, and gives each row with integer coefficients.
fn assert_basis_of(rows: &[Vec<Integer>], basis: &[Vec<Integer>], transform: &[Vec<Integer>], options: &LllOptions) {
    let width = rows[0].len();
    for (factors, row) in transform.iter().zip(basis) {
        let mut product = vec![Integer::ZERO; width];
        Integers.add_matrix_product(&mut product, factors, &rows.concat(), width);
        assert!(product == *row);
    }
    assert_eq!(transform.len(), basis.len());
    assert_reduced(basis, basis, options.delta.clone(), options.eta.clone());
    let columns = (0..width).map(|j| basis.iter().chain(rows).map(move |row| Rational::from(row[j].clone())));
    let system = Matrix::new(Rationals, columns).unwrap().rref(&Context::new()).unwrap();
    assert!(system.rows().flatten().all(Rational::is_integer));
    assert!(system.rows().skip(basis.len()).flatten().all(Rational::is_zero));
}

#[test]
fn any_rows_are_reduced() {
    let fraction = |n, d| Rational::new(n, d).unwrap();
    let strict = LllOptions { delta: fraction(3, 4), eta: fraction(1, 2), transform: true };
    for (index, rows) in lattices().into_iter().enumerate() {
        let options =
            if index % 2 == 0 { strict.clone() } else { LllOptions { transform: true, ..Default::default() } };
        let reduced = Matrix::new(Integers, rows.clone()).unwrap().lll(&options, &Context::new()).unwrap();
        let lists = |matrix: &Matrix<Integers>| matrix.rows().map(<[_]>::to_vec).collect::<Vec<_>>();
        assert_basis_of(&rows, &lists(reduced.basis()), &lists(reduced.transform().unwrap()), &options);
        let bare =
            Matrix::new(Integers, rows).unwrap().lll(&LllOptions { transform: false, ..options }, &Context::new());
        assert_eq!(bare.unwrap().basis(), reduced.basis());
    }
}

#[test]
fn doubles_suffice_on_every_path_and_so_does_raised_precision() {
    let (cx, options) = (&Context::new(), LllOptions { transform: true, ..Default::default() });
    for (index, rows) in lattices().into_iter().enumerate().filter(|(_, rows)| rows.len() < 10) {
        let width = rows[0].len();
        let extended = feeding::with_identity(rows.clone());
        let mut starts = vec![extended.clone()];
        for path in Path::available() {
            let mut columns = columns::Columns::new(path, &extended, cx).unwrap();
            assert!(columns.to_rows() == extended);
            assert!(feeding::feed(&mut columns, width, cx).unwrap(), "{index}");
            starts.push(columns.to_rows());
        }
        starts.dedup();
        for mut start in starts.into_iter().skip(usize::from(rows[0][0].bits() > 1000)) {
            start.retain(|row| row[..width].iter().any(|entry| !entry.is_zero()));
            let reduced = lll::finish(start, width, &options, cx).unwrap();
            let (basis, transform): (Vec<_>, Vec<_>) =
                reduced.iter().map(|row| (row[..width].to_vec(), row[width..].to_vec())).unzip();
            assert_basis_of(&rows, &basis, &transform, &options);
        }
    }
}

#[test]
fn feeding_does_not_end_early_on_a_hidden_number() {
    // Multiples of a modulus and one random row, all but whose last entry are weighted: the short vector shows late.
    let (cx, rng, len) = (&Context::new(), &mut rng(5), 24);
    let modulus = (integer(rng, 200).abs() + Integer::ONE).shifted_left(200);
    let mut entry = |i: usize, j: usize| match j.checked_sub(len) {
        Some(column) => Integer::from(u8::from(i == column)),
        None if i + 1 < len => &modulus * Integer::from(u8::from(i == j)),
        None if j + 1 < len => integer(rng, 199).shifted_left(200),
        None => Integer::ONE,
    };
    let rows: Vec<Vec<_>> = (0..len).map(|i| (0..2 * len).map(|j| entry(i, j)).collect()).collect();
    let mut columns = columns::Columns::new(Path::current(), &rows, cx).unwrap();
    assert!(feeding::feed(&mut columns, len, cx).unwrap());
    assert!(feeding::polish(&mut columns, len, (0.99, 0.51), crate::margin::LATTICE_TOLERANCE, cx).unwrap());
    assert!(columns.to_rows()[0][..len - 1].iter().all(Integer::is_zero));
}

#[test]
fn a_coefficient_of_one_half_is_decided_exactly() {
    let options = LllOptions { eta: Rational::new(1, 2).unwrap(), ..Default::default() };
    let (half, one) = (Integer::ONE.shifted_left(200), Integer::ONE);
    let rows = [[half.shifted_left(1), Integer::ZERO], [&half + &one, half.shifted_left(2)]];
    let reduced = Matrix::new(Integers, rows).unwrap().lll(&options, &Context::new()).unwrap();
    assert!(reduced.basis().row(1)[0] == one - half);
}

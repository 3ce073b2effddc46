use rand::RngExt;

use super::*;
use crate::testing::rng;
use crate::{Rational, Rationals, Ring};

/// The rows `(e_i, a_i)` for random `a_i`, but for a planted relation `a_0 - a_1 + a_2 = 0`.
fn knapsack(len: usize, bits: u32, seed: u64) -> Rows {
    let (mut rows, rng) = (Rows::zeros(len, len + 1), &mut rng(seed));
    for i in 0..len {
        rows[i][i] = 1.0;
        rows[i][len] = if i == 2 { rows[1][len] - rows[0][len] } else { rng.random_range(0..1u64 << bits) as f64 };
    }
    rows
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
            assert!(vectorised!(path, floating::reduce(&mut rows, cx)).unwrap().is_some());
            assert_reduced(&before, &integer_rows(&rows), fraction(3, 4), fraction(52, 100));
        }
    }
}

#[test]
fn lower_bounds_are_tight_and_survive_wrong_coordinates() {
    let mut rows = knapsack(14, 24, 2);
    let mut coordinates = floating::reduce(&mut rows, &Context::new()).unwrap().unwrap();
    let norms = gram_schmidt(&integer_rows(&rows)).1;
    let norms: Vec<f64> =
        norms.iter().map(|norm| (norm.numerator().to_f64() / norm.denominator().to_f64()).sqrt()).collect();
    let bounds = certify::gram_schmidt_lower_bounds(&rows, &coordinates);
    assert!(bounds.iter().zip(&norms).all(|(bound, norm)| bound < norm && *bound > 0.999 * norm));
    for error in [0.01, 0.3, 5.0, f64::NAN] {
        coordinates[13][4] += error;
        assert!(
            certify::gram_schmidt_lower_bounds(&rows, &coordinates)
                .iter()
                .zip(&norms)
                .all(|(bound, norm)| bound < norm)
        );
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

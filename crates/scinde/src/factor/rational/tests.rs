use rand::RngExt;

use super::*;
use crate::context::Rng;
use crate::poly::dense::{inflated, mul, product};
use crate::poly::families::{cyclotomic, swinnerton_dyer};
use crate::testing::{integer, integers, rng};
use crate::{Poly, Rationals};

/// A random polynomial that Eisenstein's criterion at 2 makes irreducible, at every power of x too.
fn eisenstein(degree: usize, bits: usize, rng: &mut Rng) -> Vec<Integer> {
    let odd = |rng: &mut Rng| integer(rng, bits).shifted_left(1) + Integer::ONE;
    let mut f = vec![odd(rng).shifted_left(1)];
    f.extend((1..degree).map(|_| integer(rng, bits).shifted_left(1)));
    f.push(odd(rng));
    primitive_part(f)
}

/// The primitive part of `f(a x + b)`.
fn substituted(f: &[Integer], a: i64, b: i64) -> Vec<Integer> {
    let [f, linear] = [f.to_vec(), integers(&[b, a])].map(|f| Poly::new(Integers, f));
    primitive_part(f.compose(&linear, &Context::new()).unwrap().into_coefficients())
}

/// The product of the irreducible polynomials must factor into just those.
fn assert_recovers(mut planted: Vec<Vec<Integer>>) {
    let (content, factors) = factor(product(&Integers, &planted), &Context::new()).unwrap();
    let mut found: Vec<_> = factors.into_iter().flat_map(|(g, multiplicity)| vec![g; multiplicity]).collect();
    found.sort();
    planted.sort();
    assert!(content.is_one());
    assert_eq!(found, planted);
}

/// As [`assert_recovers`], by the lattice alone and without the use of any structure.
fn assert_lattice_recovers(mut planted: Vec<Vec<Integer>>) {
    let (cx, f) = (&Context::new(), product(&Integers, &planted));
    let image = image::best_image(&f, 1, cx).unwrap().unwrap();
    let mut found =
        recombine(f, image.field, image.split(cx).unwrap(), 1, cx, |lifting| van_hoeij::recombine(lifting, cx))
            .unwrap();
    found.sort();
    planted.sort();
    assert_eq!(found, planted);
}

fn swinnerton(n: usize) -> Vec<Integer> {
    swinnerton_dyer(n, &Context::new()).unwrap()
}

#[test]
fn planted_factors_come_back() {
    let rng = &mut rng(1);
    for (rounds, count, degree, bits) in
        [(600, 4, 6, 3), (40, 5, 25, 40), (6, 40, 4, 12), (4, 4, 8, 700), (2, 3, 150, 5)]
    {
        for _ in 0..rounds {
            let mut planted = Vec::new();
            for _ in 0..rng.random_range(1..=count) {
                let factor = eisenstein(rng.random_range(1..=degree), rng.random_range(1..=bits), rng);
                planted.extend(vec![factor; if rng.random_ratio(1, 8) { 3 } else { 1 }]);
            }
            assert_recovers(planted);
        }
    }
}

#[test]
fn many_short_factors_show_as_fractions() {
    let (rng, cx) = (&mut rng(1), &Context::new());
    for (degrees, outlier) in [([2, 2], 150), ([1, 3], 150), ([2, 4], 900)] {
        let mut planted: Vec<_> = (0..11).map(|i| eisenstein(degrees[i % 2], 150, rng)).collect();
        planted.push(eisenstein(2, outlier, rng));
        let f = product(&Integers, &planted);
        let image = image::best_image(&f, 1, cx).unwrap().unwrap();
        let mut lifting = Lifting::new(f, image.field, image.split(cx).unwrap(), 1, cx).unwrap();
        let found = lifting.try_fractions(1e5, cx).unwrap().unwrap();
        assert!(found.factors.len() > 6 && found.factors.iter().all(|g| planted.contains(g)));
        assert_recovers(planted);
    }
}

#[test]
fn the_lattice_alone_finds_planted_factors() {
    let rng = &mut rng(2);
    for (count, degree) in [(2, 1), (2, 3), (3, 20), (12, 9), (30, 2)] {
        assert_lattice_recovers((0..count).map(|_| eisenstein(degree, 20, rng)).collect());
    }
    assert_lattice_recovers(vec![swinnerton(6)]);
    assert_lattice_recovers([105, 120, 63, 64].map(|n| cyclotomic(n, &Context::new()).unwrap()).into());
}

#[test]
fn many_modular_factors_take_polynomial_time() {
    assert_recovers(vec![swinnerton(7)]);
    assert_recovers(vec![
        substituted(&swinnerton(5), 3, 1),
        swinnerton(5),
        substituted(&swinnerton(4), 1, 7),
        integers(&[1, 9]),
    ]);
}

#[test]
fn factors_may_be_far_larger_than_their_product() {
    let cx = &Context::new();
    let divisors = (1..=210).filter(|d| 210 % d == 0);
    assert_recovers(divisors.map(|d| substituted(&cyclotomic(d, cx).unwrap(), 2, 0)).collect());
}

#[test]
fn roots_of_unity_are_recognised_among_other_factors() {
    let (rng, cx) = (&mut rng(3), &Context::new());
    for n in [12, 64, 105, 840] {
        assert_recovers((1..=n).filter(|d| n % d == 0).map(|d| cyclotomic(d, cx).unwrap()).collect());
    }
    for _ in 0..20 {
        let mut planted: Vec<_> = (0..4).map(|_| cyclotomic(rng.random_range(1..100), cx).unwrap()).collect();
        planted.push(eisenstein(5, 4, rng));
        assert_recovers(planted);
    }
}

#[test]
fn polynomials_in_a_power_of_x_split_when_they_should() {
    let rng = &mut rng(4);
    // Sophie Germain's x^4 + 4, where x^2 + 4 is irreducible; and 8 x^3 - 27.
    for k in [1, 2, 3, 8] {
        assert_recovers([[2, 2, 1], [2, -2, 1]].map(|g| inflated(&Integers, &integers(&g), k)).into());
        assert_recovers([&[-3, 2][..], &[9, 6, 4]].map(|g| inflated(&Integers, &integers(g), k)).into());
    }
    for degree in [1, 2, 3, 8, 21] {
        let g = eisenstein(degree, 8, rng);
        for k in [1, 3, 4] {
            assert_recovers([g.clone(), substituted(&g, -1, 0)].map(|g| inflated(&Integers, &g, k)).into());
        }
    }
}

#[test]
fn palindromes_split_when_they_should() {
    let rng = &mut rng(5);
    for degree in [8, 9, 20] {
        let g = eisenstein(degree, 8, rng);
        let reversed = primitive_part(g.iter().rev().cloned().collect());
        // Lehmer's polynomial, and one that folds to a multiple of x.
        let lehmer = integers(&[1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]);
        assert_recovers(vec![g, reversed, lehmer, integers(&[1, 0, 1]), integers(&[1, 3, 1])]);
    }
}

#[test]
fn the_unit_takes_the_content_and_the_denominators() {
    let f = [(0, 1), (1, 9), (0, 1), (-1, 4)].map(|(n, d)| Rational::new(n, d).unwrap());
    let factorization = Poly::new(Rationals, f).factor().unwrap();
    assert_eq!(*factorization.unit(), Rational::new(-1, 36).unwrap());
    let factors = [[0, 1], [-2, 3], [2, 3]].map(|g| (Poly::from_integers(Rationals, g), 1));
    assert_eq!(factorization.factors(), factors);
}

#[test]
fn each_classical_method_agrees_with_the_default() {
    let (rng, cx) = (&mut rng(6), &Context::new());
    let mut inputs = vec![swinnerton(3), integers(&[4, 0, 0, 0, 1]), integers(&[0, 0, -6, 0, 0, 0, 0, 0, 6])];
    inputs.extend((0..40).map(|_| {
        let factors: Vec<_> = (0..rng.random_range(1..4)).map(|_| eisenstein(rng.random_range(1..4), 2, rng)).collect();
        product(&Integers, &factors)
    }));
    for f in inputs.into_iter().map(|f| Poly::new(Integers, f)) {
        for &method in FactorMethod::ALL.iter().filter(|method| method.serves(crate::method::MethodRing::Rationals)) {
            assert_eq!(f.factor_by(method, cx), f.factor(), "{method}");
        }
    }
}

#[test]
fn hopeless_methods_say_so() {
    let (rng, cx) = (&mut rng(7), &Context::new());
    let large = mul(&Integers, &eisenstein(150, 5000, rng), &eisenstein(150, 5000, rng));
    for method in [FactorMethod::Kronecker, FactorMethod::BigPrime, FactorMethod::Lll] {
        assert_eq!(factor_by(large.clone(), method, cx).unwrap_err().kind(), crate::ErrorKind::Limit);
    }
    assert_eq!(factor_by(swinnerton(6), FactorMethod::Zassenhaus, cx).unwrap_err().kind(), crate::ErrorKind::Limit);
}

#[test]
fn structure_settles_high_degrees() {
    let cx = &Context::new();
    let of_index = |n| cyclotomic(n, cx).unwrap();
    for n in [1 << 14, 5003] {
        assert_eq!(Integers.irreducibility(&of_index(n), cx), Ok(Irreducibility::Irreducible(Reason::Factorization)));
    }
    for indices in [&[3, 1009][..], &[7, 510, 630]] {
        let mut f = product(&Integers, &indices.iter().map(|&n| of_index(n)).collect::<Vec<_>>());
        assert_eq!((roots_of_unity::remove_cyclotomic(&mut f, cx).unwrap(), f), (indices.to_vec(), integers(&[1])));
    }
}

#[test]
fn irreducibility_comes_with_the_simplest_reason() {
    let verdict = |f: &[i64]| Integers.irreducibility(&integers(f), &Context::new()).unwrap();
    // The group of x^4 + 8x + 12 is A4, which has no 4-cycle.
    let patterns = vec![(5, vec![1, 3]), (17, vec![2, 2])];
    for (f, reason) in [
        (&[3, 6][..], Reason::Linear),
        (&[12, 6, 0, 1], Reason::Eisenstein { prime: 3 }),
        (&[1, 0, 0, 1_000_003], Reason::Eisenstein { prime: 1_000_003 }),
        (&[1, 1, 0, 0, 1], Reason::IrreducibleModulo { prime: 2 }),
        (&[12, 8, 0, 0, 1], Reason::DegreePatterns { patterns }),
        (&[1, 0, 0, 0, 1], Reason::Factorization),
    ] {
        assert_eq!(verdict(f), Irreducibility::Irreducible(reason));
    }
    for (f, factor) in [(&[4, 0, 0, 0, 1][..], &[2, -2, 1][..]), (&[4, 4, 1], &[2, 1]), (&[0, 2, 1], &[0, 1])] {
        assert_eq!(verdict(f), Irreducibility::Reducible(Poly::new(Integers, integers(factor))));
    }
}

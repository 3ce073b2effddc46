//! Tests of primality and of the factoring of integers.

use std::time::Duration;

use rand::Rng as _;
use scinde_kernels::Modulus;

use super::rho_and_curves::p_minus_one::p_minus_one;
use super::*;
use crate::context::Rng;
use crate::testing::{integer, integers, rng};
use crate::{ErrorKind, Integer, IntegerFactorMethod, PrimalityMethod};

fn prime(rng: &mut Rng, bits: usize) -> Integer {
    (integer(rng, bits - 1).abs() + Integer::ONE.shifted_left(bits - 1)).next_prime(&Context::new()).unwrap()
}

/// Factors a product of random primes of these sizes.
fn check_planted(rng: &mut Rng, sizes: &[usize], method: Option<IntegerFactorMethod>, threads: usize) {
    let planted: Vec<_> = sizes.iter().enumerate().map(|(i, &bits)| (prime(rng, bits), 1 + i / 2)).collect();
    let n = planted.iter().fold(Integer::ONE, |n, (p, exponent)| n * p.raised(*exponent));
    let cx = Context::new().with_seed(rng.next_u64()).with_threads(threads);
    let found = n.factor_partially(method, &cx).unwrap();
    let found: Vec<_> = found.factors().iter().map(|(p, exponent, _)| (p.clone(), *exponent)).collect();
    assert_eq!(found, factorization::merged(planted), "{n} by {method:?}");
}

#[test]
fn the_sieve_agrees_with_the_test() {
    assert_eq!([0, 2, 3, 10, 12, 10_000].map(|bound| primes_in(0..bound).count()), [0, 0, 1, 4, 5, 1229]);
    let range = (1 << 32) - 1000..(1 << 32) + 140_000;
    assert!(primes_in(range.clone()).eq(range.filter(|&n| Modulus::new(n).is_prime())));
}

#[test]
fn every_method_agrees_with_division_on_small_numbers() {
    let cx = &Context::new();
    for n in (1..600u64).chain(66_000..66_100).chain((0..40).map(|k| 1_000_003 * (1001 + 2 * k))) {
        let expected = crate::integer::word_prime_divisors(n as usize).into_iter().map(|p| {
            let exponent = (1..).take_while(|&e| u128::from(n) % (p as u128).pow(e) == 0).count();
            (p.into(), exponent, FactorStatus::Prime)
        });
        let expected: Vec<_> = expected.collect();
        for method in IntegerFactorMethod::ALL.iter().copied().map(Some).chain([None]) {
            assert_eq!(Integer::from(n).factor_partially(method, cx).unwrap().factors(), expected, "{n} {method:?}");
        }
    }
    assert_eq!([-12, 1, -1].map(|n| Integer::from(n).factor().unwrap().to_string()), ["-2^2*3", "1", "-1"]);
    assert!(Integer::ZERO.factor().is_err());
}

#[test]
fn planted_factors_are_found() {
    let rng = &mut rng(1);
    for bits in (10..70).step_by(3) {
        check_planted(rng, &[bits, bits], None, 1);
        check_planted(rng, &[bits, bits + 1], Some(IntegerFactorMethod::Siqs), 1);
        check_planted(rng, &[bits / 2, 17, bits / 3, 16, 17, 3 * bits], None, 2);
    }
    check_planted(rng, &[76, 76], None, 3);
    check_planted(rng, &[30, 30, 20], Some(IntegerFactorMethod::Siqs), 1);
    check_planted(rng, &[45, 400], Some(IntegerFactorMethod::Ecm), 2);
    check_planted(rng, &[9, 10, 9, 9, 12], Some(IntegerFactorMethod::Ecm), 1);
    check_planted(rng, &[30, 200, 12], Some(IntegerFactorMethod::Rho), 1);
    check_planted(rng, &[20, 25], Some(IntegerFactorMethod::Lehman), 1);
    check_planted(rng, &[20, 100, 7], Some(IntegerFactorMethod::Trial), 1);
    let (cx, p) = (&Context::new(), prime(rng, 300));
    let q = (&p + Integer::ONE.shifted_left(155)).next_prime(cx).unwrap();
    assert_eq!((&p * &q).factor_by(IntegerFactorMethod::Fermat, cx).unwrap().to_string(), format!("{p}*{q}"));
}

#[test]
fn curves_part_primes_that_every_curve_finds() {
    let cx = &Context::new().with_timeout(Duration::from_secs(60));
    let primes: Vec<u64> = primes_in(256..500).collect();
    for (p, q) in primes.iter().enumerate().flat_map(|(i, q)| primes[..i].iter().map(move |p| (p, q))) {
        assert_eq!(
            Integer::from(p * q).factor_by(IntegerFactorMethod::Ecm, cx).unwrap().to_string(),
            format!("{p}*{q}")
        );
    }
}

#[test]
fn second_stages_find_one_prime_more() {
    let (rng, cx) = (&mut rng(2), &Context::new());
    let cofactor = prime(rng, 200);
    for last in [1, 2003, 20_011, 39_989] {
        let smooth = primes_in(1000..1060).fold(Integer::from(2 * last), |product, q| product * Integer::from(q));
        let p = (1..).map(|k| &smooth * Integer::from(k) + Integer::ONE).find(Integer::is_probable_prime).unwrap();
        assert_eq!(p_minus_one(&(&p * &cofactor), 2000, cx), Ok(Some(p.clone())));
        assert_eq!(p_minus_one(&(&p * &cofactor), 500, cx), Ok(None));
    }
    // With its second stage a batch finds a 32-bit prime more often than not; without, one time in eight.
    let finds = |&seed: &u64| try_curves(&(prime(rng, 32) * &cofactor), seed..seed + 1, 200, cx).unwrap().is_some();
    assert!((0..40).filter(finds).count() >= 18);
}

#[test]
fn weak_products_fall_to_the_cheap_methods() {
    let (rng, cx) = (&mut rng(4), &Context::new());
    let p = prime(rng, 200);
    let q = (&p + Integer::ONE.shifted_left(103)).next_prime(cx).unwrap();
    assert_eq!((&p * &q).prime_powers(cx), Ok(vec![(p, 1), (q, 1)]));
    // Both primes are found at the same step, until the shared primes have been taken out.
    let shared = Integer::from(2 * 997 * 991).shifted_left(70);
    let mut primes = (1..).map(|k| &shared * Integer::from(k) + Integer::ONE).filter(Integer::is_probable_prime);
    let pair = [(); 2].map(|()| primes.next().unwrap());
    assert!(pair.contains(&p_minus_one(&(&pair[0] * &pair[1]), 1000, cx).unwrap().unwrap()));
}

#[test]
fn stopped_work_keeps_its_factors() {
    let rng = &mut rng(3);
    let hard = prime(rng, 250) * prime(rng, 250);
    let (n, cx) = (-&hard * Integer::from(360), Context::new().with_timeout(Duration::from_millis(20)));
    let found = n.factor_partially(None, &cx).unwrap();
    assert_eq!(found.to_string(), format!("-2^3*3^2*5*composite({hard})"));
    assert_eq!(found.stopped_by().map(|error| error.kind()), Some(ErrorKind::Timeout));
    assert_eq!(n.factor_with(&cx).unwrap_err().kind(), ErrorKind::Timeout);
    assert_eq!(n.factor_by(IntegerFactorMethod::Siqs, &Context::new()).unwrap_err().kind(), ErrorKind::Limit);
}

/// Checks a proof's powers and their size, and Pocklington's conditions, with other arithmetic than made them.
fn check_proof(n: &Integer, proof: &Proof) {
    let cx = &Context::new();
    let (order, powers, root) = match proof {
        Proof::Below(powers) => (n - Integer::ONE, powers, 3),
        Proof::Above(_, powers) => (n + Integer::ONE, powers, 2),
        _ => return assert!(*proof == Proof::Word && n.bits() <= 64 && n.is_probable_prime()),
    };
    let part = powers.iter().fold(Integer::ONE, |part, power| part * power.prime.raised(power.exponent));
    assert!(order.modulo(&part).is_zero() && part.raised(root) > *n);
    for ProvenPower { prime, base, proof: own, .. } in powers {
        check_proof(prime, own);
        let power = Integer::from(*base).pow_mod(&order.exact_quotient(prime), n, cx).unwrap();
        assert!(root == 2 || !power.is_one() && power.pow_mod(prime, n, cx).unwrap().is_one());
    }
}

#[test]
fn proofs_hold_and_are_claimed_only_when_found() {
    let (rng, cx) = (&mut rng(4), &Context::new());
    let factorial = |n: u32| (1..=n).fold(Integer::ONE, |product, k| product * Integer::from(k));
    let (below, above) = (factorial(116) + Integer::ONE, factorial(166) - Integer::ONE);
    assert!(matches!(above.primality(cx).unwrap().proof(), Some(Proof::Above(..))));
    for n in [65, 80, 100, 128].map(|bits| prime(rng, bits)).iter().chain([&below, &above]) {
        check_proof(n, n.primality(cx).unwrap().proof().unwrap());
    }
    let verdict = prime(rng, 900).primality(cx).unwrap();
    assert!(verdict.is_prime() && !verdict.is_proven());
    // Each has a smooth neighbour. The first is a Carmichael number.
    let k = (1u64 << 22..).step_by(1 << 11).find(|k| [6, 12, 18].iter().all(|m| Modulus::new(m * k + 1).is_prime()));
    let carmichael = [6, 12, 18].iter().fold(Integer::ONE, |n, m| n * Integer::from(m * k.unwrap() + 1));
    for n in [carmichael, factorial(115) + Integer::ONE, factorial(165) - Integer::ONE] {
        assert_eq!(proof::prove(&n, crate::effort::Effort::FACTOR_PROOF, cx), Ok(None), "{n}");
    }
}

#[test]
fn special_forms_have_their_own_tests() {
    let cx = &Context::new();
    let exponents: Vec<_> = (0..620).filter(|&p| Integer::from(p).is_mersenne_exponent(cx).unwrap()).collect();
    assert_eq!(exponents, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607]);
    assert_eq!(
        [2, 4, 8, 16, 32, 64, 128].map(|k| proof::pepin(k, cx).unwrap()),
        [true, true, true, true, false, false, false]
    );
    let verdict = |k, c: i32| (Integer::ONE.shifted_left(k) + Integer::from(c)).primality(cx).unwrap().to_string();
    assert_eq!(verdict(128, 1), "composite: it fails Pépin's test");
    assert_eq!(verdict(101, -1), "composite: it fails the Lucas-Lehmer test");
}

#[test]
fn named_tests_agree_with_the_sieve_and_give_witnesses() {
    let cx = &Context::new();
    for &method in PrimalityMethod::ALL {
        let passing = (-3..2100).filter(|&n| Integer::from(n).primality_by(method, cx).unwrap().is_prime());
        assert!(passing.map(|n| n as u64).eq(primes_in(0..2100)));
        let verdict = Integer::from((1u128 << 89) - 1).primality_by(method, cx).unwrap();
        assert!(verdict.is_prime() && !verdict.is_proven());
    }
    let witness = |n: u128, method| Integer::from(n).primality_by(method, cx).unwrap().witness().cloned();
    assert_eq!(witness(3_825_123_056_546_413_051, PrimalityMethod::MillerRabin), Some(37.into()));
    assert!(witness(318_665_857_834_031_151_167_461, PrimalityMethod::MillerRabin).is_some());
    assert_eq!(witness(1729, PrimalityMethod::SolovayStrassen), Some(7.into()));
}

#[test]
fn functions_of_the_factors_agree_with_counting() {
    let cx = &Context::new();
    for m in 1..130i64 {
        let (n, divisors) = (Integer::from(m), (1..=m).filter(|d| m % d == 0).collect::<Vec<_>>());
        let order =
            |a: i64| (1..=m).scan(1, |x, _| Some(std::mem::replace(x, *x * a % m) * a % m)).position(|x| x == 1 % m);
        let units: Vec<_> = (0..m).filter_map(|a| Some((a, order(a)? + 1))).collect();
        assert_eq!(n.divisors(cx), Ok(integers(&divisors)));
        assert_eq!(divisors.iter().map(|&d| Integer::from(d).moebius(cx).unwrap()).sum::<i8>(), i8::from(m == 1));
        assert_eq!(n.totient(cx), Ok(units.len().into()));
        assert_eq!(n.carmichael(cx).ok(), units.iter().map(|&(_, order)| order.into()).max());
        assert_eq!(
            n.primitive_root(cx).ok(),
            units.iter().find(|unit| unit.1 == units.len()).map(|unit| unit.0.into())
        );
        for a in 0..m {
            assert_eq!(Integer::from(a).multiplicative_order(&n, cx).ok(), order(a).map(|index| (index + 1).into()));
        }
        // The numbers of solutions of x^k = 1 determine an abelian group.
        let group = n.unit_group(cx).unwrap();
        assert!(group.windows(2).all(|pair| pair[0].modulo(&pair[1]).is_zero()));
        for k in 1..=units.len() {
            let solutions = group.iter().fold(Integer::ONE, |count, order| count * order.gcd(&k.into()));
            assert_eq!(solutions, units.iter().filter(|unit| k % unit.1 == 0).count().into());
        }
    }
}

#[test]
fn totients_of_mersenne_numbers_are_known() {
    let cx = &Context::new();
    let totient = |n| GroupOrder::new(&2.into(), n, cx).unwrap().totient(cx).unwrap();
    assert_eq!([1, 6, 11, 32].map(totient), [1u64, 36, 1936, 1 << 31].map(Integer::from));
    assert_eq!(totient(67), Integer::from(193_707_720u128 * 761_838_257_286));
}

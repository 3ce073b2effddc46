//! Tests of integers.

use super::*;
use crate::testing::{integer, integers, rng};

#[test]
fn bezout_coefficients_are_least() {
    for (a, b) in (-13..14).flat_map(|a| (-13..14).map(move |b| (Integer::from(a), Integer::from(b)))) {
        let [gcd, s, t] = a.extended_gcd(&b);
        assert!(gcd == a.gcd(&b) && &s * &a + &t * &b == gcd);
        assert!(b.is_zero() || (&s * &gcd).shifted_left(1).abs() <= b.abs(), "{a} {b}");
    }
}

#[test]
fn chinese_remainders_agree_with_a_search() {
    let (rng, cx) = (&mut rng(1), &Context::new());
    for count in (0..400).map(|round| round % 5) {
        let pairs: Vec<_> = (0..count).map(|_| (integer(rng, 5), integer(rng, 3).abs() + Integer::ONE)).collect();
        let holds = |x: &Integer| pairs.iter().all(|(a, m)| (x - a).modulo(m).is_zero());
        let lcm = pairs.iter().fold(Integer::ONE, |lcm, (_, m)| lcm.lcm(m));
        let expected = (0..840).map(Integer::from).find(holds).map(|x| (x, lcm));
        assert_eq!(Integer::chinese_remainder(&pairs, cx).ok(), expected);
    }
    let pairs = [(1, 5), (2, 6), (0, 7), (3, 10)].map(|(a, m)| (a.into(), m.into()));
    let message = Integer::chinese_remainder(&pairs, cx).unwrap_err().to_string();
    assert!(message.contains("x = 1 mod 5 and x = 3 mod 10"), "{message}");
}

#[test]
fn modular_powers_agree_with_plain_ones() {
    let (rng, cx) = (&mut rng(2), &Context::new());
    for bits in [0, 1, 5, 64, 200] {
        let (a, m, e) = (integer(rng, 90), integer(rng, bits).abs() + Integer::ONE, integer(rng, 70).abs());
        assert_eq!(a.pow_mod(&37.into(), &m, cx), Ok(a.raised(37).modulo(&m)));
        assert_eq!(
            a.pow_mod(&(&e * Integer::from(5)), &m, cx),
            Ok(a.pow_mod(&e, &m, cx).unwrap().raised(5).modulo(&m))
        );
    }
    assert_eq!(Integer::from(3).pow_mod(&(-2).into(), &7.into(), cx), Ok(4.into()));
    assert!(Integer::from(6).inverse_mod(&9.into()).unwrap_err().to_string().contains("divisible by 3"));
    assert!(Integer::ZERO.inverse_mod(&9.into()).is_err() && Integer::ONE.inverse_mod(&Integer::ZERO).is_err());
}

#[test]
fn digits_agree_with_printing_and_read_back() {
    let (rng, cx) = (&mut rng(3), &Context::new());
    for n in [0, 1, 4, 64, 333, 5000].map(|bits| integer(rng, bits).abs()).into_iter().chain(integers(&[100, 9999])) {
        let printed: String = n.digits(&10.into(), cx).unwrap().iter().map(Integer::to_string).collect();
        assert_eq!(printed, n.to_string());
        for base in integers(&[2, 3, 256, i64::MAX]) {
            assert_eq!(Integer::from_digits(&n.digits(&base, cx).unwrap(), &base, cx).as_ref(), Ok(&n));
        }
    }
    assert!(Integer::from_digits(&integers(&[1, 2]), &2.into(), cx).is_err());
}

#[test]
fn planted_powers_and_fractions_are_found() {
    let (rng, cx) = (&mut rng(4), &Context::new());
    for (bits, e) in [2, 20, 39, 41, 64, 300].into_iter().flat_map(|bits| [1, 2, 3, 12, 49].map(|e| (bits, e))) {
        // Twice an odd number is no power.
        let root = integer(rng, bits).abs().shifted_left(2) + Integer::from(2);
        assert_eq!(root.raised(e).perfect_power(cx), Ok((root.clone(), e)));
        assert_eq!(
            (root.raised(e) * Integer::from(2)).without_factor(&root, cx).unwrap().1,
            e + usize::from(root == 2.into())
        );
        let (modulus, denominator) = (Integer::from(3).raised(2 * bits + 9), &root * Integer::from(3) + Integer::ONE);
        let fraction = Rational::new(integer(rng, bits), denominator).unwrap();
        let residue = fraction.numerator() * fraction.denominator().inverse_mod(&modulus).unwrap();
        assert_eq!(Rational::reconstruct(&residue, &modulus, cx), Ok(fraction));
    }
    assert!(Rational::reconstruct(&3.into(), &11.into(), cx).is_err());
    assert_eq!(Rational::new(-7, 3).unwrap().continued_fraction(cx), Ok(integers(&[-3, 1, 2])));
}

#[test]
fn square_roots_are_floors() {
    let rng = &mut rng(5);
    for bits in [60, 32 * cutoff::halved_root_limbs() - 40].into_iter().chain(40_000..40_004) {
        let power = Integer::ONE.shifted_left(bits);
        for root in [&power + integer(rng, bits).abs(), &power - Integer::ONE, power] {
            let square = &root * &root;
            assert!(square.square_root() == root && (&square + root.shifted_left(1)).square_root() == root);
            assert!((square - Integer::ONE).square_root() == root - Integer::ONE);
        }
    }
}

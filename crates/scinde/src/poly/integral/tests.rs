use super::{content, exact_quotient, gcd_with_cofactors, prime_fields, primitive_part};
use crate::poly::dense::{add, monomial, mul, product, scaled, sub};
use crate::testing::{integer, integers, rng};
use crate::{Context, Integer, Integers};

/// The product of the first primes that divisions and gcds use.
fn awkward() -> Integer {
    prime_fields().take(3).fold(Integer::ONE, |product, field| product * Integer::from(field.modulus().value()))
}

#[test]
fn contents_take_the_sign_of_the_leading_coefficient() {
    assert_eq!((content(&integers(&[12, 0, 18, -30])), content(&[])), (Integer::from(-6), Integer::ZERO));
    assert_eq!(primitive_part(integers(&[12, 0, 18, -30])), integers(&[-2, 0, -3, 5]));
}

#[test]
fn planted_quotients_come_back_and_near_misses_do_not() {
    let (rng, cx) = (&mut rng(1), &Context::new().with_threads(3));
    for (len, divisor_len) in [(1, 30), (30, 1), (3, 4), (2, 40), (60, 2), (70, 45), (90, 80)] {
        for (bits, divisor_bits) in [(12, 12), (40, 300), (60, 9), (150, 70), (500, 20)] {
            let mut sample = |len, bits| (0..len).map(|_| integer(rng, bits)).collect::<Vec<_>>();
            let (q, b) = (sample(len, bits), sample(divisor_len, divisor_bits));
            let a = mul(&Integers, &q, &b);
            assert_eq!(exact_quotient(&a, &b, cx), Ok(Some(q)));
            assert_eq!(exact_quotient(&a, &scaled(&Integers, b.clone(), &awkward()), cx), Ok(None));
            for miss in [Integer::ONE, awkward()] {
                assert_eq!(exact_quotient(&add(&Integers, &a, &[miss]), &b, cx), Ok(None));
            }
        }
    }
}

#[test]
fn a_quotient_may_be_much_taller_than_its_dividend() {
    let power = |f: Vec<Integer>| product(&Integers, &vec![f; 30]);
    let (a, b) = (power(sub(&Integers, &monomial(&Integers, 40), &[Integer::ONE])), power(integers(&[-1, 1])));
    assert_eq!(exact_quotient(&a, &b, &Context::new()), Ok(Some(power(integers(&[1; 40])))));
}

#[test]
fn planted_gcds_come_back_past_unlucky_primes() {
    let (rng, cx) = (&mut rng(2), &Context::new());
    for (len, bits) in [(1, 9), (3, 9), (40, 30), (6, 2000)] {
        let g = scaled(&Integers, primitive_part((0..len).map(|_| integer(rng, bits)).collect()), &6.into());
        for u in [vec![awkward() + Integer::ONE, (-1).into()], vec![Integer::ONE, awkward()]] {
            let v = integers(&[5, -5]);
            let found = gcd_with_cofactors(&mul(&Integers, &g, &u), &mul(&Integers, &g, &v), cx);
            assert_eq!(found, Ok([g.clone(), u, v]));
        }
        let negated = sub(&Integers, &[], &g);
        assert_eq!(gcd_with_cofactors(&[], &negated, cx), Ok([g, Vec::new(), integers(&[-1])]));
    }
}

#[test]
fn a_tall_gcd_comes_back_from_a_short_cofactor() {
    let (rng, cx) = (&mut rng(3), &Context::new());
    let g = primitive_part((0..30).map(|_| integer(rng, 3000)).chain([3.into()]).collect());
    let first_prime = Integer::from((1 << 26) - 5);
    // The last two pairs have a common factor modulo the first prime, and modulo the next three.
    for u in [
        integers(&[-4]),
        integers(&[2, 0, 6]),
        vec![first_prime + Integer::ONE, (-1).into()],
        vec![awkward() + Integer::ONE, (-1).into()],
    ] {
        let v = integers(&[5, -5]);
        let found = gcd_with_cofactors(&mul(&Integers, &g, &u), &mul(&Integers, &g, &v), cx);
        assert_eq!(found, Ok([g.clone(), u, v]));
    }
}

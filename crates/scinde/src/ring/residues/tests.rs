use scinde_kernels::{Path, Product};

use super::{IntegersMod, MontgomeryRing, Representation, ResidueRing};
use crate::testing::{integer, random_elements, rng};
use crate::{ErrorKind, FiniteField, Integer, Poly, Ring};

/// Checks each bulk operation against sums of products of integers, on random elements and on the largest.
fn check<E: Representation>(ring: &ResidueRing<E>, lengths: &[(usize, usize)]) {
    let rng = &mut rng(1);
    let sum = |pairs: &mut dyn Iterator<Item = (&E, &E)>| {
        ring.element(pairs.fold(Integer::ZERO, |sum, (x, y)| sum + ring.residue(x) * ring.residue(y)))
    };
    for (&(short, long), extreme) in lengths.iter().flat_map(|shape| [(shape, false), (shape, true)]) {
        let largest = E::from_integer(ring.modulus() - Integer::ONE);
        let mut sample = |len| if extreme { vec![largest.clone(); len] } else { random_elements(ring, len, rng) };
        let (a, b, len) = (sample(short), sample(long), short + long);
        let term = |k: usize| sum(&mut (0..short.min(k + 1)).filter_map(|i| Some((&a[i], b.get(k - i)?))));
        let expected: Vec<E> = (0..len).map(term).collect();
        for window in [0..len, 0..short, short..long, len - 2..len] {
            assert!(ring.convolution(&a, &b, window.clone()) == expected[window], "{ring:?}");
        }
        if let Some(transforms) = ring.transforms() {
            let plan = transforms.plan(len, 2 * short).unwrap();
            let [a, b, zero] = [&a[..], &b, &[]].map(|f| transforms.forward(plan, f));
            let mut negated = Product::new(&a, &zero);
            negated.subtract(&a, &b);
            let mut total = transforms.backward(negated, 0..len);
            ring.add_slice(&mut total, &expected);
            assert!(total.iter().all(|c| ring.is_zero(c)), "{ring:?}");
        }

        let (mut out, columns) = (b.clone(), long.min(11));
        ring.combine(&mut out, &a[0], [(&b[0], &expected)]);
        assert!((0..long).all(|i| out[i] == sum(&mut [(&a[0], &b[i]), (&b[0], &expected[i])].into_iter())));
        let (left, right, start) = (sample(2 * short), sample(short * columns), sample(2 * columns));
        let mut out = start.clone();
        ring.add_matrix_product(&mut out, &left, &right, columns);
        ring.sub_slice(&mut out, &start);
        let entry =
            |i: usize| sum(&mut left[i / columns * short..].iter().zip(right[i % columns..].iter().step_by(columns)));
        assert!((0..2 * columns).all(|i| out[i] == entry(i)), "{ring:?}");
        assert!(ring.inverse(&a[0]).is_none_or(|inverse| ring.mul(&inverse, &a[0]) == ring.one()));
    }
}

#[test]
fn bulk_operations_agree_with_integer_arithmetic() {
    let (rng, power) = (&mut rng(2), |bits| Integer::ONE.shifted_left(bits));
    for path in Path::available() {
        for bits in [1, 63, 64, 103, 104, 255, 256, 700] {
            for modulus in [power(bits), power(bits + 1) - Integer::ONE, power(bits) + integer(rng, bits).abs()] {
                check(&IntegersMod::on_path(path, modulus), &[(1, 2), (3, 9), (20, 33)]);
            }
        }
        for bits in [8320, 8321] {
            check(&IntegersMod::on_path(path, power(bits) - Integer::from(3)), &[(4, 6)]);
        }
        for modulus in [power(64) + Integer::from(13), power(255) - Integer::from(19), power(256) - Integer::ONE] {
            check(&MontgomeryRing::<4>::on_path(path, modulus), &[(1, 2), (3, 9), (90, 100)]);
        }
    }
}

/// With every coefficient as large as it may be and a length that is a power of 2, a product meets its size bound.
#[test]
fn the_largest_products_are_exact_at_every_width() {
    fn check<R: Ring>(ring: &R, [a, b]: [&R::Elem; 2], len: usize) {
        let product = ring.convolution(&vec![a.clone(); len], &vec![b.clone(); len], 0..2 * len);
        let expected = |k: usize| ring.mul(&ring.mul(a, b), &ring.element((k + 1).min(2 * len - 1 - k)));
        assert!(product.iter().enumerate().all(|(k, c)| *c == expected(k)), "{ring:?}, {a:?}, {len}");
    }
    for bits in 2..=320 {
        let modulus = Integer::ONE.shifted_left(bits) - Integer::ONE;
        let largest = &modulus - Integer::ONE;
        for len in [16, 512] {
            check(&crate::Integers, [&modulus, &modulus], len);
            check(&crate::Integers, [&modulus, &-&modulus], len);
            for path in Path::available() {
                match *modulus.limbs() {
                    [word] => check(&crate::ring::WordField::on_path(path, word), [&(word - 1); 2], len),
                    _ => check(&IntegersMod::on_path(path, modulus.clone()), [&largest; 2], len),
                }
            }
        }
    }
}

#[test]
fn large_prime_fields_give_back_planted_factors() {
    let power = |bits| Integer::ONE.shifted_left(bits);
    for (bits, offset) in [(64, -13), (127, 1), (255, 19), (256, 189), (521, 1)] {
        let field = FiniteField::prime(power(bits) - Integer::from(offset)).unwrap();
        // Since 2^64 + 13 and 2^255 - 19 are 5 modulo 8, 2 is no square; the others are 3 modulo 4, and -1 is none.
        let non_square = if matches!(bits, 64 | 255) { 2 } else { -1 };
        let quadratics = (1..=12).map(|k| Poly::from_integers(field.clone(), [-non_square * k * k, 0, 1]));
        let planted: Vec<_> = quadratics.chain((0..9).map(|k| Poly::from_integers(field.clone(), [k, 1]))).collect();
        let f = planted.iter().fold(planted[0].clone(), |f, g| f.checked_mul(g).unwrap());
        let found = f.factor().unwrap().into_factors();
        assert!(!field.is_proven() && found.len() == planted.len());
        assert!(planted.iter().all(|g| found.contains(&(g.clone(), 1 + usize::from(*g == planted[0])))));
    }
    assert!(FiniteField::prime(u64::MAX - 58).unwrap().is_proven());
    let kind = |p| FiniteField::prime(p).unwrap_err().kind();
    assert_eq!((kind(power(128) + Integer::ONE), kind(power(1 << 20))), (ErrorKind::Domain, ErrorKind::Limit));
}

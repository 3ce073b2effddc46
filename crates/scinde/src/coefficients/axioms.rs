//! The laws that every ring must pass, on seeded random elements. A new ring adds one line to a test here.

use proptest::prelude::{any, prop_oneof};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use scinde_kernels::Path;

use crate::factor::GcdDomain;
use crate::matrix::MatrixRing;
use crate::poly::Polynomials;
use crate::ring::{GaloisField, IntegersMod, MontgomeryRing, with_native_field};
use crate::testing::{extension_fields, word_fields};
use crate::{Context, Field, FiniteField, Integer, Integers, MPoly, Matrix, Poly, Rationals, Ring};

/// Gives `law` twelve elements at a time. Each is `a + b g + c g^2` for the generator `g`, over `d` if that is a unit.
fn for_all<R: Ring>(ring: &R, generator: &R::Elem, cases: u32, law: impl Fn([R::Elem; 12])) {
    let config = Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let numbers = proptest::array::uniform3(prop_oneof![-2..3i128, any::<i128>()]);
    let element = |(numbers, d): ([i128; 3], u8)| {
        let value = crate::poly::dense::evaluate(ring, &numbers.map(|n| ring.element(n)), generator);
        ring.inverse(&ring.element(d)).map_or(value.clone(), |inverse| ring.mul(&value, &inverse))
    };
    let test = |seeds: [_; 12]| {
        law(seeds.map(element));
        Ok(())
    };
    TestRunner::new(config).run(&proptest::array::uniform12((numbers, 1..4u8)), test).unwrap();
}

/// A commutative ring with 1, whose quotients and bulk operations agree with its arithmetic.
pub(crate) fn ring_axioms<R: Ring>(ring: &R, generator: &R::Elem) {
    let (zero, one) = (&ring.zero(), &ring.one());
    assert!(ring.is_zero(&ring.element(ring.characteristic())) && *one == ring.element(1) && one != zero);
    assert_eq!(ring.mul(&ring.element(-6), &ring.element(7)), ring.sub(&ring.element(-40), &ring.element(2)));
    for_all(ring, generator, 8, |elements| {
        let [a, b, c, ..] = &elements;
        for (operation, neutral) in [(R::add as fn(&R, &R::Elem, &R::Elem) -> R::Elem, zero), (R::mul, one)] {
            assert_eq!(operation(ring, a, neutral), *a);
            assert_eq!(operation(ring, a, b), operation(ring, b, a));
            assert_eq!(operation(ring, &operation(ring, a, b), c), operation(ring, a, &operation(ring, b, c)));
        }
        assert_eq!(ring.mul(a, &ring.add(b, c)), ring.add(&ring.mul(a, b), &ring.mul(a, c)));
        assert_eq!((&ring.add(&ring.sub(a, b), b), &ring.add(a, &ring.neg(a))), (a, zero));
        assert!(ring.inverse(a).is_none_or(|inverse| ring.mul(a, &inverse) == *one));
        assert!(ring.quotient(a, b).is_none_or(|quotient| ring.mul(&quotient, b) == *a));
        assert_eq!(ring.pow(a, &3.into()), ring.mul(a, &ring.mul(a, a)));

        let (left, right) = elements.split_at(6);
        let sum = |k: usize| (0..=k).fold(zero.clone(), |sum, i| ring.add(&sum, &ring.mul(&left[i], &right[k - i])));
        assert_eq!(ring.convolution(left, right, 1..6), Vec::from_iter((1..6).map(sum)));
        assert_eq!(ring.dot(left, &Vec::from_iter(right.iter().rev().cloned())), sum(5));
        let mut row = left.to_vec();
        ring.combine(&mut row, a, [(b, right)]);
        assert!((0..6).all(|i| row[i] == ring.add(&ring.mul(a, &left[i]), &ring.mul(b, &right[i]))));
    });
}

/// A ring without zero divisors, in which exact quotients are found.
fn domain_axioms<R: Ring>(ring: &R, generator: &R::Elem) {
    ring_axioms(ring, generator);
    for_all(ring, generator, 8, |[a, b, ..]| {
        assert_eq!(ring.quotient(&ring.mul(&a, &b), &b), (!ring.is_zero(&b)).then_some(a));
    });
}

pub(crate) fn field_axioms<F: Field>(field: &F, generator: &F::Elem) {
    domain_axioms(field, generator);
    for_all(field, generator, 8, |[a, ..]| assert_eq!(field.inverse(&a).is_none(), field.is_zero(&a)));
}

/// What a field gets from its capabilities: each answer is planted, or found in two ways.
pub(super) fn algebra_over<F: GcdDomain + MatrixRing + Field>(field: &F, generator: &F::Elem) {
    let cx = &Context::new();
    for_all(field, generator, 4, |elements| {
        let monic = |start: usize| Poly::new(field.clone(), [&elements[start..start + 2], &[field.one()]].concat());
        let [f, g, common] = [0, 2, 4].map(monic);
        let times = |f: &Poly<F>, g: &Poly<F>| f.checked_mul(g).unwrap();
        let [a, b] = [&f, &g].map(|f| times(f, &common));
        let [gcd, s, t] = a.extended_gcd(&b, cx).unwrap();
        assert_eq!(a.div_rem(&common, cx).unwrap(), (f.clone(), Poly::new(field.clone(), [])));
        assert!(a.gcd(&b, cx).unwrap() == gcd && gcd == times(&common, &f.gcd(&g, cx).unwrap()));
        assert_eq!(times(&s, &a).checked_add(&times(&t, &b)).unwrap(), gcd);
        assert_eq!(a.resultant(&g, cx), a.sylvester_matrix(&g, cx).unwrap().determinant(cx));
        let parts = times(&a, &b).squarefree().unwrap().into_factors();
        let powers = parts.iter().flat_map(|(part, count)| vec![part.clone(); *count]);
        assert_eq!(powers.reduce(|f, g| times(&f, &g)).unwrap(), times(&a, &b).primitive_part());
        assert!(parts.iter().all(|(part, _)| part.gcd(&part.derivative(), cx).unwrap().degree() == Some(0)));

        let [m, n] = [0, 3]
            .map(|start| Matrix::new(field.clone(), elements[start..start + 9].chunks(3).map(<[_]>::to_vec)).unwrap());
        let determinant = |m: &Matrix<F>| m.determinant(cx).unwrap();
        assert_eq!(determinant(&m.mul(&n, cx).unwrap()), field.mul(&determinant(&m), &determinant(&n)));
        assert_eq!(m.characteristic_polynomial(cx).unwrap().coefficients()[0], field.neg(&determinant(&m)));
        assert_eq!(m.rank(cx).unwrap() == 3, !field.is_zero(&determinant(&m)));
        assert!(
            m.inverse(cx).is_ok_and(|inverse| inverse.mul(&m, cx) == Matrix::identity(field.clone(), 3, cx))
                || field.is_zero(&determinant(&m))
        );

        // `x - f(y)` and `x - g(z)` are irreducible, and their resultant in `x` is `f(y) - g(z)`.
        let x = MPoly::parse_with(field.clone(), "x", cx).unwrap();
        let [u, v, w] =
            [(f, "y"), (g, "z"), (common, "t")].map(|(f, name)| x.sub(&MPoly::from_poly(f, name), cx).unwrap());
        let [a, b] = [&u, &v].map(|f| f.mul(&w, cx).unwrap());
        assert_eq!(a.gcd(&b, cx).unwrap(), -&w);
        assert_eq!(u.resultant(&v, "x", cx), v.sub(&u, cx));
        let parts = a.mul(&b, cx).unwrap().squarefree().unwrap().into_factors();
        assert!(parts.len() == 2 && parts[0].1 == 2 && parts[0].0.gcd(&parts[0].0, cx).unwrap() == -&w);
        assert_eq!(MPoly::parse_with(field.clone(), &a.to_string(), cx).unwrap(), a);
        assert_eq!(crate::Fraction::new(&a, &w, cx).unwrap(), u.clone().into());
        assert_eq!(crate::Fraction::new(&a, &-&w, cx).unwrap(), (-u).into());
    });
}

#[test]
fn every_ring_obeys_the_axioms() {
    let large = Integer::from(3).raised(100);
    domain_axioms(&Integers, &large);
    domain_axioms(&Polynomials(Integers), &vec![Integer::ONE, large.clone()]);
    field_axioms(&Rationals, &large.clone().into());
    word_fields().for_each(|field| field_axioms(&field, &field.element(large.clone())));
    for path in Path::available() {
        ring_axioms(&IntegersMod::on_path(path, Integer::from(6).raised(50)), &Integer::from(5).raised(50));
        let ring = MontgomeryRing::<4>::on_path(path, large.clone());
        ring_axioms(&ring, &ring.element(-2));
    }
    for modulus in [12.into(), large.clone(), Integer::from(10).raised(90)] {
        ring_axioms(&crate::IntegersModulo::new(modulus).unwrap(), &Integer::from(7));
    }
    let primes = [2, 521].map(|bits| FiniteField::prime(Integer::ONE.shifted_left(bits) - Integer::ONE).unwrap());
    for field in extension_fields().chain(primes) {
        let generator = field.add(&field.generator(), &field.one());
        field_axioms(&field, &generator);
        with_native_field!(field, |native| field_axioms(native, &native.decode(&generator)));
    }
}

#[test]
fn every_field_has_polynomials_and_matrices() {
    algebra_over(&Rationals, &Rationals.one());
    for definition in ["3a^3 - a + 5", "2a - 3"] {
        let field = crate::NumberField::new(&definition.parse().unwrap()).unwrap();
        field_axioms(&field, &field.last_generator());
        algebra_over(&field, &field.last_generator());
    }
    let number: crate::Algebraic = "(1/2 + sqrt(3))^(1/3)".parse().unwrap();
    field_axioms(number.field(), number.element());
    for (p, k) in [(2, 1), (65537, 1), (3, 4)] {
        let field = FiniteField::prime_power(p, k).unwrap();
        algebra_over(&field, &field.generator());
    }
}

//! Tests of the public functions, over every representation.

use rand::RngExt;

use crate::context::Rng;
use crate::poly::dense::{self, monomial};
use crate::poly::division::rem;
use crate::ring::{GaloisField, with_native_field};
use crate::testing::{extension_fields, prime, random_monic, rng};
use crate::*;

fn fields() -> impl Iterator<Item = FiniteField> {
    [2, 3, 61, 67, u64::MAX - 58].map(prime).into_iter().chain(extension_fields())
}

fn random(field: &FiniteField, degree: usize, rng: &mut Rng) -> Poly<FiniteField> {
    Poly::new(field.clone(), with_native_field!(field, |native| native.encode_all(&random_monic(native, degree, rng))))
}

fn expand(field: &FiniteField, powers: &[(Poly<FiniteField>, usize)]) -> Poly<FiniteField> {
    let factors: Vec<_> = powers.iter().flat_map(|(f, count)| vec![f.coefficients(); *count]).collect();
    Poly::new(field.clone(), dense::product(field, &factors))
}

fn binary(exponents: &[usize]) -> Poly<FiniteField> {
    Poly::from_integers(prime(2), (0..=exponents[0]).map(|e| u8::from(exponents.contains(&e))))
}

/// Every monic polynomial of this degree, rising.
fn all_monic(field: &FiniteField, degree: usize) -> Vec<Poly<FiniteField>> {
    let q = usize::try_from(&field.order()).unwrap();
    let element = |i: usize| field.element_at(&(i % q).into());
    let indices = q.pow(degree as u32)..2 * q.pow(degree as u32);
    indices.map(|i| Poly::new(field.clone(), (0..=degree as u32).map(|j| element(i / q.pow(j))))).collect()
}

#[test]
fn every_method_agrees_and_multiplies_back() {
    let (rng, cx) = (&mut rng(1), &Context::new());
    for field in fields() {
        let planted =
            [1, 1, 2, 2, 4].map(|degree| (random(&field, degree, rng), rng.random_range(1..3) + 5 * (degree & 1)));
        let f = expand(&field, &planted);
        let (factors, parts) = (f.factor().unwrap(), f.squarefree().unwrap());
        assert_eq!(expand(&field, factors.factors()), f);
        assert_eq!(expand(&field, parts.factors()), f);
        for (part, count) in parts.factors() {
            let same = factors.factors().iter().filter(|(_, m)| m == count).map(|(g, _)| (g.clone(), 1));
            assert_eq!(expand(&field, &same.collect::<Vec<_>>()), *part);
        }
        for (part, degree) in f.distinct_degree_parts(cx).unwrap() {
            let same =
                factors.factors().iter().filter(|(g, _)| g.degree() == Some(degree)).map(|(g, _)| (g.clone(), 1));
            assert_eq!(expand(&field, &same.collect::<Vec<_>>()), part);
        }
        for &method in FactorMethod::ALL {
            match f.factor_by(method, cx) {
                Ok(found) => assert_eq!(found, factors, "{method}"),
                Err(error) => assert!(
                    !method.serves(crate::method::MethodRing::FiniteField) && error.to_string().contains("berlekamp")
                ),
            }
            assert_eq!(method.to_string().parse(), Ok(method));
        }
        assert!(SquarefreeMethod::ALL.iter().all(|&method| f.squarefree_by(method, cx).unwrap() == parts));
        assert!(factors.factors().iter().all(|(g, _)| g.irreducibility().unwrap().is_irreducible()));
        assert_eq!(f.irreducibility(), Ok(Irreducibility::Reducible(factors.factors()[0].0.clone())));
        let linear = factors.factors().iter().filter(|(g, _)| g.degree() == Some(1));
        let mut roots: Vec<_> = linear.map(|(g, count)| (field.neg(&g.coefficients()[0]), *count)).collect();
        roots.sort();
        assert_eq!(f.roots(), Ok(roots));
    }
}

#[test]
fn long_polynomials_factor_as_by_plain_powering() {
    let (rng, cx) = (&mut rng(2), &Context::new());
    for (p, k, degree) in [(2u64, 1, 3000), (2, 8, 150), (3, 5, 130), (65537, 2, 60), (2, 70, 30)] {
        let f = random(&FiniteField::prime_power(p, k).unwrap(), degree, rng);
        assert_eq!(f.factor(), f.factor_by(FactorMethod::CantorZassenhaus, cx));
    }
}

#[test]
fn rabins_test_sees_large_factors() {
    assert_eq!(binary(&[4423, 271, 0]).irreducibility(), Ok(Irreducibility::Irreducible(Reason::Rabin)));
    let [f, g, h] = [&[127, 1, 0], &[127, 7, 0], &[89, 38, 0]].map(|exponents| binary(exponents));
    for (least, other) in [(&f, &g), (&f, &f), (&h, &g)] {
        assert_eq!(least.checked_mul(other).unwrap().irreducibility(), Ok(Irreducibility::Reducible(least.clone())));
    }
    let error = FiniteField::extension(&binary(&[2, 0])).unwrap_err().to_string();
    assert!(error.contains("reducible") && error.ends_with("a + 1"), "{error}");
}

#[test]
fn counts_searches_and_periods_agree_with_enumeration() {
    let cx = &Context::new();
    for (p, k, degree) in [(2, 1, 1), (2, 1, 6), (3, 1, 4), (5, 1, 2), (7, 1, 1), (7, 1, 3), (2, 2, 3), (3, 2, 2)] {
        let field = FiniteField::prime_power(p, k).unwrap();
        let (mut irreducible, mut primitive) = (Vec::new(), Vec::new());
        for f in all_monic(&field, degree) {
            let is_period = |&e: &usize| rem(&field, &monomial(&field, e), f.coefficients()) == [field.one()];
            let period = (!field.is_zero(&f.coefficients()[0])).then(|| Integer::from((1..).find(is_period).unwrap()));
            assert_eq!(f.period(cx).ok(), period);
            assert_eq!(f.is_primitive(cx), Ok(period == Some(field.order().raised(degree) - Integer::ONE)));
            primitive.extend(f.is_primitive(cx).unwrap().then(|| f.clone()));
            irreducible.extend(f.irreducibility().unwrap().is_irreducible().then_some(f));
        }
        assert_eq!(field.count_irreducible(degree, cx), Ok(irreducible.len().into()));
        assert_eq!(field.count_primitive(degree, cx), Ok(primitive.len().into()));
        assert_eq!(field.least_irreducible(degree, cx).unwrap(), irreducible[0]);
        assert_eq!(field.least_primitive(degree, cx).unwrap(), primitive[0]);
        assert!(irreducible.contains(&field.random_irreducible(degree, cx).unwrap()));
        assert!(primitive.contains(&field.random_primitive(degree, cx).unwrap()));
    }
    assert_eq!(FiniteField::prime_power(2, 8).unwrap().defining_polynomial(), binary(&[8, 4, 3, 2, 0]));
    // The factors of 2^1018 - 1 are out of reach, and are not needed.
    assert_eq!(binary(&[1019, 0]).period(cx), Ok(1019.into()));
}

#[test]
fn elements_agree_with_enumeration() {
    let cx = &Context::new();
    for (p, k) in [(2, 1), (13, 1), (2, 4), (3, 3), (5, 2)] {
        let field = FiniteField::extension(&prime(p).least_irreducible(k, cx).unwrap()).unwrap();
        let elements: Vec<_> = all_monic(&field, 1).iter().map(|f| f.coefficients()[0].clone()).collect();
        let order =
            |a: &FieldElement| (1..).map(Integer::from).find(|e| Ring::pow(&field, a, e) == field.one()).unwrap();
        let generator = elements[1..].iter().find(|a| order(a) + Integer::ONE == field.order());
        assert_eq!(field.primitive_element(cx).ok().as_ref(), generator);
        for a in &elements {
            assert_eq!(field.element_order(a, cx).ok(), (!field.is_zero(a)).then(|| order(a)));
            for n in [1, 2, 3, 10, 12, 26] {
                let roots = elements.iter().filter(|b| Ring::pow(&field, b, &n.into()) == *a).cloned().collect();
                assert_eq!(field.nth_roots(a, &n.into(), cx), Ok(roots));
            }
            let minimal = field.minimal_polynomial(a, cx).unwrap();
            assert!(minimal.irreducibility().unwrap().is_irreducible());
            assert_eq!(dense::evaluate(&field, minimal.coefficients(), a), field.zero());
            let characteristic = expand(minimal.ring(), &[(minimal.clone(), k / minimal.degree().unwrap())]);
            assert_eq!(field.trace(a, cx), Ok(field.neg(&characteristic.coefficients()[k - 1])));
            assert_eq!(field.norm(&field.neg(a), cx).as_ref(), Ok(&characteristic.coefficients()[0]));
        }
        let basis = field.normal_basis(cx).unwrap();
        let span = elements
            .iter()
            .map(|a| field.dot(&basis, &Vec::from_iter(field.coordinates(a).into_iter().map(FieldElement))));
        assert_eq!(span.collect::<std::collections::HashSet<_>>().len(), elements.len());
        assert!((0..k).all(|i| Ring::pow(&field, &basis[i], &p.into()) == basis[(i + 1) % k]));
    }
}

#[test]
fn berlekamps_matrix_is_known_and_refuses_huge_sizes() {
    let (field, cx) = (prime(2), &Context::new());
    let rows = [[1, 0, 0], [0, 0, 1], [0, 1, 1]].map(|row| row.map(|c| field.element(c)).to_vec());
    assert_eq!(binary(&[3, 1, 0]).berlekamp_matrix(cx), crate::Matrix::new(prime(2), rows));
    assert_eq!(binary(&[100_003, 1, 0]).factor_by(FactorMethod::Berlekamp, cx).unwrap_err().kind(), ErrorKind::Limit);
}

/// Named methods take no formula.
fn check_against_berlekamp(f: &Poly<FiniteField>) {
    let (field, expected) = (f.ring(), f.factor_by(FactorMethod::Berlekamp, &Context::new()).unwrap());
    assert_eq!(f.factor().unwrap(), expected, "{f}");
    let linear = expected.factors().iter().filter(|(g, _)| g.degree() == Some(1));
    let mut roots: Vec<_> = linear.map(|(g, count)| (field.neg(&g.coefficients()[0]), *count)).collect();
    roots.sort();
    assert_eq!(f.roots().unwrap(), roots, "{f}");
}

#[test]
fn formulas_agree_with_berlekamp() {
    let rng = &mut rng(7);
    // Every class modulo 8, 1 and -1 modulo 9 and neither, and many twos in `p - 1`.
    let primes: [u128; 9] = [5, 41, 43, 53, 73, 163, (15 << 27) + 1, (1 << 64) - (1 << 32) + 1, (1 << 127) - 1];
    let long =
        [(255, -19), (128, 385), (320, -197)].map(|(bits, c)| Integer::ONE.shifted_left(bits) + Integer::from(c));
    let primes = primes.map(Integer::from).into_iter().chain(long).map(|p| FiniteField::prime(p).unwrap());
    for field in primes.chain(fields()) {
        let shapes: [&[(usize, usize)]; 8] =
            [&[], &[(1, 1)], &[(2, 1)], &[(3, 1)], &[(1, 2)], &[(1, 1); 2], &[(1, 1); 3], &[(1, 1), (1, 2)]];
        for shape in shapes.iter().cycle().take(if field.order().bits() < 32 { 64 } else { 8 }) {
            let powers: Vec<_> = shape.iter().map(|&(degree, count)| (random(&field, degree, rng), count)).collect();
            check_against_berlekamp(&expand(&field, &powers));
        }
        for sparse in [&[3, 0, 1][..], &[0, 2, 1], &[2, 0, 0, 1], &[0, 2, 0, 1], &[0, -1, 0, 1]] {
            check_against_berlekamp(&Poly::from_integers(field.clone(), sparse.iter().copied()));
        }
    }
}

#[test]
fn many_factors_of_one_degree_are_split() {
    let (rng, cx) = (&mut rng(8), &Context::new());
    for field in fields().filter(|field| (8..100).contains(&field.order().bits())) {
        for (degree, count) in [(1, 6), (2, 4)] {
            let irreducible = |_| loop {
                let g = random(&field, degree, rng);
                if matches!(g.irreducibility_with(cx), Ok(Irreducibility::Irreducible(_))) {
                    break (g, 1);
                }
            };
            let planted: Vec<_> = (0..count).map(irreducible).collect();
            let found = expand(&field, &planted).factor().unwrap();
            assert_eq!(found.factors().iter().map(|(_, m)| m).sum::<usize>(), count);
            assert!(found.factors().iter().all(|(g, _)| planted.contains(&(g.clone(), 1))));
        }
    }
}

#[test]
fn roots_keep_their_multiplicities_beyond_the_order_of_the_field() {
    for (p, rootless) in [(2, "x^2 + x + 1"), (3, "x^2 + 1"), (23, "x^2 + 1")] {
        let field = FiniteField::prime(p).unwrap();
        let every = Poly::parse_with(field.clone(), &format!("(x^{p} - x)^3"), &Context::new()).unwrap();
        assert_eq!(every.roots().unwrap(), Vec::from_iter((0..p).map(|a| (field.element(a), 3))));
        for (at_zero, at_one) in [(0, 0), (1, 0), (3, 4), (5, 1), (4, 30), (46, 6)] {
            let text = format!("({rootless})^150 * x^{at_zero} * (x - 1)^{at_one}");
            let f = Poly::parse_with(field.clone(), &text, &Context::new()).unwrap();
            let planted = [(field.zero(), at_zero), (field.one(), at_one)];
            assert_eq!(f.roots().unwrap(), Vec::from_iter(planted.into_iter().filter(|(_, k)| *k > 0)));
        }
    }
}

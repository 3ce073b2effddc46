use rand::RngExt;

use super::*;
use crate::context::Rng;
use crate::{CoefficientRing, ErrorKind, FiniteField, Integers, Rational, Rationals, Ring, testing};

const NAMES: [&str; 20] =
    ["x", "y", "x2", "x10", "X", "θ", "t_1", "b", "c", "d", "f", "g", "h", "i", "j", "k", "l", "m", "n", "long_name"];

/// A polynomial in some of the first `variables` names, with fractions where the ring has them.
pub(crate) fn random<R: CoefficientRing>(
    ring: &R,
    variables: usize,
    terms: usize,
    degree: u64,
    rng: &mut Rng,
) -> MPoly<R> {
    let variables = Variables::new(NAMES[..variables].iter().copied().filter(|_| rng.random_ratio(4, 5)));
    let term = |_| {
        let bits = [1, 3, 70][rng.random_range(0..3)];
        let n = testing::integer(rng, bits);
        let c = ring.image(&Rational::new(n.clone(), rng.random_range(1..4)).unwrap()).unwrap_or(ring.element(n));
        let mut term = MPoly::empty(ring, &variables, Packing::new(variables.len(), degree));
        term.push(&term.packing.pack((0..variables.len()).map(|i| (i, rng.random_range(0..=degree)))), c);
        term
    };
    MPoly::sum(ring, &(0..terms).map(term).collect::<Vec<_>>(), &Context::new()).unwrap()
}

/// The value at a point that depends on the names alone, by the definition.
fn value(f: &MPoly<FiniteField>, x: Option<&crate::FieldElement>) -> crate::FieldElement {
    let ring = f.ring();
    let point = |name: &str| match x.filter(|_| name == "x") {
        Some(x) => x.clone(),
        None => ring.element(1_000_003 + 7919 * NAMES.iter().position(|&known| known == name).unwrap()),
    };
    (0..f.len()).fold(ring.zero(), |sum, term| {
        let powers =
            f.variables.iter().zip(f.exponents(term)).map(|(name, e)| Ring::pow(ring, &point(name), &e.into()));
        ring.add(&sum, &powers.fold(f.coefficients[term].clone(), |product, power| ring.mul(&product, &power)))
    })
}

/// Numbers of variables, terms and degrees: dense, sparse, of several words, and at the edges of the packed fields.
const SHAPES: [(usize, usize, u64); 8] =
    [(0, 1, 0), (1, 60, 50), (2, 80, 5), (3, 1, 9), (9, 9, 255), (20, 8, 15), (5, 7, 65535), (3, 6, 1 << 61)];

#[test]
fn arithmetic_commutes_with_evaluation() {
    let (ring, cx, rng) = (FiniteField::prime((1_u64 << 61) - 1).unwrap(), Context::new(), &mut testing::rng(1));
    for (variables, terms, degree) in SHAPES.repeat(6) {
        let [f, g] = [0; 2].map(|_| random(&ring, variables, terms, degree, rng));
        let (a, b, product) = (value(&f, None), value(&g, None), f.mul(&g, &cx).unwrap());
        assert_eq!(value(&product, None), ring.mul(&a, &b));
        assert!((1..product.len()).all(|term| product.monomial(term - 1) > product.monomial(term)));
        assert_eq!(value(&f.pow(&3.into(), &cx).unwrap(), None), Ring::pow(&ring, &a, &3.into()));
        assert_eq!(value(&MPoly::sum(&ring, &[f.clone(), g.clone()], &cx).unwrap(), None), ring.add(&a, &b));
        let leibniz = [f.derivative("x").mul(&g, &cx).unwrap(), g.derivative("x").mul(&f, &cx).unwrap()];
        assert_eq!(product.derivative("x"), MPoly::sum(&ring, &leibniz, &cx).unwrap());
        if degree <= 50 {
            let inner = random(&ring, 2, 2, 2, rng);
            assert_eq!(value(&f.substitute("x", &inner, &cx).unwrap(), None), value(&f, Some(&value(&inner, None))));
        }
    }
}

#[test]
fn planted_quotients_are_found_and_remainders_noticed() {
    fn check<R: CoefficientRing>(ring: &R) {
        let (cx, rng) = (Context::new(), &mut testing::rng(2));
        for (variables, terms, degree) in SHAPES.repeat(3) {
            let [f, g] = [0; 2].map(|_| random(ring, variables, terms, degree, rng));
            if g.to_constant().is_none() && (degree < 1 << 20 || g.variables.len() > 1) {
                let product = f.mul(&g, &cx).unwrap();
                assert_eq!(product.exact_quotient(&g, &cx).unwrap().unwrap(), f);
                let one = MPoly::constant(ring, &Variables::default(), ring.one());
                assert!(MPoly::sum(ring, &[product, one], &cx).unwrap().exact_quotient(&g, &cx).unwrap().is_none());
            }
        }
    }
    check(&Integers);
    check(&Rationals);
    check(&FiniteField::prime(7).unwrap());
}

#[test]
fn an_inexact_division_ends_long_before_its_room_is_full() {
    fn check<R: CoefficientRing>(ring: &R) {
        let cx = Context::new();
        let read = |text| MPoly::parse_with(ring.clone(), text, &cx).unwrap();
        let quotient = |a, b| read(a).exact_quotient(&read(b), &cx).unwrap();
        assert!(quotient("u^99 + v^99 + w^99 + x^99 + y^99 + z^99 + 1", "u + v + w + x + y + z + 1").is_none());
        assert!(quotient("x^3000 + y^3000 + 1", "x + y + 1").is_none());
        // Exact quotients may outgrow their dividends too, also where the divisor's image is 0.
        assert_eq!(quotient("(x^70 - y^70)*(z^70 - w^70)", "(x - y)*(z - w)").unwrap().len(), 4900);
        assert_eq!(quotient("(x^70 - y^140)*(z^70 - 1)", "(x - y^2)*(z - 1)").unwrap().len(), 4900);
    }
    check(&Integers);
    check(&Rationals);
    check(&FiniteField::prime(2).unwrap());
}

#[test]
fn powers_are_repeated_products() {
    fn check<R: CoefficientRing>(ring: &R) {
        let (cx, rng) = (Context::new(), &mut testing::rng(5));
        for (variables, terms) in [(1, 2), (3, 2), (1, 3), (4, 3)].repeat(3) {
            let f = random(ring, variables, terms, 3, rng);
            let mut expected = MPoly::constant(ring, &Variables::default(), ring.one());
            for exponent in 0..10 {
                assert_eq!(f.pow(&exponent.into(), &cx).unwrap(), expected);
                expected = expected.mul(&f, &cx).unwrap();
            }
        }
    }
    check(&Integers);
    check(&Rationals);
    check(&FiniteField::prime(7).unwrap());
}

#[test]
fn sums_of_products_agree_with_sorted_terms() {
    fn check<R: CoefficientRing>(ring: &R, scale: usize) {
        let rng = &mut testing::rng(7);
        let shapes = [(2, 2, 7), (3, 3, 9), (20, 3, 15), (1, 30, 20), (3, 25, 3), (4, 20, 40), (20, 12, 3)];
        for (round, (variables, terms, degree)) in shapes.repeat(2).into_iter().enumerate() {
            let cx = &Context::new().with_threads(1 + round % 2);
            let one = MPoly::constant(ring, &Variables::new(NAMES[..variables].iter().copied()), ring.one());
            let [a, b, c] = [0, scale, scale].map(|bits| {
                let f = random(ring, variables, terms, degree, rng).in_variables_of(&one, cx).unwrap();
                let short = |_| ring.element(testing::integer(rng, bits.max(4)));
                let coefficients: Vec<_> = (0..f.len()).map(short).collect();
                let is_valid = round < shapes.len() && !coefficients.contains(&ring.zero());
                if is_valid { f.with_coefficients(ring, coefficients) } else { f }
            });
            let summands = [([&a, &b], false), ([&b, &c], true), ([&c, &a], false), ([&b, &a], true)];
            let mut rows = Vec::new();
            for ([f, g], is_negative) in summands {
                for term in 0..f.len() {
                    let c = f.coefficients[term].clone();
                    let row =
                        MPoly::indexed_term(ring, &f.variables, c, f.exponents(term).enumerate()).mul(g, cx).unwrap();
                    rows.push(if is_negative { row.negated() } else { row });
                }
            }
            let summands = summands.map(|(factors, is_negative)| Summand { factors, is_negative });
            assert_eq!(one.sum_of_products(&summands, cx).unwrap(), MPoly::sum(ring, &rows, cx).unwrap());
            if !b.is_zero() {
                assert_eq!(c.mul(&b, cx).unwrap().exact_quotient(&b, cx).unwrap(), Some(c));
            }
        }
    }
    [5, 63, 64, 300, 900].into_iter().for_each(|bits| check(&Integers, bits));
    check(&Rationals, 5);
    check(&FiniteField::prime(u64::MAX - 58).unwrap(), 70);
    check(&FiniteField::prime_power(5, 2).unwrap(), 5);
}

#[test]
fn exponents_never_wrap() {
    let cx = Context::new();
    let f = MPoly::parse_with(Integers, "x^(2^63)*y", &cx).unwrap();
    assert_eq!(f.mul(&f, &cx).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(f.pow(&2.into(), &cx).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(f.total_degree(), Some((1 << 63) + 1));
}

#[test]
fn variables_sort_naturally() {
    let sorted = Variables::new(["x10", "y", "x2", "B", "x", "a", "x2", "X"]);
    assert_eq!(sorted.join(" "), "a B X x x2 x10 y");
}

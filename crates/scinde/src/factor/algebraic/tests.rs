//! Factoring over number fields, against planted factors, Trager's method and known fields.

use crate::number_field::polynomial_tests::{fields, random};
use crate::number_field::{Element, Symbol};
use crate::poly::dense::{mul, product};
use crate::testing::rng;
use crate::{Context, ErrorKind, FactorMethod, Irreducibility, NumberField, Poly, Rationals, Reason, Ring};

fn over(definition: &str, f: &str) -> Poly<NumberField> {
    Poly::parse_with(NumberField::new(&definition.parse().unwrap()).unwrap(), f, &Context::new()).unwrap()
}

fn degrees(f: &Poly<NumberField>) -> Vec<usize> {
    let found = f.factor().unwrap();
    let mut factors = vec![vec![found.unit().clone()]];
    factors.extend(found.factors().iter().flat_map(|(g, count)| vec![g.coefficients().to_vec(); *count]));
    assert_eq!(product(f.ring(), &factors), f.coefficients());
    factors[1..].iter().map(|g| g.len() - 1).collect()
}

/// The field of the square roots of these numbers.
fn radicals(numbers: &[u32]) -> NumberField {
    let extended = |field: NumberField, &n: &u32| {
        field.extended(&[field.element(n).negated(), field.zero(), field.one()], Symbol::Name, &Context::new()).unwrap()
    };
    numbers.iter().fold(NumberField::RATIONALS, extended)
}

#[test]
fn planted_factors_come_back() {
    let (rng, cx) = (&mut rng(1), &Context::new());
    for field in &fields() {
        let shapes = [(&[1, 2][..], 3), (&[1, 1], 9), (&[2, 3, 3], 5), (&[1, 4], 90)];
        for (degrees, bits) in shapes.into_iter().take(if field.is_simple() { 4 } else { 1 }) {
            let planted = Vec::from_iter(degrees.iter().map(|&degree| random(field, degree, bits, rng)));
            let found = Poly::new(field.clone(), product(field, &planted)).factor().unwrap().into_factors();
            assert_eq!(found.len(), planted.len());
            for g in planted {
                assert!(found.contains(&(Poly::new(field.clone(), field.monic(&g, cx).unwrap()), 1)));
            }
        }
    }
}

#[test]
fn the_methods_agree() {
    let cx = &Context::new();
    for (definition, f, expected) in [
        ("a^2 - 2", "x^4 + 1", &[2, 2][..]),
        ("a^2 - 5", "x^3*(x^2 - x - 1)^2", &[1; 7]),
        ("a^2 + 1", "(2x - a)^3*(a*x^2 + 3)*x", &[1, 1, 1, 1, 2]),
        ("a^2 - 18", "x^8 - 40x^6 + 352x^4 - 960x^2 + 576", &[4, 4]),
        ("a^2 - 7", "x^8 - 40x^6 + 352x^4 - 960x^2 + 576", &[8]),
        ("a^3 - a^2 - 2a - 8", "(x^3 - x^2 - 2x - 8)*(x^3 - 3x^2 - 10x - 8)", &[1, 1, 2, 2]),
        ("a^4 - 10a^2 + 1", "(x^2 - 6)*(x^2 - 5)*(x^4 - 10x^2 + 1)", &[1, 1, 1, 1, 1, 1, 2]),
        ("a^4 + a^3 + a^2 + a + 1", "x^10 - 1", &[1; 10]),
        ("2a^4 - 1", "x^4 - 2", &[1, 1, 2]),
        ("3a - 1", "x^3 - a^3", &[1, 2]),
        ("a^2 + 3", "7", &[]),
    ] {
        let f = over(definition, f);
        assert_eq!(degrees(&f), expected, "{f}");
        for method in [FactorMethod::Trager, FactorMethod::VanHoeij] {
            assert_eq!(f.factor_by(method, cx), f.factor(), "{f}");
        }
    }
    let refusal = over("a^2 + 1", "x^2").factor_by(FactorMethod::Berlekamp, cx).unwrap_err().to_string();
    assert!(refusal.ends_with("a number field; choose from van-hoeij, trager"));
}

#[test]
fn long_coefficients_take_whole_products() {
    assert_eq!(degrees(&over("a^2 + 1", "(x - 3^9000*a - 1)*(x^2 + a*x + 5^5000)")), [1, 2]);
}

#[test]
fn a_norm_takes_over_in_a_field_of_high_degree() {
    let f = over("a^40 - a - 1", "(x - a^3 + 2)*(3x^2 + a^39*x + a)");
    assert_eq!(super::trager::is_cheaper(f.ring(), f.coefficients(), 2, &Context::new()), Ok(true));
    assert_eq!(degrees(&f), [1, 2]);
}

#[test]
fn tall_towers_need_no_lattice() {
    let (field, cx) = (radicals(&[2, 3, 5, 7, 11, 13, 17, 19]), &Context::new());
    let generators = field.generators();
    let sum = generators[5..].iter().fold(field.one(), |sum, g| field.add(&sum, g));
    let binomial = |n: usize, c: Element| {
        Poly::new(field.clone(), [vec![c.negated()], vec![field.zero(); n - 1], vec![field.one()]].concat())
    };
    assert_eq!(degrees(&binomial(2, field.element(2 * 11 * 19))), [1, 1]);
    assert_eq!(degrees(&binomial(2, field.mul(&sum, &sum))), [1, 1]);
    assert_eq!(binomial(2, sum.clone()).irreducibility(), Ok(Irreducibility::Irreducible(Reason::Discriminant)));
    assert_eq!(binomial(3, field.element(2)).irreducibility(), Ok(Irreducibility::Irreducible(Reason::CoprimeDegree)));
    let reason = binomial(3, sum).irreducibility_with(cx);
    assert!(matches!(reason, Ok(Irreducibility::Irreducible(Reason::PrimeIdeals { .. }))));

    let small = radicals(&[2, 3]);
    let [f, g] = [2, 3].map(|degree| random(&small, degree, 2, &mut rng(degree as u64)));
    let f = Poly::new(small.clone(), mul(&small, &f, &g));
    assert_eq!(f.factor_by(FactorMethod::Trager, cx), f.factor());
}

#[test]
fn splitting_fields_have_the_order_of_the_group() {
    let cx = &Context::new();
    let groups = [("5", 1), ("x^2 - 1", 1), ("3x^3 - 1", 6), ("x^3 - 3x + 1", 3), ("x^4 + 1", 4), ("x^4 - 2", 8)];
    let others = [("(x^2 - 2)*(x^2 - 3)^2*(x^2 - 6)", 4), ("x^4 + 8x + 12", 12), ("x^5 - 2", 20), ("x^4 - x - 1", 24)];
    for (f, order) in groups.into_iter().chain(others) {
        let field = f.parse::<Poly<Rationals>>().unwrap().splitting_field(cx).unwrap();
        assert_eq!(field.degree(), order, "{f}");
        if order <= 8 {
            assert!(degrees(&Poly::parse_with(field, f, cx).unwrap()).iter().all(|&degree| degree == 1));
        }
    }
    for f in ["x^7 - x - 1", "x^50 - x - 1"] {
        assert_eq!(f.parse::<Poly<Rationals>>().unwrap().splitting_field(cx).unwrap_err().kind(), ErrorKind::Limit);
    }
}

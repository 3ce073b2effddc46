//! The modular methods against planted answers and against elimination.

use super::{Element, NumberField, Symbol};
use crate::context::Rng;
use crate::poly::Divisibility;
use crate::poly::dense::{add, mul, padded};
use crate::testing::{integer, rng};
use crate::{Context, Integer, Matrix, Poly, Ring};

/// Simple fields, of which one has far more integers than `Z[a]`, and a tower with steps of degree 2, 3, 1 and 2.
pub(crate) fn fields() -> Vec<NumberField> {
    let simple = |f: &str| NumberField::new(&f.parse().unwrap()).unwrap();
    let mut tower = simple("a^2 - 2");
    for step in [3, 1, 2] {
        let mut monic = vec![tower.zero(); step + 1];
        (monic[0], monic[step]) = (tower.add(&tower.last_generator(), &tower.element(5)), tower.one());
        tower = tower.extended(&monic, Symbol::Name, &Context::new()).unwrap();
    }
    vec![simple("a^2 + 1"), simple("3a^3 - a + 5"), simple("a^4 - 1000*a^2 + 10000"), simple("2a - 3"), tower]
}

/// A polynomial of this degree, with some denominators.
pub(crate) fn random(field: &NumberField, degree: usize, bits: usize, rng: &mut Rng) -> Vec<Element> {
    let coefficient = |i: usize| {
        let mut numerators = Vec::from_iter((0..field.degree()).map(|_| integer(rng, bits)));
        numerators[0] = numerators[0].abs() + Integer::ONE;
        Element::new(numerators, (i % 3 + 1).into())
    };
    (0..=degree).map(coefficient).collect()
}

#[test]
fn planted_gcds_and_quotients_come_back() {
    let (rng, cx) = (&mut rng(1), &Context::new());
    for field in &fields() {
        let shapes = [([0, 2, 1], 3), ([2, 1, 0], 3), ([2, 2, 1], 2), ([1, 2, 2], 70), ([20, 1, 2], 3)];
        for (degrees, bits) in shapes.into_iter().take(if field.is_simple() { 5 } else { 2 }) {
            let [common, u, v] = degrees.map(|degree| random(field, degree, bits, rng));
            let [a, b] = [&u, &v].map(|f| mul(field, f, &common));
            let [gcd, s, t] = field.bezout(&a, &b, cx).unwrap();
            assert_eq!(gcd, field.monic(&common, cx).unwrap());
            assert_eq!(add(field, &mul(field, &s, &a), &mul(field, &t, &b)), gcd);
            assert_eq!(field.divide_exactly(&a, &common, cx), Ok(Some(u.clone())));
            assert_eq!(field.divide_exactly(&add(field, &a, &[field.one()]), &u, cx), Ok(None));
        }
    }
}

#[test]
fn unlucky_primes_are_passed_over() {
    let (field, cx) = (&fields()[0], &Context::new());
    let primes = Vec::from_iter(crate::poly::multimodular::primes().take(4));
    let linear =
        |constant: u64, lead: u64| vec![Element::new(vec![constant.into(), 1.into()], 1.into()), field.element(lead)];
    let common = linear(7, 1);
    for (constant, lead) in [(primes[0], 1), (primes[1], primes[0]), (0, primes[0] + 1)] {
        let [a, b] = [linear(0, 1), linear(constant, lead)].map(|f| mul(field, &f, &common));
        assert_eq!(field.gcd(&a, &b, cx).unwrap(), common);
    }
}

#[test]
fn resultants_are_determinants() {
    let (rng, cx) = (&mut rng(2), &Context::new());
    for field in &fields() {
        for degrees in [[1, 1], [0, 2], [1, 2], [3, 1], [3, 3]].into_iter().take(if field.is_simple() { 5 } else { 3 })
        {
            let [f, g] = degrees.map(|degree| Poly::new(field.clone(), random(field, degree, 5, rng)));
            assert_eq!(f.resultant(&g, cx), f.sylvester_matrix(&g, cx).unwrap().determinant(cx));
            assert_eq!(g.resultant(&g.checked_mul(&f).unwrap(), cx), Ok(field.zero()));
        }
    }
}

#[test]
fn products_of_polynomials_are_sums_of_products() {
    let rng = &mut rng(3);
    for field in &fields() {
        for degrees in [[0, 1], [2, 5]] {
            let [a, b] = degrees.map(|degree| random(field, degree, 9, rng));
            let mut expected = vec![field.zero(); a.len() + b.len()];
            field.add_convolution(&mut expected, &a, &b, 0);
            assert_eq!(field.convolution(&a, &b, 1..expected.len()), expected[1..]);
        }
    }
}

#[test]
fn matrices_agree_with_elimination() {
    let (rng, cx) = (&mut rng(4), &Context::new());
    for field in &fields() {
        let size = if field.is_simple() { 5 } else { 3 };
        let mut rows = Vec::from_iter((0..size).map(|_| random(field, size - 1, 2, rng)));
        (rows[0][0], rows[1][0]) = (field.zero(), field.zero());
        let a = Matrix::new(field.clone(), rows.clone()).unwrap();
        let determinant = crate::matrix::fraction_free::determinant(field, a.entries(), size, cx).unwrap();
        assert_eq!(a.determinant(cx), Ok(determinant));
        assert_eq!(a.mul(&a.inverse(cx).unwrap(), cx), Matrix::identity(field.clone(), size, cx));

        // The value of the characteristic polynomial at 1.
        let value = a.characteristic_polynomial(cx).unwrap().evaluate(&field.one(), cx);
        assert_eq!(value, Matrix::identity(field.clone(), size, cx).unwrap().sub(&a, cx).unwrap().determinant(cx));

        rows.iter_mut().for_each(|row| row[1] = field.mul(&row[0], &field.last_generator()));
        let kernel = Matrix::new(field.clone(), rows).unwrap().kernel(cx).unwrap();
        assert_eq!(kernel.entries(), padded(field, &[field.last_generator().negated(), field.one()], size));
    }
}

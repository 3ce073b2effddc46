use crate::poly::dense::{mul, padded, trimmed};
use crate::poly::division::rem;
use crate::poly::quotient::Quotient;
use crate::ring::{GaloisField, with_native_field};
use crate::testing::{extension_fields, random_elements, random_monic, rng};
use crate::{FieldElement, FiniteField, Integer, Ring};

#[test]
fn elements_multiply_as_polynomials_modulo_the_definition() {
    let rng = &mut rng(1);
    for field in extension_fields() {
        let (base, modulus) = (field.prime_field(), field.defining_polynomial());
        let lift = |a: &FieldElement| trimmed(&base, field.coordinates(a).into_iter().map(FieldElement).collect());
        let mut elements = with_native_field!(field, |native| native.encode_all(&random_elements(native, 8, rng)));
        elements.extend([field.zero(), field.one(), field.element(-1), field.generator()]);
        for (a, b) in elements.iter().flat_map(|a| elements.iter().map(move |b| (a, b))) {
            assert_eq!(lift(&field.mul(a, b)), rem(&base, &mul(&base, &lift(a), &lift(b)), modulus.coefficients()));
            assert_eq!(lift(&field.sub(a, b)), crate::poly::dense::sub(&base, &lift(a), &lift(b)));
            assert_eq!(field.add(&field.sub(a, b), b), *a);
        }
        for a in &elements {
            assert_eq!(field.from_coordinates(field.coordinates(a)), *a);
            assert_eq!(
                field.inverse(a).map(|inverse| field.mul(a, &inverse)),
                (*a != field.zero()).then(|| field.one())
            );
        }
        assert_eq!(field.from_coordinates(modulus.coefficients().iter().map(|c| c.0.clone())), field.zero());
        let foreign = field.adopt(FieldElement(Integer::from(7).raised(500)));
        assert!(field.coordinates(&foreign).iter().all(|c| *c < field.characteristic()));
    }
}

fn check_bulk_operations<F: GaloisField>(field: &F, n: usize) {
    let rng = &mut rng(2);
    let [a, b, start] = [n, n + 3, 2 * n + 5].map(|len| random_elements(field, len, rng));
    let mut product = vec![field.zero(); 2 * n + 5];
    for (i, j) in (0..n).flat_map(|i| (0..n + 3).map(move |j| (i, j))) {
        product[i + j] = field.add(&product[i + j], &field.mul(&a[i], &b[j]));
    }
    for window in [0..2 * n + 5, 0..n, n - 1..n + 2, n..2 * n + 2] {
        assert_eq!(field.convolution(&a, &b, window.clone()), product[window]);
    }
    let mut combination = start[..n].to_vec();
    field.combine(&mut combination, &a[0], [(&b[0], &a), (&b[1], &b)]);
    for (i, c) in combination.iter().enumerate() {
        assert_eq!(*c, field.dot(&[&a[..1], &b[..2]].concat(), &[&start[i], &a[i], &b[i]].map(Clone::clone)));
    }
    let (height, inner) = (n.min(11), n.min(12));
    let [left, right, before] = [height * inner, inner * n, height * n].map(|len| random_elements(field, len, rng));
    let mut after = before.clone();
    field.add_matrix_product(&mut after, &left, &right, n);
    for index in (0..height * n).step_by(7) {
        let column: Vec<_> = right[index % n..].iter().step_by(n).cloned().collect();
        assert_eq!(field.sub(&after[index], &before[index]), field.dot(&left[index / n * inner..][..inner], &column));
    }
    let (f, a, b) = (random_monic(field, n + 3, rng), trimmed(field, a), trimmed(field, b));
    let (quotient, expected) = (Quotient::new(field, f.clone()), rem(field, &trimmed(field, product), &f));
    assert_eq!(quotient.mul(&a, &b), expected);
    assert_eq!(quotient.mul_prepared(&a, &quotient.multiplier(&b)), expected);
    if field.degree() > 1 {
        let a = padded(field, &a[..a.len().min(3)], 3);
        for count in [1, (field.degree() - 1).min(7)] {
            let exponent = field.characteristic().raised(count);
            assert_eq!(field.conjugates(&a, count), a.iter().map(|c| field.pow(c, &exponent)).collect::<Vec<_>>());
        }
    }
}

#[test]
fn bulk_operations_agree_with_scalar_ones() {
    for field in extension_fields() {
        for n in [1, 5, if field.order().bits() > 140 { 21 } else { 93 }] {
            with_native_field!(field, |native| check_bulk_operations(native, n));
        }
    }
}

#[test]
fn a_high_degree_reduces_by_transforms() {
    let (rng, cx, base) = (&mut crate::testing::rng(3), &crate::Context::new(), FiniteField::prime(3).unwrap());
    for k in [200, 300] {
        let modulus = base.random_irreducible(k, cx).unwrap();
        let field = FiniteField::extension(&modulus).unwrap();
        let [a, b] = [(); 2].map(|()| with_native_field!(field, |native| native.encode(&native.random(rng))));
        let [left, right, product] = [&a, &b, &field.mul(&a, &b)]
            .map(|a| trimmed(&base, field.coordinates(a).into_iter().map(FieldElement).collect()));
        assert_eq!(product, rem(&base, &crate::poly::dense::mul(&base, &left, &right), modulus.coefficients()));
        with_native_field!(field, |native| check_bulk_operations(native, 5));
    }
}

#[test]
fn the_field_of_aes_has_its_known_inverse() {
    let bits = |byte: u32| (0..9).map(move |i| byte >> i & 1);
    let field =
        FiniteField::extension(&crate::Poly::from_integers(FiniteField::prime(2).unwrap(), bits(0x11b))).unwrap();
    assert_eq!(field.inverse(&field.from_coordinates(bits(0x53))), Some(field.from_coordinates(bits(0xca))));
}

use scinde_kernels::{Carryless, Path};

use super::*;
use crate::Context;
use crate::poly::{dense, division, gcd};
use crate::ring::WordField;
use crate::testing::{random_monic, rng};

fn rings() -> impl Iterator<Item = Bits> {
    Path::available().into_iter().map(|path| Bits(Carryless::new(path)))
}

#[test]
fn division_and_gcd_agree_with_one_coefficient_a_word() {
    let (field, rng, cx) = (&WordField::new(2), &mut rng(1), &Context::new());
    let small = (0..300).map(|i| (i, i * 7 % 131, i % 5 * 16));
    for (m, n, common) in small.chain([(3000, 3, 0), (700, 640, 4000), (30_000, 29_990, 100)]) {
        let g = random_monic(field, common, rng);
        let [a, b] = [m, n].map(|degree| dense::mul(field, &g, &random_monic(field, degree, rng)));
        let ((quotient, remainder), gcd) = (division::div_rem(field, &a, &b), gcd::gcd(field, &a, &b, cx).unwrap());
        let [a, b, quotient, remainder, gcd] = [a, b, quotient, remainder, gcd].map(|f| from_coefficients(&f));
        for ring in rings() {
            assert_eq!(ring.div_rem(&a, &b), (quotient.clone(), remainder.clone()));
            assert_eq!(ring.gcd(&b, &a, cx).unwrap(), gcd);
        }
    }
}

#[test]
fn modular_products_agree_with_division() {
    let (field, rng) = (&WordField::new(2), &mut rng(2));
    for ring in rings() {
        for n in [1, 2, 63, 64, 65, 128, 129, 256, 257, 571, 5000] {
            let [f, a, b, c] =
                [n, n - 1, n - 1, n / 2].map(|degree| from_coefficients(&random_monic(field, degree, rng)));
            for f in [f, ring.add(&monomial(n), &ring.add(&monomial(n / 3), &[1]))] {
                let (modulus, expected) = (BitModulus::new(ring, &f), ring.div_rem(&ring.mul(&a, &b), &f).1);
                let [first, second] = [&ring.add(&b, &c), &c].map(|factor| modulus.multiplier(factor));
                assert_eq!(modulus.mul(&a, &b), expected);
                assert_eq!(modulus.mul_difference(&a, &first, &second), expected);
                assert_eq!(ring.square(&a), ring.mul(&a, &a));
            }
        }
    }
}

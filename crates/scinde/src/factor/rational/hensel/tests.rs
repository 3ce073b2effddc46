use scinde_kernels::Path;

use super::HenselTree;
use crate::poly::dense::{add, monic, product, scaled};
use crate::poly::gcd::gcd;
use crate::ring::{IntegersMod, WordField};
use crate::testing::{integer, random_monic, rng};
use crate::{Context, Integer, Integers};

/// The lifted factors are the only monic ones with the right images and the right product.
fn check(field: &WordField, degrees: &[usize], bits: usize, exponents: &[usize]) {
    let (rng, cx, p) = (&mut rng(1), &Context::new(), Integer::from(field.modulus().value()));
    let mut images: Vec<Vec<u64>> = Vec::new();
    while images.len() < degrees.len() {
        let g = random_monic(field, degrees[images.len()], rng);
        if gcd(field, &g, &product(field, &images), cx).unwrap().len() == 1 {
            images.push(g);
        } else {
            images.clear();
        }
    }
    let image: Vec<Integer> = product(field, &images).into_iter().map(Integer::from).collect();
    let noise: Vec<Integer> = image.iter().map(|_| integer(rng, bits) * &p).collect();
    let f = scaled(&Integers, add(&Integers, &image, &noise), &(Integer::ONE - &p - &p));
    let mut tree = HenselTree::new(&f, field, images.clone(), cx).unwrap();
    for &exponent in exponents {
        tree.lift(exponent, cx).unwrap();
        assert_eq!((tree.exponent(), tree.modulus()), (exponent, &p.raised(exponent)));
        let (ring, factors) = (IntegersMod::new(p.raised(exponent)), tree.factors());
        assert_eq!(product(&ring, &factors), monic(&ring, ring.image(&f)), "{p}^{exponent}, {degrees:?}");
        for (g, image) in factors.iter().zip(&images) {
            assert!(field.image(g) == *image && ring.image(g) == *g && g[image.len() - 1..] == [Integer::ONE]);
        }
    }
}

#[test]
fn lifted_factors_multiply_back() {
    for path in Path::available() {
        for p in [2, 17, (1 << 31) - 1, u64::MAX - 58] {
            let field = &WordField::on_path(path, p);
            check(field, &[1, 1], 0, &[1, 2, 3, 40]);
            check(field, &[3, 1, 9, 2, 5], 300, &[5, 6, 13, 14, 70]);
            check(field, &[40, 7, 70], 20, &[19]);
            check(field, &[2, 4], 9, &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 22]);
        }
        // Cofactors catch up from 11^7 to 11^14, when the factors are already known modulo the word 11^18.
        check(&WordField::on_path(path, 11), &[4, 12, 20], 90, &[13, 36]);
        check(&WordField::on_path(path, 65537), &[2, 1, 3], 9, &[519, 1030, 2500]);
    }
}

#[test]
fn every_size_of_modulus_lifts() {
    for path in Path::available() {
        for (p, first) in [(11, 13), (29, 7)] {
            (first..3 * first)
                .for_each(|exponent| check(&WordField::on_path(path, p), &[4, 12, 20], 90, &[first, exponent]));
        }
    }
}

//! Prime fields whose elements are one word.

use std::ops::Range;

use rand::RngExt;
use scinde_kernels::{Modulus, Path, Plan, Product, Spectrum, VectorModulus};

use super::{Field, FieldElement, GaloisField, Ring, Sealed, Transforms};
use crate::context::Rng;
use crate::{Error, Integer};

/// `F_p` for a prime `p < 2^64`, with residues in `0..p`. As a [`Ring`] it serves any modulus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WordField(VectorModulus);

impl WordField {
    /// The caller knows that `p` is prime, or uses only the operations of a ring.
    pub(crate) fn new(p: u64) -> Self {
        Self::on_path(Path::current(), p)
    }

    pub(crate) fn on_path(path: Path, p: u64) -> Self {
        Self(VectorModulus::new(path, p))
    }

    #[inline]
    pub(crate) fn modulus(&self) -> &Modulus {
        &self.0
    }

    pub(crate) fn path(&self) -> Path {
        self.0.path()
    }

    /// The image of an integer polynomial, without leading zeros.
    pub(crate) fn image(&self, integers: &[Integer]) -> Vec<u64> {
        let mut image: Vec<u64> = integers.iter().map(|c| c.residue(&self.0)).collect();
        image.truncate(image.iter().rposition(|&c| c != 0).map_or(0, |degree| degree + 1));
        image
    }
}

impl Sealed for WordField {}

impl Ring for WordField {
    type Elem = u64;
    const IS_WORD: bool = true;

    #[inline]
    fn element(&self, integer: impl Into<Integer>) -> u64 {
        integer.into().residue(&self.0)
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.0.add(*a, *b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.0.sub(*a, *b)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.0.mul(*a, *b)
    }

    #[inline]
    fn inverse(&self, a: &u64) -> Option<u64> {
        self.modulus().inverse(*a)
    }

    fn characteristic(&self) -> Integer {
        self.0.value().into()
    }

    fn missing_inverse(&self, a: &u64) -> Error {
        Integer::from(*a).missing_inverse(&self.characteristic())
    }

    #[inline]
    fn sum_cost(&self) -> usize {
        self.0.sum_cost()
    }

    fn add_slice(&self, out: &mut [u64], values: &[u64]) {
        self.0.add_slice(out, values);
    }

    fn sub_slice(&self, out: &mut [u64], values: &[u64]) {
        self.0.sub_slice(out, values);
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        self.0.dot(a, b)
    }

    #[inline]
    fn combine<const N: usize>(&self, out: &mut [u64], scale: &u64, terms: [(&u64, &[u64]); N]) {
        self.0.combine(out, *scale, terms.map(|(&factor, row)| (factor, row)));
    }

    #[inline]
    fn pointwise<const N: usize>(&self, out: &mut [u64], constant: &u64, terms: [(&[u64], &[u64]); N]) {
        self.0.pointwise(out, *constant, terms);
    }

    fn power_sums(&self, out: &mut [u64], values: &[u64], ratios: &[u64], ends: &[usize]) {
        self.0.power_sums(out, values, ratios, ends);
    }

    #[inline]
    fn add_convolution(&self, out: &mut [u64], a: &[u64], b: &[u64], first: usize) {
        self.0.add_convolution(out, a, b, first);
    }

    #[inline]
    fn add_matrix_product(&self, out: &mut [u64], a: &[u64], b: &[u64], columns: usize) {
        self.0.add_matrix_product(out, a, b, columns);
    }

    #[inline]
    fn transforms(&self) -> Option<&dyn Transforms<u64>> {
        Some(self)
    }
}

impl Field for WordField {}

impl GaloisField for WordField {
    fn degree(&self) -> usize {
        1
    }

    fn order(&self) -> Integer {
        self.characteristic()
    }

    fn elements(&self, most: usize) -> Option<Vec<u64>> {
        (self.0.value() <= most as u64).then(|| (0..self.0.value()).collect())
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        rng.random_range(0..self.0.value())
    }

    #[inline]
    fn encode(&self, a: &u64) -> FieldElement {
        FieldElement((*a).into())
    }

    #[inline]
    fn decode(&self, a: &FieldElement) -> u64 {
        match *a.0.limbs() {
            [] => 0,
            [word] if word < self.0.value() => word,
            _ => a.0.residue(&self.0),
        }
    }
}

impl Transforms<u64> for WordField {
    fn plan(&self, min_len: usize, terms: usize) -> Option<Plan> {
        self.0.plan(min_len, terms)
    }

    fn cost(&self, plan: Plan) -> usize {
        plan.cost()
    }

    fn forward(&self, plan: Plan, coefficients: &[u64]) -> Spectrum {
        self.0.forward(plan, coefficients)
    }

    fn backward(&self, product: Product, window: Range<usize>) -> Vec<u64> {
        self.0.backward(product, window)
    }
}

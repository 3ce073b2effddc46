//! The ring Z/m, for a modulus of any size.

mod bulk;
mod representation;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use rand::Rng as _;
use representation::{Montgomery, Representation};
use scinde_kernels::{Digits, Lazy, Path, Weights};

use super::{Field, FieldElement, GaloisField, Ring, Sealed, Transforms, WordField};
use crate::context::Rng;
use crate::integer::Divisor;
use crate::{Error, Integer};

/// `Z / m`, with residues in `0..m`.
pub(crate) type IntegersMod = ResidueRing<Integer>;

/// `Z / m` for an odd `m` of at most `N` limbs, whose elements take no allocation.
pub(crate) type MontgomeryRing<const N: usize> = ResidueRing<Montgomery<N>>;

/// `Z / m`, where an element `a` is stored as `a R mod m` for the radix `R` of its representation. It serves as a field
/// only where the caller knows that `m` is prime. Clones are cheap.
#[derive(Clone)]
pub(crate) struct ResidueRing<E>(Arc<Constants<E>>);

struct Constants<E> {
    path: Path,
    divisor: Divisor,
    half: Integer,
    /// The bits in the modulus.
    bits: usize,
    modulus: E,
    one: E,
    /// `1 / R`, which scales the product of two stored elements.
    scale: Integer,
    /// The modulus, if it is a word and `R` is 1.
    word: Option<WordField>,
    /// Weights that reduce the digits of a sum of products.
    powers: Lazy<Weights>,
    /// Weights that reduce the residues of a sum of products.
    cofactors: Lazy<Weights>,
}

impl<E: Representation> ResidueRing<E> {
    /// The modulus is at least 2.
    pub(crate) fn new(modulus: Integer) -> Self {
        Self::on_path(Path::current(), modulus)
    }

    pub(crate) fn on_path(path: Path, modulus: Integer) -> Self {
        let one = Integer::ONE.shifted_left(E::RADIX_BITS).modulo(&modulus);
        let scale = if one.is_one() { Integer::ONE } else { one.inverse_modulo(&modulus).expect("the modulus is odd") };
        Self(Arc::new(Constants {
            path,
            half: modulus.shifted_right(1),
            bits: modulus.bits(),
            modulus: E::from_integer(modulus.clone()),
            one: E::from_integer(one),
            word: u64::try_from(&modulus).ok().filter(|_| scale.is_one()).map(|m| WordField::on_path(path, m)),
            scale,
            divisor: Divisor::new(modulus),
            powers: Lazy::new(),
            cofactors: Lazy::new(),
        }))
    }

    pub(crate) fn modulus(&self) -> &Integer {
        self.0.divisor.value()
    }

    pub(crate) fn path(&self) -> Path {
        self.0.path
    }

    /// The representative in `0..m`.
    fn residue(&self, a: &E) -> Integer {
        self.scaled_down(Integer::from_limbs(false, a.sign_limbs().1))
    }

    /// `a / R mod m`.
    fn scaled_down(&self, a: Integer) -> Integer {
        self.0.divisor.reduce(if E::RADIX_BITS == 0 { a } else { a * &self.0.scale })
    }
}

impl IntegersMod {
    /// The representative of a residue in `(-m/2, m/2]`.
    pub(crate) fn symmetric(&self, a: &Integer) -> Integer {
        if *a > self.0.half { a - self.modulus() } else { a.clone() }
    }

    /// The image of an integer polynomial, without leading zeros.
    pub(crate) fn image(&self, integers: &[Integer]) -> Vec<Integer> {
        let mut image: Vec<Integer> = integers.iter().map(|c| self.element(c.clone())).collect();
        image.truncate(image.iter().rposition(|c| !c.is_zero()).map_or(0, |degree| degree + 1));
        image
    }
}

impl<E> PartialEq for ResidueRing<E> {
    fn eq(&self, other: &Self) -> bool {
        self.0.divisor.value() == other.0.divisor.value()
    }
}

impl<E> fmt::Debug for ResidueRing<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z/{}", self.0.divisor.value())
    }
}

impl<E> Sealed for ResidueRing<E> {}

impl<E: Representation> Ring for ResidueRing<E> {
    type Elem = E;

    fn element(&self, integer: impl Into<Integer>) -> E {
        let integer = integer.into();
        let stored = if E::RADIX_BITS == 0 { integer } else { integer.shifted_left(E::RADIX_BITS) };
        E::from_integer(self.0.divisor.reduce(stored))
    }

    #[inline]
    fn zero(&self) -> E {
        E::ZERO
    }

    #[inline]
    fn one(&self) -> E {
        self.0.one.clone()
    }

    #[inline(never)]
    fn add(&self, a: &E, b: &E) -> E {
        let mut sum = a.clone();
        sum.add_modulo(b, &self.0.modulus);
        sum
    }

    #[inline(never)]
    fn sub(&self, a: &E, b: &E) -> E {
        let mut difference = a.clone();
        difference.sub_modulo(b, &self.0.modulus);
        difference
    }

    #[inline(never)]
    fn mul(&self, a: &E, b: &E) -> E {
        E::sum_of_products(self, std::iter::once((a, b)))
    }

    fn inverse(&self, a: &E) -> Option<E> {
        self.residue(a).inverse_modulo(self.modulus()).map(|inverse| self.element(inverse))
    }

    fn characteristic(&self) -> Integer {
        self.modulus().clone()
    }

    fn missing_inverse(&self, a: &E) -> Error {
        self.residue(a).missing_inverse(self.modulus())
    }

    fn sum_cost(&self) -> usize {
        self.width().pow(2) * Digits::sum_cost(self.0.path) + 50
    }

    fn add_slice(&self, out: &mut [E], values: &[E]) {
        out.iter_mut().zip(values).for_each(|(a, b)| a.add_modulo(b, &self.0.modulus));
    }

    fn sub_slice(&self, out: &mut [E], values: &[E]) {
        out.iter_mut().zip(values).for_each(|(a, b)| a.sub_modulo(b, &self.0.modulus));
    }

    fn dot(&self, a: &[E], b: &[E]) -> E {
        E::sum_of_products(self, a.iter().zip(b))
    }

    fn combine<const N: usize>(&self, out: &mut [E], scale: &E, terms: [(&E, &[E]); N]) {
        self.combine_rows(out, scale, &terms);
    }

    fn add_convolution(&self, out: &mut [E], a: &[E], b: &[E], first: usize) {
        self.add_slice(out, &self.convolution(a, b, first..first + out.len()));
    }

    fn add_matrix_product(&self, out: &mut [E], a: &[E], b: &[E], columns: usize) {
        if !out.is_empty() && !b.is_empty() {
            self.add_product_of_matrices(out, a, b, columns);
        }
    }

    fn transforms(&self) -> Option<&dyn Transforms<E>> {
        self.has_digits().then_some(self)
    }

    fn convolution(&self, a: &[E], b: &[E], window: Range<usize>) -> Vec<E> {
        super::convolution::clipped(self, a, b, window, |short, long, window| self.product(short, long, window))
    }
}

impl<E: Representation> Field for ResidueRing<E> {}

impl<E: Representation> GaloisField for ResidueRing<E> {
    fn degree(&self) -> usize {
        1
    }

    fn order(&self) -> Integer {
        self.characteristic()
    }

    fn random(&self, rng: &mut Rng) -> E {
        // Two spare limbs leave a bias below 2^-128.
        let limbs: Vec<u64> = (0..self.modulus().limbs().len() + 2).map(|_| rng.next_u64()).collect();
        E::from_integer(self.0.divisor.reduce(Integer::from_limbs(false, &limbs)))
    }

    fn encode(&self, a: &E) -> FieldElement {
        FieldElement(self.residue(a))
    }

    fn decode(&self, a: &FieldElement) -> E {
        self.element(a.0.clone())
    }
}

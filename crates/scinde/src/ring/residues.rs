//! The ring Z/m, for a modulus of any size.

use std::ops::Range;
use std::sync::Arc;

use super::{Integers, Ring, Sealed};
use crate::Integer;

/// `Z / m`, with residues in `0..m`. Clones are cheap.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct IntegersMod(Arc<Constants>);

#[derive(Debug, PartialEq)]
struct Constants {
    modulus: Integer,
    half: Integer,
}

impl IntegersMod {
    /// The modulus is at least 2.
    pub(crate) fn new(modulus: Integer) -> Self {
        Self(Arc::new(Constants { half: modulus.shifted_right(1), modulus }))
    }

    pub(crate) fn modulus(&self) -> &Integer {
        &self.0.modulus
    }

    /// The representative of a residue in `(-m/2, m/2]`.
    pub(crate) fn symmetric(&self, a: &Integer) -> Integer {
        if *a > self.0.half { a - self.modulus() } else { a.clone() }
    }

    /// The image of an integer polynomial, without leading zeros.
    pub(crate) fn image(&self, integers: &[Integer]) -> Vec<Integer> {
        let mut image: Vec<Integer> = integers.iter().map(|c| c.modulo(self.modulus())).collect();
        image.truncate(image.iter().rposition(|c| !c.is_zero()).map_or(0, |degree| degree + 1));
        image
    }
}

impl Sealed for IntegersMod {}

impl Ring for IntegersMod {
    type Elem = Integer;

    fn element(&self, integer: impl Into<Integer>) -> Integer {
        integer.into().modulo(self.modulus())
    }

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    fn one(&self) -> Integer {
        Integer::ONE
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = a + b;
        if sum >= *self.modulus() { sum - self.modulus() } else { sum }
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        let difference = a - b;
        if difference.is_negative() { difference + self.modulus() } else { difference }
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        (a * b).modulo(self.modulus())
    }

    fn inverse(&self, a: &Integer) -> Option<Integer> {
        a.inverse_modulo(self.modulus())
    }

    fn characteristic(&self) -> Integer {
        self.modulus().clone()
    }

    fn convolution(&self, a: &[Integer], b: &[Integer], window: Range<usize>) -> Vec<Integer> {
        Integers.convolution(a, b, window).iter().map(|c| c.modulo(self.modulus())).collect()
    }
}

//! The ring Z.

use super::{Ring, Sealed};
use crate::Integer;

/// The ring of [`Integer`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Integers;

impl Sealed for Integers {}

impl Ring for Integers {
    type Elem = Integer;

    fn element(&self, integer: impl Into<Integer>) -> Integer {
        integer.into()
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
        a + b
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b
    }

    fn inverse(&self, a: &Integer) -> Option<Integer> {
        (a.bits() == 1).then(|| a.clone())
    }

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }
}

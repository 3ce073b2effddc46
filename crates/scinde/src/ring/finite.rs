//! One public type for every finite field, over the representations that do the work.

use std::ops::Range;
use std::sync::Arc;

use scinde_kernels::Modulus;

use super::{Field, Ring, Sealed, WordField};
use crate::context::Rng;
use crate::{Error, ErrorKind, Integer, Result};

/// A finite field in one of its native representations.
pub(crate) trait GaloisField: Field {
    /// The dimension over the prime field.
    fn degree(&self) -> usize;

    fn order(&self) -> Integer {
        self.characteristic().pow(self.degree())
    }

    /// A uniformly random element.
    fn random(&self, rng: &mut Rng) -> Self::Elem;

    fn encode(&self, a: &Self::Elem) -> FieldElement;

    /// The inverse of `encode`. An element of another field gives some element of this one.
    fn decode(&self, a: &FieldElement) -> Self::Elem;

    fn encode_all(&self, elements: &[Self::Elem]) -> Vec<FieldElement> {
        elements.iter().map(|a| self.encode(a)).collect()
    }

    fn decode_all(&self, elements: &[FieldElement]) -> Vec<Self::Elem> {
        elements.iter().map(|a| self.decode(a)).collect()
    }
}

/// A finite field. Clones are cheap.
///
/// ```
/// use scinde::{FiniteField, Integer, Ring};
///
/// let field = FiniteField::prime(17)?;
/// assert_eq!(field.coordinates(&field.element(-1)), [Integer::from(16)]);
/// assert!(FiniteField::prime(15).is_err());
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct FiniteField(pub(crate) Arc<Native>);

#[derive(Debug, PartialEq)]
pub(crate) enum Native {
    Word(WordField),
}

/// Evaluates `$body` with `$native` bound to a reference to the field's [`GaloisField`].
macro_rules! with_native_field {
    ($field:expr, |$native:ident| $body:expr) => {
        match &*$field.0 {
            $crate::ring::Native::Word($native) => $body,
        }
    };
}

pub(crate) use with_native_field;

/// An element of a [`FiniteField`], which makes it and computes with it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldElement(pub(crate) Integer);

impl FiniteField {
    /// The integers modulo a prime.
    ///
    /// # Errors
    /// If `p` is not prime, or is 2^64 or more.
    pub fn prime(p: impl Into<Integer>) -> Result<Self> {
        let p = p.into();
        match u64::try_from(&p) {
            Ok(word @ 2..) if Modulus::new(word).is_prime() => Ok(Self(Arc::new(Native::Word(WordField::new(word))))),
            Err(_) if !p.is_negative() => Err(Error::new(ErrorKind::Limit, "the limit on a prime modulus is 2^64")),
            _ => Err(Error::domain(format!("the modulus {p} is not prime"))),
        }
    }

    /// The number of elements.
    pub fn order(&self) -> Integer {
        with_native_field!(self, |field| field.order())
    }

    /// The element's coordinates over the prime field, each in `0..p`. In a prime field there is one, the residue.
    pub fn coordinates(&self, a: &FieldElement) -> Vec<Integer> {
        vec![self.adopt(a.clone()).0]
    }
}

impl Sealed for FiniteField {}

impl Ring for FiniteField {
    type Elem = FieldElement;

    fn element(&self, integer: impl Into<Integer>) -> FieldElement {
        let integer = integer.into();
        with_native_field!(self, |field| field.encode(&field.element(integer)))
    }

    fn zero(&self) -> FieldElement {
        FieldElement(Integer::ZERO)
    }

    fn one(&self) -> FieldElement {
        FieldElement(Integer::ONE)
    }

    fn add(&self, a: &FieldElement, b: &FieldElement) -> FieldElement {
        with_native_field!(self, |field| field.encode(&field.add(&field.decode(a), &field.decode(b))))
    }

    fn sub(&self, a: &FieldElement, b: &FieldElement) -> FieldElement {
        with_native_field!(self, |field| field.encode(&field.sub(&field.decode(a), &field.decode(b))))
    }

    fn mul(&self, a: &FieldElement, b: &FieldElement) -> FieldElement {
        with_native_field!(self, |field| field.encode(&field.mul(&field.decode(a), &field.decode(b))))
    }

    fn inverse(&self, a: &FieldElement) -> Option<FieldElement> {
        with_native_field!(self, |field| field.inverse(&field.decode(a)).map(|inverse| field.encode(&inverse)))
    }

    fn characteristic(&self) -> Integer {
        with_native_field!(self, |field| field.characteristic())
    }

    fn adopt(&self, a: FieldElement) -> FieldElement {
        with_native_field!(self, |field| field.encode(&field.decode(&a)))
    }

    fn convolution(&self, a: &[FieldElement], b: &[FieldElement], window: Range<usize>) -> Vec<FieldElement> {
        with_native_field!(self, |field| field.encode_all(&field.convolution(
            &field.decode_all(a),
            &field.decode_all(b),
            window
        )))
    }
}

impl Field for FiniteField {}

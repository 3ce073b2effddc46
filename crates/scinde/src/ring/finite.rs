//! One public type for every finite field, over the representations that do the work.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use super::extension::coordinate;
use super::{Definition, Extension, Field, IntegersMod, Limbs, Modular, MontgomeryRing, Ring, Sealed, WordField};
use super::{code, coordinate_width};
use crate::context::Rng;
use crate::integer::is_probable_prime;
use crate::{Context, Error, ErrorKind, Integer, Result};

/// A finite field in one of its native representations.
pub(crate) trait GaloisField: Field {
    /// The dimension over the prime field.
    fn degree(&self) -> usize;

    fn order(&self) -> Integer {
        self.characteristic().raised(self.degree())
    }

    /// A prime field has none.
    fn definition(&self) -> Option<&Definition> {
        None
    }

    /// The `p^count`-th powers, for a count below the degree.
    fn conjugates(&self, elements: &[Self::Elem], _count: usize) -> Vec<Self::Elem> {
        elements.to_vec()
    }

    /// All the elements, if they are at most so many. The bound is at most `effort::TABLE_ORDER`.
    fn elements(&self, _most: usize) -> Option<Vec<Self::Elem>> {
        None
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
#[derive(Clone, PartialEq)]
pub struct FiniteField(pub(crate) Arc<Native>);

impl Eq for FiniteField {}

impl Hash for FiniteField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.characteristic(), self.definition().map(|definition| &definition.modulus)).hash(state);
    }
}

/// Writes `GF(7)` or `GF(2^8)`.
impl fmt::Display for FiniteField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.degree() {
            1 => write!(f, "GF({})", self.characteristic()),
            degree => write!(f, "GF({}^{degree})", self.characteristic()),
        }
    }
}

impl fmt::Debug for FiniteField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.characteristic())?;
        self.definition().map_or(Ok(()), |_| write!(f, "[a]/({})", self.defining_polynomial().display().variable("a")))
    }
}

#[derive(Debug, PartialEq)]
pub(crate) enum Native {
    Short(Extension<u64>),
    Long(Extension<Limbs>),
    Word(WordField),
    FourLimbs(MontgomeryRing<4>),
    Big(IntegersMod),
    /// No field, but the carrier of an [`IntegersModulo`](super::IntegersModulo).
    Modular(Modular),
}

/// Evaluates `$body` with `$native` bound to a reference to the field's [`GaloisField`].
macro_rules! with_native_field {
    ($field:expr, |$native:ident| $body:expr) => {
        match &*$field.0 {
            $crate::ring::Native::Short($native) => $body,
            $crate::ring::Native::Long($native) => $body,
            $crate::ring::Native::Word($native)
            | $crate::ring::Native::Modular($crate::ring::Modular {
                form: $crate::ring::ModularForm::Word($native),
                ..
            }) => $body,
            $crate::ring::Native::FourLimbs($native)
            | $crate::ring::Native::Modular($crate::ring::Modular {
                form: $crate::ring::ModularForm::FourLimbs($native),
                ..
            }) => $body,
            $crate::ring::Native::Big($native)
            | $crate::ring::Native::Modular($crate::ring::Modular {
                form: $crate::ring::ModularForm::Big($native),
                ..
            }) => $body,
        }
    };
}

pub(crate) use with_native_field;

/// An element of a [`FiniteField`], which makes it, computes with it and [prints](FiniteField::display) it.
///
/// It does not know its field. Any other field reads it as some element of its own, without an error; an extension
/// reads those of its [prime field](FiniteField::prime_field) rightly.
///
/// ```
/// use scinde::{FiniteField, Ring};
///
/// let field = FiniteField::prime_power(2, 2)?;
/// let square = field.mul(&field.generator(), &field.generator());
/// assert_eq!(field.display(&square).to_string(), "a + 1");
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldElement(pub(crate) Integer);

impl FiniteField {
    /// The integers modulo a prime. Above 2^64 that means a probable prime: see [`FiniteField::is_proven`].
    ///
    /// # Errors
    /// If `p` is not prime, or has more than 32768 bits.
    pub fn prime(p: impl Into<Integer>) -> Result<Self> {
        Self::prime_with(p, &Context::new())
    }

    /// As [`FiniteField::prime`], under a context. The test of a modulus with thousands of digits takes seconds.
    pub fn prime_with(p: impl Into<Integer>, cx: &Context) -> Result<Self> {
        const MAX_BITS: usize = 1 << 15;
        let p = p.into();
        let bits = p.bits();
        if bits > MAX_BITS {
            let message = format!("the limit on a prime modulus is {MAX_BITS} bits, and this has {bits}");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        if !is_probable_prime(&p, cx)? {
            let name = if bits <= 512 { p.to_string() } else { format!("of {bits} bits") };
            return Err(Error::domain(format!("the modulus {name} is not prime")));
        }
        Ok(Self(Arc::new(match *p.limbs() {
            [word] => Native::Word(WordField::new(word)),
            _ if bits <= 256 => Native::FourLimbs(MontgomeryRing::new(p)),
            _ => Native::Big(IntegersMod::new(p)),
        })))
    }

    /// Whether the characteristic is proven prime, as it is below 2^64. A larger one has passed the Baillie-PSW test,
    /// which no known composite does.
    ///
    /// ```
    /// use scinde::FiniteField;
    ///
    /// assert!(FiniteField::prime(65537)?.is_proven());
    /// assert!(!FiniteField::prime(i128::MAX)?.is_proven());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn is_proven(&self) -> bool {
        self.characteristic().bits() <= 64
    }

    /// The number of elements.
    ///
    /// ```
    /// let field = scinde::FiniteField::prime_power(2, 4)?;
    /// assert_eq!((field.order(), field.degree()), (16.into(), 4));
    /// assert_eq!(field.prime_field().order(), 2.into());
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn order(&self) -> Integer {
        with_native_field!(self, |field| field.order())
    }

    /// The dimension over the prime field.
    pub fn degree(&self) -> usize {
        with_native_field!(self, |field| field.degree())
    }

    pub(crate) fn definition(&self) -> Option<&Definition> {
        with_native_field!(self, |field| field.definition())
    }

    /// The subfield `F_p`. Its elements are also elements of this field, as they are.
    pub fn prime_field(&self) -> Self {
        self.definition().map_or(self, |definition| &definition.prime_field).clone()
    }

    /// The root `a` of the defining polynomial. In a field from [`FiniteField::prime`] it is 0.
    pub fn generator(&self) -> FieldElement {
        self.from_coordinates([0, 1])
    }

    /// The element's coordinates in the basis `1, a, ..., a^(k - 1)`, each in `0..p`. In a prime field there is one,
    /// the residue.
    pub fn coordinates(&self, a: &FieldElement) -> Vec<Integer> {
        let (a, width) = (self.adopt(a.clone()).0, coordinate_width(&self.characteristic()));
        (0..self.degree()).map(|index| coordinate(a.limbs(), index, width)).collect()
    }

    /// `c_0 + c_1 a + c_2 a^2 + ...`, for any number of any integers.
    ///
    /// ```
    /// let field = scinde::FiniteField::prime_power(2, 4)?;
    /// let fourth_power = field.from_coordinates([0, 0, 0, 0, 1]);
    /// assert_eq!(field.coordinates(&fourth_power), [1, 1, 0, 0].map(scinde::Integer::from));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn from_coordinates(&self, coordinates: impl IntoIterator<Item = impl Into<Integer>>) -> FieldElement {
        let (base, k) = (self.prime_field(), self.degree());
        let mut residues: Vec<FieldElement> = coordinates.into_iter().map(|c| base.element(c)).collect();
        while let Some(lead) = (residues.len() > k).then(|| residues.pop()).flatten() {
            if let Some(definition) = self.definition() {
                let start = residues.len() - k;
                base.combine(&mut residues[start..], &base.one(), [(&base.neg(&lead), &definition.modulus)]);
            }
        }
        code(residues.into_iter().map(|c| c.0), coordinate_width(&self.characteristic()))
    }
}

impl Sealed for FiniteField {}

impl Ring for FiniteField {
    type Elem = FieldElement;

    fn element(&self, integer: impl Into<Integer>) -> FieldElement {
        // In every field, the code of an integer is its residue.
        FieldElement(match &*self.definition().map_or(self, |definition| &definition.prime_field).0 {
            Native::Word(field) => field.element(integer).into(),
            _ => integer.into().modulo(&self.characteristic()),
        })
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

    #[inline]
    fn has_zero_divisors(&self) -> bool {
        matches!(*self.0, Native::Modular(_))
    }

    fn missing_inverse(&self, a: &FieldElement) -> Error {
        a.0.missing_inverse(&self.characteristic())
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

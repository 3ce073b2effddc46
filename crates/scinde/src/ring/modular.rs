//! The integers modulo any number.
//!
//! They run on the representations of prime fields, inside a [`FiniteField`] that is marked as having zero divisors and
//! that no user of the library can obtain. So each algorithm is compiled once for both, and one that divides asks
//! [`Ring::has_zero_divisors`] first.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use scinde_kernels::Lazy;

use super::{
    FieldElement, FiniteField, IntegersMod, MontgomeryRing, Native, Notation, Ring, Sealed, WordField, Written,
};
use crate::{Error, Integer, Result, refuse_if};

/// The integers modulo any `n >= 2`, with residues in `0..n`. Clones are cheap.
///
/// It has [`Poly`](crate::Poly), [`MPoly`](crate::MPoly) and [`Matrix`](crate::Matrix), but no factoring. Where a
/// division fails, the error names the factor of `n` that it met. Only roots and periods need `n` to be factored.
///
/// ```
/// use scinde::{Context, IntegersModulo, Poly, Ring};
///
/// let (ring, cx) = (IntegersModulo::new(15)?, Context::new());
/// assert_eq!(ring.inverse(&7.into()), Some(13.into()));
/// let f = Poly::parse_with(ring.clone(), "x^2 - 1", &cx)?;
/// assert_eq!(f.gcd(&Poly::parse_with(ring.clone(), "x - 4", &cx)?, &cx)?.to_string(), "x + 11");
/// let error = f.gcd(&Poly::parse_with(ring, "x - 2", &cx)?, &cx).unwrap_err();
/// assert!(error.to_string().contains("the factor 3"));
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct IntegersModulo(pub(crate) FiniteField);

/// What a [`FiniteField`] holds when it carries such a ring.
#[derive(Debug)]
pub(crate) struct Modular {
    pub form: ModularForm,
    /// Their product is the modulus.
    pub factors: Vec<Integer>,
    /// The primes of the modulus with their exponents, once some work has needed them.
    pub powers: Lazy<Vec<(Integer, usize)>>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum ModularForm {
    Word(WordField),
    FourLimbs(MontgomeryRing<4>),
    Big(IntegersMod),
}

impl PartialEq for Modular {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
    }
}

impl IntegersModulo {
    /// The ring with this modulus, which may be prime.
    ///
    /// # Errors
    /// If the modulus is below 2.
    pub fn new(modulus: impl Into<Integer>) -> Result<Self> {
        Self::from_factors([modulus])
    }

    /// The ring whose modulus is the product of these numbers. They need be neither prime nor coprime, and each is
    /// factored on its own, so roots can be found modulo a product of huge primes.
    ///
    /// ```
    /// use scinde::IntegersModulo;
    ///
    /// assert_eq!(IntegersModulo::from_factors([61, 53])?, IntegersModulo::new(3233)?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a number is not positive, or the product is 1.
    pub fn from_factors(factors: impl IntoIterator<Item = impl Into<Integer>>) -> Result<Self> {
        Self::from_list(factors.into_iter().map(Into::into).collect())
    }

    fn from_list(factors: Vec<Integer>) -> Result<Self> {
        factors.iter().try_for_each(Integer::check_modulus)?;
        let modulus = factors.iter().fold(Integer::ONE, |product, factor| product * factor);
        refuse_if!(modulus.is_one(), "a modulus must be at least 2");
        let form = match *modulus.limbs() {
            [word] => ModularForm::Word(WordField::new(word)),
            _ if modulus.bits() <= 256 && modulus.bit(0) => ModularForm::FourLimbs(MontgomeryRing::new(modulus)),
            _ => ModularForm::Big(IntegersMod::new(modulus)),
        };
        Ok(Self(FiniteField(Arc::new(Native::Modular(Modular { form, factors, powers: Lazy::new() })))))
    }

    pub(crate) fn modular(&self) -> &Modular {
        let Native::Modular(modular) = &*self.0.0 else { unreachable!("it is made so") };
        modular
    }

    /// The numbers that the modulus was given as a product of.
    #[doc(hidden)]
    pub fn given_factors(&self) -> &[Integer] {
        &self.modular().factors
    }

    /// The same ring in the type of a field, so that a caller's generic code need not be compiled again. Only its
    /// arithmetic, its matrices and the division of its polynomials in one variable may be used.
    #[doc(hidden)]
    pub fn carrier(&self) -> &FiniteField {
        &self.0
    }

    /// The inverse of [`IntegersModulo::carrier`].
    #[doc(hidden)]
    pub fn carried_by(field: &FiniteField) -> Option<Self> {
        field.has_zero_divisors().then(|| Self(field.clone()))
    }
}

/// Residues as the carrier has them.
pub(crate) fn carried(residues: &[Integer]) -> Vec<FieldElement> {
    residues.iter().cloned().map(FieldElement).collect()
}

/// The inverse of [`carried`].
pub(crate) fn uncarried(elements: impl IntoIterator<Item = FieldElement>) -> Vec<Integer> {
    elements.into_iter().map(|a| a.0).collect()
}

/// Writes `Z/6`.
impl fmt::Display for IntegersModulo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z/{}", self.characteristic())
    }
}

impl fmt::Debug for IntegersModulo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Sealed for IntegersModulo {}

impl Ring for IntegersModulo {
    type Elem = Integer;

    fn element(&self, integer: impl Into<Integer>) -> Integer {
        self.0.element(integer).0
    }

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    fn one(&self) -> Integer {
        Integer::ONE
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        self.element(a + b)
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        self.element(a - b)
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        self.element(a * b)
    }

    fn inverse(&self, a: &Integer) -> Option<Integer> {
        self.0.inverse(&FieldElement(a.clone())).map(|inverse| inverse.0)
    }

    fn characteristic(&self) -> Integer {
        self.0.characteristic()
    }

    fn has_zero_divisors(&self) -> bool {
        true
    }

    fn missing_inverse(&self, a: &Integer) -> Error {
        a.missing_inverse(&self.characteristic())
    }

    fn adopt(&self, a: Integer) -> Integer {
        self.element(a)
    }

    fn convolution(&self, a: &[Integer], b: &[Integer], window: Range<usize>) -> Vec<Integer> {
        uncarried(self.0.convolution(&carried(a), &carried(b), window))
    }
}

impl Notation for IntegersModulo {
    fn written<'a>(&self, a: &'a Integer) -> Written<'a> {
        Written::Integer(a)
    }

    fn height(&self, _: &[Integer]) -> f64 {
        0.0
    }

    fn fixed_bits(&self) -> usize {
        self.0.fixed_bits()
    }
}

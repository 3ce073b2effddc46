//! Integers and fractions of any size. Only this folder knows that `dashu` stores them.

mod congruences;
mod decimal;
mod digits;
mod half_gcd;
mod huge;
pub(crate) mod montgomery;
mod operators;
mod powers;
mod primality;
mod rational;
mod sums;
#[cfg(test)]
mod tests;
mod word_primes;

use std::fmt;
use std::str::FromStr;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use scinde_kernels::Modulus;

pub(crate) use decimal::{digit_count, read_word, write_word};
pub(crate) use half_gcd::{euclidean_steps, reconstructed_denominator};
pub(crate) use huge::Divisor;
pub(crate) use powers::power;
pub(crate) use primality::{is_probable_prime, is_strong_probable_prime, jacobi, passes_lucas};
pub use rational::Rational;
pub(crate) use sums::{Shared, Sums, Term};
pub(crate) use word_primes::{word_prime_divisors, word_primes_from, word_primes_one_modulo};

use crate::{Context, Error, ErrorKind, Result, cutoff, refuse_if};

/// An integer of any size. Values of up to 128 bits take no allocation.
///
/// ```
/// use scinde::Integer;
///
/// let n: Integer = "18446744073709551616".parse()?;
/// assert_eq!((&n * &n - Integer::from(1)).to_string(), u128::MAX.to_string());
/// # Ok::<(), scinde::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(IBig);

impl Integer {
    /// The number 0.
    pub const ZERO: Self = Self(IBig::ZERO);
    /// The number 1.
    pub const ONE: Self = Self(IBig::ONE);

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.0.is_one()
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }

    /// The absolute value.
    ///
    /// ```
    /// use scinde::Integer;
    ///
    /// let n = Integer::from(-1);
    /// assert!(n.is_negative() && n.abs().is_one() && (n.abs() + n).is_zero());
    /// ```
    #[must_use]
    pub fn abs(&self) -> Self {
        Self(self.magnitude().into())
    }

    /// The number of bits in the absolute value; 0 has none.
    ///
    /// ```
    /// use scinde::Integer;
    ///
    /// assert_eq!(Integer::from(-255).bits(), 8);
    /// ```
    #[inline]
    pub fn bits(&self) -> usize {
        let limbs = self.limbs();
        limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
    }

    /// The greatest common divisor, which is never negative.
    ///
    /// ```
    /// use scinde::Integer;
    ///
    /// assert_eq!(Integer::from(1071).gcd(&462.into()), 21.into());
    /// ```
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() && other.is_zero() {
            Self::ZERO
        } else if self.is_one() || other.is_one() {
            Self::ONE
        } else {
            half_gcd::gcd(self, other)
        }
    }

    /// The least common multiple, which is never negative.
    ///
    /// ```
    /// use scinde::Integer;
    ///
    /// assert_eq!(Integer::from(21).lcm(&6.into()), 42.into());
    /// ```
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { (self * other.exact_quotient(&self.gcd(other))).abs() }
    }

    /// The quotient and the remainder in `0..|divisor|`.
    ///
    /// ```
    /// use scinde::Integer;
    ///
    /// assert_eq!(Integer::from(-7).div_rem(&2.into())?, ((-4).into(), 1.into()));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the divisor is 0.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        if divisor.is_zero() { Err(Error::division_by_zero()) } else { Ok(self.euclidean_division(divisor)) }
    }

    /// The power. `0^0` is 1.
    ///
    /// ```
    /// use scinde::{Context, Integer};
    ///
    /// assert_eq!(Integer::from(2).pow(&100.into(), &Context::new())?.to_string(), "1267650600228229401496703205376");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the exponent is negative.
    pub fn pow(&self, exponent: &Self, cx: &Context) -> Result<Self> {
        refuse_if!(exponent.is_negative(), "a negative exponent does not give an integer");
        if self.bits() > 1 {
            cx.limits().check_coefficient_bits((self.log2() * exponent.to_f64()) as u128)?;
        }
        (0..exponent.bits()).rev().try_fold(Self::ONE, |power, bit| {
            cx.check()?;
            let square = &power * &power;
            Ok(if exponent.bit(bit) { square * self } else { square })
        })
    }

    fn magnitude(&self) -> UBig {
        (&self.0).unsigned_abs()
    }
}

/// Arithmetic whose caller has checked the sizes and that no divisor is 0.
impl Integer {
    pub(crate) fn raised(&self, exponent: usize) -> Self {
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { square * self } else { square }
        })
    }

    pub(crate) fn euclidean_division(&self, divisor: &Self) -> (Self, Self) {
        if huge::both_reach(self, divisor, cutoff::newton_limbs()) {
            let precision = divisor.bits().min(self.bits() - divisor.bits()) / 2 + 64;
            let (quotient, remainder) = Divisor::with_precision(precision, divisor.abs()).div_rem(self.clone());
            return (if divisor.is_negative() { -quotient } else { quotient }, remainder);
        }
        huge::plain_division(self, divisor)
    }

    /// The quotient by a known divisor.
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Self {
        if divisor.is_one() {
            return self.clone();
        }
        // With two limbs more than the quotient, the leading limbs of the divisor give it to far within a half.
        let (len, divisor_len) = (self.limbs().len(), divisor.limbs().len());
        let dropped = (2 * divisor_len).saturating_sub(len + 3);
        if dropped < 8 || len < divisor_len {
            return self.euclidean_division(divisor).0;
        }
        let [top, leading] = [self, divisor].map(|n| Self::from_limbs(false, &n.limbs()[dropped..]));
        let quotient = (top + leading.shifted_right(1)).euclidean_division(&leading).0;
        if self.is_negative() == divisor.is_negative() { quotient } else { -quotient }
    }

    /// The remainder in `0..|modulus|`.
    pub(crate) fn modulo(&self, modulus: &Self) -> Self {
        if huge::both_reach(self, modulus, cutoff::newton_limbs()) {
            return self.euclidean_division(modulus).1;
        }
        huge::plain_remainder(self, modulus)
    }

    /// The remainder of least magnitude, for a positive modulus.
    pub(crate) fn symmetric_modulo(&self, modulus: &Self) -> Self {
        let residue = self.modulo(modulus);
        if residue.shifted_left(1) > *modulus { residue - modulus } else { residue }
    }

    /// The remainder in `0..m` for a word `m`.
    #[inline]
    pub(crate) fn residue(&self, modulus: &Modulus) -> u64 {
        let residue = modulus.reduce_limbs(self.limbs());
        if self.is_negative() { modulus.neg(residue) } else { residue }
    }

    /// The inverse in `0..modulus`, if there is one, for a modulus of at least 2.
    pub(crate) fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let (gcd, inverse) = half_gcd::with_cofactor(self, modulus);
        gcd.is_one().then(|| inverse.modulo(modulus))
    }

    /// The floor of the square root of the absolute value.
    pub(crate) fn square_root(&self) -> Self {
        self.abs().square_root_and_rest().0
    }

    pub(crate) fn shifted_left(&self, bits: usize) -> Self {
        Self(&self.0 << bits)
    }

    /// The floor of `self / 2^bits`.
    pub(crate) fn shifted_right(&self, bits: usize) -> Self {
        Self(&self.0 >> bits)
    }

    /// One bit of a non-negative integer.
    pub(crate) fn bit(&self, index: usize) -> bool {
        self.0.bit(index)
    }

    /// `count < 64` bits of the absolute value, from bit `start` up.
    #[inline]
    pub(crate) fn bit_field(&self, start: usize, count: usize) -> u64 {
        let limb = |index: usize| u128::from(self.limbs().get(index).copied().unwrap_or(0));
        ((limb(start / 64 + 1) << 64 | limb(start / 64)) >> (start % 64)) as u64 & ((1 << count) - 1)
    }

    /// The limbs of the absolute value, least significant first, with no leading zero.
    #[doc(hidden)]
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        self.0.as_sign_words().1
    }

    /// The inverse of [`Integer::limbs`], which allows leading zeros.
    #[doc(hidden)]
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let sign = if negative { Sign::Negative } else { Sign::Positive };
        Self(match limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)] {
            [] => IBig::ZERO,
            [only] => IBig::from_parts_const(sign, only.into()),
            [low, high] => IBig::from_parts_const(sign, u128::from(high) << 64 | u128::from(low)),
            ref limbs => IBig::from_parts(sign, UBig::from_words(limbs)),
        })
    }

    /// The nearest double, infinite if there is none.
    pub(crate) fn to_f64(&self) -> f64 {
        match *self.limbs() {
            [] => 0.0,
            [word] => (word as f64).copysign(if self.is_negative() { -1.0 } else { 1.0 }),
            _ => self.0.to_f64().value(),
        }
    }

    /// About `log2 |self|`, at any size; minus infinity for 0.
    pub(crate) fn log2(&self) -> f64 {
        match *self.limbs() {
            [] => f64::NEG_INFINITY,
            [only] => (only as f64).log2(),
            [ref rest @ .., low, high] => {
                ((u128::from(high) << 64 | u128::from(low)) as f64).log2() + 64.0 * rest.len() as f64
            }
        }
    }
}

/// About the number of subsets of `k` among `n`, for estimates of work.
pub(crate) fn binomial(n: usize, k: usize) -> f64 {
    (0..k).map(|i| n.saturating_sub(i) as f64 / (k - i) as f64).product()
}

macro_rules! convert_primitives {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Integer {
            #[inline]
            fn from(value: $primitive) -> Self {
                Self(value.into())
            }
        }

        impl TryFrom<&Integer> for $primitive {
            type Error = Error;

            #[inline]
            fn try_from(value: &Integer) -> Result<Self> {
                (&value.0).try_into().map_err(|_| Error::domain(concat!("the integer does not fit in ", stringify!($primitive))))
            }
        }
    )*};
}

convert_primitives!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// Reads decimal digits after an optional sign.
impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let invalid = || Error::new(ErrorKind::Syntax, "expected a decimal integer").at(0..text.len());
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        if digits.is_empty() || digit_count(digits.as_bytes()) < digits.len() {
            return Err(invalid());
        }
        let magnitude = Self::from_decimal(digits.as_bytes(), digits.len());
        Ok(if text.starts_with('-') { -magnitude } else { magnitude })
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut digits = Vec::with_capacity(40);
        self.write_digits(&mut digits);
        f.pad_integral(!self.is_negative(), "", str::from_utf8(&digits).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

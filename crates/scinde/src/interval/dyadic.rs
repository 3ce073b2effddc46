//! Exact binary fractions.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use scinde_kernels::floats::Binary;

use crate::{Integer, Rational};

/// The number `mantissa 2^exponent`. Sums and products are exact, and comparisons go by value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dyadic {
    mantissa: Integer,
    exponent: i64,
}

/// Towards minus infinity, to the nearest, or towards infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Down,
    Nearest,
    Up,
}

impl Rounding {
    /// `a / b` for `b > 0`.
    pub(crate) fn divide(self, a: &Integer, b: &Integer) -> Integer {
        let (quotient, remainder) = a.euclidean_division(b);
        let up = match self {
            Self::Down => false,
            Self::Nearest => remainder.shifted_left(1) >= *b,
            Self::Up => !remainder.is_zero(),
        };
        if up { quotient + Integer::ONE } else { quotient }
    }
}

/// `2^exponent` as a double: 0 below the normal range, and infinite above it.
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52)
}

impl Dyadic {
    pub(crate) const ZERO: Self = Self { mantissa: Integer::ZERO, exponent: 0 };
    pub(crate) const ONE: Self = Self::power(0);

    pub(crate) fn new(mantissa: impl Into<Integer>, exponent: i64) -> Self {
        Self { mantissa: mantissa.into(), exponent }
    }

    /// `2^exponent`.
    pub(crate) const fn power(exponent: i64) -> Self {
        Self { mantissa: Integer::ONE, exponent }
    }

    /// The exact value of a finite double.
    pub(crate) fn from_f64(value: f64) -> Self {
        let (biased, fraction) = ((value.to_bits() >> 52 & 0x7ff) as i64, (value.to_bits() & ((1 << 52) - 1)) as i64);
        let magnitude = fraction | i64::from(biased > 0) << 52;
        let zeros = magnitude.trailing_zeros() % 64;
        Self::new(if value < 0.0 { -magnitude } else { magnitude } >> zeros, biased.max(1) - 1075 + i64::from(zeros))
    }

    /// A fraction rounded to at least `precision` bits.
    pub(crate) fn from_rational(value: &Rational, precision: usize, rounding: Rounding) -> Self {
        let divisor = Self::new(value.denominator().clone(), 0);
        Self::new(value.numerator().clone(), 0).quotient(&divisor, precision, rounding)
    }

    pub(crate) fn from_binary(value: Binary) -> Self {
        Self::new(Integer::from_limbs(value.negative, value.limbs), value.exponent)
    }

    pub(crate) fn as_binary(&self) -> Binary<'_> {
        Binary { negative: self.is_negative(), limbs: self.mantissa.limbs(), exponent: self.exponent }
    }

    /// A numerator and a positive denominator, which may share factors.
    pub(crate) fn as_fraction(&self) -> (Integer, Integer) {
        let unit = self.exponent.min(0);
        (self.multiple(unit, Rounding::Down), Integer::ONE.shifted_left(-unit as usize))
    }

    pub(crate) fn to_rational(&self) -> Rational {
        let (numerator, denominator) = self.clone().normalised().as_fraction();
        Rational::reduced(numerator, &denominator)
    }

    /// `self 2^-unit` as a double, with a relative error below `2^-52` unless it is beyond `2^±1000`.
    pub(crate) fn to_f64(&self, unit: i64) -> f64 {
        let leading = match *self.mantissa.limbs() {
            [] => return 0.0,
            [only] => only << only.leading_zeros(),
            [.., low, high] => ((u128::from(high) << 64 | u128::from(low)) << high.leading_zeros() >> 64) as u64,
        };
        let magnitude = leading as f64 * power_of_two(-63) * power_of_two(self.top() - 1 - unit);
        if self.is_negative() { -magnitude } else { magnitude }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.mantissa.is_negative()
    }

    pub(crate) fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    pub(crate) fn abs(&self) -> Self {
        Self::new(self.mantissa.abs(), self.exponent)
    }

    /// The least `t` with `|self| < 2^t`; for 0, far below that of any other number.
    pub(crate) fn top(&self) -> i64 {
        if self.is_zero() { i64::MIN / 8 } else { self.exponent + self.mantissa.bits() as i64 }
    }

    /// About `log2 |self|`; minus infinity for 0.
    pub(crate) fn log2(&self) -> f64 {
        self.to_f64(self.top()).abs().log2() + self.top() as f64
    }

    /// `self 2^exponent`.
    pub(crate) fn scaled(mut self, exponent: i64) -> Self {
        self.exponent += exponent;
        self
    }

    /// The same number without trailing zeros in the last limb of its mantissa.
    pub(crate) fn normalised(self) -> Self {
        let unit = self.exponent + self.mantissa.limbs().first().map_or(0, |limb| i64::from(limb.trailing_zeros()));
        self.rounded_at(unit, Rounding::Down)
    }

    /// `self 2^-unit`, rounded to an integer.
    pub(crate) fn multiple(&self, unit: i64, rounding: Rounding) -> Integer {
        let Ok(dropped @ 1..) = usize::try_from(unit - self.exponent) else {
            return self.mantissa.shifted_left((self.exponent - unit) as usize);
        };
        match rounding {
            Rounding::Down => self.mantissa.shifted_right(dropped),
            Rounding::Nearest => (self.mantissa.shifted_right(dropped - 1) + Integer::ONE).shifted_right(1),
            Rounding::Up => -(-&self.mantissa).shifted_right(dropped),
        }
    }

    /// Rounds to a multiple of `2^unit`.
    pub(crate) fn rounded_at(self, unit: i64, rounding: Rounding) -> Self {
        if self.exponent >= unit { self } else { Self::new(self.multiple(unit, rounding), unit) }
    }

    /// Rounds to `precision` bits.
    pub(crate) fn rounded(self, precision: usize, rounding: Rounding) -> Self {
        let unit = self.top() - precision as i64;
        self.rounded_at(unit, rounding)
    }

    /// `self / divisor` to at least `precision` bits, for a divisor other than 0.
    pub(crate) fn quotient(&self, divisor: &Self, precision: usize, rounding: Rounding) -> Self {
        let shift = (precision + divisor.mantissa.bits()).saturating_sub(self.mantissa.bits());
        let dividend = self.mantissa.shifted_left(shift);
        let dividend = if divisor.is_negative() { -dividend } else { dividend };
        Self::new(rounding.divide(&dividend, &divisor.mantissa.abs()), self.exponent - divisor.exponent - shift as i64)
    }

    /// The square root of `|self|` to at least `precision` bits, rounded up or else down.
    pub(crate) fn square_root(&self, precision: usize, rounding: Rounding) -> Self {
        if self.is_zero() {
            return Self::ZERO;
        }
        let unit = self.top().div_euclid(2) - precision as i64;
        let square = self.abs().multiple(2 * unit, rounding);
        let root = square.square_root();
        Self::new(if rounding == Rounding::Up && &root * &root != square { root + Integer::ONE } else { root }, unit)
    }

    fn combine(&self, other: &Self, operation: fn(&Integer, &Integer) -> Integer) -> Self {
        let gap = self.exponent.abs_diff(other.exponent) as usize;
        if gap == 0 || self.is_zero() || other.is_zero() {
            let exponent = if self.is_zero() { other.exponent } else { self.exponent };
            Self::new(operation(&self.mantissa, &other.mantissa), exponent)
        } else if self.exponent > other.exponent {
            Self::new(operation(&self.mantissa.shifted_left(gap), &other.mantissa), other.exponent)
        } else {
            Self::new(operation(&self.mantissa, &other.mantissa.shifted_left(gap)), self.exponent)
        }
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: Self) -> Dyadic {
        self.combine(other, |a, b| a + b)
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: Self) -> Dyadic {
        self.combine(other, |a, b| a - b)
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;
    fn mul(self, other: Self) -> Dyadic {
        let mantissa = &self.mantissa * &other.mantissa;
        if mantissa.is_zero() { Dyadic::ZERO } else { Dyadic::new(mantissa, self.exponent + other.exponent) }
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;
    fn neg(self) -> Dyadic {
        Dyadic::new(-&self.mantissa, self.exponent)
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.exponent == other.exponent {
            return self.mantissa.cmp(&other.mantissa);
        }
        let rough = |x: &Self| {
            let size = (x.top(), x.to_f64(x.top()).abs().to_bits() as i64);
            if x.is_negative() { (false, (-size.0, -size.1)) } else { (true, size) }
        };
        // Rounding to a double keeps the order, so only ties need the difference.
        rough(self).cmp(&rough(other)).then_with(|| (self - other).mantissa.cmp(&Integer::ZERO))
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}

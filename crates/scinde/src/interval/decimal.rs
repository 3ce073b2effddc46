//! Decimal numbers, for printing.

use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;

use super::{Dyadic, Rounding};
use crate::{Integer, Rational};

/// The number `digits 10^place`. It prints every digit, trailing zeros too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    digits: Integer,
    place: i64,
}

/// The bits that this many decimal digits take.
pub(crate) fn decimal_bits(digits: usize) -> usize {
    (digits as f64 * LOG2_10).ceil() as usize
}

/// The place of the first decimal digit of a number other than 0. It is one less for a number within about a
/// millionth above a power of ten, so that `10^place` never exceeds the magnitude.
pub(crate) fn leading_place(value: &Dyadic) -> i64 {
    (value.log2() * LOG10_2 - 2e-7).floor() as i64
}

fn power_of_ten(exponent: i64) -> Integer {
    match exponent {
        ..=38 => 10u128.pow(exponent.max(0) as u32).into(),
        _ => Integer::from(5).raised(exponent as usize).shifted_left(exponent as usize),
    }
}

impl Decimal {
    /// Rounds a fraction with a positive denominator to a multiple of `10^place`.
    pub(crate) fn new((numerator, denominator): (Integer, Integer), place: i64, rounding: Rounding) -> Self {
        let digits = rounding.divide(&(numerator * power_of_ten(-place)), &(denominator * power_of_ten(place)));
        Self { digits, place }
    }

    pub(crate) fn from_dyadic(value: &Dyadic, place: i64, rounding: Rounding) -> Self {
        if place > 0 {
            return Self::new(value.as_fraction(), place, rounding);
        }
        Self { digits: (value * &Dyadic::new(power_of_ten(-place), 0)).multiple(0, rounding), place }
    }

    pub(crate) fn from_rational(value: &Rational, place: i64, rounding: Rounding) -> Self {
        Self::new((value.numerator().clone(), value.denominator().clone()), place, rounding)
    }

    pub(crate) fn to_rational(&self) -> Rational {
        Rational::reduced(&self.digits * power_of_ten(self.place), &power_of_ten(-self.place))
    }

    /// The text without trailing zeros after the point.
    pub(crate) fn shortest(&self) -> String {
        self.text(true)
    }

    /// Plain notation, unless that would need many leading zeros, or make a rounded number look like an integer.
    fn text(&self, trim: bool) -> String {
        if self.digits.is_zero() {
            return "0".to_owned();
        }
        let digits = self.digits.abs().to_string();
        let whole = digits.len() as i64 + self.place;
        let (before, after, suffix) = if self.place >= i64::from(trim) || whole < -4 {
            (&digits[..1], digits[1..].to_owned(), format!("e{}", whole - 1))
        } else if whole > 0 {
            (&digits[..whole as usize], digits[whole as usize..].to_owned(), String::new())
        } else {
            ("0", "0".repeat(-whole as usize) + &digits, String::new())
        };
        let after = if trim { after.trim_end_matches('0') } else { &after };
        let (sign, point) = (if self.digits.is_negative() { "-" } else { "" }, if after.is_empty() { "" } else { "." });
        format!("{sign}{before}{point}{after}{suffix}")
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text(false))
    }
}

//! Exact numbers from text, within the limit on their size.

use super::foreign::is_digits;
use super::foreign::numbers::{based_value, standard};
use super::lexer::is_minus;
use super::syntax;
use crate::mpoly::balanced;
use crate::ring::Notation;
use crate::{Context, Error, Integer, Rational, Rationals, Result};

/// Reads digits with an optional point and an optional exponent, such as `12`, `.5` or `1.5e-3`; or `0x1f`.
pub(super) fn decimal(text: &str, cx: &Context) -> Result<Rational> {
    if is_digits(text) {
        check_digits(text.len(), cx)?;
        return Ok(Integer::from_decimal(text.as_bytes(), text.len()).into());
    }
    if let Some(value) = based_value(text, cx)? {
        return Ok(value.into());
    }
    let text = standard(text);
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if !mantissa.starts_with(|c: char| c.is_ascii_digit() || c == '.') || fraction.starts_with(['+', '-']) {
        return Err(syntax("expected a number"));
    }
    check_digits(mantissa.len(), cx)?;
    let integer = |digits: &str| digits.parse::<Integer>().map_err(|_| syntax("expected a number"));
    let digits =
        Rational::from(if fraction.is_empty() { integer(whole)? } else { integer(&[whole, fraction].concat())? });
    let shift = integer(&exponent.replace(is_minus, "-"))? - Integer::from(fraction.len());
    if shift.is_zero() || digits.is_zero() {
        return Ok(digits);
    }
    let scale = power(&10.into(), &shift.abs(), cx)?;
    times(&digits, &if shift.is_negative() { scale.inverse()? } else { scale }, cx)
}

fn check_digits(count: usize, cx: &Context) -> Result<()> {
    cx.limits().check_coefficient_bits((((count - 1) as f64 * std::f64::consts::LOG2_10) as u64).into())
}

pub(super) fn times(a: &Rational, b: &Rational, cx: &Context) -> Result<Rational> {
    cx.limits().check_coefficient_bits((Rationals.bits(a) + Rationals.bits(b)).saturating_sub(1) as u128)?;
    Ok(a * b)
}

/// The power, for an exponent that is not negative.
pub(super) fn power(base: &Rational, exponent: &Integer, cx: &Context) -> Result<Rational> {
    let height = base.numerator().log2().max(0.0) + base.denominator().log2();
    let exponent = if height > 0.0 {
        cx.limits().check_coefficient_bits((height * exponent.to_f64()) as u128)?;
        usize::try_from(exponent)?
    } else if exponent.is_zero() {
        0
    } else {
        // The powers of 0, 1 and -1 depend only on the parity.
        2 - usize::from(exponent.bit(0))
    };
    raised_in_stages(base, height, exponent, cx)
}

/// A power of a number of this many bits. The context can stop it between its long squarings.
fn raised_in_stages(base: &Rational, height: f64, exponent: usize, cx: &Context) -> Result<Rational> {
    if exponent <= 2 || height * exponent as f64 <= crate::effort::UNWATCHED_POWER_BITS {
        return Ok(base.raised(exponent));
    }
    let half = raised_in_stages(base, height, exponent / 2, cx)?;
    cx.check()?;
    let square = half.raised(2);
    Ok(if exponent % 2 == 1 { &square * base } else { square })
}

pub(super) fn factorial(n: &Rational, cx: &Context) -> Result<Rational> {
    /// The factors that are multiplied one by one.
    const RUN: u64 = 64;
    if !n.is_integer() || n.numerator().is_negative() {
        return Err(Error::domain(NO_FACTORIAL));
    }
    let n = n.numerator();
    // By Stirling's formula, n! is above (n/e)^n.
    cx.limits().check_coefficient_bits((n.to_f64() * (n.log2() - std::f64::consts::LOG2_E).max(0.0)) as u128)?;
    let n = u64::try_from(n)?;
    let run = |start: u64| {
        let factors = start..=n.min(start.saturating_add(RUN - 1));
        cx.check().map(|()| factors.fold(Integer::ONE, |product, k| product * Integer::from(k)))
    };
    let runs = (1..=n).step_by(RUN as usize).map(run).collect::<Result<Vec<_>>>()?;
    Ok(balanced(runs, |a, b| cx.check().map(|()| a * b))?.unwrap_or(Integer::ONE).into())
}

pub(super) const NO_FACTORIAL: &str = "a factorial needs an integer that is not negative";

//! Interval arithmetic at any precision. Every result holds the true one; a `precision` is in bits.

mod complex;
mod decimal;
mod dyadic;
mod elementary;
mod endpoint;
mod polar;
#[cfg(test)]
mod tests;

pub(crate) use complex::{Point, Rectangle};
pub(crate) use decimal::{Decimal, decimal_bits, leading_place};
pub(crate) use dyadic::{Dyadic, Rounding, power_of_two};
pub use endpoint::Endpoint;

use crate::Rational;

/// The real numbers from `low` to `high`, both included.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Interval {
    pub(crate) low: Dyadic,
    pub(crate) high: Dyadic,
}

impl From<Dyadic> for Interval {
    fn from(value: Dyadic) -> Self {
        Self { low: value.clone(), high: value }
    }
}

impl Interval {
    pub(crate) fn around(centre: &Dyadic, radius: &Dyadic) -> Self {
        Self { low: centre - radius, high: centre + radius }
    }

    pub(crate) fn from_rational(value: &Rational, precision: usize) -> Self {
        let [low, high] = [Rounding::Down, Rounding::Up].map(|way| Dyadic::from_rational(value, precision, way));
        Self { low, high }
    }

    fn outward(low: Dyadic, high: Dyadic, precision: usize) -> Self {
        Self { low: low.rounded(precision, Rounding::Down), high: high.rounded(precision, Rounding::Up) }
    }

    pub(crate) fn width(&self) -> Dyadic {
        &self.high - &self.low
    }

    pub(crate) fn midpoint(&self) -> Dyadic {
        (&self.low + &self.high).scaled(-1)
    }

    pub(crate) fn contains_zero(&self) -> bool {
        !self.low.is_positive() && !self.high.is_negative()
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// The common part, whose ends are reversed if there is none.
    pub(crate) fn intersection(&self, other: &Self) -> Self {
        Self { low: (&self.low).max(&other.low).clone(), high: (&self.high).min(&other.high).clone() }
    }

    pub(crate) fn widened(&self, margin: &Dyadic) -> Self {
        Self { low: &self.low - margin, high: &self.high + margin }
    }

    pub(crate) fn neg(&self) -> Self {
        Self { low: -&self.high, high: -&self.low }
    }

    pub(crate) fn abs(&self) -> Self {
        if self.high.is_negative() {
            self.neg()
        } else if self.low.is_negative() {
            Self { low: Dyadic::ZERO, high: (-&self.low).max(self.high.clone()) }
        } else {
            self.clone()
        }
    }

    pub(crate) fn add(&self, other: &Self, precision: usize) -> Self {
        Self::outward(&self.low + &other.low, &self.high + &other.high, precision)
    }

    pub(crate) fn sub(&self, other: &Self, precision: usize) -> Self {
        Self::outward(&self.low - &other.high, &self.high - &other.low, precision)
    }

    pub(crate) fn mul(&self, other: &Self, precision: usize) -> Self {
        if self.high.is_negative() {
            return self.neg().mul(other, precision).neg();
        }
        let (low, high) = match (self.low.is_negative(), other.contains_zero()) {
            (true, false) => return other.mul(self, precision),
            (true, true) => (
                (&self.low * &other.high).min(&self.high * &other.low),
                (&self.low * &other.low).max(&self.high * &other.high),
            ),
            (false, _) => (
                if other.low.is_negative() { &self.high } else { &self.low } * &other.low,
                if other.high.is_negative() { &self.low } else { &self.high } * &other.high,
            ),
        };
        Self::outward(low, high, precision)
    }

    pub(crate) fn pow(&self, exponent: usize, precision: usize) -> Self {
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(Dyadic::ONE.into(), |power: Self, bit| {
            let square = power.abs().mul(&power.abs(), precision);
            if exponent >> bit & 1 == 1 { square.mul(self, precision) } else { square }
        })
    }

    /// `1 / self`, unless this holds 0.
    pub(crate) fn inverse(&self, precision: usize) -> Option<Self> {
        (!self.contains_zero()).then(|| Self {
            low: Dyadic::ONE.quotient(&self.high, precision, Rounding::Down),
            high: Dyadic::ONE.quotient(&self.low, precision, Rounding::Up),
        })
    }

    /// The square root of the absolute value.
    pub(crate) fn square_root(&self, precision: usize) -> Self {
        let Self { low, high } = self.abs();
        Self { low: low.square_root(precision, Rounding::Down), high: high.square_root(precision, Rounding::Up) }
    }

    /// The ends, rounded outward to multiples of `10^place`.
    pub(crate) fn decimal_ends(&self, place: i64) -> [Decimal; 2] {
        let rounded = |end: &Dyadic, way| Decimal::from_dyadic(end, place, way);
        [rounded(&self.low, Rounding::Down), rounded(&self.high, Rounding::Up)]
    }

    /// Any number of the interval, correctly rounded to a multiple of `10^place`, or of a tenth of that if the two
    /// ends round apart. The width must be at most a fiftieth of `10^place`.
    pub(crate) fn correct_digits(&self, place: i64) -> Decimal {
        let nearest = |end: &Dyadic, place| Decimal::from_dyadic(end, place, Rounding::Nearest);
        let low = nearest(&self.low, place);
        if low == nearest(&self.high, place) { low } else { nearest(&self.low, place - 1) }
    }
}

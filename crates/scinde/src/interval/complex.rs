//! Exact points and rectangles of the complex plane.

use super::{Dyadic, Interval, Rounding};

/// An exact complex number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Point {
    pub(crate) re: Dyadic,
    pub(crate) im: Dyadic,
}

impl From<Dyadic> for Point {
    fn from(re: Dyadic) -> Self {
        Self { re, im: Dyadic::ZERO }
    }
}

impl Point {
    pub(crate) fn add(&self, other: &Self) -> Self {
        Self { re: &self.re + &other.re, im: &self.im + &other.im }
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        Self { re: &self.re - &other.re, im: &self.im - &other.im }
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        if self.im.is_zero() && other.im.is_zero() {
            return (&self.re * &other.re).into();
        }
        Self {
            re: &(&self.re * &other.re) - &(&self.im * &other.im),
            im: &(&self.re * &other.im) + &(&self.im * &other.re),
        }
    }

    /// The least `t` with both parts below `2^t` in magnitude.
    pub(crate) fn top(&self) -> i64 {
        self.re.top().max(self.im.top())
    }

    /// About `log2` of the modulus; minus infinity for 0.
    pub(crate) fn log2(&self) -> f64 {
        let top = self.top();
        (self.re.to_f64(top).powi(2) + self.im.to_f64(top).powi(2)).log2() / 2.0 + top as f64
    }

    /// Rounds both parts to the nearest multiples of `2^unit`.
    pub(crate) fn rounded_at(self, unit: i64) -> Self {
        Self { re: self.re.rounded_at(unit, Rounding::Nearest), im: self.im.rounded_at(unit, Rounding::Nearest) }
    }
}

/// The complex numbers whose parts lie in two intervals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rectangle {
    pub(crate) re: Interval,
    pub(crate) im: Interval,
}

impl From<Interval> for Rectangle {
    fn from(re: Interval) -> Self {
        Self { re, im: Interval::default() }
    }
}

impl Rectangle {
    /// The square that holds a disc.
    pub(crate) fn around(centre: &Point, radius: &Dyadic) -> Self {
        Self { re: Interval::around(&centre.re, radius), im: Interval::around(&centre.im, radius) }
    }

    pub(crate) fn midpoint(&self) -> Point {
        Point { re: self.re.midpoint(), im: self.im.midpoint() }
    }

    /// The longer side.
    pub(crate) fn width(&self) -> Dyadic {
        self.re.width().max(self.im.width())
    }

    /// The least that the larger part can be in magnitude, which bounds the modulus from below.
    pub(crate) fn least_part(&self) -> Dyadic {
        self.re.abs().low.max(self.im.abs().low)
    }

    pub(crate) fn widened(&self, margin: &Dyadic) -> Self {
        Self { re: self.re.widened(margin), im: self.im.widened(margin) }
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.neg() }
    }

    pub(crate) fn sub(&self, other: &Self, precision: usize) -> Self {
        Self { re: self.re.sub(&other.re, precision), im: self.im.sub(&other.im, precision) }
    }

    pub(crate) fn mul(&self, other: &Self, precision: usize) -> Self {
        Self {
            re: self.re.mul(&other.re, precision).sub(&self.im.mul(&other.im, precision), precision),
            im: self.re.mul(&other.im, precision).add(&self.im.mul(&other.re, precision), precision),
        }
    }

    /// `self / divisor`, unless the divisor holds 0.
    pub(crate) fn div(&self, divisor: &Self, precision: usize) -> Option<Self> {
        let scale = divisor.square_modulus(precision).inverse(precision)?;
        let Self { re, im } = self.mul(&divisor.conjugate(), precision);
        Some(Self { re: re.mul(&scale, precision), im: im.mul(&scale, precision) })
    }

    pub(crate) fn square_modulus(&self, precision: usize) -> Interval {
        self.re.pow(2, precision).add(&self.im.pow(2, precision), precision)
    }
}

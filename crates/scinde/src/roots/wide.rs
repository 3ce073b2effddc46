//! Complex doubles with an exponent that neither overflows nor underflows.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::interval::{Dyadic, Point, power_of_two};

/// `(re + i im) 2^exponent`. Each operation has a relative error below `2^-50`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide {
    re: f64,
    im: f64,
    /// It keeps `|re| + |im|` from 1 to 2.
    pub(super) exponent: i64,
}

impl Wide {
    pub(super) const ZERO: Self = Self { re: 0.0, im: 0.0, exponent: i64::MIN / 8 };
    pub(super) const ONE: Self = Self { re: 1.0, im: 0.0, exponent: 0 };

    #[inline]
    pub(super) fn new([re, im]: [f64; 2], exponent: i64) -> Self {
        let size = re.abs() + im.abs();
        if size == 0.0 {
            return Self::ZERO;
        }
        let shift = (size.to_bits() >> 52 & 0x7ff) as i64 - 1023;
        Self { re: re * power_of_two(-shift), im: im * power_of_two(-shift), exponent: exponent + shift }
    }

    /// The number with the modulus `2^radius` and this argument.
    pub(super) fn from_polar(radius: f64, angle: f64) -> Self {
        let modulus = (radius - radius.floor()).exp2();
        Self::new([modulus * angle.cos(), modulus * angle.sin()], radius.floor() as i64)
    }

    pub(super) fn from_point(point: &Point) -> Self {
        let top = point.top();
        Self::new([point.re.to_f64(top), point.im.to_f64(top)], top)
    }

    pub(super) fn to_point(self) -> Point {
        let part = |part: f64| if part == 0.0 { Dyadic::ZERO } else { Dyadic::from_f64(part).scaled(self.exponent) };
        Point { re: part(self.re), im: part(self.im) }
    }

    /// `self 2^-unit` in doubles.
    #[inline]
    pub(super) fn to_f64(self, unit: i64) -> [f64; 2] {
        let scale = power_of_two(self.exponent - unit);
        [self.re * scale, self.im * scale]
    }

    /// `log2` of the modulus.
    pub(super) fn log2(self) -> f64 {
        (self.re * self.re + self.im * self.im).log2() / 2.0 + self.exponent as f64
    }

    pub(super) fn is_zero(self) -> bool {
        self.re == 0.0 && self.im == 0.0
    }

    /// False after a division by 0.
    pub(super) fn is_finite(self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let unit = self.exponent.max(other.exponent);
        let (a, b) = (self.to_f64(unit), other.to_f64(unit));
        Self::new([a[0] + b[0], a[1] + b[1]], unit)
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let parts = [self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re];
        Self::new(parts, self.exponent.saturating_add(other.exponent).clamp(Self::ZERO.exponent, -Self::ZERO.exponent))
    }
}

impl Div for Wide {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let scale = 1.0 / (other.re * other.re + other.im * other.im);
        Mul::mul(self, Self { re: other.re * scale, im: -other.im * scale, exponent: -other.exponent })
    }
}

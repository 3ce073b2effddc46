//! Complex numbers in doubles, and in pairs of them after Dekker. No multiply-add is fused.

use std::ops::{Add, Mul, Sub};

use super::Term;
use crate::Integer;
use crate::interval::power_of_two;

#[derive(Clone, Copy, Debug)]
pub(super) struct Complex {
    pub(super) re: f64,
    pub(super) im: f64,
}

impl Complex {
    pub(super) const ZERO: Self = Self { re: 0.0, im: 0.0 };

    /// The square of the modulus.
    pub(super) fn norm(self) -> f64 {
        self.re * self.re + self.im * self.im
    }

    pub(super) fn scaled(self, factor: f64) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    pub(super) fn inverse(self) -> Self {
        Self { re: self.re, im: -self.im }.scaled(1.0 / self.norm())
    }

    /// The rounded sum, and what it lacks (Knuth).
    fn exact_sum(self, other: Self) -> Pair {
        let high = self + other;
        let taken = high - self;
        Pair { high, low: (self - (high - taken)) + (other - taken) }
    }

    /// Two halves of 26 bits (Veltkamp).
    fn halves(self) -> [Self; 2] {
        let spread = self.scaled(134_217_729.0);
        let high = spread - (spread - self);
        [high, self - high]
    }

    /// The rounded multiple, and what it lacks.
    fn exact_multiple(self, factor: f64) -> Pair {
        let (high, [a, b], [c, d]) = (self.scaled(factor), self.halves(), Self::from(factor).halves());
        Pair { high, low: a.scaled(c.re) - high + a.scaled(d.re) + b.scaled(c.re) + b.scaled(d.re) }
    }
}

impl From<f64> for Complex {
    fn from(re: f64) -> Self {
        Self { re, im: 0.0 }
    }
}

impl Add for Complex {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Complex {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Complex {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}

/// `high + low`, where `low` is below `2^-52` of `high`.
///
/// Short of underflow, a product errs by less than `2^-98` of its modulus, and a sum by less than that of the sum of the
/// moduli: each rounds a dozen numbers of at most `2^-50` of those.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) high: Complex,
    pub(super) low: Complex,
}

impl Pair {
    pub(super) fn scaled(self, power_of_two: f64) -> Self {
        Self { high: self.high.scaled(power_of_two), low: self.low.scaled(power_of_two) }
    }
}

impl From<Complex> for Pair {
    fn from(high: Complex) -> Self {
        Self { high, low: Complex::ZERO }
    }
}

impl Add for Pair {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let sum = self.high.exact_sum(other.high);
        sum.high.exact_sum(sum.low + (self.low + other.low))
    }
}

impl Mul for Pair {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let mut product = self.high.exact_multiple(other.high.re);
        if other.high.im != 0.0 {
            let turned = Complex { re: -self.high.im, im: self.high.re }.exact_multiple(other.high.im);
            let sum = product.high.exact_sum(turned.high);
            product = Self { high: sum.high, low: sum.low + (product.low + turned.low) };
        }
        product.high.exact_sum(product.low + (self.high * other.low + self.low * other.high))
    }
}

/// The leading 106 bits. The exponent of 0 is far below any other.
pub(super) fn leading_doubles(n: &Integer) -> Term {
    let bits = n.bits();
    let field = |depth: usize| match bits.checked_sub(depth) {
        Some(start) => n.bit_field(start, 53),
        None if depth - bits < 53 => n.bit_field(0, 53 - (depth - bits)) << (depth - bits),
        None => 0,
    };
    let unit = if n.is_negative() { -power_of_two(-52) } else { power_of_two(-52) };
    Term {
        high: field(53) as i64 as f64 * unit,
        low: field(106) as i64 as f64 * unit * power_of_two(-53),
        exponent: if bits == 0 { i64::MIN / 8 } else { bits as i64 - 1 },
    }
}

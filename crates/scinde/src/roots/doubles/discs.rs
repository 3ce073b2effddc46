//! A proven disc around a guess, by Newton's method in pairs of doubles.
//!
//! For degree `n`, let `h(t) = f(z (1 + t))`, and let `S` be the sum of the magnitudes of the terms at `z`. While
//! `|t| <= 1 / (16 n)`, `|h''|` is at most `M = 1.1 n^2 S`. If `|h'(0)| >= L`, then `h'` changes by at most `L / 16`
//! within the *reach* `L / (16 M)`, so `h` is one to one there. If also `|h(0)|` is far below `L` times the reach, it has
//! a simple root at some `|t| <= e = 1.1 |h(0)| / L`, which Newton's step misses by at most `M e^2 / (2 L)`. Around a
//! real `z` that root is real.

use super::Deflated;
use super::arithmetic::{Complex, Pair};
use crate::interval::{Dyadic, Interval, Rectangle, power_of_two};
use crate::roots::newton::Basin;
use crate::roots::wide::Wide;

/// A disc is good enough at this relative radius, and after this many steps it is taken as it is.
const GOAL_BITS: i64 = 72;
const STEPS: usize = 5;

/// The ends of a rectangle have this many bits after the point.
const END_BITS: i64 = 112;

/// A disc that holds just one root. Its centre and radius are in units of `2^exponent`.
pub(super) struct Disc {
    centre: Pair,
    radius: f64,
    exponent: i64,
    /// The real and the imaginary side of a box that holds it.
    pub(super) hull: [[f64; 2]; 2],
    pub(super) basin: Basin,
}

/// `h(0)`, `h'(0)` and `S`, in units of `2^exponent`.
struct Values {
    value: Complex,
    slope: Complex,
    size: f64,
    exponent: i64,
}

impl Disc {
    pub(super) fn around(g: &Deflated, guess: Wide) -> Option<Self> {
        let ([re, im], exponent) = (guess.to_f64(guess.exponent), guess.exponent);
        let (mut centre, n) = (Pair::from(Complex { re, im }), (g.degree() * g.stride) as f64);
        if !guess.is_finite() || exponent.abs() > 900 {
            return None;
        }
        for round in 1..=STEPS {
            let Values { value, slope, size, exponent: unit } = values(g, centre, exponent);
            // All is over `S`. A term has passed through at most `4 n` operations on pairs, and the slope's through
            // `2 m + 4` on doubles.
            let (value, slope) = (value.scaled(1.0 / size), slope.scaled(1.0 / size));
            let value_error = n * power_of_two(-95);
            let slope_error = n * (g.degree() + 2) as f64 * power_of_two(-50) + n * value_error;
            let (least, curvature) = (slope.norm().sqrt() - slope_error, 1.1 * n * n);
            let (step, reach) = (value * slope.inverse(), least / (16.0 * curvature));
            let distance = 1.1 * (value.norm().sqrt() + value_error) / least;
            let newton = curvature * distance * distance / (2.0 * least);
            let rounding = distance * (slope_error / least + power_of_two(-48));
            let error = 1.01 * (value_error / least + rounding + newton) + power_of_two(-96);
            // Each test fails on a NaN.
            if !(least > 4.0 * slope_error && distance < 0.01) {
                return None;
            }
            let modulus = centre.high.norm().sqrt();
            centre = centre + (centre.high * step).scaled(-1.0).into();
            let is_final = error < power_of_two(-GOAL_BITS).max(4.0 * value_error / least) || round == STEPS;
            if is_final && distance < reach / 4.0 && error < reach / 256.0 {
                let (radius, log_modulus) = (1.01 * error * modulus, modulus.log2() + exponent as f64);
                let margin = 2.0 * radius + power_of_two(-48);
                let side = |part: f64| [part - margin, part + margin].map(|end| end * power_of_two(exponent));
                let log_slope = (least + slope_error).log2();
                let basin = Basin {
                    curvature: (curvature / least).log2() - log_modulus,
                    slope: log_slope + size.log2() + unit as f64 - log_modulus,
                };
                return Some(Self {
                    centre,
                    radius,
                    exponent,
                    hull: [centre.high.re, centre.high.im].map(side),
                    basin,
                });
            }
        }
        None
    }

    pub(super) fn is_real(&self) -> bool {
        self.centre.high.im == 0.0
    }

    pub(super) fn rectangle(&self) -> Rectangle {
        // Each conversion loses less than a unit.
        let whole = |x: f64| (x * power_of_two(END_BITS)) as i128;
        let radius = whole(self.radius) + 3;
        let side = |high: f64, low: f64| {
            let centre = whole(high) + whole(low);
            let [low, high] = [centre - radius, centre + radius].map(|end| Dyadic::new(end, self.exponent - END_BITS));
            Interval { low, high }
        };
        let Pair { high, low } = self.centre;
        Rectangle {
            re: side(high.re, low.re),
            im: if self.is_real() { Interval::default() } else { side(high.im, low.im) },
        }
    }
}

/// The same number with a modulus within a factor of `sqrt 2` of 1.
fn balanced(z: Pair, exponent: i64) -> (Pair, i64) {
    let shift = ((z.high.norm().to_bits() >> 52 & 0x7ff) as i64 - 1022) >> 1;
    (z.scaled(power_of_two(-shift)), exponent + shift)
}

/// The values at `z 2^exponent`. The largest term is at least `2^-256`, so what underflows is far below the errors.
fn values(g: &Deflated, z: Pair, exponent: i64) -> Values {
    let (z, exponent) = balanced(z, exponent);
    let (w, exponent) = (0..g.stride.ilog2()).rev().fold((z, exponent), |(w, known), bit| match g.stride >> bit & 1 {
        0 => balanced(w * w, 2 * known),
        _ => balanced(w * w * z, 2 * known + exponent),
    });
    let exponent_of = |j: usize| g.terms[j].exponent + j as i64 * exponent;
    let top = (0..g.terms.len()).map(exponent_of).fold(i64::MIN, i64::max);
    let (mut value, mut slope, mut size) = (Pair::from(Complex::ZERO), Complex::ZERO, 0.0);
    let modulus = w.high.norm().sqrt();
    for (j, term) in g.terms.iter().enumerate().rev() {
        let scale = if exponent_of(j) < top - 700 { 0.0 } else { power_of_two(exponent_of(j) - top) };
        let coefficient = Pair { high: term.high.into(), low: term.low.into() }.scaled(scale);
        value = value * w + coefficient;
        slope = slope * w.high + coefficient.high.scaled(j as i32 as f64);
        size = size * modulus + coefficient.high.re.abs();
    }
    Values { value: value.high, slope: slope.scaled(g.stride as f64), size, exponent: top }
}

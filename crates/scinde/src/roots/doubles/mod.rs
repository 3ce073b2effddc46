//! A first attempt in machine precision, which settles most polynomials of low degree and those in a power of `x`.
//!
//! Write `f(x) = g(x^k)`. Doubles find the roots of `g`, and so guess those of `f`. Newton's method in pairs of doubles
//! then proves a disc around each guess to hold one simple root. If the discs are disjoint and as many as the roots, by
//! the degree or by Descartes' rule, nothing else is needed: no content, and no square-free parts. Any doubt ends the
//! attempt.
//!
//! For a `g` of degree `m`, each root takes O(m + log k) operations after its guess.

mod aberth;
mod arithmetic;
mod brackets;
mod discs;
mod shortcuts;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use arithmetic::{Complex, leading_doubles};
use discs::Disc;
use smallvec::SmallVec;

use super::evaluator::Evaluator;
use super::polygon::Polygon;
use super::rational;
use super::root::{Kind, Root};
use super::wide::Wide;
use crate::interval::power_of_two;
use crate::sorting::Sort;
use crate::{Context, Result, cutoff};

/// With this degree, the powers of a number within a factor of `sqrt 2` of 1 stay far inside the range of a double.
const MOST_DEGREE: usize = 512;

/// No coefficient but 0 may be this many bits below the largest, once the variable is scaled.
const RANGE_BITS: i64 = 400;

/// The coefficient `(high + low) 2^exponent`, to 105 bits. `high` is 0 or from 1 to 2 in magnitude.
struct Term {
    high: f64,
    low: f64,
    exponent: i64,
}

/// The `g` with `f(x) = g(x^stride)`.
struct Deflated {
    stride: usize,
    terms: Vec<Term>,
    /// The exponent of a middling root of `g`.
    scale: i64,
    /// The coefficients of `g(2^scale y)`, over a power of 2 that puts the largest near 1.
    scaled: Vec<f64>,
    /// The polygon of those.
    polygon: Polygon,
}

/// `g`, `y g'` and the sum of the magnitudes of the terms at a point `y`, over a common factor.
struct Sample {
    value: Complex,
    slope: Complex,
    size: f64,
}

impl Deflated {
    fn new(f: &Evaluator, is_real: bool) -> Option<Self> {
        let stride = f.stride();
        if f.degree() / stride > MOST_DEGREE.min(if is_real { usize::MAX } else { stride * cutoff::doubles_degree() }) {
            return None;
        }
        let terms: Vec<Term> = f.re.iter().step_by(stride).map(leading_doubles).collect();
        let scale = (f.polygon.middle_radius() * stride as f64).round() as i64;
        let exponents = terms.iter().zip(0..).map(|(term, j)| term.exponent + j * scale);
        let top = exponents.clone().max()?;
        if terms.iter().zip(exponents.clone()).any(|(term, exponent)| term.high != 0.0 && exponent < top - RANGE_BITS) {
            return None;
        }
        let scaled = terms.iter().zip(exponents).map(|(term, exponent)| term.high * power_of_two(exponent - top));
        let sizes = f.polygon.sizes.iter().step_by(stride).zip(0..).map(|(size, j)| size + (j * scale) as f64);
        Some(Self { stride, scale, scaled: scaled.collect(), polygon: Polygon::new(sizes.collect()), terms })
    }

    fn degree(&self) -> usize {
        self.terms.len() - 1
    }

    /// Beyond the unit circle it takes the reversed polynomial, so that nothing overflows.
    fn sample(&self, y: Complex) -> Sample {
        let is_outside = y.norm() > 1.0;
        let point = if is_outside { y.inverse() } else { y };
        let modulus = point.norm().sqrt();
        let mut sample = Sample { value: Complex::ZERO, slope: Complex::ZERO, size: 0.0 };
        for step in 0..self.scaled.len() {
            let j = if is_outside { step } else { self.degree() - step };
            sample.value = sample.value * point + self.scaled[j].into();
            sample.slope = sample.slope * point + (self.scaled[j] * j as i32 as f64).into();
            sample.size = sample.size * modulus + self.scaled[j].abs();
        }
        sample
    }

    /// The guesses at the roots of `f` that lie over a root of the scaled `g`: the real ones, and if `is_real` is not
    /// set, also those in the upper half-plane.
    fn lift(&self, y: Complex, is_real: bool, guesses: &mut Vec<Wide>) {
        let k = self.stride;
        if k == 1 {
            return guesses.extend((y.im >= 0.0).then(|| Wide::new([y.re, y.im], self.scale)));
        }
        let radius = (self.scale.rem_euclid(k as i64) as f64 + y.norm().log2() / 2.0) / k as f64;
        let (modulus, exponent) = (radius.exp2(), self.scale.div_euclid(k as i64));
        let mut push = |(im, re): (f64, f64)| guesses.push(Wide::new([modulus * re, modulus * im], exponent));
        if y.im != 0.0 {
            let angles = (0..k).map(|j| (y.im.atan2(y.re) + TAU * j as f64) / k as f64);
            return angles.map(f64::sin_cos).filter(|&(im, _)| im > 0.0).for_each(push);
        }
        // The angles are the multiples of `pi / k` that are even for a positive `y`, and odd for a negative one.
        let first = usize::from(y.re < 0.0);
        if first == 0 {
            push((0.0, 1.0));
        }
        if k % 2 == first {
            push((0.0, -1.0));
        }
        if !is_real {
            (2 - first..k).step_by(2).for_each(|j| push((PI * j as f64 / k as f64).sin_cos()));
        }
    }

    /// A guess at each root that is wanted, but for those in the lower half-plane.
    fn guesses(&self, is_real: bool, cx: &Context) -> Result<Option<Vec<Wide>>> {
        let found = if is_real { brackets::real_roots(self, cx)? } else { aberth::roots(self, cx)? };
        let Some(found) = found else { return Ok(None) };
        let mut guesses = Vec::with_capacity(found.len());
        found.into_iter().for_each(|y| self.lift(y, is_real, &mut guesses));
        Ok(Some(guesses))
    }
}

/// The real roots or all the roots of a real `f` of positive degree, of which 0 is none. They are simple.
pub(super) fn roots(f: &Arc<Evaluator>, is_real: bool, digits: usize, cx: &Context) -> Result<Option<Vec<Root>>> {
    let Some(g) = Deflated::new(f, is_real) else { return Ok(None) };
    let Some(guesses) = g.guesses(is_real, cx)? else { return Ok(None) };
    let mut discs = Vec::with_capacity(guesses.len());
    for guess in guesses {
        cx.check()?;
        let Some(disc) = Disc::around(&g, guess) else { return Ok(None) };
        discs.push(disc);
    }
    let count: usize = discs.iter().map(|disc| if disc.is_real() { 1 } else { 2 }).sum();
    if !is_real && count != f.degree() || !are_disjoint(&discs) {
        return Ok(None);
    }
    let root = |disc: &Disc| {
        let (f, basin) = (Arc::clone(f), disc.basin);
        let kind = if disc.is_real() { Kind::Real(f, Some(basin)) } else { Kind::Complex(f, basin) };
        Root::new(disc.rectangle(), kind, digits)
    };
    let mut roots = Vec::with_capacity(count);
    roots.extend(discs.iter().filter(|disc| disc.is_real()).map(root));
    rational::recognise(f, &mut roots, cx)?;
    roots.extend(discs.iter().filter(|disc| !disc.is_real()).map(root));
    shortcuts::narrow(f, g.stride, &mut roots, cx)?;
    Root::add_conjugates(&mut roots, cx)?;
    Ok(Some(roots))
}

/// Whether they are apart from each other, and those that are not real from their conjugates.
fn are_disjoint(discs: &[Disc]) -> bool {
    let mut discs: SmallVec<[&Disc; 8]> = discs.iter().collect();
    discs.order_by(|a, b| a.hull[0][0].total_cmp(&b.hull[0][0]));
    discs.iter().enumerate().all(|(i, disc)| {
        let [[_, right], [bottom, top]] = disc.hull;
        let mut beside = discs[i + 1..].iter().take_while(|other| other.hull[0][0] <= right);
        (disc.is_real() || bottom > 0.0) && beside.all(|other| other.hull[1][0] > top || other.hull[1][1] < bottom)
    })
}

//! Newton's method on isolated roots, real or complex.
//!
//! Each step encloses the root anew, with a proven error, and nearly doubles its bits. So `b` bits take O(log b) values
//! of `f` and `f'`, and the last pair costs about as much as all the others.

use super::evaluator::Evaluator;
use super::polygon::log_sum;
use super::root::is_narrow;
use crate::interval::{Dyadic, Interval, Point, Rectangle, Rounding};
use crate::{Context, Result};

/// The surroundings of a simple root, as logarithms. The width of its rectangle is below `2^-(curvature + 7)`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Basin {
    /// From within four such widths, at a distance `e`, an exact step leaves an error of at most `2^curvature e^2`.
    pub(super) curvature: f64,
    /// `|f'|` there, to within a bit.
    pub(super) slope: f64,
}

/// A root on its way to so many bits. If its imaginary part is exactly 0, it stays so.
pub(super) struct Target<'a> {
    pub(super) root: &'a mut Rectangle,
    pub(super) bits: usize,
    pub(super) basin: Basin,
}

impl Target<'_> {
    /// The exponent of the error that a step from within `2^now` aims at. The aims are laid out backward from the last,
    /// so that each is just enough for the next.
    fn aim(&self, centre: &Point, now: i64) -> i64 {
        let loss = self.basin.curvature.ceil() as i64 + 1;
        let mut aim = (centre.top() - self.bits as i64 - 4).min(now - 4);
        while aim < 2 * now + loss && aim < now - 4 {
            aim = (aim - loss).div_euclid(2) - 2;
        }
        aim.min(now - 4)
    }
}

pub(super) fn narrow(f: &Evaluator, mut open: Vec<Target>, cx: &Context) -> Result<()> {
    if open.is_empty() {
        return Ok(());
    }
    let derivative = f.derivative(1);
    while !open.is_empty() {
        let (mut values, mut slopes, mut distances) = (Vec::new(), Vec::new(), Vec::new());
        for target in &open {
            let (centre, now) = (target.root.midpoint(), target.root.width().top());
            let tolerance = target.basin.slope.floor() as i64 + target.aim(&centre, now) - 5;
            let centre = centre.rounded_at(now - 4);
            values.push((centre.clone(), tolerance));
            slopes.push((centre, tolerance - now));
            distances.push(now);
        }
        let found = f.values(&values, cx)?.into_iter().zip(derivative.values(&slopes, cx)?);
        for (((target, (value, slope)), (centre, tolerance)), now) in
            open.iter_mut().zip(found).zip(values).zip(distances)
        {
            cx.check()?;
            assert!(slope.top() > tolerance - now + 4, "the slope is known to several bits");
            // The exact step is below `2^(now + 0.1)`, so the slope's error weighs about as much as the value's. The
            // quotient and the new centre are rounded to less than one more such share.
            let share = tolerance - slope.log2().floor() as i64;
            let step = quotient(value, slope, share - 3);
            let newton = 2.0 * now as f64 + target.basin.curvature;
            let radius = Dyadic::power((log_sum([newton, share as f64 + 1.7].into_iter()) + 0.05).ceil() as i64);
            let is_real = target.root.im.width().is_zero();
            *target.root = Rectangle::around(&centre.sub(&step).rounded_at(share - 3), &radius);
            if is_real {
                target.root.im = Interval::default();
            }
        }
        open.retain(|target| !is_narrow(target.root, target.bits));
    }
    Ok(())
}

/// `a / b` to within `2^(unit + 1)`.
fn quotient(a: Point, b: Point, unit: i64) -> Point {
    let precision = (a.top() - b.top() - unit + 6).max(8);
    let [a, b] = [a, b].map(|z| {
        let unit = z.top() - precision;
        if z == Point::default() { z } else { z.rounded_at(unit) }
    });
    let (a, norm) = if b.im.is_zero() {
        (a, b.re)
    } else {
        let norm = (&(&b.re * &b.re) + &(&b.im * &b.im)).rounded(precision as usize, Rounding::Nearest);
        (a.mul(&Point { re: b.re, im: -&b.im }), norm)
    };
    let part = |part: Dyadic| match part.is_zero() {
        true => Dyadic::ZERO,
        false => {
            part.rounded(precision as usize, Rounding::Nearest).quotient(&norm, precision as usize, Rounding::Down)
        }
    };
    Point { re: part(a.re), im: part(a.im) }
}

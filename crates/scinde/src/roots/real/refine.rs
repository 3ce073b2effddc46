//! Quadratic refinement of real roots, after Abbott: the secant predicts a small part of the interval, and signs
//! confirm it. A success doubles the bits that the next step tries to gain, and a failure halves them.
//!
//! A step takes two values of the polynomial. Once the secant predicts well, `b` bits take O(log b) steps; until then
//! it is no worse than a constant times bisection. Newton's method is cheaper, and takes over once it is sure to converge.

use crate::interval::{Dyadic, Interval, Rectangle, Rounding};
use crate::roots::evaluator::Evaluator;
use crate::roots::newton::{self, Basin, Target};
use crate::roots::root::is_narrow;
use crate::{Context, Result};

struct Bracket<'a> {
    root: &'a mut Rectangle,
    bits: usize,
    /// At the two ends; their signs differ.
    values: [Dyadic; 2],
    gain: i64,
}

impl Bracket<'_> {
    /// The part of the interval that should hold the root, and the tolerance for the values at its ends.
    fn predict(&self) -> (Interval, i64) {
        let (interval, width) = (&self.root.re, self.root.re.width());
        let rise = &self.values[0] - &self.values[1];
        let missing = width.top().saturating_sub(self.root.least_part().top()) + self.bits as i64 + 1;
        let gain = self.gain.min(missing).max(1);
        let share = match gain {
            1 => Dyadic::power(-1),
            _ => self.values[0].quotient(&rise, gain as usize + 6, Rounding::Nearest),
        };
        let unit = width.top() - gain - 2;
        let centre = (&interval.low + &(&width * &share)).rounded_at(unit, Rounding::Nearest);
        (Interval::around(&centre, &Dyadic::power(unit)), rise.top() - (3 * gain).min(missing) - 20)
    }

    /// The basin, if the interval has twice the bits that each of Newton's steps loses.
    ///
    /// The secant has the slope of some point inside. Within `|x| / (16 n)` of there, `|f''|` is at most `1.1 n^2 / x^2`
    /// times the sum of the magnitudes of the terms.
    fn basin(&self, f: &Evaluator) -> Option<Basin> {
        let (width, radius) = (self.root.re.width().log2(), self.root.re.low.log2());
        let slope = (&self.values[0] - &self.values[1]).log2() - width;
        let loss = f.polygon.largest_term(radius) + 3.0 * (f.re.len() as f64).log2() + 0.5 - slope - radius;
        (radius - width > 2.0 * loss.max(0.0) + 32.0).then_some(Basin { curvature: loss - radius, slope })
    }

    fn cut(&mut self, point: Dyadic, value: Dyadic) {
        let Interval { low, high } = &mut self.root.re;
        if *low < point && point < *high {
            let side = usize::from(value.is_negative() != self.values[0].is_negative());
            (*[low, high][side], self.values[side]) = (point, value);
        }
    }
}

/// Narrows intervals to their numbers of bits. Each holds one root of `f`, which has no rational or multiple root nearby.
pub(crate) fn narrow(f: &Evaluator, roots: Vec<(&mut Rectangle, usize)>, cx: &Context) -> Result<()> {
    if roots.is_empty() {
        return Ok(());
    }
    let values = f.end_values(roots.iter().map(|(root, _)| &root.re), cx)?;
    let mut open: Vec<_> =
        roots.into_iter().zip(values).map(|((root, bits), values)| Bracket { root, bits, values, gain: 2 }).collect();
    let mut targets = Vec::new();
    while !open.is_empty() {
        let guesses: Vec<_> = open.iter().map(Bracket::predict).collect();
        let probes =
            guesses.iter().flat_map(|(guess, tolerance)| [&guess.low, &guess.high].map(|x| (x.clone(), *tolerance)));
        let mut values = f.signed_values(probes.collect(), cx)?.into_iter();
        for (bracket, (guess, _)) in open.iter_mut().zip(guesses) {
            let promised = guess.width();
            [guess.low, guess.high].into_iter().zip(&mut values).for_each(|(point, value)| bracket.cut(point, value));
            let kept = bracket.gain == 1 || bracket.root.re.width() <= promised;
            bracket.gain = if kept { 2 * bracket.gain } else { bracket.gain / 2 };
        }
        for bracket in std::mem::take(&mut open).into_iter().filter(|bracket| !is_narrow(bracket.root, bracket.bits)) {
            match bracket.basin(f) {
                Some(basin) => targets.push(Target { root: bracket.root, bits: bracket.bits, basin }),
                None => open.push(bracket),
            }
        }
    }
    newton::narrow(f, targets, cx)
}

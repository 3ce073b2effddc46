//! Horner's rule on a truncated power series, in tiles that threads can share.
//!
//! A step takes the coefficients `g_j` to `a g_j + b g_(j - 1)`. So a *band* of coefficients can go through a *stretch*
//! of steps once the band below has, and needs to know only what the highest coefficient of that one was at each step.
//!
//! For degree `n`, `k` coefficients take O(n k) products in fixed point.

use std::ops::Range;

use super::horner::{Binary, DigitPoly, Plan, Row, join, keep_lanes_together, len, with_multiply_add};
use super::{LANES, Lanes};
use crate::{Path, vectorised};

/// The rows of a full band. They stay in the cache, and only the first of them has to move its lanes.
const BAND_ROWS: usize = 8;

const STRETCH_STEPS: usize = 192;

const LANE_0: Lanes = Lanes([1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);

/// The work towards the first coefficients of `f(a + b t)`. Every stretch must pass every band, both in order.
pub struct Expansion<'a> {
    f: &'a DigitPoly,
    path: Path,
    plan: Plan,
    line: [Vec<Lanes>; 2],
    count: usize,
    zero: Row,
}

/// Lane `l` of row `i` holds the coefficient `first + l rows.len() + i`.
pub struct Band {
    first: usize,
    rows: Vec<Row>,
}

/// Some steps, and for each the digits that the last band to take it had in its highest coefficient.
pub struct Stretch {
    steps: Range<usize>,
    edge: Vec<f32>,
}

impl<'a> Expansion<'a> {
    /// For `count` coefficients whose errors sum to at most `2^tolerance`, a real `f`, and `|a| + |b| <= 2^radius`.
    /// `None` if `a` or `b` has too many digits.
    pub fn new(
        f: &'a DigitPoly,
        path: Path,
        line: [Binary; 2],
        (radius, tolerance): (f64, f64),
        count: usize,
    ) -> Option<Self> {
        let plan = f.plan(&line, radius, tolerance, count)?;
        let line = line.map(|number| plan.spread(std::iter::repeat_n(number, LANES)));
        Some(Self { f, path, zero: Row::new(&plan), plan, line, count })
    }

    pub fn bands(&self) -> Vec<Band> {
        let rows = |first: usize| vec![self.zero.clone(); (self.count - first).div_ceil(LANES).min(BAND_ROWS)];
        (0..self.count).step_by(BAND_ROWS * LANES).map(|first| Band { first, rows: rows(first) }).collect()
    }

    pub fn stretches(&self) -> impl Iterator<Item = Stretch> {
        let count = self.plan.step_count();
        (0..count).step_by(STRETCH_STEPS).map(move |start| {
            let steps = start..count.min(start + STRETCH_STEPS);
            Stretch { edge: vec![0.0; steps.len() * self.stride() + self.zero.padded().len()], steps }
        })
    }

    /// From one step's edge to the next. A single band reads the same zeros at every step.
    fn stride(&self) -> usize {
        if self.count > BAND_ROWS * LANES { self.zero.padded().len() } else { 0 }
    }

    /// The cycles that a band takes for a stretch, roughly.
    pub fn cost(&self, band: &Band, stretch: &Stretch) -> usize {
        let steps = stretch.steps.start.max(band.first)..stretch.steps.end;
        steps.len() * band.rows.len() * len(self.plan.step(stretch.steps.end - 1).1) * (4 + self.line[0].len())
    }

    pub fn advance(&self, band: &mut Band, stretch: &mut Stretch) {
        let (rows, [a, b]) = (&mut band.rows, &self.line);
        let (mut next, mut lower) = (self.zero.clone(), self.zero.padded().to_vec());
        let (stride, is_last) = (self.stride(), band.first + rows.len() * LANES >= self.count);
        with_multiply_add!(self.path, |FUSED| {
            // Before the step of its first coefficient a band is 0.
            for step in stretch.steps.start.max(band.first)..stretch.steps.end {
                let (k, window, first) = self.plan.step(step);
                let edge = &mut stretch.edge[(step - stretch.steps.start) * stride..][..len(window) + a.len() - 1];
                let top = rows[rows.len() - 1].padded();
                let shifted = Lanes::flatten(top)[first * LANES - 1..].as_chunks().0;
                for ((lower, below), &shifted) in lower.iter_mut().zip(&*edge).zip(shifted) {
                    keep_lanes_together();
                    *lower = Lanes(shifted) * (Lanes::splat(1.0) - LANE_0) + Lanes::splat(f64::from(*below)) * LANE_0;
                }
                if !is_last {
                    edge.iter_mut().zip(&top[first..]).for_each(|(edge, digit)| *edge = digit.0[LANES - 1] as f32);
                }
                for i in (1..rows.len()).rev() {
                    let terms = [(&rows[i].padded()[first..], &a[..]), (&rows[i - 1].padded()[first..], b)];
                    next.set::<FUSED, 2>(len(window), terms, |_| Lanes::splat(-0.0));
                    std::mem::swap(&mut rows[i], &mut next);
                }
                let (digit, mask) = (self.f.digit(k, 0, window), if band.first == 0 { LANE_0 } else { Lanes::ZERO });
                let terms = [(&rows[0].padded()[first..], &a[..]), (&lower, b)];
                next.set::<FUSED, 2>(len(window), terms, |i| mask * Lanes::splat(digit(i)));
                std::mem::swap(&mut rows[0], &mut next);
            }
        });
    }

    /// The result, from bands that have taken every step. The coefficients share one exponent.
    pub fn coefficients<T>(&self, bands: &[Band], read: impl Fn(Binary) -> T) -> Vec<T> {
        let coefficient = |j: usize| {
            let Band { first, rows } = &bands[j / (BAND_ROWS * LANES)];
            let (lane, row) = ((j - first) / rows.len(), (j - first) % rows.len());
            join(rows[row].digits(), lane, self.plan.last().start, &read)
        };
        (0..self.count).map(coefficient).collect()
    }
}

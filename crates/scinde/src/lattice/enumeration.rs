//! Schnorr and Euchner's enumeration of the lattice points in a ball, in doubles, with a margin that loses none.
//!
//! The coefficients are chosen from the last down, each in a zigzag around its best value, for as long as the
//! projection stays within the radius. A node costs O(1) operations as a rule. After LLL there are `2^O(n^2)` nodes.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use crate::{Context, Result};

/// Is told the coefficients of a point, and gives the squared radius from then on.
pub(super) type Visit<'a> = &'a mut dyn FnMut(&[f64]) -> Result<f64>;

/// A basis by its Gram-Schmidt numbers, each within a few roundings of the truth.
pub(super) struct Tree {
    /// The squared norms.
    pub(super) norms: Vec<f64>,
    /// Row `k` has the coefficients of each row of the basis on the Gram-Schmidt vector `k`.
    mu: Vec<f64>,
    largest_mu: f64,
}

#[derive(Clone, Copy, Default)]
struct Level {
    centre: f64,
    step: f64,
    /// The squared length of the projection beyond this level.
    above: f64,
    /// The last coefficient that has changed since the sums of the level below were found.
    stale: usize,
}

/// The integer that is nearest to a number below `2^51`.
#[inline(always)]
fn nearest(value: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    value + SHIFT - SHIFT
}

impl Tree {
    /// `mu(i, k)` is asked for `k < i`.
    pub(super) fn new(norms: Vec<f64>, mu: &dyn Fn(usize, usize) -> f64) -> Self {
        let len = norms.len();
        let mu: Vec<f64> =
            (0..len * len).map(|at| if at / len < at % len { mu(at % len, at / len) } else { 0.0 }).collect();
        Self { largest_mu: mu.iter().fold(1.0, |largest, mu| mu.abs().max(largest)), norms, mu }
    }

    /// Bounds the computed length of each projection of a point within the radius, if no coefficient passes `reach`.
    /// Each centre is a sum of `n` terms, and its error moves the point by that share of a Gram-Schmidt vector.
    fn limit(&self, radius: f64, reach: f64) -> f64 {
        let len = self.norms.len() as f64;
        let rounding = (len + 16.0) * f64::EPSILON;
        let drift = rounding * (1.0 + len * reach * self.largest_mu) * self.norms.iter().sum::<f64>().sqrt();
        if radius < 0.0 { -1.0 } else { (radius.sqrt() + drift).powi(2) * (1.0 + 2.0 * rounding) }
    }

    /// Visits each choice of the coefficients on these levels that may lie within the squared radius of the target,
    /// whose Gram-Schmidt coordinates are at most 1. The later coefficients are those of `start`. Without a target it
    /// visits 0, and one of each other point and its negative.
    pub(super) fn walk(
        &self,
        target: Option<&[f64]>,
        (levels, start): (Range<usize>, &[f64]),
        mut radius: f64,
        visit: Visit,
        cx: &Context,
    ) -> Result<()> {
        let len = self.norms.len();
        let mut x = start.to_vec();
        // Entry `j` of row `k` is the centre of level `k` as far as the coefficients from `j` on decide it.
        let mut sums = vec![0.0; len * (len + 1)];
        target.iter().copied().flatten().enumerate().for_each(|(k, &t)| sums[k * (len + 1) + len] = t);
        let mut state = vec![Level { stale: len - 1, ..Level::default() }; len + 1];
        let mut reach = x.iter().fold(64.0, |reach, x| x.abs().max(reach));
        let mut limit = self.limit(radius, reach);
        let mut length = 0.0;
        let mut nodes = 0u32;
        let mut k = len;
        loop {
            let stale = state[k].stale;
            state[k].stale = k;
            k -= 1;
            let row = &mut sums[k * (len + 1)..][..=len];
            let mut centre = row[stale + 1];
            let terms = x[k + 1..stale + 1].iter().zip(&self.mu[k * len..][k + 1..stale + 1]);
            for (sum, (x, mu)) in row[k + 1..stale + 1].iter_mut().zip(terms).rev() {
                centre -= x * mu;
                *sum = centre;
            }
            let rounded = nearest(centre);
            let step = 1f64.copysign(centre - rounded);
            state[k] = Level { centre, step, above: length, stale: stale.max(state[k].stale) };
            if k >= levels.end {
                length += (x[k] - centre).powi(2) * self.norms[k];
                continue;
            }
            x[k] = rounded;
            loop {
                nodes = nodes.wrapping_add(1);
                if nodes.is_multiple_of(1 << 16) {
                    cx.check()?;
                }
                length = state[k].above + (x[k] - state[k].centre).powi(2) * self.norms[k];
                if length <= limit {
                    if x[k].abs() > reach {
                        reach = 2.0 * x[k].abs();
                        limit = self.limit(radius, reach);
                    }
                    if k > levels.start {
                        break;
                    }
                    radius = visit(&x)?;
                    limit = self.limit(radius, reach);
                } else {
                    k += 1;
                    if k == levels.end {
                        return Ok(());
                    }
                }
                let level = &mut state[k];
                x[k] += if target.is_none() && level.above == 0.0 { 1.0 } else { level.step };
                level.step = -level.step - 1f64.copysign(level.step);
            }
        }
    }
}

/// `log2` of the volume of the unit ball, by Stirling's formula.
fn ball_bits(dimension: usize) -> f64 {
    let n = dimension as f64;
    (n * (TAU * 1f64.exp() / n).log2() - (PI * (n + 1.0 / 3.0)).log2()) / 2.0
}

/// The squared radius of a ball that holds one point on average.
pub(super) fn gaussian_radius(norms: &[f64]) -> f64 {
    ((norms.iter().map(|norm| norm.log2()).sum::<f64>() - 2.0 * ball_bits(norms.len())) / norms.len() as f64).exp2()
}

/// About how many nodes each level has, from the last down, by the Gaussian heuristic.
pub(super) fn widths(norms: &[f64], radius: f64) -> impl Iterator<Item = f64> {
    let mut bits = 0.0;
    norms.iter().rev().enumerate().map(move |(depth, norm)| {
        bits += (radius.max(0.0) / norm).log2() / 2.0;
        (bits + ball_bits(depth + 1)).exp2()
    })
}

/// About how many nodes a search takes that starts with this squared radius and shrinks it to the nearest point. Where
/// the last vectors are so long that they leave no choice, the first ones make the work.
pub(super) fn expected_nodes(norms: &[f64], radius: f64) -> f64 {
    let nodes = |norms: &[f64]| widths(norms, radius.min(gaussian_radius(norms))).sum::<f64>();
    (1..=norms.len()).map(|len| nodes(&norms[..len])).fold(0.0, f64::max)
}

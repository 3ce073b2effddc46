//! Reduction in doubles of bases whose entries are too long for them.
//!
//! The rows of `(2^s B | I)` are independent whatever `B` is, and reduced when `s` is far below 0. Raising `s` by some
//! twenty bits leaves a reduced basis well conditioned, so its leading bits suffice to reduce it again, and the
//! transformation is then applied exactly. In the end the second block is negligible: it holds the transformation, and
//! the first holds zero rows and a basis. Nothing here is proven, but every step is unimodular.

use super::columns::{Columns, NO_EXPONENT, power_of_two};
use super::floating::{self, Goal};
use super::rows::Rows;
use crate::{Context, Integer, Result, margin};

/// One reduction of the leading bits.
struct Round {
    /// It acts on the rows divided by `2^lifts`.
    transform: Rows,
    lifts: Vec<i64>,
    /// By how many bits the Gram-Schmidt norms fall afterwards.
    fall: f64,
    /// In each row the first block was 0 or the second negligible.
    is_settled: bool,
}

impl Round {
    /// Reduces the first columns, each times 2 to the power of its scale, unless that would lose more than `tolerance`
    /// of a double's bits. The first block has this width.
    fn new(
        columns: &Columns,
        (scales, width): (&[i64], usize),
        (delta, eta): (f64, f64),
        tolerance: f64,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let (path, len, image) = (columns.path(), columns.len(), columns.image(scales, width));
        let mut coordinates = floating::orthogonalise(path, &image.rows, cx)?;
        if !(0..len).all(|i| coordinates[i][i] > f64::EPSILON) {
            return Ok(None);
        }
        let exponents: Vec<i64> = image.exponents.iter().map(|&[first, second]| first.max(second)).collect();
        let profile: Vec<i64> = (0..len).map(|i| exponents[i] + coordinates[i][i].log2().floor() as i64).collect();
        let lifts = lifts(&profile);
        let (mut deltas, mut highest) = (vec![delta; len], NO_EXPONENT);
        for i in 0..len {
            if i > 0 && lifts[i] > lifts[i - 1] {
                (deltas[i], highest) = (0.0, NO_EXPONENT);
            }
            highest = highest.max(exponents[i]);
            if (highest - profile[i]) as f64 > tolerance {
                return Ok(None);
            }
            let scale = power_of_two((exponents[i] - lifts[i]).min(400));
            coordinates[i].iter_mut().for_each(|entry| *entry *= scale);
        }
        let (mut transform, goal) = (Rows::identity(len), Goal { deltas: &deltas, eta });
        let Some(coordinates) = floating::reduce(path, &mut transform, coordinates, goal, cx)? else { return Ok(None) };
        let (mut longest, mut fall) = (0.0, 1.0f64);
        for (i, &delta) in deltas.iter().enumerate() {
            longest = coordinates[i][i].max(if delta == 0.0 { 0.0 } else { longest });
            fall = fall.max(longest / coordinates[i][i]);
        }
        // A Gram-Schmidt vector takes in earlier rows up to its own row's length, and their second blocks with them.
        let mut share = NO_EXPONENT;
        let is_settled = (image.exponents.iter().zip(&profile)).all(|(&[first, second], norm)| {
            first == NO_EXPONENT || {
                share = share.max(second - norm);
                share + first + margin::NEGLIGIBLE_BITS < *norm
            }
        });
        Ok(Some(Self { transform, lifts, fall: fall.log2(), is_settled }))
    }

    fn has_barriers(&self) -> bool {
        self.lifts.first() != self.lifts.last()
    }

    fn changes_nothing(&self) -> bool {
        let is_unit = |i: usize| self.transform[i].iter().enumerate().all(|(j, &entry)| entry == f64::from(i == j));
        (0..self.lifts.len()).all(is_unit)
    }

    fn apply(&self, columns: &mut Columns, cx: &Context) -> Result<()> {
        if self.changes_nothing() {
            Ok(())
        } else {
            columns.transform(&columns.planes(&self.transform, &self.lifts), cx)
        }
    }
}

/// A rising staircase beneath the logarithms of the Gram-Schmidt norms. Rows that are far longer than the ones before
/// are scaled down to meet them, behind a barrier that no swap passes. That size-reduces them only to their own length,
/// which is all that doubles can see.
fn lifts(profile: &[i64]) -> Vec<i64> {
    let mut lifts = profile.to_vec();
    (1..lifts.len()).rev().for_each(|i| lifts[i - 1] = lifts[i - 1].min(lifts[i]));
    for i in 1..lifts.len() {
        if lifts[i] <= lifts[i - 1] + margin::LATTICE_GAP {
            lifts[i] = lifts[i - 1];
        }
    }
    lifts
}

/// Reduces the first columns as far as doubles can tell, if they are well conditioned, and says whether they were.
pub(super) fn polish(
    columns: &mut Columns,
    width: usize,
    goal: (f64, f64),
    tolerance: f64,
    cx: &Context,
) -> Result<bool> {
    for _ in 0..8 {
        let Some(round) = Round::new(columns, (&vec![0; width], width), goal, tolerance, cx)? else { return Ok(false) };
        if round.changes_nothing() {
            break;
        }
        round.apply(columns, cx)?;
    }
    Ok(true)
}

/// The rows of `(B | I)`.
pub(super) fn with_identity(mut rows: Vec<Vec<Integer>>) -> Vec<Vec<Integer>> {
    let len = rows.len();
    rows.iter_mut().enumerate().for_each(|(i, row)| row.extend((0..len).map(|j| Integer::from(u8::from(i == j)))));
    rows
}

/// Feeds in the first block of `(B | I)`, and says whether doubles sufficed.
pub(super) fn feed(columns: &mut Columns, width: usize, cx: &Context) -> Result<bool> {
    let digits = (0..width).map(|column| columns.range(column).len() as i64).max().unwrap_or(0);
    let height = columns.image(&vec![0; width], width).exponents.iter().fold(0, |top, row| row[0].max(top));
    let (len, allowance) = (columns.len() as i64, margin::FEEDING_ALLOWANCE);
    let mut feeder = Feeder { width, scale: -height, step: allowance as i64 - 4, allowance, stalls: 0 };
    // No relation between the rows is longer than Hadamard's bound.
    let last_scale = (len + 1) * (digits + 1) * columns.digit_bits() + 200;
    let (offsets, mut reach) = (vec![0; columns.width()], 256);
    while feeder.scale < last_scale {
        cx.report("reducing the lattice", (feeder.scale + height).min(height) as usize, height as usize)?;
        let Some(round) = feeder.advance(columns, &offsets, cx)? else { break };
        round.apply(columns, cx)?;
        if round.is_settled {
            return Ok(true);
        }
        if !round.has_barriers() {
            reach = feeder.batch(columns, round.lifts[0], reach, cx)?;
        }
    }
    Ok(false)
}

#[derive(Clone, Copy)]
struct Feeder {
    width: usize,
    /// `s`.
    scale: i64,
    /// By how much `s` is to rise next.
    step: i64,
    /// The bits that a step and the fall of the Gram-Schmidt norms may take together.
    allowance: f64,
    /// How often `s` could not rise at all.
    stalls: usize,
}

impl Feeder {
    /// The scale of each column, beyond an offset of its own, at some `s`.
    fn scales(&self, offsets: &[i64], scale: i64) -> Vec<i64> {
        offsets
            .iter()
            .enumerate()
            .map(|(column, offset)| offset + if column < self.width { scale } else { 0 })
            .collect()
    }

    /// Raises `s` as far as the precision allows. The caller applies the round.
    fn advance(&mut self, columns: &Columns, offsets: &[i64], cx: &Context) -> Result<Option<Round>> {
        let goal = (margin::feeding_delta(columns.len()), 0.51);
        while self.stalls < 16 {
            let scales = self.scales(offsets, self.scale + self.step);
            match Round::new(columns, (&scales, self.width), goal, margin::LATTICE_TOLERANCE, cx)? {
                Some(round) => {
                    self.scale += self.step;
                    self.allowance = margin::FEEDING_ALLOWANCE.min(self.allowance + 0.25);
                    let stride = if round.changes_nothing() { 2 * self.step } else { 0 };
                    self.step = ((self.allowance - round.fall) as i64).max(stride).max(2);
                    return Ok(Some(round));
                }
                None if self.step == 0 => break,
                None => {
                    self.allowance -= if self.step as f64 <= self.allowance { 3.0 } else { 0.0 };
                    self.step /= 2;
                    self.stalls += usize::from(self.step == 0);
                }
            }
        }
        Ok(None)
    }

    /// Where the entries are long, feeds up to `reach` bits to a copy of their leading digits, and applies all those
    /// rounds at once. No Gram-Schmidt norm is below `2^floor`. Returns the reach for next time.
    fn batch(&mut self, columns: &mut Columns, floor: i64, reach: i64, cx: &Context) -> Result<i64> {
        // One round adds at most four digits to the transformation, which leaves seven.
        const DIGITS: usize = 3;
        let (bits, len, width, start) = (columns.digit_bits(), columns.len(), columns.width(), self.scale);
        let last_scales = self.scales(&vec![0; width], start + reach);
        let guard = DIGITS as i64 * bits + 64;
        let dropped: Vec<usize> =
            last_scales.iter().map(|scale| ((floor - guard - scale) / bits).max(0) as usize).collect();
        let saved: usize =
            dropped.iter().enumerate().map(|(column, &count)| count.min(columns.range(column).len())).sum();
        let kept = columns.range(width - 1).end - saved + DIGITS * len;
        if saved < kept {
            return Ok(reach);
        }
        let mut copy = columns.shortened(&dropped);
        let offsets: Vec<i64> = dropped.iter().map(|&count| count as i64 * bits).collect();
        while self.scale + self.step <= start + reach && (width..width + len).all(|j| copy.range(j).len() <= DIGITS) {
            let mut next = *self;
            let Some(round) = next.advance(&copy, &offsets, cx)?.filter(|round| !round.has_barriers()) else { break };
            round.apply(&mut copy, cx)?;
            *self = next;
        }
        if self.scale > start {
            columns.transform(&copy.trailing_planes(), cx)?;
        }
        Ok((3 * (self.scale - start) / 2).clamp(128, 64 * len as i64 + 128))
    }
}

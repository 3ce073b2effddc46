//! Van Hoeij's recombination: the true factors are short vectors in a knapsack lattice.
//!
//! A product of lifted factors is a vector `u` of `r` zeros and ones. The whole polynomial is a factor too, so we work
//! modulo the vector of ones, and store `r u - (sum u)`: a true factor then has length at most `r^(3/2) / 2`. Each
//! condition adds a coordinate on which true factors are small, and its bits are fed in a few at a time, so the basis
//! always fits in doubles. Rows that no true factor can involve are dropped, until the basis shows a partition.
//!
//! The time is polynomial: each feeding costs at most one reduction in dimension at most `r`, and the precision doubles
//! whenever the conditions run out.

use std::collections::BTreeMap;

use super::knapsack::Condition;
use super::lifting::{Found, Group, Lifting};
use crate::explain::{indexed, list, product};
use crate::lattice::{EXACT_LIMIT, Rows, reduce_and_prune};
use crate::{Context, Error, Integer, Result, cutoff, margin, step};

/// Finds at least one true factor, in polynomial time.
pub(super) fn recombine(lifting: &mut Lifting, cx: &Context) -> Result<Found> {
    let mut lattice = Lattice::new(lifting.len());
    let mut precision = first_precision(lifting);
    loop {
        lifting.lift(precision, cx)?;
        step!(cx, "knapsack.start", count = lifting.len(), bits = lifting.precision() as usize);
        let ((mut conditions, bounds), mut confirmations) = (lifting.conditions(), 0);
        while lattice.basis.len() > 0 {
            let Some(condition) = conditions.next(bounds, margin::LEAST_ACCURACY, cx)? else { break };
            if !lattice.meets(&condition) {
                let before = lattice.rank();
                lattice.impose(&condition, &cx.quiet())?;
                let i = lattice.basis.width() - lattice.count;
                step!(cx, "knapsack.row", i, bits = condition.accuracy as usize, before, after = lattice.rank());
                confirmations = 0;
                continue;
            }
            confirmations += 1;
            if confirmations == cutoff::confirmations() && !lattice.refuted() && lattice.partition().is_some() {
                break;
            }
        }
        if let Some(groups) = lattice.partition() {
            let named = |group: &Group| product(group.iter().map(|i| (indexed('u', i + 1), 1)));
            step!(cx, "knapsack.groups", groups = list(groups.iter().map(named)));
            let groups = groups.into_iter().filter(|group| lifting.has_possible_degree(group)).collect();
            let found = lifting.try_groups(groups, &cx.quiet())?;
            if !found.factors.is_empty() {
                return Ok(found);
            }
            lattice.refuted_rank = Some(lattice.basis.len());
        }
        precision = 2.0 * lifting.precision();
    }
}

/// A precision at which the first few conditions hold enough bits between them.
fn first_precision(lifting: &mut Lifting) -> f64 {
    let (wanted, bounds) = (cutoff::knapsack_bits(lifting.len()), &mut lifting.bounds);
    let (mut sum, mut precision) = (0.0, f64::INFINITY);
    for count in 1..=cutoff::first_conditions() {
        let Some(bound) = bounds.get(count - 1) else { break };
        sum += bound;
        precision = precision.min(((wanted + sum) / count as f64).max(bound) + margin::LEAST_ACCURACY + 1.0);
    }
    precision
}

pub(in crate::factor) struct Lattice {
    /// Spans every true factor. The first `count` columns are `WEIGHT (r u - sum u)`; each other is a condition.
    basis: Rows,
    /// `r`.
    count: usize,
    /// The rank at which a partition gave no factor.
    refuted_rank: Option<usize>,
}

const WEIGHT: usize = 4;

impl Lattice {
    pub fn new(count: usize) -> Self {
        let mut basis = Rows::zeros(count - 1, count);
        for i in 0..count - 1 {
            basis[i][..count].fill(-(WEIGHT as f64));
            basis[i][i] += (WEIGHT * count) as f64;
        }
        Self { basis, count, refuted_rank: None }
    }

    /// No factorisation has more factors.
    pub fn rank(&self) -> usize {
        self.basis.len() + 1
    }

    fn refuted(&self) -> bool {
        self.refuted_rank == Some(self.basis.len())
    }

    /// The most that a true factor has in the coordinate of a condition.
    fn unit(&self) -> f64 {
        (WEIGHT * self.count) as f64
    }

    fn squared_radius(&self) -> f64 {
        self.unit() * self.unit() * (self.count as f64 / 4.0 + (self.basis.width() - self.count) as f64)
    }

    /// The vector `u` of a row, as the representative whose last entry is 0. The complement of a true factor is one.
    fn exponents(&self, row: usize) -> impl Iterator<Item = i64> {
        let (entries, inverse) = (&self.basis[row][..self.count], 1.0 / self.unit());
        // Adding 3 * 2^51 rounds to an integer, which is then in the low bits.
        const SHIFT: f64 = (3u64 << 51) as f64;
        entries.iter().map(move |entry| {
            ((entry - entries[self.count - 1]) * inverse + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
        })
    }

    /// `u . words` modulo 2^64.
    fn pairing(&self, row: usize, words: &[u64]) -> i64 {
        self.exponents(row).zip(words).fold(0i64, |sum, (u, &word)| sum.wrapping_add(u.wrapping_mul(word as i64)))
    }

    /// Whether the condition has nothing to say against any row.
    pub fn meets(&self, condition: &Condition) -> bool {
        let (words, tolerance) = condition.words();
        (0..self.basis.len()).all(|row| self.pairing(row, &words).unsigned_abs() <= tolerance.saturating_mul(4))
    }

    /// Adds the coordinate `u . floor(2^t fractions) mod 2^t`, raising `t` step by step. On a true factor the roundings
    /// add up to less than `r`, and `t` stops where the condition's own error is the rest of the unit.
    pub fn impose(&mut self, condition: &Condition, cx: &Context) -> Result<()> {
        let total = (condition.accuracy + (self.unit() - self.count as f64).log2()) as usize;
        let fractions: Vec<Integer> = condition.fractions(total).collect();
        let column = self.basis.width();
        self.basis = self.basis.enlarged(1, 1);
        self.basis[0][column] = 1.0;
        let (mut fed, mut idle) = (0, 0);
        while fed < total && idle < cutoff::idle_bits() && self.basis.len() > 0 {
            let before = self.height(0..column).max(self.unit());
            // The column grows by `2^step` times its height, or times the sum of a row's exponents.
            let reached = self.height(column..column + 1).max(1.0);
            let room = (EXACT_LIMIT / if fed == 0 { 1.0 } else { reached + before }).log2() - 1.0;
            let wanted = cutoff::feeding_bits() + (before / reached).log2();
            if room < 2.0 {
                return Err(Error::limit("the recombination lattice passes the limit of 53 bits an entry"));
            }
            let step = (wanted.min(room - margin::FEEDING_HEADROOM).max(2.0) as usize).min(total - fed);
            let digits: Vec<u64> =
                fractions.iter().map(|fraction| fraction.bit_field(total - fed - step, step)).collect();
            for row in 0..self.basis.len() {
                let mut added = self.pairing(row, &digits);
                if fed == 0 {
                    // Row 0 is the modulus.
                    added = added << (64 - step) >> (64 - step);
                }
                self.basis[row][column] = (((self.basis[row][column] as i64) << step) + added) as f64;
            }
            fed += step;
            if self.height(column..column + 1) > 4.0 * before || fed == total && idle == 0 {
                cx.report("reducing the lattice", self.count.saturating_sub(self.basis.len()), self.count)?;
                let squared_radius = self.squared_radius();
                reduce_and_prune(&mut self.basis, squared_radius, cx)?;
                idle = 0;
            } else {
                idle += step;
            }
        }
        Ok(())
    }

    fn height(&self, columns: std::ops::Range<usize>) -> f64 {
        let heights = (0..self.basis.len()).map(|row| crate::lattice::height(&self.basis[row][columns.clone()]));
        heights.fold(0.0, f64::max)
    }

    /// The groups of factors on which every row agrees, if there are as few as the rank allows. A true factor is a
    /// combination of the rows, so it is a union of groups.
    pub fn partition(&self) -> Option<Vec<Group>> {
        let mut groups = BTreeMap::<Vec<i64>, Group>::new();
        for i in 0..self.count {
            groups.entry((0..self.basis.len()).map(|row| self.basis[row][i] as i64).collect()).or_default().push(i);
            if groups.len() > self.basis.len() + 1 {
                return None;
            }
        }
        Some(groups.into_values().collect())
    }
}

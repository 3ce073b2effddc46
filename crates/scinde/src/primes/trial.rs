//! Trial division, by products with inverses modulo 2^64.
//!
//! The test is Granlund and Montgomery's for one word, and Hensel's division for more. Each divisor takes one product
//! on a word, or two for each limb of a longer number, and no division.

use std::ops::Range;

use scinde_kernels::{Lazy, Path, vectorised, word_inverse};

use super::primes_in;
use crate::{Context, Integer, Result, cutoff};

/// The odd primes below a bound. One divides a word if `word * inverse <= limit`.
pub(super) struct Table {
    primes: Vec<u64>,
    inverses: Vec<u64>,
    limits: Vec<u64>,
    /// The same for half a word, of which a vector holds twice as many and multiplies them on every path.
    half_inverses: Vec<u32>,
    half_limits: Vec<u32>,
}

pub(super) fn trial_table() -> &'static Table {
    static TABLE: Lazy<Table> = Lazy::new();
    TABLE.get_or_init(|| Table::new(cutoff::trial_division()))
}

/// The least prime of an odd composite of half a word, in which the primes before this index are known to be absent.
pub(super) fn least_prime(half: u32, start: usize) -> Option<u64> {
    static TABLE: Lazy<Table> = Lazy::new();
    let find =
        |table: &Table, start| table.find_in_word(half.into(), start..table.len()).map(|index| table.prime(index));
    find(trial_table(), start).or_else(|| find(TABLE.get_or_init(|| Table::new(1 << 16)), trial_table().len()))
}

/// Hensel's division from the low end leaves `-n / 2^(64 len)` modulo the odd divisor, in `0..=divisor`.
#[inline]
fn divides(divisor: u64, inverse: u64, limbs: &[u64]) -> bool {
    let rest = limbs.iter().fold(0, |carry, limb| {
        let (low, borrow) = limb.overflowing_sub(carry);
        ((u128::from(low.wrapping_mul(inverse)) * u128::from(divisor)) >> 64) as u64 + u64::from(borrow)
    });
    rest == 0 || rest == divisor
}

impl Table {
    fn new(bound: u64) -> Self {
        let primes: Vec<u64> = primes_in(3..bound).collect();
        let inverses: Vec<u64> = primes.iter().map(|&p| word_inverse(p)).collect();
        let limits: Vec<u64> = primes.iter().map(|p| u64::MAX / p).collect();
        let half_inverses = inverses.iter().map(|&inverse| inverse as u32).collect();
        let half_limits = limits.iter().map(|limit| (limit >> 32) as u32).collect();
        Self { primes, inverses, limits, half_inverses, half_limits }
    }

    pub(super) fn len(&self) -> usize {
        self.primes.len()
    }

    pub(super) fn prime(&self, index: usize) -> u64 {
        self.primes[index]
    }

    /// The quotient of a word by the prime with this index, if that divides it.
    #[inline]
    pub(super) fn quotient(&self, word: u64, index: usize) -> Option<u64> {
        Some(word.wrapping_mul(self.inverses[index])).filter(|&quotient| quotient <= self.limits[index])
    }

    /// The first index of the range whose prime divides a word that no earlier one does. The search ends soon after the
    /// square root, so a prime may go unnoticed.
    pub(super) fn find_in_word(&self, word: u64, indices: Range<usize>) -> Option<usize> {
        const CHUNK: usize = 32;
        const BLOCK: usize = 64;
        let first_in = |mut indices: Range<usize>| indices.find(|&index| self.quotient(word, index).is_some());
        // The least primes are too likely to divide for a look at a whole chunk to pay.
        let mut start = indices.start.max(8).min(indices.end);
        if let Some(index) = first_in(indices.start..start) {
            return Some(index);
        }
        let mut blocks = (start / BLOCK * BLOCK..indices.end).step_by(BLOCK);
        let last_block = blocks.find(|&first| self.primes[first].pow(2) > word);
        let end = last_block.map_or(indices.end, |first| indices.end.min(first + BLOCK));
        let half = u32::try_from(word).ok();
        vectorised!(Path::current(), {
            while start < end && start + CHUNK <= self.len() {
                let has_divisor = match half {
                    Some(half) => {
                        let inverses = &self.half_inverses[start..][..CHUNK];
                        let limits = &self.half_limits[start..][..CHUNK];
                        let mut hits = 0;
                        for lane in 0..CHUNK {
                            hits |= u32::from(half.wrapping_mul(inverses[lane]) <= limits[lane]);
                        }
                        hits != 0
                    }
                    None => {
                        let mut tests = self.inverses[start..][..CHUNK].iter().zip(&self.limits[start..][..CHUNK]);
                        tests.any(|(&inverse, &limit)| word.wrapping_mul(inverse) <= limit)
                    }
                };
                if has_divisor {
                    break;
                }
                start += CHUNK;
            }
        });
        first_in(start..end)
    }

    /// The first index in `start..end` whose prime divides `n`. A prime `n` may go unnoticed.
    fn find(&self, n: &Integer, start: usize, end: usize, cx: &Context) -> Result<Option<usize>> {
        if let [word] = *n.limbs() {
            return Ok(self.find_in_word(word, start..end));
        }
        let limbs = n.limbs();
        for index in start..end {
            if limbs.len() > 64 {
                cx.check()?;
            }
            if divides(self.primes[index], self.inverses[index], limbs) {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }
}

/// Moves the primes below a bound, from 3 to [`cutoff::trial_division`], out of a positive `n` and into the list. What is
/// left is prime or has none of them, and it is right even if the context stops the work.
pub(super) fn remove_small_primes(
    n: &mut Integer,
    bound: u64,
    primes: &mut Vec<(Integer, usize)>,
    cx: &Context,
) -> Result<()> {
    let (table, twos);
    (table, (*n, twos)) = (trial_table(), n.odd_part());
    primes.extend((twos > 0).then(|| (2.into(), twos)));
    let (mut start, end) = (0, table.primes.partition_point(|&p| p < bound));
    while let Some(index) = table.find(n, start, end, cx)? {
        let (p, mut count) = (Integer::from(table.primes[index]), 0);
        if let [mut word] = *n.limbs() {
            while let Some(quotient) = table.quotient(word, index) {
                (word, count) = (quotient, count + 1);
            }
            *n = word.into();
        } else {
            (*n, count) = n.without_factor(&p, cx)?;
        }
        primes.push((p, count));
        start = index + 1;
    }
    Ok(())
}

/// The least prime below [`cutoff::trial_division`] that is a proper divisor of an `n` above 1.
pub(super) fn small_divisor(n: &Integer, cx: &Context) -> Result<Option<Integer>> {
    let least = match n.bit(0) {
        true => trial_table().find(n, 0, trial_table().primes.len(), cx)?.map(|index| trial_table().primes[index]),
        false => Some(2),
    };
    Ok(least.map(Integer::from).filter(|p| p != n))
}

/// The least divisor of an odd `n` among 3 and the numbers `6k ± 1` up to `last`. The search starts at `k = *done`, and
/// leaves there how far it came.
pub(super) fn divisor(n: &Integer, done: &mut u64, last: u64, cx: &Context) -> Result<Option<Integer>> {
    let period = (1 << 16) / n.limbs().len() as u64 + 1;
    while 6 * *done <= last.saturating_add(1) {
        cx.report("trial division", 6 * *done as usize, 0)?;
        for k in *done..*done + period.min(last / 6 + 2) {
            let pair = if k == 0 { [3, 3] } else { [6 * k - 1, 6 * k + 1] };
            if let Some(found) = pair.into_iter().find(|&d| d <= last && divides(d, word_inverse(d), n.limbs())) {
                *done = k;
                return Ok(Some(found.into()));
            }
        }
        *done += period;
    }
    Ok(None)
}

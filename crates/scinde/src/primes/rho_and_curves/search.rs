//! The schedule of elliptic curves and of Pollard's `p - 1` method.
//!
//! The bound rises by levels, each with enough curves to be likely to find a factor of its size, so the time depends on
//! the least factor. Work is counted as the sum of the first bounds, to which the products are about proportional.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use scinde_kernels::Lazy;

use super::LANES;
use super::curves::Plan;
use super::p_minus_one::p_minus_one;
use crate::context::lock;
use crate::primes::squares;
use crate::{Context, Integer, Result, cutoff, effort};

/// Batches of eight curves with one first bound, which are likely to find a factor of so many bits.
struct CurveLevel {
    factor_bits: usize,
    bound: u64,
    batches: u64,
    name: &'static str,
}

macro_rules! curve_levels {
    ($($digits:literal: $bound:literal x $batches:literal,)*) => {
        [$(CurveLevel {
            factor_bits: $digits * 10 / 3,
            bound: $bound,
            batches: $batches,
            name: concat!("elliptic curves for factors of ", $digits, " digits"),
        }),*]
    };
}

const CURVE_LEVELS: [CurveLevel; 14] = curve_levels! {
    7: 45 x 1,
    8: 105 x 1,
    10: 200 x 1,
    12: 450 x 2,
    14: 1000 x 2,
    15: 2000 x 3,
    18: 5000 x 5,
    20: 11_000 x 9,
    25: 50_000 x 36,
    28: 130_000 x 50,
    30: 250_000 x 80,
    35: 1_000_000 x 210,
    40: 3_000_000 x 600,
    45: 11_000_000 x 1300,
};

fn plan_of_level(level: usize, cx: &Context) -> Result<&'static Plan> {
    static PLANS: [Lazy<Plan>; CURVE_LEVELS.len()] = [const { Lazy::new() }; CURVE_LEVELS.len()];
    match PLANS[level].get() {
        Some(plan) => Ok(plan),
        None => Plan::new(CURVE_LEVELS[level].bound, cx).map(|plan| PLANS[level].get_or_init(|| plan)),
    }
}

/// How a search by curves goes.
#[derive(Clone, Copy)]
pub(in crate::primes) struct Search {
    pub seed: u64,
    /// It gives up when the first bounds of its batches add up to this.
    pub work: u64,
    pub with_p_minus_one: bool,
}

/// One try for a divisor.
#[derive(Clone, Copy)]
struct Attempt {
    level: usize,
    /// The number of batches before it, in all and on its level.
    before: u64,
    before_on_level: u64,
    /// Fermat's method and Pollard's in place of a batch.
    is_p_minus_one: bool,
}

impl Search {
    /// A proper divisor of an odd composite that is no prime power. The search starts after `done` batches and leaves
    /// there how many failed, so that it can go on with the cofactor.
    pub(in crate::primes) fn divisor(self, n: &Integer, done: &mut u64, cx: &Context) -> Result<Option<Integer>> {
        let mut attempts = self.attempts(n.bits(), *done).peekable();
        let is_long = |attempt: &Attempt| Context::is_long(7 * CURVE_LEVELS[attempt.level].bound as usize * n.bits());
        let mut settle = |attempt: Attempt, found: Option<Integer>| {
            *done = attempt.before + u64::from(found.is_none() && !attempt.is_p_minus_one);
            found
        };
        while let Some(attempt) = attempts.next_if(|attempt| !is_long(attempt)) {
            if let Some(divisor) = settle(attempt, self.run(n, attempt, cx)?) {
                return Ok(Some(divisor));
            }
        }
        while attempts.peek().is_some() {
            // The first success in order counts, whichever thread has it, and no later attempt starts after it.
            let (first_success, planning) = (AtomicUsize::new(usize::MAX), Mutex::new(()));
            let run = |(index, attempt): (usize, Attempt)| {
                if index > first_success.load(Ordering::Relaxed) {
                    return Ok((attempt, None));
                }
                let level = &CURVE_LEVELS[attempt.level];
                let batches = if is_last_level(attempt.level, n.bits()) { 0 } else { level.batches };
                cx.report(level.name, LANES * attempt.before_on_level as usize, LANES * batches as usize)?;
                if !attempt.is_p_minus_one {
                    // A plan can be large, so one thread builds it and the others wait.
                    let _turn = lock(&planning);
                    plan_of_level(attempt.level, cx)?;
                }
                let found = self.run(n, attempt, cx)?;
                first_success.fetch_min(if found.is_some() { index } else { usize::MAX }, Ordering::Relaxed);
                Ok((attempt, found))
            };
            let tried = cx.map(usize::MAX, attempts.by_ref().take(64 * cx.threads()).enumerate(), run)?;
            if let Some(divisor) = tried.into_iter().find_map(|(attempt, found)| settle(attempt, found)) {
                return Ok(Some(divisor));
            }
        }
        Ok(None)
    }

    fn run(self, n: &Integer, attempt: Attempt, cx: &Context) -> Result<Option<Integer>> {
        if !attempt.is_p_minus_one {
            return plan_of_level(attempt.level, cx)?.run(n, self.seed.wrapping_add(attempt.before), cx);
        }
        let level = CURVE_LEVELS[attempt.level].bound;
        let factor = cutoff::p_minus_one_factor(n.bits()).min(self.work / level / 2);
        let bound = (factor * level).min(effort::P_MINUS_ONE_BOUND);
        // The steps of Fermat's method cost a few hundredths of Pollard's.
        squares::fermat(n, bound * n.bits() as u64 / 256, cx)?
            .map_or_else(|| p_minus_one(n, bound, cx), |d| Ok(Some(d)))
    }

    /// What the work affords for a number of so many bits, after `done` batches.
    fn attempts(self, bits: usize, done: u64) -> impl Iterator<Item = Attempt> {
        let mut reached = Some((0, 0));
        let of_level = move |(index, level): (usize, &CurveLevel)| {
            let (start, work): (u64, u64) = reached?;
            let (is_last, affordable) = (is_last_level(index, bits), self.work.saturating_sub(work) / level.bound);
            let end = start + if is_last { affordable } else { affordable.min(level.batches) };
            reached = (!is_last && affordable >= level.batches).then(|| (end, work + level.batches * level.bound));
            let attempt = move |before, is_p_minus_one| Attempt {
                level: index,
                before,
                before_on_level: before - start,
                is_p_minus_one,
            };
            let with_p_minus_one =
                self.with_p_minus_one && done <= start && level.bound >= cutoff::p_minus_one_from() && affordable >= 4;
            let batches = (start.max(done)..end).map(move |before| attempt(before, false));
            Some(with_p_minus_one.then(|| attempt(start, true)).into_iter().chain(batches))
        };
        CURVE_LEVELS.iter().enumerate().map_while(of_level).flatten()
    }
}

/// Higher bounds would find every prime at once.
fn is_last_level(index: usize, bits: usize) -> bool {
    2 * CURVE_LEVELS[index].factor_bits >= bits || index + 1 == CURVE_LEVELS.len()
}

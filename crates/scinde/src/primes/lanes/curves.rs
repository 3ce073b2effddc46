//! Lenstra's elliptic curve method, Pollard's `p - 1`, and the schedule of their bounds.

use scinde_kernels::Operand::{Difference, Plain, Sum};
use scinde_kernels::{Lazy, Path};

use super::montgomery::{Chain, DENOMINATOR, FREE, NUMERATOR, START};
use super::second_stage::SecondStage;
use super::{Common, LANES, Machine};
use crate::primes::primes_in;
use crate::{Context, Integer, Result, cutoff};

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

/// Both stages for a pair of bounds. It serves any number and any curve.
pub(in crate::primes) struct Plan {
    chains: Vec<Chain>,
    second_stage: SecondStage,
}

impl Plan {
    /// For a first bound of at least 15.
    pub(in crate::primes) fn new(bound: u64, cx: &Context) -> Result<Self> {
        let mut chains = Vec::new();
        for p in primes_in(2..bound + 1) {
            cx.check()?;
            chains.extend(std::iter::repeat_n(Chain::new(p), bound.ilog(p) as usize));
        }
        Ok(Self { chains, second_stage: SecondStage::new(bound, cutoff::second_bound(bound), cx)? })
    }

    fn of_level(level: usize, cx: &Context) -> Result<&'static Self> {
        static PLANS: [Lazy<Plan>; CURVE_LEVELS.len()] = [const { Lazy::new() }; CURVE_LEVELS.len()];
        match PLANS[level].get() {
            Some(plan) => Ok(plan),
            None => Self::new(CURVE_LEVELS[level].bound, cx).map(|plan| PLANS[level].get_or_init(|| plan)),
        }
    }

    /// Tries the eight curves that the seed names, on an odd `n`.
    pub(in crate::primes) fn run(&self, n: &Integer, seed: u64, cx: &Context) -> Result<Option<Integer>> {
        let mut machine = Machine::new(Path::current(), n, self.second_stage.registers(), cx);
        choose_curves(&mut machine, seed);
        let mut point = machine.follow(START, &self.chains)?;
        match machine.common_divisor(point + 1)? {
            Common::Divisor(divisor) => return Ok(Some(divisor)),
            Common::Nothing => return self.second_stage.run(&mut machine, point),
            Common::Everything => choose_curves(&mut machine, seed),
        }
        // A curve found every prime at once, so the stage is taken again with a gcd after each step.
        point = START;
        for chain in self.chains.chunks(1) {
            point = machine.follow(point, chain)?;
            if let Some(divisor) = machine.proper_divisor(point + 1)? {
                return Ok(Some(divisor));
            }
        }
        Ok(None)
    }
}

/// Suyama's curves, whose orders are multiples of 12: with `u = s^2 - 5` and `v = 4 s`, the point is `(u^3 : v^3)` and
/// `(A + 2) / 4 = (v - u)^3 (3 u + v) / (16 u^3 v)`. Both are homogeneous, so the radix cancels.
fn choose_curves(machine: &mut Machine, seed: u64) {
    let [u, v, linear, sixteen_v, square, cube] = std::array::from_fn(|index| FREE + index as u16);
    for (register, of_u, of_v) in [(u, 1, 0), (v, 0, 1), (linear, 3, 1), (sixteen_v, 0, 16)] {
        machine.write(register, |lane| {
            let s = u128::from(seed % (1 << 56)) * LANES as u128 + lane as u128 + 6;
            (of_u * (s * s - 5) + of_v * 4 * s).into()
        });
    }
    for (out, base) in [(START, Plain(u)), (START + 1, Plain(v)), (cube, Difference(v, u))] {
        machine.square(square, base);
        machine.multiply(out, Plain(square), base);
    }
    machine.multiply(NUMERATOR, Plain(cube), Plain(linear));
    machine.multiply(DENOMINATOR, Plain(START), Plain(sixteen_v));
}

/// Pollard's method, which finds a prime `p` if `p - 1` has no prime power above the bound but for one prime below
/// twenty times that.
///
/// The power `a` of the first stage is the point `((a + 1)^2 : (a - 1)^2)` of the singular curve with `A = -2`, whose
/// group is the multiplicative one, so the second stage is that of the curves.
pub(in crate::primes) fn p_minus_one(n: &Integer, bound: u64, cx: &Context) -> Result<Option<Integer>> {
    cx.report("Pollard's p - 1 method", 0, 0)?;
    let second_stage = SecondStage::new(bound, 20 * bound, cx)?;
    let mut machine = Machine::new(Path::current(), n, second_stage.registers(), cx);
    let (one, radix_bits, mut power, mut next) = (DENOMINATOR, machine.registers.radix_bits(), FREE, FREE + 1);
    machine.write(NUMERATOR, |_| Integer::ZERO);
    machine.write(one, |_| Integer::ONE.shifted_left(radix_bits));
    machine.write(power, |lane| Integer::from([2, 3, 5, 7, 11, 13, 17, 19][lane]).shifted_left(radix_bits));
    let mut primes = primes_in(2..bound + 1).enumerate().peekable();
    while let Some((index, p)) = primes.next() {
        let exponent = p.pow(bound.ilog(p));
        for bit in (0..exponent.ilog2()).rev() {
            machine.square(next, Plain(if bit + 1 == exponent.ilog2() { power } else { next }));
            if exponent >> bit & 1 == 1 {
                machine.multiply(next, Plain(next), Plain(power));
            }
        }
        (power, next) = (next, power);
        machine.keep_up()?;
        // Gcds on the way keep apart primes that would both be found in the end.
        if index % 64 == 63 || primes.peek().is_none() {
            machine.square(START, Sum(power, one));
            machine.square(START + 1, Difference(power, one));
            machine.multiply(next, Difference(power, one), Plain(one));
            match machine.common_divisor(next)? {
                Common::Divisor(divisor) => return Ok(Some(divisor)),
                Common::Nothing | Common::Everything => {}
            }
        }
    }
    second_stage.run(&mut machine, START)
}

/// How a search by curves goes.
#[derive(Clone, Copy)]
pub(in crate::primes) struct Search {
    pub seed: u64,
    /// It gives up when the first bounds of its batches add up to this.
    pub work: u64,
    pub with_p_minus_one: bool,
}

impl Search {
    /// A proper divisor of an odd composite that is no prime power. The search starts after `done` batches and leaves
    /// there how many failed, so that it can go on with the cofactor.
    pub(in crate::primes) fn divisor(self, n: &Integer, done: &mut u64, cx: &Context) -> Result<Option<Integer>> {
        let (mut start, mut work) = (0, 0);
        for (index, level) in CURVE_LEVELS.iter().enumerate() {
            // Higher bounds would find every prime at once.
            let is_last = 2 * level.factor_bits >= n.bits() || index + 1 == CURVE_LEVELS.len();
            let affordable = self.work.saturating_sub(work) / level.bound;
            let end = start + if is_last { affordable } else { affordable.min(level.batches) };
            if self.with_p_minus_one
                && *done == start
                && level.bound >= cutoff::p_minus_one_from()
                && affordable >= 4
                && let Some(divisor) = p_minus_one(n, cutoff::p_minus_one_factor() * level.bound, cx)?
            {
                return Ok(Some(divisor));
            }
            let is_long = level.bound * n.bits() as u64 >= cutoff::curve_threads();
            while *done < end {
                if is_long {
                    cx.report(
                        level.name,
                        LANES * (*done - start) as usize,
                        LANES * level.batches as usize * usize::from(!is_last),
                    )?;
                }
                let (plan, count) = (Plan::of_level(index, cx)?, if is_long { cx.threads() as u64 } else { 1 });
                let run = |batch: u64| plan.run(n, self.seed.wrapping_add(batch), cx);
                for found in cx.map(is_long, *done..end.min(*done + count), run)? {
                    if found.is_some() {
                        return Ok(found);
                    }
                    *done += 1;
                }
            }
            if is_last || affordable < level.batches {
                break;
            }
            (start, work) = (end, work + level.batches * level.bound);
        }
        Ok(None)
    }
}

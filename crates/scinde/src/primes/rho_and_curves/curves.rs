//! Lenstra's elliptic curve method.
//!
//! A prime `p` is found when the order of a group modulo `p` is smooth. The first stage multiplies a point by every
//! prime power up to a bound `B`, in O(B) products modulo `n`. With the best bound, curves find `p` in heuristically
//! `exp((1 + o(1)) sqrt(2 ln p ln ln p))` products.

use scinde_kernels::Operand::{Difference, Plain};
use scinde_kernels::Path;

use super::montgomery::{Chain, DENOMINATOR, FREE, NUMERATOR, START};
use super::second_stage::SecondStage;
use super::{Common, LANES, Machine};
use crate::primes::primes_in;
use crate::{Context, Integer, Result, cutoff};

/// Both stages for a pair of bounds. It serves any number and any curve.
pub(in crate::primes) struct Plan {
    pub chains: Vec<Chain>,
    pub second_stage: SecondStage,
}

impl Plan {
    /// For a first bound of at least 15.
    pub(in crate::primes) fn new(bound: u64, cx: &Context) -> Result<Self> {
        Self::with_bounds(bound, cutoff::second_bound(bound), cx)
    }

    pub(in crate::primes) fn with_bounds(bound: u64, second_bound: u64, cx: &Context) -> Result<Self> {
        let mut chains = Vec::new();
        for p in primes_in(2..bound + 1) {
            cx.check()?;
            chains.extend(std::iter::repeat_n(Chain::new(p), bound.ilog(p) as usize));
        }
        Ok(Self { chains, second_stage: SecondStage::new(bound, second_bound, cx)? })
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

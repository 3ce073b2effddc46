//! Pollard's `p - 1` method, which finds a prime `p` if `p - 1` has no prime power above a bound but for one prime below
//! twenty times that. Powers of 2, 3 and 5 may be of any size.
//!
//! The first stage is one long modular power, of about 1.44 squarings for each unit of the bound. Its result `a` is the
//! point `((a + 1)^2 : (a - 1)^2)` of the singular curve with `A = -2`, whose group is the multiplicative one, so the
//! second stage is that of the curves.

use scinde_kernels::Path;

use super::Machine;
use super::montgomery::{DENOMINATOR, NUMERATOR, START};
use super::second_stage::SecondStage;
use crate::integer::Divisor;
use crate::primes::primes_in;
use crate::{Context, Integer, Result, effort};

/// A proper divisor of an odd composite that is no prime power, under bounds that rise as far as they may.
pub(in crate::primes) fn divisor(n: &Integer, cx: &Context) -> Result<Option<Integer>> {
    for shift in (0..20).step_by(2).rev() {
        if let Some(divisor) = p_minus_one(n, effort::P_MINUS_ONE_BOUND >> shift, cx)? {
            return Ok(Some(divisor));
        }
    }
    Ok(None)
}

/// The same under one first bound, of at least 15.
pub(in crate::primes) fn p_minus_one(n: &Integer, bound: u64, cx: &Context) -> Result<Option<Integer>> {
    let modulus = Divisor::new(n.clone());
    let mut bases = primes_in(3..200).map(Integer::from);
    let mut base = Integer::ONE;
    let power = loop {
        if base.is_one() {
            let Some(next) = bases.next() else { return Ok(None) };
            if n.modulo(&next).is_zero() {
                return Ok(Some(next));
            }
            base = next;
        }
        match first_stage(&modulus, base.clone(), bound, cx)? {
            Stage::Divisor(divisor) => return Ok(Some(divisor)),
            Stage::Power(power) => break power,
            // The orders modulo the primes end in one prime. Without it they may differ.
            Stage::Collapse(prime) => base = modulus.power(&base, &prime.into(), cx)?,
        }
    };
    let second_stage = SecondStage::new(bound, 20 * bound, cx)?;
    let mut machine = Machine::new(Path::current(), n, second_stage.registers(), cx);
    machine.write(NUMERATOR, |_| Integer::ZERO);
    machine.write(DENOMINATOR, |_| Integer::ONE);
    machine.write(START, |_| (&power + Integer::ONE).raised(2));
    machine.write(START + 1, |_| (&power - Integer::ONE).raised(2));
    second_stage.run(&mut machine, START)
}

enum Stage {
    Divisor(Integer),
    Power(Integer),
    /// This prime of the exponent made the power 1 modulo all of `n` at once.
    Collapse(u64),
}

fn first_stage(modulus: &Divisor, mut power: Integer, bound: u64, cx: &Context) -> Result<Stage> {
    let n = modulus.value();
    let count = |p: u64| if p <= 5 { n.bits() / p.ilog2() as usize } else { bound.ilog(p) as usize };
    let mut primes = primes_in(2..bound + 1).flat_map(|p| std::iter::repeat_n(p, count(p)));
    loop {
        let batch: Vec<u64> = primes.by_ref().take(512).collect();
        let Some(&last) = batch.last() else { return Ok(Stage::Power(power)) };
        cx.report("Pollard's p - 1 method", last as usize, bound as usize)?;
        let words = batch.chunks(2).map(|pair| Integer::from(pair.iter().product::<u64>()));
        let next = modulus.power(&power, &words.fold(Integer::ONE, |product, word| product * word), cx)?;
        if (&next - Integer::ONE).gcd(n).is_one() {
            power = next;
            continue;
        }
        for prime in batch {
            match (&power - Integer::ONE).gcd(n) {
                divisor if divisor.is_one() => power = modulus.power(&power, &prime.into(), cx)?,
                divisor => return Ok(Stage::Divisor(divisor)),
            }
            if power.is_one() {
                return Ok(Stage::Collapse(prime));
            }
        }
        return Ok(Stage::Divisor((power - Integer::ONE).gcd(n)));
    }
}

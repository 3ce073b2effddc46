//! The test of Baillie, Pomerance, Selfridge and Wagstaff: a strong test to base 2, and a strong Lucas test.
//!
//! No composite below 2^64 passes both, and none above is known to. On `b` bits the first takes about `b` modular
//! squares, and the second `2 b` or `4 b` modular products.

use scinde_kernels::{Modulus, limbs};

use super::{Divisor, Integer};
use crate::{Context, Result};

/// Whether `n` is prime: with certainty below 2^64, and above by a test that no known composite passes.
pub(crate) fn is_probable_prime(n: &Integer, cx: &Context) -> Result<bool> {
    if let Ok(word) = u64::try_from(n) {
        return Ok(word >= 2 && Modulus::new(word).is_prime());
    }
    // The product of the primes up to 47.
    const PRIMORIAL: u64 = 614_889_782_588_491_410;
    if n.is_negative() || !n.gcd(&PRIMORIAL.into()).is_one() {
        return Ok(false);
    }
    let n = Divisor::new(n.clone());
    Ok(is_strong_probable_prime(&n, &2.into(), cx)? && passes_lucas(&n, cx)?)
}

/// The Jacobi symbol `(a / n)`, for a positive odd `n`. Operands of like lengths take the binary method, in place.
pub(crate) fn jacobi(a: &Integer, n: &Integer) -> i8 {
    let (mut a, mut n) = (a.modulo(n).limbs().to_vec(), n.limbs().to_vec());
    // Bit 1 of `sign` is set for -1. Halving changes it where `n` is 3 or 5 modulo 8, and a swap where both are 3 modulo 4.
    let (mut sign, halved) = (0, |n: u64, twos: u32| u64::from(twos) << 1 & (n ^ n >> 1));
    while let (Some(low), [_, _, ..]) = (a.iter().position(|&limb| limb != 0), if a.len() > 1 { &a[..] } else { &n }) {
        a.drain(..low);
        let twos = a[0].trailing_zeros();
        limbs::shift_right(&mut a, twos);
        a.truncate(a.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
        sign ^= halved(n[0], twos);
        if a.len().cmp(&n.len()).then_with(|| a.iter().rev().cmp(n.iter().rev())).is_lt() {
            sign ^= a[0] & n[0];
            std::mem::swap(&mut a, &mut n);
        }
        if a.len() > n.len() + 1 {
            a = Integer::from_limbs(false, &a).modulo(&Integer::from_limbs(false, &n)).limbs().to_vec();
            continue;
        }
        limbs::subtract(&mut a, &n);
    }
    let [mut n] = n[..] else { return 0 };
    let mut a = a.first().copied().unwrap_or(0);
    while a != 0 {
        let odd = a >> a.trailing_zeros();
        sign ^= halved(n, a.trailing_zeros()) ^ if odd < n { odd & n } else { 0 };
        (a, n) = (odd.abs_diff(n), odd.min(n));
    }
    if n == 1 { 1 - (sign & 2) as i8 } else { 0 }
}

/// Whether an odd `n > 1` is a strong probable prime to the base.
pub(crate) fn is_strong_probable_prime(n: &Divisor, base: &Integer, cx: &Context) -> Result<bool> {
    let minus_one = n.value() - Integer::ONE;
    let (odd, twos) = minus_one.odd_part();
    let mut power = n.power(base, &odd, cx)?;
    if power.is_one() {
        return Ok(true);
    }
    for _ in 1..twos {
        cx.check()?;
        if power == minus_one {
            break;
        }
        power = n.reduce(&power * &power);
    }
    Ok(power == minus_one)
}

/// Whether an odd `n > 1` is a strong Lucas probable prime with Selfridge's parameters: `P = 1` and `Q = (1 - D) / 4`,
/// for the first `D` of 5, -7, 9, ... that has the symbol -1.
pub(crate) fn passes_lucas(n: &Divisor, cx: &Context) -> Result<bool> {
    // A square has no such D.
    if n.value().exact_square_root().is_some() {
        return Ok(false);
    }
    let mut discriminants = (5i64..).step_by(2).map(|d| if d % 4 == 1 { d } else { -d });
    let d = discriminants.find(|&d| jacobi(&d.into(), n.value()) == -1).expect("the search is endless");
    let Some(inverse) = Integer::from((1 - d) / 4).inverse_modulo(n.value()) else { return Ok(false) };
    // The quotient `z` of the roots of `x^2 - x + Q` has norm 1 and this trace. `U_k` is 0 just if `z^k = 1`, `V_k` just
    // if `z^k = -1`, and `V_2k` just if `z^k` has the trace 0.
    let (two, (odd, twos)) = (Integer::from(2), (n.value() + Integer::ONE).odd_part());
    let trace = n.reduce(inverse - &two);
    let mut term = n.lucas(&trace, &odd, cx)?;
    for sign in [Integer::ONE, -Integer::ONE] {
        // The discriminant is a unit, so two traces in a row determine the power.
        if term == n.reduce(&two * &sign) && n.lucas(&trace, &(&odd + Integer::ONE), cx)? == n.reduce(&trace * &sign) {
            return Ok(true);
        }
    }
    for _ in 1..twos {
        cx.check()?;
        if term.is_zero() {
            return Ok(true);
        }
        term = n.reduce(&term * &term - &two);
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_half_passes_the_primes_and_its_known_pseudoprimes() {
        let cx = &Context::new();
        let wrong = |test: fn(&Divisor, &Context) -> Result<bool>| -> Vec<u64> {
            let differs = |&n: &u64| test(&Divisor::new(n.into()), cx) != Ok(Modulus::new(n).is_prime());
            (3..20_000).step_by(2).filter(differs).collect()
        };
        assert_eq!(wrong(|n, cx| is_strong_probable_prime(n, &2.into(), cx)), [2047, 3277, 4033, 4681, 8321, 15841]);
        assert_eq!(wrong(passes_lucas), [5459, 5777, 10877, 16109, 18971]);
    }

    #[test]
    fn mersenne_numbers_are_told_apart() {
        // With a prime exponent they all pass the test to base 2.
        let is_prime =
            |&k: &usize| is_probable_prime(&(Integer::ONE.shifted_left(k) - Integer::ONE), &Context::new()).unwrap();
        let exponents: Vec<usize> = (0..620).filter(is_prime).collect();
        assert_eq!(exponents, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607]);
        assert_eq!(is_probable_prime(&Integer::from(-7), &Context::new()), Ok(false));
    }
}

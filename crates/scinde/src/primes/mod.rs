//! Prime numbers and the factoring of integers.
//!
//! A factor above `2^64` counts as prime when it passes the Baillie-PSW test.

mod group_order;
mod rho;
mod sieve;

use std::sync::OnceLock;

use scinde_kernels::Modulus;

pub(crate) use group_order::GroupOrder;
pub(crate) use sieve::primes_below;

use crate::integer::is_probable_prime;
use crate::{Context, Error, ErrorKind, Integer, Result, cutoff};

/// Trial division of a positive integer: adds its small primes to the list, with repetition, and returns the rest.
fn remove_small_primes(mut n: Integer, primes: &mut Vec<Integer>, cx: &Context) -> Result<Integer> {
    static SMALL: OnceLock<Vec<Modulus>> = OnceLock::new();
    for prime in SMALL.get_or_init(|| primes_below(cutoff::TRIAL_DIVISION).into_iter().map(Modulus::new).collect()) {
        if n < Integer::from(prime.value()) {
            break;
        }
        while n.residue(prime) == 0 {
            cx.check()?;
            n = n.exact_quotient(&prime.value().into());
            primes.push(prime.value().into());
        }
    }
    Ok(n)
}

/// Two proper factors of a prime or of a number without small primes, unless it is prime. It goes faster if its primes
/// are known to be 1 modulo a large `d`.
fn split(n: &Integer, d: usize, cx: &Context) -> Result<Option<[Integer; 2]>> {
    if is_probable_prime(n, cx)? {
        return Ok(None);
    }
    cx.report("factoring an integer", 0, 0)?;
    let exponent = if d < cutoff::RHO_EXPONENT { 2 } else { d << (d % 2) };
    let divisor = match perfect_root(n, cx)? {
        Some(root) => root,
        None => rho::divisor(n, exponent, cx)?.ok_or_else(|| {
            let message = format!("this needs the factors of a {}-bit composite, which are out of reach", n.bits());
            Error::new(ErrorKind::Limit, message)
        })?,
    };
    Ok(Some([n.exact_quotient(&divisor), divisor]))
}

/// An `r` with `n = r^e` and `e > 1`, for an `n` without small primes.
fn perfect_root(n: &Integer, cx: &Context) -> Result<Option<Integer>> {
    for exponent in primes_below(n.bits() / cutoff::TRIAL_DIVISION.ilog2() as usize + 1) {
        let root = floor_root(n, exponent as usize, cx)?;
        if root.pow(exponent as usize) == *n {
            return Ok(Some(root));
        }
    }
    Ok(None)
}

/// The floor of the `e`-th root of a positive integer, by Newton's iteration from just above.
fn floor_root(n: &Integer, e: usize, cx: &Context) -> Result<Integer> {
    let logarithm = n.log2() / e as f64;
    let shift = (logarithm as usize).saturating_sub(30);
    let mut root = Integer::from(((logarithm - shift as f64).exp2() * 1.000_001) as u64 + 1).shifted_left(shift);
    loop {
        cx.check()?;
        let sum = &root * Integer::from(e - 1) + n.euclidean_division(&root.pow(e - 1)).0;
        let next = sum.euclidean_division(&e.into()).0;
        if next >= root {
            return Ok(root);
        }
        root = next;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sieve_has_known_counts() {
        assert_eq!([0, 2, 3, 12, 10_000].map(|bound| primes_below(bound).len()), [0, 0, 1, 5, 1229]);
    }

    #[test]
    fn composites_of_every_width_split() {
        let cx = &Context::new();
        let mersenne = |e: usize| Integer::ONE.shifted_left(e) - Integer::ONE;
        for e in [17, 31, 89, 107, 127, 521] {
            assert_eq!(split(&mersenne(e), 1, cx), Ok(None));
            for small in [65537u64, 1_000_003, (1 << 32) - 5].map(Integer::from) {
                let parts = split(&(mersenne(e) * &small), 1, cx).unwrap().unwrap();
                assert!(parts.contains(&small) && parts.contains(&mersenne(e)));
            }
            assert_eq!(split(&mersenne(e).pow(3), 1, cx), Ok(Some([mersenne(e).pow(2), mersenne(e)])));
        }
    }

    #[test]
    fn totients_of_mersenne_numbers_are_known() {
        let cx = &Context::new();
        let totient = |n| GroupOrder::new(&2.into(), n, cx).unwrap().totient(cx).unwrap();
        assert_eq!([1, 6, 11, 32].map(totient), [1u64, 36, 1936, 1 << 31].map(Integer::from));
        assert_eq!(totient(67), Integer::from(193_707_720u128 * 761_838_257_286));
    }
}

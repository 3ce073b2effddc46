//! The primes of one word, with no long integer and no allocation.
//!
//! Trial division takes the small primes, and in half a word goes on in the lanes of a vector. What is left is tested,
//! and split by elliptic curves. A random word takes some microseconds, and the hardest some tens.

mod curves;

use scinde_kernels::Modulus;
use smallvec::SmallVec;

pub(super) use curves::divisor;

use super::trial::{least_prime, trial_table};
use crate::cutoff;

/// The rising primes of a positive word, with repetition, unless the curves fail on a part.
pub(super) fn primes(n: u64) -> Option<SmallVec<[u64; 16]>> {
    let table = trial_table();
    let mut primes = SmallVec::from_elem(2, n.trailing_zeros() as usize);
    let mut rest = n >> n.trailing_zeros();
    let end = cutoff::word_trial_primes().min(table.len());
    let mut start = 0;
    while let Some(index) = table.find_in_word(rest, start..end) {
        while let Some(quotient) = table.quotient(rest, index) {
            primes.push(table.prime(index));
            rest = quotient;
        }
        start = index + 1;
    }
    let small = primes.len();
    let mut parts = SmallVec::<[u64; 8]>::from_elem(rest, usize::from(rest > 1));
    while let Some(part) = parts.pop() {
        if part < table.prime(end - 1).pow(2) || Modulus::new(part).is_prime() {
            primes.push(part);
            continue;
        }
        let divisor = match u32::try_from(part) {
            Ok(half) => least_prime(half, end),
            Err(_) => Some(part.isqrt()).filter(|root| root * root == part).or_else(|| divisor(part)),
        }?;
        parts.extend_from_slice(&[divisor, part / divisor]);
    }
    primes[small..].sort_unstable();
    Some(primes)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::integer::word_primes_from;

    #[test]
    fn planted_primes_are_found() {
        let rng = &mut crate::testing::rng(1);
        let mut missed = 0;
        for _ in 0..3000 {
            let mut planted = Vec::new();
            let mut n = 1u64;
            let most = rng.random_range(2..=33);
            for _ in 0..rng.random_range(0..6) {
                let bits = rng.random_range(most / 2..=most);
                let fresh = word_primes_from(rng.random_range(0..1 << bits)).next().unwrap();
                let p = planted.last().copied().filter(|_| rng.random_ratio(1, 8)).unwrap_or(fresh);
                let Some(product) = n.checked_mul(p) else { break };
                planted.push(p);
                n = product;
            }
            planted.sort_unstable();
            match primes(n) {
                Some(found) => assert_eq!(found[..], planted),
                None => missed += 1,
            }
        }
        assert!(missed < 10, "{missed}");
        assert_eq!(primes(u64::MAX).unwrap()[..], [3, 5, 17, 257, 641, 65537, 6_700_417]);
        assert_eq!(primes(4_294_967_291 * 4_294_967_279).unwrap()[..], [4_294_967_279, 4_294_967_291]);
    }
}

//! Primes that fit in a word.

use scinde_kernels::Modulus;

/// The primes from `start` up.
pub(crate) fn word_primes_from(start: u64) -> impl Iterator<Item = u64> {
    (start.max(2)..=u64::MAX).filter(|&n| n == 2 || n % 2 == 1 && Modulus::new(n).is_prime())
}

/// The primes from `start` up that are 1 modulo `n`.
pub(crate) fn word_primes_one_modulo(n: u64, start: u64) -> impl Iterator<Item = u64> {
    (start.saturating_sub(1).div_ceil(n).max(1)..u64::MAX / n)
        .map(move |k| k * n + 1)
        .filter(|&q| Modulus::new(q).is_prime())
}

/// The distinct prime divisors of a degree or an index, rising.
pub(crate) fn word_prime_divisors(mut n: usize) -> Vec<usize> {
    let (mut primes, mut p) = (Vec::new(), 2);
    while p <= n / p {
        if n.is_multiple_of(p) {
            primes.push(p);
            while n.is_multiple_of(p) {
                n /= p;
            }
        }
        p += 1 + p % 2;
    }
    primes.extend((n > 1).then_some(n));
    primes
}

//! The sieve of Eratosthenes.

/// The primes below a bound.
pub(crate) fn primes_below(bound: usize) -> Vec<u64> {
    // Index i stands for 2i + 1.
    let (mut composite, mut primes) = (vec![false; bound / 2], if bound > 2 { vec![2] } else { Vec::new() });
    for i in 1..composite.len() {
        if !composite[i] {
            let p = 2 * i + 1;
            primes.push(p as u64);
            composite.iter_mut().skip(p.saturating_mul(p) / 2).step_by(p).for_each(|flag| *flag = true);
        }
    }
    primes
}

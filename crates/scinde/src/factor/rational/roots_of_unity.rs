//! Cyclotomic factors, which split into many modular factors and are much cheaper to recognise.
//!
//! Gcds modulo a prime bound their total degree `d`, by Bradford and Davenport's symmetries of the roots of unity. Each
//! of the O(d) possible indices is then tested by one value modulo a prime, in O(n) steps for degree `n`, and proved by
//! exact division.

use crate::integer::{word_prime_divisors, word_primes_one_modulo};
use crate::poly::dense::{evaluate, inflated, reflected};
use crate::poly::families::{cyclotomic, totient};
use crate::poly::gcd::gcd;
use crate::poly::integral::{exact_quotient, tiny};
use crate::ring::WordField;
use crate::{Context, Integer, Result, cutoff};

/// Divides a square-free `f` by its cyclotomic factors, and returns their indices.
pub(super) fn remove_cyclotomic(f: &mut Vec<Integer>, cx: &Context) -> Result<Vec<usize>> {
    let (mut room, mut indices) = (cyclotomic_degree_bound(f, cx)?, Vec::new());
    let small = cutoff::small_cyclotomic_index();
    // One large factor is common, and each index on the way up to it would cost a pass over `f`.
    for (first, last, fills_room) in [(1, small, false), (small + 1, usize::MAX, true), (small + 1, usize::MAX, false)]
    {
        let mut n = first;
        // n / phi(n) stays below 7 for every n up to 10^12.
        while n <= last.min(7 * room) {
            cx.check()?;
            let degree = totient(n);
            if (degree == room || degree < room && !fills_room)
                && vanishes_at_a_root_of_unity(f, n)
                && let Some(quotient) = exact_quotient(f, &cyclotomic(n, cx)?, cx)?
            {
                (*f, room) = (quotient, room - degree);
                indices.push(n);
            }
            n += 1;
        }
    }
    Ok(indices)
}

/// A root of unity is conjugate to its inverse, and to one of its negative, its square and its square's negative.
fn cyclotomic_degree_bound(f: &[Integer], cx: &Context) -> Result<usize> {
    if tiny::proves_coprime(f, f.iter().rev()) {
        return Ok(0);
    }
    let field = &WordField::new(65521);
    let (image, reversed): (_, Vec<_>) = (field.image(f), f.iter().rev().cloned().collect());
    let symmetric = gcd(field, &image, &field.image(&reversed), cx)?;
    if symmetric.len() <= 2 {
        return Ok(symmetric.len() - 1);
    }
    let negated = reflected(field, &symmetric);
    let mut bound = 0;
    for other in [inflated(field, &symmetric, 2), inflated(field, &negated, 2), negated] {
        bound += gcd(field, &other, &symmetric, cx)?.len() - 1;
    }
    Ok(bound.min(symmetric.len() - 1))
}

/// A necessary test for the `n`-th cyclotomic polynomial to divide `f`, modulo a prime that has its roots.
fn vanishes_at_a_root_of_unity(f: &[Integer], n: usize) -> bool {
    let primes = word_prime_divisors(n);
    word_primes_one_modulo(n as u64, 1 << 16).take(1).all(|q| {
        let field = WordField::new(q);
        let mut roots = (2..q).map(|base| field.modulus().pow(base, (q - 1) / n as u64));
        let root = roots.find(|&root| primes.iter().all(|p| field.modulus().pow(root, (n / p) as u64) != 1));
        root.is_some_and(|root| evaluate(&field, &field.image(f), &root) == 0)
    })
}

/// The factors of the `n`-th cyclotomic polynomial at `x^k`: the `k`-th power of a root of unity of order `n d` has
/// order `n` exactly when `d` divides `k` and `k / d` is prime to `n`.
pub(super) fn factor_inflated_cyclotomic(n: usize, k: usize, cx: &Context) -> Result<Vec<Vec<Integer>>> {
    let primes = word_prime_divisors(n);
    let cofactors = (1..=k).filter(|&e| k.is_multiple_of(e) && primes.iter().all(|&p| !e.is_multiple_of(p)));
    cofactors.map(|e| cyclotomic(n * (k / e), cx)).collect()
}

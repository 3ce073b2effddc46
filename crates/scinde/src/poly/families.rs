//! Named families of integer polynomials.

use super::dense::{inflated, trimmed};
use crate::integer::word_prime_divisors;
use crate::{Context, Integer, Integers, Result};

/// Euler's function.
pub(crate) fn totient(n: usize) -> usize {
    word_prime_divisors(n).into_iter().fold(n, |phi, p| phi / p * (p - 1))
}

/// The minimal polynomial of the primitive `n`-th roots of unity, for `n >= 1`.
///
/// For square-free `n > 1` it is the power series `prod (1 - x^d)^mu(n / d)` over the divisors `d`, and a palindrome.
pub(crate) fn cyclotomic(n: usize, cx: &Context) -> Result<Vec<Integer>> {
    if n == 1 {
        return Ok(vec![-Integer::ONE, Integer::ONE]);
    }
    let primes = word_prime_divisors(n);
    let radical: usize = primes.iter().product();
    let degree = totient(radical);
    let mut series = vec![Integer::ZERO; degree / 2 + 1];
    series[0] = Integer::ONE;
    for subset in 0..1usize << primes.len() {
        cx.check()?;
        let chosen = primes.iter().enumerate().filter(|(index, _)| subset >> index & 1 == 1);
        let d = chosen.fold(radical, |d, (_, p)| d / p);
        if subset.count_ones() % 2 == 0 {
            (d..series.len()).rev().for_each(|i| series[i] = &series[i] - &series[i - d]);
        } else {
            (d..series.len()).for_each(|i| series[i] = &series[i] + &series[i - d]);
        }
    }
    let palindrome: Vec<Integer> = (0..=degree).map(|i| series[i.min(degree - i)].clone()).collect();
    Ok(inflated(&Integers, &palindrome, n / radical))
}

/// The minimal polynomial of the sum of the square roots of the first `n` primes, of degree `2^n`.
pub(crate) fn swinnerton_dyer(n: usize, cx: &Context) -> Result<Vec<Integer>> {
    use super::dense::{mul, scaled, sub};
    let mut f = vec![Integer::ZERO, Integer::ONE];
    for p in crate::integer::word_primes_from(2).take(n).map(Integer::from) {
        // Taylor's shift gives f(x + sqrt p) = a + b sqrt p, whose norm is the next polynomial.
        let mut b = vec![Integer::ZERO; f.len()];
        for start in 0..f.len() {
            cx.check()?;
            for i in (start..f.len() - 1).rev() {
                (f[i], b[i]) = (&f[i] + &b[i + 1] * &p, &b[i] + &f[i + 1]);
            }
        }
        let b = trimmed(&Integers, b);
        f = sub(&Integers, &mul(&Integers, &f, &f), &scaled(&Integers, mul(&Integers, &b, &b), &p));
    }
    Ok(f)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::dense::{monomial, product, sub};
    use crate::testing::integers;

    #[test]
    fn cyclotomic_polynomials_multiply_to_binomials() {
        for n in (1..=40).chain([105, 360]) {
            let factors: Vec<_> =
                (1..=n).filter(|d| n % d == 0).map(|d| cyclotomic(d, &Context::new()).unwrap()).collect();
            assert_eq!(product(&Integers, &factors), sub(&Integers, &monomial(&Integers, n), &[Integer::ONE]));
        }
    }

    #[test]
    fn the_third_swinnerton_dyer_polynomial_is_the_known_one() {
        assert_eq!(swinnerton_dyer(3, &Context::new()), Ok(integers(&[576, 0, -960, 0, 352, 0, -40, 0, 1])));
    }
}

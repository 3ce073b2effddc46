//! Polynomials of the forms `g(x^k)` and `x^n g(x + 1/x)`, which are factored through `g`.
//!
//! Let `h` be irreducible with a root `a`. By Capelli's theorem, `h(x^l)` for a prime `l` is irreducible unless `a` is an
//! `l`-th power in `Q(a)`, and `x^n h(x + 1/x)` is irreducible unless `a^2 - 4` is a square there. A power stays one in
//! every residue field, so a single prime can prove irreducibility.
//!
//! That test costs a few factorisations of `h` modulo primes, and then a search for roots whose cost is held to a share
//! of the factoring that it would save. Folding a palindrome of degree `2 n` takes O(n^2) additions.

use super::factor_modularly;
use super::image::{next_good_prime, roots_modulo};
use crate::factor::finite::{Dense, factor_squarefree};
use crate::integer::{word_prime_divisors, word_primes_one_modulo};
use crate::poly::dense::{derivative, evaluate, inflated, monic, stride};
use crate::poly::integral::{height_bits, tiny};
use crate::ring::WordField;
use crate::{Context, Integer, Integers, Result, Ring, cutoff};

#[derive(Clone, Copy)]
enum Substitution {
    /// `x^l`, for a prime `l`.
    Power(usize),
    /// `x + 1/x`.
    Reciprocal,
}

impl Substitution {
    fn degree(self) -> u64 {
        match self {
            Self::Power(l) => l as u64,
            Self::Reciprocal => 2,
        }
    }

    /// Whether the norm of `a`, or of `a^2 - 4`, modulo the monic `h` is no `l`-th power; `l` divides `p - 1`.
    fn has_obstruction(self, field: &WordField, h: &[u64]) -> bool {
        let value = |point: i32| evaluate(field, h, &field.element(point));
        let norm = match self {
            Self::Power(_) if h.len().is_multiple_of(2) => field.neg(&h[0]),
            Self::Power(_) => h[0],
            Self::Reciprocal => field.mul(&value(2), &value(-2)),
        };
        field.modulus().pow(norm, (field.modulus().value() - 1) / self.degree()) > 1
    }

    /// Whether a search of modest cost proves that the irreducible `h` stays so.
    fn keeps_irreducible(self, h: &[Integer], cx: &Context) -> Result<bool> {
        let (n, l) = (h.len() - 1, self.degree());
        let primes_from = |start: u64| word_primes_one_modulo(l, start.max(3));
        // The norm down to Q needs no splitting, and only the two ends or two values.
        for field in primes_from(100).take(cutoff::norm_primes()).map(WordField::new) {
            let image = field.image(h);
            if image.len() == h.len() && self.has_obstruction(&field, &monic(&field, image)) {
                return Ok(true);
            }
        }
        // A short polynomial is factored in less time than the search would take.
        if n == 1 || n * (l as usize) < tiny::LANES {
            return Ok(false);
        }
        let (mut start, mut fewest) = (cutoff::first_prime(n), n);
        for _ in 0..cutoff::capelli_primes() {
            let (field, image) = next_good_prime(h, start, primes_from, cx)?;
            let factors = factor_squarefree(&Dense(&field), &image, cx)?;
            if factors.iter().any(|factor| self.has_obstruction(&field, factor)) {
                return Ok(true);
            }
            (start, fewest) = (field.modulus().value() + 1, fewest.min(factors.len()));
        }
        // The obstruction may show only at primes where h has a root. One prime in n, or more, has one.
        let saved = cutoff::inflated_factoring_cost(n * l as usize, fewest * l as usize, height_bits(h));
        let trials = ((cutoff::capelli_share() * saved / cutoff::distinct_degree_cost(n, 0)) as usize).min(16 * n);
        let mut chances = cutoff::capelli_chances().div_ceil(l.ilog2() as usize).max(1);
        for (trial, field) in primes_from(start).take(trials).map(WordField::new).enumerate() {
            cx.report("looking for a prime that proves irreducibility", trial, trials)?;
            let image = field.image(h);
            if image.len() < h.len() {
                continue;
            }
            // A simple root lifts to a p-adic one, even where others meet. They nearly always do at a small split prime.
            let slope = derivative(&field, &image);
            let mut roots = roots_modulo(&field, &monic(&field, image), cx)?;
            roots.retain(|root| evaluate(&field, &slope, root) != 0);
            if roots.iter().any(|root| self.has_obstruction(&field, &[field.neg(root), 1])) {
                return Ok(true);
            }
            // Where there is an obstruction, all but one in `l` of the primes with a root show it (Chebotarev).
            chances -= usize::from(!roots.is_empty());
            if chances == 0 {
                break;
            }
        }
        Ok(false)
    }
}

/// The largest `k` with `f = g(x^k)`, and that `g`, for `f` of positive degree.
pub(super) fn deflate(f: Vec<Integer>) -> (Vec<Integer>, usize) {
    match stride((1..f.len()).filter(|&i| !f[i].is_zero())) {
        1 => (f, 1),
        k => (f.into_iter().step_by(k).collect(), k),
    }
}

/// The irreducible factors of `h(x^k)`, for an irreducible `h` other than `x`.
pub(super) fn factor_inflated(h: Vec<Integer>, k: usize, cx: &Context) -> Result<Vec<Vec<Integer>>> {
    if k == 1 {
        return Ok(vec![h]);
    }
    // By the Vahlen-Capelli criterion, h(x^k) is irreducible if h(x^l) is for each prime l dividing k, and for l = 4.
    for l in word_prime_divisors(k).into_iter().chain(k.is_multiple_of(4).then_some(4)) {
        let (base, prime) = if l == 4 { (inflated(&Integers, &h, 2), 2) } else { (h.clone(), l) };
        if !Substitution::Power(prime).keeps_irreducible(&base, cx)? {
            let mut factors = Vec::new();
            for factor in factor_modularly(inflated(&Integers, &h, l), base.len() - 1, cx)? {
                factors.extend(factor_inflated(factor, k / l, cx)?);
            }
            return Ok(factors);
        }
    }
    Ok(vec![inflated(&Integers, &h, k)])
}

/// The `g` with `f = x^n g(x + 1/x)`, if `f` is a palindrome of even degree.
pub(super) fn fold_palindrome(f: &[Integer], cx: &Context) -> Result<Option<Vec<Integer>>> {
    if f.len().is_multiple_of(2) || !f.iter().eq(f.iter().rev()) {
        return Ok(None);
    }
    // Horner's rule backwards: each pass divides by x + 1/x, on the coefficients of x^i + x^-i.
    let mut g = f[f.len() / 2..].to_vec();
    for start in 0..g.len() {
        cx.check()?;
        for i in (start..g.len().saturating_sub(2)).rev() {
            g[i] = &g[i] - if i == start { g[i + 2].shifted_left(1) } else { g[i + 2].clone() };
        }
    }
    Ok(Some(g))
}

/// The irreducible factors of `x^n h(x + 1/x)`, for an irreducible `h` of degree `n` other than `x - 2` and `x + 2`.
pub(super) fn factor_unfolded(h: Vec<Integer>, cx: &Context) -> Result<Vec<Vec<Integer>>> {
    // The test needs a constant term, and x^2 + 1 needs no test.
    let (n, is_irreducible) = (h.len() - 1, h[0].is_zero() || Substitution::Reciprocal.keeps_irreducible(&h, cx)?);
    let mut half = h;
    for start in (0..n).rev() {
        cx.check()?;
        for i in start..n - 1 {
            half[i] = &half[i] + if i == start { half[i + 2].shifted_left(1) } else { half[i + 2].clone() };
        }
    }
    let f: Vec<Integer> = half.iter().rev().chain(&half[1..]).cloned().collect();
    if is_irreducible { Ok(vec![f]) } else { factor_modularly(f, n, cx) }
}

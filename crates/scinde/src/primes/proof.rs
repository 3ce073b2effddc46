//! Proofs of primality from the factors of `n - 1` or `n + 1`, with the evidence that they rest on.
//!
//! The theorems are those of Pocklington, of Brillhart, Lehmer and Selfridge, and of Morrison, with the tests of Lucas
//! and Lehmer and of Pépin for special forms. Factoring a third of the bits of `n - 1`, or half of those of `n + 1`,
//! dominates, and has a fixed effort. With `k` primes and `b` bits, a base then takes O(b log k) modular products; a
//! special form takes `b` squares.

use super::splitting::{Splitting, Strategy};
use crate::effort::Effort;
use crate::integer::{Divisor, jacobi};
use crate::sorting::Sort;
use crate::{Context, Integer, Result};

/// Why a number `n` is prime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proof {
    /// It is below 2^64, where the pseudoprimes are known.
    Word,
    /// It is a Mersenne number that passes the Lucas-Lehmer test.
    LucasLehmer,
    /// It is a Fermat number, and `3^((n - 1) / 2) = -1`.
    Pepin,
    /// Each base `a` has `a^(n - 1) = 1` and `a^((n - 1) / q) - 1` coprime to `n`. So every prime of `n` is 1 modulo the
    /// product `F` of the powers (Pocklington). Either `F^2 > n`, or `F^3 > n` and `c^2 - 4 d` is no square, where
    /// `n = d F^2 + c F + 1` (Brillhart, Lehmer and Selfridge).
    Below(Vec<ProvenPower>),
    /// The discriminant `D` has the symbol -1. Each base `a` gives Lucas's sequence with `Q = 1` and
    /// `P = 2 (a^2 + D) / (a^2 - D)`, in which `V(n + 1) = 2` and `V((n + 1) / q) - 2` is coprime to `n`. So every prime
    /// `p` of `n` is `(D / p)` modulo the product `F` of the powers, and `(F - 1)^2 > n` (Morrison).
    Above(i64, Vec<ProvenPower>),
}

/// The whole power of a prime `q` in `n - 1` or `n + 1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProvenPower {
    /// `q`.
    pub prime: Integer,
    /// How often it divides.
    pub exponent: usize,
    /// The `a` that serves for it.
    pub base: u64,
    /// Why it is prime.
    pub proof: Proof,
}

/// A proof for a probable prime, if the effort finds one. It depends on neither the seed nor the threads.
pub(super) fn prove(n: &Integer, effort: Effort, cx: &Context) -> Result<Option<Proof>> {
    if n.bits() <= 64 {
        return Ok(Some(Proof::Word));
    }
    let (below, above, modulus) = (n - Integer::ONE, n + Integer::ONE, Divisor::new(n.clone()));
    // A number of a special form has a smooth neighbour. Look for that before splitting anything.
    for effort in [None, Some(effort)] {
        if let Some(powers) = factored_part(&below, &|f| f.raised(3) > *n, effort, cx)? {
            return pocklington(&modulus, powers, cx);
        }
        if let Some(powers) = factored_part(&above, &|f| (f - Integer::ONE).raised(2) > *n, effort, cx)? {
            return morrison(&modulus, powers, cx);
        }
    }
    Ok(None)
}

/// Powers of proven primes in `m` whose product is enough. With no effort they come from trial division alone.
fn factored_part(
    m: &Integer,
    is_enough: &dyn Fn(&Integer) -> bool,
    effort: Option<Effort>,
    cx: &Context,
) -> Result<Option<Vec<ProvenPower>>> {
    let mut parts = Splitting::new(m.clone(), Strategy::Automatic(effort.unwrap_or(Effort::FACTOR_PROOF), 0));
    let (mut powers, mut product) = (Vec::<ProvenPower>::new(), Integer::ONE);
    parts.remove_small_primes(cx)?;
    loop {
        parts.primes.order_by(Ord::cmp);
        for (prime, _) in std::mem::take(&mut parts.primes) {
            if powers.iter().all(|known| known.prime != prime)
                && let Some(proof) = prove(&prime, effort.unwrap_or(Effort::FACTOR_PROOF), cx)?
            {
                let exponent = m.without_factor(&prime, cx)?.1;
                product *= prime.raised(exponent);
                powers.push(ProvenPower { prime, exponent, base: 0, proof });
                if is_enough(&product) {
                    return Ok(Some(powers));
                }
            }
        }
        if effort.is_some() && !parts.untested.is_empty() {
            parts.classify(cx)?;
        } else if !parts.split(cx)? {
            return Ok(None);
        }
    }
}

fn pocklington(n: &Divisor, mut powers: Vec<ProvenPower>, cx: &Context) -> Result<Option<Proof>> {
    let order = n.value() - Integer::ONE;
    let f = powers.iter().fold(Integer::ONE, |f, power| f * power.prime.raised(power.exponent));
    // Otherwise n = (a F + 1)(b F + 1), with a + b = c and a b = d.
    let (d, c) = order.exact_quotient(&f).euclidean_division(&f);
    if !d.is_zero() && (&c * &c - d.shifted_left(2)).exact_square_root().is_some() {
        return Ok(None);
    }
    let element = |a: u64| Some((a.into(), jacobi(&a.into(), n.value())));
    let group = Group { n, order, identity: Integer::ONE, element: &element, power: &|x, e| n.power(x, e, cx) };
    Ok(group.find_bases(&mut powers, cx)?.then_some(Proof::Below(powers)))
}

fn morrison(n: &Divisor, mut powers: Vec<ProvenPower>, cx: &Context) -> Result<Option<Proof>> {
    let Some(d) = (2..1 << 20).find(|&d: &i64| jacobi(&d.into(), n.value()) == -1) else { return Ok(None) };
    // The trace of (a + sqrt D) / (a - sqrt D), which is a square among the elements of norm 1 if a^2 - D is one.
    let element = |a: u64| {
        let (square, d) = (Integer::from(a * a), Integer::from(d));
        let (norm, is_unit) = (&square - &d, square.gcd(n.value()).is_one());
        let inverse = norm.inverse_modulo(n.value()).filter(|_| is_unit)?;
        Some((n.reduce((square + d).shifted_left(1) * inverse), jacobi(&norm, n.value())))
    };
    let (order, power) = (n.value() + Integer::ONE, |p: &Integer, k: &Integer| n.lucas(p, k, cx));
    let group = Group { n, order, identity: 2.into(), element: &element, power: &power };
    Ok(group.find_bases(&mut powers, cx)?.then_some(Proof::Above(d, powers)))
}

/// A cyclic group of this order, if `n` is prime.
struct Group<'a> {
    n: &'a Divisor,
    order: Integer,
    identity: Integer,
    /// The element of a base, and -1 if it is no square.
    element: &'a dyn Fn(u64) -> Option<(Integer, i8)>,
    power: &'a dyn Fn(&Integer, &Integer) -> Result<Integer>,
}

impl Group<'_> {
    /// Gives each power a base whose element has that power in its order, modulo every prime of `n`.
    fn find_bases(&self, powers: &mut [ProvenPower], cx: &Context) -> Result<bool> {
        let mut open: Vec<&mut ProvenPower> = powers.iter_mut().collect();
        // For a prime, a base serves at least every other time.
        let mut tries = 0..200;
        for base in 2..1 << 20 {
            cx.check()?;
            let needs_no_square = open.iter().any(|power| power.prime == 2.into());
            let Some((x, _)) = (self.element)(base).filter(|&(_, symbol)| symbol < 0 || !needs_no_square) else {
                continue;
            };
            let start = (self.power)(&x, &self.order.exact_quotient(&product(&open)))?;
            if tries.next().is_none() || !self.try_base(base, &start, &mut open)? {
                return Ok(false);
            }
            open.retain(|power| power.base == 0);
            if open.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `x` lacks only these primes in its exponent; halving the list shares the work. False shows `n` composite.
    fn try_base(&self, base: u64, x: &Integer, open: &mut [&mut ProvenPower]) -> Result<bool> {
        if let [only] = open {
            if (x - &self.identity).gcd(self.n.value()).is_one() {
                only.base = base;
            }
            return Ok((self.power)(x, &only.prime)? == self.identity);
        }
        let (left, right) = open.split_at_mut(open.len() / 2);
        Ok(self.try_base(base, &(self.power)(x, &product(right))?, left)?
            && self.try_base(base, &(self.power)(x, &product(left))?, right)?)
    }
}

fn product(powers: &[&mut ProvenPower]) -> Integer {
    powers.iter().fold(Integer::ONE, |product, power| product * &power.prime)
}

/// Whether `2^p - 1` is prime, for an odd prime `p`.
pub(super) fn lucas_lehmer(p: usize, cx: &Context) -> Result<bool> {
    let (n, mut s) = (Integer::ONE.shifted_left(p) - Integer::ONE, Integer::from(4));
    for step in 2..p {
        cx.report("Lucas-Lehmer test", step, p)?;
        let (high, low) = (&s * &s).split_bits(p);
        s = high + low - Integer::from(2);
        if s >= n {
            s -= &n;
        }
    }
    Ok(s.is_zero())
}

/// Whether `2^k + 1` is prime, for a `k` above 1 that is a power of two.
pub(super) fn pepin(k: usize, cx: &Context) -> Result<bool> {
    let mut power = Integer::from(3);
    for step in 1..k {
        cx.report("Pépin's test", step, k)?;
        let (high, low) = (&power * &power).split_bits(k);
        power = low - high;
    }
    Ok(power == -Integer::ONE)
}

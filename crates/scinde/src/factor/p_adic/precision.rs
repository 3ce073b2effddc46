//! Polynomials over the p-adic integers, known modulo a power of `p`.
//!
//! They are passed as integers, and worked on in words while the modulus is one. An expansion in the powers of a
//! polynomial is halved recursively, at O(log n) products of degree `n`.

use crate::integer::power;
use crate::poly::dense::{monic, mul, significant};
use crate::poly::division::{div_rem, rem};
use crate::poly::size::check_size;
use crate::poly::substitution::join_blocks;
use crate::ring::{IntegersMod, WordField};
use crate::{Context, Integer, Integers, Result, Ring, cutoff};

/// Arithmetic modulo `p^digits`. Operands may be any integers, and results are trimmed residues.
pub(in crate::factor) struct Precision {
    pub digits: usize,
    ring: Representation,
}

enum Representation {
    Word(WordField),
    Big(IntegersMod),
}

macro_rules! with_ring {
    ($precision:expr, |$ring:ident| $body:expr) => {
        match &$precision.ring {
            Representation::Word($ring) => $body,
            Representation::Big($ring) => $body,
        }
    };
}

fn integers<E: Into<Integer>>(f: Vec<E>) -> Vec<Integer> {
    f.into_iter().map(E::into).collect()
}

impl Precision {
    /// For a positive number of digits, unless a polynomial of this length would pass the limits.
    pub fn new(p: &Integer, digits: usize, len: usize, cx: &Context) -> Result<Self> {
        check_size::<Integers>(len as u128, p.log2() * digits as f64, cx)?;
        let modulus = p.raised(digits);
        let ring = match *modulus.limbs() {
            [word] => Representation::Word(WordField::new(word)),
            _ => Representation::Big(IntegersMod::new(modulus)),
        };
        Ok(Self { digits, ring })
    }

    /// The digits that cost no more than one does, or nearly.
    pub fn cheap_digits(p: &Integer) -> usize {
        u64::try_from(p).map_or(1, |p| u64::MAX.ilog(p) as usize)
    }

    pub fn image(&self, f: &[Integer]) -> Vec<Integer> {
        with_ring!(self, |ring| integers(ring.image(f)))
    }

    /// For a leading coefficient that is a unit.
    pub fn monic(&self, f: &[Integer]) -> Vec<Integer> {
        with_ring!(self, |ring| integers(monic(ring, ring.image(f))))
    }

    pub fn mul(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        with_ring!(self, |ring| integers(mul(ring, &ring.image(a), &ring.image(b))))
    }

    /// The quotient by a monic polynomial.
    pub fn div(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        with_ring!(self, |ring| integers(div_rem(ring, &ring.image(a), &ring.image(b)).0))
    }

    /// `a b` modulo a monic key.
    pub fn mul_modulo(&self, a: &[Integer], b: &[Integer], key: &[Integer]) -> Vec<Integer> {
        with_ring!(self, |ring| integers(rem(ring, &mul(ring, &ring.image(a), &ring.image(b)), &ring.image(key))))
    }

    /// The first `count` coefficients of `f` in the powers of a monic key. Each has a lower degree than the key.
    pub fn expand(&self, f: &[Integer], key: &[Integer], count: usize, cx: &Context) -> Result<Vec<Vec<Integer>>> {
        let mut terms = Vec::with_capacity(count);
        with_ring!(self, |ring| {
            expand(ring, ring.image(f), &ring.image(key), count, &mut |term| terms.push(integers(term)), cx)?;
        });
        Ok(terms)
    }

    /// The inverse of [`Precision::expand`].
    pub fn assemble(&self, terms: &[Vec<Integer>], key: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
        with_ring!(self, |ring| {
            join_blocks(ring, terms.iter().map(|term| ring.image(term)).collect(), ring.image(key), cx).map(integers)
        })
    }
}

fn expand<R: Ring>(
    ring: &R,
    mut f: Vec<R::Elem>,
    key: &[R::Elem],
    count: usize,
    emit: &mut dyn FnMut(Vec<R::Elem>),
    cx: &Context,
) -> Result<()> {
    let degree = key.len() - 1;
    if f.len() > cutoff::newton() {
        cx.check()?;
    }
    if count > 2 && f.len().min(count * degree) > cutoff::newton() {
        let stride = power(&key.to_vec(), &(count / 2).into(), |a, b| Ok(mul(ring, a, b)))?;
        let (high, low) = div_rem(ring, &f, &stride);
        expand(ring, low, key, count / 2, emit, cx)?;
        return expand(ring, high, key, count - count / 2, emit, cx);
    }
    if degree > cutoff::synthetic_shift(false) {
        for _ in 0..count {
            let term;
            (f, term) = div_rem(ring, &f, key);
            emit(term);
        }
        return Ok(());
    }
    // Synthetic division in place: the remainder is left in the first `degree` places, and the quotient above them.
    let descending: Vec<R::Elem> = key[..degree].iter().rev().cloned().collect();
    let mut rest = &mut f[..];
    for _ in 0..count {
        for i in (0..rest.len()).rev() {
            let known = (i + 1).max(degree)..rest.len().min(i + degree + 1);
            if !known.is_empty() {
                let factors = &descending[known.start - i - 1..known.end - i - 1];
                rest[i] = ring.sub(&rest[i], &ring.dot(&rest[known], factors));
            }
        }
        let term;
        (term, rest) = rest.split_at_mut(degree.min(rest.len()));
        emit(significant(ring, term).to_vec());
    }
    Ok(())
}

/// The exponent of `p` in an integer other than 0.
pub(in crate::factor) fn order(n: &Integer, p: &Integer, cx: &Context) -> Result<usize> {
    Ok(match (n.limbs(), p.limbs()) {
        (limbs, [2]) => {
            let zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
            64 * zeros + limbs[zeros].trailing_zeros() as usize
        }
        (&[n], &[p]) => std::iter::successors(Some(n), |n| Some(n / p)).take_while(|n| n % p == 0).count(),
        _ => n.abs().without_factor(p, cx)?.1,
    })
}

/// The least exponent of `p` in the coefficients, or the ceiling if that is less.
pub(in crate::factor) fn least_order(f: &[Integer], p: &Integer, ceiling: usize, cx: &Context) -> Result<usize> {
    let mut least = ceiling;
    for c in f.iter().filter(|c| !c.is_zero()) {
        if least == 0 {
            break;
        }
        least = least.min(order(c, p, cx)?);
    }
    Ok(least)
}

/// The quotients by a common divisor.
pub(in crate::factor) fn divided(f: &[Integer], divisor: &Integer) -> Vec<Integer> {
    f.iter().map(|c| c.exact_quotient(divisor)).collect()
}

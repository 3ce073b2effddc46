//! Roots, perfect powers, and the power of a factor.
//!
//! On `b` bits, each prime exponent below `b` is screened by a double or by three residues, and only a survivor gets
//! Newton's iteration. The `e`-th power of a factor is removed by repeated squaring, in O(log e) divisions.

use dashu_int::ops::{SquareRootRem, UnsignedAbs};
use scinde_kernels::Modulus;

use super::{Integer, word_primes_from, word_primes_one_modulo};
use crate::{Context, Result, cutoff};

/// `base^exponent` under any associative product, by squaring, for a positive exponent.
pub(crate) fn power<T: Clone>(base: &T, exponent: &Integer, multiply: impl Fn(&T, &T) -> Result<T>) -> Result<T> {
    (0..exponent.bits() - 1).rev().try_fold(base.clone(), |power, bit| {
        let square = multiply(&power, &power)?;
        if exponent.bit(bit) { multiply(&square, base) } else { Ok(square) }
    })
}

impl Integer {
    /// The least `r` with `self = r^e`, and that `e`. A number below 2 is its own first power.
    ///
    /// ```
    /// use scinde::{Context, Integer};
    ///
    /// assert_eq!(Integer::from(1_000_000).perfect_power(&Context::new())?, (10.into(), 6));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn perfect_power(&self, cx: &Context) -> Result<(Self, usize)> {
        self.perfect_power_above(2, cx)
    }

    /// As [`Integer::perfect_power`], where no root is below `least`, which is at least 2.
    pub(crate) fn perfect_power_above(&self, least: u64, cx: &Context) -> Result<(Self, usize)> {
        let (mut root, mut exponent) = (self.clone(), 1);
        for e in word_primes_from(2).map(|e| e as usize) {
            if root.is_negative() || e * least.ilog2() as usize >= root.bits() {
                break;
            }
            while let Some(smaller) = root.exact_root(e, cx)? {
                (root, exponent) = (smaller, exponent * e);
            }
        }
        Ok((root, exponent))
    }

    pub(crate) fn exact_square_root(&self) -> Option<Self> {
        // An odd square is 1 modulo 8.
        let may_be_square = !self.is_negative() && self.limbs().first().is_none_or(|low| low % 2 == 0 || low % 8 == 1);
        let (root, rest) = may_be_square.then(|| self.clone().square_root_and_rest())?;
        rest.is_zero().then_some(root)
    }

    /// The floor of the square root of a number that is not negative, and what its square lacks.
    pub(super) fn square_root_and_rest(self) -> (Self, Self) {
        if self.limbs().len() < cutoff::halved_root_limbs().max(4) {
            let (root, rest) = self.0.unsigned_abs().sqrt_rem();
            return (Self(root.into()), Self(rest.into()));
        }
        // One of Newton's steps from the root of the leading half is too large by at most 1 (Zimmermann).
        let quarter = self.bits() / 4 - 1;
        let (upper, lower) = self.split_bits(2 * quarter);
        let (second, first) = lower.split_bits(quarter);
        let (high, rest) = upper.square_root_and_rest();
        let (low, rest) = (rest.shifted_left(quarter) + second).euclidean_division(&high.shifted_left(1));
        let (root, rest) = (high.shifted_left(quarter) + &low, rest.shifted_left(quarter) + first - &low * &low);
        if rest.is_negative() { (&root - Self::ONE, rest + root.shifted_left(1) - Self::ONE) } else { (root, rest) }
    }

    /// The `e`-th root of a positive integer, if that is an integer.
    pub(crate) fn exact_root(&self, e: usize, cx: &Context) -> Result<Option<Self>> {
        let logarithm = self.log2() / e as f64;
        let may_be_power = |q: Modulus| q.pow(self.residue(&q), (q.value() - 1) / e as u64) <= 1;
        let root = if logarithm < 40.0 {
            let root = logarithm.exp2().round() as u64;
            (root.wrapping_pow(e as u32) == self.limbs()[0]).then(|| root.into())
        } else if word_primes_one_modulo(e as u64, 0).take(3).map(Modulus::new).all(may_be_power) {
            Some(self.floor_root(e, cx)?)
        } else {
            cx.check().map(|()| None)?
        };
        Ok(root.filter(|root: &Self| root.raised(e) == *self))
    }

    /// The floor of the `e`-th root of a positive integer, by Newton's iteration from just above.
    fn floor_root(&self, e: usize, cx: &Context) -> Result<Self> {
        let (logarithm, half) = (self.log2() / e as f64, self.bits() / e / 2);
        let mut root = if half > 32 {
            (self.shifted_right(e * half).floor_root(e, cx)? + Self::ONE).shifted_left(half)
        } else {
            Self::from((logarithm.exp2() * 1.000_000_001) as u128 + 1)
        };
        loop {
            cx.check()?;
            let sum = &root * Self::from(e - 1) + self.euclidean_division(&root.raised(e - 1)).0;
            let next = sum.euclidean_division(&e.into()).0;
            if next >= root {
                return Ok(root);
            }
            root = next;
        }
    }

    /// The odd `d` and the `s` with `self = d 2^s`, for a positive integer.
    pub(crate) fn odd_part(&self) -> (Self, usize) {
        let twos = self.0.trailing_zeros().unwrap_or(0);
        (self.shifted_right(twos), twos)
    }

    /// The quotient and the remainder by `2^bits`, for a non-negative integer.
    pub(crate) fn split_bits(self, bits: usize) -> (Self, Self) {
        let (low, high) = self.0.unsigned_abs().split_bits(bits);
        (Self(high.into()), Self(low.into()))
    }

    /// The `m` that is no multiple of the factor, and the `e`, with `self = m factor^e`. The number is positive and the
    /// factor above 1.
    pub(crate) fn without_factor(&self, factor: &Self, cx: &Context) -> Result<(Self, usize)> {
        let (quotient, remainder) = self.euclidean_division(factor);
        if !remainder.is_zero() {
            return Ok((self.clone(), 0));
        }
        if 2 * factor.bits() > 4096 {
            cx.check()?;
        }
        let (rest, pairs) = quotient.without_factor(&(factor * factor), cx)?;
        Ok(match rest.euclidean_division(factor) {
            (quotient, remainder) if remainder.is_zero() => (quotient, 2 * pairs + 2),
            _ => (rest, 2 * pairs + 1),
        })
    }
}

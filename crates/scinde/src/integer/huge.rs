//! Long products and quotients: by the kernels, and by Newton's iteration.
//!
//! The longest products are number-theoretic transforms, with O(n log n) operations on `n` limbs. A reciprocal costs a
//! few such products, and then each division one and a half (Barrett).

use dashu_int::IBig;
use dashu_int::ops::{DivRemEuclid, RemEuclid};
use scinde_kernels::{Lazy, Limbs, Path, Product, limbs};

use super::Integer;
use crate::cutoff;

#[doc(hidden)]
impl Limbs for Integer {
    #[inline]
    fn sign_limbs(&self) -> (bool, &[u64]) {
        (self.is_negative(), self.limbs())
    }

    #[inline]
    fn from_sign_limbs(negative: bool, limbs: &[u64]) -> Self {
        Self::from_limbs(negative, limbs)
    }
}

#[inline]
pub(super) fn product(a: &Integer, b: &Integer) -> Integer {
    if let (&[x], &[y]) = (a.limbs(), b.limbs()) {
        return Integer(IBig::from_parts_const(a.0.sign() * b.0.sign(), u128::from(x) * u128::from(y)));
    }
    let (left, right) = (a.limbs().len(), b.limbs().len());
    if left.min(right) <= 1 || left + right <= 8 { Integer(&a.0 * &b.0) } else { a.low_product(b, left + right) }
}

impl Integer {
    /// The product's sign, with at most so many low limbs of its magnitude.
    pub(crate) fn low_product(&self, other: &Self, len: usize) -> Self {
        limbs::with_scratch(len.min(self.limbs().len() + other.limbs().len()), |out| {
            limbs::multiply(Path::current(), out, self.limbs(), other.limbs());
            Self::from_limbs(self.is_negative() != other.is_negative(), out)
        })
    }

    /// `self - a b`, which is known to be below `2^bits` in magnitude. So a product modulo `2^(64 len) - 1` suffices.
    pub(crate) fn near_difference(self, a: &Self, b: &Self, bits: usize) -> Self {
        let (short, long) = (a.limbs().len().min(b.limbs().len()), a.limbs().len().max(b.limbs().len()));
        let (path, least) = (Path::current(), long.max((bits + 2).div_ceil(64)));
        let plan = limbs::is_transformed(path, short, long).then(|| limbs::plan(path, least));
        let Some(plan) = plan.filter(|plan| plan.len() < short + long) else { return self - a * b };
        let wrapped = limbs::with_scratch(plan.len() + 2, |out| {
            limbs::backward(Product::new(&limbs::forward(plan, a.limbs()), &limbs::forward(plan, b.limbs())), out);
            Self::from_limbs(a.is_negative() != b.is_negative(), out)
        });
        let (mut rest, width) = (self - wrapped, 64 * plan.len());
        while rest.bits() >= width {
            let high = (rest.shifted_right(width - 1) + Self::ONE).shifted_right(1);
            rest = rest - high.shifted_left(width) + high;
        }
        rest
    }
}

/// The quotient and the remainder in `0..|divisor|`, without a reciprocal.
pub(super) fn plain_division(dividend: &Integer, divisor: &Integer) -> (Integer, Integer) {
    if !is_long_division(dividend, divisor) {
        let (quotient, remainder) = (&dividend.0).div_rem_euclid(&divisor.0);
        return (Integer(quotient), Integer(remainder.into()));
    }
    let is_negative = dividend.is_negative() != divisor.is_negative();
    let (quotient, remainder) = limbs::divide(Path::current(), dividend.limbs(), divisor.limbs(), |quotient, rest| {
        (Integer::from_limbs(is_negative, quotient), Integer::from_limbs(dividend.is_negative(), rest))
    });
    match (remainder.is_negative(), divisor.is_negative()) {
        (false, _) => (quotient, remainder),
        (true, false) => (quotient - Integer::ONE, remainder + divisor),
        (true, true) => (quotient + Integer::ONE, remainder - divisor),
    }
}

/// The remainder alone.
pub(super) fn plain_remainder(dividend: &Integer, divisor: &Integer) -> Integer {
    if !is_long_division(dividend, divisor) {
        return Integer((&dividend.0).rem_euclid(&divisor.0).into());
    }
    let read = |_: &[u64], rest: &[u64]| Integer::from_limbs(dividend.is_negative(), rest);
    match limbs::divide(Path::current(), dividend.limbs(), divisor.limbs(), read) {
        remainder if !remainder.is_negative() => remainder,
        remainder if divisor.is_negative() => remainder - divisor,
        remainder => remainder + divisor,
    }
}

#[inline]
fn is_long_division(dividend: &Integer, divisor: &Integer) -> bool {
    (3..=dividend.limbs().len()).contains(&divisor.limbs().len())
}

/// Whether the divisor and the quotient both have this many limbs.
#[inline]
pub(super) fn both_reach(dividend: &Integer, divisor: &Integer, limbs: usize) -> bool {
    divisor.limbs().len() >= limbs && dividend.limbs().len() >= divisor.limbs().len() + limbs
}

/// A positive integer prepared for many divisions.
#[derive(Debug)]
pub(crate) struct Divisor {
    value: Integer,
    /// The bits of a quotient that one product with the reciprocal finds.
    precision: usize,
    reciprocal: Lazy<Integer>,
}

impl Divisor {
    pub(crate) fn new(value: Integer) -> Self {
        Self::with_precision(value.bits() + 64, value)
    }

    pub(super) fn with_precision(precision: usize, value: Integer) -> Self {
        Self { value, precision, reciprocal: Lazy::new() }
    }

    #[inline]
    pub(crate) fn value(&self) -> &Integer {
        &self.value
    }

    #[inline]
    pub(crate) fn reduce(&self, a: Integer) -> Integer {
        if both_reach(&a, &self.value, cutoff::barrett_limbs()) {
            self.div_rem(a).1
        } else if a.is_negative() || a >= self.value {
            plain_remainder(&a, &self.value)
        } else {
            a
        }
    }

    /// The floor of the quotient, and the remainder. A plain division corrects what the reciprocal estimates.
    pub(crate) fn div_rem(&self, a: Integer) -> (Integer, Integer) {
        if !both_reach(&a, &self.value, cutoff::barrett_limbs()) {
            return plain_division(&a, &self.value);
        }
        let (bits, excess) = (self.value.bits(), a.bits() - self.value.bits());
        if excess > self.precision {
            let (shift, top) = (excess / 2, a.shifted_right(excess / 2));
            let bottom = a - top.shifted_left(shift);
            let (high, rest) = self.div_rem(top);
            let (low, rest) = self.div_rem(rest.shifted_left(shift) + bottom);
            return (high.shifted_left(shift) + low, rest);
        }
        let reciprocal = self.reciprocal.get_or_init(|| reciprocal(&self.value, self.precision));
        let estimate =
            (a.shifted_right(bits) * reciprocal.shifted_right(self.precision - excess)).shifted_right(excess);
        // The estimate is off by a few units.
        let rest = a.near_difference(&estimate, &self.value, bits + 32);
        let (correction, remainder) = plain_division(&rest, &self.value);
        (estimate + correction, remainder)
    }
}

/// `2^(bits of d + precision) / d`, to within a few units.
fn reciprocal(d: &Integer, precision: usize) -> Integer {
    const GUARD: usize = 16;
    let top = d.shifted_right(d.bits().saturating_sub(precision + GUARD));
    let power = |precision: usize| Integer::ONE.shifted_left(top.bits() + precision);
    if precision < 64 * cutoff::barrett_limbs() {
        return plain_division(&power(precision), &top).0;
    }
    let half = precision / 2 + GUARD;
    let (known, dropped) = (reciprocal(&top, half), top.bits().saturating_sub(half));
    let error = power(half).near_difference(&top, &known, top.bits() + 32).shifted_right(dropped);
    known.shifted_left(precision - half) + (known * error).shifted_right(top.bits() + 2 * half - precision - dropped)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn products_and_quotients_agree_with_the_plain_ones() {
        let rng = &mut rng(1);
        for (left, right) in [
            (9, 130),
            (200, 200),
            (700, 3000),
            (20_000, 20_000),
            (40_001, 300_000),
            (131_072, 131_072),
            (250_000, 70_000),
        ] {
            let ones = |bits| Integer::ONE.shifted_left(bits) - Integer::ONE;
            for (q, d) in
                [(integer(rng, left), integer(rng, right)), (-ones(left), ones(right)), (ones(left), -ones(right))]
            {
                assert!((&q * &d).0 == &q.0 * &d.0 && (&d * &d).0 == &d.0 * &d.0);
                assert!((&q * &d).exact_quotient(&d) == q);
                for r in [Integer::ZERO, d.abs() - Integer::ONE] {
                    let a = &q * &d + &r;
                    assert!(Divisor::new(d.abs()).reduce(a.clone()) == r && a.modulo(&d) == r);
                    assert!(a.euclidean_division(&d) == (q.clone(), r));
                }
                let exact = Integer::ONE.shifted_left(d.bits() + left).0 / d.abs().0;
                assert!((reciprocal(&d.abs(), left) - Integer(exact)).bits() <= 3);
            }
        }
    }
}

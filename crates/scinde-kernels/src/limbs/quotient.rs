//! Quotients and remainders.
//!
//! Short ones are Knuth's long division, with Möller and Granlund's reciprocal of two limbs. Longer ones are halved, as
//! Burnikel and Ziegler do, at twice the cost of a product by Karatsuba's method or O(log n) times that of a transform.

use super::carries::is_below;
use super::{add, multiply, shift_right, subtract, with_scratch};
use crate::{Path, cutoff};

/// Hands over the quotient and the remainder. The divisor has at least two limbs and no leading 0, and the dividend is
/// no shorter.
#[inline]
pub fn divide<T>(path: Path, dividend: &[u64], divisor: &[u64], read: impl FnOnce(&[u64], &[u64]) -> T) -> T {
    with_scratch(2 * dividend.len() + 2, |scratch| {
        let (quotient, remainder) = divide_in(path, dividend, divisor, scratch);
        read(quotient, remainder)
    })
}

fn divide_in<'a>(path: Path, dividend: &[u64], divisor: &[u64], scratch: &'a mut [u64]) -> (&'a [u64], &'a [u64]) {
    let (len, shift) = (divisor.len(), divisor[divisor.len() - 1].leading_zeros());
    let (rest, scratch) = scratch.split_at_mut(dividend.len() + 1);
    let (normal, quotient) = scratch.split_at_mut(len);
    shift_left(normal, divisor, shift);
    rest[dividend.len()] = shift_left(rest, dividend, shift);
    let top = Top::new(u128::from(normal[len - 1]) << 64 | u128::from(normal[len - 2]));
    top.divide(path, quotient, rest, normal);
    shift_right(&mut rest[..len], shift);
    (quotient, &rest[..len])
}

/// Returns the bits that leave the top.
fn shift_left(out: &mut [u64], limbs: &[u64], shift: u32) -> u64 {
    out[0] = limbs[0] << shift;
    for ((out, low), high) in out[1..].iter_mut().zip(limbs).zip(&limbs[1..]) {
        *out = high << shift | low >> 1 >> (63 - shift);
    }
    limbs[limbs.len() - 1] >> 1 >> (63 - shift)
}

/// The two leading limbs of a divisor whose top bit is set.
struct Top {
    value: u128,
    /// `floor((2^192 - 1) / value) - 2^64`.
    reciprocal: u64,
}

impl Top {
    fn new(value: u128) -> Self {
        let (high, low) = (value >> 64, value as u64 as u128);
        // Knuth's digit of `2^192 - 1 - 2^64 value`, which is exact for a divisor of two limbs.
        let mut digit = (!value / high).min(u64::MAX.into());
        let mut rest = !value - digit * high;
        while rest >> 64 == 0 && digit * low > (rest << 64 | u128::from(u64::MAX)) {
            (digit, rest) = (digit - 1, rest + high);
        }
        Self { value, reciprocal: digit as u64 }
    }

    /// The quotient and the remainder of `2^64 high + low`, for `high < value`.
    #[inline(always)]
    fn digit(&self, high: u128, low: u64) -> (u64, u128) {
        let estimate = (u128::from(self.reciprocal) * (high >> 64)).wrapping_add(high);
        let digit = ((estimate >> 64) as u64).wrapping_add(1);
        let under = ((estimate >> 64).wrapping_mul(self.value)).wrapping_add(self.value);
        let rest = (high << 64 | u128::from(low)).wrapping_sub(under);
        let is_over = (rest >> 64) as u64 >= estimate as u64;
        let rest = std::hint::select_unpredictable(is_over, rest.wrapping_add(self.value), rest);
        let digit = digit.wrapping_sub(is_over.into());
        if rest >= self.value { (digit + 1, rest - self.value) } else { (digit, rest) }
    }

    /// Leaves the remainder in the low limbs of `rest`, which is as long as the quotient and the divisor together, and
    /// whose leading limbs are below the divisor.
    fn divide(&self, path: Path, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) {
        let (count, len) = (quotient.len(), divisor.len());
        if len < cutoff::halved_division_limbs().max(4) || count < 2 {
            return self.long_division(quotient, rest, divisor);
        }
        if count >= len {
            let (low, high) = quotient.split_at_mut(count / 2);
            self.divide(path, high, &mut rest[low.len()..], divisor);
            return self.divide(path, low, &mut rest[..count / 2 + len], divisor);
        }
        // The leading limbs alone give a quotient that is too large by at most 2.
        let (lower, upper) = divisor.split_at(len - count);
        let mut carry = false;
        if is_below(&rest[len..], upper) {
            self.divide(path, quotient, &mut rest[lower.len()..], upper);
        } else {
            quotient.fill(u64::MAX);
            carry = add(&mut rest[lower.len()..len], upper);
        }
        let mut is_negative = with_scratch(len, |product| {
            multiply(path, product, quotient, lower);
            subtract(&mut rest[..len], product) && !carry
        });
        while is_negative {
            subtract(quotient, &[1]);
            is_negative = !add(&mut rest[..len], divisor);
        }
    }

    fn long_division(&self, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) {
        let len = divisor.len();
        for (index, digit) in quotient.iter_mut().enumerate().rev() {
            let rest = &mut rest[index..=index + len];
            let high = u128::from(rest[len]) << 64 | u128::from(rest[len - 1]);
            if high == self.value {
                *digit = u64::MAX;
                subtract_multiple(rest, divisor, u64::MAX);
                continue;
            }
            let (estimate, top) = self.digit(high, rest[len - 2]);
            let borrow = subtract_multiple(rest, &divisor[..len - 2], estimate);
            let (top, is_over) = top.overflowing_sub(borrow.into());
            (rest[len - 2], rest[len - 1], *digit) = (top as u64, (top >> 64) as u64, estimate - u64::from(is_over));
            if is_over {
                add(&mut rest[..len], divisor);
            }
        }
    }
}

/// Returns the borrow.
#[inline(always)]
fn subtract_multiple(out: &mut [u64], limbs: &[u64], factor: u64) -> u64 {
    out.iter_mut().zip(limbs).fold(0, |borrow, (out, &limb)| {
        let product = u128::from(limb) * u128::from(factor);
        let (difference, first) = out.overflowing_sub(product as u64);
        let (difference, second) = difference.overflowing_sub(borrow);
        *out = difference;
        (product >> 64) as u64 + u64::from(first) + u64::from(second)
    })
}

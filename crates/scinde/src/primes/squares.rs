//! Fermat's and Lehman's methods, which write a number as a difference of squares.
//!
//! Fermat's takes about `(p - q)^2 / (8 sqrt n)` steps for close factors `p` and `q`, and O(n) at worst. Lehman's takes
//! O(n^(1/3)). Tables of squares modulo small numbers settle nearly every step without a long integer.

use scinde_kernels::Modulus;

use super::trial;
use crate::{Context, Integer, Result};

/// The sum `a + b` for the least `a` with `a^2 - m = b^2`, among `count` values from `sqrt(m)` up.
fn difference_of_squares(m: &Integer, count: u64, cx: &Context) -> Result<Option<Integer>> {
    const PERIOD: Modulus = Modulus::new(64 * 63 * 55 * 13 * 17 * 19 * 23 * 29 * 31);
    let start = (m - Integer::ONE).square_root() + Integer::ONE;
    let (first, residue) = (start.residue(&PERIOD), m.residue(&PERIOD));
    for step in 0..count {
        if step % 4096 == 0 {
            cx.check()?;
        }
        macro_rules! may_be_square {
            ($($q:literal)*) => {
                $(const { squares_modulo($q) } >> ((((first + step) % $q).pow(2) + $q - residue % $q) % $q) & 1 == 1)&&*
            };
        }
        if may_be_square!(64 63 55 13 17 19 23 29 31) {
            let a = &start + Integer::from(step);
            if let Some(b) = (&a * &a - m).exact_square_root() {
                return Ok(Some(a + b));
            }
        }
    }
    Ok(None)
}

/// One bit for each square modulo `q <= 64`.
const fn squares_modulo(q: u64) -> u64 {
    let (mut squares, mut a) = (0, 0);
    while a < q {
        (squares, a) = (squares | 1 << (a * a % q), a + 1);
    }
    squares
}

/// The divisor of an odd composite that is nearest above its square root, if so many steps reach it.
pub(super) fn fermat(n: &Integer, steps: u64, cx: &Context) -> Result<Option<Integer>> {
    cx.report("Fermat's method", 0, 0)?;
    difference_of_squares(n, steps, cx)
}

/// A proper divisor of an odd composite. If none is below `n^(1/3)`, then `4 k n = a^2 - b^2` for some `k` below that
/// and an `a` within `n^(1/6) / (4 sqrt k)` of `sqrt(4 k n)`.
pub(super) fn lehman(n: &Integer, done: &mut u64, cx: &Context) -> Result<Option<Integer>> {
    let last = (n.log2() / 3.0).exp2().min(1e18) as u64 + 1;
    if let Some(divisor) = trial::divisor(n, done, last, cx)? {
        return Ok(Some(divisor));
    }
    for k in 1..=last {
        cx.report("Lehman's method", k as usize, last as usize)?;
        let count = ((last as f64 / k as f64).sqrt() / 4.0) as u64 + 1;
        let divisor = difference_of_squares(&(n * Integer::from(4 * k)), count, cx)?.map(|sum| sum.gcd(n));
        if divisor.as_ref().is_some_and(|divisor| !divisor.is_one() && divisor != n) {
            return Ok(divisor);
        }
    }
    Ok(None)
}

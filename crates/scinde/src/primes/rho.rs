//! Pollard's rho method, with Brent's cycle search and Montgomery's products.

use crate::{Context, Integer, Result, cutoff};

/// A proper divisor of an odd composite `n`, unless the search runs out of its budget.
///
/// The walk is `x -> x^exponent + c`. It closes `sqrt(exponent - 1)` times sooner modulo a prime that is 1 modulo the
/// exponent (Brent and Pollard).
pub(super) fn divisor(n: &Integer, exponent: usize, cx: &Context) -> Result<Option<Integer>> {
    match *n.limbs() {
        [a] => search(&Montgomery::new([a]), exponent, cx),
        [a, b] => search(&Montgomery::new([a, b]), exponent, cx),
        [a, b, c] => search(&Montgomery::new([a, b, c]), exponent, cx),
        [a, b, c, d] => search(&Montgomery::new([a, b, c, d]), exponent, cx),
        _ => search(&Montgomery::new(n.limbs().to_vec()), exponent, cx),
    }
}

fn search<S: Storage>(ring: &Montgomery<S>, exponent: usize, cx: &Context) -> Result<Option<Integer>> {
    const BATCH: usize = 128;
    let gcd = |a: &S| Integer::from_limbs(false, a.as_ref()).gcd(&Integer::from_limbs(false, ring.modulus.as_ref()));
    let products = (exponent.ilog2() + exponent.count_ones()) as usize;
    let mut budget = cutoff::rho_products(ring.modulus.as_ref().len()) / products;
    'walks: for c in 1.. {
        let (c, mut hare, mut product) = (ring.small(c), ring.small(2), ring.small(1));
        let step = |x: &S| ring.sub(&ring.pow(x, exponent), &c);
        for lap in (0..).map(|doublings| 1usize << doublings) {
            let tortoise = hare.clone();
            for done in (0..lap).step_by(BATCH) {
                let Some(left) = budget.checked_sub(BATCH) else { return Ok(None) };
                budget = left;
                cx.check()?;
                let mut replay = hare.clone();
                for _ in 0..BATCH.min(lap - done) {
                    hare = step(&hare);
                    product = ring.mul(&product, &ring.sub(&hare, &tortoise));
                }
                if gcd(&product).is_one() {
                    continue;
                }
                // The batch may have caught every prime at once, so it is taken again step by step.
                loop {
                    replay = step(&replay);
                    if replay.as_ref() == tortoise.as_ref() {
                        continue 'walks;
                    }
                    let divisor = gcd(&ring.sub(&replay, &tortoise));
                    if !divisor.is_one() {
                        return Ok(Some(divisor));
                    }
                }
            }
        }
    }
    Ok(None)
}

/// Limbs: an array, whose loops unroll, or a vector.
trait Storage: AsRef<[u64]> + AsMut<[u64]> + Clone {}

impl<S: AsRef<[u64]> + AsMut<[u64]> + Clone> Storage for S {}

/// Residues modulo an odd number. A product is also divided by a power of two, which does not disturb the walk.
struct Montgomery<S> {
    modulus: S,
    /// `-1 / modulus mod 2^64`.
    inverse: u64,
}

impl<S: Storage> Montgomery<S> {
    fn new(modulus: S) -> Self {
        let low = modulus.as_ref()[0];
        let inverse = (0..5).fold(low, |x, _| x.wrapping_mul(2u64.wrapping_sub(low.wrapping_mul(x))));
        Self { modulus, inverse: inverse.wrapping_neg() }
    }

    #[inline(always)]
    fn small(&self, value: u64) -> S {
        let mut residue = self.modulus.clone();
        residue.as_mut().fill(0);
        residue.as_mut()[0] = value;
        residue
    }

    /// `a + 2^(64 len) carry - b`, plus the modulus if that is negative.
    #[inline(always)]
    fn difference(&self, mut a: S, carry: bool, b: &S) -> S {
        let mut borrow = 0;
        for (x, &y) in a.as_mut().iter_mut().zip(b.as_ref()) {
            let wide = i128::from(*x) - i128::from(y) + borrow;
            (*x, borrow) = (wide as u64, wide >> 64);
        }
        let (mask, mut wide) = (if carry { 0 } else { borrow as u64 }, 0);
        for (x, &m) in a.as_mut().iter_mut().zip(self.modulus.as_ref()) {
            wide = (wide >> 64) + u128::from(*x) + u128::from(m & mask);
            *x = wide as u64;
        }
        a
    }

    #[inline(always)]
    fn sub(&self, a: &S, b: &S) -> S {
        self.difference(a.clone(), false, b)
    }

    #[inline(always)]
    fn mul(&self, a: &S, b: &S) -> S {
        let (modulus, b, mut sum, mut top) = (self.modulus.as_ref(), b.as_ref(), self.small(0), 0);
        let (limbs, wide) = (sum.as_mut(), u128::from);
        for &x in a.as_ref() {
            let mut product = wide(x) * wide(b[0]) + wide(limbs[0]);
            let factor = (product as u64).wrapping_mul(self.inverse);
            let mut reduced = wide(factor) * wide(modulus[0]) + wide(product as u64);
            for j in 1..limbs.len() {
                product = wide(x) * wide(b[j]) + wide(limbs[j]) + (product >> 64);
                reduced = wide(factor) * wide(modulus[j]) + wide(product as u64) + (reduced >> 64);
                limbs[j - 1] = reduced as u64;
            }
            let last = top + (product >> 64) + (reduced >> 64);
            (limbs[limbs.len() - 1], top) = (last as u64, last >> 64);
        }
        self.difference(sum, top != 0, &self.modulus)
    }

    #[inline(always)]
    fn pow(&self, base: &S, exponent: usize) -> S {
        (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }
}

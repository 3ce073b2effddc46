//! Points `(X : Z)` on Montgomery's curves `B y^2 = x^3 + A x^2 + x`, and their multiples by Lucas chains.
//!
//! A doubling takes six products, and so does a sum whose difference is known. The chain for a prime `p` is one of
//! Montgomery's continued-fraction chains, and takes from about `1.44 log2 p` to `2 log2 p` sums.

use scinde_kernels::Operand::{Difference, Plain, Sum};

use super::Machine;
use crate::Result;

/// The register of `X`. That of `Z` is the next.
pub(super) type Point = u16;

/// `(A + 2) / 4` is kept as a fraction, so nothing is ever inverted.
pub(super) const NUMERATOR: u16 = 0;
pub(super) const DENOMINATOR: u16 = 1;
pub(super) const SCRATCH: [u16; 4] = [2, 3, 4, 5];
/// The first of four points, through which a chain rotates.
pub(super) const START: Point = 6;
/// The first register that is free for other uses.
pub(super) const FREE: u16 = 14;

/// A way from `(2, 1)` to a prime by steps from `(a, b)` to `(a + b, a)`, for a 0, or to `(a + b, b)`, for a 1. The
/// steps start at the low bit and end below the top 1.
#[derive(Clone, Copy)]
pub(in crate::primes) struct Chain(u64);

impl Chain {
    /// Runs Euclid's algorithm backwards from `(p, r)`. It is shortest for some `r` near `p` over the golden ratio.
    pub(super) fn new(p: u64) -> Self {
        let (mut best, golden) = (u64::MAX, (p as f64 * 0.618_033_988_749_895) as u64);
        for (tries, r) in (golden.saturating_sub(12).max(p.div_ceil(2))..p).enumerate() {
            let (mut a, mut b, mut steps) = (p, r, 1u64);
            while a > 2 && steps < best >> 1 {
                (a, b, steps) = (b.max(a - b), b.min(a - b), steps << 1 | u64::from(b < a - b));
            }
            best = if a == 2 { steps.min(best) } else { best };
            if tries >= 24 && best != u64::MAX {
                break;
            }
        }
        Self(best)
    }

    pub(in crate::primes) fn steps(self) -> impl Iterator<Item = bool> {
        (0..self.0.ilog2()).map(move |bit| self.0 >> bit & 1 == 1)
    }
}

impl Machine<'_> {
    pub(super) fn double(&mut self, out: Point, p: Point) {
        let [sum, difference, scaled, rest] = SCRATCH;
        self.square(sum, Sum(p, p + 1));
        self.square(difference, Difference(p, p + 1));
        self.multiply(scaled, Plain(DENOMINATOR), Plain(difference));
        self.multiply(rest, Plain(NUMERATOR), Difference(sum, difference));
        self.multiply(out, Plain(sum), Plain(scaled));
        self.multiply(out + 1, Difference(sum, difference), Sum(scaled, rest));
    }

    /// `out = p + q`, given `p - q`, which must not be `out`.
    #[inline]
    pub(super) fn add(&mut self, out: Point, p: Point, q: Point, difference: Point) {
        let [u, v, plus, minus] = SCRATCH;
        self.multiply(u, Difference(p, p + 1), Sum(q, q + 1));
        self.multiply(v, Sum(p, p + 1), Difference(q, q + 1));
        self.square(plus, Sum(u, v));
        self.square(minus, Difference(u, v));
        self.multiply(out, Plain(difference + 1), Plain(plus));
        self.multiply(out + 1, Plain(difference), Plain(minus));
    }

    /// Multiplies one of the four points from [`START`] by the prime of each chain, and says where the result is.
    pub(super) fn follow(&mut self, from: Point, chains: &[Chain]) -> Result<Point> {
        let (mut a, point) = (u32::from(from - START) / 2, |slot: u32| START + 2 * slot as u16);
        for &Chain(mut steps) in chains {
            let (mut b, mut difference) = (a, a);
            a = (a + 1) % 4;
            self.double(point(a), point(b));
            while steps > 1 {
                let sum = (1u32 << a | 1 << b | 1 << difference).trailing_ones();
                self.add(point(sum), point(a), point(b), point(difference));
                (b, difference) = std::hint::select_unpredictable(steps & 1 == 0, (a, b), (b, a));
                (a, steps) = (sum, steps >> 1);
            }
            self.keep_up()?;
        }
        Ok(point(a))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primes::primes_in;

    #[test]
    fn chains_reach_their_primes_in_few_steps() {
        for p in primes_in(0..3000).chain(primes_in(1 << 30..(1 << 30) + 3000)) {
            let Chain(steps) = Chain::new(p);
            let step = |(a, b), bit| (a + b, if steps >> bit & 1 == 0 { a } else { b });
            assert_eq!((0..steps.ilog2()).fold((2, 1), step).0, p);
            assert!(steps.ilog2() <= 2 * p.ilog2());
        }
    }
}

//! Factoring over `F_2` below degree 64, where a polynomial is one word: distinct degrees, then splits by traces.
//!
//! Squaring is linear, so a table does it. For degree `n`, each of at most `n / 2` degrees takes O(n) operations on
//! words.

/// The irreducible factors of a polynomial other than 0, with their multiplicities. Bit `i` is the coefficient of
/// `x^i`.
pub(super) fn factor(f: u64) -> Vec<(u64, usize)> {
    let (mut factors, zeros) = (Vec::with_capacity(8), f.trailing_zeros());
    factors.extend((zeros > 0).then_some((0b10, zeros as usize)));
    let mut rest = f >> zeros;
    let (squares, mut power) = (Squares::new(rest), 0b10);
    for degree in 1.. {
        if rest.ilog2() < 2 * degree {
            break;
        }
        // The lower degrees are gone, and `x^(2^degree) - x` has no factor twice.
        power = squares.apply(power);
        let (product, first) = (gcd(rest, power ^ 0b10), factors.len());
        if product > 1 {
            split(&squares, product, degree, 1, &mut factors);
        }
        for (factor, multiplicity) in &mut factors[first..] {
            while let Some(quotient) = exact_quotient(rest, *factor) {
                (rest, *multiplicity) = (quotient, *multiplicity + 1);
            }
        }
    }
    factors.extend((rest > 1).then_some((rest, 1)));
    factors
}

/// Adds the factors of a product of distinct ones of this degree. The traces of the odd powers of `x` below its own
/// degree tell any two apart; those below `x^exponent` do not.
fn split(squares: &Squares, product: u64, degree: u32, exponent: u32, factors: &mut Vec<(u64, usize)>) {
    if product.ilog2() == degree {
        return factors.push((product, 0));
    }
    let trace = (1..degree).fold(1 << exponent, |trace, _| squares.apply(trace) ^ 1 << exponent);
    let part = gcd(product, trace);
    for piece in [Some(part), exact_quotient(product, part)].into_iter().flatten().filter(|&piece| piece > 1) {
        split(squares, piece, degree, exponent + 2, factors);
    }
}

/// The `x^(2 i)` modulo a polynomial, for `i` below its degree.
struct Squares([u64; 64]);

impl Squares {
    fn new(modulus: u64) -> Self {
        let (degree, mut table, mut power) = (modulus.ilog2(), [0; 64], 1u64);
        let times_x = |a: u64| a << 1 ^ modulus & (a << 1 >> degree).wrapping_neg();
        for square in &mut table[..degree as usize] {
            (*square, power) = (power, times_x(times_x(power)));
        }
        Self(table)
    }

    fn apply(&self, mut a: u64) -> u64 {
        let mut square = 0;
        while a != 0 {
            (square, a) = (square ^ self.0[a.trailing_zeros() as usize], a & (a - 1));
        }
        square
    }
}

/// For an `odd` with a constant term. Each step cancels the constant term of the longer one.
fn gcd(mut odd: u64, mut other: u64) -> u64 {
    while other != 0 {
        other >>= other.trailing_zeros();
        (odd, other) = (odd.min(other), odd ^ other);
    }
    odd
}

/// From the constant term up, for a divisor that has one.
fn exact_quotient(mut a: u64, divisor: u64) -> Option<u64> {
    let (degree, mut quotient) = (a.ilog2().checked_sub(divisor.ilog2())?, 0);
    while a.trailing_zeros() <= degree {
        (quotient, a) = (quotient | 1 << a.trailing_zeros(), a ^ divisor << a.trailing_zeros());
    }
    (a == 0).then_some(quotient)
}

#[cfg(test)]
mod tests {
    use rand::Rng as _;

    use crate::Context;
    use crate::factor::finite::{FieldPolynomials, Packed, factor_monic};
    use crate::ring::Limbs;
    use crate::testing::{prime, rng};

    #[test]
    fn words_factor_as_long_polynomials_do() {
        let (field, rng) = (prime(2), &mut rng(1));
        let ring = Packed::over(&field).unwrap();
        let random = (0..640).map(|i| (rng.next_u64() | 1 << 63) >> (i % 64));
        for f in (1..512).chain((1..64).map(|n| 1 << n | 1)).chain([u64::MAX, 1 << 63]).chain(random) {
            let expected = factor_monic(&ring, &Limbs::from_slice(&[f]), &Context::new()).unwrap();
            let mut expected: Vec<_> = expected.iter().map(|(g, count)| (g[0], *count)).collect();
            let mut found = super::factor(f);
            expected.sort_unstable();
            found.sort_unstable();
            assert_eq!(found, expected, "{:?}", ring.coefficients(&Limbs::from_slice(&[f])));
        }
    }
}

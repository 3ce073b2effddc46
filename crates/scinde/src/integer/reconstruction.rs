//! Rational reconstruction in quasi-linear time, by Schönhage's half-gcd in Möller's form.
//!
//! The leading half of the bits determines the first half of Euclid's steps, which gives a recursion. If a product of
//! `b` bits costs `M(b)`, it costs O(M(b) log b).

use super::Integer;

/// A matrix `T` of determinant 1 without negative entries, such that a pair was once `T` times what it is now.
type Steps<T> = [[T; 2]; 2];

/// For a residue in `0..modulus`, the denominator of the first fraction in Euclid's algorithm that is congruent to it
/// with a numerator below `2^bits`. That is the fraction `n / d` in lowest terms, if there is one with `d` coprime to
/// the modulus, `|n| < 2^bits` and `2^(bits + 1) d < modulus`.
pub(crate) fn reconstructed_denominator(residue: &Integer, modulus: &Integer, bits: usize) -> Integer {
    if residue.bits() <= bits {
        return Integer::ONE;
    }
    let [[first, second], _] = reduce(&mut [modulus.clone(), residue.clone()], bits);
    first + second
}

impl Integer {
    /// The remainder of least magnitude, for a positive modulus.
    pub(crate) fn symmetric_modulo(&self, modulus: &Self) -> Self {
        let residue = self.modulo(modulus);
        if residue.shifted_left(1) > *modulus { residue - modulus } else { residue }
    }
}

/// Subtracts each from the other for as long as both stay at least `2^floor`.
fn reduce(pair: &mut [Integer; 2], floor: usize) -> Steps<Integer> {
    let mut steps = [[Integer::ONE, Integer::ZERO], [Integer::ZERO, Integer::ONE]];
    let size = |pair: &[Integer; 2]| pair[0].bits().max(pair[1].bits());
    if pair.iter().any(|value| value.bits() <= floor) {
        return steps;
    }
    if let [Ok(a), Ok(b)] = pair.each_ref().map(u128::try_from) {
        let mut words = [a, b];
        let steps = reduce_words(&mut words, 1 << floor);
        *pair = words.map(Integer::from);
        return steps.map(|row| row.map(Integer::from));
    }
    let (longest, least) = ((size(pair) - floor).max(128), Integer::ONE.shifted_left(floor));
    loop {
        // Steps that take the leading bits to half their length are valid for the whole, and stay above the floor.
        let size = size(pair);
        let len = longest.min(2 * (size - floor)).min(size - 1);
        let (shift, mut top) = (size - len, pair.each_ref().map(|value| value.shifted_right(size - len)));
        let [a, b] = [0, 1].map(|i| &pair[i] - top[i].shifted_left(shift));
        let more = reduce(&mut top, len / 2 + 1);
        pair[0] = top[0].shifted_left(shift) + &more[1][1] * &a - &more[0][1] * &b;
        pair[1] = top[1].shifted_left(shift) + &more[0][0] * &b - &more[1][0] * &a;
        steps = steps.map(|[x, y]| [0, 1].map(|j| &x * &more[0][j] + &y * &more[1][j]));

        let (larger, smaller) = if pair[0] > pair[1] { (0, 1) } else { (1, 0) };
        let (quotient, remainder) = (&pair[larger] - &least).euclidean_division(&pair[smaller]);
        if quotient.is_zero() {
            return steps;
        }
        pair[larger] = remainder + &least;
        steps.iter_mut().for_each(|row| row[smaller] = &row[smaller] + &quotient * &row[larger]);
    }
}

fn reduce_words(pair: &mut [u128; 2], least: u128) -> Steps<u128> {
    let mut steps = [[1, 0], [0, 1]];
    loop {
        let (larger, smaller) = if pair[0] > pair[1] { (0, 1) } else { (1, 0) };
        let quotient = (pair[larger] - least) / pair[smaller];
        if quotient == 0 {
            return steps;
        }
        pair[larger] -= quotient * pair[smaller];
        steps.iter_mut().for_each(|row| row[smaller] += quotient * row[larger]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn agrees_with_euclid() {
        let rng = &mut rng(1);
        for size in [9, 64, 127, 128, 129, 130, 200, 257, 1000, 5000] {
            for (len, bits) in [(size, 0), (size, size / 3), (size, size / 2), (size, size - 2), (size / 2, size / 4)] {
                let (modulus, residue) =
                    (Integer::ONE.shifted_left(size) + integer(rng, size).abs(), integer(rng, len).abs());
                let (mut previous, mut current) = ((modulus.clone(), Integer::ZERO), (residue.clone(), Integer::ONE));
                while current.0.bits() > bits {
                    let (quotient, remainder) = previous.0.euclidean_division(&current.0);
                    let next = (remainder, previous.1 + quotient * &current.1);
                    previous = std::mem::replace(&mut current, next);
                }
                assert!(reconstructed_denominator(&residue, &modulus, bits) == current.1, "{size} {len} {bits}");
            }
        }
    }
}

//! Long gcds, inverses and rational reconstruction, by Schönhage's half-gcd in Möller's form.
//!
//! The leading half of the bits determines the first half of Euclid's steps, which gives a recursion; it ends in
//! Lehmer's method. If a product of `b` bits costs `M(b)`, each costs O(M(b) log b).

use dashu_int::ops::{ExtendedGcd, Gcd};
use scinde_kernels::limbs;

use super::{Integer, Shared, Sums};
use crate::cutoff;

/// Two numbers, or a row of the *steps*: a matrix `T` of determinant 1 without negative entries, such that the numbers
/// were once `T` times what they are now.
type Pair = [Integer; 2];

const IDENTITY: [Pair; 2] = [[Integer::ONE, Integer::ZERO], [Integer::ZERO, Integer::ONE]];

/// The gcd of numbers that are not both 0.
pub(super) fn gcd(a: &Integer, b: &Integer) -> Integer {
    let short = |a: &Integer, b: &Integer| Integer((&a.0).gcd(&b.0).into());
    if is_short(a, b) {
        return short(a, b);
    }
    let [a, b] = shortened(a, b, &mut []);
    short(&a, &b)
}

/// The same, with an `s` for which it is `s a` modulo `b`.
pub(super) fn with_cofactor(a: &Integer, b: &Integer) -> (Integer, Integer) {
    if is_short(a, b) {
        let (gcd, s, _) = (&a.0).gcd_ext(&b.0);
        return (Integer(gcd.into()), Integer(s));
    }
    let [_, mut row] = IDENTITY;
    let [x, y] = shortened(a, b, std::slice::from_mut(&mut row));
    let (gcd, s, t) = x.0.gcd_ext(y.0);
    let cofactor = Integer(s) * &row[1] - Integer(t) * &row[0];
    (Integer(gcd.into()), if a.is_negative() { -cofactor } else { cofactor })
}

/// For a residue in `0..modulus`, the denominator of the first fraction in Euclid's algorithm that is congruent to it
/// with a numerator below `2^bits`. That is the fraction `n / d` in lowest terms, if there is one with `d` coprime to
/// the modulus, `|n| < 2^bits` and `2^(bits + 1) d < modulus`.
pub(crate) fn reconstructed_denominator(residue: &Integer, modulus: &Integer, bits: usize) -> Integer {
    if residue.bits() <= bits {
        return Integer::ONE;
    }
    let [mut row, _] = IDENTITY;
    reduce(&mut [modulus.clone(), residue.clone()], bits, std::slice::from_mut(&mut row));
    &row[0] + &row[1]
}

/// The steps that take two numbers, which are not negative, as far down as leaves both at least `2^floor`.
pub(crate) fn euclidean_steps(mut pair: Pair, floor: usize) -> [Pair; 2] {
    let mut steps = IDENTITY;
    reduce(&mut pair, floor, &mut steps);
    steps
}

fn is_short(a: &Integer, b: &Integer) -> bool {
    a.limbs().len().min(b.limbs().len()) < cutoff::lehmer_limbs()
}

/// Takes steps on the magnitudes until one is short.
fn shortened(a: &Integer, b: &Integer, rows: &mut [Pair]) -> Pair {
    let mut pair = [a.abs(), b.abs()];
    while !is_short(&pair[0], &pair[1]) {
        let size = pair[0].bits().max(pair[1].bits());
        reduce(&mut pair, if size < 3 * 64 * cutoff::half_gcd_limbs() { 128 } else { size / 2 }, rows);
        divide(&mut pair, &Integer::ZERO, rows);
    }
    pair
}

/// Subtracts each from the other for as long as both stay at least `2^floor`, and multiplies the rows by those steps.
fn reduce(pair: &mut Pair, floor: usize, rows: &mut [Pair]) {
    let size = |pair: &Pair| pair[0].bits().max(pair[1].bits());
    if pair.iter().any(|value| value.bits() <= floor) {
        return;
    }
    let (longest, least) = ((size(pair) - floor).max(128), Integer::ONE.shifted_left(floor));
    let is_recursive = longest >= 64 * cutoff::half_gcd_limbs() * if rows.is_empty() { 3 } else { 1 };
    loop {
        let size = size(pair);
        // Steps that take the leading bits to half their length are valid for the whole, and stay above the floor.
        let len = longest.min(2 * (size - floor)).min(size - 1);
        if let [Ok(a), Ok(b)] = pair.each_ref().map(u128::try_from) {
            let mut words = [a, b];
            let steps = reduce_words(&mut words, 1 << floor).map(|row| row.map(Integer::from));
            *pair = words.map(Integer::from);
            return transform(rows, &steps, false);
        } else if is_recursive && len > 256 {
            let [(high_a, low_a), (high_b, low_b)] = std::mem::take(pair).map(|value| value.split_bits(size - len));
            let (mut top, mut bottom, mut steps) = ([high_a, high_b], [[low_a, low_b]], IDENTITY);
            reduce(&mut top, len / 2 + 1, &mut steps);
            transform(rows, &steps, false);
            let [[p, q], [r, s]] = steps;
            transform(&mut bottom, &[[s, r], [q, p]], true);
            *pair = [0, 1].map(|i| top[i].shifted_left(size - len) + &bottom[0][i]);
        } else {
            let spread = |pair: &Pair| pair.each_ref().map(|value| value.limbs().to_vec());
            let gather = |pair: [Vec<u64>; 2]| pair.map(|limbs| Integer::from_limbs(false, &limbs));
            let (mut numbers, mut followers) = (spread(pair), Vec::from_iter(rows.iter().map(spread)));
            limbs::subtract_alternately(&mut numbers, floor, &mut followers);
            *pair = gather(numbers);
            rows.iter_mut().zip(followers).for_each(|(row, follower)| *row = gather(follower));
        }
        if !divide(pair, &least, rows) {
            return;
        }
    }
}

/// Multiplies each row by the matrix, whose entries off the diagonal may be negated.
fn transform(rows: &mut [Pair], matrix: &[Pair; 2], is_negated: bool) {
    let longest = |pairs: &[Pair]| pairs.as_flattened().iter().map(|n| n.limbs().len()).max().unwrap_or(0);
    let lengths = [longest(rows), longest(matrix)];
    let sums = Sums::new(lengths[0] + lengths[1] + 1, 2, lengths, u64::MAX);
    let matrix = matrix.each_ref().map(|row| row.each_ref().map(Shared::from));
    for row in rows {
        let [x, y] = row.each_ref().map(Shared::from);
        *row = [0, 1].map(|j| {
            sums.sum(&[(&x, &matrix[0][j], is_negated && j == 1), (&y, &matrix[1][j], is_negated && j == 0)], 0)
        });
    }
}

/// Takes from the larger as many of the smaller, which is not 0, as leave it `least`. Tells whether there were any.
fn divide(pair: &mut Pair, least: &Integer, rows: &mut [Pair]) -> bool {
    let (larger, smaller) = if pair[0] > pair[1] { (0, 1) } else { (1, 0) };
    let excess = &pair[larger] - least;
    if excess < pair[smaller] {
        return false;
    }
    let (quotient, remainder) = excess.euclidean_division(&pair[smaller]);
    pair[larger] = remainder + least;
    rows.iter_mut().for_each(|row| row[smaller] = &row[smaller] + &quotient * &row[larger]);
    true
}

fn reduce_words(pair: &mut [u128; 2], least: u128) -> [[u128; 2]; 2] {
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
        for size in [9, 64, 127, 128, 129, 130, 200, 257, 1000, 5000, 40_000] {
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

    #[test]
    fn planted_gcds_come_back() {
        let rng = &mut rng(1);
        for least in [200, 64 * cutoff::lehmer_limbs(), 7 * 64 * cutoff::half_gcd_limbs()] {
            for (common, left, right) in [(9, least + 99, least + 99), (least + 99, 70, 9000), (900, 3 * least, least)]
            {
                // Neighbours are coprime, and so are `u` and `u v + 1`.
                let (g, u, v) = (integer(rng, common), integer(rng, right), integer(rng, left - right.min(left - 9)));
                let (a, b) = (&g * &u, &g * (&u * v + Integer::ONE));
                assert!(a.gcd(&b) == g.abs() && b.gcd(&b) == b.abs());
                let [a, b] = [left, right].map(|bits| &g * integer(rng, bits));
                let (gcd, s) = with_cofactor(&a, &b);
                assert!(gcd == Integer((&a.0).gcd(&b.0).into()) && gcd == a.gcd(&b));
                assert!((s * &a - gcd).modulo(&b).is_zero());
            }
        }
    }
}

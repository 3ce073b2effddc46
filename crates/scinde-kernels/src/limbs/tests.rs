//! Tests of products and quotients of limbs.

use super::*;
use crate::testing::residues;

fn plain_product(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![0; a.len() + b.len()];
    schoolbook::multiply(Path::PORTABLE, &mut out, a, b);
    out
}

/// All ones, random with many extremes, or nearly a power of two.
fn number(len: usize, kind: u64) -> Vec<u64> {
    let mut limbs = match kind % 3 {
        0 => vec![u64::MAX; len],
        1 => residues(u64::MAX, len, kind + len as u64),
        _ => residues(2, len, kind + len as u64),
    };
    limbs[len - 1] |= 1;
    limbs
}

fn shapes() -> impl Iterator<Item = (Vec<u64>, Vec<u64>)> {
    let lengths = [1, 2, 3, 4, 5, 6, 7, 8, 9, 17, 31, 41, 64, 81, 130, 193, 256, 270, 401, 777, 1900];
    let pairs = lengths.into_iter().flat_map(move |left| lengths.map(|right| (left, right)));
    pairs.flat_map(|(left, right)| [(0, 0), (1, 4), (2, 0), (5, 2)].map(|(i, j)| (number(left, i), number(right, j))))
}

#[test]
fn products_and_their_low_limbs_agree_with_the_plain_ones() {
    for (a, b) in shapes().filter(|(a, b)| a.len() <= b.len()) {
        let (expected, square) = (plain_product(&a, &b), plain_product(&a, &a));
        for path in Path::available() {
            for len in [1, a.len(), b.len(), expected.len() - 1, expected.len()] {
                let mut out = vec![7; len];
                multiply(path, &mut out, &a, &b);
                assert!(out == expected[..len], "{path:?} {} {} {len}", a.len(), b.len());
            }
            let mut out = vec![7; square.len()];
            multiply(path, &mut out, &a, &a);
            assert!(out == square);
        }
    }
}

#[test]
fn planted_quotients_and_remainders_come_back() {
    for (quotient, divisor) in shapes().filter(|(_, divisor)| divisor.len() > 1) {
        let mut largest = divisor.clone();
        subtract(&mut largest, &[1]);
        for remainder in [vec![0; divisor.len()], largest] {
            let mut dividend = plain_product(&quotient, &divisor);
            add(&mut dividend, &remainder);
            divide(Path::current(), &dividend, &divisor, |found, rest| {
                assert!(found == [&quotient[..], &[0]].concat() && rest == remainder);
            });
        }
    }
}

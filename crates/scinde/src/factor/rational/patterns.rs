//! The degrees of the factors of a short polynomial modulo tiny primes, without finding any factor.
//!
//! Modulo `p`, let `Q` be the matrix of `g -> g^p` on the residues modulo a square-free `f`. The trace of `Q^k` is the
//! number of roots of `f` in the field of `p^k` elements, and for `p` above the degree its residue tells that number.
//! For degree `n` a prime takes O(p + n^3) operations on rows. Musser's comparison of the patterns may then prove `f`
//! irreducible, and otherwise the prime with the fewest factors is the one to lift from.

use crate::poly::integral::tiny::{self, LANES, PRIMES, Row, TinyPrime};
use crate::{Integer, cutoff};

pub(super) enum Survey {
    Irreducible,
    /// The prime with the fewest factors.
    Best(u64),
    /// The polynomial is too long, or no prime is lucky.
    Unknown,
}

/// For a square-free `f`, the degree of each of whose factors is a multiple of `granularity` and at least `least`.
pub(super) fn survey(f: &[Integer], granularity: usize, least: usize) -> Survey {
    let Some(words) = tiny::words(f.iter()) else { return Survey::Unknown };
    let n = f.len() - 1;
    // Bit `d` says that a factor of degree `d` is possible. One of two cofactors has at most half the degree.
    let mut possible = (least..=n / 2).filter(|d| d % granularity == 0).fold(0u32, |bits, d| bits | 1 << d);
    let patience = cutoff::idle_patterns(f[0].bits().max(f[n].bits()));
    let (mut best, mut fewest, mut idle) = (Survey::Unknown, usize::MAX, 0);
    for p in PRIMES.iter().filter(|p| usize::from(p.value) > n) {
        if possible == 0 || idle >= patience {
            break;
        }
        let image = p.row(&words[..=n]);
        if p.is_squarefree(image, n + 1) {
            let (mut sums, mut count) = (1, 0);
            for_each_degree(p, image, n, |degree| {
                sums |= sums << degree;
                count += 1;
            });
            idle = if possible & sums == possible { idle + 1 } else { 0 };
            possible &= sums;
            if count < fewest {
                (best, fewest) = (Survey::Best(p.value.into()), count);
            }
        }
    }
    if possible == 0 { Survey::Irreducible } else { best }
}

/// Shows the degree of each irreducible factor of a square-free `f` of degree `n < p`, rising.
fn for_each_degree(p: &TinyPrime, f: Row, n: usize, mut show: impl FnMut(usize)) {
    let frobenius = frobenius_matrix(p, f, n);
    let (mut power, mut roots_of_degree) = (frobenius, [0; LANES]);
    let (mut k, mut left) = (1, n);
    while 2 * k <= left {
        if k > 1 {
            power[..n].iter_mut().for_each(|row| *row = times(p, row, &frobenius[..n]));
        }
        let trace: u16 = (0..n).map(|i| power[i][LANES - n + i]).sum();
        let in_subfields: usize = (1..k).filter(|d| k % d == 0).map(|d| roots_of_degree[d]).sum();
        roots_of_degree[k] = usize::from(p.reduced(trace)) - in_subfields;
        (0..roots_of_degree[k] / k).for_each(|_| show(k));
        left -= roots_of_degree[k];
        k += 1;
    }
    if left > 0 {
        show(left);
    }
}

/// Row `i` is `x^(i p)` modulo `f`. A residue lies in the last `n` lanes, so that its top is always in the same place.
fn frobenius_matrix(p: &TinyPrime, f: Row, n: usize) -> [Row; LANES] {
    let scale = p.value - p.modulus.inverse(f[n].into()).expect("the degree is kept") as u16;
    let mut overflow = [0; LANES];
    overflow[LANES - n..].iter_mut().zip(f).for_each(|(lane, c)| *lane = p.reduced(c * scale));
    let times_x = |g: Row| {
        let shifted: Row = std::array::from_fn(|i| if i > 0 { g[i - 1] } else { 0 });
        p.reduced_row(std::array::from_fn(|i| shifted[i] + g[LANES - 1] * overflow[i]))
    };
    // Row `i` of the multiplier is `x^(p + i)`.
    let mut multiplier = [(n..usize::from(p.value)).fold(overflow, |power, _| times_x(power)); LANES];
    (1..n).for_each(|i| multiplier[i] = times_x(multiplier[i - 1]));
    let mut matrix = [[0; LANES]; LANES];
    matrix[0][LANES - n] = 1;
    matrix[1] = multiplier[0];
    (2..n).for_each(|i| matrix[i] = times(p, &matrix[i - 1], &multiplier[..n]));
    matrix
}

/// A residue times a matrix.
#[inline(never)]
fn times(p: &TinyPrime, residue: &Row, matrix: &[Row]) -> Row {
    let mut sum = [0; LANES];
    for (&factor, row) in residue[LANES - matrix.len()..].iter().zip(matrix) {
        // This keeps the compiler from vectorising across the rows, which are vectors already.
        std::hint::black_box(());
        sum = std::array::from_fn(|i| sum[i] + factor * row[i]);
    }
    p.reduced_row(sum)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::Context;
    use crate::factor::rational::image::Image;
    use crate::poly::dense::monic;
    use crate::ring::WordField;
    use crate::testing::rng;

    #[test]
    fn traces_give_the_degrees_that_gcds_give() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for p in PRIMES.iter().cycle().take(1000) {
            let n = rng.random_range(2..LANES.min(p.value.into()));
            let f: Vec<u64> = (0..=n).map(|_| rng.random_range(0..p.value.into())).collect();
            if p.is_squarefree(p.row(&f), n + 1) {
                let (field, mut degrees) = (WordField::new(p.value.into()), Vec::new());
                for_each_degree(p, p.row(&f), n, |degree| degrees.push(degree));
                assert_eq!(degrees, Vec::from_iter(Image::new(field, &monic(&field, f), cx).unwrap().degrees()));
            }
        }
    }
}

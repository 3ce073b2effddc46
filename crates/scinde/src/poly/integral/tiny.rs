//! Short integer polynomials modulo primes of one byte, where a test costs nanoseconds and allocates nothing.
//!
//! The primes multiply to a word, so a coefficient of any size is reduced once. A polynomial is then a row of 16-bit
//! lanes, which every processor has vectors for. For degree `n`, a test of coprimality takes O(n) operations on rows.

use scinde_kernels::Modulus;

use crate::Integer;

/// The most coefficients. A sum of so many products of residues fits in a lane.
pub(crate) const LANES: usize = 16;

pub(crate) type Row = [u16; LANES];

const VALUES: [u16; 14] = [5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

/// The primes, rising.
pub(crate) static PRIMES: [TinyPrime; VALUES.len()] = {
    let mut primes = [TinyPrime::new(2); VALUES.len()];
    let mut index = 0;
    while index < primes.len() {
        primes[index] = TinyPrime::new(VALUES[index]);
        index += 1;
    }
    primes
};

const PRODUCT: Modulus = Modulus::new(5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47 * 53);

/// A word that has the same residue modulo each of the primes.
#[inline]
pub(crate) fn congruent_word(c: &Integer) -> u64 {
    match *c.limbs() {
        [] => 0,
        [word] if word < PRODUCT.value() => std::hint::select_unpredictable(c.is_negative(), PRODUCT.neg(word), word),
        _ => c.residue(&PRODUCT),
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TinyPrime {
    pub value: u16,
    /// `floor(2^16 / value)`.
    reciprocal: u16,
    pub modulus: Modulus,
}

impl TinyPrime {
    const fn new(value: u16) -> Self {
        Self { value, reciprocal: ((1 << 16) / value as u32) as u16, modulus: Modulus::new(value as u64) }
    }

    #[inline(always)]
    pub fn residue(&self, word: u64) -> u16 {
        self.modulus.reduce(word) as u16
    }

    /// Barrett's quotient is short by at most one.
    #[inline(always)]
    pub fn reduced(&self, lane: u16) -> u16 {
        let rest = lane - ((u32::from(lane) * u32::from(self.reciprocal)) >> 16) as u16 * self.value;
        rest.min(rest.wrapping_sub(self.value))
    }

    #[inline(always)]
    pub fn reduced_row(&self, row: Row) -> Row {
        std::array::from_fn(|i| self.reduced(row[i]))
    }

    /// The residues of at most [`LANES`] words.
    pub fn row(&self, words: &[u64]) -> Row {
        let mut row = [0; LANES];
        row.iter_mut().zip(words).for_each(|(lane, &word)| *lane = self.residue(word));
        row
    }

    /// Whether `f` has `len` coefficients, a constant term and no repeated factor.
    pub fn is_squarefree(&self, f: Row, len: usize) -> bool {
        let weighted = self.reduced_row(std::array::from_fn(|i| f[i] * i as u16));
        f[0] != 0 && f[len - 1] != 0 && self.are_coprime((f, len), (over_x(weighted), len - 1))
    }

    /// Whether two rows, with bounds on their lengths, are coprime. The first has a constant term. Each step of this
    /// gcd cancels a constant term, which needs no inverse and no shift by a degree.
    fn are_coprime(&self, (mut a, mut a_len): (Row, usize), (mut b, mut b_len): (Row, usize)) -> bool {
        while b_len > 0 {
            if b[0] != 0 {
                if b_len < a_len {
                    (a, b) = (b, a);
                    (a_len, b_len) = (b_len, a_len);
                }
                let (scale, factor) = (a[0], self.value - b[0]);
                b = self.reduced_row(std::array::from_fn(|i| scale * b[i] + factor * a[i]));
            }
            b = over_x(b);
            b_len -= 1;
        }
        a[1..] == [0; LANES - 1]
    }
}

#[inline(always)]
fn over_x(row: Row) -> Row {
    std::array::from_fn(|i| if i + 1 < LANES { row[i + 1] } else { 0 })
}

/// The [`congruent_word`]s of a polynomial that fits in a row.
pub(crate) fn words<'a>(f: impl ExactSizeIterator<Item = &'a Integer>) -> Option<[u64; LANES]> {
    let mut words = [0; LANES];
    let fits = (1..=LANES).contains(&f.len());
    fits.then(|| words.iter_mut().zip(f).for_each(|(word, c)| *word = congruent_word(c))).map(|()| words)
}

/// The primes that a test tries before it gives up. Each is unlucky a few times in a hundred.
fn witnesses() -> impl Iterator<Item = &'static TinyPrime> {
    PRIMES.iter().rev().take(2)
}

/// True only if `f` is square-free, and for nearly all short ones that are and have a constant term.
pub(crate) fn proves_squarefree(f: &[Integer]) -> bool {
    words(f.iter()).is_some_and(|words| witnesses().any(|p| p.is_squarefree(p.row(&words[..f.len()]), f.len())))
}

/// True only if the two have no common factor of positive degree, and for nearly all short ones that have none.
pub(crate) fn proves_coprime<'a>(a: &[Integer], b: impl ExactSizeIterator<Item = &'a Integer>) -> bool {
    let b_len = b.len();
    let (Some(a_words), Some(b_words)) = (words(a.iter()), words(b)) else { return false };
    witnesses().any(|p| {
        let (first, second) = (p.row(&a_words[..a.len()]), p.row(&b_words[..b_len]));
        first[0] != 0 && first[a.len() - 1] != 0 && p.are_coprime((first, a.len()), (second, b_len))
    })
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::Context;
    use crate::poly::dense::{derivative, trimmed};
    use crate::poly::gcd::gcd;
    use crate::ring::WordField;
    use crate::testing::{integer, rng};

    #[test]
    fn tests_on_rows_agree_with_euclid() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for p in PRIMES.iter().cycle().take(3000) {
            let field = &WordField::new(p.value.into());
            let [a, b] =
                [3, 200].map(|bits| Vec::from_iter((0..rng.random_range(1..=LANES)).map(|_| integer(rng, bits))));
            let [first, second] = [&a, &b].map(|f| p.row(&words(f.iter()).unwrap()));
            let [u, v] = [&a, &b].map(|f| field.image(f));
            assert_eq!(trimmed(field, second.map(u64::from).into()), v);
            if first[0] != 0 {
                let is_coprime_to = |other: &[u64]| gcd(field, &u, other, cx).unwrap().len() == 1;
                assert_eq!(p.are_coprime((first, a.len()), (second, b.len())), is_coprime_to(&v));
                assert_eq!(
                    p.is_squarefree(first, a.len()),
                    u.len() == a.len() && is_coprime_to(&derivative(field, &u))
                );
            }
        }
    }
}

//! Exponent vectors packed into words.
//!
//! The first variable takes the highest bits of the first word, so monomials compare lexicographically as their words
//! do, and multiply by adding them. Each operation bounds its degrees first and picks fields that hold them.

use smallvec::{SmallVec, smallvec};

use crate::{Error, Result};

/// The words of one monomial.
pub(super) type Monomial = SmallVec<[u64; 2]>;

/// One number for each variable.
pub(super) type Degrees = SmallVec<[u64; 12]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Packing {
    /// The words in a monomial, at least 1.
    pub(super) words: usize,
    /// Each word has `2^split` fields.
    split: u32,
}

impl Packing {
    /// The fewest words whose fields hold `degree`, and then the widest fields.
    #[inline]
    pub(super) fn new(variables: usize, degree: u64) -> Self {
        let narrowest = (u64::BITS - degree.leading_zeros()).max(4).next_power_of_two();
        let split = (u64::BITS / narrowest).ilog2().min(variables.next_power_of_two().ilog2());
        Self { words: variables.div_ceil(1 << split).max(1), split }
    }

    /// The greatest exponent that a field holds.
    #[inline]
    pub(super) fn capacity(self) -> u64 {
        u64::MAX >> (u64::BITS - (u64::BITS >> self.split))
    }

    #[inline]
    pub(super) fn place(self, variable: usize) -> (usize, u32) {
        let field = (variable & ((1 << self.split) - 1)) as u32;
        (variable >> self.split, u64::BITS - (field + 1) * (u64::BITS >> self.split))
    }

    #[inline]
    pub(super) fn exponent(self, monomial: &[u64], variable: usize) -> u64 {
        let (word, shift) = self.place(variable);
        monomial[word] >> shift & self.capacity()
    }

    /// The monomial with these exponents for these distinct variables.
    pub(super) fn pack(self, powers: impl IntoIterator<Item = (usize, u64)>) -> Monomial {
        let mut monomial = smallvec![0; self.words];
        for (variable, exponent) in powers {
            debug_assert!(exponent <= self.capacity());
            let (word, shift) = self.place(variable);
            monomial[word] |= exponent << shift;
        }
        monomial
    }

    /// The monomials with so many rows of exponents.
    pub(super) fn pack_rows(self, exponents: &[u64], count: usize) -> Vec<u64> {
        let (mut monomials, variables) = (vec![0; count * self.words], exponents.len() / count.max(1));
        for (monomial, row) in monomials.chunks_exact_mut(self.words).zip(exponents.chunks_exact(variables.max(1))) {
            for (variable, exponent) in row.iter().enumerate() {
                let (word, shift) = self.place(variable);
                monomial[word] |= exponent << shift;
            }
        }
        monomials
    }

    /// Monomials from another packing, each of whose variables has a new index.
    pub(super) fn converted(self, old: Self, monomials: &[u64], places: &[usize]) -> Monomial {
        let mut converted: Monomial = smallvec![0; monomials.len() / old.words * self.words];
        for (new, monomial) in converted.chunks_exact_mut(self.words).zip(monomials.chunks_exact(old.words)) {
            for (variable, &place) in places.iter().enumerate() {
                let (word, shift) = self.place(place);
                new[word] |= old.exponent(monomial, variable) << shift;
            }
        }
        converted
    }

    /// The greatest exponent of each variable, or 0 if there is no monomial.
    pub(super) fn degrees(self, monomials: &[u64], variables: usize) -> Degrees {
        // The top bit of each field, and all the fields of a word are compared at once.
        let top = u64::BITS / (1 << self.split) - 1;
        let guards = (u64::MAX / self.capacity()) << top;
        let greater = |a: u64, b: u64| {
            let at_least = ((a & !b) | (!(a ^ b) & ((a | guards) - (b & !guards)))) & guards;
            let mask = at_least | (at_least - (at_least >> top));
            (a & mask) | (b & !mask)
        };
        let highest: Monomial = match self.words {
            1 => {
                let (mut lanes, blocks) = ([0; 4], monomials.chunks_exact(4));
                let rest = blocks.remainder().iter().copied().fold(0, greater);
                blocks.for_each(|block| lanes = std::array::from_fn(|lane| greater(lanes[lane], block[lane])));
                smallvec![if monomials.len() < 4 { rest } else { lanes.into_iter().fold(rest, greater) }]
            }
            words => {
                let mut highest: Monomial = smallvec![0; words];
                for monomial in monomials.chunks_exact(words) {
                    highest.iter_mut().zip(monomial).for_each(|(word, &own)| *word = greater(*word, own));
                }
                highest
            }
        };
        let (mut degrees, highest) = (Degrees::from_elem(0, variables), &highest[..]);
        degrees.iter_mut().enumerate().for_each(|(variable, degree)| *degree = self.exponent(highest, variable));
        degrees
    }
}

pub(super) fn fitting(exponent: Option<u64>) -> Result<u64> {
    exponent.ok_or_else(|| Error::limit("the limit on the exponent of a variable is 2^64 - 1"))
}

/// The indices of monomials of so many words each, from the highest. The stable sort merges runs, so input that is in
/// either order takes linear time.
pub(super) fn descending(monomials: &[u64], words: usize, count: usize) -> Vec<usize> {
    // Sorts by one word, and then each run of ties by the next.
    let mut terms: Vec<(u64, usize)> = (0..count).map(|index| (0, index)).collect();
    let mut runs = SmallVec::<[_; 4]>::from_elem((0..count, 0), usize::from(count > 1));
    while let Some((run, word)) = runs.pop() {
        let (mut start, terms) = (run.start, &mut terms[run]);
        terms.iter_mut().for_each(|(key, index)| *key = !monomials[*index * words + word]);
        terms.sort_by_key(|&(key, _)| key);
        for ties in terms.chunk_by(|a, b| a.0 == b.0).take_while(|_| word + 1 < words) {
            runs.extend((ties.len() > 1).then_some((start..start + ties.len(), word + 1)));
            start += ties.len();
        }
    }
    terms.into_iter().map(|(_, index)| index).collect()
}

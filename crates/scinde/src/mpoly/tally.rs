//! A sum of a few products of terms with coefficients of one word, kept in order without a table or an allocation.
//!
//! Each product takes a binary search and an insertion, so `n` of them take O(n^2) steps.

use smallvec::SmallVec;

use super::packing::Packing;

pub(super) struct Tally {
    words: usize,
    /// The lowest bit of each field but the last, where a carry would show.
    seams: u64,
    monomials: SmallVec<[u64; 128]>,
    sums: SmallVec<[i128; 64]>,
    /// The indices of the monomials, from the highest.
    order: SmallVec<[u32; 64]>,
}

impl Tally {
    pub fn new(packing: Packing) -> Self {
        let seams = (u64::MAX / packing.capacity()) & !1;
        Self { words: packing.words, seams, monomials: SmallVec::new(), sums: SmallVec::new(), order: SmallVec::new() }
    }

    /// Adds the product of two lists of terms. Fails if an exponent or a sum does not fit.
    pub fn add(&mut self, [left, right]: [&[u64]; 2], [factors, row]: [&[i64]; 2]) -> Option<()> {
        let words = self.words;
        for (i, &factor) in factors.iter().enumerate() {
            // The products in a row descend.
            let mut place = 0;
            for (j, &c) in row.iter().enumerate() {
                let end = self.monomials.len();
                for (&a, &b) in left[i * words..][..words].iter().zip(&right[j * words..]) {
                    self.monomials.push(a.checked_add(b).filter(|sum| (a ^ b ^ sum) & self.seams == 0)?);
                }
                let (known, new) = self.monomials.split_at(end);
                let compare = |&index: &u32| match *new {
                    [word] => word.cmp(&known[index as usize]),
                    _ => new.cmp(&known[index as usize * words..][..words]),
                };
                let (product, found) =
                    (i128::from(factor) * i128::from(c), self.order[place..].binary_search_by(compare));
                place += found.unwrap_or_else(|gap| gap);
                if found.is_ok() {
                    let sum = &mut self.sums[self.order[place] as usize];
                    *sum = sum.checked_add(product)?;
                    self.monomials.truncate(end);
                } else {
                    self.order.insert(place, self.sums.len() as u32);
                    self.sums.push(product);
                }
                place += 1;
            }
        }
        Some(())
    }

    /// Those other than 0, from the highest.
    pub fn terms(&self) -> impl Iterator<Item = (&[u64], i128)> {
        let term =
            |&index: &u32| (&self.monomials[index as usize * self.words..][..self.words], self.sums[index as usize]);
        self.order.iter().map(term).filter(|&(_, sum)| sum != 0)
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }
}

//! Where the coefficient of a monomial is summed: at its index in a hash table, or at its rank in a box of degrees.
//!
//! A lookup takes expected constant time. Ranks add as monomials multiply, so they need no lookup at all.

use smallvec::SmallVec;

use super::packing::{Monomial, Packing};

const VACANT: u32 = u32::MAX;

/// Monomials, numbered as they come.
pub(super) struct Table {
    words: usize,
    monomials: Vec<u64>,
    /// Their numbers, by open addressing, at most half full.
    slots: Vec<u32>,
}

#[inline]
fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl Table {
    pub fn new(words: usize, capacity: usize) -> Self {
        let slots = vec![VACANT; (3 * capacity + 2).next_power_of_two()];
        Self { words, monomials: Vec::with_capacity(capacity * words), slots }
    }

    pub fn len(&self) -> usize {
        if self.words == 1 { self.monomials.len() } else { self.monomials.len() / self.words }
    }

    pub fn monomials(&self) -> &[u64] {
        &self.monomials
    }

    #[inline]
    pub fn monomial(&self, place: usize) -> &[u64] {
        &self.monomials[place * self.words..][..self.words]
    }

    /// Sets `places` to those of `shift` times each monomial of the row, and enters the new ones.
    pub fn locate(&mut self, shift: &[u64], row: &[u64], places: &mut Vec<u32>) {
        if 2 * (self.monomials.len() + row.len()) >= self.slots.len() * self.words {
            let old = std::mem::replace(self, Self::new(self.words, 2 * self.len() + row.len() / self.words));
            self.locate(&Monomial::from_elem(0, old.words), &old.monomials, places);
        }
        let Self { words, monomials, slots } = self;
        let (words, slots) = (*words, &mut slots[..]);
        let (mask, unused) = (slots.len() - 1, 64 - slots.len().ilog2());
        places.clear();
        if let [shift] = *shift {
            places.extend(row.iter().map(|word| {
                let product = word + shift;
                let mut slot = (mix(0, product) >> unused) as usize;
                loop {
                    match monomials.get(slots[slot] as usize) {
                        Some(&known) if known == product => return slots[slot],
                        Some(_) => slot = (slot + 1) & mask,
                        None => {
                            slots[slot] = monomials.len() as u32;
                            monomials.push(product);
                            return slots[slot];
                        }
                    }
                }
            }));
            return;
        }
        let product = &mut Monomial::from_slice(shift)[..];
        let mut count = (monomials.len() / words) as u32;
        for monomial in row.chunks_exact(words) {
            let mut hash = 0;
            for ((word, a), b) in product.iter_mut().zip(shift).zip(monomial) {
                *word = a + b;
                hash = mix(hash, *word);
            }
            let mut slot = (hash >> unused) as usize;
            while slots[slot] != VACANT && !monomials[slots[slot] as usize * words..][..words].iter().eq(&*product) {
                slot = (slot + 1) & mask;
            }
            if slots[slot] == VACANT {
                (slots[slot], count) = (count, count + 1);
                monomials.extend_from_slice(product);
            }
            places.push(slots[slot]);
        }
    }
}

/// Numbers the monomials within some degrees, in lexicographic order.
pub(super) struct Ranking {
    packing: Packing,
    /// Those that may occur, in order.
    axes: SmallVec<[Axis; 6]>,
}

struct Axis {
    word: usize,
    shift: u32,
    side: u32,
}

impl Ranking {
    /// Unless there are too many for half a word.
    pub fn new(packing: Packing, degrees: &[u64]) -> Option<Self> {
        degrees
            .iter()
            .try_fold(1u32, |volume, &degree| volume.checked_mul(u32::try_from(degree).ok()?.checked_add(1)?))?;
        let axis = |(variable, &degree): (usize, &u64)| {
            let (word, shift) = packing.place(variable);
            (degree > 0).then_some(Axis { word, shift, side: degree as u32 + 1 })
        };
        Some(Self { packing, axes: degrees.iter().enumerate().filter_map(axis).collect() })
    }

    pub fn ranks(&self, monomials: &[u64]) -> Vec<u32> {
        let (words, mask) = (self.packing.words, self.packing.capacity());
        let mut ranks = vec![0; monomials.len() / words];
        for &Axis { word, shift, side } in &self.axes {
            for (rank, monomial) in ranks.iter_mut().zip(monomials.chunks_exact(words)) {
                *rank = *rank * side + (monomial[word] >> shift & mask) as u32;
            }
        }
        ranks
    }

    /// The monomials with these ranks.
    pub fn monomials(&self, mut ranks: Vec<u32>) -> Vec<u64> {
        let words = self.packing.words;
        let mut monomials = vec![0; ranks.len() * words];
        for &Axis { word, shift, side } in self.axes.iter().rev() {
            for (rank, monomial) in ranks.iter_mut().zip(monomials.chunks_exact_mut(words)) {
                monomial[word] |= u64::from(*rank % side) << shift;
                *rank /= side;
            }
        }
        monomials
    }
}

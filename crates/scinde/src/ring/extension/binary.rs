//! Fields of characteristic 2, on carry-less products.
//!
//! A row of elements is packed into one polynomial over `F_2`, with a *slot* for each that is wide enough for an
//! unreduced product. Sums of products are then reduced once, and in small fields a whole word at a time.
//!
//! The reduction is Barrett's. In degree `k`, a product of polynomials of length `n` is one of O(n k) bits over `F_2`,
//! by Kronecker's substitution.

use std::marker::PhantomData;
use std::ops::Range;

use scinde_kernels::{Carryless, vectorised};

use super::{Arithmetic, Limbs, Words};
use crate::ring::Transforms;
use crate::ring::bits::{self, BitModulus, Bits};
use crate::{Integer, cutoff};

pub(super) struct Binary<E> {
    modulus: BitModulus,
    kernel: Carryless,
    /// The bits in a slot: 16, 32, 64, or twice the words of an element.
    slot: usize,
    /// Where a slot is at most a word: the quotient of `a^(2k)` by the modulus.
    reciprocal: u64,
    storage: PhantomData<E>,
}

/// Calls the method with the number of slots in a word, or evaluates `$wide` if that is below 1.
macro_rules! by_slots {
    ($field:ident . $method:ident ($($argument:expr),*), $wide:expr) => {
        vectorised!($field.kernel.path(), match $field.slot {
            16 => $field.$method::<4>($($argument),*),
            32 => $field.$method::<2>($($argument),*),
            64 => $field.$method::<1>($($argument),*),
            _ => $wide,
        })
    };
}

impl<E: Words> Binary<E> {
    pub(super) fn new(coefficients: &[u64]) -> Self {
        let (ring, modulus, k) = (Bits::new(), bits::from_coefficients(coefficients), coefficients.len() - 1);
        let slot = if k <= 32 { (2 * k).next_power_of_two().max(16) } else { 128 * k.div_ceil(64) };
        let reciprocal = if k <= 32 { ring.div_rem(&bits::monomial(2 * k), &modulus).0[0] } else { 0 };
        Self { modulus: BitModulus::new(ring, &modulus), kernel: ring.0, slot, reciprocal, storage: PhantomData }
    }

    fn stored(&self, words: &[u64]) -> E {
        let mut a = E::zeros(self.modulus.words());
        a.words_mut().iter_mut().zip(words).for_each(|(out, &word)| *out = word);
        a
    }

    /// The element of an untrimmed product.
    #[inline(always)]
    fn reduce(&self, product: &[u64]) -> E {
        match *product {
            [low, high] => self.stored(&self.modulus.reduce_short([[low], [high]])),
            [a, b, c, d] => self.stored(&self.modulus.reduce_short([[a, b], [c, d]])),
            _ => self.stored(&self.modulus.reduce(bits::trimmed(Limbs::from_slice(product)))),
        }
    }

    /// Whether so many products are best found one at a time, for elements of one word.
    fn is_scalar(&self, products: usize) -> bool {
        self.slot <= 128 && products <= cutoff::scalar_binary_products()
    }

    /// `out += sum a b`, for elements of one word.
    #[inline(always)]
    fn add_sum<'a>(&self, out: &mut E, pairs: impl Iterator<Item = (&'a E, &'a E)>) {
        let mut sum = 0;
        for (a, b) in pairs {
            sum ^= self.kernel.word_product(a.words()[0], b.words()[0]);
        }
        out.words_mut()[0] ^= self.modulus.reduce_short([[sum as u64], [(sum >> 64) as u64]])[0];
    }

    fn pack(&self, elements: &[E]) -> Limbs {
        let mut packed = Limbs::zeros((elements.len() * self.slot).div_ceil(64));
        by_slots!(self.pack_slots(&mut packed, elements), {
            for (slot, a) in packed.chunks_exact_mut(self.slot / 64).zip(elements) {
                slot[..a.words().len()].copy_from_slice(a.words());
            }
        });
        packed
    }

    #[inline(always)]
    fn pack_slots<const N: usize>(&self, packed: &mut [u64], elements: &[E]) {
        let join =
            |elements: &[E]| elements.iter().enumerate().fold(0, |word, (i, a)| word | a.words()[0] << (64 / N * i));
        let (whole, rest) = elements.as_chunks::<N>();
        packed.iter_mut().zip(whole).for_each(|(word, elements)| *word = join(elements));
        packed.iter_mut().skip(whole.len()).for_each(|word| *word = join(rest));
    }

    /// Reduces the first slots into `out`.
    fn unpack(&self, out: &mut [E], packed: &mut [u64]) {
        by_slots!(self.unpack_slots(out, packed), {
            for (a, slot) in out.iter_mut().zip(packed.chunks_exact(self.slot / 64)) {
                *a = self.reduce(slot);
            }
        });
    }

    /// Barrett's reduction of all the slots of a word at once. No product leaves its slot.
    #[inline(always)]
    fn unpack_slots<const N: usize>(&self, out: &mut [E], packed: &mut [u64]) {
        let (kernel, k, modulus) = (self.kernel, self.modulus.degree(), self.modulus.modulus()[0]);
        let element = (1 << k) - 1;
        let elements = (0..N).fold(0, |mask, i| mask | element << (64 / N * i));
        for word in &mut *packed {
            let quotient = kernel.word_product(*word >> k & elements, self.reciprocal) as u64 >> k & elements;
            *word ^= kernel.word_product(quotient, modulus) as u64;
        }
        let split = |out: &mut [E], word: u64| {
            out.iter_mut().enumerate().for_each(|(i, a)| a.words_mut()[0] = word >> (64 / N * i) & element);
        };
        let (whole, rest) = out.as_chunks_mut::<N>();
        whole.iter_mut().zip(&*packed).for_each(|(out, &word)| split(out, word));
        split(rest, packed.get(whole.len()).copied().unwrap_or(0));
    }
}

impl<E: Words> Arithmetic<E> for Binary<E> {
    fn encode(&self, a: &E) -> Integer {
        Integer::from_limbs(false, a.words())
    }

    fn decode(&self, code: &[u64]) -> E {
        let (mut a, words) = (self.stored(code), self.modulus.words());
        a.words_mut()[words - 1] &= u64::MAX >> (64 * words - self.modulus.degree());
        a
    }

    fn accumulate(&self, out: &mut [E], values: &[E], _: bool) {
        let pairs = out.iter_mut().zip(values);
        pairs.for_each(|(a, b)| a.words_mut().iter_mut().zip(b.words()).for_each(|(x, y)| *x ^= y));
    }

    fn mul(&self, a: &E, b: &E) -> E {
        match (a.words(), b.words()) {
            (&[a], &[b]) => self.stored(&vectorised!(
                self.kernel.path(),
                self.modulus.reduce_short(self.kernel.array_product([a], [b]))
            )),
            (a, b) => self.stored(&self.modulus.mul(a, b)),
        }
    }

    fn inverse(&self, a: &E) -> E {
        self.stored(&self.modulus.ring().inverse(&bits::trimmed(a.words().into()), self.modulus.modulus()))
    }

    fn sum_cost(&self) -> usize {
        if self.slot <= 128 { self.slot / 2 } else { 16 * self.kernel.cost(self.slot / 64) }
    }

    fn add_combinations(&self, out: &mut [E], factors: &[E], rows: &[&[E]], columns: usize) {
        if self.is_scalar(out.len() * rows.len()) {
            return vectorised!(self.kernel.path(), {
                for (out, factors) in out.chunks_mut(columns).zip(factors.chunks(rows.len())) {
                    for (column, out) in out.iter_mut().enumerate() {
                        self.add_sum(out, factors.iter().zip(rows.iter().map(|row| &row[column])));
                    }
                }
            });
        }
        let mut sums: smallvec::SmallVec<[Limbs; 1]> = out.chunks(columns).map(|row| self.pack(row)).collect();
        for (index, row) in rows.iter().enumerate() {
            let row = self.pack(&row[..columns]);
            for (sum, factor) in sums.iter_mut().zip(factors[index..].iter().step_by(rows.len())) {
                self.kernel.add_product(sum, factor.words(), &row, 0);
            }
        }
        out.chunks_mut(columns).zip(&mut sums).for_each(|(row, sum)| self.unpack(row, sum));
    }

    fn convolution(&self, a: &[E], b: &[E], window: Range<usize>) -> Vec<E> {
        if self.is_scalar(a.len() * b.len()) {
            let mut elements = vec![self.stored(&[]); window.len()];
            vectorised!(self.kernel.path(), {
                for (out, k) in elements.iter_mut().zip(window) {
                    let start = (k + 1).saturating_sub(b.len());
                    self.add_sum(out, a[start..].iter().zip(b[..=k - start].iter().rev()));
                }
            });
            return elements;
        }
        let first = window.start * self.slot / 64;
        let (start, mut product) =
            (first * 64 / self.slot, Limbs::zeros((window.end * self.slot).div_ceil(64) - first));
        if std::ptr::eq(a, b) {
            self.kernel.add(&mut product, self.modulus.ring().square(&self.pack(a)).get(first..).unwrap_or_default());
        } else {
            self.kernel.add_product(&mut product, &self.pack(a), &self.pack(b), first);
        }
        let mut elements = vec![self.stored(&[]); window.end - start];
        self.unpack(&mut elements, &mut product);
        elements.drain(..window.start - start);
        elements
    }

    fn transforms(&self) -> Option<&dyn Transforms<E>> {
        None
    }

    fn map_linearly(&self, elements: &[E], images: &[E]) -> Vec<E> {
        let mut sums = vec![self.stored(&[]); self.modulus.degree().div_ceil(images.len()) * elements.len()];
        for (index, a) in elements.iter().enumerate() {
            for i in bits::exponents(a.words()) {
                let sum = &mut sums[i / images.len() * elements.len() + index];
                self.kernel.add(sum.words_mut(), images[i % images.len()].words());
            }
        }
        sums
    }
}

//! Extension fields `F_p[a] / (m)`.
//!
//! An element's *code* holds its coordinates in bit fields of one width, constant term lowest. The representations
//! differ only behind [`Arithmetic`], so the algorithms above are compiled twice: for one word, and for several.

mod binary;
mod coordinates;
mod layout;
mod tables;
#[cfg(test)]
mod tests;

use std::fmt;
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

use rand::Rng as _;
use scinde_kernels::Lazy;
use smallvec::SmallVec;

use super::convolution::clipped;
use super::{Field, FieldElement, FiniteField, GaloisField, Native, Ring, Sealed, Transforms, with_native_field};
use crate::context::Rng;
use crate::{Integer, cutoff, effort};
use binary::Binary;
use coordinates::Coordinates;
use layout::{BitFields, WholeLimbs};
use tables::Tables;

/// Words, least significant first. Up to 576 bits take no allocation.
pub(crate) type Limbs = SmallVec<[u64; 9]>;

/// The words that store an element. All elements of a field have equally many.
pub(crate) trait Words: Clone + fmt::Debug + Ord + Hash + Send + Sync + 'static {
    fn zeros(len: usize) -> Self;

    fn words(&self) -> &[u64];

    fn words_mut(&mut self) -> &mut [u64];
}

impl Words for u64 {
    #[inline(always)]
    fn zeros(_: usize) -> Self {
        0
    }

    #[inline(always)]
    fn words(&self) -> &[u64] {
        std::slice::from_ref(self)
    }

    #[inline(always)]
    fn words_mut(&mut self) -> &mut [u64] {
        std::slice::from_mut(self)
    }
}

impl Words for Limbs {
    #[inline(always)]
    fn zeros(len: usize) -> Self {
        if len <= 9 { Self::from_buf_and_len([0; 9], len) } else { Self::from_vec(vec![0; len]) }
    }

    #[inline(always)]
    fn words(&self) -> &[u64] {
        self
    }

    #[inline(always)]
    fn words_mut(&mut self) -> &mut [u64] {
        self
    }
}

/// One representation of an extension field, in which 0 is stored as zeros.
trait Arithmetic<E>: Send + Sync {
    fn encode(&self, a: &E) -> Integer;

    /// Any words give some element.
    fn decode(&self, code: &[u64]) -> E;

    /// `out += values` or `out -= values`, as far as both reach.
    fn accumulate(&self, out: &mut [E], values: &[E], subtract: bool);

    fn mul(&self, a: &E, b: &E) -> E;

    /// For an element other than 0.
    fn inverse(&self, a: &E) -> E;

    /// As [`Ring::sum_cost`].
    fn sum_cost(&self) -> usize;

    /// `out += factors rows`, where `out` is a matrix with this many columns and no row is shorter.
    fn add_combinations(&self, out: &mut [E], factors: &[E], rows: &[&[E]], columns: usize);

    /// As [`Ring::convolution`], for a window within the product.
    fn convolution(&self, short: &[E], long: &[E], window: Range<usize>) -> Vec<E>;

    fn transforms(&self) -> Option<&dyn Transforms<E>>;

    /// Cuts the coordinates of the elements into blocks as long as `images`, and gives the combination of those by each
    /// block: first the lowest block of every element, and so on.
    fn map_linearly(&self, elements: &[E], images: &[E]) -> Vec<E>;
}

/// What defines an extension.
#[derive(Debug, PartialEq)]
pub(crate) struct Definition {
    pub prime_field: FiniteField,
    /// Monic and irreducible.
    pub modulus: Vec<FieldElement>,
}

/// The bits that a coordinate has in a code: a power of two or whole words, so that none lies across two needlessly.
pub(crate) fn coordinate_width(p: &Integer) -> usize {
    let bits = (p - Integer::ONE).bits();
    if bits <= 64 { bits.next_power_of_two() } else { bits.next_multiple_of(64) }
}

/// The code of the element with these coordinates, each in `0..p`.
pub(crate) fn code(coordinates: impl ExactSizeIterator<Item = Integer>, width: usize) -> FieldElement {
    let mut words = Limbs::zeros((coordinates.len() * width).div_ceil(64));
    for (coordinate, start) in coordinates.zip((0..).step_by(width)) {
        words[start / 64..].iter_mut().zip(coordinate.limbs()).for_each(|(word, limb)| *word |= limb << (start % 64));
    }
    FieldElement(Integer::from_limbs(false, &words))
}

/// The coordinate at an index of a code.
pub(crate) fn coordinate(code: &[u64], index: usize, width: usize) -> Integer {
    let words = code.get(index * width / 64..).unwrap_or_default();
    match words.first() {
        Some(word) if width < 64 => (word >> (index * width % 64) & ((1 << width) - 1)).into(),
        _ => Integer::from_limbs(false, &words[..words.len().min(width / 64)]),
    }
}

/// An extension field whose elements are stored in `E`. Clones are cheap.
#[derive(Clone)]
pub(crate) struct Extension<E> {
    definition: Arc<Definition>,
    arithmetic: Arc<dyn Arithmetic<E>>,
    one: E,
    order: Integer,
    /// For each count below the degree, the first powers of `a^(p^count)`.
    conjugations: Arc<[Lazy<Vec<E>>]>,
}

impl Definition {
    /// Chooses the representation.
    pub(crate) fn into_field(self) -> FiniteField {
        let (k, width) = (self.modulus.len() - 1, coordinate_width(&self.prime_field.characteristic()));
        let (is_short, definition) = (k * width <= 64, Arc::new(self));
        let short = |arithmetic| Native::Short(Extension::new(&definition, arithmetic));
        let long = |arithmetic| Native::Long(Extension::new(&definition, arithmetic));
        let modulus = &definition.modulus;
        FiniteField(Arc::new(match &*definition.prime_field.0 {
            Native::Word(base) if width == 1 && is_short => short(Arc::new(Binary::new(&base.decode_all(modulus)))),
            Native::Word(base) if width == 1 => long(Arc::new(Binary::new(&base.decode_all(modulus)))),
            Native::Word(base) if is_short => {
                let general = Coordinates::new(*base, BitFields::new(k, width), base.decode_all(modulus));
                match usize::try_from(&base.order().raised(k)) {
                    Ok(order) if order <= effort::TABLE_ORDER => short(Arc::new(Tables::new(general, order))),
                    _ => short(Arc::new(general)),
                }
            }
            Native::Word(base) => {
                long(Arc::new(Coordinates::new(*base, BitFields::new(k, width), base.decode_all(modulus))))
            }
            Native::FourLimbs(base) => long(over_large_prime(base, 4, modulus)),
            Native::Big(base) => long(over_large_prime(base, width / 64, modulus)),
            Native::Short(_) | Native::Long(_) | Native::Modular(_) => unreachable!("the base is a prime field"),
        }))
    }
}

fn over_large_prime<B: GaloisField<Elem: scinde_kernels::Limbs>>(
    base: &B,
    storage: usize,
    modulus: &[FieldElement],
) -> Arc<dyn Arithmetic<Limbs>> {
    let layout = WholeLimbs { k: modulus.len() - 1, storage, base: base.clone() };
    Arc::new(Coordinates::new(base.clone(), layout, base.decode_all(modulus)))
}

impl<E> PartialEq for Extension<E> {
    fn eq(&self, other: &Self) -> bool {
        self.definition == other.definition
    }
}

impl<E> fmt::Debug for Extension<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.definition.fmt(f)
    }
}

impl<E> Sealed for Extension<E> {}

impl<E: Words> Extension<E> {
    fn new(definition: &Arc<Definition>, arithmetic: Arc<dyn Arithmetic<E>>) -> Self {
        let k = definition.modulus.len() - 1;
        let (order, conjugations) = (definition.prime_field.order().raised(k), (0..k).map(|_| Lazy::new()).collect());
        Self { definition: definition.clone(), one: arithmetic.decode(&[1]), arithmetic, order, conjugations }
    }

    /// The baby steps of Brent and Kung's composition with `a^(p^count)`, and the giant step, for a positive count.
    fn conjugation(&self, count: usize) -> &[E] {
        self.conjugations[count].get_or_init(|| {
            let image = if count == 1 {
                let p = self.characteristic();
                self.pow(&self.decode(&FieldElement(Integer::ONE.shifted_left(coordinate_width(&p)))), &p)
            } else {
                let half = self.conjugates(&self.conjugation(count / 2)[1..2], count / 2);
                self.conjugates(&half, count % 2).swap_remove(0)
            };
            let k = self.degree();
            let steps = k.div_ceil(k.div_ceil(cutoff::conjugation_steps(k)));
            std::iter::successors(Some(self.one()), |power| Some(self.mul(power, &image))).take(steps + 1).collect()
        })
    }

    fn accumulated(&self, a: &E, b: &E, subtract: bool) -> E {
        let mut result = a.clone();
        self.arithmetic.accumulate(std::slice::from_mut(&mut result), std::slice::from_ref(b), subtract);
        result
    }
}

impl<E: Words> Ring for Extension<E> {
    type Elem = E;

    fn element(&self, integer: impl Into<Integer>) -> E {
        self.decode(&self.definition.prime_field.element(integer))
    }

    #[inline]
    fn zero(&self) -> E {
        E::zeros(self.one.words().len())
    }

    #[inline]
    fn one(&self) -> E {
        self.one.clone()
    }

    #[inline]
    fn is_zero(&self, a: &E) -> bool {
        a.words().iter().all(|&word| word == 0)
    }

    fn add(&self, a: &E, b: &E) -> E {
        self.accumulated(a, b, false)
    }

    fn sub(&self, a: &E, b: &E) -> E {
        self.accumulated(a, b, true)
    }

    fn mul(&self, a: &E, b: &E) -> E {
        self.arithmetic.mul(a, b)
    }

    fn inverse(&self, a: &E) -> Option<E> {
        (!self.is_zero(a)).then(|| self.arithmetic.inverse(a))
    }

    fn characteristic(&self) -> Integer {
        self.definition.prime_field.characteristic()
    }

    fn sum_cost(&self) -> usize {
        self.arithmetic.sum_cost()
    }

    fn add_slice(&self, out: &mut [E], values: &[E]) {
        self.arithmetic.accumulate(out, values, false);
    }

    fn sub_slice(&self, out: &mut [E], values: &[E]) {
        self.arithmetic.accumulate(out, values, true);
    }

    fn combine<const N: usize>(&self, out: &mut [E], scale: &E, terms: [(&E, &[E]); N]) {
        let mut old = SmallVec::<[E; 8]>::new();
        if *scale != self.one {
            old.extend(out.iter_mut().map(|a| std::mem::replace(a, self.zero())));
        }
        let (mut factors, mut rows) = (SmallVec::<[E; 3]>::new(), SmallVec::<[&[E]; 3]>::new());
        for index in 0..=N {
            let (factor, row) = terms.get(index).copied().unwrap_or((scale, &old));
            if !row.is_empty() && !self.is_zero(factor) {
                factors.push(factor.clone());
                rows.push(row);
            }
        }
        if !out.is_empty() && !rows.is_empty() {
            self.arithmetic.add_combinations(out, &factors, &rows, out.len());
        }
    }

    fn add_convolution(&self, out: &mut [E], a: &[E], b: &[E], first: usize) {
        self.add_slice(out, &self.convolution(a, b, first..first + out.len()));
    }

    fn add_matrix_product(&self, out: &mut [E], a: &[E], b: &[E], columns: usize) {
        if !out.is_empty() && !b.is_empty() {
            self.arithmetic.add_combinations(out, a, &b.chunks(columns).collect::<Vec<_>>(), columns);
        }
    }

    fn transforms(&self) -> Option<&dyn Transforms<E>> {
        self.arithmetic.transforms()
    }

    fn convolution(&self, a: &[E], b: &[E], window: Range<usize>) -> Vec<E> {
        clipped(self, a, b, window, |short, long, window| self.arithmetic.convolution(short, long, window))
    }
}

impl<E: Words> Field for Extension<E> {}

impl<E: Words> GaloisField for Extension<E> {
    fn degree(&self) -> usize {
        self.definition.modulus.len() - 1
    }

    fn definition(&self) -> Option<&Definition> {
        Some(&self.definition)
    }

    fn random(&self, rng: &mut Rng) -> E {
        let (prime_field, p) = (&self.definition.prime_field, self.characteristic());
        if p == Integer::from(2) {
            return self.arithmetic.decode(&self.one.words().iter().map(|_| rng.next_u64()).collect::<Limbs>());
        }
        let residue = |_| with_native_field!(prime_field, |field| field.encode(&field.random(rng)).0);
        self.decode(&code((0..self.degree()).map(residue), coordinate_width(&p)))
    }

    fn encode(&self, a: &E) -> FieldElement {
        FieldElement(self.arithmetic.encode(a))
    }

    fn decode(&self, a: &FieldElement) -> E {
        self.arithmetic.decode(a.0.limbs())
    }

    fn order(&self) -> Integer {
        self.order.clone()
    }

    /// Such a field stores each element as a number below the order.
    fn elements(&self, most: usize) -> Option<Vec<E>> {
        let order = usize::try_from(&self.order).ok().filter(|&order| order <= most.min(effort::TABLE_ORDER))?;
        let stored = |index: usize| {
            let mut element = self.zero();
            element.words_mut()[0] = index as u64;
            element
        };
        Some((0..order).map(stored).collect())
    }

    fn conjugates(&self, elements: &[E], count: usize) -> Vec<E> {
        let count = count % self.degree();
        if count == 0 || elements.is_empty() {
            return elements.to_vec();
        }
        let Some((giant, steps)) = self.conjugation(count).split_last() else { unreachable!("there are steps") };
        let mut blocks = self.arithmetic.map_linearly(elements, steps);
        for i in (elements.len()..blocks.len()).rev() {
            let raised = self.mul(&blocks[i], giant);
            self.add_slice(&mut blocks[i - elements.len()..], &[raised]);
        }
        blocks.truncate(elements.len());
        blocks
    }
}

//! Coefficient rings. A ring is a value and its elements are plain data.

pub(crate) mod bits;
mod convolution;
mod extension;
mod finite;
mod integers;
mod modular;
mod notation;
mod rationals;
mod residues;
mod tree;
mod word;

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;

pub(crate) use convolution::{Transforms, cheaper_transform, fold, sum_of_products, zeros};
pub(crate) use extension::{Definition, Extension, Limbs, Words, code, coordinate, coordinate_width};
pub use finite::{FieldElement, FiniteField};
pub(crate) use finite::{GaloisField, Native, with_native_field};
pub use integers::Integers;
pub use modular::IntegersModulo;
pub(crate) use modular::{Modular, ModularForm, carried, uncarried};
pub(crate) use notation::log_norm;
pub use notation::{Notation, Style, Written};
pub use rationals::Rationals;
pub(crate) use residues::{IntegersMod, MontgomeryRing};
pub use tree::Tree;
pub(crate) use word::WordField;

use crate::{Error, Integer, Result};

/// Only this crate can name it, so only this crate defines rings.
pub trait Sealed {}

/// A commutative ring with 1, chosen at run time. The ring does the arithmetic on its elements. The trait is sealed.
///
/// ```
/// use scinde::{FiniteField, Ring};
///
/// let field = FiniteField::prime(7)?;
/// let three = field.element(3);
/// assert_eq!(field.inverse(&three), Some(field.element(5)));
/// # Ok::<(), scinde::Error>(())
/// ```
pub trait Ring: Sealed + Clone + Debug + PartialEq + Send + Sync + 'static {
    /// An element. Equal elements are equal values, and the order is fixed but means nothing in a finite ring.
    type Elem: Clone + Debug + Ord + Hash + Send + Sync;

    /// The image of an integer.
    fn element(&self, integer: impl Into<Integer>) -> Self::Elem;

    /// 0.
    fn zero(&self) -> Self::Elem {
        self.element(0)
    }

    /// 1.
    fn one(&self) -> Self::Elem {
        self.element(1)
    }

    /// Whether `a` is 0.
    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    /// `a + b`.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// `a - b`.
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// `-a`.
    #[inline]
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    /// `a b`.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// `1 / a`, if the ring has it.
    fn inverse(&self, a: &Self::Elem) -> Option<Self::Elem>;

    /// The least positive integer that is 0 in the ring, or 0 if there is none.
    fn characteristic(&self) -> Integer;

    // The rest is internal: bulk operations that fast rings override, so that each algorithm is written once.

    /// Whether it is `Z / m` for a word `m`.
    #[doc(hidden)]
    const IS_WORD: bool = false;

    /// Whether a product of elements other than 0 may be 0. An algorithm then divides only by units.
    #[doc(hidden)]
    #[inline]
    fn has_zero_divisors(&self) -> bool {
        false
    }

    /// The error for an element that has no inverse. Modulo an integer it names their common factor.
    #[doc(hidden)]
    fn missing_inverse(&self, _: &Self::Elem) -> Error {
        Error::domain("this needs the inverse of an element that has none in the ring")
    }

    /// Makes an element of this ring from a value that may have come from another ring of the same type.
    #[doc(hidden)]
    fn adopt(&self, a: Self::Elem) -> Self::Elem {
        a
    }

    /// `a / b`, if the ring has it. A ring that is not a field overrides this.
    #[doc(hidden)]
    fn quotient(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        self.inverse(b).map(|inverse| self.mul(a, &inverse))
    }

    /// The quotients by a divisor other than 0. One that does not exist may be anything.
    #[doc(hidden)]
    fn exact_quotients(&self, mut elements: Vec<Self::Elem>, divisor: &Self::Elem) -> Vec<Self::Elem> {
        match self.inverse(divisor) {
            Some(inverse) => self.combine(&mut elements, &inverse, []),
            None => elements.iter_mut().for_each(|a| *a = self.quotient(a, divisor).unwrap_or_else(|| self.zero())),
        }
        elements
    }

    /// `base^exponent`, for a non-negative exponent.
    #[doc(hidden)]
    fn pow(&self, base: &Self::Elem, exponent: &Integer) -> Self::Elem {
        (0..exponent.bits()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, base) } else { square }
        })
    }

    /// The cycles that sixteen multiply-adds take within a bulk operation, roughly.
    #[doc(hidden)]
    fn sum_cost(&self) -> usize {
        1000
    }

    /// `out += values`, as far as both reach.
    #[doc(hidden)]
    fn add_slice(&self, out: &mut [Self::Elem], values: &[Self::Elem]) {
        out.iter_mut().zip(values).for_each(|(a, b)| *a = self.add(a, b));
    }

    /// `out -= values`, as far as both reach.
    #[doc(hidden)]
    fn sub_slice(&self, out: &mut [Self::Elem], values: &[Self::Elem]) {
        out.iter_mut().zip(values).for_each(|(a, b)| *a = self.sub(a, b));
    }

    /// `sum_i a[i] b[i]`, for slices of one length.
    #[doc(hidden)]
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        a.iter().zip(b).fold(self.zero(), |sum, (x, y)| self.add(&sum, &self.mul(x, y)))
    }

    /// `out = scale out + sum_j factor_j row_j`, for rows at least as long as `out`.
    #[doc(hidden)]
    fn combine<const N: usize>(
        &self,
        out: &mut [Self::Elem],
        scale: &Self::Elem,
        terms: [(&Self::Elem, &[Self::Elem]); N],
    ) {
        if *scale != self.one() {
            out.iter_mut().for_each(|a| *a = self.mul(a, scale));
        }
        for (factor, row) in terms.into_iter().filter(|(factor, _)| !self.is_zero(factor)) {
            out.iter_mut().zip(row).for_each(|(a, b)| *a = self.add(a, &self.mul(factor, b)));
        }
    }

    /// `out[k] = constant + sum_j a_j[k] b_j[k]`, for operands at least as long as `out`.
    #[doc(hidden)]
    #[allow(clippy::type_complexity)]
    fn pointwise<const N: usize>(
        &self,
        out: &mut [Self::Elem],
        constant: &Self::Elem,
        terms: [(&[Self::Elem], &[Self::Elem]); N],
    ) {
        for (k, out) in out.iter_mut().enumerate() {
            *out = terms.iter().fold(constant.clone(), |sum, (a, b)| self.add(&sum, &self.mul(&a[k], &b[k])));
        }
    }

    /// For each group of terms, of which `ends` has the bounds, writes a row of `sum_i values[i] ratios[i]^j`.
    #[doc(hidden)]
    fn power_sums(&self, out: &mut [Self::Elem], values: &[Self::Elem], ratios: &[Self::Elem], ends: &[usize]) {
        let (count, mut start) = (out.len() / ends.len().max(1), 0);
        out.fill(self.zero());
        for (out, &end) in out.chunks_mut(count.max(1)).zip(ends) {
            for (value, ratio) in values[start..end].iter().zip(&ratios[start..end]) {
                let mut term = value.clone();
                out.iter_mut().for_each(|sum| (*sum, term) = (self.add(sum, &term), self.mul(&term, ratio)));
            }
            start = end;
        }
    }

    /// `out[k] += sum_i a[i] b[first + k - i]`: a window of the schoolbook product.
    #[doc(hidden)]
    fn add_convolution(&self, out: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem], first: usize) {
        let one = self.one();
        for (i, factor) in a.iter().enumerate() {
            let (start, end) = (first.max(i), (first + out.len()).min(i + b.len()));
            if start < end {
                self.combine(&mut out[start - first..end - first], &one, [(factor, &b[start - i..])]);
            }
        }
    }

    /// `out += a b` for row-major matrices, of which `out` and `b` have this many columns.
    #[doc(hidden)]
    fn add_matrix_product(&self, out: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem], columns: usize) {
        if out.is_empty() || b.is_empty() {
            return;
        }
        let one = self.one();
        for (out, factors) in out.chunks_mut(columns).zip(a.chunks(b.len() / columns)) {
            factors.iter().zip(b.chunks(columns)).for_each(|term| self.combine(out, &one, [term]));
        }
    }

    /// Cyclic convolutions by transforms, if the ring has them.
    #[doc(hidden)]
    fn transforms(&self) -> Option<&dyn Transforms<Self::Elem>> {
        None
    }

    /// The coefficients in the window of the product of two polynomials, by the fastest method. The window may reach
    /// past the degree, and the result always has its length.
    #[doc(hidden)]
    fn convolution(&self, a: &[Self::Elem], b: &[Self::Elem], window: Range<usize>) -> Vec<Self::Elem> {
        convolution::convolve(self, a, b, window)
    }
}

/// A ring in which every element but 0 has an inverse.
pub trait Field: Ring {}

/// The inverse of a pivot or a leading coefficient. Outside a field it may be missing, and the algorithm then fails.
#[inline]
pub(crate) fn unit_inverse<R: Ring>(ring: &R, a: &R::Elem) -> Result<R::Elem> {
    ring.inverse(a).ok_or_else(|| ring.missing_inverse(a))
}

/// Refuses to divide by an element that may be a zero divisor. In an integral domain it refuses nothing.
#[inline]
pub(crate) fn check_divisor<R: Ring>(ring: &R, a: &R::Elem) -> Result<()> {
    if ring.has_zero_divisors() { unit_inverse(ring, a).map(drop) } else { Ok(()) }
}

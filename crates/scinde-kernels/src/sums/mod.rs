//! Sums of products modulo a word: dot products, linear combinations, convolutions and matrix products.
//!
//! Reduction is delayed: each call picks the fastest accumulator that the path has for operands of its size, and runs
//! the schoolbook loop on it, at one multiply-add a term.

mod accumulator;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod loops;
#[cfg(target_arch = "x86_64")]
mod packed;
mod powers;

use std::ops::Deref;

use accumulator::{FEW, Scalar};

use crate::path::Instructions;
use crate::{Modulus, Path, cutoff, vectorised};

/// A [`Modulus`] prepared for the vector kernels of one path. Their operands are residues unless said otherwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VectorModulus {
    modulus: Modulus,
    pub(crate) path: Path,
    /// `1 / m`.
    pub(crate) inverse: f64,
    weights: [Weight; 3],
    /// The residues nearest 0 of 2^51 and 2^102.
    radix_powers: [f64; 2],
}

/// `2^(52 i) mod m`, and that residue over `m` as two 52-bit digits, low one first.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Weight {
    residue: u64,
    fraction: [u64; 2],
}

/// Evaluates `$body` with `$lanes` bound to the fastest accumulator for operands of `$bits` bits.
macro_rules! with_accumulator {
    ($modulus:expr, $bits:expr, |$lanes:ident| $body:expr) => {
        with_accumulator!($modulus.path, $modulus, $bits, |$lanes| $body)
    };
    ($path:expr, $modulus:expr, $bits:expr, |$lanes:ident| $body:expr) => {{
        macro_rules! on {
            ($entry:path, $accumulator:path) => {
                $entry(
                    #[inline(always)]
                    || {
                        let modulus: &VectorModulus = $modulus;
                        let $lanes = $accumulator(modulus);
                        $body
                    },
                )
            };
        }
        use crate::path::with_portable;
        #[cfg(target_arch = "x86_64")]
        use crate::path::{with_avx2, with_avx512};
        // SAFETY: a `Path` names only instructions that were detected.
        #[allow(unused_unsafe)]
        unsafe {
            match ($path.0, $bits) {
                #[cfg(target_arch = "x86_64")]
                (Instructions::Avx512, ..=26) => on!(with_avx512, avx512::Ifma::<1>),
                #[cfg(target_arch = "x86_64")]
                (Instructions::Avx512, ..=52) => on!(with_avx512, avx512::Ifma::<2>),
                #[cfg(target_arch = "x86_64")]
                (Instructions::Avx512, _) => on!(with_avx512, avx512::Ifma::<3>),
                #[cfg(target_arch = "x86_64")]
                (Instructions::Avx2, ..=28) => on!(with_avx2, avx2::Words::<false>),
                #[cfg(target_arch = "x86_64")]
                (Instructions::Avx2, ..=32) => on!(with_avx2, avx2::Words::<true>),
                #[cfg(target_arch = "x86_64")]
                (Instructions::Avx2, ..=51) => on!(with_avx2, avx2::Doubles),
                #[cfg(target_arch = "x86_64")]
                (Instructions::Avx2, _) => on!(with_avx2, Scalar::<true>),
                (Instructions::Portable, ..=28) => on!(with_portable, Scalar::<false>),
                (Instructions::Portable, _) => on!(with_portable, Scalar::<true>),
            }
        }
    }};
}

impl VectorModulus {
    /// # Panics
    /// If `value < 2`.
    pub fn new(path: Path, value: u64) -> Self {
        let (mut residue, wide) = (1, u128::from(value));
        let modulus = Modulus::new(value);
        let mut digit = |_| {
            let shifted = u128::from(residue) << 52;
            let step = (residue, (shifted / wide) as u64);
            residue = modulus.reduce_wide(shifted);
            step
        };
        // Successive steps of the long division of 1 by m.
        let steps: [(u64, u64); 4] = std::array::from_fn(&mut digit);
        let weights = std::array::from_fn(|i| Weight { residue: steps[i].0, fraction: [steps[i + 1].1, steps[i].1] });
        let centred = |residue: u64| if residue > value / 2 { -((value - residue) as f64) } else { residue as f64 };
        let radix_powers = [1 << 51, 1 << 102].map(|power| centred(modulus.reduce_wide(power)));
        Self { modulus, path, inverse: 1.0 / value as f64, weights, radix_powers }
    }

    pub fn path(&self) -> Path {
        self.path
    }

    /// The cycles that sixteen multiply-adds take, roughly.
    pub fn sum_cost(&self) -> usize {
        match (self.path.0, self.bits()) {
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx512, bits) => [1, 2, 7][usize::from(bits > 26) + usize::from(bits > 52)],
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx2, bits @ ..=51) => [3, 5, 8][usize::from(bits > 28) + usize::from(bits > 32)],
            (_, bits) => [10, 24][usize::from(bits > 28)],
        }
    }

    /// `sum_i a[i] b[i]`.
    #[inline]
    pub fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        if a.len() <= 12 {
            return loops::dot(Scalar::<true>(self), self, a, b);
        }
        with_accumulator!(self, self.bits(), |lanes| loops::dot(lanes, self, a, b))
    }

    /// `out = scale out + sum_j factor_j row_j`, for rows at least as long as `out`.
    pub fn combine<const N: usize>(&self, out: &mut [u64], scale: u64, terms: [(u64, &[u64]); N]) {
        self.combine_words(self.bits(), out, scale, terms);
    }

    /// As [`VectorModulus::combine`], for operands that need only be below `2^bits`.
    pub(crate) fn combine_words<const N: usize>(
        &self,
        bits: u32,
        out: &mut [u64],
        scale: u64,
        terms: [(u64, &[u64]); N],
    ) {
        const { assert!(N < FEW, "every accumulator has room for the terms") };
        assert!(bits == self.bits() || bits > 32, "the narrow accumulators size their sums by the modulus");
        // The stores of the loop cannot reach a copy, whose constants so stay in registers.
        with_accumulator!(self.path, &{ *self }, bits, |lanes| loops::combine(lanes, out, scale, terms));
    }

    /// `out[k] = constant + sum_j a_j[k] b_j[k]`, for operands at least as long as `out`.
    pub fn pointwise<const N: usize>(&self, out: &mut [u64], constant: u64, terms: [(&[u64], &[u64]); N]) {
        const { assert!(N < FEW, "every accumulator has room for the terms") };
        with_accumulator!(self, self.bits(), |lanes| loops::pointwise(lanes, out, constant, terms));
    }

    /// `out[k] += sum_i a[i] b[first + k - i]`: a window of the schoolbook product.
    pub fn add_convolution(&self, out: &mut [u64], a: &[u64], b: &[u64], first: usize) {
        let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        // Up to 255 such products fit in a word.
        if self.bits() <= 28 && a.len() * b.len().min(out.len()) <= cutoff::scalar_products().min(255) {
            for (k, entry) in (first..a.len() + b.len()).zip(out) {
                let terms = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
                *entry = self.reduce(terms.fold(*entry, |sum, i| sum + a[i] * b[k - i]));
            }
        } else if !a.is_empty() {
            with_accumulator!(self, self.bits(), |lanes| loops::add_convolution(lanes, out, a, b, first));
        }
    }

    /// `out += a b` for row-major matrices, of which `out` and `b` have this many columns.
    pub fn add_matrix_product(&self, out: &mut [u64], a: &[u64], b: &[u64], columns: usize) {
        #[cfg(target_arch = "x86_64")]
        if self.path.0 == Instructions::Avx2 && packed::pays(self, out.len(), b.len(), columns) {
            // SAFETY: a `Path` names only instructions that were detected.
            return unsafe {
                match self.bits() {
                    ..=packed::WHOLE_BITS => packed::add_matrix_product::<1>(self, out, a, b, columns),
                    _ => packed::add_matrix_product::<6>(self, out, a, b, columns),
                }
            };
        }
        if !out.is_empty() {
            with_accumulator!(self, self.bits(), |lanes| loops::add_matrix_product(lanes, out, a, b, columns));
        }
    }

    /// `out += values`, as far as both reach.
    pub fn add_slice(&self, out: &mut [u64], values: &[u64]) {
        let modulus = self.modulus;
        vectorised!(self.path, out.iter_mut().zip(values).for_each(|(a, &b)| *a = modulus.add(*a, b)));
    }

    /// `out -= values`, as far as both reach.
    pub fn sub_slice(&self, out: &mut [u64], values: &[u64]) {
        let modulus = self.modulus;
        vectorised!(self.path, out.iter_mut().zip(values).for_each(|(a, &b)| *a = modulus.sub(*a, b)));
    }
}

impl Deref for VectorModulus {
    type Target = Modulus;

    #[inline(always)]
    fn deref(&self) -> &Modulus {
        &self.modulus
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{convolution, every_modulus, residues};

    #[test]
    fn dot_products_survive_the_largest_sums() {
        for modulus in every_modulus() {
            let m = modulus.value();
            for len in [0, 1, 12, 13, 67, 40_000] {
                let (a, b) = (residues(m, len, 1), residues(m, len, 2));
                let expected = a.iter().zip(&b).fold(0, |sum, (&x, &y)| modulus.add(sum, modulus.mul(x, y)));
                assert_eq!(modulus.dot(&a, &b), expected, "{modulus:?}");
                assert_eq!(modulus.dot(&vec![m - 1; len], &vec![m - 1; len]), len as u64 % m, "{modulus:?}");
            }
        }
    }

    #[test]
    fn combinations_match_scalar_arithmetic() {
        for modulus in every_modulus() {
            let m = modulus.value();
            for len in [0, 1, 3, 8, 13, 200] {
                let [mut out, a, b] = [1, 2, 3].map(|seed| residues(m, len, seed));
                let term =
                    |i: usize| modulus.sub(modulus.mul(m / 3, out[i]), modulus.sub(a[i], modulus.mul(m / 2, b[i])));
                let expected: Vec<u64> = (0..len).map(term).collect();
                modulus.combine(&mut out, m / 3, [(m - 1, &a), (m / 2, &b)]);
                assert_eq!(out, expected, "{modulus:?}");
                modulus.add_slice(&mut out, &a);
                assert!((0..len).all(|i| out[i] == modulus.add(expected[i], a[i])));
                modulus.sub_slice(&mut out, &a);
                assert_eq!(out, expected);
            }
        }
    }

    #[test]
    fn convolutions_match_in_every_window() {
        for modulus in every_modulus() {
            for (short, long) in [(1, 1), (2, 9), (12, 12), (33, 70), (300, 1100)] {
                let (a, b) = (residues(modulus.value(), short, 1), residues(modulus.value(), long, 2));
                let mut full = convolution(&modulus, &a, &b);
                full.resize(short + long + 5, 0);
                for window in [0..full.len(), short - 1..long, long..long + 3, 0..1] {
                    let mut out = vec![1; window.len()];
                    modulus.add_convolution(&mut out, &a, &b, window.start);
                    assert!(out.iter().zip(&full[window]).all(|(&x, &y)| x == modulus.add(y, 1)), "{modulus:?}");
                }
            }
        }
    }

    #[test]
    fn matrix_products_survive_the_largest_sums() {
        for modulus in every_modulus() {
            let (m, inner) = (modulus.value(), 600);
            let mut out = vec![m - 1; 8 * 24];
            modulus.add_matrix_product(&mut out, &vec![m - 1; 8 * inner], &vec![m - 1; inner * 24], 24);
            assert_eq!(out, vec![(inner as u64 - 1) % m; 8 * 24], "{modulus:?}");
        }
    }

    #[test]
    fn matrix_products_match_the_definition() {
        for modulus in every_modulus() {
            for (rows, inner, columns) in [(1, 1, 1), (1, 11, 12), (2, 0, 3), (4, 7, 32), (9, 300, 77), (70, 25, 24)] {
                let (a, b) =
                    (residues(modulus.value(), rows * inner, 1), residues(modulus.value(), inner * columns, 2));
                let start = residues(modulus.value(), rows * columns, 3);
                let mut out = start.clone();
                modulus.add_matrix_product(&mut out, &a, &b, columns);
                for (index, &entry) in out.iter().enumerate() {
                    let products = (0..inner)
                        .map(|i| modulus.mul(a[index / columns * inner + i], b[i * columns + index % columns]));
                    assert_eq!(entry, products.fold(start[index], |sum, x| modulus.add(sum, x)), "{modulus:?}");
                }
            }
        }
    }
}

//! Packed `F_2[x]` as a ring to factor in.
//!
//! A word holds 64 coefficients, and products are carry-less. Composition is Brent and Kung's, where the matrix product
//! only adds the rows that bits select: for degree `n`, O(n^2 / 64) operations on words and O(sqrt n) products.

use std::ops::Range;

use rand::Rng as _;
use scinde_kernels::vectorised;

use super::polynomials::FieldPolynomials;
use crate::context::{Rng, concatenated};
use crate::poly::quotient::Residues;
use crate::ring::bits::{self, BitModulus, BitMultiplier, Bits};
use crate::ring::{Limbs, Native, WordField, Words};
use crate::{Context, FiniteField, Result, effort};

/// Polynomials over `F_2`, 64 coefficients to a word.
pub(crate) struct Packed<'a>(&'a WordField, Bits);

impl<'a> Packed<'a> {
    /// If the field is `F_2`.
    pub(crate) fn over(field: &'a FiniteField) -> Option<Self> {
        match &*field.0 {
            Native::Word(field) if field.modulus().value() == 2 => Some(Self(field, Bits::new())),
            _ => None,
        }
    }
}

impl FieldPolynomials for Packed<'_> {
    type Field = WordField;
    type Poly = Limbs;
    type Residues = BitModulus;

    fn field(&self) -> &WordField {
        self.0
    }

    fn polynomial(&self, coefficients: Vec<u64>) -> Limbs {
        bits::from_coefficients(&coefficients)
    }

    fn coefficients(&self, f: &Limbs) -> Vec<u64> {
        (0..bits::len(f)).map(|i| f[i / 64] >> (i % 64) & 1).collect()
    }

    fn degree(&self, f: &Limbs) -> usize {
        bits::len(f).saturating_sub(1)
    }

    fn is_zero(&self, f: &Limbs) -> bool {
        f.is_empty()
    }

    fn monomial(&self, degree: usize) -> Limbs {
        bits::monomial(degree)
    }

    fn random(&self, len: usize, rng: &mut Rng) -> Limbs {
        bits::trimmed((0..len).step_by(64).map(|start| rng.next_u64() >> (start + 64).saturating_sub(len)).collect())
    }

    fn add(&self, f: &Limbs, g: &Limbs) -> Limbs {
        self.1.add(f, g)
    }

    fn sub(&self, f: &Limbs, g: &Limbs) -> Limbs {
        self.1.add(f, g)
    }

    fn mul(&self, f: &Limbs, g: &Limbs) -> Limbs {
        self.1.mul(f, g)
    }

    fn div(&self, f: &Limbs, g: &Limbs) -> Limbs {
        self.1.div_rem(f, g).0
    }

    fn rem(&self, f: &Limbs, g: &Limbs) -> Limbs {
        self.1.div_rem(f, g).1
    }

    fn gcd(&self, f: &Limbs, g: &Limbs, cx: &Context) -> Result<Limbs> {
        self.1.gcd(f, g, cx)
    }

    fn derivative(&self, f: &Limbs) -> Limbs {
        bits::trimmed(f.iter().map(|word| (word >> 1) & (u64::MAX / 3)).collect())
    }

    fn pth_root(&self, f: &Limbs) -> Limbs {
        let mut root = Limbs::zeros(f.len().div_ceil(2));
        bits::exponents(f).for_each(|e| root[e / 128] |= 1 << (e / 2 % 64));
        root
    }

    fn residues(&self, modulus: &Limbs) -> BitModulus {
        BitModulus::new(self.1, modulus)
    }
}

/// The words of a row that are summed in registers.
const PANEL: usize = 32;

/// Brent and Kung's method, as in [`Composer`](crate::poly::composition::Composer).
pub(crate) struct BitComposer {
    /// The `h^i` for `i < k`, cut into panels of columns. `k` is a multiple of 64.
    panels: Vec<Vec<[u64; PANEL]>>,
    /// The `h^(k j)`, from `j = 0`.
    strides: Vec<Limbs>,
}

/// The `k` that balances the table against `uses` compositions.
fn table_rows(modulus: &BitModulus, uses: usize) -> usize {
    let n = modulus.degree();
    let affordable = (effort::COMPOSITION_BYTES / (8 * modulus.words())).max(n.isqrt());
    (n * (2 * uses + 5) / 5).isqrt().min(affordable).min(n).next_multiple_of(64)
}

/// The `h^i` for `i < count`.
fn powers(modulus: &BitModulus, h: &Limbs, count: usize, cx: &Context) -> Result<Vec<Limbs>> {
    let step = modulus.multiplier(h);
    let some_powers = |range: Range<usize>| {
        let mut powers =
            vec![if range.start == 0 { bits::monomial(0) } else { modulus.pow(h, &range.start.into(), cx)? }];
        for last in 0..range.len() - 1 {
            cx.check()?;
            powers.push(modulus.mul_prepared(&powers[last], &step));
        }
        Ok(powers)
    };
    cx.spread(count, modulus.product_cost(), some_powers, concatenated)
}

impl Residues for BitModulus {
    type Poly = Limbs;
    type Multiplier = BitMultiplier;
    type Composer = BitComposer;

    fn degree(&self) -> usize {
        BitModulus::degree(self)
    }

    fn reduce(&self, a: Limbs) -> Limbs {
        BitModulus::reduce(self, a)
    }

    fn monomial(&self, degree: usize) -> Limbs {
        self.reduce(bits::monomial(degree))
    }

    fn shift(&self, a: Limbs) -> Limbs {
        let product = self.ring().shifted_left(&a, 1);
        if bits::len(&product) > self.degree() { self.ring().add(&product, self.modulus()) } else { product }
    }

    fn mul(&self, a: &Limbs, b: &Limbs) -> Limbs {
        BitModulus::mul(self, a, b)
    }

    fn square(&self, a: &Limbs) -> Limbs {
        BitModulus::square(self, a)
    }

    fn multiplier(&self, b: &Limbs) -> BitMultiplier {
        BitModulus::multiplier(self, b)
    }

    fn mul_prepared(&self, a: &Limbs, b: &BitMultiplier) -> Limbs {
        BitModulus::mul_prepared(self, a, b)
    }

    fn mul_difference(&self, a: &Limbs, b: &BitMultiplier, c: &BitMultiplier) -> Limbs {
        BitModulus::mul_difference(self, a, b, c)
    }

    fn product_cost(&self) -> usize {
        self.ring().0.cost(self.words()) / 2 + self.reduction_cost()
    }

    fn multiplier_bytes(&self) -> usize {
        24 * self.words()
    }

    fn composer(&self, h: &Limbs, uses: usize, cx: &Context) -> Result<BitComposer> {
        let rows = table_rows(self, uses);
        let table = powers(self, h, rows + 1, cx)?;
        let panel = |first: usize| {
            let row = |power: &Limbs| std::array::from_fn(|i| power.get(first + i).copied().unwrap_or(0));
            table[..rows].iter().map(row).collect()
        };
        let panels = (0..self.words()).step_by(PANEL).map(panel).collect();
        Ok(BitComposer { panels, strides: powers(self, &table[rows], self.degree().div_ceil(rows), cx)? })
    }

    fn compose(&self, g: &Limbs, h: &BitComposer, cx: &Context) -> Result<Limbs> {
        let (kernel, words, block_words) = (self.ring().0, self.words(), h.panels[0].len() / 64);
        let some_blocks = |range: Range<usize>| {
            let blocks = g.chunks(block_words).take(range.end).skip(range.start);
            let blocks: Vec<Vec<usize>> = blocks.map(|g| bits::exponents(g).collect()).collect();
            let mut values = vec![Vec::with_capacity(words + PANEL); blocks.len()];
            for panel in &h.panels {
                cx.check()?;
                vectorised!(kernel.path(), {
                    for (value, block) in values.iter_mut().zip(&blocks) {
                        let mut sum = [0; PANEL];
                        for &row in block {
                            sum.iter_mut().zip(&panel[row]).for_each(|(a, b)| *a ^= b);
                        }
                        value.extend(sum);
                    }
                });
            }
            let mut sum = Limbs::zeros(2 * words);
            for (value, stride) in values.iter().zip(&h.strides[range]) {
                cx.check()?;
                kernel.add_product(&mut sum, &value[..words], stride, 0);
            }
            Ok(bits::trimmed(sum))
        };
        let add = |a: Limbs, b: Limbs| self.ring().add(&a, &b);
        Ok(self.reduce(cx.spread(g.len().div_ceil(block_words), kernel.cost(words), some_blocks, add)?))
    }

    fn composing_is_cheaper(&self, uses: usize, bits: f64) -> bool {
        let (n, words, rows) = (self.degree(), self.words(), table_rows(self, uses));
        let [product, reduction] = [self.ring().0.cost(words), self.reduction_cost()].map(|cost| cost as f64);
        let (blocks, uses) = (n.div_ceil(rows) as f64, uses as f64);
        let composition = blocks * product + reduction + n as f64 * (words + PANEL) as f64 / 12.0;
        (rows as f64 + blocks) * (product + reduction) + uses * composition
            < uses * bits * (reduction + 3.0 * words as f64)
    }
}

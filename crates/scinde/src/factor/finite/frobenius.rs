//! Powers of the Frobenius map `a -> a^q` modulo a polynomial.
//!
//! Raising to the power `q^k` takes O(k log q) modular products. Composing with `x^(q^k)` does the same (von zur Gathen
//! and Shoup) at a cost that does not depend on `k`, so doubling gives `x^(q^k)` in O(log k) compositions.

use crate::poly::quotient::Residues;
use crate::{Context, Integer, Result};

/// The map `a -> a^(q^k)`, which is also composition with `x^(q^k)`.
pub(crate) enum Frobenius<M: Residues> {
    Power(Integer),
    Composition(M::Composer),
}

impl<M: Residues> Frobenius<M> {
    /// Prepares the cheaper way for about `uses` applications, given `image = x^(q^k)`.
    pub(crate) fn new(residues: &M, q: &Integer, k: usize, image: &M::Poly, uses: usize, cx: &Context) -> Result<Self> {
        Ok(if residues.composing_is_cheaper(uses, k as f64 * q.log2()) {
            Self::Composition(residues.composer(image, uses, cx)?)
        } else {
            Self::Power(q.raised(k))
        })
    }

    pub(crate) fn apply(&self, residues: &M, a: &M::Poly, cx: &Context) -> Result<M::Poly> {
        cx.check()?;
        match self {
            Self::Power(exponent) => residues.pow(a, exponent, cx),
            Self::Composition(composer) => residues.compose(a, composer, cx),
        }
    }
}

/// `x^(q^count)` for a positive count, by doubling from `image = x^q`.
pub(crate) fn iterated_image<M: Residues>(
    residues: &M,
    q: &Integer,
    image: &M::Poly,
    count: usize,
    cx: &Context,
) -> Result<M::Poly> {
    let single = Frobenius::new(residues, q, 1, image, count.count_ones() as usize - 1, cx)?;
    (0..count.ilog2()).rev().try_fold(image.clone(), |power, bit| {
        let doubled = Frobenius::new(residues, q, count >> (bit + 1), &power, 1, cx)?.apply(residues, &power, cx)?;
        if count >> bit & 1 == 1 { single.apply(residues, &doubled, cx) } else { Ok(doubled) }
    })
}

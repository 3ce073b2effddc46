//! Putting a number or a polynomial in place of the variable.
//!
//! Horner's rule serves short blocks, which are then joined in pairs. For degree `n`, a value, a Taylor shift or a
//! composition so takes O(log n) levels, each of about the cost of one product of the size of the result.

use super::dense::{self, add, dilate, mul, power, trimmed};
use super::size::{check_polynomial, check_size, width};
use super::{Coefficients, Divisibility, fraction};
use crate::ring::Notation;
use crate::{Context, Poly, Result, Ring, cutoff};

impl<R: Coefficients> Poly<R> {
    /// The value at a point, by Horner's rule on short blocks that are then joined in pairs.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^3 - 2x - 5".parse()?;
    /// assert_eq!(f.evaluate(&3.into(), &Context::new())?.to_string(), "16");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn evaluate(&self, point: &R::Elem, cx: &Context) -> Result<R::Elem> {
        Ok(self.evaluate_each(std::slice::from_ref(point), cx)?.swap_remove(0))
    }

    /// The values at the points, found one by one.
    pub(super) fn evaluate_each(&self, points: &[R::Elem], cx: &Context) -> Result<Vec<R::Elem>> {
        let (ring, (f, denominator), degree) = (self.ring.numerators(), self.cleared(), self.degree().unwrap_or(0));
        let points: Vec<_> = points.chunks(1).map(|point| self.ring.cleared(point)).collect();
        let sizes = points.iter().map(|(u, v)| ring.height(u) + ring.height(std::slice::from_ref(v)));
        let bits = width(ring) + ring.height(&f) + degree as f64 * sizes.fold(0.0, f64::max);
        check_size::<R>(points.len() as u128, bits, cx)?;
        let value = |(u, v): &(Vec<_>, _)| {
            let denominator = ring.mul(&denominator, &power(ring, v, degree));
            Ok(fraction(&self.ring, homogeneous_value(ring, &f, &u[0], v, cx)?, &denominator))
        };
        points.iter().map(value).collect()
    }

    /// Taylor's shift `self(x + offset)`, in quasi-linear time.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^3".parse()?;
    /// assert_eq!(f.shift(&1.into(), &Context::new())?.to_string(), "x^3 + 3*x^2 + 3*x + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn shift(&self, offset: &R::Elem, cx: &Context) -> Result<Self> {
        self.compose(&Self::new(self.ring.clone(), [offset.clone(), self.ring.one()]), cx)
    }

    /// `self(inner(x))`, in quasi-linear time.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^2 + 1".parse()?;
    /// assert_eq!(f.compose(&f, &Context::new())?.to_string(), "x^4 + 2*x^2 + 2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn compose(&self, inner: &Self, cx: &Context) -> Result<Self> {
        let (ring, [(mut f, denominator), (g, v)]) = (self.ring.numerators(), self.cleared_with(inner, cx)?);
        let (Some(m @ 1..), Some(n @ 1..)) = (self.degree(), inner.degree()) else {
            let constant = inner.coefficients.first().cloned().unwrap_or_else(|| self.ring.zero());
            return Ok(self.sibling(vec![self.evaluate(&constant, cx)?]));
        };
        let growth = ring.height(&g).max(ring.height(std::slice::from_ref(&v)));
        check_polynomial::<R>(m as u128 * n as u128, width(ring) + ring.height(&f) + m as f64 * growth, cx)?;
        dilate(ring, f.iter_mut().rev(), &v);
        let composition = if let [offset, slope] = &g[..] {
            let mut shifted = shift(ring, f, offset, cx)?;
            dilate(ring, shifted.iter_mut(), slope);
            shifted
        } else {
            join_blocks(ring, f.into_iter().map(|c| trimmed(ring, vec![c])).collect(), g, cx)?
        };
        Ok(self.restored(composition, &ring.mul(&denominator, &power(ring, &v, m))))
    }
}

/// `v^n f(u / v)`, where `f` has `n + 1` coefficients, trimmed or not.
fn homogeneous_value<R: Ring>(ring: &R, f: &[R::Elem], u: &R::Elem, v: &R::Elem, cx: &Context) -> Result<R::Elem> {
    if f.len() > cutoff::horner() {
        cx.check()?;
        let (low, high) = f.split_at(f.len() / 2);
        let part = |f, scale| Ok(ring.mul(&homogeneous_value(ring, f, u, v, cx)?, &scale));
        return Ok(ring.add(&part(low, power(ring, v, high.len()))?, &part(high, power(ring, u, low.len()))?));
    }
    let mut f = f.to_vec();
    dilate(ring, f.iter_mut().rev(), v);
    Ok(dense::evaluate(ring, &f, u))
}

/// `f(x + offset)`: synthetic divisions within blocks, which over Z with offset 1 are additions in place.
pub(crate) fn shift<R: Divisibility>(
    ring: &R,
    mut f: Vec<R::Elem>,
    offset: &R::Elem,
    cx: &Context,
) -> Result<Vec<R::Elem>> {
    if ring.is_zero(offset) || f.is_empty() {
        return Ok(f);
    }
    let most = cutoff::synthetic_shift(ring.characteristic().is_zero());
    let len = f.len().div_ceil(f.len().div_ceil(most).next_power_of_two());
    let shift_block = |block: &mut [R::Elem]| {
        for start in 0..block.len() {
            for i in (start + 1..block.len()).rev() {
                let (below, above) = block.split_at_mut(i);
                ring.add_multiple(&mut below[i - 1], offset, &above[0]);
            }
        }
        cx.check()
    };
    f.chunks_mut(len).try_for_each(shift_block)?;
    if f.len() == len {
        return Ok(f);
    }
    let mut stride = dense::monomial(ring, len);
    shift_block(&mut stride)?;
    join_blocks(ring, f.chunks(len).map(|block| trimmed(ring, block.to_vec())).collect(), stride, cx)
}

/// `sum_i blocks[i] stride^i`, joining neighbours and squaring the stride.
pub(crate) fn join_blocks<R: Ring>(
    ring: &R,
    mut blocks: Vec<Vec<R::Elem>>,
    mut stride: Vec<R::Elem>,
    cx: &Context,
) -> Result<Vec<R::Elem>> {
    while blocks.len() > 1 {
        let join = |pair: &[Vec<R::Elem>]| {
            cx.check()?;
            Ok(add(ring, &pair[0], &mul(ring, pair.get(1).map_or(&[], Vec::as_slice), &stride)))
        };
        blocks = blocks.chunks(2).map(join).collect::<Result<_>>()?;
        if blocks.len() > 1 {
            stride = mul(ring, &stride, &stride);
        }
    }
    Ok(blocks.pop().unwrap_or_default())
}

//! Sums and products of rational functions by Henrici's method, which takes gcds only of what can cancel.
//!
//! Over Q all of it runs on integer coefficients, and each gcd hands over the cofactors that proved it.

use super::Fraction;
use crate::factor::{Decomposable, GcdDomain};
use crate::mpoly::Summand;
use crate::poly::Numerator;
use crate::{Context, Field, MPoly, Result, Ring};

/// `above / (scale below)`, with no fraction in any.
struct Cleared<R: GcdDomain> {
    above: MPoly<R::Numerators>,
    scale: Numerator<R>,
    below: MPoly<R::Numerators>,
}

/// `[gcd, a / gcd, b / gcd]`, for a normal `b` in the same variables. The gcd and the last are normal.
fn cofactors<R: Decomposable>(a: MPoly<R>, b: MPoly<R>, cx: &Context) -> Result<[MPoly<R>; 3]> {
    let one = b.sibling(b.ring().one());
    match [a.len() == 1 && a.to_constant().is_some(), b == one] {
        [true, _] | [_, true] => Ok([one, a, b]),
        _ if a == b => Ok([b, one.clone(), one]),
        _ => a.cofactors(&b, cx),
    }
}

impl<R: GcdDomain + Field> Fraction<R> {
    /// The two in one list of variables.
    fn cleared_with(&self, other: &Self, cx: &Context) -> Result<[Cleared<R>; 2]> {
        self.numerator.check_same_ring(&other.numerator)?;
        let mut all = [&self.numerator, &self.denominator, &other.numerator, &other.denominator].map(MPoly::cleared);
        for index in [1, 2, 3, 0, 1, 2] {
            let before = (index + 3) % 4;
            if all[index].0.variables() != all[before].0.variables() {
                all[index].0 = all[index].0.in_variables_of(&all[before].0, cx)?;
            }
        }
        let [a, b, c, d] = all;
        // A denominator has no fractions, unless its ring is its own ring of numerators.
        Ok([(a, b), (c, d)].map(|((above, scale), (below, _))| Cleared { above, scale, below }))
    }

    fn restored(&self, Cleared { above, scale, below }: Cleared<R>) -> Self {
        let numerator = self.numerator.restored(&above, &scale);
        if numerator.is_zero() {
            return numerator.into();
        }
        Self { numerator, denominator: self.numerator.restored(&below, &below.ring().one()) }
    }

    pub(super) fn henrici_sum(&self, other: &Self, cx: &Context) -> Result<Self> {
        let [f, g] = self.cleared_with(other, cx)?;
        let scale = f.above.ring().mul(&f.scale, &g.scale);
        let whole = f.below.clone();
        let [common, left, right] = cofactors(f.below, g.below, cx)?;
        let [a, c] = [f.above.scaled(&g.scale, cx)?, g.above.scaled(&f.scale, cx)?];
        let summands = [[&a, &right], [&c, &left]].map(|factors| Summand { factors, is_negative: false });
        let sum = a.sum_of_products(&summands, cx)?;
        if sum.is_zero() {
            return Ok(self.restored(Cleared { above: sum, scale, below: whole }));
        }
        let [cancelled, above, common] = cofactors(sum, common, cx)?;
        let first = if cancelled.to_constant().is_some() { whole } else { left.mul(&common, cx)? };
        Ok(self.restored(Cleared { above, scale, below: first.mul(&right, cx)? }))
    }

    pub(super) fn henrici_product(&self, other: &Self, cx: &Context) -> Result<Self> {
        let [f, g] = self.cleared_with(other, cx)?;
        if f.above.is_zero() || g.above.is_zero() {
            return Ok(if self.is_zero() { self } else { other }.clone());
        }
        let scale = f.above.ring().mul(&f.scale, &g.scale);
        let [_, a, d] = cofactors(f.above, g.below, cx)?;
        let [_, c, b] = cofactors(g.above, f.below, cx)?;
        Ok(self.restored(Cleared { above: a.mul(&c, cx)?, scale, below: b.mul(&d, cx)? }))
    }
}

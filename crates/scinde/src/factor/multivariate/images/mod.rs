//! Gcds, factors and resultants over one finite field, from their images in one or two variables.
//!
//! The field must be large enough for random points to be good ones. A function that meets a bad one gives `None`,
//! and nothing here is certain until the caller has checked it by division.

pub(super) mod factors;
pub(super) mod gcd;
mod grid;
mod lanes;
mod lifting;
mod relaxed;
pub(super) mod resultant;
mod series;
mod vandermonde;
mod zippel;

use std::ops::Range;

use super::frame::{Support, Terms};
use crate::context::Rng;
use crate::ring::GaloisField;
use crate::{Context, Result, Ring};

/// The exponents that a variable may have in a polynomial: `count` of them, from `low`.
#[derive(Clone, Copy, PartialEq)]
struct Window {
    low: i32,
    count: usize,
}

impl Window {
    /// The part of the window that holds the rows other than 0, of which there is one.
    fn narrowed(self, is_used: impl Fn(usize) -> bool) -> Self {
        let first = (0..self.count).find(|&row| is_used(row)).unwrap_or(0);
        let last = (0..self.count).rfind(|&row| is_used(row)).unwrap_or(0);
        Self { low: self.low + first as i32, count: last + 1 - first }
    }
}

/// The number of elements in this shape, if they are within the limits.
fn check_shape<R: Ring>(shape: &[usize], cx: &Context) -> Result<usize> {
    let len = shape.iter().fold(1u128, |len, &side| len.saturating_mul(side as u128));
    cx.limits().check_expansion_bytes(len.saturating_mul(size_of::<R::Elem>() as u128))?;
    Ok(len as usize)
}

#[inline(never)]
fn zeros<R: Ring>(ring: &R, shape: &[usize], cx: &Context) -> Result<Vec<R::Elem>> {
    Ok(crate::ring::zeros(ring, check_shape::<R>(shape, cx)?))
}

/// The entries of `a` times those of `b`.
#[inline(never)]
fn products<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let mut out = vec![ring.zero(); a.len()];
    ring.pointwise(&mut out, &ring.zero(), [(a, b)]);
    out
}

/// `1, base, ..., base^(count - 1)`.
#[inline(never)]
pub(super) fn powers<R: Ring>(ring: &R, base: &R::Elem, count: usize) -> Vec<R::Elem> {
    std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, base))).take(count).collect()
}

/// A power of a unit.
#[inline(never)]
fn signed_power<R: Ring>(ring: &R, base: &R::Elem, exponent: i32) -> R::Elem {
    let power = ring.pow(base, &exponent.unsigned_abs().into());
    if exponent < 0 { ring.inverse(&power).expect("it is a unit") } else { power }
}

#[inline(never)]
fn random_unit<F: GaloisField>(field: &F, rng: &mut Rng) -> F::Elem {
    std::iter::repeat_with(|| field.random(rng)).find(|c| !field.is_zero(c)).expect("the stream is endless")
}

/// A random point with a unit for each axis.
pub(super) fn random_anchor<F: GaloisField>(field: &F, dimension: usize, rng: &mut Rng) -> Vec<F::Elem> {
    (1..dimension).map(|_| random_unit(field, rng)).collect()
}

/// A polynomial whose axes are scaled so that a chosen point, the *anchor*, has every coordinate 1.
pub(super) struct Anchored<'a, F: Ring> {
    support: &'a Support,
    values: Vec<F::Elem>,
}

impl<'a, F: GaloisField> Anchored<'a, F> {
    pub fn new(
        field: &F,
        support: &'a Support,
        mut values: Vec<F::Elem>,
        anchor: &[F::Elem],
        cx: &Context,
    ) -> Result<Self> {
        for (axis, coordinate) in (1..).zip(anchor) {
            scale_by_powers(field, &mut values, support, axis, coordinate, cx)?;
        }
        Ok(Self { support, values })
    }

    /// The image at the anchor, untrimmed.
    pub fn univariate(&self, field: &F, cx: &Context) -> Result<Vec<F::Elem>> {
        cx.limits().check_degree(self.support.degrees[0] as u128)?;
        let mut image = zeros(field, &[self.support.degrees[0] + 1], cx)?;
        for (&power, value) in self.support.columns[0].iter().zip(&self.values) {
            image[power as usize] = field.add(&image[power as usize], value);
        }
        Ok(image)
    }

    /// The dense image in `t` and these axes, with the others at the anchor. The last varies fastest.
    fn dense(&self, field: &F, axes: &[usize], cx: &Context) -> Result<Vec<F::Elem>> {
        let shape: Vec<usize> = [0].iter().chain(axes).map(|&axis| self.support.degrees[axis] + 1).collect();
        let mut image = zeros(field, &shape, cx)?;
        // Blocks of indices stay in the cache.
        for (first, values) in (0..).step_by(BLOCK).zip(self.values.chunks(BLOCK)) {
            for (cell, value) in cells(self.support, axes, first..first + values.len()).into_iter().zip(values) {
                image[cell] = field.add(&image[cell], value);
            }
        }
        Ok(image)
    }
}

/// Passes over the terms take so many at a time.
const BLOCK: usize = 512;

/// The index of each of some terms in a dense image in `t` and these axes.
fn cells(support: &Support, axes: &[usize], terms: Range<usize>) -> Vec<usize> {
    let mut cells: Vec<usize> = support.columns[0][terms.clone()].iter().map(|&e| e as usize).collect();
    for &axis in axes {
        let (side, column) = (support.degrees[axis] + 1, &support.columns[axis][terms.clone()]);
        cells.iter_mut().zip(column).for_each(|(cell, &e)| *cell = *cell * side + e as usize);
    }
    cells
}

/// Multiplies each term's value by `base` to the term's exponent on an axis.
#[inline(never)]
fn scale_by_powers<R: Ring>(
    ring: &R,
    values: &mut [R::Elem],
    support: &Support,
    axis: usize,
    base: &R::Elem,
    cx: &Context,
) -> Result<()> {
    let (column, degree) = (&support.columns[axis], support.degrees[axis]);
    let table = powers(ring, base, degree.min(16 * column.len()) + 1);
    let power = |&e: &i32| table.get(e as usize).cloned().unwrap_or_else(|| signed_power(ring, base, e));
    let cycles = column.len() * (4 + ring.sum_cost() / 4);
    let share = column.len().div_ceil(cx.shares(cycles));
    let scale = |(values, exponents): (&mut [R::Elem], &[i32])| {
        let (mut old, mut factors) = (Vec::new(), Vec::new());
        for (values, exponents) in values.chunks_mut(BLOCK).zip(exponents.chunks(BLOCK)) {
            values.clone_into(&mut old);
            factors.clear();
            factors.extend(exponents.iter().map(power));
            ring.pointwise(values, &ring.zero(), [(&old, &factors)]);
        }
        cx.check()
    };
    cx.map(cycles, values.chunks_mut(share).zip(column.chunks(share)), scale).map(drop)
}

/// Undoes the scaling of the axes in a polynomial that was found from anchored ones.
fn unanchored<R: Ring>(ring: &R, mut terms: Terms<R::Elem>, anchor: &[R::Elem]) -> Terms<R::Elem> {
    for (axis, coordinate) in (1..).zip(anchor) {
        let exponents = terms.iter().map(|(exponents, _)| exponents[axis]);
        let Some((low, high)) = exponents.clone().min().zip(exponents.max()) else { continue };
        let table = powers(ring, coordinate, (high - low) as usize + 1);
        let table = crate::poly::dense::scaled(ring, table, &signed_power(ring, coordinate, -high));
        terms.iter_mut().for_each(|(exponents, c)| *c = ring.mul(c, &table[(high - exponents[axis]) as usize]));
    }
    terms
}

//! Products and powers.
//!
//! A product is a [sum of products](super::sum_of_products) whose size is checked first. A power takes the binomial
//! theorem, repeated products while it stays sparse, or squares.

use super::packing::{Degrees, Packing, fitting};
use super::{MPoly, Summand};
use crate::poly::{Coefficients, dense};
use crate::{Context, Integer, Result, cutoff, refuse_if};

/// A dense product's transforms take about this many times the memory of its result.
pub(super) const WORKING_COPIES: f64 = 6.0;

/// Joins neighbours, level by level, so that the operands of each step have like sizes.
#[inline]
pub fn balanced<T>(items: Vec<T>, mut join: impl FnMut(T, T) -> Result<T>) -> Result<Option<T>> {
    join_levels(items, &mut join)
}

/// Compiled once for each type, and not for each closure.
#[inline(never)]
fn join_levels<T>(mut items: Vec<T>, join: &mut dyn FnMut(T, T) -> Result<T>) -> Result<Option<T>> {
    while items.len() > 2 {
        let mut level = std::mem::take(&mut items).into_iter();
        while let Some(left) = level.next() {
            items.push(if let Some(right) = level.next() { join(left, right)? } else { left });
        }
    }
    match (items.pop(), items.pop()) {
        (Some(right), Some(left)) => join(left, right).map(Some),
        (only, _) => Ok(only),
    }
}

/// The number of monomials within these degrees.
pub(super) fn volume(degrees: &[u64]) -> f64 {
    degrees.iter().map(|&degree| degree as f64 + 1.0).product()
}

impl<R: Coefficients> MPoly<R> {
    /// The product with a constant.
    #[doc(hidden)]
    pub fn scaled(mut self, factor: &R::Elem, cx: &Context) -> Result<Self> {
        if self.ring.is_zero(factor) {
            return Ok(Self::empty(&self.ring, &self.variables, self.packing));
        }
        let growth = self.ring.bits(factor) as u128;
        // Coefficients that fit a word or two are not worth a pass, and those of a finite field do not grow.
        if growth > 128 && self.ring.fixed_bits() == 0 {
            let largest = self.coefficients.iter().map(|c| self.ring.bits(c)).max().unwrap_or(0);
            cx.limits().check_coefficient_bits(largest as u128 + growth - 1)?;
            cx.limits().check_expansion_bytes(self.bytes() as u128 + self.len() as u128 * growth / 8)?;
        }
        if *factor != self.ring.one() {
            self.coefficients.iter_mut().for_each(|c| *c = self.ring.mul(c, factor));
        }
        if self.ring.has_zero_divisors() && self.coefficients.iter().any(|c| self.ring.is_zero(c)) {
            let mut kept = Self::empty(&self.ring, &self.variables, self.packing);
            self.coefficients.iter().enumerate().for_each(|(term, c)| kept.push(self.monomial(term), c.clone()));
            return Ok(kept);
        }
        Ok(self)
    }

    /// The product.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x + y".parse()?;
    /// assert_eq!(f.mul(&"x - y".parse()?, &Context::new())?.to_string(), "x^2 - y^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.check_same_ring(other)?;
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if short.is_zero() {
            return Ok(short.clone());
        }
        if short.variables != long.variables {
            let [short, long] = short.aligned(long, cx)?;
            return short.mul(&long, cx);
        }
        let degrees = short.degrees().into_iter().zip(long.degrees()).map(|(a, b)| fitting(a.checked_add(b)));
        let degrees = degrees.collect::<Result<Degrees>>()?;
        let packing = Packing::new(degrees.len(), degrees.iter().copied().max().unwrap_or(0));
        if short.len() == 1 {
            let shift = short.repacked(&self.variables, packing, cx)?;
            let product = long.repacked(&self.variables, packing, cx)?.into_owned();
            let mut product = product.scaled(&short.coefficients[0], cx)?;
            product.monomials.iter_mut().zip(shift.monomials.iter().cycle()).for_each(|(word, shift)| *word += shift);
            return Ok(product);
        }
        let height = self.ring.height(&short.coefficients) + self.ring.height(&long.coefficients);
        self.check_size(packing, volume(&degrees).min(short.len() as f64 * long.len() as f64), height, 1.0, cx)?;
        self.sum_of_products(&[Summand { factors: [short, long], is_negative: false }], cx)
    }

    /// The dense polynomial in `t` that results when each variable becomes `t^stride`. The strides keep the order of
    /// the terms.
    pub(super) fn kronecker_image(&self, strides: &[u64]) -> Vec<R::Elem> {
        let power = |term| self.exponents(term).zip(strides).map(|(e, stride)| e * stride).sum::<u64>() as usize;
        let mut image = vec![self.ring.zero(); if self.is_zero() { 0 } else { power(0) + 1 }];
        self.coefficients.iter().enumerate().for_each(|(term, c)| image[power(term)] = c.clone());
        image
    }

    /// The polynomial within these degrees, and in the form of `self`, that has this image.
    pub(super) fn kronecker_preimage(&self, image: Vec<R::Elem>, degrees: &[u64]) -> Self {
        let (mut f, strides) = (Self::empty(&self.ring, &self.variables, self.packing), strides(degrees));
        for (power, c) in image.into_iter().enumerate().rev().filter(|(_, c)| !self.ring.is_zero(c)) {
            let exponents = strides.iter().zip(degrees).map(|(stride, degree)| power as u64 / stride % (degree + 1));
            f.push(&self.packing.pack(exponents.enumerate()), c);
        }
        f
    }

    pub(super) fn kronecker_product(&self, other: &Self, degrees: &[u64]) -> Self {
        let strides = strides(degrees);
        let image = dense::mul(&self.ring, &self.kronecker_image(&strides), &other.kronecker_image(&strides));
        self.kronecker_preimage(image, degrees)
    }

    /// The ways to choose so many terms with repetition, which bounds the terms of that power.
    pub(crate) fn choices(&self, exponent: u64) -> f64 {
        (1..self.len()).map(|k| (exponent as f64 + k as f64) / k as f64).product()
    }

    /// The power of two terms by the binomial theorem, where the integers up to the exponent are not 0.
    fn binomial_power(&self, exponent: u64, packing: Packing, cx: &Context) -> Result<Self> {
        let (ring, a, b) = (&self.ring, &self.coefficients[0], &self.coefficients[1]);
        let (mut power, mut c) = (Self::empty(ring, &self.variables, packing), ring.pow(a, &exponent.into()));
        for k in 0..=exponent {
            cx.check()?;
            let exponents = self.exponents(0).zip(self.exponents(1)).map(|(i, j)| i * (exponent - k) + j * k);
            let (above, below) = (ring.mul(b, &ring.element(exponent - k)), ring.mul(a, &ring.element(k + 1)));
            // Only after the last term can there be no quotient.
            let next = ring.quotient(&ring.mul(&c, &above), &below).unwrap_or_else(|| ring.zero());
            power.push(&packing.pack(exponents.enumerate()), std::mem::replace(&mut c, next));
        }
        Ok(power)
    }

    /// Checks the size of a power, and gives a packing for it.
    pub(super) fn check_power(&self, exponent: u64, cx: &Context) -> Result<Packing> {
        let degrees = self.degrees().into_iter().map(|degree| fitting(degree.checked_mul(exponent)));
        let degrees = degrees.collect::<Result<Degrees>>()?;
        let packing = Packing::new(degrees.len(), degrees.iter().copied().max().unwrap_or(0));
        if self.coefficients[..] != [self.ring.one()] {
            let choices = self.choices(exponent);
            let height = self.ring.height(&self.coefficients) * exponent as f64;
            let copies = if self.len() > 1 && volume(&degrees) <= choices { WORKING_COPIES } else { 1.0 };
            self.check_size(packing, choices.min(volume(&degrees)), height, copies, cx)?;
        }
        Ok(packing)
    }

    /// The power.
    ///
    /// ```
    /// use scinde::{Context, MPoly};
    ///
    /// let f: MPoly<_> = "x + y".parse()?;
    /// assert_eq!(f.pow(&3.into(), &Context::new())?.to_string(), "x^3 + 3*x^2*y + 3*x*y^2 + y^3");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the exponent is negative.
    pub fn pow(&self, exponent: &Integer, cx: &Context) -> Result<Self> {
        refuse_if!(exponent.is_negative(), "a negative exponent does not give a polynomial");
        if let Some(base) = self.to_constant() {
            let height = self.ring.height(std::slice::from_ref(&base));
            if height > 0.0 {
                cx.limits().check_coefficient_bits((height * exponent.to_f64()) as u128)?;
            }
            return Ok(Self::constant(&self.ring, &self.variables, self.ring.pow(&base, exponent)));
        }
        let count = fitting(u64::try_from(exponent).ok())?;
        if count < 2 {
            return Ok(if count == 0 { self.sibling(self.ring.one()) } else { self.clone() });
        }
        let packing = self.check_power(count, cx)?;
        if let [c] = &self.coefficients[..] {
            let mut power = Self::empty(&self.ring, &self.variables, packing);
            let c = if *c == self.ring.one() { c.clone() } else { self.ring.pow(c, exponent) };
            power.push(&packing.pack(self.exponents(0).map(|e| e * count).enumerate()), c);
            return Ok(power);
        }
        let one = Self::constant(&self.ring, &self.variables, self.ring.one());
        // In a small characteristic squares lose most of their terms, so squaring is always best there.
        let characteristic = self.ring.characteristic();
        if characteristic.is_zero() || characteristic > *exponent {
            if self.len() == 2 && !self.ring.has_zero_divisors() {
                return self.binomial_power(count, packing, cx);
            }
            // While the powers stay sparse, a square has far more pairs of terms than all the short products together.
            let degrees: Degrees = self.degrees().iter().map(|degree| degree * count).collect();
            if self.choices(count) * cutoff::kronecker_pairs() < volume(&degrees) {
                return (0..count).try_fold(one, |power, _| power.mul(self, cx));
            }
        }
        (0..exponent.bits()).rev().try_fold(one, |power, bit| {
            let square = power.mul(&power, cx)?;
            if exponent.bit(bit) { square.mul(self, cx) } else { Ok(square) }
        })
    }
}

/// The weights that number the monomials within these degrees in lexicographic order.
pub(super) fn strides(degrees: &[u64]) -> Degrees {
    let mut strides: Degrees = degrees.iter().map(|_| 1).collect();
    (1..degrees.len()).rev().for_each(|i| strides[i - 1] = strides[i] * (degrees[i] + 1));
    strides
}

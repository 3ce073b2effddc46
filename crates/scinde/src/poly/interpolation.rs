//! From coefficients to values at many points, and back.
//!
//! Both use the tree of subproducts (Borodin and Moenck), at O(log n) products of degree `n` for `n` points. Hermite's
//! problem is one of Chinese remainders. A Fourier transform of any length is one product, by Bluestein's identity
//! `i j = C(i + j, 2) - C(i, 2) - C(j, 2)`.

use std::collections::HashMap;

use super::dense::{self, add, chirp, mul, power, product};
use super::size::{check_polynomial, check_size, width};
use super::{Coefficients, Divisibility, fraction};
use crate::integer::word_prime_divisors;
use crate::ring::{Notation, unit_inverse};
use crate::{Context, Error, Field, Poly, Result, Ring, cutoff, refuse, refuse_if};

impl<R: Coefficients> Poly<R> {
    /// The values at the points, in time quasi-linear in the size of the input and the result.
    ///
    /// ```
    /// use scinde::{Context, Poly, Rational};
    ///
    /// let f: Poly<_> = "x^2 + 1".parse()?;
    /// assert_eq!(f.evaluate_many(&[1, 2, 3].map(Rational::from), &Context::new())?, [2, 5, 10].map(Rational::from));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn evaluate_many(&self, points: &[R::Elem], cx: &Context) -> Result<Vec<R::Elem>> {
        // In characteristic 0 each value is as long as the polynomial, so a tree would save nothing.
        if self.ring.characteristic().is_zero() || self.coefficients.len().min(points.len()) <= cutoff::pointwise() {
            return self.evaluate_each(points, cx);
        }
        let (ring, (f, _), (points, _)) = (self.ring.numerators(), self.cleared(), self.ring.cleared(points));
        let mut values = Vec::with_capacity(points.len());
        for points in points.chunks(f.len()) {
            Subproducts::new(ring, points, cx)?.evaluate(ring, &f, &mut values, cx)?;
        }
        Ok(self.ring.fractions(values, &ring.one()))
    }

    /// The discrete Fourier transform: the values at `1, root, ..., root^(len - 1)`. Any length takes quasi-linear time.
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly, Ring};
    ///
    /// let field = FiniteField::prime(5)?;
    /// let f = Poly::from_integers(field.clone(), [1, 1]);
    /// assert_eq!(f.dft(&field.element(2), 4, &Context::new())?, [2, 3, 0, 4].map(|c| field.element(c)));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `root` is a root of unity of order exactly `len`.
    pub fn dft(&self, root: &R::Elem, len: usize, cx: &Context) -> Result<Vec<R::Elem>> {
        let ring = &self.ring;
        let inverse = inverse_root_of_unity(ring, root, len, cx)?;
        let (chirp, weights) = (chirp(ring, root, 2 * len - 1), chirp(ring, &inverse, len));
        let weighted =
            |f: &[R::Elem]| f.iter().zip(&weights).map(|(c, weight)| ring.mul(c, weight)).collect::<Vec<_>>();
        let mut f = weighted(&dense::padded(ring, &crate::ring::fold(ring, &self.coefficients, len), len));
        f.reverse();
        Ok(weighted(&ring.convolution(&f, &chirp, len - 1..2 * len - 1)))
    }
}

impl<R: Coefficients + Field> Poly<R> {
    /// The polynomial of least degree with this [discrete Fourier transform](Poly::dft).
    ///
    /// ```
    /// use scinde::{Context, FiniteField, Poly, Ring};
    ///
    /// let field = FiniteField::prime(5)?;
    /// let values = [2, 3, 0, 4].map(|c| field.element(c));
    /// assert_eq!(Poly::inverse_dft(field.clone(), &values, &field.element(2), &Context::new())?.to_string(), "x + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `root` is a root of unity whose order is the number of values.
    pub fn inverse_dft(ring: R, values: &[R::Elem], root: &R::Elem, cx: &Context) -> Result<Self> {
        let values_as_polynomial = Self::new(ring.clone(), values.iter().cloned());
        let mut coefficients = values_as_polynomial.dft(root, values.len(), cx)?;
        coefficients[1..].reverse();
        let scale = ring.inverse(&ring.element(values.len())).expect("no order is a multiple of the characteristic");
        Ok(Self::from_elements(ring, coefficients).scaled(&scale))
    }

    /// Lagrange's polynomial of least degree through the pairs `(point, value)`, in quasi-linear time.
    ///
    /// ```
    /// use scinde::{Context, Poly, Rationals};
    ///
    /// let samples = [(0, 1), (1, 2), (2, 5)].map(|(x, y)| (x.into(), y.into()));
    /// assert_eq!(Poly::interpolate(Rationals, &samples, &Context::new())?.to_string(), "x^2 + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a point is repeated.
    pub fn interpolate(ring: R, samples: &[(R::Elem, R::Elem)], cx: &Context) -> Result<Self> {
        let (numerators, points) = (ring.numerators(), distinct(&ring, samples.iter().map(|(point, _)| point))?);
        let linear = |point: &R::Elem| ring.cleared(&[ring.neg(point), ring.one()]).0;
        let factors: Vec<_> = points.iter().map(linear).collect();
        check_polynomial::<R>(points.len() as u128, factors.iter().map(|f| numerators.height(f)).sum(), cx)?;
        // With `m` the product of the factors `v x - u`, the answer is `m` times the sum of `y v / m'(u / v) / (v x - u)`.
        let slope = dense::derivative(numerators, &product(numerators, &factors));
        let slope = Self::from_elements(ring.clone(), ring.fractions(slope, &numerators.one()));
        let weight = |(((_, value), slope), factor): ((&(_, R::Elem), &R::Elem), &Vec<_>)| {
            let inverse = unit_inverse(&ring, slope).map_err(|error| {
                error.reworded(format!("the differences of the points must be units, but of their products, {error}"))
            })?;
            Ok(ring.mul(&ring.mul(value, &inverse), &fraction(&ring, Clone::clone(&factor[1]), &numerators.one())))
        };
        let weights: Vec<_> =
            samples.iter().zip(&slope.evaluate_many(&points, cx)?).zip(&factors).map(weight).collect::<Result<_>>()?;
        let (weights, denominator) = ring.cleared(&weights);
        check_size::<R>(points.len() as u128, numerators.height(&weights), cx)?;
        let [sum, _] = sum_of_fractions(numerators, &weights, &factors, cx)?;
        Ok(slope.restored(sum, &denominator))
    }

    /// Hermite's polynomial of least degree that has, at each point, the given value and successive derivatives.
    ///
    /// ```
    /// use scinde::{Context, Poly, Rationals};
    ///
    /// // From 0 to 1, and level at both ends.
    /// let samples = [0, 1].map(|x| (x.into(), vec![x.into(), 0.into()]));
    /// assert_eq!(Poly::hermite_interpolate(Rationals, &samples, &Context::new())?.to_string(), "-2*x^3 + 3*x^2");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a point is repeated, or has a derivative whose order is not below a positive characteristic.
    pub fn hermite_interpolate(ring: R, samples: &[(R::Elem, Vec<R::Elem>)], cx: &Context) -> Result<Self> {
        let points = distinct(&ring, samples.iter().map(|(point, _)| point))?;
        let mut congruences = Vec::new();
        for (point, (_, derivatives)) in points.iter().zip(samples) {
            let (mut taylor, mut scale) = (Vec::new(), ring.one());
            for (order, derivative) in derivatives.iter().enumerate() {
                cx.check()?;
                let vanishes =
                    || Error::domain(format!("in characteristic {order}, every derivative of order {order} is 0"));
                scale = ring.mul(&scale, &ring.inverse(&ring.element(order.max(1))).ok_or_else(vanishes)?);
                taylor.push(ring.mul(derivative, &scale));
            }
            let centred = |f| Self::from_elements(ring.clone(), f).shift(&ring.neg(point), cx);
            congruences.push((centred(taylor)?, centred(dense::monomial(&ring, derivatives.len()))?));
        }
        if samples.is_empty() { Ok(Self::new(ring, [])) } else { Ok(Self::chinese_remainder(&congruences, cx)?.0) }
    }
}

/// The points, if they all differ.
fn distinct<'a, R: Ring>(ring: &R, points: impl Iterator<Item = &'a R::Elem>) -> Result<Vec<R::Elem>> {
    let (points, mut seen): (Vec<_>, _) = (points.map(|point| ring.adopt(point.clone())).collect(), HashMap::new());
    for (index, point) in points.iter().enumerate() {
        if let Some(earlier) = seen.insert(point, index) {
            refuse!("the points must differ, but entries {} and {} of the list are equal", earlier + 1, index + 1);
        }
    }
    Ok(points)
}

/// The numerator and denominator of `sum_i weights[i] / factors[i]`.
fn sum_of_fractions<R: Ring>(
    ring: &R,
    weights: &[R::Elem],
    factors: &[Vec<R::Elem>],
    cx: &Context,
) -> Result<[Vec<R::Elem>; 2]> {
    if factors.len() <= 1 {
        return Ok([dense::trimmed(ring, weights.to_vec()), product(ring, factors)]);
    }
    cx.check()?;
    let half = factors.len() / 2;
    let [a, b] = sum_of_fractions(ring, &weights[..half], &factors[..half], cx)?;
    let [c, d] = sum_of_fractions(ring, &weights[half..], &factors[half..], cx)?;
    Ok([add(ring, &mul(ring, &a, &d), &mul(ring, &b, &c)), mul(ring, &b, &d)])
}

/// The product of the `x - point`, and the same for each half of the points.
struct Subproducts<'a, Elem> {
    points: &'a [Elem],
    product: Vec<Elem>,
    halves: Vec<Self>,
}

impl<'a, Elem: Clone> Subproducts<'a, Elem> {
    fn new<R: Ring<Elem = Elem>>(ring: &R, points: &'a [Elem], cx: &Context) -> Result<Self> {
        if points.len() <= cutoff::pointwise() {
            let factors: Vec<_> = points.iter().map(|point| [ring.neg(point), ring.one()]).collect();
            return Ok(Self { points, product: product(ring, &factors), halves: Vec::new() });
        }
        cx.check()?;
        let (left, right) = points.split_at(points.len() / 2);
        let halves = vec![Self::new(ring, left, cx)?, Self::new(ring, right, cx)?];
        Ok(Self { points, product: mul(ring, &halves[0].product, &halves[1].product), halves })
    }

    /// Appends the values of `f`, over a field.
    fn evaluate<R: Divisibility<Elem = Elem>>(
        &self,
        ring: &R,
        f: &[Elem],
        values: &mut Vec<Elem>,
        cx: &Context,
    ) -> Result<()> {
        let f = ring.divide(f, &self.product, cx)?.remainder;
        if self.halves.is_empty() {
            values.extend(self.points.iter().map(|point| dense::evaluate(ring, &f, point)));
        }
        self.halves.iter().try_for_each(|half| half.evaluate(ring, &f, values, cx))
    }
}

/// The inverse of a root of unity of exactly this order.
fn inverse_root_of_unity<R: Coefficients>(ring: &R, root: &R::Elem, order: usize, cx: &Context) -> Result<R::Elem> {
    refuse_if!(order == 0, "a Fourier transform needs at least one value");
    check_polynomial::<R>(order as u128 - 1, width(ring.numerators()), cx)?;
    let refusal = |fault| {
        Error::domain(format!("a transform of length {order} needs a root of unity of that order, but {fault}"))
    };
    // Powers of other numbers would only grow.
    if ring.to_number(root).is_some() && ring.mul(root, root) != ring.one() {
        return Err(refusal("the only rational ones are 1 and -1; work in a finite field".to_owned()));
    }
    let is_one = |exponent: &usize| power(ring, root, *exponent) == ring.one();
    match word_prime_divisors(order).into_iter().map(|p| order / p).find(is_one) {
        _ if !is_one(&order) => Err(refusal(format!("this one's power {order} is not 1"))),
        Some(lower) => Err(refusal(format!("this one's power {lower} is already 1"))),
        None => Ok(power(ring, root, order - 1)),
    }
}

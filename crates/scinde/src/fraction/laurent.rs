//! Expansions at a pole, written once for exact and for enclosed numbers.
//!
//! Horner's rule gives Taylor series, and their quotient is Laurent's. At a pole of order `e` whose factor has degree
//! `d`, that takes O(e^2 d) operations on numbers.

use super::Polynomial;
use super::split::Real;
use crate::interval::Interval;
use crate::{Algebraic, Context, Rational, Result};

/// A real and an imaginary part.
pub(super) type Complex<A> = [<A as Arithmetic>::Number; 2];

/// Arithmetic on real numbers, and from it that on complex ones. A result of `None` asks for more precision.
pub(super) trait Arithmetic: Sized {
    type Number: Clone + Into<Real>;

    fn number(&self, value: &Rational) -> Self::Number;
    fn add(&self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn sub(&self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn mul(&self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn inverse(&self, a: &Self::Number) -> Option<Self::Number>;

    fn complex(&self, value: &Rational) -> Complex<Self> {
        [self.number(value), self.number(&Rational::ZERO)]
    }

    fn neg(&self, a: &Self::Number) -> Self::Number {
        self.sub(&self.number(&Rational::ZERO), a)
    }

    fn plus(&self, [a, b]: &Complex<Self>, [c, d]: &Complex<Self>) -> Complex<Self> {
        [self.add(a, c), self.add(b, d)]
    }

    fn minus(&self, [a, b]: &Complex<Self>, [c, d]: &Complex<Self>) -> Complex<Self> {
        [self.sub(a, c), self.sub(b, d)]
    }

    fn times(&self, [a, b]: &Complex<Self>, [c, d]: &Complex<Self>) -> Complex<Self> {
        [self.sub(&self.mul(a, c), &self.mul(b, d)), self.add(&self.mul(a, d), &self.mul(b, c))]
    }

    fn norm(&self, [a, b]: &Complex<Self>) -> Self::Number {
        self.add(&self.mul(a, a), &self.mul(b, b))
    }

    /// The first `len` coefficients of `f(point + y)`, or all if there are fewer.
    fn taylor(&self, f: &Polynomial, point: &Complex<Self>, len: usize, cx: &Context) -> Result<Vec<Complex<Self>>> {
        let mut series: Vec<_> = f.coefficients().iter().map(|c| self.complex(c)).collect();
        for done in 0..len.min(series.len()) {
            cx.check()?;
            for k in (done + 1..series.len()).rev() {
                series[k - 1] = self.plus(&series[k - 1], &self.times(&series[k], point));
            }
        }
        series.truncate(len);
        Ok(series)
    }

    /// Divides one power series by another.
    fn divide(&self, series: &mut [Complex<Self>], divisor: &[Complex<Self>]) -> Option<()> {
        let scale = self.inverse(&self.norm(&divisor[0]))?;
        let inverse = [self.mul(&divisor[0][0], &scale), self.neg(&self.mul(&divisor[0][1], &scale))];
        for k in 0..series.len() {
            let known = series[..k].iter().rev().zip(&divisor[1..]);
            let rest = known.fold(series[k].clone(), |rest, (a, b)| self.minus(&rest, &self.times(a, b)));
            series[k] = self.times(&rest, &inverse);
        }
        Some(())
    }

    /// The principal part of the sum of `numerators[k - 1] / factor^k` at a simple root of the factor: the coefficients
    /// of the negative powers of `x - root`, the most negative first. The last is the residue.
    fn principal_part(
        &self,
        numerators: &[Polynomial],
        factor: &Polynomial,
        root: &Complex<Self>,
        cx: &Context,
    ) -> Result<Option<Vec<Complex<Self>>>> {
        let order = numerators.len();
        let cofactor = self.taylor(factor, root, order + 1, cx)?.split_off(1);
        let mut series = vec![self.complex(&Rational::ZERO); order];
        for (done, numerator) in numerators.iter().rev().enumerate() {
            cx.check()?;
            for (sum, c) in series[done..].iter_mut().zip(self.taylor(numerator, root, order - done, cx)?) {
                *sum = self.plus(sum, &c);
            }
            if self.divide(&mut series, &cofactor).is_none() {
                return Ok(None);
            }
        }
        Ok(Some(series))
    }

    /// From a principal part at a root that is not real, the linear numerators over the powers of the real quadratic
    /// factor, the highest power first.
    fn real_numerators(
        &self,
        mut series: Vec<Complex<Self>>,
        [re, im]: &Complex<Self>,
        cx: &Context,
    ) -> Result<Option<Vec<[Self::Number; 2]>>> {
        // With `y = x - root`, the quadratic is `y (y + 2 i im)`.
        let conjugate = [[self.number(&Rational::ZERO), self.add(im, im)], self.complex(&Rational::ONE)];
        for _ in 0..series.len() {
            cx.check()?;
            let mut carry = self.complex(&Rational::ZERO);
            for c in &mut series {
                let next = self.plus(&self.times(c, &conjugate[0]), &carry);
                carry = std::mem::replace(c, next);
            }
        }
        let mut numerators = Vec::new();
        while !series.is_empty() {
            cx.check()?;
            let (value, Some(scale)) = (series.remove(0), self.inverse(im)) else { return Ok(None) };
            let slope = self.mul(&value[1], &scale);
            if let Some([next, _]) = series.first_mut() {
                *next = self.sub(next, &slope);
            }
            numerators.push([self.sub(&value[0], &self.mul(&slope, re)), slope]);
            if self.divide(&mut series, &conjugate).is_none() {
                return Ok(None);
            }
        }
        Ok(Some(numerators))
    }
}

pub(super) struct Exact;

impl Arithmetic for Exact {
    type Number = Algebraic;

    fn number(&self, value: &Rational) -> Algebraic {
        value.clone().into()
    }

    fn add(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        a.plus(b)
    }

    fn sub(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        a.minus(b)
    }

    fn mul(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        a.times(b)
    }

    fn inverse(&self, a: &Algebraic) -> Option<Algebraic> {
        a.reciprocal()
    }
}

/// Intervals with this many bits.
#[derive(Clone, Copy)]
pub(super) struct Enclosed(pub(super) usize);

impl Enclosed {
    /// The roots of a polynomial at this precision, but for those below the real axis.
    pub(super) fn upper_roots(self, f: &Polynomial, cx: &Context) -> Result<Vec<[Interval; 2]>> {
        let roots = f.complex_roots(self.0 * 3 / 10, cx)?;
        let upper = roots.iter().filter(|root| root.is_real() || root.enclosure().im.low.is_positive());
        Ok(upper.map(|root| [root.enclosure().re.clone(), root.enclosure().im.clone()]).collect())
    }
}

impl Arithmetic for Enclosed {
    type Number = Interval;

    fn number(&self, value: &Rational) -> Interval {
        if value.is_zero() { Interval::default() } else { Interval::from_rational(value, self.0) }
    }

    fn add(&self, a: &Interval, b: &Interval) -> Interval {
        a.add(b, self.0)
    }

    fn sub(&self, a: &Interval, b: &Interval) -> Interval {
        a.sub(b, self.0)
    }

    fn mul(&self, a: &Interval, b: &Interval) -> Interval {
        a.mul(b, self.0)
    }

    fn inverse(&self, a: &Interval) -> Option<Interval> {
        a.inverse(self.0)
    }
}

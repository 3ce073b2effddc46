//! Polynomials whose roots are made from those of others, without finding any root.

use super::resultant::{by_remainder_sequence, product_of_powers};
use super::{GcdDomain, Numerators, check_polynomial, power, signed};
use crate::poly::dense::{self, monic, padded, scaled, trimmed};
use crate::poly::division::div;
use crate::ring::Sealed;
use crate::{Context, Error, Field, FieldElement, FiniteField, Integer, Poly, Result, Ring, cutoff};

/// How two roots make a new one.
#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Sum,
    Product,
}

impl<R: GcdDomain> Poly<R> {
    /// The polynomial whose roots are the sums of a root of each. For degrees `m` and `n` and leading coefficients `a`
    /// and `b`, it has degree `m n` and leading coefficient `a^n b^m`, as the resultant that defines it does.
    ///
    /// It takes quasi-linear time unless the characteristic is positive and at most `m n`.
    ///
    /// # Errors
    /// If either is 0.
    pub fn composed_sum(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.composed(other, Operation::Sum, cx)
    }

    /// As [`Poly::composed_sum`], with the products of the roots.
    ///
    /// # Errors
    /// If either is 0.
    pub fn composed_product(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.composed(other, Operation::Product, cx)
    }

    fn composed(&self, other: &Self, operation: Operation, cx: &Context) -> Result<Self> {
        let (ring, [(f, alpha), (g, beta)]) = (self.ring.numerators(), self.cleared_with(other, cx)?);
        let (m, n) = self.degree().zip(other.degree()).ok_or_else(every_root)?;
        if m == 0 || n == 0 {
            return Ok(self.sibling(vec![self.resultant(other, cx)?]));
        }
        check_polynomial::<R>(m as u128 * n as u128, 0.0, cx)?;
        let denominator = product_of_powers(ring, [(&alpha, n), (&beta, m)], cx)?;
        Ok(self.restored(ring.composed([&f, &g], operation, cx)?, &denominator))
    }

    /// Graeffe's step: the polynomial whose roots and leading coefficient are the squares of this one's.
    ///
    /// # Errors
    /// Only those of every [`GcdDomain`] operation.
    pub fn graeffe(&self, cx: &Context) -> Result<Self> {
        let square = |parity| {
            let half = self.sibling(self.coefficients.iter().skip(parity).step_by(2).cloned().collect());
            half.limited_mul(&half, cx).map(Self::into_coefficients)
        };
        let (even, odd) = (square(0)?, [vec![self.ring.zero()], square(1)?].concat());
        let sign = signed(&self.ring, self.ring.one(), self.degree().unwrap_or(0));
        Ok(self.sibling(dense::sub(&self.ring, &even, &odd)).scaled(&sign))
    }
}

impl<R: GcdDomain + Field> Poly<R> {
    /// The sums of the first, second, ..., `count`-th powers of the roots, with their multiplicities.
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn power_sums(&self, count: usize, cx: &Context) -> Result<Vec<R::Elem>> {
        self.degree().ok_or_else(every_root)?;
        check_polynomial::<R>(count as u128, 0.0, cx)?;
        let dividend = self.sibling(raised_derivative(&self.ring, &self.coefficients, count));
        let sums = padded(&self.ring, dividend.div_rem(self, cx)?.0.coefficients(), count);
        Ok(sums.into_iter().take(count).rev().collect())
    }
}

fn every_root() -> Error {
    Error::domain("every number is a root of the zero polynomial")
}

/// `x^(count + 1) f'`, whose quotient by `f` is the sum of `p_k x^(count - k)` over the power sums `p_k`.
fn raised_derivative<R: Ring>(ring: &R, f: &[R::Elem], count: usize) -> Vec<R::Elem> {
    trimmed(ring, [vec![ring.zero(); count + 1], dense::derivative(ring, f)].concat())
}

/// `a^n b^m`, for degrees `m` and `n` and leading coefficients `a` and `b`.
fn leading_coefficient<R: Ring>(ring: &R, [f, g]: [&[R::Elem]; 2]) -> R::Elem {
    let (m, n) = (f.len() - 1, g.len() - 1);
    ring.mul(&power(ring, &f[m], n), &power(ring, &g[n], m))
}

/// Bostan, Flajolet, Salvy and Schost's method, for a characteristic above the degree of the result. Power sums
/// multiply term by term for products of roots, and as exponential series for sums.
pub(super) fn by_power_sums<F: Field>(
    field: &F,
    factors: [&[F::Elem]; 2],
    operation: Operation,
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let degree = (factors[0].len() - 1) * (factors[1].len() - 1);
    let termwise = |a: &[F::Elem], b: &[F::Elem]| a.iter().zip(b).map(|(a, b)| field.mul(a, b)).collect::<Vec<_>>();
    let running_products = |first, factors: &mut dyn Iterator<Item = usize>| {
        let mut products = vec![first];
        factors.for_each(|k| products.push(field.mul(&products[products.len() - 1], &field.element(k))));
        products
    };
    let factorials = running_products(field.one(), &mut (1..=degree));
    let mut inverses = running_products(dense::leading_inverse(field, &factorials), &mut (1..=degree).rev());
    inverses.reverse();
    let [a, b] = factors.map(|f| {
        let sums = padded(field, &div(field, &raised_derivative(field, f, degree), f), degree + 1);
        sums.into_iter().rev().collect::<Vec<_>>()
    });
    let sums = match operation {
        Operation::Product => termwise(&a, &b),
        Operation::Sum => {
            termwise(&field.convolution(&termwise(&a, &inverses), &termwise(&b, &inverses), 0..degree + 1), &factorials)
        }
    };
    let scales =
        [vec![field.neg(&leading_coefficient(field, factors))], termwise(&factorials, &inverses[1..])].concat();
    let mut descending = dense::padded(field, &[field.one()], degree + 1);
    newton_identities(field, &mut descending, &scales, &sums, cx)?;
    descending.reverse();
    Ok(descending)
}

/// Solves `c[k] = -scales[k] (c[k] + sum_{i < k} c[i] sums[k - i])` in place, half by half.
fn newton_identities<F: Field>(
    field: &F,
    c: &mut [F::Elem],
    scales: &[F::Elem],
    sums: &[F::Elem],
    cx: &Context,
) -> Result<()> {
    let (len, half) = (c.len(), c.len() / 2);
    if len <= cutoff::NEWTON_IDENTITIES {
        for (k, scale) in scales[..len].iter().enumerate() {
            let (known, rest) = c.split_at_mut(k + 1);
            known[k] = field.neg(&field.mul(&known[k], scale));
            field.combine(rest, &field.one(), [(&known[k], &sums[1..])]);
        }
        return cx.check();
    }
    let (low, high) = c.split_at_mut(half);
    newton_identities(field, low, scales, sums, cx)?;
    field.add_slice(high, &field.convolution(low, sums, half..len));
    newton_identities(field, high, &scales[half..], sums, cx)
}

/// In any characteristic: the resultant in `y` of `f(y)` with `g(x - y)` or `y^n g(x / y)`.
pub(super) fn by_resultant(
    field: &FiniteField,
    mut factors: [&[FieldElement]; 2],
    operation: Operation,
    cx: &Context,
) -> Result<Vec<FieldElement>> {
    factors.sort_by_key(|f| f.len());
    let (ring, [f, g]) = (&Polynomials(field.clone()), factors.map(|f| monic(field, f.to_vec())));
    let (m, n) = (f.len() - 1, g.len() - 1);
    super::check_size::<FiniteField>((m * m) as u128 * n as u128, 0.0, cx)?;
    let (f, x): (Vec<_>, _) = (f.into_iter().map(|c| trimmed(field, vec![c])).collect(), dense::monomial(field, 1));
    // Horner's rule modulo `f(y)`.
    let mut residue = vec![ring.zero(); m];
    for k in 0..=n {
        cx.check()?;
        let mut next = [&[ring.zero()], &residue[..m - 1]].concat();
        ring.combine(&mut next, &ring.one(), [(&ring.neg(&residue[m - 1]), &f)]);
        let term = match operation {
            Operation::Product => scaled(field, dense::monomial(field, k), &g[k]),
            Operation::Sum => {
                ring.combine(&mut next, &ring.element(-1), [(&x, &residue)]);
                vec![g[n - k].clone()]
            }
        };
        next[0] = ring.add(&next[0], &term);
        residue = next;
    }
    let divide = |r: Vec<Vec<_>>, divisor: &Vec<_>| r.iter().map(|c| div(field, c, divisor)).collect();
    let resultant = by_remainder_sequence(ring, [&f, &trimmed(ring, residue)], &divide, cx)?;
    Ok(scaled(field, resultant, &leading_coefficient(field, factors)))
}

/// `F[x]` as a ring of coefficients.
#[derive(Clone, Debug, PartialEq)]
struct Polynomials(FiniteField);

impl Sealed for Polynomials {}

impl Ring for Polynomials {
    type Elem = Vec<FieldElement>;

    fn element(&self, integer: impl Into<Integer>) -> Self::Elem {
        trimmed(&self.0, vec![self.0.element(integer)])
    }

    fn zero(&self) -> Self::Elem {
        Vec::new()
    }

    fn one(&self) -> Self::Elem {
        vec![self.0.one()]
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        dense::add(&self.0, a, b)
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        dense::sub(&self.0, a, b)
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        dense::mul(&self.0, a, b)
    }

    fn inverse(&self, a: &Self::Elem) -> Option<Self::Elem> {
        (a.len() == 1).then(|| vec![dense::leading_inverse(&self.0, a)])
    }

    fn characteristic(&self) -> Integer {
        self.0.characteristic()
    }
}

//! Polynomials whose roots are made from those of others, without finding any root.
//!
//! Bostan, Flajolet, Salvy and Schost's method goes through power sums, which multiply term by term for products of
//! roots, and as exponential series for sums. Newton's identities lead back. For a result of degree `N` that costs
//! O(log N) products of that degree. The resultant, which serves any characteristic, is far slower.

use super::dense::{self, monic, padded, power, scaled, signed, trimmed};
use super::division::div;
use super::resultant::{by_remainder_sequence, product_of_powers};
use super::size::{check_polynomial, check_size, width};
use super::{Coefficients, Divisibility, Polynomials};
use crate::ring::{IntegersMod, unit_inverse};
use crate::{Context, Error, Field, FieldElement, FiniteField, Integer, Poly, Result, Ring, cutoff};

/// How two roots make a new one.
#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Sum,
    Product,
}

impl<R: Coefficients> Poly<R> {
    /// The polynomial whose roots are the sums of a root of each. For degrees `m` and `n` and leading coefficients `a`
    /// and `b`, it has degree `m n` and leading coefficient `a^n b^m`, as the resultant that defines it does.
    ///
    /// It takes quasi-linear time except over an extension field whose characteristic is at most `m n`.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^2 - 2".parse()?;
    /// assert_eq!(f.composed_sum(&"x^2 - 3".parse()?, &Context::new())?.to_string(), "x^4 - 10*x^2 + 1");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If either is 0.
    pub fn composed_sum(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.composed(other, Operation::Sum, cx)
    }

    /// As [`Poly::composed_sum`], with the products of the roots.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^2 - 2".parse()?;
    /// assert_eq!(f.composed_product(&"x^2 - 3".parse()?, &Context::new())?, "(x^2 - 6)^2".parse()?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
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
        check_polynomial::<R>(m as u128 * n as u128, width(ring), cx)?;
        let denominator = product_of_powers(ring, [(&alpha, n), (&beta, m)], cx)?;
        Ok(self.restored(ring.composed([&f, &g], operation, cx)?, &denominator))
    }

    /// Graeffe's step: the polynomial whose roots and leading coefficient are the squares of this one's.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "(x - 2)(x - 3)".parse()?;
    /// assert_eq!(f.graeffe(&Context::new())?, "(x - 4)(x - 9)".parse()?);
    /// # Ok::<(), scinde::Error>(())
    /// ```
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

impl<R: Coefficients + Field> Poly<R> {
    /// The sums of the first, second, ..., `count`-th powers of the roots, with their multiplicities.
    ///
    /// ```
    /// use scinde::{Context, Poly, Rational};
    ///
    /// let f: Poly<_> = "x^2 - x - 1".parse()?;
    /// assert_eq!(f.power_sums(5, &Context::new())?, [1, 3, 4, 7, 11].map(Rational::from));
    /// # Ok::<(), scinde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn power_sums(&self, count: usize, cx: &Context) -> Result<Vec<R::Elem>> {
        self.degree().ok_or_else(every_root)?;
        check_polynomial::<R>(count as u128, width(self.ring.numerators()), cx)?;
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

/// For a characteristic above the degree of the result.
pub(crate) fn by_power_sums<F: Field>(
    field: &F,
    factors: [&[F::Elem]; 2],
    operation: Operation,
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let degree = (factors[0].len() - 1) * (factors[1].len() - 1);
    let [factorials, inverses] = running_products(field, 1..=degree);
    let [a, b] = factors.map(|f| power_sums(field, f, degree));
    let sums = match operation {
        Operation::Product => termwise(field, &a, &b),
        Operation::Sum => {
            let [a, b] = [a, b].map(|sums| termwise(field, &sums, &inverses));
            termwise(field, &field.convolution(&a, &b, 0..degree + 1), &factorials)
        }
    };
    let divide = |a: &F::Elem, k: usize| field.mul(a, &field.mul(&factorials[k - 1], &inverses[k]));
    from_power_sums(field, leading_coefficient(field, factors), &sums, &divide, cx)
}

/// The same over a prime field that is too small for it, by lifting to `Z / p^(2 d)`, where the degree of the result has
/// `d` digits in base `p`.
///
/// Power sums modulo `p^d` suffice: they fix the logarithm of the reversed polynomial up to the terms `p^d t^k / k`, whose
/// exponentials are 1 modulo `p`. The other `d` digits pay for the factorials.
pub(super) fn by_lifted_power_sums(
    field: &FiniteField,
    p: usize,
    factors: [&[FieldElement]; 2],
    operation: Operation,
    cx: &Context,
) -> Result<Vec<FieldElement>> {
    let degree = (factors[0].len() - 1) * (factors[1].len() - 1);
    let powers: Vec<Integer> = (0..=2 * degree.ilog(p) as usize + 2).map(|k| Integer::from(p).raised(k)).collect();
    let ring = &IntegersMod::new(powers[powers.len() - 1].clone());
    let valuation = |k: usize| std::iter::successors(Some(k), |k| Some(k / p)).take_while(|k| k % p == 0).count();
    // The parts of the factorials that are prime to `p`.
    let [units, inverses] = running_products(ring, (1..=degree).map(|k| k / p.pow(valuation(k) as u32)));
    let lift = |f: &[FieldElement]| monic(field, f.to_vec()).into_iter().map(|c| c.0).collect::<Vec<_>>();
    let [a, b] = factors.map(|f| power_sums(ring, &lift(f), degree));
    cx.check()?;
    let sums = if operation == Operation::Product {
        termwise(ring, &a, &b)
    } else {
        // With `k = q (p - 1) + r`, the number `p^q / k!` has from 0 to `d` factors `p`, by Legendre's formula. Each run of
        // one `q` is padded to twice its length, so that the terms whose `r` carries stay apart: they lack a factor `p`.
        let (run, mut spent) = (p - 1, 0);
        let surplus = |k: usize| {
            spent += if k > 0 { valuation(k) } else { 0 };
            powers[k / run - spent].clone()
        };
        let (surpluses, slot) = ((0..=degree).map(surplus).collect::<Vec<_>>(), |k: usize| k + k / run * run);
        let weights = termwise(ring, &inverses, &surpluses);
        let [a, b] = [a, b].map(|sums| {
            let mut spread = vec![Integer::ZERO; slot(degree) + 1];
            termwise(ring, &sums, &weights).into_iter().enumerate().for_each(|(k, term)| spread[slot(k)] = term);
            spread
        });
        let product = ring.convolution(&a, &b, 0..a.len());
        let sum = |k: usize| {
            let carried = slot(k).checked_sub(run).map_or(Integer::ZERO, |index| &product[index] * &powers[1]);
            ring.mul(&ring.element((carried + &product[slot(k)]).exact_quotient(&surpluses[k])), &units[k])
        };
        (0..=degree).map(sum).collect()
    };
    let divide = |a: &Integer, k: usize| {
        ring.mul(&a.exact_quotient(&powers[valuation(k)]), &ring.mul(&units[k - 1], &inverses[k]))
    };
    let lifted = from_power_sums(ring, ring.one(), &sums, &divide, cx)?;
    Ok(scaled(field, lifted.into_iter().map(|c| field.element(c)).collect(), &leading_coefficient(field, factors)))
}

fn termwise<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    a.iter().zip(b).map(|(a, b)| ring.mul(a, b)).collect()
}

/// The products of the first 0, 1, 2, ... of these units, and their inverses.
fn running_products<R: Ring>(ring: &R, units: impl DoubleEndedIterator<Item = usize> + Clone) -> [Vec<R::Elem>; 2] {
    let accumulate = |first, factors: &mut dyn Iterator<Item = usize>| {
        let mut products = vec![first];
        factors.for_each(|k| products.push(ring.mul(&products[products.len() - 1], &ring.element(k))));
        products
    };
    let products = accumulate(ring.one(), &mut units.clone());
    let mut inverses = accumulate(dense::leading_inverse(ring, &products), &mut units.rev());
    inverses.reverse();
    [products, inverses]
}

/// The sums of the powers of the roots, from power 0 to this one.
fn power_sums<R: Ring>(ring: &R, f: &[R::Elem], last: usize) -> Vec<R::Elem> {
    padded(ring, &div(ring, &raised_derivative(ring, f, last), f), last + 1).into_iter().rev().collect()
}

/// The polynomial with this leading coefficient and these [`power_sums`], given division by the numbers up to its degree.
pub(crate) fn from_power_sums<R: Ring>(
    ring: &R,
    lead: R::Elem,
    sums: &[R::Elem],
    divide: &impl Fn(&R::Elem, usize) -> R::Elem,
    cx: &Context,
) -> Result<Vec<R::Elem>> {
    let mut descending = padded(ring, &[lead], sums.len());
    newton_identities(ring, &mut descending, 0, sums, divide, cx)?;
    descending.reverse();
    Ok(descending)
}

/// Solves `c[k] = -(c[k] + sum_{i < k} c[i] sums[k - i]) / (start + k)` in place, half by half. Term 0 of all is given.
fn newton_identities<R: Ring>(
    ring: &R,
    c: &mut [R::Elem],
    start: usize,
    sums: &[R::Elem],
    divide: &impl Fn(&R::Elem, usize) -> R::Elem,
    cx: &Context,
) -> Result<()> {
    let (len, half) = (c.len(), c.len() / 2);
    if len <= cutoff::newton_identities() {
        for k in 0..len {
            let (known, rest) = c.split_at_mut(k + 1);
            if start + k > 0 {
                known[k] = ring.neg(&divide(&known[k], start + k));
            }
            ring.combine(rest, &ring.one(), [(&known[k], &sums[1..])]);
        }
        return cx.check();
    }
    let (low, high) = c.split_at_mut(half);
    newton_identities(ring, low, start, sums, divide, cx)?;
    ring.add_slice(high, &ring.convolution(low, sums, half..len));
    newton_identities(ring, high, start + half, sums, divide, cx)
}

/// In any characteristic: the resultant in `y` of `f(y)` with `g(x - y)` or `y^n g(x / y)`.
pub(crate) fn by_resultant<F: Divisibility>(
    field: &F,
    [a, b]: [&[F::Elem]; 2],
    operation: Operation,
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let factors = if a.len() <= b.len() { [a, b] } else { [b, a] };
    unit_inverse(field, &leading_coefficient(field, factors))?;
    let ring = &Polynomials(field.clone());
    let [f, g] = factors.map(|f| monic(field, f.to_vec()));
    let (m, n) = (f.len() - 1, g.len() - 1);
    check_size::<F>((m * m) as u128 * n as u128, width(field), cx)?;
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
    let resultant = by_remainder_sequence(ring, [&f, &trimmed(ring, residue)], cx)?;
    Ok(scaled(field, resultant, &leading_coefficient(field, factors)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn lifted_power_sums_agree_with_resultants() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        for p in [2, 3, 5, 7, 31] {
            let field = &FiniteField::prime(p).unwrap();
            // Degrees at, and just below, powers of each prime.
            for degrees in [[1, 31], [4, 8], [7, 9], [9, 9], [8, 10], [7, 7], [5, 25], [4, 31], [16, 16]] {
                let [f, g] = degrees.map(|degree| {
                    let lower = (0..degree).map(|_| field.element(integer(rng, 20)));
                    lower.chain([field.element(-1)]).collect::<Vec<_>>()
                });
                for operation in [Operation::Sum, Operation::Product] {
                    let expected = by_resultant(field, [&f, &g], operation, cx);
                    assert_eq!(by_lifted_power_sums(field, p, [&f, &g], operation, cx), expected, "{p}, {degrees:?}");
                }
            }
        }
    }
}

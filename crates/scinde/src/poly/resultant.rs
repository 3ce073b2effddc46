//! Resultants, discriminants and subresultants.
//!
//! A resultant is left to the ring. The remainder sequence here is Collins and Brown's, which for degrees `m` and `n`
//! takes O(m n) operations. Its divisions are exact, and every coefficient is a minor of Sylvester's matrix.

use super::dense::{derivative, power, signed, trimmed};
use super::size::{check_size, width};
use super::{Coefficients, Divisibility, Numerator, fraction};
use crate::ring::{Notation, check_divisor};
use crate::{Context, Poly, Result, Ring};

impl<R: Coefficients> Poly<R> {
    /// The determinant of [Sylvester's matrix](Poly::sylvester_matrix), or 0 if either polynomial is 0.
    ///
    /// Over a finite field it takes quasi-linear time. Over Z and Q it is found modulo enough primes to be certain.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^2 + 1".parse()?;
    /// assert_eq!(f.resultant(&"x^2 - 2".parse()?, &Context::new())?.to_string(), "9");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self, cx: &Context) -> Result<R::Elem> {
        let (ring, [(a, alpha), (b, beta)]) = (self.ring.numerators(), self.cleared_with(other, cx)?);
        let Some((m, n)) = self.degree().zip(other.degree()) else { return Ok(self.ring.zero()) };
        let denominator = product_of_powers(ring, [(&alpha, n), (&beta, m)], cx)?;
        Ok(fraction(&self.ring, ring.resultant(&a, &b, cx)?, &denominator))
    }

    /// `c^(2n - 2)` times the product of the squared differences of the roots, for degree `n` and leading coefficient
    /// `c`. That of a constant is 0.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^3 - x - 1".parse()?;
    /// assert_eq!(f.discriminant(&Context::new())?.to_string(), "-23");
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn discriminant(&self, cx: &Context) -> Result<R::Elem> {
        let (ring, (f, denominator)) = (self.ring.numerators(), self.cleared());
        let slope = derivative(ring, &f);
        let Some((n, lead)) = self.degree().zip(f.last()).filter(|_| !slope.is_empty()) else {
            return Ok(self.ring.zero());
        };
        check_divisor(ring, lead)?;
        let denominator = product_of_powers(ring, [(lead, 1), (&denominator, 2 * n - 2)], cx)?;
        // In positive characteristic the derivative may fall short of its formal degree.
        let resultant = ring.mul(&ring.resultant(&f, &slope, cx)?, &power(ring, lead, n - slope.len()));
        Ok(fraction(&self.ring, signed(ring, resultant, n / 2), &denominator))
    }

    /// The subresultant remainder sequence: those of the two polynomials that are not 0, the higher degree first, and
    /// then after each polynomial of degree `d` the subresultant of index `d - 1`, while that is not 0. The last is a
    /// constant times the gcd.
    ///
    /// ```
    /// use scinde::{Context, Poly};
    ///
    /// let f: Poly<_> = "x^2 + 1".parse()?;
    /// let sequence = f.subresultants(&"x - 2".parse()?, &Context::new())?;
    /// assert_eq!(sequence, [f, "x - 2".parse()?, "5".parse()?]);
    /// # Ok::<(), scinde::Error>(())
    /// ```
    pub fn subresultants(&self, other: &Self, cx: &Context) -> Result<Vec<Self>> {
        if self.degree() < other.degree() {
            return other.subresultants(self, cx);
        }
        let (ring, [(a, alpha), (b, beta)]) = (self.ring.numerators(), self.cleared_with(other, cx)?);
        let mut sequence: Vec<Self> = [self, other].into_iter().filter(|f| !f.is_zero()).cloned().collect();
        let Some((m, n)) = self.degree().zip(other.degree()) else { return Ok(sequence) };
        check_size::<R>(n as u128, ring.height(&a) + (m - n + 1) as f64 * ring.height(&b), cx)?;
        let (mut len, mut bits) = (0, 0.0);
        let mut keep = |r: &[Numerator<R>]| {
            let index = sequence[sequence.len() - 1].coefficients.len() - 2;
            (len, bits) = (len + r.len(), bits + r.len() as f64 * ring.height(r));
            check_size::<R>(len as u128, width(ring) + bits / len as f64, cx)?;
            let denominator = product_of_powers(ring, [(&alpha, n - index), (&beta, m - index)], cx)?;
            sequence.push(self.restored(r.to_vec(), &denominator));
            Ok(())
        };
        remainder_sequence(ring, [a, b], &mut keep, cx)?;
        Ok(sequence)
    }
}

pub(super) fn product_of_powers<R: Notation>(
    ring: &R,
    powers: [(&R::Elem, usize); 2],
    cx: &Context,
) -> Result<R::Elem> {
    let bits = powers.map(|(base, exponent)| ring.height(std::slice::from_ref(base)) * exponent as f64);
    check_size::<R>(1, bits[0] + bits[1], cx)?;
    let [a, b] = powers.map(|(base, exponent)| power(ring, base, exponent));
    Ok(ring.mul(&a, &b))
}

/// The resultant of polynomials other than 0 over an integral domain, in a quadratic number of operations.
pub(crate) fn by_remainder_sequence<R: Ring>(ring: &R, [a, b]: [&[R::Elem]; 2], cx: &Context) -> Result<R::Elem> {
    let (pair, swaps) = if a.len() < b.len() { ([b, a], (a.len() - 1) & (b.len() - 1)) } else { ([a, b], 0) };
    Ok(signed(ring, remainder_sequence(ring, pair.map(<[_]>::to_vec), &mut |_| Ok(()), cx)?, swaps))
}

/// Collins and Brown's sequence, for `deg a >= deg b >= 0`. Shows each new remainder and returns the resultant.
fn remainder_sequence<R: Ring>(
    ring: &R,
    [mut a, mut b]: [Vec<R::Elem>; 2],
    visit: &mut dyn FnMut(&[R::Elem]) -> Result<()>,
    cx: &Context,
) -> Result<R::Elem> {
    // The leading coefficients of `a` and of the subresultant whose index is its degree; both count as 1 at first.
    let (mut lead, mut principal) = (ring.one(), ring.one());
    loop {
        let gap = a.len() - b.len();
        let divisor = signed(ring, ring.mul(&lead, &power(ring, &principal, gap)), gap + 1);
        lead = b[b.len() - 1].clone();
        if gap > 0 {
            principal =
                ring.exact_quotients(vec![power(ring, &lead, gap)], &power(ring, &principal, gap - 1)).swap_remove(0);
        }
        if b.len() == 1 {
            return Ok(principal);
        }
        check_divisor(ring, &lead)?;
        let remainder = ring.exact_quotients(pseudo_remainder(ring, a, &b, cx)?, &divisor);
        if remainder.is_empty() {
            return Ok(ring.zero());
        }
        visit(&remainder)?;
        (a, b) = (b, remainder);
    }
}

/// Term by term. Coefficients are scaled only as they enter the window that the divisor covers.
pub(super) fn pseudo_remainder<R: Ring>(
    ring: &R,
    mut a: Vec<R::Elem>,
    b: &[R::Elem],
    cx: &Context,
) -> Result<Vec<R::Elem>> {
    let degree = b.len() - 1;
    let (mut window, mut scale) = (a.split_off(a.len() - degree), ring.one());
    for c in a.iter().rev() {
        cx.check()?;
        window.insert(0, ring.mul(c, &scale));
        let top = ring.neg(&window.swap_remove(degree));
        ring.combine(&mut window, &b[degree], [(&top, b)]);
        scale = ring.mul(&scale, &b[degree]);
    }
    Ok(trimmed(ring, window))
}

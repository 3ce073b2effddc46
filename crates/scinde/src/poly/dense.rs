//! The elementary operations on coefficient slices.

use crate::Ring;
use crate::ring::zeros;

#[inline]
pub(crate) fn trimmed<R: Ring>(ring: &R, mut a: Vec<R::Elem>) -> Vec<R::Elem> {
    a.truncate(significant(ring, &a).len());
    a
}

/// The slice without its leading zeros.
#[inline]
pub(crate) fn significant<'a, R: Ring>(ring: &R, a: &'a [R::Elem]) -> &'a [R::Elem] {
    &a[..a.iter().rposition(|c| !ring.is_zero(c)).map_or(0, |degree| degree + 1)]
}

/// A copy with zeros added up to `len` coefficients, if it has fewer.
pub(crate) fn padded<R: Ring>(ring: &R, a: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let mut copy = Vec::with_capacity(len.max(a.len()));
    copy.extend_from_slice(a);
    copy.resize(len.max(a.len()), ring.zero());
    copy
}

pub(crate) fn monomial<R: Ring>(ring: &R, degree: usize) -> Vec<R::Elem> {
    let mut power = zeros(ring, degree + 1);
    power[degree] = ring.one();
    power
}

pub(crate) fn add<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let mut sum = padded(ring, a, b.len());
    ring.add_slice(&mut sum, b);
    trimmed(ring, sum)
}

pub(crate) fn sub<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let mut difference = padded(ring, a, b.len());
    ring.sub_slice(&mut difference, b);
    trimmed(ring, difference)
}

pub(crate) fn mul<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    trimmed(ring, ring.convolution(a, b, 0..a.len() + b.len() - 1))
}

/// The product of all the factors, by a balanced tree.
pub(crate) fn product<R: Ring>(ring: &R, factors: &[impl AsRef<[R::Elem]>]) -> Vec<R::Elem> {
    match factors {
        [] => vec![ring.one()],
        [only] => only.as_ref().to_vec(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            mul(ring, &product(ring, left), &product(ring, right))
        }
    }
}

pub(crate) fn scaled<R: Ring>(ring: &R, mut a: Vec<R::Elem>, factor: &R::Elem) -> Vec<R::Elem> {
    ring.combine(&mut a, factor, []);
    trimmed(ring, a)
}

pub(crate) fn power<R: Ring>(ring: &R, base: &R::Elem, exponent: usize) -> R::Elem {
    ring.pow(base, &exponent.into())
}

/// `(-1)^exponent a`.
pub(crate) fn signed<R: Ring>(ring: &R, a: R::Elem, exponent: usize) -> R::Elem {
    if exponent % 2 == 1 { ring.neg(&a) } else { a }
}

/// Multiplies the elements by `1, ratio, ratio^2, ...`.
pub(crate) fn dilate<'a, R: Ring>(ring: &R, elements: impl Iterator<Item = &'a mut R::Elem>, ratio: &R::Elem) {
    let mut power = ring.one();
    for c in elements.skip(1).take_while(|_| *ratio != ring.one()) {
        power = ring.mul(&power, ratio);
        *c = ring.mul(c, &power);
    }
}

/// The inverse of the leading coefficient, which the caller knows to be a unit.
pub(crate) fn leading_inverse<R: Ring>(ring: &R, a: &[R::Elem]) -> R::Elem {
    match a.last() {
        Some(lead) if *lead == ring.one() => ring.one(),
        lead => lead.and_then(|lead| ring.inverse(lead)).expect("the leading coefficient is a unit"),
    }
}

/// The monic associate of 0, which is 0, or of a polynomial whose leading coefficient is a unit.
pub(crate) fn monic<R: Ring>(ring: &R, a: Vec<R::Elem>) -> Vec<R::Elem> {
    match &a[..] {
        [] => a,
        [.., lead] if *lead == ring.one() => a,
        [_] => vec![ring.one()],
        _ => {
            let inverse = leading_inverse(ring, &a);
            scaled(ring, a, &inverse)
        }
    }
}

pub(crate) fn derivative<R: Ring>(ring: &R, a: &[R::Elem]) -> Vec<R::Elem> {
    trimmed(ring, a.iter().enumerate().skip(1).map(|(power, c)| ring.mul(&ring.element(power), c)).collect())
}

/// The value at a point, by Horner's rule.
pub(crate) fn evaluate<R: Ring>(ring: &R, a: &[R::Elem], point: &R::Elem) -> R::Elem {
    a.iter().rev().fold(ring.zero(), |value, c| ring.add(&ring.mul(&value, point), c))
}

/// `a(-x)`.
pub(crate) fn reflected<R: Ring>(ring: &R, a: &[R::Elem]) -> Vec<R::Elem> {
    a.iter().enumerate().map(|(power, c)| if power % 2 == 1 { ring.neg(c) } else { c.clone() }).collect()
}

/// The `ratio^C(i, 2)` for `i < len`.
pub(crate) fn chirp<R: Ring>(ring: &R, ratio: &R::Elem, len: usize) -> Vec<R::Elem> {
    let next = |(term, step): &(R::Elem, R::Elem)| Some((ring.mul(term, step), ring.mul(step, ratio)));
    std::iter::successors(Some((ring.one(), ring.one())), next).map(|(term, _)| term).take(len).collect()
}

/// The largest `k` for which a polynomial with terms of these degrees is one in `x^k`, or 0 for a constant.
pub(crate) fn stride(degrees: impl Iterator<Item = usize>) -> usize {
    let mut stride = 0;
    for mut degree in degrees {
        while degree > 0 {
            (stride, degree) = (degree, stride % degree);
        }
        if stride == 1 {
            break;
        }
    }
    stride
}

/// `a(x^k)`.
pub(crate) fn inflated<R: Ring>(ring: &R, a: &[R::Elem], k: usize) -> Vec<R::Elem> {
    let mut spread = zeros(ring, (a.len() * k).saturating_sub(k - 1));
    spread.iter_mut().step_by(k).zip(a).for_each(|(slot, c)| slot.clone_from(c));
    spread
}

/// The sum of two rows of one length, trimmed or not.
pub(crate) fn sum_of_rows<R: Ring>(ring: &R, mut a: Vec<R::Elem>, b: Vec<R::Elem>) -> Vec<R::Elem> {
    ring.add_slice(&mut a, &b);
    a
}

/// The inverses of all the elements by one inversion (Montgomery's trick), unless one is not a unit.
pub(crate) fn inverses<R: Ring>(ring: &R, elements: &[R::Elem]) -> Option<Vec<R::Elem>> {
    let (mut out, mut product) = (Vec::with_capacity(elements.len()), ring.one());
    for element in elements {
        let next = ring.mul(&product, element);
        out.push(std::mem::replace(&mut product, next));
    }
    let mut inverse = ring.inverse(&product)?;
    for (out, element) in out.iter_mut().zip(elements).rev() {
        (*out, inverse) = (ring.mul(out, &inverse), ring.mul(&inverse, element));
    }
    Some(out)
}

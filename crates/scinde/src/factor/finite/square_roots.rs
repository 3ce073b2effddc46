//! Square roots in a finite field, and their counterpart in characteristic 2, the roots of `y^2 + y = a`.
//!
//! A square root takes one power where 8 does not divide `q - 1` (Atkin), and otherwise one Lucas sequence (Müller): at
//! most two products a bit of `q`, however many twos `q - 1` has. A large extension of degree `k` goes down to the
//! prime field by a trace (Doliskani and Schost), in O(log p) products and O(log k) conjugations. In characteristic 2 a
//! root takes O(k) products.

use super::powers::{lucas, power};
use crate::integer::jacobi;
use crate::ring::{GaloisField, with_native_field};
use crate::{Context, FieldElement, FiniteField, Integer, Result, cutoff};

/// Whether an element other than 0 is a square, in odd characteristic: whether its norm is one in the prime field.
pub(super) fn is_square<F: GaloisField>(field: &F, a: &F::Elem, cx: &Context) -> Result<bool> {
    if field.degree() > 1 && field.order().bits() < cutoff::descending_root_bits() {
        return Ok(power(field, a, &field.order().shifted_right(1), cx)? == field.one());
    }
    let norm = if field.degree() > 1 { &conjugate_products(field, vec![a.clone()], cx)?[0] } else { a };
    Ok(jacobi(&field.encode(norm).0, &field.characteristic()) == 1)
}

/// A square root, if there is one, in odd characteristic.
pub(super) fn square_root<F: GaloisField>(field: &F, a: &F::Elem, cx: &Context) -> Result<Option<F::Elem>> {
    if field.is_zero(a) {
        return Ok(Some(field.zero()));
    }
    let (order, one) = (field.order(), field.one());
    if !is_square(field, a, cx)? {
        return Ok(None);
    }
    if field.degree() > 1 && order.bits() >= cutoff::descending_root_bits() {
        return by_trace(field, a, cx).map(Some);
    }
    if order.bit(1) {
        return power(field, a, &(order.shifted_right(2) + Integer::ONE), cx).map(Some);
    }
    let (double, two) = (field.add(a, a), field.add(&one, &one));
    if order.bit(2) {
        // As 2 is no square, `2 a b^2` is a square root of -1.
        let b = power(field, &double, &order.shifted_right(3), cx)?;
        let imaginary = field.mul(&double, &field.mul(&b, &b));
        return Ok(Some(field.mul(&field.mul(a, &b), &field.sub(&imaginary, &one))));
    }
    // If `z + 1 / z` is a root of `a t^2` and `z` lies outside the field, then `z^((q + 1) / 2)` is 1 or -1.
    let (rng, mut t) = (&mut cx.rng(), one);
    loop {
        let trace = field.sub(&field.mul(a, &field.mul(&t, &t)), &two);
        let discriminant = field.sub(&trace, &two);
        if !field.is_zero(&discriminant) && !is_square(field, &discriminant, cx)? {
            return Ok(field.quotient(&lucas(field, &trace, &order.shifted_right(2), cx)?, &t));
        }
        cx.check()?;
        t = field.random(rng);
    }
}

/// For `[a]`, the norm `a^(1 + p + ... + p^(k - 1))`. For `[a, 1]`, also the sum of the `k` partial products before it.
fn conjugate_products<F: GaloisField>(field: &F, first: Vec<F::Elem>, cx: &Context) -> Result<Vec<F::Elem>> {
    // Those for `m + n` conjugates, from those for `m` and for `n`.
    let joined = |earlier: &[F::Elem], m: usize, later: &[F::Elem]| {
        let mut joined = field.conjugates(later, m);
        joined.iter_mut().for_each(|term| *term = field.mul(term, &earlier[0]));
        field.add_slice(&mut joined[1..], &earlier[1..]);
        joined
    };
    let (k, mut state) = (field.degree(), first.clone());
    for bit in (0..k.ilog2()).rev() {
        cx.check()?;
        state = joined(&state, k >> (bit + 1), &state);
        if k >> bit & 1 == 1 {
            state = joined(&first, 1, &state);
        }
    }
    Ok(state)
}

/// The root `r` of a square other than 0 in an extension. Its trace over `r` is known, and so is the square of that
/// trace, which lies in the prime field.
fn by_trace<F: GaloisField>(field: &F, a: &F::Elem, cx: &Context) -> Result<F::Elem> {
    let Some(definition) = field.definition() else { unreachable!("the field is an extension") };
    let prime_root = |square: &F::Elem| -> Result<Option<F::Elem>> {
        Ok(prime_square_root(&definition.prime_field, &field.encode(square), cx)?.map(|root| field.decode(&root)))
    };
    let (rng, mut scale) = (&mut cx.rng(), field.one());
    loop {
        cx.check()?;
        let scaled = field.mul(a, &field.mul(&scale, &scale));
        // The conjugate of `r` over `r`. In degree 2 that is its norm over `r^2`, up to a sign that may be wrong.
        let sums = if field.degree() == 2 {
            let norm = prime_root(&conjugate_products(field, vec![scaled.clone()], cx)?[0])?;
            let ratio = norm.and_then(|norm| field.quotient(&norm, &scaled));
            ratio.map_or(Vec::new(), |ratio| vec![field.add(&field.one(), &ratio), field.sub(&field.one(), &ratio)])
        } else {
            let ratio = power(field, &scaled, &field.characteristic().shifted_right(1), cx)?;
            conjugate_products(field, vec![ratio, field.one()], cx)?.split_off(1)
        };
        for sum in sums.iter().filter(|sum| !field.is_zero(sum)) {
            let trace = prime_root(&field.mul(&scaled, &field.mul(sum, sum)))?;
            if let Some(root) = trace.and_then(|trace| field.quotient(&trace, &field.mul(sum, &scale))) {
                return Ok(root);
            }
        }
        scale = field.random(rng);
    }
}

fn prime_square_root(field: &FiniteField, a: &FieldElement, cx: &Context) -> Result<Option<FieldElement>> {
    with_native_field!(field, |field| Ok(square_root(field, &field.decode(a), cx)?.map(|root| field.encode(&root))))
}

/// A `y` with `y^2 + y = a`, if there is one, in characteristic 2.
pub(super) fn binary_root<F: GaloisField>(field: &F, a: &F::Elem, cx: &Context) -> Result<Option<F::Elem>> {
    let (k, square) = (field.degree(), |a: &F::Elem| field.mul(a, a));
    let check = |step: usize| if step % 64 == 63 { cx.check() } else { Ok(()) };
    let mut y = a.clone();
    if k % 2 == 1 {
        // The half trace, `a + a^4 + a^16 + ...`.
        for step in 0..k / 2 {
            check(step)?;
            y = field.add(&square(&square(&y)), a);
        }
    } else {
        // Hilbert's theorem 90, for an element of trace 1.
        let (unit, mut sum) = (of_trace_one(field), a.clone());
        y = field.zero();
        for step in 1..k {
            check(step)?;
            let raised = square(&sum);
            y = field.add(&square(&y), &field.mul(&raised, &unit));
            sum = field.add(&raised, a);
        }
    }
    Ok((field.add(&square(&y), &y) == *a).then_some(y))
}

/// A power of the generator, in an extension of `F_2` of even degree. By Newton's identities, the first power sum that
/// is not 0 belongs to the first odd elementary function that is not 0. There is one, since the modulus is no square.
fn of_trace_one<F: GaloisField>(field: &F) -> F::Elem {
    let modulus = field.definition().map_or(&[][..], |definition| &definition.modulus);
    let index = modulus.iter().rev().skip(1).step_by(2).position(|c| !c.0.is_zero()).expect("the modulus is no square");
    field.decode(&FieldElement(Integer::ONE.shifted_left(2 * index + 1)))
}

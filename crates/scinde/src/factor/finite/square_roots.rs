//! Square roots in a finite field, and their counterpart in characteristic 2, the roots of `y^2 + y = a`.
//!
//! A square root takes one power where 8 does not divide `q - 1` (Atkin), and otherwise one Lucas sequence (Müller): at most
//! two products a bit of `q`, however many twos `q - 1` has. A large extension of degree `k` goes down to the prime field
//! by a trace (Doliskani and Schost), in O(log p) products and O(log k) conjugations. In characteristic 2 a root takes
//! O(k) products.

use super::powers::{lucas, power};
use crate::integer::jacobi;
use crate::ring::{GaloisField, with_native_field};
use crate::{Context, FieldElement, Integer, Result, cutoff};

/// Whether an element other than 0 is a square, in odd characteristic.
pub(super) fn is_square<F: GaloisField>(field: &F, a: &F::Elem, cx: &Context) -> Result<bool> {
    if field.degree() == 1 {
        return Ok(jacobi(&field.encode(a).0, &field.characteristic()) == 1);
    }
    let order = field.order();
    let character = match order.bits() < cutoff::descending_root_bits() {
        true => power(field, a, &order.shifted_right(1), cx)?,
        false => conjugate_sums(field, a, cx)?.character,
    };
    Ok(character == field.one())
}

/// A square root, if there is one, in odd characteristic.
pub(super) fn square_root<F: GaloisField>(field: &F, a: &F::Elem, cx: &Context) -> Result<Option<F::Elem>> {
    if field.is_zero(a) {
        return Ok(Some(field.zero()));
    }
    let (order, one) = (field.order(), field.one());
    if field.degree() > 1 && order.bits() >= cutoff::descending_root_bits() {
        return by_trace(field, a, cx);
    }
    if !is_square(field, a, cx)? {
        return Ok(None);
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

/// With `r^2 = a`, the ratios `r^(p^i) / r` at `i = k`, and summed over `i < k`.
struct Ratios<Elem> {
    character: Elem,
    sum: Elem,
}

fn conjugate_sums<F: GaloisField>(field: &F, a: &F::Elem, cx: &Context) -> Result<Ratios<F::Elem>> {
    let first = [power(field, a, &field.characteristic().shifted_right(1), cx)?, field.one()];
    // The pair for `m + n` terms, from those for `m` and for `n`.
    let joined = |[ratio, sum]: &[F::Elem; 2], m: usize, later: &[F::Elem; 2]| {
        let later = field.conjugates(later, m);
        [field.mul(ratio, &later[0]), field.add(sum, &field.mul(ratio, &later[1]))]
    };
    let (k, mut pair) = (field.degree(), first.clone());
    for bit in (0..k.ilog2()).rev() {
        cx.check()?;
        pair = joined(&pair, k >> (bit + 1), &pair);
        if k >> bit & 1 == 1 {
            pair = joined(&first, 1, &pair);
        }
    }
    let [character, sum] = pair;
    Ok(Ratios { character, sum })
}

/// The trace of the root is the root times a sum of powers of `a`. Its square is therefore known, in the prime field.
fn by_trace<F: GaloisField>(field: &F, a: &F::Elem, cx: &Context) -> Result<Option<F::Elem>> {
    let Some(definition) = field.definition() else { unreachable!("the field is an extension") };
    let (rng, mut scale) = (&mut cx.rng(), field.one());
    loop {
        let scaled = field.mul(a, &field.mul(&scale, &scale));
        let Ratios { character, sum } = conjugate_sums(field, &scaled, cx)?;
        if character == field.neg(&field.one()) {
            return Ok(None);
        }
        if let Some(inverse) = field.inverse(&field.mul(&sum, &scale)) {
            let square = field.encode(&field.mul(&scaled, &field.mul(&sum, &sum)));
            let trace = with_native_field!(definition.prime_field, |prime_field| {
                square_root(prime_field, &prime_field.decode(&square), cx)?.map(|trace| prime_field.encode(&trace))
            });
            return Ok(trace.map(|trace| field.mul(&field.decode(&trace), &inverse)));
        }
        scale = field.random(rng);
    }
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

/// A power of the generator, in an extension of `F_2` of even degree. By Newton's identities, the first power sum that is
/// not 0 belongs to the first odd elementary function that is not 0. There is one, since the modulus is no square.
fn of_trace_one<F: GaloisField>(field: &F) -> F::Elem {
    let modulus = field.definition().map_or(&[][..], |definition| &definition.modulus);
    let index = modulus.iter().rev().skip(1).step_by(2).position(|c| !c.0.is_zero()).expect("the modulus is no square");
    field.decode(&FieldElement(Integer::ONE.shifted_left(2 * index + 1)))
}

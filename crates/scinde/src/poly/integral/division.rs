//! Trial division in Z[x].

use super::height_bits;
use crate::poly::{dense, division};
use crate::ring::IntegersMod;
use crate::{Context, Integer, Integers, Result};

/// `a / b`, or `None` if `b` is 0 or does not divide `a` in Z[x].
pub(crate) fn exact_quotient(a: &[Integer], b: &[Integer], cx: &Context) -> Result<Option<Vec<Integer>>> {
    if a.len() < b.len() || b.is_empty() {
        return Ok((a.is_empty() && !b.is_empty()).then(Vec::new));
    }
    cx.check()?;
    // Mignotte's bound on a divisor of `a`, and a modulus prime to the leading coefficient.
    let bits = height_bits(a) + 2 * a.len() - b.len() + 2;
    let ring = IntegersMod::new(b[b.len() - 1].abs().shifted_left(bits) + Integer::ONE);
    let quotient: Vec<_> =
        division::div(&ring, &ring.image(a), &ring.image(b)).iter().map(|c| ring.symmetric(c)).collect();
    Ok((dense::mul(&Integers, &quotient, b) == a).then_some(quotient))
}

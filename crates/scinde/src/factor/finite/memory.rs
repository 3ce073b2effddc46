//! Estimates of the memory that work modulo a polynomial holds. Tables shrink to fit the limit, and what cannot shrink
//! is refused before it is taken.

use super::polynomials::FieldPolynomials;
use crate::poly::quotient::Residues;
use crate::{Context, Result, effort};

/// How many residues, at least one, may be kept with their multipliers. They get a third of the working memory, and a
/// composition half.
pub(super) fn affordable_multipliers(residues: &impl Residues, cx: &Context) -> usize {
    let bytes = usize::try_from(cx.limits().expansion_bytes / 3 * 2).unwrap_or(usize::MAX);
    (bytes / residues.multiplier_bytes()).max(1)
}

/// Refuses a modulus that is too long for powers and gcds.
#[inline]
pub(super) fn check_modulus<P: FieldPolynomials>(ring: &P, degree: usize, cx: &Context) -> Result<()> {
    // Small problems are spared the arithmetic.
    if degree < 1 << 10 {
        return Ok(());
    }
    let bits = match ring.order().bits() {
        2 if ring.order() == 2.into() => 1,
        bits => bits.next_multiple_of(64),
    };
    cx.limits().check_working_bytes(degree as u128 * effort::MODULUS_COPIES as u128 * bits as u128 / 8)
}

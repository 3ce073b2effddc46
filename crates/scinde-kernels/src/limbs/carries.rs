//! Sums, differences and shifts, each in one pass.

/// One limb of a sum or a difference.
#[inline(always)]
fn limb<const SUBTRACT: bool>(a: u64, b: u64, carry: &mut u8) -> u64 {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_addcarry_u64, _subborrow_u64};
        let mut out = 0;
        // SAFETY: every x86-64 processor has both instructions.
        #[allow(unused_unsafe)]
        unsafe {
            *carry =
                if SUBTRACT { _subborrow_u64(*carry, a, b, &mut out) } else { _addcarry_u64(*carry, a, b, &mut out) };
        }
        out
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let (a, b) = (u128::from(a), u128::from(b) + u128::from(*carry));
        let wide = if SUBTRACT { a.wrapping_sub(b) } else { a + b };
        *carry = (wide >> 64) as u8 & 1;
        wide as u64
    }
}

/// Updates `out` from `other`, which is no longer, and returns the carry. It stays in a flag for eight limbs at a time.
#[inline(always)]
fn pass(out: &mut [u64], other: &[u64], limb: impl Fn(u64, u64, &mut u8) -> u64) -> bool {
    let ((common, above), mut carry) = (out.split_at_mut(other.len()), 0);
    let ((blocks, rest), (other_blocks, other_rest)) = (common.as_chunks_mut::<8>(), other.as_chunks::<8>());
    for (block, other) in blocks.iter_mut().zip(other_blocks) {
        (0..8).for_each(|i| block[i] = limb(block[i], other[i], &mut carry));
    }
    rest.iter_mut().zip(other_rest).for_each(|(out, &other)| *out = limb(*out, other, &mut carry));
    for out in above {
        if carry == 0 {
            break;
        }
        *out = limb(*out, 0, &mut carry);
    }
    carry != 0
}

/// Adds `other`, which is no longer, and returns the carry.
#[inline(never)]
pub fn add(out: &mut [u64], other: &[u64]) -> bool {
    pass(out, other, limb::<false>)
}

/// Subtracts `other`, which is no longer, and returns the borrow.
#[inline(never)]
pub fn subtract(out: &mut [u64], other: &[u64]) -> bool {
    pass(out, other, limb::<true>)
}

/// Sets `out` to `other - out`, for equal lengths.
pub(super) fn subtract_from(out: &mut [u64], other: &[u64]) -> bool {
    pass(out, other, |out, other, carry| limb::<true>(other, out, carry))
}

/// Whether `a < b`, where `b` is no longer.
pub(super) fn is_below(a: &[u64], b: &[u64]) -> bool {
    let (common, above) = a.split_at(b.len());
    above.iter().all(|&limb| limb == 0) && common.iter().rev().lt(b.iter().rev())
}

/// Sets `out`, which is as long as `a`, to `|a - b|`, and tells whether `a < b`.
pub(super) fn difference(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    out.copy_from_slice(a);
    let is_negative = is_below(a, b);
    if is_negative {
        subtract_from(&mut out[..b.len()], b);
    } else {
        subtract(out, b);
    }
    is_negative
}

/// Divides by `2^shift`, for a shift below 64.
pub fn shift_right(limbs: &mut [u64], shift: u32) {
    if shift > 0 && !limbs.is_empty() {
        for i in 1..limbs.len() {
            limbs[i - 1] = limbs[i - 1] >> shift | limbs[i] << (64 - shift);
        }
        limbs[limbs.len() - 1] >>= shift;
    }
}

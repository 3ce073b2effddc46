//! Factors of low degree, read from their lifted images as fractions.
//!
//! A condition of the knapsack needs more bits than the leading coefficient of `f` has. A monic factor shows at twice
//! its own bits, by Wang's rational reconstruction, and where the factors are many that is far less. With `r` modular
//! factors, those that are one of them or the product of two take O(r^2) reconstructions.

use super::lifting::Group;
use crate::integer::reconstructed_denominator;
use crate::poly::dense::mul;
use crate::poly::integral::height_bits;
use crate::ring::IntegersMod;
use crate::{Context, Integer, Result, Ring};

/// A random residue passes for a fraction about once in 2 to this power.
pub(super) const SPARE_BITS: usize = 12;

/// Disjoint groups of lifted factors, of at most this degree, each with a primitive polynomial that has its image. One
/// that divides `f` is irreducible.
pub(super) fn candidates(
    lifted: &[Vec<Integer>],
    ring: &IntegersMod,
    degree: usize,
    cx: &Context,
) -> Result<Vec<(Group, Vec<Integer>)>> {
    let bits = ring.modulus().bits().saturating_sub(SPARE_BITS) / 2;
    let (mut found, mut free) = (Vec::new(), Vec::new());
    for (i, g) in lifted.iter().enumerate() {
        cx.check()?;
        match numerators(g, ring, bits) {
            Some(g) => found.push((vec![i], g)),
            None => free.push(i),
        }
    }
    while let Some(i) = free.pop() {
        for (position, &j) in free.iter().enumerate().filter(|&(_, &j)| lifted[i].len() + lifted[j].len() <= degree + 2)
        {
            cx.check()?;
            // By Mignotte's bound, a divisor of so short a product would have shown by itself.
            if numerators(&[ring.mul(&lifted[i][0], &lifted[j][0])], ring, bits).is_some()
                && let Some(g) = numerators(&mul(ring, &lifted[i], &lifted[j]), ring, bits)
                && height_bits(&g) + 2 * g.len() <= bits
            {
                found.push((vec![j, i], g));
                free.remove(position);
                break;
            }
        }
    }
    Ok(found)
}

/// The least multiple of the residues that has at most so many bits, by a multiplier that has no more.
fn numerators(residues: &[Integer], ring: &IntegersMod, bits: usize) -> Option<Vec<Integer>> {
    let mut denominator = Integer::ONE;
    for c in residues {
        let c = ring.mul(c, &denominator);
        if ring.symmetric(&c).bits() > bits {
            denominator *= reconstructed_denominator(&c, ring.modulus(), bits);
        }
        if denominator.bits() > bits {
            return None;
        }
    }
    residues.iter().map(|c| Some(ring.symmetric(&ring.mul(c, &denominator))).filter(|c| c.bits() <= bits)).collect()
}
